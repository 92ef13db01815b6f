#include "app/canvas/pulse_editor.h"

#include <glib/gi18n-lib.h>

#include "app/canvas/popovers.h"
#include "app/widgets/form.h"
#include "app/widgets/widgets.h"
#include "chart/view/times.h"
#include "device/driver_pins.h"
#include "device/state.h"
#include "document/part/edit.h"

#define EDITOR_KEY "ccd-pulse-editor"
#define TEXT_WIDTH_CHARS 36
#define END_WIDTH_CHARS 20
#define NEW_PULSES_PER_CHART 10 /* A new pulse is wide enough to be seen and dragged */

static const char *const end_keys[] = {"from", "to"};

typedef enum {
    ROW_TITLE,
    ROW_FROM,
    ROW_TO,
    ROW_LEVEL,
    ROW_PATTERN,
    ROW_CHECKED,
    ROW_PROBLEM,
    ROW_BUTTONS,
} GridRow;

/* It belongs to the popover, which closes when the model changes. */
typedef struct {
    CcdViewState *state;
    CcdPulseEdge edge; /* Its pulse is CCD_NONE for a new one */
    CcdIndex signal;
    CcdLevel level;
    GtkPopover *popover;
    GtkGrid *grid;
    GtkWidget *ends[2];
    GtkCheckButton *checked; /* NULL unless the pattern is assumed */
    GtkLabel *problem;
} Editor;

static Editor *editor_of(gpointer widget)
{
    return g_object_get_data(G_OBJECT(gtk_widget_get_ancestor(widget, GTK_TYPE_POPOVER)),
                             EDITOR_KEY);
}

static const CcdDevice *device_of(CcdViewState *state)
{
    return ccd_view_state_model(state)->setup->device;
}

static void write_pulse(const Editor *editor, CcdJson root)
{
    const CcdDevice *device = device_of(editor->state);
    const CcdJson entry = editor->edge.pulse == CCD_NONE
                              ? ccd_pulse_add(root, device, editor->edge.pattern, editor->signal)
                              : ccd_pulse_entry(root, device, editor->edge);
    const CcdJson pattern = ccd_json_at(root, "patterns[%d]", editor->edge.pattern);

    ccd_json_set_string(entry, "level",
                        ccd_pulse_level_name(&device->signals[editor->signal], editor->level));
    for (gsize end = 0; end < G_N_ELEMENTS(end_keys); end++)
        ccd_part_set_number(entry, end_keys[end],
                            gtk_editable_get_text(GTK_EDITABLE(editor->ends[end])));
    if (editor->level != CCD_LEVEL_CLOCK)
        ccd_json_remove(ccd_json_member(entry, "every"));
    if (editor->checked && gtk_check_button_get_active(editor->checked)) {
        ccd_json_remove(ccd_json_member(pattern, "basis"));
        ccd_json_remove(ccd_json_member(pattern, "source"));
    }
}

/* What is refused stays in the entries to be mended, and never reaches the document. */
static void on_apply(GtkWidget *widget)
{
    const Editor *editor = editor_of(widget);
    CcdDocument *document = ccd_view_state_document(editor->state);
    g_autoptr(GError) error = NULL;
    g_autoptr(CcdJsonDocument) json = ccd_part_edit_begin(document, &error);

    if (json)
        write_pulse(editor, ccd_json_root(json));
    if (json && ccd_part_edit_commit(document, json, &error))
        gtk_popover_popdown(editor->popover);
    else
        ccd_label_show_problem(editor->problem, error->message);
}

void ccd_pulse_editor_remove(CcdViewState *state, CcdPulseEdge edge)
{
    CcdDocument *document = ccd_view_state_document(state);
    g_autoptr(GError) error = NULL;
    g_autoptr(CcdJsonDocument) json = ccd_part_edit_begin(document, &error);

    if (json) {
        ccd_pulse_remove(ccd_json_root(json), device_of(state), edge);
        ccd_part_edit_commit(document, json, &error);
    }

    g_autofree char *remark = error ? g_strdup_printf(_("The pulse stays: %s"), error->message)
                                    : g_strdup(_("The pulse is removed. Ctrl+Z brings it back."));
    ccd_view_state_say(state, remark);
}

