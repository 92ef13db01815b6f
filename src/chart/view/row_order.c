#include "chart/view/row_order.h"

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

/* For each signal, whether an event sets the input that it follows. The caller frees it. */
static gboolean *find_driven(const CcdSetup *setup)
{
    const CcdDevice *device = setup->device;
    g_autofree gboolean *is_set = g_new0(gboolean, (gsize)device->setting_count);
    gboolean *is_driven = g_new0(gboolean, (gsize)device->signal_count);

    for (guint i = 0; i < setup->events->len; i++) {
        const CcdEvent *event = setup->events->pdata[i];

        for (CcdIndex j = 0; j < event->assignment_count; j++)
            is_set[event->assignments[j].setting] = TRUE;
    }
    for (CcdIndex i = 0; i < device->signal_count; i++)
        is_driven[i] = device->signals[i].follows != CCD_NONE && is_set[device->signals[i].follows];
    return is_driven;
}

static gboolean is_own_row(const CcdModel *model, CcdIndex signal)
{
    const CcdRowList own = own_rows(model, CCD_CHART_V);

    for (CcdIndex i = 0; i < own.count; i++) {
        if (own.signals[i] == signal)
            return TRUE;
    }
    return FALSE;
}

void ccd_view_follow_driven_pins(CcdView *view, const CcdModel *from, const CcdModel *to)
{
    g_autofree gboolean *was = from != NULL ? find_driven(from->setup) : NULL;
    g_autofree gboolean *now = find_driven(to->setup);

    for (CcdIndex i = 0; i < to->setup->device->signal_count; i++) {
        if (now[i] && (was == NULL || !was[i]))
            ccd_view_show_row(view, to, CCD_CHART_V, i);
        else if (!now[i] && was != NULL && was[i] && !is_own_row(to, i))
            ccd_view_hide_row(view, CCD_CHART_V, i);
    }
}

void ccd_view_reset_rows(CcdView *view, const CcdModel *model, CcdChart chart)
{
    CcdRowList own = own_rows(model, chart);

    view->charts[chart].row_count = 0;
    ccd_view_set_rows(view, chart, own.signals, (gsize)own.count);
    if (chart == CCD_CHART_V)
        ccd_view_follow_driven_pins(view, NULL, model);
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
