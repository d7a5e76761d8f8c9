#include "profile/catalog.h"
#include "toy_profile.h"

static void keep_note(void *user, const char *note)
{
    text_list(user, "\n", "%s", note);
}

/* The scratch directory, then the source tree's profiles. */
static struct catalog *open_catalog(struct text *notes)
{
    AUTO_FREE char *path = xasprintf("%s::profiles", scratch_directory());
    setenv("IMAGERCTL_PROFILE_PATH", path, 1);
    setenv("XDG_CONFIG_HOME", scratch_directory(), 1);
    return catalog_new(&(struct notes){keep_note, notes});
}

START_TEST(every_shipped_profile_loads_once)
{
    AUTO_TEXT struct text notes = {0};
    struct catalog *catalog = open_catalog(&notes);
    const struct identity *const *list;
    size_t count;
    struct error error;
    ck_assert(catalog_identities(catalog, &list, &count, &error));
    ck_assert_uint_ge(count, 4);
    for (size_t i = 0; i < count; i++) {
        const struct profile *profile = catalog_profile(catalog, list[i]->name, &error);
        ck_assert_msg(profile, "%s", error.message);
        ck_assert_ptr_eq(catalog_profile(catalog, list[i]->path, &error), profile);
    }
    ck_assert_str_eq(text_string(&notes), "");
    ck_assert_ptr_null(catalog_profile(catalog, "MT9M11", &error));
    assert_contains(error.message, "did you mean mt9m111");
    catalog_free(catalog);
}
END_TEST

START_TEST(an_earlier_file_hides_a_later_one_even_when_broken)
{
    scratch_write("mt9m111.yaml", "format: 9\n");
    scratch_write("copy.yaml", TOY_HEAD);
    scratch_write("toy.yaml", TOY_HEAD "doc: x\nregisters: 5\n");
    AUTO_TEXT struct text notes = {0};
    struct catalog *catalog = open_catalog(&notes);
    const struct identity *const *list;
    const char *const *paths;
    size_t count;
    struct error error;
    ck_assert(catalog_identities(catalog, &list, &count, &error));
    ck_assert_uint_eq(catalog_paths(catalog, &paths), count + 2);
    ck_assert_str_eq(list[count - 1]->name, "toy");
    assert_contains(text_string(&notes), "mt9m111.yaml:1: format 9 is newer");
    assert_contains(text_string(&notes), "copy.yaml is left out");
    ck_assert_ptr_null(catalog_profile(catalog, "TOY", &error));
    assert_contains(error.message, "toy.yaml:6:");
    catalog_free(catalog);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_shipped_profile_loads_once);
    tcase_add_test(tests, an_earlier_file_hides_a_later_one_even_when_broken);
}
