#include "app/panels/sensor/lighting_section.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "app/shell/files/file_chooser.h"
#include "app/widgets/form.h"
#include "app/widgets/widgets.h"
#include "base/quantity.h"
#include "scene/photo_file.h"

/* The slider is in stops. It reaches from an hour's exposure to one of some microseconds. */
#define MIN_STOPS (-18)
#define MAX_STOPS 12
#define STOP_STEP 0.5
#define LIGHT_DIGITS 2

struct _CcdLightingSection {
    CcdPanel parent_instance;
    GtkDropDown *scene;
    GtkRange *stops;
    GtkLabel *light;
    GtkSpinButton *celsius;
    GtkLabel *problem;
    gboolean is_refreshing;
};

G_DEFINE_FINAL_TYPE(CcdLightingSection, ccd_lighting_section, CCD_TYPE_PANEL)

static const CcdLighting *lighting_of(CcdLightingSection *self)
{
    return ccd_thumbnails_lighting(ccd_view_state_extras(ccd_panel_view(self)).thumbnails);
}

static void refresh(CcdPanel *panel)
{
    CcdLightingSection *self = CCD_LIGHTING_SECTION(panel);
    const CcdLighting *lighting = lighting_of(self);
    g_autofree char *number = ccd_format_number(lighting->light, LIGHT_DIGITS);
    g_autofree char *light = g_strdup_printf(_("Light: %s × standard"), number);

    self->is_refreshing = TRUE;
    gtk_drop_down_set_selected(self->scene, lighting->scene);
    gtk_range_set_value(self->stops, log2(lighting->light));
    if (gtk_spin_button_get_value(self->celsius) != lighting->celsius)
        gtk_spin_button_set_value(self->celsius, lighting->celsius);
    gtk_label_set_text(self->light, light);
    self->is_refreshing = FALSE;
}

static void on_photo_chosen(G_GNUC_UNUSED CcdWindow *window, const char *path, gpointer data)
{
    g_autoptr(GObject) held = data;
    CcdLightingSection *self = data;
    g_autoptr(GError) error = NULL;

    /* Another document may have taken the window meanwhile. */
    if (gtk_widget_get_root(GTK_WIDGET(held)) == NULL)
        return;

    g_autoptr(CcdPhoto) photo = path != NULL ? ccd_photo_read(path, &error) : NULL;
    CcdLighting lighting = *lighting_of(self);

    ccd_label_show_text(self->problem, error != NULL ? error->message : NULL);
    if (photo != NULL) {
        lighting.scene = CCD_TEST_SCENE_PHOTO;
        lighting.photo = photo;
        ccd_view_state_set_lighting(ccd_panel_view(self), &lighting);
    }
    refresh(CCD_PANEL(self));
}

static void on_open(CcdLightingSection *self)
{
    const CcdFileRequest request = {_("Open a Scene"), _("PNG pictures"), .extension = "png"};

    ccd_file_chooser_ask(CCD_WINDOW(gtk_widget_get_root(GTK_WIDGET(self))), &request,
                         on_photo_chosen, g_object_ref(self));
}

static void on_changed(CcdLightingSection *self)
{
    CcdLighting lighting = *lighting_of(self);

    if (self->is_refreshing)
        return;
    lighting.scene = (CcdTestScene)gtk_drop_down_get_selected(self->scene);
    lighting.light = exp2(round(gtk_range_get_value(self->stops) / STOP_STEP) * STOP_STEP);
    lighting.celsius = gtk_spin_button_get_value(self->celsius);
    ccd_label_show_text(self->problem, NULL);
    if (lighting.scene == CCD_TEST_SCENE_PHOTO && lighting.photo == NULL)
        on_open(self);
    else
        ccd_view_state_set_lighting(ccd_panel_view(self), &lighting);
}

static GtkWidget *add_line(CcdLightingSection *self, const char *label)
{
    GtkWidget *line = ccd_box_add(self, ccd_line_new(6, NULL));

    gtk_widget_set_hexpand(line, FALSE);
    ccd_box_add(line, ccd_label_new(label, NULL));
    return line;
}

static void build(CcdPanel *panel)
{
    CcdLightingSection *self = CCD_LIGHTING_SECTION(panel);
    const char *const scenes[] = {_("Test chart"), _("Flat white"), _("Bright spot"),
                                  _("Dark"),       _("Your PNG"),   NULL};
    GtkWidget *line = add_line(self, _("Scene"));

    gtk_box_set_spacing(GTK_BOX(self), 6);
    self->scene = ccd_box_add(line, ccd_drop_down_new(gtk_string_list_new(scenes), _("Scene")));
    gtk_widget_set_hexpand(GTK_WIDGET(self->scene), TRUE);
    ccd_box_add(line, ccd_icon_button_new("document-open-symbolic", _("Open a PNG as the scene"),
                                          G_CALLBACK(on_open), self));
    self->problem = ccd_box_add(self, ccd_paragraph_new(NULL, "problem"));
    ccd_label_show_text(self->problem, NULL);

    self->light = ccd_box_add(self, ccd_label_new(NULL, NULL));
    self->stops = ccd_box_add(self, gtk_scale_new_with_range(GTK_ORIENTATION_HORIZONTAL, MIN_STOPS,
                                                             MAX_STOPS, STOP_STEP));
    gtk_scale_add_mark(GTK_SCALE(self->stops), 0, GTK_POS_BOTTOM, NULL);
    ccd_widget_set_accessible_name(GTK_WIDGET(self->stops), _("Light, in stops"));

    self->celsius =
        ccd_box_add(add_line(self, _("Temperature, °C")),
                    gtk_spin_button_new_with_range(CCD_MIN_CELSIUS, CCD_MAX_CELSIUS, 1));
    gtk_widget_set_hexpand(GTK_WIDGET(self->celsius), TRUE);
    ccd_widget_set_accessible_name(GTK_WIDGET(self->celsius), _("Temperature"));

    refresh(panel);
    g_signal_connect_object(self->scene, "notify::selected", G_CALLBACK(on_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(self->stops, "value-changed", G_CALLBACK(on_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(self->celsius, "value-changed", G_CALLBACK(on_changed), self,
                            G_CONNECT_SWAPPED);
}

static void ccd_lighting_section_class_init(CcdLightingSectionClass *class)
{
    CCD_PANEL_CLASS(class)->build = build;
    CCD_PANEL_CLASS(class)->refresh = refresh;
}

static void ccd_lighting_section_init(G_GNUC_UNUSED CcdLightingSection *self)
{
}
