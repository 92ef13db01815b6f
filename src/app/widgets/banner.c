#include "app/widgets/banner.h"

#include <glib/gi18n-lib.h>

#include "app/widgets/form.h"
#include "app/widgets/widgets.h"

GtkWidget *ccd_banner_new(gboolean is_offer)
{
    GtkWidget *banner = ccd_line_new(12, "banner");

    gtk_widget_add_css_class(banner, "caution");
    ccd_widget_set_css_class(banner, "offer", is_offer);
    g_object_set(ccd_box_add(banner, ccd_label_new(NULL, NULL)), "hexpand", TRUE, "wrap", TRUE,
                 "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);
    ccd_box_add(banner, ccd_line_new(6, NULL));
    if (!is_offer)
        gtk_button_set_has_frame(
            ccd_box_add(banner, ccd_icon_button_new("window-close-symbolic", _("Dismiss"),
                                                    G_CALLBACK(ccd_banner_hide), banner)),
            FALSE);
    ccd_banner_hide(banner);
    return banner;
}

void ccd_banner_show(GtkWidget *banner, const char *text)
{
    ccd_label_show_text(GTK_LABEL(gtk_widget_get_first_child(banner)), text);
    gtk_widget_set_visible(banner, text && *text);
}

void ccd_banner_hide(GtkWidget *banner)
{
    ccd_banner_show(banner, NULL);
}

void ccd_banner_add_button(GtkWidget *banner, const char *label, GCallback clicked, gpointer data)
{
    GtkWidget *buttons = gtk_widget_get_next_sibling(gtk_widget_get_first_child(banner));
    GtkWidget *button = ccd_box_add(buttons, gtk_button_new_with_label(label));

    gtk_widget_set_valign(button, GTK_ALIGN_CENTER);
    g_signal_connect_swapped(button, "clicked", clicked, data);
}
