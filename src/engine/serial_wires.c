#include "engine/serial_wires.h"

#define LOW 0
#define HIGH 1
#define BYTE_BITS 8

typedef struct {
    CcdWaveBuilder builder;
    const CcdTrace *between_words;
    CcdTicks done;
    CcdTicks half;
    CcdLevel idle;
    CcdOrigin origin; /* Of an edge that the clock's rate places */
    /* Words share their bytes, so that each costs a few pointers and not a wave for every bit. */
    const CcdWave *bytes[1 << BYTE_BITS];
} Wire;

void ccd_serial_place_words(const CcdTimeline *timeline, GArray *words)
{
    const CcdDevice *const device = ccd_timeline_device(timeline);
    const CcdIndex parallel = device->serial->parallel_pin;
    const CcdTicks half = ccd_serial_half_period(ccd_timeline_parameters(timeline));
    CcdTicks taken_from = CCD_TICKS_HORIZON;

    for (guint i = words->len; i-- > 0;) {
        CcdSentWord *const word = &g_array_index(words, CcdSentWord, i);
        if (parallel != CCD_NONE && ccd_timeline_values_at(timeline, word->strobe)[parallel] &&
            ccd_timeline_outcome(timeline, word->event)->fate == CCD_FATE_IGNORED) {
            word->wire.start = word->wire.end = MIN(word->strobe, taken_from);
            continue;
        }

        const CcdWordLayout layout =
            ccd_serial_layout(device->serial, ccd_serial_bit_count(device, word->word));
        word->wire.end = MIN(word->strobe, taken_from - (layout.end - layout.load) * half);
        taken_from = word->wire.start = word->wire.end - layout.load * half;
    }
}

static void hold(Wire *wire, CcdLevel level, CcdTicks duration, CcdOrigin origin)
{
    if (duration > 0)
        ccd_wave_builder_add(&wire->builder,
                             ccd_wave_step(wire->builder.pool, level, duration, origin), 1);
}

static void rest_until(Wire *wire, CcdTicks time)
{
    const CcdTrace *const trace = wire->between_words;
    const CcdActivity *const activity = &trace->root->summary.activity;

    if (activity->edges == 0)
        hold(wire, activity->first, time - wire->done, wire->origin);
    else
        ccd_wave_builder_add_slice(&wire->builder, trace->root,
                                   (CcdSpan){wire->done - trace->start, time - trace->start},
                                   wire->origin);
}

static const CcdWave *bits_wave(const Wire *wire, guint bits, guint count, CcdOrigin origin)
{
    CcdWavePool *const pool = wire->builder.pool;
    CcdWaveBuilder builder = ccd_wave_builder_start(pool);

    for (guint i = 0; i < count; i++)
        ccd_wave_builder_add(&builder, ccd_wave_step(pool, (bits >> i) & 1, 2 * wire->half, origin),
                             1);
    return ccd_wave_builder_finish(&builder);
}

static void add_data(Wire *wire, const CcdParameters *parameters, guint64 word, guint count)
{
    guint64 bits = ccd_serial_wire_order(parameters, word, count);
    CcdOrigin origin = wire->origin;

    origin.parameters[CCD_ORIGIN_STAGE] = ccd_parameters_device(parameters)->serial->order;
    for (; count >= BYTE_BITS; count -= BYTE_BITS, bits >>= BYTE_BITS) {
        const guint8 byte = (guint8)bits;
        if (wire->bytes[byte] == NULL)
            wire->bytes[byte] = bits_wave(wire, byte, BYTE_BITS, origin);
        ccd_wave_builder_add(&wire->builder, wire->bytes[byte], 1);
    }
    if (count > 0)
        ccd_wave_builder_add(&wire->builder, bits_wave(wire, (guint)bits, count, origin), 1);
}

static void add_clock(Wire *wire, guint count)
{
    CcdWavePool *const pool = wire->builder.pool;
    CcdWaveBuilder period = ccd_wave_builder_start(pool);

    for (CcdLevel level = LOW; level <= HIGH; level++)
        ccd_wave_builder_add(&period, ccd_wave_step(pool, level, wire->half, wire->origin), 1);
    ccd_wave_builder_add(&wire->builder, ccd_wave_builder_finish(&period), count);
}

