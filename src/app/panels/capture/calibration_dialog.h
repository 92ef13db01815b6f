/* Measures the assumed parameters on a capture, and lets the user choose which values to take. */
#pragma once

#include "app/shell/window.h"
#include "document/open_capture.h"

/* The examination must have a matching. Those that are accepted are one step to undo. */
void ccd_calibration_dialog_run(CcdWindow *window, const CcdCaptureResults *results);
