/* The least that GTK can do for an input: a window of the program's size that repaints one drawing
 * area at each key. It has no header bar: that brings a frame whose shadows make a repaint three
 * times slower under OpenGL in software. */
#include <gtk/gtk.h>

static void draw(G_GNUC_UNUSED GtkDrawingArea *area, cairo_t *cr, G_GNUC_UNUSED int width,
                 G_GNUC_UNUSED int height, G_GNUC_UNUSED gpointer data)
{
    cairo_set_source_rgb(cr, 1, 1, g_random_double());
    cairo_paint(cr);
}

static gboolean on_key(GtkWidget *area)
{
    gtk_widget_queue_draw(area);
    return TRUE;
}

int main(void)
{
    gtk_init();

    GtkWidget *area = gtk_drawing_area_new();
    GtkWidget *window = g_object_new(GTK_TYPE_WINDOW, "title", "Bare", "default-width", 1440,
                                     "default-height", 900, "child", area, NULL);
    GtkEventController *keys = gtk_event_controller_key_new();

    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(area), draw, NULL, NULL);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), area);
    gtk_widget_add_controller(window, keys);
    gtk_window_present(GTK_WINDOW(window));
    while (g_list_model_get_n_items(gtk_window_get_toplevels()) > 0)
        g_main_context_iteration(NULL, TRUE);
    return 0;
}
