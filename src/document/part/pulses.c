#include "document/part/pulses.h"

#include "chart/view/edges.h"
#include "chart/view/times.h"
#include "chips/table/table.h"
#include "device/driver_pins.h"

typedef struct {
    CcdState state;
    CcdRasterPlace place;
    GArray *runs;
} Survey;

static gint64 amount(const CcdState *state, CcdNumber number)
{
    return ccd_state_amount(state, number).value;
}

static void add_line_pattern(const Survey *survey, CcdIndex pattern)
{
    const CcdPatternRun run = {pattern, survey->place.point.clock};

    if (pattern != CCD_NONE)
        g_array_append_val(survey->runs, run);
}

/* They start `start` clocks into the field, and last for `clocks`. */
static void add_stages(const Survey *survey, CcdIndex pattern, gint64 start, gint64 clocks)
{
    const CcdRasterPlace *place = &survey->place;
    const gint64 length = amount(&survey->state, survey->state.device->patterns[pattern].length);
    const gint64 clock =
        ccd_field_shape_line_start(place->shape, place->point.line) + place->point.clock - start;

    if (clock < 0 || clock > clocks || length <= 0)
        return;

    const CcdPatternRun run = {pattern, clock % length};
    g_array_append_val(survey->runs, run);
}

static void add_regions(const Survey *survey, CcdTableRegions regions)
{
    const CcdState *state = &survey->state;
    const gint64 line = survey->place.point.line;

    for (const CcdTableRegion *region = regions.items; region < regions.items + regions.count;
         region++) {
        const gint64 first = amount(state, region->line);

        if (!ccd_table_holds(&region->when, state->values))
            continue;
        if (region->kind == CCD_REGION_STAGES)
            add_stages(survey, region->pattern,
                       ccd_field_shape_line_start(survey->place.shape, first) +
                           amount(state, region->clock),
                       amount(state, region->count) *
                           amount(state, state->device->patterns[region->pattern].length));
        else if (region->kind == CCD_REGION_LINES && line >= first &&
                 (region->to_end || line < amount(state, region->to_line)) &&
                 (line - first) % region->every == 0)
            add_line_pattern(survey, region->pattern);
    }
}

static void add_field(const Survey *survey, const CcdTableField *field)
{
    const CcdFieldShape *shape = survey->place.shape;
    gint32 end = 0;
    const CcdSection *size = ccd_field_shape_section(shape, (gint32)survey->place.point.line, &end);

    if (size && size - shape->sections < field->section_count) {
        const CcdTableSection *section = &field->sections[size - shape->sections];

        for (CcdIndex i = 0; i < section->pattern_count; i++)
            add_line_pattern(survey, section->patterns[i]);
        if (section->stage != CCD_NONE)
            add_stages(survey, section->stage, ccd_field_shape_line_start(shape, end - size->lines),
                       size->lines * size->clocks);
    }
    if (field->regions.count > 0)
        add_regions(survey, field->regions);
    if (survey->place.point.line == shape->readout_line)
        add_line_pattern(survey, field->readout);
}

/* Its place in its mode's cycle, which is the count of readouts since the frame began. */
static CcdIndex field_in_frame(const CcdModel *model, CcdRasterPlace place, CcdIndex field_count)
{
    CcdIndex field = 0;

    for (; field < field_count - 1 && !place.shape->starts_frame; field++)
        place = ccd_place_of(model, place.field.start - 1);
    return field;
}

GArray *ccd_pattern_runs_at(const CcdModel *model, CcdTicks time)
{
    const CcdTablePart *table = model->setup->device->table;
    const Survey survey = {{model->setup->device, model->setup->parameters,
                            ccd_timeline_values_at(model->timeline, time), NULL},
                           ccd_place_of(model, time),
                           g_array_new(FALSE, FALSE, sizeof(CcdPatternRun))};
    const CcdTableMode *mode = &table->modes[ccd_table_find_mode(table, survey.state.values)];

    add_line_pattern(&survey, table->shutter);
    if (table->regions.count > 0)
        add_regions(&survey, table->regions);
    add_field(&survey, &mode->fields[field_in_frame(model, survey.place, mode->field_count)]);
    return survey.runs;
}

