#include "app/widgets/widgets.h"

#include <glib/gi18n-lib.h>

/* GTK finds a label's least width by wrapping it to this, and at one letter a line that takes 4 ms.
 */
#define MIN_PARAGRAPH_CHARS 10

static void name_alone(GtkWidget *widget, const char *name)
{
    gtk_accessible_reset_relation(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_RELATION_LABELLED_BY);
    gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

void ccd_widget_set_accessible_name(GtkWidget *widget, const char *name)
{
    name_alone(widget, name);

    /* In these two, it is an inner button that takes the focus. */
    if (GTK_IS_MENU_BUTTON(widget) || GTK_IS_DROP_DOWN(widget))
        name_alone(gtk_widget_get_first_child(widget), name);
}

void ccd_widget_update_tooltip(GtkWidget *widget, const char *text)
{
    if (g_strcmp0(gtk_widget_get_tooltip_text(widget), text) != 0)
        gtk_widget_set_tooltip_text(widget, text);
}

void ccd_widget_set_css_class(GtkWidget *widget, const char *css_class, gboolean wanted)
{
    if (wanted)
        gtk_widget_add_css_class(widget, css_class);
    else
        gtk_widget_remove_css_class(widget, css_class);
}

void ccd_widget_remove_children(GtkWidget *widget)
{
    GtkWidget *child = NULL;

    while ((child = gtk_widget_get_first_child(widget)))
        gtk_widget_unparent(child);
}

GtkWidget *ccd_label_new(const char *text, const char *css_class)
{
    GtkWidget *label = gtk_label_new(text);

    gtk_label_set_xalign(GTK_LABEL(label), 0);
    if (css_class)
        gtk_widget_add_css_class(label, css_class);
    return label;
}

GtkWidget *ccd_paragraph_new(const char *text, const char *css_class)
{
    GtkWidget *label = ccd_label_new(text, css_class);

    g_object_set(label, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "width-chars",
                 MIN_PARAGRAPH_CHARS, "max-width-chars", MIN_PARAGRAPH_CHARS, NULL);
    return label;
}

void ccd_label_show_text(GtkLabel *label, const char *text)
{
    gtk_label_set_text(label, text ? text : "");
    gtk_widget_set_visible(GTK_WIDGET(label), text && *text);
}

void ccd_label_show_problem(GtkLabel *label, const char *message)
{
    g_autoptr(GString) text = g_string_new(NULL);

    if (message && *message) {
        g_string_append_unichar(text, g_unichar_totitle(g_utf8_get_char(message)));
        g_string_append(text, g_utf8_next_char(message));
    }
    ccd_label_show_text(label, text->str);
}

void ccd_menu_button_hang(GtkMenuButton *button, GtkAlign side)
{
    GtkPopover *popover = gtk_menu_button_get_popover(button);

    gtk_popover_set_has_arrow(popover, FALSE);
    gtk_popover_set_offset(popover, 0, 4);
    gtk_widget_set_halign(GTK_WIDGET(popover), side);
}

GtkDialog *ccd_message_new(GtkWindow *parent, const char *heading, const char *detail)
{
    g_autofree char *valid_detail = detail ? g_utf8_make_valid(detail, -1) : NULL;
    GtkWidget *message = gtk_message_dialog_new(parent, GTK_DIALOG_MODAL, GTK_MESSAGE_OTHER,
                                                GTK_BUTTONS_NONE, "%s", heading);

    g_object_set(message, "secondary-text", valid_detail, NULL);
    ccd_widget_set_accessible_name(message, heading);
    return GTK_DIALOG(message);
}

GtkWidget *ccd_message_add_button(GtkDialog *message, const char *label, GtkResponseType response)
{
    GtkWidget *button = gtk_dialog_add_button(message, label, response);
    GtkLabel *face = GTK_LABEL(gtk_button_get_child(GTK_BUTTON(button)));

    ccd_widget_set_accessible_name(button, gtk_label_get_text(face));
    return button;
}

void ccd_alert_show(GtkWindow *parent, const char *heading, const char *detail)
{
    GtkDialog *message = ccd_message_new(parent, heading, detail);

    ccd_message_add_button(message, _("_Close"), GTK_RESPONSE_CLOSE);
    gtk_dialog_set_default_response(message, GTK_RESPONSE_CLOSE);
    gtk_window_set_destroy_with_parent(GTK_WINDOW(message), TRUE);
    g_signal_connect(message, "response", G_CALLBACK(gtk_window_destroy), NULL);
    gtk_window_present(GTK_WINDOW(message));
}
