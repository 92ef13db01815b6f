#include "app/shell/saving.h"

#include <glib/gi18n-lib.h>

#include "app/shell/file_chooser.h"
#include "app/widgets/widgets.h"
#include "formats/settings_file.h"

/* What waits on a save. */
typedef struct {
    CcdProceedFunc proceed; /* May be NULL */
    char *argument;
} Sequel;

static Sequel *sequel_new(CcdProceedFunc proceed, const char *argument)
{
    Sequel *sequel = g_new(Sequel, 1);

    *sequel = (Sequel){proceed, g_strdup(argument)};
    return sequel;
}

static void sequel_finish(Sequel *sequel, CcdWindow *window, gboolean go_on)
{
    if (go_on && sequel->proceed)
        sequel->proceed(window, sequel->argument);
    g_free(sequel->argument);
    g_free(sequel);
}

static gboolean write_document(CcdWindow *window, const char *path)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(CcdSetup) setup = ccd_view_state_to_setup(ccd_window_view_state(window));

    if (!ccd_settings_file_write(setup, path, &error)) {
        ccd_alert_show(GTK_WINDOW(window), _("The settings were not saved"), error->message);
        return FALSE;
    }
    ccd_document_mark_saved(ccd_window_document(window), path);
    return TRUE;
}

static void save_to(CcdWindow *window, const char *path, gpointer sequel)
{
    sequel_finish(sequel, window, path && write_document(window, path));
}

static void save(CcdWindow *window, const char *path, Sequel *sequel)
{
    const CcdFileRequest request = {_("Save Settings"), _("Settings files"), "json", TRUE};

    ccd_window_finish_typing(window);
    if (path)
        save_to(window, path, sequel);
    else
        ccd_file_chooser_ask(window, &request, save_to, sequel);
}

void ccd_saving_save(CcdWindow *window)
{
    save(window, ccd_document_path(ccd_window_document(window)), sequel_new(NULL, NULL));
}

void ccd_saving_save_as(CcdWindow *window)
{
    save(window, NULL, sequel_new(NULL, NULL));
}

static void on_answer(GtkWindow *dialog, int response, Sequel *sequel)
{
    CcdWindow *window = CCD_WINDOW(gtk_window_get_transient_for(dialog));

    gtk_window_destroy(dialog);
    if (response == GTK_RESPONSE_ACCEPT)
        save(window, ccd_document_path(ccd_window_document(window)), sequel);
    else
        sequel_finish(sequel, window, response == GTK_RESPONSE_REJECT);
}

static void ask(CcdWindow *window, Sequel *sequel)
{
    g_autofree char *name = ccd_document_name(ccd_window_document(window));
    g_autofree char *detail =
        g_strdup_printf(_("The changes to “%s” will be lost unless you save them."), name);
    GtkDialog *dialog = ccd_message_new(GTK_WINDOW(window), _("Save your changes?"), detail);

    ccd_message_add_button(dialog, _("_Cancel"), GTK_RESPONSE_CANCEL);
    gtk_widget_add_css_class(ccd_message_add_button(dialog, _("_Discard"), GTK_RESPONSE_REJECT),
                             "destructive-action");
    ccd_message_add_button(dialog, _("_Save"), GTK_RESPONSE_ACCEPT);
    gtk_dialog_set_default_response(dialog, GTK_RESPONSE_ACCEPT);
    g_signal_connect(dialog, "response", G_CALLBACK(on_answer), sequel);
    gtk_window_present(GTK_WINDOW(dialog));
}

void ccd_saving_guard(CcdWindow *window, CcdProceedFunc proceed, const char *argument)
{
    ccd_window_finish_typing(window);
    if (ccd_document_is_modified(ccd_window_document(window)))
        ask(window, sequel_new(proceed, argument));
    else
        proceed(window, argument);
}
