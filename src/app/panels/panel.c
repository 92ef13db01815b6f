#include "app/panels/panel.h"

typedef struct {
    CcdDocument *document;
    CcdViewState *view;
    const CcdDevice *device;
    guint refresh_source;
} CcdPanelPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(CcdPanel, ccd_panel, GTK_TYPE_BOX)

static CcdPanelPrivate *private_of(gpointer self)
{
    return ccd_panel_get_instance_private(CCD_PANEL(self));
}

CcdDocument *ccd_panel_document(gpointer self)
{
    return private_of(self)->document;
}

CcdViewState *ccd_panel_view(gpointer self)
{
    return private_of(self)->view;
}

const CcdDevice *ccd_panel_device(gpointer self)
{
    return private_of(self)->device;
}

static gboolean refresh(gpointer self)
{
    private_of(self)->refresh_source = 0;
    CCD_PANEL_GET_CLASS(self)->refresh(self);
    return G_SOURCE_REMOVE;
}

static void queue_refresh(CcdPanel *self)
{
    CcdPanelPrivate *priv = private_of(self);

    if (!priv->refresh_source && gtk_widget_get_mapped(GTK_WIDGET(self)))
        priv->refresh_source = g_idle_add_full(G_PRIORITY_HIGH, refresh, self, NULL);
}

static void ccd_panel_map(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(ccd_panel_parent_class)->map(widget);
    queue_refresh(CCD_PANEL(widget));
}

static void ccd_panel_unmap(GtkWidget *widget)
{
    g_clear_handle_id(&private_of(widget)->refresh_source, g_source_remove);
    GTK_WIDGET_CLASS(ccd_panel_parent_class)->unmap(widget);
}

static void ccd_panel_finalize(GObject *object)
{
    CcdPanelPrivate *priv = private_of(object);

    g_object_unref(priv->document);
    g_object_unref(priv->view);
    ccd_device_unref(priv->device);
    G_OBJECT_CLASS(ccd_panel_parent_class)->finalize(object);
}

static void ccd_panel_class_init(CcdPanelClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ccd_panel_finalize;
    GTK_WIDGET_CLASS(class)->map = ccd_panel_map;
    GTK_WIDGET_CLASS(class)->unmap = ccd_panel_unmap;
}

static void ccd_panel_init(CcdPanel *self)
{
    gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
    gtk_widget_add_css_class(GTK_WIDGET(self), "panel");
}

GtkWidget *ccd_panel_new(GType type, CcdDocument *document, CcdViewState *view)
{
    CcdPanel *self = g_object_new(type, NULL);
    CcdPanelPrivate *priv = private_of(self);

    priv->document = g_object_ref(document);
    priv->view = g_object_ref(view);
    priv->device = ccd_device_ref(ccd_document_device(document));
    CCD_PANEL_GET_CLASS(self)->build(self);
    CCD_PANEL_GET_CLASS(self)->refresh(self);
    ccd_document_follow(document, G_CALLBACK(queue_refresh), self);
    g_signal_connect_object(view, "changed", G_CALLBACK(queue_refresh), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}
