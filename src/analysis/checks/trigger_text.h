/* A trigger plan, for people. */
#pragma once

#include "analysis/checks/trigger_plan.h"

typedef struct {
    const char *label;
    char *value;
    char *detail;
    gboolean assumed;
} CcdTriggerRow;

/* Of CcdTriggerRow; the array frees their texts. When triggers are ignored, one row says why. */
GArray *ccd_format_trigger_plan(const CcdTriggerPlan *plan);