/* Clocks from an end of a pulse, in the nearest copy or stage, to the run's moment. */
static gint64 distance(const CcdState *state, CcdPatternRun run, CcdNumber end)
{
    const CcdPattern *pattern = &state->device->patterns[run.pattern];
    const gint64 pitch = amount(state, pattern->pitch);
    gint64 past = run.clock - amount(state, end);

    if (pitch > 0)
        past -= pitch * CLAMP((past + pitch / 2) / pitch, 0, amount(state, pattern->copies) - 1);
    if (pattern->is_stage && past == -amount(state, pattern->length))
        return 0;
    return ABS(past);
}

static gboolean makes_edge(const CcdState *state, CcdPatternRun run, const CcdPulse *pulse,
                           gboolean at_end, const CcdTarget *target)
{
    const CcdEdge *edge = &target->edge;

    if (pulse->signal != target->signal || (at_end && pulse->to_end))
        return FALSE;

    const gint64 clocks = distance(state, run, at_end ? pulse->to : pulse->from);

    /* A clock that a pulse starts or stops may have its outermost edge up to a clock away. */
    if (state->device->signals[pulse->signal].pixel_rate)
        return clocks <= 1;
    return clocks == 0 && pulse->level == (at_end ? edge->before : edge->after);
}

static gboolean find_edge(const CcdModel *model, const CcdTarget *target, CcdPulseEdge *edge)
{
    const CcdDevice *device = model->setup->device;

    if (device->table == NULL || target->kind != CCD_TARGET_EDGE ||
        target->edge.origin.cause == CCD_CAUSE_FORCED)
        return FALSE;

    /* Patterns hold the sensor's pins, so a driver's input stands for the edge that it makes. */
    CcdTarget of_pin = *target;

    of_pin.signal = ccd_driver_pin_of(device, target->signal);
    if (of_pin.signal != target->signal &&
        !ccd_edge_at(model, of_pin.signal, target->edge.time, &of_pin.edge))
        return FALSE;

    const CcdState state = {device, model->setup->parameters,
                            ccd_timeline_values_at(model->timeline, target->edge.time), NULL};
    g_autoptr(GArray) runs = ccd_pattern_runs_at(model, target->edge.time);

    for (guint i = runs->len; i-- > 0;) {
        const CcdPatternRun run = g_array_index(runs, CcdPatternRun, i);
        const CcdPattern *pattern = &device->patterns[run.pattern];

        for (int end = 2 * pattern->pulse_count; end-- > 0;) {
            *edge = (CcdPulseEdge){run.pattern, (CcdIndex)(end / 2), end % 2};
            if (makes_edge(&state, run, &pattern->pulses[edge->pulse], edge->at_end, &of_pin))
                return TRUE;
        }
    }
    return FALSE;
}

gboolean ccd_pulse_edge_find(const CcdModel *model, const CcdTarget *target, CcdPulseEdge *edge)
{
    return !model->setup->device->built_in && find_edge(model, target, edge);
}

static CcdNumber clock_of(const CcdDevice *device, CcdPulseEdge edge)
{
    const CcdPulse *pulse = &device->patterns[edge.pattern].pulses[edge.pulse];

    return edge.at_end ? pulse->to : pulse->from;
}

gboolean ccd_pulse_edge_drag_begin(CcdEdgeDrag *drag, const CcdScene *scene, const CcdModel *model,
                                   const CcdTarget *target)
{
    CcdPulseEdge edge;

    return find_edge(model, target, &edge) &&
           ccd_edge_drag_begin_by_time(drag, scene, model, target,
                                       clock_of(model->setup->device, edge));
}

