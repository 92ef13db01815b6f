#include "analysis/sensor/field.h"

#include <glib/gi18n-lib.h>

/* A line whose pixels take this many times as long as they should has stopped on the way. */
#define STANDSTILL_LINES 2

/* More than a chart has room to show in full. */
#define KEPT_FIELDS 32

struct CcdFieldCache {
    const CcdSensorDrive *drive;
    GMutex lock;
    CcdSensorField *fields[KEPT_FIELDS];
    guint oldest;
};

/* What one line hands on to the next. */
typedef struct {
    CcdSensorField *field;
    const CcdSensorDrive *drive;
    gint32 lines;    /* Effective lines so far, those that were swept included */
    gboolean swept;  /* `lines` has to be counted again */
    gint32 settling; /* Lines still to be invalid */
    CcdTicks next_mode;
    gboolean blooms;
    gboolean has_valid_line; /* Blooming aside */
} Tally;

const char *ccd_content_label(CcdContent content)
{
    static const char *const labels[] = {N_("Dummy"), N_("Optical black"), N_("Effective"),
                                         N_("Swept")};

    return _(labels[content]);
}

const char *ccd_flaw_label(CcdFlaw flaw)
{
    static const char *const labels[] = {
        [CCD_FLAW_BLOOMING] = N_("Blooming under bias control"),
        [CCD_FLAW_MIXED] = N_("Mixed with an older picture"),
        [CCD_FLAW_DISTURBED] = N_("Disturbed by the vertical clocks"),
        [CCD_FLAW_CUT] = N_("Cut short"),
        [CCD_FLAW_SETTLING] = N_("Too soon after a sweep or a cut line"),
        [CCD_FLAW_PARTIAL] = N_("Only part of a bin"),
        [CCD_FLAW_LEFT_OVER] = N_("Left over from the mode before"),
    };

    return flaw == CCD_FLAW_NONE ? NULL : _(labels[flaw]);
}

static void follow(CcdSensorField *field, const CcdSensorDrive *drive)
{
    const CcdLoad *const load = &field->load;
    CcdWell well;

    field->has_next = ccd_taps_next_readout(&drive->taps, field->readout.last.time, &field->next);
    const CcdTicks limit = field->has_next ? field->next.first.time : CCD_TICKS_HORIZON - 1;
    ccd_load_read(&field->load, &well, drive, &field->readout, limit);
    field->runs = drive->sensor->kind == CCD_SENSOR_LINEAR
                      ? ccd_bursts_of_single_line(&well, &field->readout, limit)
                      : ccd_bursts_find(&well, limit, load->stage_count, G_MAXUINT);
    field->transfers = MIN(well.transfers, load->stage_count);
    field->end = field->readout.last.time;
    if (well.transfers >= load->effective_stages)
        return;

    field->state = well.state;
    field->fault = well.edge;
    /* A frame shift pushes what is left out of the storage register. */
    if (well.state == CCD_WELL_SOUND && field->has_next && drive->sensor->storage_rows == 0)
        field->left_stages = load->effective_stages - (gint32)well.transfers;
}

static void clear(CcdSensorField *field)
{
    ccd_load_clear(&field->load);
    g_clear_pointer(&field->runs, g_array_unref);
    g_clear_pointer(&field->spans, g_array_unref);
}

CcdFieldCache *ccd_field_cache_new(const CcdSensorDrive *drive)
{
    CcdFieldCache *const cache = g_new0(CcdFieldCache, 1);

    cache->drive = drive;
    g_mutex_init(&cache->lock);
    return cache;
}

void ccd_field_cache_free(CcdFieldCache *cache)
{
    if (cache == NULL)
        return;
    for (guint i = 0; i < KEPT_FIELDS; i++)
        ccd_sensor_field_free(cache->fields[i]);
    g_mutex_clear(&cache->lock);
    g_free(cache);
}

static CcdFieldCache *cache_of(const CcdSensorDrive *drive)
{
    return drive->fields != NULL && drive->fields->drive == drive ? drive->fields : NULL;
}

