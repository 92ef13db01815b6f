#include "base/json.h"

#include "base/decimal.h"
#include "base/json_document.h"

#include <glib/gi18n-lib.h>

static const CcdJsonNode *node_of(CcdJson value)
{
    return ccd_json_node(value.document, value.node);
}

static CcdJson absent(CcdJson container, const char *key)
{
    if (ccd_json_exists(container))
        container.missing_key = key;
    return container;
}

CcdJson ccd_json_root(const CcdJsonDocument *document)
{
    return (CcdJson){document, 0, NULL};
}

gboolean ccd_json_exists(CcdJson value)
{
    return value.missing_key == NULL;
}

CcdJsonType ccd_json_type(CcdJson value)
{
    return ccd_json_exists(value) ? (CcdJsonType)node_of(value)->type : CCD_JSON_ABSENT;
}

/* The first item of `container` that is `node` or later. */
static CcdJson item_from(CcdJson container, guint32 node)
{
    while (node < node_of(container)->after) {
        CcdJson item = {container.document, node, NULL};
        if (!node_of(item)->repeated)
            return item;
        node = node_of(item)->after;
    }
    return absent(container, "");
}

CcdJson ccd_json_first(CcdJson container)
{
    return ccd_json_exists(container) ? item_from(container, container.node + 1) : container;
}

CcdJson ccd_json_next(CcdJson item)
{
    if (!ccd_json_exists(item))
        return item;
    return item_from((CcdJson){item.document, node_of(item)->parent, NULL}, node_of(item)->after);
}

guint ccd_json_length(CcdJson container)
{
    guint length = 0;
    CCD_JSON_FOR_EACH(item, container)
    {
        length++;
    }
    return length;
}

CcdJson ccd_json_member(CcdJson object, const char *key)
{
    if (ccd_json_type(object) != CCD_JSON_OBJECT)
        return absent(object, key);
    CCD_JSON_FOR_EACH(member, object)
    {
        if (g_ascii_strcasecmp(ccd_json_key(member), key) == 0)
            return member;
    }
    return absent(object, key);
}

gboolean ccd_json_has(CcdJson object, const char *key)
{
    return ccd_json_exists(ccd_json_member(object, key));
}

const char *ccd_json_key(CcdJson member)
{
    if (!ccd_json_exists(member) || node_of(member)->key == CCD_JSON_NO_KEY)
        return NULL;
    return member.document->texts->str + node_of(member)->key;
}

const char *ccd_json_text(CcdJson value)
{
    CcdJsonType type = ccd_json_type(value);
    if (type == CCD_JSON_ABSENT || type == CCD_JSON_ARRAY || type == CCD_JSON_OBJECT)
        return NULL;
    return value.document->texts->str + node_of(value)->text;
}

void ccd_json_line_and_column(const CcdJsonDocument *document, gsize offset, guint *line,
                              guint *column)
{
    *line = 1;
    *column = 1;
    for (gsize i = 0; i < offset; i++) {
        if (document->source[i] == '\n') {
            (*line)++;
            *column = 1;
        } else if ((document->source[i] & 0xC0) != 0x80) {
            (*column)++;
        }
    }
}

/* It needs no container to be finished, so the scanner can use it too. */
static char *path_of(CcdJson value)
{
    const CcdJsonDocument *document = value.document;
    GString *path = g_string_new(NULL);
    for (guint32 node = value.node; node != 0; node = ccd_json_node(document, node)->parent) {
        guint32 parent = ccd_json_node(document, node)->parent;
        const char *key = ccd_json_key((CcdJson){document, node, NULL});
        g_autofree char *step = NULL;
        if (key != NULL) {
            g_autofree char *excerpt = ccd_text_excerpt(key);
            step = g_strconcat(parent != 0 ? "." : "", excerpt, NULL);
        } else {
            guint index = 0;
            for (guint32 at = parent + 1; at != node; at = ccd_json_node(document, at)->after)
                index++;
            step = g_strdup_printf("[%u]", index);
        }
        g_string_prepend(path, step);
    }
    return g_string_free(path, FALSE);
}

gboolean ccd_json_locate_error(CcdJson value, GError **error)
{
    if (error == NULL)
        return FALSE;
    guint line;
    guint column;
    ccd_json_line_and_column(value.document, node_of(value)->offset, &line, &column);
    g_autofree char *path = path_of(value);
    g_prefix_error(error, "%s:%u:%u: %s%s", value.document->name, line, column, path,
                   *path != '\0' ? ": " : "");
    return FALSE;
}

