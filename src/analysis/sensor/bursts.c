#include "analysis/sensor/bursts.h"

#include "analysis/sensor/columns.h"

enum {
    /* Transfers belong together when less than this part of a line lies between them. */
    GAPS_PER_LINE = 8,
    /* A sweep's period may hold this many transfers. */
    REMEMBERED_TRANSFERS = 32,
    TRANSFERS_BETWEEN_LEAPS = 8,
    MAX_CLAMP_PULSES = 4,
};

typedef struct {
    CcdWell *well;
    CcdTicks limit;
    gint64 stages;
    CcdTicks longest_gap;
    gboolean has_next;
    CcdSpan next; /* The transfer that the well has just made, which is in no burst yet */
    GArray *runs;
} Search;

CcdSpan ccd_burst_run_window(const CcdBurstRun *run, gint64 index)
{
    const CcdTicks start = run->start + index * run->period;

    return (CcdSpan){start + run->moving, start + run->period};
}

/* The end of one of a burst's transfers, and how many it had made by then. */
typedef struct {
    CcdTicks time;
    gint64 transfers;
} Milestone;

/* Until a burst is known to be a sweep, whether a long gap ends it depends on the horizontal clock,
 * which need not repeat with the vertical ones. */
static CcdTicks longest_period(const Search *search, const Milestone *passed, gint64 count)
{
    CcdTicks longest = search->longest_gap;

    for (gint64 i = 0; i < count; i++) {
        if (passed[i].transfers > CCD_MAX_ADDED_STAGES)
            longest = MAX(longest, search->well->edge.time - passed[i].time);
    }
    return longest;
}

/* Returns how many more transfers that makes. */
static gint64 leap_in_sweep(Search *search, const Milestone *passed, gint64 count, gint64 transfers)
{
    CcdWell *const well = search->well;
    const CcdTicks now = well->edge.time;
    CcdRepeat repeat;

    if (!ccd_well_repeat(well, longest_period(search, passed, count), &repeat))
        return 0;
    for (gint64 i = 0; i < count; i++) {
        if (passed[i].time != now - repeat.period)
            continue;

        const gint64 each = transfers - passed[i].transfers;
        const gint64 wanted = MAX(search->stages - well->transfers, 0) / each;
        const gint64 periods =
            MIN((MIN(repeat.span.end, search->limit) - 1 - now) / repeat.period, wanted);
        ccd_well_leap(well, periods * repeat.period, periods * each);
        return periods * each;
    }
    return 0;
}

static gboolean joins(const Search *search, const CcdBurstRun *burst)
{
    const CcdSpan gap = {burst->start + burst->moving + 1, search->next.start};

    if (burst->transfers > CCD_MAX_ADDED_STAGES)
        return gap.end - gap.start < search->longest_gap &&
               search->well->transfers <= search->stages;
    return gap.end - gap.start < search->longest_gap ||
           ccd_sensor_drive_pixels(search->well->drive, gap) == 0;
}

static void gather_transfers(Search *search, CcdBurstRun *burst)
{
    CcdWell *const well = search->well;
    Milestone passed[REMEMBERED_TRANSFERS];
    gint64 walked = 0;

    do {
        burst->transfers++;
        passed[walked++ % REMEMBERED_TRANSFERS] = (Milestone){search->next.end, burst->transfers};
        if (walked % TRANSFERS_BETWEEN_LEAPS == 0)
            burst->transfers +=
                leap_in_sweep(search, passed, MIN(walked, REMEMBERED_TRANSFERS), burst->transfers);
        burst->last_edge = well->edge;
        burst->moving = well->edge.time - burst->start;
        search->has_next = ccd_well_next_transfer(well, search->limit, &search->next);
    } while (search->has_next && joins(search, burst));
}

static gboolean within(gint64 first, gint64 end, gint32 from, gint32 count)
{
    return first >= from && end <= from + count;
}

