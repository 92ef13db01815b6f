#include "compare/comparison.h"

#include "analysis/basis.h"
#include "analysis/exposure.h"
#include "base/quantity.h"
#include "compare/alignment/aligner.h"
#include "compare/differences/causes.h"
#include "compare/differences/pairing.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* A hundred times any crystal's error: the board has another oscillator or another divider. */
#define WRONG_RATE_PPM 10000

/* How far a crystal may drift between two anchors, as it warms. */
#define WANDER_PPM 20

/* A pulse of this many samples is still caught. It is under 1 because file times are rounded. */
#define MIN_PULSE_SAMPLES 0.98

/* A delay is the signal's own if more than this share of its edges have it. */
#define MIN_USUAL_SHARE 0.9

/* No verdict is given on a capture shorter than either of these. The ends of a capture are not
 * judged: a tolerance or two at each for edges, and ten clocks in all for pulse counts. */
#define MIN_LENGTH_TOLERANCES 4
#define MIN_LENGTH_CLOCKS 16

static CcdComparison *comparison_new(CcdTimeline *timeline, CcdSpan span, CcdTicks tolerance)
{
    CcdComparison *const comparison = g_new0(CcdComparison, 1);

    comparison->timeline = ccd_timeline_ref(timeline);
    comparison->span = span;
    comparison->tolerance = tolerance;
    comparison->signals =
        g_new0(CcdComparedSignal, (gsize)ccd_timeline_device(timeline)->signal_count);
    comparison->warnings = ccd_diagnostics_new();
    return comparison;
}

static int compare_times(gconstpointer a, gconstpointer b)
{
    const CcdDifference *const first = a;
    const CcdDifference *const second = b;

    return (first->time > second->time) - (first->time < second->time);
}

static int compare_starts(gconstpointer a, gconstpointer b)
{
    const CcdDifference *const first = a;
    const CcdDifference *const second = b;

    return (first->span.start > second->span.start) - (first->span.start < second->span.start);
}

/* `all` and `found` are of CcdDifference. */
static void keep_differences(GArray *all, CcdComparedSignal *signal, GArray *found)
{
    g_array_append_vals(all, found->data, found->len);
    g_array_sort(found, compare_starts);
    signal->difference_count = found->len;
    signal->marks = g_new(CcdSpan, found->len);
    signal->marks_assumed = g_new(gboolean, found->len);
    for (guint i = 0; i < found->len; i++) {
        const CcdDifference *const difference = &g_array_index(found, CcdDifference, i);
        const CcdSpan span = difference->span;
        if (signal->mark_count > 0 && span.start <= signal->marks[signal->mark_count - 1].end) {
            CcdSpan *const last = &signal->marks[signal->mark_count - 1];
            last->end = MAX(last->end, span.end);
            signal->marks_assumed[signal->mark_count - 1] &= difference->assumed;
        } else {
            signal->marks_assumed[signal->mark_count] = difference->assumed;
            signal->marks[signal->mark_count++] = span;
        }
    }
}

static CcdComparison *finish(CcdComparison *comparison, GArray *all, const CcdSetup *setup)
{
    g_array_sort(all, compare_times);
    ccd_causes_find(comparison, setup, all);
    comparison->cut = all->len > CCD_LONGEST_LIST;
    comparison->difference_count = MIN(all->len, CCD_LONGEST_LIST);
    comparison->differences =
        g_memdup2(all->data, comparison->difference_count * sizeof(CcdDifference));
    for (guint i = 0; i < comparison->difference_count; i++)
        comparison->assumed_count += comparison->differences[i].assumed ? 1 : 0;
    return comparison;
}

static void note_rate(const CcdComparison *comparison, CcdIndex signal, double ppm, GArray *found)
{
    const CcdTicks start = comparison->span.start;
    const CcdDifference difference = {.kind = CCD_DIFFERENCE_RATE,
                                      .signal = signal,
                                      .time = start,
                                      .span = {start, start + 1},
                                      .amount = llround(ppm),
                                      .parameter = CCD_NONE};

    g_array_append_val(found, difference);
}

