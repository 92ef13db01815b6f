/* Line numbers, counts and choices act through a sequencer's code, so they are found by trial. */
#include "analysis/basis.h"
#include "compare/alignment/profile.h"
#include "compare/calibration/survey.h"

#include <math.h>

/* Each parameter is tried this many steps either way, besides the steps that pulses in this many
 * fields suggest. The search ends after this many changes, which is more than any part has to find.
 */
#define NEAR_STEPS 3
#define MAX_FIELDS_SOUNDED 4
#define MAX_MOVES 24

/* Misfits closer than this differ only by rounding. */
#define SAME_FIT 1e-9

/* A line's length is read only if it is known this well, so that it rounds to the right clock. */
#define MAX_LINE_UNCERTAINTY_CLOCKS 0.25

static void read_length(CcdSurvey *survey, CcdTicks time, CcdUnit unit, gint64 extra)
{
    const CcdTimeline *const timeline = survey->alignment->timeline;
    const CcdIndex parameter = ccd_assumed_length_parameter(timeline, time, unit);

    if (parameter != CCD_NONE)
        survey->readings[parameter] = (CcdEstimate){
            TRUE, ccd_parameters_value(survey->setup->parameters, parameter) + (double)extra, 0};
}

/* Measures each kind of field that lies whole between two sync pulses. */
static void read_field_lengths(CcdSurvey *survey, const CcdAligner *aligner)
{
    const CcdAlignment *const alignment = survey->alignment;
    const CcdLevel active = aligner->field_sync->definition->active;
    const CcdFieldShape *last_shape = NULL;
    CcdEdge start = {.time = -CCD_TICKS_HORIZON};
    CcdEdge end;

    for (int count = 0;
         count < MAX_MOVES &&
         ccd_trace_next_arrival(aligner->field_sync->trace, start.time, active, &start) &&
         ccd_trace_next_arrival(aligner->field_sync->trace, start.time, active, &end);
         count++) {
        const CcdTicks time = ccd_alignment_to_model(alignment, start.time) + aligner->line;
        const CcdRasterPlace place = ccd_timeline_locate(aligner->timeline, time);
        const CcdTicks length = place.field.end - place.field.start;
        const CcdTicks extra = ccd_ticks_times(end.time - start.time, alignment->rate) - length;

        if (place.shape != last_shape && ABS(extra) < length / 2)
            read_length(survey, time, CCD_UNIT_LINES,
                        ccd_scale(extra, 1, place.line.end - place.line.start));
        last_shape = place.shape;
    }
}

gboolean ccd_survey_lengths(CcdSurvey *survey, GError **error)
{
    const CcdAlignment *const alignment = survey->alignment;
    g_auto(CcdAligner) aligner = {0};

    ccd_aligner_init(&aligner, alignment->matching, alignment->timeline);
    if (alignment->has_crystal && alignment->crystal_uncertainty_ppm * (double)aligner.line / 1e6 <
                                      MAX_LINE_UNCERTAINTY_CLOCKS * (double)aligner.clock)
        read_length(survey, aligner.typical_time, CCD_UNIT_CLOCKS, alignment->extra_clocks);
    if (alignment->extra_clocks == 0 && aligner.field_sync != NULL)
        read_field_lengths(survey, &aligner);
    return ccd_progress_update(survey->progress, 0, error);
}

typedef struct {
    CcdSurvey *survey;
    const CcdProfile *profile;
    CcdTicks *bounds; /* The profile's, in the model's time */
    CcdTicks line;
    CcdSetup *setup; /* The best so far */
    CcdTimeline *timeline;
    double misfit;
} Trials;

/* NULL for a value that is refused, or that would move the fields themselves. */
static CcdTimeline *timeline_with(const Trials *trials, CcdIndex parameter, double value)
{
    g_autoptr(CcdSetup) setup = ccd_setup_copy(trials->setup);
    const CcdTicks end = trials->survey->alignment->span.end;

    if (!ccd_parameters_set(setup->parameters, parameter, value, NULL, NULL))
        return NULL;

    g_autoptr(CcdTimeline) timeline = ccd_timeline_new(setup, NULL);
    if (timeline == NULL || ccd_timeline_locate(timeline, end).field.end !=
                                ccd_timeline_locate(trials->timeline, end).field.end)
        return NULL;
    return g_steal_pointer(&timeline);
}

/* NAN for a value that is refused. */
static double misfit_with(const Trials *trials, CcdIndex parameter, double value, double enough)
{
    g_autoptr(CcdTimeline) timeline = timeline_with(trials, parameter, value);

    return timeline != NULL
               ? ccd_profile_misfit(trials->profile, timeline, trials->bounds, 0, enough)
               : NAN;
}

