/* An open capture follows its document, and what the user says about it, with no window. */
#include "document/open_capture.h"
#include "support/files.h"
#include "support/rig.h"

#define LINES 12
#define LINE_CLOCKS 2288

typedef struct {
    CcdDocument *document;
    CcdViewState *view;
    CcdOpenCapture *opened;
    const CcdCaptureState *state;
    CcdCapture *capture;
} Fixture;

static void wait_for_results(const Fixture *fixture)
{
    while (ccd_open_capture_is_busy(fixture->opened))
        g_main_context_iteration(NULL, TRUE);
}

static guint differences(const Fixture *fixture)
{
    wait_for_results(fixture);
    g_assert_no_error(fixture->state->results->error);
    return ccd_open_capture_comparison(fixture->opened)->difference_count;
}

/* A CXD2492R's HD and OBCLP at 18 MHz, where OBCLP rises at clock 60 and the model's at 47. */
static void set_up(Fixture *fixture, G_GNUC_UNUSED gconstpointer data)
{
    static const struct {
        gint64 clock;
        const char *levels;
    } changes[] = {{0, "0,1"}, {10, "0,0"}, {60, "0,1"}, {115, "1,1"}, {2000, "1,1"}};
    g_autoptr(GString) text = g_string_new("Time [ps],HD,OBCLP\n");
    g_autoptr(CcdSetup) setup = rig_setup("cxd2492r", "'settings': {}");

    for (gint64 line = 0; line < LINES; line++) {
        for (gsize i = 0; i < G_N_ELEMENTS(changes); i++)
            g_string_append_printf(text, "%" G_GINT64_FORMAT ",%s\n",
                                   (line * LINE_CLOCKS + changes[i].clock) * 1000000 / 18,
                                   changes[i].levels);
    }

    g_autofree char *path = scratch_file("board.csv", text->str);
    fixture->capture = ccd_capture_read(path, NULL, NULL, NULL);
    fixture->document = ccd_document_new(setup, NULL);
    fixture->view = ccd_view_state_new(fixture->document);
    fixture->opened = ccd_open_capture_of(fixture->view);
    fixture->state = ccd_open_capture_state(fixture->opened);
    ccd_open_capture_end_reading(fixture->opened, ccd_open_capture_begin_reading(fixture->opened),
                                 path, fixture->capture, NULL);
    g_assert_true(ccd_open_capture_set_time(fixture->opened, CCD_CAPTURE_START, "0:100:0", NULL));
}

static void tear_down(Fixture *fixture, G_GNUC_UNUSED gconstpointer data)
{
    wait_for_results(fixture);
    g_object_unref(fixture->view);
    g_object_unref(fixture->document);
    ccd_capture_unref(fixture->capture);
}

static gboolean move_rise(CcdSetup *setup, gconstpointer clock, GError **error)
{
    return ccd_parameters_set(
        setup->parameters, ccd_device_index(setup->device, CCD_LIST_PARAMETERS, "obclp_rise_clock"),
        GPOINTER_TO_INT(clock), NULL, error);
}

static void test_follows_edits(Fixture *fixture, G_GNUC_UNUSED gconstpointer data)
{
    g_assert_cmpuint(differences(fixture), ==, LINES);
    g_assert_true(ccd_document_edit(fixture->document, move_rise, GINT_TO_POINTER(60), NULL));
    g_assert_cmpuint(differences(fixture), ==, 0);

    ccd_open_capture_stop(fixture->opened);
    g_assert_true(ccd_document_edit(fixture->document, move_rise, GINT_TO_POINTER(50), NULL));
    g_assert_false(ccd_open_capture_is_busy(fixture->opened));
    g_assert_null(fixture->state->results);
    ccd_open_capture_analyse(fixture->opened);
    g_assert_cmpuint(differences(fixture), ==, LINES);
}

static void test_times(Fixture *fixture, G_GNUC_UNUSED gconstpointer data)
{
    CcdOpenCapture *const opened = fixture->opened;
    g_autoptr(GError) error = NULL;

    g_assert_true(ccd_open_capture_set_time(opened, CCD_CAPTURE_FROM, "0:4:1000", NULL));
    g_assert_cmpuint(differences(fixture), ==, LINES - 5);
    g_assert_true(ccd_open_capture_set_time(opened, CCD_CAPTURE_TOLERANCE, " 1 us ", NULL));
    g_assert_cmpuint(differences(fixture), ==, 0); /* 13 clocks are 722 ns */
    g_assert_false(ccd_open_capture_set_time(opened, CCD_CAPTURE_TOLERANCE, "-1 us", &error));
    assert_refused(&error, CCD_ERROR_BAD_VALUE, "negative");
    g_assert_cmpstr(fixture->state->times[CCD_CAPTURE_TOLERANCE], ==, "1 us");

    g_assert_true(ccd_open_capture_set_time(opened, CCD_CAPTURE_FROM, "1 s", NULL));
    wait_for_results(fixture);
    assert_contains(fixture->state->results->error->message, "leaves nothing");
}

static void test_steps(Fixture *fixture, G_GNUC_UNUSED gconstpointer data)
{
    wait_for_results(fixture);
    g_assert_cmpint(fixture->state->chosen, ==, -1);
    ccd_open_capture_step(fixture->opened, -1);
    g_assert_cmpint(fixture->state->chosen, ==, LINES - 1);
    ccd_open_capture_step(fixture->opened, 2);
    g_assert_cmpint(fixture->state->chosen, ==, 1);
}

static void test_readings(Fixture *fixture, G_GNUC_UNUSED gconstpointer data)
{
    CcdOpenCapture *const opened = fixture->opened;

    ccd_open_capture_end_reading(opened, ccd_open_capture_begin_reading(opened), NULL,
                                 fixture->capture, NULL);
    g_assert_cmpstr(fixture->state->times[CCD_CAPTURE_START], ==, "0:100:0");
    wait_for_results(fixture);

    const guint overtaken = ccd_open_capture_begin_reading(opened);
    ccd_open_capture_close(opened);
    ccd_open_capture_end_reading(opened, overtaken, "late.csv", fixture->capture, NULL);
    g_assert_null(fixture->state->path);
    g_assert_null(fixture->state->results);
    g_assert_null(fixture->state->times[CCD_CAPTURE_START]);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add("/open-capture/follows-edits", Fixture, NULL, set_up, test_follows_edits, tear_down);
    g_test_add("/open-capture/times", Fixture, NULL, set_up, test_times, tear_down);
    g_test_add("/open-capture/steps", Fixture, NULL, set_up, test_steps, tear_down);
    g_test_add("/open-capture/readings", Fixture, NULL, set_up, test_readings, tear_down);
    return g_test_run();
}
