#include "app/widgets/tab_layout.h"

static GPtrArray *tabs_of(GtkWidget *widget)
{
    GPtrArray *tabs = g_ptr_array_new();

    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child))
        if (gtk_widget_should_layout(child))
            g_ptr_array_add(tabs, child);
    return tabs;
}

/* Of every `stride`th tab from `first` on. */
static int largest(const GPtrArray *tabs, GtkOrientation orientation, guint first, guint stride)
{
    int size = 0;

    for (guint i = first; i < tabs->len; i += stride) {
        int natural = 0;
        gtk_widget_measure(tabs->pdata[i], orientation, -1, NULL, &natural, NULL, NULL);
        size = MAX(size, natural);
    }
    return size;
}

static int width_needed(const GPtrArray *tabs, guint columns)
{
    int width = 0;

    for (guint column = 0; column < columns; column++)
        width += largest(tabs, GTK_ORIENTATION_HORIZONTAL, column, columns);
    return width;
}

static guint count_columns(const GPtrArray *tabs, int width)
{
    for (guint rows = 1; rows < tabs->len; rows++) {
        const guint columns = (tabs->len + rows - 1) / rows;
        if (width_needed(tabs, columns) <= width)
            return columns;
    }
    return 1;
}

static GtkSizeRequestMode request_mode(G_GNUC_UNUSED GtkWidget *widget)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                    int *natural, int *minimum_baseline, int *natural_baseline)
{
    g_autoptr(GPtrArray) tabs = tabs_of(widget);
    int size = largest(tabs, orientation, 0, 1);

    if (orientation == GTK_ORIENTATION_VERTICAL && for_size >= 0) {
        const guint columns = count_columns(tabs, for_size);
        size *= (int)((tabs->len + columns - 1) / columns);
    }
    *minimum = *natural = size;
    *minimum_baseline = *natural_baseline = -1;
}

static void allocate(GtkWidget *widget, int width, G_GNUC_UNUSED int height,
                     G_GNUC_UNUSED int baseline)
{
    g_autoptr(GPtrArray) tabs = tabs_of(widget);
    const guint columns = count_columns(tabs, width);
    const int spare = MAX(width - width_needed(tabs, columns), 0) / (int)columns;
    GtkAllocation place = {.height = largest(tabs, GTK_ORIENTATION_VERTICAL, 0, 1)};

    for (guint i = 0; i < tabs->len; i++) {
        place.x = i % columns == 0 ? 0 : place.x + place.width;
        place.y = (int)(i / columns) * place.height;
        place.width = largest(tabs, GTK_ORIENTATION_HORIZONTAL, i % columns, columns) + spare;
        gtk_widget_size_allocate(tabs->pdata[i], &place, -1);
    }
}

GtkLayoutManager *ccd_tab_layout_new(void)
{
    return gtk_custom_layout_new(request_mode, measure, allocate);
}
