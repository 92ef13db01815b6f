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

CcdFieldShape ccd_table_field_shape(const CcdState *state, const CcdTableField *field)
{
    const CcdParameters *const parameters = state->parameters;
    const gint32 short_clocks = ccd_parameters_whole(parameters, field->short_clocks);

    return (CcdFieldShape){
        .ticks_per_clock = CCD_TICKS_PER_OSCILLATOR,
        .clocks_per_line = ccd_parameters_whole(parameters, field->clocks_per_line),
        .full_lines = ccd_parameters_whole(parameters, field->full_lines),
        .short_lines = short_clocks > 0 ? ccd_parameters_whole(parameters, field->short_lines) : 0,
        .short_line_clocks = short_clocks,
        .readout_line = ccd_parameters_whole(parameters, field->readout_line),
    };
}

CcdFieldShape ccd_table_shape(const CcdState *state)
{
    const CcdTablePart *const table = state->device->table;
    const CcdTablePlan *const plan = state->plan;
    const CcdTableMode *const mode = &table->modes[plan->mode];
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
                           ccd_parameters_whole(state->parameters, region->count));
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

void ccd_table_draw(const CcdState *state, CcdPainter *painter)
{
    const CcdDevice *const device = state->device;
    const CcdTablePart *const table = device->table;
    const CcdTablePlan *const plan = state->plan;
    const CcdTableField *const field = ccd_table_field(state);
    const CcdMark readout = ccd_state_mark_of(state, field->readout_line);

    draw_regions(state, painter, table->regions);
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
