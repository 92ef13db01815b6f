#include "app/canvas/actions.h"

#include <glib/gi18n-lib.h>

#include "app/canvas/edge_edit.h"
#include "app/canvas/keys.h"
#include "app/canvas/popovers.h"
#include "app/canvas/selection.h"
#include "render/canvas.h"
#include "render/edge_drag.h"
#include "render/measure.h"
#include "render/navigate.h"
#include "render/rows.h"

#define GROUP "chart"
#define PAGE_SHARE 0.9

/* One run of a command. */
typedef struct {
    CcdCanvasArea *canvas;
    CcdViewState *state;
    const CcdModel *model; /* Until the document changes */
    CcdChart chart;
    CcdView view; /* A copy, to change and show() */
    int argument;
} Call;

static void show(const Call *call)
{
    ccd_view_state_set(call->state, &call->view);
}

static CcdDirection direction_of(const Call *call)
{
    return call->argument < 0 ? CCD_EARLIER : CCD_LATER;
}

/* View */

static void zoom(Call *call)
{
    const CcdSpot *cursor = &call->view.cursors[CCD_CURSOR_A];
    const CcdSpan span = call->view.charts[call->chart].span;
    const double factor = call->argument < 0 ? 1 / CCD_ZOOM_STEP : CCD_ZOOM_STEP;
    const CcdScene *scene = ccd_canvas_area_scene(call->canvas);

    if (cursor->placed && cursor->time >= span.start && cursor->time <= span.end)
        ccd_canvas_zoom(scene, call->model, &call->view, call->chart, factor,
                        ccd_axis_x(&scene->charts[call->chart].axis, cursor->time));
    else
        ccd_view_zoom_centred(&call->view, call->model, call->chart, factor);
    show(call);
}

static void fit(Call *call)
{
    ccd_view_fit(&call->view, call->model, call->chart);
    show(call);
}

static void zoom_to_cursors(Call *call)
{
    ccd_view_zoom_to_cursors(&call->view, call->model, call->chart);
    show(call);
}

static void fold(Call *call)
{
    call->view.charts[call->chart].folded = !call->view.charts[call->chart].folded;
    show(call);
}

static void switch_chart(Call *call)
{
    ccd_view_state_set_chart(call->state, call->chart == CCD_CHART_V ? CCD_CHART_H : CCD_CHART_V);
}

static void page(Call *call)
{
    const CcdScene *scene = ccd_canvas_area_scene(call->canvas);

    ccd_canvas_pan(scene, call->model, &call->view, call->chart,
                   direction_of(call) * PAGE_SHARE * scene->charts[call->chart].plot.width);
    show(call);
}

static void scroll_to_end(Call *call)
{
    ccd_view_scroll_to_end(&call->view, call->model, call->chart, direction_of(call));
    show(call);
}

/* Go */

static void go_to(Call *call)
{
    ccd_popover_show_go_to(call->canvas);
}

static gboolean jump(Call *call, CcdCursor cursor, CcdLandmark landmark, const char *none)
{
    const gboolean found =
        ccd_view_jump(&call->view, call->model, call->chart, cursor, landmark, direction_of(call));

    if (!found) {
        ccd_view_state_say(call->state, none);
        return FALSE;
    }
    /* So that the arrows go on along the signal that the cursor has come to. */
    if (call->view.cursors[cursor].signal != CCD_NONE)
        call->view.signal = call->view.cursors[cursor].signal;
    show(call);
    return TRUE;
}

static void edge(Call *call)
{
    jump(call, CCD_CURSOR_A, CCD_LANDMARK_EDGE, _("The signal has no more edges that way."));
}

static void line(Call *call)
{
    ccd_view_step_line(&call->view, call->model, direction_of(call));
    show(call);
}

static void readout(Call *call)
{
    jump(call, CCD_CURSOR_A, CCD_LANDMARK_READOUT, _("There is no readout that way."));
}

static void shutter_end(Call *call)
{
    jump(call, CCD_CURSOR_A, CCD_LANDMARK_SHUTTER_END, _("There is no shutter end that way."));
}

static void event(Call *call)
{
    if (jump(call, CCD_CURSOR_A, CCD_LANDMARK_EVENT, _("There is no event that way.")))
        ccd_document_point_at_event(ccd_view_state_document(call->state), (guint)call->view.event);
}

