#include "app/panels/sequence/item_list.h"

#include <glib/gi18n-lib.h>

#include "app/widgets/form.h"
#include "app/widgets/row_view.h"
#include "app/widgets/widgets.h"

struct _CcdItemList {
    GtkBox parent_instance;
    GtkWidget *view;
    GtkWidget *empty;
    CcdItemFunc describe;
    gpointer owner;
};

G_DEFINE_FINAL_TYPE(CcdItemList, ccd_item_list, GTK_TYPE_BOX)

static guint chosen_signal;
static guint opened_signal;

CcdItemText ccd_margin_item(const CcdMargin *margin)
{
    const char *const standings[][2] = {[CCD_STANDING_KEPT] = {_("✓ Kept"), "good"},
                                        [CCD_STANDING_BROKEN] = {_("✗ Broken"), "bad"},
                                        [CCD_STANDING_UNJUDGED] = {_("Not judged")},
                                        [CCD_STANDING_UNUSED] = {_("No case")}};
    GString *detail = g_string_new(NULL);

    if (margin->value)
        g_string_printf(detail, "%s%s", margin->assumed ? "≈ " : "", margin->value);
    if (margin->limit) {
        g_string_append(detail, detail->len > 0 ? " · " : "");
        g_string_append_printf(detail, _("Limit: %s"), margin->limit);
    }
    if (margin->margin)
        g_string_append_printf(detail, "%s%s", detail->len > 0 ? " · " : "", margin->margin);
    return (CcdItemText){g_strdup(margin->label), g_strdup(standings[margin->standing][0]),
                         standings[margin->standing][1], g_string_free(detail, FALSE)};
}

static void add_labels(GtkWidget *row)
{
    GtkWidget *line = ccd_box_add(row, ccd_line_new(8, NULL));

    g_object_set(ccd_box_add(line, ccd_filling_paragraph_new(NULL, "item-title")), "ellipsize",
                 PANGO_ELLIPSIZE_END, "lines", 2, NULL);
    ccd_box_add(line, ccd_label_new(NULL, NULL));
    ccd_box_add(row, ccd_paragraph_new(NULL, "caption"));
}

static void show_item(gpointer list, GtkWidget *row, guint index)
{
    const CcdItemList *self = list;

    if (!gtk_widget_get_first_child(row))
        add_labels(row);

    const CcdItemText text = self->describe(self->owner, index);
    const char *classes[] = {"verdict", text.verdict_class, NULL};
    GtkWidget *line = gtk_widget_get_first_child(row);
    GtkWidget *verdict = gtk_widget_get_last_child(line);
    g_autofree char *name = g_strjoin("\n", text.title, text.verdict, text.detail, NULL);

    gtk_label_set_text(GTK_LABEL(gtk_widget_get_first_child(line)), text.title);
    ccd_label_show_text(GTK_LABEL(verdict), text.verdict);
    gtk_widget_set_css_classes(verdict, classes);
    ccd_label_show_text(GTK_LABEL(gtk_widget_get_last_child(row)), text.detail);
    ccd_widget_set_accessible_name(row, name);
    g_free(text.title);
    g_free(text.verdict);
    g_free(text.detail);
}

static void on_chosen(CcdItemList *self, guint index)
{
    g_signal_emit(self, chosen_signal, 0, index);
}

static void on_opened(CcdItemList *self, guint index)
{
    g_signal_emit(self, opened_signal, 0, index);
}

void ccd_item_list_reload(CcdItemList *self, guint count)
{
    ccd_row_view_reload(CCD_ROW_VIEW(self->view), count);
    gtk_widget_set_visible(self->empty, count == 0 && *gtk_label_get_text(GTK_LABEL(self->empty)));
    gtk_widget_set_visible(gtk_widget_get_parent(self->view), count > 0);
}

void ccd_item_list_select(CcdItemList *self, gint index)
{
    ccd_row_view_select(CCD_ROW_VIEW(self->view), index);
}

static void ccd_item_list_class_init(G_GNUC_UNUSED CcdItemListClass *class)
{
    chosen_signal = g_signal_new("chosen", CCD_TYPE_ITEM_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 1, G_TYPE_UINT);
    opened_signal = g_signal_new("opened", CCD_TYPE_ITEM_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 1, G_TYPE_UINT);
}

static void ccd_item_list_init(CcdItemList *self)
{
    self->view = ccd_row_view_new(show_item, self);
    g_signal_connect_swapped(self->view, "chosen", G_CALLBACK(on_chosen), self);
    g_signal_connect_swapped(self->view, "opened", G_CALLBACK(on_opened), self);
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
