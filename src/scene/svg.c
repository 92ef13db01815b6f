#include "scene/svg.h"

#include "scene/pen.h"

#include <math.h>

typedef struct {
    GString *out;
    const CcdPalette *palette;
    GPtrArray *open_ids; /* Borrowed from `used_ids` */
    GHashTable *used_ids;
} Writer;

static void put_number(Writer *writer, const char *before, double number)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];

    g_string_append(writer->out, before);
    g_string_append(writer->out,
                    g_ascii_formatd(digits, sizeof digits, "%.8g", round(number * 100) / 100));
}

static void put_attribute(Writer *writer, const char *name, double number)
{
    g_string_append_printf(writer->out, " %s=", name);
    put_number(writer, "\"", number);
    g_string_append_c(writer->out, '"');
}

static void put_ink(Writer *writer, const char *name, CcdInk ink)
{
    CcdColour colour = writer->palette->inks[ink];

    g_string_append_printf(writer->out, " %s=\"#%02x%02x%02x\"", name,
                           (guint)lround(colour.red * 255), (guint)lround(colour.green * 255),
                           (guint)lround(colour.blue * 255));
}

static void put_escaped(Writer *writer, const char *text)
{
    g_autofree char *clean = ccd_text_clean(text);
    g_autofree char *escaped = g_markup_escape_text(clean, -1);

    g_string_append(writer->out, escaped);
}

static void put_lines(Writer *writer, const CcdItem *lines, guint count, CcdStroke stroke)
{
    const CcdPen *pen = ccd_pen_of(stroke);
    gboolean any = FALSE;

    for (guint i = 0; i < count; i++) {
        if (lines[i].stroke != stroke)
            continue;
        put_number(writer, any ? "M" : "<path d=\"M", lines[i].rect.x);
        put_number(writer, " ", lines[i].rect.y);
        put_number(writer, "l", lines[i].rect.width);
        put_number(writer, " ", lines[i].rect.height);
        any = TRUE;
    }
    if (!any)
        return;
    g_string_append(writer->out, "\" fill=\"none\"");
    put_ink(writer, "stroke", lines[0].ink);
    put_attribute(writer, "stroke-width", pen->width);
    if (pen->square_caps)
        g_string_append(writer->out, " stroke-linecap=\"square\"");
    if (pen->dashes[0] > 0) {
        put_number(writer, " stroke-dasharray=\"", pen->dashes[0]);
        put_number(writer, " ", pen->dashes[1]);
        g_string_append_c(writer->out, '"');
    }
    g_string_append(writer->out, "/>\n");
}

static void put_box(Writer *writer, const CcdItem *box)
{
    g_string_append(writer->out, "<rect");
    put_attribute(writer, "x", box->rect.x);
    put_attribute(writer, "y", box->rect.y);
    put_attribute(writer, "width", box->rect.width);
    put_attribute(writer, "height", box->rect.height);
    if (box->radius > 0)
        put_attribute(writer, "rx", box->radius);
    put_ink(writer, "fill", box->ink);
    if (box->opacity < 1)
        put_attribute(writer, "fill-opacity", box->opacity);
    g_string_append(writer->out, "/>\n");
}

static void put_text(Writer *writer, const CcdItem *text)
{
    static const char *const anchors[] = {"start", "middle", "end"};
    const CcdFontFace *face = ccd_font_face(text->font);

    g_string_append(writer->out, "<text");
    put_attribute(writer, "x", text->rect.x + text->rect.width * (int)text->align / 2);
    put_attribute(writer, "y", text->baseline);
    g_string_append_printf(writer->out, " font-family=\"%s\"", face->family);
    put_attribute(writer, "font-size", face->size_px);
    if (face->bold)
        g_string_append(writer->out, " font-weight=\"bold\"");
    if (face->italic)
        g_string_append(writer->out, " font-style=\"italic\"");
    put_ink(writer, "fill", text->ink);
    g_string_append_printf(writer->out, " text-anchor=\"%s\">", anchors[text->align]);
    put_escaped(writer, text->text);
    g_string_append(writer->out, "</text>\n");
}

/* A signal may be called anything, but an ID must be an XML name and unique. */
static void open_group(Writer *writer, const char *name)
{
    GPtrArray *open_ids = writer->open_ids;
    GString *id = g_string_new(name);

    if (open_ids->len > 0) {
        g_string_prepend_c(id, '-');
        g_string_prepend(id, g_ptr_array_index(open_ids, open_ids->len - 1));
    }
    g_strcanon(id->str, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "-", '_');
    while (g_hash_table_contains(writer->used_ids, id->str))
        g_string_append_c(id, '_');
    g_string_append_printf(writer->out, "<g id=\"%s\">\n", id->str);
    g_ptr_array_add(open_ids, id->str);
    g_hash_table_add(writer->used_ids, g_string_free(id, FALSE));
}

/* Returns how many items it wrote. */
static guint put_from(Writer *writer, const CcdScene *scene, guint first)
{
    const CcdItem *item = &g_array_index(scene->items, CcdItem, first);
    guint count = 1;

    switch (item->kind) {
    case CCD_ITEM_LINE:
        count = ccd_pen_run_length(scene, first);
        for (CcdStroke stroke = 0; stroke < CCD_STROKE_COUNT; stroke++)
            put_lines(writer, item, count, stroke);
        break;
    case CCD_ITEM_BOX:
        put_box(writer, item);
        break;
    case CCD_ITEM_TEXT:
        put_text(writer, item);
        break;
    case CCD_ITEM_GROUP:
        open_group(writer, item->text);
        break;
    case CCD_ITEM_GROUP_END:
        g_ptr_array_remove_index(writer->open_ids, writer->open_ids->len - 1);
        g_string_append(writer->out, "</g>\n");
        break;
    case CCD_ITEM_IMAGE:
    case CCD_ITEM_REGION:
        break;
    }
    return count;
}

char *ccd_scene_to_svg(const CcdScene *scene, const CcdPalette *palette, const char *title,
                       double unit_size, const char *unit)
{
    g_autoptr(GPtrArray) open_ids = g_ptr_array_new();
    g_autoptr(GHashTable) used_ids = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    GString *out = g_string_new("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                                "<svg xmlns=\"http://www.w3.org/2000/svg\" version=\"1.1\"");
    Writer writer = {out, palette, open_ids, used_ids};
    const char *suffix = g_str_equal(unit, "px") ? "" : unit;

    put_number(&writer, " width=\"", scene->width * unit_size);
    g_string_append(out, suffix);
    put_number(&writer, "\" height=\"", scene->height * unit_size);
    g_string_append(out, suffix);
    put_number(&writer, "\" viewBox=\"0 0 ", scene->width);
    put_number(&writer, " ", scene->height);
    g_string_append(out, "\" xml:space=\"preserve\">\n<title>");
    put_escaped(&writer, title);
    g_string_append(out, "</title>\n");
    put_box(&writer, &(CcdItem){.rect = {0, 0, scene->width, scene->height},
                                .ink = CCD_INK_PAPER,
                                .opacity = 1});
    for (guint i = 0; i < scene->items->len;)
        i += put_from(&writer, scene, i);
    g_string_append(out, "</svg>\n");
    return g_string_free(out, FALSE);
}
