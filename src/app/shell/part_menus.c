#include "app/shell/part_menus.h"

#include <glib/gi18n-lib.h>

#include "app/shell/files/recent.h"
#include "app/widgets/form.h"
#include "app/widgets/widgets.h"
#include "files/catalog.h"
#include "files/examples.h"

#define MAX_LABEL_CHARACTERS 80
#define MAX_NAME_CHARACTERS 24
#define MAX_LIST_HEIGHT_PX 600
#define LIST_WIDTH_CHARACTERS 58

/* One line of at most that length. */
static char *shorten(const char *text, glong max_characters)
{
    g_autofree char *line = g_strdelimit(g_strdup(text), "\n\r\t", ' ');

    if (g_utf8_strlen(line, -1) <= max_characters)
        return g_steal_pointer(&line);
    *g_utf8_offset_to_pointer(line, max_characters - 1) = '\0';
    return g_strconcat(line, "…", NULL);
}

void ccd_menu_append_text(GMenu *menu, const char *text, const char *action, const char *target)
{
    g_autofree char *line = shorten(text, MAX_LABEL_CHARACTERS);
    g_autoptr(GString) label = g_string_new(line);

    g_string_replace(label, "_", "__", 0); /* A single one would mark a mnemonic */
    g_autoptr(GMenuItem) item = g_menu_item_new(label->str, NULL);
    g_menu_item_set_action_and_target(item, action, "s", target);
    g_menu_append_item(menu, item);
}

static void append_recent(GMenu *menu, const char *uri)
{
    g_autofree char *path = g_filename_from_uri(uri, NULL, NULL);
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *place = g_filename_display_basename(folder);
    /* Translators: a file, and the folder that it is in. */
    g_autofree char *label = g_strdup_printf(_("%s, in %s"), name, place);

    ccd_menu_append_text(menu, label, "win.open-recent", uri);
}

static void fill_recent(G_GNUC_UNUSED GtkMenuButton *button, gpointer section)
{
    g_auto(GStrv) uris = ccd_recent_list();

    g_menu_remove_all(section);
    for (char **uri = uris; *uri; uri++)
        append_recent(section, *uri);
    if (*uris)
        g_menu_append(section, _("Clear Recent Files"), "win.clear-recent");
}

static GMenu *examples_menu_new(void)
{
    g_autoptr(GPtrArray) examples = ccd_examples_list();
    g_autoptr(GMenu) of_part = NULL;
    GMenu *menu = g_menu_new();
    const char *part = NULL;

    /* They come by name, and each name starts with its part's. */
    for (guint i = 0; i < examples->len; i++) {
        const CcdExample *example = examples->pdata[i];
        if (g_strcmp0(example->device_id, part) != 0) {
            g_autoptr(CcdDeviceRef) device = ccd_catalog_open(example->device_id, NULL);
            part = example->device_id;
            g_clear_object(&of_part);
            of_part = g_menu_new();
            g_menu_append_submenu(menu, device->name, G_MENU_MODEL(of_part));
        }
        ccd_menu_append_text(of_part, example->title, "win.open-example", example->name);
    }
    return menu;
}

void ccd_part_menus_set_up_recent(GtkMenuButton *button)
{
    g_autoptr(GMenu) menu = g_menu_new();
    g_autoptr(GMenu) examples = examples_menu_new();
    GMenu *recent = g_menu_new();

    g_menu_append_section(menu, NULL, G_MENU_MODEL(recent));
    g_menu_append_section(menu, _("Examples"), G_MENU_MODEL(examples));
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
    gtk_menu_button_set_create_popup_func(button, fill_recent, recent, g_object_unref);
}

static GtkActionable *add_choice(GtkWidget *items, GtkPopover *popover, const char *name,
                                 const char *detail)
{
    GtkWidget *lines = ccd_column_new(2, NULL);
    GtkWidget *heading = ccd_box_add(lines, ccd_label_new(name, "heading"));
    GtkWidget *item = g_object_new(GTK_TYPE_BUTTON, "child", lines, "has-frame", FALSE, NULL);

    g_object_set(heading, "ellipsize", PANGO_ELLIPSIZE_END, "single-line-mode", TRUE,
                 "max-width-chars", 1, NULL);
    ccd_box_add(lines, ccd_wide_paragraph_new(detail, "caption", LIST_WIDTH_CHARACTERS));
    ccd_widget_set_accessible_name(item, name);
    gtk_accessible_update_property(GTK_ACCESSIBLE(item), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   detail, -1);
    g_signal_connect_swapped(item, "clicked", G_CALLBACK(gtk_popover_popdown), popover);
    return ccd_box_add(items, item);
}

