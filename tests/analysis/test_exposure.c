/* Readouts and exposures are the same on a timeline and on a recording of it, and none spans a hold
 * that empties the photodiodes. */
#include "support/rig.h"
#include "trace/recording.h"

#define FIELDS 9

/* Keeps only the times and levels, as an analyser would. */
static void record_tap(CcdTap *tap, CcdSpan span, GPtrArray *traces)
{
    if (tap->trace == NULL)
        return;

    g_autoptr(CcdEdgeIterator) edges = ccd_edge_iterator_new(tap->trace, span);
    CcdRecorder *const recorder = ccd_recorder_new();
    CcdTicks time = span.start - 1;
    CcdLevel level = ccd_trace_level_at(tap->trace, time);

    do
        ccd_recorder_add(recorder, time, level);
    while (ccd_edge_iterator_next(edges, &time, &level));
    g_ptr_array_add(traces, ccd_recorder_finish(recorder));
    tap->trace = traces->pdata[traces->len - 1];
}

static void assert_recording_agrees(const CcdTimeline *timeline)
{
    g_autoptr(GPtrArray) traces =
        g_ptr_array_new_with_free_func((GDestroyNotify)ccd_recorded_trace_unref);
    const CcdSpan recorded = rig_fields(timeline, -2, FIELDS + 1);
    const CcdSpan span = rig_fields(timeline, 0, FIELDS);
    CcdTaps taps = ccd_taps_of(timeline);

    taps.raster = NULL;
    record_tap(&taps.mechanical_shutter, recorded, traces);
    for (int i = 0; i < CCD_MAX_SENSOR_PINS; i++) {
        record_tap(&taps.gates[i], recorded, traces);
        record_tap(&taps.shutters[i], recorded, traces);
    }

    g_autoptr(GArray) drawn = ccd_exposure_list(timeline, span, CCD_LONGEST_LIST, NULL);
    g_autoptr(GArray) seen = ccd_taps_list_exposures(&taps, span, CCD_LONGEST_LIST, NULL);
    g_assert_cmpuint(drawn->len, >, 0);
    g_assert_cmpuint(seen->len, ==, drawn->len);
    for (guint i = 0; i < seen->len; i++) {
        const CcdExposure *const one = &g_array_index(drawn, CcdExposure, i);
        const CcdExposure *const other = &g_array_index(seen, CcdExposure, i);
        g_assert_cmpint(other->start.time, ==, one->start.time);
        g_assert_cmpint(other->end.time, ==, one->end.time);
        g_assert_cmpuint(other->readout.pins, ==, one->readout.pins);
    }
}

static void test_recording(void)
{
    static const char *const parts[] = {"cxd2492r", "cxd2457r", "cxd2437tq", "lr38620", "icx412aq"};

    for (gsize i = 0; i < G_N_ELEMENTS(parts); i++) {
        g_autoptr(CcdTimeline) timeline = rig_timeline(parts[i], "'settings': {}");
        assert_recording_agrees(timeline);
    }
}

/* The datasheets' pin tables hold SUB at VH in these states. */
static void test_hold(void)
{
    static const struct {
        const char *part, *on, *off;
    } holds[] = {
        {"cxd2492r", "'STB': 1", "'STB': 0"},
        {"cxd2492r", "'STB': 3", "'STB': 0"},
        {"cxd2457r", "'DSGAT': 0", "'DSGAT': 1"},
        {"cxd2457r", "'RST': 0", "'RST': 1"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(holds); i++) {
        g_autoptr(CcdTimeline) timeline = rig_timeline(
            holds[i].part,
            "'events': [{'at': '1:100:0', 'set': {%s}}, {'at': '4:100:0', 'set': {%s}}]",
            holds[i].on, holds[i].off);
        const CcdTicks asleep = rig_time(timeline, 3, 0, 0);
        CcdExposure exposure;

        g_assert_cmpstr(rig_state(timeline, "SUB", rig_fields(timeline, 3, 4)), ==, "VH");
        g_assert_true(ccd_exposure_next(timeline, asleep, &exposure));
        g_assert_cmpint(exposure.start.time, ==, rig_arrival(timeline, "SUB", 0, asleep));
        g_assert_cmpint(exposure.started_by, ==, CCD_BOUND_HOLD);
        assert_recording_agrees(timeline);
    }
}

/* The CXD2437TQ's standby and the CXD2492R's reset leave the shutter at rest, so light collects. */
static void test_hold_without_shutter(void)
{
    static const char *const holds[][2] = {{"cxd2437tq", "STDBY"}, {"cxd2492r", "RST"}};

    for (gsize i = 0; i < G_N_ELEMENTS(holds); i++) {
        g_autoptr(CcdTimeline) timeline = rig_timeline(
            holds[i][0],
            "'events': [{'at': '1:100:0', 'set': {'%s': 0}}, {'at': '4:100:0', 'set': {'%s': 1}}]",
            holds[i][1], holds[i][1]);
        const CcdSpan exposure = rig_exposure(timeline, rig_time(timeline, 3, 0, 0));

        g_assert_cmpint(exposure.end - exposure.start, ==, rig_time(timeline, 4, 0, 0));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/exposure/recording", test_recording);
    g_test_add_func("/exposure/hold", test_hold);
    g_test_add_func("/exposure/hold-without-shutter", test_hold_without_shutter);
    return g_test_run();
}
