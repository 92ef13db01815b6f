#include "fixtures.h"
#include "support/rig.h"

#include "chart/explain.h"
#include "chart/view/edge_drag.h"
#include "chart/view/edges.h"
#include "chart/view/measure.h"
#include "chart/view/view_file.h"
#include "scene/svg.h"

#define DRAFT "MODE=0 SMD=1 SHD=200"

static CcdView measuring(const CcdModel *model, const char *signal, CcdTicks from, CcdTicks to)
{
    CcdView view = ccd_view_default(model);

    view.signal = fixture_signal(model, signal);
    view.cursors[CCD_CURSOR_A] = ccd_marker_at(model, view.signal, from);
    view.cursors[CCD_CURSOR_B] = ccd_marker_at(model, view.signal, to);
    return view;
}

static CcdView measuring_readout(const CcdModel *model)
{
    CcdTicks start = rig_arrival(model->timeline, "V1A", 2, fixture_time(model, 1, 0, 0));

    return measuring(model, "V1A", start, rig_arrival(model->timeline, "V1A", 1, start));
}

/* The datasheet: HD is low for 115 of a line's 2288 clocks, at 18 MHz. */
static void test_stated_lengths(void)
{
    g_autoptr(CcdModel) model = fixture_model(DRAFT);
    CcdView pulse =
        measuring(model, "HD", fixture_time(model, 0, 5, 0), fixture_time(model, 0, 5, 115));
    CcdView lines =
        measuring(model, "HD", fixture_time(model, 0, 15, 0), fixture_time(model, 0, 5, 0));
    g_autofree char *text = ccd_cursor_readout_text(&pulse, model);

    g_assert_cmpstr(text, ==,
                    "A 0:5:0 · B 0:5:115 · B−A 6.38889 µs · 115 clocks · 156.522 kHz · 1 HD pulse");
    fixture_assert_holds(ccd_cursor_readout_text(&lines, model),
                         "A−B 1.27111 ms · 10 lines · 786.713 Hz · 10 HD pulses");
}

static void test_assumed_lengths_say_so(void)
{
    g_autoptr(CcdModel) model = fixture_model(DRAFT);
    CcdView view = measuring_readout(model);
    g_auto(CcdCursorReadout) readout = ccd_cursor_readout(&view, model);
    const char *const texts[] = {readout.positions[0], readout.positions[1], readout.time,
                                 readout.length, readout.frequency};

    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++)
        g_assert_true(g_str_has_prefix(texts[i], "≈ "));
}

static void test_part_of_a_clock(void)
{
    g_autoptr(CcdModel) model = fixture_model("");
    CcdTicks start = fixture_time(model, 0, 5, 400);
    CcdView view = measuring(model, "HD", start, start + fixture_time(model, 0, 0, 1) / 4);

    fixture_assert_holds(ccd_cursor_readout_text(&view, model),
                         "0:5:400 + 90° · B−A 13.8889 ns · 0.25 clocks · 72 MHz");
}

static void collect_text(G_GNUC_UNUSED GMarkupParseContext *context, const char *text, gsize length,
                         gpointer all, G_GNUC_UNUSED GError **error)
{
    g_string_append_len(all, text, (gssize)length);
}

static char *svg_text(const CcdScene *scene)
{
    static const GMarkupParser parser = {.text = collect_text};
    CcdPalette palette = ccd_palette_of(CCD_THEME_LIGHT);
    g_autofree char *svg = ccd_scene_to_svg(scene, &palette, "", 1, "px");
    GString *all = g_string_new(NULL);
    g_autoptr(GMarkupParseContext) context = g_markup_parse_context_new(&parser, 0, all, NULL);

    g_assert_true(g_markup_parse_context_parse(context, svg, -1, NULL));
    g_assert_true(g_markup_parse_context_end_parse(context, NULL));
    return g_string_free(all, FALSE);
}

static void test_arrows_are_saved_and_exported(void)
{
    static const char *const labels[][2] = {
        {"</text><b>R&D \"x\" \\ %s %n", "</text><b>R&D \"x\" \\ %s %n: 6.38889 µs · 115 clocks"},
        {"two\nlines", "two lines: 6.38889 µs"},
        {"bell\a 読み出し */ ]]>", "読み出し */ ]]>: 6.38889 µs"},
        {"Latin-1 \xB5s", "Latin-1 \uFFFDs: 6.38889 µs"},
    };
    g_autoptr(CcdModel) model = fixture_model(DRAFT);
    CcdView view =
        measuring(model, "HD", fixture_time(model, 1, 1, 0), fixture_time(model, 1, 1, 115));

    for (gsize i = 0; i < G_N_ELEMENTS(labels); i++)
        g_assert_true(ccd_view_keep_measurement(&view, (CcdChart)(i % 2), labels[i][0], NULL));

    g_autofree char *saved = ccd_view_write(&view, model, NULL);
    CcdView again = ccd_view_read(model, saved, NULL);
    g_autoptr(CcdScene) page = fixture_page(model, &again, 1000);

    g_assert_true(ccd_view_equal(&view, &again));
    fixture_assert_labels_are_clear(page);
    for (gsize i = 0; i < G_N_ELEMENTS(labels); i++)
        fixture_assert_holds(svg_text(page), labels[i][1]);
}

