#include "engine/timeline.h"

#include "base/error.h"
#include "engine/assembly.h"
#include "engine/serial_wires.h"
#include "engine/walk.h"

#include <glib/gi18n-lib.h>

/* With more, painting one signal takes a noticeable time. */
#define MANY_DRAWINGS 4096

/* Traces are built on demand, behind a timeline that its readers hold as const. */
typedef struct {
    GMutex lock;
    CcdWavePool *pool;
    CcdTrace traces[];
} TraceCache;

struct CcdTimeline {
    const CcdDevice *device; /* Held by `parameters` */
    CcdParameters *parameters;
    gint32 *initial_values;
    CcdRaster *schedule;
    CcdRecord record;
    guint event_count;
    gint64 ticks_per_second;
    TraceCache *cache;
};

static gboolean check_setup(const CcdSetup *setup, GError **error)
{
    const CcdState state = {setup->device, setup->parameters, NULL, NULL};
    const CcdSequencer *const sequencer = setup->device->sequencer;

    if (setup->events->len > CCD_MAX_EVENTS) {
        g_set_error(error, CCD_ERROR, CCD_ERROR_LIMIT, _("there can be at most %d events"),
                    CCD_MAX_EVENTS);
        return FALSE;
    }
    for (guint i = 0; i < setup->events->len; i++) {
        if (!ccd_event_check(setup->events->pdata[i], setup->device, error)) {
            g_prefix_error(error, "events[%u]: ", i);
            return FALSE;
        }
    }
    if (ccd_word_check_layout(setup->parameters, error) && ccd_patterns_check(&state, error) &&
        (sequencer->check == NULL || sequencer->check(&state, error)))
        return TRUE;
    g_prefix_error(error, "parameters: ");
    return FALSE;
}

static CcdRecord start_record(const CcdSetup *setup)
{
    const CcdRecord record = {
        .outcomes = g_new0(CcdOutcome, setup->events->len),
        .windows = g_new0(CcdSpan, setup->events->len),
        .sent_words = g_array_sized_new(FALSE, FALSE, sizeof(CcdSentWord), setup->events->len),
        .pin_changes = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref),
        .diagnostics = ccd_diagnostics_new(),
    };

    for (CcdIndex i = 0; i < setup->device->setting_count; i++)
        g_ptr_array_add(record.pin_changes, g_array_new(FALSE, FALSE, sizeof(CcdPinChange)));
    return record;
}

CcdTimeline *ccd_timeline_new(const CcdSetup *setup, GError **error)
{
    return ccd_timeline_build(setup, NULL, error);
}

CcdTimeline *ccd_timeline_build(const CcdSetup *setup, const CcdProgress *progress, GError **error)
{
    const CcdDevice *const device = setup->device;

    if (!check_setup(setup, error))
        return NULL;

    g_autoptr(CcdTimeline) timeline = g_atomic_rc_box_new0(CcdTimeline);
    timeline->device = device;
    timeline->parameters = ccd_parameters_copy(setup->parameters);
    timeline->initial_values = g_memdup2(setup->values, ccd_device_values_size(device));
    timeline->schedule = ccd_schedule_new();
    timeline->record = start_record(setup);
    timeline->event_count = setup->events->len;
    timeline->ticks_per_second =
        ccd_parameters_oscillator_hz(setup->parameters) * CCD_TICKS_PER_OSCILLATOR;
    timeline->cache =
        g_malloc0(sizeof(TraceCache) + (gsize)device->signal_count * sizeof(CcdTrace));
    timeline->cache->pool = ccd_wave_pool_new();
    g_mutex_init(&timeline->cache->lock);

    ccd_parameters_diagnose(timeline->parameters, timeline->record.diagnostics);
    if (!ccd_walk(setup, timeline->parameters, timeline->schedule, &timeline->record, progress,
                  error))
        return NULL;
    if (device->serial != NULL)
        ccd_serial_place_words(timeline, timeline->record.sent_words);
    return g_steal_pointer(&timeline);
}

CcdTimeline *ccd_timeline_ref(CcdTimeline *timeline)
{
    return g_atomic_rc_box_acquire(timeline);
}

static void timeline_clear(gpointer data)
{
    CcdTimeline *const timeline = data;

    g_mutex_clear(&timeline->cache->lock);
    ccd_wave_pool_free(timeline->cache->pool);
    g_free(timeline->cache);
    g_free(timeline->record.outcomes);
    g_free(timeline->record.windows);
    g_array_unref(timeline->record.sent_words);
    g_ptr_array_unref(timeline->record.pin_changes);
    ccd_diagnostics_free(timeline->record.diagnostics);
    ccd_schedule_free(timeline->schedule);
    g_free(timeline->initial_values);
    ccd_parameters_free(timeline->parameters);
}

