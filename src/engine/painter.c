/* A painter keeps only what touches its one signal, so a trace costs nothing until it is wanted. */
#include "device/driver_pins.h"
#include "engine/memo.h"
#include "engine/sequencer.h"
#include "engine/strip.h"

#include <math.h>

#define USUAL_KEY_BYTES 512

/* Layers and overlays have no padding, so that they can be compared as bytes. */
typedef struct {
    const CcdPattern *pattern;
    CcdOrigin origin;
    gint32 first;
    gint32 every;
    gint64 end;
    gint64 start_clock; /* Negative where the pattern began in the line before */
} Layer;

/* Stages if there is a pattern; otherwise a held level. */
typedef struct {
    const CcdPattern *pattern;
    gint64 level;
    CcdSpan clocks;
    CcdOrigin start;
    CcdOrigin end;
} Overlay;

struct CcdPainter {
    CcdStripStyle style;
    const CcdFieldShape *shape;
    GArray *layers;
    GArray *overlays;
    CcdIndex forcing; /* The pin state that holds the signal, or CCD_NONE */
    CcdLevel forced_level;
};

static gboolean is_painted(const CcdPainter *painter, const char *signal)
{
    return ccd_device_index(painter->style.state->device, CCD_LIST_SIGNALS, signal) ==
           painter->style.signal;
}

/* NULL when the pattern leaves this signal alone. */
static const CcdPattern *pattern_for_signal(const CcdPainter *painter, const char *name)
{
    const CcdDevice *const device = painter->style.state->device;
    const CcdPattern *const pattern =
        &device->patterns[ccd_device_index(device, CCD_LIST_PATTERNS, name)];

    for (CcdIndex i = 0; i < pattern->pulse_count; i++) {
        if (pattern->pulses[i].signal == painter->style.signal)
            return pattern;
    }
    return NULL;
}

static gint64 clock_of(const CcdPainter *painter, CcdFieldPoint point)
{
    return ccd_field_shape_line_start(painter->shape, point.line.value) + point.clock.value;
}

static void add_layer(CcdPainter *painter, const char *pattern, CcdMark first, gint32 count,
                      gint32 every, gint64 start_clock)
{
    const Layer layer = {pattern_for_signal(painter, pattern),
                         ccd_point_origin(CCD_LINE_START(first), CCD_CAUSE_PATTERN),
                         first.value,
                         every,
                         (gint64)first.value + count,
                         start_clock};

    g_assert(every >= 1 && every <= CCD_WIDEST_LINE_SPACING);
    if (layer.pattern != NULL && count > 0)
        g_array_append_val(painter->layers, layer);
}

void ccd_painter_lines(CcdPainter *painter, const char *pattern, CcdMark first, gint32 count)
{
    add_layer(painter, pattern, first, count, 1, 0);
}

void ccd_painter_spaced_lines(CcdPainter *painter, const char *pattern, CcdMark first, gint32 count,
                              gint32 every)
{
    add_layer(painter, pattern, first, count, every, 0);
}

void ccd_painter_overrun(CcdPainter *painter, const char *pattern, CcdMark first, gint32 count)
{
    add_layer(painter, pattern, first, count, 1, -painter->shape->clocks_per_line);
}

void ccd_painter_stages(CcdPainter *painter, const char *pattern, CcdFieldPoint start, gint32 count)
{
    const CcdPattern *const stage = pattern_for_signal(painter, pattern);

    if (stage != NULL)
        ccd_painter_stages_for(painter, pattern, start,
                               count * ccd_state_amount(painter->style.state, stage->length).value);
}

void ccd_painter_stages_for(CcdPainter *painter, const char *pattern, CcdFieldPoint start,
                            gint64 clocks)
{
    Overlay overlay = {.pattern = pattern_for_signal(painter, pattern)};

    if (overlay.pattern == NULL)
        return;
    g_assert(overlay.pattern->is_stage);

    const CcdMark length = ccd_state_mark_of(painter->style.state, overlay.pattern->length);
    overlay.clocks.start = clock_of(painter, start);
    overlay.clocks.end = overlay.clocks.start + clocks;
    overlay.start = ccd_origin_of(CCD_CAUSE_PATTERN);
    overlay.start.parameters[CCD_ORIGIN_STAGE] = length.parameter;
    overlay.start.parameters[CCD_ORIGIN_START] = start.clock.parameter;
    overlay.start.parameters[CCD_ORIGIN_LINE] = start.line.parameter;
    overlay.end = overlay.start;
    g_array_append_val(painter->overlays, overlay);
}

