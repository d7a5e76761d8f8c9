#include "toy_profile.h"

static const struct reg *reg_at(const struct profile *profile, unsigned page, unsigned address)
{
    return profile_register_at(profile, &profile->identity.pages[page], address);
}

START_TEST(masks_follow_from_the_fields)
{
    struct profile *profile = load_good(toy_text);
    const struct reg *reset = reg_at(profile, 0, 0x0D);
    ck_assert_uint_eq(reset->checked, 0x0035);
    ck_assert_uint_eq(reset->writable, 0xFFF7);
    ck_assert_uint_eq(reset->momentary, 0x0082);
    ck_assert_uint_eq(reset->live, 0x0008);
    ck_assert_uint_eq(reset->default_mask, 0x0034);
    ck_assert_uint_eq(reset->default_value, 0x0020);
    ck_assert_uint_eq(reset->assumed_value, 0x0021);
    ck_assert_uint_eq(pages_in_reset(reset, 1), 1);
    ck_assert_uint_eq(reg_at(profile, 1, 0x0D)->checked, 0x0034);
    ck_assert_uint_eq(reg_at(profile, 0, 0x09)->checked, 0x0FFF);
    ck_assert_uint_eq(reg_at(profile, 0, 0x23)->checked, 0);
    const struct reg *unlisted = reg_at(profile, 1, 0x99);
    ck_assert(unlisted->kind == REG_UNLISTED && unlisted->writable == 0xFFFF && !unlisted->checked);
    ck_assert_ptr_eq(reg_at(profile, 0, 0xF0), reg_at(profile, 1, 0xF0));
    ck_assert_uint_eq(profile->slot_count, 512);
    ck_assert(profile->rules[0].each_context && !profile->rules[1].each_context);
    profile_free(profile);
}
END_TEST

static const struct {
    unsigned page, address;
    uint32_t value;
    const char *effects;
} writes[] = {
    {0, 0x09, 0xFFFF, "shutter&FFF=FFF"},
    {1, 0x0D, 0x00FF, "reset&FFF7=F5"},
    {0, 0x05, 0x0010, "mode_a&FFFF=10 aperture&100=100"},
    {1, 0x22, 7, "gain_all&FFFF=7 gain_1&FFFF=7 gain_2&FFFF=7"},
};

START_TEST(a_write_follows_views_and_shared_bits)
{
    struct profile *profile = load_good(toy_text);
    struct effect effects[MOST_EFFECTS];
    size_t count = write_effects(reg_at(profile, writes[_i].page, writes[_i].address),
                                 writes[_i].value, effects);
    AUTO_TEXT struct text text = {0};
    for (size_t i = 0; i < count; i++)
        text_list(&text, " ", "%s&%X=%X", effects[i].reg->name, effects[i].mask, effects[i].value);
    ck_assert_str_eq(text_string(&text), writes[_i].effects);
    profile_free(profile);
}
END_TEST

START_TEST(included_registers_are_amended_and_copied)
{
    scratch_write("part.yaml",
                  "source: driver\nvalues: {one: 1}\n"
                  "registers: {core: {1: {name: a, fields: {0: {name: x, default: 1}}},"
                  " 2: {name: b, like: a}}}\n");
    struct profile *profile = load_good(
        TOY_HEAD
        "include: [{file: part.yaml, source: sibling}]\nvalues: {two: one + 1}\n"
        "amend: {a: {fields: {1: {name: y}}}, 'b*': {default: 2}, b.x: {source: driver}}\n");
    const struct reg *b = reg_at(profile, 0, 2);
    ck_assert(b->origin == ORIGIN_SIBLING && b->default_value == 2 && b->field_count == 2);
    ck_assert(b->fields[0].origin == ORIGIN_DRIVER && b->fields[0].reg == b);
    ck_assert(reg_at(profile, 0, 1)->fields[0].origin == ORIGIN_SIBLING);
    ck_assert_uint_eq(profile->formula_count, 2);
    profile_free(profile);
}
END_TEST

static void assert_refused(const char *text, const char *place, const char *reason)
{
    struct error error;
    ck_assert_ptr_null(profile_load(scratch_write("toy.yaml", text), &error));
    ck_assert_int_eq(error.status, STATUS_USAGE);
    assert_contains(error.message, place);
    assert_contains(error.message, reason);
}

#define CORE(entries) "registers: {core: {" entries "}}"
#define WITH_R CORE("1: {name: r, bits: '3:0', default: 1}, 2: {name: o, access: ro}") ", "

