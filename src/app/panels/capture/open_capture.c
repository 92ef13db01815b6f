#include "app/panels/capture/open_capture.h"

#include <glib/gi18n-lib.h>

#include "app/widgets/job.h"
#include "base/quantity.h"
#include "chart/view/row_order.h"

#define OPEN_CAPTURE_KEY "ccd-open-capture"
#define TICK_MS 300
#define PROGRESS_STEPS 1000

struct _CcdOpenCapture {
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
    char *texts[CCD_OPEN_CAPTURE_TEXT_COUNT];

    CcdTimeline *timeline; /* The last that an examination was asked for */
    CcdCaptureResults *results;
    gint chosen;

    /* One worker at a time: a newer wish cancels it, and starts when it has ended. */
    GCancellable *running;
    gboolean wanted;
    gboolean stopped;
    gint steps_done; /* Atomic */
    gboolean has_lasted;
    guint timer;
};

G_DEFINE_FINAL_TYPE(CcdOpenCapture, ccd_open_capture, G_TYPE_OBJECT)

static void announce(CcdOpenCapture *self)
{
    g_signal_emit_by_name(self, "changed");
}

/* A captured row is drawn under its signal's, so a signal that neither chart has gets one. That
 * happens once, so that the user can hide it again. */
static void introduce_signals(CcdOpenCapture *self, const CcdComparison *comparison)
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

/* Takes `results`, which may be NULL. */
static void take_results(CcdOpenCapture *self, CcdCaptureResults *results)
{
    g_autoptr(GArray) rows = results ? ccd_capture_results_rows(results) : NULL;

    g_clear_pointer(&self->results, ccd_capture_results_unref);
    self->results = results;
    self->chosen = -1;
    ccd_view_state_set_extra_rows(self->view, rows);
    if (rows)
        introduce_signals(self, results->comparison);
}

static gboolean apply_text(CcdCaptureResults *results, CcdOpenCaptureText which, const char *text,
                           GError **error)
{
    const CcdTimeline *timeline = results->model->timeline;
    CcdPosition position;

    if (!text || !*text)
        return TRUE;
    if (which == CCD_OPEN_CAPTURE_TOLERANCE)
        return ccd_tolerance_parse(text, timeline, &results->tolerance, error);
    results->has_start = ccd_position_parse(text, &position, error) &&
                         ccd_timeline_resolve(timeline, &position, &results->start, error);
    return results->has_start;
}

static CcdCaptureResults *prepare_results(CcdOpenCapture *self)
{
    CcdCaptureResults *results =
        ccd_capture_results_new(self->capture, ccd_view_state_model(self->view));
    g_autoptr(GStrvBuilder) maps = g_strv_builder_new();
    g_autoptr(GList) texts = g_hash_table_get_values(self->maps);

    for (const GList *text = texts; text; text = text->next)
        g_strv_builder_add(maps, text->data);
    results->maps = g_strv_builder_end(maps);
    results->sensor = self->sensor ? ccd_device_ref(self->sensor) : NULL;
    for (CcdOpenCaptureText which = 0; which < CCD_OPEN_CAPTURE_TEXT_COUNT; which++)
        apply_text(results, which, self->texts[which], NULL);
    return results;
}

static void report(double fraction, gpointer self)
{
    g_atomic_int_set(&((CcdOpenCapture *)self)->steps_done, (gint)(fraction * PROGRESS_STEPS));
}

static void analyse_on_thread(GTask *task, gpointer self, gpointer results,
                              GCancellable *cancellable)
{
    ccd_capture_results_run(results, &(CcdProgress){report, self, cancellable});
    g_task_return_boolean(task, TRUE);
}

static gboolean on_tick(gpointer self)
{
    CCD_OPEN_CAPTURE(self)->has_lasted = TRUE;
    g_signal_emit_by_name(self, "progressed");
    return G_SOURCE_CONTINUE;
}

static void start_worker(CcdOpenCapture *self);

static void on_analysed(GObject *source, GAsyncResult *result, gpointer data)
{
    CcdOpenCapture *self = CCD_OPEN_CAPTURE(source);
    g_autoptr(CcdCaptureResults) results = data;
    const gboolean finished = g_task_propagate_boolean(G_TASK(result), NULL);

    g_clear_object(&self->running);
    if (self->wanted) {
        start_worker(self);
    } else {
        g_clear_handle_id(&self->timer, g_source_remove);
        self->has_lasted = FALSE;
        if (finished)
            take_results(self, g_steal_pointer(&results));
        if (self->view)
            announce(self);
    }
    g_application_release(g_application_get_default());
}