void ccd_painter_hold(CcdPainter *painter, const char *signal, CcdLevel level, CcdFieldPoint from,
                      CcdFieldPoint to)
{
    if (!is_painted(painter, signal))
        return;

    const Overlay overlay = {.level = level,
                             .clocks = {clock_of(painter, from), clock_of(painter, to)},
                             .start = ccd_point_origin(from, CCD_CAUSE_PATTERN),
                             .end = ccd_point_origin(to, CCD_CAUSE_PATTERN)};
    g_array_append_val(painter->overlays, overlay);
}

void ccd_painter_force(CcdPainter *painter, const char *pin_state)
{
    const CcdDevice *const device = painter->style.state->device;
    const CcdIndex index = ccd_device_index(device, CCD_LIST_STATES, pin_state);
    const CcdPinState *const state = &device->states[index];

    for (CcdIndex i = 0; i < state->level_count; i++) {
        if (state->levels[i].signal == painter->style.signal) {
            painter->forcing = index;
            painter->forced_level = state->levels[i].level;
        }
    }
}

void ccd_painter_set_idle(CcdPainter *painter, const char *signal, CcdLevel level)
{
    if (is_painted(painter, signal))
        painter->style.idle = level;
}

void ccd_painter_set_polarity(CcdPainter *painter, const char *signal, const char *parameter)
{
    if (is_painted(painter, signal))
        painter->style.inverted = ccd_state_parameter(painter->style.state, parameter) != 0;
}

CcdClockWave ccd_painter_default_clock(const CcdPainter *painter, const char *signal)
{
    const CcdState *const state = painter->style.state;
    const CcdIndex index = ccd_device_index(state->device, CCD_LIST_SIGNALS, signal);

    g_assert(state->device->signals[index].pixel_rate);
    return ccd_clock_wave_of(state->parameters, &state->device->signals[index].clock,
                             painter->shape->ticks_per_clock);
}

void ccd_painter_set_clock(CcdPainter *painter, const char *signal, const CcdClockWave *clock)
{
    if (is_painted(painter, signal))
        painter->style.clock = *clock;
}

void ccd_painter_shift_clock(CcdPainter *painter, const char *signal, double degrees, CcdIndex step)
{
    CcdClockWave *const clock = &painter->style.clock;

    if (degrees == 0 || !is_painted(painter, signal))
        return;

    const CcdTicks delay = llround(degrees * (double)clock->period / 360);
    clock->rise += delay;
    clock->fall += delay;
    clock->rise_origin.parameters[CCD_ORIGIN_PITCH] = step;
    clock->fall_origin.parameters[CCD_ORIGIN_PITCH] = step;
}

void ccd_painter_invert_clock(CcdPainter *painter, const char *signal)
{
    const CcdClockWave was = painter->style.clock;
    const CcdClockWave inverse = {was.period, was.fall, was.rise, was.fall_origin, was.rise_origin};

    ccd_painter_set_clock(painter, signal, &inverse);
}

static gboolean layer_spans(const Layer *layer, gint32 line)
{
    return line >= layer->first && line < layer->end;
}

static const CcdWave *compose_line(const CcdPainter *painter, gint32 line)
{
    CcdStrip strip =
        ccd_strip_start(&painter->style, ccd_field_shape_line_clocks(painter->shape, line),
                        ccd_origin_of(CCD_CAUSE_RASTER));

    for (guint i = 0; i < painter->layers->len; i++) {
        const Layer *const layer = &g_array_index(painter->layers, Layer, i);
        if (layer_spans(layer, line) && (line - layer->first) % layer->every == 0)
            ccd_strip_add_pattern(&strip, layer->pattern, layer->start_clock, layer->origin);
    }
    return ccd_strip_finish(&strip);
}