/* Measure */

static void extend(Call *call)
{
    if (!call->view.cursors[CCD_CURSOR_B].placed)
        call->view.cursors[CCD_CURSOR_B] = call->view.cursors[CCD_CURSOR_A];
    jump(call, CCD_CURSOR_B, CCD_LANDMARK_EDGE, _("The signal has no more edges that way."));
}

static void drop_cursor(Call *call)
{
    call->view.cursors[CCD_CURSOR_B] = call->view.cursors[CCD_CURSOR_A];
    show(call);
}

static void swap_cursors(Call *call)
{
    const CcdSpot a = call->view.cursors[CCD_CURSOR_A];

    call->view.cursors[CCD_CURSOR_A] = call->view.cursors[CCD_CURSOR_B];
    call->view.cursors[CCD_CURSOR_B] = a;
    show(call);
}

static void deselect_moment(Call *call)
{
    call->view.event = CCD_NO_EVENT;
    call->view.exposure = (CcdSpan){0};
    show(call);
}

static void clear(Call *call)
{
    call->view.cursors[CCD_CURSOR_A] = call->view.cursors[CCD_CURSOR_B] = (CcdSpot){0};
    call->view.signal = CCD_NONE;
    deselect_moment(call);
    ccd_document_point_at_start(ccd_view_state_document(call->state));
}

static void copy_readout(Call *call)
{
    g_autofree char *text = ccd_cursor_readout_text(&call->view, call->model);

    ccd_canvas_area_copy(call->canvas, text);
}

static void keep(Call *call)
{
    ccd_popover_show_label(call->canvas);
}

static void next_measurement(Call *call)
{
    const guint next =
        (guint)(ccd_selection_measurement(&call->view) + 1) % call->view.measurement_count;

    ccd_view_reveal(&call->view, call->model, call->view.measurements[next].from.time);
    show(call);
    ccd_selection_take_measurement(call->state, next);
}

static void remove_measurement(Call *call)
{
    ccd_view_remove_measurement(&call->view, (guint)ccd_selection_measurement(&call->view));
    show(call);
}

/* Explain and compare */

static void explain(Call *call)
{
    CcdTarget target = ccd_selection_edge(call->state);

    if (target.kind == CCD_TARGET_NONE ||
        (call->view.signal != CCD_NONE && call->view.signal != target.signal))
        target = (CcdTarget){
            .kind = CCD_TARGET_SIGNAL_NAME, .chart = call->chart, .signal = call->view.signal};
    ccd_popover_show_explanation(call->canvas, &target);
}

static void working(Call *call)
{
    ccd_popover_show_working(call->canvas, (CcdFigure)call->argument);
}

static void point(Call *call)
{
    deselect_moment(call);
    ccd_document_point_at(ccd_view_state_document(call->state),
                          MAX(call->view.cursors[CCD_CURSOR_A].time, 0));
}

static CcdIndex selected_parameter(CcdViewState *state)
{
    const CcdTarget target = ccd_selection_edge(state);

    return target.kind == CCD_TARGET_EDGE ? ccd_edge_parameter(ccd_view_state_model(state), &target)
                                          : CCD_NONE;
}

static void open_parameter(Call *call)
{
    ccd_view_state_want_parameter(call->state, selected_parameter(call->state));
}

static void move_edge(Call *call)
{
    const CcdTarget target = ccd_selection_edge(call->state);
    CcdEdgeEdit *edit = ccd_edge_edit_begin(call->canvas, &target);

    if (!edit) {
        ccd_view_state_say(call->state, _("This edge can be moved only in the Timing panel."));
        return;
    }
    ccd_edge_edit_step(edit, direction_of(call));
    ccd_edge_edit_end(edit);
}

static void pin_reference(Call *call)
{
    ccd_view_state_pin_reference(call->state);
    ccd_view_state_say(call->state, _("Changes are now compared with this state."));
}

static void clear_reference(Call *call)
{
    ccd_view_state_clear_reference(call->state);
}

/* Rows */

static void show_row(const Call *call)
{
    show(call);
    ccd_selection_reveal_row(call->canvas);
}

static void step_signal(Call *call)
{
    ccd_view_step_signal(&call->view, call->chart, direction_of(call));
    show_row(call);
}