void ccd_timeline_unref(CcdTimeline *timeline)
{
    g_atomic_rc_box_release_full(timeline, timeline_clear);
}

const CcdDevice *ccd_timeline_device(const CcdTimeline *timeline)
{
    return timeline->device;
}

const CcdParameters *ccd_timeline_parameters(const CcdTimeline *timeline)
{
    return timeline->parameters;
}

const CcdRaster *ccd_timeline_raster(const CcdTimeline *timeline)
{
    return timeline->schedule;
}

static CcdTrace assemble(const CcdTimeline *timeline, CcdIndex signal)
{
    CcdWavePool *const pool = timeline->cache->pool;
    const CcdIndex pin = timeline->device->signals[signal].follows;
    const CcdTrace between_words =
        pin == CCD_NONE ? ccd_assemble_output(pool, timeline->schedule, signal)
                        : ccd_assemble_input(pool, (CcdLevel)timeline->initial_values[pin],
                                             timeline->record.pin_changes->pdata[pin]);

    return ccd_serial_add_words(pool, timeline, signal, between_words);
}

const CcdTrace *ccd_timeline_trace(const CcdTimeline *timeline, CcdIndex signal)
{
    g_assert(signal >= 0 && signal < timeline->device->signal_count);

    TraceCache *const cache = timeline->cache;
    CcdTrace *const trace = &cache->traces[signal];

    g_mutex_lock(&cache->lock);
    if (trace->root == NULL)
        *trace = assemble(timeline, signal);
    g_mutex_unlock(&cache->lock);
    return trace;
}

gboolean ccd_timeline_prepare(const CcdTimeline *timeline, const CcdProgress *progress,
                              GError **error)
{
    const CcdIndex count = timeline->device->signal_count;

    if (g_hash_table_size(timeline->schedule->drawings) < MANY_DRAWINGS)
        return TRUE;
    for (CcdIndex i = 0; i < count; i++) {
        if (!ccd_progress_update(progress, (double)i / count, error))
            return FALSE;
        ccd_timeline_trace(timeline, i);
    }
    return TRUE;
}

const CcdDiagnostics *ccd_timeline_diagnostics(const CcdTimeline *timeline)
{
    return timeline->record.diagnostics;
}

gint64 ccd_timeline_ticks_per_second(const CcdTimeline *timeline)
{
    return timeline->ticks_per_second;
}

gboolean ccd_timeline_resolve(const CcdTimeline *timeline, const CcdPosition *position,
                              CcdTicks *time, GError **error)
{
    const gint64 ticks_per_second = ccd_timeline_ticks_per_second(timeline);
    const CcdTicks longest = ticks_per_second * CCD_MAX_TIMELINE_S;
    const CcdTicks resolved = position->kind == CCD_POSITION_TIME
                                  ? ccd_ticks_from_seconds(position->seconds, ticks_per_second)
                                  : ccd_raster_time(timeline->schedule, position->point);

    if (resolved > longest || resolved < -longest) {
        g_set_error_literal(error, CCD_ERROR, CCD_ERROR_LIMIT,
                            _("the position lies past the 24 hours of a timeline"));
        return FALSE;
    }
    *time = resolved;
    return TRUE;
}

const gint32 *ccd_timeline_values_at(const CcdTimeline *timeline, CcdTicks time)
{
    return ccd_raster_drawing_at(timeline->schedule, time)->state.values;
}

CcdSpan ccd_timeline_first_cycle(const CcdTimeline *timeline)
{
    return (CcdSpan){ccd_schedule_run(timeline->schedule, 0)->start.by[CCD_BY_TICKS], 0};
}

CcdSpan ccd_timeline_last_cycle(const CcdTimeline *timeline)
{
    const CcdRaster *const schedule = timeline->schedule;
    const CcdRun *const loop = ccd_schedule_run(schedule, schedule->runs->len - 1);

    return (CcdSpan){ccd_schedule_run(schedule, loop->first_run)->start.by[CCD_BY_TICKS],
                     loop->start.by[CCD_BY_TICKS]};
}

guint ccd_timeline_event_count(const CcdTimeline *timeline)
{
    return timeline->event_count;
}

const CcdOutcome *ccd_timeline_outcome(const CcdTimeline *timeline, guint event)
{
    g_assert(event < timeline->event_count);
    return &timeline->record.outcomes[event];
}

gboolean ccd_timeline_write_window(const CcdTimeline *timeline, guint event, CcdSpan *window)
{
    if (ccd_timeline_outcome(timeline, event)->fate != CCD_FATE_APPLIED)
        return FALSE;
    *window = timeline->record.windows[event];
    return window->end != -CCD_TICKS_HORIZON;
}

const CcdSentWord *ccd_timeline_sent_words(const CcdTimeline *timeline, guint *count)
{
    *count = timeline->record.sent_words->len;
    return (gconstpointer)timeline->record.sent_words->data;
}
