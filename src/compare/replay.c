#include "compare/replay.h"

#include "compare/alignment/aligner.h"

#include <glib/gi18n-lib.h>

/* Words can change the fields' lengths, so the capture is aligned again once they are in place. */
#define ALIGNMENT_ROUNDS 2
#define NANOSECONDS_A_SECOND 1000000000

/* What the board did to the chip: a pin's new level, or a word. */
typedef struct {
    CcdTicks time;    /* The capture's */
    CcdIndex setting; /* CCD_NONE for a word */
    guint64 value;
} Step;

typedef struct {
    const CcdSetup *setup;
    const CcdMatching *matching;
    GArray *steps; /* In order of time */
    const CcdProgress *progress;
    GError **error;
} Replay;

/* NULL unless the setting is an input pin that the capture shows, and no serial wire. */
static const CcdTrace *captured_pin(const CcdMatching *matching, CcdIndex setting)
{
    const CcdDevice *const device = matching->device;

    for (CcdIndex i = 0; i < device->signal_count; i++) {
        const CcdMatch *const match =
            device->signals[i].follows == setting && !ccd_signal_is_serial(device, i)
                ? ccd_matching_signal(matching, i)
                : NULL;
        if (match != NULL)
            return match->trace;
    }
    return NULL;
}

gboolean ccd_replay_has_only_pins(const CcdMatching *matching)
{
    const CcdDevice *const device = matching->device;
    const CcdSpan all = {-CCD_TICKS_HORIZON, CCD_TICKS_HORIZON};
    gboolean has_pins = FALSE;

    for (CcdIndex i = 0; i < device->signal_count; i++) {
        const CcdMatch *const match = ccd_matching_signal(matching, i);
        if (match == NULL || ccd_trace_count_edges(match->trace, all) == 0)
            continue;
        if (ccd_signal_is_serial(device, i))
            return FALSE;
        has_pins |= device->signals[i].follows != CCD_NONE;
    }
    return has_pins;
}

static void add_pin_steps(const Replay *replay, CcdIndex setting, const CcdTrace *trace)
{
    const CcdSpan span = replay->matching->span;
    g_autoptr(CcdEdgeIterator) edges =
        ccd_edge_iterator_new(trace, (CcdSpan){span.start + 1, span.end + 1});
    CcdLevel level = ccd_trace_level_at(trace, span.start);
    CcdTicks time = span.start;

    if (level != replay->setup->values[setting])
        g_array_append_vals(replay->steps, &(Step){time, setting, level}, 1);
    while (replay->steps->len <= CCD_MAX_EVENTS && ccd_edge_iterator_next(edges, &time, &level))
        g_array_append_vals(replay->steps, &(Step){time, setting, level}, 1);
}

static int compare_steps(gconstpointer a, gconstpointer b)
{
    const CcdTicks first = ((const Step *)a)->time;
    const CcdTicks second = ((const Step *)b)->time;

    return (first > second) - (first < second);
}

static gboolean list_steps(const Replay *replay, const GArray *words)
{
    for (guint i = 0; i < words->len; i++) {
        const CcdHeardWord *const word = &g_array_index(words, CcdHeardWord, i);
        g_array_append_vals(replay->steps, &(Step){word->strobe, CCD_NONE, word->bits}, 1);
    }
    for (CcdIndex i = 0; i < replay->setup->device->setting_count; i++) {
        const CcdTrace *const trace = captured_pin(replay->matching, i);
        if (trace != NULL)
            add_pin_steps(replay, i, trace);
        if (replay->steps->len > CCD_MAX_EVENTS)
            return ccd_fail(
                replay->error, CCD_ERROR_LIMIT,
                _("%s changes too often: a settings file holds at most %d events. Take a "
                  "shorter capture, or leave that pin out"),
                replay->setup->device->settings[i].name, CCD_MAX_EVENTS);
    }
    g_array_sort(replay->steps, compare_steps);
    return TRUE;
}

