#include "capture/readers/unpacker.h"
#include "dump.h"
#include "export/waveforms/vcd_writer.h"
#include "files/settings_file.h"

#include <unistd.h>

#define WIRE "$var wire 1 ! A $end\n$enddefinitions $end\n"
#define HEAD "$timescale 1ns $end\n" WIRE

static void test_analysers(void)
{
    g_autoptr(CcdCapture) capture = read_text(
        "$comment\n Acquisition with 2/8 channels at 16 MHz\n$end\n$timescale 100 ps $end\n"
        "$var wire 1 # CS# $end $var wire 1 $ Channel 1 $end $enddefinitions $end\n"
        "#0 1# 0$\n#1250 0# 1$\n#5000\n",
        NULL, NULL);
    assert_text(dump(capture), "CS#(1) 1 0@125; Channel 1(1) 0 1@125;");
    g_assert_cmpint(capture->resolution, ==, 625);
    g_assert_cmpfloat_with_epsilon(ccd_capture_duration_s(capture), 500e-9, 1e-18);
    assert_reads("$timescale 10 ns $end\r\n$var wire 1 0 A $end\r\n$enddefinitions $end\r\n"
                 "$dumpvars\r\n10\r\n$end\r\n#0\r\n10\r\n#7\r\n00\r\n#9",
                 NULL, "A(1) 1 0@70;");
    assert_reads("$timescale 2.5us $end " WIRE "#0 0! #2 1!\n", NULL, "A(1) 0 1@5000;");
    assert_reads("$timescale 100 s $end " WIRE "#0 0! #1 1!\n", NULL, "A(1) 0 1@100000000000;");
    assert_reads(HEAD "$dumpvars 0! $end #4 1!\n", NULL, "A(1) 0 1@4;");
    assert_reads(WIRE "#0 0! #2 1!\n", "time-unit us", "A(1) 0 1@2000;");
    assert_reads(HEAD "#0 0! #5 1! 0! #6 1!\n", NULL, "A(3) 0 1@6;");
}

static void test_simulator(void)
{
    static const char text[] =
        "$timescale\n\t1ns\n$end\n$scope module top $end\n$var reg 1 ! clk $end\n"
        "$var reg 2 long v [1:0] $end\n$var real 64 % r $end\n$scope module dut $end\n"
        "$var wire 1 ! clk $end\n$upscope $end\n$upscope $end\n$enddefinitions $end\n"
        "#0\n$dumpvars\nx!\nbx long\nr0 %\n$end\n#1\n1!\nb1 long\n#2\n0!\nb01 long\nr0.0 %\n"
        "$comment a note $end\n#3\nb10 long\nr3.3 "
        "%\n#4\n$dumpoff\nx!\n$end\n#5\n$dumpon\n1!\n$end\n";
    g_autoptr(CcdCapture) capture = read_text(text, "split", NULL);
    g_autoptr(GError) error = NULL;
    assert_text(dump(capture), "top.clk(4) 1 0@2 1@5; v(2); v[0](2) 1 0@3; v[1](2) 0 1@3; "
                               "r(1) 0 1@3; top.dut.clk(4) 1 0@2 1@5; A known level stands in for "
                               "unknown values (x or z) in: top.clk, v[0], v[1], top.dut.clk");
    g_assert_true(ccd_capture_find_channel(capture, "CLK", NULL) == &capture->channels[0]);
    g_assert_null(ccd_capture_find_channel(capture, "clock", &error));
    assert_refused(&error, CCD_ERROR_UNKNOWN_NAME, "no channel “clock”");
}

static void test_damage(void)
{
    assert_reads(HEAD "#0\n0!\n#100\n1!\n#2", NULL,
                 "A(1) 0 1@100; The last line is cut short. The capture ends before the cut.");
    assert_fails(HEAD "#9\n#2\n", NULL, CCD_ERROR_SYNTAX, ":5: the time “#2” is earlier");
    assert_fails(HEAD "#0\n1?\n", NULL, CCD_ERROR_SYNTAX, ":5: no $var declares the code “?”");
    assert_fails(HEAD "#99999999999999999999999\n", NULL, CCD_ERROR_SYNTAX, "too far");
    assert_fails(WIRE, NULL, CCD_ERROR_SYNTAX, "--time-unit");
    assert_fails("$var wire 1", NULL, CCD_ERROR_SYNTAX, "ends in its header");
    assert_fails("\x1F\x8B\x08", NULL, CCD_ERROR_SYNTAX, "damaged or cut short");
}

static void test_limits(void)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *line = g_strnfill(2 * CCD_CAPTURE_MAX_LINE_BYTES, '1');
    g_autoptr(GString) many = g_string_new(NULL);
    g_autofree char *path = scratch_file("session.sr", "PK\x03\x04");
    memcpy(line, HEAD "#0\n0!\n#", sizeof HEAD + 6);
    assert_fails(line, NULL, CCD_ERROR_LIMIT, ":6: a line may be at most 1 MiB");
    for (int i = 0; i <= CCD_CAPTURE_MAX_CHANNELS; i++)
        g_string_append(many, "$var wire 1 ! A $end\n");
    assert_fails(many->str, NULL, CCD_ERROR_LIMIT, "20000 signals");
    g_assert_null(ccd_capture_read(path, NULL, NULL, &error));
    assert_refused(&error, CCD_ERROR_SYNTAX, "sigrok session is damaged");
    g_assert_cmpint(truncate(path, (off_t)CCD_CAPTURE_MAX_BYTES + 1), ==, 0);
    g_assert_null(ccd_capture_read(path, NULL, NULL, &error));
    assert_refused(&error, CCD_ERROR_LIMIT, "16 GiB");
}

