/* Whether the table's numbers fit together under the present parameters and settings. The bounds
 * here keep any table within what the engine can count, and quick to draw. */
#include "base/error.h"
#include "chips/table/table.h"

#include <glib/gi18n-lib.h>

#define MIN_LINE_CLOCKS 4
#define MAX_LINES 10000000
#define MAX_STAGES 1000000000
#define MAX_PULSES_IN_A_FIELD 65536
#define MAX_FRAME_HOURS 12
#define SECONDS_PER_HOUR 3600
#define MIDDLE_LEVEL 1

typedef struct {
    const CcdState *state;
    const CcdTablePart *table;
    const CcdTableField *field;
    CcdFieldShape shape;
    CcdAmount line_clocks;    /* Of the field's longest line */
    CcdAmount readout_clocks; /* Of its readout line */
    gint64 pulses;            /* In the field's patterns so far */
    gconstpointer *culprit;
    GError **error;
} Check;

static CcdAmount amount(const Check *check, CcdNumber number)
{
    return ccd_state_amount(check->state, number);
}

static gboolean require(const Check *check, CcdAmount first, CcdAmount second, const char *rule)
{
    return ccd_state_require_amounts(check->state, first, second, rule, check->error);
}

static gboolean require_range(const Check *check, CcdAmount value, gint64 minimum, gint64 maximum,
                              const char *key)
{
    if (!value.failed && value.value >= minimum && value.value <= maximum)
        return TRUE;

    g_autofree char *rule =
        g_strdup_printf(_("%s must be %lld to %lld"), key, (long long)minimum, (long long)maximum);
    return require(check, CCD_AMOUNT(minimum), value, rule) &&
           require(check, value, CCD_AMOUNT(maximum), rule);
}

static gboolean check_lines(Check *check)
{
    const CcdTableField *const field = check->field;
    const CcdAmount lines = amount(check, field->full_lines);
    const CcdAmount readout = amount(check, field->readout_line);

    check->line_clocks = check->readout_clocks = amount(check, field->clocks_per_line);
    return require_range(check, check->line_clocks, MIN_LINE_CLOCKS, CCD_TABLE_MAX_LINE_CLOCKS,
                         "clocks_per_line") &&
           require_range(check, lines, 1, MAX_LINES, "full_lines") &&
           require_range(check, amount(check, field->short_lines), 0, MAX_LINES, "short_lines") &&
           require_range(check, amount(check, field->short_clocks), 0, CCD_TABLE_MAX_LINE_CLOCKS,
                         "short_clocks") &&
           require_range(check, readout, 0, MAX_LINES, "readout_line") &&
           require(check, ccd_amount_plus(readout, 1), lines,
                   N_("the readout line must be a full line"));
}

static gboolean check_pattern(Check *check, CcdIndex index, CcdAmount line_clocks)
{
    if (index == CCD_NONE)
        return TRUE;

    const CcdPattern *const pattern = &check->state->device->patterns[index];
    if (!ccd_pattern_check(check->state, pattern, line_clocks, check->error)) {
        *check->culprit = pattern;
        return FALSE;
    }
    check->pulses += pattern->pulse_count * amount(check, pattern->copies).value;
    if (check->pulses <= MAX_PULSES_IN_A_FIELD)
        return TRUE;
    g_set_error(check->error, CCD_ERROR, CCD_ERROR_LIMIT,
                _("with their copies, the patterns can hold at most %d pulses in one field"),
                MAX_PULSES_IN_A_FIELD);
    return FALSE;
}

static gboolean check_stages(const Check *check, CcdIndex stage, CcdAmount count, CcdAmount room)
{
    const gint64 length = amount(check, check->state->device->patterns[stage].length).value;

    count.value = MIN(ccd_scale(count.value, length, 1), 2 * CCD_MAX_COUNT);
    return require(check, count, room, N_("the stages must end within their section"));
}

