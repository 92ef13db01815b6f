/* The trigger plan in `report`. Both do nothing for a part with no trigger input. */
#pragma once

#include "analysis/model.h"
#include "base/json_build.h"

void ccd_report_trigger_json(json_object *json, const CcdModel *model);
void ccd_report_trigger_text(const CcdModel *model, GString *out);