/* Anchoring at every line would otherwise hide lines and fields of the wrong length. */
static void note_slips(const CcdComparison *comparison, CcdIndex signal, GArray *found)
{
    const CcdAlignment *const alignment = comparison->alignment;

    /* For a line, then for a field: the last shape asked about, and the answer. */
    const CcdFieldShape *shapes[2] = {NULL, NULL};
    CcdIndex parameters[2] = {CCD_NONE, CCD_NONE};

    for (guint i = 1; i < alignment->anchor_count && found->len <= CCD_LONGEST_LIST; i++) {
        const CcdAnchor *const anchor = &alignment->anchors[i];
        const CcdTicks slip = ccd_alignment_slip(alignment, i);
        const CcdTicks wander = ccd_ticks_times(anchor->model - anchor[-1].model, WANDER_PPM / 1e6);
        if (anchor->signal != signal || ABS(slip) <= comparison->tolerance + wander)
            continue;

        const CcdRasterPlace before = ccd_timeline_locate(comparison->timeline, anchor->model - 1);
        const gboolean of_field =
            anchor->model == before.field.end &&
            ABS(slip) > (before.line.end - before.line.start) / CCD_FIELD_SLIP_PER_LINE;
        if (shapes[of_field] != before.shape)
            parameters[of_field] =
                ccd_assumed_length_parameter(comparison->timeline, anchor->model - 1,
                                             of_field ? CCD_UNIT_LINES : CCD_UNIT_CLOCKS);
        shapes[of_field] = before.shape;

        const CcdDifference difference = {
            .kind = of_field ? CCD_DIFFERENCE_FIELD : CCD_DIFFERENCE_LINE,
            .signal = signal,
            .time = anchor->model,
            .span = {MAX(anchor->model - ABS(slip), anchor[-1].model), anchor->model},
            .amount = slip,
            .assumed = parameters[of_field] != CCD_NONE,
            .parameter = parameters[of_field]};
        g_array_append_val(found, difference);
    }
}

static CcdTicks clock_of(const CcdAlignment *alignment)
{
    return ccd_timeline_locate(alignment->timeline, alignment->span.start).shape->ticks_per_clock;
}

static CcdMethod method_for(const CcdAlignment *alignment, CcdIndex signal)
{
    const CcdDevice *const device = alignment->matching->device;
    const CcdTicks clock = clock_of(alignment);

    if (ccd_signal_is_serial(device, signal))
        return CCD_METHOD_SERIAL;
    if (!device->signals[signal].pixel_rate)
        return CCD_METHOD_EDGES;
    return (double)ccd_pixel_wave_of(alignment->timeline, signal, clock).narrowest <
                   MIN_PULSE_SAMPLES * (double)alignment->resolution
               ? CCD_METHOD_TOO_FAST
               : CCD_METHOD_COUNTS;
}

/* Edges that are beyond the tolerance count too, unless they are the exception. */
static void find_delay(const CcdAlignment *alignment, CcdLateness agreeing, const GArray *found,
                       CcdComparedSignal *signal)
{
    CcdLateness all = agreeing;

    for (guint i = 0; i < found->len; i++) {
        if (g_array_index(found, CcdDifference, i).kind == CCD_DIFFERENCE_MOVED)
            ccd_lateness_add(&all, g_array_index(found, CcdDifference, i).amount);
    }
    if (all.max - all.min > 2 * alignment->tolerance &&
        (double)agreeing.count > MIN_USUAL_SHARE * (double)all.count)
        all = agreeing;
    signal->edge_count = agreeing.count;
    signal->has_delay = all.count > 1 && all.max - all.min <= 2 * alignment->tolerance &&
                        (double)all.count > MIN_USUAL_SHARE * (double)(agreeing.count + found->len);
    signal->delay = signal->has_delay ? llround(all.sum / (double)all.count) : 0;
}

/* Lines are anchored at captured edges, so a delay in those makes every other edge seem early. */
static void allow_delays(CcdPairing *pairing)
{
    const CcdAlignment *const alignment = pairing->alignment;
    const CcdMatching *const matching = alignment->matching;
    const CcdTicks clock = clock_of(alignment);

    pairing->late = ccd_stated_delay(pairing->timeline, pairing->signal, clock).end;
    for (guint i = 0; i < matching->match_count; i++) {
        const CcdIndex anchor = matching->matches[i].signal;
        if (anchor != CCD_NONE &&
            (anchor == alignment->line_sync || alignment->line_sync == CCD_NONE))
            pairing->early =
                MAX(pairing->early, ccd_stated_delay(pairing->timeline, anchor, clock).end);
    }
}

