#include "app/canvas/actions.h"

#include "app/canvas/actions/call.h"
#include "app/canvas/keys.h"

#define GROUP "chart"

/* The only ones with a state. */
#define FOLD "fold"
#define VOLTS "volts"
#define DRIVER_PINS "driver-pins"

static const CcdChartAction *const tables[] = {
    ccd_moving_actions, ccd_measuring_actions, ccd_explaining_actions,
    ccd_pulse_actions,  ccd_row_actions,
};

static const CcdChartAction *action_named(const char *name)
{
    for (gsize i = 0; i < G_N_ELEMENTS(tables); i++)
        for (const CcdChartAction *action = tables[i]; action->name; action++)
            if (g_str_equal(action->name, name))
                return action;
    g_assert_not_reached();
}

static const char *lack_of(const CcdChartAction *action, CcdViewState *state)
{
    return action->needs ? action->needs(state) : NULL;
}

static void run(CcdCanvasArea *canvas, const char *name, GVariant *argument)
{
    CcdViewState *state = ccd_canvas_area_view_state(canvas);
    const CcdChartAction *action = action_named(name);
    const char *lack = lack_of(action, state);

    if (lack)
        ccd_view_state_say(state, lack);
    else
        action->run(&(CcdChartCall){canvas, state, ccd_view_state_model(state),
                                    ccd_view_state_chart(state), *ccd_view_state_view(state),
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

    for (gsize i = 0; i < G_N_ELEMENTS(tables); i++)
        for (const CcdChartAction *action = tables[i]; action->name; action++)
            g_simple_action_set_enabled(find_action(group, action->name), !lack_of(action, state));
    g_simple_action_set_state(find_action(group, FOLD), g_variant_new_boolean(chart->folded));
    g_simple_action_set_state(
        find_action(group, VOLTS),
        g_variant_new_boolean(ccd_view_state_view(state)->charts[CCD_CHART_H].in_volts));
    g_simple_action_set_state(find_action(group, DRIVER_PINS),
                              g_variant_new_boolean(ccd_view_state_view(state)->driver_pins));
}

static void add_action(GActionMap *group, const CcdChartAction *row, CcdCanvasArea *canvas)
{
    const GVariantType *type = row->has_argument ? G_VARIANT_TYPE_INT32 : NULL;
    g_autoptr(GSimpleAction) action =
        g_str_equal(row->name, FOLD) || g_str_equal(row->name, VOLTS) ||
                g_str_equal(row->name, DRIVER_PINS)
            ? g_simple_action_new_stateful(row->name, type, g_variant_new_boolean(FALSE))
            : g_simple_action_new(row->name, type);

    g_signal_connect_object(action, "activate", G_CALLBACK(on_activate), canvas, 0);
    g_action_map_add_action(group, G_ACTION(action));
}

void ccd_chart_actions_add(CcdCanvasArea *canvas, GtkWidget *window)
{
    CcdViewState *state = ccd_canvas_area_view_state(canvas);
    g_autoptr(GSimpleActionGroup) group = g_simple_action_group_new();

    for (gsize i = 0; i < G_N_ELEMENTS(tables); i++)
        for (const CcdChartAction *action = tables[i]; action->name; action++)
            add_action(G_ACTION_MAP(group), action, canvas);
    g_signal_connect_object(state, "changed", G_CALLBACK(on_view_changed), group, 0);
    on_view_changed(state, G_ACTION_MAP(group));
    gtk_widget_insert_action_group(window, GROUP, G_ACTION_GROUP(group));
    ccd_chart_keys_add(canvas, window);
}