/* What is left of an event without its words and the captured pins; NULL for nothing. */
static CcdEvent *uncaptured_part(const CcdEvent *event, const CcdMatching *matching)
{
    g_autoptr(CcdEvent) rest = ccd_event_copy(event);

    rest->has_word = FALSE;
    rest->word = 0;
    rest->assignment_count = 0;
    for (CcdIndex i = 0; i < event->assignment_count; i++) {
        const CcdIndex setting = event->assignments[i].setting;
        if (matching->device->settings[setting].kind != CCD_SETTING_FIELD &&
            captured_pin(matching, setting) == NULL)
            rest->assignments[rest->assignment_count++] = event->assignments[i];
    }
    return rest->assignment_count > 0 ? g_steal_pointer(&rest) : NULL;
}

static CcdSetup *without_steps(const Replay *replay)
{
    const GPtrArray *const events = replay->setup->events;
    CcdSetup *const copy = ccd_setup_copy(replay->setup);

    g_ptr_array_set_size(copy->events, 0);
    for (guint i = 0; i < events->len; i++) {
        CcdEvent *const rest = uncaptured_part(events->pdata[i], replay->matching);
        if (rest != NULL)
            g_ptr_array_add(copy->events, rest);
    }
    return copy;
}

/* A strobe between two clocks goes to the later, so that it stays on its side of a latch point. */
static CcdPosition at_clock(const CcdRaster *raster, CcdTicks time)
{
    CcdRasterPlace place = ccd_raster_locate(raster, time);

    if (place.past_clock > 0)
        place = ccd_raster_locate(raster, time - place.past_clock + place.shape->ticks_per_clock);
    return (CcdPosition){.point = place.point};
}

/* A pin can restart the fields, so its changes are given as times. */
static CcdPosition aligned_position(const CcdAlignment *alignment, const Step *step)
{
    const CcdTicks time = MAX(ccd_alignment_to_model(alignment, step->time), 0);
    const gint64 rate = ccd_timeline_ticks_per_second(alignment->timeline);

    if (step->setting == CCD_NONE)
        return at_clock(ccd_timeline_raster(alignment->timeline), time);
    return (CcdPosition){CCD_POSITION_TIME, .seconds = {ccd_scale(time, NANOSECONDS_A_SECOND, rate),
                                                        NANOSECONDS_A_SECOND}};
}

/* With no alignment, the capture starts at `start` and runs at its own rate. */
static CcdSetup *with_steps(const Replay *replay, const CcdAlignment *alignment, CcdSeconds start)
{
    const gint64 rate = replay->matching->capture->ticks_per_second;
    const CcdTicks offset = ccd_ticks_from_seconds(start, rate) - replay->matching->span.start;
    CcdSetup *const setup = without_steps(replay);

    for (guint i = 0; i < replay->steps->len; i++) {
        const Step *const step = &g_array_index(replay->steps, Step, i);
        CcdEvent *const event = ccd_event_new(step->setting == CCD_NONE ? 0 : 1);

        event->at = alignment != NULL
                        ? aligned_position(alignment, step)
                        : (CcdPosition){CCD_POSITION_TIME, .seconds = {offset + step->time, rate}};
        event->has_word = step->setting == CCD_NONE;
        if (event->has_word)
            event->word = step->value;
        else
            event->assignments[0] = (CcdAssignment){step->setting, (gint32)step->value};
        g_ptr_array_add(setup->events, event);
    }
    return setup;
}

static gboolean shows_outputs(const CcdMatching *matching)
{
    for (CcdIndex i = 0; i < matching->device->signal_count; i++) {
        const CcdSignal *const signal = &matching->device->signals[i];
        if (signal->group != CCD_GROUP_INPUT && !signal->pixel_rate &&
            ccd_matching_signal(matching, i) != NULL)
            return TRUE;
    }
    return FALSE;
}

