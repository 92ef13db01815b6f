#include "app/panels/part/name_list.h"

#include <glib/gi18n-lib.h>

#include "app/widgets/form.h"
#include "app/widgets/widgets.h"
#include "chart/view/row_order.h"
#include "device/value_text.h"
#include "document/part/edit.h"
#include "document/part/names.h"
#include "document/part/pulses.h"

#define SHOWN_KEY "ccd-shown"
#define NAME_WIDTH_CHARS 8
#define NUMBER_WIDTH_CHARS 6

/* The grid's row 0 holds the headings. */
typedef enum {
    COLUMN_NAME,
    COLUMN_FIRST,  /* A signal's kind, or a setting's maximum */
    COLUMN_SECOND, /* Its idle level, or its default */
    COLUMN_REMOVE,
} Column;

/* In the order of CcdSignalGroup. */
static const struct {
    const char *name;
    const char *label;
} kinds[] = {
    {"sync", N_("Sync")},       {"vertical", N_("Vertical")}, {"horizontal", N_("Horizontal")},
    {"shutter", N_("Shutter")}, {"clamp", N_("Clamp")},       {"clock", N_("Clock")},
    {"input", N_("Input")},
};

struct _CcdNameList {
    GtkBox parent_instance;
    CcdViewState *view;
    CcdDeviceList list;
    const CcdDevice *device; /* On show */
    CcdIndex count;
    gboolean showing;
    GtkGrid *grid;
    GtkWidget *new_name;
    GtkLabel *problem;
};

G_DEFINE_FINAL_TYPE(CcdNameList, ccd_name_list, GTK_TYPE_BOX)

static gpointer cell(CcdNameList *self, Column column, CcdIndex index)
{
    return gtk_grid_get_child_at(self->grid, (int)column, index + 1);
}

static const char *name_at(CcdNameList *self, CcdIndex index)
{
    return self->list == CCD_LIST_SIGNALS ? self->device->signals[index].name
                                          : self->device->settings[index].name;
}

static void name_cell(GtkWidget *widget, const char *heading, const char *name)
{
    /* Translators: as in "Name of V1". */
    g_autofree char *text = g_strdup_printf(_("%s of %s"), heading, name);

    ccd_widget_set_accessible_name(widget, text);
}

static void show_entry(GtkEditable *entry, const char *text)
{
    g_object_set_data_full(G_OBJECT(entry), SHOWN_KEY, g_strdup(text), g_free);
    gtk_widget_remove_css_class(GTK_WIDGET(entry), "error");
    if (!g_str_equal(text, gtk_editable_get_text(entry)))
        gtk_editable_set_text(entry, text);
}

/* A list that is the same stays, since it may be the one that has just been used. */
static void show_levels(GtkDropDown *drop_down, const CcdSignal *signal)
{
    GtkStringList *levels = GTK_STRING_LIST(gtk_drop_down_get_model(drop_down));
    const guint former = g_list_model_get_n_items(G_LIST_MODEL(levels));
    const char *names[CCD_MAX_LEVELS + 2] = {NULL};
    gboolean same = TRUE;

    memcpy(names, signal->level_names, signal->level_count * sizeof *names);
    names[signal->level_count] =
        signal->pixel_rate ? ccd_pulse_level_name(signal, CCD_LEVEL_CLOCK) : NULL;
    for (guint i = 0; i < G_N_ELEMENTS(names); i++)
        same = same && g_strcmp0(names[i], gtk_string_list_get_string(levels, i)) == 0;
    if (!same)
        gtk_string_list_splice(levels, 0, former, names);
    gtk_drop_down_set_selected(drop_down, MIN(signal->idle, signal->level_count));
}

static void show_setting(CcdNameList *self, CcdIndex index)
{
    const CcdSetting *setting = &self->device->settings[index];
    g_autofree char *maximum = ccd_setting_to_text(setting, setting->maximum);
    g_autofree char *reset = ccd_setting_to_text(setting, setting->reset_value);

    show_entry(cell(self, COLUMN_FIRST, index), maximum);
    show_entry(cell(self, COLUMN_SECOND, index), reset);
    gtk_widget_set_sensitive(cell(self, COLUMN_FIRST, index),
                             setting->kind == CCD_SETTING_OPTION && setting->choice_count == 0);
}

static void show_row(CcdNameList *self, CcdIndex index)
{
    g_autofree char *removal = g_strdup_printf(_("Remove %s"), name_at(self, index));

    show_entry(cell(self, COLUMN_NAME, index), name_at(self, index));
    for (Column column = COLUMN_NAME; column < COLUMN_REMOVE; column++)
        name_cell(cell(self, column, index), gtk_label_get_text(cell(self, column, -1)),
                  name_at(self, index));
    ccd_widget_set_accessible_name(cell(self, COLUMN_REMOVE, index), removal);
    if (self->list == CCD_LIST_SETTINGS) {
        show_setting(self, index);
        return;
    }
    gtk_drop_down_set_selected(cell(self, COLUMN_FIRST, index), self->device->signals[index].group);
    show_levels(cell(self, COLUMN_SECOND, index), &self->device->signals[index]);
}

