/* A labelled arrow for each kept measurement. */
#include "chart/row.h"
#include "chart/view/measure.h"

/* The user's label gives way to the figures where both do not fit. */
static char *measurement_text(const CcdPlot *plot, const CcdMeasurement *kept, CcdFont font)
{
    g_autofree char *figures = ccd_measurement_text(kept, plot->model);
    double room = plot->rect.width - ccd_text_width(font, figures) - 20;
    g_auto(GStrv) label = ccd_text_wrap(font, kept->label, MAX(room, 20), 1);
    g_autofree char *both = label[0] != NULL && *label[0] != '\0'
                                ? g_strconcat(label[0], ": ", figures, NULL)
                                : g_strdup(figures);
    g_auto(GStrv) lines = ccd_text_wrap(font, both, plot->rect.width, 1);

    return g_strdup(lines[0]);
}

static void draw(const CcdPlot *plot, const CcdRow *row)
{
    const double y = ccd_row_middle(row);
    const CcdMeasurement *kept = &plot->view->measurements[row->number];
    CcdTarget target = {.kind = CCD_TARGET_MEASUREMENT,
                        .chart = plot->chart,
                        .span = {kept->from.time, kept->to.time},
                        .basis = ccd_markers_basis(plot->model, &kept->from, &kept->to),
                        .index = row->number};

    if (kept->to.time < plot->span.start || kept->from.time > plot->span.end)
        return;

    double left = ccd_plot_column(plot, kept->from.time);
    double right = ccd_plot_column(plot, kept->to.time);
    int inward = right - left < 14 ? -1 : 1; /* A short arrow is drawn from outside */
    double tail = inward < 0 ? 9 : 0;
    CcdFont font = target.basis == CCD_BASIS_ASSUMED ? CCD_FONT_SMALL_ITALIC : CCD_FONT_SMALL;
    g_autofree char *text = measurement_text(plot, kept, font);
    double half = ccd_text_width(font, text) / 2;
    CcdLabel label = {
        text,
        font,
        CCD_INK_TEXT,
        CCD_ALIGN_CENTRE,
        CLAMP((left + right) / 2, plot->rect.x + half, plot->rect.x + plot->rect.width - half),
        y - 7};

    ccd_draw_across(plot->scene, left - tail, right + tail, y, CCD_INK_TEXT);
    if (kept->from.time >= plot->span.start)
        ccd_draw_arrowhead(plot->scene, left, y, -inward, CCD_INK_TEXT);
    if (kept->to.time <= plot->span.end)
        ccd_draw_arrowhead(plot->scene, right, y, inward, CCD_INK_TEXT);
    ccd_draw_region(plot->scene, (CcdRect){left - tail, y - 5, right - left + 2 * tail, 10},
                    &target);
    if (ccd_plot_shows(plot, &label))
        ccd_draw_label_on_paper(plot->scene, &label, &target);
}

static void list(const CcdChartPlan *plan, GArray *rows)
{
    const CcdRowSize label_over_arrow = {.head = 14, .swing = 10};

    for (guint i = 0; i < plan->view->measurement_count; i++) {
        if (plan->view->measurements[i].chart == plan->chart)
            ccd_rows_add(rows, &ccd_measurement_rows, NULL, label_over_arrow)->number = i;
    }
}

const CcdRowKind ccd_measurement_rows = {.id = "measurement", .list = list, .draw = draw};