static void start_worker(CcdOpenCapture *self)
{
    CcdCaptureResults *results = prepare_results(self);

    self->wanted = FALSE;
    self->running = g_cancellable_new();
    report(0, self);
    if (!self->timer)
        self->timer = g_timeout_add(TICK_MS, on_tick, self);

    g_autoptr(GTask) task = g_task_new(self, self->running, on_analysed, results);
    g_application_hold(g_application_get_default());
    g_task_set_task_data(task, results, NULL);
    g_task_run_in_thread(task, analyse_on_thread);
}

static void cancel_worker(CcdOpenCapture *self)
{
    self->wanted = FALSE;
    g_cancellable_cancel(self->running);
}

void ccd_open_capture_analyse(CcdOpenCapture *self)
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

void ccd_open_capture_stop(CcdOpenCapture *self)
{
    self->stopped = TRUE;
    cancel_worker(self);
    take_results(self, NULL);
    announce(self);
}

gboolean ccd_open_capture_is_busy(CcdOpenCapture *self)
{
    return self->wanted || (self->running && !g_cancellable_is_cancelled(self->running));
}

double ccd_open_capture_progress(CcdOpenCapture *self)
{
    return self->has_lasted && ccd_open_capture_is_busy(self)
               ? (double)g_atomic_int_get(&self->steps_done) / PROGRESS_STEPS
               : -1;
}

static void forget_choices(CcdOpenCapture *self)
{
    g_hash_table_remove_all(self->maps);
    g_hash_table_remove_all(self->introduced);
    for (CcdOpenCaptureText which = 0; which < CCD_OPEN_CAPTURE_TEXT_COUNT; which++)
        g_clear_pointer(&self->texts[which], g_free);
}

/* Takes the capture and the error. With a path, it is another file. */
static void take_capture(CcdOpenCapture *self, const char *path, CcdCapture *capture, GError *error)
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
    take_results(self, NULL);
    ccd_open_capture_analyse(self);
}

void ccd_open_capture_close(CcdOpenCapture *self)
{
    self->readings_begun++;
    take_capture(self, "", NULL, NULL);
}

