#include "app/canvas/edge_editor.h"

#include <glib/gi18n-lib.h>

#include "app/canvas/popovers.h"
#include "app/canvas/pulse_editor.h"
#include "app/widgets/form.h"
#include "app/widgets/widgets.h"
#include "chart/view/edge_drag.h"
#include "device/value_text.h"

#define EDITOR_KEY "ccd-edge-editor"
#define TEXT_WIDTH_CHARS 42
#define NUMBER_WIDTH_CHARS 7

/* It belongs to the popover, which closes when the model changes. */
typedef struct {
    CcdViewState *state;
    CcdEdgeHandles handles;
    guint chosen;
    GtkPopover *popover;
    GtkLabel *unit;
    GtkWidget *entry;
    GtkLabel *problem;
    GtkLabel *source;
    GtkWidget *reset;
} Editor;

static Editor *editor_of(gpointer widget)
{
    return g_object_get_data(G_OBJECT(gtk_widget_get_ancestor(widget, GTK_TYPE_POPOVER)),
                             EDITOR_KEY);
}

static const CcdEdgeHandle *handle_of(const Editor *editor)
{
    return &editor->handles.handles[editor->chosen];
}

static const CcdSetup *setup_of(const Editor *editor)
{
    return ccd_view_state_model(editor->state)->setup;
}

static void show_handle(const Editor *editor)
{
    const CcdEdgeHandle *handle = handle_of(editor);
    const CcdParameters *parameters = setup_of(editor)->parameters;
    const gboolean set = ccd_parameters_is_set(parameters, handle->parameter);
    g_autofree char *number = ccd_format_number(handle->number, 9);
    g_autofree char *source =
        g_strconcat(set ? _("★ Yours") : _("≈ Assumed"), " · ",
                    ccd_parameters_source(parameters, handle->parameter), NULL);

    gtk_label_set_text(editor->unit, handle->unit == CCD_UNIT_LINES     ? _("in line")
                                     : handle->unit == CCD_UNIT_DEGREES ? _("at degree")
                                                                        : _("at clock"));
    if (g_str_has_suffix(source, " · "))
        source[strlen(source) - strlen(" · ")] = '\0';
    gtk_label_set_text(editor->source, source);
    gtk_widget_set_visible(editor->reset, set);
    gtk_editable_set_text(GTK_EDITABLE(editor->entry), number);
    gtk_widget_grab_focus(editor->entry);
}

static void on_chosen(GtkCheckButton *button, gpointer index)
{
    Editor *editor = editor_of(button);

    if (!gtk_check_button_get_active(button))
        return;
    editor->chosen = GPOINTER_TO_UINT(index);
    show_handle(editor);
}

/* What is refused stays in the entry to be mended, and never reaches the document. */
static void conclude(const Editor *editor, const GError *error)
{
    if (error)
        ccd_entry_show_problem(editor->entry, editor->problem, error->message);
    else
        gtk_popover_popdown(editor->popover);
}

static void on_apply(GtkWidget *widget)
{
    const Editor *editor = editor_of(widget);
    const CcdEdgeHandle *handle = handle_of(editor);
    const CcdSetup *setup = setup_of(editor);
    g_autoptr(GError) error = NULL;
    double value = 0;

    /* Entering one's own number again does not wipe out its source. */
    if (ccd_edge_handle_parse(handle, setup->device,
                              gtk_editable_get_text(GTK_EDITABLE(editor->entry)), &value, &error) &&
        (value != handle->value || !ccd_parameters_is_set(setup->parameters, handle->parameter)))
        ccd_document_set_parameter(ccd_view_state_document(editor->state), handle->parameter, value,
                                   _("Typed in the chart"), &error);
    conclude(editor, error);
}

static gboolean reset_parameter(CcdSetup *setup, gconstpointer handle, G_GNUC_UNUSED GError **error)
{
    ccd_parameters_reset(setup->parameters, ((const CcdEdgeHandle *)handle)->parameter);
    return TRUE;
}

static void on_reset(GtkWidget *widget)
{
    const Editor *editor = editor_of(widget);
    g_autoptr(GError) error = NULL;

    ccd_document_edit(ccd_view_state_document(editor->state), reset_parameter, handle_of(editor),
                      &error);
    conclude(editor, error);
}

static void on_show_in_panel(GtkWidget *widget)
{
    const Editor *editor = editor_of(widget);

    gtk_popover_popdown(editor->popover);
    ccd_view_state_want_parameter(editor->state, handle_of(editor)->parameter);
}

static void on_retyped(GtkWidget *entry)
{
    ccd_entry_show_problem(entry, editor_of(entry)->problem, NULL);
}

static GtkLabel *add_text(GtkWidget *column, const char *text, const char *css_class)
{
    GtkLabel *label = ccd_box_add(column, ccd_paragraph_new(text, css_class));

    g_object_set(label, "width-chars", TEXT_WIDTH_CHARS, "max-width-chars", TEXT_WIDTH_CHARS, NULL);
    return label;
}

