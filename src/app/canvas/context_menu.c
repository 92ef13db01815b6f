#include "app/canvas/context_menu.h"

#include <glib/gi18n-lib.h>

#include "app/canvas/commands.h"
#include "app/canvas/popovers.h"
#include "app/canvas/selection.h"
#include "chart/rows/events.h"
#include "document/event_edits.h"

static const char *const edge_actions[] = {"chart.explain", "chart.open-parameter", NULL};
static const char *const pulse_actions[] = {"chart.edit-pulse", "chart.remove-pulse", NULL};
static const char *const adding_actions[] = {"chart.add-pulse", NULL};
static const char *const row_actions[] = {"chart.move-row(-1)", "chart.move-row(1)",
                                          "chart.grow-row(1)",  "chart.grow-row(-1)",
                                          "chart.hide-row",     NULL};
static const char *const chart_actions[] = {"chart.choose-rows", "chart.fold", "chart.expand",
                                            NULL};
static const char *const cursor_actions[] = {"chart.keep", "chart.zoom-to-cursors",
                                             "chart.copy-readout", NULL};
static const char *const measurement_actions[] = {"chart.remove-measurement", NULL};

static void add_section(GMenu *menu, const char *const *actions)
{
    g_autoptr(GMenu) section = g_menu_new();

    for (; *actions; actions++)
        ccd_chart_menu_append(section, *actions);
    g_menu_append_section(menu, NULL, G_MENU_MODEL(section));
}

/* The Sequence panel answers, with its editor. */
static void add_new_events(GMenu *menu, CcdCanvasArea *canvas, CcdRect place)
{
    static const char *const labels[CCD_EVENT_KIND_COUNT] = {
        [CCD_EVENT_WRITE] = N_("Add a Write Here…"),
        [CCD_EVENT_PIN_CHANGE] = N_("Add a Pin Change Here…"),
        [CCD_EVENT_PULSE] = N_("Add a Pulse Here…"),
    };
    const CcdScene *scene = ccd_canvas_area_scene(canvas);
    const CcdModel *model = ccd_canvas_area_model(canvas);
    g_autoptr(GMenu) section = g_menu_new();
    CcdChart chart;

    if (!ccd_scene_chart_at(scene, place.x, place.y, &chart) || chart != CCD_CHART_V ||
        place.x < scene->charts[chart].plot.x)
        return;
    for (CcdEventKind kind = 0; kind < CCD_EVENT_KIND_COUNT; kind++) {
        if (!labels[kind] || !ccd_event_kind_suits(kind, model->setup->device))
            continue;

        g_autoptr(GMenuItem) item = g_menu_item_new(_(labels[kind]), NULL);
        g_menu_item_set_action_and_target(
            item, "win.add-event", "(ix)", (gint32)kind,
            (gint64)ccd_event_snap(model, &scene->charts[chart].axis, place.x));
        g_menu_append_item(section, item);
    }
    g_menu_append_section(menu, NULL, G_MENU_MODEL(section));
}

static gboolean edits_pulses(CcdCanvasArea *canvas)
{
    return !ccd_canvas_area_model(canvas)->setup->device->built_in &&
           ccd_view_state_chart(ccd_canvas_area_view_state(canvas)) == CCD_CHART_H;
}

static void show_menu(CcdCanvasArea *canvas, CcdTargetKind kind, CcdRect place)
{
    const CcdView *view = ccd_canvas_area_view(canvas);
    g_autoptr(GMenu) menu = g_menu_new();
    g_autoptr(GMenuModel) all = ccd_chart_menu_new();

    if (edits_pulses(canvas) && kind != CCD_TARGET_SIGNAL_NAME)
        add_section(menu, kind == CCD_TARGET_EDGE ? pulse_actions : adding_actions);
    if (kind == CCD_TARGET_EDGE)
        add_section(menu, edge_actions);
    if (kind == CCD_TARGET_SIGNAL_NAME)
        add_section(menu, row_actions);
    else if (view->cursors[CCD_CURSOR_A].placed && view->cursors[CCD_CURSOR_B].placed)
        add_section(menu, cursor_actions);
    if (ccd_selection_measurement(view) >= 0)
        add_section(menu, measurement_actions);
    add_new_events(menu, canvas, place);
    add_section(menu, chart_actions);
    g_menu_append_section(menu, NULL, all);
    ccd_popover_show(canvas,
                     GTK_POPOVER(gtk_popover_menu_new_from_model_full(G_MENU_MODEL(menu),
                                                                      GTK_POPOVER_MENU_NESTED)),
                     place);
}

