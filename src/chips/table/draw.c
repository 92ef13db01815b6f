/* Looks a field up in the table, and draws its regions. */
#include "chips/table/table.h"

gboolean ccd_table_holds(const CcdTableCondition *condition, const gint32 *values)
{
    for (CcdIndex i = 0; i < condition->count; i++) {
        if (values[condition->settings[i]] != condition->values[i])
            return FALSE;
    }
    return TRUE;
}

CcdIndex ccd_table_find_mode(const CcdTablePart *table, const gint32 *values)
{
    for (CcdIndex i = 0; i < table->mode_count; i++) {
        if (ccd_table_holds(&table->modes[i].when, values))
            return i;
    }
    return CCD_NONE;
}

gint32 ccd_table_count(const CcdState *state, CcdIndex setting)
{
    return setting == CCD_NONE ? 0 : state->values[setting];
}

const CcdTableField *ccd_table_field(const CcdState *state)
{
    const CcdTablePart *const table = state->device->table;
    const CcdTablePlan *const plan = state->plan;

    return &table->modes[plan->mode].fields[plan->field];
}

CcdAmount ccd_table_section_clocks(const CcdState *state, const CcdTableSection *section)
{
    if (!section->fits_stages)
        return ccd_state_amount(state, section->clocks);

    CcdAmount clocks = ccd_state_amount(state, section->stages);
    const gint64 length =
        ccd_state_amount(state, state->device->patterns[section->stage].length).value;
    clocks.value = CLAMP(ccd_scale(clocks.value, length, 1), -CCD_MAX_COUNT, CCD_MAX_COUNT);
    return clocks;
}

static void add_sections(const CcdState *state, const CcdTableField *field, CcdFieldShape *shape)
{
    gint64 longest[2] = {0, 0}; /* Of the sections of lines, and of the stretches */

    shape->section_count = field->section_count;
    for (CcdIndex i = 0; i < field->section_count; i++) {
        const CcdTableSection *const given = &field->sections[i];
        const gint64 clocks = ccd_table_section_clocks(state, given).value;
        const gint32 lines = clocks > 0 ? ccd_state_mark_of(state, given->lines).value : 0;

        shape->sections[i] = (CcdSection){given->label, clocks, lines, given->is_stretch};
        if (i == field->readout_section)
            shape->readout_line = shape->full_lines;
        shape->full_lines += lines;
        if (lines * clocks <= longest[given->is_stretch])
            continue;
        longest[given->is_stretch] = lines * clocks;
        if (!given->is_stretch || longest[FALSE] == 0)
            shape->clocks_per_line = (gint32)MIN(clocks, CCD_TABLE_MAX_LINE_CLOCKS);
    }
}

CcdFieldShape ccd_table_field_shape(const CcdState *state, const CcdTableField *field)
{
    const gint32 short_clocks = ccd_state_mark_of(state, field->short_clocks).value;
    CcdFieldShape shape = {
        .ticks_per_clock = (CcdTicks)CCD_TICKS_PER_OSCILLATOR * state->device->pixel_divide,
        .clocks_per_line = ccd_state_mark_of(state, field->clocks_per_line).value,
        .full_lines = ccd_state_mark_of(state, field->full_lines).value,
        .short_lines = short_clocks > 0 ? ccd_state_mark_of(state, field->short_lines).value : 0,
        .short_line_clocks = short_clocks,
        .readout_line = ccd_state_mark_of(state, field->readout_line).value,
    };

    add_sections(state, field, &shape);
    return shape;
}

CcdFieldShape ccd_table_shape(const CcdState *state)
{
    const CcdTablePart *const table = state->device->table;
    const CcdTablePlan *const plan = state->plan;
    const CcdTableMode *const mode = &table->modes[plan->mode];

    if (!plan->fits)
        return (CcdFieldShape){.ticks_per_clock = CCD_TICKS_PER_OSCILLATOR,
                               .clocks_per_line = CCD_TABLE_MAX_LINE_CLOCKS,
                               .full_lines = 1};

    CcdFieldShape shape = ccd_table_field_shape(state, ccd_table_field(state));
    shape.fields_per_picture = mode->field_count;
    shape.starts_frame = plan->reads_out && plan->field == 0;
    return shape;
}

