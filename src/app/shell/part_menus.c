#include "app/shell/part_menus.h"

#include <glib/gi18n-lib.h>

#include "app/widgets/widgets.h"
#include "formats/catalog.h"
#include "formats/examples.h"

static GtkWidget *part_item_new(const CcdDevice *device, GtkWidget *popover)
{
    GtkWidget *item = gtk_button_new();
    GtkWidget *lines = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2);

    gtk_box_append(GTK_BOX(lines), ccd_label_new(device->name, "heading"));
    gtk_box_append(GTK_BOX(lines), ccd_paragraph_new(device->summary, "caption"));
    gtk_button_set_child(GTK_BUTTON(item), lines);
    gtk_button_set_has_frame(GTK_BUTTON(item), FALSE);
    ccd_widget_set_accessible_name(item, device->name);
    gtk_accessible_update_property(GTK_ACCESSIBLE(item), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   device->summary, -1);
    g_signal_connect_swapped(item, "clicked", G_CALLBACK(gtk_popover_popdown), popover);
    gtk_actionable_set_action_target(GTK_ACTIONABLE(item), "s", device->id);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(item), "win.new-part");
    return item;
}

static GtkWidget *part_popover_new(const GPtrArray *devices)
{
    GtkWidget *popover = gtk_popover_new();
    GtkWidget *items = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);

    gtk_widget_add_css_class(items, "part-list");
    for (guint i = 0; i < devices->len; i++)
        gtk_box_append(GTK_BOX(items), part_item_new(devices->pdata[i], popover));
    gtk_popover_set_child(GTK_POPOVER(popover), items);
    return popover;
}

static void add_examples(GMenu *menu, const GPtrArray *examples, const CcdDevice *device)
{
    g_autoptr(GMenu) section = g_menu_new();

    for (guint i = 0; i < examples->len; i++) {
        const CcdExample *example = examples->pdata[i];
        if (!g_str_equal(example->device_id, device->id))
            continue;

        /* A single underscore would mark a mnemonic. */
        g_autoptr(GString) label = g_string_new(example->title);
        g_string_replace(label, "_", "__", 0);
        g_autoptr(GMenuItem) item = g_menu_item_new(label->str, NULL);
        g_menu_item_set_action_and_target(item, "win.open-example", "s", example->name);
        g_menu_append_item(section, item);
    }
    if (g_menu_model_get_n_items(G_MENU_MODEL(section)) > 0)
        g_menu_append_section(menu, device->name, G_MENU_MODEL(section));
}

void ccd_part_menus_fill(GtkMenuButton *part_button, GtkMenuButton *examples_button)
{
    g_autoptr(GPtrArray) devices = ccd_catalog_list();
    g_autoptr(GPtrArray) examples = ccd_examples_list();
    g_autoptr(GMenu) menu = g_menu_new();

    for (guint i = 0; i < devices->len; i++)
        add_examples(menu, examples, devices->pdata[i]);
    gtk_menu_button_set_menu_model(examples_button, G_MENU_MODEL(menu));
    gtk_menu_button_set_popover(part_button, part_popover_new(devices));
}

void ccd_part_menus_show_part(GtkMenuButton *part_button, const CcdDevice *device)
{
    g_autofree char *name = g_strdup_printf(_("Part: %s"), device->name);

    gtk_menu_button_set_label(part_button, device->name);
    gtk_widget_set_tooltip_text(GTK_WIDGET(part_button), device->summary);
    ccd_widget_set_accessible_name(GTK_WIDGET(part_button), name);
}