/* Makes in the text the change that a cell now shows. */
static gboolean write_cell(CcdNameList *self, GtkWidget *widget, CcdJson root, GError **error)
{
    int column = 0;
    int row = 0;

    gtk_grid_query_child(self->grid, widget, &column, &row, NULL, NULL);

    const char *name = name_at(self, (CcdIndex)(row - 1));
    const CcdJson definition = ccd_part_definition(root, self->list, name);
    g_autofree char *text = GTK_IS_EDITABLE(widget)
                                ? g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(widget))))
                                : NULL;

    if (column == COLUMN_NAME)
        return ccd_part_rename(root, self->device, self->list, name, text, error);
    if (column == COLUMN_REMOVE)
        ccd_part_remove_name(root, self->list, name);
    else if (text)
        ccd_part_set_number(definition, column == COLUMN_FIRST ? "maximum" : "reset", text);
    else if (column == COLUMN_FIRST)
        ccd_json_set_string(definition, "kind",
                            kinds[gtk_drop_down_get_selected(GTK_DROP_DOWN(widget))].name);
    else
        ccd_json_set_string(
            definition, "idle",
            gtk_string_object_get_string(gtk_drop_down_get_selected_item(GTK_DROP_DOWN(widget))));
    return TRUE;
}

static void refuse(CcdNameList *self, GtkWidget *widget, const GError *error)
{
    int row = 0;

    if (GTK_IS_EDITABLE(widget)) {
        ccd_entry_show_problem(widget, self->problem, error->message);
        return;
    }
    gtk_grid_query_child(self->grid, widget, NULL, &row, NULL, NULL);

    g_autofree char *text = g_strdup_printf(GTK_IS_BUTTON(widget) ? _("%s cannot be removed: %s")
                                                                  : _("%s stays as it is: %s"),
                                            name_at(self, (CcdIndex)(row - 1)), error->message);
    ccd_label_show_problem(self->problem, text);
    self->showing = TRUE;
    show_row(self, (CcdIndex)(row - 1));
    self->showing = FALSE;
}

static void on_cell_changed(GtkWidget *widget)
{
    CcdNameList *self = (CcdNameList *)gtk_widget_get_ancestor(widget, CCD_TYPE_NAME_LIST);

    if (!self || self->showing ||
        (GTK_IS_EDITABLE(widget) && g_strcmp0(gtk_editable_get_text(GTK_EDITABLE(widget)),
                                              g_object_get_data(G_OBJECT(widget), SHOWN_KEY)) == 0))
        return;

    CcdDocument *document = ccd_view_state_document(self->view);
    if (ccd_document_device(document) != self->device) /* It is being taken down. */
        return;

    g_autoptr(GError) error = NULL;
    g_autoptr(CcdJsonDocument) json = ccd_part_edit_begin(document, &error);
    if (!json || !write_cell(self, widget, ccd_json_root(json), &error) ||
        !ccd_part_edit_commit(document, json, &error))
        refuse(self, widget, error);
}

static void on_cell_clicked(G_GNUC_UNUSED CcdNameList *self, GtkWidget *button)
{
    on_cell_changed(button);
}

static GtkWidget *entry_new(int width_chars)
{
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "width-chars", width_chars, "max-width-chars",
                                    width_chars, NULL);

    ccd_entry_on_done(entry, G_CALLBACK(on_cell_changed), entry);
    return entry;
}

static GtkWidget *detail_new(CcdNameList *self, Column column)
{
    if (self->list == CCD_LIST_SETTINGS)
        return entry_new(NUMBER_WIDTH_CHARS);

    GtkStringList *texts = gtk_string_list_new(NULL);
    for (gsize i = 0; column == COLUMN_FIRST && i < G_N_ELEMENTS(kinds); i++)
        gtk_string_list_append(texts, _(kinds[i].label));

    GtkWidget *drop_down = ccd_drop_down_new(texts, "");
    gtk_widget_add_css_class(drop_down, column == COLUMN_FIRST ? "kind" : "level");
    g_signal_connect(drop_down, "notify::selected", G_CALLBACK(on_cell_changed), NULL);
    return drop_down;
}

static void add_row(CcdNameList *self)
{
    GtkWidget *cells[] = {entry_new(NAME_WIDTH_CHARS), detail_new(self, COLUMN_FIRST),
                          detail_new(self, COLUMN_SECOND),
                          ccd_icon_button_new("window-close-symbolic", _("Remove"),
                                              G_CALLBACK(on_cell_clicked), self)};

    self->count++;
    gtk_widget_set_hexpand(cells[COLUMN_NAME], TRUE);
    gtk_widget_add_css_class(cells[COLUMN_REMOVE], "quiet");
    for (int column = COLUMN_NAME; column <= COLUMN_REMOVE; column++)
        gtk_grid_attach(self->grid, cells[column], column, self->count, 1, 1);
}

