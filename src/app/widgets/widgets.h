/* Small things that every part of the window needs. */
#pragma once

#include <gtk/gtk.h>

/* Where the files of ui/ are, as in CCD_UI_PATH "shell/window.ui". */
#define CCD_UI_PATH "/org/ccdtiming/Explorer/"

/* The name that a screen reader speaks, and that the window tests find it by. */
void ccd_widget_set_accessible_name(GtkWidget *widget, const char *name);

/* For a tooltip that is set at each change. GTK would ask the display where the pointer is, even
 * for the same text. */
void ccd_widget_update_tooltip(GtkWidget *widget, const char *text);

void ccd_widget_set_css_class(GtkWidget *widget, const char *css_class, gboolean wanted);
void ccd_widget_remove_children(GtkWidget *widget);

/* Plain text, set to the left. `css_class` may be NULL. */
GtkWidget *ccd_label_new(const char *text, const char *css_class);

/* The same, but it wraps to the width that it is given and asks for little. */
GtkWidget *ccd_paragraph_new(const char *text, const char *css_class);

/* Shows the text, or hides the label when it is NULL or empty. */
void ccd_label_show_text(GtkLabel *label, const char *text);

/* The same for an error's message, which starts in lower case where it expects a prefix. */
void ccd_label_show_problem(GtkLabel *label, const char *message);

/* Hangs the button's popover from one of its sides with no arrow, which would need a compositor. */
void ccd_menu_button_hang(GtkMenuButton *button, GtkAlign side);

/* Calls `handler(listener, ...)` at each emission, for as long as `listener`, a GObject, lives. */
void ccd_listen(gpointer source, const char *signal, GCallback handler, gpointer listener);

/* A modal dialog with a header bar, around `content`. It goes with its parent, a GtkWindow. */
GtkDialog *ccd_dialog_new(gpointer parent, const char *title, GtkWidget *content);

/* A modal message over a GtkWindow, with no buttons yet. Its text is plain; `detail` may be NULL.
 */
GtkDialog *ccd_message_new(gpointer parent, const char *heading, const char *detail);

/* Puts a widget below its text, and gives that back. */
gpointer ccd_message_add(GtkDialog *message, GtkWidget *widget);

typedef struct {
    const char *label; /* With a mnemonic */
    GtkResponseType response;
    gboolean is_destructive;
} CcdAnswer;

/* Adds Cancel, the `others` up to a zeroed one, and then `accept`, which Enter gives. Both may be
 * NULL; with no `accept`, Enter cancels. */
void ccd_dialog_add_answers(GtkDialog *dialog, const char *accept, const CcdAnswer *others);

/* Shows the message, and calls `answered` once it has gone. */
typedef void (*CcdAnswerFunc)(GtkWindow *parent, int response, gpointer data);
void ccd_message_ask(GtkDialog *message, CcdAnswerFunc answered, gpointer data);

/* A modal message that goes when it is read. */
void ccd_alert_show(gpointer parent, const char *heading, const char *detail);
