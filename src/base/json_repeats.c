/* Keys that come twice in one object. */
#include "base/decimal.h"
#include "base/json_document.h"

#include <glib/gi18n-lib.h>

static int compare_keys(gconstpointer a, gconstpointer b)
{
    return g_ascii_strcasecmp(ccd_json_key(*(const CcdJson *)a), ccd_json_key(*(const CcdJson *)b));
}

/* An array's items in order, or an object's members by key. Equal keys keep their order. */
static GArray *list_items(CcdJson container)
{
    GArray *items = g_array_new(FALSE, FALSE, sizeof(CcdJson));
    CCD_JSON_FOR_EACH(item, container)
    {
        g_array_append_val(items, item);
    }
    if (ccd_json_type(container) == CCD_JSON_OBJECT)
        g_array_sort(items, compare_keys);
    return items;
}

static gboolean same_number(const char *a, const char *b)
{
    CcdDecimal first;
    CcdDecimal second;
    return ccd_decimal_scan(&a, &first) == CCD_DECIMAL_READ &&
           ccd_decimal_scan(&b, &second) == CCD_DECIMAL_READ && first.digits == second.digits &&
           first.exponent == second.exponent;
}

static gboolean same_value(CcdJson a, CcdJson b)
{
    CcdJsonType type = ccd_json_type(a);
    if (type != ccd_json_type(b))
        return FALSE;
    if (ccd_json_text(a) != NULL)
        return g_str_equal(ccd_json_text(a), ccd_json_text(b)) ||
               (type == CCD_JSON_NUMBER && same_number(ccd_json_text(a), ccd_json_text(b)));

    g_autoptr(GArray) first = list_items(a);
    g_autoptr(GArray) second = list_items(b);
    if (first->len != second->len)
        return FALSE;
    for (guint i = 0; i < first->len; i++) {
        const CcdJson *one = &g_array_index(first, CcdJson, i);
        const CcdJson *other = &g_array_index(second, CcdJson, i);
        if ((type == CCD_JSON_OBJECT && compare_keys(one, other) != 0) || !same_value(*one, *other))
            return FALSE;
    }
    return TRUE;
}

gboolean ccd_json_merge_repeats(CcdJson object, GError **error)
{
    g_autoptr(GArray) members = list_items(object);
    for (guint i = 1; i < members->len; i++) {
        CcdJson earlier = g_array_index(members, CcdJson, i - 1);
        CcdJson later = g_array_index(members, CcdJson, i);
        if (compare_keys(&earlier, &later) != 0)
            continue;
        if (!same_value(earlier, later)) {
            guint line;
            guint column;
            ccd_json_line_and_column(object.document,
                                     ccd_json_node(object.document, earlier.node)->offset, &line,
                                     &column);
            return ccd_json_fail(later, error, CCD_ERROR_SYNTAX,
                                 _("this key is given twice with different values; the other is "
                                   "at line %u, column %u"),
                                 line, column);
        }
        ccd_json_node(object.document, later.node)->repeated = TRUE;
    }
    return TRUE;
}
