#include "base/json_build.h"
#include "support/files.h"

#include <math.h>

static char *tidy(const char *text)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(CcdJsonDocument) document = ccd_json_parse(text, "f", &error);
    g_assert_no_error(error);
    g_autoptr(json_object) copy = ccd_json_copy(ccd_json_root(document));
    return g_strchomp(ccd_json_to_text(copy));
}

static void test_as_people_write_it(void)
{
    assert_text(tidy("// note\n{/* a */\"a\"/**/:\xC2\xA0[1,2.50,],\"b\":\"//\",}// end"),
                "{ \"a\": [1, 2.50], \"b\": \"//\" }");
    assert_text(tidy("[\"\\u00b5\\ud83d\\ude00\\n\\/\", true, null, {}, []]"),
                "[\"µ😀\\n/\", true, null, {}, []]");
    assert_text(tidy("{\"a\":{\"x\":1,\"y\":[2]},\"b\":0,\"A\":{\"Y\":[2.0],\"x\":1}}"),
                "{ \"a\": { \"x\": 1, \"y\": [2] }, \"b\": 0 }");
}

static void test_refusals(void)
{
    static const struct {
        const char *text;
        CcdError code;
        const char *message;
    } cases[] = {
        {" // nothing", CCD_ERROR_SYNTAX, "f:1:12: the file is empty"},
        {"{\"µ\": 1\n \"b\": 2}", CCD_ERROR_SYNTAX, "f:2:2: expected a comma or }"},
        {"{\"µ\" 1}", CCD_ERROR_SYNTAX, "f:1:6: expected a colon"},
        {"{a: 1}", CCD_ERROR_SYNTAX, "expected a name"},
        {"{“a”: 1}", CCD_ERROR_SYNTAX, "straight double quotes"},
        {"[1,,2]", CCD_ERROR_SYNTAX, "expected a value"},
        {"[NaN]", CCD_ERROR_SYNTAX, "“NaN” is not a JSON value"},
        {"[0x1C3]", CCD_ERROR_SYNTAX, "needs double quotes"},
        {"[010]", CCD_ERROR_SYNTAX, "“010”"},
        {"[1e999]", CCD_ERROR_BAD_VALUE, "out of range"},
        {"[1e-999]", CCD_ERROR_BAD_VALUE, "out of range"},
        {"{} x", CCD_ERROR_SYNTAX, "f:1:4: more text"},
        {"[\"C:\\data\"]", CCD_ERROR_SYNTAX, "backslash"},
        {"[\"a\\u0000b\"]", CCD_ERROR_SYNTAX, "not a character"},
        {"[\"a\n\"]", CCD_ERROR_SYNTAX, "no closing quote"},
        {"[\"\xFF\"]", CCD_ERROR_SYNTAX, "UTF-8"},
        {"{} /* a", CCD_ERROR_SYNTAX, "no closing */"},
        {"{\"e\":[0,[],{\"a\":1,\n\"\\u0041\":2}]}", CCD_ERROR_SYNTAX,
         "f:2:1: e[2].A: this key is given twice"},
        {"{\"a\":[1],\"a\":[1,2]}", CCD_ERROR_SYNTAX, "twice"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        GError *error = NULL;
        g_assert_null(ccd_json_parse(cases[i].text, "f", &error));
        assert_refused(&error, cases[i].code, cases[i].message);
    }
}

static void test_every_cut_is_refused(void)
{
    const char *whole = "{\"a\": [1.5e3, true, \"x\\\"\\u0041\"], /* c */ \"b\": {\"c\": null}}";
    for (gsize length = 0; length < strlen(whole); length++) {
        g_autofree char *cut = g_strndup(whole, length);
        GError *error = NULL;
        g_assert_null(ccd_json_parse(cut, "f", &error));
        assert_refused(&error, CCD_ERROR_SYNTAX, "f:1:");
    }
}

static void test_limits(void)
{
    GError *error = NULL;
    g_autofree char *deep = g_strnfill(100000, '[');
    g_assert_null(ccd_json_parse(deep, "f", &error));
    assert_refused(&error, CCD_ERROR_LIMIT, "nested");

    g_autoptr(GString) many = g_string_new("[");
    for (int i = 0; i < CCD_JSON_MAX_VALUES; i++)
        g_string_append(many, "[],");
    g_assert_null(ccd_json_parse(g_string_append(many, "]")->str, "f", &error));
    assert_refused(&error, CCD_ERROR_LIMIT, "values");

    g_autofree char *large = g_strnfill(CCD_JSON_MAX_BYTES + 1, ' ');
    g_assert_null(ccd_json_parse(large, "f", &error));
    assert_refused(&error, CCD_ERROR_LIMIT, "16 MiB");
}

static void test_getters(void)
{
    static const char *const colours[] = {"red", "green", NULL};
    g_autoptr(CcdJsonDocument) document =
        ccd_json_parse("{\"In\": {\"whole\": 4.51e2, \"part\": 1.9, \"text\": \"12\",\n"
                       "\"odd\": 9007199254740993, \"huge\": 9223372036854775808, "
                       "\"colour\": \"GREEN\", \"yes\": true}}",
                       "f", NULL);
    CcdJson in = ccd_json_member(ccd_json_root(document), "in");
    GError *error = NULL;
    gint64 integer = 0;
    g_assert_cmpuint(ccd_json_length(in), ==, 7);
    g_assert_true(ccd_json_get_integer(ccd_json_member(in, "odd"), 0, G_MAXINT64, &integer, NULL));
    g_assert_cmpint(integer, ==, 9007199254740993);
    g_assert_true(ccd_json_get_integer(ccd_json_member(in, "whole"), 0, 451, &integer, NULL));
    g_assert_false(ccd_json_get_integer(ccd_json_member(in, "whole"), 0, 450, &integer, NULL));

    static const char *const refused[][2] = {{"part", "In.part: expected a whole number"},
                                             {"huge", "f:2:26: In.huge: "},
                                             {"text", "expected a number"},
                                             {"yes", "expected a number"},
                                             {"lost", "f:1:2: In: “lost” is missing"}};
    for (gsize i = 0; i < G_N_ELEMENTS(refused); i++) {
        ccd_json_get_integer(ccd_json_member(in, refused[i][0]), 0, G_MAXINT64, &integer, &error);
        assert_refused(&error, CCD_ERROR_BAD_VALUE, refused[i][1]);
    }
    g_assert_cmpint(integer, ==, 451);

    int colour = 0;
    g_assert_true(ccd_json_get_enum(ccd_json_member(in, "colour"), colours, &colour, NULL));
    g_assert_cmpint(colour, ==, 1);
    ccd_json_get_enum(ccd_json_member(in, "text"), colours, &colour, &error);
    assert_refused(&error, CCD_ERROR_UNKNOWN_NAME, "green");
    ccd_json_check_keys(in, colours, &error);
    assert_refused(&error, CCD_ERROR_UNKNOWN_NAME, "In.whole: unknown key");
}

static void test_building(void)
{
    g_autoptr(json_object) json = json_object_new_object();

    ccd_json_add_string(json, "a\"", "\\\x01/\xFF");
    ccd_json_add_array(json, "empty");
    json_object *const list = ccd_json_add_array(json, "b");
    ccd_json_add_integer(list, NULL, G_MININT64);
    ccd_json_add_string(list, NULL, NULL);
    json_object *const deep = ccd_json_add_object(list, NULL);
    ccd_json_add_number(deep, "x", 0.1);
    ccd_json_add_number(deep, "y", 36e6);
    ccd_json_add_number(deep, "z", NAN);
    ccd_json_append_as_text(list, deep);
    assert_text(ccd_json_to_text(json), "{\n"
                                        "  \"a\\\"\": \"\\\\\\u0001/\uFFFD\",\n"
                                        "  \"empty\": [],\n"
                                        "  \"b\": [\n"
                                        "    -9223372036854775808,\n"
                                        "    null,\n"
                                        "    { \"x\": 0.1, \"y\": 36000000, \"z\": null },\n"
                                        "    { \"x\": 0.1, \"y\": 36000000, \"z\": null }\n"
                                        "  ]\n"
                                        "}\n");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/json/as-people-write-it", test_as_people_write_it);
    g_test_add_func("/json/refusals", test_refusals);
    g_test_add_func("/json/every-cut-is-refused", test_every_cut_is_refused);
    g_test_add_func("/json/limits", test_limits);
    g_test_add_func("/json/getters", test_getters);
    g_test_add_func("/json/building", test_building);
    return g_test_run();
}
