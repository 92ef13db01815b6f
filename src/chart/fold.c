#include "chart/fold.h"

#include "chart/captions.h"
#include "chart/view/times.h"

#include <math.h>
#include <stdlib.h>

#define ROOM_FOR_A_FOLD_PX 64

/* A sequence of events reads better to one scale than torn in many places. */
#define ROOM_IN_A_SEQUENCE_PX 110

/* Lines are folded until each is wide enough for its number. Where they would still be too narrow
 * to show their pulses, tearing the chart gains nothing. */
#define WANTED_LINE_PX 34

/* A linear sensor's line is all that its chart has to show. */
#define WANTED_SINGLE_LINE_PX 160

/* Fields that are this wide can be read as they are. */
#define WANTED_FIELD_PX 48

/* Clocks are folded in a chart of no more lines than this. */
#define MAX_LINES_FOR_CLOCKS 6

/* Each divider of a pixel-rate clock goes into this. */
#define QUIET_PERIOD_CLOCKS 24

/* A row may take this many lines to repeat itself. */
#define MAX_PERIOD_LINES 16

/* The search looks at this many units one by one, and then strides, so that its cost is bounded. */
#define MAX_SINGLE_STEPS 200
#define STRIDES 32

/* With more events than this, a fold may hide where one is sent. */
#define MAX_EVENTS_KEPT_IN_SIGHT 200

/* For each CcdFoldUnit: fewer are not worth a break mark. */
static const gint64 min_hidden[] = {2, 5, 64};

