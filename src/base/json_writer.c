#include "base/json_writer.h"

#include "base/quantity.h"

#include <json_object.h>
#include <math.h>

#define INDENT 2

typedef struct {
    CcdJsonLayout layout;
    gboolean is_object;
    gboolean has_items;
} Container;

struct CcdJsonWriter {
    GString *text;
    GArray *open; /* Of Container, outermost first */
};

CcdJsonWriter *ccd_json_writer_new(void)
{
    CcdJsonWriter *writer = g_new(CcdJsonWriter, 1);
    writer->text = g_string_new(NULL);
    writer->open = g_array_new(FALSE, FALSE, sizeof(Container));
    return writer;
}

void ccd_json_writer_free(CcdJsonWriter *writer)
{
    if (writer == NULL)
        return;
    g_string_free(writer->text, TRUE);
    g_array_unref(writer->open);
    g_free(writer);
}

char *ccd_json_writer_finish(CcdJsonWriter *writer)
{
    g_assert(writer->open->len == 0);
    char *text = g_string_free(g_string_append_c(writer->text, '\n'), FALSE);
    writer->text = g_string_new(NULL);
    return text;
}

static Container *innermost(const CcdJsonWriter *writer)
{
    guint depth = writer->open->len;
    return depth > 0 ? &g_array_index(writer->open, Container, depth - 1) : NULL;
}

static void append_quoted(CcdJsonWriter *writer, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    json_object *string = json_object_new_string(valid);
    g_string_append(writer->text,
                    json_object_to_json_string_ext(string, JSON_C_TO_STRING_NOSLASHESCAPE));
    json_object_put(string);
}

/* What comes before an item, or before the closing bracket of a container that has some. */
static void append_gap(CcdJsonWriter *writer, const Container *container, gboolean after_comma)
{
    if (container->layout == CCD_JSON_BLOCK) {
        g_string_append_c(writer->text, '\n');
        for (guint i = 0; i < writer->open->len * INDENT; i++)
            g_string_append_c(writer->text, ' ');
    } else if (container->is_object || after_comma) {
        g_string_append_c(writer->text, ' ');
    }
}

static void begin_item(CcdJsonWriter *writer, const char *key)
{
    Container *container = innermost(writer);
    g_assert((key != NULL) == (container != NULL && container->is_object));
    if (container == NULL)
        return;
    if (container->has_items)
        g_string_append_c(writer->text, ',');
    append_gap(writer, container, container->has_items);
    container->has_items = TRUE;
    if (key != NULL) {
        append_quoted(writer, key);
        g_string_append(writer->text, ": ");
    }
}

static void begin_container(CcdJsonWriter *writer, const char *key, Container container)
{
    begin_item(writer, key);
    const Container *outer = innermost(writer);
    if (outer != NULL && outer->layout == CCD_JSON_INLINE)
        container.layout = CCD_JSON_INLINE;
    g_string_append_c(writer->text, container.is_object ? '{' : '[');
    g_array_append_val(writer->open, container);
}

void ccd_json_begin_object(CcdJsonWriter *writer, const char *key, CcdJsonLayout layout)
{
    begin_container(writer, key, (Container){.layout = layout, .is_object = TRUE});
}

void ccd_json_begin_array(CcdJsonWriter *writer, const char *key, CcdJsonLayout layout)
{
    begin_container(writer, key, (Container){.layout = layout});
}

void ccd_json_end(CcdJsonWriter *writer)
{
    const Container *last = innermost(writer);
    g_assert(last != NULL);
    Container container = *last;
    g_array_set_size(writer->open, writer->open->len - 1);
    if (container.has_items)
        append_gap(writer, &container, FALSE);
    g_string_append_c(writer->text, container.is_object ? '}' : ']');
}

static void write_bare(CcdJsonWriter *writer, const char *key, const char *text)
{
    begin_item(writer, key);
    g_string_append(writer->text, text);
}

void ccd_json_write_null(CcdJsonWriter *writer, const char *key)
{
    write_bare(writer, key, "null");
}

void ccd_json_write_boolean(CcdJsonWriter *writer, const char *key, gboolean truth)
{
    write_bare(writer, key, truth ? "true" : "false");
}

void ccd_json_write_integer(CcdJsonWriter *writer, const char *key, gint64 number)
{
    begin_item(writer, key);
    g_string_append_printf(writer->text, "%" G_GINT64_FORMAT, number);
}

void ccd_json_write_number(CcdJsonWriter *writer, const char *key, double number)
{
    g_autofree char *text = isfinite(number) ? ccd_number_to_text(number) : NULL;
    write_bare(writer, key, text != NULL ? text : "null");
}

void ccd_json_write_string(CcdJsonWriter *writer, const char *key, const char *text)
{
    if (text == NULL) {
        ccd_json_write_null(writer, key);
        return;
    }
    begin_item(writer, key);
    append_quoted(writer, text);
}

void ccd_json_write_value(CcdJsonWriter *writer, const char *key, CcdJson value,
                          CcdJsonLayout layout)
{
    CcdJsonType type = ccd_json_type(value);
    if (type == CCD_JSON_ARRAY || type == CCD_JSON_OBJECT) {
        begin_container(writer, key,
                        (Container){.layout = layout, .is_object = type == CCD_JSON_OBJECT});
        CCD_JSON_FOR_EACH(item, value)
        {
            ccd_json_write_value(writer, ccd_json_key(item), item, CCD_JSON_INLINE);
        }
        ccd_json_end(writer);
    } else if (type == CCD_JSON_STRING || type == CCD_JSON_ABSENT) {
        ccd_json_write_string(writer, key, ccd_json_text(value));
    } else {
        write_bare(writer, key, ccd_json_text(value));
    }
}
