#include "app/shell/export_actions.h"

#include <glib/gi18n-lib.h>

#include "app/shell/file_chooser.h"
#include "app/shell/job.h"
#include "app/widgets/widgets.h"
#include "export/export.h"

/* A request with all that it points to, since the document may move on meanwhile. */
typedef struct {
    CcdExportRequest request;
    CcdModel *model;
    char *path;
} Export;

static gboolean write_export(gpointer data, const CcdProgress *progress, GError **error)
{
    Export *export = data;

    export->request.progress = progress;
    return ccd_export(&export->request, error);
}

static void show_outcome(GtkWindow *window, const Export *export, const GError *error)
{
    if (!error && export->request.warnings->len > 0)
        ccd_window_show_warnings(CCD_WINDOW(window), export->request.warnings);
    else if (error && !g_error_matches(error, CCD_ERROR, CCD_ERROR_CANCELLED))
        ccd_alert_show(window, _("Nothing was exported"), error->message);
}

static void on_written(GtkWindow *window, gpointer data, const GError *error)
{
    Export *export = data;

    if (gtk_widget_get_visible(GTK_WIDGET(window)))
        show_outcome(window, export, error);
    else if (error)
        g_printerr("%s\n", error->message);
    g_ptr_array_unref(export->request.warnings);
    ccd_model_unref(export->model);
    g_free(export->path);
    g_free(export);
}

/* What the V-rate chart shows. Where that holds time 0, the file's times count from there. */
static CcdSpan span_to_export(const CcdView *view)
{
    CcdSpan span = view->charts[CCD_CHART_V].span;

    if (span.start < 0 && span.end > 0)
        span.start = 0;
    return span;
}

static void on_file_chosen(CcdWindow *window, const char *path, gpointer asked_format)
{
    if (!path)
        return;

    CcdViewState *state = ccd_window_view_state(window);
    const CcdView *view = ccd_view_state_view(state);
    const CcdExportFormat *typed_format = ccd_export_format_of_path(path, NULL);
    Export *export = g_new(Export, 1);

    export->model = ccd_model_ref(ccd_view_state_model(state));
    export->path = g_strdup(path);
    export->request = ccd_export_request(export->model, view, export->path);
    export->request.format = typed_format ? typed_format : asked_format;
    export->request.span = span_to_export(view);
    export->request.warnings = g_ptr_array_new_with_free_func(g_free);
    ccd_job_run(GTK_WINDOW(window), _("Exporting…"), write_export, on_written, export);
}

static void on_export(G_GNUC_UNUSED GSimpleAction *action, GVariant *name, gpointer window)
{
    const CcdExportFormat *format = ccd_export_format_named(g_variant_get_string(name, NULL), NULL);
    g_return_if_fail(format);

    const CcdFileRequest request = {format->uses & CCD_EXPORT_USES_PAGE
                                        ? _("Export the Charts")
                                        : _("Export the Span of the V-Rate Chart"),
                                    _(format->label), format->name, TRUE};
    ccd_window_finish_typing(window);
    ccd_file_chooser_ask(window, &request, on_file_chosen, (gpointer)format);
}

void ccd_export_actions_add(CcdWindow *window)
{
    static const GActionEntry actions[] = {
        {.name = "export", .activate = on_export, .parameter_type = "s"},
    };

    g_action_map_add_action_entries(G_ACTION_MAP(window), actions, G_N_ELEMENTS(actions), window);
}

GMenuModel *ccd_export_menu_new(void)
{
    GMenu *menu = g_menu_new();
    gsize count = 0;
    const CcdExportFormat *formats = ccd_export_formats(&count);

    for (gsize i = 0; i < count; i++) {
        g_autofree char *label = g_strdup_printf(_("%s…"), _(formats[i].label));
        g_autoptr(GMenuItem) item = g_menu_item_new(label, NULL);
        g_menu_item_set_action_and_target(item, "win.export", "s", formats[i].name);
        g_menu_append_item(menu, item);
    }
    return G_MENU_MODEL(menu);
}