static void draw_region(const CcdState *state, CcdPainter *painter, const CcdTableRegion *region)
{
    const CcdDevice *const device = state->device;
    const CcdFieldPoint from = {ccd_state_mark_of(state, region->line),
                                ccd_state_mark_of(state, region->clock)};
    const CcdFieldPoint to = {region->to_end ? CCD_MARK(CCD_ALL_LINES)
                                             : ccd_state_mark_of(state, region->to_line),
                              ccd_state_mark_of(state, region->to_clock)};

    switch (region->kind) {
    case CCD_REGION_LINES:
        ccd_painter_spaced_lines(painter, device->patterns[region->pattern].name, from.line,
                                 to.line.value - from.line.value, region->every);
        break;
    case CCD_REGION_STAGES:
        ccd_painter_stages(painter, device->patterns[region->pattern].name, from,
                           ccd_state_mark_of(state, region->count).value);
        break;
    case CCD_REGION_HOLD:
        ccd_painter_hold(painter, device->signals[region->signal].name, region->level, from, to);
        break;
    }
}

static void draw_regions(const CcdState *state, CcdPainter *painter, CcdTableRegions regions)
{
    for (CcdIndex i = 0; i < regions.count; i++) {
        if (ccd_table_holds(&regions.items[i].when, state->values))
            draw_region(state, painter, &regions.items[i]);
    }
}

/* Returns the readout line. */
static CcdMark draw_sections(const CcdState *state, CcdPainter *painter, const CcdTableField *field)
{
    const CcdPattern *const patterns = state->device->patterns;
    const CcdFieldShape shape = ccd_table_field_shape(state, field);
    CcdMark line = CCD_MARK(0);

    for (CcdIndex i = 0; i < field->section_count; i++) {
        const CcdTableSection *const section = &field->sections[i];
        const CcdSection *const size = &shape.sections[i];

        for (CcdIndex k = 0; k < section->pattern_count; k++)
            ccd_painter_lines(painter, patterns[section->patterns[k]].name, line, size->lines);
        if (section->stage != CCD_NONE && section->stages_fill)
            ccd_painter_stages_for(painter, patterns[section->stage].name, CCD_LINE_START(line),
                                   size->lines * size->clocks);
        else if (section->stage != CCD_NONE && size->lines > 0)
            ccd_painter_stages(painter, patterns[section->stage].name, CCD_LINE_START(line),
                               ccd_state_mark_of(state, section->stages).value);
        line.value += size->lines;
    }
    return field->section_count > 0 ? CCD_MARK(shape.readout_line)
                                    : ccd_state_mark_of(state, field->readout_line);
}

void ccd_table_draw(const CcdState *state, CcdPainter *painter)
{
    const CcdDevice *const device = state->device;
    const CcdTablePart *const table = device->table;
    const CcdTablePlan *const plan = state->plan;
    const CcdTableField *const field = ccd_table_field(state);

    draw_regions(state, painter, table->regions);

    const CcdMark readout = draw_sections(state, painter, field);
    draw_regions(state, painter, field->regions);
    if (table->shutter != CCD_NONE) {
        const char *const shutter = device->patterns[table->shutter].name;
        ccd_painter_lines(painter, shutter, (CcdMark){0, readout.parameter}, plan->carried_pulses);
        ccd_painter_lines(painter, shutter, ccd_mark_plus(readout, 1), plan->pulses);
    }
    if (field->readout != CCD_NONE)
        ccd_painter_lines(painter, device->patterns[field->readout].name, readout, plan->reads_out);
    for (CcdIndex i = 0; i < table->forcing_count; i++) {
        if (ccd_table_holds(&table->forcings[i].when, state->values))
            ccd_painter_force(painter, device->states[table->forcings[i].state].name);
    }
}
