#include "fixtures.h"

#include "chart/view/measure.h"
#include "export/pictures/page.h"
#include "scene/band.h"
#include "scene/paint.h"

#include <math.h>
#include <string.h>

#define DRAFT "MODE=0 SMD=1 SHD=200"

static const CcdItem *find_upright(const CcdScene *scene, CcdChart chart, CcdIndex signal,
                                   CcdLevel level, double x)
{
    FOR_EACH_ITEM(item, scene)
    {
        const CcdTarget *target = &item->target;

        if (item->kind == CCD_ITEM_LINE && target->kind == CCD_TARGET_EDGE &&
            target->chart == chart && target->signal == signal &&
            MAX(target->edge.before, target->edge.after) == level && fabs(item->rect.x - x) <= 2)
            return item;
    }
    return NULL;
}

static guint32 pixel_at(cairo_surface_t *image, double x, double y)
{
    const guchar *row =
        cairo_image_surface_get_data(image) + (gsize)y * cairo_image_surface_get_stride(image);
    guint32 pixel;

    memcpy(&pixel, row + 4 * (gsize)x, sizeof pixel);
    return pixel & 0xFFFFFF;
}

static void assert_inked(const CcdScene *scene, const CcdItem *line)
{
    CcdPalette mono = ccd_palette_of(CCD_THEME_MONO);
    cairo_surface_t *image = ccd_scene_to_image(scene, &mono, 1, NULL);

    g_assert_cmphex(pixel_at(image, line->rect.x, line->rect.y + 1), ==, 0);
    cairo_surface_destroy(image);
}

static void test_readout_shows_at_every_offset(gconstpointer settings)
{
    g_autoptr(CcdModel) model = fixture_model(settings);
    CcdView view = ccd_view_default(model);
    CcdIndex v1a = fixture_signal(model, "V1A");
    CcdTicks length = view.charts[CCD_CHART_V].span.end - view.charts[CCD_CHART_V].span.start;
    CcdEdge pulse;

    view.charts[CCD_CHART_H].row_count = 0;
    view.charts[CCD_CHART_V].folded = FALSE;
    g_assert_true(ccd_trace_next_arrival(ccd_timeline_trace(model->timeline, v1a),
                                         model->first_frame_ticks, 2, &pulse));

    /* From the plot's first tick to its last, by a stride that is no whole number of pixels. */
    for (int step = 0; step <= 211; step++) {
        CcdTicks start = pulse.time - ccd_scale(length - 1, step, 211);

        ccd_view_show(&view, model, CCD_CHART_V, (CcdSpan){start, start + length});

        g_autoptr(CcdScene) scene = fixture_canvas(model, &view, 700, 520);
        CcdRect plot = scene->charts[CCD_CHART_V].plot;
        const CcdItem *line =
            find_upright(scene, CCD_CHART_V, v1a, 2, plot.x + plot.width * step / 211);

        g_assert_nonnull(line);
        g_assert_cmpfloat(line->rect.height, >=, 6);
        if (step % 5 == 1 || step == 0)
            assert_inked(scene, line);
    }
}

static CcdModel *random_model(GRand *rand)
{
    static const int extra_fields[] = {0, 0, 0, 1, 5, 1023};
    int values[6];
    const int limits[] = {6, 4, 2, 256, 1000, G_N_ELEMENTS(extra_fields)};

    for (gsize i = 0; i < G_N_ELEMENTS(values); i++)
        values[i] = g_rand_int_range(rand, 0, limits[i]);

    g_autofree char *settings =
        g_strdup_printf("MODE=%d SMD=%d PTSG=%d CDAT=%d SHD=%d SVD=%d", values[0], values[1],
                        values[2], values[3], values[4], extra_fields[values[5]]);

    return fixture_model(settings);
}

static CcdView random_view(GRand *rand, const CcdModel *model)
{
    CcdView view = ccd_view_default(model);

    ccd_view_step_line(&view, model, g_rand_int_range(rand, -3, 3));
    for (CcdChart chart = 0; chart < CCD_CHART_COUNT; chart++) {
        double octaves = g_rand_double_range(rand, -2, chart == CCD_CHART_V ? 20 : 10);

        ccd_view_zoom_centred(&view, model, chart, g_rand_boolean(rand) ? exp2(octaves) : 1);
        ccd_view_pan(&view, model, chart, g_rand_double_range(rand, -1, 1));
        view.charts[chart].row_offset_px = g_rand_double_range(rand, 0, 90);
        view.charts[chart].folded = g_rand_boolean(rand);
    }
    return view;
}