gboolean ccd_json_fail(CcdJson value, GError **error, CcdError code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(CCD_ERROR, (int)code, format, arguments));
    va_end(arguments);
    return ccd_json_locate_error(value, error);
}

static const char *expectation(CcdJsonType type)
{
    switch (type) {
    case CCD_JSON_BOOLEAN:
        return _("expected true or false");
    case CCD_JSON_NUMBER:
        return _("expected a number, with no quotes");
    case CCD_JSON_STRING:
        return _("expected text in double quotes");
    case CCD_JSON_ARRAY:
        return _("expected a list in [ ]");
    case CCD_JSON_OBJECT:
        return _("expected an object in { }");
    default:
        return _("expected no value");
    }
}

gboolean ccd_json_expect(CcdJson value, CcdJsonType type, GError **error)
{
    if (ccd_json_type(value) == type)
        return TRUE;
    if (ccd_json_exists(value))
        return ccd_json_fail(value, error, CCD_ERROR_BAD_VALUE, "%s", expectation(type));
    if (*value.missing_key == '\0')
        return ccd_json_fail(value, error, CCD_ERROR_BAD_VALUE, _("an item is missing"));
    if (node_of(value)->type != CCD_JSON_OBJECT)
        return ccd_json_fail(value, error, CCD_ERROR_BAD_VALUE, "%s", expectation(CCD_JSON_OBJECT));
    return ccd_json_fail(value, error, CCD_ERROR_BAD_VALUE, _("“%s” is missing"),
                         value.missing_key);
}

gboolean ccd_json_get_string(CcdJson value, const char **result, GError **error)
{
    if (!ccd_json_expect(value, CCD_JSON_STRING, error))
        return FALSE;
    *result = ccd_json_text(value);
    return TRUE;
}

gboolean ccd_json_get_boolean(CcdJson value, gboolean *result, GError **error)
{
    if (!ccd_json_expect(value, CCD_JSON_BOOLEAN, error))
        return FALSE;
    *result = g_strcmp0(ccd_json_text(value), "true") == 0;
    return TRUE;
}

gboolean ccd_json_get_number(CcdJson value, double *result, GError **error)
{
    if (!ccd_json_expect(value, CCD_JSON_NUMBER, error))
        return FALSE;
    *result = g_ascii_strtod(ccd_json_text(value), NULL);
    return TRUE;
}

gboolean ccd_json_get_integer(CcdJson value, gint64 minimum, gint64 maximum, gint64 *result,
                              GError **error)
{
    if (!ccd_json_expect(value, CCD_JSON_NUMBER, error))
        return FALSE;
    const char *text = ccd_json_text(value);
    CcdDecimal decimal;
    gint64 integer;
    if (ccd_decimal_scan(&text, &decimal) == CCD_DECIMAL_READ &&
        ccd_decimal_to_integer(decimal, &integer) && integer >= minimum && integer <= maximum) {
        *result = integer;
        return TRUE;
    }
    g_autofree char *excerpt = ccd_text_excerpt(ccd_json_text(value));
    return ccd_json_fail(value, error, CCD_ERROR_BAD_VALUE,
                         _("expected a whole number from %lld to %lld, not %s"), (long long)minimum,
                         (long long)maximum, excerpt);
}

gboolean ccd_json_get_enum(CcdJson value, const char *const *names, int *result, GError **error)
{
    return ccd_json_expect(value, CCD_JSON_STRING, error) &&
           (ccd_name_parse(names, ccd_json_text(value), _("“%s” is not one of the choices"),
                           (guint *)result, error) ||
            ccd_json_locate_error(value, error));
}

gboolean ccd_json_check_key(CcdJson member, const char *const *known, GError **error)
{
    guint place;

    return ccd_name_parse(known, ccd_json_key(member), _("unknown key “%s”"), &place, error) ||
           ccd_json_locate_error(member, error);
}

gboolean ccd_json_check_keys(CcdJson object, const char *const *known, GError **error)
{
    if (!ccd_json_expect(object, CCD_JSON_OBJECT, error))
        return FALSE;
    CCD_JSON_FOR_EACH(member, object)
    {
        if (!ccd_json_check_key(member, known, error))
            return FALSE;
    }
    return TRUE;
}
