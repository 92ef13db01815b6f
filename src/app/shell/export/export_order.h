/* An export request with its own references to the model and the view, so that the document can
 * change while it runs. */
#pragma once

#include "document/view_state.h"
#include "export/export.h"

typedef struct {
    CcdExportRequest request;
    CcdModel *model;
    CcdModel *ghost; /* May be NULL */
    CcdModel *other; /* The setup that it is compared with; likewise */
    char *names[2];
    GArray *signals; /* Of CcdIndex; these two are for the request to point into */
    char *path;
} CcdExportOrder;

/* The present view, with its captured rows and every option at its default. */
CcdExportOrder *ccd_export_order_new(CcdViewState *view, gboolean has_ghost);
void ccd_export_order_free(CcdExportOrder *order);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdExportOrder, ccd_export_order_free)

/* Captured rows are the exception: they are only borrowed, until the view next changes. */
void ccd_export_order_borrow_rows(CcdExportOrder *order, CcdViewState *view);

/* Takes the models and the view to the drivers' inputs, or to the sensor's pins. */
gboolean ccd_export_order_set_pins(CcdExportOrder *order, gboolean of_driver, GError **error);
