/* A card for each step, with its value, what it gives and the events that it wrote. */
#pragma once

#include "app/panels/panel.h"

#define CCD_TYPE_STEP_LIST (ccd_step_list_get_type())
G_DECLARE_FINAL_TYPE(CcdStepList, ccd_step_list, CCD, STEP_LIST, CcdPanel)

/* Adds a step, and puts the keyboard on its value. */
void ccd_step_list_add(CcdStepList *self, CcdStepKind kind);
