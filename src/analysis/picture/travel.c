#include "analysis/picture/travel.h"

enum {
    /* The way in is sought backwards, in stretches of this share of a readout's lines. */
    STRETCHES_PER_READOUT = 2,
    MAX_STRETCHES = 32,
    MAX_RUNS = 256, /* In one stretch; a clock that changes more often has no steady pace */
    MAX_SHUTTER_EDGES = 4096 /* Past these, a flickering shutter is taken to go on as it began */
};

gint32 ccd_travel_stages(const CcdSensor *sensor)
{
    const gint32 rows = sensor->rows.dummy + ccd_sensor_axis_cells(&sensor->rows);

    return (rows + sensor->rows_per_stage - 1) / sensor->rows_per_stage;
}

static double seconds_of(const CcdSensorDrive *drive, CcdTicks ticks)
{
    return ccd_ticks_to_seconds(ticks, drive->taps.ticks_per_second);
}

/* When the shutter next moves, or `limit`. */
static CcdTicks next_change(const CcdSensorDrive *drive, CcdTicks time, CcdTicks limit)
{
    const CcdTrace *const trace = drive->taps.mechanical_shutter.trace;
    CcdEdge edge;

    return trace != NULL && ccd_trace_next_edge(trace, time, &edge) ? MIN(edge.time, limit) : limit;
}

double ccd_travel_lit_s(const CcdSensorDrive *drive, CcdSpan span)
{
    const CcdTap *const shutter = &drive->taps.mechanical_shutter;
    CcdTicks time = span.start;
    CcdTicks lit = 0;

    if (span.end <= span.start)
        return 0;
    for (int i = 0; i < MAX_SHUTTER_EDGES && time < span.end; i++) {
        const CcdTicks next = next_change(drive, time, span.end);
        if (shutter->trace == NULL || ccd_tap_acts(shutter, time))
            lit += next - time;
        time = next;
    }
    return seconds_of(drive, ccd_scale(lit, span.end - span.start, time - span.start));
}

/* The packets stand at `count` stages within the span. The leg is split where the shutter moves. */
static void add_legs(GArray *legs, const CcdSensorDrive *drive, gint64 first, gint64 count,
                     CcdSpan span)
{
    const CcdTicks length = span.end - span.start;

    for (gint64 done = 0; done < count && length > 0;) {
        const CcdTicks start = span.start + ccd_scale(length, done, count);
        const gint64 steady = ccd_scale(next_change(drive, start, span.end) - start, count, length);
        const gint64 stages = CLAMP(steady, 1, count - done);
        const CcdSpan part = {start, span.start + ccd_scale(length, done + stages, count)};
        const CcdTravelLeg leg = {first + done, first + done + stages,
                                  ccd_travel_lit_s(drive, part) / (double)stages,
                                  seconds_of(drive, part.end - part.start) / (double)stages};

        g_array_append_val(legs, leg);
        done += stages;
    }
}

/* `made` is how many transfers from the readout lie before the runs' first. The packets come to
 * rest after the last burst, and that rest is left to the caller. Returns its start. */
static CcdTicks add_runs(GArray *legs, const CcdSensorDrive *drive, const GArray *runs, gint64 made)
{
    CcdTicks rest = 0;

    for (guint i = 0; i < runs->len; i++) {
        const CcdBurstRun *const run = &g_array_index(runs, CcdBurstRun, i);
        const gint64 first = made + run->first_stage + 1;
        const gint64 moves = run->count * run->transfers - 1;
        const CcdSpan last = ccd_burst_run_window(run, run->count - 1);
        /* An even pace would smear a lone burst's long rest over its stages. */
        const CcdTicks end = run->count > 1 ? last.end - run->period / run->transfers : last.start;

        add_legs(legs, drive, first, moves, (CcdSpan){run->start, end});
        rest = end;
        if (i + 1 < runs->len)
            add_legs(legs, drive, first + moves, 1, (CcdSpan){end, last.end});
    }
    return rest;
}

/* Returns when the register came to rest before the readout. */
static CcdTicks add_way_in(GArray *legs, const CcdSensorDrive *drive, CcdTicks readout)
{
    const gint32 stages = ccd_travel_stages(drive->sensor);
    const CcdTicks line = ccd_sensor_drive_line_ticks(drive, readout);
    const CcdTicks stretch = line * (stages / STRETCHES_PER_READOUT + 1);
    CcdTicks came_to_rest = MIN(drive->taps.first_time, readout);
    CcdTicks moved_on = readout;
    CcdTicks end = readout;
    gint64 made = 0;
    CcdEdge edge;
    CcdSensorDrive unclamped = *drive;

    /* Clamps have no bearing on the pace, and would only cut the runs shorter. */
    unclamped.clamp = (CcdTap){0};
    for (int i = 0; i < MAX_STRETCHES && made > -stages &&
                    ccd_trace_previous_edge(drive->wells[0].trace, end, &edge);
         i++) {
        const CcdTicks limit = MIN(end, edge.time + line);
        CcdWell well;

        end = edge.time - stretch;
        ccd_well_start(&well, &unclamped, end, -1);

        g_autoptr(GArray) runs = ccd_bursts_find(&well, limit, G_MAXINT64 / 2, MAX_RUNS);
        if (runs->len == 0)
            continue;

        const CcdBurstRun *const last = &g_array_index(runs, CcdBurstRun, runs->len - 1);
        const gint64 transfers = last->first_stage + last->count * last->transfers;
        const CcdTicks rest = add_runs(legs, drive, runs, made - transfers);

        if (made == 0)
            came_to_rest = rest;
        else
            add_legs(legs, drive, made, 1, (CcdSpan){rest, moved_on});
        made -= transfers;
        /* The transfer that this stretch's start cut in two belongs to the next. */
        moved_on = end = g_array_index(runs, CcdBurstRun, 0).start;
    }
    return came_to_rest;
}

GArray *ccd_travel_find(const CcdSensorDrive *drive, const CcdSensorField *field, CcdSpan *rest)
{
    const CcdSensor *const sensor = drive->sensor;
    const gint64 stages = ccd_travel_stages(sensor);
    GArray *const legs = g_array_new(FALSE, FALSE, sizeof(CcdTravelLeg));

    *rest = field->collection;
    if (sensor->kind == CCD_SENSOR_LINEAR || field->runs->len == 0)
        return legs;
    if (sensor->kind == CCD_SENSOR_FRAME_TRANSFER) {
        /* One shift brings a packet in from the far end, and the next takes it out as fast. */
        const CcdSpan shift = ccd_readout_span(&field->readout);
        const CcdTravelLeg leg = {sensor->storage_rows - stages, sensor->storage_rows + stages,
                                  ccd_travel_lit_s(drive, shift) / sensor->storage_rows, 0};
        return g_array_append_val(legs, leg);
    }

    const CcdBurstRun *const first = &g_array_index(field->runs, CcdBurstRun, 0);

    *rest = (CcdSpan){add_way_in(legs, drive, field->readout.first.time), first->start};
    if (sensor->kind == CCD_SENSOR_INTERLINE)
        add_legs(legs, drive, 0, first->first_stage + 1, *rest);
    add_runs(legs, drive, field->runs, 0);
    return legs;
}