static gboolean compare_match(CcdComparison *comparison, GArray *all, const CcdMatch *match,
                              CcdPairing pairing, GError **error)
{
    const CcdAlignment *const alignment = comparison->alignment;
    CcdComparedSignal *const signal = &comparison->signals[comparison->signal_count++];
    g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(CcdDifference));
    g_autoptr(GArray) slips = g_array_new(FALSE, FALSE, sizeof(CcdDifference));
    CcdLateness agreeing = {0};

    allow_delays(&pairing);
    *signal = (CcdComparedSignal){.signal = match->signal,
                                  .source = match->source,
                                  .method = method_for(alignment, match->signal)};
    if ((signal->method == CCD_METHOD_EDGES &&
         !ccd_pairing_compare_edges(&pairing, found, &agreeing, error)) ||
        (signal->method == CCD_METHOD_COUNTS &&
         !ccd_pairing_compare_counts(&pairing, found, error)))
        return FALSE;
    find_delay(alignment, agreeing, found, signal);
    if (signal->method == CCD_METHOD_TOO_FAST)
        ccd_diagnostics_warn(comparison->warnings,
                             _("%s is not compared: its pulses are shorter than a sample."),
                             match->pin);
    if (match->signal == alignment->anchors[0].signal &&
        fabs(alignment->crystal_ppm) > WRONG_RATE_PPM + alignment->crystal_uncertainty_ppm)
        note_rate(comparison, match->signal, alignment->crystal_ppm, slips);
    note_slips(comparison, match->signal, slips);
    g_array_prepend_vals(found, slips->data, slips->len);
    keep_differences(all, signal, found);
    return TRUE;
}

/* A simulation held in reset, or a board not yet started, shows no lines for a while. */
static CcdTicks first_sign_of_life(const CcdAlignment *alignment)
{
    const CcdMatch *const sync = ccd_matching_signal(alignment->matching, alignment->line_sync);
    CcdEdge first;

    if (sync == NULL || !ccd_trace_next_edge(sync->trace, -CCD_TICKS_HORIZON, &first))
        return alignment->span.start;

    const CcdTicks time = ccd_alignment_to_model(alignment, first.time);
    const CcdSpan silence = {alignment->span.start + alignment->tolerance,
                             time - alignment->tolerance};
    return silence.end > silence.start &&
                   ccd_trace_count_edges(ccd_timeline_trace(alignment->timeline, sync->signal),
                                         silence) > 1
               ? time
               : alignment->span.start;
}

static gboolean is_sync(const CcdSignal *signal)
{
    return signal->role == CCD_ROLE_HORIZONTAL_SYNC || signal->role == CCD_ROLE_VERTICAL_SYNC ||
           (signal->group == CCD_GROUP_SYNC && signal->active == 0);
}

/* The first output that is not sync and that no channel shows: a likely one to have been probed. */
static const char *example_pin(const CcdMatching *matching)
{
    const CcdDevice *const device = matching->device;

    for (CcdIndex i = 0; i < device->signal_count; i++) {
        if (!is_sync(&device->signals[i]) && ccd_matching_signal(matching, i) == NULL)
            return device->signals[i].name;
    }
    return device->signals[0].name;
}

/* The sync is what the capture was aligned by, so it agrees with the model on almost any board. An
 * input that never moves says no more. */
static gboolean check_coverage(const CcdComparison *comparison, GError **error)
{
    const CcdMatching *const matching = comparison->alignment->matching;
    gboolean any = FALSE;
    gboolean only_sync = TRUE;

    for (guint i = 0; i < comparison->signal_count; i++) {
        const CcdComparedSignal *const compared = &comparison->signals[i];
        const CcdSignal *const signal = &matching->device->signals[compared->signal];

        if (compared->method > CCD_METHOD_COUNTS)
            continue;
        any = TRUE;
        only_sync &=
            is_sync(signal) || (signal->group == CCD_GROUP_INPUT && compared->edge_count == 0 &&
                                compared->difference_count == 0);
    }
    if (!any)
        return ccd_matching_fail(
            matching,
            _("Nothing can be compared: each channel that has a pin's name is a "
              "serial wire, or has pulses shorter than a sample."),
            example_pin(matching), error);
    if (!only_sync || matching->left_over[0] == NULL)
        return TRUE;

    g_autofree char *names = ccd_channel_names_excerpt((const char *const *)matching->left_over);
    return ccd_fail(
        error, CCD_ERROR_UNKNOWN_NAME,
        _("There is no verdict: only the sync could be compared, and these channels match no "
          "pin: %s.\nSay which is which, as in --map %s=CHANNEL. To compare the sync alone, "
          "use --map none=all."),
        names, example_pin(matching));
}

