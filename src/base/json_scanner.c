#include "base/decimal.h"
#include "base/json_document.h"
#include "base/text_file.h"

#include <glib/gi18n-lib.h>
#include <json_tokener.h>
#include <math.h>
#include <string.h>

typedef struct {
    CcdJsonDocument *document;
    const char *at;
    json_tokener *tokener;
    GError **error;
} Scanner;

G_GNUC_PRINTF(3, 4)
static gboolean fail(Scanner *scanner, CcdError code, const char *format, ...)
{
    const CcdJsonDocument *document = scanner->document;
    guint line;
    guint column;
    ccd_json_line_and_column(document, (gsize)(scanner->at - document->source), &line, &column);
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return ccd_fail(scanner->error, code, "%s:%u:%u: %s", document->name, line, column, cause);
}

static gboolean fail_syntax(Scanner *scanner, const char *cause)
{
    gunichar found = g_utf8_get_char(scanner->at);
    if (found == 0)
        cause = _("the file ends too soon; it may have been cut off");
    else if (found == '\'' || (found >= 0x2018 && found <= 0x201F))
        cause = _("JSON needs straight double quotes (\") round names and text");
    return fail(scanner, CCD_ERROR_SYNTAX, "%s", cause);
}

static guint32 offset_of(const Scanner *scanner)
{
    return (guint32)(scanner->at - scanner->document->source);
}

static gboolean skip_space(Scanner *scanner)
{
    for (;;) {
        const char *at = scanner->at;
        gunichar character = g_utf8_get_char(at);
        if (g_unichar_isspace(character) || character == 0xFEFF || character == 0x200B) {
            scanner->at = g_utf8_next_char(at);
        } else if (at[0] == '/' && at[1] == '/') {
            while (*scanner->at != '\0' && *scanner->at != '\n')
                scanner->at++;
        } else if (at[0] == '/' && at[1] == '*') {
            const char *end = strstr(at + 2, "*/");
            if (end == NULL)
                return fail_syntax(scanner, _("this comment has no closing */"));
            scanner->at = end + 2;
        } else {
            return TRUE;
        }
    }
}

static guint32 keep_text(Scanner *scanner, const char *text, gsize length)
{
    GString *texts = scanner->document->texts;
    guint32 place = (guint32)texts->len;
    g_string_append_len(texts, text, (gssize)length);
    g_string_append_c(texts, '\0');
    return place;
}

static gboolean decode_escapes(Scanner *scanner, gsize length, guint32 *text)
{
    json_tokener_reset(scanner->tokener);
    json_object *string = json_tokener_parse_ex(scanner->tokener, scanner->at, (int)length);
    if (string == NULL)
        return fail_syntax(scanner, _("this text holds a backslash that starts no JSON escape; "
                                      "write \\\\ for a backslash"));
    const char *content = json_object_get_string(string);
    gsize content_length = (gsize)json_object_get_string_len(string);
    gboolean valid = g_utf8_validate_len(content, content_length, NULL);
    *text = keep_text(scanner, content, content_length);
    json_object_put(string);
    return valid || fail_syntax(scanner, _("this text holds an escape that is not a character"));
}

static gboolean scan_string(Scanner *scanner, guint32 *text)
{
    const char *end = scanner->at + 1;
    gboolean escaped = FALSE;
    for (; *end != '"'; end++) {
        if (*end == '\\') {
            escaped = TRUE;
            end++;
        }
        if (*end == '\0')
            scanner->at = end;
        if (*end == '\0' || *end == '\n')
            return fail_syntax(scanner, _("this text has no closing quote on its line"));
    }
    gsize length = (gsize)(end + 1 - scanner->at);
    if (!escaped)
        *text = keep_text(scanner, scanner->at + 1, length - 2);
    else if (!decode_escapes(scanner, length, text))
        return FALSE;
    scanner->at += length;
    return TRUE;
}

static gboolean skip_digits(const char **text)
{
    const char *start = *text;
    while (g_ascii_isdigit(**text))
        (*text)++;
    return *text > start;
}

