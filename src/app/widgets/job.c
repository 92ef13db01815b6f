#include "app/widgets/job.h"

#include <glib/gi18n-lib.h>

#include "app/widgets/widgets.h"

#define TICK_MS CCD_JOB_PATIENCE_MS
#define PROGRESS_STEPS 1000
#define STALE_OPACITY 0.4

typedef struct {
    GtkWindow *window;
    char *heading;
    CcdWorkFunc work;
    CcdJobDoneFunc done;
    gpointer data;
    GCancellable *cancellable;
    gint steps_done; /* Atomic */
    guint timer;
    GtkDialog *dialog; /* NULL until the first tick */
    GtkWidget *bar;
    GAsyncQueue *ended; /* For one that is waited for: gets the job when `error` is final */
    GError *error;
} Job;

static void report(double fraction, gpointer data)
{
    Job *job = data;

    g_atomic_int_set(&job->steps_done, (gint)(fraction * PROGRESS_STEPS));
}

static void run_on_thread(GTask *task, G_GNUC_UNUSED gpointer source, gpointer data,
                          G_GNUC_UNUSED GCancellable *cancellable)
{
    Job *job = data;
    const CcdProgress progress = {report, job, job->cancellable};
    GError *error = NULL;

    if (job->work(job->data, &progress, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void show_dialog(Job *job)
{
    job->dialog = ccd_message_new(job->window, job->heading, NULL);
    ccd_dialog_add_answers(job->dialog, NULL, NULL);
    job->bar = ccd_message_add(job->dialog, gtk_progress_bar_new());
    ccd_widget_set_accessible_name(job->bar, job->heading);
    gtk_window_set_hide_on_close(GTK_WINDOW(job->dialog), TRUE);
    g_signal_connect_swapped(job->dialog, "response", G_CALLBACK(g_cancellable_cancel),
                             job->cancellable);
    gtk_window_present(GTK_WINDOW(job->dialog));
}

static gboolean on_tick(gpointer data)
{
    Job *job = data;

    if (!gtk_widget_get_visible(GTK_WIDGET(job->window)))
        return G_SOURCE_CONTINUE;
    if (!job->dialog)
        show_dialog(job);
    gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(job->bar),
                                  (double)g_atomic_int_get(&job->steps_done) / PROGRESS_STEPS);
    return G_SOURCE_CONTINUE;
}

static void on_finished(G_GNUC_UNUSED GObject *source, GAsyncResult *result, gpointer data)
{
    Job *job = data;
    g_autoptr(GError) error = NULL;

    g_task_propagate_boolean(G_TASK(result), &error);
    g_source_remove(job->timer);
    if (job->dialog)
        gtk_window_destroy(GTK_WINDOW(job->dialog));
    job->done(job->window, job->data, error);
    g_application_release(g_application_get_default());
    g_object_unref(job->cancellable);
    g_free(job->heading);
    g_free(job);
}

void ccd_job_run(GtkWindow *window, const char *heading, CcdWorkFunc work, CcdJobDoneFunc done,
                 gpointer data)
{
    Job *job = g_new(Job, 1);
    g_autoptr(GTask) task = g_task_new(window, NULL, on_finished, job);

    *job = (Job){.window = window,
                 .heading = g_strdup(heading),
                 .work = work,
                 .done = done,
                 .data = data,
                 .cancellable = g_cancellable_new(),
                 .timer = g_timeout_add(TICK_MS, on_tick, job)};
    g_application_hold(g_application_get_default());
    g_task_set_task_data(task, job, NULL);
    g_task_run_in_thread(task, run_on_thread);
}

static gpointer run_awaited(gpointer data)
{
    Job *job = data;

    job->work(job->data, &(CcdProgress){report, job, job->cancellable}, &job->error);
    g_async_queue_push(job->ended, job);
    g_main_context_wakeup(NULL);
    return NULL;
}

static void wait_with_dialog(Job *job)
{
    g_autoptr(GtkWidget) content = g_object_ref(gtk_window_get_child(job->window));
    /* The dialog closes any popover, though the caller may be one of that popover's handlers. */
    GtkWidget *focus = gtk_window_get_focus(job->window);
    GtkNative *caller = focus ? gtk_widget_get_native(focus) : GTK_NATIVE(job->window);

    g_object_ref(caller);
    gtk_widget_set_opacity(content, STALE_OPACITY);
    job->timer = g_timeout_add(TICK_MS, on_tick, job);
    on_tick(job);
    while (!g_async_queue_try_pop(job->ended))
        g_main_context_iteration(NULL, TRUE);
    gtk_widget_set_opacity(content, 1);
    g_source_remove(job->timer);
    if (job->dialog)
        gtk_window_destroy(GTK_WINDOW(job->dialog));
    g_idle_add_once(g_object_unref, caller);
}

gboolean ccd_job_wait(gpointer window, const char *heading, guint patience_ms, CcdWorkFunc work,
                      gpointer data, GError **error)
{
    static gboolean is_waiting;

    if (is_waiting)
        return ccd_fail(error, CCD_ERROR_CANCELLED, _("Other work is still under way."));
    if (patience_ms == 0)
        return work(data, NULL, error);

    g_autofree char *own_heading = g_strdup(heading);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GAsyncQueue) ended = g_async_queue_new();
    Job job = {window, own_heading, work, .data = data, .cancellable = cancellable, .ended = ended};
    GThread *thread = g_thread_new("job", run_awaited, &job);

    is_waiting = TRUE;
    if (!g_async_queue_timeout_pop(ended, (guint64)patience_ms * G_TIME_SPAN_MILLISECOND))
        wait_with_dialog(&job);
    is_waiting = FALSE;
    g_thread_join(thread);
    if (job.error)
        g_propagate_error(error, job.error);
    return job.error == NULL;
}