static void add_own_part_help(GtkWidget *items, GtkPopover *popover)
{
    g_autoptr(GPtrArray) problems = ccd_catalog_problems();
    g_autofree char *folder = ccd_catalog_user_folder();
    g_autofree char *shown = g_filename_display_name(folder);
    g_autofree char *detail =
        g_strdup_printf(_("For a part of your own. Those in %s are listed here."), shown);

    gtk_box_append(GTK_BOX(items), gtk_separator_new(GTK_ORIENTATION_HORIZONTAL));
    gtk_actionable_set_action_name(add_choice(items, popover, _("Open a Device File…"), detail),
                                   "win.open");
    for (guint i = 0; i < problems->len; i++) {
        g_autofree char *problem = g_utf8_make_valid(problems->pdata[i], -1);
        g_autofree char *text = g_strdup_printf(_("This device file is left out: %s"), problem);
        ccd_box_add(items, ccd_wide_paragraph_new(text, "problem", LIST_WIDTH_CHARACTERS));
    }
}

static void add_group(GtkWidget *items, GtkPopover *popover, const GPtrArray *devices,
                      CcdPartKind kind, const char *title)
{
    gtk_box_append(GTK_BOX(items), gtk_separator_new(GTK_ORIENTATION_HORIZONTAL));
    gtk_box_append(GTK_BOX(items), ccd_label_new(title, "table-head"));
    for (guint i = 0; i < devices->len; i++) {
        const CcdDevice *device = devices->pdata[i];
        if (device->kind != kind)
            continue;

        GtkActionable *item = add_choice(items, popover, device->name, device->summary);
        gtk_actionable_set_action_target(item, "s", device->id);
        gtk_actionable_set_action_name(item, "win.new-part");
    }
}

static void fill_parts(GtkMenuButton *button, gpointer scroller)
{
    g_autoptr(GPtrArray) devices = ccd_catalog_list();
    GtkPopover *popover = gtk_menu_button_get_popover(button);
    GtkWidget *items = ccd_column_new(0, "part-list");

    gtk_actionable_set_action_name(
        add_choice(items, popover, _("New Part…"),
                   _("Make your own, from a template or as a copy of one of these sensors.")),
        "win.make-part");
    add_group(items, popover, devices, CCD_PART_SENSOR, _("Sensors"));
    add_group(items, popover, devices, CCD_PART_GENERATOR, _("Timing generators"));
    add_own_part_help(items, popover);
    gtk_scrolled_window_set_child(scroller, items);
    g_object_set(gtk_scrolled_window_get_child(scroller), "scroll-to-focus", TRUE, NULL);
}

void ccd_part_menus_set_up_parts(GtkMenuButton *button)
{
    GtkWidget *scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy",
                                       GTK_POLICY_NEVER, "propagate-natural-height", TRUE,
                                       "max-content-height", MAX_LIST_HEIGHT_PX, NULL);

    gtk_menu_button_set_popover(button, g_object_new(GTK_TYPE_POPOVER, "child", scroller, NULL));
    gtk_menu_button_set_create_popup_func(button, fill_parts, scroller, NULL);
}

/* Only for another part: an item must outlive its own activation. */
static void list_charts(GtkMenuButton *button, const CcdDevice *device)
{
    GMenu *menu = G_MENU(gtk_menu_button_get_menu_model(button));

    if (g_object_get_data(G_OBJECT(menu), "device") == device)
        return;
    g_object_set_data_full(G_OBJECT(menu), "device", (gpointer)ccd_device_ref(device),
                           (GDestroyNotify)ccd_device_unref);
    g_menu_remove_all(menu);
    for (CcdIndex i = 0; i < device->chart_count; i++)
        ccd_menu_append_text(menu, device->charts[i].title, "win.open-chart", device->charts[i].id);
    gtk_widget_set_sensitive(GTK_WIDGET(button), device->chart_count > 0);
}

void ccd_part_menus_show_part(GtkMenuButton *part_button, GtkMenuButton *charts_button,
                              const CcdDevice *device)
{
    g_autofree char *label = shorten(device->name, MAX_NAME_CHARACTERS);
    g_autofree char *name = g_strdup_printf(_("Part: %s"), device->name);

    gtk_menu_button_set_label(part_button, label);
    gtk_widget_set_tooltip_text(GTK_WIDGET(part_button), device->summary);
    ccd_widget_set_accessible_name(GTK_WIDGET(part_button), name);
    list_charts(charts_button, device);
}
