/* Making and editing a part of the user's own. */
#include "analysis/checks/check.h"
#include "chart/view/edges.h"
#include "chart/view/times.h"
#include "document/part/edit.h"
#include "document/part/names.h"
#include "document/part/new_part.h"
#include "document/part/pulses.h"
#include "document/view_state.h"
#include "files/catalog.h"
#include "files/settings_file.h"
#include "support/rig.h"

#include <math.h>

/* Takes the reference. */
static CcdDocument *document_of(const CcdDevice *device)
{
    g_autoptr(CcdSetup) setup = ccd_setup_new(device);

    ccd_device_unref(device);
    return ccd_document_new(setup, NULL);
}

/* At 10 MHz, so that a step of 1 µs is 10 clocks. V2 is high from clock 10 to 40. */
static CcdDocument *interline_new(void)
{
    const CcdPartForm form = {CCD_SENSOR_INTERLINE, 640, 480, 3, 10e6};

    return document_of(ccd_part_from_template("Mine", &form, NULL));
}

static void expect_whole_picture(const CcdPartForm *form)
{
    g_autoptr(GError) error = NULL;
    const CcdDevice *device = ccd_part_from_template("Mine", form, &error);

    g_test_message("kind %d: %d × %d, %d phases, %.0f Hz", form->kind, form->columns, form->rows,
                   form->phases, form->clock_hz);
    g_assert_no_error(error);

    g_autoptr(CcdDocument) document = document_of(device);
    const CcdModel *model = ccd_document_model(document);
    g_autoptr(CcdVerdicts) verdicts = ccd_check_model(model, NULL, CCD_TICKS_HORIZON);
    g_autofree char *findings = ccd_diagnostics_join(verdicts->diagnostics, "\n", 3);

    g_assert_cmpstr(findings, ==, "");
    g_assert_cmpint(model->output.lines, ==, form->kind == CCD_SENSOR_LINEAR ? 1 : form->rows);
    g_assert_cmpint(model->output.columns.count, ==, form->columns);
    g_assert_true(model->output.assumed);
    if (form->kind != CCD_SENSOR_LINEAR)
        g_assert_cmpint(device->sensor->phase_count, ==, form->phases);
}

static double spread(GRand *random, double minimum, double maximum)
{
    const int end = g_rand_int_range(random, 0, 6);

    if (end < 2)
        return end == 0 ? minimum : maximum;
    return round(exp(g_rand_double_range(random, log(minimum), log(maximum))));
}

static void test_templates(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(15);

    for (int i = 0; i < 120; i++) {
        CcdPartForm form = ccd_part_form_default((CcdSensorKind)(i % 4));

        if (i >= 4) {
            form.columns = (gint32)spread(random, CCD_MIN_TEMPLATE_PIXELS, CCD_MAX_TEMPLATE_PIXELS);
            form.rows = (gint32)spread(random, CCD_MIN_TEMPLATE_PIXELS, CCD_MAX_TEMPLATE_PIXELS);
            form.phases = 2 + i % 3;
            form.clock_hz = spread(random, 100e3, 100e6);
        }
        expect_whole_picture(&form);
    }
}

static void test_refused_forms(void)
{
    const CcdPartForm forms[] = {{CCD_SENSOR_LINEAR, 0, 0, 0, 1e6},
                                 {CCD_SENSOR_LINEAR, 100, 0, 0, 12},
                                 {CCD_SENSOR_FULL_FRAME, 100, 100, 5, 1e6}};
    const char *const causes[] = {"Pixels in a line", "Pixel clock", "Vertical phases"};

    for (gsize i = 0; i < G_N_ELEMENTS(forms); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(ccd_part_from_template("Mine", &forms[i], &error));
        g_assert_true(g_str_has_prefix(error->message, causes[i]));
    }
}

static void rename_item(CcdDocument *document, CcdDeviceList list, const char *name, const char *to)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(CcdJsonDocument) json = ccd_part_edit_begin(document, &error);

    if (ccd_part_rename(ccd_json_root(json), ccd_document_device(document), list, name, to, &error))
        ccd_part_edit_commit(document, json, &error);
    g_assert_no_error(error);
}

