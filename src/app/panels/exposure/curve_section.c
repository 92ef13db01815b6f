#include "app/panels/exposure/curve_section.h"

#include <glib/gi18n-lib.h>

#include "app/panels/exposure/curve_area.h"
#include "app/panels/exposure/shutter_text.h"
#include "app/widgets/form.h"
#include "app/widgets/widgets.h"
#include "document/shutter_edits.h"

struct _CcdCurveSection {
    CcdPanel parent_instance;
    GtkWidget *content;
    GtkWidget *too_many;
    GtkDropDown *chooser;
    CcdCurveArea *area;
    GtkLabel *reading;
    GtkLabel *problem;
    CcdModel *model;
    CcdShutter *shutter; /* NULL, like the curves, when there is no exposure to set */
    GPtrArray *curves;
    CcdCurvePlot plot;
    gboolean showing;
};

G_DEFINE_FINAL_TYPE(CcdCurveSection, ccd_curve_section, CCD_TYPE_PANEL)

static char *point_text(const CcdCurvePlot *plot, const CcdCurvePoint *point)
{
    const CcdAssumedFigures assumed = {plot->exposure_assumed, plot->frame_rate_assumed};
    g_autofree char *exposure = ccd_shutter_text_exposure(point->exposure_s, assumed);
    g_autofree char *rate = ccd_shutter_text_frame_rate(point->frame_rate_hz, assumed);
    const char *const flicker[2][2] = {
        {_("May flicker under mains lighting"), _("■ Avoids flicker at 60 Hz")},
        {_("▲ Avoids flicker at 50 Hz"), _("▲■ Avoids flicker at 50 Hz and 60 Hz")},
    };
    const gboolean flicker_assumed =
        assumed.exposure && (point->steady_at_50_hz || point->steady_at_60_hz);

    return g_strdup_printf("%s %d: %s · %s\n%s%s", plot->curve->range.fine.setting, point->value,
                           exposure, rate, flicker[point->steady_at_50_hz][point->steady_at_60_hz],
                           flicker_assumed ? _(" (assumed)") : "");
}

static char *present_text(const CcdCurvePlot *plot)
{
    return plot->present
               ? point_text(plot, plot->present)
               : g_strdup(
                     _("The present setting is not on this curve.\nChoose a point to use it."));
}

static void show_reading(CcdCurveSection *self)
{
    const CcdCurvePoint *hover = ccd_curve_area_hover(self->area);
    g_autofree char *text = hover ? point_text(&self->plot, hover) : present_text(&self->plot);

    gtk_label_set_text(self->reading, text);
}

static CcdShutterPoint shutter_point(CcdCurveSection *self, gint32 value)
{
    return ccd_shutter_point(self->shutter, &self->plot.curve->range, self->plot.curve->other_value,
                             value);
}

static CcdIndex setting_of(CcdCurveSection *self, const CcdCurve *curve)
{
    return ccd_device_index(ccd_panel_device(self), CCD_LIST_SETTINGS, curve->range.fine.setting);
}

/* An end of the range can be known while the rest is not, or the other way round. */
static void mark_assumed(CcdCurveSection *self)
{
    const CcdShutterAxis *axis = &self->plot.curve->range.fine;
    const gint32 values[] = {axis->minimum, (axis->minimum + axis->maximum) / 2, axis->maximum};

    for (gsize i = 0; i < G_N_ELEMENTS(values) && !self->plot.exposure_assumed; i++) {
        const CcdShutterPoint point = shutter_point(self, values[i]);
        const CcdAssumedFigures assumed = ccd_shutter_point_assumed(self->shutter, &point);
        self->plot.exposure_assumed = assumed.exposure;
        self->plot.frame_rate_assumed = self->plot.frame_rate_assumed || assumed.frame_rate;
    }
}

