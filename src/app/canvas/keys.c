#include "app/canvas/keys.h"

#include "app/canvas/actions.h"
#include "app/canvas/commands.h"

/* Typing and open popovers keep their keys. */
static gboolean keys_are_free(GtkWidget *canvas)
{
    GtkWidget *focus = gtk_root_get_focus(gtk_widget_get_root(canvas));

    return !focus || (!GTK_IS_EDITABLE(focus) && !GTK_IS_TEXT_VIEW(focus) &&
                      gtk_widget_get_native(focus) == gtk_widget_get_native(canvas));
}

static gboolean on_key(G_GNUC_UNUSED GtkWidget *widget, GVariant *action, gpointer canvas)
{
    if (!keys_are_free(canvas))
        return FALSE;
    /* So that the arrows go on from where a letter led. */
    gtk_widget_grab_focus(canvas);
    ccd_chart_actions_run(canvas, g_variant_get_string(action, NULL));
    return TRUE;
}

void ccd_chart_keys_add(CcdCanvasArea *canvas, GtkWidget *window)
{
    GtkEventController *on_canvas = gtk_shortcut_controller_new();
    GtkEventController *on_window = gtk_shortcut_controller_new();
    gsize count = 0;
    const CcdChartCommand *commands = ccd_chart_commands(&count);

    for (gsize i = 0; i < count; i++) {
        g_autofree char *keys = g_strdelimit(g_strdup(commands[i].keys), " ", '|');

        gtk_shortcut_controller_add_shortcut(
            GTK_SHORTCUT_CONTROLLER(commands[i].anywhere ? on_window : on_canvas),
            gtk_shortcut_new_with_arguments(gtk_shortcut_trigger_parse_string(keys),
                                            gtk_callback_action_new(on_key, canvas, NULL), "s",
                                            commands[i].action));
    }
    gtk_widget_add_controller(GTK_WIDGET(canvas), on_canvas);
    gtk_widget_add_controller(window, on_window);
}
