#include "base/quantity.h"
#include "engine/schedule.h"

gint32 ccd_field_shape_lines(const CcdFieldShape *shape)
{
    return shape->full_lines + shape->short_lines;
}

gint64 ccd_field_shape_clocks(const CcdFieldShape *shape)
{
    return ccd_field_shape_line_start(shape, ccd_field_shape_lines(shape));
}

const CcdSection *ccd_field_shape_section(const CcdFieldShape *shape, gint32 line, gint32 *end)
{
    *end = 0;
    for (gint32 i = 0; i < shape->section_count && line >= 0; i++) {
        *end += shape->sections[i].lines;
        if (line < *end)
            return &shape->sections[i];
    }
    return NULL;
}

const CcdSection *ccd_field_shape_stretch(const CcdFieldShape *shape, gint64 line)
{
    gint32 end;
    const CcdSection *const section =
        ccd_field_shape_section(shape, (gint32)CLAMP(line, -1, G_MAXINT32), &end);

    return section != NULL && section->is_stretch ? section : NULL;
}

gint32 ccd_field_shape_real_lines(const CcdFieldShape *shape)
{
    gint32 lines = ccd_field_shape_lines(shape);

    for (gint32 i = 0; i < shape->section_count; i++)
        lines -= shape->sections[i].is_stretch ? shape->sections[i].lines : 0;
    return lines;
}

gboolean ccd_field_shape_is_even(const CcdFieldShape *shape)
{
    for (gint32 i = 0; i < shape->section_count; i++) {
        const CcdSection *const section = &shape->sections[i];
        if (section->lines > 0 &&
            (section->is_stretch || section->clocks != shape->clocks_per_line))
            return FALSE;
    }
    return TRUE;
}

char *ccd_field_shape_format_clocks(const CcdFieldShape *shape, gint64 clocks)
{
    gint64 lines = clocks / shape->clocks_per_line;

    if (!ccd_field_shape_is_even(shape))
        lines = 0;
    else if (clocks == ccd_field_shape_clocks(shape))
        lines = shape->full_lines; /* Short lines may add up to a full one, but they are not one */
    return ccd_format_lines_and_clocks(lines, clocks - lines * shape->clocks_per_line);
}

gint64 ccd_field_shape_line_clocks(const CcdFieldShape *shape, gint32 line)
{
    gint32 end;
    const CcdSection *const section = ccd_field_shape_section(shape, line, &end);
    const gboolean is_short = line >= shape->full_lines && line < ccd_field_shape_lines(shape);

    if (section != NULL)
        return section->clocks;
    return is_short ? shape->short_line_clocks : shape->clocks_per_line;
}

gint64 ccd_field_shape_line_start(const CcdFieldShape *shape, gint64 line)
{
    const gint64 short_lines = CLAMP(line - shape->full_lines, 0, shape->short_lines);
    gint64 start = 0;

    for (gint32 i = 0; i < shape->section_count && line > 0; i++) {
        const gint64 lines = MIN(line, shape->sections[i].lines);
        start += lines * shape->sections[i].clocks;
        line -= lines;
    }
    return start + (line - short_lines) * shape->clocks_per_line +
           short_lines * shape->short_line_clocks;
}

gint32 ccd_field_shape_line_at(const CcdFieldShape *shape, gint64 clock)
{
    const gint64 past_full = clock - (gint64)shape->full_lines * shape->clocks_per_line;
    gint32 line = 0;

    for (gint32 i = 0; i < shape->section_count; i++) {
        const CcdSection *const section = &shape->sections[i];
        if (clock < section->lines * section->clocks)
            return line + (gint32)(clock / section->clocks);
        clock -= section->lines * section->clocks;
        line += section->lines;
    }
    if (shape->section_count > 0)
        return line;
    if (past_full < 0 || shape->short_lines == 0)
        return (gint32)(clock / shape->clocks_per_line);
    return shape->full_lines + (gint32)(past_full / shape->short_line_clocks);
}

