#include "chart/rows/annotations.h"

#include "base/quantity.h"
#include "chart/captions.h"
#include "chart/rows/waveform.h"
#include "chart/view/edges.h"
#include "chart/view/times.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define LABEL_GAP_PX 3

/* Labels with less space than this between them read as one run of digits. */
#define EASY_GAP_PX 10

/* A running pixel-rate clock is labelled only when a whole clock is this wide. */
#define MIN_LABELLED_CLOCK_PX 90

#define MIN_COUNT_PX 60
#define LOWER_TIER_PX 10
#define USUAL_LABEL_PX 26

typedef enum {
    SIDE_ABOVE,
    SIDE_BELOW,
    SIDE_COUNT,
} Side;

typedef struct {
    const CcdPlot *plot;
    const CcdRow *row;
    double free_from[SIDE_COUNT][CCD_MAX_LEVELS]; /* The x at which each tier is free again */
} Tiers;

static double right_of(CcdRect rect)
{
    return rect.x + rect.width;
}

static gboolean shows_phases(const CcdPlot *plot, CcdTicks time)
{
    return ccd_plot_locate(plot, time).shape->ticks_per_clock >=
           ccd_plot_ticks(plot, time, MIN_LABELLED_CLOCK_PX);
}

/* From afar, a pixel-rate clock is labelled where it is stopped and released, as on a datasheet.
 * Close up, its edges are labelled with their phases. */
static char *clock_text(const CcdPlot *plot, const CcdRow *row, const CcdTarget *target)
{
    const CcdBasisMark *mark = ccd_basis_mark(target->basis);
    CcdRasterPlace place = ccd_plot_locate(plot, target->edge.time);
    gboolean as_phase = row->signal->pixel_rate && shows_phases(plot, target->edge.time);
    double value = (double)place.point.clock + round(100 * ccd_phase_of(&place)) / 100;
    CcdNumber gate;

    if (as_phase)
        value = round(3600 * ccd_phase_of(&place)) / 10;
    else if (ccd_edge_gate(plot->model, target->signal, &target->edge, &gate))
        value = ccd_parameters_number(plot->model->setup->parameters, gate);

    g_autofree char *number = ccd_format_number(value, 9);

    return g_strconcat(mark->prefix, number, as_phase ? "°" : "", mark->suffix, NULL);
}

/* Whether the waveform reaches past `level`, into a label that lies on that side of it. */
static gboolean wave_crosses(const Tiers *tiers, CcdRect rect, Side side, CcdLevel level)
{
    if (level == (side == SIDE_ABOVE ? tiers->row->signal->level_count - 1 : 0))
        return FALSE;

    const CcdAxis *axis = tiers->plot->axis;
    CcdSpan span = {ccd_axis_time(axis, rect.x - 2), ccd_axis_time(axis, right_of(rect) + 2) + 1};
    guint levels = ccd_trace_activity(tiers->row->trace, span).levels;

    return (side == SIDE_ABOVE ? levels >> (level + 1) : levels & (CCD_LEVEL_BIT(level) - 1U)) != 0;
}

/* `slide` is the share of its width by which the label may move off centre to make room. */
static gboolean place_label(Tiers *tiers, CcdLabel label, const CcdTarget *target, Side side,
                            double slide)
{
    const CcdPlot *plot = tiers->plot;
    const CcdEdge *edge = &target->edge;
    CcdLevel level =
        side == SIDE_ABOVE ? MAX(edge->before, edge->after) : MIN(edge->before, edge->after);
    double *free_from = &tiers->free_from[side][level];
    double half = ccd_text_width(label.font, label.text) / 2;
    double centre = CLAMP(label.x, plot->rect.x + half, right_of(plot->rect) - half);

    label.x = MAX(centre, *free_from + half);
    label.baseline = tiers->row->level_y[level] + (side == SIDE_ABOVE ? -3 : LOWER_TIER_PX);

    CcdRect rect = ccd_label_rect(&label);

    if (label.x - centre > 2 * half * slide || right_of(rect) > right_of(plot->rect) + 0.01 ||
        rect.y + rect.height > tiers->row->bottom + 1 || !ccd_plot_shows(plot, &label) ||
        wave_crosses(tiers, rect, side, level))
        return FALSE;
    ccd_draw_label(plot->scene, &label, target);
    *free_from = right_of(rect) + LABEL_GAP_PX;
    return TRUE;
}

