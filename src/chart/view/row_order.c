#include "chart/view/row_order.h"

#include <string.h>

CcdIndex ccd_view_find_row(const CcdView *view, CcdChart chart, CcdIndex signal)
{
    for (CcdIndex row = 0; row < view->charts[chart].row_count; row++) {
        if (view->charts[chart].rows[row] == signal)
            return row;
    }
    return CCD_NONE;
}

void ccd_view_move_row(CcdView *view, CcdChart chart, CcdIndex signal, int place)
{
    CcdChartView *shown = &view->charts[chart];
    int row = ccd_view_find_row(view, chart, signal);

    if (row == CCD_NONE)
        return;

    guint8 growth = shown->growth[row];
    int step = place > row ? 1 : -1;

    for (place = CLAMP(place, 0, shown->row_count - 1); row != place; row += step) {
        shown->rows[row] = shown->rows[row + step];
        shown->growth[row] = shown->growth[row + step];
    }
    shown->rows[row] = signal;
    shown->growth[row] = growth;
}

void ccd_view_hide_row(CcdView *view, CcdChart chart, CcdIndex signal)
{
    if (ccd_view_find_row(view, chart, signal) == CCD_NONE)
        return;
    ccd_view_move_row(view, chart, signal, CCD_MAX_ROWS);
    view->charts[chart].row_count--;
}

static CcdRowList own_rows(const CcdModel *model, CcdChart chart)
{
    const CcdDevice *device = model->setup->device;

    return chart == CCD_CHART_V ? device->vertical_rows : device->horizontal_rows;
}

void ccd_view_show_row(CcdView *view, const CcdModel *model, CcdChart chart, CcdIndex signal)
{
    CcdChartView *shown = &view->charts[chart];
    CcdRowList own = own_rows(model, chart);
    int place = 0;

    if (shown->row_count == CCD_MAX_ROWS || ccd_view_find_row(view, chart, signal) != CCD_NONE)
        return;
    for (CcdIndex i = 0; i < own.count && own.signals[i] != signal; i++) {
        CcdIndex row = ccd_view_find_row(view, chart, own.signals[i]);

        if (row != CCD_NONE)
            place = row + 1;
    }
    shown->growth[shown->row_count] = 0;
    shown->rows[shown->row_count++] = signal;
    ccd_view_move_row(view, chart, signal, place);
}

int ccd_view_row_height(const CcdView *view, CcdChart chart, CcdIndex signal)
{
    CcdIndex row = ccd_view_find_row(view, chart, signal);

    return row == CCD_NONE ? 1 : view->charts[chart].growth[row] + 1;
}

void ccd_view_set_row_height(CcdView *view, CcdChart chart, CcdIndex signal, int height)
{
    CcdIndex row = ccd_view_find_row(view, chart, signal);

    if (row != CCD_NONE)
        view->charts[chart].growth[row] = (guint8)(CLAMP(height, 1, CCD_MAX_ROW_HEIGHT) - 1);
}

void ccd_view_reset_rows(CcdView *view, const CcdModel *model, CcdChart chart)
{
    CcdRowList own = own_rows(model, chart);

    view->charts[chart].row_count = 0;
    ccd_view_set_rows(view, chart, own.signals, (gsize)own.count);
}

void ccd_view_step_signal(CcdView *view, CcdChart chart, int by)
{
    const CcdChartView *shown = &view->charts[chart];
    int row = ccd_view_find_row(view, chart, view->signal);
    int last = shown->row_count - 1;

    if (last < 0)
        return;
    if (row == CCD_NONE)
        row = by < 0 ? last : 0;
    else
        row += CLAMP(by, -row, last - row);
    view->signal = shown->rows[row];
}