typedef struct {
    const CcdModel *model;
    const CcdTrace *traces[CCD_MAX_ROWS];
    gsize trace_count;
    CcdSpan span;
    double width_px;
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

static gboolean is_stretch(const CcdRasterPlace *place)
{
    return ccd_field_shape_stretch(place->shape, place->point.line) != NULL;
}

static CcdTicks main_line_ticks(const CcdModel *model, const CcdFieldShape *shape)
{
    return shape->ticks_per_clock * ccd_line_figure_clocks(model, shape);
}

static CcdTicks unit_ticks(const CcdModel *model, const CcdRasterPlace *place, CcdFoldUnit unit)
{
    if (unit == CCD_FOLD_FIELDS)
        return ccd_length_of(place->field);
    if (unit == CCD_FOLD_CLOCKS)
        return place->shape->ticks_per_clock;
    return place->shape->section_count == 0 || is_stretch(place)
               ? main_line_ticks(model, place->shape)
               : ccd_length_of(place->line);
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

/* A row repeats with each unit, or else with a period of its own, as in a sweep. */
static CcdRepeat repeat_of_row(const CcdTrace *trace, CcdTicks time, CcdTicks one, CcdTicks longest)
{
    CcdRepeat repeat = {ccd_traces_periodic_span(&trace, 1, time, one), one};
    CcdRepeat other;

    if (ccd_length_of(repeat.span) < 4 * one &&
        ccd_traces_repeat_around(&trace, 1, time, longest, &other) &&
        ccd_length_of(other.span) > ccd_length_of(repeat.span))
        return other;
    return repeat;
}

/* Or the whole field, unless that holds stretches or lines of other lengths. */
static CcdSpan section_of(const CcdModel *model, const CcdRasterPlace *place)
{
    gint32 end;
    const CcdSection *section =
        ccd_field_shape_section(place->shape, (gint32)place->point.line, &end);

    if (section == NULL || ccd_field_shape_is_even(place->shape))
        return place->field;
    return (CcdSpan){
        ccd_time_of(model, (CcdRasterPoint){place->point.field, end - section->lines, 0}),
        ccd_time_of(model, (CcdRasterPoint){place->point.field, end, 0})};
}

/* Where all rows repeat around `time`, within `part`. It may be too short to fold. */
static CcdRepeat run_at(const Finder *finder, CcdFoldUnit unit, CcdTicks time, CcdSpan part)
{
    const CcdRasterPlace place = ccd_place_of(finder->model, time);
    const CcdTicks one = unit_ticks(finder->model, &place, unit);
    /* Lines are counted within their field, and clocks within their line. */
    const CcdSpan bounds[] = {part, section_of(finder->model, &place), place.line};
    CcdRepeat run = {ccd_overlap_of(part, bounds[unit]), one};

    if (unit == CCD_FOLD_CLOCKS) {
        const CcdSpan quiet = ccd_traces_periodic_span(finder->traces, finder->trace_count, time,
                                                       QUIET_PERIOD_CLOCKS * one);

        /* Zoomed in on a quiet stretch, the user wants to see it as it is. */
        run.span = quiet.start < part.start || quiet.end > part.end
                       ? (CcdSpan){time, time}
                       : ccd_overlap_of(run.span, quiet);
    }
    for (gsize i = 0;
         unit != CCD_FOLD_CLOCKS && i < finder->trace_count && ccd_length_of(run.span) >= one;
         i++) {
        const CcdRepeat row =
            repeat_of_row(finder->traces[i], time, one,
                          unit == CCD_FOLD_LINES && !is_stretch(&place) ? MAX_PERIOD_LINES * one
                                                                        : ccd_length_of(part) / 4);

        run = (CcdRepeat){ccd_overlap_of(run.span, row.span), MAX(run.period, row.period)};
    }
    if (ccd_length_of(run.span) >= one)
        run.span = between_events(finder->model->timeline, time, run.span);
    return run;
}

/* The start of the unit that holds `time`. */
static CcdTicks unit_start(const CcdModel *model, CcdFoldUnit unit, CcdTicks time)
{
    CcdRasterPlace place = ccd_place_of(model, time);
    const CcdTicks starts[] = {place.field.start, place.line.start, time - place.past_clock};

    return starts[unit];
}

static CcdFold fold_of(const CcdModel *model, CcdFoldUnit unit, CcdSpan span, CcdTicks margin)
{
    const CcdRasterPlace start = ccd_place_of(model, span.start);
    const CcdRasterPlace end = ccd_place_of(model, span.end);

    return (CcdFold){span, unit, units_before(&end, unit) - units_before(&start, unit), margin};
}

static int compare_folds(const void *a, const void *b)
{
    CcdTicks one = ((const CcdFold *)a)->span.start;
    CcdTicks other = ((const CcdFold *)b)->span.start;

    return (one > other) - (one < other);
}

/* Of CcdRepeat: those that `folds` leave in sight, in order of time. */
static GArray *find_runs(const Finder *finder, CcdFoldUnit unit, const CcdFolds *folds)
{
    GArray *runs = g_array_new(FALSE, FALSE, sizeof(CcdRepeat));
    const CcdTicks stride = MAX(shown_ticks(folds, finder->span) / STRIDES, 1);
    guint steps = unit == CCD_FOLD_CLOCKS ? MAX_SINGLE_STEPS : 0;

    for (guint i = 0; i <= folds->count; i++) {
        const CcdSpan part = shown_part(folds, finder->span, i);
        CcdTicks done = part.start;

        for (CcdTicks time = part.start; time < part.end; steps++) {
            const CcdRasterPlace place = ccd_place_of(finder->model, time);
            const CcdTicks one = unit_ticks(finder->model, &place, unit);
            CcdRepeat run = run_at(finder, unit, time, part);

            run.span.start = MAX(run.span.start, done);
            if (ccd_length_of(run.span) >= min_hidden[unit] * one) {
                g_array_append_val(runs, run);
                time = done = run.span.end;
            }
            time += steps < MAX_SINGLE_STEPS ? one : MAX(stride, one);
        }
    }
    return runs;
}

/* Adds a fold for each run that is long enough, with `margin` and a whole period in sight at each
 * side. It adds none if they are too many, so that equal fields look equal. */
static CcdFolds fold_runs(const Finder *finder, CcdFoldUnit unit, const GArray *runs,
                          CcdTicks margin, const CcdFolds *before)
{
    const CcdModel *model = finder->model;
    const guint max_folds = (guint)CLAMP(finder->width_px / ROOM_FOR_A_FOLD_PX, 0, CCD_MAX_FOLDS);
    CcdFolds folds = *before;

    for (guint i = 0; i < runs->len; i++) {
        const CcdRepeat *run = &g_array_index(runs, CcdRepeat, i);
        const CcdRasterPlace place = ccd_place_of(model, run->span.start);
        const CcdTicks kept = MAX(run->period, margin);
        const CcdFoldUnit own =
            unit == CCD_FOLD_LINES && is_stretch(&place) ? CCD_FOLD_CLOCKS : unit;
        const CcdSpan hidden = {
            unit_start(model, own, run->span.start + kept + unit_ticks(model, &place, own) - 1),
            unit_start(model, own, run->span.end - kept)};
        const CcdFold fold = fold_of(model, own, hidden, kept);

        if (fold.count < min_hidden[own] ||
            (own != unit &&
             ccd_length_of(hidden) < min_hidden[unit] * unit_ticks(model, &place, unit)) ||
            (unit == CCD_FOLD_CLOCKS && ccd_length_of(hidden) < ccd_length_of(finder->span) / 8))
            continue;
        if (folds.count >= max_folds)
            return *before;
        folds.folds[folds.count++] = fold;
    }
    qsort(folds.folds, folds.count, sizeof(CcdFold), compare_folds);
    return folds;
}

static double width_of(const Finder *finder, const CcdFolds *folds, CcdTicks ticks)
{
    return (finder->width_px - folds->count * CCD_FOLD_GAP_PX) * (double)ticks /
           (double)shown_ticks(folds, finder->span);
}

static CcdFolds fold_clocks(const Finder *finder)
{
    const CcdFolds none = {0};
    g_autoptr(GArray) runs = find_runs(finder, CCD_FOLD_CLOCKS, &none);
    const CcdFolds tightest = fold_runs(finder, CCD_FOLD_CLOCKS, runs, 0, &none);

    /* The margin holds the numbers of the edges beside it. */
    return fold_runs(finder, CCD_FOLD_CLOCKS, runs, shown_ticks(&tightest, finder->span) / 14,
                     &none);
}

/* Leaves as many lines in sight around each change as can be read. */
static CcdFolds fold_lines(const Finder *finder, const CcdFolds *fields,
                           const CcdRasterPlace *place)
{
    const CcdTicks line = main_line_ticks(finder->model, place->shape);
    const double wanted_px =
        ccd_field_shape_real_lines(place->shape) == 0
            ? WANTED_SINGLE_LINE_PX
            : WANTED_LINE_PX + (place->shape->full_lines > 1000 ? CCD_DIGIT_PX : 0);
    g_autoptr(GArray) runs = find_runs(finder, CCD_FOLD_LINES, fields);
    CcdFolds folds = *fields;

    for (gint64 kept = (gint64)(finder->width_px / wanted_px / 2);
         kept > 0 && width_of(finder, &folds, line) < wanted_px; kept--)
        folds = fold_runs(finder, CCD_FOLD_LINES, runs, kept * line, fields);
    return folds;
}

static Finder finder_for(const CcdModel *model, const CcdChartView *shown, double width_px)
{
    const CcdDevice *device = model->setup->device;
    Finder finder = {.model = model, .span = shown->span, .width_px = width_px};

    for (CcdIndex row = 0; row < shown->row_count; row++)
        finder.traces[finder.trace_count++] = ccd_timeline_trace(model->timeline, shown->rows[row]);
    /* The ends of exposures stay in sight, even if their signals have no rows. */
    for (CcdIndex i = 0; shown->chart == CCD_CHART_V && i < device->signal_count; i++) {
        if (ccd_role_bounds_exposure(device->signals[i].role) && finder.trace_count < CCD_MAX_ROWS)
            finder.traces[finder.trace_count++] = ccd_timeline_trace(model->timeline, i);
    }
    return finder;
}

CcdFolds ccd_folds_find(const CcdModel *model, const CcdChartView *shown, double width_px)
{
    const CcdFolds none = {0};

    if (!shown->folded || shown->row_count == 0)
        return none;

    const Finder finder = finder_for(model, shown, width_px);
    const CcdRasterPlace place = ccd_place_of(model, ccd_middle_of(shown->span));
    const CcdTicks line = main_line_ticks(model, place.shape);
    const CcdTicks field = ccd_length_of(place.field);

    if (ccd_length_of(shown->span) <= MAX_LINES_FOR_CLOCKS * line)
        return shown->chart == CCD_CHART_H ? fold_clocks(&finder) : none;

    g_autoptr(GArray) runs = find_runs(&finder, CCD_FOLD_FIELDS, &none);
    const CcdFolds fields = fold_runs(&finder, CCD_FOLD_FIELDS, runs, 0, &none);

    /* The one long stretch of a sequence would be lost among break marks that hide a few lines. */
    for (guint i = 0; ccd_timeline_event_count(model->timeline) > 0 && i < fields.count; i++) {
        if (ccd_length_of(fields.folds[i].span) > shown_ticks(&fields, shown->span))
            return fields;
    }
    /* Each field that is left needs room for a fold of its own. */
    if (width_of(&finder, &fields, field) >= ROOM_FOR_A_FOLD_PX) {
        const CcdFolds lines = fold_lines(&finder, &fields, &place);

        /* A long stretch would leave the rest no room, so it is folded whatever the lines gain. */
        if ((width_of(&finder, &lines, line) >= CCD_MIN_LINE_PX || is_stretch(&place)) &&
            (ccd_timeline_event_count(model->timeline) == 0 ||
             lines.count * ROOM_IN_A_SEQUENCE_PX <= width_px))
            return lines;
    }
    return width_of(&finder, &none, field) < WANTED_FIELD_PX ? fields : none;
}

gboolean ccd_folds_hold(const CcdModel *model, const CcdChartView *shown, const CcdFolds *former,
                        CcdFolds *held)
{
    const Finder finder = finder_for(model, shown, 0);
    CcdTicks start = shown_part(former, shown->span, 0).end;

    held->count = former->count;
    for (guint i = 0; i < former->count; i++) {
        const CcdFold *was = &former->folds[i];
        const CcdRasterPlace place = ccd_place_of(model, start);
        const CcdTicks one = unit_ticks(model, &place, was->unit);
        const CcdTicks next_part = ccd_length_of(shown_part(former, shown->span, i + 1));
        const CcdSpan run = run_at(&finder, was->unit, start, shown->span).span;
        CcdTicks end = was->span.end;

        /* The stretch after it goes where the run ends, as far as the next fold leaves room. */
        if (i + 1 < former->count)
            end = unit_start(
                model, was->unit,
                MAX(MIN(run.end - was->margin, was[1].span.end - one - next_part), start + one));
        if (start != unit_start(model, was->unit, start) || end <= start || end > run.end)
            return FALSE;
        held->folds[i] = fold_of(model, was->unit, (CcdSpan){start, end}, was->margin);
        start = end + next_part;
    }
    return former->count > 0;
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
