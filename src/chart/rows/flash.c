/* The window in which a flash is caught, whenever within its line the trigger comes. */
#include "chart/draw/bars.h"
#include "chart/view/times.h"

#include <glib/gi18n-lib.h>

#define LABEL_GAP_PX 6

static char *explain(const CcdModel *model, const CcdTarget *target)
{
    const CcdFlash *const flash = ccd_flashes_of_event(model->flashes, target->tag);

    if (flash == NULL)
        return NULL;

    g_autofree char *advice = ccd_flash_describe(flash, model->figures.ticks_per_second);
    return g_strdup_printf(_("%s.\nThe exposure that is drawn may start earlier than this, but a "
                             "trigger that just misses being sampled starts it later."),
                           advice);
}

/* A window that is too narrow for its words has them at whichever side has room. */
static void label_beside(const CcdPlot *plot, const char *text, CcdRect taken, guint since)
{
    CcdLabel label = {text,
                      CCD_FONT_SMALL,
                      CCD_INK_TEXT,
                      CCD_ALIGN_LEFT,
                      ccd_rect_right(taken) + LABEL_GAP_PX,
                      taken.y + taken.height / 2 + 4};

    if (ccd_rect_right(ccd_label_rect(&label)) > ccd_rect_right(plot->rect)) {
        label.align = CCD_ALIGN_RIGHT;
        label.x = taken.x - LABEL_GAP_PX;
    }
    if (ccd_label_rect(&label).x >= plot->rect.x && ccd_plot_shows(plot, &label) &&
        ccd_label_is_clear(plot->scene, &label, since, LABEL_GAP_PX))
        ccd_draw_label_on_paper(plot->scene, &label, NULL);
}

static void draw(const CcdPlot *plot, const CcdRow *row)
{
    const GArray *const flashes = plot->model->flashes;
    const guint since = plot->scene->items->len;
    const double y = ccd_row_middle(row);
    CcdBars bars = {.plot = plot, .row = row};
    CcdSpan visible = plot->span;

    for (guint i = 0; i < flashes->len; i++) {
        const CcdFlash *const flash = &g_array_index(flashes, CcdFlash, i);
        if (flash->window.end <= visible.start || flash->rise >= visible.end)
            continue;

        g_autofree char *text = ccd_flash_describe(flash, plot->model->figures.ticks_per_second);
        const CcdBar bar = {flash->window, text, NULL, CCD_INK_INPUT, .tag = flash->event};
        const double rise = ccd_plot_column(plot, flash->rise);
        const double left = ccd_plot_column(plot, flash->window.start);
        const double right = MAX(ccd_plot_column(plot, flash->window.end), left + 2);
        const gboolean is_last = i + 1 == flashes->len || flash[1].rise >= visible.end;

        ccd_draw_across(plot->scene, rise, left, y, CCD_INK_INPUT);
        if (flash->rise >= plot->span.start)
            ccd_draw_down(plot->scene, rise, y - 4, y + 4, CCD_INK_INPUT, CCD_STROKE_SOLID, NULL);
        if (!(ccd_length_of(flash->window) > 0 && flash->window.start < visible.end &&
              ccd_bars_add_between(&bars, &bar, left, right)) &&
            (is_last || ccd_plot_column(plot, flash[1].rise) - right >
                            ccd_text_width(CCD_FONT_SMALL, text) + 2 * LABEL_GAP_PX))
            label_beside(plot, text, ccd_bar_rect(row, rise, right), since);
        visible.start = ccd_axis_time(plot->axis, right + 1);
    }
}

static void list(const CcdChartPlan *plan, GArray *rows)
{
    if (plan->chart == CCD_CHART_V && plan->model->flashes->len > 0)
        ccd_rows_add(rows, &ccd_flash_row, _("Flash"), ccd_row_size_of_bars(plan));
}

const CcdRowKind ccd_flash_row = {"flash", list, draw, explain, .is_pinned = TRUE};
