#include "app/panels/registers/setting_control.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "app/widgets/form.h"
#include "app/widgets/widgets.h"
#include "device/value_text.h"

/* Past this, a slider has far fewer pixels than values. It then follows a square law, since the
 * small values of a wide field are the ones in most use. */
#define MAX_LINEAR_VALUE 255
#define PAGE_STEP 10

/* Past this, as for a time from microseconds to hours, a much steeper law spreads the decades. */
#define MAX_SQUARE_VALUE 1000000
#define STEEP_POWER 6

/* The entry is as wide as most values, and wider for a time or a very large count. */
#define ENTRY_CHARS 4
#define WIDE_ENTRY_CHARS 9

struct _CcdSettingControl {
    GtkBox parent_instance;
    const CcdDevice *device; /* Keeps `setting` alive */
    const CcdSetting *setting;
    gint32 value;
    gboolean showing;
    GtkDropDown *drop_down;
    GtkSwitch *toggle;
    GtkLabel *level;
    GtkRange *slider;
    GtkSpinButton *spin;
};

G_DEFINE_FINAL_TYPE(CcdSettingControl, ccd_setting_control, GTK_TYPE_BOX)

static guint chosen_signal;
static guint refused_signal;
static guint drag_begun_signal;
static guint drag_ended_signal;

static double slider_power(const CcdSettingControl *self)
{
    if (self->setting->maximum > MAX_SQUARE_VALUE)
        return STEEP_POWER;
    return self->setting->maximum > MAX_LINEAR_VALUE ? 2 : 1;
}

static const char *level_text(const CcdSettingControl *self)
{
    if (self->setting->kind == CCD_SETTING_PIN)
        return self->value ? _("High") : _("Low");
    return self->value ? "1" : "0";
}

void ccd_setting_control_show(CcdSettingControl *self, gint32 value)
{
    self->showing = TRUE;
    self->value = value;
    if (self->drop_down) {
        gtk_drop_down_set_selected(self->drop_down, (guint)value);
    } else if (self->toggle) {
        gtk_switch_set_active(self->toggle, value != 0);
        gtk_label_set_text(self->level, level_text(self));
    } else {
        g_autofree char *text = ccd_setting_to_number_text(self->setting, value);
        gtk_spin_button_set_value(self->spin, value);
        gtk_range_set_value(self->slider, pow(value, 1 / slider_power(self)));
        gtk_accessible_update_property(GTK_ACCESSIBLE(self->slider),
                                       GTK_ACCESSIBLE_PROPERTY_VALUE_TEXT, text, -1);
    }
    self->showing = FALSE;
}

static void choose(CcdSettingControl *self, gint32 value)
{
    if (!self->showing && value != self->value)
        g_signal_emit(self, chosen_signal, 0, value);
}

static void add_part(CcdSettingControl *self, GtkWidget *part, const char *name)
{
    gtk_widget_set_valign(part, GTK_ALIGN_CENTER);
    ccd_widget_set_accessible_name(part, name);
    gtk_accessible_update_property(GTK_ACCESSIBLE(part), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   self->setting->help, -1);
    gtk_box_append(GTK_BOX(self), part);
}

static void on_selected(CcdSettingControl *self)
{
    choose(self, (gint32)gtk_drop_down_get_selected(self->drop_down));
}

/* Values that act alike share a label, so those say their number too. */
static char *choice_text(const CcdSetting *setting, CcdIndex index)
{
    const CcdChoice *choice = &setting->choices[index];

    for (CcdIndex i = 0; i < setting->choice_count; i++)
        if (i != index && g_str_equal(setting->choices[i].label, choice->label))
            return g_strdup_printf("%s (%d)", choice->label, choice->value);
    return g_strdup(choice->label);
}

GtkStringList *ccd_setting_choice_texts(const CcdSetting *setting)
{
    GtkStringList *texts = gtk_string_list_new(NULL);

    for (CcdIndex i = 0; i < setting->choice_count; i++)
        gtk_string_list_take(texts, choice_text(setting, i));
    return texts;
}

