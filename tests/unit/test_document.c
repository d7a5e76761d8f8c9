#include "base/document.h"
#include "scratch.h"

#define AUTO_ARENA CLEANUP(arena_free)

static void assert_refused(const char *text, const char *reason)
{
    AUTO_ARENA struct arena arena = {0};
    struct error error;
    ck_assert_ptr_null(document_load(scratch_write("d.yaml", text), NULL, &arena, &error));
    assert_contains(error.message, reason);
}

static const struct {
    const char *text, *reason;
} faults[] = {
    {"a: 1\nb: 2\nA: 3\n", "d.yaml:3: 'A' is given twice, first on line 1"},
    {"{a, b, c, d, e, f, g, h, i, j, k, l, m,\n C}", "d.yaml:2: 'C' is given twice"},
    {"a:\n\tb: 1\n  c: 1\n", "d.yaml:2: the line is indented with a tab"},
    {"a: !b\n", "d.yaml:1: YAML takes a leading !"},
    {"a: [1,\nb: 2\n", "starts on line 1"},
    {"a: *b\n", "no anchor &b"},
    {"a: &b [*b]\n", "inside its own anchor"},
    {"a: 1\n---\nb: 2\n", "d.yaml:2: a second YAML document"},
    {"a: \"x\\0y\"\n", "control character"},
    {"[a]: 1\n", "a key must be plain text"},
};

START_TEST(a_fault_is_named_with_its_line)
{
    assert_refused(faults[_i].text, faults[_i].reason);
}
END_TEST

START_TEST(a_flood_of_tag_directives_is_refused)
{
    AUTO_TEXT struct text flood = {0};
    for (int i = 0; i < 60000; i++)
        text_add(&flood, "%%TAG !a%d! x\n", i);
    text_add(&flood, "---\na: 1\n");
    assert_refused(text_string(&flood), "%TAG directives");
}
END_TEST

START_TEST(a_tag_directive_counts_only_at_the_start_of_a_line)
{
    AUTO_ARENA struct arena arena = {0};
    AUTO_TEXT struct text comments = {0};
    struct error error;
    for (int i = 0; i < 17; i++)
        text_add(&comments, "# %%TAG\n");
    ck_assert(document_load(scratch_write("d.yaml", comments.bytes), NULL, &arena, &error));
}
END_TEST

START_TEST(a_repeat_of_a_wanted_key_ends_the_search_for_the_others)
{
    AUTO_ARENA struct arena arena = {0};
    struct error error;
    const char *path = scratch_write("d.yaml", "a: 1\nA: 2\nz: [}\n");
    ck_assert_ptr_null(document_load(path, (const char *[]){"a", "b", NULL}, &arena, &error));
    assert_contains(error.message, "d.yaml:2: 'A' is given twice");
}
END_TEST

START_TEST(depth_and_expansion_are_bounded)
{
    AUTO_TEXT struct text brackets = {0};
    AUTO_TEXT struct text wide = {0};
    AUTO_TEXT struct text deep = {0};
    for (int i = 0; i < 50000; i++)
        text_add(&brackets, "[");
    text_add(&wide, "k0: &a0 x\n");
    text_add(&deep, "k0: &a0 x\n");
    for (int i = 1; i < 40; i++) {
        text_add(&wide, "k%d: &a%d [*a%d, *a%d]\n", i, i, i - 1, i - 1);
        text_add(&deep, "k%d: &a%d [*a%d]\n", i, i, i - 1);
    }
    assert_refused(text_string(&brackets), "nested more than 32 deep");
    assert_refused(text_string(&deep), "nested more than 32 deep");
    assert_refused(text_string(&wide), "more than 500000 entries");
}
END_TEST

START_TEST(aliases_and_empty_files_load)
{
    AUTO_ARENA struct arena arena = {0};
    struct error error;
    const struct node *root =
        document_load(scratch_write("d.yaml", "a: &x {k: v}\nb: *x\n"), NULL, &arena, &error);
    ck_assert_str_eq(node_get(node_get(root, "B"), "k")->text, "v");
    ck_assert_uint_eq(node_get(root, "b")->line, 2);
    root = document_load(scratch_write("d.yaml", "# nothing\n"), NULL, &arena, &error);
    ck_assert(root->kind == NODE_MAP && root->count == 0);
}
END_TEST

START_TEST(every_escape_of_json_is_read)
{
    AUTO_ARENA struct arena arena = {0};
    struct error error;
    const char *json = "{\"a\": \"\\\"\\\\r\\/\\n\\t\\u00B5 "
                       "\\b\\f\\r\\u0000\\u009b \\ud83d\\uDE00\"}";
    const struct node *root = document_parse("d.json", json, &arena, &error);
    ck_assert_msg(root, "%s", error.message);
    ck_assert_str_eq(node_get(root, "a")->text, "\"\\r/\n\t\u00B5 ????? ??");
}
END_TEST

START_TEST(parsing_stops_when_it_has_enough)
{
    AUTO_ARENA struct arena arena = {0};
    struct error error;
    const char *path = scratch_write("d.yaml", "b: 1\nx: 2\na: {c: 3}\ny: 4\nz: [}\n");
    const struct node *root = document_load(path, (const char *[]){"a", "b", NULL}, &arena, &error);
    ck_assert_uint_eq(root->count, 3);
    ck_assert_ptr_null(document_load(path, NULL, &arena, &error));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_fault_is_named_with_its_line, 0, COUNT_OF(faults));
    tcase_add_test(tests, a_flood_of_tag_directives_is_refused);
    tcase_add_test(tests, a_tag_directive_counts_only_at_the_start_of_a_line);
    tcase_add_test(tests, a_repeat_of_a_wanted_key_ends_the_search_for_the_others);
    tcase_add_test(tests, depth_and_expansion_are_bounded);
    tcase_add_test(tests, aliases_and_empty_files_load);
    tcase_add_test(tests, every_escape_of_json_is_read);
    tcase_add_test(tests, parsing_stops_when_it_has_enough);
}
