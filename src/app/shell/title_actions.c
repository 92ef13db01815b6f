#include "app/shell/title_actions.h"

#include <glib/gi18n-lib.h>

#include "app/widgets/widgets.h"

static gboolean set_title(CcdSetup *setup, gconstpointer data, G_GNUC_UNUSED GError **error)
{
    const char *title = data;

    g_free(setup->title);
    setup->title = *title ? g_strdup(title) : NULL;
    return TRUE;
}

static void on_answer(GtkWindow *dialog, int response, GtkEditable *entry)
{
    GtkWindow *window = gtk_window_get_transient_for(dialog);
    g_autofree char *title = g_strstrip(g_strdup(gtk_editable_get_text(entry)));
    g_autoptr(GError) error = NULL;

    gtk_window_destroy(dialog);
    if (response == GTK_RESPONSE_ACCEPT &&
        !ccd_document_edit(ccd_window_document(CCD_WINDOW(window)), set_title, title, &error))
        ccd_alert_show(window, _("The title was not changed"), error->message);
}

static void on_edit_title(CcdWindow *window)
{
    ccd_window_finish_typing(window);

    const char *title = ccd_document_setup(ccd_window_document(window))->title;
    GtkDialog *dialog = ccd_message_new(GTK_WINDOW(window), _("The document’s title"),
                                        _("It is saved with the settings, and heads each export."));
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "text", title ? title : "", "width-chars", 44,
                                    "activates-default", TRUE, NULL);

    ccd_widget_set_accessible_name(entry, _("Title"));
    gtk_box_append(GTK_BOX(gtk_message_dialog_get_message_area(GTK_MESSAGE_DIALOG(dialog))), entry);
    ccd_message_add_button(dialog, _("_Cancel"), GTK_RESPONSE_CANCEL);
    ccd_message_add_button(dialog, _("_Apply"), GTK_RESPONSE_ACCEPT);
    gtk_dialog_set_default_response(dialog, GTK_RESPONSE_ACCEPT);
    g_signal_connect(dialog, "response", G_CALLBACK(on_answer), entry);
    gtk_widget_grab_focus(entry);
    gtk_window_present(GTK_WINDOW(dialog));
}

void ccd_title_actions_add(CcdWindow *window)
{
    static const CcdWindowCommand command = {"edit-title", G_CALLBACK(on_edit_title), NULL};

    ccd_window_add_commands(window, &command, 1);
}
