#include "app/shell/files/part_file.h"

#include <glib/gi18n-lib.h>

#include "app/shell/files/recent.h"
#include "app/widgets/widgets.h"
#include "base/json.h"
#include "base/output_file.h"
#include "base/paths.h"
#include "base/text_file.h"

#define WATCH_KEY "ccd-part-watch"

typedef struct {
    GtkWidget *bar;
    GFileMonitor *monitor;
    char *path;    /* That is watched; or NULL */
    char *noticed; /* The file's text that the user has been told of */
} Watch;

static Watch *watch_of(CcdWindow *window)
{
    return g_object_get_data(G_OBJECT(window), WATCH_KEY);
}

static const char *path_of(CcdWindow *window)
{
    return ccd_document_device(ccd_window_document(window))->path;
}

/* The file's text if it is not the one that we know, or else NULL. */
static char *foreign_text(CcdWindow *window)
{
    const char *path = path_of(window);
    g_autofree char *text = path && !ccd_path_is_special(path)
                                ? ccd_text_file_read(path, CCD_JSON_MAX_BYTES, NULL)
                                : NULL;

    return g_strcmp0(text, ccd_document_saved_part_text(ccd_window_document(window))) != 0
               ? g_steal_pointer(&text)
               : NULL;
}

gboolean ccd_part_file_has_changed(CcdWindow *window)
{
    g_autofree char *text = foreign_text(window);

    return text != NULL;
}

static void withdraw_offer(CcdWindow *window)
{
    g_clear_pointer(&watch_of(window)->noticed, g_free);
    ccd_banner_hide(watch_of(window)->bar);
}

void ccd_part_file_reload(CcdWindow *window)
{
    CcdDocument *document = ccd_window_document(window);
    g_autoptr(GError) error = NULL;
    g_autofree char *text = ccd_text_file_read(path_of(window), CCD_JSON_MAX_BYTES, &error);

    if (!text) {
        ccd_alert_show(window, _("The part was not reloaded"), error->message);
        return;
    }
    withdraw_offer(window);
    ccd_document_type_part(document, text);
    ccd_document_set_saved_part_text(document, text);
    if (!ccd_document_part_mistakes(document)) {
        ccd_window_confirm(window, _("The part was read again from its file."));
        return;
    }
    g_set_error_literal(&error, CCD_ERROR, CCD_ERROR_BAD_VALUE,
                        ccd_document_part_mistakes(document));
    error->message[strcspn(error->message, "\n")] = '\0';
    ccd_window_show_problem(window,
                            _("The part’s file now has mistakes, which the Pins panel lists. The "
                              "charts show its last good state."),
                            error);
}

gboolean ccd_part_file_write(CcdWindow *window, const char *path)
{
    CcdDocument *document = ccd_window_document(window);
    const char *text = ccd_document_part_text(document);
    g_autofree char *folder = g_path_get_dirname(path);
    g_autoptr(GError) error = NULL;

    /* The user's folder of parts may not be there yet. If this fails, so does the writing. */
    g_mkdir_with_parents(folder, 0700);
    if (!ccd_output_file_save(path, text, strlen(text), &error)) {
        ccd_alert_show(window, _("The part was not saved"), error->message);
        return FALSE;
    }

    g_autofree char *absolute = ccd_path_absolute(path);
    g_autofree char *shown = g_filename_display_name(absolute);
    g_autofree char *place = g_strdup_printf(_("The part is saved as %s"), shown);

    /* The user did not choose where a new part goes. */
    if (!ccd_document_saved_part_text(document))
        ccd_window_confirm(window, place);
    withdraw_offer(window);
    ccd_recent_add(absolute);
    ccd_document_mark_part_saved(document, absolute);
    return TRUE;
}

/* A dialog or a drag may hold indices into the part. The window gains the focus after a dialog. */
static gboolean is_busy(CcdWindow *window)
{
    GListModel *windows = gtk_window_get_toplevels();

    for (guint i = 0; i < g_list_model_get_n_items(windows); i++) {
        g_autoptr(GtkWindow) other = g_list_model_get_item(windows, i);

        if (gtk_window_get_transient_for(other) == GTK_WINDOW(window) &&
            gtk_window_get_modal(other) && gtk_widget_get_visible(GTK_WIDGET(other)))
            return TRUE;
    }
    return ccd_document_is_dragging(ccd_window_document(window));
}

static void look_at_file(CcdWindow *window)
{
    Watch *watch = watch_of(window);
    g_autofree char *text = watch->path ? foreign_text(window) : NULL;

    if (g_strcmp0(text, watch->noticed) == 0 || is_busy(window))
        return;
    if (text && !ccd_document_part_is_modified(ccd_window_document(window))) {
        ccd_part_file_reload(window);
        return;
    }

    g_autofree char *name = g_filename_display_basename(watch->path);
    g_autofree char *offer = g_strdup_printf(
        _("Another program has changed “%s”, and you have edited it here too."), name);
    ccd_banner_show(watch->bar, text ? offer : NULL);
    g_free(watch->noticed);
    watch->noticed = g_steal_pointer(&text);
}

static void on_file_event(CcdWindow *window, G_GNUC_UNUSED GFile *file, G_GNUC_UNUSED GFile *other,
                          GFileMonitorEvent event)
{
    if (event == G_FILE_MONITOR_EVENT_CHANGES_DONE_HINT)
        look_at_file(window);
}

/* A monitor misses changes behind a link, and on some network folders. */
static void on_active_changed(CcdWindow *window)
{
    if (gtk_window_is_active(GTK_WINDOW(window)))
        look_at_file(window);
}

/* `path` may be NULL. */
static void watch_path(CcdWindow *window, const char *path)
{
    Watch *watch = watch_of(window);
    g_autoptr(GFile) file = path ? g_file_new_for_path(path) : NULL;

    if (watch->monitor)
        g_file_monitor_cancel(watch->monitor);
    g_clear_object(&watch->monitor);
    g_clear_pointer(&watch->noticed, g_free);
    g_free(watch->path);
    watch->path = g_strdup(path);
    watch->monitor = file ? g_file_monitor_file(file, G_FILE_MONITOR_NONE, NULL, NULL) : NULL;
    if (watch->monitor)
        g_signal_connect_swapped(watch->monitor, "changed", G_CALLBACK(on_file_event), window);
}

static void on_document_changed(CcdWindow *window, CcdDocument *document)
{
    const char *path = ccd_document_saved_part_text(document) ? path_of(window) : NULL;

    if (g_strcmp0(path, watch_of(window)->path) != 0)
        watch_path(window, path);
}

static void on_closed(CcdWindow *window)
{
    watch_path(window, NULL);
}

void ccd_part_file_add(CcdWindow *window)
{
    CcdDocument *document = ccd_window_document(window);
    Watch *watch = g_new0(Watch, 1);

    watch->bar = ccd_window_add_offer(window);
    ccd_banner_add_button(watch->bar, _("Reload"), G_CALLBACK(ccd_part_file_reload), window);
    ccd_banner_add_button(watch->bar, _("Ignore"), G_CALLBACK(ccd_banner_hide), watch->bar);
    g_object_set_data_full(G_OBJECT(window), WATCH_KEY, watch, g_free);
    g_signal_connect(window, "notify::is-active", G_CALLBACK(on_active_changed), NULL);
    g_signal_connect(window, "unrealize", G_CALLBACK(on_closed), NULL);
    g_signal_connect_swapped(document, "replaced::whole", G_CALLBACK(withdraw_offer), window);
    ccd_window_follow(window, document, G_CALLBACK(on_document_changed));
}
