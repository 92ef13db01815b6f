/* One parameter: its value, basis, range and source. What is typed waits in the row until the panel
 * applies it, so that edges which only fit together can be entered one by one.
 *
 * Signals, neither with arguments:
 *   "staged"   The user typed, confirmed or reset something.
 *   "entered"  The user asked for what is waiting to be applied. */
#pragma once

#include <gtk/gtk.h>

#include "device/parameters.h"

#define CCD_TYPE_PARAMETER_ROW (ccd_parameter_row_get_type())
G_DECLARE_FINAL_TYPE(CcdParameterRow, ccd_parameter_row, CCD, PARAMETER_ROW, GtkBox)

/* `parameter` must outlive the row. */
CcdParameterRow *ccd_parameter_row_new(const CcdParameter *parameter, CcdIndex index);

/* Leaves alone a value that is waiting. */
void ccd_parameter_row_show(CcdParameterRow *self, const CcdParameters *parameters);

gboolean ccd_parameter_row_is_waiting(CcdParameterRow *self);
void ccd_parameter_row_discard(CcdParameterRow *self);

/* Puts what is waiting into `parameters`, or shows why it cannot. `source` may be empty. */
gboolean ccd_parameter_row_store(CcdParameterRow *self, CcdParameters *parameters,
                                 const char *source);

/* Marks the row as a party to a problem that is explained elsewhere. */
void ccd_parameter_row_blame(CcdParameterRow *self, gboolean blamed);

void ccd_parameter_row_focus(CcdParameterRow *self);
