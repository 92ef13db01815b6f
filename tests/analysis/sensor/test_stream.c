/* What the charts ask of the sensor model. */
#include "support/rig.h"

#include "analysis/sensor/packets.h"
#include "analysis/sensor/stream.h"

static const CcdSensorSpan *span_at(const GArray *spans, CcdTicks time)
{
    for (guint i = 0; i < spans->len; i++) {
        const CcdSensorSpan *span = &g_array_index(spans, CcdSensorSpan, i);
        if (span->span.start <= time && time < span->span.end)
            return span;
    }
    return NULL;
}

static CcdSensorSpan line_at(const CcdModel *model, gint64 field, gint64 line)
{
    const CcdTicks time = rig_time(model->timeline, field, line, 500);
    g_autoptr(GArray) spans =
        ccd_sensor_stream_spans(&model->drive, (CcdSpan){time, time + 1}, 1, 1, NULL);
    const CcdSensorSpan *span = span_at(spans, time);

    g_assert_nonnull(span);
    return ccd_sensor_span_line(span, (gint32)((time - span->span.start) / span->period));
}

static void test_af_field(void)
{
    g_autoptr(CcdModel) model = rig_model("cxd2492r", "'settings': {'MODE': 4, 'CDAT': 100}");
    const CcdTimeline *timeline = model->timeline;

    g_assert_cmpint(line_at(model, 0, 9).content, ==, CCD_CONTENT_BLACK);
    g_assert_cmpint(line_at(model, 0, 12).content, ==, CCD_CONTENT_SWEPT);
    g_assert_cmpint(line_at(model, 0, 12).charge.effective, ==, 200);
    g_assert_cmpint(line_at(model, 0, 24).flaw, ==, CCD_FLAW_SETTLING);
    g_assert_cmpint(line_at(model, 0, 25).first_line, ==, 103);
    g_assert_cmpint(line_at(model, 0, 130).first_line, ==, 208);
    g_assert_cmpint(line_at(model, 0, 131).flaw, ==, CCD_FLAW_CUT);

    /* The next field's sweep throws away the rest of this field's picture. */
    g_assert_cmpint(line_at(model, 1, 1).readout.start, ==, rig_time(timeline, 0, 7, 900));

    /* It is one span, although the register is empty before it ends. */
    g_autoptr(GArray) spans =
        ccd_sensor_stream_spans(&model->drive, rig_fields(timeline, 0, 2), 4, 1, NULL);
    const CcdSensorSpan *sweep = span_at(spans, rig_time(timeline, 1, 1, 0));
    g_assert_cmpint(sweep->span.start, ==, rig_time(timeline, 1, 0, 52));
    g_assert_cmpint(sweep->transfers, ==, 3 * 138);
}

static void test_sweep_of_nothing(void)
{
    g_autoptr(CcdModel) model = rig_model("cxd2492r", "'settings': {'MODE': 3}");
    const CcdSensorSpan sweep = line_at(model, 1, 10);

    g_assert_cmpint(sweep.content, ==, CCD_CONTENT_SWEPT);
    g_assert_cmpint(sweep.charge.effective, ==, 0);
}

static void test_limit(void)
{
    g_autoptr(CcdModel) model = rig_model("cxd2492r", "'settings': {}");
    const CcdSpan day = rig_fields(model->timeline, 0, 2000000);
    CcdTicks known_until;
    g_autoptr(GArray) spans = ccd_sensor_stream_spans(&model->drive, day, 3, 1, &known_until);

    /* The first of the three readouts is the one before the span. */
    g_assert_cmpint(known_until, ==, rig_time(model->timeline, 2, 1, 900));
    g_assert_nonnull(span_at(spans, rig_time(model->timeline, 1, 100, 500)));
}

static void test_collection(void)
{
    g_autoptr(CcdModel) model = rig_model("cxd2492r", "'settings': {'SMD': 1, 'SHD': 100}");
    CcdReadout readout;

    g_assert_true(ccd_taps_previous_readout(&model->drive.taps,
                                            rig_time(model->timeline, 1, 1, 1000), &readout));

    const CcdSpan collection = ccd_taps_collection(&model->drive.taps, &readout);
    g_assert_cmpint(collection.start, ==, rig_time(model->timeline, 0, 102, 125));
    g_assert_cmpint(collection.end, ==, rig_time(model->timeline, 1, 1, 1040));
}