static gboolean is_number(const char *text)
{
    text += *text == '-';
    if (*text == '0')
        text++;
    else if (!skip_digits(&text))
        return FALSE;
    if (*text == '.') {
        text++;
        if (!skip_digits(&text))
            return FALSE;
    }
    if (*text == 'e' || *text == 'E') {
        text += text[1] == '+' || text[1] == '-' ? 2 : 1;
        if (!skip_digits(&text))
            return FALSE;
    }
    return *text == '\0';
}

static gboolean is_in_range(const char *number)
{
    double value = g_ascii_strtod(number, NULL);
    gboolean all_zeros = strcspn(number, "123456789") >= strcspn(number, "eE");
    return isfinite(value) && (value != 0 || all_zeros);
}

/* A number, true, false or null. */
static gboolean scan_bare_value(Scanner *scanner, CcdJsonNode *node)
{
    gsize length = 0;
    while (g_ascii_isalnum(scanner->at[length]) ||
           (scanner->at[length] != '\0' && strchr("+-._", scanner->at[length]) != NULL))
        length++;
    if (length == 0)
        return fail_syntax(scanner, scanner->document->nodes->len > 1
                                        ? _("expected a value")
                                        : _("this is not JSON, which would start with {"));

    node->text = keep_text(scanner, scanner->at, length);
    const char *text = scanner->document->texts->str + node->text;
    if (g_str_equal(text, "true") || g_str_equal(text, "false")) {
        node->type = CCD_JSON_BOOLEAN;
    } else if (g_str_equal(text, "null")) {
        node->type = CCD_JSON_NULL;
    } else if (is_number(text) && is_in_range(text)) {
        node->type = CCD_JSON_NUMBER;
    } else {
        g_autofree char *excerpt = ccd_text_excerpt(text);
        if (is_number(text))
            return fail(scanner, CCD_ERROR_BAD_VALUE, _("the number %s is out of range"), excerpt);
        return fail(scanner, CCD_ERROR_SYNTAX,
                    _("“%s” is not a JSON value; anything but a plain decimal number, true or "
                      "false needs double quotes"),
                    excerpt);
    }
    scanner->at += length;
    return TRUE;
}

static gboolean scan_key(Scanner *scanner, guint32 *key)
{
    if (*scanner->at != '"')
        return fail_syntax(scanner, _("expected a name in double quotes"));
    if (!scan_string(scanner, key) || !skip_space(scanner))
        return FALSE;
    if (*scanner->at != ':')
        return fail_syntax(scanner, _("expected a colon after the name"));
    scanner->at++;
    return skip_space(scanner);
}

/* Adds a node for the next item of `parent`. Of a container it takes only the opening bracket. */
static gboolean scan_item(Scanner *scanner, guint32 parent)
{
    CcdJsonDocument *document = scanner->document;
    if (document->nodes->len >= CCD_JSON_MAX_VALUES)
        return fail(scanner, CCD_ERROR_LIMIT, _("the file holds more than the limit of %d values"),
                    CCD_JSON_MAX_VALUES);
    CcdJsonNode node = {.offset = offset_of(scanner),
                        .parent = parent,
                        .after = document->nodes->len + 1,
                        .key = CCD_JSON_NO_KEY};
    if (document->nodes->len > 0 && ccd_json_node(document, parent)->type == CCD_JSON_OBJECT &&
        !scan_key(scanner, &node.key))
        return FALSE;

    node.start = offset_of(scanner);
    if (*scanner->at == '{' || *scanner->at == '[') {
        node.type = *scanner->at++ == '{' ? CCD_JSON_OBJECT : CCD_JSON_ARRAY;
    } else if (*scanner->at == '"') {
        node.type = CCD_JSON_STRING;
        if (!scan_string(scanner, &node.text))
            return FALSE;
    } else if (!scan_bare_value(scanner, &node)) {
        return FALSE;
    }
    node.end = offset_of(scanner);
    g_array_append_val(document->nodes, node);
    return TRUE;
}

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

/* Marks the members of a finished object that only repeat an earlier one. Fails if they differ. */
static gboolean merge_repeats(CcdJson object, GError **error)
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

