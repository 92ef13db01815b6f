#include "document/open_capture.h"

#include <glib/gi18n-lib.h>

#include "chart/view/pins.h"
#include "chart/view/row_order.h"

#define OPEN_CAPTURE_KEY "ccd-open-capture"
#define TICK_MS 300
#define PROGRESS_STEPS 1000

struct _CcdOpenCapture {
    GObject parent_instance;
    CcdCaptureState state; /* Its view owns this object, and is NULL once it has gone */
    guint readings_begun;
    const CcdDevice *device; /* The maps name its pins */
    GHashTable *introduced;  /* The names of the signals that have been given a row once */
    CcdTimeline *timeline;   /* The last that results were asked for */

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
    CcdView view = *ccd_view_state_view(self->state.view);

    for (guint i = 0; i < comparison->signal_count; i++) {
        const CcdIndex index = comparison->signals[i].signal;
        const CcdSignal *signal = &self->device->signals[index];

        if (comparison->signals[i].method != CCD_METHOD_SERIAL &&
            g_hash_table_add(self->introduced, (gpointer)g_intern_string(signal->name)) &&
            !ccd_view_shows_pin(&view, ccd_view_state_model(self->state.view), index))
            ccd_view_show_row(&view, ccd_view_state_model(self->state.view),
                              signal->pixel_rate ? CCD_CHART_H : CCD_CHART_V, index);
    }
    ccd_view_state_set(self->state.view, &view);
}

static char *explain_row(const CcdModel *model, const CcdTarget *target)
{
    return g_strdup_printf(
        _("%s as it was captured. It is marked where it differs from the model."),
        model->setup->device->signals[target->tag].name);
}

static void release_row(gpointer row)
{
    ccd_capture_results_unref(((CcdCapturedTrace *)row)->owner);
}

/* Of CcdCapturedTrace, or NULL with no comparison. Each row keeps the results alive. */
static GArray *captured_rows(const CcdCaptureResults *results)
{
    const CcdComparison *comparison = results->comparison;
    if (!comparison)
        return NULL;

    GArray *rows = g_array_new(FALSE, FALSE, sizeof(CcdCapturedTrace));
    g_array_set_clear_func(rows, release_row);
    for (guint i = 0; i < comparison->signal_count; i++) {
        const CcdComparedSignal *signal = &comparison->signals[i];
        const CcdCapturedTrace row = {
            .name = signal->source,
            .under = signal->signal,
            .trace = signal->trace,
            .level_count = results->matching->device->signals[signal->signal].level_count,
            .map = {.rate = 1, .other_rate = 1},
            .known = comparison->span,
            .differences = signal->marks,
            .assumed = signal->marks_assumed,
            .difference_count = signal->mark_count,
            .explain = explain_row,
            .tag = (guint)signal->signal,
            .owner = ccd_capture_results_ref(results),
        };
        g_array_append_val(rows, row);
    }
    return rows;
}

/* Takes `results`, which may be NULL. */
static void take_results(CcdOpenCapture *self, CcdCaptureResults *results)
{
    g_autoptr(GArray) rows = results ? captured_rows(results) : NULL;

    g_clear_pointer(&self->state.results, ccd_capture_results_unref);
    self->state.results = results;
    self->state.chosen = -1;
    ccd_view_state_set_extra_rows(self->state.view, rows);
    if (rows)
        introduce_signals(self, results->comparison);
}

static CcdCaptureResults *prepare_results(CcdOpenCapture *self)
{
    CcdCaptureResults *results = ccd_capture_results_new(ccd_view_state_source(self->state.view));
    g_autoptr(GStrvBuilder) maps = g_strv_builder_new();
    g_autoptr(GList) texts = g_hash_table_get_values(self->state.maps);

    for (const GList *text = texts; text; text = text->next)
        g_strv_builder_add(maps, text->data);
    results->capture = ccd_capture_ref(self->state.capture);
    results->maps = g_strv_builder_end(maps);
    results->sensor = self->state.sensor ? ccd_device_ref(self->state.sensor) : NULL;
    for (CcdCaptureTime which = 0; which < CCD_CAPTURE_TIME_COUNT; which++)
        ccd_capture_results_set_time(results, which, self->state.times[which], NULL);
    return results;
}

static void report(double fraction, gpointer self)
{
    g_atomic_int_set(&((CcdOpenCapture *)self)->steps_done, (gint)(fraction * PROGRESS_STEPS));
}

