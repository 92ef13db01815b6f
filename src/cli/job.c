#include "cli/command.h"

#include <glib/gi18n-lib.h>
#include <signal.h>
#include <unistd.h>

#define QUIET_START_US G_USEC_PER_SEC
#define REDRAW_US (G_USEC_PER_SEC / 5)

static const int stop_signals[] = {SIGHUP, SIGINT, SIGTERM};
static volatile sig_atomic_t caught_signal;

struct CcdJob {
    CcdProgress progress;
    gint64 next_redraw_us;
    gboolean shown;
    struct sigaction former[G_N_ELEMENTS(stop_signals)];
};

static void note_signal(int number)
{
    caught_signal = number;
}

static void report(double fraction, gpointer data)
{
    CcdJob *job = data;
    gint64 now_us = g_get_monotonic_time();

    if (caught_signal)
        g_cancellable_cancel(job->progress.cancellable);
    if (now_us < job->next_redraw_us || !isatty(STDERR_FILENO))
        return;

    g_autofree char *text = g_strdup_printf(_("%d%% done"), (int)(fraction * 100));

    g_printerr("\r%s", text);
    job->shown = TRUE;
    job->next_redraw_us = now_us + REDRAW_US;
}

CcdJob *ccd_job_begin(void)
{
    CcdJob *job = g_new0(CcdJob, 1);
    /* A second signal ends the program at once, in case the job is stuck. */
    const struct sigaction action = {.sa_handler = note_signal, .sa_flags = (int)SA_RESETHAND};

    job->progress = (CcdProgress){report, job, g_cancellable_new()};
    job->next_redraw_us = g_get_monotonic_time() + QUIET_START_US;
    for (gsize i = 0; i < G_N_ELEMENTS(stop_signals); i++) {
        sigaction(stop_signals[i], NULL, &job->former[i]);
        /* What nohup has turned off stays off. */
        if (job->former[i].sa_handler != SIG_IGN)
            sigaction(stop_signals[i], &action, NULL);
    }
    return job;
}

const CcdProgress *ccd_job_progress(const CcdJob *job)
{
    return &job->progress;
}

void ccd_job_end(CcdJob *job)
{
    if (job->shown)
        g_printerr("\r\033[K");
    for (gsize i = 0; i < G_N_ELEMENTS(stop_signals); i++)
        sigaction(stop_signals[i], &job->former[i], NULL);
    g_object_unref(job->progress.cancellable);
    g_free(job);
    if (caught_signal)
        raise(caught_signal);
}