/* A new reference, or NULL. */
static CcdSensorField *find_kept(CcdFieldCache *cache, const CcdReadout *readout)
{
    CcdSensorField *found = NULL;

    if (cache == NULL)
        return NULL;
    g_mutex_lock(&cache->lock);
    for (guint i = 0; i < KEPT_FIELDS && cache->fields[i] != NULL && found == NULL; i++) {
        const CcdReadout *const kept = &cache->fields[i]->readout;

        if (kept->first.time == readout->first.time && kept->last.time == readout->last.time &&
            kept->pins == readout->pins)
            found = g_atomic_rc_box_acquire(cache->fields[i]);
    }
    g_mutex_unlock(&cache->lock);
    return found;
}

static void keep(CcdFieldCache *cache, CcdSensorField *field)
{
    if (cache == NULL)
        return;
    g_mutex_lock(&cache->lock);
    ccd_sensor_field_free(cache->fields[cache->oldest]);
    cache->fields[cache->oldest] = g_atomic_rc_box_acquire(field);
    cache->oldest = (cache->oldest + 1) % KEPT_FIELDS;
    g_mutex_unlock(&cache->lock);
}

gint32 ccd_sensor_stale_stages(const CcdSensorDrive *drive, const CcdReadout *readout)
{
    CcdSensorField before = {0};

    if (drive->sensor->storage_rows > 0 ||
        !ccd_taps_previous_readout(&drive->taps, readout->first.time - 1, &before.readout))
        return 0;

    g_autoptr(CcdSensorField) kept = find_kept(cache_of(drive), &before.readout);
    if (kept != NULL)
        return kept->left_stages;
    follow(&before, drive);
    clear(&before);
    return before.left_stages;
}

/* Whether pixels that stay in the horizontal register will lie under the next line's picture. */
static gboolean leaves_pixels(const CcdSensor *sensor, const CcdBurstRun *run)
{
    return run->pixels < sensor->columns.effective / sensor->outputs + sensor->columns.rear_black;
}

static void add_sweep(Tally *tally, const CcdBurstRun *run)
{
    CcdSensorField *const field = tally->field;
    const CcdSensor *const sensor = tally->drive->sensor;
    const gint64 transfers = run->count * run->transfers;
    const CcdSensorSpan sweep = {
        .span = {run->start, ccd_burst_run_window(run, run->count - 1).start},
        .content = CCD_CONTENT_SWEPT,
        .count = 1,
        .period = run->count * run->period,
        .charge = ccd_load_sum(&field->load, run->first_stage, transfers),
        .first_stage = run->first_stage,
        .transfers = transfers,
        .readout = ccd_readout_span(&field->readout),
    };

    g_array_append_val(field->spans, sweep);
    /* The storage register's empty stages lead the picture, and nothing is lost with them. */
    if (run->first_stage + transfers <= sensor->storage_rows)
        return;
    field->shifted |= !tally->has_valid_line;
    tally->swept = TRUE;
    tally->settling = MAX(sensor->settling_lines, leaves_pixels(sensor, run));
}

static CcdFlaw flaw_of(const Tally *tally, const CcdBurstRun *run, gint64 stage)
{
    const CcdSensor *const sensor = tally->drive->sensor;

    if (stage < tally->field->stale_stages)
        return CCD_FLAW_MIXED;
    if (run->overlap > 0)
        return CCD_FLAW_DISTURBED;
    if (run->pixels < ccd_sensor_picture_end(sensor))
        return CCD_FLAW_CUT;
    if (tally->settling > 0)
        return CCD_FLAW_SETTLING;
    return tally->blooms ? CCD_FLAW_BLOOMING : CCD_FLAW_NONE;
}