/* A reference that a renaming missed would make the part unreadable, or change its picture. */
static void test_copies_renamed(void)
{
    g_autoptr(GPtrArray) devices = ccd_catalog_list();

    for (guint i = 0; i < devices->len; i++) {
        const CcdDevice *device = devices->pdata[i];
        if (!device->table)
            continue;

        g_autoptr(CcdDocument) original = document_of(ccd_device_ref(device));
        g_autoptr(CcdDocument) copy = document_of(ccd_part_from_copy(device->id, device, NULL));
        const CcdModel *was = ccd_document_model(original);

        for (CcdIndex k = 0; k < device->signal_count + device->setting_count; k++) {
            const gboolean is_signal = k < device->signal_count;
            g_autofree char *name = g_strdup_printf("N%d", k);
            rename_item(copy, is_signal ? CCD_LIST_SIGNALS : CCD_LIST_SETTINGS,
                        is_signal ? device->signals[k].name
                                  : device->settings[k - device->signal_count].name,
                        name);
        }

        const CcdModel *is = ccd_document_model(copy);
        g_assert_true(g_str_has_suffix(is->setup->device->id, "-2"));
        g_assert_cmpint(is->first_frame_ticks, ==, was->first_frame_ticks);
        g_assert_cmpint(is->output.lines, ==, was->output.lines);
        g_assert_cmpint(is->setup->device->wiring->reset.levels, ==, device->wiring->reset.levels);
        for (CcdIndex k = 0; k < device->pattern_count; k++)
            g_assert_cmpint(is->setup->device->patterns[k].basis, ==, device->patterns[k].basis);
    }
}

static void type_instead(CcdDocument *document, const char *former, const char *text)
{
    g_autoptr(GString) whole = g_string_new(ccd_document_part_text(document));

    g_assert_cmpuint(g_string_replace(whole, former, text, 1), ==, 1);
    ccd_document_type_part(document, whole->str);
}

static void expect_text(CcdDocument *document, const char *text)
{
    if (!strstr(ccd_document_part_text(document), text))
        g_error("%s is not in %s", text, ccd_document_part_text(document));
}

static void test_settings_carry_over(void)
{
    g_autoptr(CcdDocument) document = interline_new();
    g_autoptr(CcdViewState) view = ccd_view_state_new(document);

    g_assert_true(ccd_document_set(document, 0, 100, NULL));
    type_instead(document, "\"ceil(1 us)\"", "\"ceil(1 us) + 0 * max(SUB_PULSES, 1)\"");
    rename_item(document, CCD_LIST_SETTINGS, "SUB_PULSES", "us");
    rename_item(document, CCD_LIST_SETTINGS, "us", "max");
    rename_item(document, CCD_LIST_SETTINGS, "max", "SHUT");
    expect_text(document, "\"ceil(1 us) + 0 * max(SHUT, 1)\"");
    expect_text(document, "// In pixel clocks.");
    type_instead(document, "\"settings\": [",
                 "\"settings\": [{\"name\": \"A\", \"kind\": \"option\", \"maximum\": 1},");
    g_assert_cmpint(ccd_document_values(document)[1], ==, 100);
    g_assert_true(ccd_view_state_model(view) == ccd_document_model(document));
    for (int i = 0; i < 5; i++)
        ccd_document_undo(document);
    g_assert_false(ccd_document_part_is_modified(document));
    g_assert_cmpint(ccd_document_values(document)[0], ==, 100);
}

static void test_events_carry_over(void)
{
    g_autoptr(CcdDocument) document = interline_new();
    g_autoptr(CcdSetup) setup = ccd_settings_file_parse(
        "{\"events\": [{\"at\": \"1:5:0\", \"set\": {\"SUB_PULSES\": 400, \"EXTRA_FIELDS\": 2}}]}",
        "test", NULL, ccd_document_device(document), NULL, NULL);

    g_assert_true(ccd_document_replace(document, setup, NULL, NULL));
    rename_item(document, CCD_LIST_SETTINGS, "EXTRA_FIELDS", "LONG");
    type_instead(document, "\"maximum\": \"rows\"", "\"maximum\": 399");

    const CcdEvent *event = ccd_document_setup(document)->events->pdata[0];
    g_assert_cmpint(event->assignment_count, ==, 1);
    g_assert_cmpint(event->assignments[0].setting, ==, 1);
    g_assert_cmpint(event->assignments[0].value, ==, 2);
}

