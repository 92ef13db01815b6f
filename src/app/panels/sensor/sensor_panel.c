#include "app/panels/sensor/sensor_panel.h"

#include <glib/gi18n-lib.h>

#include "analysis/sensor/story.h"
#include "app/panels/sensor/picture_section.h"
#include "app/panels/sensor/volts_section.h"
#include "app/widgets/form.h"
#include "app/widgets/palette.h"
#include "app/widgets/widgets.h"
#include "chart/sensor/array_map.h"
#include "chart/sensor/charge_strip.h"
#include "chart/sensor/picture_figure.h"
#include "chart/view/measure.h"
#include "chart/view/navigate.h"
#include "scene/paint.h"

#define MIN_PICTURE_WIDTH_PX 280

struct _CcdSensorPanel {
    CcdPanel parent_instance;
    GtkLabel *harms;
    GtkLabel *picture;
    GtkWidget *map;
    GtkLabel *moment;
    GtkWidget *strip;
    GtkLabel *story;

    CcdModel *model; /* What is on show is of this model, at `time` */
    CcdTicks time;
    CcdTicks frame;
    GArray *rows;
    CcdSensorPackets packets;
};

G_DEFINE_FINAL_TYPE(CcdSensorPanel, ccd_sensor_panel, CCD_TYPE_PANEL)

static CcdScene *layout(CcdSensorPanel *self, GtkWidget *area)
{
    const CcdSensor *const sensor = self->model->drive.sensor;
    const int width = gtk_widget_get_width(area);

    if (sensor->kind == CCD_SENSOR_LINEAR)
        return ccd_line_map_layout(sensor, &self->packets, width);
    return area == self->map ? ccd_array_map_layout(sensor, self->rows, &self->packets, width)
                             : ccd_charge_strip_layout(sensor, &self->packets, width);
}

static void draw(GtkDrawingArea *area, cairo_t *cr, G_GNUC_UNUSED int width,
                 G_GNUC_UNUSED int height, gpointer self)
{
    if (CCD_SENSOR_PANEL(self)->model == NULL)
        return;

    const CcdPalette palette = ccd_panel_palette(GTK_WIDGET(area));
    g_autoptr(CcdScene) scene = layout(self, GTK_WIDGET(area));

    ccd_scene_paint(scene, &palette, cr);
}

static void describe(GtkWidget *area, const char *text)
{
    gtk_accessible_update_property(GTK_ACCESSIBLE(area), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, text,
                                   -1);
}

static void show_frame(CcdSensorPanel *self)
{
    const CcdSensorDrive *const drive = &self->model->drive;
    const CcdSensorOutput output = ccd_sensor_output_measure(drive, self->frame);
    g_auto(CcdFigureCaption) caption = ccd_caption_of_picture(drive->sensor, &output);
    g_autofree char *picture = g_strdup_printf("%s · %s", caption.value, caption.detail);
    g_autoptr(GString) harms = g_string_new(NULL);

    g_clear_pointer(&self->rows, g_array_unref);
    self->rows = ccd_sensor_output_map(drive, self->frame);

    g_autofree char *counts = ccd_array_map_describe(drive->sensor, self->rows);
    ccd_sensor_append_harms(harms, self->model);
    ccd_label_show_text(self->harms, harms->str);
    gtk_label_set_text(self->picture, picture);
    describe(self->map, counts);
}

static void show_charge(CcdSensorPanel *self)
{
    g_autofree char *story = ccd_sensor_story(&self->model->drive, self->time);

    self->packets = ccd_sensor_packets_at(&self->model->drive, self->time);
    gtk_label_set_text(self->story, story);
    describe(self->strip, story);
    gtk_widget_queue_draw(self->map);
    gtk_widget_queue_draw(self->strip);
}

static void show_moment(CcdSensorPanel *self, const CcdView *view)
{
    g_auto(CcdCursorReadout) cursors = ccd_cursor_readout(view, self->model);
    g_autofree char *start = ccd_caption_of_position(self->model, self->time);
    g_autofree char *text =
        view->cursors[CCD_CURSOR_A].placed
            ? g_strdup_printf(_("Charge at cursor A, %s"), cursors.positions[CCD_CURSOR_A])
            : g_strdup_printf(self->model->drive.sensor->kind == CCD_SENSOR_LINEAR
                                  ? _("Charge as the selected scan starts, %s")
                                  : _("Charge as the selected line starts, %s"),
                              start);

    gtk_label_set_text(self->moment, text);
}