static CcdClampVerdict judge_clamp(const CcdSensorDrive *drive, CcdSpan window, CcdSpan pulse)
{
    const CcdSensorAxis *const columns = &drive->sensor->columns;
    const gint32 picture = ccd_sensor_picture_start(drive->sensor);
    const gint32 rear = ccd_sensor_picture_end(drive->sensor);
    const gint64 first =
        ccd_sensor_drive_pixels(drive, (CcdSpan){window.start, pulse.start + 1}) - 1;
    const gint64 end =
        ccd_sensor_drive_pixels(drive, (CcdSpan){window.start, MIN(pulse.end, window.end)});

    if (first < rear && end > picture)
        return CCD_CLAMP_ON_PICTURE;
    /* While the vertical clocks pause, later pulses belong to later lines. */
    if (first > ccd_sensor_line_pixels(drive->sensor) * 3 / 2)
        return CCD_CLAMP_IN_BLACK;
    return pulse.start >= window.start && pulse.end <= window.end &&
                   (within(first, end, columns->dummy, columns->front_black) ||
                    within(first, end, rear, columns->rear_black))
               ? CCD_CLAMP_IN_BLACK
               : CCD_CLAMP_ON_NOTHING;
}

static void judge_clamps(const CcdSensorDrive *drive, CcdBurstRun *burst)
{
    const CcdTrace *const trace = drive->clamp.trace;
    const CcdLevel level = (CcdLevel)g_bit_nth_lsf(drive->clamp.levels, -1);
    const CcdSpan window = ccd_burst_run_window(burst, 0);
    CcdEdge start;
    CcdEdge end = {.time = burst->start - 1};

    for (int i = 0; i < MAX_CLAMP_PULSES; i++) {
        if (!ccd_trace_next_arrival(trace, end.time, level, &start) || start.time >= window.end ||
            !ccd_trace_next_edge(trace, start.time, &end) ||
            start.origin.cause == CCD_CAUSE_FORCED || end.origin.cause == CCD_CAUSE_FORCED)
            return;

        const CcdClampVerdict verdict = judge_clamp(drive, window, (CcdSpan){start.time, end.time});
        if (verdict > burst->clamp) {
            burst->clamp = verdict;
            burst->clamp_edge = start;
        }
    }
}

static CcdBurstRun next_burst(Search *search)
{
    const CcdWell *const well = search->well;
    const CcdSensorDrive *const drive = well->drive;
    CcdBurstRun burst = {
        .start = search->next.start, .count = 1, .first_stage = well->transfers - 1};

    gather_transfers(search, &burst);
    const CcdTicks stop = well->state == CCD_WELL_SOUND ? search->limit : well->edge.time;
    burst.period = (search->has_next ? search->next.start : stop) - burst.start;
    burst.pixels = ccd_sensor_drive_pixels(drive, ccd_burst_run_window(&burst, 0));
    burst.overlap =
        ccd_sensor_drive_pixels(drive, (CcdSpan){burst.start + 1, burst.start + burst.moving});
    burst.is_drained =
        ccd_columns_are_drained(drive, ccd_burst_run_window(&burst, 0)) && burst.pixels > 0;
    burst.is_sweep = burst.is_drained || burst.transfers > CCD_MAX_ADDED_STAGES;
    if (drive->clamp.trace != NULL && !burst.is_sweep)
        judge_clamps(drive, &burst);
    return burst;
}

static gboolean are_alike(const CcdBurstRun *a, const CcdBurstRun *b)
{
    return a->moving == b->moving && a->period == b->period && a->transfers == b->transfers &&
           a->pixels == b->pixels && a->overlap == b->overlap && a->clamp == b->clamp &&
           a->is_drained == b->is_drained;
}

static void leap_over_lines(Search *search, CcdBurstRun *run)
{
    CcdWell *const well = search->well;
    const CcdTrace *traces[CCD_MAX_DRIVE_TRACES];
    const gsize count = ccd_sensor_drive_traces(well->drive, traces);
    const CcdSpan span = ccd_traces_periodic_span(traces, count, well->edge.time, run->period);
    const gint64 wanted = (search->stages - well->transfers) / run->transfers;
    const gint64 lines =
        MIN((MIN(span.end, search->limit) - 1 - well->edge.time) / run->period, wanted);

    if (lines <= 0 || span.start >= search->next.start - run->period)
        return;
    ccd_well_leap(well, lines * run->period, lines * run->transfers);
    search->next.start += lines * run->period;
    search->next.end += lines * run->period;
    run->count += lines;
}