typedef struct {
    const CcdField *field;
    CcdCounts start;
} Found;

static const CcdRun *run_at(const CcdRaster *raster, CcdCounter counter, gint64 count)
{
    /* Most questions are about the same run as the last, or the next. It is only a hint, so it may
     * be of another raster. */
    static _Thread_local guint last;
    const CcdRun *const runs = ccd_schedule_run(raster, 0);
    const gboolean is_near = last + 2 < raster->runs->len &&
                             runs[last].start.by[counter] <= count &&
                             runs[last + 2].start.by[counter] > count;
    guint low = is_near ? last : 0;

    for (guint high = is_near ? last + 2 : raster->runs->len; high - low > 1;) {
        const guint middle = low + (high - low) / 2;
        if (runs[middle].start.by[counter] <= count)
            low = middle;
        else
            high = middle;
    }
    last = low;
    return &runs[low];
}

/* The field that holds `*count`, which is first brought within the horizon. */
static Found find_field(const CcdRaster *raster, CcdCounter counter, gint64 *count)
{
    CcdCounts shift = {0};

    *count = MIN(*count, raster->end.by[counter] - 1);
    if (*count < 0) {
        const CcdCounts lead = ccd_counts_add(shift, ccd_schedule_run(raster, 0)->start, -1);
        const gint64 lead_turns = CCD_TICKS_HORIZON / lead.by[CCD_BY_TICKS] + 1;

        *count = MAX(*count, -lead_turns * lead.by[counter]);
        shift = ccd_counts_add(shift, lead, ccd_floor_divide(*count, lead.by[counter]) + 1);
    }
    for (;;) {
        const gint64 wanted = *count - shift.by[counter];
        const CcdRun *const run = run_at(raster, counter, wanted);
        const CcdCounts length = ccd_schedule_turn_length(raster, run);
        const gint64 turn = (wanted - run->start.by[counter]) / length.by[counter];
        if (run->field != NULL)
            return (Found){run->field,
                           ccd_counts_add(ccd_counts_add(run->start, length, turn), shift, 1)};
        shift = ccd_counts_add(shift, length, turn + 1);
    }
}

/* The last piece that starts at or before `count` ticks, or clocks, into the field. */
static const CcdPiece *piece_at(const CcdField *field, CcdCounter counter, gint64 count)
{
    guint low = 0;

    for (guint high = field->piece_count; high - low > 1;) {
        const guint middle = low + (high - low) / 2;
        const CcdPiece *const piece = &field->pieces[middle];
        if (counter == CCD_BY_TICKS ? piece->start <= count
                                    : piece->from <= count * piece->drawing->shape.ticks_per_clock)
            low = middle;
        else
            high = middle;
    }
    return &field->pieces[low];
}

static CcdTicks time_of_clock(const Found *found, gint64 clock)
{
    const CcdPiece *const piece = piece_at(found->field, CCD_BY_CLOCKS, clock);

    return found->start.by[CCD_BY_TICKS] + piece->start +
           clock * piece->drawing->shape.ticks_per_clock - piece->from;
}

/* Lines are counted as the field's last shape has them, since that one decides where it ends. */
static const CcdFieldShape *final_shape(const CcdField *field)
{
    return &field->pieces[field->piece_count - 1].drawing->shape;
}

