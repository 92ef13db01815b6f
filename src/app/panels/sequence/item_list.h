/* A long list whose items are put into words only when they come near the screen.
 *
 * Signals, each with the item's index as a guint:
 *   "chosen"  The user selected it.
 *   "opened"  The user pressed Enter on it, or clicked it twice. */
#pragma once

#include <gtk/gtk.h>

#include "analysis/checks/verdicts.h"

/* The list frees the strings. All but the title may be NULL. */
typedef struct {
    char *title;
    char *verdict; /* At the right of the title */
    const char *verdict_class;
    char *detail;
} CcdItemText;

CcdItemText ccd_margin_item(const CcdMargin *margin);

typedef CcdItemText (*CcdItemFunc)(gpointer owner, guint index);

#define CCD_TYPE_ITEM_LIST (ccd_item_list_get_type())
G_DECLARE_FINAL_TYPE(CcdItemList, ccd_item_list, CCD, ITEM_LIST, GtkBox)

/* `empty` is shown in place of no items. It may be NULL. */
GtkWidget *ccd_item_list_new(const char *name, const char *empty, CcdItemFunc describe,
                             gpointer owner);

/* Describes the items afresh. Neither of these emits anything. */
void ccd_item_list_reload(CcdItemList *self, guint count);

/* Scrolls to it too. -1 selects none. */
void ccd_item_list_select(CcdItemList *self, gint index);
