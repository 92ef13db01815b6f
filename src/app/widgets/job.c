#include "app/widgets/job.h"

#include "app/widgets/widgets.h"

#define TICK_MS 300
#define PROGRESS_STEPS 1000

typedef struct {
    GtkWindow *window;
    char *heading;
    CcdJobFunc work;
    CcdJobDoneFunc done;
    gpointer data;
    GCancellable *cancellable;
    gint steps_done; /* Atomic */
    guint timer;
    GtkDialog *dialog; /* NULL until the first tick */
    GtkWidget *bar;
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

void ccd_job_run(GtkWindow *window, const char *heading, CcdJobFunc work, CcdJobDoneFunc done,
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
