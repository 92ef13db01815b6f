#include "app/panels/sequence/event_editor.h"

#include <glib/gi18n-lib.h>

#include "app/panels/registers/setting_control.h"
#include "app/widgets/form.h"
#include "app/widgets/widgets.h"
#include "device/value_text.h"
#include "device/word.h"

typedef struct {
    GtkWidget *box;
    GtkWidget *entry;
    GtkLabel *problem;
} Field;

/* One assignment. Its `value.entry` is a drop-down for a pin or a choice. */
typedef struct {
    CcdEventEditor *editor;
    GtkDropDown *setting;
    Field value;
} Change;

struct _CcdEventEditor {
    GtkBox parent_instance;
    const CcdDevice *device;
    gint32 *values;
    char *unknown;
    gint32 step;
    Field at;
    Field word;
    Field width;
    Field label;
    GtkWidget *change_list;
    GPtrArray *changes;
    GtkWidget *add_button;
    GtkLabel *problem;
    GtkWidget *first_fault;
};

G_DEFINE_FINAL_TYPE(CcdEventEditor, ccd_event_editor, GTK_TYPE_BOX)

static guint accepted_signal;
static guint cancelled_signal;

static void on_accept(CcdEventEditor *self)
{
    g_signal_emit(self, accepted_signal, 0);
}

static void on_cancel(CcdEventEditor *self)
{
    g_signal_emit(self, cancelled_signal, 0);
}

static GtkWidget *entry_new(CcdEventEditor *self, const char *name, const char *text)
{
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "text", text ? text : "", "width-chars", 8,
                                    "max-width-chars", 8, NULL);

    ccd_widget_set_accessible_name(entry, name);
    g_signal_connect_swapped(entry, "activate", G_CALLBACK(on_accept), self);
    return entry;
}

static GtkLabel *add_problem_label(GtkWidget *box)
{
    GtkLabel *label = ccd_box_add(box, ccd_paragraph_new(NULL, "problem"));

    ccd_label_show_problem(label, NULL);
    return label;
}

static Field add_field(CcdEventEditor *self, GtkWidget *form, const char *name, const char *text,
                       const char *hint)
{
    Field field = {.box = ccd_box_add(form, ccd_column_new(2, NULL))};

    ccd_box_add(field.box, ccd_label_new(name, NULL));
    field.entry = ccd_box_add(field.box, entry_new(self, name, text));
    field.problem = add_problem_label(field.box);
    if (hint)
        ccd_box_add(field.box, ccd_paragraph_new(hint, "caption"));
    return field;
}

static const char *text_of(const Field *field)
{
    return gtk_editable_get_text(GTK_EDITABLE(field->entry));
}

static CcdIndex setting_of(const Change *change)
{
    return (CcdIndex)gtk_drop_down_get_selected(change->setting);
}

/* The first setting that no change has yet, of that kind if there is one; or CCD_NONE. */
static CcdIndex spare_setting(const CcdEventEditor *self, CcdSettingKind kind)
{
    CcdIndex spare = CCD_NONE;

    for (CcdIndex i = 0; i < self->device->setting_count; i++) {
        gboolean taken = FALSE;
        for (guint j = 0; j < self->changes->len; j++)
            taken = taken || setting_of(self->changes->pdata[j]) == i;
        if (!taken && self->device->settings[i].kind == kind)
            return i;
        if (!taken && spare == CCD_NONE)
            spare = i;
    }
    return spare;
}

static void show_what_applies(CcdEventEditor *self)
{
    gboolean only_pins = self->changes->len > 0;

    for (guint i = 0; i < self->changes->len; i++)
        only_pins = only_pins && self->device->settings[setting_of(self->changes->pdata[i])].kind ==
                                     CCD_SETTING_PIN;
    gtk_widget_set_visible(self->width.box, only_pins || *text_of(&self->width));
    gtk_widget_set_sensitive(self->add_button, spare_setting(self, CCD_SETTING_FIELD) != CCD_NONE);
}

static GtkWidget *value_control_new(CcdEventEditor *self, const CcdSetting *setting, gint32 value)
{
    g_autofree char *name = g_strdup_printf(_("Value of %s"), setting->name);

    if (setting->choice_count == 0 && (setting->kind != CCD_SETTING_PIN || setting->maximum != 1)) {
        g_autofree char *text = ccd_setting_to_text(setting, value);
        return entry_new(self, name, text);
    }

    const char *levels[] = {_("Low"), _("High"), NULL};
    GtkWidget *choices = ccd_drop_down_new(
        setting->choice_count > 0 ? ccd_setting_choice_texts(setting) : gtk_string_list_new(levels),
        name);
    gtk_drop_down_set_selected(GTK_DROP_DOWN(choices), (guint)value);
    return choices;
}