CcdRasterPlace ccd_raster_locate(const CcdRaster *raster, CcdTicks time)
{
    const Found found = find_field(raster, CCD_BY_TICKS, &time);
    const CcdTicks start = found.start.by[CCD_BY_TICKS];
    const CcdPiece *const piece = piece_at(found.field, CCD_BY_TICKS, time - start);
    const CcdFieldShape *const shape = &piece->drawing->shape;
    const CcdFieldShape *const lines = final_shape(found.field);
    const CcdTicks place = time - start - piece->start + piece->from;
    const gint64 clock = place / shape->ticks_per_clock;
    const gint32 line = ccd_field_shape_line_at(lines, clock);
    const gint64 line_start = ccd_field_shape_line_start(lines, line);

    return (CcdRasterPlace){
        .point = {found.start.by[CCD_BY_FIELDS], line, clock - line_start},
        .past_clock = place % shape->ticks_per_clock,
        .line = {time_of_clock(&found, line_start),
                 time_of_clock(&found, ccd_field_shape_line_start(lines, line + 1))},
        .field = {start, start + found.field->length.by[CCD_BY_TICKS]},
        .total_lines = found.start.by[CCD_BY_LINES] + line,
        .total_clocks = found.start.by[CCD_BY_CLOCKS] + clock,
        .shape = shape,
    };
}

static gint64 bounded(gint64 count)
{
    return CLAMP(count, -CCD_MAX_RASTER_COUNT, CCD_MAX_RASTER_COUNT);
}

/* Goes to the field that holds `*count`, which is most often the one already found. */
static void move_on(const CcdRaster *raster, Found *found, CcdCounter counter, gint64 *count)
{
    const gint64 within = *count - found->start.by[counter];

    if (within < 0 || within >= found->field->length.by[counter])
        *found = find_field(raster, counter, count);
}

CcdTicks ccd_raster_time(const CcdRaster *raster, CcdRasterPoint point)
{
    Found found = find_field(raster, CCD_BY_FIELDS, &point.field);

    gint64 line = found.start.by[CCD_BY_LINES] + bounded(point.line);
    move_on(raster, &found, CCD_BY_LINES, &line);

    gint64 clock =
        found.start.by[CCD_BY_CLOCKS] + bounded(point.clock) +
        ccd_field_shape_line_start(final_shape(found.field), line - found.start.by[CCD_BY_LINES]);
    move_on(raster, &found, CCD_BY_CLOCKS, &clock);

    const CcdTicks time = time_of_clock(&found, clock - found.start.by[CCD_BY_CLOCKS]);
    return CLAMP(time, -CCD_TICKS_HORIZON, CCD_TICKS_HORIZON);
}

const CcdDrawing *ccd_raster_drawing_at(const CcdRaster *raster, CcdTicks time)
{
    const Found found = find_field(raster, CCD_BY_TICKS, &time);

    return piece_at(found.field, CCD_BY_TICKS, time - found.start.by[CCD_BY_TICKS])->drawing;
}

static void add_if_new(GArray *spans, GHashTable *seen, const CcdField *field, CcdSpan within)
{
    if (field == NULL || within.start >= within.end || !g_hash_table_add(seen, (gpointer)field))
        return;
    within.end = MIN(within.end, within.start + field->length.by[CCD_BY_TICKS]);
    g_array_append_val(spans, within);
}

GArray *ccd_raster_distinct_fields(const CcdRaster *raster, CcdTicks end)
{
    GArray *const spans = g_array_new(FALSE, FALSE, sizeof(CcdSpan));
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);

    for (guint i = raster->lead_runs; i < raster->runs->len; i++) {
        const CcdRun *const run = ccd_schedule_run(raster, i);
        const CcdTicks start = run->start.by[CCD_BY_TICKS];

        add_if_new(spans, seen, run->field, (CcdSpan){start, end});
        /* A loop may reach back to fields that have so far come only before time 0. */
        for (guint lead = run->first_run; run->field == NULL && lead < raster->lead_runs; lead++) {
            const CcdRun *const first = ccd_schedule_run(raster, run->first_run);
            const CcdRun *const again = ccd_schedule_run(raster, lead);
            const CcdTicks offset = again->start.by[CCD_BY_TICKS] - first->start.by[CCD_BY_TICKS];
            add_if_new(spans, seen, again->field, (CcdSpan){start + offset, end});
        }
    }
    return spans;
}
