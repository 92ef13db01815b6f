/* Reads pasted or typed words, shows their fields and verdicts, and applies them as one edit. */
#pragma once

#include <gtk/gtk.h>

#include "document/document.h"

void ccd_paste_dialog_show(GtkWindow *parent, CcdDocument *document);