static void on_remove(GtkWidget *widget)
{
    ccd_pulse_editor_remove(editor_of(widget)->state, editor_of(widget)->edge);
}

static void on_level_chosen(GtkCheckButton *button, gpointer level)
{
    if (gtk_check_button_get_active(button))
        editor_of(button)->level = (CcdLevel)GPOINTER_TO_INT(level);
}

static void on_pattern_chosen(GtkCheckButton *button, gpointer pattern)
{
    if (gtk_check_button_get_active(button))
        editor_of(button)->edge.pattern = (CcdIndex)GPOINTER_TO_INT(pattern);
}

/* `label` may be NULL, for a widget as wide as the editor. */
static gpointer add_row(const Editor *editor, GridRow row, const char *label, GtkWidget *widget)
{
    if (label)
        gtk_grid_attach(editor->grid, ccd_label_new(label, NULL), 0, (int)row, 1, 1);
    gtk_grid_attach(editor->grid, widget, label ? 1 : 0, (int)row, label ? 1 : 3, 1);
    return widget;
}

static GtkWidget *text_new(const char *text, const char *css_class)
{
    GtkWidget *label = ccd_paragraph_new(text, css_class);

    g_object_set(label, "width-chars", TEXT_WIDTH_CHARS, "max-width-chars", TEXT_WIDTH_CHARS, NULL);
    return label;
}

static void add_choice(GtkWidget *box, const char *label, gboolean active, GCallback chosen,
                       int value)
{
    GtkWidget *first = gtk_widget_get_first_child(box);
    GtkCheckButton *button = ccd_box_add(box, gtk_check_button_new_with_label(label));

    gtk_check_button_set_group(button, (GtkCheckButton *)first);
    gtk_check_button_set_active(button, active);
    gtk_widget_set_focus_on_click(GTK_WIDGET(button), FALSE);
    g_signal_connect(button, "toggled", chosen, GINT_TO_POINTER(value));
}

static void add_levels(const Editor *editor)
{
    const CcdSignal *signal = &device_of(editor->state)->signals[editor->signal];
    GtkWidget *box =
        add_row(editor, ROW_LEVEL, _("Level"), gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12));

    for (int i = 0; i < signal->level_count + (signal->pixel_rate ? 1 : 0); i++) {
        const CcdLevel level = i < signal->level_count ? (CcdLevel)i : CCD_LEVEL_CLOCK;
        add_choice(box, ccd_pulse_level_name(signal, level), level == editor->level,
                   G_CALLBACK(on_level_chosen), level);
    }
}

static void add_ends(Editor *editor)
{
    const char *const labels[] = {_("From clock"), _("To clock")};

    for (gsize end = 0; end < G_N_ELEMENTS(labels); end++) {
        editor->ends[end] =
            add_row(editor, end == 0 ? ROW_FROM : ROW_TO, labels[end],
                    g_object_new(GTK_TYPE_ENTRY, "width-chars", END_WIDTH_CHARS, "hexpand", TRUE,
                                 "tooltip-text",
                                 _("A number, a time such as 2 us, or an expression"), NULL));
        ccd_widget_set_accessible_name(editor->ends[end], labels[end]);
        g_signal_connect(editor->ends[end], "activate", G_CALLBACK(on_apply), NULL);
    }
}

