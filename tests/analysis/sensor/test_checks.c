/* Each of the sensor's checks, tripped and just passed. */
#include "support/rig.h"

#include "analysis/sensor/checks.h"
#include "files/device/bundle.h"
#include "files/settings_file.h"
#include "trace/wave.h"

#define NOT_FOUND (-1)

static int severity_in(const CcdDiagnostics *diagnostics, const char *code)
{
    const CcdDiagnostic *found = ccd_diagnostics_find(diagnostics, code);

    return found == NULL ? NOT_FOUND : (int)found->severity;
}

static void test_parameters(void)
{
    static const struct {
        const char *code;
        CcdSeverity severity;
        const char *settings;
        const char *parameter;
        int passes;
        int trips;
    } cases[] = {
        /* V4 rises at 82, V1 rises at 112 and V2 rises at 142. */
        {"packets-merge", CCD_SEVERITY_ERROR, "'MODE': 3", "frame_v1_fall_clock", 82, 83},
        {"packets-merge", CCD_SEVERITY_ERROR, "'MODE': 3", "frame_v2_fall_clock", 112, 113},
        /* The first pixel starts half a clock after 172. */
        {"transfer-during-pixels", CCD_SEVERITY_ERROR, "'MODE': 3", "frame_v4_fall_clock", 172,
         173},
        {"transfer-during-pixels", CCD_SEVERITY_ERROR, "", "h_start_clock", 161, 160},
        /* The rear optical black comes out from 4½ to 52½. */
        {"clamp-outside-black", CCD_SEVERITY_ERROR, "", "obclp_fall_clock", 5, 4},
        {"clamp-outside-black", CCD_SEVERITY_WARNING, "", "obclp_rise_clock", 52, 53},
        /* After line 28 come four lines of black and 775 of picture; then the short line. */
        {"field-too-short", CCD_SEVERITY_WARNING, "'MODE': 1", "frame_ntsc_full_lines", 808, 807},
        {"line-too-short", CCD_SEVERITY_WARNING, "", "h_start_clock", 220, 221},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        for (int trips = 0; trips < 2; trips++) {
            g_autoptr(CcdModel) model = rig_model(
                "cxd2492r", "'settings': {%s}, 'parameters': {'%s': %d}", cases[i].settings,
                cases[i].parameter, trips ? cases[i].trips : cases[i].passes);

            g_test_message("%s, %s", cases[i].code, cases[i].parameter);
            g_assert_cmpint(severity_in(model->diagnostics, cases[i].code), ==,
                            trips ? (int)cases[i].severity : NOT_FOUND);
        }
    }
}

static void test_finding_has_a_place(void)
{
    g_autoptr(CcdModel) model =
        rig_model("cxd2492r", "'settings': {'MODE': 1}, 'parameters': {'frame_v1_fall_clock': 90}");
    const CcdDiagnostic *found = ccd_diagnostics_find(model->diagnostics, "packets-merge");

    g_assert_true(found->placed && found->assumed);
    g_assert_cmpstr(found->signal, ==, "V4");
    g_assert_cmpint(found->time, ==, rig_time(model->timeline, 0, 29, 82));
    g_assert_cmpint(model->output.lines, ==, 0);
}

/* An AF1 field makes 747 + 3 × CDAT transfers, and the last row that is read needs 779. */
static void test_low_cdat(void)
{
    g_autoptr(CcdModel) low = rig_model("cxd2492r", "'settings': {'MODE': 4, 'CDAT': 10}");
    g_autoptr(CcdModel) enough = rig_model("cxd2492r", "'settings': {'MODE': 4, 'CDAT': 11}");
    const CcdDiagnostic *found = ccd_diagnostics_find(low->diagnostics, "readout-into-charge");

    g_assert_cmpint(found->severity, ==, CCD_SEVERITY_WARNING);
    g_assert_cmpstr(found->margin, ==, "2 transfers short");
    g_assert_null(ccd_diagnostics_find(enough->diagnostics, "readout-into-charge"));
}

/* FVFS sweeps 22 rows for each count, and the last effective row is 787 stages from the end. */
static void test_whole_picture_swept(void)
{
    g_autoptr(CcdModel) some = rig_model("cxd2457r", "'settings': {'FS': 1, 'FVFS': 35}");
    g_autoptr(CcdModel) none = rig_model("cxd2457r", "'settings': {'FS': 1, 'FVFS': 36}");

    g_assert_cmpint(severity_in(some->diagnostics, "picture-swept"), ==, NOT_FOUND);
    g_assert_cmpint(severity_in(none->diagnostics, "picture-swept"), ==, CCD_SEVERITY_WARNING);
}

