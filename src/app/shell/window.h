/* One document's window. It puts the parts together; its commands are in the *_actions.c files. */
#pragma once

#include <gtk/gtk.h>

#include "app/view/view_state.h"

#define CCD_TYPE_WINDOW (ccd_window_get_type())
G_DECLARE_FINAL_TYPE(CcdWindow, ccd_window, CCD, WINDOW, GtkApplicationWindow)

CcdWindow *ccd_window_new(GtkApplication *application, CcdDocument *document);

CcdDocument *ccd_window_document(CcdWindow *self);
CcdViewState *ccd_window_view_state(CcdWindow *self);

/* Both stay until they are dismissed or the document is replaced. `warnings` holds strings. */
void ccd_window_show_introduction(CcdWindow *self);
void ccd_window_show_warnings(CcdWindow *self, const GPtrArray *warnings);

/* Applies what has been typed into an entry but not yet entered. Call it before a command reads or
 * replaces the document. */
void ccd_window_finish_typing(CcdWindow *self);
