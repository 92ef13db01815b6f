/* Pieces for panels that are put together in code. Each control gets an accessible name. */
#pragma once

#include <gtk/gtk.h>

/* Appends `child` to a GtkBox, and gives it back. */
gpointer ccd_box_add(gpointer box, GtkWidget *child);

/* `css_class` may be NULL. A line has a layout of its own, so gtk_box_set_*() do not apply to it.
 */
GtkWidget *ccd_column_new(int spacing, const char *css_class);
GtkWidget *ccd_line_new(int spacing, const char *css_class);

/* A paragraph that takes the room left in a line. */
GtkWidget *ccd_filling_paragraph_new(const char *text, const char *css_class);

/* A paragraph of a set width. A scrolled window asks for its height before it knows its width. */
GtkWidget *ccd_wide_paragraph_new(const char *text, const char *css_class, int characters);

/* Runs an action, such as "win.step-difference(1)". With an `icon`, its name is its tooltip. */
GtkWidget *ccd_action_button_new(const char *name, const char *icon, const char *action);

/* `clicked` is called with `listener`, a GObject, for as long as that lives. */
GtkWidget *ccd_button_new(const char *label, GCallback clicked, gpointer listener);
GtkWidget *ccd_icon_button_new(const char *icon, const char *name, GCallback clicked,
                               gpointer listener);

GtkWidget *ccd_menu_button_new(const char *label, GMenu *menu);

/* Takes `texts`. A long text is cut short on the button, but never in the list. */
GtkWidget *ccd_drop_down_new(GtkStringList *texts, const char *name);

/* Scrolls up and down only, and follows the focus. */
GtkWidget *ccd_scroller_new(GtkWidget *child);

/* The same, but only as high as its child, up to a limit. */
GtkWidget *ccd_short_scroller_new(GtkWidget *child, int max_height_px);

/* `changed` is called as `clicked` is. */
GtkWidget *ccd_search_entry_new(const char *name, GCallback changed, gpointer listener);

/* Whether each word of the search is somewhere in `text`, in any letter case. */
gboolean ccd_search_matches(GtkWidget *search_entry, const char *text);

/* Marks the entry and shows the message in its label; or clears both, for NULL. */
void ccd_entry_show_problem(GtkWidget *entry, GtkLabel *label, const char *message);

/* Calls `done` as `clicked` is, when Enter is pressed in the entry or the focus leaves it. */
void ccd_entry_on_done(GtkWidget *entry, GCallback done, gpointer listener);

/* Calls `pressed(listener)` for a key, such as "Escape", while the focus is within `widget`.
 * `listener` must live as long as the widget. */
void ccd_widget_on_key(GtkWidget *widget, const char *key, GCallback pressed, gpointer listener);
