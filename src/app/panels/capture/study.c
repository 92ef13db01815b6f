#include "app/panels/capture/study.h"

#include <glib/gi18n-lib.h>

#include "app/shell/job.h"
#include "formats/quantity.h"
#include "render/rows.h"

#define STUDY_KEY "ccd-study"
#define TICK_MS 300
#define PROGRESS_STEPS 1000

struct _CcdStudy {
    GObject parent_instance;
    CcdViewState *view; /* It owns the study; NULL once it has gone */
    char *path;
    guint file_number;
    guint readings_begun;
    CcdCapture *capture;
    GError *reading_error;

    const CcdDevice *device; /* Whose pins the maps name */
    GHashTable *maps;        /* From a wire's name to "WIRE=CHANNEL" */
    GHashTable *introduced;  /* The names of the signals that have been given a row once */
    const CcdDevice *sensor;
    char *texts[CCD_STUDY_TEXT_COUNT];

    CcdTimeline *timeline; /* The last that an examination was asked for */
    CcdExamination *examination;
    gint chosen;

    /* One worker at a time: a newer wish cancels it, and starts when it has ended. */
    GCancellable *running;
    gboolean wanted;
    gboolean stopped;
    gint steps_done; /* Atomic */
    gboolean has_lasted;
    guint timer;
};

G_DEFINE_FINAL_TYPE(CcdStudy, ccd_study, G_TYPE_OBJECT)

static void announce(CcdStudy *self)
{
    g_signal_emit_by_name(self, "changed");
}

/* A captured row is drawn under its signal's, so a signal that neither chart has gets one. That
 * happens once, so that the user can hide it again. */
static void introduce_signals(CcdStudy *self, const CcdComparison *comparison)
{
    CcdView view = *ccd_view_state_view(self->view);

    for (guint i = 0; i < comparison->signal_count; i++) {
        const CcdIndex index = comparison->signals[i].signal;
        const CcdSignal *signal = &self->device->signals[index];

        if (comparison->signals[i].method != CCD_METHOD_SERIAL &&
            g_hash_table_add(self->introduced, (gpointer)signal->name) &&
            ccd_view_find_row(&view, CCD_CHART_V, index) == CCD_NONE &&
            ccd_view_find_row(&view, CCD_CHART_H, index) == CCD_NONE)
            ccd_view_show_row(&view, ccd_view_state_model(self->view),
                              signal->pixel_rate ? CCD_CHART_H : CCD_CHART_V, index);
    }
    ccd_view_state_set(self->view, &view);
}

/* Takes `examination`, which may be NULL. */
static void take_examination(CcdStudy *self, CcdExamination *examination)
{
    g_autoptr(GArray) rows = examination ? ccd_examination_rows(examination) : NULL;

    g_clear_pointer(&self->examination, ccd_examination_unref);
    self->examination = examination;
    self->chosen = -1;
    ccd_view_state_set_extra_rows(self->view, rows);
    if (rows)
        introduce_signals(self, examination->comparison);
}

static gboolean apply_text(CcdExamination *examination, CcdStudyText which, const char *text,
                           GError **error)
{
    const CcdTimeline *timeline = examination->model->timeline;
    CcdPosition position;

    if (!text || !*text)
        return TRUE;
    if (which == CCD_STUDY_TOLERANCE)
        return ccd_tolerance_parse(text, timeline, &examination->tolerance, error);
    examination->has_start = ccd_position_parse(text, &position, error) &&
                             ccd_timeline_resolve(timeline, &position, &examination->start, error);
    return examination->has_start;
}

static CcdExamination *prepare_examination(CcdStudy *self)
{
    CcdExamination *examination =
        ccd_examination_new(self->capture, ccd_view_state_model(self->view));
    g_autoptr(GStrvBuilder) maps = g_strv_builder_new();
    g_autoptr(GList) texts = g_hash_table_get_values(self->maps);

    for (const GList *text = texts; text; text = text->next)
        g_strv_builder_add(maps, text->data);
    examination->maps = g_strv_builder_end(maps);
    examination->sensor = self->sensor ? ccd_device_ref(self->sensor) : NULL;
    for (CcdStudyText which = 0; which < CCD_STUDY_TEXT_COUNT; which++)
        apply_text(examination, which, self->texts[which], NULL);
    return examination;
}

