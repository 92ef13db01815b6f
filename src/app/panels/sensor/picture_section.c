#include "app/panels/sensor/picture_section.h"

#include <glib/gi18n-lib.h>

#include "app/panels/sensor/lighting_section.h"
#include "app/widgets/form.h"
#include "app/widgets/palette.h"
#include "app/widgets/widgets.h"
#include "chart/sensor/large_picture.h"
#include "scene/paint.h"

#define MIN_WIDTH_PX 280

struct _CcdPictureSection {
    CcdPanel parent_instance;
    GtkWidget *area;
    GtkLabel *figures;
    GtkLabel *problem;
    GtkCheckButton *magnify;
    GtkCheckButton *outline;
    CcdPoint centre;

    CcdLargePicture shown;
    GCancellable *measuring; /* NULL unless a thread is measuring what is shown */
};

G_DEFINE_FINAL_TYPE(CcdPictureSection, ccd_picture_section, CCD_TYPE_PANEL)

static void show(CcdPictureSection *self)
{
    const CcdLargePicture *shown = &self->shown;
    const gboolean has_lines = shown->lit->picture->height > 0;
    g_autofree char *figures = ccd_large_picture_describe(shown);
    g_autofree char *harm = ccd_picture_describe_harm(shown->lit->picture);
    const char *problem = shown->refusal != NULL ? shown->refusal : harm;
    const char *description = figures != NULL && !shown->is_stale ? figures : problem;

    gtk_label_set_text(self->figures, figures);
    ccd_panel_mark_stale(GTK_WIDGET(self->figures), shown->is_stale);
    ccd_label_show_text(self->problem, has_lines ? problem : NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->area), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   description != NULL ? description : "", -1);
    gtk_drawing_area_set_content_height(GTK_DRAWING_AREA(self->area),
                                        ccd_large_picture_height_px(shown->framing.width_px));
    gtk_widget_queue_draw(self->area);
}

static void measure(GTask *task, G_GNUC_UNUSED gpointer source, gpointer data,
                    GCancellable *cancellable)
{
    const CcdLitPicture *lit = data;
    GError *error = NULL;
    CcdRawImage *raw = ccd_raw_image_new(lit->picture, &lit->lighting,
                                         &(CcdProgress){.cancellable = cancellable}, &error);

    if (raw != NULL)
        g_task_return_pointer(task, raw, (GDestroyNotify)ccd_raw_image_free);
    else
        g_task_return_error(task, error);
}

/* The task does not hold the section, or the other thread could be the one to finalise it. */
static void on_measured(G_GNUC_UNUSED GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(GObject) held = data;
    CcdPictureSection *self = data;
    g_autoptr(GError) error = NULL;
    g_autoptr(CcdRawImage) raw = g_task_propagate_pointer(G_TASK(result), &error);

    g_application_release(g_application_get_default());
    if (g_task_get_cancellable(G_TASK(result)) != self->measuring ||
        gtk_widget_get_root(GTK_WIDGET(held)) == NULL)
        return;
    g_clear_object(&self->measuring);
    ccd_large_picture_take_raw(&self->shown, g_steal_pointer(&raw), error);
    show(self);
}

static void start_measuring(CcdPanel *panel)
{
    CcdPictureSection *self = CCD_PICTURE_SECTION(panel);

    if (!self->shown.is_stale || self->measuring != NULL)
        return;
    self->measuring = g_cancellable_new();

    g_autoptr(GTask) task = g_task_new(NULL, self->measuring, on_measured, g_object_ref(self));

    g_application_hold(g_application_get_default());
    g_task_set_task_data(task, ccd_lit_picture_ref(self->shown.lit),
                         (GDestroyNotify)ccd_lit_picture_unref);
    g_task_run_in_thread(task, measure);
}

static void refresh(CcdPanel *panel)
{
    CcdPictureSection *self = CCD_PICTURE_SECTION(panel);
    CcdViewState *state = ccd_panel_view(self);
    CcdModel *model = ccd_view_state_model(state);
    const gboolean is_first = self->shown.lit == NULL;
    const CcdPictureFraming framing = {gtk_widget_get_width(self->area),
                                       gtk_check_button_get_active(self->magnify), self->centre};

    if (framing.width_px == 0 || model->drive.sensor == NULL)
        return;
    if (ccd_large_picture_update(
            &self->shown, model, ccd_picture_time_in_view(model, ccd_view_state_view(state)),
            ccd_thumbnails_lighting(ccd_view_state_extras(state).thumbnails), framing)) {
        g_cancellable_cancel(self->measuring);
        g_clear_object(&self->measuring);
        show(self);
    }
    if (is_first)
        start_measuring(panel);
    else if (self->shown.is_stale)
        ccd_panel_wait_for_rest(self);
}

