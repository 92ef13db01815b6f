#include "app/shell/export/export_order.h"

#include "device/driver_pins.h"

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

/* `*model` may be NULL. */
static gboolean add_driver_pins(CcdModel **model, GError **error)
{
    if (!*model)
        return TRUE;

    g_autoptr(CcdSetup) setup = ccd_setup_with_driver_pins((*model)->setup, error);
    g_autoptr(CcdModel) at_start = setup ? ccd_model_new(setup, NULL, error) : NULL;
    CcdModel *driven = at_start ? ccd_model_new_at(at_start, (*model)->at, error) : NULL;

    if (!driven)
        return FALSE;
    ccd_model_unref(*model);
    *model = driven;
    return TRUE;
}

gboolean ccd_export_order_use_driver_pins(CcdExportOrder *order, GError **error)
{
    if (!add_driver_pins(&order->model, error) || !add_driver_pins(&order->ghost, error) ||
        !add_driver_pins(&order->other, error))
        return FALSE;
    order->request.model = order->model;
    order->request.page.extras.reference = order->ghost;
    order->request.page.extras.other = order->other;
    ccd_export_show_driver_pins(&order->request, order->signals);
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
