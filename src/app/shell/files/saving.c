#include "app/shell/files/saving.h"

#include <glib/gi18n-lib.h>

#include "app/shell/files/file_chooser.h"
#include "app/shell/files/file_watch.h"
#include "app/shell/files/opening.h"
#include "app/shell/files/part_file.h"
#include "app/shell/files/recent.h"
#include "app/widgets/widgets.h"
#include "document/own_values.h"
#include "files/settings_file.h"

#define SETTLED_KEY "ccd-settled-values"
#define RESPONSE_SAVE_AS GTK_RESPONSE_APPLY
#define RESPONSE_RELOAD GTK_RESPONSE_REJECT

/* What waits on a save. */
typedef struct {
    CcdProceedFunc proceed; /* May be NULL */
    char *argument;
    gboolean renames; /* It is a Save As */
} Sequel;

static Sequel *sequel_new(CcdProceedFunc proceed, const char *argument)
{
    Sequel *sequel = g_new(Sequel, 1);

    *sequel = (Sequel){proceed, g_strdup(argument), FALSE};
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

    g_autofree char *stamp = ccd_file_stamp(path);
    ccd_file_watch_set_stamp(window, stamp);
    ccd_recent_add(path);
    ccd_document_mark_saved(ccd_window_document(window), path);
    return TRUE;
}

static void save_to(CcdWindow *window, const char *path, gpointer sequel)
{
    sequel_finish(sequel, window, path && write_document(window, path));
}

static void save_as(CcdWindow *window, Sequel *sequel)
{
    const CcdFileRequest request = {.title = _("Save Settings"),
                                    .kind = _("Settings files"),
                                    .extension = CCD_DOCUMENT_EXTENSION,
                                    .saving = TRUE,
                                    .is_document = TRUE};

    ccd_file_chooser_ask(window, &request, save_to, sequel);
}

static void on_conflict_answer(GtkWindow *dialog, int response, Sequel *sequel)
{
    CcdWindow *window = CCD_WINDOW(gtk_window_get_transient_for(dialog));
    const char *path = ccd_document_path(ccd_window_document(window));

    gtk_window_destroy(dialog);
    if (response == RESPONSE_RELOAD)
        ccd_opening_file(window, path);
    if (response == RESPONSE_SAVE_AS)
        save_as(window, sequel);
    else
        save_to(window, response == GTK_RESPONSE_ACCEPT ? path : NULL, sequel);
}

/* A question about the document, so far with Cancel alone. `detail` is freed. */
static GtkDialog *question_new(CcdWindow *window, const char *heading, char *detail)
{
    GtkDialog *dialog = ccd_message_new(GTK_WINDOW(window), heading, detail);

    g_free(detail);
    ccd_message_add_button(dialog, _("_Cancel"), GTK_RESPONSE_CANCEL);
    gtk_dialog_set_default_response(dialog, GTK_RESPONSE_CANCEL);
    return dialog;
}

static void add_destructive_button(GtkDialog *dialog, const char *label, GtkResponseType response)
{
    gtk_widget_add_css_class(ccd_message_add_button(dialog, label, response), "destructive-action");
}

static void ask_about_conflict(CcdWindow *window, const char *path, GCallback answered,
                               Sequel *sequel)
{
    g_autofree char *name = g_filename_display_basename(path);
    GtkDialog *dialog = question_new(
        window, _("Another program has changed the file"),
        g_strdup_printf(_("Overwriting “%s” loses that program’s changes. Reloading it loses "
                          "yours. Saving under another name keeps both."),
                        name));

    add_destructive_button(dialog, _("_Reload"), RESPONSE_RELOAD);
    add_destructive_button(dialog, _("_Overwrite"), GTK_RESPONSE_ACCEPT);
    ccd_message_add_button(dialog, _("Save _As…"), RESPONSE_SAVE_AS);
    g_signal_connect(dialog, "response", answered, sequel);
    gtk_window_present(GTK_WINDOW(dialog));
}

static void save_settings(CcdWindow *window, Sequel *sequel)
{
    const char *path = ccd_document_path(ccd_window_document(window));

    if (!path || sequel->renames)
        save_as(window, sequel);
    else if (ccd_file_watch_has_changed(window))
        ask_about_conflict(window, path, G_CALLBACK(on_conflict_answer), sequel);
    else
        save_to(window, path, sequel);
}