static Editor *editor_new(CcdViewState *state, CcdPulseEdge edge, CcdIndex signal, CcdLevel level,
                          const char *title)
{
    Editor *editor = g_new(Editor, 1);
    GtkWidget *buttons = g_object_new(GTK_TYPE_BOX, "spacing", 6, "halign", GTK_ALIGN_END, NULL);
    GtkWidget *grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 4, "column-spacing", 8, NULL);

    /* It takes no grab, so one click goes from it to the next edge. */
    *editor =
        (Editor){state,
                 edge,
                 signal,
                 level,
                 .grid = GTK_GRID(grid),
                 .popover = g_object_new(GTK_TYPE_POPOVER, "autohide", FALSE, "child", grid, NULL)};
    g_object_set_data_full(G_OBJECT(editor->popover), EDITOR_KEY, editor, g_free);
    gtk_widget_add_css_class(grid, "edge-editor");
    add_row(editor, ROW_TITLE, NULL, text_new(title, "heading"));
    add_ends(editor);
    add_levels(editor);
    editor->problem = add_row(editor, ROW_PROBLEM, NULL, text_new(NULL, "problem"));
    ccd_label_show_problem(editor->problem, NULL);
    add_row(editor, ROW_BUTTONS, NULL, buttons);
    if (edge.pulse != CCD_NONE)
        ccd_box_add(buttons, ccd_button_new(_("Remove"), G_CALLBACK(on_remove), grid));
    ccd_box_add(buttons, ccd_button_new(edge.pulse == CCD_NONE ? _("Add") : _("Set"),
                                        G_CALLBACK(on_apply), grid));
    return editor;
}

static void show(CcdCanvasArea *canvas, const Editor *editor)
{
    ccd_popover_show_editor(canvas, editor->popover);
    gtk_widget_grab_focus(editor->ends[editor->edge.at_end]);
}

static CcdState state_at_cursor(CcdViewState *state)
{
    const CcdModel *model = ccd_view_state_model(state);
    const CcdTicks time = ccd_view_state_view(state)->cursors[CCD_CURSOR_A].time;

    return (CcdState){model->setup->device, model->setup->parameters,
                      ccd_timeline_values_at(model->timeline, time), NULL};
}

/* An expression is shown as the file has it, with its value beside it. */
static void show_ends(const Editor *editor, const CcdPulse *pulse, CcdJson entry)
{
    const CcdState state = state_at_cursor(editor->state);

    for (gsize end = 0; end < G_N_ELEMENTS(end_keys); end++) {
        const CcdJson number = ccd_json_member(entry, end_keys[end]);
        g_autofree char *value = g_strdup_printf(
            "= %" G_GINT64_FORMAT, ccd_state_amount(&state, end ? pulse->to : pulse->from).value);

        gtk_editable_set_text(GTK_EDITABLE(editor->ends[end]), ccd_json_text(number));
        if (ccd_json_type(number) == CCD_JSON_STRING && !(end && pulse->to_end))
            gtk_grid_attach(editor->grid, ccd_label_new(value, NULL), 2, end ? ROW_TO : ROW_FROM, 1,
                            1);
    }
}

void ccd_pulse_editor_show(CcdCanvasArea *canvas, CcdPulseEdge edge)
{
    CcdViewState *state = ccd_canvas_area_view_state(canvas);
    const CcdDevice *device = device_of(state);
    const CcdPattern *pattern = &device->patterns[edge.pattern];
    const CcdPulse *pulse = &pattern->pulses[edge.pulse];
    g_autoptr(CcdJsonDocument) json = ccd_json_parse(device->text, device->id, NULL);
    const CcdJson entry = ccd_pulse_entry(ccd_json_root(json), device, edge);
    g_autoptr(GString) names = g_string_new(NULL);

    CCD_JSON_FOR_EACH(name, ccd_json_member(entry, "signals"))
    {
        g_string_append_printf(names, "%s%s", names->len > 0 ? ", " : "", ccd_json_text(name));
    }

    g_autofree char *title = g_strdup_printf(_("Pulse of %s in “%s”"), names->str, pattern->label);
    Editor *editor = editor_new(state, edge, pulse->signal, pulse->level, title);

    show_ends(editor, pulse, entry);
    if (pattern->basis == CCD_BASIS_ASSUMED)
        editor->checked =
            add_row(editor, ROW_CHECKED, NULL,
                    g_object_new(GTK_TYPE_CHECK_BUTTON, "focus-on-click", FALSE, "label",
                                 _("I have checked this pattern’s edges"), NULL));
    show(canvas, editor);
}

static gboolean drives(const CcdPattern *pattern, CcdIndex signal)
{
    for (CcdIndex i = 0; i < pattern->pulse_count; i++)
        if (pattern->pulses[i].signal == signal)
            return TRUE;
    return FALSE;
}

