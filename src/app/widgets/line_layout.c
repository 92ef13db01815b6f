#include "app/widgets/line_layout.h"

#define SPACING_KEY "ccd-line-spacing"

static int spacing_of(GtkWidget *line)
{
    return *(const int *)g_object_get_data(G_OBJECT(line), SPACING_KEY);
}

/* Of GtkRequestedSize: each child on show, with its widths. */
static GArray *request_widths(GtkWidget *line, int *minimum, int *natural)
{
    GArray *sizes = g_array_new(FALSE, FALSE, sizeof(GtkRequestedSize));

    *minimum = *natural = 0;
    for (GtkWidget *child = gtk_widget_get_first_child(line); child;
         child = gtk_widget_get_next_sibling(child)) {
        if (!gtk_widget_should_layout(child))
            continue;

        GtkRequestedSize size = {.data = child};
        const int gap = sizes->len > 0 ? spacing_of(line) : 0;
        gtk_widget_measure(child, GTK_ORIENTATION_HORIZONTAL, -1, &size.minimum_size,
                           &size.natural_size, NULL, NULL);
        *minimum += gap + size.minimum_size;
        *natural += gap + size.natural_size;
        g_array_append_val(sizes, size);
    }
    return sizes;
}

static gboolean expands(const GtkRequestedSize *size)
{
    return gtk_widget_compute_expand(size->data, GTK_ORIENTATION_HORIZONTAL);
}

/* Each child's share is its `minimum_size`. A width of -1 is the natural one. */
static GArray *share_width(GtkWidget *line, int width)
{
    int minimum = 0;
    int natural = 0;
    int takers = 0;
    GArray *sizes = request_widths(line, &minimum, &natural);
    GtkRequestedSize *each = (GtkRequestedSize *)sizes->data;
    int spare = gtk_distribute_natural_allocation(MAX((width < 0 ? natural : width) - minimum, 0),
                                                  sizes->len, each);

    for (guint i = 0; i < sizes->len; i++)
        takers += expands(&each[i]) ? 1 : 0;
    for (guint i = 0; i < sizes->len && takers > 0; i++) {
        const int share = expands(&each[i]) ? spare / takers-- : 0;
        each[i].minimum_size += share;
        spare -= share;
    }
    return sizes;
}

static GtkSizeRequestMode request_mode(G_GNUC_UNUSED GtkWidget *line)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void measure(GtkWidget *line, GtkOrientation orientation, int for_size, int *minimum,
                    int *natural, int *minimum_baseline, int *natural_baseline)
{
    *minimum = *natural = 0;
    *minimum_baseline = *natural_baseline = -1;
    if (orientation == GTK_ORIENTATION_HORIZONTAL) {
        g_array_unref(request_widths(line, minimum, natural));
        return;
    }

    g_autoptr(GArray) sizes = share_width(line, for_size);
    for (guint i = 0; i < sizes->len; i++) {
        const GtkRequestedSize *size = &g_array_index(sizes, GtkRequestedSize, i);
        int least = 0;
        int wanted = 0;
        gtk_widget_measure(size->data, orientation, for_size < 0 ? -1 : size->minimum_size, &least,
                           &wanted, NULL, NULL);
        *minimum = MAX(*minimum, least);
        *natural = MAX(*natural, wanted);
    }
}

static void allocate(GtkWidget *line, int width, int height, G_GNUC_UNUSED int baseline)
{
    g_autoptr(GArray) sizes = share_width(line, width);
    const gboolean mirrored = gtk_widget_get_direction(line) == GTK_TEXT_DIR_RTL;
    int x = 0;

    for (guint i = 0; i < sizes->len; i++) {
        const GtkRequestedSize *size = &g_array_index(sizes, GtkRequestedSize, i);
        const int share = size->minimum_size;
        const GtkAllocation place = {mirrored ? width - x - share : x, 0, share, height};
        gtk_widget_size_allocate(size->data, &place, -1);
        x += share + spacing_of(line);
    }
}

void ccd_line_layout_install(GtkWidget *widget, int spacing)
{
    g_object_set_data_full(G_OBJECT(widget), SPACING_KEY, g_memdup2(&spacing, sizeof spacing),
                           g_free);
    gtk_widget_set_layout_manager(widget, gtk_custom_layout_new(request_mode, measure, allocate));
}
