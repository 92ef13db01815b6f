#include "app/shell/capture_actions.h"

#include <glib/gi18n-lib.h>

#include "app/panels/capture/calibration_dialog.h"
#include "app/shell/file_chooser.h"

static CcdStudy *study_of(CcdWindow *window)
{
    return ccd_study_of(ccd_window_view_state(window));
}

gboolean ccd_capture_actions_accept(GFile *file)
{
    g_autofree char *name = g_file_get_basename(file);

    return name && g_regex_match_simple("\\.(vcd|csv|tsv|sr|sal|logicdata|dsl|fst|ghw)(\\.gz)?$",
                                        name, G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

void ccd_capture_actions_open(CcdWindow *window, const char *path)
{
    gtk_stack_set_visible_child_name(ccd_window_panels(window), "capture");
    ccd_study_read(study_of(window), window, path, NULL);
}

static void on_capture_chosen(CcdWindow *window, const char *path, G_GNUC_UNUSED gpointer data)
{
    if (path)
        ccd_capture_actions_open(window, path);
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
    ccd_study_close(study_of(window));
}

static void on_step_difference(CcdWindow *window, GVariant *steps)
{
    ccd_study_step(study_of(window), g_variant_get_int32(steps));
}

static void on_calibrate(CcdWindow *window)
{
    ccd_calibration_dialog_run(window, ccd_study_examination(study_of(window)));
}

static void enable_commands(CcdWindow *window, CcdStudy *study)
{
    const CcdComparison *comparison = ccd_study_comparison(study);

    ccd_window_enable_command(window, "close-capture", ccd_study_path(study) != NULL);
    ccd_window_enable_command(window, "calibrate", comparison != NULL);
    ccd_window_enable_command(window, "step-difference",
                              comparison && comparison->difference_count > 0);
}

void ccd_capture_actions_add(CcdWindow *window)
{
    static const CcdWindowCommand commands[] = {
        {"open-capture", G_CALLBACK(on_open_capture), NULL},
        {"close-capture", G_CALLBACK(on_close_capture), NULL},
        {"step-difference", G_CALLBACK(on_step_difference), "i"},
        {"calibrate", G_CALLBACK(on_calibrate), NULL},
    };
    CcdStudy *study = study_of(window);

    ccd_window_add_commands(window, commands, G_N_ELEMENTS(commands));
    g_signal_connect_object(study, "changed", G_CALLBACK(enable_commands), window,
                            G_CONNECT_SWAPPED);
    enable_commands(window, study);
}