/* The loading edge of a word that goes out on time is where its event says, whatever the rate. */
static void add_strobe(Wire *wire, const CcdSentWord *word, CcdWordLayout layout)
{
    const CcdOrigin load =
        word->wire.end == word->strobe ? ccd_origin_of(CCD_CAUSE_EVENT) : wire->origin;

    hold(wire, wire->idle, layout.strobe_from * wire->half, wire->origin);
    hold(wire, !wire->idle, (layout.strobe_to - layout.strobe_from) * wire->half,
         layout.strobe_from == layout.load ? load : wire->origin);
    hold(wire, wire->idle, (layout.end - layout.strobe_to) * wire->half,
         layout.strobe_to == layout.load ? load : wire->origin);
}

static void add_word(Wire *wire, const CcdParameters *parameters, CcdWire which,
                     const CcdSentWord *word)
{
    const CcdDevice *const device = ccd_parameters_device(parameters);
    const guint count = ccd_serial_bit_count(device, word->word);
    const CcdWordLayout layout = ccd_serial_layout(device->serial, count);

    rest_until(wire, word->wire.start);
    wire->done = word->wire.start + layout.end * wire->half;
    if (which == CCD_WIRE_STROBE) {
        add_strobe(wire, word, layout);
        return;
    }
    hold(wire, wire->idle, CCD_FIRST_BIT_HALF * wire->half, wire->origin);
    if (which == CCD_WIRE_CLOCK)
        add_clock(wire, count);
    else
        add_data(wire, parameters, word->bits, count);
    hold(wire, wire->idle, (layout.end - CCD_FIRST_BIT_HALF - 2 * (gint32)count) * wire->half,
         wire->origin);
}

/* A sequencer hears of a word only at its strobe, but a bad verdict ends as the next word starts.
 */
static void clear_status(Wire *wire, const CcdTimeline *timeline, const CcdSentWord *word)
{
    const CcdIndex is_shown = ccd_timeline_device(timeline)->serial->status_switch;
    CcdEdge last;

    if (!ccd_timeline_values_at(timeline, word->wire.start)[is_shown] ||
        !ccd_trace_previous_edge(wire->between_words, word->wire.end, &last) || last.after != LOW ||
        last.origin.cause == CCD_CAUSE_FORCED)
        return;
    rest_until(wire, word->wire.start);
    hold(wire, HIGH, word->wire.end - word->wire.start, wire->origin);
    wire->done = word->wire.end;
}

CcdTrace ccd_serial_add_words(CcdWavePool *pool, const CcdTimeline *timeline, CcdIndex signal,
                              CcdTrace trace)
{
    const CcdParameters *const parameters = ccd_timeline_parameters(timeline);
    const CcdDevice *const device = ccd_timeline_device(timeline);
    const CcdWire which = ccd_serial_wire_of(device, signal);
    guint count;
    const CcdSentWord *const words = ccd_timeline_sent_words(timeline, &count);

    if (count == 0 || device->serial == NULL ||
        (which == CCD_WIRE_COUNT && signal != device->serial->status))
        return trace;

    Wire wire = {
        .builder = ccd_wave_builder_start(pool),
        .between_words = &trace,
        .done = trace.start,
        .half = ccd_serial_half_period(parameters),
        .idle = device->signals[signal].idle,
        .origin = ccd_origin_of(CCD_CAUSE_EVENT),
    };
    wire.origin.parameters[CCD_ORIGIN_PITCH] = device->serial->rate;
    for (const CcdSentWord *word = words; word < words + count; word++) {
        if (word->wire.start == word->wire.end)
            continue;
        if (which == CCD_WIRE_COUNT)
            clear_status(&wire, timeline, word);
        else
            add_word(&wire, parameters, which, word);
    }
    rest_until(&wire, trace.start + ccd_wave_duration(trace.root));
    return (CcdTrace){ccd_wave_builder_finish(&wire.builder), trace.start};
}
