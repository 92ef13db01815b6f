/* A bar for each exposure, with its length. */
#include "chart/draw/bars.h"
#include "chart/view/times.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define LABEL_GAP_PX 3
#define MIN_LABEL_ROOM_PX 40
#define FEW_EVENTS 50

/* Closer arrows would be a band. */
#define MIN_ARROW_SPACING_PX 16

/* On the bar if it fits, or else in the gap before or after it; `free` is both gaps and the bar.
 * Returns the x from which the row is free again. */
static double label_exposure(const CcdPlot *plot, const CcdTarget *target, CcdRect bar,
                             CcdRect free)
{
    if (free.width < MIN_LABEL_ROOM_PX)
        return ccd_rect_right(bar);

    g_autofree char *text = ccd_caption_of_duration(
        plot->model, target->span.end - target->span.start, target->basis == CCD_BASIS_ASSUMED);
    double room = ccd_text_width(CCD_FONT_SMALL_BOLD, text) + 2 * LABEL_GAP_PX;
    CcdLabel label = {text,
                      CCD_FONT_SMALL_BOLD,
                      bar.width < room ? CCD_INK_TEXT : CCD_INK_EXPOSURE_TEXT,
                      CCD_ALIGN_CENTRE,
                      bar.x + bar.width / 2,
                      floor(bar.y + bar.height / 2) + 4};

    if (bar.width < room && bar.x - free.x >= room + 4 * LABEL_GAP_PX)
        label.x = bar.x - room / 2 - 1;
    else if (bar.width < room &&
             ccd_rect_right(free) - ccd_rect_right(bar) >= 2 * room + 4 * LABEL_GAP_PX)
        label.x = ccd_rect_right(bar) + room / 2 + 1;
    else if (bar.width < room)
        return ccd_rect_right(bar);
    if (ccd_plot_shows(plot, &label) && bar.width < room)
        ccd_draw_label_on_paper(plot->scene, &label, target);
    else if (ccd_plot_shows(plot, &label))
        ccd_draw_label(plot->scene, &label, target);
    return MAX(ccd_rect_right(bar), label.x + room / 2);
}

/* From its end to the readout that collects it, and down to the lines that then come out. */
static void lead_to_picture(const CcdPlot *plot, const CcdRow *row, const CcdExposure *exposure)
{
    const double x = ccd_plot_column(plot, exposure->readout.last.time);
    const double y = ccd_row_middle(row);
    const double tip = row->bottom + 2;

    ccd_draw_across(plot->scene, ccd_plot_column(plot, exposure->end.time), x, y, CCD_INK_MUTED);
    if (exposure->readout.last.time >= plot->span.end)
        return;
    ccd_draw_down(plot->scene, x, y, tip, CCD_INK_MUTED, CCD_STROKE_SOLID, NULL);
    for (int side = -1; side <= 1; side += 2)
        ccd_draw_line(plot->scene, (CcdPoint){x + 3 * side, tip - 4}, (CcdPoint){x, tip},
                      CCD_INK_MUTED, CCD_STROKE_SOLID, NULL);
}

static void draw(const CcdPlot *plot, const CcdRow *row)
{
    const double top = ccd_bar_rect(row, 0, 0).y;
    const double height = ccd_bar_rect(row, 0, 0).height;
    CcdTicks time = plot->span.start;
    double free_from = plot->rect.x;
    const gboolean in_sequence = plot->model->setup->events->len > 0;
    CcdExposure headed;
    /* In a sequence the heading's figures are of one picture, so even a page marks it. */
    const gboolean has_headed =
        (in_sequence || !plot->is_export) && ccd_heading_picture(plot->model, plot->view, &headed);
    CcdExposure next;
    gboolean more = ccd_exposure_next(plot->model->timeline, time, &next);

    while (more && next.start.time < plot->span.end) {
        const CcdExposure exposure = next;
        CcdTarget target = {
            .kind = CCD_TARGET_EXPOSURE,
            .chart = plot->chart,
            .span = {exposure.start.time, exposure.end.time},
        };
        double left = ccd_plot_column(plot, exposure.start.time);
        double width = MAX(ccd_plot_column(plot, exposure.end.time) - left, 2);
        CcdRect bar = {left, top, width, height};

        /* Exposures that follow each other at once are kept apart. */
        if (left <= free_from && left > plot->rect.x && width > 4)
            bar = (CcdRect){left + 2, top, width - 2, height};
        if (in_sequence && plot->model->drive.sensor != NULL &&
            ccd_length_of(ccd_plot_locate(plot, exposure.readout.last.time).field) >=
                ccd_plot_ticks(plot, exposure.readout.last.time, MIN_ARROW_SPACING_PX))
            lead_to_picture(plot, row, &exposure);
        ccd_draw_box(plot->scene, bar, CCD_INK_EXPOSURE, 1, width > 8 ? 4 : 0);
        /* A pale sliver would be lost among the grid lines, above all in black and white. */
        if (width < 3)
            ccd_draw_box(plot->scene, bar, CCD_INK_TEXT, 0.3, 0);
        if (has_headed && headed.end.time == exposure.end.time)
            ccd_draw_outline(plot->scene, (CcdRect){bar.x - 1, top - 1, bar.width + 2, height + 2},
                             CCD_INK_TEXT);
        time = MAX(exposure.end.time, ccd_axis_time(plot->axis, ccd_rect_right(bar) + 1));
        more = exposure.end.time < plot->span.end &&
               ccd_exposure_next(plot->model->timeline, time, &next);

        double free_to = more ? ccd_plot_column(plot, next.start.time) : ccd_rect_right(plot->rect);
        const CcdRect free = {free_from, top, MAX(free_to, ccd_rect_right(bar)) - free_from,
                              height};

        /* Each new setting's basis takes many simulations, and a long sequence has hundreds. */
        if (free.width >= MIN_LABEL_ROOM_PX || plot->model->setup->events->len <= FEW_EVENTS)
            target.basis = ccd_basis_of_exposure(plot->model, &exposure);
        ccd_draw_region(plot->scene, (CcdRect){bar.x - 2, top, bar.width + 4, height}, &target);
        free_from = label_exposure(plot, &target, bar, free);
    }
}

static void list(const CcdChartPlan *plan, GArray *rows)
{
    if (plan->chart == CCD_CHART_V)
        ccd_rows_add(rows, &ccd_exposure_row, _("Exposure"), ccd_row_size_of_bars(plan));
}

const CcdRowKind ccd_exposure_row = {"exposure", list, draw, .is_pinned = TRUE};
