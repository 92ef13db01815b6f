#include "export/waveforms/vcd_writer.h"
#include "files/settings_file.h"
#include "support/files.h"

#include <stdio.h>

#define TICKS_PER_CLOCK ((CcdTicks)2 * CCD_TICKS_PER_OSCILLATOR)
#define LINE (2288 * TICKS_PER_CLOCK)
#define FIELD (600600 * TICKS_PER_CLOCK)

static CcdTimeline *draft_timeline(int oscillator_hz)
{
    g_autofree char *text = g_strdup_printf(
        "{\"device\": \"cxd2492r\", \"parameters\": {\"oscillator_hz\": %d}}", oscillator_hz);
    g_autoptr(CcdSetup) setup = ccd_settings_file_parse(text, "f", NULL, NULL, NULL, NULL);
    return ccd_timeline_new(setup, NULL);
}

static CcdIndex signal_of(const CcdTimeline *timeline, const char *name)
{
    return ccd_device_index(ccd_timeline_device(timeline), CCD_LIST_SIGNALS, name);
}

static char *export_text(const CcdTimeline *timeline, const CcdVcdOptions *options)
{
    g_autofree char *path = scratch_path("dump.vcd");
    g_autoptr(GError) error = NULL;
    char *text = NULL;
    ccd_vcd_write(timeline, options, path, NULL, NULL, &error);
    g_assert_no_error(error);
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    return text;
}

/* "STAMP=VALUE " for each change of a wire, and then the closing stamp. */
static char *read_wire(char **lines, const char *name)
{
    GString *changes = g_string_new(NULL);
    char code[16] = "";
    const char *stamp = "";
    for (; *lines != NULL; lines++) {
        char declared_code[16];
        char declared_name[32];
        if (**lines == '$' &&
            sscanf(*lines, "$var wire 1 %15s %31s", declared_code, declared_name) == 2 &&
            g_str_equal(declared_name, name))
            g_strlcpy(code, declared_code, sizeof code);
        else if (**lines == '#')
            stamp = *lines + 1;
        else if (g_ascii_isdigit(**lines) && g_str_equal(*lines + 1, code))
            g_string_append_printf(changes, "%s=%c ", stamp, **lines);
    }
    return g_string_free(g_string_append(changes, stamp), FALSE);
}

/* The same from the trace, with each time rounded on its own. */
static char *expect_wire(const CcdTimeline *timeline, CcdIndex signal, CcdLevel above, CcdSpan span,
                         gint64 stamps_per_second)
{
    const CcdTrace *trace = ccd_timeline_trace(timeline, signal);
    gint64 rate = ccd_timeline_ticks_per_second(timeline);
    gint64 end = ccd_scale(span.end - span.start, stamps_per_second, rate);
    GString *changes = g_string_new(NULL);
    g_string_append_printf(changes, "0=%d ", ccd_trace_level_at(trace, span.start) > above);
    for (CcdEdge edge = {.time = span.start}; ccd_trace_next_edge(trace, edge.time, &edge);) {
        gint64 stamp = ccd_scale(edge.time - span.start, stamps_per_second, rate);
        if (stamp >= end)
            break;
        if ((edge.before > above) != (edge.after > above))
            g_string_append_printf(changes, "%" G_GINT64_FORMAT "=%d ", stamp, edge.after > above);
    }
    g_string_append_printf(changes, "%" G_GINT64_FORMAT, end);
    return g_string_free(changes, FALSE);
}

static void assert_wires(const CcdTimeline *timeline, const CcdVcdOptions *options,
                         gint64 stamps_per_second)
{
    g_autofree char *text = export_text(timeline, options);
    g_auto(GStrv) lines = g_strsplit_set(text, "\n", -1);
    for (CcdIndex i = 0; i < options->signal_count; i++) {
        const CcdSignal *signal = &ccd_timeline_device(timeline)->signals[options->signals[i]];
        for (CcdLevel above = 0; above + 1 < signal->level_count; above++) {
            g_autofree char *name = g_strconcat(signal->name, above ? "_VH" : "", NULL);
            g_autofree char *expected =
                expect_wire(timeline, options->signals[i], above, options->span, stamps_per_second);
            assert_text(read_wire(lines, name), expected);
        }
    }
}