/* A dead pin shows an oscilloscope one steady voltage, and so has no edges to be compared. */
static gboolean check_unread(const CcdComparison *comparison, const CcdMatching *matching,
                             GError **error)
{
    for (CcdIndex i = 0; i < matching->device->signal_count; i++) {
        const CcdChannel *const channel = matching->unread[i];
        const char *const pin = matching->device->signals[i].name;

        if (channel == NULL ||
            (channel->is_flat && ccd_trace_count_edges(ccd_timeline_trace(comparison->timeline, i),
                                                       comparison->span) == 0))
            continue;
        return ccd_fail(
            error, CCD_ERROR_BAD_VALUE,
            channel->is_flat
                ? _("There is no verdict: %s stays at one voltage, though %s should move. "
                    "Check the pin and its probe, or leave it out with --map %s=.")
                : _("There is no verdict: %s has no clear levels, so %s is not compared. "
                    "Give --threshold, or leave it out with --map %s=."),
            channel->name, pin, pin);
    }
    return TRUE;
}

/* Within one line, a capture in which no edge was compared is as blind as a shorter one. */
static gboolean check_length(const CcdComparison *comparison, GError **error)
{
    const CcdTicks length = comparison->span.end - comparison->span.start;
    const CcdSpan line = ccd_timeline_locate(comparison->timeline, comparison->span.start).line;
    gboolean has_edges = FALSE;

    for (guint i = 0; i < comparison->signal_count; i++)
        has_edges |= comparison->signals[i].edge_count > 0 ||
                     comparison->signals[i].difference_count > 0 ||
                     comparison->signals[i].method == CCD_METHOD_COUNTS;

    const gboolean is_short = length < MIN_LENGTH_CLOCKS * clock_of(comparison->alignment) ||
                              (!has_edges && length < line.end - line.start);
    if (!is_short && length / MIN_LENGTH_TOLERANCES >= comparison->tolerance)
        return TRUE;

    g_autofree char *lasts =
        ccd_format_duration(ccd_timeline_seconds(comparison->timeline, length), 3);
    return ccd_fail(
        error, CCD_ERROR_LIMIT,
        is_short ? _("There is no verdict: %s of capture is too short to judge. Capture a "
                     "whole line or more. If the file’s times count samples, give --sample-rate.")
                 : _("There is no verdict: %s of capture is too short for the tolerance, so "
                     "any board would pass. Capture more, or give a smaller --tolerance."),
        lasts);
}

CcdComparison *ccd_comparison_of_capture(const CcdAlignment *alignment, const CcdSetup *setup,
                                         const CcdTicks *tolerance, gboolean with_traces,
                                         const CcdProgress *progress, GError **error)
{
    const CcdMatching *const matching = alignment->matching;
    const CcdSpan span = {first_sign_of_life(alignment), alignment->span.end};
    g_autoptr(CcdComparison) comparison =
        comparison_new(alignment->timeline, span, tolerance ? *tolerance : alignment->tolerance);
    g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(CcdDifference));
    const CcdProgress quiet = {.cancellable = progress ? progress->cancellable : NULL};

    comparison->alignment = ccd_alignment_ref(alignment);
    ccd_alignment_warn(alignment, comparison->warnings);
    if (span.start > alignment->span.start)
        ccd_diagnostics_warn(comparison->warnings,
                             _("The line sync starts late, as after a reset. What comes before its "
                               "first edge is not compared."));
    for (guint i = 0; i < matching->match_count && matching->matches[i].signal != CCD_NONE; i++) {
        const CcdMatch *const match = &matching->matches[i];
        const CcdPairing pairing = {.timeline = alignment->timeline,
                                    .signal = match->signal,
                                    .other = match->trace,
                                    .seen_as = match->seen_as,
                                    .alignment = alignment,
                                    .span = span,
                                    .tolerance = comparison->tolerance,
                                    .progress = progress,
                                    .fraction = (double)i / matching->match_count};

        if (!compare_match(comparison, all, match, pairing, error) ||
            (with_traces && (comparison->signals[i].trace = ccd_alignment_map_trace(
                                 alignment, match->trace, &quiet, error)) == NULL))
            return NULL;
    }
    if (!check_unread(comparison, matching, error) || !check_coverage(comparison, error) ||
        !check_length(comparison, error))
        return NULL;
    for (guint i = comparison->signal_count; i < matching->match_count; i++)
        ccd_diagnostics_warn(comparison->warnings,
                             _("%s is not compared: the model has no waveform for it."),
                             matching->matches[i].pin);
    ccd_polarity_check(comparison);
    return finish(g_steal_pointer(&comparison), all, setup);
}

