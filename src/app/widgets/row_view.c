/* Rows differ in height, so a long list's place is kept as a fraction: the point that far down the
 * list is shown that far down the view. Then both ends line up, whatever lies between them. */
#include "app/widgets/row_view.h"

/* A list as short as this is built whole, and scrolls by exact pixels. */
#define SHORT_LIST_ROWS 12
#define PAGE_KEY_ROWS 5

enum {
    PROP_HADJUSTMENT = 1,
    PROP_VADJUSTMENT,
    PROP_HSCROLL_POLICY,
    PROP_VSCROLL_POLICY,
};

struct _CcdRowView {
    GtkWidget parent_instance;
    CcdRowFunc show;
    gpointer owner;
    GtkAdjustment *across; /* Unused, but a scrollable has to hold it */
    GtkAdjustment *down;
    GPtrArray *rows; /* Those that exist, from index `first` on */
    guint first;
    guint count;
    gint selected;
    double place; /* From 0 to 1 */
    int width;    /* The size that the rows were chosen for */
    int height;
    gboolean reveals; /* The selected row is still to be scrolled to */
    gboolean allocating;
    guint fill_source;
};

G_DEFINE_FINAL_TYPE_WITH_CODE(CcdRowView, ccd_row_view, GTK_TYPE_WIDGET,
                              G_IMPLEMENT_INTERFACE(GTK_TYPE_SCROLLABLE, NULL))

static guint chosen_signal;
static guint opened_signal;

static gboolean exists(const CcdRowView *self, guint index)
{
    return index >= self->first && index < self->first + self->rows->len;
}

static int height_of(const CcdRowView *self, guint index)
{
    int height = 0;

    gtk_widget_measure(self->rows->pdata[index - self->first], GTK_ORIENTATION_VERTICAL,
                       self->width, &height, NULL, NULL, NULL);
    return height;
}

/* Of the rows that exist, before that one. */
static int height_above(const CcdRowView *self, guint index)
{
    int height = 0;

    for (guint i = self->first; i < index; i++)
        height += height_of(self, i);
    return height;
}

static void mark_selection(CcdRowView *self)
{
    for (guint i = 0; i < self->rows->len; i++) {
        GtkWidget *row = self->rows->pdata[i];
        const gboolean selected = (gint)(self->first + i) == self->selected;

        if (selected)
            gtk_widget_set_state_flags(row, GTK_STATE_FLAG_SELECTED, FALSE);
        else
            gtk_widget_unset_state_flags(row, GTK_STATE_FLAG_SELECTED);
        gtk_accessible_update_state(GTK_ACCESSIBLE(row), GTK_ACCESSIBLE_STATE_SELECTED, selected,
                                    -1);
        if (selected)
            gtk_accessible_update_relation(GTK_ACCESSIBLE(self),
                                           GTK_ACCESSIBLE_RELATION_ACTIVE_DESCENDANT, row, -1);
    }
}

static void keep_only(CcdRowView *self, guint first, guint end)
{
    gtk_accessible_reset_relation(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_RELATION_ACTIVE_DESCENDANT);
    for (; self->rows->len > 0 && self->first < first; self->first++)
        g_ptr_array_remove_index(self->rows, 0);
    while (self->rows->len > 0 && self->first + self->rows->len > end)
        g_ptr_array_remove_index(self->rows, self->rows->len - 1);
    if (self->rows->len == 0)
        self->first = first;
}

/* The row must exist, or be next to those that do. Gives its height. */
static int build_row(CcdRowView *self, guint index)
{
    if (!exists(self, index)) {
        const gboolean above = index < self->first;
        GtkWidget *row =
            g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "css-name", "row",
                         "accessible-role", GTK_ACCESSIBLE_ROLE_LIST_ITEM, NULL);

        self->show(self->owner, row, index);
        gtk_widget_insert_before(row, GTK_WIDGET(self), above ? self->rows->pdata[0] : NULL);
        g_ptr_array_insert(self->rows, above ? 0 : -1, row);
        self->first = MIN(self->first, index);
    }
    return self->width > 0 ? height_of(self, index) : 0;
}

static guint anchor_of(const CcdRowView *self)
{
    return MIN((guint)(self->place * self->count), self->count - 1);
}

/* Where the first row that exists starts. */
static int top_of_rows(const CcdRowView *self)
{
    const guint anchor = anchor_of(self);

    if (self->rows->len == self->count)
        return (int)(-self->place * MAX(height_above(self, self->count) - self->height, 0));
    if (!exists(self, anchor))
        return 0;

    const double past = (self->place * self->count - anchor) * height_of(self, anchor);
    return MIN((int)(self->place * self->height - past) - height_above(self, anchor), 0);
}

static void build_rows_in_sight(CcdRowView *self)
{
    guint first = anchor_of(self);
    guint end = first + 1;

    if (!exists(self, first))
        keep_only(self, first, first);
    build_row(self, first);
    for (int room = (int)(self->place * self->height); room > 0 && first > 0;)
        room -= build_row(self, --first);
    for (int room = (int)((1 - self->place) * self->height); room > 0 && end < self->count;)
        room -= build_row(self, end++);
    keep_only(self, first, end);
}

