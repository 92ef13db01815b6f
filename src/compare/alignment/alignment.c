#include "compare/alignment/alignment.h"

#include "compare/alignment/aligner.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define EDGES_BETWEEN_CHECKS 65536

static gboolean check_usable(const CcdMatching *matching, GError **error)
{
    const CcdDevice *const device = matching->device;
    const CcdCapture *const capture = matching->capture;

    if (matching->match_count == 0 || matching->matches[0].signal == CCD_NONE) {
        g_autofree char *problem =
            g_strdup_printf(_("No channel has the name of a signal of the %s."), device->name);
        return ccd_matching_fail(matching, problem, device->signals[0].name, error);
    }

    const CcdTicks length = matching->span.end - matching->span.start;
    if (length > 0 && ccd_ticks_to_seconds(length, capture->ticks_per_second) <= CCD_MAX_TIMELINE_S)
        return TRUE;
    return ccd_fail(error, CCD_ERROR_LIMIT,
                    length > 0
                        ? _("%s lasts more than 24 hours. If its unit is wrong, give --time-unit.")
                        : _("%s holds only one moment, so there is nothing to compare."),
                    capture->name);
}

/* A first, rough pass measures the rate and the resolution that the second one needs. */
static GArray *find_anchors(CcdAligner *aligner, const CcdTicks *start, CcdPlacement *placement,
                            const CcdProgress *progress, GError **error)
{
    if (!ccd_placement_find(aligner, start, placement, progress, error))
        return NULL;

    g_autoptr(GArray) rough = ccd_track_lines(aligner, placement->seed, FALSE, progress, error);
    if (rough == NULL)
        return NULL;
    ccd_crystal_fit_lines(aligner, rough);
    if (!ccd_placement_find(aligner, start, placement, progress, error))
        return NULL;
    return ccd_track_lines(aligner, placement->seed, TRUE, progress, error);
}

CcdAlignment *ccd_alignment_new_near(const CcdMatching *matching, CcdTimeline *timeline,
                                     const CcdTicks *start, const CcdProgress *progress,
                                     GError **error)
{
    g_auto(CcdAligner) aligner = {0};
    CcdPlacement placement;

    if (!check_usable(matching, error))
        return NULL;
    ccd_aligner_init(&aligner, matching, timeline);

    GArray *const anchors = find_anchors(&aligner, start, &placement, progress, error);
    if (anchors == NULL)
        return NULL;

    CcdAlignment *const alignment = g_atomic_rc_box_new0(CcdAlignment);
    alignment->matching = ccd_matching_ref(matching);
    alignment->timeline = ccd_timeline_ref(timeline);
    alignment->anchor_count = anchors->len;
    alignment->anchors = (CcdAnchor *)g_array_free(anchors, FALSE);
    alignment->landmark = placement.landmark;
    alignment->rivals = placement.rivals;
    alignment->rival_start = placement.rival_start;
    alignment->line_sync =
        (CcdIndex)(aligner.line_sync != NULL ? aligner.line_sync->signal : CCD_NONE);
    alignment->resolution = ccd_ticks_times(aligner.resolution, aligner.nominal_rate);
    alignment->tolerance = ccd_aligner_tolerance(&aligner);
    ccd_crystal_measure(&aligner, alignment);
    alignment->span = (CcdSpan){ccd_alignment_to_model(alignment, matching->span.start),
                                ccd_alignment_to_model(alignment, matching->span.end)};
    return alignment;
}

CcdAlignment *ccd_alignment_ref(const CcdAlignment *alignment)
{
    return g_atomic_rc_box_acquire((CcdAlignment *)alignment);
}

static void clear_alignment(gpointer data)
{
    CcdAlignment *const alignment = data;

    g_free(alignment->anchors);
    ccd_timeline_unref(alignment->timeline);
    ccd_matching_unref(alignment->matching);
}

void ccd_alignment_unref(CcdAlignment *alignment)
{
    g_atomic_rc_box_release_full(alignment, clear_alignment);
}

gboolean ccd_alignment_is_ambiguous(const CcdAlignment *alignment)
{
    return alignment->rivals > 0 || alignment->landmark == CCD_ALIGNED_ON_NOTHING;
}

static CcdTicks time_of(const CcdAnchor *anchor, gboolean in_model)
{
    return in_model ? anchor->model : anchor->capture;
}

/* What comes in a line that is longer on this side waits at the next anchor. A captured edge that
 * is a little early for an anchor still belongs to it. */
