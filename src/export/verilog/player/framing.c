/* pixel_valid, line_start and frame_start as traces, from the sensor model. */
#include "engine/schedule.h"
#include "export/verilog/picture_lines.h"
#include "export/verilog/player/program.h"

/* What comes out in a turn of a repeat may depend on the turns before it, and on the next. */
#define SETTLING_TURNS 2

typedef struct {
    CcdWavePool *pool;
    const CcdSensorDrive *drive;
    CcdSpan span;
    CcdWaveBuilder builders[CCD_FRAMING_COUNT];
    CcdTicks reached[CCD_FRAMING_COUNT];
} Drawing;

static const CcdWave *level(const Drawing *drawing, CcdLevel value, CcdTicks duration)
{
    return ccd_wave_step(drawing->pool, value, duration, ccd_origin_of(CCD_CAUSE_RASTER));
}

/* Low up to `time`. */
static void rest(Drawing *drawing, CcdFraming output, CcdTicks time)
{
    if (time > drawing->reached[output])
        ccd_wave_builder_add(&drawing->builders[output],
                             level(drawing, 0, time - drawing->reached[output]), 1);
    drawing->reached[output] = MAX(drawing->reached[output], time);
}

static void place(Drawing *drawing, CcdFraming output, CcdTicks start, const CcdWave *wave)
{
    const CcdSpan shown = {MAX(start, drawing->reached[output]),
                           MIN(start + ccd_wave_duration(wave), drawing->span.end)};

    if (shown.start >= shown.end)
        return;
    rest(drawing, output, shown.start);
    ccd_wave_builder_add_slice(&drawing->builders[output], wave,
                               (CcdSpan){shown.start - start, shown.end - start},
                               ccd_origin_of(CCD_CAUSE_RASTER));
    drawing->reached[output] = shown.end;
}

/* The wave `count` times, `period` apart, with nothing after the last. */
static const CcdWave *spaced(const Drawing *drawing, const CcdWave *wave, CcdTicks period,
                             gint64 count)
{
    CcdWaveBuilder turn = ccd_wave_builder_start(drawing->pool);
    const CcdTicks gap = count > 1 ? MAX(period - ccd_wave_duration(wave), 0) : 0;

    ccd_wave_builder_add(&turn, wave, 1);
    if (gap > 0)
        ccd_wave_builder_add(&turn, level(drawing, 0, gap), 1);

    const CcdWave *const all =
        ccd_wave_repeat(drawing->pool, ccd_wave_builder_finish(&turn), count);
    return ccd_wave_slice(drawing->pool, all, (CcdSpan){0, ccd_wave_duration(all) - gap},
                          ccd_origin_of(CCD_CAUSE_RASTER));
}

static void draw_readout(Drawing *drawing, const CcdReadout *readout)
{
    g_autoptr(GArray) runs = ccd_picture_lines_of(drawing->drive, readout);
    const CcdFieldShape *const shape =
        ccd_raster_locate(drawing->drive->taps.raster, readout->first.time).shape;
    const CcdWave *const pulse = level(drawing, 1, shape->ticks_per_clock);

    for (guint i = 0; i < runs->len; i++) {
        const CcdPictureLines *const run = &g_array_index(runs, CcdPictureLines, i);
        const CcdWave *const line = spaced(drawing, level(drawing, 1, run->pixel_ticks),
                                           run->binning * run->pixel_ticks, run->bins);

        place(drawing, CCD_FRAMING_PIXEL_VALID, run->start + (run->binning - 1) * run->pixel_ticks,
              spaced(drawing, line, run->period, run->count));
        place(drawing, CCD_FRAMING_LINE_START, run->start,
              spaced(drawing, pulse, run->period, run->count));
        if (i == 0 && shape->starts_frame)
            place(drawing, CCD_FRAMING_FRAME_START, run->start, pulse);
    }
}

/* Adds the span's waves `turns` times. */
static void draw_span(Drawing *whole, CcdSpan span, gint64 turns)
{
    const CcdTaps *const taps = &whole->drive->taps;
    Drawing part = {.pool = whole->pool, .drive = whole->drive, .span = span};
    CcdReadout readout;

    if (span.start >= span.end || turns <= 0)
        return;
    for (CcdFraming i = 0; i < CCD_FRAMING_COUNT; i++) {
        part.builders[i] = ccd_wave_builder_start(part.pool);
        part.reached[i] = span.start;
    }
    for (gboolean found = ccd_taps_previous_readout(taps, span.start, &readout) ||
                          ccd_taps_next_readout(taps, span.start, &readout);
         found && readout.first.time < span.end;
         found = ccd_taps_next_readout(taps, readout.last.time, &readout))
        draw_readout(&part, &readout);
    for (CcdFraming i = 0; i < CCD_FRAMING_COUNT; i++) {
        rest(&part, i, span.end);
        ccd_wave_builder_add(&whole->builders[i], ccd_wave_builder_finish(&part.builders[i]),
                             turns);
    }
}

void ccd_framing_traces(CcdWavePool *pool, const CcdModel *model,
                        CcdTrace traces[CCD_FRAMING_COUNT], CcdSpan *cycle)
{
    const CcdRaster *const raster = ccd_timeline_raster(model->timeline);
    Drawing whole = {.pool = pool, .drive = &model->drive};

    for (CcdFraming i = 0; i < CCD_FRAMING_COUNT; i++)
        whole.builders[i] = ccd_wave_builder_start(pool);
    for (guint i = raster->lead_runs; i < raster->runs->len; i++) {
        const CcdRun *const run = ccd_schedule_run(raster, i);
        const CcdTicks period = ccd_schedule_turn_length(raster, run).by[CCD_BY_TICKS];
        const gint64 turns = i + 1 < raster->runs->len ? run->turns : 1;
        const gint64 alike = MAX(turns - SETTLING_TURNS - 1, 0);

        for (gint64 turn = 0, count; turn < turns; turn += count) {
            const CcdTicks start = run->start.by[CCD_BY_TICKS] + turn * period;
            count = turn == SETTLING_TURNS ? MAX(alike, 1) : 1;
            *cycle = (CcdSpan){start, start + period};
            draw_span(&whole, *cycle, count);
        }
    }
    for (CcdFraming i = 0; i < CCD_FRAMING_COUNT; i++)
        traces[i] = (CcdTrace){ccd_wave_builder_finish(&whole.builders[i]), 0};
}
