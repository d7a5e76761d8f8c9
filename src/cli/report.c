#include "cli/report.h"

#include "base/clock.h"
#include "base/outfile.h"

#include <stdlib.h>
#include <string.h>

struct report {
    bool tap;
    struct outfile junit;
    char *title;
    struct text cases; /* as XML */
    unsigned count, failures, errors;
    double start, last;
};

bool report_begin(struct session *session, const struct invocation *invocation, struct error *error)
{
    const char *junit = invocation->values[OPTION_JUNIT];
    bool tap = invocation->values[OPTION_TAP];
    if (!tap && !junit)
        return true;
    if (tap + session->json + (junit && strcmp(junit, "-") == 0) > 1)
        return fail(error, STATUS_USAGE,
                    "standard output can carry only one of --tap, --json and --junit -");

    struct report *report = session->report = xcalloc(1, sizeof *report);
    bool runs = invocation->command == &run_command;
    report->title = xasprintf("%s%s%s", invocation->command->name, runs ? " " : "",
                              runs ? invocation->operands[0] : "");
    report->start = report->last = clock_now();
    report->tap = tap;
    if (tap)
        say(&session->out, "TAP version 13\n");
    if (junit && !tap && !session->json && outfile_is_stdout(junit))
        session_yield_stdout(session);
    return !junit || outfile_open(&report->junit, junit, error);
}

bool report_is_tap(const struct session *session)
{
    return session->report && session->report->tap;
}

static bool is_simulated(const struct session *session)
{
    return session->board.rig.bus && session->board.rig.bus->simulated;
}

static void add_xml(struct text *xml, const char *before, const char *untrusted, const char *after)
{
    AUTO_TEXT struct text printable = {0};
    text_add_printable(&printable, untrusted);
    text_add(xml, "%s", before);
    for (const char *at = text_string(&printable); *at; at++) {
        /* U+FFFE and U+FFFF are UTF-8, but not XML. */
        bool forbidden = strncmp(at, "\xEF\xBF", 2) == 0 && (at[2] == '\xBE' || at[2] == '\xBF');
        if (forbidden || strchr("<>&\"'\n\t", *at))
            text_add(xml, "&#%d;", forbidden ? '?' : *at);
        else
            text_append(xml, at, 1);
        at += forbidden ? 2 : 0;
    }
    text_add(xml, "%s", after);
}

/* In a description, # would start a directive such as SKIP, which turns a failure into a pass. */
static void say_tap(struct screen *screen, unsigned number, const char *name, bool passed,
                    const char *detail)
{
    say(screen, "%sok %u - ", passed ? "" : "not ", number);
    for (const char *rest = name; *rest;) {
        size_t plain = strcspn(rest, "#\\\n");
        say(screen, "%.*s", (int)plain, rest);
        rest += plain;
        if (*rest == '\n')
            say(screen, " ");
        else if (*rest)
            say(screen, "\\%c", *rest);
        rest += *rest != '\0';
    }
    say(screen, "\n");
    if (!passed)
        say_commented(screen, detail);
}

/* `element` is NULL for a pass, else "failure" or "error". */
static void add_case(struct session *session, const char *name, const char *element,
                     const char *detail)
{
    struct report *report = session->report;
    AUTO_FREE char *full =
        xasprintf("%s%s%s%s", session->place ? session->place : "", session->place ? ": " : "",
                  name, is_simulated(session) ? " (simulated)" : "");
    report->count++;
    if (report->tap)
        say_tap(&session->out, report->count, full, !element, detail);

    double now = clock_now();
    add_xml(&report->cases, "    <testcase classname=\"imagerctl\" name=\"", full, "\"");
    text_add(&report->cases, " time=\"%.3f\"%s>\n", now - report->last, element ? "" : "/");
    report->last = now;
    if (!element)
        return;
    text_add(&report->cases, "      <%s", element);
    add_xml(&report->cases, " message=\"", detail, "\"/>\n    </testcase>\n");
}

void report_case(struct session *session, const char *name, bool passed, const char *detail)
{
    if (!session->report)
        return;
    session->report->failures += !passed;
    add_case(session, name, passed ? NULL : "failure", detail);
}

static bool write_junit(const struct session *session, struct report *report, struct error *error)
{
    AUTO_TEXT struct text xml = {0};
    bool simulated = is_simulated(session);
    text_add(&xml, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n");
    add_xml(&xml, "  <testsuite name=\"imagerctl ", report->title,
            simulated ? " (simulated)\"" : "\"");
    text_add(&xml, " tests=\"%u\" failures=\"%u\" errors=\"%u\" skipped=\"0\" time=\"%.3f\">\n",
             report->count, report->failures, report->errors, clock_now() - report->start);
    text_add(&xml, "    <properties>\n      <property name=\"simulated\" value=\"%s\"/>\n",
             simulated ? "true" : "false");
    if (session->board.sensor)
        add_xml(&xml, "      <property name=\"sensor\" value=\"",
                session->board.sensor->profile->identity.name, "\"/>\n");
    text_add(&xml, "    </properties>\n%s  </testsuite>\n</testsuites>\n",
             text_string(&report->cases));
    return outfile_write(&report->junit, xml.bytes, xml.length, error) &&
           outfile_commit(&report->junit, error);
}

bool report_end(struct session *session, const struct error *failure, struct error *error)
{
    struct report *report = session->report;
    if (!report)
        return true;
    bool accounted_for = failure && failure->cause == CAUSE_ASSERTION && report->failures;
    if ((failure && !accounted_for) || !report->count) {
        AUTO_FREE char *name = xasprintf("%s ran to its end", report->title);
        report->errors += failure != NULL;
        add_case(session, name, failure ? "error" : NULL, failure ? failure->message : "");
    }
    if (report->tap)
        say(&session->out, "1..%u\n", report->count);
    bool written = (!report->junit.open || write_junit(session, report, error)) &&
                   screen_flush(&session->out, error);
    outfile_abandon(&report->junit);
    text_free(&report->cases);
    free(report->title);
    free(report);
    session->report = NULL;
    return written;
}
