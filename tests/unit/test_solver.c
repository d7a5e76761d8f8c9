/* The solver and the rules, on a made-up sensor whose answers can be worked out in the head. */
#include "paper_sensor.h"
#include "toy_profile.h"

static const char solver_text[] = TOY_HEAD
    "clock: 10MHz\n"
    "registers:\n"
    "  core:\n"
    "    0x01: {name: left, bits: '9:0', default: 0}\n"
    "    0x02: {name: top, bits: '9:0', default: 0}\n"
    "    0x03: {name: columns, bits: '9:0', default: 800}\n"
    "    0x04: {name: rows, bits: '9:0', default: 600}\n"
    "    0x05: {name: hblank, bits: '9:0', default: 200}\n"
    "    0x06: {name: vblank, bits: '11:0', default: 400}\n"
    "    0x07: {name: shutter, bits: '11:0', default: 100}\n"
    "    0x08: {name: times, bits: '7:0', default: 20}\n"
    "    0x09: {name: over, bits: '5:0', default: 2}\n"
    "    0x0A: {name: loop, bits: '0', default: 1}\n"
    "    0x0B: {name: level, bits: '9:0', default: 8}\n"
    "    0x0C: {name: pace, bits: '9:0', default: 0}\n"
    "controls:\n"
    "  stride: {get: pace, solve: [{pace: 0..100}, {pace: 500..1000}]}\n"
    "  pll: {unit: Hz, get: clock * times / over, solve: [{over: 1..63, times: 1..255}]}\n"
    "  window:\n"
    "    pattern: '#x#+#+#'\n"
    "    exact: true\n"
    "    shorthands: {vga: 640x480}\n"
    "    parts:\n"
    "      - {get: columns, solve: [{columns: 2..800}]}\n"
    "      - {get: rows, solve: [{rows: 2..600}]}\n"
    "      - {get: left, solve: [{left: 0..800}], default: (800 - wanted) / 2}\n"
    "      - {get: top, solve: [{top: 0..600}], default: (600 - wanted2) / 2}\n"
    "  fps:\n"
    "    unit: fps\n"
    "    get: clock / (columns + hblank) / (rows + vblank)\n"
    "    solve: [{vblank: 0..4095}, {hblank: 0..hblank, vblank: 0..4095}]\n"
    "  auto_exposure: {fields: [loop], owns: [shutter], choices: {'off': [0], 'on': [1]}}\n"
    "  exposure: {unit: s, get: shutter * (columns + hblank) / clock, solve: [{shutter: "
    "1..4095}]}\n"
    "  volume: {get: level, solve: [{level: 0..1023}]}\n"
    "rules:\n"
    "  - {must: pace % 10 == 0, says: Tens only}\n"
    "  - {value: columns, multiple_of: 4, says: Columns come in fours}\n"
    "  - {value: left + columns, max: 800, says: The window ends at 800}\n"
    "  - {value: vblank, min: 25, says: Rows need rest}\n"
    "  - {value: hblank, min: 50, says: Columns need rest}\n"
    "  - {value: times, min: 16, says: The multiplier starts at 16}\n"
    "  - {must: level < 100 || level > 600, says: The middle is out}\n"
    "  - {value: level, multiple_of: 8, when: level < 1000, says: Eights but at the top}\n"
    "  - {value: level, max: 900, when: level < 1000, says: A gap below the top}\n"
    "  - {value: shutter, max: 1000, advice: true, says: That is long}\n";

static struct profile *profile;
static struct sensor *sensor;
static struct error error;

static void set_up(void)
{
    profile = load_good(solver_text);
    sensor = paper_sensor(profile, 0);
}

static void tear_down(void)
{
    sensor->rig->force = false;
    sensor_free(sensor);
    profile_free(profile);
}

static bool set(const char *operands)
{
    AUTO_PLAN struct plan plan = {.sensor = sensor};
    if (!paper_plan(&plan, operands, CONTEXT_ACTIVE, &error))
        return false;
    paper_perform(&plan);
    return true;
}

static void assert_holds(const char *condition)
{
    struct arena arena = {0};
    const struct scope scope = sensor_scope(sensor, CONTEXT_ACTIVE);
    const struct expr *expr = expr_parse(profile, condition, NULL, &arena, &error);
    double value = 0;
    ck_assert_msg(expr && expr_eval(expr, &scope, &value, &error), "%s", error.message);
    ck_assert_msg(value != 0, "not %s", condition);
    arena_free(&arena);
}

static const char *const solved[][2] = {
    {"exposure=10.04ms", "shutter == 100 && !loop"},
    {"exposure=10.06ms", "shutter == 101"},
    {"exposure=200ms", "shutter == 2000"},
    {"fps=5", "vblank == 1400 && hblank == 200"},
    {"fps=16", "vblank == 25 && hblank == 200"},
    {"fps=17.77777777778", "(800 + hblank) * (600 + vblank) == 562500"},
    {"pll=35MHz", "times == 21 && over == 6"},
    {"window=640x480+8+2", "columns == 640 && rows == 480 && left == 8 && top == 2"},
    {"window=640X480", "left == 80 && top == 60 && window == vga"},
    {"window=640x480+4", "left == 4 && top == 60"},
    {"window=VGA", "columns == 640 && left == 80"},
    {"exposure=6ms window=400x300", "shutter == 100"},
    {"stride=23", "pace == 20"},
    {"stride=617", "pace == 620"},
    {"volume=13", "level == 16"},
    {"volume=300", "level == 96"},
    {"volume=400", "level == 608"},
    {"volume=940", "level == 896"},
    {"volume=960", "level == 1000"},
};

START_TEST(finds_the_closest_legal_setting)
{
    ck_assert_msg(set(solved[_i][0]), "%s", error.message);
    assert_holds(solved[_i][1]);
}

static const char *const refused[][2] = {
    {"fps=200", "2.1299 to 18.824"},
    {"stride=200", "but not 200; the nearest is 100"},
    {"stride=1e300", "can be 0 to 1000"},
    {"exposure=1s", "100us to 409.5ms"},
    {"window=642x480", "Columns come in fours"},
    {"window=640x480+200+0", "The window ends at 800"},
    {"window=640", "the last 2 may be left out"},
    {"window=640x480+", "it takes #x#+#+#"},
    {"fps=5 fps=6", "given twice"},
    {"exposure=1ms auto_exposure=on", "would overwrite it"},
    {"vblank=3", "the nearest legal value is 25"},
    {"columns=797", "the nearest legal value is 796"},
};

START_TEST(refuses_with_the_way_on)
{
    ck_assert(!set(refused[_i][0]));
    ck_assert_int_eq(error.status, STATUS_USAGE);
    assert_contains(error.message, refused[_i][1]);
}

START_TEST(a_rule_broken_by_force_blocks_nothing)
{
    sensor->rig->force = true;
    ck_assert(set("window=642x480+0+0 hblank=10"));
    sensor->rig->force = false;
    ck_assert_msg(set("exposure=652us fps=10"), "%s", error.message);
    assert_holds("columns == 642 && shutter == 10 && vblank == 1054");
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_loop_test(tests, finds_the_closest_legal_setting, 0, COUNT_OF(solved));
    tcase_add_loop_test(tests, refuses_with_the_way_on, 0, COUNT_OF(refused));
    tcase_add_test(tests, a_rule_broken_by_force_blocks_nothing);
}