static void test_mistakes_keep_the_chart(void)
{
    g_autoptr(CcdDocument) document = interline_new();
    const CcdModel *good = ccd_document_model(document);
    g_autoptr(GError) error = NULL;

    type_instead(document, "\"version\": 1", "\"version\": one");
    g_assert_true(ccd_document_model(document) == good);
    g_assert_cmpuint(ccd_part_mistake(ccd_document_part_mistakes(document)).line, ==, 3);
    g_assert_true(ccd_document_is_modified(document));
    g_assert_null(ccd_part_edit_begin(document, &error));
    ccd_document_undo(document);
    g_assert_null(ccd_document_part_mistakes(document));
    g_assert_false(ccd_document_is_modified(document));
    ccd_document_redo(document);
    expect_text(document, "\"version\": one");
}

static void test_saving_elsewhere(void)
{
    g_autoptr(CcdDocument) document = interline_new();

    g_assert_true(ccd_document_set_parameter(document, 0, 5e6, NULL, NULL));
    g_assert_true(ccd_part_take_parameters(document, NULL));
    expect_text(document, "\"value\": 5000000,");
    g_assert_false(ccd_document_settings_are_modified(document));
    ccd_document_mark_part_saved(document, "/elsewhere/part.json");
    g_assert_false(ccd_document_is_modified(document));
    ccd_document_undo(document);
    expect_text(document, "\"value\": 10000000,");
    g_assert_cmpstr(ccd_document_device(document)->path, ==, "/elsewhere/part.json");
}

static CcdPulseEdge edge_at(CcdDocument *document, const char *name, gint64 line, gint64 clock)
{
    const CcdModel *model = ccd_document_model(document);
    const CcdIndex signal = ccd_device_index(model->setup->device, CCD_LIST_SIGNALS, name);
    CcdEdge edge;
    CcdPulseEdge found;

    g_assert_true(
        ccd_edge_at(model, signal, ccd_time_of(model, (CcdRasterPoint){0, line, clock}), &edge));

    const CcdTarget target = ccd_edge_target(model, CCD_CHART_H, signal, &edge);
    g_assert_true(ccd_pulse_edge_is_in_text(model, &target, &found));
    return found;
}

static void move(CcdDocument *document, CcdPulseEdge edge, gint64 clocks)
{
    g_autoptr(CcdJsonDocument) json = ccd_part_edit_begin(document, NULL);

    ccd_pulse_move(ccd_json_root(json), ccd_document_device(document), edge, clocks);
    g_assert_true(ccd_part_edit_commit(document, json, NULL));
}

static void test_pulses(void)
{
    g_autoptr(CcdDocument) document = interline_new();

    move(document, edge_at(document, "V2", 9, 40), 3);
    expect_text(document, "\"to\": \"start + 3 * step + 3\"");
    move(document, edge_at(document, "V2", 9, 43), -5);
    expect_text(document, "\"to\": \"start + 3 * step - 2\"");
    move(document, edge_at(document, "V2", 9, 38), 2);
    g_assert_false(ccd_document_is_modified(document));
    move(document, edge_at(document, "H1", 9, 0), 2);
    expect_text(document, "\"level\": \"H\", \"from\": 2,");
}

/* In a stage, and in an entry that two signals share. */
static void test_shared_pulse(void)
{
    const CcdPartForm form = {CCD_SENSOR_FRAME_TRANSFER, 64, 64, 3, 10e6};
    g_autoptr(CcdDocument) document = document_of(ccd_part_from_template("Mine", &form, NULL));
    g_autoptr(CcdJsonDocument) json = ccd_part_edit_begin(document, NULL);

    ccd_pulse_remove(ccd_json_root(json), ccd_document_device(document),
                     edge_at(document, "S2", 0, 5 * 70 + 40));
    g_assert_true(ccd_part_edit_commit(document, json, NULL));
    expect_text(document, "{ \"signals\": [\"I2\"], \"level\"");
    expect_text(document, "{ \"signals\": [\"S2\"], \"level\"");
}