static void save_settings_if_any(CcdWindow *window, Sequel *sequel)
{
    CcdDocument *document = ccd_window_document(window);

    if (ccd_document_path(document) || ccd_document_settings_are_modified(document))
        save_settings(window, sequel);
    else
        sequel_finish(sequel, window, TRUE);
}

/* With no sequel, the settings are left alone. */
static void save_part_to(CcdWindow *window, const char *path, gpointer sequel)
{
    const gboolean written = path && ccd_part_file_write(window, path);

    if (sequel && written)
        save_settings_if_any(window, sequel);
    else if (sequel)
        sequel_finish(sequel, window, FALSE);
}

static void save_part_as(CcdWindow *window, Sequel *sequel)
{
    const CcdFileRequest request = {.title = _("Save the Part"),
                                    .kind = _("Device files"),
                                    .extension = "json",
                                    .saving = TRUE,
                                    .is_part = TRUE};

    ccd_file_chooser_ask(window, &request, save_part_to, sequel);
}

static void on_part_conflict_answer(GtkWindow *dialog, int response, Sequel *sequel)
{
    CcdWindow *window = CCD_WINDOW(gtk_window_get_transient_for(dialog));
    const char *path = ccd_document_device(ccd_window_document(window))->path;

    gtk_window_destroy(dialog);
    if (response == RESPONSE_RELOAD)
        ccd_part_file_reload(window);
    if (response == RESPONSE_SAVE_AS)
        save_part_as(window, sequel);
    else
        save_part_to(window, response == GTK_RESPONSE_ACCEPT ? path : NULL, sequel);
}

/* A file that could not be opened again is never written. */
static gboolean check_part(CcdWindow *window)
{
    const char *mistakes = ccd_document_part_mistakes(ccd_window_document(window));
    g_autofree char *first = mistakes ? g_strndup(mistakes, strcspn(mistakes, "\n")) : NULL;

    if (first)
        ccd_alert_show(GTK_WINDOW(window), _("Mend the part’s text before saving it"), first);
    return !first;
}

static void save_part(CcdWindow *window, Sequel *sequel)
{
    const char *path = ccd_document_device(ccd_window_document(window))->path;

    if (!check_part(window))
        sequel_finish(sequel, window, FALSE);
    else if (sequel->renames)
        save_part_as(window, sequel);
    else if (ccd_part_file_has_changed(window))
        ask_about_conflict(window, path, G_CALLBACK(on_part_conflict_answer), sequel);
    else
        save_part_to(window, path, sequel);
}

static void save(CcdWindow *window, Sequel *sequel)
{
    CcdDocument *document = ccd_window_document(window);

    ccd_window_finish_typing(window);
    if (ccd_document_part_is_modified(document))
        save_part(window, sequel);
    else if (ccd_document_device(document)->built_in || sequel->renames)
        save_settings(window, sequel);
    else
        save_settings_if_any(window, sequel);
}

void ccd_saving_save(CcdWindow *window)
{
    save(window, sequel_new(NULL, NULL));
}

void ccd_saving_save_as(CcdWindow *window)
{
    Sequel *sequel = sequel_new(NULL, NULL);

    sequel->renames = TRUE;
    save(window, sequel);
}

void ccd_saving_save_part_as(CcdWindow *window)
{
    ccd_window_finish_typing(window);
    if (check_part(window))
        save_part_as(window, NULL);
}

static void on_answer(GtkWindow *dialog, int response, Sequel *sequel)
{
    CcdWindow *window = CCD_WINDOW(gtk_window_get_transient_for(dialog));

    gtk_window_destroy(dialog);
    if (response == GTK_RESPONSE_ACCEPT)
        save(window, sequel);
    else
        sequel_finish(sequel, window, response == GTK_RESPONSE_REJECT);
}

static void ask(CcdWindow *window, Sequel *sequel)
{
    g_autofree char *name = ccd_document_name(ccd_window_document(window));
    GtkDialog *dialog = question_new(
        window, _("Save your changes?"),
        g_strdup_printf(_("The changes to “%s” will be lost unless you save them."), name));

    add_destructive_button(dialog, _("_Discard"), GTK_RESPONSE_REJECT);
    ccd_message_add_button(dialog, _("_Save"), GTK_RESPONSE_ACCEPT);
    gtk_dialog_set_default_response(dialog, GTK_RESPONSE_ACCEPT);
    g_signal_connect(dialog, "response", G_CALLBACK(on_answer), sequel);
    gtk_window_present(GTK_WINDOW(dialog));
}