static void add_random_marks(GRand *rand, CcdView *view)
{
    for (CcdChart chart = 0; chart < CCD_CHART_COUNT; chart++) {
        CcdSpan span = view->charts[chart].span;

        for (CcdCursor cursor = 0; cursor < CCD_CURSOR_COUNT; cursor++) {
            CcdTicks offset = ccd_scale(span.end - span.start, g_rand_int_range(rand, 0, 41), 40);

            view->cursors[cursor] = (CcdMarker){TRUE, span.start + offset, CCD_NONE};
        }
        ccd_view_keep_measurement(
            view, chart, "A label that is rather too long for the narrowest of pages", NULL);
    }
}

static void test_labels_never_overlap(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(2492);
    g_autoptr(CcdModel) reference = fixture_model(DRAFT);

    for (int i = 0; i < 30; i++) {
        g_autoptr(CcdModel) model = random_model(rand);

        for (int j = 0; j < 5; j++) {
            CcdView view = random_view(rand, model);
            int width = g_rand_int_range(rand, 400, j % 2 == 0 ? 800 : 2400);
            CcdPageOptions options = {
                .width = width, .scale = 1, .extras.reference = j == 0 ? reference : NULL};

            add_random_marks(rand, &view);

            g_autoptr(CcdScene) page = ccd_page_layout(model, &view, &options, NULL);
            g_autoptr(CcdScene) canvas =
                fixture_canvas(model, &view, width, g_rand_int_range(rand, 400, 1200));

            fixture_assert_labels_are_clear(page);
            fixture_assert_labels_are_clear(canvas);
        }
    }
}

/* Each edge, found by walking, must lie on an upright or in a band of its own row, or in a fold. */
static void assert_no_edge_is_lost(const CcdModel *model, const CcdScene *scene, CcdChart chart,
                                   CcdIndex signal)
{
    const CcdAxis *axis = &scene->charts[chart].axis;
    g_autofree guint8 *covered = g_malloc0((gsize)scene->width + 8);
    g_autoptr(CcdEdgeIterator) edges =
        ccd_edge_iterator_new(ccd_timeline_trace(model->timeline, signal), ccd_axis_span(axis));
    gboolean in_row = FALSE;
    CcdTicks time;
    gboolean has_row = FALSE;
    CcdLevel level;

    FOR_EACH_ITEM(item, scene)
    {
        if (item->target.kind == CCD_TARGET_SIGNAL)
            in_row = item->target.chart == chart && item->target.signal == signal;
        has_row |= in_row;
        in_row = in_row && item->kind != CCD_ITEM_GROUP_END;
        /* A widened pulse's edge stands a little to the right of its time. */
        if (in_row && item->kind == CCD_ITEM_LINE && item->target.kind == CCD_TARGET_EDGE) {
            const double x = ccd_axis_x(axis, item->target.edge.time);

            if (item->rect.x >= x && item->rect.x < x + 30)
                covered[(gsize)x] = 1;
        }
        if (item->target.kind == CCD_TARGET_FOLD
                ? item->target.chart == chart && item->kind == CCD_ITEM_REGION
                : in_row && (item->kind == CCD_ITEM_BOX ||
                             (item->kind == CCD_ITEM_LINE && item->rect.height > 0)))
            memset(covered + (gsize)(item->rect.x + MIN(item->rect.width, 0)) - 1, 1,
                   (gsize)fabs(item->rect.width) + 4);
    }
    /* In frame mode, the B half of a clock shares the row of its A half. */
    g_assert_true(has_row || g_str_has_suffix(model->setup->device->signals[signal].name, "B"));
    while (has_row && ccd_edge_iterator_next(edges, &time, &level)) {
        if (!covered[(gsize)ccd_axis_x(axis, time)])
            g_error("An edge of %s at x = %g is lost", model->setup->device->signals[signal].name,
                    ccd_axis_x(axis, time));
    }
}

