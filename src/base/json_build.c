#include "base/json_build.h"

#include "base/quantity.h"

#include <json_visit.h>
#include <math.h>

#define ONE_LINE (JSON_C_TO_STRING_SPACED | JSON_C_TO_STRING_NOSLASHESCAPE)

/* A leaf that json-c writes as this very text. */
static json_object *new_verbatim(const char *text)
{
    return json_object_new_double_s(0, text);
}

json_object *ccd_json_add(json_object *parent, const char *key, json_object *value)
{
    if (key != NULL)
        json_object_object_add(parent, key, value);
    else
        json_object_array_add(parent, value);
    return value;
}

json_object *ccd_json_add_object(json_object *parent, const char *key)
{
    return ccd_json_add(parent, key, json_object_new_object());
}

json_object *ccd_json_add_array(json_object *parent, const char *key)
{
    return ccd_json_add(parent, key, json_object_new_array());
}

void ccd_json_add_string(json_object *parent, const char *key, const char *text)
{
    g_autofree char *valid = text != NULL ? g_utf8_make_valid(text, -1) : NULL;

    ccd_json_add(parent, key, valid != NULL ? json_object_new_string(valid) : NULL);
}

void ccd_json_take_string(json_object *parent, const char *key, char *text)
{
    ccd_json_add_string(parent, key, text);
    g_free(text);
}

void ccd_json_add_number(json_object *parent, const char *key, double number)
{
    /* By itself, json-c writes 0.1 as 0.10000000000000001. */
    g_autofree char *text = isfinite(number) ? ccd_number_to_text(number) : NULL;

    ccd_json_add(parent, key, text != NULL ? json_object_new_double_s(number, text) : NULL);
}

void ccd_json_add_integer(json_object *parent, const char *key, gint64 number)
{
    ccd_json_add(parent, key, json_object_new_int64(number));
}

void ccd_json_add_boolean(json_object *parent, const char *key, gboolean truth)
{
    ccd_json_add(parent, key, json_object_new_boolean(truth));
}

void ccd_json_append_as_text(json_object *array, json_object *item)
{
    ccd_json_add(array, NULL, new_verbatim(json_object_to_json_string_ext(item, ONE_LINE)));
}

static void append_quoted(GString *line, const char *text)
{
    g_autoptr(json_object) string = json_object_new_string(text);

    g_string_append(line, json_object_to_json_string_ext(string, ONE_LINE));
}

/* An item at a time, because a user's value can be one of the huge lists of json_document.h. */
static void append_copy(GString *line, CcdJson value)
{
    const gboolean is_object = ccd_json_type(value) == CCD_JSON_OBJECT;
    const char *gap = is_object ? " " : "";

    if (ccd_json_type(value) == CCD_JSON_STRING) {
        append_quoted(line, ccd_json_text(value));
    } else if (ccd_json_text(value) != NULL) {
        g_string_append(line, ccd_json_text(value));
    } else {
        g_string_append(line, is_object ? "{" : "[");
        CCD_JSON_FOR_EACH(item, value)
        {
            g_string_append(line, gap);
            gap = ", ";
            if (is_object) {
                append_quoted(line, ccd_json_key(item));
                g_string_append(line, ": ");
            }
            append_copy(line, item);
        }
        g_string_append(line, !is_object ? "]" : *gap == ',' ? " }" : "}");
    }
}

json_object *ccd_json_copy(CcdJson value)
{
    g_autoptr(GString) line = g_string_new(NULL);

    append_copy(line, value);
    return new_verbatim(line->str);
}

/* Fixes the text of each deep or empty container, which json-c would spread over lines. */
static int keep_on_one_line(json_object *node, int flags, json_object *parent,
                            G_GNUC_UNUSED const char *key, G_GNUC_UNUSED size_t *index, void *root)
{
    const gboolean is_array = json_object_is_type(node, json_type_array);

    if (flags == JSON_C_VISIT_SECOND || (!is_array && !json_object_is_type(node, json_type_object)))
        return JSON_C_VISIT_RETURN_CONTINUE;

    const gboolean is_empty =
        is_array ? json_object_array_length(node) == 0 : json_object_object_length(node) == 0;
    if (!is_empty && (node == root || parent == root))
        return JSON_C_VISIT_RETURN_CONTINUE;

    char *const line = g_strdup(json_object_to_json_string_ext(node, is_empty ? 0 : ONE_LINE));
    json_object_set_serializer(node, json_object_userdata_to_json_string, line,
                               json_object_free_userdata);
    return JSON_C_VISIT_RETURN_SKIP;
}

char *ccd_json_to_text(json_object *root)
{
    json_c_visit(root, 0, keep_on_one_line, root);
    return g_strconcat(json_object_to_json_string_ext(root, ONE_LINE | JSON_C_TO_STRING_PRETTY),
                       "\n", NULL);
}
