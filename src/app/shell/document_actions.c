#include "app/shell/document_actions.h"

#include <glib/gi18n-lib.h>

#include "app/widgets/widgets.h"

static void on_undo(CcdWindow *window)
{
    ccd_document_undo(ccd_window_document(window));
}

static void on_redo(CcdWindow *window)
{
    ccd_document_redo(ccd_window_document(window));
}

static void enable_commands(CcdWindow *window, CcdDocument *document)
{
    ccd_window_enable_command(window, "undo", ccd_document_can_undo(document));
    ccd_window_enable_command(window, "redo", ccd_document_can_redo(document));
}

static gboolean set_title(CcdSetup *setup, gconstpointer data, G_GNUC_UNUSED GError **error)
{
    const char *title = data;

    g_free(setup->title);
    setup->title = *title ? g_strdup(title) : NULL;
    return TRUE;
}

static void on_answer(GtkWindow *window, int response, gpointer data)
{
    g_autoptr(GtkEntryBuffer) typed = data;
    g_autofree char *title = g_strstrip(g_strdup(gtk_entry_buffer_get_text(typed)));
    g_autoptr(GError) error = NULL;

    if (response == GTK_RESPONSE_ACCEPT &&
        !ccd_document_edit(ccd_window_document(CCD_WINDOW(window)), set_title, title, &error))
        ccd_alert_show(window, _("The title was not changed"), error->message);
}

static void on_edit_title(CcdWindow *window)
{
    ccd_window_finish_typing(window);

    GtkEntryBuffer *typed =
        gtk_entry_buffer_new(ccd_document_setup(ccd_window_document(window))->title, -1);
    GtkDialog *dialog = ccd_message_new(window, _("The document’s title"),
                                        _("It is saved with the settings, and heads each export."));
    GtkWidget *entry =
        ccd_message_add(dialog, g_object_new(GTK_TYPE_ENTRY, "buffer", typed, "width-chars", 44,
                                             "activates-default", TRUE, NULL));

    ccd_widget_set_accessible_name(entry, _("Title"));
    ccd_dialog_add_answers(dialog, _("_Apply"), NULL);
    gtk_widget_grab_focus(entry);
    ccd_message_ask(dialog, on_answer, typed);
}

void ccd_document_actions_add(CcdWindow *window)
{
    static const CcdWindowCommand commands[] = {
        {"undo", G_CALLBACK(on_undo), NULL},
        {"redo", G_CALLBACK(on_redo), NULL},
        {"edit-title", G_CALLBACK(on_edit_title), NULL},
    };

    ccd_window_add_commands(window, commands, G_N_ELEMENTS(commands));
    ccd_window_follow(window, ccd_window_document(window), G_CALLBACK(enable_commands));
}