/* The shutter's pattern is only for its own signals. */
static GArray *runs_for(const CcdModel *model, CcdTicks time, CcdIndex signal)
{
    const CcdDevice *device = model->setup->device;
    GArray *runs = ccd_pattern_runs_at(model, time);

    if (device->table->shutter != CCD_NONE && device->signals[signal].role != CCD_ROLE_SHUTTER &&
        !drives(&device->patterns[device->table->shutter], signal))
        g_array_remove_index(runs, 0);
    return runs;
}

/* The first that has the signal already, or else the lowest, which is on the most lines. */
static CcdPatternRun likeliest_run(const CcdDevice *device, const GArray *runs, CcdIndex signal)
{
    for (guint i = 0; i < runs->len; i++)
        if (drives(&device->patterns[g_array_index(runs, CcdPatternRun, i).pattern], signal))
            return g_array_index(runs, CcdPatternRun, i);
    return g_array_index(runs, CcdPatternRun, 0);
}

static CcdLevel level_unlike_idle(const CcdSignal *signal)
{
    if (signal->pixel_rate && signal->idle != CCD_LEVEL_CLOCK)
        return CCD_LEVEL_CLOCK;
    return signal->idle == 1 ? 0 : 1;
}

static void suggest_ends(const Editor *editor, CcdPatternRun run)
{
    const CcdView *view = ccd_view_state_view(editor->state);
    const CcdState state = state_at_cursor(editor->state);
    const CcdPattern *pattern = &state.device->patterns[run.pattern];
    const CcdRasterPlace place =
        ccd_place_of(ccd_view_state_model(editor->state), view->cursors[CCD_CURSOR_A].time);
    const CcdTicks clock = place.shape->ticks_per_clock;
    const gint64 room = pattern->is_stage ? ccd_state_amount(&state, pattern->length).value
                                          : ccd_length_of(place.line) / clock;
    const gint64 width =
        ccd_length_of(view->charts[CCD_CHART_H].span) / clock / NEW_PULSES_PER_CHART;
    const gint64 ends[] = {run.clock, MIN(run.clock + MAX(width, 1), room)};

    for (gsize end = 0; end < G_N_ELEMENTS(ends); end++) {
        g_autofree char *text = g_strdup_printf("%" G_GINT64_FORMAT, ends[end]);
        gtk_editable_set_text(GTK_EDITABLE(editor->ends[end]), text);
    }
}

void ccd_pulse_editor_show_new(CcdCanvasArea *canvas)
{
    CcdViewState *state = ccd_canvas_area_view_state(canvas);
    const CcdView *view = ccd_view_state_view(state);
    const CcdDevice *device = device_of(state);
    const CcdIndex pin = ccd_driver_pin_of(device, view->signal);
    const CcdSignal *signal = &device->signals[pin];
    g_autoptr(GArray) runs =
        runs_for(ccd_view_state_model(state), view->cursors[CCD_CURSOR_A].time, pin);

    if (runs->len == 0) {
        ccd_view_state_say(state, _("No pattern runs on this line. Select another line, or give "
                                    "this one a pattern in the part’s text."));
        return;
    }

    const CcdPatternRun run = likeliest_run(device, runs, pin);
    g_autofree char *title = g_strdup_printf(_("New pulse of %s"), signal->name);
    const Editor *editor = editor_new(state, (CcdPulseEdge){run.pattern, CCD_NONE, FALSE}, pin,
                                      level_unlike_idle(signal), title);
    GtkWidget *box = add_row(editor, ROW_PATTERN, _("Pattern"), ccd_column_new(0, NULL));

    for (guint i = 0; i < runs->len; i++) {
        const CcdIndex pattern = g_array_index(runs, CcdPatternRun, i).pattern;
        add_choice(box, device->patterns[pattern].label, pattern == run.pattern,
                   G_CALLBACK(on_pattern_chosen), pattern);
    }
    suggest_ends(editor, run);
    show(canvas, editor);
}
