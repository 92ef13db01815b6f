/* Preloaded for the window tests. Since 4.10, GTK tells the accessibility bus where a widget is by
 * adding up its ancestors' places, without their padding, so a click would miss it. */
#undef GDK_VERSION_MAX_ALLOWED
#include <gtk/gtk.h>

#if GTK_CHECK_VERSION(4, 10, 0)
/* From the outer corner of the parent, where GTK counts from the inner one. */
static gboolean get_bounds(GtkAccessible *accessible, int *x, int *y, int *width, int *height)
{
    GtkWidget *widget = GTK_WIDGET(accessible);
    GtkWidget *parent = gtk_widget_get_parent(widget) ? gtk_widget_get_parent(widget) : widget;
    graphene_rect_t own;
    graphene_rect_t parents;

    if (!gtk_widget_compute_bounds(widget, parent, &own) ||
        !gtk_widget_compute_bounds(parent, parent, &parents))
        return FALSE;
    *x = (int)(own.origin.x - parents.origin.x);
    *y = (int)(own.origin.y - parents.origin.y);
    *width = (int)own.size.width;
    *height = (int)own.size.height;
    return TRUE;
}

/* GTK 4.22 leaves the items of its own menus without names. */
static gboolean name_menu_item(G_GNUC_UNUSED GSignalInvocationHint *hint, G_GNUC_UNUSED guint count,
                               const GValue *values, G_GNUC_UNUSED gpointer data)
{
    GObject *widget = g_value_get_object(values);
    g_autofree char *text = NULL;

    if (g_str_equal(G_OBJECT_TYPE_NAME(widget), "GtkModelButton")) {
        for (GtkWidget *child = gtk_widget_get_first_child(GTK_WIDGET(widget)); child && !text;
             child = gtk_widget_get_next_sibling(child))
            text = GTK_IS_LABEL(child) ? g_strdup(gtk_label_get_text(GTK_LABEL(child))) : NULL;
    }
    if (text && *text) {
        gtk_accessible_reset_relation(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_RELATION_LABELLED_BY);
        gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, text,
                                       -1);
    }
    return TRUE;
}

__attribute__((constructor)) static void install(void)
{
    GtkAccessibleInterface *interface =
        g_type_interface_peek(g_type_class_ref(GTK_TYPE_WIDGET), GTK_TYPE_ACCESSIBLE);

    interface->get_bounds = get_bounds;
    g_signal_add_emission_hook(g_signal_lookup("map", GTK_TYPE_WIDGET), 0, name_menu_item, NULL,
                               NULL);
    g_unsetenv("LD_PRELOAD");
}
#endif
