/* What `report --capture` prints: the usual figures, as they were measured on a capture. */
#pragma once

#include "cli/command.h"

gboolean ccd_report_capture(CcdModel *model, CcdCall *call, GError **error);