static void add_drop_down(CcdSettingControl *self)
{
    self->drop_down = GTK_DROP_DOWN(
        ccd_drop_down_new(ccd_setting_choice_texts(self->setting), self->setting->label));
    add_part(self, GTK_WIDGET(self->drop_down), self->setting->label);
    g_signal_connect_object(self->drop_down, "notify::selected", G_CALLBACK(on_selected), self,
                            G_CONNECT_SWAPPED);
}

static void on_switched(CcdSettingControl *self)
{
    choose(self, gtk_switch_get_active(self->toggle) ? 1 : 0);
}

static void add_switch(CcdSettingControl *self)
{
    self->level = GTK_LABEL(ccd_label_new(NULL, "caption"));
    self->toggle = GTK_SWITCH(gtk_switch_new());
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->level));
    add_part(self, GTK_WIDGET(self->toggle), self->setting->label);
    g_signal_connect_object(self->toggle, "notify::active", G_CALLBACK(on_switched), self,
                            G_CONNECT_SWAPPED);
}

static double steps_of(GtkScrollType scroll)
{
    switch (scroll) {
    case GTK_SCROLL_STEP_BACKWARD:
    case GTK_SCROLL_STEP_FORWARD:
    case GTK_SCROLL_STEP_UP:
    case GTK_SCROLL_STEP_DOWN:
    case GTK_SCROLL_STEP_LEFT:
    case GTK_SCROLL_STEP_RIGHT:
        return 1;
    case GTK_SCROLL_JUMP:
    case GTK_SCROLL_START:
    case GTK_SCROLL_END:
    case GTK_SCROLL_NONE:
        return 0;
    default:
        return PAGE_STEP;
    }
}

static gboolean on_slid(CcdSettingControl *self, GtkScrollType scroll, double position)
{
    const double steps = steps_of(scroll);
    const double direction = position > gtk_range_get_value(self->slider) ? 1 : -1;
    const double value =
        steps > 0 ? self->value + direction * steps : pow(MAX(position, 0), slider_power(self));

    /* At the top, a key press gives the same position again. */
    if (steps == 0 || position != gtk_range_get_value(self->slider))
        choose(self, (gint32)round(CLAMP(value, self->setting->minimum, self->setting->maximum)));
    return GDK_EVENT_STOP;
}

static void on_spun(CcdSettingControl *self)
{
    choose(self, gtk_spin_button_get_value_as_int(self->spin));
}

/* Reads what files read, hex included, and refuses where GTK would clamp. */
static int on_spin_input(CcdSettingControl *self, double *result)
{
    g_autoptr(GError) error = NULL;
    gint32 value = self->value;

    if (!ccd_setting_parse(self->setting, gtk_editable_get_text(GTK_EDITABLE(self->spin)), &value,
                           &error))
        g_signal_emit(self, refused_signal, 0, error->message);
    *result = value;
    return TRUE;
}

static gboolean on_spin_output(CcdSettingControl *self)
{
    g_autofree char *text =
        ccd_setting_to_number_text(self->setting, gtk_spin_button_get_value_as_int(self->spin));

    if (!g_str_equal(text, gtk_editable_get_text(GTK_EDITABLE(self->spin))))
        gtk_editable_set_text(GTK_EDITABLE(self->spin), text);
    return TRUE;
}

static gboolean on_event(CcdSettingControl *self, GdkEvent *event)
{
    switch (gdk_event_get_event_type(event)) {
    case GDK_BUTTON_PRESS:
    case GDK_TOUCH_BEGIN:
        if (!gdk_event_triggers_context_menu(event))
            g_signal_emit(self, drag_begun_signal, 0);
        break;
    case GDK_BUTTON_RELEASE:
    case GDK_TOUCH_END:
    case GDK_TOUCH_CANCEL:
    case GDK_GRAB_BROKEN:
        g_signal_emit(self, drag_ended_signal, 0);
        break;
    default:
        break;
    }
    return GDK_EVENT_PROPAGATE;
}

