#include "chart/fold.h"

#include "chart/view/times.h"

#include <math.h>
#include <stdlib.h>

#define ROOM_FOR_A_FOLD_PX 90

/* Each divider of a pixel-rate clock goes into this. */
#define QUIET_PERIOD_CLOCKS 24

/* With more events than this, a fold may hide where one is sent. */
#define MAX_EVENTS_KEPT_IN_SIGHT 200

/* For each CcdFoldUnit. */
static const struct {
    gint64 min_hidden;
    gint64 kept;   /* At each side, at least */
    gint64 probes; /* A run must be at least one in this many of what is still shown */
} rules[] = {{2, 1, 8}, {8, 3, 24}, {64, 8, 7}};

typedef struct {
    const CcdModel *model;
    const CcdTrace *traces[CCD_MAX_ROWS];
    gsize trace_count;
    CcdSpan span;
    guint most;
    CcdFolds found;
} Finder;

static CcdTicks shown_ticks(const CcdFolds *folds, CcdSpan span)
{
    CcdTicks ticks = ccd_length_of(span);

    for (guint i = 0; i < folds->count; i++)
        ticks -= ccd_length_of(folds->folds[i].span);
    return ticks;
}

static CcdSpan shown_part(const CcdFolds *folds, CcdSpan span, guint part)
{
    return (CcdSpan){part > 0 ? folds->folds[part - 1].span.end : span.start,
                     part < folds->count ? folds->folds[part].span.start : span.end};
}

static CcdTicks unit_ticks(const CcdRasterPlace *place, CcdFoldUnit unit)
{
    if (unit == CCD_FOLD_FIELDS)
        return ccd_length_of(place->field);
    return place->shape->ticks_per_clock *
           (unit == CCD_FOLD_LINES ? place->shape->clocks_per_line : 1);
}

static gint64 units_before(const CcdRasterPlace *place, CcdFoldUnit unit)
{
    const gint64 counts[] = {place->point.field, place->total_lines, place->total_clocks};

    return counts[unit];
}

static CcdSpan between_events(const CcdTimeline *timeline, CcdTicks time, CcdSpan span)
{
    guint count = ccd_timeline_event_count(timeline);

    for (guint i = 0; count <= MAX_EVENTS_KEPT_IN_SIGHT && i < 2 * count; i++) {
        const CcdOutcome *outcome = ccd_timeline_outcome(timeline, i / 2);
        CcdTicks moment = i % 2 == 0 ? outcome->sent : outcome->effective;

        if (moment <= time)
            span.start = MAX(span.start, moment);
        else
            span.end = MIN(span.end, moment);
    }
    return span;
}

/* The repeat of whole units around `time`, within `part`. It may be too short to fold. */
static CcdRepeat run_at(const Finder *finder, CcdFoldUnit unit, CcdTicks time, CcdSpan part,
                        CcdTicks least)
{
    CcdRasterPlace place = ccd_place_of(finder->model, time);
    CcdTicks one = unit_ticks(&place, unit);
    CcdRepeat run = {.period = unit == CCD_FOLD_CLOCKS ? QUIET_PERIOD_CLOCKS * one : one};
    CcdRepeat longer;

    run.span = ccd_traces_periodic_span(finder->traces, finder->trace_count, time, run.period);
    if (unit == CCD_FOLD_CLOCKS) {
        /* Zoomed in on a quiet stretch, the user wants to see it as it is. */
        if (run.span.start < part.start || run.span.end > part.end)
            run.span = (CcdSpan){time, time};
        run.period = one;
    } else if (ccd_length_of(run.span) < MAX(least, 4 * one) &&
               ccd_traces_repeat_around(finder->traces, finder->trace_count, time,
                                        ccd_length_of(part) / 4, &longer) &&
               longer.period > one && (unit == CCD_FOLD_FIELDS || longer.period <= 16 * one)) {
        run = longer;
    }
    /* Lines are counted within their field, and clocks within their line. */
    if (unit != CCD_FOLD_FIELDS)
        part = ccd_overlap_of(part, unit == CCD_FOLD_LINES ? place.field : place.line);
    run.span = between_events(finder->model->timeline, time, ccd_overlap_of(run.span, part));
    return run;
}

/* The start of the unit that holds `time`. */
static CcdTicks unit_start(const CcdModel *model, CcdFoldUnit unit, CcdTicks time)
{
    CcdRasterPlace place = ccd_place_of(model, time);
    const CcdTicks starts[] = {place.field.start, place.line.start, time - place.past_clock};

    return starts[unit];
}