static const struct {
    const char *body, *reason;
} faults[] = {
    {"registres: {}", "did you mean registers"},
    {CORE("1: {name: a}, 0x01: {name: b}"), "R0x01:0 is given twice"},
    {CORE("1: {name: a}, 2: {name: A}"), "'A' is given twice"},
    {CORE("1: {name: r2}"), "would read as a number or an address"},
    {CORE("0x100: {name: a}"), "does not fit"},
    {CORE("1: {name: a, bits: '3:0', default: 16}"), "16 does not fit"},
    {CORE("1: {name: a, fields: {'3:0': {name: x}, 3: {name: y}}}"), "y overlaps x"},
    {CORE("1: {name: a, default: 0, fields: {0: {name: x, default: 1}}}"), "disagrees"},
    {CORE("1: {name: a, fields: {0: {name: x, values: {0: 1}}}}"), "would read as a number"},
    {CORE("1-3: {name: a#, default: [1, 2]}"), "2 items for 3 registers"},
    {CORE("1: {name: a, like: b}, 2: {name: b, like: a}"), "depends on itself"},
    {"include: [toy.yaml]", "includes itself"},
    {"include: [.]", "not a regular file"},
    {"include: [none.yaml]", "cannot find none.yaml"},
    {"amend: {'x*': {doc: y}}", "names nothing"},
    {"values: {a: b, b: a}", "depends on itself"},
    {"controls: {a: {get: a + 1}}", "a depends on itself"},
    {"controls: {a: {get: wanted}}", "only while a control is being set"},
    {"controls: {format: {choices: {jpg: ~}}}", "jpg"},
    {"sequences: {a: {steps: [run b]}, b: {steps: [run a]}}", "would never end"},
    {"sequences: {a: {steps: [run c]}}", "no sequence is called 'c'"},
    {"sequences: {a: {steps: [pin oe on]}}", "no oe pin"},
    {"rules: [{value: 1, says: x}]", "or else 'must'"},
    {"output: {width: pin.oe}", "simulator"},
    {WITH_R "presets: {a: {steps: [r = 16]}}", "16 does not fit r"},
    {WITH_R "presets: {a: {steps: [o = 1]}}", "o is read-only"},
    {WITH_R "controls: {c: {get: r, solve: [{r: 5..2}]}}", "must rise"},
    {WITH_R "controls: {c: {fields: [r], choices: {x: [1, 2]}}}", "2 values for 1 fields"},
    {WITH_R "controls: {c: {fields: [r], choices: {x: 1}, after: [c = x]}}", "would never end"},
    {WITH_R "simulator: {assume: {r: 2}}", "contradicts the default"},
};

START_TEST(a_fault_is_named_with_file_and_line)
{
    AUTO_FREE char *text =
        xasprintf("{format: 1, name: toy, identity: {version: {page: 0, address: 0, value: 1}},\n"
                  " bus: {addresses: [0x48], page_register: 0xF0, pages: {0: core}},\n %s}\n",
                  faults[_i].body);
    assert_refused(text, "toy.yaml:3: ", faults[_i].reason);
}
END_TEST

START_TEST(a_newer_format_says_so_before_anything_else)
{
    assert_refused("novelty: 1\nformat: 2\n", "toy.yaml:2: ", "newer than this imagerctl");
}
END_TEST

START_TEST(definitions_cannot_grow_exponentially)
{
    AUTO_TEXT struct text values = {0};
    AUTO_TEXT struct text steps = {0};
    text_add(&values, TOY_HEAD "values:\n  v0: 1\n");
    text_add(&steps, TOY_HEAD "sequences:\n  s0: {steps: [sleep 0]}\n");
    for (int i = 1; i < 25; i++) {
        text_add(&values, "  v%d: v%d + v%d\n", i, i - 1, i - 1);
        text_add(&steps, "  s%d: {steps: [run s%d, run s%d]}\n", i, i - 1, i - 1);
    }
    assert_refused(text_string(&values), "toy.yaml:", "more than 100000 operations");
    assert_refused(text_string(&steps), "toy.yaml:", "more than 100000 steps");
}
END_TEST

START_TEST(a_damaged_profile_loads_or_is_refused_with_its_place)
{
    static const char marks[] = "{}[]:,~#'x0 -.";
    uint32_t random = 1;
    for (int i = 0; i < 1500; i++) {
        AUTO_FREE char *text = xstrdup(toy_text);
        random = random * 1664525 + 1013904223;
        text[(random >> 8) % (sizeof toy_text - 1)] = marks[(random >> 24) % (sizeof marks - 1)];
        struct error error;
        struct profile *profile = profile_load(scratch_write("toy.yaml", text), &error);
        if (!profile)
            assert_contains(error.message, "toy.yaml:");
        profile_free(profile);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, masks_follow_from_the_fields);
    tcase_add_loop_test(tests, a_write_follows_views_and_shared_bits, 0, COUNT_OF(writes));
    tcase_add_test(tests, included_registers_are_amended_and_copied);
    tcase_add_loop_test(tests, a_fault_is_named_with_file_and_line, 0, COUNT_OF(faults));
    tcase_add_test(tests, a_newer_format_says_so_before_anything_else);
    tcase_add_test(tests, definitions_cannot_grow_exponentially);
    tcase_add_test(tests, a_damaged_profile_loads_or_is_refused_with_its_place);
}