/* A capture's own limit takes seconds to reach, so this tries the same stream with a small one. */
static void test_unpacking_limit(void)
{
    static const char blank[3000];
    char unpacked[sizeof blank + 1];

    for (guint64 limit = sizeof blank - 1; limit <= sizeof blank; limit++) {
        g_autoptr(GZlibCompressor) gzip = g_zlib_compressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP, -1);
        g_autoptr(GInputStream) plain =
            g_memory_input_stream_new_from_data(blank, sizeof blank, NULL);
        g_autoptr(GInputStream) packed = g_converter_input_stream_new(plain, G_CONVERTER(gzip));
        g_autoptr(GInputStream) stream = ccd_unpacker_new(packed, limit);
        g_autoptr(GError) error = NULL;
        gsize count = 0;
        g_input_stream_read_all(stream, unpacked, sizeof unpacked, &count, NULL, &error);
        if (limit < sizeof blank)
            assert_refused(&error, CCD_ERROR_LIMIT, "may unpack to at most");
        else
            g_assert_cmpmem(unpacked, count, blank, sizeof blank);
        g_assert_no_error(error);
    }
}

static void cancel_once_begun(double fraction, gpointer cancellable)
{
    if (fraction > 0 && fraction < 1)
        g_cancellable_cancel(cancellable);
}

static void assert_same(const CcdTrace *model, gint64 rate, CcdTicks end, const CcdTrace *read)
{
    g_autoptr(CcdEdgeIterator) expected = ccd_edge_iterator_new(model, (CcdSpan){1, end});
    g_autoptr(CcdEdgeIterator) found = ccd_edge_iterator_new(read, (CcdSpan){0, G_MAXINT64});
    CcdTicks times[2];
    CcdLevel levels[2];
    g_assert_cmpint(ccd_trace_level_at(read, 0), ==, ccd_trace_level_at(model, 0));
    while (ccd_edge_iterator_next(expected, &times[0], &levels[0])) {
        g_assert_true(ccd_edge_iterator_next(found, &times[1], &levels[1]));
        g_assert_cmpint(times[1], ==, ccd_scale(times[0], 1000000000, rate));
        g_assert_cmpint(levels[1], ==, levels[0]);
    }
    g_assert_false(ccd_edge_iterator_next(found, &times[1], &levels[1]));
}

static void test_round_trip(void)
{
    g_autoptr(CcdSetup) setup =
        ccd_settings_file_parse("{\"device\": \"cxd2492r\"}", "f", NULL, NULL, NULL, NULL);
    g_autoptr(CcdTimeline) timeline = ccd_timeline_new(setup, NULL);
    const CcdDevice *device = ccd_timeline_device(timeline);
    const gint64 rate = ccd_timeline_ticks_per_second(timeline);
    const CcdIndex signals[] = {ccd_device_index(device, CCD_LIST_SIGNALS, "V1A"),
                                ccd_device_index(device, CCD_LIST_SIGNALS, "H1")};
    const CcdVcdOptions options = {.span = {0, rate / 100}, .signals = signals, .signal_count = 2};
    g_autofree char *path = scratch_path("export.vcd");
    g_assert_true(ccd_vcd_write(timeline, &options, path, NULL, NULL, NULL));

    g_autoptr(CcdCapture) capture = ccd_capture_read(path, NULL, NULL, NULL);
    const CcdChannel *channels = capture->channels;
    const CcdTrace *v1a = ccd_timeline_trace(timeline, signals[0]);
    g_autoptr(CcdRecordedTrace) stacked =
        ccd_recorded_trace_stack(channels[0].trace, channels[1].trace);
    g_assert_cmpint(channels[2].level_count, ==, 3);
    assert_same(v1a, rate, options.span.end, stacked);
    assert_same(v1a, rate, options.span.end, channels[2].trace);
    assert_same(ccd_timeline_trace(timeline, signals[1]), rate, options.span.end,
                channels[3].trace);

    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    const CcdProgress progress = {cancel_once_begun, cancellable, cancellable};
    g_autoptr(GError) error = NULL;
    g_assert_null(ccd_capture_read(path, NULL, &progress, &error));
    g_assert_error(error, CCD_ERROR, CCD_ERROR_CANCELLED);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/vcd/analysers", test_analysers);
    g_test_add_func("/vcd/simulator", test_simulator);
    g_test_add_func("/vcd/damage", test_damage);
    g_test_add_func("/vcd/limits", test_limits);
    g_test_add_func("/vcd/unpacking-limit", test_unpacking_limit);
    g_test_add_func("/vcd/round-trip", test_round_trip);
    return g_test_run();
}
