#include "app/widgets/banner.h"

#include "app/widgets/line_layout.h"
#include "app/widgets/widgets.h"

#define SPACING_PX 12

struct _CcdBanner {
    GtkBox parent_instance;
    GtkLabel *label;
    GtkWidget *offer;
};

G_DEFINE_FINAL_TYPE(CcdBanner, ccd_banner, GTK_TYPE_BOX)

void ccd_banner_show(CcdBanner *self, const char *text)
{
    ccd_label_show_text(self->label, text);
    gtk_widget_set_visible(GTK_WIDGET(self), text && *text);
}

void ccd_banner_offer(CcdBanner *self, GtkWidget *button)
{
    gtk_box_append(GTK_BOX(self->offer), button);
    gtk_widget_set_visible(self->offer, TRUE);
}

static void on_dismiss(CcdBanner *self)
{
    ccd_banner_show(self, NULL);
}

static void ccd_banner_class_init(CcdBannerClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    gtk_widget_class_set_template_from_resource(widget_class, CCD_UI_PATH "widgets/banner.ui");
    gtk_widget_class_bind_template_child(widget_class, CcdBanner, label);
    gtk_widget_class_bind_template_child(widget_class, CcdBanner, offer);
    gtk_widget_class_bind_template_callback(widget_class, on_dismiss);
}

static void ccd_banner_init(CcdBanner *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    ccd_line_layout_install(GTK_WIDGET(self), SPACING_PX);
}
