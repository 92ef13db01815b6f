#include "export/verilog/player/program.h"

CcdProgram ccd_program_start(gint32 multiple, CcdIndex signal)
{
    return (CcdProgram){.multiple = multiple,
                        .signal = signal,
                        .steps = g_array_new(FALSE, FALSE, sizeof(CcdProgramStep)),
                        .loops = g_array_new(FALSE, FALSE, sizeof(CcdProgramLoop)),
                        .rounding = {0, CCD_NONE, CCD_NONE}};
}

void ccd_program_clear(CcdProgram *program)
{
    g_array_unref(program->steps);
    g_array_unref(program->loops);
}

static gboolean has_room(const CcdProgram *program)
{
    return program->steps->len <= CCD_MAX_PROGRAM_STEPS;
}

static void add_level(CcdProgram *program, const CcdWave *wave, CcdSpan time)
{
    GArray *const steps = program->steps;
    const gint64 end = ccd_design_step(program->multiple, time.end);
    const CcdProgramStep step = {wave->summary.activity.first, end - program->period,
                                 wave->kind == CCD_WAVE_STEP ? wave->origin
                                                             : ccd_origin_of(CCD_CAUSE_RASTER)};

    program->period = end;
    if (program->depth > 0)
        ccd_rounding_add(&program->rounding, program->multiple, program->signal, time.start);
    if (steps->len > program->closed &&
        g_array_index(steps, CcdProgramStep, steps->len - 1).level == step.level)
        g_array_index(steps, CcdProgramStep, steps->len - 1).periods += step.periods;
    else if (step.periods > 0)
        g_array_append_val(steps, step);
}

static void add_wave(CcdProgram *program, const CcdWave *wave, CcdTicks start, CcdSpan time);

static void add_loop(CcdProgram *program, const CcdWave *wave, CcdTicks start, gint64 unrolled,
                     gint64 turns)
{
    const CcdTicks length = ccd_wave_duration(wave);
    const gint64 began = program->period;
    const guint inner = program->loops->len;
    CcdProgramLoop loop = {.first = program->steps->len, .turns = turns};

    program->closed = loop.first;
    program->depth++;
    for (CcdTicks at = start; at < start + unrolled * length; at += length)
        add_wave(program, wave, at, (CcdSpan){at, at + length});
    program->depth--;
    program->period += (program->period - began) * (turns - 1);
    program->closed = program->steps->len;
    loop.last = program->steps->len - 1;
    if (loop.last == loop.first)
        program->rounding.lost = program->signal;
    for (guint i = inner; i < program->loops->len; i++)
        loop.height = MAX(loop.height, g_array_index(program->loops, CcdProgramLoop, i).height + 1);
    g_array_append_val(program->loops, loop);
}

/* A turn of a loop has to be whole periods of `clk`, so it may hold the child several times. */
static void add_repeat(CcdProgram *program, const CcdWave *child, CcdTicks start, CcdSpan time)
{
    const CcdTicks length = ccd_wave_duration(child);
    const gint64 excess = length % CCD_TICKS_PER_OSCILLATOR * program->multiple;
    gint64 unrolled = 1;

    while (unrolled * excess % CCD_TICKS_PER_OSCILLATOR != 0)
        unrolled++;
    for (CcdTicks at = start + (time.start - start) / length * length;
         at < time.end && has_room(program);) {
        const gint64 turns = at < time.start ? 0 : (time.end - at) / length / unrolled;

        if (turns > 1)
            add_loop(program, child, at, unrolled, turns);
        else
            add_wave(program, child, at, time);
        at += (turns > 1 ? turns * unrolled : 1) * length;
    }
}

/* The part within `time` of a wave that begins at `start`. */
static void add_wave(CcdProgram *program, const CcdWave *wave, CcdTicks start, CcdSpan time)
{
    time = (CcdSpan){MAX(time.start, start), MIN(time.end, start + ccd_wave_duration(wave))};
    if (time.start >= time.end || !has_room(program))
        return;
    if (wave->summary.activity.edges == 0) {
        add_level(program, wave, time);
    } else if (wave->kind == CCD_WAVE_SLICE) {
        add_wave(program, wave->children[0], start - wave->offset, time);
    } else if (wave->kind == CCD_WAVE_REPEAT) {
        add_repeat(program, wave->children[0], start, time);
    } else {
        for (gint64 i = 0; i < wave->count; start += ccd_wave_duration(wave->children[i++]))
            add_wave(program, wave->children[i], start, time);
    }
}

gboolean ccd_program_read(CcdProgram *program, const CcdTrace *trace, CcdSpan cycle)
{
    add_wave(program, trace->root, trace->start, (CcdSpan){0, cycle.start});
    program->restart = program->closed = program->steps->len;
    add_wave(program, trace->root, trace->start, cycle);

    /* A loop that is the whole of the cycle need not be counted. */
    for (GArray *const loops = program->loops; loops->len > 0;) {
        const CcdProgramLoop *const loop = &g_array_index(loops, CcdProgramLoop, loops->len - 1);
        if (loop->first != program->restart || loop->last != program->steps->len - 1)
            break;
        g_array_set_size(loops, loops->len - 1);
    }
    return has_room(program);
}
