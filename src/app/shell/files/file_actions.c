#include "app/shell/files/file_actions.h"

#include <glib/gi18n-lib.h>

#include "app/shell/application.h"
#include "app/shell/files/file_chooser.h"
#include "app/shell/files/opening.h"
#include "app/shell/files/recent.h"
#include "app/shell/files/saving.h"
#include "capture/capture.h"
#include "files/catalog.h"

/* `path` may be NULL. */
static void open_path(CcdWindow *window, const char *path, G_GNUC_UNUSED gpointer data)
{
    if (path && ccd_capture_has_extension(path))
        gtk_widget_activate_action(GTK_WIDGET(window), "win.read-capture", "^ay", path);
    else if (path)
        ccd_saving_guard(window, ccd_opening_file, path);
}

static void open_file(CcdWindow *window, GFile *file)
{
    g_autofree char *path = ccd_file_chooser_local_path(window, file);

    open_path(window, path, NULL);
}

CcdWindow *ccd_file_actions_open(CcdWindow *window, const GSList *files)
{
    GtkApplication *application = gtk_window_get_application(GTK_WINDOW(window));
    gboolean has_document = FALSE;
    gboolean has_capture = FALSE;

    for (; files; files = files->next) {
        g_autofree char *name = g_file_get_basename(files->data);
        gboolean *has_one = name && ccd_capture_has_extension(name) ? &has_capture : &has_document;
        if (*has_one) {
            window = ccd_application_open_window(application);
            has_document = has_capture = FALSE;
        }
        *has_one = TRUE;
        open_file(window, files->data);
    }
    return window;
}

static void on_open(CcdWindow *window)
{
    const CcdFileRequest request = {.title = _("Open Settings or a Device File"),
                                    .kind = _("Settings and device files"),
                                    .extension = "json"};

    ccd_file_chooser_ask(window, &request, open_path, NULL);
}

static void on_open_recent(CcdWindow *window, GVariant *uri)
{
    g_autoptr(GFile) file = g_file_new_for_uri(g_variant_get_string(uri, NULL));

    open_file(window, file);
}

static void on_new(CcdWindow *window)
{
    g_autofree char *name =
        ccd_catalog_name_of(ccd_document_device(ccd_window_document(window)), NULL);

    ccd_saving_guard(window, ccd_opening_part, name);
}

static void on_new_part(CcdWindow *window, GVariant *id)
{
    ccd_saving_guard(window, ccd_opening_part, g_variant_get_string(id, NULL));
}

static void on_open_example(CcdWindow *window, GVariant *name)
{
    ccd_saving_guard(window, ccd_opening_example, g_variant_get_string(name, NULL));
}

static void on_open_chart(CcdWindow *window, GVariant *id)
{
    ccd_saving_guard(window, ccd_opening_chart, g_variant_get_string(id, NULL));
}

static gboolean on_drop(CcdWindow *window, const GValue *value)
{
    const GSList *files = g_value_get_boxed(value);

    ccd_file_actions_open(window, files);
    return files != NULL;
}

static void accept_drops(CcdWindow *window)
{
    GtkDropTarget *target = gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);

    /* Before the entries, which would take the file's name as text. */
    gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(target), GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(target, "drop", G_CALLBACK(on_drop), window);
    gtk_widget_add_controller(GTK_WIDGET(window), GTK_EVENT_CONTROLLER(target));
}

static void destroy_window(CcdWindow *window, G_GNUC_UNUSED const char *argument)
{
    gtk_window_destroy(GTK_WINDOW(window));
}

static gboolean on_close_request(CcdWindow *window)
{
    ccd_saving_guard(window, destroy_window, NULL);
    return GDK_EVENT_STOP;
}

static void enable_commands(CcdWindow *window, CcdDocument *document)
{
    const gboolean own_part = !ccd_document_device(document)->built_in;

    ccd_window_enable_command(window, "reload",
                              ccd_document_path(document) ||
                                  (own_part && ccd_document_saved_part_text(document)));
    ccd_window_enable_command(window, "save-part-as", own_part);
}

void ccd_file_actions_add(CcdWindow *window)
{
    static const CcdWindowCommand commands[] = {
        {"new", G_CALLBACK(on_new), NULL},
        {"new-part", G_CALLBACK(on_new_part), "s"},
        {"open", G_CALLBACK(on_open), NULL},
        {"open-chart", G_CALLBACK(on_open_chart), "s"},
        {"open-example", G_CALLBACK(on_open_example), "s"},
        {"open-recent", G_CALLBACK(on_open_recent), "s"},
        {"clear-recent", G_CALLBACK(ccd_recent_clear), NULL},
        {"reload", G_CALLBACK(ccd_saving_reload), NULL},
        {"save", G_CALLBACK(ccd_saving_save), NULL},
        {"save-as", G_CALLBACK(ccd_saving_save_as), NULL},
        {"save-part-as", G_CALLBACK(ccd_saving_save_part_as), NULL},
    };

    ccd_window_add_commands(window, commands, G_N_ELEMENTS(commands));
    ccd_saving_add(window);
    accept_drops(window);
    g_signal_connect(window, "close-request", G_CALLBACK(on_close_request), NULL);
    ccd_window_follow(window, ccd_window_document(window), G_CALLBACK(enable_commands));
}