static void test_trigger_cuts_into_a_readout(void)
{
    for (int discharge = 0; discharge < 2; discharge++) {
        g_autoptr(CcdModel) model =
            rig_model("cxd2437tq",
                      "'settings': {'SMD2': 1, 'SHUTTER': 25, 'FSE': %d}, 'events': [{'at': "
                      "'0:300:0', 'set': {'TRIG': 'L'}, 'width': '200us'}]",
                      discharge);
        const CcdSensorOutput triggered =
            ccd_sensor_output_measure(&model->drive, rig_time(model->timeline, 0, 300, 0));

        g_assert_cmpint(severity_in(model->diagnostics, "readout-into-charge"), ==,
                        discharge ? NOT_FOUND : CCD_SEVERITY_WARNING);
        g_assert_null(ccd_diagnostics_find(model->diagnostics, "field-too-short"));
        g_assert_null(ccd_diagnostics_find(model->diagnostics, "picture-swept"));
        g_assert_cmpint(triggered.lines == 1030, ==, discharge);
    }
}

static CcdDiagnostics *check_first_field(const CcdModel *model, const CcdSensorDrive *drive)
{
    CcdDiagnostics *diagnostics = ccd_diagnostics_new();

    ccd_sensor_check(drive, rig_fields(model->timeline, 0, 1), diagnostics);
    return diagnostics;
}

static void swap_phases(CcdSensorDrive *drive, gint32 a, gint32 b)
{
    const CcdSensorDrive before = *drive;
    const CcdSensorPin *pins = drive->sensor->pins;

    for (gint32 to = 0; to < drive->sensor->pin_count; to++) {
        for (gint32 from = 0; from < drive->sensor->pin_count; from++) {
            if ((pins[to].phase == a && pins[from].phase == b) ||
                (pins[to].phase == b && pins[from].phase == a))
                drive->wells[to] = before.wells[from];
        }
    }
}

static void test_swapped_phases(void)
{
    static const char *const parts[] = {"cxd2492r", "cxd2457r", "cxd2437tq", "lr38620", "icx412aq"};

    for (gsize i = 0; i < G_N_ELEMENTS(parts); i++) {
        g_autoptr(CcdModel) model = rig_model(parts[i], "'settings': {}");
        const gint32 phases = model->drive.sensor->phase_count;

        for (gint32 pair = 0; pair < phases * phases; pair++) {
            CcdSensorDrive drive = model->drive;
            swap_phases(&drive, pair / phases, pair % phases);

            g_autoptr(CcdDiagnostics) found = check_first_field(model, &drive);
            g_assert_cmpint(ccd_diagnostics_count(found, CCD_SEVERITY_ERROR) > 0, ==,
                            pair / phases != pair % phases);
        }
    }
}

static void test_kinds_of_swap(void)
{
    g_autoptr(CcdModel) model = rig_model("cxd2437tq", "'settings': {}");
    CcdSensorDrive reversed = model->drive;
    CcdSensorDrive closed = model->drive;

    swap_phases(&reversed, 1, 2);
    swap_phases(&closed, 0, 1);
    g_autoptr(CcdDiagnostics) backwards = check_first_field(model, &reversed);
    g_autoptr(CcdDiagnostics) unread = check_first_field(model, &closed);
    g_assert_nonnull(ccd_diagnostics_find(backwards, "packets-move-backwards"));
    g_assert_nonnull(ccd_diagnostics_find(unread, "readout-without-well"));
}

static CcdTrace held_through(CcdWavePool *pool, const CcdTrace *trace, CcdSpan span)
{
    const CcdOrigin cut = ccd_origin_of(CCD_CAUSE_EVENT);
    CcdWaveBuilder builder = ccd_wave_builder_start(pool);
    const CcdWave *held =
        ccd_wave_step(pool, ccd_trace_level_at(trace, span.start), span.end - span.start, cut);

    ccd_wave_builder_add_slice(&builder, trace->root, (CcdSpan){0, span.start - trace->start}, cut);
    ccd_wave_builder_add(&builder, held, 1);
    ccd_wave_builder_add_slice(&builder, trace->root,
                               (CcdSpan){span.end - trace->start, ccd_wave_duration(trace->root)},
                               cut);
    return (CcdTrace){ccd_wave_builder_finish(&builder), trace->start};
}

