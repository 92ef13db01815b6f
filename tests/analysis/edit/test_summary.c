/* The sentence after an edit. Expected numbers are the datasheets', or are found by walking edges.
 */
#include "analysis/edit/setting_text.h"
#include "chart/view/row_order.h"
#include "document/bit_hint.h"
#include "document/step_edits.h"
#include "document/view_state.h"
#include "support/rig.h"
#include "trace/trace_mismatch.h"

#define PREVIEW "'SMD': 1, 'SHD': 200"

static CcdViewState *open_view(const char *device, const char *settings, const char *events)
{
    g_autoptr(CcdSetup) setup =
        rig_setup(device, "'settings': {%s}, 'events': [%s]", settings, events);
    g_autoptr(CcdDocument) document = ccd_document_new(setup, NULL);

    return ccd_view_state_new(document);
}

static CcdIndex index_of(CcdViewState *view, CcdDeviceList list, const char *name)
{
    return ccd_device_index(ccd_view_state_model(view)->setup->device, list, name);
}

static void set(CcdViewState *view, const char *setting, gint32 value)
{
    g_assert_true(ccd_document_set(ccd_view_state_document(view),
                                   index_of(view, CCD_LIST_SETTINGS, setting), value, NULL));
}

static void assert_sentence(CcdViewState *view, const char *pattern)
{
    const char *sentence = ccd_view_state_last_edit(view)->sentence;

    if (!g_pattern_match_simple(pattern, sentence))
        g_assert_cmpstr(sentence, ==, pattern);
}

/* Edge by edge, with no use of repeats. */
static CcdTicks walk_to_difference(const CcdTrace *a, const CcdTrace *b, CcdSpan span)
{
    const CcdSpan later = {span.start + 1, span.end};
    g_autoptr(CcdEdgeIterator) first = ccd_edge_iterator_new(a, later);
    g_autoptr(CcdEdgeIterator) second = ccd_edge_iterator_new(b, later);
    CcdLevel levels[] = {ccd_trace_level_at(a, span.start), ccd_trace_level_at(b, span.start)};
    CcdTicks times[] = {span.start, span.start};

    while (times[0] == times[1] && levels[0] == levels[1] && times[0] < span.end) {
        if (!ccd_edge_iterator_next(first, &times[0], &levels[0]))
            times[0] = span.end;
        if (!ccd_edge_iterator_next(second, &times[1], &levels[1]))
            times[1] = span.end;
    }
    return MIN(times[0], times[1]);
}

/* Over two fields; but a pixel-rate clock only over its first lines, to keep the test quick. */
static gboolean signal_differs(const CcdModel *before, const CcdModel *after, CcdIndex signal)
{
    const CcdTrace *a = ccd_timeline_trace(before->timeline, signal);
    const CcdTrace *b = ccd_timeline_trace(after->timeline, signal);
    const CcdSpan span = before->setup->device->signals[signal].pixel_rate
                             ? (CcdSpan){0, rig_time(before->timeline, 0, 3, 0)}
                             : rig_fields(before->timeline, 0, 2);
    const CcdTicks time = walk_to_difference(a, b, span);

    g_assert_cmpint(ccd_trace_first_mismatch(a, b, (CcdTraceRelation){0}, span), ==, time);
    return time < span.end;
}