static CcdSensorSpan line_of(const Tally *tally, const CcdBurstRun *run, gint64 index)
{
    const gint64 stage = run->first_stage + index * run->transfers;
    CcdSensorSpan line = {
        .span = ccd_burst_run_window(run, index),
        .flaw = flaw_of(tally, run, stage),
        .count = 1,
        .period = run->period,
        .charge = ccd_load_sum(&tally->field->load, stage, run->transfers),
        .first_stage = stage,
        .transfers = run->transfers,
        .readout = ccd_readout_span(&tally->field->readout),
    };

    if (line.span.start >= tally->next_mode && tally->field->shifted &&
        tally->field->usable_lines > 0 && tally->lines > tally->field->last_line)
        line.flaw = CCD_FLAW_LEFT_OVER;
    if (line.flaw == CCD_FLAW_NONE && tally->field->rows_per_line == run->transfers &&
        line.charge.effective > 0 && line.charge.effective < run->transfers)
        line.flaw = CCD_FLAW_PARTIAL;
    if (line.charge.effective > 0) {
        line.content = CCD_CONTENT_EFFECTIVE;
        line.first_line = tally->lines + 1;
    } else if (line.charge.black > 0) {
        line.content = CCD_CONTENT_BLACK;
    }
    return line;
}

static void count_line(Tally *tally, const CcdBurstRun *run, const CcdSensorSpan *line)
{
    CcdSensorField *const field = tally->field;
    const gboolean spills =
        line->content == CCD_CONTENT_EFFECTIVE && leaves_pixels(tally->drive->sensor, run);

    tally->settling = MAX(tally->settling - 1, spills);
    if (line->content != CCD_CONTENT_EFFECTIVE)
        return;
    tally->lines += line->flaw != CCD_FLAW_PARTIAL;
    tally->has_valid_line |= line->flaw <= CCD_FLAW_BLOOMING;
    if (line->flaw != CCD_FLAW_NONE)
        return;
    if (field->usable_lines++ == 0)
        field->first_line = line->first_line;
    field->last_line = line->first_line;
    field->rows_per_line = MAX(field->rows_per_line, line->charge.effective);
}

/* Nothing comes out while the horizontal clock stands still, as it does to save power. */
static void leave_out_standstill(const CcdSensorDrive *drive, CcdSpan window, CcdSensorSpan *lines)
{
    const gint32 whole = ccd_sensor_line_pixels(drive->sensor);
    const CcdTicks line_ticks = ccd_sensor_drive_line_ticks(drive, window.start);

    if (window.end - window.start <= STANDSTILL_LINES * line_ticks)
        return;

    const CcdTicks first = ccd_sensor_drive_pixel_time(drive, window, 0);
    const CcdSpan running = {first, MIN(window.end, first + STANDSTILL_LINES * line_ticks)};
    const gint64 pixels = ccd_sensor_drive_pixels(drive, running);

    if (pixels == 0) {
        lines->span.end = window.start + 1;
        return;
    }
    if (lines->count == 1 && first - window.start > STANDSTILL_LINES * line_ticks)
        lines->span.start = first;
    if (pixels < whole)
        lines->span.end = MIN(window.end, ccd_sensor_drive_pixel_time(drive, running, pixels - 1) +
                                              line_ticks / whole);
}

static void add_lines(Tally *tally, const CcdBurstRun *run)
{
    GArray *const spans = tally->field->spans;
    const gint32 pixels = ccd_sensor_line_pixels(tally->drive->sensor);
    CcdSensorSpan *last = NULL;

    if (tally->swept)
        tally->lines = ccd_load_lines_before(&tally->field->load, run->first_stage, run->transfers);
    tally->swept = FALSE;
    for (gint64 i = 0; i < run->count; i++) {
        const CcdSensorSpan line = line_of(tally, run, i);

        count_line(tally, run, &line);
        if (last != NULL && last->content == line.content && last->flaw == line.flaw) {
            last->count++;
            last->span.end = line.span.end;
        } else {
            g_array_append_val(spans, line);
            last = &g_array_index(spans, CcdSensorSpan, spans->len - 1);
        }
    }
    if (last == NULL)
        return;

    const CcdSpan window = ccd_burst_run_window(run, run->count - 1);

    /* A pause in the transfers does not make the line any longer. */
    if (run->pixels >= 2 * (gint64)pixels ||
        (tally->drive->sensor->kind == CCD_SENSOR_LINEAR && run->pixels > pixels))
        last->span.end = ccd_sensor_drive_pixel_time(tally->drive, window, pixels);
    leave_out_standstill(tally->drive, window, last);
}