/* How far the layers that span `line` stay the same, and after how many lines they recur. */
static gint32 end_of_run(const CcdPainter *painter, gint32 line, gint32 *period)
{
    const CcdFieldShape *const shape = painter->shape;
    gint64 end = line < shape->full_lines ? shape->full_lines : ccd_field_shape_lines(shape);
    gint32 section_end;

    if (ccd_field_shape_section(shape, line, &section_end) != NULL)
        end = section_end;
    *period = 1;
    for (guint i = 0; i < painter->layers->len; i++) {
        const Layer *const layer = &g_array_index(painter->layers, Layer, i);
        if (layer->first > line) {
            end = MIN(end, layer->first);
        } else if (layer->end > line) {
            end = MIN(end, layer->end);
            for (const gint32 step = *period; *period % layer->every != 0;)
                *period += step;
        }
    }
    return (gint32)end;
}

static const CcdWave *compose_lines(const CcdPainter *painter)
{
    CcdWaveBuilder field = ccd_wave_builder_start(painter->style.pool);

    for (gint32 line = 0; line < ccd_field_shape_lines(painter->shape);) {
        gint32 period;
        const gint32 end = end_of_run(painter, line, &period);
        const gint32 turns = (end - line) / period;
        if (turns > 0) {
            CcdWaveBuilder turn = ccd_wave_builder_start(painter->style.pool);
            for (gint32 i = 0; i < period; i++)
                ccd_wave_builder_add(&turn, compose_line(painter, line + i), 1);
            ccd_wave_builder_add(&field, ccd_wave_builder_finish(&turn), turns);
        }
        for (line += turns * period; line < end; line++)
            ccd_wave_builder_add(&field, compose_line(painter, line), 1);
    }
    return ccd_wave_builder_finish(&field);
}

/* The part of an overlay that lies in `shown`, which counts clocks from the field's start. */
static const CcdWave *compose_overlay(const CcdPainter *painter, const Overlay *overlay,
                                      CcdSpan shown)
{
    CcdStripStyle style = painter->style;

    if (overlay->pattern == NULL) {
        style.idle = (CcdLevel)overlay->level;
        CcdStrip strip = ccd_strip_start(&style, shown.end - shown.start, overlay->start);
        return ccd_strip_finish(&strip);
    }

    const gint64 length = ccd_state_amount(style.state, overlay->pattern->length).value;
    const gint64 skipped = (shown.start - overlay->clocks.start) % length;
    const gint64 clocks = skipped + shown.end - shown.start;
    CcdStrip stage = ccd_strip_start(&style, length, overlay->start);
    ccd_strip_add_pattern(&stage, overlay->pattern, 0, overlay->start);
    const CcdWave *const stages =
        ccd_wave_repeat(style.pool, ccd_strip_finish(&stage), (clocks + length - 1) / length);
    return ccd_wave_slice(
        style.pool, stages,
        (CcdSpan){skipped * style.ticks_per_clock, clocks * style.ticks_per_clock},
        ccd_origin_of(CCD_CAUSE_EVENT));
}

static const CcdWave *lay_over(const CcdPainter *painter, const CcdWave *beneath,
                               const Overlay *overlay)
{
    const CcdTicks clock = painter->style.ticks_per_clock;
    const CcdSpan shown = {MAX(overlay->clocks.start, 0),
                           MIN(overlay->clocks.end, ccd_field_shape_clocks(painter->shape))};

    if (shown.start >= shown.end)
        return beneath;

    CcdWaveBuilder builder = ccd_wave_builder_start(painter->style.pool);
    ccd_wave_builder_add_slice(&builder, beneath, (CcdSpan){0, shown.start * clock},
                               ccd_origin_of(CCD_CAUSE_EVENT));
    ccd_wave_builder_add(&builder, compose_overlay(painter, overlay, shown), 1);
    ccd_wave_builder_add_slice(
        &builder, beneath, (CcdSpan){shown.end * clock, ccd_wave_duration(beneath)}, overlay->end);
    return ccd_wave_builder_finish(&builder);
}

static void add_to_key(GByteArray *key, gconstpointer data, gsize size)
{
    g_byte_array_append(key, data, (guint)size);
}

