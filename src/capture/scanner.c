#include "capture/scanner.h"

#include "base/clock.h"
#include "base/memory.h"
#include "image/format.h"

#include <string.h>

enum code {
    NO_CODE = 0,
    LINE_START = 0x80,
    LINE_END = 0x90,
    LINE_END_BT656 = 0x9d,
    FRAME_START = 0xa0,
    FRAME_END = 0xb0,
    BLANK_START = 0xab,
    BLANK_END = 0xb6,
};

enum {
    CODE_BYTES = 4,
    LONGEST_LINE = 2 * LONGEST_FRAME_SIDE,
    READ_BYTES = 128 << 10,
};

/* A device that always has bytes ready would otherwise be drained for ever. */
static const double longest_discard = 0.05;

static enum code code_at(const uint8_t *bytes)
{
    return bytes[0] == 0xff && bytes[1] == 0 && bytes[2] == 0 ? bytes[3] : NO_CODE;
}

static bool ends_line(enum code code)
{
    return code == LINE_END || code == LINE_END_BT656;
}

static bool breaks_frame(enum code code)
{
    return code == FRAME_START || code == FRAME_END || code == BLANK_START || code == BLANK_END;
}

/* The offset of the first whole code that we know, or `length`. */
static size_t find_code(const uint8_t *bytes, size_t length)
{
    for (size_t at = 0; at + CODE_BYTES <= length; at++) {
        const uint8_t *found = memchr(bytes + at, 0xff, length - at - (CODE_BYTES - 1));
        if (!found)
            break;
        at = (size_t)(found - bytes);
        enum code code = code_at(found);
        if (code == LINE_START || ends_line(code) || breaks_frame(code))
            return at;
    }
    return length;
}

static void pass(struct scanner *self, size_t count)
{
    self->at += count;
    self->state.passed += count;
}

static bool refill(struct scanner *self, double deadline, struct error *error)
{
    if (!self->port->regular && self->read_at > deadline)
        return fail_because(error, STATUS_CAPTURE, CAUSE_TIMEOUT, "timed out");
    if (!self->keep && self->at) {
        memmove(self->bytes, self->bytes + self->at, self->end - self->at);
        self->end -= self->at;
        self->at = 0;
    }
    if (self->capacity - self->end < READ_BYTES) {
        self->capacity = self->end + self->end / 2 + 2 * (size_t)READ_BYTES;
        self->bytes = xreallocarray(self->bytes, self->capacity, 1);
    }
    size_t got = 0;
    if (!port_read(self->port, self->bytes + self->end, READ_BYTES, deadline, &got, error)) {
        self->ended = error->cause == CAUSE_END;
        return self->ended;
    }
    self->end += got;
    self->read_at = clock_now();
    return true;
}

/*
 * Sets the length of the line that starts at the code in hand, or leaves it 0. False if more bytes
 * must come first.
 */
static bool find_line_end(const struct scanner *self, struct mark *mark)
{
    enum code start = code_at(self->bytes + self->at);
    size_t have = self->end - self->at - CODE_BYTES;
    size_t known = self->line_bytes;
    if (known && start == LINE_START) {
        if (have < known + CODE_BYTES && !self->ended)
            return false;
        enum code end = have < known + CODE_BYTES ? NO_CODE : code_at(mark->bytes + known);
        if (ends_line(end)) {
            mark->length = known;
            return true;
        }
    }
    size_t reach = have < LONGEST_LINE + CODE_BYTES ? have : LONGEST_LINE + CODE_BYTES;
    size_t length = find_code(mark->bytes, reach);
    if (length == reach)
        return self->ended || reach < have;
    enum code end = code_at(mark->bytes + length);
    mark->by_frame_code = start == FRAME_START || end == FRAME_END;
    if (mark->by_frame_code ? !self->state.codes_apart && (end == LINE_END || start == LINE_START)
                            : ends_line(end))
        mark->length = length;
    return true;
}

/* The first gap may be the one between frames, which only the second can show. */
static bool learn_gap(struct scanner *self)
{
    struct scan_state *state = &self->state;
    if (state->seen_frame_code || !state->seen_line || !self->line_bytes || state->least_gap ||
        state->passed < self->line_bytes)
        return true;
    size_t from = self->at + CODE_BYTES + self->line_bytes + CODE_BYTES;
    size_t have = self->end > from ? self->end - from : 0;
    size_t gap = have ? find_code(self->bytes + from, have) : 0;
    if (gap == have)
        return self->ended || have > LONGEST_LINE;
    state->least_gap = gap + 1;
    return true;
}

