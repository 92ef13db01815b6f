#include "analysis/sensor/stream.h"

#include "analysis/sensor/columns.h"

enum {
    /* Between two pictures, sweeps of the empty register are sought among so many runs. */
    MIN_EMPTY_RUNS = 12,
    MAX_EMPTY_RUNS = 2048,
    /* A sweep is known by its length, so the search is wider than the span by this many lines. */
    MARGIN_LINES = 2,
};

typedef struct {
    const CcdSensorDrive *drive;
    CcdSpan span;
    CcdTicks grain;
    CcdTicks line_ticks;
    GArray *spans;
} Listing;

static void add_span(Listing *listing, const CcdSensorSpan *span)
{
    GArray *const spans = listing->spans;
    CcdSensorSpan *const last =
        spans->len > 0 ? &g_array_index(spans, CcdSensorSpan, spans->len - 1) : NULL;

    if (span->span.end <= listing->span.start || span->span.start >= listing->span.end)
        return;
    if (last == NULL || last->content != CCD_CONTENT_SWEPT || span->content != CCD_CONTENT_SWEPT ||
        span->span.start - last->span.end > listing->line_ticks) {
        g_array_append_val(spans, *span);
        return;
    }
    last->span.end = span->span.end;
    last->period = last->span.end - last->span.start;
    last->transfers += span->transfers;
    last->charge.effective += span->charge.effective;
    last->charge.black += span->charge.black;
    last->charge.last_row = MAX(last->charge.last_row, span->charge.last_row);
}

static void add_empty_sweeps(Listing *listing, CcdSpan gap)
{
    const CcdTicks margin = MARGIN_LINES * listing->line_ticks;
    const CcdTicks start = MAX(gap.start, listing->span.start - margin);
    const CcdTicks end = MIN(gap.end, listing->span.end + margin);
    CcdWell well;

    if (start >= end || listing->drive->sensor->kind == CCD_SENSOR_LINEAR)
        return;
    ccd_well_start(&well, listing->drive, start, -1);

    const guint most = (guint)MIN(MIN_EMPTY_RUNS + (end - start) / listing->grain, MAX_EMPTY_RUNS);
    g_autoptr(GArray) runs = ccd_bursts_find(&well, end, G_MAXINT64 / 2, most);
    for (guint i = 0; i < runs->len && runs->len < most; i++) {
        const CcdBurstRun *const run = &g_array_index(runs, CcdBurstRun, i);
        const CcdSpan span = {run->start, ccd_burst_run_window(run, run->count - 1).start};
        if (run->is_sweep)
            add_span(listing, &(CcdSensorSpan){.span = span,
                                               .content = CCD_CONTENT_SWEPT,
                                               .count = 1,
                                               .period = span.end - span.start,
                                               .transfers = run->count * run->transfers});
    }
}

static CcdTicks list_spans(Listing *listing, guint max_readouts)
{
    const CcdSensorDrive *const drive = listing->drive;
    const CcdSpan span = listing->span;
    CcdReadout readout;
    gboolean found = ccd_taps_previous_readout(&drive->taps, span.start, &readout) ||
                     ccd_taps_next_readout(&drive->taps, span.start, &readout);
    CcdTicks empty_from = -CCD_TICKS_HORIZON;

    for (guint count = 0;; count++) {
        const CcdTicks next = found ? readout.first.time : CCD_TICKS_HORIZON - 1;
        add_empty_sweeps(listing, (CcdSpan){empty_from, next});
        if (!found || next >= span.end || count == max_readouts)
            return MIN(next, span.end);

        g_autoptr(CcdSensorField) field = ccd_sensor_field_new(drive, &readout);
        for (guint i = 0; i < field->spans->len; i++)
            add_span(listing, &g_array_index(field->spans, CcdSensorSpan, i));
        empty_from = field->end - 1;
        found = field->has_next;
        readout = field->next;
    }
}

GArray *ccd_sensor_stream_spans(const CcdSensorDrive *drive, CcdSpan span, guint max_readouts,
                                CcdTicks grain, CcdTicks *known_until)
{
    Listing listing = {drive, span, grain, ccd_sensor_drive_line_ticks(drive, span.start),
                       g_array_new(FALSE, FALSE, sizeof(CcdSensorSpan))};
    const CcdTicks reached = list_spans(&listing, max_readouts);

    if (known_until != NULL)
        *known_until = reached;
    return listing.spans;
}

CcdSensorSpan ccd_sensor_span_line(const CcdSensorSpan *span, gint32 index)
{
    CcdSensorSpan line = *span;

    g_assert(index >= 0 && index < span->count);
    line.count = 1;
    line.span.start += index * span->period;
    if (index < span->count - 1)
        line.span.end = line.span.start + span->period;
    line.first_stage += index * span->transfers;
    if (span->content == CCD_CONTENT_EFFECTIVE)
        line.first_line += index;
    return line;
}

gsize ccd_sensor_line_pixels_of(const CcdSensorDrive *drive, const CcdSensorSpan *line,
                                CcdPixelSpan parts[CCD_MAX_PIXEL_SPANS])
{
    const CcdSensorAxis *const columns = &drive->sensor->columns;
    const CcdContent margin = MIN(line->content, CCD_CONTENT_BLACK);
    const CcdColumns used = line->content == CCD_CONTENT_EFFECTIVE
                                ? ccd_columns_measure(drive, line->span)
                                : (CcdColumns){columns->effective, 0, 1};
    const gint32 outputs = drive->sensor->outputs;
    const gint32 kept = used.count / outputs * used.binning;
    const gint32 rest =
        line->flaw == CCD_FLAW_CUT ? 0 : columns->effective / outputs - used.first - kept;
    const CcdPixelSpan whole[CCD_MAX_PIXEL_SPANS] = {
        {.content = CCD_CONTENT_DUMMY, .count = columns->dummy},
        {.content = margin, .count = columns->front_black},
        {.content = CCD_CONTENT_DUMMY, .count = columns->isolation},
        {.content = CCD_CONTENT_SWEPT, .count = used.first},
        {.content = line->content,
         .first = used.first,
         .binning = used.binning,
         .count = columns->effective / outputs - used.first - rest},
        {.content = CCD_CONTENT_SWEPT, .count = rest},
        {.content = margin, .count = columns->rear_black},
        {.content = CCD_CONTENT_DUMMY, .count = columns->rear_dummy},
    };
    const gint64 pixels = ccd_sensor_drive_pixels(drive, line->span);
    const CcdTicks pixel_ticks = ccd_sensor_drive_line_ticks(drive, line->span.start) /
                                 ccd_sensor_line_pixels(drive->sensor);
    gint64 done = 0;
    gsize count = 0;

    for (gsize i = 0; i < CCD_MAX_PIXEL_SPANS && line->content != CCD_CONTENT_SWEPT; i++) {
        const gint64 length = MIN(whole[i].count, pixels - done);
        if (length == 0)
            continue;

        const CcdTicks start = ccd_sensor_drive_pixel_time(drive, line->span, done);
        done += length;
        const CcdTicks last = ccd_sensor_drive_pixel_time(drive, line->span, done - 1);
        parts[count++] = (CcdPixelSpan){{start, last + pixel_ticks},
                                        whole[i].content,
                                        whole[i].first + 1,
                                        MAX(whole[i].binning, 1),
                                        (gint32)length};
    }
    return count;
}
