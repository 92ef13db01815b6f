#include "analysis/checks/check.h"
#include "analysis/sequence/steps.h"
#include "files/examples.h"
#include "files/settings_file.h"
#include "support/rig.h"

#define SEED 1300
#define LISTS_PER_START 6
#define MAX_LIST_STEPS 5

typedef struct {
    const char *device;
    const char *settings;
    const char *kinds;  /* The first letter of each step that it offers */
    double tolerance_s; /* Its longest line, which is the shutter's step */
} Start;

static const Start starts[] = {
    {"cxd2492r", "", "pfsl", 2288 / 18e6},
    {"cxd2492r", "'PTSG': 1, 'SMD': 1, 'SHD': 100, 'SVD': 2", "pfsl", 2288 / 18e6},
    {"cxd2492r", "'MODE': 'frame', 'SMD': 1, 'SHD': 300", "pfsl", 2 * 2288 / 18e6},
    {"cxd2457r", "", "pfsl", 1270 / 5e6},
    {"cxd2457r", "'FHIGH': 1, 'FINE': 1, 'HSHUT': 596", "pfsl", 1270 / 5e6},
    {"cxd2437tq", "", "pfslt", 0.5 / 12}, /* Its low-speed shutter counts whole fields */
    {"lr38620", "", "psl", 0.03},         /* In still mode, SDV covers only half of each field */
    {"icx412aq", "", "pfsl", 2624 / 22.5e6},
    {"icx412aq", "'STANDARD': 'pal', 'SUB_PULSES': 100", "pfsl", 2624 / 22.5e6},
    {"icx424", "", "psl", 1e-4},
    {"kaf1603", "", "psl", 1e-3},
};

static void add_steps(CcdSetup *setup, const char *texts)
{
    g_auto(GStrv) each = g_strsplit(texts, " ", -1);

    for (char **text = each; *text; text++) {
        CcdSequenceStep step;
        g_assert_true(ccd_sequence_step_parse(*text, &step, NULL));
        g_array_append_val(setup->steps, step);
    }
}

static CcdModel *model_of_steps(CcdSetup *setup, const char *texts, CcdSpan *pictures)
{
    g_autoptr(GError) error = NULL;

    add_steps(setup, texts);
    ccd_sequence_write_events(setup, pictures, &error);
    g_assert_no_error(error);
    return ccd_model_new(setup, NULL, NULL);
}

static void assert_no_findings(const CcdModel *model, CcdSeverity least)
{
    g_autoptr(CcdVerdicts) verdicts = ccd_check_model(model, NULL, CCD_TICKS_HORIZON);

    for (guint i = 0; i < ccd_diagnostics_length(verdicts->diagnostics); i++) {
        const CcdDiagnostic *finding = ccd_diagnostics_get(verdicts->diagnostics, i);
        g_assert_cmpstr(finding->severity >= least ? finding->message : NULL, ==, NULL);
    }
    for (guint i = 0; i < model->setup->events->len; i++)
        g_assert_cmpint(ccd_timeline_outcome(model->timeline, i)->fate, ==, CCD_FATE_APPLIED);
}

static char *random_steps(GRand *random, const Start *start)
{
    const char *const kinds = start->kinds;
    static const char *const exposures[] = {"1/1000", "1/250", "1/60", "1/25", "0.1",
                                            "0.3",    "2",     "5",    "40",   "5min"};
    /* In still mode, nine bits of SDV cannot make less than 60 ms. */
    const gint32 first = g_str_equal(start->device, "lr38620") ? 4 : 0;
    GString *texts = g_string_new(NULL);

    for (gint32 left = g_rand_int_range(random, 1, MAX_LIST_STEPS + 1); left > 0; left--) {
        const char letter = kinds[g_rand_int_range(random, 0, (gint32)strlen(kinds))];
        const CcdStepKind kind = (CcdStepKind)strcspn("pfslt", (const char[]){letter, 0});

        g_string_append_printf(texts, "%s%s:", texts->len ? " " : "", ccd_step_kind_names[kind]);
        if (ccd_step_kind_counts_fields(kind))
            g_string_append_printf(texts, "%d", g_rand_int_range(random, 1, 5));
        else
            g_string_append(texts,
                            exposures[g_rand_int_range(random, first, G_N_ELEMENTS(exposures))]);
    }
    return g_string_free(texts, FALSE);
}

