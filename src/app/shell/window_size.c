#include "app/shell/window_size.h"

#include "app/shell/preferences.h"

#define MAX_PX 16384

static void remember(GtkWindow *window)
{
    g_autoptr(GKeyFile) preferences = ccd_preferences_load();
    int width = 0;
    int height = 0;

    gtk_window_get_default_size(window, &width, &height);
    g_key_file_set_integer(preferences, "window", "width", width);
    g_key_file_set_integer(preferences, "window", "height", height);
    g_key_file_set_boolean(preferences, "window", "maximised", gtk_window_is_maximized(window));
    ccd_preferences_store(preferences);
}

static gboolean on_close_request(GtkWindow *window)
{
    remember(window);
    return GDK_EVENT_PROPAGATE;
}

void ccd_window_size_add(CcdWindow *window)
{
    g_autoptr(GKeyFile) preferences = ccd_preferences_load();
    const int width = g_key_file_get_integer(preferences, "window", "width", NULL);
    const int height = g_key_file_get_integer(preferences, "window", "height", NULL);

    if (MIN(width, height) > 0 && MAX(width, height) <= MAX_PX)
        gtk_window_set_default_size(GTK_WINDOW(window), width, height);
    if (g_key_file_get_boolean(preferences, "window", "maximised", NULL))
        gtk_window_maximize(GTK_WINDOW(window));
    g_signal_connect(window, "close-request", G_CALLBACK(on_close_request), NULL);
}
