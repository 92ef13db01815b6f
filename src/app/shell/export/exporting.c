#include "app/shell/export/exporting.h"

#include <glib/gi18n-lib.h>

#include "app/shell/files/file_chooser.h"
#include "app/widgets/job.h"
#include "app/widgets/widgets.h"
#include "export/pictures/picture.h"

static void start_writing(GtkWindow *window, CcdExportOrder *order);

static gboolean write_order(gpointer data, const CcdProgress *progress, GError **error)
{
    const CcdExportOrder *order = data;
    CcdExportRequest request = order->request;

    request.progress = progress;
    return ccd_export(&request, error);
}

static void on_force_answer(GtkWindow *window, int response, gpointer data)
{
    g_autoptr(CcdExportOrder) order = data;

    order->request.force = TRUE;
    if (response == GTK_RESPONSE_ACCEPT)
        start_writing(window, g_steal_pointer(&order));
}

static void ask_to_force(GtkWindow *window, CcdExportOrder *order, const GError *error)
{
    const gboolean is_verilog = (order->request.format->uses & CCD_EXPORT_USES_MULTIPLE) != 0;
    GtkDialog *dialog = ccd_message_new(window,
                                        is_verilog ? _("Export a setup that fails its check?")
                                                   : _("Write so large a file?"),
                                        error->message);
    const char *verb = is_verilog ? _("_Export Anyway") : _("_Write It All");

    ccd_dialog_add_answers(dialog, NULL, (CcdAnswer[]){{verb, GTK_RESPONSE_ACCEPT, FALSE}, {0}});
    ccd_message_ask(dialog, on_force_answer, order);
}

void ccd_exporting_report(GtkWindow *window, const char *path, const GError *error)
{
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *done = g_strdup_printf(_("Exported “%s”"), name);

    if (!gtk_widget_get_visible(GTK_WIDGET(window))) {
        if (error)
            g_printerr("%s\n", error->message);
    } else if (!error) {
        ccd_window_confirm(CCD_WINDOW(window), done);
    } else if (g_error_matches(error, CCD_ERROR, CCD_ERROR_CANCELLED)) {
        ccd_window_confirm(CCD_WINDOW(window), _("The export was cancelled"));
    } else {
        ccd_alert_show(window, _("Nothing was exported"), error->message);
    }
}

static void on_written(GtkWindow *window, gpointer data, const GError *error)
{
    g_autoptr(CcdExportOrder) order = data;
    const CcdExportRequest *request = &order->request;
    const gboolean is_open = gtk_widget_get_visible(GTK_WIDGET(window));

    if (is_open && g_error_matches(error, CCD_ERROR, CCD_ERROR_LIMIT) && !request->force &&
        (request->format->uses & CCD_EXPORT_USES_FORCE)) {
        ask_to_force(window, g_steal_pointer(&order), error);
        return;
    }
    ccd_exporting_report(window, order->path, error);
    if (is_open && !error && ccd_diagnostics_length(request->warnings) > 0)
        ccd_window_show_warnings(CCD_WINDOW(window), request->warnings);
}

static void start_writing(GtkWindow *window, CcdExportOrder *order)
{
    const CcdExportRequest *request = &order->request;
    g_autoptr(GError) error = NULL;

    ccd_export_order_borrow_rows(order, ccd_window_view_state(CCD_WINDOW(window)));
    if (!(request->format->uses & CCD_EXPORT_USES_PAGE) || request->page.extras.row_count == 0) {
        ccd_job_run(window, _("Exporting…"), write_order, on_written, order);
        return;
    }

    /* Borrowed rows could go while a job drew them. */
    ccd_export(request, &error);
    on_written(window, order, error);
}

/* Why the file will not do, or NULL. A name's own format is taken if it has the same options. */
static const char *take_path(CcdExportOrder *order, const char *path)
{
    const CcdExportFormat *named = ccd_export_format_of_path(path, NULL);

    if (named && ((named->uses ^ order->request.format->uses) &
                  (CCD_EXPORT_USES_PAGE | CCD_EXPORT_USES_MULTIPLE)))
        return _("The file’s name ends like that of another format. Choose that format, or "
                 "another name.");
    /* A module and its test bench end alike. */
    if (named && !(named->uses & order->request.format->uses & CCD_EXPORT_USES_MULTIPLE))
        order->request.format = named;
    order->request.path = order->path = g_strdup(path);
    return NULL;
}

static void on_file_chosen(CcdWindow *window, const char *path, gpointer data)
{
    g_autoptr(CcdExportOrder) order = data;
    const char *refusal = path ? take_path(order, path) : NULL;

    if (refusal)
        ccd_alert_show(window, _("Nothing was exported"), refusal);
    else if (path)
        start_writing(GTK_WINDOW(window), g_steal_pointer(&order));
}

void ccd_exporting_save(CcdWindow *window, CcdExportOrder *order)
{
    const CcdExportFormat *format = order->request.format;
    const CcdFileRequest request = {.title = _("Export to a File"),
                                    .kind = _(format->label),
                                    .extension = format->name,
                                    .saving = TRUE};

    ccd_file_chooser_ask(window, &request, on_file_chosen, order);
}

void ccd_exporting_copy(CcdWindow *window, CcdExportOrder *order)
{
    const CcdExportRequest *request = &order->request;
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) png =
        ccd_picture_encode(request->model, &request->view, &request->page, CCD_PICTURE_PNG, &error);

    ccd_export_order_free(order);
    if (!png) {
        ccd_alert_show(window, _("Nothing was copied"), error->message);
        return;
    }

    /* As bytes, since a texture would lose the size in millimetres. */
    g_autoptr(GdkContentProvider) content = gdk_content_provider_new_for_bytes("image/png", png);
    gdk_clipboard_set_content(gtk_widget_get_clipboard(GTK_WIDGET(window)), content);
    ccd_window_confirm(window, _("Copied the charts as a picture"));
}