static gboolean check_section(Check *check, const CcdTableSection *section, gboolean reads_out)
{
    const CcdAmount lines = amount(check, section->lines);
    const CcdAmount clocks = ccd_table_section_clocks(check->state, section);
    const CcdAmount stages = amount(check, section->stages);
    CcdAmount length = clocks;

    *check->culprit = section;
    if (!require_range(check, lines, reads_out, MAX_LINES, "lines") ||
        !require_range(check, stages, 0, MAX_STAGES, "count") ||
        !check_pattern(check, section->stage, clocks) ||
        !require_range(check, clocks, section->is_stretch ? reads_out : 1,
                       section->is_stretch ? CCD_MAX_COUNT : CCD_TABLE_MAX_LINE_CLOCKS, "clocks"))
        return FALSE;
    length.value *= lines.value;
    if (length.value == 0)
        return TRUE;
    if (clocks.value > check->line_clocks.value)
        check->line_clocks = clocks;
    if (reads_out)
        check->readout_clocks = clocks;
    for (CcdIndex i = 0; i < section->pattern_count; i++) {
        if (!check_pattern(check, section->patterns[i], clocks))
            return FALSE;
    }
    return section->stage == CCD_NONE || check_stages(check, section->stage, stages, length);
}

static gboolean check_sections(Check *check)
{
    const CcdTableField *const field = check->field;

    check->line_clocks = CCD_AMOUNT(0);
    for (CcdIndex i = 0; i < field->section_count; i++) {
        if (!check_section(check, &field->sections[i], i == field->readout_section)) {
            g_prefix_error(check->error, "%s: ", field->sections[i].label);
            return FALSE;
        }
    }
    *check->culprit = field;
    return require(check, CCD_AMOUNT(MIN_LINE_CLOCKS), check->line_clocks,
                   N_("a field needs a line or stretch of at least four clocks"));
}

static gboolean check_region(Check *check, const CcdTableRegion *region)
{
    const CcdAmount lines = {ccd_field_shape_lines(&check->shape), check->field->full_lines, FALSE};
    const CcdAmount line = amount(check, region->line);
    const CcdAmount to_line = region->to_end ? lines : amount(check, region->to_line);
    const CcdAmount clock = amount(check, region->clock);
    const CcdAmount to_clock = amount(check, region->to_clock);
    const CcdAmount count = amount(check, region->count);
    const gint64 line_clocks = MIN(check->line_clocks.value, CCD_TABLE_MAX_LINE_CLOCKS);

    *check->culprit = region;
    return require(check, CCD_AMOUNT(0), line, N_("a region cannot start before line 0")) &&
           require(check, line, lines, N_("a region must start within its field")) &&
           require(check, line, to_line, N_("a region cannot end before it starts")) &&
           require(check, to_line, lines, N_("a region must end within its field")) &&
           require_range(check, clock, 0, line_clocks - 1, "clock") &&
           require_range(check, to_clock, 0, line_clocks, "to_clock") &&
           (region->kind != CCD_REGION_HOLD || line.value < to_line.value ||
            require(check, clock, to_clock, N_("a region cannot end before it starts"))) &&
           require(check, CCD_AMOUNT(0), count, N_("a count of stages cannot be negative")) &&
           require_range(check, count, 0, MAX_STAGES, "count") &&
           check_pattern(check, region->pattern, check->line_clocks) &&
           (region->kind != CCD_REGION_STAGES ||
            check_stages(check, region->pattern, count, CCD_AMOUNT(CCD_MAX_COUNT)));
}

static gboolean check_regions(Check *check, CcdTableRegions regions)
{
    for (CcdIndex i = 0; i < regions.count; i++) {
        if (!check_region(check, &regions.items[i]))
            return FALSE;
    }
    return TRUE;
}

static CcdAmount end_of(const Check *check, const CcdPulse *pulse)
{
    return pulse->to_end ? check->readout_clocks : amount(check, pulse->to);
}

static gboolean check_shutter_comes_first(const Check *check, const CcdPulse *readout)
{
    if (check->table->shutter == CCD_NONE)
        return TRUE;

    const CcdDevice *const device = check->state->device;
    const CcdPattern *const shutter = &device->patterns[check->table->shutter];
    const gint64 last_copy =
        (amount(check, shutter->copies).value - 1) * amount(check, shutter->pitch).value;
    for (CcdIndex i = 0; i < shutter->pulse_count; i++) {
        const CcdPulse *const pulse = &shutter->pulses[i];
        if (device->signals[pulse->signal].role == CCD_ROLE_SHUTTER &&
            !require(check, ccd_amount_plus(end_of(check, pulse), last_copy + 1),
                     amount(check, readout->from),
                     N_("the shutter pulse must end before the readout pulse starts")))
            return FALSE;
    }
    return TRUE;
}