/* These have no commands, but words and figures to copy. */
static gboolean is_explained_at_once(CcdTargetKind kind)
{
    return kind == CCD_TARGET_EXPOSURE || kind == CCD_TARGET_EVENT || kind == CCD_TARGET_BAR;
}

/* Commands act on the selection, so the menu selects first. It leaves a measurement in hand. */
static void on_pressed(CcdCanvasArea *canvas, G_GNUC_UNUSED int count, double x, double y)
{
    gtk_widget_grab_focus(GTK_WIDGET(canvas));

    const CcdScene *scene = ccd_canvas_area_scene(canvas);
    const CcdPoint point = {x, y};
    const CcdRect place = {.x = x, .y = y};
    CcdTarget target = ccd_scene_hit(scene, x, y);
    const gboolean measuring = ccd_canvas_area_view(canvas)->cursors[CCD_CURSOR_B].placed;
    CcdChart chart = CCD_CHART_V;

    if (target.kind == CCD_TARGET_FIGURE) {
        ccd_popover_show_working(canvas, target.figure);
        return;
    }
    if (is_explained_at_once(target.kind) && ccd_popover_show_explanation(canvas, &target, place))
        return;
    if (ccd_scene_chart_at(scene, x, y, &chart))
        ccd_view_state_set_chart(ccd_canvas_area_view_state(canvas), chart);
    if (target.kind == CCD_TARGET_SIGNAL || (target.kind == CCD_TARGET_EDGE && measuring)) {
        if (!measuring && edits_pulses(canvas))
            ccd_selection_take(canvas, &target, point);
        else if (!measuring)
            ccd_selection_take(
                canvas, &(CcdTarget){.kind = CCD_TARGET_SIGNAL_NAME, .signal = target.signal},
                point);
        target.kind = CCD_TARGET_SIGNAL;
    } else if (target.kind == CCD_TARGET_SIGNAL_NAME || target.kind == CCD_TARGET_EDGE ||
               target.kind == CCD_TARGET_MEASUREMENT) {
        ccd_selection_take(canvas, &target, point);
    }
    show_menu(canvas, target.kind, place);
}

static gboolean on_menu_key(GtkWidget *widget, G_GNUC_UNUSED GVariant *arguments,
                            G_GNUC_UNUSED gpointer data)
{
    CcdCanvasArea *canvas = CCD_CANVAS_AREA(widget);

    show_menu(canvas, ccd_selection_edge(ccd_canvas_area_view_state(canvas)).kind,
              ccd_popover_keyboard_place(canvas));
    return TRUE;
}

void ccd_context_menu_attach(CcdCanvasArea *canvas)
{
    GtkGesture *click = gtk_gesture_click_new();
    GtkEventController *keys = gtk_shortcut_controller_new();

    gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(click), GDK_BUTTON_SECONDARY);
    g_signal_connect_swapped(click, "pressed", G_CALLBACK(on_pressed), canvas);
    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(keys),
        gtk_shortcut_new(gtk_shortcut_trigger_parse_string("Menu|<Shift>F10"),
                         gtk_callback_action_new(on_menu_key, NULL, NULL)));
    gtk_widget_add_controller(GTK_WIDGET(canvas), GTK_EVENT_CONTROLLER(click));
    gtk_widget_add_controller(GTK_WIDGET(canvas), keys);
}