void ccd_saving_reload(CcdWindow *window)
{
    CcdDocument *document = ccd_window_document(window);

    ccd_window_finish_typing(window);
    if (!ccd_document_path(document)) {
        ccd_part_file_reload(window);
        return;
    }
    if (!ccd_document_is_modified(document)) {
        ccd_opening_file(window, ccd_document_path(document));
        return;
    }

    g_autofree char *name = ccd_document_name(document);
    GtkDialog *dialog =
        question_new(window, _("Reload the file?"),
                     g_strdup_printf(_("Your changes to “%s” will be lost."), name));

    add_destructive_button(dialog, _("_Reload"), GTK_RESPONSE_REJECT);
    g_signal_connect(dialog, "response", G_CALLBACK(on_answer),
                     sequel_new(ccd_opening_file, ccd_document_path(document)));
    gtk_window_present(GTK_WINDOW(dialog));
}

static void guard_changes(CcdWindow *window, Sequel *sequel)
{
    if (ccd_document_is_modified(ccd_window_document(window)))
        ask(window, sequel);
    else
        sequel_finish(sequel, window, TRUE);
}

/* The values that the document came with, or that the user has been asked about. */
static void settle_values(CcdDocument *document)
{
    g_object_set_data_full(G_OBJECT(document), SETTLED_KEY,
                           ccd_parameters_copy(ccd_document_setup(document)->parameters),
                           (GDestroyNotify)ccd_parameters_free);
}

void ccd_saving_add(CcdWindow *window)
{
    settle_values(ccd_window_document(window));
    g_signal_connect(ccd_window_document(window), "replaced", G_CALLBACK(settle_values), NULL);
}

static void on_values_answer(GtkWindow *dialog, int response, Sequel *sequel)
{
    CcdWindow *window = CCD_WINDOW(gtk_window_get_transient_for(dialog));
    CcdDocument *document = ccd_window_document(window);
    g_autoptr(GError) error = NULL;

    gtk_window_destroy(dialog);
    if (response == GTK_RESPONSE_ACCEPT &&
        !ccd_own_values_add(ccd_document_setup(document), &error))
        ccd_alert_show(GTK_WINDOW(window), _("Your values were not kept"), error->message);
    if (error || (response != GTK_RESPONSE_ACCEPT && response != GTK_RESPONSE_REJECT)) {
        sequel_finish(sequel, window, FALSE);
        return;
    }
    settle_values(document);
    guard_changes(window, sequel);
}

static void offer_to_keep_values(CcdWindow *window, guint count, Sequel *sequel)
{
    GtkDialog *dialog = question_new(
        window, _("Keep your timing values for new documents?"),
        g_strdup_printf(
            g_dngettext(GETTEXT_PACKAGE,
                        "You entered %u value for the %s. New documents and datasheet charts can "
                        "start from this document’s values.",
                        "You entered %u values for the %s. New documents and datasheet charts can "
                        "start from this document’s values.",
                        count),
            count, ccd_document_device(ccd_window_document(window))->name));

    ccd_message_add_button(dialog, _("_Don’t Keep"), GTK_RESPONSE_REJECT);
    ccd_message_add_button(dialog, _("_Keep"), GTK_RESPONSE_ACCEPT);
    gtk_dialog_set_default_response(dialog, GTK_RESPONSE_ACCEPT);
    g_signal_connect(dialog, "response", G_CALLBACK(on_values_answer), sequel);
    gtk_window_present(GTK_WINDOW(dialog));
}

void ccd_saving_guard(CcdWindow *window, CcdProceedFunc proceed, const char *argument)
{
    CcdDocument *document = ccd_window_document(window);

    ccd_window_finish_typing(window);

    const guint entered = ccd_own_values_count_new(
        ccd_document_setup(document), g_object_get_data(G_OBJECT(document), SETTLED_KEY));

    if (entered > 0)
        offer_to_keep_values(window, entered, sequel_new(proceed, argument));
    else
        guard_changes(window, sequel_new(proceed, argument));
}
