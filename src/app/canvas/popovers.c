#include "app/canvas/popovers.h"

#include <glib/gi18n-lib.h>

#include "app/canvas/description.h"
#include "app/canvas/selection.h"
#include "app/widgets/widgets.h"
#include "chart/explain.h"
#include "chart/view/measure.h"
#include "chart/view/navigate.h"
#include "chart/view/row_order.h"

#define ENTRY_WIDTH_CHARS 36
#define TEXT_WIDTH_CHARS 64
#define MAX_HEIGHT_PX 420
#define EDITOR_HEIGHT_PX 200 /* With less room below it, an editor would hang out of the window */
#define ROW_COLUMNS 4

static gboolean remove_popover(gpointer popover)
{
    gtk_widget_unparent(popover);
    return G_SOURCE_REMOVE;
}

/* Later, since a menu closes before it runs its action. */
static void on_closed(GtkWidget *popover, GtkWidget *canvas)
{
    GtkWidget *focus = gtk_root_get_focus(gtk_widget_get_root(canvas));

    /* One that closes because the user went to another control leaves the focus there. */
    if (!focus || gtk_widget_is_ancestor(focus, popover))
        gtk_widget_grab_focus(canvas);
    g_idle_add_full(G_PRIORITY_DEFAULT, remove_popover, g_object_ref(popover), g_object_unref);
}

static void on_view_changed(GtkPopover *popover, CcdViewState *state)
{
    if (ccd_view_state_model(state) != g_object_get_data(G_OBJECT(popover), "ccd-model"))
        gtk_popover_popdown(popover);
}

void ccd_popover_show(CcdCanvasArea *canvas, GtkPopover *popover, CcdRect place)
{
    CcdViewState *state = ccd_canvas_area_view_state(canvas);
    CcdDocument *document = ccd_view_state_document(state);

    g_object_set_data(G_OBJECT(popover), "ccd-model", ccd_view_state_model(state));
    gtk_widget_set_parent(GTK_WIDGET(popover), GTK_WIDGET(canvas));
    gtk_widget_set_cursor_from_name(GTK_WIDGET(popover), "default");
    /* Toward the side with more room, so that it stays over the window. */
    gtk_widget_set_halign(GTK_WIDGET(popover), 2 * place.x < ccd_canvas_area_scene(canvas)->width
                                                   ? GTK_ALIGN_START
                                                   : GTK_ALIGN_END);
    gtk_popover_set_has_arrow(popover, FALSE);
    gtk_popover_set_pointing_to(
        popover, &(GdkRectangle){(int)place.x, (int)place.y, 1, MAX((int)place.height, 1)});
    g_signal_connect(popover, "closed", G_CALLBACK(on_closed), canvas);
    g_signal_connect_object(state, "changed", G_CALLBACK(on_view_changed), popover,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "view-step", G_CALLBACK(gtk_popover_popdown), popover,
                            G_CONNECT_SWAPPED);
    gtk_popover_popup(popover);
}

CcdRect ccd_popover_keyboard_place(CcdCanvasArea *canvas)
{
    const CcdChart chart = ccd_view_state_chart(ccd_canvas_area_view_state(canvas));
    const CcdView *view = ccd_canvas_area_view(canvas);
    const CcdChartFrame *frame = &ccd_canvas_area_scene(canvas)->charts[chart];
    const CcdTarget name = {.kind = CCD_TARGET_SIGNAL_NAME, .chart = chart, .signal = view->signal};
    const CcdRect plot = frame->plot;
    CcdRect place = {.x = plot.x, .y = plot.y};
    const CcdItem *row = ccd_canvas_area_locate(canvas, &name);

    if (view->cursors[CCD_CURSOR_A].placed)
        place.x = CLAMP(ccd_axis_x(&frame->axis, view->cursors[CCD_CURSOR_A].time), plot.x,
                        plot.x + plot.width);
    if (row) {
        place.y = CLAMP(row->rect.y, plot.y, plot.y + plot.height);
        place.height = MIN(row->rect.height, plot.y + plot.height - place.y);
    }
    return place;
}

void ccd_popover_show_editor(CcdCanvasArea *canvas, GtkPopover *popover)
{
    const CcdRect place = ccd_popover_keyboard_place(canvas);
    GtkEventController *focus = gtk_event_controller_focus_new();

    if (place.y + EDITOR_HEIGHT_PX > ccd_canvas_area_scene(canvas)->height)
        gtk_popover_set_position(popover, GTK_POS_TOP);
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(gtk_popover_popdown), popover);
    gtk_widget_add_controller(GTK_WIDGET(popover), focus);
    g_signal_connect_object(ccd_canvas_area_view_state(canvas), "changed",
                            G_CALLBACK(gtk_popover_popdown), popover, G_CONNECT_SWAPPED);
    ccd_popover_show(canvas, popover, place);
}

