/* Which bit of a byte the user's SPI port shifts first: one choice for every panel and window, kept
 * from run to run. */
#pragma once

#include <gtk/gtk.h>

#include "serial/spelling.h"

/* CCD_SPELLING_SPI_MSB or CCD_SPELLING_SPI_LSB. */
CcdSpelling ccd_byte_order(void);

/* Calls `changed` with `listener`, a GObject, for as long as that lives. */
void ccd_byte_order_follow(GCallback changed, gpointer listener);

GtkWidget *ccd_byte_order_chooser_new(const char *name);