static void show_curve(CcdCurveSection *self)
{
    if (self->showing)
        return;

    const CcdCurve *curve = self->curves->pdata[gtk_drop_down_get_selected(self->chooser)];
    self->plot = (CcdCurvePlot){.curve = curve};
    if (curve->is_present && self->model->figures.reads_out)
        self->plot.present = &g_array_index(curve->points, CcdCurvePoint,
                                            self->model->values[setting_of(self, curve)] -
                                                curve->range.fine.minimum);
    mark_assumed(self);
    ccd_curve_area_show(self->area, &self->plot);
    show_reading(self);

    g_autofree char *text = present_text(&self->plot);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->area), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   text, -1);
}

static gboolean is_present(const CcdCurveSection *self, guint index)
{
    return ((const CcdCurve *)self->curves->pdata[index])->is_present;
}

/* The chosen curve stays, unless the present point has left it for another. */
static void fill_chooser(CcdCurveSection *self)
{
    GtkStringList *list = GTK_STRING_LIST(gtk_drop_down_get_model(self->chooser));
    const guint former = g_list_model_get_n_items(G_LIST_MODEL(list));
    guint chosen = former == self->curves->len ? gtk_drop_down_get_selected(self->chooser) : 0;
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();

    for (guint i = 0; i < self->curves->len; i++) {
        const CcdSetting *setting =
            &ccd_panel_device(self)->settings[setting_of(self, self->curves->pdata[i])];
        const gboolean slow = ((const CcdCurve *)self->curves->pdata[i])->is_slow;
        g_autofree char *text =
            g_strdup_printf(slow ? _("Low speed: %s") : _("High speed: %s"), setting->name);
        g_strv_builder_add(builder, text);
        if (is_present(self, i) && !is_present(self, chosen))
            chosen = i;
    }

    g_auto(GStrv) texts = g_strv_builder_end(builder);
    self->showing = TRUE;
    gtk_string_list_splice(list, 0, former, (const char *const *)texts);
    gtk_drop_down_set_selected(self->chooser, chosen);
    self->showing = FALSE;
    gtk_widget_set_visible(GTK_WIDGET(self->chooser), self->curves->len > 1);
}

static void forget(CcdCurveSection *self)
{
    g_clear_pointer(&self->curves, g_ptr_array_unref);
    g_clear_pointer(&self->shutter, ccd_shutter_free);
    g_clear_pointer(&self->model, ccd_model_unref);
}

static gboolean has_count(const CcdShutter *shutter)
{
    for (gint32 i = 0; i < shutter->scheme.range_count; i++) {
        const CcdShutterRange *range = &shutter->scheme.ranges[i];

        if (range->fine.maximum > range->fine.minimum ||
            range->coarse.maximum > range->coarse.minimum)
            return TRUE;
    }
    return FALSE;
}

static gboolean has_parameters_of(const CcdCurveSection *self, const CcdModel *model)
{
    return self->model && model->setup->device == self->model->setup->device &&
           ccd_parameters_equal(model->setup->parameters, self->model->setup->parameters);
}

static gboolean is_current(const CcdCurveSection *self, const CcdModel *model)
{
    return has_parameters_of(self, model) &&
           model->figures.reads_out == self->model->figures.reads_out &&
           memcmp(model->values, self->model->values,
                  ccd_device_values_size(model->setup->device)) == 0;
}

static void plot_curves(CcdPanel *panel)
{
    CcdCurveSection *self = CCD_CURVE_SECTION(panel);
    CcdModel *model = ccd_document_model(ccd_panel_document(self));

    ccd_panel_mark_stale(self->content, FALSE);
    if (is_current(self, model))
        return;

    CcdShutter *shutter = ccd_shutter_new(model->setup->parameters, model->values, NULL);

    if (shutter && self->shutter && has_parameters_of(self, model))
        ccd_shutter_take_measured(shutter, self->shutter);
    self->plot = (CcdCurvePlot){0};
    ccd_curve_area_show(self->area, &self->plot);
    forget(self);
    self->model = ccd_model_ref(model);
    self->shutter = shutter;
    self->curves = self->shutter ? ccd_curve_list(self->shutter) : NULL;

    const gboolean any = self->curves && self->curves->len > 0;
    gtk_widget_set_visible(self->content, any);
    gtk_widget_set_visible(self->too_many, !any && self->shutter && has_count(self->shutter));
    ccd_label_show_problem(self->problem, NULL);
    if (any) {
        fill_chooser(self);
        show_curve(self);
    }
}

