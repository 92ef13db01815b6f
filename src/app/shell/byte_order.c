#include "app/shell/byte_order.h"

#include <glib/gi18n-lib.h>

#include "app/shell/preferences.h"
#include "app/widgets/widgets.h"

#define GROUP "words"
#define KEY "lsb-first"

static void store(GtkSingleSelection *choice)
{
    g_autoptr(GKeyFile) preferences = ccd_preferences_load();

    g_key_file_set_boolean(preferences, GROUP, KEY, gtk_single_selection_get_selected(choice) == 1);
    ccd_preferences_store(preferences);
}

static GtkStringList *orders_new(void)
{
    return gtk_string_list_new((const char *[]){_("MSB first"), _("LSB first"), NULL});
}

static GtkSingleSelection *choice(void)
{
    static GtkSingleSelection *shared;

    if (!shared) {
        g_autoptr(GKeyFile) preferences = ccd_preferences_load();
        shared = gtk_single_selection_new(G_LIST_MODEL(orders_new()));
        gtk_single_selection_set_selected(
            shared, g_key_file_get_boolean(preferences, GROUP, KEY, NULL) ? 1 : 0);
        g_signal_connect(shared, "notify::selected", G_CALLBACK(store), NULL);
    }
    return shared;
}

CcdSpelling ccd_byte_order(void)
{
    return gtk_single_selection_get_selected(choice()) == 1 ? CCD_SPELLING_SPI_LSB
                                                            : CCD_SPELLING_SPI_MSB;
}

void ccd_byte_order_follow(GCallback changed, gpointer listener)
{
    ccd_listen(choice(), "notify::selected", changed, listener);
}

GtkWidget *ccd_byte_order_chooser_new(const char *name)
{
    GtkWidget *chooser = gtk_drop_down_new(G_LIST_MODEL(orders_new()), NULL);

    ccd_widget_set_accessible_name(chooser, name);
    gtk_widget_set_tooltip_text(chooser, _("The bit of each byte that your SPI port shifts first"));
    g_object_bind_property(choice(), "selected", chooser, "selected",
                           G_BINDING_BIDIRECTIONAL | G_BINDING_SYNC_CREATE);
    return chooser;
}
