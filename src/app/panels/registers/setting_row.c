#include "app/panels/registers/setting_row.h"

#include <glib/gi18n-lib.h>

#include "analysis/edit/setting_text.h"
#include "app/panels/registers/setting_control.h"
#include "app/widgets/widgets.h"

#define MAX_NAME_CHARS 8 /* Beside a label; a longer name is cut short where it lacks room */

struct _CcdSettingRow {
    GtkBox parent_instance;
    GtkWidget *line;
    GtkLabel *label;
    GtkLabel *caption;
    GtkLabel *problem;
    CcdSettingControl *control;
    CcdDocument *document;
    CcdIndex setting;
};

G_DEFINE_FINAL_TYPE(CcdSettingRow, ccd_setting_row, GTK_TYPE_BOX)

static void show_problem(CcdSettingRow *self, const char *message)
{
    ccd_label_show_problem(self->problem, message);
}

/* A field's choice says what it means itself, and its name is short. Any other setting has a line
 * for its caption, whatever that says, so that no control moves when it changes. */
static gboolean is_one_line(const CcdSetting *setting)
{
    return setting->kind == CCD_SETTING_FIELD && setting->choice_count > 0;
}

static void show_document(CcdSettingRow *self)
{
    const CcdSetup *setup = ccd_document_setup(self->document);
    const char *name = setup->device->settings[self->setting].name;
    const gint32 *values = ccd_document_values(self->document);
    gboolean inactive = FALSE;
    g_autofree char *meaning =
        ccd_setting_caption(setup->parameters, values, self->setting, &inactive);
    g_autofree char *both = meaning ? g_strdup_printf("%s · %s", name, meaning) : NULL;

    gtk_label_set_text(self->caption,
                       both && !is_one_line(&setup->device->settings[self->setting]) ? both : name);
    ccd_widget_update_tooltip(GTK_WIDGET(self->caption), both);
    ccd_widget_set_css_class(GTK_WIDGET(self), "inactive", inactive);
    ccd_setting_control_show(self->control, values[self->setting]);
    show_problem(self, NULL);
}

static void on_chosen(CcdSettingRow *self, int value)
{
    g_autoptr(GError) error = NULL;

    if (!ccd_document_set(self->document, self->setting, value, &error))
        show_document(self);
    if (!error && ccd_document_values(self->document)[self->setting] != value)
        show_problem(self, _("The event now sends that value, but it is not in force here. The "
                             "Sequence panel says why."));
    else
        show_problem(self, error ? error->message : NULL);
}

static void ccd_setting_row_finalize(GObject *object)
{
    g_object_unref(CCD_SETTING_ROW(object)->document);
    G_OBJECT_CLASS(ccd_setting_row_parent_class)->finalize(object);
}

static void ccd_setting_row_class_init(CcdSettingRowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = ccd_setting_row_finalize;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                CCD_UI_PATH "registers/setting_row.ui");
    gtk_widget_class_bind_template_child(widget_class, CcdSettingRow, line);
    gtk_widget_class_bind_template_child(widget_class, CcdSettingRow, label);
    gtk_widget_class_bind_template_child(widget_class, CcdSettingRow, problem);
}

static void ccd_setting_row_init(CcdSettingRow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

static char *describe_setting(const CcdDevice *device, const CcdSetting *setting)
{
    if (setting->latch == CCD_NONE)
        return g_strdup(setting->help);

    const CcdLatch *latch = &device->latches[setting->latch];
    g_autofree char *when = latch->basis == CCD_BASIS_ASSUMED
                                ? g_strdup_printf(_("Takes effect %s (assumed)."), latch->label)
                                : g_strdup_printf(_("Takes effect %s."), latch->label);
    return g_strstrip(g_strjoin("\n", setting->help, when, NULL));
}

GtkWidget *ccd_setting_row_new(CcdDocument *document, CcdIndex setting)
{
    CcdSettingRow *self = g_object_new(CCD_TYPE_SETTING_ROW, NULL);
    const CcdDevice *device = ccd_document_device(document);
    g_autofree char *description = describe_setting(device, &device->settings[setting]);
    GtkWidget *control = ccd_setting_control_new(device, setting);

    self->document = g_object_ref(document);
    self->setting = setting;
    self->control = CCD_SETTING_CONTROL(control);
    gtk_label_set_text(self->label, device->settings[setting].label);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->label), description);
    self->caption = GTK_LABEL(ccd_label_new(NULL, "setting-name"));
    gtk_label_set_ellipsize(self->caption, PANGO_ELLIPSIZE_END);
    if (is_one_line(&device->settings[setting])) {
        gtk_label_set_width_chars(self->caption,
                                  (int)MIN(strlen(device->settings[setting].name), MAX_NAME_CHARS));
        gtk_box_append(GTK_BOX(self->line), GTK_WIDGET(self->caption));
    } else {
        gtk_label_set_max_width_chars(self->caption, 1);
        gtk_widget_add_css_class(GTK_WIDGET(self->caption), "below");
        gtk_box_insert_child_after(GTK_BOX(self), GTK_WIDGET(self->caption), self->line);
    }
    gtk_box_append(GTK_BOX(self->line), control);

    g_signal_connect_object(control, "chosen", G_CALLBACK(on_chosen), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(control, "refused", G_CALLBACK(show_problem), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(control, "drag-begun", G_CALLBACK(ccd_document_begin_drag), document,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(control, "drag-ended", G_CALLBACK(ccd_document_end_drag), document,
                            G_CONNECT_SWAPPED);
    ccd_document_follow(document, G_CALLBACK(show_document), self);
    show_document(self);
    return GTK_WIDGET(self);
}
