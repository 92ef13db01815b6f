/* The strip below the grid: the name, basis, range and source of the parameter in hand. */
#pragma once

#include "app/panels/timing/parameter_cell.h"

#define CCD_TYPE_PARAMETER_DETAILS (ccd_parameter_details_get_type())
G_DECLARE_FINAL_TYPE(CcdParameterDetails, ccd_parameter_details, CCD, PARAMETER_DETAILS, GtkBox)

/* It starts by saying how the grid is used. */
GtkWidget *ccd_parameter_details_new(void);

/* Its buttons act on `cell`, which must live as long as it does. */
void ccd_parameter_details_show(CcdParameterDetails *self, CcdParameterCell *cell,
                                const CcdParameters *parameters);
