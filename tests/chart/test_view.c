#include "fixtures.h"

#include "chart/view/view_file.h"

#include <string.h>

/* At 18 MHz from 36 MHz. */
#define CLOCK ((CcdTicks)2 * CCD_TICKS_PER_OSCILLATOR)
#define LINE (2288 * CLOCK)
#define DRAFT_FIELD (600600 * CLOCK)

static CcdTicks length_of(const CcdView *view, CcdChart chart)
{
    return view->charts[chart].span.end - view->charts[chart].span.start;
}

static void test_axis(void)
{
    const CcdTicks far = (CcdTicks)1 << 58;
    CcdAxis axis;

    ccd_axis_init(&axis, (CcdSpan){far, far + 100}, 10, 110);
    ccd_axis_extend(&axis, far + 1100, 120);
    g_assert_cmpfloat(ccd_axis_x(&axis, far + 1), ==, 11);
    g_assert_cmpfloat(ccd_axis_x(&axis, far + 600), ==, 115);
    g_assert_cmpint(ccd_axis_time(&axis, 11), ==, far + 1);
    g_assert_cmpint(ccd_axis_time(&axis, 115), ==, far + 600);
    g_assert_cmpint(ccd_axis_span(&axis).end, ==, far + 1100);
}

static void test_default(void)
{
    g_autoptr(CcdModel) model = fixture_model("MODE=0");
    CcdView view = ccd_view_default(model);

    g_assert_cmpint(view.line.start, ==, DRAFT_FIELD + LINE);
    g_assert_cmpint(view.charts[CCD_CHART_V].span.start, <, 0);
    g_assert_cmpint(view.charts[CCD_CHART_V].span.end, >, view.line.end);
    g_assert_cmpint(length_of(&view, CCD_CHART_V), <, DRAFT_FIELD * 3 / 2);
    g_assert_cmpint(length_of(&view, CCD_CHART_H), <, LINE);
}

static void test_zoom_and_pan(void)
{
    g_autoptr(CcdModel) model = fixture_model("MODE=0");
    CcdView view = ccd_view_default(model);
    const CcdSpan *span = &view.charts[CCD_CHART_V].span;
    CcdSpan extent = ccd_view_extent(&view, model, CCD_CHART_V);

    ccd_view_show(&view, model, CCD_CHART_V, (CcdSpan){0, 8 * LINE});
    ccd_view_zoom(&view, model, CCD_CHART_V, 2, 2 * LINE);
    g_assert_cmpint(span->start, ==, LINE);
    g_assert_cmpint(span->end, ==, 5 * LINE);
    ccd_view_pan(&view, model, CCD_CHART_V, 0.5);
    g_assert_cmpint(span->start, ==, 3 * LINE);
    ccd_view_zoom(&view, model, CCD_CHART_V, 1e30, 4 * LINE);
    g_assert_cmpint(length_of(&view, CCD_CHART_V), ==, CLOCK);
    ccd_view_pan(&view, model, CCD_CHART_V, -1e30);
    g_assert_cmpint(span->start, ==, extent.start);
    ccd_view_zoom(&view, model, CCD_CHART_V, 1e-30, 0);
    g_assert_cmpint(span->end, ==, extent.end);
}

static void test_lines(void)
{
    g_autoptr(CcdModel) model = fixture_model("MODE=0");
    CcdView view = ccd_view_default(model);

    ccd_view_step_line(&view, model, -2);
    g_assert_cmpint(view.line.start, ==, 262 * LINE);
    g_assert_cmpint(view.line.end, ==, DRAFT_FIELD);
    ccd_view_pick_line(&view, model, 2 * LINE + 5, 2 * LINE);
    g_assert_cmpint(view.line.start, ==, LINE);
    ccd_view_pick_line(&view, model, 40 * LINE + 5, 2 * LINE);
    g_assert_cmpint(view.line.start, ==, 40 * LINE);
    g_assert_cmpint(view.charts[CCD_CHART_H].span.end, >, view.line.start);
}

static void test_carry(void)
{
    g_autoptr(CcdModel) draft = fixture_model("MODE=0");
    g_autoptr(CcdModel) shuttered = fixture_model("MODE=0 SMD=1 SHD=9");
    g_autoptr(CcdModel) slow = fixture_model("MODE=3 SMD=1 SVD=1023");
    CcdView view = ccd_view_default(draft);
    CcdView expected = ccd_view_default(slow);

    ccd_view_carry(&view, draft, slow);
    g_assert_true(ccd_view_equal(&view, &expected));

    ccd_view_pick_line(&view, slow, fixture_time(slow, 900, 800, 0), 0);
    ccd_view_zoom_centred(&view, slow, CCD_CHART_V, 1000);
    ccd_view_carry(&view, slow, draft);
    g_assert_cmpint(view.line.start, <, 5 * DRAFT_FIELD);
    g_assert_cmpint(view.charts[CCD_CHART_V].span.end, <, 5 * DRAFT_FIELD);

    ccd_view_show(&view, draft, CCD_CHART_V, (CcdSpan){7 * LINE + 3, 30 * LINE});
    ccd_view_zoom_centred(&view, draft, CCD_CHART_H, 3);
    expected = view;
    ccd_view_carry(&view, draft, shuttered);
    g_assert_true(ccd_view_equal(&view, &expected));
}