/* What is left of a run with at least `margin`, and a whole period, in sight at each side. */
static gboolean fold_run(const CcdModel *model, CcdFoldUnit unit, CcdRepeat run, CcdTicks margin,
                         CcdFold *fold)
{
    CcdRasterPlace place = ccd_place_of(model, run.span.start);
    CcdTicks one = unit_ticks(&place, unit);
    CcdTicks kept = MAX(MAX(rules[unit].kept * one, run.period), margin);

    fold->span = (CcdSpan){unit_start(model, unit, run.span.start + kept + one - 1),
                           unit_start(model, unit, run.span.end - kept)};

    CcdRasterPlace start = ccd_place_of(model, fold->span.start);
    CcdRasterPlace end = ccd_place_of(model, fold->span.end);
    gint64 least = rules[unit].min_hidden;

    fold->unit = unit;
    fold->count = units_before(&end, unit) - units_before(&start, unit);
    return fold->count >=
           (unit == CCD_FOLD_CLOCKS ? MAX(least, place.shape->clocks_per_line / 8) : least);
}

static int compare_folds(const void *a, const void *b)
{
    CcdTicks one = ((const CcdFold *)a)->span.start;
    CcdTicks other = ((const CcdFold *)b)->span.start;

    return (one > other) - (one < other);
}

/* Folds all the long runs of one unit, or none if they are too many, so that equal fields look
 * equal. Returns whether it folded any. */
static gboolean fold_unit(Finder *finder, CcdFoldUnit unit)
{
    const CcdFolds before = finder->found;
    CcdTicks shown = shown_ticks(&before, finder->span);
    CcdTicks least = MAX(shown / rules[unit].probes, 1);
    CcdTicks busy = shown;
    g_autoptr(GArray) runs = g_array_new(FALSE, FALSE, sizeof(CcdRepeat));

    for (guint i = 0; i <= before.count; i++) {
        CcdSpan part = shown_part(&before, finder->span, i);

        for (CcdTicks time = part.start + least / 2; time < part.end;) {
            CcdRepeat run = run_at(finder, unit, time, part, least);

            time += least;
            if (ccd_length_of(run.span) >= least) {
                g_array_append_val(runs, run);
                busy -= ccd_length_of(run.span);
                part.start = run.span.end;
                time = run.span.end + least / 2;
            }
        }
    }
    for (guint i = 0; i < runs->len; i++) {
        CcdFold fold;

        if (!fold_run(finder->model, unit, g_array_index(runs, CcdRepeat, i),
                      unit == CCD_FOLD_CLOCKS ? busy / 12 : 0, &fold))
            continue;
        if (finder->found.count == finder->most) {
            finder->found = before;
            return FALSE;
        }
        finder->found.folds[finder->found.count++] = fold;
    }
    qsort(finder->found.folds, finder->found.count, sizeof(CcdFold), compare_folds);
    return finder->found.count > before.count;
}

CcdFolds ccd_folds_find(const CcdModel *model, const CcdChartView *shown, double width_px)
{
    Finder finder = {.model = model,
                     .span = shown->span,
                     .most = (guint)CLAMP(width_px / ROOM_FOR_A_FOLD_PX, 0, CCD_MAX_FOLDS)};
    CcdRasterPlace place = ccd_place_of(model, ccd_middle_of(shown->span));

    if (!shown->folded || shown->row_count == 0)
        return finder.found;
    for (CcdIndex row = 0; row < shown->row_count; row++)
        finder.traces[finder.trace_count++] = ccd_timeline_trace(model->timeline, shown->rows[row]);

    for (CcdFoldUnit unit = CCD_FOLD_FIELDS; unit <= CCD_FOLD_CLOCKS; unit++) {
        gint64 least = rules[unit].min_hidden + 2 * rules[unit].kept;

        if (ccd_length_of(shown->span) < least * unit_ticks(&place, unit) ||
            (unit == CCD_FOLD_CLOCKS &&
             ccd_length_of(shown->span) > 6 * unit_ticks(&place, CCD_FOLD_LINES)))
            continue;
        if (!fold_unit(&finder, unit))
            continue;
        /* Shorter runs of lines or fields stand out once the longest are gone. */
        if (unit != CCD_FOLD_CLOCKS)
            fold_unit(&finder, unit);
        /* Tearing each of the fields that are left would bury the fold that matters. */
        if (unit == CCD_FOLD_FIELDS)
            break;
    }
    return finder.found;
}

void ccd_folds_to_axis(const CcdFolds *folds, CcdSpan span, double left, double right,
                       CcdAxis *axis)
{
    /* Each part has a pixel of its own, so that none is empty. */
    double room = right - left - folds->count * (CCD_FOLD_GAP_PX + 1) - 1;
    double scale = room / (double)shown_ticks(folds, span);
    CcdTicks passed = 0;

    for (guint i = 0; i <= folds->count; i++) {
        CcdSpan part = shown_part(folds, span, i);

        passed += ccd_length_of(part);

        double x = left + round((double)passed * scale) + i * (CCD_FOLD_GAP_PX + 1) + 1;

        if (i == 0)
            ccd_axis_init(axis, part, left, x);
        else
            ccd_axis_extend(axis, part.end, x);
        if (i < folds->count)
            ccd_axis_extend(axis, folds->folds[i].span.end, x + CCD_FOLD_GAP_PX);
    }
}
