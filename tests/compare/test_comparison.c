/* What the window needs of a comparison. The command line's tests cover the verdicts. */
#include "compare/calibration/calibration.h"
#include "compare/comparison.h"
#include "files/catalog.h"

#include <glib/gstdio.h>

#define CLOCK ((CcdTicks)2 * CCD_TICKS_PER_OSCILLATOR)
#define LINE (2288 * CLOCK)
#define LINES 12

typedef struct {
    CcdSetup *setup;
    CcdTimeline *timeline;
    CcdMatching *matching;
} Fixture;

/* A CXD2492R's HD and OBCLP from a crystal 100 ppm slow, with OBCLP at clocks 50 to 60, not 10
 * to 47.
 */
static void set_up(Fixture *fixture, G_GNUC_UNUSED gconstpointer data)
{
    static const struct {
        gint64 clock;
        const char *levels;
    } changes[] = {{0, "0,1"}, {50, "0,0"}, {60, "0,1"}, {115, "1,1"}, {2000, "1,1"}};
    g_autoptr(GString) text = g_string_new("Time [ps],HD,OBCLP\n");
    g_autofree char *path = NULL;

    for (gint64 line = 0; line < LINES; line++) {
        for (gsize i = 0; i < G_N_ELEMENTS(changes); i++)
            g_string_append_printf(text, "%" G_GINT64_FORMAT ",%s\n",
                                   (line * 2288 + changes[i].clock) * 1000100 / 18,
                                   changes[i].levels);
    }
    g_close(g_file_open_tmp("comparison-XXXXXX.csv", &path, NULL), NULL);
    g_assert_true(g_file_set_contents(path, text->str, -1, NULL));

    g_autoptr(CcdCapture) capture = ccd_capture_read(path, NULL, NULL, NULL);
    g_autoptr(CcdDeviceRef) device = ccd_catalog_open("cxd2492r", NULL);
    g_remove(path);
    fixture->setup = ccd_setup_new(device);
    fixture->timeline = ccd_timeline_new(fixture->setup, NULL);
    fixture->matching = ccd_matching_new(capture, capture->span, device, NULL, NULL);
}

static void tear_down(Fixture *fixture, G_GNUC_UNUSED gconstpointer data)
{
    ccd_matching_unref(fixture->matching);
    ccd_timeline_unref(fixture->timeline);
    ccd_setup_free(fixture->setup);
}

static const CcdTicks start = 100 * LINE;

static void test_rows(Fixture *fixture, G_GNUC_UNUSED gconstpointer data)
{
    g_autoptr(CcdAlignment) alignment =
        ccd_alignment_new_near(fixture->matching, fixture->timeline, &start, NULL, NULL);
    g_autoptr(CcdComparison) comparison =
        ccd_comparison_of_capture(alignment, fixture->setup, NULL, TRUE, NULL, NULL);
    const CcdComparedSignal *const clamp = &comparison->signals[1];
    const CcdTicks last_line = start + (LINES - 1) * LINE;
    CcdEdge edge;

    g_assert_cmpfloat_with_epsilon(alignment->crystal_ppm, -100, 0.1);
    g_assert_cmpuint(comparison->signals[0].mark_count, ==, 0);
    g_assert_true(ccd_trace_next_edge(clamp->trace, last_line, &edge));
    g_assert_cmpint(ABS(edge.time - (last_line + 50 * CLOCK)), <, CLOCK / 100);
    g_assert_cmpuint(clamp->mark_count, ==, LINES);
    g_assert_true(clamp->marks_assumed[0]); /* The figure with OBCLP's clocks is lost */
    g_assert_cmpint(clamp->marks[LINES - 1].start, ==, last_line + 10 * CLOCK);
    g_assert_cmpint(ABS(clamp->marks[LINES - 1].end - (last_line + 60 * CLOCK)), <, CLOCK / 100);
}

static void test_tick_boxes(Fixture *fixture, G_GNUC_UNUSED gconstpointer data)
{
    const CcdDevice *const device = fixture->setup->device;
    const CcdIndex fall = ccd_device_index(device, CCD_LIST_PARAMETERS, "obclp_fall_clock");
    const CcdIndex rise = ccd_device_index(device, CCD_LIST_PARAMETERS, "obclp_rise_clock");
    g_autoptr(CcdCalibration) calibration =
        ccd_calibration_new(fixture->matching, fixture->setup, &start, NULL, NULL);
    g_autoptr(GError) error = NULL;

    g_assert_cmpuint(calibration->proposal_count, ==, 2);
    g_assert_cmpint(calibration->proposals[0].parameter, ==, fall);

    g_autoptr(CcdSetup) later_rise =
        ccd_calibration_apply(calibration, fixture->setup, (gboolean[]){FALSE, TRUE}, NULL);
    g_assert_cmpfloat(ccd_parameters_value(later_rise->parameters, rise), ==, 60);
    g_assert_true(
        g_str_has_prefix(ccd_parameters_source(later_rise->parameters, rise), "comparison-"));
    g_assert_cmpint(ccd_parameters_basis(later_rise->parameters, fall), ==, CCD_BASIS_ASSUMED);

    /* The pulse would end before it starts. */
    g_assert_null(
        ccd_calibration_apply(calibration, fixture->setup, (gboolean[]){TRUE, FALSE}, &error));
    g_assert_nonnull(strstr(error->message, "obclp_fall_clock"));
}

static void expect_cancelled(gconstpointer result, GError **error)
{
    g_assert_null(result);
    g_assert_error(*error, CCD_ERROR, CCD_ERROR_CANCELLED);
    g_clear_error(error);
}

static void test_cancel(Fixture *fixture, G_GNUC_UNUSED gconstpointer data)
{
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    const CcdProgress progress = {.cancellable = cancellable};
    CcdTimeline *const timeline = fixture->timeline;
    g_autoptr(CcdAlignment) alignment =
        ccd_alignment_new_near(fixture->matching, timeline, NULL, &progress, NULL);
    GError *error = NULL;

    g_cancellable_cancel(cancellable);
    expect_cancelled(ccd_alignment_new_near(fixture->matching, timeline, NULL, &progress, &error),
                     &error);
    expect_cancelled(
        ccd_comparison_of_capture(alignment, fixture->setup, NULL, TRUE, &progress, &error),
        &error);
    expect_cancelled(
        ccd_comparison_of_timelines(fixture->setup, timeline, timeline, NULL, 0, &progress, &error),
        &error);
    expect_cancelled(
        ccd_calibration_new(fixture->matching, fixture->setup, NULL, &progress, &error), &error);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add("/comparison/rows", Fixture, NULL, set_up, test_rows, tear_down);
    g_test_add("/comparison/tick-boxes", Fixture, NULL, set_up, test_tick_boxes, tear_down);
    g_test_add("/comparison/cancel", Fixture, NULL, set_up, test_cancel, tear_down);
    return g_test_run();
}