static gboolean is_lit(const CcdSensorDrive *drive, CcdTicks time)
{
    const CcdTap *const shutter = &drive->taps.mechanical_shutter;

    return shutter->trace == NULL || ccd_tap_acts(shutter, time);
}

/* Whether light and bias control ever come together within the span. */
static gboolean is_lit_under_bias(const CcdSensorDrive *drive, CcdSpan span)
{
    CcdEdge edge = {.time = span.start};

    while (edge.time < span.end) {
        const gboolean lit = is_lit(drive, edge.time);
        if (lit && ccd_tap_acts(&drive->bias, edge.time))
            return TRUE;
        if (!ccd_trace_next_edge(lit ? drive->bias.trace : drive->taps.mechanical_shutter.trace,
                                 edge.time, &edge))
            break;
    }
    return FALSE;
}

/* With the bias lowered, bright pixels overflow into the vertical register. A still escapes that
 * only by being read in the dark, once the register has been cleared. */
static gboolean blooms(const CcdSensorField *field, const CcdSensorDrive *drive)
{
    if (drive->bias.trace == NULL || field->runs->len == 0)
        return FALSE;

    const CcdBurstRun *const last = &g_array_index(field->runs, CcdBurstRun, field->runs->len - 1);
    const CcdTicks readout = field->readout.first.time;

    return is_lit_under_bias(drive,
                             (CcdSpan){is_lit(drive, readout) ? field->collection.start : readout,
                                       ccd_burst_run_window(last, last->count - 1).start});
}

/* The end of the readout's field, if one of another length follows; or else the horizon. */
static CcdTicks next_mode_start(const CcdSensorField *field, const CcdRaster *raster)
{
    if (raster == NULL)
        return CCD_TICKS_HORIZON;

    const CcdSpan own = ccd_raster_locate(raster, field->readout.last.time).field;
    const CcdSpan next = ccd_raster_locate(raster, own.end).field;

    return next.end - next.start == own.end - own.start ? CCD_TICKS_HORIZON : own.end;
}

static void tally_lines(CcdSensorField *field, const CcdSensorDrive *drive)
{
    Tally tally = {.field = field,
                   .drive = drive,
                   .next_mode = next_mode_start(field, drive->taps.raster),
                   .blooms = blooms(field, drive)};
    const CcdBurstRun *last_lines = NULL;

    for (guint i = 0; i < field->runs->len; i++) {
        const CcdBurstRun *const run = &g_array_index(field->runs, CcdBurstRun, i);
        if (run->is_sweep) {
            add_sweep(&tally, run);
        } else {
            add_lines(&tally, run);
            last_lines = run;
        }
    }
    if (last_lines != NULL) {
        const gint64 stage = last_lines->first_stage + last_lines->count * last_lines->transfers;
        field->whole_lines =
            tally.lines + ccd_load_lines_from(&field->load, stage, last_lines->transfers);
    }
    if (field->spans->len > 0)
        field->end = g_array_index(field->spans, CcdSensorSpan, field->spans->len - 1).span.end;
}

CcdSensorField *ccd_sensor_field_new(const CcdSensorDrive *drive, const CcdReadout *readout)
{
    CcdSensorField *field = find_kept(cache_of(drive), readout);

    if (field != NULL)
        return field;
    field = g_atomic_rc_box_new0(CcdSensorField);
    field->readout = *readout;
    field->collection = ccd_taps_collection(&drive->taps, readout);
    field->stale_stages = ccd_sensor_stale_stages(drive, readout);
    field->spans = g_array_new(FALSE, FALSE, sizeof(CcdSensorSpan));
    follow(field, drive);
    tally_lines(field, drive);
    keep(cache_of(drive), field);
    return field;
}

void ccd_sensor_field_free(CcdSensorField *field)
{
    if (field != NULL)
        g_atomic_rc_box_release_full(field, (GDestroyNotify)clear);
}