static void check_toggle(CcdViewState *view, CcdIndex setting, int bit)
{
    CcdDocument *document = ccd_view_state_document(view);
    g_autoptr(CcdModel) before = ccd_model_ref(ccd_document_model(document));
    const CcdDevice *device = before->setup->device;
    g_autofree char *hint = ccd_bit_hint(document, setting, bit);

    g_assert_true(ccd_document_model(document) == before);
    g_assert_true(ccd_document_set(document, setting, before->values[setting] ^ (1 << bit), NULL));

    const CcdModel *after = ccd_document_model(document);
    const CcdEditSummary *summary = ccd_view_state_last_edit(view);
    gboolean differs = FALSE;

    g_test_message("%s", hint);
    g_assert_true(g_str_has_suffix(hint, summary->sentence));
    g_assert_true(g_str_has_prefix(summary->sentence, device->settings[setting].name));
    for (CcdIndex i = 0; i < device->signal_count; i++)
        differs = signal_differs(before, after, i) || differs;
    g_assert_cmpint(summary->signal != CCD_NONE, ==, differs);
    if (differs) {
        g_assert_true(signal_differs(before, after, summary->signal));
        g_assert_null(strstr(summary->sentence, "no edge"));
    } else {
        g_assert_true(g_pattern_match_simple("*: no edge * (*)*", summary->sentence));
    }
    if (before->figures.reads_out && after->figures.reads_out) {
        const double longer = after->figures.exposure_s - before->figures.exposure_s;
        g_assert_cmpint(strstr(summary->sentence, "s longer") != NULL, ==, longer > 0);
        g_assert_cmpint(strstr(summary->sentence, "s shorter") != NULL, ==, longer < 0);
    }
    ccd_document_undo(document);
}

static void test_every_bit(void)
{
    static const struct {
        const char *device;
        const char *settings;
        int bits; /* In the fields of its words */
    } cases[] = {
        {"cxd2492r", PREVIEW, 49},
        {"cxd2492r", "'MODE': 4, 'CDAT': 20", 49},
        {"cxd2457r", "'HSHUT': 100", 36},
        {"cxd2457r", "'FS': 1, 'FVFS': 10, 'FHIGH': 1", 36},
    };

    for (gsize k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autoptr(CcdViewState) view = open_view(cases[k].device, cases[k].settings, "");
        const CcdDevice *device = ccd_view_state_model(view)->setup->device;
        int toggled = 0;

        for (CcdIndex i = 0; i < device->setting_count; i++) {
            const CcdSetting *setting = &device->settings[i];
            for (int bit = 0; setting->kind == CCD_SETTING_FIELD && bit < setting->bit_count;
                 bit++, toggled++)
                check_toggle(view, i, bit);
        }
        g_assert_cmpint(toggled, ==, cases[k].bits);
    }
}

/* A CXD2492R line is 2288 clocks at 18 MHz, or 127.1 µs; a draft field is 1/29.97 s or 1/25 s. */
static void test_settings(void)
{
    static const struct {
        const char *device;
        const char *settings;
        const char *setting;
        gint32 value;
        const char *sentence;
    } cases[] = {
        {"cxd2492r", PREVIEW, "LDAD", 3, "LDAD 90° → 270°: ADCLK comes half a pixel later."},
        {"cxd2492r", PREVIEW, "SHD", 208,
         "SHD 200 → 208: 8 more SUB pulses, so the exposure is 1.02 ms shorter."},
        {"cxd2492r", PREVIEW, "SHD", 456,
         "*: ≈ 62 more SUB pulses, so the exposure is ≈ *warning."},
        {"cxd2492r", "'SMD': 1, 'SHD': 456", "SHD", 457, "*: no edge moves (cut to 263 pulses)."},
        {"cxd2492r", PREVIEW, "PTSG", 1,
         "PTSG NTSC → PAL: the frame rate falls to 25 fps, and the exposure is 6.63 ms longer."},
        {"cxd2492r", PREVIEW, "SMD", 0, "*: 201 fewer SUB pulses, so the exposure is ≈ *"},
        {"cxd2492r", PREVIEW, "STB", 1,
         "STB Normal → Sleep: nothing is read out, and V1A, * stop."},
        {"cxd2492r", PREVIEW, "STB", 2, "STB 0 → 2: no edge moves (both values mean “Normal”)."},
        {"cxd2492r", PREVIEW, "CDAT", 1, "CDAT 0 → 1: no edge moves (AF modes only)."},
        {"cxd2492r", "'STB': 1", "LDAD", 0,
         "*: no edge depends on it with these settings (*asleep)."},
        /* The CXD2457R's line length is assumed, and so are the LR38620's steps of phase. */
        {"cxd2457r", "'HSHUT': 100", "HSHUT", 101, "*: 1 more SUB pulse, * exposure is ≈ *"},
        {"cxd2437tq", "'SMD2': 1, 'SHUTTER': 25", "SHUTTER", 2000, "*exposure is ≈ * longer*"},
        {"lr38620", "", "MR", 1, "MR 0 → 1: FR comes ≈ * later."},
        {"lr38620", "", "MD", 1, "MD 0 → 1: no edge moves (effect unknown)."},
        {"lr38620", "", "PLCH", 1, "*: FCDS and FS are inverted."},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(CcdViewState) view = open_view(cases[i].device, cases[i].settings, "");

        set(view, cases[i].setting, cases[i].value);
        assert_sentence(view, cases[i].sentence);
    }
}

