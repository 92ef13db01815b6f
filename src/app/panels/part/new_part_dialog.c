#include "app/panels/part/new_part_dialog.h"

#include <glib/gi18n-lib.h>

#include "app/shell/files/saving.h"
#include "app/shell/side_panel.h"
#include "app/widgets/form.h"
#include "app/widgets/widgets.h"
#include "device/value_text.h"
#include "document/part/new_part.h"
#include "files/catalog.h"

#define FORM_KEY "ccd-new-part-form"
#define MADE_KEY "ccd-new-part"
#define TEXT_WIDTH_CHARS 52
#define CLOCK_DIGITS 9

static const struct {
    CcdSensorKind kind;
    const char *label;
    const char *help;
} templates[] = {
    {CCD_SENSOR_INTERLINE, N_("Interline sensor"),
     N_("A readout pulse moves the picture into covered registers beside the photodiodes.")},
    {CCD_SENSOR_FULL_FRAME, N_("Full-frame sensor"),
     N_("The picture is shifted out of the exposed area, behind a mechanical shutter.")},
    {CCD_SENSOR_FRAME_TRANSFER, N_("Frame-transfer sensor"),
     N_("A quick shift moves the picture into a covered storage area, from which it is read.")},
    {CCD_SENSOR_LINEAR, N_("Linear sensor"), N_("One line of pixels, with a transfer gate.")},
};

typedef enum {
    FIELD_COLUMNS,
    FIELD_ROWS,
    FIELD_PHASES,
    FIELD_CLOCK,
    FIELD_COUNT,
} Field;

static const char *const field_labels[FIELD_COUNT] = {N_("Pixels in a line"), N_("Rows"),
                                                      N_("Vertical phases"), N_("Pixel clock")};

/* It belongs to the dialog. */
typedef struct {
    CcdWindow *window;
    GPtrArray *originals; /* Of CcdDevice; they follow the templates in `start` */
    GtkGrid *grid;
    int row_count;
    GtkDropDown *start;
    GtkLabel *help;
    GtkEditable *name;
    GtkEditable *fields[FIELD_COUNT];
    gboolean typed[FIELD_COUNT]; /* Those stay when another template is chosen */
    gboolean showing;
    GtkLabel *caution;
    GtkLabel *problem;
} Form;

static void form_free(gpointer data)
{
    Form *form = data;

    g_ptr_array_unref(form->originals);
    g_free(form);
}

/* NULL while a template is chosen. */
static const CcdDevice *original_of(const Form *form)
{
    const guint start = gtk_drop_down_get_selected(form->start);

    return start < G_N_ELEMENTS(templates)
               ? NULL
               : form->originals->pdata[start - G_N_ELEMENTS(templates)];
}

static CcdPartForm defaults_of(const Form *form)
{
    const CcdDevice *original = original_of(form);

    if (!original)
        return ccd_part_form_default(templates[gtk_drop_down_get_selected(form->start)].kind);

    const CcdSensor *sensor = original->sensor ? original->sensor : &(CcdSensor){0};
    const CcdIndex clock = ccd_device_index(original, CCD_LIST_PARAMETERS, "oscillator_hz");
    return (CcdPartForm){sensor->kind, sensor->columns.effective, sensor->rows.effective,
                         sensor->phase_count,
                         original->parameters[clock].value / original->pixel_divide};
}

static void show_start(Form *form)
{
    const CcdDevice *original = original_of(form);
    const CcdPartForm defaults = defaults_of(form);
    const gint32 counts[] = {defaults.columns, defaults.rows, defaults.phases};

    gtk_label_set_text(form->help,
                       original ? original->summary
                                : _(templates[gtk_drop_down_get_selected(form->start)].help));
    gtk_label_set_text(
        form->caution,
        original
            ? _("A copy keeps these numbers, with its edges and rules. Change the clock in the "
                "Timing panel, and the rest in the part’s text.")
            : _("A template gives a whole picture, but its edges and black pixels are guesses. "
                "Check them against your datasheet before you drive a sensor."));
    ccd_label_show_problem(form->problem, NULL);
    form->showing = TRUE;
    for (Field field = 0; field < FIELD_COUNT; field++) {
        const gboolean applies =
            defaults.kind != CCD_SENSOR_LINEAR || field == FIELD_COLUMNS || field == FIELD_CLOCK;
        g_autofree char *text = field == FIELD_CLOCK
                                    ? ccd_format_frequency(defaults.clock_hz, CLOCK_DIGITS)
                                    : g_strdup_printf("%d", counts[field]);

        form->typed[field] = form->typed[field] && applies && !original;
        if (!form->typed[field])
            gtk_editable_set_text(form->fields[field],
                                  applies && !g_str_equal(text, "0") ? text : "");
        gtk_widget_set_sensitive(GTK_WIDGET(form->fields[field]), applies && !original);
    }
    form->showing = FALSE;
}