static void test_an_edge_moves_by_its_own_time(void)
{
    /* A clock is 500 ns, or 250 ns on the KAF-1603, where V2's second fall ends three pulses. */
    static const struct {
        const char *part;
        const char *own; /* A value to make the user's */
        const char *signal;
        CcdRasterPoint at;
        const char *parameter; /* NULL where it must not move */
        double step_ns;
        double six_clocks_later_ns;
    } cases[] = {
        {"tcd1304", NULL, "SH", {0, 0, 1}, "sh_delay_ns", 500, 2500}, /* The end of its range */
        {"tcd1304", NULL, "SH", {0, 0, 5}, "sh_width_ns", 500, 5000},
        {"tcd1304", "icg_delay_ns", "ICG", {0, 0, 15}, "icg_delay_ns", 500, 8000},
        {"kaf1603", NULL, "V2", {0, 20, 20}, "v_pulse_ns", 250, 6500},
        {"kaf1603", NULL, "V2", {0, 20, 60}, "v_pulse_ns", 250, 5500},
        {"ilx511", NULL, "ROG", {0, 0, 16}, NULL, 0, 0},
        {"ilx511", "rog_lead_ns", "ROG", {0, 0, 16}, "rog_lead_ns", 500, 6000},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(CcdSetup) setup = rig_setup(cases[i].part, "'settings': {}");
        const CcdDevice *device = setup->device;

        if (cases[i].own != NULL) {
            const CcdIndex own = ccd_device_index(device, CCD_LIST_PARAMETERS, cases[i].own);
            ccd_parameters_set(setup->parameters, own, device->parameters[own].value, "", NULL);
        }

        g_autoptr(CcdModel) model = ccd_model_new(setup, NULL, NULL);
        g_autoptr(CcdScene) scene = ccd_scene_new(100, 100);
        const CcdIndex signal = ccd_device_index(device, CCD_LIST_SIGNALS, cases[i].signal);
        CcdRasterPoint later = cases[i].at;
        CcdEdgeDrag drag;
        CcdEdge edge;

        g_test_message("%s %s", cases[i].part, cases[i].signal);
        later.clock += 6;
        g_assert_true(ccd_edge_at(model, signal, ccd_time_of(model, cases[i].at), &edge));
        ccd_axis_init(&scene->charts[CCD_CHART_H].axis,
                      (CcdSpan){edge.time, ccd_time_of(model, later)}, 0, 100);

        const CcdTarget target = ccd_edge_target(model, CCD_CHART_H, signal, &edge);

        g_assert_cmpint(ccd_pulse_edge_drag_begin(&drag, scene, model, &target), ==,
                        cases[i].parameter != NULL);
        if (cases[i].parameter == NULL)
            continue;
        g_assert_cmpstr(device->parameters[drag.handle.parameter].name, ==, cases[i].parameter);
        g_assert_cmpfloat(drag.step, ==, cases[i].step_ns);
        g_assert_cmpfloat(ccd_edge_drag_value(&drag, 100), ==, cases[i].six_clocks_later_ns);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/part/refused-forms", test_refused_forms);
    g_test_add_func("/part/copies-renamed", test_copies_renamed);
    g_test_add_func("/part/settings-carry-over", test_settings_carry_over);
    g_test_add_func("/part/events-carry-over", test_events_carry_over);
    g_test_add_func("/part/mistakes-keep-the-chart", test_mistakes_keep_the_chart);
    g_test_add_func("/part/saving-elsewhere", test_saving_elsewhere);
    g_test_add_func("/part/pulses", test_pulses);
    g_test_add_func("/part/shared-pulse", test_shared_pulse);
    g_test_add_func("/part/edge-by-time", test_an_edge_moves_by_its_own_time);
    g_test_add_func("/part/templates", test_templates);
    return g_test_run();
}