typedef struct {
    CcdOpenCapture *opened;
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
    g_autoptr(CcdOpenCapture) self = reading->opened;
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

void ccd_open_capture_read(CcdOpenCapture *self, CcdWindow *window, const char *path,
                           CcdCaptureOptions *options)
{
    Reading *reading = g_new(Reading, 1);

    *reading = (Reading){.opened = g_object_ref(self),
                         .number = ++self->readings_begun,
                         .path = g_strdup(path ? path : self->path),
                         .again = !path};
    if (options) {
        reading->options = *options;
        *options = (CcdCaptureOptions){0};
    }
    ccd_job_run(GTK_WINDOW(window), _("Reading the capture…"), read_on_thread, on_read, reading);
}

void ccd_open_capture_map(CcdOpenCapture *self, const char *wire, const CcdChannel *channel,
                          gboolean inverted)
{
    g_hash_table_insert(self->maps, g_strdup(wire),
                        g_strconcat(wire, channel && inverted ? "=!" : "=",
                                    channel ? channel->full_name : "", NULL));
    ccd_open_capture_analyse(self);
}

void ccd_open_capture_forget_maps(CcdOpenCapture *self)
{
    g_hash_table_remove_all(self->maps);
    ccd_open_capture_analyse(self);
}

gboolean ccd_open_capture_has_maps(CcdOpenCapture *self)
{
    return g_hash_table_size(self->maps) > 0;
}

void ccd_open_capture_set_sensor(CcdOpenCapture *self, const CcdDevice *sensor)
{
    g_clear_pointer(&self->sensor, ccd_device_unref);
    self->sensor = sensor ? ccd_device_ref(sensor) : NULL;
    ccd_open_capture_analyse(self);
}

const CcdDevice *ccd_open_capture_sensor(CcdOpenCapture *self)
{
    return self->sensor;
}

gboolean ccd_open_capture_set_text(CcdOpenCapture *self, CcdOpenCaptureText which, const char *text,
                                   GError **error)
{
    g_autofree char *stripped = g_strstrip(g_strdup(text));
    CcdCaptureResults trial = {.model = ccd_view_state_model(self->view)};

    if (g_str_equal(stripped, ccd_open_capture_text(self, which)))
        return TRUE;
    if (!apply_text(&trial, which, stripped, error))
        return FALSE;
    g_free(self->texts[which]);
    self->texts[which] = g_steal_pointer(&stripped);
    ccd_open_capture_analyse(self);
    return TRUE;
}

const char *ccd_open_capture_text(CcdOpenCapture *self, CcdOpenCaptureText which)
{
    return self->texts[which] ? self->texts[which] : "";
}

void ccd_open_capture_choose(CcdOpenCapture *self, guint difference)
{
    const CcdDifference *chosen = &ccd_open_capture_comparison(self)->differences[difference];

    self->chosen = (gint)difference;
    ccd_view_state_go_to(self->view, chosen->time, chosen->signal);
    g_signal_emit_by_name(self, "stepped");
}

void ccd_open_capture_step(CcdOpenCapture *self, gint steps)
{
    const CcdComparison *comparison = ccd_open_capture_comparison(self);
    const gint count = comparison ? (gint)comparison->difference_count : 0;
    const gint from = self->chosen < 0 && steps < 0 ? 0 : self->chosen;

    if (count > 0)
        ccd_open_capture_choose(self, (guint)((from + steps % count + count) % count));
}

gint ccd_open_capture_chosen(CcdOpenCapture *self)
{
    return self->chosen;
}

void ccd_open_capture_go_to(CcdOpenCapture *self, CcdTicks capture_time, const char *signal)
{
    const CcdComparison *comparison = ccd_open_capture_comparison(self);
    CcdIndex index = CCD_NONE;

    if (signal)
        index = ccd_device_find(self->device, CCD_LIST_SIGNALS, signal, NULL);
    if (comparison)
        ccd_view_state_go_to(self->view,
                             ccd_alignment_to_model(comparison->alignment, capture_time), index);
}

CcdViewState *ccd_open_capture_view(CcdOpenCapture *self)
{
    return self->view;
}

const char *ccd_open_capture_path(CcdOpenCapture *self)
{
    return self->path;
}

guint ccd_open_capture_file_number(CcdOpenCapture *self)
{
    return self->file_number;
}

const CcdCapture *ccd_open_capture_capture(CcdOpenCapture *self)
{
    return self->capture;
}

const GError *ccd_open_capture_reading_error(CcdOpenCapture *self)
{
    return self->reading_error;
}

const CcdCaptureResults *ccd_open_capture_results(CcdOpenCapture *self)
{
    return self->results;
}

const CcdComparison *ccd_open_capture_comparison(CcdOpenCapture *self)
{
    return self->results ? self->results->comparison : NULL;
}

static void on_document_replaced(CcdOpenCapture *self, CcdDocument *document)
{
    if (self->device != ccd_document_device(document)) {
        forget_choices(self);
        g_clear_pointer(&self->sensor, ccd_device_unref);
        g_clear_pointer(&self->device, ccd_device_unref);
        self->device = ccd_device_ref(ccd_document_device(document));
    }
    take_results(self, NULL);
    ccd_open_capture_analyse(self);
}

static void on_document_changed(CcdOpenCapture *self, CcdDocument *document)
{
    if (self->capture && !self->stopped && ccd_document_model(document)->timeline != self->timeline)
        ccd_open_capture_analyse(self);
}

static void ccd_open_capture_finalize(GObject *object)
{
    CcdOpenCapture *self = CCD_OPEN_CAPTURE(object);

    forget_choices(self);
    g_hash_table_unref(self->maps);
    g_hash_table_unref(self->introduced);
    g_clear_pointer(&self->results, ccd_capture_results_unref);
    g_clear_pointer(&self->timeline, ccd_timeline_unref);
    g_clear_pointer(&self->capture, ccd_capture_unref);
    g_clear_pointer(&self->sensor, ccd_device_unref);
    g_clear_error(&self->reading_error);
    ccd_device_unref(self->device);
    g_free(self->path);
    G_OBJECT_CLASS(ccd_open_capture_parent_class)->finalize(object);
}

static void ccd_open_capture_class_init(CcdOpenCaptureClass *class)
{
    static const char *const signals[] = {"changed", "stepped", "progressed"};

    G_OBJECT_CLASS(class)->finalize = ccd_open_capture_finalize;
    for (gsize i = 0; i < G_N_ELEMENTS(signals); i++)
        g_signal_new(signals[i], CCD_TYPE_OPEN_CAPTURE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                     G_TYPE_NONE, 0);
}

static void ccd_open_capture_init(CcdOpenCapture *self)
{
    self->maps = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    self->introduced = g_hash_table_new(g_str_hash, g_str_equal);
}

/* A worker may keep the study for a little longer. */
static void lose_view(gpointer data)
{
    g_autoptr(CcdOpenCapture) self = data;

    self->view = NULL;
    cancel_worker(self);
    g_object_run_dispose(G_OBJECT(self));
}

CcdOpenCapture *ccd_open_capture_of(CcdViewState *view)
{
    CcdOpenCapture *self = g_object_get_data(G_OBJECT(view), OPEN_CAPTURE_KEY);
    CcdDocument *document = ccd_view_state_document(view);

    if (self)
        return self;
    self = g_object_new(CCD_TYPE_OPEN_CAPTURE, NULL);
    self->view = view;
    g_object_set_data_full(G_OBJECT(view), OPEN_CAPTURE_KEY, self, lose_view);
    g_signal_connect_object(document, "replaced", G_CALLBACK(on_document_replaced), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "changed", G_CALLBACK(on_document_changed), self,
                            G_CONNECT_SWAPPED);
    on_document_replaced(self, document);
    return self;
}
