#include "base/sysfs.h"

#include "base/text.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct fact fact_of(const char *untrusted)
{
    /* Cut first, so that a character that is cut in two is mended as well. */
    struct fact fact;
    snprintf(fact.text, sizeof fact.text, "%s", untrusted ? untrusted : "");
    fact.text[strcspn(fact.text, "\n")] = '\0';
    AUTO_TEXT struct text printable = {0};
    text_add_printable(&printable, fact.text);
    snprintf(fact.text, sizeof fact.text, "%s", text_string(&printable));
    return fact;
}

struct fact sysfs_line(const char *path_format, ...)
{
    AUTO_TEXT struct text path = {0};
    va_list arguments;
    va_start(arguments, path_format);
    text_vadd(&path, path_format, arguments);
    va_end(arguments);

    struct fact raw = {0};
    AUTO_CLOSE int fd = open(text_string(&path), O_RDONLY | O_CLOEXEC);
    if (fd < 0 || read(fd, raw.text, sizeof raw.text - 1) < 0)
        return fact_of(NULL);
    return fact_of(raw.text);
}

struct fact sysfs_driver(const char *device)
{
    AUTO_FREE char *link = xasprintf("%s/driver", device);
    AUTO_FREE char *driver = realpath(link, NULL);
    return fact_of(driver ? basename(driver) : NULL);
}