/* Whether more than `most` edges lie within `pixels` of this one, with some on each side. */
static gboolean is_amid(const CcdPlot *plot, const CcdRow *row, CcdTicks time, double pixels,
                        gint64 most)
{
    CcdTicks reach = ccd_plot_ticks(plot, time, pixels);
    gint64 before = ccd_trace_count_edges(row->trace, (CcdSpan){time - reach, time});
    gint64 after = ccd_trace_count_edges(row->trace, (CcdSpan){time + 1, time + 1 + reach});

    return before > 0 && after > 0 && before + after > most;
}

/* Within a tight group nobody could tell whose label is whose, and a long train such as a sweep
 * would become a wall of numbers. Both are labelled at their ends alone. */
static gboolean stands_out(const CcdPlot *plot, const CcdRow *row, CcdTicks time)
{
    if (row->signal->pixel_rate) {
        CcdTicks clock = ccd_plot_locate(plot, time).shape->ticks_per_clock;

        return shows_phases(plot, time) ||
               ccd_trace_activity(row->trace, (CcdSpan){time - 4 * clock, time + 4 * clock})
                       .longest_hold >= 4 * clock;
    }

    return !is_amid(plot, row, time, 22, 4) && !is_amid(plot, row, time, 130, 8);
}

static gboolean has_neighbour(const CcdPlot *plot, const GArray *edges, guint index, double pixels)
{
    const CcdTarget *target = &g_array_index(edges, CcdTarget, index);
    CcdTicks room = ccd_plot_ticks(plot, target->edge.time, pixels);

    return (index > 0 && target->edge.time - target[-1].edge.time < room) ||
           (index + 1 < edges->len && target[1].edge.time - target->edge.time < room);
}

/* A tight row has no tier below, so a train of pulses may have room for only half its labels. */
static gboolean lacks_room_for_falls(const CcdPlot *plot, const CcdRow *row, const GArray *edges)
{
    if (row->bottom - row->level_y[0] >= LOWER_TIER_PX || edges->len <= 4)
        return FALSE;
    for (guint i = 0; i < edges->len; i++) {
        if (has_neighbour(plot, edges, i, USUAL_LABEL_PX))
            return TRUE;
    }
    return FALSE;
}

void ccd_annotate_edges(const CcdPlot *plot, const CcdRow *row, const GArray *edges)
{
    Tiers tiers = {.plot = plot, .row = row};
    const gboolean rises_alone = lacks_room_for_falls(plot, row, edges);

    for (guint i = 0; i < edges->len; i++) {
        const CcdTarget *target = &g_array_index(edges, CcdTarget, i);

        if (!stands_out(plot, row, target->edge.time))
            continue;

        const CcdBasisMark *mark = ccd_basis_mark(target->basis);
        g_autofree char *text = clock_text(plot, row, target);
        CcdLabel label = {.text = text,
                          .font = mark->font,
                          .ink = mark->ink,
                          .align = CCD_ALIGN_CENTRE,
                          .x = ccd_plot_column(plot, target->edge.time) + 0.5};

        double width = ccd_text_width(label.font, text);

        /* In a crowd, rises are labelled above and falls below; or not at all, in a tight row. */
        if (target->edge.after == 0 && has_neighbour(plot, edges, i, width + EASY_GAP_PX) &&
            (rises_alone || place_label(&tiers, label, target, SIDE_BELOW, 0.1)))
            continue;
        if (!place_label(&tiers, label, target, SIDE_ABOVE, 0.1) &&
            !place_label(&tiers, label, target, SIDE_BELOW, 0.25))
            place_label(&tiers, label, target, SIDE_ABOVE, 0.35);
    }
}

/* "201 pulses", or "12 of 201 pulses" when the plot's side cuts the train. */
static char *count_text(const CcdPlot *plot, const CcdRow *row, CcdSpan between, gint64 count)
{
    gint64 shown = ccd_trace_count_arrivals(row->trace, ccd_overlap_of(between, plot->span),
                                            row->signal->active);

    if (shown == count)
        return g_strdup_printf(
            g_dngettext(GETTEXT_PACKAGE, "%ld pulse", "%ld pulses", (gulong)count), (long)count);
    return g_strdup_printf(
        g_dngettext(GETTEXT_PACKAGE, "%ld of %ld pulse", "%ld of %ld pulses", (gulong)count),
        (long)shown, (long)count);
}

