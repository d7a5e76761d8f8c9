#include "base/preparsed.h"

#include "base/memory.h"

#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Through one small block: fresh pages of memory cost more here than the reads do. */
static bool holds(const char *path, const struct preparsed *known)
{
    AUTO_CLOSE int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    char block[16 * 1024];
    for (size_t done = 0; done < known->length;) {
        ssize_t count = fd < 0 ? -1 : read(fd, block, sizeof block);
        if (count <= 0 || (size_t)count > known->length - done ||
            memcmp(block, known->source + done, (size_t)count) != 0)
            return false;
        done += (size_t)count;
    }
    return true;
}

const struct preparsed *preparsed_find(const char *path)
{
    struct stat file;
    if (stat(path, &file) != 0 || !S_ISREG(file.st_mode))
        return NULL;
    for (const struct preparsed *known = preparsed_documents; known->source; known++)
        if ((off_t)known->length == file.st_size && holds(path, known))
            return known;
    return NULL;
}