static void report(double fraction, gpointer self)
{
    g_atomic_int_set(&((CcdStudy *)self)->steps_done, (gint)(fraction * PROGRESS_STEPS));
}

static void examine_on_thread(GTask *task, gpointer self, gpointer examination,
                              GCancellable *cancellable)
{
    ccd_examination_run(examination, &(CcdProgress){report, self, cancellable});
    g_task_return_boolean(task, TRUE);
}

static gboolean on_tick(gpointer self)
{
    CCD_STUDY(self)->has_lasted = TRUE;
    g_signal_emit_by_name(self, "progressed");
    return G_SOURCE_CONTINUE;
}

static void start_worker(CcdStudy *self);

static void on_examined(GObject *source, GAsyncResult *result, gpointer data)
{
    CcdStudy *self = CCD_STUDY(source);
    g_autoptr(CcdExamination) examination = data;
    const gboolean finished = g_task_propagate_boolean(G_TASK(result), NULL);

    g_clear_object(&self->running);
    if (self->wanted) {
        start_worker(self);
    } else {
        g_clear_handle_id(&self->timer, g_source_remove);
        self->has_lasted = FALSE;
        if (finished)
            take_examination(self, g_steal_pointer(&examination));
        if (self->view)
            announce(self);
    }
    g_application_release(g_application_get_default());
}

static void start_worker(CcdStudy *self)
{
    CcdExamination *examination = prepare_examination(self);

    self->wanted = FALSE;
    self->running = g_cancellable_new();
    report(0, self);
    if (!self->timer)
        self->timer = g_timeout_add(TICK_MS, on_tick, self);

    g_autoptr(GTask) task = g_task_new(self, self->running, on_examined, examination);
    g_application_hold(g_application_get_default());
    g_task_set_task_data(task, examination, NULL);
    g_task_run_in_thread(task, examine_on_thread);
}

static void cancel_worker(CcdStudy *self)
{
    self->wanted = FALSE;
    g_cancellable_cancel(self->running);
}

void ccd_study_examine(CcdStudy *self)
{
    g_clear_pointer(&self->timeline, ccd_timeline_unref);
    self->timeline = ccd_timeline_ref(ccd_view_state_model(self->view)->timeline);
    self->stopped = FALSE;
    cancel_worker(self);
    self->wanted = self->capture != NULL;
    if (self->wanted && !self->running)
        start_worker(self);
    announce(self);
}

void ccd_study_stop(CcdStudy *self)
{
    self->stopped = TRUE;
    cancel_worker(self);
    take_examination(self, NULL);
    announce(self);
}

gboolean ccd_study_is_busy(CcdStudy *self)
{
    return self->wanted || (self->running && !g_cancellable_is_cancelled(self->running));
}

double ccd_study_progress(CcdStudy *self)
{
    return self->has_lasted && ccd_study_is_busy(self)
               ? (double)g_atomic_int_get(&self->steps_done) / PROGRESS_STEPS
               : -1;
}

static void forget_choices(CcdStudy *self)
{
    g_hash_table_remove_all(self->maps);
    g_hash_table_remove_all(self->introduced);
    for (CcdStudyText which = 0; which < CCD_STUDY_TEXT_COUNT; which++)
        g_clear_pointer(&self->texts[which], g_free);
}

/* Takes the capture and the error. With a path, it is another file. */
static void take_capture(CcdStudy *self, const char *path, CcdCapture *capture, GError *error)
{
    if (path) {
        g_free(self->path);
        self->path = *path ? g_strdup(path) : NULL;
        self->file_number++;
        forget_choices(self);
    }
    g_clear_pointer(&self->capture, ccd_capture_unref);
    g_clear_error(&self->reading_error);
    self->capture = capture;
    self->reading_error = error;
    take_examination(self, NULL);
    ccd_study_examine(self);
}

void ccd_study_close(CcdStudy *self)
{
    self->readings_begun++;
    take_capture(self, "", NULL, NULL);
}

