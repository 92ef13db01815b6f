#include "app/panels/sequence/send_table.h"

#include <glib/gi18n-lib.h>

#include "app/panels/registers/word_menu.h"
#include "app/panels/selection.h"
#include "app/panels/sequence/item_list.h"
#include "app/shell/byte_order.h"
#include "app/widgets/form.h"
#include "app/widgets/widgets.h"
#include "serial/write_text.h"

struct _CcdSendTable {
    CcdPanel parent_instance;
    CcdItemList *list;
    GtkWidget *copy_button;
    GtkLabel *port;
    CcdModel *model; /* The one that `writes` come from */
    GArray *writes;
};

G_DEFINE_FINAL_TYPE(CcdSendTable, ccd_send_table, CCD_TYPE_PANEL)

static CcdItemText describe(gpointer owner, guint index)
{
    const CcdSendTable *self = owner;
    g_auto(CcdWriteText) text = ccd_write_text(
        self->model, &g_array_index(self->writes, CcdWrite, index), ccd_byte_order());

    return (CcdItemText){
        .title = g_steal_pointer(&text.meaning),
        .verdict = g_steal_pointer(&text.data),
        .verdict_class = "monospace",
        .detail = g_strjoin(" · ", text.time, *text.deadline ? text.deadline : NULL, NULL),
    };
}

static void show_writes(CcdSendTable *self)
{
    if (self->writes)
        ccd_item_list_reload(self->list, self->writes->len);
}

static void refresh(CcdPanel *panel)
{
    CcdSendTable *self = CCD_SEND_TABLE(panel);
    CcdModel *model = ccd_document_model(ccd_panel_document(self));

    if (self->model && self->model->timeline == model->timeline)
        return;
    g_clear_pointer(&self->model, ccd_model_unref);
    g_clear_pointer(&self->writes, g_array_unref);
    self->model = ccd_model_ref(model);
    self->writes = ccd_writes_list(model);
    gtk_widget_set_sensitive(self->copy_button, self->writes->len > 0);
    show_writes(self);

    g_auto(GStrv) notes = ccd_spelling_notes(model->setup->parameters, CCD_SPELLING_SPI_MSB);
    g_autofree char *all_notes = g_strjoinv("\n", notes);
    g_autofree char *port = ccd_spelling_port_summary(model->setup->parameters);
    ccd_label_show_text(self->port, port);
    ccd_widget_update_tooltip(GTK_WIDGET(self->port), all_notes);
}

static void on_chosen(CcdSendTable *self, guint index)
{
    const guint event = g_array_index(self->writes, CcdWrite, index).event;

    if (event < ccd_document_setup(ccd_panel_document(self))->events->len)
        ccd_selection_pick_event(ccd_panel_document(self), ccd_panel_view(self), event);
}

static void on_copy(CcdSendTable *self)
{
    ccd_words_copy_sequence(GTK_WIDGET(self), ccd_byte_order());
}

static void build(CcdPanel *panel)
{
    CcdSendTable *self = CCD_SEND_TABLE(panel);
    GtkWidget *top = ccd_box_add(self, ccd_column_new(2, "panel-part"));
    GtkWidget *line = ccd_box_add(top, ccd_line_new(6, NULL));

    ccd_box_add(line, ccd_filling_paragraph_new(_("What to send"), "heading"));
    if (ccd_panel_device(self)->word_count > 0)
        ccd_box_add(line, ccd_byte_order_chooser_new(_("Bit order of the bytes to send")));
    self->copy_button = ccd_box_add(line, ccd_button_new(_("Copy"), G_CALLBACK(on_copy), self));
    ccd_widget_set_accessible_name(self->copy_button, _("Copy what to send"));
    self->port = ccd_box_add(top, ccd_paragraph_new(NULL, "caption"));
    self->list = ccd_box_add(
        self, ccd_item_list_new(_("What to send"), _("There is nothing to send."), describe, self));
    g_signal_connect_swapped(self->list, "chosen", G_CALLBACK(on_chosen), self);
    ccd_byte_order_follow(G_CALLBACK(show_writes), self);
}

static void ccd_send_table_finalize(GObject *object)
{
    CcdSendTable *self = CCD_SEND_TABLE(object);

    g_clear_pointer(&self->model, ccd_model_unref);
    g_clear_pointer(&self->writes, g_array_unref);
    G_OBJECT_CLASS(ccd_send_table_parent_class)->finalize(object);
}

static void ccd_send_table_class_init(CcdSendTableClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ccd_send_table_finalize;
    CCD_PANEL_CLASS(class)->build = build;
    CCD_PANEL_CLASS(class)->refresh = refresh;
}

static void ccd_send_table_init(G_GNUC_UNUSED CcdSendTable *self)
{
}

GtkWidget *ccd_send_table_new(CcdDocument *document, CcdViewState *view)
{
    return ccd_panel_new(CCD_TYPE_SEND_TABLE, document, view);
}
