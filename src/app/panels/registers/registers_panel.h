/* Every setting of the part: its words with their fields, then its options and input pins. */
#pragma once

#include "app/panels/panels.h"

GtkWidget *ccd_registers_panel_new(CcdDocument *document, CcdViewState *view);