static CcdCanvasArea *canvas_of(gpointer widget)
{
    return CCD_CANVAS_AREA(gtk_widget_get_ancestor(widget, CCD_TYPE_CANVAS_AREA));
}

static void close_around(gpointer widget)
{
    gtk_popover_popdown(GTK_POPOVER(gtk_widget_get_ancestor(widget, GTK_TYPE_POPOVER)));
}

static GtkBox *column_new(void)
{
    return g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 8,
                        "margin-start", 6, "margin-end", 6, "margin-top", 6, "margin-bottom", 6,
                        NULL);
}

static void show_column(CcdCanvasArea *canvas, GtkBox *column, CcdRect place, GtkWidget *focus)
{
    ccd_popover_show(canvas, g_object_new(GTK_TYPE_POPOVER, "child", column, NULL), place);
    if (focus)
        gtk_widget_grab_focus(focus);
}

static GtkWidget *scroller_new(GtkWidget *child)
{
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", child, "hscrollbar-policy",
                        GTK_POLICY_NEVER, "propagate-natural-height", TRUE, "max-content-height",
                        MAX_HEIGHT_PX, NULL);
}

/* Questions */

typedef gboolean (*AnswerFunc)(CcdCanvasArea *canvas, CcdView *view, const char *text,
                               GError **error);

typedef struct {
    const char *title;
    const char *hint;
    AnswerFunc answer;
} Question;

static void on_answer(GtkWidget *entry, const Question *question)
{
    CcdCanvasArea *canvas = canvas_of(entry);
    CcdView view = *ccd_canvas_area_view(canvas);
    g_autoptr(GError) error = NULL;

    if (question->answer(canvas, &view, gtk_editable_get_text(GTK_EDITABLE(entry)), &error)) {
        close_around(entry);
        ccd_canvas_area_set_view(canvas, &view);
        return;
    }
    ccd_label_show_problem(GTK_LABEL(gtk_widget_get_next_sibling(entry)), error->message);
    gtk_widget_add_css_class(entry, "error");
}

static void on_retyped(GtkWidget *entry)
{
    gtk_widget_remove_css_class(entry, "error");
}

static void ask(CcdCanvasArea *canvas, Question *question, const char *text)
{
    GtkBox *column = column_new();
    GtkWidget *entry =
        g_object_new(GTK_TYPE_ENTRY, "text", text, "width-chars", ENTRY_WIDTH_CHARS, NULL);
    GtkWidget *problem = ccd_paragraph_new(NULL, "problem");

    ccd_widget_set_accessible_name(entry, _(question->title));
    g_object_set(problem, "visible", FALSE, "width-chars", ENTRY_WIDTH_CHARS, NULL);
    g_signal_connect(entry, "activate", G_CALLBACK(on_answer), question);
    g_signal_connect(entry, "changed", G_CALLBACK(on_retyped), NULL);
    gtk_box_append(column, ccd_label_new(_(question->title), "heading"));
    gtk_box_append(column, entry);
    gtk_box_append(column, problem);
    gtk_box_append(column, ccd_label_new(_(question->hint), "caption"));
    show_column(canvas, column, ccd_popover_keyboard_place(canvas), entry);
}

static gboolean go_to(CcdCanvasArea *canvas, CcdView *view, const char *text, GError **error)
{
    return ccd_view_go_to(view, ccd_canvas_area_model(canvas), text, error);
}

void ccd_popover_show_go_to(CcdCanvasArea *canvas)
{
    static Question question = {
        N_("Go to"), N_("FIELD:LINE:CLOCK, such as 1:20:300, or a time, such as 40 ms"), go_to};

    ask(canvas, &question, "");
}

static gboolean keep(CcdCanvasArea *canvas, CcdView *view, const char *text, GError **error)
{
    const gint kept = ccd_selection_measurement(view);

    if (kept >= 0)
        return ccd_measurement_set_label(&view->measurements[kept], text, error);
    return ccd_view_keep_measurement(view, ccd_view_state_chart(ccd_canvas_area_view_state(canvas)),
                                     text, error);
}

void ccd_popover_show_label(CcdCanvasArea *canvas)
{
    static Question question = {N_("Label of the measurement"),
                                N_("Enter keeps it. The label may be empty."), keep};
    const CcdView *view = ccd_canvas_area_view(canvas);
    const gint kept = ccd_selection_measurement(view);

    ask(canvas, &question, kept >= 0 ? view->measurements[kept].label : "");
}

/* Explanations */

static void on_copy(GtkWidget *button)
{
    ccd_canvas_area_copy(canvas_of(button), g_object_get_data(G_OBJECT(button), "ccd-text"));
    close_around(button);
}