static void test_parameters_and_drags(void)
{
    g_autoptr(CcdViewState) view = open_view("cxd2492r", PREVIEW, "");
    CcdDocument *document = ccd_view_state_document(view);
    const CcdIndex rise = index_of(view, CCD_LIST_PARAMETERS, "sub_rise_clock");
    const gint32 clock = rig_parameter(ccd_document_model(document)->timeline, "sub_rise_clock");

    g_assert_null(ccd_view_state_last_edit(view)->sentence);
    ccd_document_begin_drag(document);
    for (int step = 1; step <= 3; step++)
        g_assert_true(ccd_document_set_parameter(document, rise, clock + step, NULL, NULL));
    ccd_document_end_drag(document);
    assert_sentence(view, "SUB rises ≈ * clocks → * clocks: SUB rises 3 clocks later.");
    ccd_document_undo(document);
    assert_sentence(view, "*: SUB rises 3 clocks earlier.");
    g_assert_true(ccd_document_set_parameter(document, rise, clock, NULL, NULL));
    assert_sentence(view, "*: no edge moves (the number is the same).");
}

static gboolean remove_event(CcdSetup *setup, G_GNUC_UNUSED gconstpointer data,
                             G_GNUC_UNUSED GError **error)
{
    g_ptr_array_remove_index(setup->events, 0);
    return TRUE;
}

static gboolean delay_event(CcdSetup *setup, G_GNUC_UNUSED gconstpointer data,
                            G_GNUC_UNUSED GError **error)
{
    g_autoptr(CcdEvent) former = setup->events->pdata[0];
    CcdEvent *event = ccd_event_copy(former);

    event->at.point.line++;
    setup->events->pdata[0] = event;
    return TRUE;
}

/* A word sent in line 100 of field 2 is latched by the readout of field 3. */
static void test_events(void)
{
    g_autoptr(CcdViewState) view =
        open_view("cxd2492r", PREVIEW, "{'at': '2:100:0', 'set': {'SHD': 100}}");
    CcdDocument *document = ccd_view_state_document(view);

    ccd_document_point_at_event(document, 0);
    set(view, "SHD", 108);
    assert_sentence(view, "SHD 100 → 108: 8 more SUB pulses, so the exposure is 1.02 ms shorter.");
    g_assert_cmpint(ccd_view_state_last_edit(view)->time, >,
                    rig_time(ccd_document_model(document)->timeline, 3, 100, 0));
    g_assert_true(ccd_document_edit(document, remove_event, NULL, NULL));
    assert_sentence(view, "Event at 2:100:0 removed: SUB changes from field 3 on, and the "
                          "exposure that ends in field 4 is ≈ 11.7 ms shorter.");
    ccd_document_undo(document);
    assert_sentence(view, "Event added at 2:100:0: SUB changes from field 3 on*");
    g_assert_true(ccd_document_edit(document, delay_event, NULL, NULL));
    assert_sentence(view, "Event moved 2:100:0 → 2:101:0: SEN, SCK and SSI change *, and no other "
                          "edge moves (it takes effect at the same moment).");
}