static void show_value(Change *change, gint32 value)
{
    GtkBox *line = GTK_BOX(gtk_widget_get_parent(GTK_WIDGET(change->setting)));

    if (change->value.entry)
        gtk_box_remove(line, change->value.entry);
    change->value.entry = value_control_new(
        change->editor, &change->editor->device->settings[setting_of(change)], value);
    gtk_widget_add_css_class(change->value.entry, "change-value");
    gtk_widget_set_hexpand(change->value.entry, FALSE);
    gtk_box_insert_child_after(line, change->value.entry, GTK_WIDGET(change->setting));
    ccd_label_show_problem(change->value.problem, NULL);
    show_what_applies(change->editor);
}

static void on_setting_chosen(Change *change)
{
    show_value(change, change->editor->values[setting_of(change)]);
}

static void on_remove(GtkWidget *box)
{
    Change *change = g_object_get_data(G_OBJECT(box), "change");
    CcdEventEditor *self = change->editor;

    g_ptr_array_remove(self->changes, change);
    show_what_applies(self);
    gtk_widget_grab_focus(self->add_button);
    gtk_box_remove(GTK_BOX(self->change_list), box);
}

static Change *add_change(CcdEventEditor *self, CcdAssignment assignment)
{
    Change *change = g_new0(Change, 1);
    GtkStringList *names = gtk_string_list_new(NULL);
    GtkWidget *box = ccd_box_add(self->change_list, ccd_column_new(2, NULL));
    GtkWidget *line = ccd_box_add(box, ccd_line_new(4, NULL));

    for (CcdIndex i = 0; i < self->device->setting_count; i++)
        gtk_string_list_take(names, g_strdup_printf("%s: %s", self->device->settings[i].name,
                                                    self->device->settings[i].label));
    *change =
        (Change){.editor = self,
                 .setting = ccd_box_add(line, ccd_drop_down_new(names, _("Setting to change"))),
                 .value = {.box = box, .problem = add_problem_label(box)}};
    g_object_set_data_full(G_OBJECT(box), "change", change, g_free);
    g_ptr_array_add(self->changes, change);
    gtk_widget_set_hexpand(GTK_WIDGET(change->setting), TRUE);
    gtk_drop_down_set_selected(change->setting, (guint)assignment.setting);
    g_signal_connect_swapped(change->setting, "notify::selected", G_CALLBACK(on_setting_chosen),
                             change);
    gtk_widget_add_css_class(
        ccd_box_add(line, ccd_icon_button_new("list-remove-symbolic", _("Leave this setting out"),
                                              G_CALLBACK(on_remove), box)),
        "quiet");
    show_value(change, assignment.value);
    return change;
}

static void on_add(CcdEventEditor *self)
{
    const CcdSettingKind kind =
        self->changes->len > 0 ? self->device->settings[setting_of(self->changes->pdata[0])].kind
                               : CCD_SETTING_FIELD;
    const CcdIndex setting = spare_setting(self, kind);

    gtk_widget_grab_focus(
        GTK_WIDGET(add_change(self, (CcdAssignment){setting, self->values[setting]})->setting));
}

/* Shows the error, if there is one, beside the field, and clears it for the next. */
static void judge(CcdEventEditor *self, const Field *field, GError **error)
{
    ccd_entry_show_problem(field->entry, field->problem, *error ? (*error)->message : NULL);
    if (*error && !self->first_fault)
        self->first_fault = field->entry;
    g_clear_error(error);
}

static void read_change(CcdEventEditor *self, CcdEvent *event, CcdIndex place)
{
    const Change *change = self->changes->pdata[place];
    const CcdSetting *setting = &self->device->settings[setting_of(change)];
    CcdAssignment *assignment = &event->assignments[place];
    GError *error = NULL;

    assignment->setting = setting_of(change);
    if (GTK_IS_DROP_DOWN(change->value.entry))
        assignment->value = (gint32)gtk_drop_down_get_selected(GTK_DROP_DOWN(change->value.entry));
    else
        ccd_setting_parse(setting, text_of(&change->value), &assignment->value, &error);
    for (CcdIndex i = 0; i < place && !error; i++)
        if (event->assignments[i].setting == assignment->setting)
            g_set_error(&error, CCD_ERROR, CCD_ERROR_BAD_VALUE, _("%s is already in this event."),
                        setting->name);
    judge(self, &change->value, &error);
}