static void draw(GtkDrawingArea *area, cairo_t *cr, G_GNUC_UNUSED int width,
                 G_GNUC_UNUSED int height, gpointer data)
{
    CcdPictureSection *self = data;

    if (self->shown.lit == NULL)
        return;

    const CcdPalette palette = ccd_panel_palette(GTK_WIDGET(area));
    g_autoptr(CcdScene) scene =
        ccd_large_picture_layout(&self->shown, gtk_check_button_get_active(self->outline));

    ccd_scene_paint(scene, &palette, cr);
}

static void on_clicked(CcdPictureSection *self, G_GNUC_UNUSED int presses, double x, double y)
{
    const CcdLargePicture *shown = &self->shown;

    if (shown->pixels == NULL || !ccd_rect_contains(shown->rect, x, y))
        return;
    if (!shown->framing.is_magnified)
        self->centre = (CcdPoint){(x - shown->rect.x) / shown->rect.width * shown->area.width,
                                  (y - shown->rect.y) / shown->rect.height * shown->area.height};
    gtk_check_button_set_active(self->magnify, !shown->framing.is_magnified);
}

static void add_area(CcdPictureSection *self)
{
    GtkGesture *click = gtk_gesture_click_new();

    self->area = ccd_box_add(self, g_object_new(GTK_TYPE_DRAWING_AREA, "accessible-role",
                                                GTK_ACCESSIBLE_ROLE_IMG, "content-width",
                                                MIN_WIDTH_PX, "content-height",
                                                ccd_large_picture_height_px(MIN_WIDTH_PX), NULL));
    ccd_widget_set_accessible_name(self->area, _("Simulated picture"));
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->area), draw, self, NULL);
    g_signal_connect_swapped(self->area, "resize", G_CALLBACK(ccd_panel_queue_refresh), self);
    g_signal_connect_swapped(click, "released", G_CALLBACK(on_clicked), self);
    gtk_widget_add_controller(self->area, GTK_EVENT_CONTROLLER(click));
}

static GtkCheckButton *add_check(GtkWidget *line, const char *label, const char *tooltip,
                                 gboolean is_offered)
{
    GtkWidget *check = ccd_box_add(line, gtk_check_button_new_with_label(label));

    gtk_widget_set_tooltip_text(check, tooltip);
    gtk_widget_set_visible(check, is_offered);
    return GTK_CHECK_BUTTON(check);
}

static void build(CcdPanel *panel)
{
    CcdPictureSection *self = CCD_PICTURE_SECTION(panel);
    const CcdSensor *sensor = ccd_panel_device(self)->sensor;
    const gboolean has_rows = sensor->kind != CCD_SENSOR_LINEAR;
    g_autofree char *assumptions = ccd_sensor_describe_response(sensor);

    gtk_box_set_spacing(GTK_BOX(self), 6);
    self->centre = (CcdPoint){sensor->columns.effective / 2.0, sensor->rows.effective / 2.0};
    add_area(self);
    self->figures = ccd_box_add(self, ccd_paragraph_new(NULL, "caption"));

    GtkWidget *line = ccd_box_add(self, ccd_line_new(12, NULL));
    self->magnify = add_check(line, _("Actual pixels"),
                              _("Or click the place in the picture to look at"), has_rows);
    self->outline = add_check(line, _("Outline areas"),
                              _("They are taken to lie in the middle of the effective pixels"),
                              has_rows && sensor->area_count > 0);
    g_signal_connect_swapped(self->magnify, "toggled", G_CALLBACK(refresh), self);
    g_signal_connect_swapped(self->outline, "toggled", G_CALLBACK(gtk_widget_queue_draw),
                             self->area);

    ccd_box_add(self, ccd_panel_new(CCD_TYPE_LIGHTING_SECTION, ccd_panel_document(self),
                                    ccd_panel_view(self)));
    self->problem = ccd_box_add(self, ccd_paragraph_new(NULL, "problem"));
    ccd_label_show_text(self->problem, NULL);
    ccd_label_show_text(ccd_box_add(self, ccd_paragraph_new(NULL, "caption")), assumptions);
}

static void ccd_picture_section_finalize(GObject *object)
{
    CcdPictureSection *self = CCD_PICTURE_SECTION(object);

    ccd_large_picture_clear(&self->shown);
    g_clear_object(&self->measuring);
    G_OBJECT_CLASS(ccd_picture_section_parent_class)->finalize(object);
}

static void ccd_picture_section_class_init(CcdPictureSectionClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ccd_picture_section_finalize;
    CCD_PANEL_CLASS(class)->build = build;
    CCD_PANEL_CLASS(class)->refresh = refresh;
    CCD_PANEL_CLASS(class)->rested = start_measuring;
}

static void ccd_picture_section_init(G_GNUC_UNUSED CcdPictureSection *self)
{
}