/* Counts the pulses between two readouts. */
static void label_pulse_train(const CcdPlot *plot, const CcdRow *row, CcdSpan between)
{
    CcdLevel active = row->signal->active;
    gint64 count = ccd_trace_count_arrivals(row->trace, between, active);
    CcdEdge first;
    CcdEdge last;

    if (count < 2 || !ccd_trace_next_arrival(row->trace, between.start - 1, active, &first) ||
        !ccd_trace_previous_departure(row->trace, between.end, active, &last) ||
        last.time < plot->span.start || first.time >= plot->span.end || last.time <= first.time ||
        first.origin.cause != CCD_CAUSE_PATTERN || last.origin.cause != CCD_CAUSE_PATTERN)
        return;

    CcdTicks longest_rest =
        ccd_trace_activity(row->trace, (CcdSpan){first.time, last.time}).longest_hold;

    /* One count would not say which of two bursts it is for. */
    if (longest_rest > 2 * ccd_length_of(ccd_plot_locate(plot, first.time).line))
        return;

    g_autofree char *text = count_text(plot, row, between, count);
    double left = ccd_plot_column(plot, first.time);
    double right = ccd_plot_column(plot, last.time);
    double end = right;
    double limit = ccd_plot_column(plot, between.end);
    double room = ccd_text_width(CCD_FONT_TINY, text) + 4 * LABEL_GAP_PX;

    ccd_plot_widest_stretch(plot, &end, &limit);

    CcdTicks resolution = ccd_waveform_resolution(plot, row, first.time);
    gboolean shaded = longest_rest < resolution;
    CcdLabel label = {text,
                      CCD_FONT_TINY,
                      (CcdInk)(CCD_INK_SYNC + row->signal->group),
                      CCD_ALIGN_CENTRE,
                      (left + right) / 2,
                      floor((row->level_y[0] + row->level_y[1]) / 2) + 4};

    if (!shaded ||
        !ccd_plot_centre_label(plot, &label, left + LABEL_GAP_PX, right - LABEL_GAP_PX)) {
        /* Beside a band that holds earlier trains too, it would pass for the count of them all. */
        if (limit - end < room ||
            (shaded &&
             ccd_trace_count_edges(row->trace, (CcdSpan){first.time - resolution, first.time}) > 0))
            return;
        label.x = end + room / 2;
    }
    if (ccd_plot_shows(plot, &label))
        ccd_draw_label(plot->scene, &label, NULL);
}

void ccd_annotate_pulse_counts(const CcdPlot *plot, const CcdRow *row)
{
    const CcdTimeline *timeline = plot->model->timeline;
    CcdReadout before;
    CcdReadout after;

    for (CcdTicks time = plot->span.start;
         time < plot->span.end && ccd_readout_next(timeline, time, &after);) {
        CcdTicks least = ccd_plot_ticks(plot, time, MIN_COUNT_PX);

        if (ccd_readout_previous(timeline, time, &before) &&
            after.last.time - before.last.time >= least)
            label_pulse_train(plot, row, (CcdSpan){before.last.time, after.last.time});
        time = MAX(after.last.time,
                   ccd_axis_time(plot->axis, ccd_axis_x(plot->axis, time) + MIN_COUNT_PX));
    }
}

void ccd_annotate_volts(const CcdPlot *plot, const CcdRow *row)
{
    const CcdParameters *parameters = plot->model->setup->parameters;

    for (CcdLevel level = 0; level < row->signal->level_count; level++) {
        CcdNumber number = row->signal->volts[level];
        CcdBasis basis = number.parameter == CCD_NONE
                             ? CCD_BASIS_STATED
                             : ccd_parameters_basis(parameters, number.parameter);
        const CcdBasisMark *mark = ccd_basis_mark(basis);
        double volts = ccd_parameters_number(parameters, number);
        const char *sign = volts < 0 ? "−" : "+";
        g_autofree char *size = ccd_format_number(fabs(volts), 3);
        g_autofree char *text =
            g_strconcat(mark->prefix, volts == 0 ? "" : sign, size, " V", mark->suffix, NULL);
        CcdLabel label = {text,
                          mark->font,
                          basis >= CCD_BASIS_USER ? mark->ink : CCD_INK_MUTED,
                          CCD_ALIGN_RIGHT,
                          right_of(plot->rect) + CCD_VOLTS_WIDTH_PX,
                          row->level_y[level] + 4};

        label.x = MAX(label.x, right_of(plot->rect) + 2 + ccd_text_width(label.font, text));
        if (ccd_plot_shows(plot, &label) && label.x <= plot->scene->width)
            ccd_draw_label(plot->scene, &label, NULL);
    }
}