/* Where the readout pattern itself lifts the signal to the middle level, that has to last. */
static gboolean check_middle_level(const Check *check, const CcdPattern *pattern,
                                   const CcdPulse *readout)
{
    static const char *const rule = N_("a readout pulse must start and end at the middle level");
    const CcdPulse *beneath = NULL;

    for (const CcdPulse *pulse = pattern->pulses; pulse < readout; pulse++) {
        if (pulse->signal != readout->signal || pulse->level != MIDDLE_LEVEL)
            continue;
        if (beneath == NULL ||
            amount(check, pulse->from).value < amount(check, readout->from).value)
            beneath = pulse;
    }
    return beneath == NULL || readout->level <= MIDDLE_LEVEL ||
           (require(check, ccd_amount_plus(amount(check, beneath->from), 1),
                    amount(check, readout->from), rule) &&
            require(check, ccd_amount_plus(end_of(check, readout), 1), end_of(check, beneath),
                    rule));
}

static gboolean check_readout(const Check *check)
{
    if (check->field->readout == CCD_NONE)
        return TRUE;

    const CcdDevice *const device = check->state->device;
    const CcdPattern *const pattern = &device->patterns[check->field->readout];
    *check->culprit = pattern;
    for (CcdIndex i = 0; i < pattern->pulse_count; i++) {
        const CcdPulse *const pulse = &pattern->pulses[i];
        const CcdSignal *const signal = &device->signals[pulse->signal];
        if (signal->role == CCD_ROLE_READOUT && pulse->level == signal->active &&
            !(check_shutter_comes_first(check, pulse) && check_middle_level(check, pattern, pulse)))
            return FALSE;
    }
    return TRUE;
}

static gboolean check_field(Check *check, const CcdTableField *field)
{
    *check->culprit = check->field = field;
    check->pulses = 0;
    if (!(field->section_count > 0 ? check_sections(check) : check_lines(check)))
        return FALSE;
    check->shape = ccd_table_field_shape(check->state, field);
    return check_pattern(check, check->table->shutter, check->line_clocks) &&
           check_pattern(check, field->readout, check->readout_clocks) && check_readout(check) &&
           check_regions(check, check->table->regions) && check_regions(check, field->regions);
}

static gboolean check_frame(Check *check, const CcdTableMode *mode)
{
    const CcdDevice *const device = check->state->device;
    const CcdIndex extra = check->table->extra_fields;
    double clocks = 0;

    for (CcdIndex i = 0; i < mode->field_count; i++) {
        if (!check_field(check, &mode->fields[i]))
            return FALSE;
        clocks += (double)ccd_field_shape_clocks(&check->shape);
    }
    if (extra != CCD_NONE)
        clocks *= device->settings[extra].maximum + 1;
    if (clocks * device->pixel_divide /
            (double)ccd_parameters_oscillator_hz(check->state->parameters) <=
        MAX_FRAME_HOURS * SECONDS_PER_HOUR)
        return TRUE;
    *check->culprit = mode;
    g_set_error(check->error, CCD_ERROR, CCD_ERROR_LIMIT,
                extra != CCD_NONE
                    ? _("with the most extra fields, a frame would last over %d hours")
                    : _("a frame would last over %d hours"),
                MAX_FRAME_HOURS);
    return FALSE;
}

gboolean ccd_table_check_mode(const CcdState *state, const CcdTableMode *mode,
                              gconstpointer *culprit, GError **error)
{
    Check check = {
        .state = state, .table = state->device->table, .culprit = culprit, .error = error};

    if (check_frame(&check, mode))
        return TRUE;
    g_prefix_error(error, "%s: ", mode->label);
    return FALSE;
}

/* Timing that follows the settings is checked as each field begins. */
gboolean ccd_table_check(const CcdState *state, GError **error)
{
    const CcdTablePart *const table = state->device->table;
    gconstpointer culprit = NULL;

    for (CcdIndex i = 0; i < table->mode_count && !state->device->has_computed_timing; i++) {
        if (!ccd_table_check_mode(state, &table->modes[i], &culprit, error))
            return FALSE;
    }
    return TRUE;
}

char *ccd_table_describe_breach(const CcdState *state, const CcdTableRequirement *requirement)
{
    if (ccd_state_amount(state, requirement->holds).value != 0)
        return NULL;

    g_autoptr(GString) inputs = g_string_new(NULL);
    ccd_number_list_inputs(requirement->holds, state->parameters, state->values, inputs);
    return g_strchomp(g_strdup_printf(_("With %s“%s” does not hold. %s"), inputs->str,
                                      requirement->holds.expression->text, requirement->help));
}