static void test_steps(void)
{
    g_autoptr(CcdViewState) view = open_view("cxd2492r", PREVIEW, "");
    CcdDocument *document = ccd_view_state_document(view);

    g_assert_true(ccd_document_add_step(document, CCD_STEP_PREVIEW, NULL));
    g_assert_true(ccd_document_add_step(document, CCD_STEP_STILL, NULL));
    assert_sentence(view, "Step 2 (Still) added: * change from field *");
    g_assert_true(ccd_document_set_step_value(document, 1, "1/125", NULL));
    assert_sentence(view, "Step 2 (Still) 1/60 s → *: * lasts ≈ 8 ms.");
    g_assert_true(ccd_document_remove_step(document, 1, NULL));
    assert_sentence(view, "Step 2 (Still) removed: *");
}

static void test_show_reveals_the_row(void)
{
    g_autoptr(CcdViewState) view = open_view("cxd2492r", PREVIEW, "");
    const CcdView *shown = ccd_view_state_view(view);
    const CcdSpan *span = &shown->charts[CCD_CHART_H].span;

    set(view, "LDAD", 3);
    ccd_view_state_show_last_edit(view);
    g_assert_cmpint(
        ccd_view_find_row(shown, CCD_CHART_H, index_of(view, CCD_LIST_SIGNALS, "ADCLK")), !=,
        CCD_NONE);
    g_assert_cmpint(span->end - span->start, <,
                    rig_time(ccd_view_state_model(view)->timeline, 0, 0, 10));

    /* Pulses start on the line after the readout's, so the 202nd is 202 lines after it. */
    set(view, "SHD", 208);
    ccd_view_state_show_last_edit(view);

    const CcdModel *model = ccd_view_state_model(view);
    g_assert_cmpint(shown->signal, ==, index_of(view, CCD_LIST_SIGNALS, "SUB"));
    g_assert_cmpint(shown->line.start, ==,
                    rig_time(model->timeline, 0, model->figures.shape.readout_line + 202, 0));
    g_assert_cmpint(span->end - span->start, >, rig_time(model->timeline, 0, 0, 100));
}

static void test_the_panel_counts_as_the_chart_does(void)
{
    static const struct {
        const char *device;
        const char *settings;
        const char *setting;
        const char *signal;
        const char *format;
    } cases[] = {
        {"cxd2492r", PREVIEW, "SHD", "SUB", "%d pulses"},
        {"cxd2492r", "'SMD': 1, 'SHD': 456", "SHD", "SUB", "cut to %d pulses"},
        {"cxd2492r", PREVIEW ", 'STB': 1", "SHD", "SUB", "no pulses"},
        {"cxd2457r", "'HSHUT': 1000", "HSHUT", "SUB", "cut to %d pulses"},
        {"cxd2457r", "'PS': 1", "SSI", "SUB", "%d pulses"},
        {"lr38620", "'SMD': 1, 'SDV': 500", "SDV", "OFDX", "cut to %d pulses"},
        {"icx412aq", "'SUB_PULSES': 1000", "SUB_PULSES", "SUB", "cut to %d pulses"},
        {"cxd2437tq", "'SMD2': 1, 'SHUTTER': 2000", "SHUTTER", "HD", "cut to %d lines"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(CcdModel) model =
            rig_model(cases[i].device, "'settings': {%s}", cases[i].settings);
        const CcdIndex setting =
            ccd_device_index(model->setup->device, CCD_LIST_SETTINGS, cases[i].setting);
        gboolean inactive = FALSE;
        g_autofree char *caption =
            ccd_setting_caption(model->setup->parameters, model->values, setting, &inactive);
        g_autofree char *expected =
            g_strdup_printf(cases[i].format, (int)rig_pulses(model->timeline, cases[i].signal,
                                                             rig_fields(model->timeline, 0, 1)));

        g_assert_cmpstr(caption, ==, expected);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/summary/every-bit", test_every_bit);
    g_test_add_func("/summary/settings", test_settings);
    g_test_add_func("/summary/parameters-and-drags", test_parameters_and_drags);
    g_test_add_func("/summary/events", test_events);
    g_test_add_func("/summary/steps", test_steps);
    g_test_add_func("/summary/show", test_show_reveals_the_row);
    g_test_add_func("/summary/panel-counts", test_the_panel_counts_as_the_chart_does);
    return g_test_run();
}
