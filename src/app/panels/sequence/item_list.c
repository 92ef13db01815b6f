#include "app/panels/sequence/item_list.h"

#include "app/widgets/form.h"
#include "app/widgets/widgets.h"

struct _CcdItemList {
    GtkBox parent_instance;
    GtkWidget *view;
    GtkWidget *empty;
    GtkStringList *places; /* An empty string for each item */
    GtkSingleSelection *selection;
    GPtrArray *bound; /* Of GtkListItem */
    CcdItemFunc describe;
    gpointer owner;
    guint count;
    gboolean showing;
};

G_DEFINE_FINAL_TYPE(CcdItemList, ccd_item_list, GTK_TYPE_BOX)

static guint chosen_signal;
static guint opened_signal;

static void on_setup(G_GNUC_UNUSED CcdItemList *self, GtkListItem *item)
{
    GtkWidget *column = ccd_column_new(1, NULL);
    GtkWidget *line = ccd_box_add(column, ccd_line_new(8, NULL));

    g_object_set(ccd_box_add(line, ccd_filling_paragraph_new(NULL, "item-title")), "ellipsize",
                 PANGO_ELLIPSIZE_END, "lines", 2, NULL);
    ccd_box_add(line, ccd_label_new(NULL, NULL));
    ccd_box_add(column, ccd_paragraph_new(NULL, "caption"));
    gtk_list_item_set_child(item, column);
}

static void show_item(CcdItemList *self, GtkListItem *item)
{
    if (gtk_list_item_get_position(item) >= self->count)
        return;

    const CcdItemText text = self->describe(self->owner, gtk_list_item_get_position(item));
    const char *classes[] = {"verdict", text.verdict_class, NULL};
    GtkWidget *column = gtk_list_item_get_child(item);
    GtkWidget *line = gtk_widget_get_first_child(column);
    GtkWidget *verdict = gtk_widget_get_last_child(line);
    g_autofree char *name = g_strjoin("\n", text.title, text.verdict, text.detail, NULL);

    gtk_label_set_text(GTK_LABEL(gtk_widget_get_first_child(line)), text.title);
    ccd_label_show_text(GTK_LABEL(verdict), text.verdict);
    gtk_widget_set_css_classes(verdict, classes);
    ccd_label_show_text(GTK_LABEL(gtk_widget_get_last_child(column)), text.detail);
    if (gtk_widget_get_parent(column))
        ccd_widget_set_accessible_name(gtk_widget_get_parent(column), name);
    g_free(text.title);
    g_free(text.verdict);
    g_free(text.detail);
}

static void on_bind(CcdItemList *self, GtkListItem *item)
{
    g_ptr_array_add(self->bound, item);
    show_item(self, item);
}

static void on_unbind(CcdItemList *self, GtkListItem *item)
{
    g_ptr_array_remove_fast(self->bound, item);
}

static void on_selected(CcdItemList *self)
{
    const guint index = gtk_single_selection_get_selected(self->selection);

    if (!self->showing && index != GTK_INVALID_LIST_POSITION)
        g_signal_emit(self, chosen_signal, 0, index);
}

static void on_activated(CcdItemList *self, guint index)
{
    g_signal_emit(self, opened_signal, 0, index);
}

void ccd_item_list_reload(CcdItemList *self, guint count)
{
    const guint kept = MIN(count, self->count);
    const guint removed = self->count - kept;
    g_autofree const char **added = g_new0(const char *, count - kept + 1);

    for (guint i = 0; i < count - kept; i++)
        added[i] = "";
    self->count = count;
    for (guint i = 0; i < self->bound->len; i++)
        show_item(self, self->bound->pdata[i]);
    self->showing = TRUE;
    gtk_string_list_splice(self->places, kept, removed, added);
    self->showing = FALSE;
    gtk_widget_set_visible(self->empty, count == 0 && *gtk_label_get_text(GTK_LABEL(self->empty)));
    gtk_widget_set_visible(gtk_widget_get_parent(self->view), count > 0);
}

void ccd_item_list_select(CcdItemList *self, gint index)
{
    const guint position = index < 0 ? GTK_INVALID_LIST_POSITION : (guint)index;

    if (position == gtk_single_selection_get_selected(self->selection))
        return;
    self->showing = TRUE;
    gtk_single_selection_set_selected(self->selection, position);
    self->showing = FALSE;
    if (index >= 0)
        gtk_widget_activate_action(self->view, "list.scroll-to-item", "u", position);
}

static void ccd_item_list_finalize(GObject *object)
{
    g_ptr_array_unref(CCD_ITEM_LIST(object)->bound);
    G_OBJECT_CLASS(ccd_item_list_parent_class)->finalize(object);
}

static void ccd_item_list_class_init(CcdItemListClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ccd_item_list_finalize;
    chosen_signal = g_signal_new("chosen", CCD_TYPE_ITEM_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 1, G_TYPE_UINT);
    opened_signal = g_signal_new("opened", CCD_TYPE_ITEM_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 1, G_TYPE_UINT);
}

static void ccd_item_list_init(CcdItemList *self)
{
    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();

    self->bound = g_ptr_array_new();
    self->places = gtk_string_list_new(NULL);
    self->selection = gtk_single_selection_new(G_LIST_MODEL(self->places));
    gtk_single_selection_set_autoselect(self->selection, FALSE);
    gtk_single_selection_set_can_unselect(self->selection, TRUE);
    g_signal_connect_object(factory, "setup", G_CALLBACK(on_setup), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(factory, "bind", G_CALLBACK(on_bind), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(factory, "unbind", G_CALLBACK(on_unbind), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->selection, "notify::selected", G_CALLBACK(on_selected), self,
                            G_CONNECT_SWAPPED);

    self->view = gtk_list_view_new(GTK_SELECTION_MODEL(self->selection), factory);
    g_signal_connect_swapped(self->view, "activate", G_CALLBACK(on_activated), self);
    gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
    ccd_box_add(self, ccd_scroller_new(self->view));
}

GtkWidget *ccd_item_list_new(const char *name, const char *empty, CcdItemFunc describe,
                             gpointer owner)
{
    CcdItemList *self = g_object_new(CCD_TYPE_ITEM_LIST, NULL);

    self->describe = describe;
    self->owner = owner;
    self->empty = ccd_box_add(self, ccd_paragraph_new(empty, "empty"));
    ccd_widget_set_accessible_name(self->view, name);
    return GTK_WIDGET(self);
}
