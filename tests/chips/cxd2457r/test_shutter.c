/* The CXD2457R's exposures, and the pins that show them. */
#include "support/rig.h"

#define PART "cxd2457r"
#define LINE 1270

static gint64 exposure_clocks(const CcdTimeline *timeline, CcdTicks after)
{
    const CcdSpan exposure = rig_exposure(timeline, after);

    return rig_clocks(timeline, exposure.end - exposure.start);
}

static void test_formula(void)
{
    for (int fine = 0; fine <= 1; fine++) {
        const int lines = fine ? 792 : 264;
        g_autoptr(CcdSetup) setup = rig_setup(PART, "'settings': {'FHIGH': 1, 'FINE': %d}", fine);
        gint32 *const hshut =
            &setup->values[ccd_device_index(setup->device, CCD_LIST_SETTINGS, "HSHUT")];
        gint32 *const vshut =
            &setup->values[ccd_device_index(setup->device, CCD_LIST_SETTINGS, "VSHUT")];

        for (int i = 0; i < 2 * (lines + 1); i++) {
            *hshut = i / 2;
            *vshut = i % 2 == 0 ? 0 : 1 + i % 31;
            g_autoptr(CcdTimeline) timeline = ccd_timeline_new(setup, NULL);
            const gint64 frame = (gint64)(*vshut + 1) * lines;

            g_assert_cmpint(exposure_clocks(timeline, 0), ==,
                            (frame - *hshut) * LINE + (*hshut > 0 ? 745 : 0));
            g_assert_cmpint(rig_pulses(timeline, "SUB", rig_fields(timeline, 0, *vshut + 1)), ==,
                            *hshut);
        }
    }
}

static void test_parallel_presets(void)
{
    static const int pulses[] = {199, 249, 727, 777, 68, 217, 596, 745};

    for (int i = 0; i < 8; i++) {
        const int sen = i / 4;
        g_autoptr(CcdTimeline) timeline = rig_timeline(
            PART,
            "'settings': {'PS': 1, 'SEN': %d, 'SSK': %d, 'SSI': %d, '3MCK': 1, 'VSHUT': 4, "
            "'HSHUT': 3}",
            sen, i / 2 % 2, i % 2);
        const CcdSpan exposure = rig_exposure(timeline, 0);

        g_assert_cmpint(rig_pulses(timeline, "SUB", rig_fields(timeline, 1, 2)), ==, pulses[i]);
        g_assert_cmpfloat_with_epsilon(
            ccd_ticks_to_seconds(exposure.end - exposure.start,
                                 ccd_timeline_ticks_per_second(timeline)),
            i % 2 ? 1.0 / 250 : 1.0 / 60, LINE / (sen ? 15e6 : 5e6) / 2);
    }
}

static void test_parallel_pins_latch(void)
{
    for (int late = 0; late <= 1; late++) {
        g_autoptr(CcdTimeline) fine = rig_timeline(
            PART, "'settings': {'PS': 1}, 'events': [{'at': '1:7:%d', 'set': {'SSK': 0}}]", late);
        g_autoptr(CcdTimeline) shutter = rig_timeline(
            PART, "'settings': {'PS': 1}, 'events': [{'at': '1:8:%d', 'set': {'SSI': 0}}]", late);

        g_assert_cmpint(rig_pulses(fine, "HRI", rig_fields(fine, 1, 2)), ==, late ? 792 : 264);
        g_assert_cmpint(rig_pulses(shutter, "SUB", rig_fields(shutter, 1, 2)), ==,
                        late ? 745 : 596);
        g_assert_cmpint(ccd_timeline_outcome(fine, 0)->effective, ==,
                        rig_time(fine, 1 + late, 7, 0));
        g_assert_cmpint(ccd_timeline_outcome(shutter, 0)->effective, ==,
                        rig_time(shutter, 1 + late, 8, 0));
    }
}

static void test_exp_in_all_six_cases(void)
{
    static const int counts[] = {1023, 264, 263, 257, 256, 100, 1, 0};

    for (gsize i = 0; i < 2 * G_N_ELEMENTS(counts); i++) {
        const int hshut = counts[i / 2];
        g_autoptr(CcdTimeline) timeline =
            rig_timeline(PART, "'settings': {'HSHUT': %d, 'VSHUT': %d}", hshut, i % 2 ? 3 : 0);
        const CcdTicks former_end = rig_exposure(timeline, 0).end;
        const CcdSpan exposure = rig_exposure(timeline, former_end);

        g_assert_cmpint(rig_arrival(timeline, "EXP", 1, former_end), ==,
                        hshut > 0 ? exposure.start : rig_time(timeline, 0, 8, 0));
        g_assert_cmpint(rig_arrival(timeline, "EXP", 0, former_end + 1), ==, exposure.end);
    }
}

