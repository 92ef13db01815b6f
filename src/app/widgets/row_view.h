/* The inside of a scrolled window, for a list of any length. Only the rows in sight exist, where a
 * GtkListView builds and measures 200.
 *
 * Signals, each with the row's index as a guint:
 *   "chosen"  The user selected it.
 *   "opened"  The user pressed Enter on it, or clicked it twice. */
#pragma once

#include <gtk/gtk.h>

/* Fills a row, which is a vertical GtkBox. It is empty the first time. */
typedef void (*CcdRowFunc)(gpointer owner, GtkWidget *row, guint index);

#define CCD_TYPE_ROW_VIEW (ccd_row_view_get_type())
G_DECLARE_FINAL_TYPE(CcdRowView, ccd_row_view, CCD, ROW_VIEW, GtkWidget)

GtkWidget *ccd_row_view_new(CcdRowFunc show, gpointer owner);

/* Fills the rows afresh. Neither of these emits anything. */
void ccd_row_view_reload(CcdRowView *self, guint count);

/* Scrolls to it too. -1 selects none. */
void ccd_row_view_select(CcdRowView *self, gint index);