static void add_copy_button(GtkWidget *buttons, const char *label, const char *text)
{
    GtkWidget *button = gtk_button_new_with_label(label);

    g_object_set_data_full(G_OBJECT(button), "ccd-text", g_strdup(text), g_free);
    g_signal_connect(button, "clicked", G_CALLBACK(on_copy), NULL);
    gtk_box_append(GTK_BOX(buttons), button);
}

static int width_chars_for(const char *text)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    glong longest = 0;

    for (char **line = lines; *line; line++)
        longest = MAX(longest, g_utf8_strlen(*line, -1));
    return (int)MIN(longest, TEXT_WIDTH_CHARS);
}

/* `figure` may be NULL. */
static void show_text(CcdCanvasArea *canvas, const char *text, const char *figure, CcdRect place)
{
    GtkBox *column = column_new();
    GtkWidget *label = ccd_paragraph_new(text, NULL);
    GtkWidget *buttons = g_object_new(GTK_TYPE_BOX, "spacing", 6, "halign", GTK_ALIGN_END, NULL);
    const int width_chars = width_chars_for(text);

    g_object_set(label, "width-chars", width_chars, "max-width-chars", width_chars, NULL);
    if (figure)
        add_copy_button(buttons, _("Copy Figure"), figure);
    add_copy_button(buttons, figure ? _("Copy Working") : _("Copy"), text);
    gtk_accessible_update_property(GTK_ACCESSIBLE(gtk_widget_get_first_child(buttons)),
                                   GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, text, -1);
    gtk_box_append(column, scroller_new(label));
    gtk_box_append(column, buttons);
    show_column(canvas, column, place, gtk_widget_get_first_child(buttons));
}

void ccd_popover_show_working(CcdCanvasArea *canvas, CcdFigure figure)
{
    CcdViewState *state = ccd_canvas_area_view_state(canvas);
    const CcdItem *item =
        ccd_canvas_area_locate(canvas, &(CcdTarget){.kind = CCD_TARGET_FIGURE, .figure = figure});

    if (!item) {
        ccd_view_state_say(state, ccd_view_state_extras(state).other
                                      ? _("Stop comparing to see a figure’s working.")
                                      : _("This part has no such figure."));
        return;
    }

    g_autofree char *working =
        ccd_explain_target(ccd_view_state_model(state), ccd_view_state_view(state), &item->target);
    g_autofree char *text = ccd_description_of_figure(state, figure);
    show_text(canvas, working ? working : text, text, item->rect);
}

gboolean ccd_popover_show_explanation(CcdCanvasArea *canvas, const CcdTarget *target, CcdRect place)
{
    g_autofree char *text =
        ccd_explain_target(ccd_canvas_area_model(canvas), ccd_canvas_area_view(canvas), target);

    if (text)
        show_text(canvas, text, NULL, place);
    return text != NULL;
}

/* Rows */

static void on_row_toggled(GtkCheckButton *button, gpointer data)
{
    CcdCanvasArea *canvas = canvas_of(button);
    const CcdChart chart = ccd_view_state_chart(ccd_canvas_area_view_state(canvas));
    const CcdIndex signal = (CcdIndex)GPOINTER_TO_INT(data);
    CcdView view = *ccd_canvas_area_view(canvas);

    if (gtk_check_button_get_active(button))
        ccd_view_show_row(&view, ccd_canvas_area_model(canvas), chart, signal);
    else
        ccd_view_hide_row(&view, chart, signal);
    ccd_canvas_area_set_view(canvas, &view);
}

void ccd_popover_show_rows(CcdCanvasArea *canvas)
{
    const CcdChart chart = ccd_view_state_chart(ccd_canvas_area_view_state(canvas));
    const CcdDevice *device = ccd_canvas_area_model(canvas)->setup->device;
    const CcdRect plot = ccd_canvas_area_scene(canvas)->charts[chart].plot;
    GtkBox *column = column_new();
    GtkWidget *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 12, NULL);

    for (CcdIndex i = 0; i < device->signal_count; i++) {
        GtkWidget *button = gtk_check_button_new_with_label(device->signals[i].name);

        gtk_check_button_set_active(GTK_CHECK_BUTTON(button),
                                    ccd_view_find_row(ccd_canvas_area_view(canvas), chart, i) !=
                                        CCD_NONE);
        gtk_widget_set_tooltip_text(button, device->signals[i].help);
        g_signal_connect(button, "toggled", G_CALLBACK(on_row_toggled), GINT_TO_POINTER(i));
        gtk_grid_attach(GTK_GRID(grid), button, i % ROW_COLUMNS, i / ROW_COLUMNS, 1, 1);
    }
    gtk_box_append(column, ccd_label_new(chart == CCD_CHART_V ? _("Rows of the V-rate chart")
                                                              : _("Rows of the H-rate chart"),
                                         "heading"));
    gtk_box_append(column, scroller_new(grid));
    show_column(canvas, column, (CcdRect){.x = plot.x, .y = plot.y},
                gtk_widget_get_first_child(grid));
}
