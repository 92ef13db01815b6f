#include "app/shell/files/saving.h"

#include <glib/gi18n-lib.h>

#include "app/shell/files/file_chooser.h"
#include "app/shell/files/file_watch.h"
#include "app/shell/files/opening.h"
#include "app/shell/files/part_file.h"
#include "app/shell/files/recent.h"
#include "app/widgets/job.h"
#include "app/widgets/widgets.h"
#include "document/own_values.h"
#include "files/settings_file.h"

#define SETTLED_KEY "ccd-settled-values"
#define RESPONSE_SAVE_AS GTK_RESPONSE_APPLY
#define RESPONSE_RELOAD GTK_RESPONSE_REJECT

typedef enum {
    FILE_SETTINGS,
    FILE_PART, /* The settings follow it */
    FILE_PART_ALONE,
} File;

/* A save, and what waits on it. */
typedef struct {
    CcdWindow *window;
    CcdDocument *document;
    File file;              /* Whose turn it is */
    gboolean renames;       /* It is a Save As */
    CcdProceedFunc proceed; /* May be NULL */
    char *argument;
} Saving;

/* What is being typed belongs in the file too. */
static Saving *begin(CcdWindow *window, gboolean renames, CcdProceedFunc proceed,
                     const char *argument)
{
    Saving *saving = g_new(Saving, 1);

    ccd_window_finish_typing(window);
    *saving = (Saving){window,  ccd_window_document(window), FILE_SETTINGS, renames,
                       proceed, g_strdup(argument)};
    return saving;
}

static void finish(Saving *saving, gboolean go_on)
{
    if (go_on && saving->proceed)
        saving->proceed(saving->window, saving->argument);
    g_free(saving->argument);
    g_free(saving);
}

static const char *path_of(const Saving *saving)
{
    return saving->file == FILE_SETTINGS ? ccd_document_path(saving->document)
                                         : ccd_document_device(saving->document)->path;
}

typedef struct {
    const CcdSetup *setup;
    const char *path;
} Writing;

static gboolean write_file(gpointer data, const CcdProgress *progress, GError **error)
{
    const Writing *writing = data;

    return ccd_settings_file_save(writing->setup, writing->path, progress, error);
}

static gboolean write_settings(CcdWindow *window, const char *path)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(CcdSetup) setup = ccd_view_state_to_setup(ccd_window_view_state(window));
    const guint patience_ms =
        setup->events->len >= CCD_LONG_SEQUENCE_EVENTS ? CCD_JOB_PATIENCE_MS : 0;

    if (!ccd_job_wait(window, _("Saving…"), patience_ms, write_file, &(Writing){setup, path},
                      &error)) {
        if (!g_error_matches(error, CCD_ERROR, CCD_ERROR_CANCELLED))
            ccd_alert_show(window, _("The settings were not saved"), error->message);
        return FALSE;
    }

    g_autofree char *stamp = ccd_file_stamp(path);
    ccd_file_watch_set_stamp(window, stamp);
    ccd_recent_add(path);
    ccd_document_mark_saved(ccd_window_document(window), path);
    return TRUE;
}

static void save_file(Saving *saving, File file);

static void save_settings_if_any(Saving *saving)
{
    if (ccd_document_path(saving->document) || ccd_document_settings_are_modified(saving->document))
        save_file(saving, FILE_SETTINGS);
    else
        finish(saving, TRUE);
}

static void save_to(CcdWindow *window, const char *path, gpointer data)
{
    Saving *saving = data;
    const gboolean written =
        path &&
        (saving->file == FILE_SETTINGS ? write_settings : ccd_part_file_write)(window, path);

    if (written && saving->file == FILE_PART)
        save_settings_if_any(saving);
    else
        finish(saving, written);
}

static void save_as(Saving *saving)
{
    const CcdFileRequest settings = {_("Save Settings"), _("Settings files"),
                                     CCD_DOCUMENT_EXTENSION, .saving = TRUE, .is_document = TRUE};
    const CcdFileRequest part = {_("Save the Part"), _("Device files"), "json", .saving = TRUE,
                                 .is_part = TRUE};

    ccd_file_chooser_ask(saving->window, saving->file == FILE_SETTINGS ? &settings : &part, save_to,
                         saving);
}

static void on_conflict_answer(G_GNUC_UNUSED GtkWindow *parent, int response, gpointer data)
{
    Saving *saving = data;

    if (response == RESPONSE_RELOAD && saving->file == FILE_SETTINGS)
        ccd_opening_file(saving->window, path_of(saving));
    else if (response == RESPONSE_RELOAD)
        ccd_part_file_reload(saving->window);
    if (response == RESPONSE_SAVE_AS)
        save_as(saving);
    else
        save_to(saving->window, response == GTK_RESPONSE_ACCEPT ? path_of(saving) : NULL, saving);
}

