#include "app/shell/files/recovery.h"

#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>

#include "app/shell/application.h"
#include "app/shell/files/draft.h"
#include "app/shell/files/file_watch.h"
#include "app/widgets/widgets.h"
#include "files/device/device_file.h"
#include "files/settings_file.h"

#define RECOVERY_KEY "ccd-recovery"
#define DELAY_MS 1000

typedef struct {
    CcdWindow *window;
    CcdDraft *draft;   /* This window's own; NULL while there is nothing to lose */
    CcdDraft *written; /* The one that another thread is writing, or NULL */
    guint timer;
    gboolean warned;
    GtkWidget *bar;
    CcdDraft *offered;
    GPtrArray *postponed; /* Of CcdDraft: held, so that the next offer is of another */
} Recovery;

static Recovery *recovery_of(CcdWindow *window)
{
    return g_object_get_data(G_OBJECT(window), RECOVERY_KEY);
}

static void note_outcome(Recovery *self, const GError *error)
{
    if (error && !self->warned)
        ccd_window_show_problem(self->window, _("Unsaved work would not survive a crash."), error);
    self->warned = error != NULL;
}

static void write_on_thread(GTask *task, gpointer window, gpointer setup,
                            G_GNUC_UNUSED GCancellable *cancellable)
{
    GError *error = NULL;

    if (ccd_draft_write(recovery_of(window)->written, setup, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void on_written(GObject *window, GAsyncResult *result, G_GNUC_UNUSED gpointer data)
{
    Recovery *self = recovery_of(CCD_WINDOW(window));
    CcdDraft *written = g_steal_pointer(&self->written);
    g_autoptr(GError) error = NULL;

    g_task_propagate_boolean(G_TASK(result), &error);
    if (written == self->draft)
        note_outcome(self, error);
    else
        ccd_draft_delete(written);
    g_application_release(g_application_get_default());
}

static gboolean write_draft(gpointer data)
{
    Recovery *self = data;
    CcdDocument *document = ccd_window_document(self->window);
    g_autoptr(GError) error = NULL;

    if (self->written)
        return G_SOURCE_CONTINUE;
    self->timer = 0;
    if (!self->draft)
        self->draft =
            ccd_draft_new(ccd_document_path(document), ccd_file_watch_stamp(self->window), &error);
    if (!self->draft || !ccd_draft_write_part(self->draft, document, &error)) {
        note_outcome(self, error);
        return G_SOURCE_REMOVE;
    }

    g_autoptr(GTask) task = g_task_new(self->window, NULL, on_written, NULL);
    self->written = self->draft;
    g_application_hold(g_application_get_default());
    g_task_set_task_data(task, ccd_view_state_to_setup(ccd_window_view_state(self->window)),
                         (GDestroyNotify)ccd_setup_free);
    g_task_run_in_thread(task, write_on_thread);
    return G_SOURCE_REMOVE;
}

/* One that is being written is deleted when that is done. */
static void forget_draft(Recovery *self)
{
    g_clear_handle_id(&self->timer, g_source_remove);
    if (self->draft && self->draft != self->written)
        ccd_draft_delete(self->draft);
    self->draft = NULL;
}

/* The timer is not put back by further edits, so that steady work is kept too. */
static void on_document_changed(CcdWindow *window)
{
    Recovery *self = recovery_of(window);

    if (!ccd_document_is_modified(ccd_window_document(window)))
        forget_draft(self);
    else if (!self->timer && gtk_widget_get_realized(GTK_WIDGET(window)))
        self->timer = g_timeout_add(DELAY_MS, write_draft, self);
}

static gboolean take_setup(CcdSetup *setup, gconstpointer work, G_GNUC_UNUSED GError **error)
{
    g_autoptr(CcdSetup) copy = ccd_setup_copy(work);
    const CcdSetup former = *setup;

    *setup = *copy;
    *copy = former;
    return TRUE;
}

static const CcdDevice *read_part(const CcdDraftPart *part, const char *text, GError **error)
{
    g_autofree char *name = g_filename_display_name(part->path);

    return ccd_device_file_parse(text, name, part->path, error);
}

static CcdSetup *read_work(const CcdDraft *draft, const CcdDraftPart *part, GError **error)
{
    g_autoptr(CcdDeviceRef) device = part->path ? read_part(part, part->sound_text, error) : NULL;

    return device || !part->path ? ccd_settings_file_read(draft->path, device, NULL, error) : NULL;
}

/* The work becomes an edit of its file, so it counts as unsaved and Undo shows the file. */
static gboolean restore_into(CcdWindow *window, const CcdDraft *draft, const CcdDraftPart *part,
                             const CcdSetup *work, GError **error)
{
    CcdDocument *document = ccd_window_document(window);
    g_autoptr(CcdDeviceRef) saved_part =
        part->saved_text ? read_part(part, part->saved_text, NULL) : NULL;
    const CcdDevice *device = saved_part ? saved_part : work->device;
    g_autoptr(CcdSetup) saved =
        draft->origin && g_file_test(draft->origin, G_FILE_TEST_IS_REGULAR)
            ? ccd_settings_file_read(draft->origin, part->path ? device : NULL, NULL, NULL)
            : NULL;
    g_autoptr(CcdSetup) blank = ccd_setup_new(device);

    if (!(saved && saved->device == device &&
          ccd_document_replace(document, saved, draft->origin, NULL)) &&
        !ccd_document_replace(document, blank, NULL, error))
        return FALSE;
    ccd_file_watch_set_stamp(window, draft->stamp);
    if (!ccd_document_edit(document, take_setup, work, error))
        return FALSE;
    if (part->path) {
        ccd_document_type_part(document, part->text);
        ccd_document_set_saved_part_text(document, part->saved_text);
    }
    ccd_view_state_set_text(ccd_window_view_state(window), work->view);
    return TRUE;
}

/* Another window, unless this one holds nothing that would be missed. */
static CcdWindow *window_for(CcdWindow *window, const CcdDraft *draft)
{
    CcdDocument *document = ccd_window_document(window);
    const char *path = ccd_document_path(document);

    ccd_window_finish_typing(window);
    if (!ccd_document_is_modified(document) && (!path || g_strcmp0(path, draft->origin) == 0))
        return window;
    return ccd_application_open_window(gtk_window_get_application(GTK_WINDOW(window)));
}

static void on_later(Recovery *self)
{
    g_ptr_array_add(self->postponed, g_steal_pointer(&self->offered));
    ccd_recovery_offer(self->window);
}

static void on_discard(Recovery *self)
{
    g_clear_pointer(&self->offered, ccd_draft_delete);
    ccd_recovery_offer(self->window);
}

static void on_restore(Recovery *self)
{
    g_autoptr(GError) error = NULL;
    g_auto(CcdDraftPart) part = ccd_draft_read_part(self->offered);
    g_autoptr(CcdSetup) work = read_work(self->offered, &part, &error);
    CcdWindow *target = work ? window_for(self->window, self->offered) : NULL;

    if (!work || !restore_into(target, self->offered, &part, work, &error)) {
        ccd_alert_show(GTK_WINDOW(self->window), _("The work was not restored"), error->message);
        return;
    }
    if (ccd_document_is_modified(ccd_window_document(target)))
        recovery_of(target)->draft = g_steal_pointer(&self->offered);
    on_discard(self);
}

static char *describe_draft(const CcdDraft *draft)
{
    GStatBuf status = {0};

    g_stat(draft->path, &status);
    g_autoptr(GDateTime) time = g_date_time_new_from_unix_local(status.st_mtime);
    g_autofree char *when = g_date_time_format(time, "%F %R");
    g_auto(CcdDraftPart) part = ccd_draft_read_part(draft);
    const char *path = draft->origin ? draft->origin : part.path;
    if (!path)
        return g_strdup_printf(_("The program stopped with a new document unsaved (%s)."), when);

    g_autofree char *name = g_filename_display_basename(path);
    return g_strdup_printf(_("The program stopped with changes to “%s” unsaved (%s)."), name, when);
}

void ccd_recovery_offer(CcdWindow *window)
{
    Recovery *self = recovery_of(window);

    if (!self->offered)
        self->offered = ccd_draft_claim();
    if (!self->offered)
        g_ptr_array_set_size(self->postponed, 0);

    g_autofree char *text = self->offered ? describe_draft(self->offered) : NULL;
    ccd_banner_show(self->bar, text);
}

/* A window closes only once its work is saved or given up. */
static void on_closed(Recovery *self)
{
    forget_draft(self);
    g_clear_pointer(&self->offered, ccd_draft_release);
    g_ptr_array_set_size(self->postponed, 0);
}

static void recovery_free(gpointer data)
{
    Recovery *self = data;

    g_ptr_array_unref(self->postponed);
    g_free(self);
}

void ccd_recovery_add(CcdWindow *window)
{
    Recovery *self = g_new0(Recovery, 1);

    self->window = window;
    self->postponed = g_ptr_array_new_with_free_func((GDestroyNotify)ccd_draft_release);
    self->bar = ccd_window_add_offer(window);
    ccd_banner_add_button(self->bar, _("Restore"), G_CALLBACK(on_restore), self);
    ccd_banner_add_button(self->bar, _("Not Now"), G_CALLBACK(on_later), self);
    ccd_banner_add_button(self->bar, _("Throw Away"), G_CALLBACK(on_discard), self);
    g_object_set_data_full(G_OBJECT(window), RECOVERY_KEY, self, recovery_free);
    g_signal_connect_swapped(window, "unrealize", G_CALLBACK(on_closed), self);
    g_signal_connect_swapped(ccd_window_document(window), "changed",
                             G_CALLBACK(on_document_changed), window);
}