static void test_no_edge_is_lost(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(252);

    for (int i = 0; i < 40; i++) {
        g_autoptr(CcdModel) model = random_model(rand);
        CcdView view = random_view(rand, model);
        g_autoptr(CcdScene) scene = fixture_canvas(model, &view, 1000, 1400);

        for (CcdChart chart = 0; chart < CCD_CHART_COUNT; chart++) {
            const CcdChartView *shown = &view.charts[chart];

            for (CcdIndex row = 0; row < shown->row_count; row++) {
                const CcdTrace *trace = ccd_timeline_trace(model->timeline, shown->rows[row]);

                if (ccd_trace_count_edges(trace, shown->span) < 100000)
                    assert_no_edge_is_lost(model, scene, chart, shown->rows[row]);
            }
        }
    }
}

static void test_size_follows_width(void)
{
    g_autoptr(CcdModel) model = fixture_model("MODE=3 SMD=1 SVD=1023");
    CcdView view = ccd_view_default(model);

    ccd_view_zoom_centred(&view, model, CCD_CHART_V, 1e-9);
    for (int octave = 0; octave < 36; octave++) {
        g_autoptr(CcdScene) scene = fixture_canvas(model, &view, 1600, 900);

        g_assert_cmpuint(scene->items->len, <, 8UL * 1600);
        ccd_view_zoom_centred(&view, model, CCD_CHART_V, 2);
    }
}

/* A row's items lie together, and its mark comes after its edges. */
static gboolean row_is_marked(const CcdItem *item)
{
    while (item->kind != CCD_ITEM_GROUP_END && g_strcmp0(item->text, "≈") != 0)
        item++;
    return item->kind == CCD_ITEM_TEXT;
}

static void test_assumed_edges_are_marked(void)
{
    g_autoptr(CcdModel) model = fixture_model(DRAFT);
    CcdView view = ccd_view_default(model);
    g_autoptr(CcdScene) scene = fixture_canvas(model, &view, 1600, 900);
    const CcdAxis *axis = &scene->charts[CCD_CHART_H].axis;

    /* HD's 115 clocks are in the datasheet's text; no vertical clock's edge is. */
    const CcdItem *stated = find_upright(scene, CCD_CHART_H, fixture_signal(model, "HD"), 1,
                                         ccd_axis_x(axis, fixture_time(model, 1, 1, 115)));
    guint assumed = 0;

    g_assert_cmpint(stated->stroke, ==, CCD_STROKE_SOLID);
    g_assert_false(ccd_font_face(fixture_find_text(scene, "115")->font)->italic);
    FOR_EACH_ITEM(item, scene)
    {
        if (item->target.kind != CCD_TARGET_EDGE ||
            model->setup->device->signals[item->target.signal].group == CCD_GROUP_SYNC)
            continue;
        if (item->kind == CCD_ITEM_TEXT)
            g_assert_true(g_str_has_prefix(item->text, "≈") && ccd_font_face(item->font)->italic);
        else
            g_assert_true(item->stroke == CCD_STROKE_DASHED || row_is_marked(item));
        assumed++;
    }
    g_assert_cmpuint(assumed, >=, 2UL * 4 * 6);
}

static void test_users_edge_is_marked(void)
{
    g_autoptr(CcdSetup) setup = fixture_setup(DRAFT);

    for (CcdIndex i = 0; i < setup->device->parameter_count; i++) {
        const CcdParameter *parameter = &setup->device->parameters[i];

        if (parameter->basis == CCD_BASIS_ASSUMED)
            g_assert_true(ccd_parameters_set(setup->parameters, i, parameter->value, NULL, NULL));
    }

    g_autoptr(CcdModel) model = ccd_model_new(setup, NULL, NULL);
    CcdView view = ccd_view_default(model);
    g_autoptr(CcdScene) scene = fixture_canvas(model, &view, 1600, 900);
    g_autofree char *dump = ccd_scene_dump(scene);

    g_assert_nonnull(strstr(dump, "\"52*\" edge user"));
    g_assert_nonnull(fixture_find_text(scene, "rests on your own values"));
    g_assert_nonnull(fixture_find_text(scene, "115"));
}

static void test_phases_appear_when_zoomed_in(void)
{
    g_autoptr(CcdModel) model = fixture_model(DRAFT);
    CcdView view = ccd_view_default(model);
    g_autoptr(CcdScene) far = fixture_canvas(model, &view, 1080, 820);

    ccd_view_zoom_centred(&view, model, CCD_CHART_H, 400);

    g_autoptr(CcdScene) near = fixture_canvas(model, &view, 1080, 820);

    g_assert_null(fixture_find_text(far, "XSHP"));
    g_assert_nonnull(fixture_find_text(near, "XSHP"));
    g_assert_nonnull(fixture_find_text(near, "90°"));
    g_assert_cmpfloat(near->charts[CCD_CHART_H].area.y, ==, far->charts[CCD_CHART_H].area.y);
}