/* The curves take dozens of timelines, which is too much for each step of a moving edge. */
static void refresh(CcdPanel *panel)
{
    CcdCurveSection *self = CCD_CURVE_SECTION(panel);
    const CcdModel *model = ccd_document_model(ccd_panel_document(self));

    if (self->model && model->setup->device == self->model->setup->device &&
        !has_parameters_of(self, model)) {
        ccd_panel_mark_stale(self->content, TRUE);
        ccd_panel_wait_for_rest(self);
    } else {
        plot_curves(panel);
    }
}

static void on_chosen(CcdCurveSection *self, gint value)
{
    const CcdShutterPoint point = shutter_point(self, value);
    g_autoptr(GError) error = NULL;

    ccd_document_set_shutter(ccd_panel_document(self), &point, &error);
    ccd_label_show_problem(self->problem, error ? error->message : NULL);
}

static void on_dragging(CcdCurveSection *self, gboolean dragging)
{
    if (dragging)
        ccd_document_begin_drag(ccd_panel_document(self));
    else if (ccd_document_is_dragging(ccd_panel_document(self)))
        ccd_document_end_drag(ccd_panel_document(self));
}

static void build(CcdPanel *panel)
{
    CcdCurveSection *self = CCD_CURVE_SECTION(panel);

    self->too_many = ccd_box_add(self, ccd_column_new(6, "panel-part"));
    ccd_box_add(self->too_many,
                ccd_paragraph_new(_("There is no curve, since the exposure’s setting has too many "
                                    "values to plot. Type the time that you want."),
                                  "caption"));
    self->content = ccd_box_add(self, ccd_column_new(6, "panel-part"));

    GtkWidget *head = ccd_box_add(self->content, ccd_line_new(6, NULL));
    ccd_box_add(head, ccd_filling_paragraph_new(_("Curve"), "heading"));
    self->chooser =
        ccd_box_add(head, ccd_drop_down_new(gtk_string_list_new(NULL), _("Setting to plot")));
    gtk_widget_set_size_request(GTK_WIDGET(self->chooser), 220, -1);
    self->area = ccd_box_add(self->content, ccd_curve_area_new());
    self->reading = ccd_box_add(self->content, ccd_paragraph_new(NULL, NULL));
    self->problem = ccd_box_add(self->content, ccd_paragraph_new(NULL, "problem"));
    ccd_box_add(self->content,
                ccd_paragraph_new(_("Click or drag to set it. ← and → step; 5 and 6 go to the next "
                                    "setting that avoids flicker at 50 Hz or 60 Hz."),
                                  "caption"));
    g_signal_connect_object(self->chooser, "notify::selected", G_CALLBACK(show_curve), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_swapped(self->area, "chosen", G_CALLBACK(on_chosen), self);
    g_signal_connect_swapped(self->area, "dragging", G_CALLBACK(on_dragging), self);
    g_signal_connect_object(self->area, "hovered", G_CALLBACK(show_reading), self,
                            G_CONNECT_SWAPPED);
}

static void ccd_curve_section_finalize(GObject *object)
{
    forget(CCD_CURVE_SECTION(object));
    G_OBJECT_CLASS(ccd_curve_section_parent_class)->finalize(object);
}

static void ccd_curve_section_class_init(CcdCurveSectionClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ccd_curve_section_finalize;
    CCD_PANEL_CLASS(class)->build = build;
    CCD_PANEL_CLASS(class)->refresh = refresh;
    CCD_PANEL_CLASS(class)->rested = plot_curves;
}

static void ccd_curve_section_init(G_GNUC_UNUSED CcdCurveSection *self)
{
}
