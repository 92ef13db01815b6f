/* One parameter in the grid: a short label, the mark of its basis, and its value. What is typed
 * waits in the cell until the panel applies it, so that edges which only fit together can be
 * entered one by one.
 *
 * Signals, none with arguments:
 *   "staged"   The user typed, confirmed or reset something.
 *   "entered"  The user asked for what is waiting to be applied.
 *   "focused"  The keyboard has come to it. */
#pragma once

#include <gtk/gtk.h>

#include "device/parameters.h"

#define CCD_TYPE_PARAMETER_CELL (ccd_parameter_cell_get_type())
G_DECLARE_FINAL_TYPE(CcdParameterCell, ccd_parameter_cell, CCD, PARAMETER_CELL, GtkBox)

/* `device` must outlive the cell. */
CcdParameterCell *ccd_parameter_cell_new(const CcdDevice *device, CcdIndex index,
                                         const char *label);

CcdIndex ccd_parameter_cell_index(CcdParameterCell *self);

/* Whether two such cells fit side by side. */
gboolean ccd_parameter_cell_is_narrow(CcdParameterCell *self);

/* Leaves alone a value that is waiting. */
void ccd_parameter_cell_show(CcdParameterCell *self, const CcdParameters *parameters);

/* "≈ Assumed", "○ Not applied" and so on. */
const char *ccd_parameter_cell_status(CcdParameterCell *self);

/* Whether the value is the user's, or will be once it is applied. */
gboolean ccd_parameter_cell_is_own(CcdParameterCell *self);

gboolean ccd_parameter_cell_is_waiting(CcdParameterCell *self);
void ccd_parameter_cell_discard(CcdParameterCell *self);

/* Stage the present value as the user's, and the built-in one. */
void ccd_parameter_cell_confirm(CcdParameterCell *self);
void ccd_parameter_cell_reset(CcdParameterCell *self);

/* Puts what is waiting into `parameters`, or else becomes refused. `source` may be empty. */
void ccd_parameter_cell_store(CcdParameterCell *self, CcdParameters *parameters,
                              const char *source);

/* Why what is waiting was refused, or NULL. Typing clears it. */
void ccd_parameter_cell_set_refusal(CcdParameterCell *self, const char *message);
const char *ccd_parameter_cell_refusal(CcdParameterCell *self);

void ccd_parameter_cell_focus(CcdParameterCell *self);