static void on_typed(Form *form, GtkEditable *entry)
{
    for (Field field = 0; field < FIELD_COUNT && !form->showing; field++)
        form->typed[field] = form->typed[field] || entry == form->fields[field];
}

static gboolean read_field(const Form *form, Field field, CcdPartForm *numbers, GError **error)
{
    gint32 *const counts[] = {&numbers->columns, &numbers->rows, &numbers->phases};
    const char *text = gtk_editable_get_text(form->fields[field]);
    gint64 count = 0;

    if (!gtk_widget_get_sensitive(GTK_WIDGET(form->fields[field])))
        return TRUE;
    if (field == FIELD_CLOCK)
        return ccd_parameter_parse(&(CcdParameter){.unit = CCD_UNIT_HERTZ}, text,
                                   &numbers->clock_hz, error);
    if (!ccd_integer_parse(text, &count, error))
        return FALSE;
    *counts[field] = (gint32)CLAMP(count, 0, G_MAXINT32);
    return TRUE;
}

static const CcdDevice *make_part(const Form *form, GError **error)
{
    const char *name = gtk_editable_get_text(form->name);
    CcdPartForm numbers = defaults_of(form);

    if (original_of(form))
        return ccd_part_from_copy(name, original_of(form), error);
    for (Field field = 0; field < FIELD_COUNT; field++) {
        if (!read_field(form, field, &numbers, error)) {
            g_prefix_error(error, "%s: ", _(field_labels[field]));
            return NULL;
        }
    }
    return ccd_part_from_template(name, &numbers, error);
}

static void open_made_part(CcdWindow *window, G_GNUC_UNUSED const char *argument)
{
    CcdDocument *document = ccd_window_document(window);
    g_autoptr(CcdSetup) setup = g_object_steal_data(G_OBJECT(window), MADE_KEY);
    g_autoptr(GError) error = NULL;

    if (!ccd_document_replace(document, setup, NULL, &error)) {
        ccd_alert_show(window, _("The part was not opened"), error->message);
        return;
    }
    ccd_document_set_saved_part_text(document, NULL);
    ccd_side_panel_show(window, "pins");
}

static void on_response(GtkWindow *dialog, int response, const Form *form)
{
    CcdWindow *window = form->window;
    g_autoptr(GError) error = NULL;
    g_autoptr(CcdDeviceRef) device =
        response == GTK_RESPONSE_ACCEPT ? make_part(form, &error) : NULL;

    if (error) {
        ccd_label_show_problem(form->problem, error->message);
        return;
    }
    gtk_window_destroy(dialog);
    if (!device)
        return;
    g_object_set_data_full(G_OBJECT(window), MADE_KEY, ccd_setup_new(device),
                           (GDestroyNotify)ccd_setup_free);
    ccd_saving_guard(window, open_made_part, NULL);
}

static gpointer add_row(Form *form, const char *label, GtkWidget *widget)
{
    gtk_grid_attach(form->grid, ccd_label_new(label, NULL), 0, form->row_count, 1, 1);
    gtk_grid_attach(form->grid, widget, 1, form->row_count++, 1, 1);
    ccd_widget_set_accessible_name(widget, label);
    return widget;
}

static GtkEditable *add_entry(Form *form, const char *label)
{
    return add_row(form, label,
                   g_object_new(GTK_TYPE_ENTRY, "activates-default", TRUE, "hexpand", TRUE, NULL));
}