static void move_row(Call *call)
{
    const CcdIndex place = ccd_view_find_row(&call->view, call->chart, call->view.signal);

    ccd_view_move_row(&call->view, call->chart, call->view.signal, place + direction_of(call));
    show_row(call);
}

static void grow_row(Call *call)
{
    const int height = ccd_view_row_height(&call->view, call->chart, call->view.signal);

    ccd_view_set_row_height(&call->view, call->chart, call->view.signal,
                            height + direction_of(call));
    show_row(call);
}

static void hide_row(Call *call)
{
    const CcdIndex hidden = call->view.signal;
    const CcdChartView *chart = &call->view.charts[call->chart];
    const CcdIndex place = ccd_view_find_row(&call->view, call->chart, hidden);

    ccd_view_hide_row(&call->view, call->chart, hidden);
    call->view.signal =
        chart->row_count > 0 ? chart->rows[MIN(place, chart->row_count - 1)] : CCD_NONE;
    show(call);
    ccd_view_state_say(call->state, _("Press W to show rows again."));
}

static void choose_rows(Call *call)
{
    ccd_popover_show_rows(call->canvas);
}

static void reset_rows(Call *call)
{
    ccd_view_reset_rows(&call->view, call->model, call->chart);
    show(call);
}

/* Each of these gives NULL, or else what the user must do first. */

static const char *needs_cursor(CcdViewState *state)
{
    return ccd_view_state_view(state)->cursors[CCD_CURSOR_A].placed
               ? NULL
               : _("Place cursor A first: click a chart, or press Right.");
}

static const char *needs_cursors(CcdViewState *state)
{
    const CcdSpot *cursors = ccd_view_state_view(state)->cursors;
    const CcdSpot *a = &cursors[CCD_CURSOR_A];
    const CcdSpot *b = &cursors[CCD_CURSOR_B];

    return a->placed && b->placed && a->time != b->time
               ? NULL
               : _("Measure something first: Shift+drag, or press Shift+Right.");
}

static const char *needs_any_cursor(CcdViewState *state)
{
    return ccd_view_state_view(state)->cursors[CCD_CURSOR_B].placed ? NULL : needs_cursor(state);
}

static const char *needs_kept(CcdViewState *state)
{
    return ccd_view_state_view(state)->measurement_count > 0 ? NULL
                                                             : _("No measurement has been kept.");
}

static const char *needs_measurement(CcdViewState *state)
{
    return ccd_selection_measurement(ccd_view_state_view(state)) >= 0
               ? NULL
               : _("Select a kept measurement first: click it, or press N.");
}

static const char *needs_row(CcdViewState *state)
{
    const CcdView *view = ccd_view_state_view(state);

    return ccd_view_find_row(view, ccd_view_state_chart(state), view->signal) != CCD_NONE
               ? NULL
               : _("Select a row first: click its name, or press Down.");
}

static const char *needs_subject(CcdViewState *state)
{
    return ccd_selection_edge(state).kind == CCD_TARGET_EDGE ? NULL : needs_row(state);
}

static const char *needs_parameter(CcdViewState *state)
{
    return selected_parameter(state) != CCD_NONE
               ? NULL
               : _("Put cursor A on an edge that is assumed, or your own, first.");
}

static const char *needs_ghost(CcdViewState *state)
{
    return ccd_view_state_reference(state) ? NULL : _("There is no ghost.");
}

typedef struct {
    const char *name;
    void (*run)(Call *call);
    gboolean has_argument;
    const char *(*needs)(CcdViewState *state); /* May be NULL */
} Action;

