/* The two forms of what `describe` prints. */
#pragma once

#include "engine/parameters.h"
#include "formats/json_writer.h"

void ccd_describe_text(const CcdParameters *parameters, GString *out);
void ccd_describe_json(const CcdParameters *parameters, CcdJsonWriter *writer);
