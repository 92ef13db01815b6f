/* Zooming, scrolling and jumping. */
#include "app/canvas/actions/call.h"

#include <glib/gi18n-lib.h>

#include "app/canvas/popovers.h"
#include "chart/canvas.h"
#include "device/driver_pins.h"
#include "device/electrical.h"

#define PAGE_SHARE 0.9
#define DIVIDER_STEP_PX 30

static void zoom(CcdChartCall *call)
{
    const CcdMarker *cursor = &call->view.cursors[CCD_CURSOR_A];
    const CcdSpan span = call->view.charts[call->chart].span;
    const double factor = call->argument < 0 ? 1 / CCD_ZOOM_STEP : CCD_ZOOM_STEP;
    const CcdScene *scene = ccd_canvas_area_scene(call->canvas);

    if (cursor->placed && cursor->time >= span.start && cursor->time <= span.end)
        ccd_canvas_zoom(scene, call->model, &call->view, call->chart, factor,
                        ccd_axis_x(&scene->charts[call->chart].axis, cursor->time));
    else
        ccd_canvas_zoom_step(scene, call->model, &call->view, call->chart, factor);
    ccd_chart_call_show(call);
}

static void fit(CcdChartCall *call)
{
    ccd_view_fit(&call->view, call->model, call->chart);
    ccd_chart_call_show(call);
}

static void zoom_to_cursors(CcdChartCall *call)
{
    ccd_view_zoom_to_cursors(&call->view, call->model, call->chart);
    ccd_chart_call_show(call);
}

static void fold(CcdChartCall *call)
{
    call->view.charts[call->chart].folded = !call->view.charts[call->chart].folded;
    ccd_chart_call_show(call);
}

static void volts(CcdChartCall *call)
{
    call->view.charts[CCD_CHART_H].in_volts = !call->view.charts[CCD_CHART_H].in_volts;
    ccd_chart_call_show(call);
}

static const char *needs_circuit(CcdViewState *state)
{
    return ccd_device_has_circuit(ccd_view_state_model(state)->setup->device)
               ? NULL
               : _("This part has no equivalent circuit, so the volts at its pins are not known.");
}

static void driver_pins(CcdChartCall *call)
{
    call->view.driver_pins = !call->view.driver_pins;
    ccd_chart_call_show(call);
}

static const char *needs_drivers(CcdViewState *state)
{
    return ccd_device_takes_drivers(ccd_view_state_model(state)->setup->device)
               ? NULL
               : _("This part’s outputs are a driver’s inputs already.");
}

static void switch_chart(CcdChartCall *call)
{
    ccd_view_state_set_chart(call->state, call->chart == CCD_CHART_V ? CCD_CHART_H : CCD_CHART_V);
}

static void expand(CcdChartCall *call)
{
    ccd_canvas_area_toggle_expanded(call->canvas);
}

static void move_divider(CcdChartCall *call)
{
    const CcdScene *scene = ccd_canvas_area_scene(call->canvas);
    const CcdRect v = scene->charts[CCD_CHART_V].area;
    const CcdRect h = scene->charts[CCD_CHART_H].area;

    if (v.height > 0 && h.height > 0)
        ccd_canvas_area_set_share(
            call->canvas, ccd_canvas_share_at(scene, h.y + call->argument * DIVIDER_STEP_PX));
}

static void reset_layout(CcdChartCall *call)
{
    ccd_canvas_area_reset_layout(call->canvas);
}

static void page(CcdChartCall *call)
{
    const CcdScene *scene = ccd_canvas_area_scene(call->canvas);

    ccd_canvas_pan(scene, call->model, &call->view, call->chart,
                   (int)ccd_chart_call_direction(call) * PAGE_SHARE *
                       scene->charts[call->chart].plot.width);
    ccd_chart_call_show(call);
}

static void scroll_to_end(CcdChartCall *call)
{
    ccd_view_scroll_to_end(&call->view, call->model, call->chart, ccd_chart_call_direction(call));
    ccd_chart_call_show(call);
}

static void go_to(CcdChartCall *call)
{
    ccd_popover_show_go_to(call->canvas);
}

static gboolean jump(CcdChartCall *call, CcdCursor cursor, CcdLandmark landmark, const char *none)
{
    const gboolean found = ccd_view_jump(&call->view, call->model, call->chart, cursor, landmark,
                                         ccd_chart_call_direction(call));

    if (!found) {
        ccd_view_state_say(call->state, none);
        return FALSE;
    }
    /* So that the arrows go on along the signal that the cursor has come to. */
    if (call->view.cursors[cursor].signal != CCD_NONE)
        call->view.signal = call->view.cursors[cursor].signal;
    ccd_chart_call_show(call);
    return TRUE;
}

static void edge(CcdChartCall *call)
{
    jump(call, CCD_CURSOR_A, CCD_LANDMARK_EDGE, _("The signal has no more edges that way."));
}

static void line(CcdChartCall *call)
{
    ccd_view_step_line(&call->view, call->model, ccd_chart_call_direction(call));
    ccd_chart_call_show(call);
}

static void readout(CcdChartCall *call)
{
    jump(call, CCD_CURSOR_A, CCD_LANDMARK_READOUT, _("There is no readout that way."));
}

static void shutter_end(CcdChartCall *call)
{
    jump(call, CCD_CURSOR_A, CCD_LANDMARK_SHUTTER_END, _("There is no shutter end that way."));
}

static void event(CcdChartCall *call)
{
    if (jump(call, CCD_CURSOR_A, CCD_LANDMARK_EVENT, _("There is no event that way.")))
        ccd_document_point_at_event(ccd_view_state_document(call->state), (guint)call->view.event);
}

static void extend(CcdChartCall *call)
{
    if (!call->view.cursors[CCD_CURSOR_B].placed)
        call->view.cursors[CCD_CURSOR_B] = call->view.cursors[CCD_CURSOR_A];
    jump(call, CCD_CURSOR_B, CCD_LANDMARK_EDGE, _("The signal has no more edges that way."));
}

const CcdChartAction ccd_moving_actions[] = {
    {"zoom", zoom, TRUE, NULL},
    {"fit", fit, FALSE, NULL},
    {"zoom-to-cursors", zoom_to_cursors, FALSE, ccd_chart_needs_cursors},
    {"fold", fold, FALSE, NULL},
    {"driver-pins", driver_pins, FALSE, needs_drivers},
    {"volts", volts, FALSE, needs_circuit},
    {"switch", switch_chart, FALSE, NULL},
    {"expand", expand, FALSE, NULL},
    {"move-divider", move_divider, TRUE, NULL},
    {"reset-layout", reset_layout, FALSE, NULL},
    {"page", page, TRUE, NULL},
    {"end", scroll_to_end, TRUE, NULL},
    {"go-to", go_to, FALSE, NULL},
    {"edge", edge, TRUE, NULL},
    {"line", line, TRUE, NULL},
    {"readout", readout, TRUE, NULL},
    {"shutter-end", shutter_end, TRUE, NULL},
    {"event", event, TRUE, NULL},
    {"extend", extend, TRUE, NULL},
    {0},
};
