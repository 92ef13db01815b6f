#include "trace/wave_summary.h"

CcdWaveSummary ccd_wave_summary_of_level(CcdLevel level, CcdTicks duration)
{
    return (CcdWaveSummary){.activity = {.duration = duration,
                                         .first_hold = duration,
                                         .last_hold = duration,
                                         .longest_hold = duration,
                                         .first = level,
                                         .last = level,
                                         .levels = CCD_LEVEL_BIT(level)},
                            .unforced = CCD_LEVEL_BIT(level)};
}

/* For a summary with no edges. */
static CcdWaveSummary held_for(const CcdWaveSummary *level, CcdTicks duration)
{
    CcdWaveSummary held = ccd_wave_summary_of_level(level->activity.first, duration);

    held.unforced = level->unforced;
    return held;
}

void ccd_wave_summary_append(CcdWaveSummary *summary, const CcdWaveSummary *next)
{
    CcdActivity *const a = &summary->activity;
    const CcdActivity *const b = &next->activity;

    if (a->duration == 0) {
        *summary = *next;
        return;
    }

    a->longest_hold = MAX(a->longest_hold, b->longest_hold);
    if (a->last == b->first) {
        const CcdTicks joined = a->last_hold + b->first_hold;
        a->longest_hold = MAX(a->longest_hold, joined);
        a->first_hold = a->edges == 0 ? joined : a->first_hold;
        a->last_hold = b->edges == 0 ? joined : b->last_hold;
    } else {
        a->last_hold = b->last_hold;
        a->edges++;
        summary->arrivals[b->first]++;
    }
    for (int level = 0; level < CCD_MAX_LEVELS; level++)
        summary->arrivals[level] += next->arrivals[level];
    a->edges += b->edges;
    a->duration += b->duration;
    a->levels |= b->levels;
    summary->unforced |= next->unforced;
    a->last = b->last;
}

CcdWaveSummary ccd_wave_summary_repeat(const CcdWaveSummary *once, gint64 count)
{
    const CcdActivity *const one = &once->activity;

    if (one->edges == 0)
        return held_for(once, one->duration * count);

    CcdWaveSummary all = *once;
    all.activity.duration *= count;
    all.activity.edges *= count;
    for (int level = 0; level < CCD_MAX_LEVELS; level++)
        all.arrivals[level] *= count;
    if (one->last != one->first) {
        all.activity.edges += count - 1;
        all.arrivals[one->first] += count - 1;
    } else if (count > 1) {
        all.activity.longest_hold = MAX(one->longest_hold, one->last_hold + one->first_hold);
    }
    return all;
}

static void append_part(CcdWaveSummary *summary, const CcdWave *wave, CcdTicks from, CcdTicks to);

static void append_repeat_part(CcdWaveSummary *summary, const CcdWave *child, CcdTicks from,
                               CcdTicks to)
{
    const CcdTicks period = ccd_wave_duration(child);
    const CcdTicks base = from - from % period;

    from -= base;
    to -= base;
    append_part(summary, child, from, MIN(to, period));
    if (to <= period)
        return;

    const gint64 whole = to / period - 1;
    if (whole > 0) {
        const CcdWaveSummary middle = ccd_wave_summary_repeat(&child->summary, whole);
        ccd_wave_summary_append(summary, &middle);
    }
    if (to % period != 0)
        append_part(summary, child, 0, to % period);
}

static void append_part(CcdWaveSummary *summary, const CcdWave *wave, CcdTicks from, CcdTicks to)
{
    if (from == 0 && to == ccd_wave_duration(wave)) {
        ccd_wave_summary_append(summary, &wave->summary);
    } else if (wave->summary.activity.edges == 0) {
        const CcdWaveSummary level = held_for(&wave->summary, to - from);
        ccd_wave_summary_append(summary, &level);
    } else if (wave->kind == CCD_WAVE_SLICE) {
        append_part(summary, wave->children[0], from + wave->offset, to + wave->offset);
    } else if (wave->kind == CCD_WAVE_REPEAT) {
        append_repeat_part(summary, wave->children[0], from, to);
    } else {
        for (gint64 i = 0; to > 0; i++) {
            const CcdTicks duration = ccd_wave_duration(wave->children[i]);
            if (from < duration)
                append_part(summary, wave->children[i], MAX(from, 0), MIN(to, duration));
            from -= duration;
            to -= duration;
        }
    }
}

CcdWaveSummary ccd_wave_summarise(const CcdWave *wave, CcdTicks from, CcdTicks to)
{
    CcdWaveSummary summary = {0};

    append_part(&summary, wave, from, to);
    return summary;
}
