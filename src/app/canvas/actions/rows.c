/* Selecting and arranging rows. */
#include "app/canvas/actions/call.h"

#include <glib/gi18n-lib.h>

#include "app/canvas/popovers.h"
#include "app/canvas/selection.h"
#include "chart/view/row_order.h"

static void show_row(const CcdChartCall *call)
{
    ccd_chart_call_show(call);
    ccd_selection_reveal_row(call->canvas);
}

static void step_signal(CcdChartCall *call)
{
    ccd_view_step_signal(&call->view, call->chart, ccd_chart_call_direction(call));
    show_row(call);
}

static void move_row(CcdChartCall *call)
{
    const CcdIndex place = ccd_view_find_row(&call->view, call->chart, call->view.signal);

    ccd_view_move_row(&call->view, call->chart, call->view.signal,
                      place + ccd_chart_call_direction(call));
    show_row(call);
}

static void grow_row(CcdChartCall *call)
{
    const int height = ccd_view_row_height(&call->view, call->chart, call->view.signal);

    ccd_view_set_row_height(&call->view, call->chart, call->view.signal,
                            height + ccd_chart_call_direction(call));
    show_row(call);
}

static void hide_row(CcdChartCall *call)
{
    const CcdIndex hidden = call->view.signal;
    const CcdChartView *chart = &call->view.charts[call->chart];
    const CcdIndex place = ccd_view_find_row(&call->view, call->chart, hidden);

    ccd_view_hide_row(&call->view, call->chart, hidden);
    call->view.signal = CCD_NONE;
    if (chart->row_count > 0)
        call->view.signal = chart->rows[MIN(place, chart->row_count - 1)];
    ccd_chart_call_show(call);
    ccd_view_state_say(call->state, _("Press W to show rows again."));
}

static void choose_rows(CcdChartCall *call)
{
    ccd_popover_show_rows(call->canvas);
}

static void reset_rows(CcdChartCall *call)
{
    ccd_view_reset_rows(&call->view, call->model, call->chart);
    ccd_chart_call_show(call);
}

const CcdChartAction ccd_row_actions[] = {
    {"signal", step_signal, TRUE, NULL},
    {"move-row", move_row, TRUE, ccd_chart_needs_row},
    {"grow-row", grow_row, TRUE, ccd_chart_needs_row},
    {"hide-row", hide_row, FALSE, ccd_chart_needs_row},
    {"choose-rows", choose_rows, FALSE, NULL},
    {"reset-rows", reset_rows, FALSE, NULL},
    {0},
};
