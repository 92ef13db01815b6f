/* The palette for the charts in the present GTK theme. */
#pragma once

#include <gtk/gtk.h>

#include "scene/palette.h"

CcdPalette ccd_widget_palette(GtkWidget *widget);

/* The same, on the side panel's background. */
CcdPalette ccd_panel_palette(GtkWidget *widget);
