#include "app/panels/panel.h"

#include "app/widgets/widgets.h"

/* Longer than a step of a drag takes on a slow machine, and too short to feel like waiting. */
#define REST_MS 300

typedef struct {
    CcdDocument *document;
    CcdViewState *view;
    const CcdDevice *device;
    guint refresh_source;
    guint rest_timer;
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

void ccd_panel_queue_refresh(gpointer self)
{
    CcdPanelPrivate *priv = private_of(self);

    if (!priv->refresh_source && gtk_widget_get_mapped(GTK_WIDGET(self)))
        priv->refresh_source = g_idle_add_full(G_PRIORITY_HIGH, refresh, self, NULL);
}

static gboolean on_rested(gpointer self)
{
    private_of(self)->rest_timer = 0;
    CCD_PANEL_GET_CLASS(self)->rested(self);
    return G_SOURCE_REMOVE;
}

void ccd_panel_wait_for_rest(gpointer self)
{
    CcdPanelPrivate *priv = private_of(self);

    g_clear_handle_id(&priv->rest_timer, g_source_remove);
    /* Input that is already waiting comes first: then the machine is slow, and it is no rest. */
    if (gtk_widget_get_mapped(self))
        priv->rest_timer = g_timeout_add_full(G_PRIORITY_LOW, REST_MS, on_rested, self, NULL);
}

void ccd_panel_mark_stale(GtkWidget *widget, gboolean is_stale)
{
    ccd_widget_set_css_class(widget, "stale", is_stale);
    gtk_accessible_update_state(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_STATE_BUSY, is_stale, -1);
}

static void ccd_panel_map(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(ccd_panel_parent_class)->map(widget);
    ccd_panel_queue_refresh(widget);
}

static void ccd_panel_unmap(GtkWidget *widget)
{
    g_clear_handle_id(&private_of(widget)->refresh_source, g_source_remove);
    g_clear_handle_id(&private_of(widget)->rest_timer, g_source_remove);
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
    ccd_document_follow(document, G_CALLBACK(ccd_panel_queue_refresh), self);
    g_signal_connect_object(view, "changed", G_CALLBACK(ccd_panel_queue_refresh), self,
                            G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}