static CcdTicks time_of(const CcdView *view)
{
    const CcdMarker *const cursor = &view->cursors[CCD_CURSOR_A];

    return cursor->placed ? cursor->time : view->line.start;
}

static void refresh(CcdPanel *panel)
{
    CcdSensorPanel *self = CCD_SENSOR_PANEL(panel);
    CcdModel *model = ccd_view_state_model(ccd_panel_view(self));
    const CcdView *view = ccd_view_state_view(ccd_panel_view(self));
    const gboolean other_model = model != self->model;

    if (model->drive.sensor == NULL || !gtk_widget_get_mapped(self->strip))
        return;
    if (other_model || time_of(view) != self->time) {
        const CcdTicks frame = ccd_sensor_frame_around(&model->drive, time_of(view));

        ccd_model_ref(model);
        g_clear_pointer(&self->model, ccd_model_unref);
        self->model = model;
        self->time = time_of(view);
        if (other_model || frame != self->frame) {
            self->frame = frame;
            show_frame(self);
        }
        show_charge(self);
    }
    show_moment(self, view);
}

/* The cursor rests on the tap's edge, so that it follows when that is moved. `tap` may be NULL. */
static void move_cursor(CcdSensorPanel *self, CcdTicks time, const CcdTap *tap)
{
    CcdViewState *state = ccd_panel_view(self);
    const CcdModel *model = ccd_view_state_model(state);
    CcdView view = *ccd_view_state_view(state);
    CcdIndex signal = CCD_NONE;

    if (tap != NULL)
        signal = ccd_device_find(model->setup->device, CCD_LIST_SIGNALS, tap->name, NULL);
    view.cursors[CCD_CURSOR_A] = ccd_marker_at(model, signal, time);
    ccd_view_reveal(&view, model, time);
    ccd_view_state_set(state, &view);
}

static void step(CcdSensorPanel *self, gboolean later)
{
    CcdViewState *state = ccd_panel_view(self);
    CcdTicks time = time_of(ccd_view_state_view(state));
    const CcdTap *tap = ccd_sensor_step(&ccd_view_state_model(state)->drive, later, &time);

    if (tap != NULL)
        move_cursor(self, time, tap);
    else
        ccd_view_state_say(state, later ? _("No later edge reaches the sensor.")
                                        : _("No earlier edge reaches the sensor."));
}

static void on_previous(CcdSensorPanel *self)
{
    step(self, FALSE);
}

static void on_next(CcdSensorPanel *self)
{
    step(self, TRUE);
}

static void on_readout(CcdSensorPanel *self)
{
    CcdViewState *state = ccd_panel_view(self);
    const CcdSensorDrive *drive = &ccd_view_state_model(state)->drive;
    CcdTicks time = time_of(ccd_view_state_view(state));
    CcdReadout readout;

    if (ccd_taps_previous_readout(&drive->taps, time, &readout))
        time = MAX(time, readout.last.time);
    if (ccd_taps_next_readout(&drive->taps, time, &readout))
        move_cursor(self, readout.first.time, &drive->taps.gates[readout.first_pin]);
    else
        ccd_view_state_say(state, _("No later readout comes."));
}

static void on_map_clicked(CcdSensorPanel *self, G_GNUC_UNUSED int presses, double x, double y)
{
    g_autoptr(CcdScene) scene = layout(self, self->map);
    CcdTicks time;

    gtk_widget_grab_focus(self->map);
    if (ccd_array_map_time_at(scene, self->rows, x, y, &time))
        move_cursor(self, time, NULL);
}

