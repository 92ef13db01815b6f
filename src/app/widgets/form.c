#include "app/widgets/form.h"

#include "app/widgets/line_layout.h"
#include "app/widgets/widgets.h"

gpointer ccd_box_add(gpointer box, GtkWidget *child)
{
    gtk_box_append(GTK_BOX(box), child);
    return child;
}

static GtkWidget *box_new(GtkOrientation orientation, int spacing, const char *css_class)
{
    GtkWidget *box = gtk_box_new(orientation, spacing);

    if (css_class)
        gtk_widget_add_css_class(box, css_class);
    return box;
}

GtkWidget *ccd_column_new(int spacing, const char *css_class)
{
    return box_new(GTK_ORIENTATION_VERTICAL, spacing, css_class);
}

GtkWidget *ccd_line_new(int spacing, const char *css_class)
{
    GtkWidget *line = box_new(GTK_ORIENTATION_HORIZONTAL, spacing, css_class);

    ccd_line_layout_install(line, spacing);
    return line;
}

GtkWidget *ccd_filling_paragraph_new(const char *text, const char *css_class)
{
    GtkWidget *label = ccd_paragraph_new(text, css_class);

    gtk_widget_set_hexpand(label, TRUE);
    return label;
}

GtkWidget *ccd_wide_paragraph_new(const char *text, const char *css_class, int characters)
{
    GtkWidget *label = ccd_paragraph_new(text, css_class);

    g_object_set(label, "width-chars", characters, "max-width-chars", characters, NULL);
    return label;
}

GtkWidget *ccd_action_button_new(const char *name, const char *icon, const char *action)
{
    GtkWidget *button =
        icon ? gtk_button_new_from_icon_name(icon) : gtk_button_new_with_label(name);

    gtk_widget_set_tooltip_text(button, icon ? name : NULL);
    gtk_widget_set_valign(button, GTK_ALIGN_CENTER);
    ccd_widget_set_accessible_name(button, name);
    gtk_actionable_set_detailed_action_name(GTK_ACTIONABLE(button), action);
    return button;
}

static GtkWidget *finish_button(GtkWidget *button, const char *name, GCallback clicked,
                                gpointer listener)
{
    ccd_widget_set_accessible_name(button, name);
    gtk_widget_set_valign(button, GTK_ALIGN_CENTER);
    ccd_listen(button, "clicked", clicked, listener);
    return button;
}

GtkWidget *ccd_button_new(const char *label, GCallback clicked, gpointer listener)
{
    return finish_button(gtk_button_new_with_label(label), label, clicked, listener);
}

GtkWidget *ccd_icon_button_new(const char *icon, const char *name, GCallback clicked,
                               gpointer listener)
{
    GtkWidget *button = gtk_button_new_from_icon_name(icon);

    gtk_widget_set_tooltip_text(button, name);
    return finish_button(button, name, clicked, listener);
}

GtkWidget *ccd_drop_down_new(GtkStringList *texts, const char *name)
{
    g_autoptr(GtkListItemFactory) face =
        gtk_builder_list_item_factory_new_from_resource(NULL, CCD_UI_PATH "widgets/choice.ui");
    GtkWidget *widget = gtk_drop_down_new(G_LIST_MODEL(texts), NULL);
    GtkDropDown *drop_down = GTK_DROP_DOWN(widget);

    gtk_drop_down_set_list_factory(drop_down, gtk_drop_down_get_factory(drop_down));
    gtk_drop_down_set_factory(drop_down, face);
    gtk_widget_set_valign(widget, GTK_ALIGN_CENTER);
    ccd_widget_set_accessible_name(widget, name);
    return widget;
}

GtkWidget *ccd_scroller_new(GtkWidget *child)
{
    if (!GTK_IS_SCROLLABLE(child))
        child = g_object_new(GTK_TYPE_VIEWPORT, "scroll-to-focus", TRUE, "child", child, NULL);
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER, "vexpand",
                        TRUE, "child", child, NULL);
}

GtkWidget *ccd_short_scroller_new(GtkWidget *child, int max_height_px)
{
    GtkWidget *scroller = ccd_scroller_new(child);

    g_object_set(scroller, "vexpand", FALSE, "propagate-natural-height", TRUE, "max-content-height",
                 max_height_px, NULL);
    return scroller;
}

static void clear_text(GtkEditable *entry)
{
    gtk_editable_set_text(entry, "");
}

GtkWidget *ccd_search_entry_new(const char *name, GCallback changed, gpointer listener)
{
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "placeholder-text", name, "primary-icon-name",
                                    "edit-find-symbolic", "primary-icon-activatable", FALSE,
                                    "hexpand", TRUE, "width-chars", 8, NULL);

    ccd_widget_set_accessible_name(entry, name);
    ccd_widget_on_key(entry, "Escape", G_CALLBACK(clear_text), entry);
    ccd_listen(entry, "changed", changed, listener);
    return entry;
}

gboolean ccd_search_matches(GtkWidget *search_entry, const char *text)
{
    g_autofree char *search =
        g_utf8_casefold(gtk_editable_get_text(GTK_EDITABLE(search_entry)), -1);
    g_autofree char *folded = g_utf8_casefold(text, -1);
    g_auto(GStrv) words = g_strsplit(search, " ", -1);

    for (char **word = words; *word; word++)
        if (!strstr(folded, *word))
            return FALSE;
    return TRUE;
}

void ccd_entry_show_problem(GtkWidget *entry, GtkLabel *label, const char *message)
{
    ccd_widget_set_css_class(entry, "error", message != NULL);
    gtk_accessible_update_state(
        GTK_ACCESSIBLE(entry), GTK_ACCESSIBLE_STATE_INVALID,
        message ? GTK_ACCESSIBLE_INVALID_TRUE : GTK_ACCESSIBLE_INVALID_FALSE, -1);
    ccd_label_show_problem(label, message);
}

void ccd_entry_on_done(GtkWidget *entry, GCallback done, gpointer listener)
{
    GtkEventController *focus = gtk_event_controller_focus_new();

    ccd_listen(entry, "activate", done, listener);
    ccd_listen(focus, "leave", done, listener);
    gtk_widget_add_controller(entry, focus);
}

typedef struct {
    void (*pressed)(gpointer listener);
    gpointer listener;
} KeyHandler;

static gboolean on_key(G_GNUC_UNUSED GtkWidget *widget, G_GNUC_UNUSED GVariant *arguments,
                       gpointer data)
{
    const KeyHandler *handler = data;

    handler->pressed(handler->listener);
    return GDK_EVENT_STOP;
}

void ccd_widget_on_key(GtkWidget *widget, const char *key, GCallback pressed, gpointer listener)
{
    const KeyHandler handler = {(void (*)(gpointer))pressed, listener};
    GtkEventController *keys = gtk_shortcut_controller_new();

    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(keys),
        gtk_shortcut_new(
            gtk_shortcut_trigger_parse_string(key),
            gtk_callback_action_new(on_key, g_memdup2(&handler, sizeof handler), g_free)));
    gtk_widget_add_controller(widget, keys);
}

GtkWidget *ccd_menu_button_new(const char *label, GMenu *menu)
{
    GtkWidget *button =
        g_object_new(GTK_TYPE_MENU_BUTTON, "label", label, "menu-model", menu, NULL);

    ccd_widget_set_accessible_name(button, label);
    ccd_menu_button_hang(GTK_MENU_BUTTON(button), GTK_ALIGN_END);
    return button;
}
