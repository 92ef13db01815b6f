#include "app/panels/timing/parameter_cell.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "app/widgets/form.h"
#include "app/widgets/line_layout.h"
#include "app/widgets/widgets.h"
#include "device/value_text.h"

/* What fits in half the panel's width. */
#define NARROW_LABEL_CHARS 13
#define NARROW_VALUE_CHARS 5
#define WIDE_VALUE_CHARS 9

typedef enum {
    WAITING_NOTHING,
    WAITING_VALUE,
    WAITING_RESET,
} Waiting;

struct _CcdParameterCell {
    GtkBox parent_instance;
    const CcdParameter *parameter;
    CcdIndex index;
    GtkWidget *control; /* An entry, or a drop-down for choices */
    GtkLabel *mark;
    gboolean narrow;
    char *refusal;
    double value; /* These two are the document's */
    CcdBasis basis;
    Waiting waiting;
    gboolean showing;
};

G_DEFINE_FINAL_TYPE(CcdParameterCell, ccd_parameter_cell, GTK_TYPE_BOX)

static guint staged_signal;
static guint entered_signal;
static guint focused_signal;

CcdIndex ccd_parameter_cell_index(CcdParameterCell *self)
{
    return self->index;
}

gboolean ccd_parameter_cell_is_narrow(CcdParameterCell *self)
{
    return self->narrow;
}

static void show_value(CcdParameterCell *self, double value)
{
    self->showing = TRUE;
    if (GTK_IS_DROP_DOWN(self->control)) {
        for (CcdIndex i = 0; i < self->parameter->choice_count; i++)
            if (self->parameter->choices[i].value == (gint32)value)
                gtk_drop_down_set_selected(GTK_DROP_DOWN(self->control), (guint)i);
    } else {
        g_autofree char *text = ccd_parameter_to_text(self->parameter, value);
        if (!g_str_equal(text, gtk_editable_get_text(GTK_EDITABLE(self->control))))
            gtk_editable_set_text(GTK_EDITABLE(self->control), text);
    }
    self->showing = FALSE;
}

const char *ccd_parameter_cell_status(CcdParameterCell *self)
{
    static const char *const texts[] = {
        [CCD_BASIS_STATED] = N_("● Stated"),
        [CCD_BASIS_DERIVED] = N_("◆ Derived"),
        [CCD_BASIS_USER] = N_("★ Yours"),
        [CCD_BASIS_ASSUMED] = N_("≈ Assumed"),
    };

    return self->waiting != WAITING_NOTHING ? _("○ Not applied") : _(texts[self->basis]);
}

gboolean ccd_parameter_cell_is_own(CcdParameterCell *self)
{
    return self->waiting != WAITING_NOTHING ? self->waiting == WAITING_VALUE
                                            : self->basis == CCD_BASIS_USER;
}

static void show_basis(CcdParameterCell *self)
{
    const gboolean waiting = self->waiting != WAITING_NOTHING;
    const char *status = ccd_parameter_cell_status(self);
    const char *classes[] = {"basis", waiting ? "waiting" : ccd_basis_name(self->basis), NULL};
    g_autofree char *mark = g_utf8_substring(status, 0, 1);

    gtk_label_set_text(self->mark, mark);
    gtk_widget_set_css_classes(GTK_WIDGET(self->mark), classes);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->control),
                                   GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, status, -1);
    ccd_widget_set_css_class(self->control, "waiting", waiting);
}

void ccd_parameter_cell_show(CcdParameterCell *self, const CcdParameters *parameters)
{
    const double value = ccd_parameters_value(parameters, self->index);
    const CcdBasis basis = ccd_parameters_basis(parameters, self->index);

    /* A dragged edge changes one cell of a hundred. */
    if (value == self->value && basis == self->basis)
        return;
    self->value = value;
    self->basis = basis;
    /* A value set elsewhere, as at its edge, takes the place of one that was refused here. */
    if (self->waiting == WAITING_NOTHING || self->refusal)
        ccd_parameter_cell_discard(self);
}

void ccd_parameter_cell_set_refusal(CcdParameterCell *self, const char *message)
{
    g_free(self->refusal);
    self->refusal = g_strdup(message);
    ccd_widget_set_css_class(self->control, "error", message != NULL);
    gtk_accessible_update_state(
        GTK_ACCESSIBLE(self->control), GTK_ACCESSIBLE_STATE_INVALID,
        message ? GTK_ACCESSIBLE_INVALID_TRUE : GTK_ACCESSIBLE_INVALID_FALSE, -1);
}

const char *ccd_parameter_cell_refusal(CcdParameterCell *self)
{
    return self->refusal;
}

gboolean ccd_parameter_cell_is_waiting(CcdParameterCell *self)
{
    return self->waiting != WAITING_NOTHING;
}

static void set_waiting(CcdParameterCell *self, Waiting waiting)
{
    self->waiting = waiting;
    ccd_parameter_cell_set_refusal(self, NULL);
    show_basis(self);
}

void ccd_parameter_cell_discard(CcdParameterCell *self)
{
    set_waiting(self, WAITING_NOTHING);
    show_value(self, self->value);
}

static gboolean read_value(const CcdParameterCell *self, double *value, GError **error)
{
    if (GTK_IS_EDITABLE(self->control))
        return ccd_parameter_parse(
            self->parameter, gtk_editable_get_text(GTK_EDITABLE(self->control)), value, error);
    *value =
        self->parameter->choices[gtk_drop_down_get_selected(GTK_DROP_DOWN(self->control))].value;
    return TRUE;
}