static gboolean on_map_key(CcdSensorPanel *self, guint key)
{
    static const struct {
        guint key;
        gint32 lines;
    } steps[] = {{GDK_KEY_Up, -1},        {GDK_KEY_Down, 1},          {GDK_KEY_Page_Up, -50},
                 {GDK_KEY_Page_Down, 50}, {GDK_KEY_Home, G_MININT32}, {GDK_KEY_End, G_MAXINT32}};
    CcdTicks time = self->time;

    for (gsize i = 0; i < G_N_ELEMENTS(steps); i++) {
        if (steps[i].key != key)
            continue;
        if (ccd_array_map_step(self->rows, steps[i].lines, &time))
            move_cursor(self, time, NULL);
        return GDK_EVENT_STOP;
    }
    return GDK_EVENT_PROPAGATE;
}

static GtkWidget *picture_new(CcdSensorPanel *self, const char *name, int height)
{
    GtkWidget *area =
        g_object_new(GTK_TYPE_DRAWING_AREA, "accessible-role", GTK_ACCESSIBLE_ROLE_IMG,
                     "content-width", MIN_PICTURE_WIDTH_PX, "content-height", height, NULL);

    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(area), draw, self, NULL);
    ccd_widget_set_accessible_name(area, name);
    return area;
}

static void add_map(CcdSensorPanel *self, GtkWidget *column, const CcdSensor *sensor)
{
    GtkWidget *title = ccd_box_add(column, ccd_line_new(6, NULL));
    GtkGesture *click = gtk_gesture_click_new();
    GtkEventController *keys = gtk_event_controller_key_new();

    ccd_box_add(title, ccd_filling_paragraph_new(sensor->name, "item-title"));
    if (sensor->basis == CCD_BASIS_ASSUMED || sensor->readout_basis == CCD_BASIS_ASSUMED) {
        const char *caveat = sensor->basis == CCD_BASIS_ASSUMED ? _("≈ assumed throughout")
                                                                : _("≈ assumed readout rows");

        gtk_widget_add_css_class(ccd_box_add(title, ccd_label_new(caveat, "basis")), "assumed");
    }
    self->picture = ccd_box_add(column, ccd_paragraph_new(NULL, "caption"));
    self->harms = ccd_box_add(column, ccd_paragraph_new(NULL, "problem"));
    self->map = ccd_box_add(column, picture_new(self, _("Map of rows"), CCD_ARRAY_MAP_HEIGHT_PX));
    gtk_widget_set_visible(self->map, sensor->kind != CCD_SENSOR_LINEAR);
    gtk_widget_set_tooltip_text(
        self->map,
        _("Click a row to go to where it comes out. Up and Down step through the lines."));
    gtk_widget_set_focusable(self->map, TRUE);
    gtk_widget_add_css_class(self->map, "row-map");
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_map_key), self);
    gtk_widget_add_controller(self->map, keys);
    g_signal_connect_swapped(click, "released", G_CALLBACK(on_map_clicked), self);
    gtk_widget_add_controller(self->map, GTK_EVENT_CONTROLLER(click));
}

static void add_button(GtkWidget *line, const char *label, const char *name, GCallback clicked,
                       CcdSensorPanel *self)
{
    GtkWidget *button = ccd_box_add(line, ccd_button_new(label, clicked, self));

    gtk_widget_set_hexpand(button, TRUE);
    gtk_widget_set_tooltip_text(button, name);
}

static void add_strip(CcdSensorPanel *self, GtkWidget *column, const CcdSensor *sensor)
{
    const gboolean is_linear = sensor->kind == CCD_SENSOR_LINEAR;

    self->moment = ccd_box_add(column, ccd_paragraph_new(NULL, "item-title"));
    self->strip = ccd_box_add(
        column, picture_new(self, _("Charge packets"),
                            is_linear ? CCD_LINE_MAP_HEIGHT_PX : CCD_CHARGE_STRIP_HEIGHT_PX));

    GtkWidget *line = ccd_box_add(column, ccd_line_new(6, NULL));
    gtk_widget_set_hexpand(line, FALSE);
    add_button(line, _("Step Back"), _("To the sensor’s previous edge"), G_CALLBACK(on_previous),
               self);
    add_button(line, _("Step On"), _("To the sensor’s next edge"), G_CALLBACK(on_next), self);
    add_button(line, _("Readout"), _("To the next readout"), G_CALLBACK(on_readout), self);
    self->story = ccd_box_add(column, ccd_paragraph_new(NULL, NULL));
}

