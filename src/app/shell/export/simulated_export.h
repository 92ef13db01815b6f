#pragma once

#include "app/shell/window.h"

/* Asks for a file, and writes the picture that the Sensor panel shows to it. */
void ccd_simulated_export_ask(CcdWindow *window);
