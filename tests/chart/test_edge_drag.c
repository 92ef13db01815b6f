/* Typing an edge's own number, and how that number is then marked. */
#include "fixtures.h"

#include "chart/view/edge_drag.h"
#include "chart/view/edges.h"
#include "chart/view/times.h"
#include "files/catalog.h"

static CcdEdgeHandles handles_at(const CcdModel *model, const char *name, gint64 clock)
{
    CcdView view = ccd_view_default(model);
    g_autoptr(CcdScene) scene = fixture_canvas(model, &view, 1200, 900);
    CcdEdge edge;

    g_assert_true(
        ccd_edge_at(model, fixture_signal(model, name), fixture_time(model, 1, 1, clock), &edge));

    CcdTarget target = ccd_edge_target(model, CCD_CHART_H, fixture_signal(model, name), &edge);

    return ccd_edge_handles(scene, model, &target);
}

static double parse(const CcdModel *model, const CcdEdgeHandle *handle, const char *text)
{
    double value = 0;

    g_assert_true(ccd_edge_handle_parse(handle, model->setup->device, text, &value, NULL));
    return value;
}

static void assert_refused(const CcdModel *model, const CcdEdgeHandle *handle, const char *text,
                           const char *why)
{
    g_autoptr(GError) error = NULL;
    double value = 0;

    g_assert_false(ccd_edge_handle_parse(handle, model->setup->device, text, &value, &error));
    fixture_assert_holds(g_strdup(error->message), why);
}

/* V1A falls at 57, and again every 38 clocks. */
static void test_a_repeat_has_its_own_number(void)
{
    g_autoptr(CcdModel) model = fixture_model("MODE=0");
    const CcdEdgeHandles second = handles_at(model, "V1A", 95);
    const CcdEdgeHandles third = handles_at(model, "V1A", 133);

    g_assert_cmpfloat(second.handles[0].number, ==, 95);
    g_assert_cmpfloat(parse(model, &second.handles[0], "96"), ==, 58);
    g_assert_cmpfloat(parse(model, &second.handles[1], "96"), ==, 39);
    g_assert_cmpfloat(parse(model, &third.handles[1], "135"), ==, 39);
    assert_refused(model, &third.handles[1], "134", "133 and 135");
    assert_refused(model, &second.handles[0], "37", "from 38 to");
    assert_refused(model, &second.handles[0], "soon", "such as 95");
}

/* FALSE when the edges would no longer fit together. */
static gboolean assert_moves_a_step(const CcdModel *model, const CcdTarget *edge,
                                    const CcdEdgeHandle *handle)
{
    g_autoptr(CcdSetup) setup = ccd_setup_copy(model->setup);
    g_autofree char *text = g_strdup_printf("%g", handle->number + handle->number_per_unit);
    double value = 0;

    if (!ccd_edge_handle_parse(handle, setup->device, text, &value, NULL))
        return FALSE;
    g_assert_true(ccd_parameters_set(setup->parameters, handle->parameter, value, NULL, NULL));

    g_autoptr(CcdTimeline) moved = ccd_timeline_new(setup, NULL);
    CcdTicks time = edge->edge.time + (CcdTicks)handle->ticks_per_unit;
    CcdEdge found;

    if (moved == NULL)
        return FALSE;
    g_test_message("%s %s", setup->device->id, setup->device->parameters[handle->parameter].name);
    g_assert_true(ccd_trace_next_edge(ccd_timeline_trace(moved, edge->signal), time - 1, &found));
    g_assert_cmpint(found.time, ==, time);
    g_assert_cmpint(found.after, ==, edge->edge.after);
    return TRUE;
}

static void test_a_typed_clock_is_where_the_edge_goes(void)
{
    g_autoptr(GPtrArray) devices = ccd_catalog_list();
    guint moved = 0;

    for (guint i = 0; i < devices->len; i++) {
        g_autoptr(CcdSetup) setup = ccd_setup_new(devices->pdata[i]);
        g_autoptr(CcdModel) model = ccd_model_new(setup, NULL, NULL);
        CcdView view = ccd_view_default(model);
        g_autoptr(CcdScene) scene = fixture_canvas(model, &view, 1600, 1400);

        FOR_EACH_ITEM(item, scene)
        {
            if (item->kind != CCD_ITEM_TEXT || item->target.kind != CCD_TARGET_EDGE)
                continue;

            const CcdEdgeHandles found = ccd_edge_handles(scene, model, &item->target);

            for (guint k = 0; k < found.count; k++) {
                if (found.handles[k].unit == CCD_UNIT_CLOCKS)
                    moved += (guint)assert_moves_a_step(model, &item->target, &found.handles[k]);
            }
        }
    }
    g_assert_cmpuint(moved, >, 50);
}

/* The readout's line and the pitch of the transfers are still assumed. */
static void test_a_set_number_looks_set(void)
{
    g_autoptr(CcdModel) model =
        fixture_model("MODE=0 draft_readout_v1a_rise_clock=910 draft_v1_rise_clock=72");
    CcdView view = ccd_view_default(model);
    g_autoptr(CcdScene) scene = fixture_canvas(model, &view, 1600, 1400);

    g_assert_cmpint(fixture_find_text(scene, "910*")->ink, ==, CCD_INK_USER);
    g_assert_cmpint(fixture_find_text(scene, "≈110*")->ink, ==, CCD_INK_USER);
    g_assert_cmpint(fixture_find_text(scene, "≈960")->ink, ==, CCD_INK_ASSUMED);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/edge-drag/repeat", test_a_repeat_has_its_own_number);
    g_test_add_func("/edge-drag/typed-clock", test_a_typed_clock_is_where_the_edge_goes);
    g_test_add_func("/edge-drag/set-number", test_a_set_number_looks_set);
    return g_test_run();
}
