#include "chart/draw/bars.h"

#include <math.h>
#include <string.h>

#define MIN_OUTLINED_PX 5
#define MIN_LABELLED_PX 9
#define CORNER_PX 4

CcdRect ccd_bar_rect(const CcdRow *row, double left, double right)
{
    return (CcdRect){left, row->level_y[1], right - left, row->size.swing + 1};
}

static gboolean starts_with_mark(const char *text, const char *mark)
{
    return mark != NULL && g_str_has_prefix(text, mark) &&
           (text[strlen(mark)] == '\0' || text[strlen(mark)] == ' ');
}

static gboolean label_bar(const CcdPlot *plot, const CcdBar *bar, CcdRect rect,
                          const CcdTarget *target)
{
    const struct {
        const char *text;
        CcdFont font;
        double margins_px;
    } tries[] = {{bar->label, CCD_FONT_SMALL, 8},
                 {bar->short_label, CCD_FONT_SMALL, 5},
                 {bar->short_label, CCD_FONT_TINY, 2},
                 {bar->mark, CCD_FONT_SMALL, 2}};

    for (gsize i = 0; i < G_N_ELEMENTS(tries) && rect.width >= MIN_LABELLED_PX; i++) {
        if (tries[i].text == NULL)
            continue;

        g_autofree char *text = ccd_text_clean(tries[i].text);
        const CcdLabel label = {text,
                                tries[i].font,
                                CCD_INK_TEXT,
                                CCD_ALIGN_CENTRE,
                                rect.x + rect.width / 2,
                                floor(rect.y + rect.height / 2) + 4};

        if (ccd_text_width(label.font, text) + tries[i].margins_px > rect.width ||
            !ccd_plot_shows(plot, &label))
            continue;
        ccd_draw_label(plot->scene, &label, target);
        if (starts_with_mark(text, bar->mark))
            ccd_scene_add_to_legend(plot->scene, bar->meaning);
        return TRUE;
    }
    return FALSE;
}

/* It is opaque, so that no grid line or break mark runs through its label. */
static void fill_bar(CcdScene *scene, const CcdBar *bar, CcdRect rect)
{
    const CcdRect inside = {rect.x + 1, rect.y + 1, rect.width - 2, rect.height - 2};

    if (rect.width < MIN_OUTLINED_PX) {
        ccd_draw_box(scene, rect, bar->ink, 0.6, 0);
        return;
    }
    ccd_draw_box(scene, rect, bar->ink, 0.85, CORNER_PX);
    ccd_draw_box(scene, inside, CCD_INK_PAPER, 1, CORNER_PX - 1);
    ccd_draw_box(scene, inside, bar->ink, bar->style == CCD_BAR_HOLLOW ? 0 : 0.17, CORNER_PX - 1);
}

gboolean ccd_bars_add_between(CcdBars *bars, const CcdBar *bar, double left, double right)
{
    const CcdPlot *plot = bars->plot;
    const CcdTarget target = {.kind = CCD_TARGET_BAR,
                              .chart = plot->chart,
                              .span = bar->span,
                              .tag = bar->tag,
                              .explain = bars->row->kind->explain};
    CcdRect rect = ccd_bar_rect(bars->row, MAX(left, bars->free_from), right);

    if (rect.width <= 0)
        return FALSE;
    if (bar->style == CCD_BAR_SHADE)
        ccd_draw_box(plot->scene,
                     (CcdRect){rect.x, plot->rect.y, rect.width, MAX(rect.y - plot->rect.y, 0)},
                     bar->ink, 0.07, 0);
    ccd_draw_region(plot->scene, rect, &target);
    /* Neighbours keep their own outlines. */
    if (rect.width > MIN_LABELLED_PX)
        rect.width--;
    fill_bar(plot->scene, bar, rect);
    bars->free_from = right;
    return label_bar(plot, bar, rect, &target);
}

gboolean ccd_bar_fits_label(const CcdBars *bars, CcdSpan span)
{
    return ccd_plot_column(bars->plot, span.end) - ccd_plot_column(bars->plot, span.start) >=
           MIN_LABELLED_PX;
}

CcdTicks ccd_bars_add(CcdBars *bars, const CcdBar *bar)
{
    const CcdPlot *plot = bars->plot;
    const double left = ccd_plot_column(plot, bar->span.start);

    if (bar->span.start >= plot->span.end)
        return CCD_TICKS_HORIZON;
    if (bar->span.end > plot->span.start)
        ccd_bars_add_between(bars, bar, left, MAX(ccd_plot_column(plot, bar->span.end), left + 1));
    return ccd_axis_time(plot->axis, MAX(bars->free_from, plot->rect.x));
}
