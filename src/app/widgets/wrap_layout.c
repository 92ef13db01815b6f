#include "app/widgets/wrap_layout.h"

static int natural_size(GtkWidget *child, GtkOrientation orientation)
{
    int natural = 0;

    gtk_widget_measure(child, orientation, -1, NULL, &natural, NULL, NULL);
    return natural;
}

static int largest_child(GtkWidget *widget, GtkOrientation orientation)
{
    int largest = 0;

    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child))
        largest = MAX(largest, natural_size(child, orientation));
    return largest;
}

/* Gives the height that the children take. */
static int flow(GtkWidget *widget, int width, gboolean allocating)
{
    GtkAllocation place = {.height = largest_child(widget, GTK_ORIENTATION_VERTICAL)};

    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child)) {
        if (!gtk_widget_should_layout(child))
            continue;
        place.width = natural_size(child, GTK_ORIENTATION_HORIZONTAL);
        if (place.x > 0 && place.x + place.width > width) {
            place.x = 0;
            place.y += place.height;
        }
        if (allocating)
            gtk_widget_size_allocate(child, &place, -1);
        place.x += place.width;
    }
    return place.y + place.height;
}

static GtkSizeRequestMode request_mode(G_GNUC_UNUSED GtkWidget *widget)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                    int *natural, int *minimum_baseline, int *natural_baseline)
{
    *minimum = *natural = orientation == GTK_ORIENTATION_HORIZONTAL
                              ? largest_child(widget, orientation)
                              : flow(widget, for_size < 0 ? G_MAXINT : for_size, FALSE);
    *minimum_baseline = *natural_baseline = -1;
}

static void allocate(GtkWidget *widget, int width, G_GNUC_UNUSED int height,
                     G_GNUC_UNUSED int baseline)
{
    flow(widget, width, TRUE);
}

GtkLayoutManager *ccd_wrap_layout_new(void)
{
    return gtk_custom_layout_new(request_mode, measure, allocate);
}