static void test_arrows_have_limits(void)
{
    g_autoptr(CcdModel) model = fixture_model(DRAFT);
    CcdView view = measuring(model, "HD", 0, 0);
    g_autofree char *essay = g_strnfill(CCD_MAX_LABEL_BYTES + 1, 'x');

    g_assert_false(ccd_view_keep_measurement(&view, CCD_CHART_V, NULL, NULL));
    view = measuring_readout(model);
    g_assert_false(ccd_view_keep_measurement(&view, CCD_CHART_V, essay, NULL));
    for (int i = 0; i < CCD_MAX_MEASUREMENTS; i++)
        g_assert_true(ccd_view_keep_measurement(&view, CCD_CHART_V, essay + 1, NULL));
    g_assert_false(ccd_view_keep_measurement(&view, CCD_CHART_V, NULL, NULL));
}

static void test_arrow_follows_a_dragged_edge(void)
{
    g_autoptr(CcdModel) model = fixture_model(DRAFT);
    CcdView view = measuring_readout(model);
    g_autoptr(CcdScene) scene = fixture_canvas(model, &view, 1200, 900);
    CcdTicks moved = view.cursors[CCD_CURSOR_B].time + fixture_time(model, 0, 0, 7);
    g_autoptr(CcdSetup) setup = ccd_setup_copy(model->setup);
    CcdEdgeDrag drag;
    CcdEdge edge;

    g_assert_true(ccd_view_keep_measurement(&view, CCD_CHART_H, NULL, NULL));
    g_assert_true(ccd_edge_at(model, view.signal, view.cursors[CCD_CURSOR_B].time, &edge));

    CcdTarget target = ccd_edge_target(model, CCD_CHART_H, view.signal, &edge);

    fixture_assert_holds(ccd_explain_target(model, &view, &target), "V1A falls at ≈ 1:1:");
    g_assert_true(ccd_edge_drag_begin(&drag, scene, model, &target));
    g_assert_true(ccd_parameters_set(setup->parameters, drag.handle.parameter,
                                     ccd_edge_drag_value(&drag, ccd_axis_x(&drag.axis, moved)),
                                     NULL, NULL));

    g_autoptr(CcdModel) changed = ccd_model_new(setup, NULL, NULL);

    ccd_view_carry(&view, model, changed);
    g_assert_cmpint(view.measurements[0].to.time, ==, moved);
    g_assert_cmpint(ccd_parameters_basis(setup->parameters, drag.handle.parameter), ==,
                    CCD_BASIS_USER);
}

/* The ICX412AQ's datasheet gives this field as 285 full lines and 2910 clocks. */
static void test_short_lines_are_not_counted_as_full(void)
{
    g_autoptr(CcdModel) model = rig_model("icx412aq", "'settings': {'MODE': 'high-frame-rate'}");
    CcdView view = measuring(model, "VD", 0, fixture_time(model, 1, 0, 0));

    fixture_assert_holds(ccd_figure_text(model, CCD_FIGURE_FRAME_RATE), "285 lines + 2910 clocks");
    fixture_assert_holds(ccd_cursor_readout_text(&view, model), "285 lines + 2910 clocks");
    fixture_assert_holds(ccd_explain_figure(model, CCD_FIGURE_FRAME_RATE),
                         "285 × 2624 + 2 × 1455 = 750750 clocks");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/measure/stated-lengths", test_stated_lengths);
    g_test_add_func("/measure/assumed-lengths-say-so", test_assumed_lengths_say_so);
    g_test_add_func("/measure/part-of-a-clock", test_part_of_a_clock);
    g_test_add_func("/measure/arrows-are-saved-and-exported", test_arrows_are_saved_and_exported);
    g_test_add_func("/measure/arrows-have-limits", test_arrows_have_limits);
    g_test_add_func("/measure/arrow-follows-a-dragged-edge", test_arrow_follows_a_dragged_edge);
    g_test_add_func("/measure/short-lines", test_short_lines_are_not_counted_as_full);
    return g_test_run();
}
