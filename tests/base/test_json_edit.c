#include "base/json_edit.h"

typedef enum {
    SET,
    APPEND,
    REMOVE,
    RENAME,
} Change;

/* Texts have ' for ". */
static void expect(const char *before, Change change, const char *path, const char *after)
{
    g_autofree char *text = g_strdelimit(g_strdup(before), "'", '"');
    g_autofree char *wanted = g_strdelimit(g_strdup(after), "'", '"');
    g_autoptr(CcdJsonDocument) document = ccd_json_edit_begin(text, "test", NULL);
    const CcdJson value = ccd_json_at(ccd_json_root(document), "%s", path);

    if (change == SET)
        ccd_json_set_string(value, "k", "µ\"");
    else if (change == APPEND)
        ccd_json_append(value, "9");
    else if (change == REMOVE)
        ccd_json_remove(value);
    else
        ccd_json_rename(value, "new");
    g_assert_cmpstr(ccd_json_edit_text(document), ==, wanted);
}

static void test_set(void)
{
    expect("{'a': [0, {'K' /* x */ : [1, 2] }]} // y", SET, "a[1]",
           "{'a': [0, {'K' /* x */ : 'µ\\'' }]} // y");
    expect("{}", SET, "", "{'k': 'µ\\''}");
    expect("{ 'a': 1 }", SET, "", "{ 'a': 1, 'k': 'µ\\'' }");
    expect("{'k': 1, 'k': 1}", SET, "", "{'k': 'µ\\''}");
    expect("{'a\\'b': 1}", RENAME, "a\"b", "{'new': 1}");
}

static void test_append(void)
{
    expect("[\n\t1 // one\n]", APPEND, "", "[\n\t1, // one\n\t9\n]");
    expect("[\n  1,\n  2,\n]", APPEND, "", "[\n  1,\n  2,\n  9,\n]");
    expect("[\n  1 ] // end", APPEND, "", "[\n  1,\n  9 ] // end");
    expect("[1 /* , */]", APPEND, "", "[1, 9 /* , */]");
}

static void test_remove(void)
{
    expect("[1, 2, 3]", REMOVE, "[0]", "[2, 3]");
    expect("[1, 2, 3]", REMOVE, "[1]", "[1, 3]");
    expect("[1, 2, 3]", REMOVE, "[2]", "[1, 2]");
    expect("[1, 2, 3]", REMOVE, "[3]", "[1, 2, 3]");
    expect("[\n  1, // a, b\n  2\n]", REMOVE, "[1]", "[\n  1 // a, b\n]");
    expect("[\n  1, // one\n  2\n]", REMOVE, "[0]", "[\n  // one\n  2\n]");
    expect("{ 'a': {'b': 1} /* , */ ,\n 'c': 2 }", REMOVE, "a", "{ /* , */ \n 'c': 2 }");
}

/* However the items are spaced, the list reads as an array that is changed alike. */
static void test_any_layout(void)
{
    static const char *const gaps[] = {"", " ", "\n  ", " /* ,]! */ ", " // ,]!\n"};
    g_autoptr(GRand) random = g_rand_new_with_seed(15);

    for (int round = 0; round < 300; round++) {
        g_autoptr(GString) text = g_string_new("[");
        g_autoptr(GString) digits = g_string_new("01234");

        for (int i = 0; i < 5; i++) {
            g_string_append_printf(text, "%s%d", gaps[g_rand_int_range(random, 0, 5)], i);
            g_string_append(text, gaps[g_rand_int_range(random, 0, 5)]);
            g_string_append(text, i < 4 || g_rand_boolean(random) ? "," : "");
        }
        g_string_append_printf(text, "%s]", gaps[g_rand_int_range(random, 0, 5)]);

        g_autoptr(CcdJsonDocument) document = ccd_json_edit_begin(text->str, "test", NULL);
        g_autoptr(GString) read = g_string_new(NULL);
        const CcdJson list = ccd_json_root(document);

        for (int change = 0; change < 5; change++) {
            const int index = g_rand_int_range(random, -2, (int)digits->len);
            if (index < 0) {
                ccd_json_append(list, "9");
                g_string_append_c(digits, '9');
            } else {
                ccd_json_remove(ccd_json_at(list, "[%d]", index));
                g_string_erase(digits, index, 1);
            }
        }
        CCD_JSON_FOR_EACH(item, list)
        {
            g_string_append(read, ccd_json_text(item));
        }
        g_assert_cmpstr(read->str, ==, digits->str);

        g_auto(GStrv) comments_before = g_strsplit(text->str, "!", -1);
        g_auto(GStrv) comments_after = g_strsplit(ccd_json_edit_text(document), "!", -1);
        g_assert_cmpuint(g_strv_length(comments_after), ==, g_strv_length(comments_before));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/json-edit/set", test_set);
    g_test_add_func("/json-edit/append", test_append);
    g_test_add_func("/json-edit/remove", test_remove);
    g_test_add_func("/json-edit/any-layout", test_any_layout);
    return g_test_run();
}
