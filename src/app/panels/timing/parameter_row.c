#include "app/panels/timing/parameter_row.h"

#include <glib/gi18n-lib.h>

#include "app/widgets/form.h"
#include "app/widgets/widgets.h"
#include "device/value_text.h"

typedef enum {
    WAITING_NOTHING,
    WAITING_VALUE,
    WAITING_RESET,
} Waiting;

struct _CcdParameterRow {
    GtkBox parent_instance;
    const CcdParameter *parameter;
    CcdIndex index;
    GtkWidget *control; /* An entry, or a drop-down for choices */
    GtkWidget *confirm;
    GtkWidget *reset;
    GtkLabel *basis_label;
    GtkLabel *source;
    GtkLabel *problem;
    double value; /* These two are the document's */
    CcdBasis basis;
    Waiting waiting;
    gboolean showing;
};

G_DEFINE_FINAL_TYPE(CcdParameterRow, ccd_parameter_row, GTK_TYPE_BOX)

static guint staged_signal;
static guint entered_signal;

static void show_value(CcdParameterRow *self, double value)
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

static void show_basis(CcdParameterRow *self)
{
    static const char *const texts[] = {
        [CCD_BASIS_STATED] = N_("● Stated"),
        [CCD_BASIS_DERIVED] = N_("◆ Derived"),
        [CCD_BASIS_USER] = N_("★ Yours"),
        [CCD_BASIS_ASSUMED] = N_("≈ Assumed"),
    };
    const gboolean waiting = self->waiting != WAITING_NOTHING;
    const char *text = waiting ? _("○ Not applied") : _(texts[self->basis]);
    const char *classes[] = {"basis", waiting ? "waiting" : ccd_basis_name(self->basis), NULL};
    const gboolean own = waiting ? self->waiting == WAITING_VALUE : self->basis == CCD_BASIS_USER;

    gtk_label_set_text(self->basis_label, text);
    gtk_widget_set_css_classes(GTK_WIDGET(self->basis_label), classes);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->control),
                                   GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, text, -1);
    ccd_widget_set_css_class(self->control, "waiting", waiting);
    gtk_widget_set_visible(self->confirm, !own);
    gtk_widget_set_visible(self->reset, own);
}

static char *source_text(const CcdParameterRow *self, const char *source)
{
    if (self->basis != CCD_BASIS_USER)
        return g_strdup(source);

    g_autofree char *former = ccd_format_parameter(self->parameter, self->parameter->value);
    g_autofree char *built_in =
        g_strdup_printf(_("Built in: %s (%s)"), former, ccd_basis_label(self->parameter->basis));
    return g_strjoin("\n", *source ? source : _("No source was given"), built_in, NULL);
}

void ccd_parameter_row_show(CcdParameterRow *self, const CcdParameters *parameters)
{
    self->value = ccd_parameters_value(parameters, self->index);
    self->basis = ccd_parameters_basis(parameters, self->index);

    g_autofree char *source = source_text(self, ccd_parameters_source(parameters, self->index));
    ccd_label_show_text(self->source, source);
    if (self->waiting == WAITING_NOTHING)
        show_value(self, self->value);
    show_basis(self);
}

gboolean ccd_parameter_row_is_waiting(CcdParameterRow *self)
{
    return self->waiting != WAITING_NOTHING;
}

static void set_waiting(CcdParameterRow *self, Waiting waiting)
{
    self->waiting = waiting;
    ccd_entry_show_problem(self->control, self->problem, NULL);
    show_basis(self);
}

void ccd_parameter_row_discard(CcdParameterRow *self)
{
    set_waiting(self, WAITING_NOTHING);
    show_value(self, self->value);
}

static gboolean read_value(const CcdParameterRow *self, double *value, GError **error)
{
    if (GTK_IS_EDITABLE(self->control))
        return ccd_parameter_parse(
            self->parameter, gtk_editable_get_text(GTK_EDITABLE(self->control)), value, error);
    *value =
        self->parameter->choices[gtk_drop_down_get_selected(GTK_DROP_DOWN(self->control))].value;
    return TRUE;
}

gboolean ccd_parameter_row_store(CcdParameterRow *self, CcdParameters *parameters,
                                 const char *source)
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
    ccd_entry_show_problem(self->control, self->problem, error ? error->message : NULL);
    return error == NULL;
}

void ccd_parameter_row_blame(CcdParameterRow *self, gboolean blamed)
{
    ccd_widget_set_css_class(self->control, "error", blamed);
}

void ccd_parameter_row_focus(CcdParameterRow *self)
{
    gtk_widget_grab_focus(self->control);
}

static void stage(CcdParameterRow *self, Waiting waiting)
{
    set_waiting(self, waiting);
    g_signal_emit(self, staged_signal, 0);
}

static void on_changed(CcdParameterRow *self)
{
    const gboolean emptied =
        GTK_IS_EDITABLE(self->control) && !*gtk_editable_get_text(GTK_EDITABLE(self->control));

    if (!self->showing)
        stage(self, emptied ? WAITING_RESET : WAITING_VALUE);
}

