#include "app/shell/focus_actions.h"

static void focus_panel(CcdWindow *window)
{
    GtkWidget *panel = gtk_stack_get_visible_child(ccd_window_panels(window));

    gtk_window_set_focus(GTK_WINDOW(window), NULL);
    gtk_widget_child_focus(panel, GTK_DIR_TAB_FORWARD);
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

static void on_show_panel(CcdWindow *window, GVariant *number)
{
    g_autoptr(GtkSelectionModel) pages = gtk_stack_get_pages(ccd_window_panels(window));
    const guint index = (guint)g_variant_get_int32(number) - 1;

    if (index >= g_list_model_get_n_items(G_LIST_MODEL(pages)))
        return;
    gtk_selection_model_select_item(pages, index, TRUE);
    focus_panel(window);
}

static void on_step_panel(CcdWindow *window, GVariant *step)
{
    g_autoptr(GtkSelectionModel) pages = gtk_stack_get_pages(ccd_window_panels(window));
    const int count = (int)g_list_model_get_n_items(G_LIST_MODEL(pages));

    for (int i = 0; i < count; i++) {
        if (!gtk_selection_model_is_selected(pages, (guint)i))
            continue;
        gtk_selection_model_select_item(
            pages, (guint)((i + count + g_variant_get_int32(step)) % count), TRUE);
        focus_panel(window);
        return;
    }
}

void ccd_focus_actions_add(CcdWindow *window)
{
    static const CcdWindowCommand commands[] = {
        {"switch-focus", G_CALLBACK(on_switch_focus), NULL},
        {"show-panel", G_CALLBACK(on_show_panel), "i"},
        {"step-panel", G_CALLBACK(on_step_panel), "i"},
    };

    ccd_window_add_commands(window, commands, G_N_ELEMENTS(commands));
}