static gboolean has_driver(const CcdSensorDrive *drive)
{
    for (gint32 pin = 0; pin < drive->sensor->pin_count && drive->sensor->kind != CCD_SENSOR_LINEAR;
         pin++) {
        if (drive->wells[pin].levels & CCD_LEVEL_BIT(0))
            return TRUE;
    }
    return FALSE;
}

static void add_notes(GtkWidget *column, const CcdSensorDrive *drive)
{
    const CcdSensor *sensor = drive->sensor;
    g_autoptr(GString) notes = g_string_new(NULL);
    g_autofree char *size = ccd_sensor_describe(sensor);

    g_string_printf(notes, _("%s. OB is optical black."), size);
    if (has_driver(drive))
        g_string_append_printf(notes, " %s",
                               _("The levels here are the sensor’s, after the inverting driver."));
    ccd_sensor_append_caveats(notes, sensor);
    ccd_box_add(column, ccd_paragraph_new(notes->str, "caption"));
}

static void build(CcdPanel *panel)
{
    CcdSensorPanel *self = CCD_SENSOR_PANEL(panel);
    const CcdSensorDrive *drive = &ccd_view_state_model(ccd_panel_view(self))->drive;
    GtkWidget *column = ccd_column_new(6, "panel-top");
    GtkWidget *volts =
        ccd_panel_new(CCD_TYPE_VOLTS_SECTION, ccd_panel_document(self), ccd_panel_view(self));

    ccd_box_add(self, ccd_scroller_new(column));
    if (drive->sensor == NULL) {
        ccd_box_add(column, ccd_paragraph_new(_("This part describes no sensor. Add a “sensor” to "
                                                "its device file to follow the charge."),
                                              "caption"));
        ccd_box_add(column, volts);
        return;
    }

    GtkStackSwitcher *switcher = ccd_box_add(column, gtk_stack_switcher_new());
    GtkStack *pages = ccd_box_add(column, gtk_stack_new());
    GtkWidget *charge = ccd_column_new(6, NULL);

    gtk_widget_set_hexpand(column, FALSE);
    gtk_widget_add_css_class(GTK_WIDGET(switcher), "pages");
    gtk_widget_remove_css_class(GTK_WIDGET(switcher), "linked");
    gtk_stack_set_hhomogeneous(pages, FALSE);
    gtk_stack_set_vhomogeneous(pages, FALSE);
    gtk_stack_add_titled(
        pages,
        ccd_panel_new(CCD_TYPE_PICTURE_SECTION, ccd_panel_document(self), ccd_panel_view(self)),
        "picture", _("Picture"));
    gtk_stack_add_titled(pages, charge, "charge", _("Charge"));
    gtk_stack_add_titled(pages, volts, "volts", _("Volts"));
    gtk_stack_switcher_set_stack(switcher, pages);
    add_map(self, charge, drive->sensor);
    add_strip(self, charge, drive->sensor);
    g_signal_connect_swapped(self->strip, "map", G_CALLBACK(ccd_panel_queue_refresh), self);
    add_notes(charge, drive);
}

static void ccd_sensor_panel_finalize(GObject *object)
{
    CcdSensorPanel *self = CCD_SENSOR_PANEL(object);

    g_clear_pointer(&self->rows, g_array_unref);
    g_clear_pointer(&self->model, ccd_model_unref);
    G_OBJECT_CLASS(ccd_sensor_panel_parent_class)->finalize(object);
}

static void ccd_sensor_panel_class_init(CcdSensorPanelClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ccd_sensor_panel_finalize;
    CCD_PANEL_CLASS(class)->build = build;
    CCD_PANEL_CLASS(class)->refresh = refresh;
}

static void ccd_sensor_panel_init(G_GNUC_UNUSED CcdSensorPanel *self)
{
}

GtkWidget *ccd_sensor_panel_new(CcdDocument *document, CcdViewState *view)
{
    return ccd_panel_new(CCD_TYPE_SENSOR_PANEL, document, view);
}