static void ask_about_conflict(Saving *saving)
{
    g_autofree char *name = g_filename_display_basename(path_of(saving));
    g_autofree char *detail =
        g_strdup_printf(_("Overwriting “%s” loses that program’s changes. Reloading it loses "
                          "yours. Saving under another name keeps both."),
                        name);
    GtkDialog *dialog =
        ccd_message_new(saving->window, _("Another program has changed the file"), detail);

    ccd_dialog_add_answers(dialog, NULL,
                           (CcdAnswer[]){{_("_Reload"), RESPONSE_RELOAD, TRUE},
                                         {_("_Overwrite"), GTK_RESPONSE_ACCEPT, TRUE},
                                         {_("Save _As…"), RESPONSE_SAVE_AS, FALSE},
                                         {0}});
    ccd_message_ask(dialog, on_conflict_answer, saving);
}

static void save_file(Saving *saving, File file)
{
    const char *mistakes = ccd_document_part_mistakes(saving->document);

    saving->file = file;
    /* A file that could not be opened again is never written. */
    if (file != FILE_SETTINGS && mistakes) {
        g_autofree char *first = g_strndup(mistakes, strcspn(mistakes, "\n"));

        ccd_alert_show(saving->window, _("Mend the part’s text before saving it"), first);
        finish(saving, FALSE);
    } else if (!path_of(saving) || saving->renames) {
        save_as(saving);
    } else if ((file == FILE_SETTINGS ? ccd_file_watch_has_changed
                                      : ccd_part_file_has_changed)(saving->window)) {
        ask_about_conflict(saving);
    } else {
        save_to(saving->window, path_of(saving), saving);
    }
}

static void save(Saving *saving)
{
    if (ccd_document_part_is_modified(saving->document))
        save_file(saving, FILE_PART);
    else if (ccd_document_device(saving->document)->built_in || saving->renames)
        save_file(saving, FILE_SETTINGS);
    else
        save_settings_if_any(saving);
}

void ccd_saving_save(CcdWindow *window)
{
    save(begin(window, FALSE, NULL, NULL));
}

void ccd_saving_save_as(CcdWindow *window)
{
    save(begin(window, TRUE, NULL, NULL));
}

void ccd_saving_save_part_as(CcdWindow *window)
{
    save_file(begin(window, TRUE, NULL, NULL), FILE_PART_ALONE);
}

static void on_answer(G_GNUC_UNUSED GtkWindow *parent, int response, gpointer saving)
{
    if (response == GTK_RESPONSE_ACCEPT)
        save(saving);
    else
        finish(saving, response == GTK_RESPONSE_REJECT);
}

/* Before a reload, saving is no answer. */
static void guard_changes(Saving *saving, gboolean reloads)
{
    if (!ccd_document_is_modified(saving->document)) {
        finish(saving, TRUE);
        return;
    }

    g_autofree char *name = ccd_document_name(saving->document);
    g_autofree char *detail =
        g_strdup_printf(reloads ? _("Your changes to “%s” will be lost.")
                                : _("The changes to “%s” will be lost unless you save them."),
                        name);
    GtkDialog *dialog = ccd_message_new(
        saving->window, reloads ? _("Reload the file?") : _("Save your changes?"), detail);

    ccd_dialog_add_answers(
        dialog, reloads ? NULL : _("_Save"),
        (CcdAnswer[]){{reloads ? _("_Reload") : _("_Discard"), GTK_RESPONSE_REJECT, TRUE}, {0}});
    ccd_message_ask(dialog, on_answer, saving);
}

void ccd_saving_reload(CcdWindow *window)
{
    const char *path = ccd_document_path(ccd_window_document(window));

    if (path) {
        guard_changes(begin(window, FALSE, ccd_opening_file, path), TRUE);
        return;
    }
    ccd_window_finish_typing(window);
    ccd_part_file_reload(window);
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

static void on_values_answer(GtkWindow *parent, int response, gpointer data)
{
    Saving *saving = data;
    g_autoptr(GError) error = NULL;

    if (response == GTK_RESPONSE_ACCEPT &&
        !ccd_own_values_add(ccd_document_setup(saving->document), &error))
        ccd_alert_show(parent, _("Your values were not kept"), error->message);
    if (error || (response != GTK_RESPONSE_ACCEPT && response != GTK_RESPONSE_REJECT)) {
        finish(saving, FALSE);
        return;
    }
    settle_values(saving->document);
    guard_changes(saving, FALSE);
}

void ccd_saving_guard(CcdWindow *window, CcdProceedFunc proceed, const char *argument)
{
    Saving *saving = begin(window, FALSE, proceed, argument);
    const CcdSetup *setup = ccd_document_setup(saving->document);
    const guint count =
        ccd_own_values_count_new(setup, g_object_get_data(G_OBJECT(saving->document), SETTLED_KEY));

    if (count == 0) {
        guard_changes(saving, FALSE);
        return;
    }

    g_autofree char *detail = g_strdup_printf(
        g_dngettext(GETTEXT_PACKAGE,
                    "You entered %u value for the %s. New documents and datasheet charts can "
                    "start from this document’s values.",
                    "You entered %u values for the %s. New documents and datasheet charts can "
                    "start from this document’s values.",
                    count),
        count, setup->device->name);
    GtkDialog *dialog =
        ccd_message_new(window, _("Keep your timing values for new documents?"), detail);

    ccd_dialog_add_answers(dialog, _("_Keep"),
                           (CcdAnswer[]){{_("_Don’t Keep"), GTK_RESPONSE_REJECT, FALSE}, {0}});
    ccd_message_ask(dialog, on_values_answer, saving);
}
