#include "chart/fixtures.h"

#include "base/error.h"
#include "export/pictures/picture.h"

#include <string.h>

static GBytes *encode(const char *title, CcdPageOptions options, CcdPictureFormat format,
                      GError **error)
{
    g_autoptr(CcdSetup) setup = fixture_setup("MODE=0 SMD=1 SHD=200");

    setup->title = g_strdup(title);

    g_autoptr(CcdModel) model = ccd_model_new(setup, NULL, NULL);
    CcdView view = ccd_view_default(model);

    return ccd_picture_encode(model, &view, &options, format, error);
}

static char *svg_of(const char *title, CcdPageOptions options)
{
    g_autoptr(GBytes) bytes = encode(title, options, CCD_PICTURE_SVG, NULL);

    return g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

static void collect_text(GMarkupParseContext *context, const char *text, gsize length,
                         gpointer texts, G_GNUC_UNUSED GError **error)
{
    if (g_strcmp0(g_markup_parse_context_get_element(context), "text") == 0)
        g_hash_table_add(texts, g_strndup(text, length));
}

static void test_users_text_stays_text(void)
{
    static const GMarkupParser parser = {.text = collect_text};
    g_autofree char *svg = svg_of("</text><b a=\"1\">&amp;\n\x01]]>", CCD_PAGE_OPTIONS_DEFAULT);
    g_autoptr(GHashTable) texts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GMarkupParseContext) context = g_markup_parse_context_new(&parser, 0, texts, NULL);

    g_assert_true(g_markup_parse_context_parse(context, svg, -1, NULL));
    g_assert_true(g_markup_parse_context_end_parse(context, NULL));
    g_assert_true(g_hash_table_contains(texts, "</text><b a=\"1\">&amp;  ]]>"));
    g_assert_true(g_hash_table_contains(texts, "V1A"));
    g_assert_false(g_hash_table_contains(texts, "Fit"));
}

static void test_svg_groups_and_size(void)
{
    CcdPageOptions options = CCD_PAGE_OPTIONS_DEFAULT;

    options.charts = CCD_PAGE_H;
    g_assert_true(ccd_page_parse_width(" 160 MM", &options, NULL));

    g_autofree char *svg = svg_of(NULL, options);

    g_assert_nonnull(strstr(svg, " width=\"160mm\""));
    g_assert_nonnull(strstr(svg, "<g id=\"h-signal-V1A\">"));
    g_assert_nonnull(strstr(svg, "<g id=\"legend\">"));
    g_assert_null(strstr(svg, "<g id=\"v\">"));
}

static void test_headings(void)
{
    static const struct {
        const char *name;
        const char *present;
        const char *absent;
    } cases[] = {{"names", "Shutter lines: 200", "SHD=200"},
                 {"CODES", "SHD=200", "Shutter lines"},
                 {"none", ">V rate<", "Frame rate"}};
    CcdPageOptions options = CCD_PAGE_OPTIONS_DEFAULT;
    g_autoptr(GError) error = NULL;

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_assert_true(ccd_page_parse_heading(cases[i].name, &options, NULL));

        g_autofree char *svg = svg_of(NULL, options);

        g_assert_nonnull(strstr(svg, cases[i].present));
        g_assert_null(strstr(svg, cases[i].absent));
    }
    g_assert_false(ccd_page_parse_heading("code", &options, &error));
    g_assert_nonnull(strstr(error->message, "codes"));
}

/* The readout line gives no picture, so the H-rate chart has no "CCD out" row. */
static void test_no_selection_and_no_empty_row(void)
{
    g_autoptr(CcdModel) start = fixture_model("SMD=1 SHD=200");
    g_autoptr(CcdModel) model = ccd_model_new_at(start, fixture_time(start, 0, 4, 0), NULL);
    CcdView view = ccd_view_default(model);
    g_autoptr(CcdScene) plain = fixture_page(model, &view, 1000);

    view.signal = fixture_signal(model, "V2");
    view.exposure = ccd_exposure_span_after(model, 0);
    view.cursors[CCD_CURSOR_A] = (CcdMarker){TRUE, fixture_time(model, 0, 3, 0), CCD_NONE};

    g_autoptr(CcdScene) selected = fixture_page(model, &view, 1000);
    g_autofree char *one = ccd_scene_dump(plain);
    g_autofree char *other = ccd_scene_dump(selected);

    g_assert_cmpstr(one, ==, other);
    g_assert_null(strstr(one, " selection"));
    g_assert_null(fixture_find_text(plain, "figures"));
    g_assert_nonnull(strstr(one, "CCD out"));
    g_assert_null(strstr(strstr(one, "H rate"), "CCD out"));
}

static guint32 number_at(GBytes *png, gsize offset)
{
    guint32 number;

    memcpy(&number, (const char *)g_bytes_get_data(png, NULL) + offset, sizeof number);
    return GUINT32_FROM_BE(number);
}

static void test_png_size(void)
{
    CcdPageOptions doubled = {.width = 500, .scale = 2};
    CcdPageOptions printed = {.width = 100, .in_millimetres = TRUE, .scale = 1};
    g_autoptr(GBytes) screen = encode(NULL, doubled, CCD_PICTURE_PNG, NULL);
    g_autoptr(GBytes) print = encode(NULL, printed, CCD_PICTURE_PNG, NULL);

    g_assert_cmpuint(number_at(screen, 16), ==, 1000);

    /* The width in dots, over the pHYs chunk's dots per metre. */
    g_assert_cmpuint(number_at(print, 16) * 1000UL, ==, 100UL * number_at(print, 41));
}

static void test_refusals(void)
{
    static const char *const widths[] = {"", "wide", "12", "1600.5", "-900", "9999mm", "6in"};
    g_autoptr(GError) error = NULL;
    CcdPageOptions options = {.width = 30000, .scale = 2};

    for (gsize i = 0; i < G_N_ELEMENTS(widths); i++) {
        g_assert_false(ccd_page_parse_width(widths[i], &options, &error));
        g_assert_error(error, CCD_ERROR, CCD_ERROR_BAD_VALUE);
        g_clear_error(&error);
    }
    g_assert_null(encode(NULL, options, CCD_PICTURE_PNG, &error));
    g_assert_error(error, CCD_ERROR, CCD_ERROR_LIMIT);
    g_clear_error(&error);

    options.scale = 0;
    g_assert_null(encode(NULL, options, CCD_PICTURE_SVG, &error));
    g_assert_error(error, CCD_ERROR, CCD_ERROR_BAD_VALUE);
}

static void test_long_text_is_cut(void)
{
    g_autofree char *word = g_strnfill(1000000, 'W');
    g_auto(GStrv) lines = ccd_text_wrap(CCD_FONT_TITLE, word, 300, 2);

    g_assert_cmpuint(g_strv_length(lines), ==, 2);
    g_assert_cmpfloat(ccd_text_width(CCD_FONT_TITLE, lines[0]), <=, 300);
    g_assert_cmpfloat(ccd_text_width(CCD_FONT_TITLE, lines[1]), <=, 300);
    g_assert_true(g_str_has_suffix(lines[1], "…"));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/picture/users-text-stays-text", test_users_text_stays_text);
    g_test_add_func("/picture/svg-groups-and-size", test_svg_groups_and_size);
    g_test_add_func("/picture/headings", test_headings);
    g_test_add_func("/picture/no-selection-and-no-empty-row", test_no_selection_and_no_empty_row);
    g_test_add_func("/picture/png-size", test_png_size);
    g_test_add_func("/picture/refusals", test_refusals);
    g_test_add_func("/picture/long-text-is-cut", test_long_text_is_cut);
    return g_test_run();
}