static void seek(CcdTimeConverter *converter, CcdTicks time)
{
    const CcdAlignment *const alignment = converter->alignment;
    const CcdAnchor *const anchors = alignment->anchors;
    const gboolean from_model = converter->from_model;
    const double rate = from_model ? 1 / alignment->rate : alignment->rate;
    const CcdTicks early = from_model ? 0 : ccd_ticks_times(alignment->tolerance, 1 / rate);
    guint low = time >= converter->range.end ? converter->anchor : 0;
    guint high = alignment->anchor_count;

    if (low + 2 < high && time_of(&anchors[low + 2], from_model) - early > time)
        high = low + 2;
    while (high - low > 1) {
        const guint middle = low + (high - low) / 2;
        if (time_of(&anchors[middle], from_model) - early <= time)
            low = middle;
        else
            high = middle;
    }
    converter->anchor = low;
    converter->rate = rate;
    converter->range.start = low > 0 ? time_of(&anchors[low], from_model) - early : G_MININT64;
    converter->range.end = converter->surplus = G_MAXINT64;
    converter->limit = CCD_TICKS_HORIZON;
    if (high == alignment->anchor_count)
        return;
    converter->range.end = time_of(&anchors[high], from_model) - early;
    converter->limit = time_of(&anchors[high], !from_model) - ccd_ticks_times(early, rate);
    if (ABS(ccd_alignment_slip(alignment, high)) > 2 * alignment->tolerance)
        converter->surplus =
            converter->limit - (from_model ? ccd_ticks_times(alignment->tolerance, rate) : 0);
}

CcdTicks ccd_time_convert(CcdTimeConverter *converter, CcdTicks time, gboolean *in_surplus)
{
    if (time < converter->range.start || time >= converter->range.end)
        seek(converter, time);

    const CcdAnchor *const anchor = &converter->alignment->anchors[converter->anchor];
    const CcdTicks result =
        time_of(anchor, !converter->from_model) +
        ccd_ticks_times(time - time_of(anchor, converter->from_model), converter->rate);
    if (in_surplus != NULL)
        *in_surplus = result >= converter->surplus;
    return CLAMP(result, -CCD_TICKS_HORIZON, converter->limit);
}

CcdTicks ccd_alignment_to_model(const CcdAlignment *alignment, CcdTicks capture_time)
{
    return ccd_time_convert(&(CcdTimeConverter){.alignment = alignment}, capture_time, NULL);
}

CcdTicks ccd_alignment_to_capture(const CcdAlignment *alignment, CcdTicks model_time)
{
    return ccd_time_convert(&(CcdTimeConverter){.alignment = alignment, .from_model = TRUE},
                            model_time, NULL);
}

CcdTicks ccd_alignment_slip(const CcdAlignment *alignment, guint anchor)
{
    const CcdAnchor *const now = &alignment->anchors[anchor];

    if (anchor == 0)
        return 0;
    return ccd_ticks_times(now->capture - now[-1].capture, alignment->rate) -
           (now->model - now[-1].model);
}

CcdTrace *ccd_alignment_map_trace(const CcdAlignment *alignment, const CcdTrace *trace,
                                  const CcdProgress *progress, GError **error)
{
    const CcdSpan span = alignment->matching->span;
    g_autoptr(CcdEdgeIterator) edges =
        ccd_edge_iterator_new(trace, (CcdSpan){span.start + 1, span.end + 1});
    CcdRecorder *const recorder = ccd_recorder_new();
    CcdTimeConverter converter = {.alignment = alignment};
    CcdTicks last = alignment->span.start;
    CcdTicks time;
    CcdLevel level;

    ccd_recorder_add(recorder, last, ccd_trace_level_at(trace, span.start));
    for (guint count = 0; ccd_edge_iterator_next(edges, &time, &level); count++) {
        if (count % EDGES_BETWEEN_CHECKS == 0 &&
            !ccd_progress_update(
                progress, (double)(time - span.start) / (double)(span.end - span.start), error)) {
            ccd_recorder_free(recorder);
            return NULL;
        }

        /* Edges that wait at an anchor stay a tick apart, so that none is lost. */
        const CcdTicks mapped = ccd_time_convert(&converter, time, NULL);
        last = MAX(mapped, last + 1);
        ccd_recorder_add(recorder, last, level);
    }
    return ccd_recorder_finish(recorder);
}