static void on_entered(CcdParameterRow *self)
{
    g_signal_emit(self, entered_signal, 0);
}

static void on_confirm(CcdParameterRow *self)
{
    ccd_parameter_row_focus(self);
    show_value(self, self->value);
    stage(self, WAITING_VALUE);
}

static void on_reset(CcdParameterRow *self)
{
    ccd_parameter_row_focus(self);
    show_value(self, self->parameter->value);
    stage(self, self->basis == CCD_BASIS_USER ? WAITING_RESET : WAITING_NOTHING);
}

static GtkWidget *choices_new(CcdParameterRow *self, const char *name)
{
    GtkStringList *texts = gtk_string_list_new(NULL);

    for (CcdIndex i = 0; i < self->parameter->choice_count; i++)
        gtk_string_list_append(texts, self->parameter->choices[i].label);

    GtkWidget *choices = ccd_drop_down_new(texts, name);
    g_signal_connect_swapped(choices, "notify::selected", G_CALLBACK(on_changed), self);
    return choices;
}

static GtkWidget *entry_new(CcdParameterRow *self, const char *name)
{
    g_autofree char *built_in = ccd_parameter_to_text(self->parameter, self->parameter->value);
    GtkWidget *entry =
        g_object_new(GTK_TYPE_ENTRY, "width-chars", 9, "max-width-chars", 9, "xalign", 1.0,
                     "placeholder-text", built_in, "valign", GTK_ALIGN_CENTER, NULL);

    gtk_widget_add_css_class(entry, "value");
    ccd_widget_set_accessible_name(entry, name);
    g_signal_connect_swapped(entry, "changed", G_CALLBACK(on_changed), self);
    g_signal_connect_swapped(entry, "activate", G_CALLBACK(on_entered), self);
    return entry;
}

/* Tab goes from entry to entry, where retyping confirms a value and emptying resets it. */
static GtkWidget *add_button(CcdParameterRow *self, GtkWidget *line, const char *icon,
                             const char *name, GCallback clicked)
{
    GtkWidget *button = ccd_box_add(line, ccd_icon_button_new(icon, name, clicked, self));

    gtk_widget_add_css_class(button, "quiet");
    gtk_widget_set_focusable(button, GTK_IS_DROP_DOWN(self->control));
    return button;
}

static char *range_text(const CcdParameter *parameter)
{
    if (parameter->choice_count > 0)
        return g_strdup(parameter->name);

    g_autofree char *least = parameter->unit == CCD_UNIT_HERTZ
                                 ? ccd_format_parameter(parameter, parameter->minimum)
                                 : ccd_format_number(parameter->minimum, 9);
    g_autofree char *most = ccd_format_parameter(parameter, parameter->maximum);
    /* Translators: a range, and the parameter's name in files. */
    return g_strdup_printf(_("%s to %s · %s"), least, most, parameter->name);
}

static void ccd_parameter_row_class_init(CcdParameterRowClass *class)
{
    staged_signal = g_signal_new("staged", G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL,
                                 NULL, NULL, G_TYPE_NONE, 0);
    entered_signal = g_signal_new("entered", G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL,
                                  NULL, NULL, G_TYPE_NONE, 0);
}

static void ccd_parameter_row_init(CcdParameterRow *self)
{
    gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
    gtk_widget_add_css_class(GTK_WIDGET(self), "parameter");
}

CcdParameterRow *ccd_parameter_row_new(const CcdParameter *parameter, CcdIndex index)
{
    CcdParameterRow *self = g_object_new(CCD_TYPE_PARAMETER_ROW, NULL);
    g_autofree char *name = g_strdup_printf("%s (%s)", parameter->label, parameter->name);
    g_autofree char *confirm = g_strdup_printf(_("Confirm %s as your own"), parameter->name);
    g_autofree char *reset = g_strdup_printf(_("Reset %s"), parameter->name);
    g_autofree char *range = range_text(parameter);
    GtkWidget *line = ccd_box_add(self, ccd_line_new(4, NULL));
    GtkWidget *facts = ccd_box_add(self, ccd_line_new(6, NULL));

    self->parameter = parameter;
    self->index = index;
    ccd_box_add(line, ccd_filling_paragraph_new(parameter->label, NULL));
    self->control = ccd_box_add(line, parameter->choice_count > 0 ? choices_new(self, name)
                                                                  : entry_new(self, name));
    self->confirm =
        add_button(self, line, "object-select-symbolic", confirm, G_CALLBACK(on_confirm));
    self->reset = add_button(self, line, "edit-undo-symbolic", reset, G_CALLBACK(on_reset));
    self->basis_label = ccd_box_add(facts, ccd_label_new(NULL, NULL));
    gtk_widget_set_valign(GTK_WIDGET(self->basis_label), GTK_ALIGN_START);
    ccd_box_add(facts, ccd_filling_paragraph_new(range, "caption"));
    self->source = ccd_box_add(self, ccd_paragraph_new(NULL, "caption"));
    self->problem = ccd_box_add(self, ccd_paragraph_new(NULL, "problem"));
    ccd_label_show_problem(self->problem, NULL);
    return self;
}
