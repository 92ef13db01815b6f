/* The base class of a side panel. It refreshes once after a burst of changes, and only while it is
 * visible. */
#pragma once

#include <gtk/gtk.h>

#include "document/view_state.h"

#define CCD_TYPE_PANEL (ccd_panel_get_type())
G_DECLARE_DERIVABLE_TYPE(CcdPanel, ccd_panel, CCD, PANEL, GtkBox)

struct _CcdPanelClass {
    GtkBoxClass parent_class;
    void (*build)(CcdPanel *self);
    void (*refresh)(CcdPanel *self); /* The document or the view has changed */
};

GtkWidget *ccd_panel_new(GType type, CcdDocument *document, CcdViewState *view);

/* `self` is a panel of any type. */
CcdDocument *ccd_panel_document(gpointer self);
CcdViewState *ccd_panel_view(gpointer self);
const CcdDevice *ccd_panel_device(gpointer self);
