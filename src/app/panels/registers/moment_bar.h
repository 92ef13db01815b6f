/* Says that the registers show a later moment than the start, what a change there does, and how to
 * go back. It is hidden at the start. */
#pragma once

#include <gtk/gtk.h>

#include "document/document.h"

/* It serves until the document is replaced. */
GtkWidget *ccd_moment_bar_new(CcdDocument *document);
