#include "app/shell/file_actions.h"

#include <glib/gi18n-lib.h>

#include "app/shell/file_chooser.h"
#include "app/shell/saving.h"
#include "app/widgets/widgets.h"
#include "formats/catalog.h"
#include "formats/examples.h"
#include "formats/settings_file.h"

static void add_view_warnings(CcdWindow *window, const char *name, GPtrArray *warnings)
{
    const CcdDiagnostics *faults = ccd_view_state_warnings(ccd_window_view_state(window));

    for (guint i = 0; i < ccd_diagnostics_length(faults); i++)
        g_ptr_array_add(warnings,
                        g_strdup_printf("%s: %s", name, ccd_diagnostics_get(faults, i)->message));
}

static void open_path(CcdWindow *window, const char *path)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(CcdSetup) setup = ccd_settings_file_read(path, NULL, warnings, &error);
    g_autofree char *name = g_filename_display_name(path);

    /* The reader's errors name the file already; the model's do not. */
    if (setup && !ccd_document_replace(ccd_window_document(window), setup, path, &error))
        g_prefix_error(&error, "%s: ", name);
    if (error) {
        ccd_alert_show(GTK_WINDOW(window), _("The file was not opened"), error->message);
        return;
    }
    add_view_warnings(window, name, warnings);
    ccd_window_show_warnings(window, warnings);
}

void ccd_file_actions_open(CcdWindow *window, GFile *file)
{
    g_autofree char *path = ccd_file_chooser_local_path(window, file);

    if (path)
        ccd_saving_guard(window, open_path, path);
}

static void open_example(CcdWindow *window, const char *name)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(CcdSetup) setup = ccd_examples_open(name, &error);

    if (!setup || !ccd_document_replace(ccd_window_document(window), setup, NULL, &error))
        ccd_alert_show(GTK_WINDOW(window), _("The example was not opened"), error->message);
}

static void start_part(CcdWindow *window, const char *id)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(CcdDeviceRef) device = ccd_catalog_open(id, &error);
    g_autoptr(CcdSetup) setup = device ? ccd_setup_new(device) : NULL;

    if (!setup || !ccd_document_replace(ccd_window_document(window), setup, NULL, &error))
        ccd_alert_show(GTK_WINDOW(window), _("The part was not opened"), error->message);
}

static void on_file_chosen(CcdWindow *window, const char *path, G_GNUC_UNUSED gpointer data)
{
    if (path)
        ccd_saving_guard(window, open_path, path);
}

static void on_open(G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter,
                    gpointer window)
{
    const CcdFileRequest request = {_("Open Settings"), _("Settings files"), "json", FALSE};

    ccd_file_chooser_ask(window, &request, on_file_chosen, NULL);
}

static void on_save(G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter,
                    gpointer window)
{
    ccd_saving_save(window);
}

static void on_save_as(G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter,
                       gpointer window)
{
    ccd_saving_save_as(window);
}

static void on_new_part(G_GNUC_UNUSED GSimpleAction *action, GVariant *id, gpointer window)
{
    ccd_saving_guard(window, start_part, g_variant_get_string(id, NULL));
}

static void on_open_example(G_GNUC_UNUSED GSimpleAction *action, GVariant *name, gpointer window)
{
    ccd_saving_guard(window, open_example, g_variant_get_string(name, NULL));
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

void ccd_file_actions_add(CcdWindow *window)
{
    static const GActionEntry actions[] = {
        {.name = "open", .activate = on_open},
        {.name = "save", .activate = on_save},
        {.name = "save-as", .activate = on_save_as},
        {.name = "new-part", .activate = on_new_part, .parameter_type = "s"},
        {.name = "open-example", .activate = on_open_example, .parameter_type = "s"},
    };

    g_action_map_add_action_entries(G_ACTION_MAP(window), actions, G_N_ELEMENTS(actions), window);
    g_signal_connect(window, "close-request", G_CALLBACK(on_close_request), NULL);
}