static void test_round_trip(void)
{
    g_autoptr(CcdModel) model = fixture_model("MODE=0");
    g_autoptr(CcdDiagnostics) warnings = ccd_diagnostics_new();
    const CcdIndex rows[] = {fixture_signal(model, "SUB"), fixture_signal(model, "HD")};
    CcdView view = ccd_view_default(model);
    g_autofree char *untouched = ccd_view_write(&view, model, NULL);

    g_assert_cmpstr(untouched, ==, "{}\n");
    ccd_view_select_line(&view, model, 40 * LINE);
    ccd_view_show(&view, model, CCD_CHART_V, (CcdSpan){-3 * CLOCK, 50 * LINE});
    ccd_view_show(&view, model, CCD_CHART_H, (CcdSpan){40 * LINE - CLOCK, 40 * LINE + 9 * CLOCK});
    ccd_view_set_rows(&view, CCD_CHART_H, rows, 2);

    g_autofree char *text = ccd_view_write(&view, model, NULL);
    CcdView again = ccd_view_read(model, text, warnings);

    g_assert_nonnull(strstr(text, "\"0:40:9\""));
    g_assert_nonnull(strstr(text, "\"SUB\""));
    g_assert_true(ccd_view_equal(&view, &again));
    g_assert_cmpuint(ccd_diagnostics_length(warnings), ==, 0);
}

static void test_as_people_write_it(void)
{
    g_autoptr(CcdModel) model = fixture_model("MODE=0");
    CcdView view = ccd_view_read(model,
                                 "{\"V\": {\"from\": 0, \"to\": \"1 ms\", \"rows\": [\"vd\",]},"
                                 " \"h\": {\"from\": \"0:9:0\", \"to\": \"0:9:200\"}}",
                                 NULL);

    g_assert_cmpint(view.charts[CCD_CHART_V].span.end, ==, 18000 * CLOCK);
    g_assert_cmpint(view.charts[CCD_CHART_V].row_count, ==, 1);
    g_assert_cmpint(view.line.start, ==, 9 * LINE);
}

static void test_bad_view_only_warns(void)
{
    static const char *const texts[] = {
        "[",
        "7",
        "{\"line\": true}",
        "{\"line\": \"99999999999:0:0\"}",
        "{\"v\": []}",
        "{\"v\": {\"from\": \"2ms\", \"to\": \"1ms\"}}",
        "{\"h\": {\"rows\": [\"NOPE\", 3]}}",
        "{\"zoom\": 3}",
    };
    g_autoptr(CcdModel) model = fixture_model("MODE=0");
    CcdView usual = ccd_view_default(model);

    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autoptr(CcdDiagnostics) warnings = ccd_diagnostics_new();
        CcdView view = ccd_view_read(model, texts[i], warnings);

        g_assert_true(ccd_view_equal(&view, &usual));
        g_assert_cmpint(ccd_diagnostics_find(warnings, "bad-view")->severity, ==,
                        CCD_SEVERITY_WARNING);
    }
}

static void test_unknown_keys_are_kept(void)
{
    g_autoptr(CcdModel) model = fixture_model("MODE=0");
    CcdView view = ccd_view_default(model);
    g_autofree char *text =
        ccd_view_write(&view, model, "{\"mine\": 1, \"line\": \"0:5:0\", \"h\": {\"too\": 2}}");

    g_assert_nonnull(strstr(text, "\"mine\": 1"));
    g_assert_nonnull(strstr(text, "\"too\": 2"));
    g_assert_null(strstr(text, "line"));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/view/axis", test_axis);
    g_test_add_func("/view/default", test_default);
    g_test_add_func("/view/zoom-and-pan", test_zoom_and_pan);
    g_test_add_func("/view/lines", test_lines);
    g_test_add_func("/view/carry", test_carry);
    g_test_add_func("/view/round-trip", test_round_trip);
    g_test_add_func("/view/as-people-write-it", test_as_people_write_it);
    g_test_add_func("/view/bad-view-only-warns", test_bad_view_only_warns);
    g_test_add_func("/view/unknown-keys-are-kept", test_unknown_keys_are_kept);
    return g_test_run();
}