static void reveal(CcdRowView *self, guint index)
{
    if (!exists(self, index)) {
        self->place = (double)index / MAX(self->count - 1, 1);
        return;
    }

    const int above = height_above(self, index);
    const int top = top_of_rows(self) + above;
    const int height = height_of(self, index);

    if (top >= 0 && top + height <= self->height)
        return;
    self->place = self->rows->len == self->count
                      ? (double)above / MAX(height_above(self, self->count) - height, 1)
                      : (double)index / (self->count - 1);
}

/* Never during an allocation, which new rows would upset. */
static gboolean fill(gpointer data)
{
    CcdRowView *self = data;

    g_clear_handle_id(&self->fill_source, g_source_remove);
    if (self->count <= SHORT_LIST_ROWS) {
        keep_only(self, 0, self->first > 0 ? 0 : self->count);
        for (guint i = 0; i < self->count; i++)
            build_row(self, i);
    }
    if (self->width > 0 && self->reveals && self->selected >= 0)
        reveal(self, (guint)self->selected);
    self->reveals = self->reveals && self->width == 0;
    if (self->width > 0 && self->count > SHORT_LIST_ROWS)
        build_rows_in_sight(self);
    mark_selection(self);
    /* Not just an allocation of its own, since that moves the scrollbar, which needs one too. */
    gtk_widget_queue_resize(GTK_WIDGET(self));
    return G_SOURCE_REMOVE;
}

static void ccd_row_view_size_allocate(GtkWidget *widget, int width, int height,
                                       G_GNUC_UNUSED int baseline)
{
    CcdRowView *self = CCD_ROW_VIEW(widget);

    if ((width != self->width || height != self->height) && !self->fill_source)
        self->fill_source = g_idle_add_full(G_PRIORITY_HIGH, fill, self, NULL);
    self->width = width;
    self->height = height;

    const int top = self->rows->len > 0 ? top_of_rows(self) : 0;
    int y = top;
    for (guint i = 0; i < self->rows->len; i++) {
        const GtkAllocation box = {0, y, width, height_of(self, self->first + i)};

        gtk_widget_size_allocate(self->rows->pdata[i], &box, -1);
        y += box.height;
    }

    const double whole = (double)(y - top) * self->count / MAX(self->rows->len, 1);
    const double travel = MAX(whole - height, 0);
    self->allocating = TRUE;
    if (self->down)
        gtk_adjustment_configure(self->down, self->place * travel, 0, height + travel,
                                 height / 10.0, height, height);
    self->allocating = FALSE;
}

static void ccd_row_view_measure(GtkWidget *widget, GtkOrientation orientation,
                                 G_GNUC_UNUSED int for_size, int *minimum, int *natural,
                                 G_GNUC_UNUSED int *minimum_baseline,
                                 G_GNUC_UNUSED int *natural_baseline)
{
    const GPtrArray *rows = CCD_ROW_VIEW(widget)->rows;

    *minimum = 0;
    for (guint i = 0; i < rows->len && orientation == GTK_ORIENTATION_HORIZONTAL; i++) {
        int width = 0;

        gtk_widget_measure(rows->pdata[i], orientation, -1, &width, NULL, NULL, NULL);
        *minimum = MAX(*minimum, width);
    }
    *natural = *minimum;
}

static void on_scrolled(CcdRowView *self, GtkAdjustment *down)
{
    const double travel = gtk_adjustment_get_upper(down) - gtk_adjustment_get_page_size(down);

    if (self->allocating || down != self->down || travel <= 0)
        return;
    self->place = CLAMP(gtk_adjustment_get_value(down) / travel, 0, 1);
    fill(self);
}

void ccd_row_view_reload(CcdRowView *self, guint count)
{
    self->count = count;
    if (self->selected >= (gint)count)
        self->selected = -1;
    keep_only(self, MIN(self->first, count), count);
    for (guint i = 0; i < self->rows->len; i++)
        self->show(self->owner, self->rows->pdata[i], self->first + i);
    fill(self);
}

void ccd_row_view_select(CcdRowView *self, gint index)
{
    if (index >= (gint)self->count)
        index = -1;
    if (index == self->selected)
        return;
    self->selected = index;
    self->reveals = TRUE;
    fill(self);
}

static void choose(CcdRowView *self, gint index)
{
    index = CLAMP(index, 0, (gint)self->count - 1);
    if (index == self->selected)
        return;
    ccd_row_view_select(self, index);
    g_signal_emit(self, chosen_signal, 0, (guint)index);
}

static void on_pressed(CcdRowView *self, int presses, double x, double y)
{
    GtkWidget *row = gtk_widget_pick(GTK_WIDGET(self), x, y, GTK_PICK_DEFAULT);
    guint place = 0;

    while (row && !g_ptr_array_find(self->rows, row, &place))
        row = gtk_widget_get_parent(row);
    gtk_widget_grab_focus(GTK_WIDGET(self));
    if (row && presses == 2 && self->selected >= 0)
        g_signal_emit(self, opened_signal, 0, (guint)self->selected);
    else if (row)
        choose(self, (gint)(self->first + place));
}