static void analyse_on_thread(GTask *task, gpointer self, gpointer results,
                              GCancellable *cancellable)
{
    const CcdDevice *device = ((CcdCaptureResults *)results)->model->setup->device;

    ccd_capture_results_run(results,
                            CCD_CAPTURE_COMPARE | CCD_CAPTURE_TRACES | CCD_CAPTURE_CHECK |
                                (device->serial ? CCD_CAPTURE_DECODE : 0),
                            &(CcdProgress){report, self, cancellable});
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
        if (self->state.view)
            announce(self);
    }
    if (g_application_get_default())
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
    if (g_application_get_default())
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
    self->timeline = ccd_timeline_ref(ccd_view_state_source(self->state.view)->timeline);
    self->stopped = FALSE;
    cancel_worker(self);
    self->wanted = self->state.capture != NULL;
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
    g_hash_table_remove_all(self->state.maps);
    g_hash_table_remove_all(self->introduced);
    for (CcdCaptureTime which = 0; which < CCD_CAPTURE_TIME_COUNT; which++)
        g_clear_pointer(&self->state.times[which], g_free);
}

guint ccd_open_capture_begin_reading(CcdOpenCapture *self)
{
    return ++self->readings_begun;
}

void ccd_open_capture_end_reading(CcdOpenCapture *self, guint reading, const char *path,
                                  const CcdCapture *capture, const GError *error)
{
    if (reading != self->readings_begun)
        return;
    if (path) {
        g_free(self->state.path);
        self->state.path = *path ? g_strdup(path) : NULL;
        self->state.file_number++;
        forget_choices(self);
    }
    g_clear_pointer(&self->state.capture, ccd_capture_unref);
    g_clear_error(&self->state.reading_error);
    self->state.capture = capture ? ccd_capture_ref(capture) : NULL;
    self->state.reading_error = error ? g_error_copy(error) : NULL;
    take_results(self, NULL);
    ccd_open_capture_analyse(self);
}

void ccd_open_capture_close(CcdOpenCapture *self)
{
    ccd_open_capture_end_reading(self, ccd_open_capture_begin_reading(self), "", NULL, NULL);
}

void ccd_open_capture_map(CcdOpenCapture *self, const char *wire, const CcdChannel *channel,
                          gboolean inverted)
{
    g_hash_table_insert(self->state.maps, g_strdup(wire),
                        g_strconcat(wire, channel && inverted ? "=!" : "=",
                                    channel ? channel->full_name : "", NULL));
    ccd_open_capture_analyse(self);
}

void ccd_open_capture_leave_rest_out(CcdOpenCapture *self)
{
    g_hash_table_insert(self->state.maps, g_strdup(""), g_strdup(CCD_MAP_LEAVE_REST_OUT));
    ccd_open_capture_analyse(self);
}

void ccd_open_capture_forget_maps(CcdOpenCapture *self)
{
    g_hash_table_remove_all(self->state.maps);
    ccd_open_capture_analyse(self);
}

void ccd_open_capture_set_sensor(CcdOpenCapture *self, const CcdDevice *sensor)
{
    g_clear_pointer(&self->state.sensor, ccd_device_unref);
    self->state.sensor = sensor ? ccd_device_ref(sensor) : NULL;
    ccd_open_capture_analyse(self);
}

gboolean ccd_open_capture_set_time(CcdOpenCapture *self, CcdCaptureTime which, const char *text,
                                   GError **error)
{
    g_autofree char *stripped = g_strstrip(g_strdup(text));
    CcdCaptureResults trial = {.model = ccd_view_state_source(self->state.view)};

    if (*stripped == '\0')
        g_clear_pointer(&stripped, g_free);
    if (g_strcmp0(stripped, self->state.times[which]) == 0)
        return TRUE;
    if (!ccd_capture_results_set_time(&trial, which, stripped, error))
        return FALSE;
    g_free(self->state.times[which]);
    self->state.times[which] = g_steal_pointer(&stripped);
    ccd_open_capture_analyse(self);
    return TRUE;
}

void ccd_open_capture_choose(CcdOpenCapture *self, guint difference)
{
    const CcdDifference *chosen = &ccd_open_capture_comparison(self)->differences[difference];

    self->state.chosen = (gint)difference;
    ccd_view_state_go_to(self->state.view, chosen->time, chosen->signal);
    g_signal_emit_by_name(self, "stepped");
}

