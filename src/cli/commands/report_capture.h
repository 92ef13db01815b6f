/* What `report --capture` prints: the usual figures, as they were measured on a capture. */
#pragma once

#include "cli/capture_options.h"

gboolean ccd_report_capture(const CcdCaptureArguments *arguments, CcdModel *model, CcdCall *call,
                            GError **error);