/* Rows are kept and filled anew, so that the keyboard stays where it is. */
static void refresh(CcdNameList *self)
{
    const CcdDevice *device = ccd_document_device(ccd_view_state_document(self->view));
    const int count = self->list == CCD_LIST_SIGNALS ? device->signal_count : device->setting_count;

    self->showing = TRUE;
    g_clear_pointer(&self->device, ccd_device_unref);
    self->device = ccd_device_ref(device);
    while (self->count > count)
        gtk_grid_remove_row(self->grid, self->count--);
    while (self->count < count)
        add_row(self);
    for (CcdIndex i = 0; i < count; i++)
        show_row(self, i);
    ccd_entry_show_problem(self->new_name, self->problem, NULL);
    self->showing = FALSE;
}

static void select_last_signal(CcdNameList *self)
{
    CcdView view = *ccd_view_state_view(self->view);

    view.signal = (CcdIndex)(self->count - 1);
    ccd_view_show_row(&view, ccd_view_state_model(self->view), CCD_CHART_H, view.signal);
    ccd_view_state_set_chart(self->view, CCD_CHART_H);
    ccd_view_state_set(self->view, &view);
}

static void on_add(CcdNameList *self)
{
    CcdDocument *document = ccd_view_state_document(self->view);
    g_autofree char *name =
        g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->new_name))));
    g_autoptr(GError) error = NULL;

    if (!*name) {
        gtk_widget_grab_focus(self->new_name);
        return;
    }

    g_autoptr(CcdJsonDocument) json = ccd_part_edit_begin(document, &error);
    if (json)
        ccd_part_add_name(ccd_json_root(json), self->list, name);
    if (!json || !ccd_part_edit_commit(document, json, &error)) {
        refuse(self, self->new_name, error);
        return;
    }
    gtk_editable_set_text(GTK_EDITABLE(self->new_name), "");
    if (self->list == CCD_LIST_SIGNALS)
        select_last_signal(self);
}

static void add_foot(CcdNameList *self, gboolean of_signals)
{
    GtkWidget *foot = ccd_box_add(self, ccd_column_new(6, "panel-part"));
    const char *prompt = of_signals ? _("Name of a new signal") : _("Name of a new setting");

    self->problem = ccd_box_add(foot, ccd_paragraph_new(NULL, "problem"));

    GtkWidget *line = ccd_box_add(foot, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
    self->new_name = ccd_box_add(
        line, g_object_new(GTK_TYPE_ENTRY, "placeholder-text", prompt, "hexpand", TRUE, NULL));
    ccd_widget_set_accessible_name(self->new_name, prompt);
    g_signal_connect_swapped(self->new_name, "activate", G_CALLBACK(on_add), self);
    ccd_box_add(line, ccd_button_new(of_signals ? _("Add Signal") : _("Add Setting"),
                                     G_CALLBACK(on_add), self));
    ccd_box_add(foot, ccd_paragraph_new(
                          of_signals
                              ? _("In the H-rate chart, drag an edge to move it, click one to type "
                                  "or remove its pulse, and right-click a row to add a pulse.")
                              : _("A setting acts once its name is used in an expression: type it "
                                  "into a pulse, as in 20 + DELAY. Its value is in Registers."),
                          "caption"));
}

static void ccd_name_list_finalize(GObject *object)
{
    CcdNameList *self = CCD_NAME_LIST(object);

    g_object_unref(self->view);
    ccd_device_unref(self->device);
    G_OBJECT_CLASS(ccd_name_list_parent_class)->finalize(object);
}

static void ccd_name_list_class_init(CcdNameListClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ccd_name_list_finalize;
}

static void ccd_name_list_init(CcdNameList *self)
{
    gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
    self->grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 4, "column-spacing", 4, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(self->grid), "name-list");
    ccd_box_add(self, ccd_scroller_new(GTK_WIDGET(self->grid)));
}

GtkWidget *ccd_name_list_new(CcdViewState *view, CcdDeviceList list)
{
    CcdNameList *self = g_object_new(CCD_TYPE_NAME_LIST, NULL);
    const gboolean of_signals = list == CCD_LIST_SIGNALS;
    const char *const headings[] = {_("Name"), of_signals ? _("Kind") : _("Maximum"),
                                    of_signals ? _("Idle level") : _("Default")};

    self->view = g_object_ref(view);
    self->list = list;
    for (int column = COLUMN_NAME; column < COLUMN_REMOVE; column++)
        gtk_grid_attach(self->grid, ccd_label_new(headings[column], "caption"), column, 0, 1, 1);
    add_foot(self, of_signals);
    ccd_listen(ccd_view_state_document(view), "replaced::part", G_CALLBACK(refresh), self);
    refresh(self);
    return GTK_WIDGET(self);
}