static void test_pixels(void)
{
    static const CcdContent contents[] = {CCD_CONTENT_DUMMY, CCD_CONTENT_BLACK,
                                          CCD_CONTENT_EFFECTIVE, CCD_CONTENT_BLACK};
    static const gint32 counts[] = {28, 4, 2088, 48};
    g_autoptr(CcdModel) model = rig_model("icx412aq", "'settings': {}");
    const CcdSensorSpan line = line_at(model, 0, 100);
    const CcdTicks clock = model->figures.shape.ticks_per_clock;
    CcdTicks time = rig_time(model->timeline, 0, 100, 508) + clock / 2;
    CcdPixelSpan parts[CCD_MAX_PIXEL_SPANS];

    g_assert_cmpuint(ccd_sensor_line_pixels_of(&model->drive, &line, parts), ==, 4);
    for (gsize i = 0; i < G_N_ELEMENTS(counts); i++) {
        g_assert_cmpint(parts[i].content, ==, contents[i]);
        g_assert_cmpint(parts[i].count, ==, counts[i]);
        g_assert_cmpint(parts[i].span.start, ==, time);
        time += counts[i] * clock;
        g_assert_cmpint(parts[i].span.end, ==, time);
    }
}

static void test_packets_step_with_the_edges(void)
{
    static const struct {
        gint32 clock;
        gint32 tail;
        gint32 head;
    } steps[] = {{51, 0, 1},  {52, 0, 2},  {67, 1, 2},  {82, 1, 3}, {97, 2, 3},
                 {112, 2, 4}, {127, 3, 4}, {142, 3, 5}, {157, 0, 1}};
    g_autoptr(CcdModel) model = rig_model("cxd2492r", "'settings': {'MODE': 1}");
    CcdSensorPackets packets;

    /* Line 33 takes the fifth packet, which holds the first effective row. */
    for (gsize i = 0; i < G_N_ELEMENTS(steps); i++) {
        packets =
            ccd_sensor_packets_at(&model->drive, rig_time(model->timeline, 0, 33, steps[i].clock));
        g_assert_cmpint(packets.tail, ==, steps[i].tail);
        g_assert_cmpint(packets.head, ==, steps[i].head);
        g_assert_cmpint(packets.packets[0].charge.first_row, ==, steps[i].clock < 157 ? 8 : 10);
    }
    g_assert_cmpint(packets.horizontal.first_row, ==, 8);
    g_assert_cmpint(packets.horizontal.effective, ==, 1);

    packets = ccd_sensor_packets_at(&model->drive, rig_time(model->timeline, 0, 28, 899));
    g_assert_cmpint(packets.packets[0].charge.black, ==, 0);
    packets = ccd_sensor_packets_at(&model->drive, rig_time(model->timeline, 0, 28, 900));
    g_assert_cmpint(packets.packets[0].charge.black, ==, 1);
    g_assert_cmpuint(packets.reading_pins, ==, 3);
}

/* Under the ICX412AQ's sequence chart, the two outputs before the still "contain a blooming
 * component". The CXD2492R's Chart-12 has a like note. */
static void test_blooming_around_a_still(void)
{
    static const char *const parts[][2] = {{"icx412aq", "high-frame-rate"}, {"cxd2492r", "draft"}};

    for (gsize i = 0; i < G_N_ELEMENTS(parts); i++) {
        g_autoptr(CcdModel) model = rig_model(
            parts[i][0],
            "'events': [{'at': '1:30:0', 'set': {'VSUB_CONT': 1}},"
            "{'at': '2:230:0', 'set': {'MODE': 'frame', 'MECH_SHUTTER': 0}},"
            "{'at': '4:880:0', 'set': {'MODE': '%s', 'MECH_SHUTTER': 1, 'VSUB_CONT': 0}}]",
            parts[i][1]);

        g_autoptr(CcdModel) exposing =
            ccd_model_new_at(model, rig_time(model->timeline, 2, 200, 0), NULL);

        g_assert_cmpint(exposing->output.lines, ==, 258);
        for (int field = 0; field < 7; field++)
            g_assert_cmpint(line_at(model, field, 200).flaw, ==,
                            field == 1 || field == 2 ? CCD_FLAW_BLOOMING : CCD_FLAW_NONE);
    }
}

static void test_blooming_without_a_still(void)
{
    g_autoptr(CcdModel) open = rig_model("icx412aq", "'settings': {'VSUB_CONT': 1}");
    g_autoptr(CcdModel) closed =
        rig_model("icx412aq", "'settings': {'VSUB_CONT': 1, 'MECH_SHUTTER': 0}");

    g_assert_cmpint(open->output.lines, ==, 0);
    g_assert_cmpint(open->output.flaw, ==, CCD_FLAW_BLOOMING);
    g_assert_cmpint(closed->output.lines, ==, 258);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/stream/af-field", test_af_field);
    g_test_add_func("/stream/sweep-of-nothing", test_sweep_of_nothing);
    g_test_add_func("/stream/limit", test_limit);
    g_test_add_func("/stream/collection", test_collection);
    g_test_add_func("/stream/pixels", test_pixels);
    g_test_add_func("/stream/packets", test_packets_step_with_the_edges);
    g_test_add_func("/stream/blooming-around-a-still", test_blooming_around_a_still);
    g_test_add_func("/stream/blooming-without-a-still", test_blooming_without_a_still);
    return g_test_run();
}
