#include "app/shell/offer_bar.h"

#include "app/widgets/widgets.h"

GtkWidget *ccd_offer_bar_new(CcdWindow *window)
{
    GtkWidget *bar = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    GtkWidget *label = ccd_paragraph_new(NULL, NULL);

    gtk_widget_set_css_classes(bar, (const char *[]){"banner", "caution", "offer", NULL});
    gtk_widget_set_hexpand(label, TRUE);
    gtk_box_append(GTK_BOX(bar), label);
    gtk_widget_set_visible(bar, FALSE);
    ccd_window_add_bar(window, bar);
    return bar;
}

void ccd_offer_bar_add_button(GtkWidget *bar, const char *label, GCallback clicked, gpointer data)
{
    GtkWidget *button = gtk_button_new_with_label(label);

    gtk_widget_set_valign(button, GTK_ALIGN_CENTER);
    g_signal_connect_swapped(button, "clicked", clicked, data);
    gtk_box_append(GTK_BOX(bar), button);
}

void ccd_offer_bar_show(GtkWidget *bar, const char *text)
{
    gtk_label_set_text(GTK_LABEL(gtk_widget_get_first_child(bar)), text ? text : "");
    gtk_widget_set_visible(bar, text != NULL);
}
