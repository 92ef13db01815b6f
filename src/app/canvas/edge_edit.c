#include "app/canvas/edge_edit.h"

#include <glib/gi18n-lib.h>

#include "chart/view/edge_drag.h"
#include "device/value_text.h"

struct CcdEdgeEdit {
    CcdViewState *state;
    CcdEdgeDrag drag;
    CcdParameters *former;
    double value; /* The last that was tried */
};

CcdEdgeEdit *ccd_edge_edit_begin(CcdCanvasArea *canvas, const CcdTarget *edge)
{
    const CcdModel *model = ccd_canvas_area_model(canvas);
    CcdEdgeDrag drag;

    if (edge->kind != CCD_TARGET_EDGE ||
        !ccd_edge_drag_begin(&drag, ccd_canvas_area_scene(canvas), model, edge))
        return NULL;

    CcdEdgeEdit *edit = g_new(CcdEdgeEdit, 1);
    *edit = (CcdEdgeEdit){g_object_ref(ccd_canvas_area_view_state(canvas)), drag,
                          ccd_parameters_copy(model->setup->parameters), drag.handle.value};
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
        return ccd_document_edit(document, restore, edit->former, error);
    return ccd_document_set_parameter(document, edit->drag.handle.parameter, edit->value,
                                      _("Moved in the chart"), error);
}

static void try_value(CcdEdgeEdit *edit, double value)
{
    CcdDocument *document = ccd_view_state_document(edit->state);
    const CcdDevice *device = ccd_parameters_device(edit->former);

    if (value == edit->value || device != ccd_document_device(document))
        return;
    edit->value = value;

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
    ccd_parameters_free(edit->former);
    g_object_unref(edit->state);
    g_free(edit);
}