static void add_step(GArray *steps, gint64 step)
{
    for (guint i = 0; i < steps->len; i++) {
        if (g_array_index(steps, gint64, i) == step)
            return;
    }
    if (step != 0)
        g_array_append_val(steps, step);
}

/* How many lines later the capture has its first and its last such pulse in the span. */
static void add_distances(const Trials *trials, const CcdTally *tally, CcdSpan span, GArray *steps)
{
    const CcdAlignment *const alignment = trials->survey->alignment;
    const CcdTrace *const model = ccd_timeline_trace(trials->timeline, tally->match->signal);

    for (int last = 0; last < 2; last++) {
        gboolean (*const find)(const CcdTrace *, CcdTicks, CcdLevel, CcdEdge *) =
            last ? ccd_trace_previous_departure : ccd_trace_next_arrival;
        const CcdTicks from = last ? span.end : span.start;
        CcdEdge ours;
        CcdEdge theirs;

        if (find(model, from, tally->level, &ours) &&
            find(tally->match->trace, ccd_alignment_to_capture(alignment, from), tally->level,
                 &theirs)) {
            const CcdTicks distance = ccd_alignment_to_model(alignment, theirs.time) - ours.time;
            if (ABS(distance) < span.end - span.start)
                add_step(steps, ccd_scale(distance, 1, trials->line));
        }
    }
}

/* The changes that are worth trying: small ones, those that would bring a pulse to its captured
 * line, and those that would make the number of pulses right. `nudged` has the value `nudge` on. */
static GArray *list_steps(const Trials *trials, const CcdTimeline *nudged, int nudge)
{
    const CcdProfile *const profile = trials->profile;
    const guint last = profile->bounds->len - 1;
    const CcdSpan whole = {trials->bounds[0], trials->bounds[last]};
    GArray *const steps = g_array_new(FALSE, FALSE, sizeof(gint64));

    for (gint64 step = 1; step <= NEAR_STEPS; step++) {
        add_step(steps, step);
        add_step(steps, -step);
    }
    for (guint i = 0; i < profile->tallies->len; i++) {
        const CcdTally *const tally = &g_array_index(profile->tallies, CcdTally, i);
        const CcdIndex signal = tally->match->signal;
        const gint64 now =
            ccd_tally_count(tally, ccd_timeline_trace(trials->timeline, signal), whole);
        const gint64 slope =
            nudge * (ccd_tally_count(tally, ccd_timeline_trace(nudged, signal), whole) - now);
        const gint64 seen =
            ccd_tally_count(tally, tally->match->trace,
                            (CcdSpan){g_array_index(profile->bounds, CcdTicks, 0),
                                      g_array_index(profile->bounds, CcdTicks, last)});
        CcdTicks time = whole.start;

        if (slope != 0)
            add_step(steps, llround((double)(seen - now) / (double)slope));
        for (int count = 0; count < MAX_FIELDS_SOUNDED && time < whole.end; count++) {
            const CcdTicks end = ccd_timeline_locate(trials->timeline, time).field.end;
            add_distances(trials, tally, (CcdSpan){time, MIN(end, whole.end) - 1}, steps);
            time = end;
        }
    }
    return steps;
}

static gboolean is_tried(const CcdSurvey *survey, CcdIndex parameter)
{
    const CcdUnit unit = survey->setup->device->parameters[parameter].unit;

    return ccd_survey_is_open(survey, parameter) &&
           (unit == CCD_UNIT_LINES || unit == CCD_UNIT_COUNT || unit == CCD_UNIT_CHOICE);
}

/* Whether the captured signals would show it at all: one step changes some window's count. */
static gboolean counts_differ(const Trials *trials, const CcdTimeline *other)
{
    const CcdProfile *const profile = trials->profile;

    for (guint i = 0; i < profile->tallies->len; i++) {
        const CcdTally *const tally = &g_array_index(profile->tallies, CcdTally, i);
        const CcdTrace *const ours = ccd_timeline_trace(trials->timeline, tally->match->signal);
        const CcdTrace *const theirs = ccd_timeline_trace(other, tally->match->signal);
        CcdEdge a = {.time = trials->bounds[0]};
        CcdEdge b = a;

        for (guint window = 0; window + 1 < profile->bounds->len; window++) {
            const CcdSpan span = {trials->bounds[window], trials->bounds[window + 1]};
            if (ccd_tally_count(tally, ours, span) != ccd_tally_count(tally, theirs, span) ||
                (ccd_trace_next_arrival(ours, span.start, tally->level, &a) &&
                 ccd_trace_next_arrival(theirs, span.start, tally->level, &b) && a.time != b.time &&
                 MIN(a.time, b.time) < span.end) ||
                (ccd_trace_previous_departure(ours, span.end, tally->level, &a) &&
                 ccd_trace_previous_departure(theirs, span.end, tally->level, &b) &&
                 a.time != b.time && MAX(a.time, b.time) > span.start))
                return TRUE;
        }
    }
    return FALSE;
}