/* Only an expression can differ from one drawing to another. */
static void add_numbers_to_key(GByteArray *key, const CcdState *state, const CcdNumber numbers[3])
{
    for (int i = 0; i < 3; i++) {
        if (numbers[i].expression != NULL)
            add_to_key(key, &(gint64){ccd_state_amount(state, numbers[i]).value}, sizeof(gint64));
    }
}

static void add_pattern_to_key(GByteArray *key, const CcdPainter *painter,
                               const CcdPattern *pattern)
{
    const CcdState *const state = painter->style.state;

    if (pattern == NULL)
        return;
    add_numbers_to_key(key, state, (CcdNumber[]){pattern->copies, pattern->pitch, pattern->length});
    for (CcdIndex i = 0; i < pattern->pulse_count; i++) {
        const CcdPulse *const pulse = &pattern->pulses[i];
        if (pulse->signal == painter->style.signal)
            add_numbers_to_key(key, state, (CcdNumber[]){pulse->from, pulse->to, pulse->every});
    }
}

/* All that the wave is composed from. Most settings leave it alone for most signals. */
static GByteArray *key_of(const CcdPainter *painter)
{
    const CcdFieldShape *const shape = painter->shape;
    const GArray *const layers = painter->layers;
    const GArray *const overlays = painter->overlays;
    const guint32 head[] = {layers->len, overlays->len, painter->style.idle,
                            (guint32)painter->style.inverted};
    GByteArray *const key = g_byte_array_sized_new(USUAL_KEY_BYTES);

    add_to_key(key, head, sizeof head);
    add_to_key(key, &painter->style.clock, sizeof painter->style.clock);
    add_to_key(key, shape,
               offsetof(CcdFieldShape, sections) +
                   (gsize)shape->section_count * sizeof(CcdSection));
    add_to_key(key, layers->data, layers->len * sizeof(Layer));
    add_to_key(key, overlays->data, overlays->len * sizeof(Overlay));
    for (guint i = 0; i < layers->len; i++)
        add_pattern_to_key(key, painter, g_array_index(layers, Layer, i).pattern);
    for (guint i = 0; i < overlays->len; i++)
        add_pattern_to_key(key, painter, g_array_index(overlays, Overlay, i).pattern);
    return key;
}

const CcdWave *ccd_painter_paint(CcdWavePool *pool, GHashTable *painted, const CcdState *state,
                                 const CcdFieldShape *shape, CcdIndex signal)
{
    const CcdDriverInput *const input = state->device->signals[signal].input;
    const CcdIndex pin = (CcdIndex)(input != NULL ? input->pin : signal);
    const CcdSignal *const facts = &state->device->signals[pin];
    g_autoptr(GArray) layers = g_array_new(FALSE, FALSE, sizeof(Layer));
    g_autoptr(GArray) overlays = g_array_new(FALSE, FALSE, sizeof(Overlay));
    CcdPainter painter = {
        .style = {pool, state, pin, shape->ticks_per_clock, facts->idle, {0}, FALSE, input},
        .shape = shape,
        .layers = layers,
        .overlays = overlays,
        .forcing = CCD_NONE,
    };

    if (facts->pixel_rate)
        painter.style.clock = ccd_painter_default_clock(&painter, facts->name);
    state->device->sequencer->draw(state, &painter);

    if (painter.forcing != CCD_NONE) {
        CcdOrigin origin = ccd_origin_of(CCD_CAUSE_FORCED);
        origin.item = painter.forcing;
        return ccd_wave_step(pool, ccd_driver_input_level(input, painter.forced_level),
                             ccd_field_shape_clocks(shape) * shape->ticks_per_clock, origin);
    }

    g_autoptr(GByteArray) key = key_of(&painter);
    const CcdWave **wave = ccd_memo_find(painted, key->data, key->len);
    if (wave == NULL) {
        wave = ccd_memo_add(painted, key->data, key->len, sizeof(gpointer));
        *wave = compose_lines(&painter);
        for (guint i = 0; i < overlays->len; i++)
            *wave = lay_over(&painter, *wave, &g_array_index(overlays, Overlay, i));
    }
    return *wave;
}