/* Vertical blanking lasts at least a line longer than horizontal blanking does. */
static bool follows_long_gap(struct scan_state *state, size_t line_bytes)
{
    if (state->seen_frame_code || !state->seen_line || !line_bytes)
        return false;
    if (!state->least_gap || state->passed < state->least_gap)
        state->least_gap = state->passed + 1;
    if (state->passed < state->least_gap + line_bytes)
        return false;
    state->passed = state->least_gap - 1;
    return true;
}

static bool take_line(struct scanner *self, struct mark *mark)
{
    if (!find_line_end(self, mark))
        return false;
    /* A line of the wrong length is searched again, since it may have swallowed a frame code. */
    bool fits = mark->length && (!self->line_bytes || mark->length == self->line_bytes);
    self->at += CODE_BYTES + (fits ? mark->length : 0);
    if (fits && ends_line(code_at(self->bytes + self->at)))
        self->at += CODE_BYTES;
    self->state.passed = 0;
    self->state.seen_line = true;
    return true;
}

/* A0 is a break, and may then stand for the first line's 80 as well. */
static bool take_frame_start(struct scanner *self, struct mark *mark)
{
    if (!find_line_end(self, mark))
        return false;
    self->state.in_frame_start = mark->length > 0;
    if (!self->state.in_frame_start)
        pass(self, CODE_BYTES);
    mark->kind = MARK_BREAK;
    return true;
}

/* Fills in `mark` from the code in hand. False if more bytes must come first. */
static bool take_code(struct scanner *self, struct mark *mark)
{
    struct scan_state *state = &self->state;
    enum code code = code_at(self->bytes + self->at);
    *mark = (struct mark){.kind = MARK_LINE, .bytes = self->bytes + self->at + CODE_BYTES};
    if (ends_line(code)) {
        bool began_inside = !state->seen_line && state->passed <= self->line_bytes;
        self->at += CODE_BYTES;
        state->passed = 0;
        if (began_inside)
            *state = (struct scan_state){.seen_line = true, .codes_apart = state->codes_apart};
        mark->kind = began_inside ? MARK_TAIL : MARK_STRAY;
        return true;
    }
    if (state->in_frame_start) {
        state->in_frame_start = false;
        return take_line(self, mark);
    }
    if (code == LINE_START && !learn_gap(self))
        return false;
    if (code == LINE_START && !follows_long_gap(state, self->line_bytes))
        return take_line(self, mark);
    state->seen_frame_code |= code != LINE_START;
    if (code == FRAME_START)
        return take_frame_start(self, mark);
    if (code != LINE_START)
        pass(self, CODE_BYTES);
    mark->kind = MARK_BREAK;
    return true;
}

bool scanner_next(struct scanner *scanner, double deadline, struct mark *mark, struct error *error)
{
    for (;;) {
        size_t have = scanner->end - scanner->at;
        if (have >= CODE_BYTES) {
            size_t offset = find_code(scanner->bytes + scanner->at, have);
            /* The last bytes may be the beginning of a code. */
            pass(scanner, offset < have ? offset : have - (CODE_BYTES - 1));
            if (offset < have && take_code(scanner, mark))
                return true;
        }
        if (scanner->ended || (scanner->keep && scanner->end > scanner->keep))
            return fail_because(error, STATUS_CAPTURE, CAUSE_END, "ended");
        if (!refill(scanner, deadline, error))
            return false;
    }
}

void scanner_rewind(struct scanner *scanner)
{
    scanner->at = 0;
    scanner->state = (struct scan_state){0};
}

void scanner_discard(struct scanner *scanner)
{
    struct error nothing_waits;
    double until = clock_now() + longest_discard;
    do
        scanner->at = scanner->end;
    while (!scanner->ended && clock_now() < until && refill(scanner, clock_now(), &nothing_waits));
    scanner->at = scanner->end;
    scanner->state = (struct scan_state){.codes_apart = scanner->state.codes_apart};
}

void majority_add(struct majority *majority, size_t value)
{
    if (!majority->lead)
        majority->value = value;
    if (majority->value == value)
        majority->lead++;
    else
        majority->lead--;
}
