#include "scene/text.h"

#include <string.h>

#define SANS "DejaVu Sans,Verdana,sans-serif"
#define MONO "DejaVu Sans Mono,monospace"

/* For each font. Scrolling makes new numbers without end, so a full cache starts afresh. */
#define MAX_LAYOUTS 1024

/* No line holds more than this, so wrapping need look no further into a long text. */
#define MAX_LINE_CHARACTERS 1000

static const CcdFontFace faces[CCD_FONT_COUNT] = {
    [CCD_FONT_BODY] = {SANS, 12.5, FALSE, FALSE},
    [CCD_FONT_HEADING] = {SANS, 13, TRUE, FALSE},
    [CCD_FONT_TITLE] = {SANS, 17, TRUE, FALSE},
    [CCD_FONT_FIGURE] = {SANS, 24, TRUE, FALSE},
    [CCD_FONT_SMALL] = {SANS, 11, FALSE, FALSE},
    [CCD_FONT_SMALL_BOLD] = {SANS, 10.5, TRUE, FALSE},
    [CCD_FONT_SMALL_ITALIC] = {SANS, 11, FALSE, TRUE},
    [CCD_FONT_SIGNAL] = {MONO, 11.5, FALSE, FALSE},
    [CCD_FONT_TINY] = {SANS, 9.5, FALSE, FALSE},
    [CCD_FONT_TINY_BOLD] = {SANS, 9.5, TRUE, FALSE},
    [CCD_FONT_TINY_ITALIC] = {SANS, 9.5, FALSE, TRUE},
};

typedef struct {
    PangoContext *context;
    PangoFontDescription *fonts[CCD_FONT_COUNT];
    GHashTable *layouts[CCD_FONT_COUNT]; /* From text to PangoLayout */
} Typesetter;

static void typesetter_free(gpointer data)
{
    Typesetter *typesetter = data;

    for (guint i = 0; i < CCD_FONT_COUNT; i++) {
        g_hash_table_unref(typesetter->layouts[i]);
        pango_font_description_free(typesetter->fonts[i]);
    }
    g_object_unref(typesetter->context);
    g_free(typesetter);
}

/* With unhinted metrics, text is as wide at any scale and in SVG as it was measured to be. */
static PangoContext *context_new(void)
{
    PangoContext *context = pango_font_map_create_context(pango_cairo_font_map_get_default());
    cairo_font_options_t *options = cairo_font_options_create();

    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_SLIGHT);
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    pango_cairo_context_set_font_options(context, options);
    cairo_font_options_destroy(options);
    pango_context_set_round_glyph_positions(context, FALSE);
    return context;
}

static Typesetter *this_threads_typesetter(void)
{
    static GPrivate key = G_PRIVATE_INIT(typesetter_free);
    Typesetter *typesetter = g_private_get(&key);

    if (typesetter != NULL)
        return typesetter;

    typesetter = g_new0(Typesetter, 1);
    typesetter->context = context_new();
    for (guint i = 0; i < CCD_FONT_COUNT; i++) {
        PangoFontDescription *font = pango_font_description_new();

        pango_font_description_set_family_static(font, faces[i].family);
        pango_font_description_set_absolute_size(font, faces[i].size_px * PANGO_SCALE);
        if (faces[i].bold)
            pango_font_description_set_weight(font, PANGO_WEIGHT_BOLD);
        if (faces[i].italic)
            pango_font_description_set_style(font, PANGO_STYLE_ITALIC);
        typesetter->fonts[i] = font;
        typesetter->layouts[i] =
            g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_object_unref);
    }
    g_private_set(&key, typesetter);
    return typesetter;
}

static PangoLayout *layout_new(CcdFont font, const char *text)
{
    Typesetter *typesetter = this_threads_typesetter();
    PangoLayout *layout = pango_layout_new(typesetter->context);
    g_autofree char *line = ccd_text_flatten(text);

    pango_layout_set_font_description(layout, typesetter->fonts[font]);
    pango_layout_set_text(layout, line, -1);
    return layout;
}

/* Valid until the next call. */
static PangoLayoutLine *cached_line(CcdFont font, const char *text)
{
    GHashTable *layouts = this_threads_typesetter()->layouts[font];
    PangoLayout *layout = g_hash_table_lookup(layouts, text);

    if (layout == NULL) {
        if (g_hash_table_size(layouts) >= MAX_LAYOUTS)
            g_hash_table_remove_all(layouts);
        layout = layout_new(font, text);
        g_hash_table_insert(layouts, g_strdup(text), layout);
    }
    return pango_layout_get_line_readonly(layout, 0);
}

const CcdFontFace *ccd_font_face(CcdFont font)
{
    return &faces[font];
}

double ccd_text_width(CcdFont font, const char *text)
{
    PangoRectangle logical;

    pango_layout_line_get_extents(cached_line(font, text), NULL, &logical);
    return (double)logical.width / PANGO_SCALE;
}

void ccd_text_show(cairo_t *cr, CcdFont font, const char *text, double x, double baseline)
{
    cairo_move_to(cr, x, baseline);
    pango_cairo_show_layout_line(cr, cached_line(font, text));
    cairo_new_path(cr);
}

/* How many bytes of `text` make its first line. */
static gsize first_line_length(CcdFont font, const char *text, double width)
{
    g_autoptr(PangoLayout) layout = layout_new(font, text);

    pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
    pango_layout_set_width(layout, (int)(MAX(width, 1) * PANGO_SCALE));
    return (gsize)pango_layout_get_line_readonly(layout, 0)->length;
}

static char *cut_short(CcdFont font, const char *text, double width)
{
    gsize length = first_line_length(font, text, width - ccd_text_width(font, "…"));
    g_autofree char *start = g_strchomp(g_strndup(text, length));

    return g_strconcat(start, "…", NULL);
}

char **ccd_text_wrap(CcdFont font, const char *text, double width, guint max_lines)
{
    g_autofree char *clean = ccd_text_clean(text);
    g_autoptr(GStrvBuilder) lines = g_strv_builder_new();
    glong max_characters = (glong)max_lines * MAX_LINE_CHARACTERS;
    const char *rest = clean;

    if (g_utf8_strlen(clean, -1) > max_characters)
        *g_utf8_offset_to_pointer(clean, max_characters) = '\0';

    for (guint left = max_lines; left > 0 && *rest != '\0'; left--) {
        if (ccd_text_width(font, rest) <= width) {
            g_strv_builder_add(lines, rest);
            break;
        }

        gsize length = first_line_length(font, rest, width);
        g_autofree char *line =
            left > 1 ? g_strchomp(g_strndup(rest, length)) : cut_short(font, rest, width);

        g_strv_builder_add(lines, line);
        rest += length;
    }
    return g_strv_builder_end(lines);
}
