#include "base/json_edit.h"

#include "base/json_build.h"
#include "base/json_document.h"

static CcdJsonNode node_of(CcdJson value)
{
    g_assert(ccd_json_exists(value));
    return *ccd_json_node(value.document, value.node);
}

static GString *text_of(CcdJson value)
{
    return g_string_new(value.document->source);
}

static void splice(GString *text, gsize from, gsize to, const char *insertion)
{
    g_string_erase(text, (gssize)from, (gssize)(to - from));
    g_string_insert(text, (gssize)from, insertion);
}

/* The document keeps its address, so that values of it stay valid. */
static void rescan(CcdJson value, const GString *text)
{
    CcdJsonDocument *const document = (CcdJsonDocument *)value.document;
    g_autoptr(CcdJsonDocument) changed = ccd_json_parse(text->str, document->name, NULL);
    const CcdJsonDocument former = *document;

    /* Only a text at the limit of its size can fail, and that is left as it was. */
    if (changed == NULL)
        return;
    *document = *changed;
    *changed = former;
}

CcdJsonDocument *ccd_json_edit_begin(const char *text, const char *name, GError **error)
{
    CcdJsonDocument *const document = ccd_json_parse(text, name, error);

    for (guint32 node = 0; document != NULL && node < document->nodes->len; node++) {
        if (ccd_json_node(document, node)->repeated)
            ccd_json_remove((CcdJson){document, node--, NULL});
    }
    return document;
}

const char *ccd_json_edit_text(const CcdJsonDocument *document)
{
    return document->source;
}

CcdJson ccd_json_at(CcdJson start, const char *path, ...)
{
    va_list arguments;
    va_start(arguments, path);
    g_autofree char *whole = g_strdup_vprintf(path, arguments);
    va_end(arguments);
    g_auto(GStrv) steps = g_strsplit_set(whole, ".[", -1);
    CcdJson value = start;

    for (GStrv step = steps; *step != NULL; step++) {
        if (g_str_has_suffix(*step, "]")) {
            value = ccd_json_first(value);
            for (guint64 index = g_ascii_strtoull(*step, NULL, 10); index > 0; index--)
                value = ccd_json_next(value);
        } else if (**step != '\0') {
            value = ccd_json_member(value, g_intern_string(*step));
        }
    }
    return value;
}

CcdJson ccd_json_named(CcdJson list, const char *name)
{
    CcdJson item = ccd_json_first(list);

    for (; ccd_json_exists(item); item = ccd_json_next(item)) {
        const char *const its_name = ccd_json_text(ccd_json_member(item, "name"));
        if (its_name != NULL && g_ascii_strcasecmp(its_name, name) == 0)
            break;
    }
    return item;
}

char *ccd_json_quote(const char *text)
{
    g_autoptr(json_object) string = json_object_new_string(text);

    return g_strdup(json_object_to_json_string_ext(string, JSON_C_TO_STRING_NOSLASHESCAPE));
}

void ccd_json_replace(CcdJson value, const char *json)
{
    g_autoptr(GString) text = text_of(value);

    splice(text, node_of(value).start, node_of(value).end, json);
    rescan(value, text);
}

void ccd_json_rename(CcdJson member, const char *key)
{
    g_autoptr(GString) text = text_of(member);
    g_autofree char *quoted = ccd_json_quote(key);
    gsize end = node_of(member).offset + 1;

    while (text->str[end] != '"')
        end += text->str[end] == '\\' ? 2 : 1;
    splice(text, node_of(member).offset, end + 1, quoted);
    rescan(member, text);
}

static gsize start_of_blanks(const char *text, gsize end)
{
    while (end > 0 && (text[end - 1] == ' ' || text[end - 1] == '\t'))
        end--;
    return end;
}

static CcdJson last_item(CcdJson container, guint32 before)
{
    CcdJson last = {container.document, container.node, ""};

    CCD_JSON_FOR_EACH(item, container)
    {
        if (item.node < before)
            last = item;
    }
    return last;
}

void ccd_json_append(CcdJson list, const char *json)
{
    g_autoptr(GString) text = text_of(list);
    const CcdJson last = last_item(list, G_MAXUINT32);

    if (!ccd_json_exists(last)) {
        g_string_insert(text, node_of(list).start + 1, json);
        rescan(list, text);
        return;
    }

    const CcdJsonNode before = node_of(last);
    const gsize indent = start_of_blanks(text->str, before.offset);
    const gboolean has_own_line = text->str[indent - 1] == '\n';
    g_autofree char *gap = has_own_line
                               ? g_strndup(text->str + indent - 1, before.offset - indent + 1)
                               : g_strdup(" ");
    g_autofree char *item = g_strconcat(gap, json, before.comma != 0 ? "," : "", NULL);
    gsize at = before.comma != 0 ? before.comma + 1 : before.end;

    /* A remark at the end of the line stays with the item that it is about. */
    if (has_own_line && g_str_has_prefix(text->str + at + strspn(text->str + at, " \t"), "//"))
        at += strcspn(text->str + at, "\n");
    g_string_insert(text, (gssize)at, item);
    if (before.comma == 0)
        g_string_insert_c(text, before.end, ',');
    rescan(list, text);
}

void ccd_json_set(CcdJson object, const char *key, const char *json)
{
    g_autofree char *quoted = ccd_json_quote(key);
    g_autofree char *member = g_strconcat(quoted, ": ", json, NULL);

    if (ccd_json_has(object, key))
        ccd_json_replace(ccd_json_member(object, key), json);
    else
        ccd_json_append(object, member);
}

void ccd_json_set_string(CcdJson object, const char *key, const char *text)
{
    g_autofree char *quoted = ccd_json_quote(text);

    ccd_json_set(object, key, quoted);
}

void ccd_json_remove(CcdJson value)
{
    if (!ccd_json_exists(value))
        return;

    g_autoptr(GString) text = text_of(value);
    const CcdJsonNode node = node_of(value);
    const CcdJson previous = last_item((CcdJson){value.document, node.parent, NULL}, value.node);

    if (node.comma != 0)
        g_string_erase(text, node.comma, 1);

    const gsize indent = start_of_blanks(text->str, node.offset);
    const gsize next = node.end + strspn(text->str + node.end, " \t");
    const gboolean starts_line = text->str[indent - 1] == '\n';

    if (starts_line && text->str[next] == '\n')
        splice(text, indent, next + 1, "");
    else if (starts_line || (node.comma != 0 && text->str[next] != '\n'))
        splice(text, node.offset, next, "");
    else
        splice(text, indent, node.end, "");
    if (node.comma == 0 && ccd_json_exists(previous))
        g_string_erase(text, node_of(previous).comma, 1);
    rescan(value, text);
}
