#include "chart/row.h"

#include <math.h>

/* From the top. */
static const CcdRowKind *const kinds[] = {
    &ccd_mode_row,         &ccd_event_row, &ccd_activity_row, &ccd_signal_rows,
    &ccd_captured_rows,    &ccd_flash_row, &ccd_exposure_row, &ccd_output_row,
    &ccd_picture_row,      &ccd_word_rows, &ccd_deadline_row, &ccd_driver_row,
    &ccd_measurement_rows,
};

/* H-rate rows leave room for a tier of clock numbers above, and one below. */
static const CcdRowSize waveform_sizes[CCD_CHART_COUNT][CCD_ROOMIEST + 1] = {
    [CCD_CHART_V] = {{2, 9, 9, 2}, {3, 11, 12, 3}, {4, 12, 15, 4}, {5, 13, 18, 5}, {6, 15, 20, 6}},
    [CCD_CHART_H] =
        {{10, 7, 7, 11}, {11, 10, 10, 12}, {13, 12, 14, 13}, {14, 15, 19, 14}, {16, 17, 24, 16}},
};

static const CcdRowSize bar_sizes[CCD_ROOMIEST + 1] = {
    {1, 14, 0, 2}, {2, 15, 0, 3}, {3, 16, 0, 3}, {3, 18, 0, 4}, {4, 19, 0, 5}};

static void clear_row(gpointer row)
{
    g_free(((CcdRow *)row)->name);
}

GArray *ccd_rows_list(const CcdChartPlan *plan)
{
    GArray *rows = g_array_new(FALSE, FALSE, sizeof(CcdRow));

    g_array_set_clear_func(rows, clear_row);
    for (gsize i = 0; i < G_N_ELEMENTS(kinds); i++)
        kinds[i]->list(plan, rows);
    return rows;
}

CcdRow *ccd_rows_add(GArray *rows, const CcdRowKind *kind, const char *name, CcdRowSize size)
{
    const CcdRow row = {kind, name != NULL ? ccd_text_clean(name) : NULL, size, .index = CCD_NONE};

    g_array_append_val(rows, row);
    return &g_array_index(rows, CcdRow, rows->len - 1);
}

CcdRowSize ccd_row_size_of_waveform(const CcdChartPlan *plan, CcdLevel levels, int height)
{
    CcdRowSize size = waveform_sizes[plan->chart][plan->roominess];

    size.swing *= height;
    size.readout_swing *= levels == CCD_MAX_LEVELS ? height : 0;
    return size;
}

CcdRowSize ccd_row_size_of_bars(const CcdChartPlan *plan)
{
    return bar_sizes[plan->roominess];
}

double ccd_row_height(const CcdRow *row)
{
    return row->size.head + row->size.swing + row->size.readout_swing + row->size.foot;
}

double ccd_row_middle(const CcdRow *row)
{
    return floor((row->level_y[0] + row->level_y[1]) / 2);
}

static CcdLabel name_label(const CcdPlot *plot, const CcdRow *row)
{
    const CcdFont usual = row->signal != NULL ? CCD_FONT_SIGNAL : CCD_FONT_BODY;

    return (CcdLabel){row->name,
                      row->kind->is_foreign ? CCD_FONT_SMALL_ITALIC : usual,
                      CCD_INK_TEXT,
                      CCD_ALIGN_RIGHT,
                      plot->rect.x - CCD_NAME_GAP_PX,
                      ccd_row_middle(row) + 5};
}

void ccd_row_draw(const CcdPlot *plot, CcdRow row, double top, double spread)
{
    g_autofree char *id = row.number > 0 ? g_strdup_printf("%s-%u", row.kind->id, row.number + 1)
                                         : g_strdup(row.kind->id);

    row.top = top;
    row.bottom = top + ccd_row_height(&row) + spread;
    row.level_y[0] = row.bottom - row.size.foot - ceil(spread / 2);
    row.level_y[1] = row.level_y[0] - row.size.swing;
    row.level_y[2] = row.level_y[1] - row.size.readout_swing;
    if (row.bottom <= plot->rect.y || row.top >= plot->rect.y + plot->rect.height)
        return;
    ccd_scene_open_group(plot->scene, row.signal != NULL ? row.signal->name : id, NULL);
    row.kind->draw(plot, &row);

    const CcdLabel name = name_label(plot, &row);

    if (name.text != NULL && ccd_plot_shows(plot, &name))
        ccd_draw_paragraph(plot->scene, name, name.x - 2, 1);
    ccd_scene_close_group(plot->scene);
}

void ccd_row_mark_assumed(const CcdPlot *plot, const CcdRow *row)
{
    CcdLabel label = name_label(plot, row);

    label.x -= ccd_text_width(label.font, label.text) + 4;
    label.text = ccd_basis_mark(CCD_BASIS_ASSUMED)->prefix;
    label.font = CCD_FONT_BODY;
    label.ink = CCD_INK_ASSUMED;
    if (ccd_label_rect(&label).x >= 0 && ccd_plot_shows(plot, &label))
        ccd_draw_label(plot->scene, &label, NULL);
}
