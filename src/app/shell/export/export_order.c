#include "app/shell/export/export_order.h"

#include "chart/view/pins.h"

CcdExportOrder *ccd_export_order_new(CcdViewState *view, gboolean has_ghost)
{
    const CcdExtras extras = ccd_view_state_extras(view);
    CcdExportOrder *order = g_new0(CcdExportOrder, 1);

    order->model = ccd_model_ref(ccd_view_state_model(view));
    order->ghost =
        has_ghost && extras.reference ? ccd_model_ref((CcdModel *)extras.reference) : NULL;
    order->other = extras.other ? ccd_model_ref((CcdModel *)extras.other) : NULL;
    order->signals = g_array_new(FALSE, FALSE, sizeof(CcdIndex));
    order->request = ccd_export_request(order->model, ccd_view_state_view(view), NULL);
    order->request.warnings = ccd_diagnostics_new();
    order->request.page.extras = (CcdExtras){.reference = order->ghost, .other = order->other};
    for (gsize i = 0; i < G_N_ELEMENTS(order->names); i++)
        order->request.page.extras.names[i] = order->names[i] = g_strdup(extras.names[i]);
    ccd_export_order_borrow_rows(order, view);
    return order;
}

void ccd_export_order_free(CcdExportOrder *order)
{
    ccd_diagnostics_free(order->request.warnings);
    g_array_unref(order->signals);
    ccd_model_unref(order->model);
    g_clear_pointer(&order->ghost, ccd_model_unref);
    g_clear_pointer(&order->other, ccd_model_unref);
    g_free(order->names[0]);
    g_free(order->names[1]);
    g_free(order->path);
    g_free(order);
}

void ccd_export_order_borrow_rows(CcdExportOrder *order, CcdViewState *view)
{
    const CcdExtras extras = ccd_view_state_extras(view);

    order->request.page.extras.rows = extras.rows;
    order->request.page.extras.row_count = extras.row_count;
}

gboolean ccd_export_order_set_pins(CcdExportOrder *order, gboolean of_driver, GError **error)
{
    if (!ccd_view_switch_pins(&order->request.view, &order->model, of_driver, NULL, error))
        return FALSE;
    ccd_model_set_driver_pins(&order->ghost, of_driver, NULL, NULL);
    ccd_model_set_driver_pins(&order->other, of_driver, NULL, NULL);
    order->request.model = order->model;
    order->request.page.extras.reference = order->ghost;
    order->request.page.extras.other = order->other;
    return TRUE;
}
