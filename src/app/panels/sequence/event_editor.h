/* A form for one event. It knows no document.
 *
 * Signals, neither with arguments: "accepted" and "cancelled". */
#pragma once

#include <gtk/gtk.h>

#include "device/setup.h"

#define CCD_TYPE_EVENT_EDITOR (ccd_event_editor_get_type())
G_DECLARE_FINAL_TYPE(CcdEventEditor, ccd_event_editor, CCD, EVENT_EDITOR, GtkBox)

/* Starts from `event`. `values` has a first value for each setting that the user goes on to add. */
GtkWidget *ccd_event_editor_new(const CcdDevice *device, const CcdEvent *event,
                                const gint32 *values, const char *heading);

/* A new event; or NULL, with each fault shown beside its entry. */
CcdEvent *ccd_event_editor_read(CcdEventEditor *self);

/* For a fault of the event as a whole. */
void ccd_event_editor_show_problem(CcdEventEditor *self, const char *message);