static void add_number(Editor *editor, GtkWidget *column, const CcdTarget *edge)
{
    GtkWidget *line = ccd_box_add(column, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
    g_autofree char *title =
        g_strdup_printf(edge->edge.after > edge->edge.before ? _("%s rises") : _("%s falls"),
                        setup_of(editor)->device->signals[edge->signal].name);

    ccd_box_add(line, ccd_label_new(title, "heading"));
    editor->unit = ccd_box_add(line, ccd_label_new(NULL, NULL));
    gtk_widget_set_hexpand(GTK_WIDGET(editor->unit), TRUE);
    editor->entry =
        ccd_box_add(line, g_object_new(GTK_TYPE_ENTRY, "width-chars", NUMBER_WIDTH_CHARS,
                                       "max-width-chars", NUMBER_WIDTH_CHARS, "xalign", 1.0, NULL));
    ccd_widget_set_accessible_name(editor->entry, _("Number of the edge"));
    g_signal_connect(editor->entry, "activate", G_CALLBACK(on_apply), NULL);
    g_signal_connect(editor->entry, "changed", G_CALLBACK(on_retyped), NULL);
    ccd_box_add(line, ccd_button_new(_("Set"), G_CALLBACK(on_apply), editor->entry));
    editor->problem = add_text(column, NULL, "problem");
    ccd_label_show_problem(editor->problem, NULL);
}

/* An edge of a repeated pattern rests on several values, and the user knows which is wrong. */
static void add_handles(const Editor *editor, GtkWidget *column)
{
    GtkCheckButton *first = NULL;

    add_text(column, _("This changes a value, and every edge that rests on it:"), "caption");
    for (guint i = 0; i < editor->handles.count; i++) {
        const CcdEdgeHandle *handle = &editor->handles.handles[i];
        const CcdParameter *parameter = &setup_of(editor)->device->parameters[handle->parameter];
        g_autofree char *value = ccd_format_parameter(parameter, handle->value);
        g_autofree char *text = g_strdup_printf("%s (%s)", parameter->label, value);

        if (editor->handles.count == 1) {
            add_text(column, text, NULL);
            return;
        }

        GtkCheckButton *button = ccd_box_add(column, gtk_check_button_new_with_label(text));

        gtk_check_button_set_group(button, first);
        gtk_check_button_set_active(button, !first);
        gtk_widget_set_focus_on_click(GTK_WIDGET(button), FALSE);
        g_signal_connect(button, "toggled", G_CALLBACK(on_chosen), GUINT_TO_POINTER(i));
        first = first ? first : button;
    }
}

static GtkWidget *content_new(Editor *editor, const CcdTarget *edge)
{
    GtkWidget *column = ccd_column_new(4, "edge-editor");
    GtkWidget *buttons = g_object_new(GTK_TYPE_BOX, "spacing", 6, "halign", GTK_ALIGN_END, NULL);

    add_number(editor, column, edge);
    add_handles(editor, column);
    editor->source = add_text(column, NULL, "caption");
    editor->reset = ccd_box_add(buttons, ccd_button_new(_("Reset"), G_CALLBACK(on_reset), column));
    ccd_box_add(buttons, ccd_button_new(_("Show in Timing"), G_CALLBACK(on_show_in_panel), column));
    ccd_box_add(column, buttons);
    return column;
}

void ccd_edge_editor_show(CcdCanvasArea *canvas, const CcdTarget *edge)
{
    CcdViewState *state = ccd_canvas_area_view_state(canvas);
    const CcdModel *model = ccd_view_state_model(state);
    const CcdEdgeHandles handles = ccd_edge_handles(ccd_canvas_area_scene(canvas), model, edge);
    CcdPulseEdge pulse;

    if (ccd_pulse_edge_is_in_text(model, edge, &pulse)) {
        ccd_pulse_editor_show(canvas, pulse);
        return;
    }
    if (handles.count == 0) {
        CcdEdgeDrag drag;

        if (ccd_pulse_edge_drag_begin(&drag, ccd_canvas_area_scene(canvas), model, edge))
            ccd_view_state_want_parameter(state, drag.handle.parameter);
        else if (ccd_edge_parameter(model, edge) != CCD_NONE)
            ccd_view_state_want_parameter(state, ccd_edge_parameter(model, edge));
        return;
    }

    Editor *editor = g_new(Editor, 1);

    /* It takes no grab, so one click goes from it to the next edge. */
    *editor = (Editor){state, handles,
                       .popover = g_object_new(GTK_TYPE_POPOVER, "autohide", FALSE, NULL)};
    g_object_set_data_full(G_OBJECT(editor->popover), EDITOR_KEY, editor, g_free);
    gtk_popover_set_child(editor->popover, content_new(editor, edge));
    ccd_popover_show_editor(canvas, editor->popover);
    show_handle(editor);
}