static void test_ten_minute_exposure(void)
{
    static const char *const holds[] = {"NSG", "VTXEN"};

    for (gsize i = 0; i < G_N_ELEMENTS(holds); i++) {
        g_autoptr(CcdTimeline) timeline =
            rig_timeline(PART,
                         "'settings': {'FHIGH': 1, 'FINE': 1}, 'events': [{'at': '0:9:0', 'set': "
                         "{'%s': 1}}, {'at': '10 min', 'set': {'%s': 0}}]",
                         holds[i], holds[i]);
        const CcdTicks start = rig_time(timeline, 0, 9, 0);

        /* 600 s is 8947.7 fields. */
        g_assert_cmpint(exposure_clocks(timeline, start), ==, (gint64)8948 * 792 * LINE);
        g_assert_cmpint(rig_arrival(timeline, "EXP", 0, start), ==,
                        rig_exposure(timeline, start).end);
    }
}

static void test_slow_shutter_holds_writes(void)
{
    g_autoptr(CcdTimeline) timeline = rig_timeline(
        PART, "'settings': {'VSHUT': 5}, 'events': [{'at': '1:0:0', 'set': {'HSHUT': 9}}, "
              "{'at': '2:0:0', 'set': {'FHIGH': 1}}, {'at': '3:0:0', 'set': {'SGXEN': 1}}]");

    g_assert_cmpint(ccd_timeline_outcome(timeline, 0)->effective, ==, rig_time(timeline, 6, 8, 0));
    g_assert_cmpint(ccd_timeline_outcome(timeline, 1)->effective, ==, rig_time(timeline, 6, 7, 0));
    g_assert_cmpint(ccd_timeline_outcome(timeline, 2)->effective, ==, rig_time(timeline, 3, 0, 0));
}

static void test_pin_functions(void)
{
    for (int fine = 0; fine <= 1; fine++) {
        g_autoptr(CcdTimeline) timeline = rig_timeline(
            PART, "'settings': {'FHIGH': 1, 'FINE': %d, 'HSHUT': 50, 'EXSG': 1, 'IDSEL': 1}", fine);
        const CcdSpan field = rig_fields(timeline, 0, 1);

        g_assert_cmpint(rig_arrival(timeline, "FRO", 0, 0), ==, rig_arrival(timeline, "V2A", 2, 0));
        g_assert_cmpint(rig_arrival(timeline, "FRO", 1, 0), ==, rig_exposure(timeline, 0).end);
        g_assert_cmpint(rig_pulses(timeline, "HRO", field), ==, fine);
        g_assert_cmpint(rig_arrival(timeline, "ID", 0, 0), ==, rig_arrival(timeline, "SUB", 1, 0));
        g_assert_cmpint(rig_pulses(timeline, "ID", field), ==, 50);
    }
    for (int choice = 0; choice <= 3; choice += 3) {
        g_autoptr(CcdTimeline) timeline =
            rig_timeline(PART, "'settings': {'IDSEL': %d, 'SGXEN': 1, 'EXPXEN': 1}", choice);
        const CcdSpan field = rig_fields(timeline, 0, 1);

        g_assert_cmpint(rig_pulses(timeline, "ID", field), ==, 264 / 2);
        g_assert_cmpstr(rig_state(timeline, "FRO", field), ==, "L");
        g_assert_cmpstr(rig_state(timeline, "HRO", field), ==, "L");
        g_assert_cmpstr(rig_state(timeline, "EXP", field), ==, "L");
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cxd2457r/formula", test_formula);
    g_test_add_func("/cxd2457r/parallel-presets", test_parallel_presets);
    g_test_add_func("/cxd2457r/parallel-latches", test_parallel_pins_latch);
    g_test_add_func("/cxd2457r/exp", test_exp_in_all_six_cases);
    g_test_add_func("/cxd2457r/ten-minutes", test_ten_minute_exposure);
    g_test_add_func("/cxd2457r/held-writes", test_slow_shutter_holds_writes);
    g_test_add_func("/cxd2457r/pin-functions", test_pin_functions);
    return g_test_run();
}