static CcdAlignment *align(const Replay *replay, const CcdSetup *setup, const CcdTicks *start)
{
    g_autoptr(CcdTimeline) timeline = ccd_timeline_new(setup, replay->error);

    return timeline == NULL ? NULL
                            : ccd_alignment_new_near(replay->matching, timeline, start,
                                                     replay->progress, replay->error);
}

/* Without its words the model may fit only a later part of the capture, or none. But the first
 * vertical sync starts a field whatever they do. */
static CcdTicks find_start(const CcdAlignment *alignment)
{
    const CcdMatching *const matching = alignment->matching;
    const CcdCapture *const capture = matching->capture;
    CcdEdge sync;

    for (CcdIndex i = 0; i < matching->device->signal_count; i++) {
        const CcdSignal *const signal = &matching->device->signals[i];
        const CcdMatch *const match = ccd_matching_signal(matching, i);
        if (signal->role != CCD_ROLE_VERTICAL_SYNC || match == NULL ||
            !ccd_trace_next_arrival(match->trace, matching->span.start, signal->active, &sync))
            continue;

        const CcdTicks offset = ccd_scale(sync.time - matching->span.start,
                                          ccd_timeline_ticks_per_second(alignment->timeline),
                                          capture->ticks_per_second);
        const CcdTicks time = MAX(ccd_alignment_to_model(alignment, sync.time), 0);
        const CcdSpan field = ccd_timeline_locate(alignment->timeline, time).field;
        const gboolean is_nearer = time - field.start < field.end - time && field.start > 0;
        return MAX((is_nearer ? field.start : field.end) - offset, 0);
    }
    return MAX(alignment->span.start, 0);
}

CcdSetup *ccd_replay_words(const CcdSetup *setup, const CcdMatching *matching, const GArray *words,
                           CcdDiagnostics *warnings, const CcdProgress *progress, GError **error)
{
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(Step));
    const Replay replay = {setup, matching, steps, progress, error};
    g_autoptr(CcdSetup) result = without_steps(&replay);
    g_autoptr(CcdAlignment) alignment = NULL;

    if (!list_steps(&replay, words) ||
        (shows_outputs(matching) && (alignment = align(&replay, result, NULL)) == NULL))
        return NULL;

    /* A model that is held in reset has no landmark until the capture's own events free it. */
    const gboolean is_held = alignment != NULL && alignment->landmark == CCD_ALIGNED_ON_NOTHING;
    if (is_held) {
        ccd_setup_free(result);
        result = with_steps(&replay, NULL, (CcdSeconds){0, 1});
        ccd_alignment_unref(alignment);
        if ((alignment = align(&replay, result, &(CcdTicks){0})) == NULL)
            return NULL;
    }
    if (alignment == NULL || alignment->landmark == CCD_ALIGNED_ON_NOTHING) {
        ccd_diagnostics_warn(
            warnings, _("No sync or readout pulse places the capture in a field, so the events "
                        "count from its start. Capture the sync pulses too, to see when each "
                        "word acts."));
        return with_steps(&replay, NULL, (CcdSeconds){0, 1});
    }

    const CcdTicks start = is_held ? MAX(alignment->span.start, 0) : find_start(alignment);
    ccd_setup_free(result);
    result = with_steps(&replay, NULL,
                        (CcdSeconds){start, ccd_timeline_ticks_per_second(alignment->timeline)});
    for (int round = 0; round < ALIGNMENT_ROUNDS; round++) {
        ccd_alignment_unref(alignment);
        alignment = align(&replay, result, &start);
        if (alignment == NULL)
            return NULL;
        ccd_setup_free(result);
        result = with_steps(&replay, alignment, (CcdSeconds){0, 1});
    }
    if (ccd_alignment_is_ambiguous(alignment))
        ccd_diagnostics_warn(
            warnings, _("The capture fits more than one place in the frame, so the events may be "
                        "in the wrong lines. Capture a vertical sync pulse too."));
    return g_steal_pointer(&result);
}
