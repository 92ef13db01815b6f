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
    void (*rested)(CcdPanel *self);  /* May be NULL. See ccd_panel_wait_for_rest() */
};

GtkWidget *ccd_panel_new(GType type, CcdDocument *document, CcdViewState *view);

/* `self` is a panel of any type. */
CcdDocument *ccd_panel_document(gpointer self);
CcdViewState *ccd_panel_view(gpointer self);
const CcdDevice *ccd_panel_device(gpointer self);

void ccd_panel_queue_refresh(gpointer self);

/* For work that is too slow for each step of a drag: `rested` is called once the calls to this have
 * paused, unless the panel is hidden first. Mark what it will renew as stale meanwhile. */
void ccd_panel_wait_for_rest(gpointer self);
void ccd_panel_mark_stale(GtkWidget *widget, gboolean is_stale);