/* Scrolling the panel must not change whichever value passes under the pointer. */
static void ignore_wheel(GtkWidget *widget)
{
    g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(widget);

    for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
        g_autoptr(GObject) controller = g_list_model_get_item(controllers, i);
        if (GTK_IS_EVENT_CONTROLLER_SCROLL(controller))
            gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(controller),
                                                       GTK_PHASE_NONE);
    }
}

static void add_slider(CcdSettingControl *self)
{
    const double minimum = self->setting->minimum;
    const double maximum = MAX(self->setting->maximum, minimum + 1); /* A slider needs a range */
    const int chars = maximum > MAX_SQUARE_VALUE || self->setting->unit == CCD_SETTING_TIME
                          ? WIDE_ENTRY_CHARS
                          : ENTRY_CHARS;
    g_autofree char *slider_name = g_strdup_printf(_("%s slider"), self->setting->label);
    GtkWidget *slider =
        gtk_scale_new_with_range(GTK_ORIENTATION_HORIZONTAL, pow(minimum, 1 / slider_power(self)),
                                 pow(maximum, 1 / slider_power(self)), 1);
    GtkWidget *spin = gtk_spin_button_new_with_range(minimum, self->setting->maximum, 1);
    GtkEventController *watcher = gtk_event_controller_legacy_new();

    self->slider = GTK_RANGE(slider);
    self->spin = GTK_SPIN_BUTTON(spin);
    gtk_range_set_round_digits(self->slider, -1);
    gtk_spin_button_set_numeric(self->spin, FALSE);
    gtk_editable_set_width_chars(GTK_EDITABLE(spin), chars);
    gtk_editable_set_max_width_chars(GTK_EDITABLE(spin), chars);
    ignore_wheel(slider);
    ignore_wheel(spin);
    add_part(self, slider, slider_name);
    add_part(self, spin, self->setting->label);
    g_signal_connect_object(slider, "change-value", G_CALLBACK(on_slid), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(spin, "value-changed", G_CALLBACK(on_spun), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(spin, "output", G_CALLBACK(on_spin_output), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(spin, "input", G_CALLBACK(on_spin_input), self, G_CONNECT_SWAPPED);

    /* The slider claims its gestures, so only the raw events tell where a drag ends. */
    gtk_event_controller_set_propagation_phase(watcher, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(watcher, "event", G_CALLBACK(on_event), self);
    gtk_widget_add_controller(GTK_WIDGET(self), watcher);
}

static void ccd_setting_control_finalize(GObject *object)
{
    ccd_device_unref(CCD_SETTING_CONTROL(object)->device);
    G_OBJECT_CLASS(ccd_setting_control_parent_class)->finalize(object);
}

static guint add_signal(const char *name, GType argument)
{
    return g_signal_new(name, CCD_TYPE_SETTING_CONTROL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                        G_TYPE_NONE, argument == G_TYPE_NONE ? 0 : 1, argument);
}

static void ccd_setting_control_class_init(CcdSettingControlClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ccd_setting_control_finalize;
    chosen_signal = add_signal("chosen", G_TYPE_INT);
    refused_signal = add_signal("refused", G_TYPE_STRING);
    drag_begun_signal = add_signal("drag-begun", G_TYPE_NONE);
    drag_ended_signal = add_signal("drag-ended", G_TYPE_NONE);
}

static void ccd_setting_control_init(CcdSettingControl *self)
{
    gtk_box_set_spacing(GTK_BOX(self), 8);
}

GtkWidget *ccd_setting_control_new(const CcdDevice *device, CcdIndex setting)
{
    CcdSettingControl *self = g_object_new(CCD_TYPE_SETTING_CONTROL, NULL);

    self->device = ccd_device_ref(device);
    self->setting = &device->settings[setting];
    if (self->setting->choice_count > 0)
        add_drop_down(self);
    else if (self->setting->maximum <= 1 && self->setting->minimum == 0 &&
             self->setting->unit != CCD_SETTING_TIME)
        add_switch(self);
    else
        add_slider(self);
    return GTK_WIDGET(self);
}