typedef struct {
    CcdStudy *study;
    guint number;
    char *path;
    gboolean again;
    CcdCaptureOptions options;
    CcdCapture *capture;
} Reading;

static gboolean read_on_thread(gpointer data, const CcdProgress *progress, GError **error)
{
    Reading *reading = data;

    reading->capture = ccd_capture_read(reading->path, &reading->options, progress, error);
    return reading->capture != NULL;
}

static void on_read(GtkWindow *window, gpointer data, const GError *error)
{
    g_autofree Reading *reading = data;
    g_autoptr(CcdStudy) self = reading->study;
    g_autoptr(CcdCapture) capture = reading->capture;
    g_autofree char *path = reading->path;

    ccd_capture_options_clear(&reading->options);
    if (!gtk_widget_get_visible(GTK_WIDGET(window)) || reading->number != self->readings_begun)
        return;
    if (g_error_matches(error, CCD_ERROR, CCD_ERROR_CANCELLED))
        ccd_window_confirm(CCD_WINDOW(window), _("Reading the capture was cancelled"));
    else
        take_capture(self, reading->again ? NULL : path, g_steal_pointer(&capture),
                     error ? g_error_copy(error) : NULL);
}

void ccd_study_read(CcdStudy *self, CcdWindow *window, const char *path, CcdCaptureOptions *options)
{
    Reading *reading = g_new(Reading, 1);

    *reading = (Reading){.study = g_object_ref(self),
                         .number = ++self->readings_begun,
                         .path = g_strdup(path ? path : self->path),
                         .again = !path};
    if (options) {
        reading->options = *options;
        *options = (CcdCaptureOptions){0};
    }
    ccd_job_run(GTK_WINDOW(window), _("Reading the capture…"), read_on_thread, on_read, reading);
}

void ccd_study_map(CcdStudy *self, const char *wire, const CcdChannel *channel, gboolean inverted)
{
    g_hash_table_insert(self->maps, g_strdup(wire),
                        g_strconcat(wire, channel && inverted ? "=!" : "=",
                                    channel ? channel->full_name : "", NULL));
    ccd_study_examine(self);
}

void ccd_study_forget_maps(CcdStudy *self)
{
    g_hash_table_remove_all(self->maps);
    ccd_study_examine(self);
}

gboolean ccd_study_has_maps(CcdStudy *self)
{
    return g_hash_table_size(self->maps) > 0;
}

void ccd_study_set_sensor(CcdStudy *self, const CcdDevice *sensor)
{
    g_clear_pointer(&self->sensor, ccd_device_unref);
    self->sensor = sensor ? ccd_device_ref(sensor) : NULL;
    ccd_study_examine(self);
}

const CcdDevice *ccd_study_sensor(CcdStudy *self)
{
    return self->sensor;
}

gboolean ccd_study_set_text(CcdStudy *self, CcdStudyText which, const char *text, GError **error)
{
    g_autofree char *stripped = g_strstrip(g_strdup(text));
    CcdExamination trial = {.model = ccd_view_state_model(self->view)};

    if (g_str_equal(stripped, ccd_study_text(self, which)))
        return TRUE;
    if (!apply_text(&trial, which, stripped, error))
        return FALSE;
    g_free(self->texts[which]);
    self->texts[which] = g_steal_pointer(&stripped);
    ccd_study_examine(self);
    return TRUE;
}

const char *ccd_study_text(CcdStudy *self, CcdStudyText which)
{
    return self->texts[which] ? self->texts[which] : "";
}

void ccd_study_choose(CcdStudy *self, guint difference)
{
    const CcdDifference *chosen = &ccd_study_comparison(self)->differences[difference];

    self->chosen = (gint)difference;
    ccd_view_state_go_to(self->view, chosen->time, chosen->signal);
    g_signal_emit_by_name(self, "stepped");
}

void ccd_study_step(CcdStudy *self, gint steps)
{
    const CcdComparison *comparison = ccd_study_comparison(self);
    const gint count = comparison ? (gint)comparison->difference_count : 0;
    const gint from = self->chosen < 0 && steps < 0 ? 0 : self->chosen;

    if (count > 0)
        ccd_study_choose(self, (guint)((from + steps % count + count) % count));
}