/* On the bar if it fits, or else in the gap before or after it; `free` is both gaps and the bar.
 * Returns the x from which the row is free again. */
static double label_exposure(const CcdPlot *plot, const CcdTarget *target, CcdRect bar,
                             CcdRect free)
{
    if (free.width < 40)
        return right_of(bar);

    g_autofree char *text = ccd_caption_of_duration(
        plot->model, target->span.end - target->span.start, target->basis == CCD_BASIS_ASSUMED);
    double room = ccd_text_width(CCD_FONT_SMALL_BOLD, text) + 2 * LABEL_GAP_PX;
    double left = bar.x;
    double right = right_of(bar);

    ccd_plot_widest_stretch(plot, &left, &right);

    CcdLabel label = {text,
                      CCD_FONT_SMALL_BOLD,
                      bar.width < room ? CCD_INK_TEXT : CCD_INK_EXPOSURE_TEXT,
                      CCD_ALIGN_CENTRE,
                      right - left < room ? bar.x + bar.width / 2 : (left + right) / 2,
                      floor(bar.y + bar.height / 2) + 4};

    if (bar.width < room && bar.x - free.x >= room + 4 * LABEL_GAP_PX)
        label.x = bar.x - room / 2 - 1;
    else if (bar.width < room && right_of(free) - right_of(bar) >= 2 * room + 4 * LABEL_GAP_PX)
        label.x = right_of(bar) + room / 2 + 1;
    else if (bar.width < room)
        return right_of(bar);
    if (ccd_plot_shows(plot, &label) && bar.width < room)
        ccd_draw_label_on_paper(plot->scene, &label, target);
    else if (ccd_plot_shows(plot, &label))
        ccd_draw_label(plot->scene, &label, target);
    return MAX(right_of(bar), label.x + room / 2);
}

void ccd_annotate_exposures(const CcdPlot *plot, CcdSpan selected, double top, double height)
{
    CcdTicks time = plot->span.start;
    double free_from = plot->rect.x;
    CcdExposure next;
    gboolean more = ccd_exposure_next(plot->model->timeline, time, &next);

    while (more && next.start.time < plot->span.end) {
        const CcdExposure exposure = next;
        CcdTarget target = {
            .kind = CCD_TARGET_EXPOSURE,
            .chart = plot->chart,
            .span = {exposure.start.time, exposure.end.time},
            .basis = ccd_basis_of_exposure(plot->model, &exposure),
        };
        double left = ccd_plot_column(plot, exposure.start.time);
        double width = MAX(ccd_plot_column(plot, exposure.end.time) - left, 2);
        CcdRect bar = {left, top, width, height};

        /* Exposures that follow each other at once are kept apart. */
        if (left <= free_from && left > plot->rect.x && width > 4)
            bar = (CcdRect){left + 2, top, width - 2, height};
        ccd_draw_box(plot->scene, bar, CCD_INK_EXPOSURE, 1, width > 8 ? 3 : 0);
        /* A pale sliver would be lost among the grid lines, above all in black and white. */
        if (width < 3)
            ccd_draw_box(plot->scene, bar, CCD_INK_TEXT, 0.3, 0);
        if (ccd_length_of(selected) > 0 && ccd_same_span(selected, target.span))
            ccd_draw_outline(plot->scene, (CcdRect){bar.x - 1, top - 1, bar.width + 2, height + 2},
                             CCD_INK_TEXT);
        ccd_draw_region(plot->scene, (CcdRect){bar.x - 2, top, bar.width + 4, height}, &target);
        time = MAX(exposure.end.time, ccd_axis_time(plot->axis, right_of(bar) + 1));
        more = exposure.end.time < plot->span.end &&
               ccd_exposure_next(plot->model->timeline, time, &next);

        double free_to = more ? ccd_plot_column(plot, next.start.time) : right_of(plot->rect);

        free_from = label_exposure(
            plot, &target, bar,
            (CcdRect){free_from, top, MAX(free_to, right_of(bar)) - free_from, height});
    }
}