/* Whether holding some pins still, from clock 40 of one line, is reported under this code. */
static gboolean holding_is_caught(gint32 mode, gint32 end_clock, guint32 pins, const char *code)
{
    g_autoptr(CcdModel) model = rig_model("cxd2492r", "'settings': {'MODE': %d}", mode);
    g_autoptr(CcdWavePool) pool = ccd_wave_pool_new();
    const CcdSpan span = {rig_time(model->timeline, 0, 100, 40),
                          rig_time(model->timeline, 0, 100, end_clock)};
    CcdSensorDrive drive = model->drive;
    CcdTrace traces[CCD_MAX_SENSOR_PINS];

    for (gint32 pin = 0; pin < drive.sensor->pin_count; pin++) {
        if (pins >> pin & 1) {
            traces[pin] = held_through(pool, drive.wells[pin].trace, span);
            drive.wells[pin].trace = &traces[pin];
        }
    }
    g_autoptr(CcdDiagnostics) found = check_first_field(model, &drive);
    return ccd_diagnostics_find(found, code) != NULL;
}

static void test_dropped_transfer(void)
{
    const guint32 v3b = 1U << 4;

    g_assert_true(holding_is_caught(0, 88, G_MAXUINT32, "uneven-transfer"));
    g_assert_true(holding_is_caught(0, 200, G_MAXUINT32, "uneven-transfer"));
    g_assert_true(holding_is_caught(3, 200, G_MAXUINT32, "uneven-transfer"));
    g_assert_false(holding_is_caught(3, 50, G_MAXUINT32, "uneven-transfer"));
    g_assert_true(holding_is_caught(3, 200, v3b, "packets-merge"));
}

static void test_fault_after_a_long_wait(void)
{
    g_autoptr(CcdModel) model =
        rig_model("cxd2492r", "'events': [{'at': '36000s', 'set': {'MODE': 4, 'CDAT': 3}}]");
    const CcdDiagnostic *found = ccd_diagnostics_find(model->diagnostics, "readout-into-charge");

    g_assert_cmpfloat_with_epsilon(
        ccd_ticks_to_seconds(found->time, model->figures.ticks_per_second), 36000, 0.1);
    g_assert_null(ccd_diagnostics_find(model->diagnostics, "sensor-check-limit"));
}

static void test_limit_is_said(void)
{
    g_autoptr(GString) events = g_string_new(NULL);

    /* Each takes a different number of pixel clocks out of its field. */
    for (int i = 0; i <= CCD_MAX_CHECKED_FIELDS; i++)
        g_string_append_printf(events,
                               "{'at': '%d:100:500', 'set': {'STB': 1}},"
                               "{'at': '%d:100:%d', 'set': {'STB': 0}},",
                               i, i, 510 + i);

    g_autoptr(CcdModel) model = rig_model("cxd2492r", "'events': [%s]", events->str);
    g_assert_cmpint(severity_in(model->diagnostics, "sensor-check-limit"), ==, CCD_SEVERITY_NOTE);
    g_assert_null(ccd_diagnostics_find(model->diagnostics, "packets-merge"));
}

static void test_examples_have_no_errors(void)
{
    g_auto(GStrv) names = ccd_bundle_list("examples");

    for (GStrv name = names; *name != NULL; name++) {
        g_autoptr(CcdSetup) setup = ccd_settings_file_parse(ccd_bundle_text("examples", *name),
                                                            *name, NULL, NULL, NULL, NULL);
        g_autoptr(CcdModel) model = ccd_model_new(setup, NULL, NULL);

        g_test_message("%s", *name);
        g_assert_cmpuint(ccd_diagnostics_count(model->diagnostics, CCD_SEVERITY_ERROR), ==, 0);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/checks/parameters", test_parameters);
    g_test_add_func("/checks/place", test_finding_has_a_place);
    g_test_add_func("/checks/low-cdat", test_low_cdat);
    g_test_add_func("/checks/whole-picture-swept", test_whole_picture_swept);
    g_test_add_func("/checks/trigger", test_trigger_cuts_into_a_readout);
    g_test_add_func("/checks/swapped-phases", test_swapped_phases);
    g_test_add_func("/checks/kinds-of-swap", test_kinds_of_swap);
    g_test_add_func("/checks/dropped-transfer", test_dropped_transfer);
    g_test_add_func("/checks/long-wait", test_fault_after_a_long_wait);
    g_test_add_func("/checks/limit", test_limit_is_said);
    g_test_add_func("/checks/examples", test_examples_have_no_errors);
    return g_test_run();
}