gint ccd_study_chosen(CcdStudy *self)
{
    return self->chosen;
}

void ccd_study_go_to(CcdStudy *self, CcdTicks capture_time, const char *signal)
{
    const CcdComparison *comparison = ccd_study_comparison(self);
    CcdIndex index = CCD_NONE;

    if (signal)
        index = ccd_device_find(self->device, CCD_LIST_SIGNALS, signal, NULL);
    if (comparison)
        ccd_view_state_go_to(self->view,
                             ccd_alignment_to_model(comparison->alignment, capture_time), index);
}

CcdViewState *ccd_study_view(CcdStudy *self)
{
    return self->view;
}

const char *ccd_study_path(CcdStudy *self)
{
    return self->path;
}

guint ccd_study_file_number(CcdStudy *self)
{
    return self->file_number;
}

const CcdCapture *ccd_study_capture(CcdStudy *self)
{
    return self->capture;
}

const GError *ccd_study_reading_error(CcdStudy *self)
{
    return self->reading_error;
}

const CcdExamination *ccd_study_examination(CcdStudy *self)
{
    return self->examination;
}

const CcdComparison *ccd_study_comparison(CcdStudy *self)
{
    return self->examination ? self->examination->comparison : NULL;
}

static void on_document_replaced(CcdStudy *self, CcdDocument *document)
{
    if (self->device != ccd_document_device(document)) {
        forget_choices(self);
        g_clear_pointer(&self->sensor, ccd_device_unref);
        g_clear_pointer(&self->device, ccd_device_unref);
        self->device = ccd_device_ref(ccd_document_device(document));
    }
    take_examination(self, NULL);
    ccd_study_examine(self);
}

static void on_document_changed(CcdStudy *self, CcdDocument *document)
{
    if (self->capture && !self->stopped && ccd_document_model(document)->timeline != self->timeline)
        ccd_study_examine(self);
}

static void ccd_study_finalize(GObject *object)
{
    CcdStudy *self = CCD_STUDY(object);

    forget_choices(self);
    g_hash_table_unref(self->maps);
    g_hash_table_unref(self->introduced);
    g_clear_pointer(&self->examination, ccd_examination_unref);
    g_clear_pointer(&self->timeline, ccd_timeline_unref);
    g_clear_pointer(&self->capture, ccd_capture_unref);
    g_clear_pointer(&self->sensor, ccd_device_unref);
    g_clear_error(&self->reading_error);
    ccd_device_unref(self->device);
    g_free(self->path);
    G_OBJECT_CLASS(ccd_study_parent_class)->finalize(object);
}

static void ccd_study_class_init(CcdStudyClass *class)
{
    static const char *const signals[] = {"changed", "stepped", "progressed"};

    G_OBJECT_CLASS(class)->finalize = ccd_study_finalize;
    for (gsize i = 0; i < G_N_ELEMENTS(signals); i++)
        g_signal_new(signals[i], CCD_TYPE_STUDY, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                     G_TYPE_NONE, 0);
}

static void ccd_study_init(CcdStudy *self)
{
    self->maps = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    self->introduced = g_hash_table_new(g_str_hash, g_str_equal);
}

/* A worker may keep the study for a little longer. */
static void lose_view(gpointer data)
{
    g_autoptr(CcdStudy) self = data;

    self->view = NULL;
    cancel_worker(self);
    g_object_run_dispose(G_OBJECT(self));
}

CcdStudy *ccd_study_of(CcdViewState *view)
{
    CcdStudy *self = g_object_get_data(G_OBJECT(view), STUDY_KEY);
    CcdDocument *document = ccd_view_state_document(view);

    if (self)
        return self;
    self = g_object_new(CCD_TYPE_STUDY, NULL);
    self->view = view;
    g_object_set_data_full(G_OBJECT(view), STUDY_KEY, self, lose_view);
    g_signal_connect_object(document, "replaced", G_CALLBACK(on_document_replaced), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "changed", G_CALLBACK(on_document_changed), self,
                            G_CONNECT_SWAPPED);
    on_document_replaced(self, document);
    return self;
}