/* A shutter pulse before the second field is read would empty that field's rows. */
static void assert_no_pulses_in_the_dark(const CcdModel *model, const CcdSpan *exposure)
{
    const CcdTaps taps = ccd_taps_of(model->timeline);
    CcdEdge opening;

    if (taps.mechanical_shutter.trace != NULL && taps.shutters[0].trace != NULL &&
        !ccd_tap_acts(&taps.mechanical_shutter, exposure->end) &&
        ccd_trace_next_edge(taps.mechanical_shutter.trace, exposure->end, &opening))
        g_assert_cmpint(
            ccd_trace_count_edges(taps.shutters[0].trace, (CcdSpan){exposure->end, opening.time}),
            ==, 0);
}

static void check_list(const Start *start, const char *texts)
{
    g_autoptr(CcdSetup) setup = rig_setup(start->device, "'settings': {%s}", start->settings);
    CcdSpan pictures[MAX_LIST_STEPS];
    CcdTicks former_end = 0;

    g_test_message("%s {%s} %s", start->device, start->settings, texts);
    g_autoptr(CcdModel) model = model_of_steps(setup, texts, pictures);
    assert_no_findings(model, CCD_SEVERITY_ERROR);
    for (guint i = 0; i < setup->steps->len; i++) {
        const CcdSequenceStep *step = &g_array_index(setup->steps, CcdSequenceStep, i);
        if (ccd_step_kind_counts_fields(step->kind))
            continue;

        const CcdSpan found = rig_exposure(model->timeline, pictures[i].start);
        g_assert_cmpint(found.start, >=, former_end);
        g_assert_cmpfloat_with_epsilon(
            ccd_ticks_to_seconds(found.end - found.start, model->figures.ticks_per_second),
            (double)step->exposure.numerator / (double)step->exposure.denominator,
            start->tolerance_s);
        former_end = found.end;
        assert_no_pulses_in_the_dark(model, &found);
    }

    g_autofree char *text = ccd_settings_file_to_text(setup, NULL);
    g_autoptr(CcdSetup) again = ccd_settings_file_parse(text, "", NULL, setup->device, NULL, NULL);
    g_assert_true(ccd_setup_equal(setup, again));
    g_assert_true(ccd_sequence_is_current(again, NULL));
}

static void test_any_list_passes_check_and_gives_its_exposures(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(SEED);

    for (const Start *start = starts; start < starts + G_N_ELEMENTS(starts); start++) {
        g_autoptr(CcdSetup) setup = rig_setup(start->device, "'settings': {%s}", start->settings);

        for (CcdStepKind kind = 0; kind < CCD_STEP_KIND_COUNT; kind++)
            g_assert_cmpint(ccd_sequence_offers(setup, kind), ==,
                            strchr(start->kinds, *ccd_step_kind_names[kind]) != NULL);
        for (int i = 0; i < (g_test_slow() ? 100 : LISTS_PER_START); i++) {
            g_autofree char *texts = random_steps(random, start);
            check_list(start, texts);
        }
    }
}

static void test_preview_focus_still_and_preview(void)
{
    /* Draft, AF1, a flush and the exposure in draft, a sweep and two fields of frame mode. */
    static const gint32 modes[] = {0, 0, 4, 4, 4, 0, 0, 0, 3, 3, 3, 0, 0};
    g_autoptr(CcdSetup) setup = rig_setup("cxd2492r", "'title': ''");
    g_autoptr(CcdModel) model = model_of_steps(setup, "preview:2 focus:3 still:1/60 preview", NULL);

    assert_no_findings(model, CCD_SEVERITY_WARNING);
    for (gsize field = 0; field < G_N_ELEMENTS(modes); field++) {
        const CcdTicks time = rig_time(model->timeline, (gint64)field, 50, 0);
        g_assert_cmpint(rig_value_at(model->timeline, "MODE", time), ==, modes[field]);
        g_assert_cmpint(rig_value_at(model->timeline, "MECH_SHUTTER", time), ==, modes[field] != 3);
    }
}

