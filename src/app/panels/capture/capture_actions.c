#include "app/panels/capture/capture_actions.h"

#include <glib/gi18n-lib.h>

#include "app/panels/capture/calibration_dialog.h"
#include "app/shell/files/file_chooser.h"
#include "app/shell/side_panel.h"
#include "app/widgets/job.h"

static CcdOpenCapture *open_capture_of(CcdWindow *window)
{
    return ccd_open_capture_of(ccd_window_view_state(window));
}

typedef struct {
    guint number;
    char *path;
    gboolean again;
    CcdCaptureOptions options;
    CcdCapture *capture;
} Reading;

static gboolean read_on_thread(gpointer data, const CcdProgress *progress, GError **error)
{
    Reading *reading = data;

    reading->capture = ccd_capture_read(reading->path, &reading->options, progress, error);
    return reading->capture != NULL;
}

static void on_read(GtkWindow *window, gpointer data, const GError *error)
{
    g_autofree Reading *reading = data;
    g_autoptr(CcdCapture) capture = reading->capture;
    g_autofree char *path = reading->path;

    ccd_capture_options_clear(&reading->options);
    if (!gtk_widget_get_visible(GTK_WIDGET(window)))
        return;
    if (g_error_matches(error, CCD_ERROR, CCD_ERROR_CANCELLED))
        ccd_window_confirm(CCD_WINDOW(window), _("Reading the capture was cancelled"));
    else
        ccd_open_capture_end_reading(open_capture_of(CCD_WINDOW(window)), reading->number,
                                     reading->again ? NULL : path, capture, error);
}

void ccd_capture_actions_read(CcdWindow *window, const char *path, CcdCaptureOptions *options)
{
    CcdOpenCapture *opened = open_capture_of(window);
    Reading *reading = g_new(Reading, 1);

    *reading = (Reading){.number = ccd_open_capture_begin_reading(opened),
                         .path = g_strdup(path ? path : ccd_open_capture_state(opened)->path),
                         .again = !path};
    if (options) {
        reading->options = *options;
        *options = (CcdCaptureOptions){0};
    }
    ccd_job_run(GTK_WINDOW(window), _("Reading the capture…"), read_on_thread, on_read, reading);
}

/* `path` may be NULL. */
static void read_capture(CcdWindow *window, const char *path, G_GNUC_UNUSED gpointer data)
{
    if (!path)
        return;
    ccd_side_panel_show(window, "capture");
    ccd_capture_actions_read(window, path, NULL);
}

static void on_read_capture(CcdWindow *window, GVariant *path)
{
    read_capture(window, g_variant_get_bytestring(path), NULL);
}

static void on_open_capture(CcdWindow *window)
{
    const CcdFileRequest request = {.title = _("Open a Capture"),
                                    .kind = _("Captures: VCD, CSV, sigrok, FST, gzip"),
                                    .extension = "vcd",
                                    .listed_extensions = ccd_capture_extensions};

    ccd_file_chooser_ask(window, &request, read_capture, NULL);
}

static void on_close_capture(CcdWindow *window)
{
    ccd_open_capture_close(open_capture_of(window));
}

static void on_step_difference(CcdWindow *window, GVariant *steps)
{
    ccd_open_capture_step(open_capture_of(window), g_variant_get_int32(steps));
}

static void on_calibrate(CcdWindow *window)
{
    ccd_calibration_dialog_run(window, ccd_open_capture_state(open_capture_of(window))->results);
}

static void enable_commands(CcdWindow *window, CcdOpenCapture *opened)
{
    const CcdComparison *comparison = ccd_open_capture_comparison(opened);

    ccd_window_enable_command(window, "close-capture",
                              ccd_open_capture_state(opened)->path != NULL);
    ccd_window_enable_command(window, "calibrate", comparison != NULL);
    ccd_window_enable_command(window, "step-difference",
                              comparison && comparison->difference_count > 0);
}

void ccd_capture_actions_add(CcdWindow *window)
{
    static const CcdWindowCommand commands[] = {
        {"open-capture", G_CALLBACK(on_open_capture), NULL},
        {"read-capture", G_CALLBACK(on_read_capture), "ay"},
        {"close-capture", G_CALLBACK(on_close_capture), NULL},
        {"step-difference", G_CALLBACK(on_step_difference), "i"},
        {"calibrate", G_CALLBACK(on_calibrate), NULL},
    };

    ccd_window_add_commands(window, commands, G_N_ELEMENTS(commands));
    ccd_window_follow(window, open_capture_of(window), G_CALLBACK(enable_commands));
}