static gboolean scan_value(Scanner *scanner, guint32 parent, int depth);

static gboolean scan_contents(Scanner *scanner, guint32 container, int depth)
{
    CcdJsonDocument *document = scanner->document;
    gboolean is_object = ccd_json_node(document, container)->type == CCD_JSON_OBJECT;
    char closing = is_object ? '}' : ']';
    if (!skip_space(scanner))
        return FALSE;
    while (*scanner->at != closing) {
        const guint32 item = document->nodes->len;
        if (!scan_value(scanner, container, depth) || !skip_space(scanner))
            return FALSE;
        if (*scanner->at == closing)
            break;
        if (*scanner->at != ',')
            return fail_syntax(scanner,
                               is_object ? _("expected a comma or }") : _("expected a comma or ]"));
        ccd_json_node(document, item)->comma = offset_of(scanner);
        scanner->at++;
        if (!skip_space(scanner))
            return FALSE;
    }
    scanner->at++;
    ccd_json_node(document, container)->end = offset_of(scanner);
    ccd_json_node(document, container)->after = document->nodes->len;
    return !is_object || merge_repeats((CcdJson){document, container, NULL}, scanner->error);
}

static gboolean scan_value(Scanner *scanner, guint32 parent, int depth)
{
    guint32 node = scanner->document->nodes->len;
    if (!scan_item(scanner, parent))
        return FALSE;
    if (ccd_json_node(scanner->document, node)->type < CCD_JSON_ARRAY)
        return TRUE;
    if (depth >= CCD_JSON_MAX_DEPTH)
        return fail(scanner, CCD_ERROR_LIMIT, _("brackets are nested more than %d deep"),
                    CCD_JSON_MAX_DEPTH);
    return scan_contents(scanner, node, depth + 1);
}

static gboolean scan_document(Scanner *scanner)
{
    if (!g_utf8_validate(scanner->document->source, -1, &scanner->at))
        return fail(scanner, CCD_ERROR_SYNTAX, _("the text is not valid UTF-8"));
    scanner->at = scanner->document->source;
    if (!skip_space(scanner))
        return FALSE;
    if (*scanner->at == '\0')
        return fail(scanner, CCD_ERROR_SYNTAX, _("the file is empty"));
    if (!scan_value(scanner, 0, 0) || !skip_space(scanner))
        return FALSE;
    return *scanner->at == '\0' ||
           fail(scanner, CCD_ERROR_SYNTAX, _("more text follows the end of the JSON"));
}

/* Takes both strings. */
static CcdJsonDocument *document_new(char *source, char *name, GError **error)
{
    g_autoptr(CcdJsonDocument) document = g_new0(CcdJsonDocument, 1);
    document->name = name;
    document->source = source;
    document->nodes = g_array_new(FALSE, FALSE, sizeof(CcdJsonNode));
    document->texts = g_string_new(NULL);

    Scanner scanner = {.document = document, .tokener = json_tokener_new(), .error = error};
    gboolean scanned = scan_document(&scanner);
    json_tokener_free(scanner.tokener);
    return scanned ? g_steal_pointer(&document) : NULL;
}

CcdJsonDocument *ccd_json_parse(const char *text, const char *name, GError **error)
{
    if (strlen(text) > CCD_JSON_MAX_BYTES) {
        ccd_fail(error, CCD_ERROR_LIMIT, _("%s: the text is larger than the limit of %u MiB"), name,
                 (guint)(CCD_JSON_MAX_BYTES >> 20));
        return NULL;
    }
    return document_new(g_strdup(text), g_strdup(name), error);
}

CcdJsonDocument *ccd_json_read(const char *path, GError **error)
{
    char *text = ccd_text_file_read(path, CCD_JSON_MAX_BYTES, error);
    return text != NULL ? document_new(text, g_filename_display_name(path), error) : NULL;
}

void ccd_json_document_free(CcdJsonDocument *document)
{
    if (document == NULL)
        return;
    g_free(document->name);
    g_free(document->source);
    g_array_unref(document->nodes);
    g_string_free(document->texts, TRUE);
    g_free(document);
}
