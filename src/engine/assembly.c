#include "engine/assembly.h"

#include "engine/memo.h"

typedef struct {
    CcdWavePool *pool;
    const CcdRaster *schedule;
    CcdIndex signal;
    const CcdWave **drawings; /* By index; NULL until painted */
    const CcdWave **fields;
    GHashTable *painted;
} Assembly;

static const CcdWave *drawing_wave(Assembly *assembly, const CcdDrawing *drawing)
{
    if (assembly->drawings[drawing->index] == NULL)
        assembly->drawings[drawing->index] = ccd_painter_paint(
            assembly->pool, assembly->painted, &drawing->state, &drawing->shape, assembly->signal);
    return assembly->drawings[drawing->index];
}

static const CcdWave *field_wave(Assembly *assembly, const CcdField *field)
{
    CcdWaveBuilder builder = ccd_wave_builder_start(assembly->pool);

    for (guint i = 0; i < field->piece_count; i++) {
        const CcdPiece *const piece = &field->pieces[i];
        const CcdTicks end =
            i + 1 < field->piece_count ? piece[1].start : field->length.by[CCD_BY_TICKS];
        ccd_wave_builder_add_slice(&builder, drawing_wave(assembly, piece->drawing),
                                   (CcdSpan){piece->from, piece->from + end - piece->start},
                                   piece->cut);
    }
    return ccd_wave_builder_finish(&builder);
}

static void add_runs(Assembly *assembly, CcdWaveBuilder *builder, guint first, guint end)
{
    const CcdWave *held = NULL; /* Most fields are like the last, so it pays to count them first */
    gint64 turns = 0;

    for (guint i = first; i < end; i++) {
        const CcdRun *const run = ccd_schedule_run(assembly->schedule, i);
        g_assert(run->field != NULL); /* Loops do not nest */

        const CcdWave *wave = assembly->fields[run->field->index];
        if (wave == NULL)
            wave = assembly->fields[run->field->index] = field_wave(assembly, run->field);
        if (wave != held) {
            ccd_wave_builder_add(builder, held, turns);
            held = wave;
            turns = 0;
        }
        turns += run->turns;
    }
    ccd_wave_builder_add(builder, held, turns);
}

static void add_cycle(Assembly *assembly, CcdWaveBuilder *builder, guint first, guint end,
                      gint64 turns)
{
    CcdWaveBuilder cycle = ccd_wave_builder_start(assembly->pool);

    add_runs(assembly, &cycle, first, end);
    ccd_wave_builder_add(builder, ccd_wave_builder_finish(&cycle), turns);
}

CcdTrace ccd_assemble_output(CcdWavePool *pool, const CcdRaster *schedule, CcdIndex signal)
{
    g_autofree const CcdWave **drawings =
        g_new0(const CcdWave *, g_hash_table_size(schedule->drawings));
    g_autofree const CcdWave **fields =
        g_new0(const CcdWave *, g_hash_table_size(schedule->fields));
    g_autoptr(GHashTable) painted = ccd_memo_new();
    Assembly assembly = {pool, schedule, signal, drawings, fields, painted};
    const CcdTicks lead = -ccd_schedule_run(schedule, 0)->start.by[CCD_BY_TICKS];
    const gint64 lead_turns = CCD_TICKS_HORIZON / lead + 1;
    CcdWaveBuilder builder = ccd_wave_builder_start(pool);

    add_cycle(&assembly, &builder, 0, schedule->lead_runs, lead_turns);
    for (guint done = schedule->lead_runs, i = done; i < schedule->runs->len; i++) {
        const CcdRun *const loop = ccd_schedule_run(schedule, i);
        if (loop->field == NULL) {
            add_runs(&assembly, &builder, done, loop->first_run);
            add_cycle(&assembly, &builder, loop->first_run, i, loop->turns + 1);
            done = i + 1;
        }
    }
    return (CcdTrace){ccd_wave_builder_finish(&builder), -lead * lead_turns};
}

CcdTrace ccd_assemble_input(CcdWavePool *pool, CcdLevel initial, const GArray *changes)
{
    const CcdOrigin origin = ccd_origin_of(CCD_CAUSE_EVENT);
    CcdWaveBuilder builder = ccd_wave_builder_start(pool);
    CcdPinChange held = {.time = -CCD_TICKS_HORIZON, .value = initial};

    for (guint i = 0; i <= changes->len; i++) {
        const CcdPinChange next = i < changes->len ? g_array_index(changes, CcdPinChange, i)
                                                   : (CcdPinChange){.time = CCD_TICKS_HORIZON + 1};
        if (next.time > held.time)
            ccd_wave_builder_add(
                &builder, ccd_wave_step(pool, (CcdLevel)held.value, next.time - held.time, origin),
                1);
        held = next;
    }
    return (CcdTrace){ccd_wave_builder_finish(&builder), -CCD_TICKS_HORIZON};
}