static void test_sweep_is_labelled_at_its_ends(void)
{
    g_autoptr(CcdModel) model = fixture_model("MODE=4");
    CcdView view = ccd_view_default(model);
    guint labels = 0;

    ccd_view_select_line(&view, model, fixture_time(model, 0, 6, 0));

    g_autoptr(CcdScene) scene = fixture_canvas(model, &view, 1600, 900);

    FOR_EACH_ITEM(item, scene)
    {
        labels += item->kind == CCD_ITEM_TEXT && item->target.kind == CCD_TARGET_EDGE &&
                  item->target.signal == fixture_signal(model, "V4");
    }
    g_assert_cmpuint(labels, >=, 1);
    g_assert_cmpuint(labels, <=, 3);
}

static void test_words(void)
{
    static const struct {
        const char *settings;
        const char *text;
    } cases[] = {
        {DRAFT, "201 pulses"},
        {DRAFT, "29.97 fps"},
        {DRAFT, "33.367 ms · 262 lines + 1144 clocks"},
        {DRAFT, "2288 clocks at 18 MHz"},
        {DRAFT, "field 1, line 1 · readout"},
        {DRAFT, "field 1 · 33.367 ms"},
        {DRAFT, "−7.5 V"},
        {"SMD=3", "No readout"},
        {"SMD=3", "0 fps"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(CcdModel) model = fixture_model(cases[i].settings);
        CcdView view = ccd_view_default(model);
        g_autoptr(CcdScene) scene = fixture_canvas(model, &view, 1080, 820);
        g_autofree char *dump = ccd_scene_dump(scene);
        g_autofree char *quoted = g_strdup_printf("\"%s\"", cases[i].text);

        if (strstr(dump, quoted) == NULL)
            g_error("%s is not in\n%s", quoted, dump);
    }
}

static void press(const CcdScene *scene, const CcdModel *model, CcdView *view, const char *text)
{
    CcdRect rect = fixture_find_text(scene, text)->rect;
    CcdTarget target = ccd_scene_hit(scene, rect.x + 1, rect.y + 1);

    g_assert_cmpint(target.kind, ==, CCD_TARGET_CONTROL);
    ccd_canvas_press(scene, &target, rect.x, rect.y, model, view);
}

static void test_hits(void)
{
    g_autoptr(CcdModel) model = fixture_model(DRAFT);
    const CcdView usual = ccd_view_default(model);
    CcdView view = usual;
    g_autoptr(CcdScene) scene = fixture_canvas(model, &view, 1080, 820);
    CcdRect label = fixture_find_text(scene, "115")->rect;
    CcdTarget edge = ccd_scene_hit(scene, label.x + label.width / 2 + 2, label.y + 16);

    g_assert_cmpint(edge.kind, ==, CCD_TARGET_EDGE);
    g_assert_cmpint(edge.edge.time, ==, fixture_time(model, 1, 1, 115));

    press(scene, model, &view, "+");
    g_assert_cmpint(view.charts[CCD_CHART_V].span.start, >, 0);
    press(scene, model, &view, "Fit");
    g_assert_true(ccd_view_equal(&view, &usual));
    press(scene, model, &view, "›");
    g_assert_cmpint(view.line.start, ==, fixture_time(model, 1, 2, 0));
}

static void test_scrollbars(void)
{
    g_autoptr(CcdModel) model = fixture_model(DRAFT);
    CcdView view = ccd_view_default(model);
    g_autoptr(CcdScene) low = fixture_canvas(model, &view, 900, 400);
    const CcdChartFrame *frame = &low->charts[CCD_CHART_V];

    g_assert_nonnull(fixture_find_text(low, "VD"));
    ccd_view_scroll_rows(&view, CCD_CHART_V, ccd_chart_frame_row_offset_at(frame, 400),
                         frame->row_overflow_px);
    frame = &low->charts[CCD_CHART_H];
    ccd_view_scroll_to(&view, model, CCD_CHART_H, ccd_chart_frame_start_at(frame, 900));
    g_assert_cmpint(view.charts[CCD_CHART_H].span.end, ==, frame->extent.end);

    g_autoptr(CcdScene) scrolled = fixture_canvas(model, &view, 900, 400);

    g_assert_null(fixture_find_text(scrolled, "VD"));
    g_assert_cmpfloat(fixture_find_text(scrolled, "Exposure")->rect.y, ==,
                      fixture_find_text(low, "Exposure")->rect.y);
}

static CcdScene *canvas_of(const char *settings)
{
    g_autoptr(CcdModel) model = fixture_model(settings);
    const CcdView view = ccd_view_default(model);

    return ccd_canvas_layout(model, &view, &(CcdCanvasOptions){.width = 1000, .height = 800});
}

/* As the window does: a band is kept from the former picture wherever it looks the same. */
static void test_bands_make_the_whole_picture(void)
{
    const int band_px = 40;
    const CcdPalette palette = ccd_palette_of(CCD_THEME_LIGHT);
    g_autoptr(CcdScene) former = canvas_of("MODE=0 SMD=1 SHD=100");
    g_autoptr(CcdScene) scene = canvas_of(DRAFT);
    cairo_surface_t *whole = ccd_scene_to_image(scene, &palette, 1, NULL);
    const int stride = cairo_image_surface_get_stride(whole);
    int kept = 0;

    for (int top = 0; top < scene->height; top += band_px) {
        g_autoptr(CcdScene) was = ccd_scene_band(former, top, top + band_px);
        g_autoptr(CcdScene) now = ccd_scene_band(scene, top, top + band_px);
        const gboolean same = ccd_scene_looks_same(was, now);
        cairo_surface_t *part = ccd_scene_to_image(same ? was : now, &palette, 1, NULL);
        const int start = top * stride;
        const int size = band_px * stride;

        kept += same;
        g_assert_cmpmem(cairo_image_surface_get_data(part) + start, size,
                        cairo_image_surface_get_data(whole) + start, size);
        cairo_surface_destroy(part);
    }
    g_assert_cmpint(kept, >, 0);
    cairo_surface_destroy(whole);
}

static void test_another_image_looks_different(void)
{
    g_autoptr(CcdScene) red = ccd_scene_new(1, 1);
    g_autoptr(CcdScene) blue = ccd_scene_new(1, 1);
    g_autoptr(GBytes) red_pixel = g_bytes_new(&(guint32){0xFF0000}, sizeof(guint32));
    g_autoptr(GBytes) blue_pixel = g_bytes_new(&(guint32){0x0000FF}, sizeof(guint32));

    ccd_scene_add(red, &(CcdItem){CCD_ITEM_IMAGE, {0, 0, 1, 1}, .pixels = red_pixel});
    ccd_scene_add(blue, &(CcdItem){CCD_ITEM_IMAGE, {0, 0, 1, 1}, .pixels = blue_pixel});
    g_assert_true(ccd_scene_looks_same(red, red));
    g_assert_false(ccd_scene_looks_same(red, blue));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/canvas/readout-shows/draft", DRAFT, test_readout_shows_at_every_offset);
    g_test_add_data_func("/canvas/readout-shows/frame", "MODE=3",
                         test_readout_shows_at_every_offset);
    g_test_add_data_func("/canvas/readout-shows/slow-shutter", "MODE=3 SMD=1 SVD=1023",
                         test_readout_shows_at_every_offset);
    g_test_add_func("/canvas/labels-never-overlap", test_labels_never_overlap);
    g_test_add_func("/canvas/no-edge-is-lost", test_no_edge_is_lost);
    g_test_add_func("/canvas/size-follows-width", test_size_follows_width);
    g_test_add_func("/canvas/assumed-edges-are-marked", test_assumed_edges_are_marked);
    g_test_add_func("/canvas/users-edge-is-marked", test_users_edge_is_marked);
    g_test_add_func("/canvas/phases-appear-when-zoomed-in", test_phases_appear_when_zoomed_in);
    g_test_add_func("/canvas/sweep-is-labelled-at-its-ends", test_sweep_is_labelled_at_its_ends);
    g_test_add_func("/canvas/words", test_words);
    g_test_add_func("/canvas/hits", test_hits);
    g_test_add_func("/canvas/scrollbars", test_scrollbars);
    g_test_add_func("/canvas/bands-make-the-whole-picture", test_bands_make_the_whole_picture);
    g_test_add_func("/canvas/another-image-looks-different", test_another_image_looks_different);
    return g_test_run();
}