/* Two cycles that agree for the sum of their lengths agree for ever. */
static CcdTicks end_of_news(const CcdTimeline *timeline, const CcdTimeline *other)
{
    const CcdSpan ours = ccd_timeline_last_cycle(timeline);
    const CcdSpan theirs = ccd_timeline_last_cycle(other);
    const CcdTicks our_length = ours.end - ours.start;
    const CcdTicks their_length = theirs.end - theirs.start;

    return MAX(ours.start, theirs.start) + our_length +
           (our_length == their_length ? 0 : their_length);
}

CcdComparison *ccd_comparison_of_timelines(const CcdSetup *setup, CcdTimeline *timeline,
                                           CcdTimeline *other, const CcdTicks *end,
                                           CcdTicks tolerance, const CcdProgress *progress,
                                           GError **error)
{
    static const CcdLevel all_levels[CCD_MAX_LEVELS] = {0, 1, 2};
    const CcdDevice *const device = ccd_timeline_device(timeline);
    const CcdDevice *const other_device = ccd_timeline_device(other);
    const double speed = (double)ccd_timeline_ticks_per_second(other) /
                         (double)ccd_timeline_ticks_per_second(timeline);
    const CcdSpan span = {0, end != NULL ? *end : end_of_news(timeline, other)};
    g_autoptr(CcdComparison) comparison = comparison_new(timeline, span, tolerance);
    g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(CcdDifference));

    comparison->other = ccd_timeline_ref(other);
    for (CcdIndex i = 0; i < device->signal_count; i++) {
        const CcdIndex twin =
            ccd_device_find(other_device, CCD_LIST_SIGNALS, device->signals[i].name, NULL);
        if (!g_str_equal(device->id, other_device->id) || twin == CCD_NONE ||
            other_device->signals[twin].level_count != device->signals[i].level_count) {
            ccd_fail(error, CCD_ERROR_BAD_VALUE,
                     _("The settings are for different parts, the %s and the %s."), device->name,
                     other_device->name);
            return NULL;
        }

        g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(CcdDifference));
        const CcdPairing pairing = {.timeline = timeline,
                                    .signal = i,
                                    .other = ccd_timeline_trace(other, twin),
                                    .seen_as = all_levels,
                                    .span = span,
                                    .tolerance = comparison->tolerance,
                                    .progress = progress,
                                    .fraction = (double)i / device->signal_count};
        CcdComparedSignal *const signal = &comparison->signals[comparison->signal_count++];

        *signal = (CcdComparedSignal){.signal = i, .trace = pairing.other};
        if (i == 0 && speed != 1)
            note_rate(comparison, i, 1e6 * (speed - 1), found);
        if (!ccd_pairing_compare_edges(&pairing, found, &(CcdLateness){0}, error))
            return NULL;
        keep_differences(all, signal, found);
    }
    return finish(g_steal_pointer(&comparison), all, setup);
}

void ccd_comparison_free(CcdComparison *comparison)
{
    for (guint i = 0; i < comparison->signal_count; i++) {
        if (comparison->alignment != NULL && comparison->signals[i].trace != NULL)
            ccd_recorded_trace_unref((CcdTrace *)comparison->signals[i].trace);
        g_free(comparison->signals[i].marks);
        g_free(comparison->signals[i].marks_assumed);
    }
    for (guint i = 0; i < comparison->cause_count; i++) {
        g_free(comparison->causes[i].message);
        g_free(comparison->causes[i].cure);
    }
    g_free(comparison->causes);
    g_free(comparison->signals);
    g_free(comparison->differences);
    ccd_diagnostics_free(comparison->warnings);
    g_clear_pointer(&comparison->alignment, ccd_alignment_unref);
    g_clear_pointer(&comparison->other, ccd_timeline_unref);
    ccd_timeline_unref(comparison->timeline);
    g_free(comparison);
}
