/* The bits of one word, D00 first, under the names of their fields. Fixed bits are locked. The
 * others say what toggling them would do, under the pointer and when they have the focus.
 *
 * Signal "refused" (const char *message): the document would not take a toggled bit. */
#pragma once

#include <gtk/gtk.h>

#include "document/view_state.h"

#define CCD_TYPE_BIT_GRID (ccd_bit_grid_get_type())
G_DECLARE_FINAL_TYPE(CcdBitGrid, ccd_bit_grid, CCD, BIT_GRID, GtkGrid)

/* It serves until the document is replaced. */
GtkWidget *ccd_bit_grid_new(CcdViewState *view, CcdIndex word);
