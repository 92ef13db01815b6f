#include "app/canvas/edge_edit.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "chart/view/edge_drag.h"
#include "chart/view/edges.h"
#include "chart/view/times.h"
#include "device/value_text.h"
#include "document/part/edit.h"
#include "document/part/pulses.h"

struct CcdEdgeEdit {
    CcdViewState *state;
    CcdEdgeDrag drag; /* For a pulse, it has no parameter, and its value is the edge's clock */
    CcdPulseEdge pulse;
    CcdSetup *former;
    double value; /* The last that was tried */
};

gboolean ccd_edge_is_editable(const CcdModel *model, const CcdTarget *target)
{
    CcdPulseEdge pulse;

    return target->kind == CCD_TARGET_EDGE && (ccd_edge_parameter(model, target) != CCD_NONE ||
                                               ccd_pulse_edge_is_in_text(model, target, &pulse));
}

static CcdEdgeDrag drag_by_clocks(const CcdScene *scene, const CcdModel *model,
                                  const CcdTarget *edge)
{
    const CcdRasterPlace place = ccd_place_of(model, edge->edge.time);
    const double clock_ticks = (double)place.shape->ticks_per_clock;

    return (CcdEdgeDrag){
        .handle = {.parameter = CCD_NONE,
                   .value = ccd_edge_number(model, edge, FALSE),
                   .ticks_per_unit = clock_ticks},
        .maximum = (double)ccd_length_of(place.line) / clock_ticks,
        .step = 1,
        .time = edge->edge.time,
        .axis = scene->charts[edge->chart].axis,
    };
}

CcdEdgeEdit *ccd_edge_edit_begin(CcdCanvasArea *canvas, const CcdTarget *edge)
{
    const CcdModel *model = ccd_canvas_area_model(canvas);
    const CcdScene *scene = ccd_canvas_area_scene(canvas);
    CcdPulseEdge pulse = {0};
    CcdEdgeDrag drag;

    if (ccd_pulse_edge_is_in_text(model, edge, &pulse))
        drag = drag_by_clocks(scene, model, edge);
    else if (!ccd_edge_drag_begin(&drag, scene, model, edge) &&
             !ccd_pulse_edge_drag_begin(&drag, scene, model, edge))
        return NULL;

    CcdEdgeEdit *edit = g_new(CcdEdgeEdit, 1);
    *edit = (CcdEdgeEdit){g_object_ref(ccd_canvas_area_view_state(canvas)), drag, pulse,
                          ccd_setup_copy(model->setup), drag.handle.value};
    ccd_document_begin_drag(ccd_view_state_document(edit->state));
    return edit;
}

static gboolean restore(CcdSetup *setup, gconstpointer former, G_GNUC_UNUSED GError **error)
{
    ccd_parameters_free(setup->parameters);
    setup->parameters = ccd_parameters_copy(former);
    return TRUE;
}

/* An assumed edge that is put back where it was is still assumed. */
static gboolean apply(const CcdEdgeEdit *edit, CcdDocument *document, GError **error)
{
    if (edit->value == edit->drag.handle.value)
        return ccd_document_edit(document, restore, edit->former->parameters, error);
    return ccd_document_set_parameter(document, edit->drag.handle.parameter, edit->value,
                                      _("Moved in the chart"), error);
}

/* Always from the text as it was, so that a pulse that is put back is spelt as before. */
static void move_pulse(const CcdEdgeEdit *edit, CcdDocument *document)
{
    const CcdDevice *device = edit->former->device;
    g_autoptr(GError) error = NULL;
    g_autoptr(CcdJsonDocument) json = ccd_json_edit_begin(device->text, device->id, NULL);
    g_autofree char *clock = ccd_format_number(edit->value, 15);

    ccd_pulse_move(ccd_json_root(json), device, edit->pulse,
                   llround(edit->value - edit->drag.handle.value));

    g_autofree char *remark =
        ccd_part_edit_commit(document, json, &error)
            ? g_strdup_printf(_("%s: the edge is at clock %s"),
                              device->patterns[edit->pulse.pattern].label, clock)
            : g_strdup_printf(_("Cannot go to %s: %s"), clock, error->message);
    ccd_view_state_say(edit->state, remark);
}

static void try_value(CcdEdgeEdit *edit, double value)
{
    CcdDocument *document = ccd_view_state_document(edit->state);
    const CcdDevice *device = edit->former->device;

    if (value == edit->value || !ccd_document_is_dragging(document))
        return;
    edit->value = value;
    if (edit->drag.handle.parameter == CCD_NONE) {
        move_pulse(edit, document);
        return;
    }

    const CcdParameter *parameter = &device->parameters[edit->drag.handle.parameter];
    g_autoptr(GError) error = NULL;
    g_autofree char *text = ccd_format_parameter(parameter, value);
    g_autofree char *remark = apply(edit, document, &error)
                                  ? g_strdup_printf("%s: %s", parameter->label, text)
                                  : g_strdup_printf(_("Cannot go to %s: %s"), text, error->message);
    ccd_view_state_say(edit->state, remark);
}

void ccd_edge_edit_move_to(CcdEdgeEdit *edit, double x)
{
    try_value(edit, ccd_edge_drag_value(&edit->drag, x));
}

void ccd_edge_edit_step(CcdEdgeEdit *edit, int steps_later)
{
    try_value(edit, edit->value + steps_later * edit->drag.step);
}

void ccd_edge_edit_end(CcdEdgeEdit *edit)
{
    ccd_document_end_drag(ccd_view_state_document(edit->state));
    ccd_setup_free(edit->former);
    g_object_unref(edit->state);
    g_free(edit);
}
