/* A made-up sensor with one of everything, for the tests of src/profile. */
#ifndef TESTS_UNIT_TOY_PROFILE_H
#define TESTS_UNIT_TOY_PROFILE_H

#include "profile/reading.h"
#include "scratch.h"

/* Four lines. */
#define TOY_HEAD                                                             \
    "format: 1\nname: toy\n"                                                 \
    "bus: {addresses: [0x48], page_register: 0xF0, low_byte_register: 0xF1," \
    " pages: {0: core, 1: ifp}}\n"                                           \
    "identity: {version: {page: core, address: 0, value: 0x1234}}\n"

static const char toy_text[] = TOY_HEAD
    "clock: 10MHz\n"
    "registers:\n"
    "  core:\n"
    "    0x05: {name: mode_a, default: 1, fields: {'1:0': {name: skip}, 4: {name: only_a}}}\n"
    "    0x06: {name: mode_b, default: 2, fields: {'1:0': {name: skip}}}\n"
    "    0x09: {name: shutter, bits: '11:0', default: 0x284}\n"
    "    0x0D:\n"
    "      name: reset\n"
    "      fields:\n"
    "        0: {name: core_reset, resets: [core]}\n"
    "        1: {name: restart, access: self-clearing}\n"
    "        2: {name: use_b, default: 0}\n"
    "        3: {name: busy, access: ro}\n"
    "        '5:4': {name: ramp, default: 2, values: {0: 'off', 1: column, 2: row}}\n"
    "        6: {reserved: true}\n"
    "        7: {name: go, trigger: true}\n"
    "    0x20-0x21: {name: gain_#, default: [32, 64]}\n"
    "    0x22: {name: gain_all, also_writes: [gain_1, gain_2]}\n"
    "    0x23: {reserved: true}\n"
    "  ifp:\n"
    "    0x05: {name: aperture, fields: {8: {name: twin, same_as: only_a}, 0: {name: shutter}}}\n"
    "    0x0D: {name: reset_view, view_of: reset, shows: 0x0034}\n"
    "    0x22: {name: gain_view, view_of: gain_all}\n"
    "contexts:\n"
    "  {register: reset, a: 0, b: 4, switched: {mode: {a: mode_a, b: mode_b, by: use_b}}}\n"
    "values:\n"
    "  twice(x): x * 2\n"
    "  row_time: 100 / clock\n"
    "controls:\n"
    "  exposure: {unit: s, get: shutter * row_time, solve: [{shutter: '1..9, 10..4095 by 2'}]}\n"
    "  size:\n"
    "    pattern: '#x#'\n"
    "    shorthands: {tiny: 32x64}\n"
    "    parts: [{get: gain_1}, {get: gain_2}]\n"
    "  format:\n"
    "    fields: [mode.skip]\n"
    "    choices: {uyvy: [0], grbg8+2: [1], rgb565-le: [2], raw: {set: [1], alias: true}}\n"
    "  flicker: {fields: [ramp], choices: {'off': ['off'], 'on': [column], 50: [row]}}\n"
    "rules:\n"
    "  - {value: mode.skip, max: 2, says: 'A row takes {row_time in s}, not {twice(3)}'}\n"
    "  - {must: in_a(mode.skip) < 3, says: No}\n"
    "output:\n"
    "  {width: gain_1, height: gain_2, full_range: true, silent: [{when: ramp, says: Ramp}]}\n"
    "simulator: {assume: {only_a: 0, reset.core_reset: 1}}\n";

static inline struct profile *load_good(const char *text)
{
    struct error error;
    struct profile *profile = profile_load(scratch_write("toy.yaml", text), &error);
    ck_assert_msg(profile, "%s", error.message);
    return profile;
}

static inline bool read_default(void *user, const struct reg *reg, uint32_t *value,
                                struct error *error)
{
    (void)user;
    *value = reg->default_value;
    if (reg->kind == REG_UNLISTED)
        error_set(error, STATUS_DEVICE, "no answer");
    return reg->kind != REG_UNLISTED;
}

/* The toy's registers as they are after a reset. */
static inline struct scope toy_scope(const struct profile *profile)
{
    return (struct scope){
        .profile = profile, .context = CONTEXT_ACTIVE, .clock = 10e6, .read = read_default};
}

#endif