static void add_burst(Search *search, const CcdBurstRun *burst)
{
    GArray *const runs = search->runs;
    CcdBurstRun *const last =
        runs->len > 0 ? &g_array_index(runs, CcdBurstRun, runs->len - 1) : NULL;

    if (last == NULL || !are_alike(last, burst)) {
        g_array_append_val(runs, *burst);
        return;
    }
    last->count++;
    if (search->has_next)
        leap_over_lines(search, last);
}

/* A short frame shift differs from a line that overruns its blanking in that it stands alone, with
 * more transfers than the lines beside it. */
static void mark_short_sweeps(GArray *runs)
{
    CcdBurstRun *const run = (CcdBurstRun *)runs->data;

    for (guint i = 0; i < runs->len; i++) {
        const gboolean before = i > 0 && !run[i - 1].is_sweep;
        const gboolean after = i + 1 < runs->len && !run[i + 1].is_sweep;
        if (run[i].overlap > 0 && run[i].count == 1 && run[i].transfers > 1 &&
            (!before || run[i].transfers > run[i - 1].transfers) &&
            (!after || run[i].transfers > run[i + 1].transfers))
            run[i].is_sweep = TRUE;
    }
}

/* A long burst is a binned line if a whole line's pixels follow it undisturbed, and it either
 * comes again or takes all the rows. */
static void mark_deep_binning(const Search *search)
{
    const CcdSensor *const sensor = search->well->drive->sensor;
    CcdBurstRun *const run = (CcdBurstRun *)search->runs->data;

    for (guint i = 0; i < search->runs->len; i++) {
        if (!run[i].is_drained && run[i].overlap == 0 &&
            run[i].pixels >= ccd_sensor_picture_end(sensor) &&
            (run[i].count > 1 || run[i].transfers >= sensor->rows.effective ||
             (i > 0 && run[i - 1].transfers == run[i].transfers) ||
             (i + 1 < search->runs->len && run[i + 1].transfers == run[i].transfers)))
            run[i].is_sweep = FALSE;
    }
}

GArray *ccd_bursts_of_single_line(CcdWell *well, const CcdReadout *readout, CcdTicks limit)
{
    GArray *const runs = g_array_new(FALSE, FALSE, sizeof(CcdBurstRun));
    CcdBurstRun line = {.start = readout->first.time,
                        .moving = readout->last.time - readout->first.time,
                        .period = MAX(limit, readout->last.time) - readout->first.time,
                        .count = 1,
                        .transfers = 1,
                        .last_edge = {readout->last.time, 0, readout->last.origin}};

    line.pixels = ccd_sensor_drive_pixels(well->drive, ccd_burst_run_window(&line, 0));
    if (well->drive->clamp.trace != NULL)
        judge_clamps(well->drive, &line);
    well->transfers = 1;
    return g_array_append_val(runs, line);
}

GArray *ccd_bursts_find(CcdWell *well, CcdTicks limit, gint64 stages, guint max_runs)
{
    Search search = {
        .well = well,
        .limit = limit,
        .stages = stages,
        .longest_gap = ccd_sensor_drive_line_ticks(well->drive, well->edge.time) / GAPS_PER_LINE,
        .runs = g_array_new(FALSE, FALSE, sizeof(CcdBurstRun)),
    };

    search.has_next = ccd_well_next_transfer(well, limit, &search.next);
    while (search.has_next && well->transfers <= stages && search.runs->len < max_runs) {
        const CcdBurstRun burst = next_burst(&search);
        add_burst(&search, &burst);
    }
    mark_short_sweeps(search.runs);
    if (well->drive->sensor->kind != CCD_SENSOR_INTERLINE && !well->empty)
        mark_deep_binning(&search);
    return search.runs;
}