gboolean ccd_pulse_edge_is_in_text(const CcdModel *model, const CcdTarget *target,
                                   CcdPulseEdge *edge)
{
    if (target->chart != CCD_CHART_H || !ccd_pulse_edge_find(model, target, edge))
        return FALSE;

    const CcdIndex parameter = clock_of(model->setup->device, *edge).parameter;

    return parameter == CCD_NONE || parameter != ccd_edge_parameter(model, target);
}

static CcdJson pulses_of(CcdJson root, const CcdDevice *device, CcdIndex pattern)
{
    return ccd_json_member(
        ccd_json_named(ccd_json_member(root, "patterns"), device->patterns[pattern].name),
        "pulses");
}

/* `edge.pulse` becomes the place of its signal within the entry. */
static CcdJson find_entry(CcdJson root, const CcdDevice *device, CcdPulseEdge *edge)
{
    CcdJson entry = ccd_json_first(pulses_of(root, device, edge->pattern));

    for (;; entry = ccd_json_next(entry)) {
        const CcdIndex count = (CcdIndex)ccd_json_length(ccd_json_member(entry, "signals"));

        g_assert(ccd_json_exists(entry));
        if (edge->pulse < count)
            return entry;
        edge->pulse = (CcdIndex)(edge->pulse - count);
    }
}

CcdJson ccd_pulse_entry(CcdJson root, const CcdDevice *device, CcdPulseEdge edge)
{
    return find_entry(root, device, &edge);
}

/* As JSON. A whole number at the end of a sum takes up the change. */
static char *moved_number(CcdJson number, gint64 clocks)
{
    const char *text = ccd_json_text(number);
    char sum[G_ASCII_DTOSTR_BUF_SIZE];

    if (ccd_json_type(number) == CCD_JSON_NUMBER)
        return g_strdup(
            g_ascii_formatd(sum, sizeof sum, "%.15g", g_ascii_strtod(text, NULL) + (double)clocks));

    /* Not after an exponent's "e", nor after another operator. */
    g_auto(GStrv) parts =
        g_regex_split_simple("(?<=[\\w)])(?<!\\de) *([-+]) *(\\d{1,15}) *$", text, G_REGEX_RAW, 0);
    const gboolean has_offset = g_strv_length(parts) > 2;

    if (has_offset)
        clocks += (*parts[1] == '-' ? -1 : 1) * g_ascii_strtoll(parts[2], NULL, 10);

    g_autofree char *moved =
        g_strdup_printf("%s %c %" G_GINT64_FORMAT, parts[0], clocks < 0 ? '-' : '+', ABS(clocks));
    return ccd_json_quote(clocks == 0 ? parts[0] : moved);
}

void ccd_pulse_move(CcdJson root, const CcdDevice *device, CcdPulseEdge edge, gint64 clocks)
{
    const CcdJson number =
        ccd_json_member(ccd_pulse_entry(root, device, edge), edge.at_end ? "to" : "from");
    g_autofree char *moved = moved_number(number, clocks);

    if (clocks != 0)
        ccd_json_replace(number, moved);
}

void ccd_pulse_remove(CcdJson root, const CcdDevice *device, CcdPulseEdge edge)
{
    const CcdJson entry = find_entry(root, device, &edge);

    ccd_json_remove(ccd_json_length(ccd_json_member(entry, "signals")) == 1
                        ? entry
                        : ccd_json_at(entry, "signals[%d]", edge.pulse));
}

CcdJson ccd_pulse_add(CcdJson root, const CcdDevice *device, CcdIndex pattern, CcdIndex signal)
{
    const CcdJson pulses = pulses_of(root, device, pattern);
    g_autofree char *entry =
        g_strdup_printf("{ \"signals\": [\"%s\"] }", device->signals[signal].name);

    ccd_json_append(pulses, entry);
    return ccd_json_at(pulses, "[%u]", ccd_json_length(pulses) - 1);
}

const char *ccd_pulse_level_name(const CcdSignal *signal, CcdLevel level)
{
    return level == CCD_LEVEL_CLOCK ? "clock" : signal->level_names[level];
}
