/* The two forms of what `describe` prints. */
#pragma once

#include "base/json_build.h"
#include "device/parameters.h"

void ccd_describe_text(const CcdParameters *parameters, GString *out);
void ccd_describe_json(const CcdParameters *parameters, json_object *json);