void ccd_open_capture_choose_cause(CcdOpenCapture *self, guint cause)
{
    const CcdComparison *comparison = ccd_open_capture_comparison(self);
    guint first = 0;

    while (first < comparison->difference_count && comparison->differences[first].cause != cause)
        first++;
    if (first < comparison->difference_count)
        ccd_open_capture_choose(self, first);
    else
        ccd_view_state_go_to(self->state.view, comparison->causes[cause].time,
                             comparison->causes[cause].signal);
}

void ccd_open_capture_step(CcdOpenCapture *self, gint steps)
{
    const CcdComparison *comparison = ccd_open_capture_comparison(self);
    const gint count = comparison ? (gint)comparison->difference_count : 0;
    const gint from = self->state.chosen < 0 && steps < 0 ? 0 : self->state.chosen;

    if (count > 0)
        ccd_open_capture_choose(self, (guint)((from + steps % count + count) % count));
}

void ccd_open_capture_go_to(CcdOpenCapture *self, CcdTicks capture_time, const char *signal)
{
    const CcdComparison *comparison = ccd_open_capture_comparison(self);
    CcdIndex index = CCD_NONE;

    if (signal)
        index = ccd_device_find(self->device, CCD_LIST_SIGNALS, signal, NULL);
    if (comparison)
        ccd_view_state_go_to(self->state.view,
                             ccd_alignment_to_model(comparison->alignment, capture_time), index);
}

const CcdCaptureState *ccd_open_capture_state(CcdOpenCapture *self)
{
    return &self->state;
}

const CcdComparison *ccd_open_capture_comparison(CcdOpenCapture *self)
{
    return self->state.results ? self->state.results->comparison : NULL;
}

/* Channels are matched by name, so the choices outlast most edits of the user's own part. */
static gboolean keeps_signals(const CcdDevice *former, const CcdDevice *device)
{
    if (!former || !g_str_equal(former->id, device->id))
        return FALSE;
    for (CcdIndex i = 0; i < former->signal_count; i++)
        if (ccd_device_find(device, CCD_LIST_SIGNALS, former->signals[i].name, NULL) == CCD_NONE)
            return FALSE;
    return TRUE;
}

static void on_document_replaced(CcdOpenCapture *self, CcdDocument *document)
{
    g_autoptr(CcdDeviceRef) former = self->device;

    self->device = ccd_device_ref(ccd_document_device(document));
    if (!keeps_signals(former, self->device)) {
        forget_choices(self);
        g_clear_pointer(&self->state.sensor, ccd_device_unref);
    }
    take_results(self, NULL);
    ccd_open_capture_analyse(self);
}

static void on_document_changed(CcdOpenCapture *self, CcdDocument *document)
{
    if (self->state.capture && !self->stopped &&
        ccd_document_model(document)->timeline != self->timeline)
        ccd_open_capture_analyse(self);
}

static void ccd_open_capture_finalize(GObject *object)
{
    CcdOpenCapture *self = CCD_OPEN_CAPTURE(object);

    forget_choices(self);
    g_hash_table_unref(self->state.maps);
    g_hash_table_unref(self->introduced);
    g_clear_pointer(&self->state.results, ccd_capture_results_unref);
    g_clear_pointer(&self->timeline, ccd_timeline_unref);
    g_clear_pointer(&self->state.capture, ccd_capture_unref);
    g_clear_pointer(&self->state.sensor, ccd_device_unref);
    g_clear_error(&self->state.reading_error);
    ccd_device_unref(self->device);
    g_free(self->state.path);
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
    self->state.maps = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    self->introduced = g_hash_table_new(g_str_hash, g_str_equal);
}

/* A worker may keep this object for a little longer. */
static void lose_view(gpointer data)
{
    g_autoptr(CcdOpenCapture) self = data;

    self->state.view = NULL;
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
    self->state.view = view;
    g_object_set_data_full(G_OBJECT(view), OPEN_CAPTURE_KEY, self, lose_view);
    g_signal_connect_object(document, "replaced", G_CALLBACK(on_document_replaced), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "changed", G_CALLBACK(on_document_changed), self,
                            G_CONNECT_SWAPPED);
    on_document_replaced(self, document);
    return self;
}