typedef struct {
    CcdIndex parameter;
    double value;
    double misfit;
} Move;

static void try_parameter(const Trials *trials, CcdIndex parameter, Move *best)
{
    const double value = ccd_parameters_value(trials->setup->parameters, parameter);
    g_autoptr(CcdTimeline) nudged = timeline_with(trials, parameter, value + 1);
    const int nudge = nudged != NULL ? 1 : -1;

    if (nudged == NULL)
        nudged = timeline_with(trials, parameter, value - 1);
    if (nudged == NULL || !counts_differ(trials, nudged))
        return;

    g_autoptr(GArray) steps = list_steps(trials, nudged, nudge);
    for (guint i = 0; i < steps->len; i++) {
        const double tried = value + (double)g_array_index(steps, gint64, i);
        const double misfit = misfit_with(trials, parameter, tried, best->misfit);
        if (misfit < best->misfit - SAME_FIT)
            *best = (Move){parameter, tried, misfit};
    }
}

static gboolean improve(Trials *trials, GError **error)
{
    for (int moves = 0; moves < MAX_MOVES && trials->misfit > SAME_FIT; moves++) {
        Move best = {CCD_NONE, 0, trials->misfit};

        for (CcdIndex i = 0; i < trials->setup->device->parameter_count; i++) {
            if (!ccd_progress_update(trials->survey->progress, 0, error))
                return FALSE;
            if (is_tried(trials->survey, i))
                try_parameter(trials, i, &best);
        }
        if (best.parameter == CCD_NONE)
            break;

        CcdTimeline *const better = timeline_with(trials, best.parameter, best.value);
        ccd_parameters_set(trials->setup->parameters, best.parameter, best.value, NULL, NULL);
        ccd_timeline_unref(trials->timeline);
        trials->timeline = better;
        trials->misfit = best.misfit;
    }
    return TRUE;
}

/* The capture shows a value if the one on either side of it fits worse. */
static gboolean is_pinned(const Trials *trials, CcdIndex parameter, double value)
{
    const double worse = trials->misfit + SAME_FIT;
    const double above = misfit_with(trials, parameter, value + 1, worse);

    if (above <= worse)
        return FALSE;

    const double below = misfit_with(trials, parameter, value - 1, worse);
    return !(below <= worse) && (above > worse || below > worse);
}

static void take_results(const Trials *trials, gboolean has_field_start)
{
    CcdSurvey *const survey = trials->survey;

    for (CcdIndex i = 0; i < trials->setup->device->parameter_count; i++) {
        const double value = ccd_parameters_value(trials->setup->parameters, i);
        const gboolean changed = value != ccd_parameters_value(survey->setup->parameters, i);
        if (is_tried(survey, i) &&
            (changed || (has_field_start && trials->misfit < 1 && is_pinned(trials, i, value))))
            survey->readings[i] = (CcdEstimate){TRUE, value, 0};
    }
}

gboolean ccd_survey_lines(CcdSurvey *survey, GError **error)
{
    const CcdAlignment *const alignment = survey->alignment;
    g_auto(CcdAligner) aligner = {0};

    if (ccd_alignment_is_ambiguous(alignment) || alignment->extra_clocks != 0)
        return TRUE;
    ccd_aligner_init(&aligner, alignment->matching, alignment->timeline);
    aligner.line_rate = alignment->rate;

    g_autoptr(CcdProfile) profile = ccd_profile_new(&aligner);
    g_autofree CcdTicks *bounds = g_new(CcdTicks, profile->bounds->len);
    for (guint i = 0; i < profile->bounds->len; i++)
        bounds[i] = ccd_alignment_to_model(alignment, g_array_index(profile->bounds, CcdTicks, i));

    Trials trials = {survey,
                     profile,
                     bounds,
                     aligner.line,
                     ccd_setup_copy(survey->setup),
                     ccd_timeline_ref(alignment->timeline),
                     ccd_profile_misfit(profile, alignment->timeline, bounds, 0, G_MAXDOUBLE)};
    const double first_misfit = trials.misfit;
    const gboolean finished = improve(&trials, error);

    /* Changes that mend only a little are making up for settings that are not the board's. */
    if (finished && (trials.misfit == first_misfit || trials.misfit < first_misfit / 2))
        take_results(&trials, aligner.field_sync != NULL &&
                                  ccd_trace_count_edges(aligner.field_sync->trace,
                                                        alignment->matching->span) > 1);
    ccd_setup_free(trials.setup);
    ccd_timeline_unref(trials.timeline);
    return finished;
}
