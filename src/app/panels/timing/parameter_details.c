#include "app/panels/timing/parameter_details.h"

#include <glib/gi18n-lib.h>

#include "app/widgets/form.h"
#include "app/widgets/widgets.h"
#include "device/value_text.h"

#define SOURCE_LINES 3

struct _CcdParameterDetails {
    GtkBox parent_instance;
    CcdParameterCell *cell;
    GtkLabel *title;
    GtkLabel *facts;
    GtkLabel *source;
    GtkWidget *confirm;
    GtkWidget *reset;
};

G_DEFINE_FINAL_TYPE(CcdParameterDetails, ccd_parameter_details, GTK_TYPE_BOX)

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

static char *source_text(const CcdParameters *parameters, CcdIndex index)
{
    const CcdParameter *parameter = &ccd_parameters_device(parameters)->parameters[index];
    const char *source = ccd_parameters_source(parameters, index);

    if (!ccd_parameters_is_set(parameters, index))
        return g_strdup(source);

    g_autofree char *former = ccd_format_parameter(parameter, parameter->value);
    g_autofree char *built_in =
        g_strdup_printf(_("Built in: %s (%s)"), former, ccd_basis_label(parameter->basis));
    return g_strjoin(" · ", *source ? source : _("No source was given"), built_in, NULL);
}

/* The strip keeps its size, so the tooltip holds what is cut short. */
static void set_text(GtkLabel *label, const char *text)
{
    gtk_label_set_text(label, text);
    ccd_widget_update_tooltip(GTK_WIDGET(label), text);
}

void ccd_parameter_details_show(CcdParameterDetails *self, CcdParameterCell *cell,
                                const CcdParameters *parameters)
{
    const CcdIndex index = ccd_parameter_cell_index(cell);
    const CcdParameter *parameter = &ccd_parameters_device(parameters)->parameters[index];
    g_autofree char *range = range_text(parameter);
    g_autofree char *source = source_text(parameters, index);
    g_autofree char *reason =
        g_strjoin(*source ? " · " : "", ccd_parameter_cell_status(cell), source, NULL);

    self->cell = cell;
    set_text(self->title, parameter->label);
    set_text(self->facts, range);
    set_text(self->source, reason);
    gtk_widget_set_visible(GTK_WIDGET(self->facts), TRUE);
    gtk_widget_set_visible(self->confirm, !ccd_parameter_cell_is_own(cell));
    gtk_widget_set_visible(self->reset, ccd_parameter_cell_is_own(cell));
}

static void on_confirm(CcdParameterDetails *self)
{
    ccd_parameter_cell_confirm(self->cell);
}

static void on_reset(CcdParameterDetails *self)
{
    ccd_parameter_cell_reset(self->cell);
}

static GtkLabel *add_label(gpointer box, const char *text, const char *css_class, int lines)
{
    GtkLabel *label = ccd_box_add(box, ccd_filling_paragraph_new(text, css_class));

    g_object_set(label, "ellipsize", PANGO_ELLIPSIZE_END, "lines", lines, NULL);
    return label;
}

static GtkWidget *add_button(CcdParameterDetails *self, GtkWidget *line, const char *icon,
                             const char *name, GCallback clicked)
{
    GtkWidget *button = ccd_box_add(line, ccd_icon_button_new(icon, name, clicked, self));

    gtk_widget_add_css_class(button, "quiet");
    gtk_widget_set_visible(button, FALSE);
    return button;
}

static void ccd_parameter_details_class_init(G_GNUC_UNUSED CcdParameterDetailsClass *class)
{
}

static void ccd_parameter_details_init(CcdParameterDetails *self)
{
    GtkWidget *line = ccd_box_add(self, ccd_line_new(4, "details-title"));

    gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
    gtk_widget_add_css_class(GTK_WIDGET(self), "parameter-details");
    self->title = add_label(line, _("Type in a chart’s values"), "item-title", 1);
    self->confirm = add_button(self, line, "object-select-symbolic",
                               _("Confirm the value as your own"), G_CALLBACK(on_confirm));
    self->reset =
        add_button(self, line, "edit-undo-symbolic", _("Reset the value"), G_CALLBACK(on_reset));
    self->facts = add_label(self, NULL, "caption", 1);
    ccd_label_show_text(self->facts, NULL);
    self->source = add_label(self,
                             _("Tab goes to the next. Enter checks and applies them together, and "
                               "Escape drops one. ≈ marks what is assumed, and ★ what is yours."),
                             "caption", SOURCE_LINES);
}

GtkWidget *ccd_parameter_details_new(void)
{
    return g_object_new(CCD_TYPE_PARAMETER_DETAILS, NULL);
}