static const Action actions[] = {
    {"zoom", zoom, TRUE, NULL},
    {"fit", fit, FALSE, NULL},
    {"zoom-to-cursors", zoom_to_cursors, FALSE, needs_cursors},
    {"fold", fold, FALSE, NULL},
    {"switch", switch_chart, FALSE, NULL},
    {"page", page, TRUE, NULL},
    {"end", scroll_to_end, TRUE, NULL},
    {"go-to", go_to, FALSE, NULL},
    {"edge", edge, TRUE, NULL},
    {"line", line, TRUE, NULL},
    {"readout", readout, TRUE, NULL},
    {"shutter-end", shutter_end, TRUE, NULL},
    {"event", event, TRUE, NULL},
    {"extend", extend, TRUE, NULL},
    {"drop-cursor", drop_cursor, FALSE, needs_cursor},
    {"swap-cursors", swap_cursors, FALSE, needs_cursors},
    {"clear", clear, FALSE, NULL},
    {"copy-readout", copy_readout, FALSE, needs_any_cursor},
    {"keep", keep, FALSE, needs_cursors},
    {"next-measurement", next_measurement, FALSE, needs_kept},
    {"remove-measurement", remove_measurement, FALSE, needs_measurement},
    {"explain", explain, FALSE, needs_subject},
    {"working", working, TRUE, NULL},
    {"point", point, FALSE, needs_cursor},
    {"open-parameter", open_parameter, FALSE, needs_parameter},
    {"move-edge", move_edge, TRUE, needs_parameter},
    {"pin-reference", pin_reference, FALSE, NULL},
    {"clear-reference", clear_reference, FALSE, needs_ghost},
    {"signal", step_signal, TRUE, NULL},
    {"move-row", move_row, TRUE, needs_row},
    {"grow-row", grow_row, TRUE, needs_row},
    {"hide-row", hide_row, FALSE, needs_row},
    {"choose-rows", choose_rows, FALSE, NULL},
    {"reset-rows", reset_rows, FALSE, NULL},
};

static const char *lack_of(const Action *action, CcdViewState *state)
{
    return action->needs ? action->needs(state) : NULL;
}

static void run(CcdCanvasArea *canvas, const char *name, GVariant *argument)
{
    CcdViewState *state = ccd_canvas_area_view_state(canvas);
    const Action *action = actions;

    while (!g_str_equal(action->name, name)) {
        action++;
        g_assert(action < actions + G_N_ELEMENTS(actions));
    }

    const char *lack = lack_of(action, state);
    if (lack)
        ccd_view_state_say(state, lack);
    else
        action->run(&(Call){canvas, state, ccd_view_state_model(state), ccd_view_state_chart(state),
                            *ccd_view_state_view(state),
                            argument ? g_variant_get_int32(argument) : 0});
}

void ccd_chart_actions_run(CcdCanvasArea *canvas, const char *action)
{
    g_autofree char *name = NULL;
    g_autoptr(GVariant) argument = NULL;

    if (g_action_parse_detailed_name(action + strlen(GROUP "."), &name, &argument, NULL))
        run(canvas, name, argument);
}

static void on_activate(GAction *action, GVariant *argument, CcdCanvasArea *canvas)
{
    run(canvas, g_action_get_name(action), argument);
}

static GSimpleAction *find_action(GActionMap *group, const char *name)
{
    return G_SIMPLE_ACTION(g_action_map_lookup_action(group, name));
}

static void on_view_changed(CcdViewState *state, GActionMap *group)
{
    const CcdChartView *chart = &ccd_view_state_view(state)->charts[ccd_view_state_chart(state)];

    for (gsize i = 0; i < G_N_ELEMENTS(actions); i++)
        g_simple_action_set_enabled(find_action(group, actions[i].name),
                                    !lack_of(&actions[i], state));
    g_simple_action_set_state(find_action(group, "fold"), g_variant_new_boolean(chart->folded));
}

void ccd_chart_actions_add(CcdCanvasArea *canvas, GtkWidget *window)
{
    CcdViewState *state = ccd_canvas_area_view_state(canvas);
    g_autoptr(GSimpleActionGroup) group = g_simple_action_group_new();

    for (gsize i = 0; i < G_N_ELEMENTS(actions); i++) {
        const GVariantType *type = actions[i].has_argument ? G_VARIANT_TYPE_INT32 : NULL;
        g_autoptr(GSimpleAction) action =
            actions[i].run == fold
                ? g_simple_action_new_stateful(actions[i].name, type, g_variant_new_boolean(FALSE))
                : g_simple_action_new(actions[i].name, type);

        g_signal_connect_object(action, "activate", G_CALLBACK(on_activate), canvas, 0);
        g_action_map_add_action(G_ACTION_MAP(group), G_ACTION(action));
    }
    g_signal_connect_object(state, "changed", G_CALLBACK(on_view_changed), group, 0);
    on_view_changed(state, G_ACTION_MAP(group));
    gtk_widget_insert_action_group(window, GROUP, G_ACTION_GROUP(group));
    ccd_chart_keys_add(canvas, window);
}
