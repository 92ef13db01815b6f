#include "app/panels/capture/capture_actions.h"

#include <glib/gi18n-lib.h>

#include "app/panels/capture/calibration_dialog.h"
#include "app/shell/files/file_chooser.h"

static CcdOpenCapture *open_capture_of(CcdWindow *window)
{
    return ccd_open_capture_of(ccd_window_view_state(window));
}

static void read_capture(CcdWindow *window, const char *path)
{
    gtk_stack_set_visible_child_name(ccd_window_panels(window), "capture");
    ccd_open_capture_read(open_capture_of(window), window, path, NULL);
}

static void on_read_capture(CcdWindow *window, GVariant *path)
{
    read_capture(window, g_variant_get_bytestring(path));
}

static void on_capture_chosen(CcdWindow *window, const char *path, G_GNUC_UNUSED gpointer data)
{
    if (path)
        read_capture(window, path);
}

static void on_open_capture(CcdWindow *window)
{
    const CcdFileRequest request = {.title = _("Open a Capture"),
                                    .kind = _("VCD and CSV files"),
                                    .extension = "vcd",
                                    .other_extension = "csv"};

    ccd_file_chooser_ask(window, &request, on_capture_chosen, NULL);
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
    ccd_calibration_dialog_run(window, ccd_open_capture_results(open_capture_of(window)));
}

static void enable_commands(CcdWindow *window, CcdOpenCapture *opened)
{
    const CcdComparison *comparison = ccd_open_capture_comparison(opened);

    ccd_window_enable_command(window, "close-capture", ccd_open_capture_path(opened) != NULL);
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
    CcdOpenCapture *opened = open_capture_of(window);

    ccd_window_add_commands(window, commands, G_N_ELEMENTS(commands));
    g_signal_connect_object(opened, "changed", G_CALLBACK(enable_commands), window,
                            G_CONNECT_SWAPPED);
    enable_commands(window, opened);
}
