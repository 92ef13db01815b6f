#include "app/canvas/event_drag.h"

#include <glib/gi18n-lib.h>

#include "analysis/checks/serial_rules.h"
#include "base/quantity.h"
#include "chart/rows/events.h"
#include "chart/view/navigate.h"
#include "chart/view/times.h"
#include "document/event_edits.h"

struct CcdEventDrag {
    CcdViewState *state;
    guint event;
    /* As they were at the press. A moved event changes the fields' lengths and the folds, and the
     * place under the pointer must not change with them. */
    CcdModel *model;
    CcdAxis axis;
    CcdSpan span;
    gboolean was_fitted;
    double offset_px;
};

CcdEventDrag *ccd_event_drag_begin(CcdCanvasArea *canvas, guint event, double x)
{
    CcdViewState *state = ccd_canvas_area_view_state(canvas);
    CcdEventDrag *drag = g_new(CcdEventDrag, 1);
    CcdView view = *ccd_view_state_view(state);

    *drag = (CcdEventDrag){
        .state = g_object_ref(state),
        .event = event,
        .model = ccd_model_ref(ccd_view_state_model(state)),
        .axis = ccd_canvas_area_scene(canvas)->charts[CCD_CHART_V].axis,
        .span = view.charts[CCD_CHART_V].span,
    };
    ccd_view_fit(&view, drag->model, CCD_CHART_V);
    drag->was_fitted = ccd_same_span(view.charts[CCD_CHART_V].span, drag->span);
    drag->offset_px =
        ccd_axis_x(&drag->axis, ccd_timeline_outcome(drag->model->timeline, event)->sent) - x;
    ccd_document_begin_drag(ccd_view_state_document(state));
    return drag;
}

static char *describe(const CcdModel *model, guint event)
{
    const CcdOutcome *outcome = ccd_timeline_outcome(model->timeline, event);
    g_autofree char *sent = ccd_caption_of_position(model, outcome->sent);
    CcdSpan window;

    if (outcome->fate != CCD_FATE_APPLIED)
        return g_strdup_printf(_("Sent at %s, where it has no effect"), sent);
    if (!ccd_serial_write_window(model->timeline, event, &window))
        return g_strdup_printf(_("Sent at %s"), sent);

    g_autofree char *deadline = ccd_format_raster_point(ccd_place_of(model, window.end).point);
    return g_strdup_printf(_("Sent at %s; its deadline is %s%s"), sent,
                           ccd_latch_is_assumed(model, event, window.end) ? "≈ " : "", deadline);
}

void ccd_event_drag_move_to(CcdEventDrag *drag, double x)
{
    CcdDocument *document = ccd_view_state_document(drag->state);
    const CcdEvent *former = ccd_document_setup(document)->events->pdata[drag->event];
    const CcdTicks time = ccd_event_snap(drag->model, &drag->axis, x + drag->offset_px);
    g_autoptr(CcdEvent) moved = ccd_event_copy(former);
    g_autoptr(GError) error = NULL;

    moved->at = (CcdPosition){.point = ccd_place_of(drag->model, time).point};
    if (ccd_document_put_event(document, former, moved, &error) < 0) {
        ccd_view_state_say(drag->state, error->message);
        return;
    }

    const CcdModel *model = ccd_view_state_model(drag->state);
    g_autofree char *remark = describe(model, drag->event);
    CcdView view = *ccd_view_state_view(drag->state);

    ccd_view_select_event(&view, model, drag->event);
    view.charts[CCD_CHART_V].span = drag->span;
    ccd_view_state_set(drag->state, &view);
    ccd_view_state_say(drag->state, remark);
}

void ccd_event_drag_end(CcdEventDrag *drag)
{
    CcdView view = *ccd_view_state_view(drag->state);

    if (drag->was_fitted) {
        ccd_view_fit(&view, ccd_view_state_model(drag->state), CCD_CHART_V);
        ccd_view_state_set(drag->state, &view);
    }
    ccd_document_end_drag(ccd_view_state_document(drag->state));
    ccd_model_unref(drag->model);
    g_object_unref(drag->state);
    g_free(drag);
}