static void test_usual_lists_give_no_warning(void)
{
    static const char *const lists[][2] = {
        {"icx412aq", "preview focus still preview"},
        {"cxd2457r", "preview still long:5min preview"},
        {"cxd2437tq", "focus trigger trigger:30s still"},
        {"tcd1304", "preview still long:3 preview"},
        {"ilx511", "still long:3"},
        {"lr38620", "preview still:1/10 long:5min"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(lists); i++) {
        g_autoptr(CcdSetup) setup = rig_setup(lists[i][0], "'title': ''");
        g_autoptr(CcdModel) model = model_of_steps(setup, lists[i][1], NULL);
        assert_no_findings(model, CCD_SEVERITY_WARNING);
    }
}

static void test_raw_events_stay_and_steps_follow_them(void)
{
    g_autoptr(CcdSetup) setup = rig_setup(
        "cxd2492r", "'settings': {'RST': 0}, 'events': [{'at': '3:0:0', 'set': {'RST': 1}}]");
    const CcdEvent *raw = setup->events->pdata[0];
    g_autoptr(CcdModel) model = model_of_steps(setup, "still", NULL);

    g_assert_true(setup->events->pdata[0] == raw);
    g_assert_cmpint(ccd_timeline_outcome(model->timeline, 1)->sent, >,
                    rig_time(model->timeline, 3, 0, 0));
    assert_no_findings(model, CCD_SEVERITY_ERROR);

    g_array_set_size(setup->steps, 0);
    g_assert_false(ccd_sequence_is_current(setup, NULL));
    g_assert_true(ccd_sequence_write_events(setup, NULL, NULL));
    g_assert_cmpuint(setup->events->len, ==, 1);
}

static void test_what_cannot_be_done_is_refused(void)
{
    static const char *const cases[][4] = {
        {"cxd2457r", "", "preview trigger", "step 2 (trigger): *cannot*"},
        {"cxd2457r", "", "still:1ns", "*shortest*"},
        {"cxd2457r", "'NSG': 1", "still", "*NSG=1*"},
        {"icx412aq", "", "long:1h", "*longest*"},
        {"icx412aq", "", "still:1h", "*cannot*"},
        {"cxd2492r", "", "long:20h long:20h", "step 2*"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(CcdSetup) setup = rig_setup(cases[i][0], "'settings': {%s}", cases[i][1]);
        g_autoptr(GError) error = NULL;

        add_steps(setup, cases[i][2]);
        g_assert_false(ccd_sequence_write_events(setup, NULL, &error));
        g_test_message("%s", error->message);
        g_assert_true(g_pattern_match_simple(cases[i][3], error->message));
        g_assert_cmpuint(setup->events->len, ==, 0);
    }
}

static void test_the_examples_match_their_steps(void)
{
    g_autoptr(GPtrArray) examples = ccd_examples_list();
    guint steps = 0;

    for (guint i = 0; i < examples->len; i++) {
        g_autoptr(CcdSetup) setup =
            ccd_examples_open(((const CcdExample *)examples->pdata[i])->name, NULL);
        g_assert_true(ccd_sequence_is_current(setup, NULL));
        steps += setup->steps->len;
    }
    g_assert_cmpuint(steps, >, 0);
}

static void test_an_event_that_changes_nothing(void)
{
    static const gboolean idle[] = {TRUE, FALSE, TRUE, FALSE, FALSE};
    g_autoptr(CcdModel) model =
        rig_model("cxd2492r", "'events': [{'at': '0:100:0', 'set': {'MODE': 0}},"
                              "{'at': '1:100:0', 'set': {'PTSG': 1}},"
                              "{'at': '2:100:0', 'set': {'PTSG': 1, 'RST': 1}},"
                              "{'at': '3:100:0', 'set': {'MODE': 3}},"
                              "{'at': '3:200:0', 'set': {'MODE': 0}}]");

    for (guint i = 0; i < G_N_ELEMENTS(idle); i++)
        g_assert_cmpint(ccd_event_changes_nothing(model->setup, model->timeline, i), ==, idle[i]);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/steps/preview-focus-still", test_preview_focus_still_and_preview);
    g_test_add_func("/steps/usual-lists", test_usual_lists_give_no_warning);
    g_test_add_func("/steps/raw-events", test_raw_events_stay_and_steps_follow_them);
    g_test_add_func("/steps/refusals", test_what_cannot_be_done_is_refused);
    g_test_add_func("/steps/changes-nothing", test_an_event_that_changes_nothing);
    g_test_add_func("/steps/examples", test_the_examples_match_their_steps);
    g_test_add_func("/steps/any-list", test_any_list_passes_check_and_gives_its_exposures);
    return g_test_run();
}
