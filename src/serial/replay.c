#include "serial/replay.h"

#include "compare/alignment.h"

#include <glib/gi18n-lib.h>

/* Words can change the fields' lengths, so the capture is aligned again once they are in place. */
#define ALIGNMENT_ROUNDS 2

typedef struct {
    const CcdSetup *setup;
    const CcdMatching *matching;
    const GArray *words;
    const CcdProgress *progress;
    GError **error;
} Replay;

/* What is left of an event without its words; NULL for nothing. */
static CcdEvent *without_words(const CcdEvent *event, const CcdDevice *device)
{
    g_autoptr(CcdEvent) rest = ccd_event_copy(event);

    rest->has_word = FALSE;
    rest->word = 0;
    rest->assignment_count = 0;
    for (CcdIndex i = 0; i < event->assignment_count; i++) {
        if (device->settings[event->assignments[i].setting].kind != CCD_SETTING_FIELD)
            rest->assignments[rest->assignment_count++] = event->assignments[i];
    }
    return rest->assignment_count > 0 ? g_steal_pointer(&rest) : NULL;
}

static CcdSetup *copy_without_words(const CcdSetup *setup)
{
    CcdSetup *const copy = ccd_setup_copy(setup);

    g_ptr_array_set_size(copy->events, 0);
    for (guint i = 0; i < setup->events->len; i++) {
        CcdEvent *const rest = without_words(setup->events->pdata[i], setup->device);
        if (rest != NULL)
            g_ptr_array_add(copy->events, rest);
    }
    return copy;
}

static void add_word(CcdSetup *setup, guint64 bits, CcdPosition at)
{
    CcdEvent *const event = ccd_event_new(0);

    event->at = at;
    event->has_word = TRUE;
    event->word = bits;
    g_ptr_array_add(setup->events, event);
}

static CcdSetup *with_words_from(const Replay *replay, CcdSeconds start)
{
    const CcdCapture *const capture = replay->matching->capture;
    const CcdTicks lead = ccd_ticks_from_seconds(start, capture->ticks_per_second);
    CcdSetup *const setup = copy_without_words(replay->setup);

    for (guint i = 0; i < replay->words->len; i++) {
        const CcdHeardWord *const word = &g_array_index(replay->words, CcdHeardWord, i);
        const CcdSeconds at = {lead + word->strobe - capture->span.start,
                               capture->ticks_per_second};
        add_word(setup, word->bits, (CcdPosition){.kind = CCD_POSITION_TIME, .seconds = at});
    }
    return setup;
}

/* A strobe between two clocks goes to the later, so that it stays on its side of a latch point. */
static CcdSetup *with_aligned_words(const Replay *replay, const CcdAlignment *alignment)
{
    const CcdRaster *const raster = ccd_timeline_raster(alignment->timeline);
    CcdSetup *const setup = copy_without_words(replay->setup);

    for (guint i = 0; i < replay->words->len; i++) {
        const CcdHeardWord *const word = &g_array_index(replay->words, CcdHeardWord, i);
        const CcdTicks time = MAX(ccd_alignment_to_model(alignment, word->strobe), 0);
        CcdRasterPlace place = ccd_raster_locate(raster, time);
        if (place.past_clock > 0)
            place =
                ccd_raster_locate(raster, time - place.past_clock + place.shape->ticks_per_clock);
        add_word(setup, word->bits, (CcdPosition){.point = place.point});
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
            !ccd_trace_next_arrival(match->trace, capture->span.start, signal->active, &sync))
            continue;

        const CcdTicks lead = ccd_scale(sync.time - capture->span.start,
                                        ccd_timeline_ticks_per_second(alignment->timeline),
                                        capture->ticks_per_second);
        const CcdTicks time = MAX(ccd_alignment_to_model(alignment, sync.time), 0);
        const CcdSpan field =
            ccd_raster_locate(ccd_timeline_raster(alignment->timeline), time).field;
        const gboolean is_nearer = time - field.start < field.end - time && field.start > 0;
        return MAX((is_nearer ? field.start : field.end) - lead, 0);
    }
    return MAX(alignment->span.start, 0);
}

static void warn(GPtrArray *warnings, const char *text)
{
    if (warnings != NULL)
        g_ptr_array_add(warnings, g_strdup(text));
}

CcdSetup *ccd_replay_words(const CcdSetup *setup, const CcdMatching *matching, const GArray *words,
                           GPtrArray *warnings, const CcdProgress *progress, GError **error)
{
    const Replay replay = {setup, matching, words, progress, error};
    g_autoptr(CcdSetup) result = copy_without_words(setup);
    g_autoptr(CcdAlignment) alignment = NULL;

    if (shows_outputs(matching) && (alignment = align(&replay, result, NULL)) == NULL)
        return NULL;
    if (alignment == NULL || alignment->landmark == CCD_LANDMARK_NONE) {
        warn(warnings, _("No sync or readout pulse places the capture in a field, so the events "
                         "count from its start. Capture the sync pulses too, to see when each "
                         "word acts."));
        return with_words_from(&replay, (CcdSeconds){0, 1});
    }

    const CcdTicks start = find_start(alignment);
    ccd_setup_free(result);
    result = with_words_from(
        &replay, (CcdSeconds){start, ccd_timeline_ticks_per_second(alignment->timeline)});
    for (int round = 0; round < ALIGNMENT_ROUNDS; round++) {
        ccd_alignment_unref(alignment);
        alignment = align(&replay, result, &start);
        if (alignment == NULL)
            return NULL;
        ccd_setup_free(result);
        result = with_aligned_words(&replay, alignment);
    }
    if (ccd_alignment_is_ambiguous(alignment))
        warn(warnings, _("The capture fits more than one place in the frame, so the events may be "
                         "in the wrong lines. Capture a vertical sync pulse too."));
    return g_steal_pointer(&result);
}