void ccd_parameter_cell_store(CcdParameterCell *self, CcdParameters *parameters, const char *source)
{
    g_autoptr(GError) error = NULL;
    double value = 0;

    if (self->waiting == WAITING_RESET) {
        ccd_parameters_reset(parameters, self->index);
    } else if (self->waiting == WAITING_VALUE && read_value(self, &value, &error)) {
        /* Typing one's own value again does not wipe out its source. */
        if (*source || self->basis != CCD_BASIS_USER || value != self->value)
            ccd_parameters_set(parameters, self->index, value, *source ? source : NULL, &error);
    }
    if (error)
        ccd_parameter_cell_set_refusal(self, error->message);
}

void ccd_parameter_cell_focus(CcdParameterCell *self)
{
    gtk_widget_grab_focus(self->control);
}

static void stage(CcdParameterCell *self, Waiting waiting)
{
    set_waiting(self, waiting);
    g_signal_emit(self, staged_signal, 0);
}

static void on_changed(CcdParameterCell *self)
{
    const gboolean emptied =
        GTK_IS_EDITABLE(self->control) && !*gtk_editable_get_text(GTK_EDITABLE(self->control));

    if (!self->showing)
        stage(self, emptied ? WAITING_RESET : WAITING_VALUE);
}

static void on_entered(CcdParameterCell *self)
{
    g_signal_emit(self, entered_signal, 0);
}

static void on_focused(CcdParameterCell *self)
{
    g_signal_emit(self, focused_signal, 0);
}

void ccd_parameter_cell_confirm(CcdParameterCell *self)
{
    ccd_parameter_cell_focus(self);
    show_value(self, self->value);
    stage(self, WAITING_VALUE);
}

void ccd_parameter_cell_reset(CcdParameterCell *self)
{
    ccd_parameter_cell_focus(self);
    show_value(self, self->parameter->value);
    stage(self, self->basis == CCD_BASIS_USER ? WAITING_RESET : WAITING_NOTHING);
}

static GtkWidget *choices_new(CcdParameterCell *self, const char *name)
{
    GtkStringList *texts = gtk_string_list_new(NULL);

    for (CcdIndex i = 0; i < self->parameter->choice_count; i++)
        gtk_string_list_append(texts, self->parameter->choices[i].label);

    GtkWidget *choices = ccd_drop_down_new(texts, name);
    g_signal_connect_swapped(choices, "notify::selected", G_CALLBACK(on_changed), self);
    return choices;
}

static int value_chars(const CcdParameter *parameter)
{
    g_autofree char *least = ccd_parameter_to_text(parameter, parameter->minimum);
    g_autofree char *most = ccd_parameter_to_text(parameter, parameter->maximum);

    return MAX(strlen(least), strlen(most)) <= NARROW_VALUE_CHARS ? NARROW_VALUE_CHARS
                                                                  : WIDE_VALUE_CHARS;
}

static GtkWidget *entry_new(CcdParameterCell *self, const char *name)
{
    const int chars = value_chars(self->parameter);
    g_autofree char *built_in = ccd_parameter_to_text(self->parameter, self->parameter->value);
    GtkWidget *entry =
        g_object_new(GTK_TYPE_ENTRY, "width-chars", chars, "max-width-chars", chars, "xalign", 1.0,
                     "placeholder-text", built_in, "valign", GTK_ALIGN_CENTER, NULL);

    gtk_widget_add_css_class(entry, "value");
    ccd_widget_set_accessible_name(entry, name);
    g_signal_connect_swapped(entry, "changed", G_CALLBACK(on_changed), self);
    g_signal_connect_swapped(entry, "activate", G_CALLBACK(on_entered), self);
    return entry;
}

static void ccd_parameter_cell_finalize(GObject *object)
{
    g_free(CCD_PARAMETER_CELL(object)->refusal);
    G_OBJECT_CLASS(ccd_parameter_cell_parent_class)->finalize(object);
}

static guint add_signal(const char *name)
{
    return g_signal_new(name, CCD_TYPE_PARAMETER_CELL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                        G_TYPE_NONE, 0);
}

static void ccd_parameter_cell_class_init(CcdParameterCellClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ccd_parameter_cell_finalize;
    staged_signal = add_signal("staged");
    entered_signal = add_signal("entered");
    focused_signal = add_signal("focused");
}

static void ccd_parameter_cell_init(CcdParameterCell *self)
{
    GtkEventController *focus = gtk_event_controller_focus_new();

    self->value = NAN;
    ccd_line_layout_install(GTK_WIDGET(self), 0);
    gtk_widget_add_css_class(GTK_WIDGET(self), "parameter");
    g_signal_connect_swapped(focus, "enter", G_CALLBACK(on_focused), self);
    gtk_widget_add_controller(GTK_WIDGET(self), focus);
}

CcdParameterCell *ccd_parameter_cell_new(const CcdDevice *device, CcdIndex index, const char *label)
{
    CcdParameterCell *self = g_object_new(CCD_TYPE_PARAMETER_CELL, NULL);
    const CcdParameter *parameter = &device->parameters[index];
    g_autofree char *name = g_strdup_printf("%s (%s)", parameter->label, parameter->name);

    self->parameter = parameter;
    self->index = index;
    self->narrow = parameter->choice_count == 0 && value_chars(parameter) == NARROW_VALUE_CHARS &&
                   g_utf8_strlen(label, -1) <= NARROW_LABEL_CHARS;
    ccd_box_add(self, ccd_filling_paragraph_new(label, NULL));
    self->mark = ccd_box_add(self, gtk_label_new(NULL));
    self->control = ccd_box_add(self, parameter->choice_count > 0 ? choices_new(self, name)
                                                                  : entry_new(self, name));
    return self;
}
