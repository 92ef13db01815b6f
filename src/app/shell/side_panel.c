#include "app/shell/side_panel.h"

#include "app/widgets/form.h"
#include "app/widgets/widgets.h"

/* A button of the rail has its page's name for its widget name. */
static gboolean is_chosen(CcdWindow *window, GtkWidget *button)
{
    return g_strcmp0(gtk_widget_get_name(button),
                     gtk_stack_get_visible_child_name(ccd_window_panels(window))) == 0;
}

static gboolean is_shown(CcdWindow *window)
{
    return gtk_widget_get_visible(GTK_WIDGET(ccd_window_panels(window)));
}

static void mark_shown_page(CcdWindow *window)
{
    for (GtkWidget *button = gtk_widget_get_first_child(ccd_window_rail(window)); button;
         button = gtk_widget_get_next_sibling(button)) {
        const gboolean shown = is_shown(window) && is_chosen(window, button);

        ccd_widget_set_css_class(button, "shown", shown);
        gtk_accessible_update_state(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_STATE_SELECTED, shown,
                                    -1);
    }
}

void ccd_side_panel_show(CcdWindow *window, const char *name)
{
    gtk_stack_set_visible_child_name(ccd_window_panels(window), name);
    gtk_widget_set_visible(GTK_WIDGET(ccd_window_panels(window)), TRUE);
}

static void on_clicked(GtkWidget *button, CcdWindow *window)
{
    ccd_side_panel_show(window, gtk_widget_get_name(button));
}

void ccd_side_panel_add_page(CcdWindow *window, GtkWidget *page, const char *name,
                             const char *title)
{
    g_autofree char *icon = g_strdup_printf("ccd-%s-symbolic", name);
    GtkWidget *face = ccd_column_new(4, NULL);
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "accessible-role", GTK_ACCESSIBLE_ROLE_TAB,
                                     "name", name, "child", face, NULL);

    ccd_box_add(face, gtk_image_new_from_icon_name(icon));
    ccd_box_add(face, gtk_label_new(title));
    ccd_widget_set_accessible_name(button, title);
    g_signal_connect(button, "clicked", G_CALLBACK(on_clicked), window);
    ccd_box_add(ccd_window_rail(window), button);
    gtk_stack_add_named(ccd_window_panels(window), page, name);
    mark_shown_page(window);
}

static void focus_panel(CcdWindow *window)
{
    GtkStack *panels = ccd_window_panels(window);

    gtk_widget_set_visible(GTK_WIDGET(panels), TRUE);
    gtk_window_set_focus(GTK_WINDOW(window), NULL);
    gtk_widget_child_focus(gtk_stack_get_visible_child(panels), GTK_DIR_TAB_FORWARD);
    gtk_window_set_focus_visible(GTK_WINDOW(window), TRUE);
}

static void on_switch_focus(CcdWindow *window)
{
    GtkWidget *canvas = ccd_window_canvas(window);

    if (gtk_window_get_focus(GTK_WINDOW(window)) == canvas)
        focus_panel(window);
    else
        gtk_widget_grab_focus(canvas);
}

static void enter_page(CcdWindow *window, GtkWidget *button)
{
    on_clicked(button, window);
    focus_panel(window);
}

static void on_show_panel(CcdWindow *window, GVariant *number)
{
    GtkWidget *button = gtk_widget_get_first_child(ccd_window_rail(window));

    for (int i = 1; button && i < g_variant_get_int32(number); i++)
        button = gtk_widget_get_next_sibling(button);
    if (button)
        enter_page(window, button);
}

static void on_step_panel(CcdWindow *window, GVariant *step)
{
    const gboolean onward = g_variant_get_int32(step) > 0;
    GtkWidget *(*next)(GtkWidget *) =
        onward ? gtk_widget_get_next_sibling : gtk_widget_get_prev_sibling;
    GtkWidget *first =
        (onward ? gtk_widget_get_first_child : gtk_widget_get_last_child)(ccd_window_rail(window));
    GtkWidget *button = first;

    while (!is_chosen(window, button))
        button = next(button);
    enter_page(window, next(button) ? next(button) : first);
}

static void on_visibility_changed(CcdWindow *window)
{
    mark_shown_page(window);
    if (!is_shown(window))
        gtk_widget_grab_focus(ccd_window_canvas(window));
}

void ccd_side_panel_add_commands(CcdWindow *window)
{
    static const CcdWindowCommand commands[] = {
        {"switch-focus", G_CALLBACK(on_switch_focus), NULL},
        {"show-panel", G_CALLBACK(on_show_panel), "i"},
        {"step-panel", G_CALLBACK(on_step_panel), "i"},
    };
    GtkStack *panels = ccd_window_panels(window);
    g_autoptr(GPropertyAction) visible = g_property_action_new("side-panel", panels, "visible");

    ccd_window_add_commands(window, commands, G_N_ELEMENTS(commands));
    g_action_map_add_action(G_ACTION_MAP(window), G_ACTION(visible));
    ccd_listen(panels, "notify::visible-child", G_CALLBACK(mark_shown_page), window);
    ccd_listen(panels, "notify::visible", G_CALLBACK(on_visibility_changed), window);
}