CcdEvent *ccd_event_editor_read(CcdEventEditor *self)
{
    g_autoptr(CcdEvent) event = ccd_event_new((CcdIndex)self->changes->len);
    g_autoptr(GError) error = NULL;

    self->first_fault = NULL;
    event->unknown = g_strdup(self->unknown);
    event->step = self->step;
    event->label = *text_of(&self->label) ? g_strdup(text_of(&self->label)) : NULL;
    event->has_word = *text_of(&self->word) != '\0';
    event->has_width = *text_of(&self->width) != '\0';

    ccd_position_parse(text_of(&self->at), &event->at, &error);
    judge(self, &self->at, &error);
    if (event->has_word && ccd_word_parse(text_of(&self->word), &event->word, &error))
        ccd_word_check_size(self->device, event->word, &error);
    judge(self, &self->word, &error);
    for (CcdIndex i = 0; i < event->assignment_count; i++)
        read_change(self, event, i);
    if (event->has_width)
        ccd_seconds_parse(text_of(&self->width), &event->width, &error);
    judge(self, &self->width, &error);

    if (self->first_fault)
        gtk_widget_grab_focus(self->first_fault);
    else
        ccd_event_check(event, self->device, &error);
    ccd_label_show_problem(self->problem, error ? error->message : NULL);
    return self->first_fault || error ? NULL : g_steal_pointer(&event);
}

void ccd_event_editor_show_problem(CcdEventEditor *self, const char *message)
{
    ccd_label_show_problem(self->problem, message);
}

static gboolean ccd_event_editor_grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(CCD_EVENT_EDITOR(widget)->at.entry);
}

static void ccd_event_editor_finalize(GObject *object)
{
    CcdEventEditor *self = CCD_EVENT_EDITOR(object);

    ccd_device_unref(self->device);
    g_free(self->values);
    g_free(self->unknown);
    g_ptr_array_unref(self->changes);
    G_OBJECT_CLASS(ccd_event_editor_parent_class)->finalize(object);
}

static void ccd_event_editor_class_init(CcdEventEditorClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ccd_event_editor_finalize;
    GTK_WIDGET_CLASS(class)->grab_focus = ccd_event_editor_grab_focus;
    accepted_signal = g_signal_new("accepted", CCD_TYPE_EVENT_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL,
                                   NULL, NULL, G_TYPE_NONE, 0);
    cancelled_signal = g_signal_new("cancelled", CCD_TYPE_EVENT_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL,
                                    NULL, NULL, G_TYPE_NONE, 0);
}

static void ccd_event_editor_init(CcdEventEditor *self)
{
    self->changes = g_ptr_array_new();
    gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
    ccd_widget_on_key(GTK_WIDGET(self), "Escape", G_CALLBACK(on_cancel), self);
}

static void add_fields(CcdEventEditor *self, GtkWidget *form, const CcdEvent *event)
{
    g_autofree char *at = ccd_position_to_text(&event->at);
    g_autofree char *word =
        event->has_word ? ccd_word_hex(&self->device->words[0], event->word) : NULL;
    g_autofree char *width = event->has_width ? ccd_seconds_to_text(event->width) : NULL;

    self->at = add_field(self, form, _("Sent at"), at,
                         _("FIELD:LINE:CLOCK, as in 2:100:0, or a time, as in 300 ms"));
    self->word =
        add_field(self, form, _("Word"), word, _("In hex. It is sent as it is, right or wrong."));
    gtk_widget_set_visible(self->word.box, event->has_word);
    self->change_list = ccd_box_add(form, ccd_column_new(4, NULL));
    self->add_button =
        ccd_box_add(form, ccd_button_new(_("Add a Setting"), G_CALLBACK(on_add), self));
    gtk_widget_set_halign(self->add_button, GTK_ALIGN_START);
    self->width = add_field(self, form, _("Pulse width"), width,
                            _("The pins return after this time. Leave it empty for them to stay."));
    self->label = add_field(self, form, _("Label"), event->label, NULL);
    for (CcdIndex i = 0; i < event->assignment_count; i++)
        add_change(self, event->assignments[i]);
    show_what_applies(self);
}

GtkWidget *ccd_event_editor_new(const CcdDevice *device, const CcdEvent *event,
                                const gint32 *values, const char *heading)
{
    CcdEventEditor *self = g_object_new(CCD_TYPE_EVENT_EDITOR, NULL);
    GtkWidget *form = ccd_column_new(10, "section");

    self->device = ccd_device_ref(device);
    self->values = g_memdup2(values, ccd_device_values_size(device));
    self->unknown = g_strdup(event->unknown);
    self->step = event->step;
    ccd_box_add(form, ccd_label_new(heading, "heading"));
    add_fields(self, form, event);
    ccd_box_add(self, ccd_scroller_new(form));

    GtkWidget *foot = ccd_box_add(self, ccd_column_new(6, "panel-foot"));
    self->problem = add_problem_label(foot);
    GtkWidget *buttons = ccd_box_add(foot, ccd_line_new(6, NULL));
    gtk_widget_set_halign(buttons, GTK_ALIGN_END);
    ccd_box_add(buttons, ccd_button_new(_("Cancel"), G_CALLBACK(on_cancel), self));
    gtk_widget_add_css_class(
        ccd_box_add(buttons, ccd_button_new(_("Apply"), G_CALLBACK(on_accept), self)), "main");
    return GTK_WIDGET(self);
}
