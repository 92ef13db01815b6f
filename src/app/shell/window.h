/* One document's window. It puts the parts together; its commands are in the *_actions.c files. */
#pragma once

#include <gtk/gtk.h>

#include "app/widgets/banner.h"
#include "document/view_state.h"

#define CCD_TYPE_WINDOW (ccd_window_get_type())
G_DECLARE_FINAL_TYPE(CcdWindow, ccd_window, CCD, WINDOW, GtkApplicationWindow)

typedef void (*CcdWindowFunc)(CcdWindow *window);

CcdWindow *ccd_window_new(GtkApplication *application, CcdDocument *document);

CcdDocument *ccd_window_document(CcdWindow *self);
CcdViewState *ccd_window_view_state(CcdWindow *self);

GtkStack *ccd_window_panels(CcdWindow *self);
GtkWidget *ccd_window_rail(CcdWindow *self);
GtkWidget *ccd_window_canvas(CcdWindow *self);
GtkWidget *ccd_window_notice(CcdWindow *self); /* Shows the part's notice */

/* An action in the group "win". It calls `run(window, parameter)`. */
typedef struct {
    const char *name;
    GCallback run;
    const char *parameter_type; /* May be NULL */
} CcdWindowCommand;

void ccd_window_add_commands(CcdWindow *self, const CcdWindowCommand *commands, gsize count);
void ccd_window_enable_command(CcdWindow *self, const char *name, gboolean enabled);

/* Calls `changed(window, source)` now, and whenever the source emits "changed". */
void ccd_window_follow(CcdWindow *self, gpointer source, GCallback changed);

/* Puts another banner above the charts, for an offer. The window owns it. */
GtkWidget *ccd_window_add_offer(CcdWindow *self);

/* Says for a moment that something was done. */
void ccd_window_confirm(CcdWindow *self, const char *text);

/* In the status bar, until the view changes. */
void ccd_window_show_introduction(CcdWindow *self);

/* These stay until they are dismissed or the document is replaced. */
void ccd_window_show_warnings(CcdWindow *self, const CcdDiagnostics *warnings);
void ccd_window_show_problem(CcdWindow *self, const char *sentence, const GError *cause);

/* Applies what has been typed into an entry but not yet entered. Call it before a command reads or
 * replaces the document. It emits "typing-finished", for a panel that holds such values itself. */
void ccd_window_finish_typing(CcdWindow *self);