static gboolean on_key(CcdRowView *self, guint key, G_GNUC_UNUSED guint code, GdkModifierType state)
{
    const struct {
        guint key;
        gint index;
    } moves[] = {
        {GDK_KEY_Up, self->selected - 1},
        {GDK_KEY_Down, self->selected + 1},
        {GDK_KEY_Page_Up, self->selected - PAGE_KEY_ROWS},
        {GDK_KEY_Page_Down, self->selected + PAGE_KEY_ROWS},
        {GDK_KEY_Home, 0},
        {GDK_KEY_End, (gint)self->count - 1},
    };

    if (self->count == 0 || (state & (GDK_CONTROL_MASK | GDK_ALT_MASK)))
        return GDK_EVENT_PROPAGATE;
    if ((key == GDK_KEY_Return || key == GDK_KEY_KP_Enter) && self->selected >= 0) {
        g_signal_emit(self, opened_signal, 0, (guint)self->selected);
        return GDK_EVENT_STOP;
    }
    for (gsize i = 0; i < G_N_ELEMENTS(moves); i++) {
        if (moves[i].key == key) {
            choose(self, moves[i].index);
            return GDK_EVENT_STOP;
        }
    }
    return GDK_EVENT_PROPAGATE;
}

static void ccd_row_view_set_property(GObject *object, guint id, const GValue *value,
                                      G_GNUC_UNUSED GParamSpec *spec)
{
    CcdRowView *self = CCD_ROW_VIEW(object);

    if (id == PROP_HADJUSTMENT)
        g_set_object(&self->across, g_value_get_object(value));
    else if (id == PROP_VADJUSTMENT && g_set_object(&self->down, g_value_get_object(value)) &&
             self->down)
        g_signal_connect_object(self->down, "value-changed", G_CALLBACK(on_scrolled), self,
                                G_CONNECT_SWAPPED);
}

static void ccd_row_view_get_property(GObject *object, guint id, GValue *value,
                                      G_GNUC_UNUSED GParamSpec *spec)
{
    const CcdRowView *self = CCD_ROW_VIEW(object);

    if (id == PROP_HADJUSTMENT || id == PROP_VADJUSTMENT)
        g_value_set_object(value, id == PROP_HADJUSTMENT ? self->across : self->down);
    else
        g_value_set_enum(value, GTK_SCROLL_MINIMUM);
}

static void ccd_row_view_dispose(GObject *object)
{
    CcdRowView *self = CCD_ROW_VIEW(object);

    g_clear_handle_id(&self->fill_source, g_source_remove);
    g_ptr_array_set_size(self->rows, 0);
    g_clear_object(&self->across);
    g_clear_object(&self->down);
    G_OBJECT_CLASS(ccd_row_view_parent_class)->dispose(object);
}

static void ccd_row_view_finalize(GObject *object)
{
    g_ptr_array_unref(CCD_ROW_VIEW(object)->rows);
    G_OBJECT_CLASS(ccd_row_view_parent_class)->finalize(object);
}

static void ccd_row_view_class_init(CcdRowViewClass *class)
{
    GObjectClass *object_class = G_OBJECT_CLASS(class);
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    object_class->set_property = ccd_row_view_set_property;
    object_class->get_property = ccd_row_view_get_property;
    object_class->dispose = ccd_row_view_dispose;
    object_class->finalize = ccd_row_view_finalize;
    widget_class->measure = ccd_row_view_measure;
    widget_class->size_allocate = ccd_row_view_size_allocate;
    g_object_class_override_property(object_class, PROP_HADJUSTMENT, "hadjustment");
    g_object_class_override_property(object_class, PROP_VADJUSTMENT, "vadjustment");
    g_object_class_override_property(object_class, PROP_HSCROLL_POLICY, "hscroll-policy");
    g_object_class_override_property(object_class, PROP_VSCROLL_POLICY, "vscroll-policy");
    gtk_widget_class_set_css_name(widget_class, "listview");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_LIST);
    chosen_signal = g_signal_new("chosen", CCD_TYPE_ROW_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 1, G_TYPE_UINT);
    opened_signal = g_signal_new("opened", CCD_TYPE_ROW_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 1, G_TYPE_UINT);
}

static void ccd_row_view_init(CcdRowView *self)
{
    GtkGesture *click = gtk_gesture_click_new();
    GtkEventController *keys = gtk_event_controller_key_new();

    self->rows = g_ptr_array_new_with_free_func((GDestroyNotify)gtk_widget_unparent);
    self->selected = -1;
    g_object_set(self, "focusable", TRUE, "overflow", GTK_OVERFLOW_HIDDEN, NULL);
    g_signal_connect_swapped(click, "pressed", G_CALLBACK(on_pressed), self);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(click));
    gtk_widget_add_controller(GTK_WIDGET(self), keys);
}

GtkWidget *ccd_row_view_new(CcdRowFunc show, gpointer owner)
{
    CcdRowView *self = g_object_new(CCD_TYPE_ROW_VIEW, NULL);

    self->show = show;
    self->owner = owner;
    return GTK_WIDGET(self);
}