static void test_every_time_is_exact(void)
{
    static const int oscillators_hz[] = {36000000, 24545453};
    for (gsize i = 0; i < G_N_ELEMENTS(oscillators_hz); i++) {
        g_autoptr(CcdTimeline) timeline = draft_timeline(oscillators_hz[i]);
        CcdIndex all[128];
        CcdIndex count = ccd_timeline_device(timeline)->signal_count;
        for (CcdIndex j = 0; j < count; j++)
            all[j] = j;
        CcdVcdOptions options = {{-777, 2 * LINE}, all, count, .timescale = CCD_VCD_1_NS};
        assert_wires(timeline, &options, 1000000000);

        /* Steps this long take the 128-bit path. */
        CcdIndex slow[] = {signal_of(timeline, "VD"), signal_of(timeline, "V1A")};
        options = (CcdVcdOptions){{FIELD, 4 * FIELD}, slow, 2, .timescale = CCD_VCD_1_PS};
        assert_wires(timeline, &options, 1000000000000);
    }
}

static void test_header(void)
{
    g_autoptr(CcdTimeline) timeline = draft_timeline(36000000);
    CcdVcdOptions options = {.span = {0, FIELD}, .title = "a $end\n$var b"};
    g_autofree char *text = export_text(timeline, &options);
    assert_contains(text, "  Title: a $ end $ var b\n");
    assert_contains(text, "$timescale 1ns $end\n");
    assert_contains(text, "Some edges are assumed");
    assert_contains(text, " V1A_V $end\n");
    assert_contains(text, "\nr-7.5 ");
    g_assert_null(strstr(text, " RG $end"));
    g_assert_null(strchr(strstr(text, "\n#0\n"), '$'));
    /* 600,600 clocks at 18 MHz. */
    g_assert_true(g_str_has_suffix(text, "\n#33366667\n"));
    g_assert_cmpfloat_with_epsilon(
        (double)ccd_vcd_estimate_bytes(timeline, &options) / (double)strlen(text), 1, 0.2);
}

static void cancel_when_under_way(double fraction, gpointer cancellable)
{
    if (fraction > 0)
        g_cancellable_cancel(cancellable);
}

static void test_nothing_is_left_on_failure(void)
{
    g_autoptr(CcdTimeline) timeline = draft_timeline(36000000);
    g_autofree char *path = scratch_file("dump.vcd", "old");
    CcdIndex clock = signal_of(timeline, "RG");
    CcdVcdOptions options = {.span = {0, 1000 * FIELD}, .signals = &clock, .signal_count = 1};
    GError *error = NULL;
    ccd_vcd_write(timeline, &options, path, NULL, NULL, &error);
    assert_refused(&error, CCD_ERROR_LIMIT, "limit of 2 GiB");

    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    CcdProgress progress = {cancel_when_under_way, cancellable, cancellable};
    options.force = TRUE;
    ccd_vcd_write(timeline, &options, path, &progress, NULL, &error);
    assert_refused(&error, CCD_ERROR_CANCELLED, "Cancelled");

    options.span.end = 1;
    ccd_vcd_write(timeline, &options, path, NULL, NULL, &error);
    assert_refused(&error, CCD_ERROR_BAD_VALUE, "span");
    assert_file_holds(path, "old");
    g_assert_cmpuint(count_scratch_files(), ==, 1);
}

static void test_timescales(void)
{
    CcdVcdTimescale timescale = CCD_VCD_1_NS;
    g_assert_true(ccd_vcd_timescale_parse("10 PS", &timescale, NULL));
    g_assert_cmpint(timescale, ==, CCD_VCD_10_PS);
    GError *error = NULL;
    ccd_vcd_timescale_parse("2ns", &timescale, &error);
    assert_refused(&error, CCD_ERROR_BAD_VALUE, "100ps");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/vcd-writer/every-time-is-exact", test_every_time_is_exact);
    g_test_add_func("/vcd-writer/header", test_header);
    g_test_add_func("/vcd-writer/nothing-is-left-on-failure", test_nothing_is_left_on_failure);
    g_test_add_func("/vcd-writer/timescales", test_timescales);
    return g_test_run();
}
