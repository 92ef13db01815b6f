#include "app/shell/files/opening.h"

#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>

#include "app/shell/files/file_watch.h"
#include "app/shell/files/recent.h"
#include "app/widgets/job.h"
#include "app/widgets/widgets.h"
#include "chart/view/pins.h"
#include "chart/view/view_file.h"
#include "document/own_values.h"
#include "files/catalog.h"
#include "files/examples.h"
#include "files/settings_file.h"

/* A smaller file cannot hold a long sequence: an event takes more bytes than this. */
#define LARGE_FILE_BYTES ((goffset)CCD_LONG_SEQUENCE_EVENTS * 20)

/* Of the work of opening, where the file is mostly events. */
#define SHARE_OF_READING 0.4

static void show_warnings(CcdWindow *window, const char *name, CcdDiagnostics *warnings)
{
    const CcdDiagnostics *faults = ccd_view_state_warnings(ccd_window_view_state(window));

    for (guint i = 0; i < ccd_diagnostics_length(faults); i++)
        ccd_diagnostics_warn(warnings, "%s: %s", name, ccd_diagnostics_get(faults, i)->message);
    ccd_window_show_warnings(window, warnings);
}

static gboolean start_document(CcdWindow *window, CcdSetup *setup, GError **error)
{
    g_autoptr(GError) problem = NULL;

    ccd_own_values_apply(setup, &problem);
    if (!ccd_document_replace(ccd_window_document(window), setup, NULL, error))
        return FALSE;
    if (problem)
        ccd_window_show_problem(window, _("Your own values were left out."), problem);
    return TRUE;
}

static gboolean start_part(CcdWindow *window, const char *name, GError **error)
{
    g_autoptr(CcdDeviceRef) device = ccd_catalog_open(name, error);
    g_autoptr(CcdSetup) setup = device ? ccd_setup_new(device) : NULL;

    return setup && start_document(window, setup, error);
}

typedef struct {
    const char *path;
    CcdDiagnostics *warnings;
    CcdModel *model;
} Reading;

static gboolean read_model(gpointer data, const CcdProgress *progress, GError **error)
{
    Reading *reading = data;
    g_autoptr(CcdSetup) setup =
        ccd_settings_file_read(reading->path, NULL, reading->warnings, error);
    g_autofree char *name = g_filename_display_name(reading->path);

    if (!setup)
        return FALSE;
    reading->model =
        ccd_model_build_for_pins(setup, NULL, ccd_view_text_has_driver_pins(setup->view),
                                 CCD_PROGRESS_PART(progress, SHARE_OF_READING, 1), error);
    /* The reader's errors name the file already; the model's do not. */
    if (!reading->model)
        g_prefix_error(error, "%s: ", name);
    return reading->model != NULL;
}

CcdModel *ccd_opening_read_model(CcdWindow *window, const char *path, CcdDiagnostics *warnings,
                                 GError **error)
{
    GStatBuf status;
    const gboolean is_large = g_stat(path, &status) == 0 && status.st_size > LARGE_FILE_BYTES;
    Reading reading = {path, warnings, NULL};

    ccd_job_wait(window, _("Opening the file…"), is_large ? CCD_JOB_PATIENCE_MS : 0, read_model,
                 &reading, error);
    return reading.model;
}

static gboolean open_settings(CcdWindow *window, const char *path, GError **error)
{
    /* Taken first, so that a change during the reading counts as another program's. */
    g_autofree char *stamp = ccd_file_stamp(path);
    g_autoptr(CcdDiagnostics) warnings = ccd_diagnostics_new();
    g_autofree char *name = g_filename_display_name(path);
    CcdModel *model = ccd_opening_read_model(window, path, warnings, error);

    if (!model)
        return FALSE;
    ccd_document_replace_model(ccd_window_document(window), model, path);
    ccd_file_watch_set_stamp(window, stamp);
    show_warnings(window, name, warnings);
    return TRUE;
}

void ccd_opening_file(CcdWindow *window, const char *path)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *kept = g_strdup(path); /* It may be the document's own */

    if ((ccd_catalog_is_device_file(kept) ? start_part : open_settings)(window, kept, &error))
        ccd_recent_add(kept);
    else if (!g_error_matches(error, CCD_ERROR, CCD_ERROR_CANCELLED))
        ccd_alert_show(window, _("The file was not opened"), error->message);
}

void ccd_opening_part(CcdWindow *window, const char *name)
{
    g_autoptr(GError) error = NULL;

    if (!start_part(window, name, &error))
        ccd_alert_show(window, _("The part was not opened"), error->message);
}

void ccd_opening_example(CcdWindow *window, const char *name)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(CcdSetup) setup = ccd_examples_open(name, &error);

    if (!setup || !start_document(window, setup, &error))
        ccd_alert_show(window, _("The example was not opened"), error->message);
}

CcdSetup *ccd_opening_read_chart(const CcdDevice *device, const char *id, GError **error)
{
    const CcdIndex index = ccd_device_find(device, CCD_LIST_CHARTS, id, error);
    if (index == CCD_NONE)
        return NULL;

    const CcdChartPreset *chart = &device->charts[index];
    CcdSetup *setup = ccd_settings_file_parse(chart->document, id, NULL, device, NULL, error);
    if (setup) {
        g_free(setup->title);
        setup->title = g_strdup(chart->title);
    }
    return setup;
}

void ccd_opening_chart(CcdWindow *window, const char *id)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(CcdSetup) setup =
        ccd_opening_read_chart(ccd_document_device(ccd_window_document(window)), id, &error);

    if (!setup || !start_document(window, setup, &error))
        ccd_alert_show(window, _("The chart was not opened"), error->message);
}
