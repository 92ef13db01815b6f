#include "app/shell/export/export_order.h"

#include "chart/view/pins.h"

static void add_other(CcdExportOrder *order, CcdViewState *view)
{
    const CcdExtras extras = ccd_view_state_extras(view);

    order->other = extras.other ? ccd_model_ref((CcdModel *)extras.other) : NULL;
    order->request.page.extras.other = order->other;
    for (gsize i = 0; i < G_N_ELEMENTS(order->names); i++)
        order->request.page.extras.names[i] = order->names[i] = g_strdup(extras.names[i]);
}

CcdExportOrder *ccd_export_order_new(CcdViewState *view)
{
    CcdExportOrder *order = g_new0(CcdExportOrder, 1);

    order->model = ccd_model_ref(ccd_view_state_model(view));
    order->signals = g_array_new(FALSE, FALSE, sizeof(CcdIndex));
    order->request = ccd_export_request(order->model, ccd_view_state_view(view), NULL);
    order->request.warnings = ccd_diagnostics_new();
    ccd_export_order_borrow_rows(order, view);
    add_other(order, view);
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

void ccd_export_order_add_ghost(CcdExportOrder *order, CcdViewState *view)
{
    const CcdModel *reference = ccd_view_state_extras(view).reference;

    order->ghost = reference ? ccd_model_ref((CcdModel *)reference) : NULL;
    order->request.page.extras.reference = order->ghost;
}

gboolean ccd_export_order_set_pins(CcdExportOrder *order, gboolean of_driver, GError **error)
{
    if (!ccd_view_switch_pins(&order->request.view, &order->model, of_driver, error))
        return FALSE;
    ccd_model_set_driver_pins(&order->ghost, of_driver, NULL);
    ccd_model_set_driver_pins(&order->other, of_driver, NULL);
    order->request.model = order->model;
    order->request.page.extras.reference = order->ghost;
    order->request.page.extras.other = order->other;
    return TRUE;
}

void ccd_export_order_set_path(CcdExportOrder *order, const char *path)
{
    g_free(order->path);
    order->path = g_strdup(path);
    order->request.path = order->path;
}

void ccd_export_order_add_signal(CcdExportOrder *order, CcdIndex signal)
{
    g_array_append_val(order->signals, signal);
    order->request.signals = &g_array_index(order->signals, CcdIndex, 0);
    order->request.signal_count = (CcdIndex)order->signals->len;
}