static GtkLabel *add_text(Form *form, const char *css_class)
{
    GtkWidget *label = ccd_wide_paragraph_new(NULL, css_class, TEXT_WIDTH_CHARS);

    gtk_grid_attach(form->grid, label, 1, form->row_count++, 1, 1);
    return GTK_LABEL(label);
}

/* The document's own part stands for its file, which may lack its latest edits. */
static GPtrArray *list_originals(const CcdDevice *present)
{
    GPtrArray *devices = ccd_catalog_list();

    for (guint i = devices->len; i-- > 0;) {
        const CcdDevice *device = devices->pdata[i];
        if (!device->table || (present->path && g_strcmp0(device->path, present->path) == 0))
            g_ptr_array_remove_index(devices, i);
    }
    if (present->path)
        g_ptr_array_add(devices, (gpointer)ccd_device_ref(present));
    return devices;
}

/* `original` may be NULL. */
static void add_starts(Form *form, const CcdDevice *original)
{
    GtkStringList *starts = gtk_string_list_new(NULL);
    guint index = 0;

    for (gsize i = 0; i < G_N_ELEMENTS(templates); i++)
        gtk_string_list_append(starts, _(templates[i].label));
    for (guint i = 0; i < form->originals->len; i++)
        gtk_string_list_take(starts,
                             g_strdup_printf(_("A copy of %s"),
                                             ((const CcdDevice *)form->originals->pdata[i])->name));
    form->start = add_row(form, _("Start from"), ccd_drop_down_new(starts, ""));
    if (g_ptr_array_find(form->originals, original, &index))
        gtk_drop_down_set_selected(form->start, G_N_ELEMENTS(templates) + index);
    g_signal_connect_swapped(form->start, "notify::selected", G_CALLBACK(show_start), form);
}

static void show_dialog(CcdWindow *window, const CcdDevice *original)
{
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 8, "column-spacing", 16, NULL);
    GtkDialog *dialog = ccd_dialog_new(window, _("New Part"), GTK_WIDGET(grid));
    Form *form = g_new(Form, 1);

    *form = (Form){window, list_originals(ccd_document_device(ccd_window_document(window))),
                   .grid = grid};
    g_object_set_data_full(G_OBJECT(dialog), FORM_KEY, form, form_free);
    form->name = add_entry(form, _("Name"));
    gtk_editable_set_text(form->name, _("My sensor"));
    add_starts(form, original);
    form->help = add_text(form, "caption");
    for (Field field = 0; field < FIELD_COUNT; field++) {
        form->fields[field] = add_entry(form, _(field_labels[field]));
        g_signal_connect_swapped(form->fields[field], "changed", G_CALLBACK(on_typed), form);
    }
    form->caution = add_text(form, "caption");
    form->problem = add_text(form, "problem");
    show_start(form);

    gtk_widget_add_css_class(GTK_WIDGET(form->grid), "new-part");
    gtk_window_set_resizable(GTK_WINDOW(dialog), FALSE);
    ccd_dialog_add_answers(dialog, _("C_reate"), NULL);
    g_signal_connect(dialog, "response", G_CALLBACK(on_response), form);
    gtk_window_present(GTK_WINDOW(dialog));
    gtk_widget_grab_focus(GTK_WIDGET(form->name));
}

static void on_make_part(CcdWindow *window)
{
    show_dialog(window, NULL);
}

static void on_edit_part(CcdWindow *window)
{
    const CcdDevice *device = ccd_document_device(ccd_window_document(window));

    if (device->built_in)
        show_dialog(window, device);
    else
        ccd_side_panel_show(window, "pins");
}

static void on_replaced(CcdWindow *window)
{
    ccd_window_enable_command(window, "edit-part",
                              ccd_document_device(ccd_window_document(window))->table != NULL);
}

void ccd_new_part_actions_add(CcdWindow *window)
{
    static const CcdWindowCommand commands[] = {
        {"make-part", G_CALLBACK(on_make_part), NULL},
        {"edit-part", G_CALLBACK(on_edit_part), NULL},
    };

    ccd_window_add_commands(window, commands, G_N_ELEMENTS(commands));
    g_signal_connect_swapped(ccd_window_document(window), "replaced::whole",
                             G_CALLBACK(on_replaced), window);
    on_replaced(window);
}
