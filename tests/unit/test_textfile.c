#include "base/textfile.h"
#include "runner.h"

#define BYTES(literal) literal, sizeof(literal) - 1

static const struct {
    const char *bytes;
    size_t length;
    const char *plain;
} texts[] = {
    {BYTES(""), ""},
    {BYTES("\xEF\xBB\xBFx\r\ny\rz\n"), "x\ny\nz\n"},
    {BYTES("\xFF\xFEx\0\r\0\n\0\x3D\xD8\x00\xDE"), "x\n\U0001F600"},
    {BYTES("\xFE\xFF\0x\0\xB5"), "x\u00B5"},
    {BYTES("x\0y\0"), "xy"},
    {BYTES("\xFF\xFE\0\0x\0\0\0"), "x"},
    {BYTES("\0\0\xFE\xFF\0\0\0x"), "x"},
    {BYTES("\u201Cx\u201D\u00A0\u2013\u200B\u2019"), "\"x\" -'"},
    {BYTES("\"\\\"\u201Cx\u201D \u2019\" \u201C"), "\"\\\"\u201Cx\u201D '\" \""},
    {BYTES("'it\u2019s'\n\"x\u201D\n\"y\""), "'it\u2019s'\n\"x\"\n\"y\""},
    {BYTES("10\xB5s \x1B"), "10\uFFFDs \uFFFD"},
};

START_TEST(text_as_editors_save_it_becomes_plain)
{
    struct error error;
    AUTO_TEXT struct text text = {0};
    ck_assert(textfile_decode("f", texts[_i].bytes, texts[_i].length, &text, &error));
    ck_assert_str_eq(text_string(&text), texts[_i].plain);
}
END_TEST

START_TEST(what_is_no_text_file_is_refused)
{
    struct error error;
    AUTO_TEXT struct text text = {0};
    ck_assert(!textfile_decode("f", BYTES("\x89PNG\r\n\x1A\n\0\0\0\rIHDR"), &text, &error));
    assert_contains(error.message, "f holds binary data");
    ck_assert(!textfile_read("/dev/zero", &text, &error));
    assert_contains(error.message, "larger than 32 MiB");
    ck_assert(!textfile_read("tests", &text, &error));
    assert_contains(error.message, "cannot read tests: Is a directory");
    AUTO_FREE char *lines = xasprintf("a\n%*s", LONGEST_TEXT_LINE + 1, "");
    ck_assert(!textfile_decode("f", lines, strlen(lines), &text, &error));
    assert_contains(error.message, "f:2: the line is longer");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, text_as_editors_save_it_becomes_plain, 0, COUNT_OF(texts));
    tcase_add_test(tests, what_is_no_text_file_is_refused);
}
