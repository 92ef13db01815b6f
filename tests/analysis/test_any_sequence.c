/* On every part, seeded settings and events give ordered edges, and the same ones after a save. */
#include "files/catalog.h"
#include "files/settings_file.h"
#include "support/rig.h"

#define SEEDS_A_PART 40
#define MAX_EVENTS 12
#define FIELDS 6
#define EDGES_A_SIGNAL 200

static gint32 any_value(const CcdSetting *setting, GRand *random)
{
    /* Mostly small or at rest, or nearly every run would sleep through a slow shutter. */
    const gint32 most =
        g_rand_boolean(random) ? MIN(setting->maximum, setting->minimum + 3) : setting->maximum;

    return g_rand_int_range(random, 0, 3) == 0
               ? setting->reset_value
               : g_rand_int_range(random, setting->minimum, most + 1);
}

static CcdEvent *any_event(const CcdDevice *device, GRand *random)
{
    CcdEvent *const event = ccd_event_new(1);
    const CcdIndex setting = (CcdIndex)g_rand_int_range(random, 0, device->setting_count);

    event->assignments[0] = (CcdAssignment){setting, any_value(&device->settings[setting], random)};
    if (g_rand_boolean(random)) {
        event->at = (CcdPosition){.kind = CCD_POSITION_TIME,
                                  .seconds = {g_rand_int_range(random, 0, 200000), 1000003}};
    } else {
        event->at.kind = CCD_POSITION_RASTER;
        event->at.point.field = g_rand_int_range(random, 0, FIELDS);
        event->at.point.line = g_rand_int_range(random, 0, g_rand_boolean(random) ? 4 : 300);
        event->at.point.clock = g_rand_boolean(random) ? 0 : g_rand_int_range(random, 0, 1200);
    }
    event->has_width = device->settings[setting].kind == CCD_SETTING_PIN && g_rand_boolean(random);
    if (event->has_width)
        event->width = (CcdSeconds){1, g_rand_int_range(random, 20, 100000)};
    return event;
}

static CcdSetup *any_setup(const CcdDevice *device, GRand *random)
{
    CcdSetup *const setup = ccd_setup_new(device);

    for (CcdIndex i = 0; i < device->setting_count; i++) {
        if (g_rand_boolean(random))
            setup->values[i] = any_value(&device->settings[i], random);
    }
    for (gint32 n = g_rand_int_range(random, 0, MAX_EVENTS + 1); n > 0; n--)
        g_ptr_array_add(setup->events, any_event(device, random));
    return setup;
}

static void compare_edges(const CcdTrace *trace, const CcdTrace *reloaded, CcdLevel level_count,
                          CcdTicks start)
{
    CcdEdge last = {.time = start, .after = ccd_trace_level_at(trace, start)};
    CcdEdge edge;
    gint64 count = 0;

    for (; count < EDGES_A_SIGNAL && ccd_trace_next_edge(trace, last.time, &edge); count++) {
        CcdEdge again;
        g_assert_cmpint(edge.time, >, last.time);
        g_assert_true(edge.before == last.after && edge.after != edge.before);
        g_assert_cmpint(edge.after, <, level_count);
        g_assert_true(ccd_trace_next_edge(reloaded, last.time, &again));
        g_assert_true(again.time == edge.time && again.after == edge.after);
        last = edge;
    }
    g_assert_cmpint(ccd_trace_count_edges(trace, (CcdSpan){start + 1, last.time + 1}), ==, count);
}

static void try_seed(const CcdDevice *device, guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(GError) error = NULL;
    g_autoptr(CcdSetup) setup = any_setup(device, random);
    g_autofree char *text = ccd_settings_file_to_text(setup, &error);
    g_assert_no_error(error);
    g_test_message("%s, seed %u", device->id, seed);

    g_autoptr(CcdSetup) reloaded = ccd_settings_file_parse(text, "saved", NULL, NULL, NULL, &error);
    g_assert_no_error(error);
    g_assert_true(ccd_setup_equal(setup, reloaded));

    g_autoptr(CcdModel) model = ccd_model_new(setup, NULL, &error);
    /* Fields of hours put a late event past the timeline's end. */
    if (device->has_computed_timing && g_error_matches(error, CCD_ERROR, CCD_ERROR_LIMIT))
        return;
    g_assert_no_error(error);

    g_autoptr(CcdTimeline) again = ccd_timeline_new(reloaded, NULL);
    for (CcdIndex i = 0; i < device->signal_count; i++) {
        const gint32 field = g_rand_int_range(random, 0, FIELDS);
        compare_edges(ccd_timeline_trace(model->timeline, i), ccd_timeline_trace(again, i),
                      device->signals[i].level_count, rig_time(again, field, 0, 0) - 1);
    }
}

static void test_any_sequence(gconstpointer device)
{
    for (guint32 seed = 0; seed < SEEDS_A_PART; seed++)
        try_seed(device, seed);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);

    g_autoptr(GPtrArray) devices = ccd_catalog_list();
    for (guint i = 0; i < devices->len; i++) {
        const CcdDevice *const device = devices->pdata[i];
        g_autofree char *path = g_strconcat("/any-sequence/", device->id, NULL);
        g_test_add_data_func(path, device, test_any_sequence);
    }
    return g_test_run();
}
