/* Whether the table's numbers fit together under the present parameters. The bounds here keep any
 * table within what the engine can count, and quick to draw. */
#include "base/error.h"
#include "chips/table/table.h"

#include <glib/gi18n-lib.h>

#define MIN_LINE_CLOCKS 4
#define MAX_LINE_CLOCKS 65536
#define MAX_FULL_LINES 65536
#define MAX_SHORT_LINES 16
#define MAX_PULSES_IN_A_FIELD 2048
#define MAX_PULSES_IN_ALL_FIELDS 32768
#define MAX_FRAME_HOURS 12
#define SECONDS_PER_HOUR 3600
#define MIDDLE_LEVEL 1

typedef struct {
    const CcdState *state;
    const CcdTablePart *table;
    const CcdTableField *field;
    gint64 pulses; /* In the field's patterns so far */
    gint64 all_pulses;
    gconstpointer *culprit;
    GError **error;
} Check;

static CcdMark mark(const Check *check, CcdNumber number)
{
    return ccd_state_mark_of(check->state, number);
}

static gboolean require(const Check *check, CcdMark first, CcdMark second, const char *rule)
{
    return first.value <= second.value ||
           ccd_state_require_order(check->state, first, second, _(rule), check->error);
}

static gboolean require_range(const Check *check, CcdNumber number, gint32 least, gint32 most,
                              const char *rule)
{
    const CcdMark value = mark(check, number);

    if (value.value >= least && value.value <= most)
        return TRUE;

    g_autofree char *text = g_strdup_printf(_("%s must be %d to %d"), rule, least, most);
    return ccd_state_require_order(check->state, CCD_MARK(least), value, text, check->error) &&
           ccd_state_require_order(check->state, value, CCD_MARK(most), text, check->error);
}

static gboolean check_shape(const Check *check)
{
    const CcdTableField *const field = check->field;

    return require_range(check, field->clocks_per_line, MIN_LINE_CLOCKS, MAX_LINE_CLOCKS,
                         "clocks_per_line") &&
           require_range(check, field->full_lines, 2, MAX_FULL_LINES, "full_lines") &&
           require_range(check, field->short_lines, 0, MAX_SHORT_LINES, "short_lines") &&
           require_range(check, field->short_clocks, 0, MAX_LINE_CLOCKS, "short_clocks") &&
           require_range(check, field->readout_line, 0, MAX_FULL_LINES, "readout_line") &&
           require(check, ccd_mark_plus(mark(check, field->readout_line), 1),
                   mark(check, field->full_lines), N_("the readout line must be a full line"));
}

static gboolean check_pattern(Check *check, CcdIndex index)
{
    if (index == CCD_NONE)
        return TRUE;

    const CcdPattern *const pattern = &check->state->device->patterns[index];
    if (!ccd_pattern_check(check->state, pattern, mark(check, check->field->clocks_per_line),
                           check->error)) {
        *check->culprit = pattern;
        return FALSE;
    }

    const gint64 pulses = (gint64)pattern->pulse_count * mark(check, pattern->copies).value;
    check->pulses += pulses;
    check->all_pulses += pulses;
    if (check->pulses <= MAX_PULSES_IN_A_FIELD && check->all_pulses <= MAX_PULSES_IN_ALL_FIELDS)
        return TRUE;
    g_set_error(check->error, CCD_ERROR, CCD_ERROR_LIMIT,
                _("with their copies, the patterns can hold at most %d pulses in one field, and %d "
                  "in all fields"),
                MAX_PULSES_IN_A_FIELD, MAX_PULSES_IN_ALL_FIELDS);
    return FALSE;
}

static gboolean check_region(Check *check, const CcdTableRegion *region)
{
    const CcdFieldShape shape = ccd_table_field_shape(check->state, check->field);
    const CcdMark lines = {ccd_field_shape_lines(&shape), check->field->full_lines.parameter};
    const CcdMark line = mark(check, region->line);
    const CcdMark to_line = region->to_end ? lines : mark(check, region->to_line);

    *check->culprit = region;
    return require(check, CCD_MARK(0), line, N_("a region cannot start before line 0")) &&
           require(check, line, lines, N_("a region must start within its field")) &&
           require(check, line, to_line, N_("a region cannot end before it starts")) &&
           require(check, to_line, lines, N_("a region must end within its field")) &&
           require_range(check, region->clock, 0, shape.clocks_per_line - 1, "clock") &&
           require_range(check, region->to_clock, 0, shape.clocks_per_line, "to_clock") &&
           (region->kind != CCD_REGION_HOLD || line.value < to_line.value ||
            require(check, mark(check, region->clock), mark(check, region->to_clock),
                    N_("a region cannot end before it starts"))) &&
           require(check, CCD_MARK(0), mark(check, region->count),
                   N_("a count of stages cannot be negative")) &&
           check_pattern(check, region->pattern);
}

static gboolean check_regions(Check *check, CcdTableRegions regions)
{
    for (CcdIndex i = 0; i < regions.count; i++) {
        if (!check_region(check, &regions.items[i]))
            return FALSE;
    }
    return TRUE;
}

static CcdMark end_of(const Check *check, const CcdPulse *pulse)
{
    return mark(check, pulse->to_end ? check->field->clocks_per_line : pulse->to);
}

static gboolean check_shutter_comes_first(const Check *check, const CcdPulse *readout)
{
    if (check->table->shutter == CCD_NONE)
        return TRUE;

    const CcdDevice *const device = check->state->device;
    const CcdPattern *const shutter = &device->patterns[check->table->shutter];
    const gint32 last_copy =
        (mark(check, shutter->copies).value - 1) * mark(check, shutter->pitch).value;
    for (CcdIndex i = 0; i < shutter->pulse_count; i++) {
        const CcdPulse *const pulse = &shutter->pulses[i];
        if (device->signals[pulse->signal].role == CCD_ROLE_SHUTTER &&
            !require(check, ccd_mark_plus(end_of(check, pulse), last_copy + 1),
                     mark(check, readout->from),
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
        if (beneath == NULL || mark(check, pulse->from).value < mark(check, readout->from).value)
            beneath = pulse;
    }
    return beneath == NULL || readout->level <= MIDDLE_LEVEL ||
           (require(check, ccd_mark_plus(mark(check, beneath->from), 1), mark(check, readout->from),
                    rule) &&
            require(check, ccd_mark_plus(end_of(check, readout), 1), end_of(check, beneath), rule));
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

static gboolean check_mode(Check *check, const CcdTableMode *mode)
{
    const CcdTablePart *const table = check->table;
    const CcdIndex extra = table->extra_fields;
    double clocks = 0;

    for (CcdIndex i = 0; i < mode->field_count; i++) {
        *check->culprit = check->field = &mode->fields[i];
        check->pulses = 0;
        if (!check_shape(check) || !check_pattern(check, table->shutter) ||
            !check_pattern(check, check->field->readout) || !check_readout(check) ||
            !check_regions(check, table->regions) || !check_regions(check, check->field->regions))
            return FALSE;

        const CcdFieldShape shape = ccd_table_field_shape(check->state, check->field);
        clocks += (double)ccd_field_shape_clocks(&shape);
    }
    if (extra != CCD_NONE)
        clocks *= check->state->device->settings[extra].maximum + 1;
    if (clocks / (double)ccd_parameters_oscillator_hz(check->state->parameters) <=
        MAX_FRAME_HOURS * SECONDS_PER_HOUR)
        return TRUE;
    *check->culprit = mode;
    g_set_error(check->error, CCD_ERROR, CCD_ERROR_LIMIT,
                _("with the most extra fields, a frame would last over %d hours"), MAX_FRAME_HOURS);
    return FALSE;
}

gboolean ccd_table_find_misfit(const CcdState *state, gconstpointer *culprit, GError **error)
{
    const CcdTablePart *const table = state->device->table;
    Check check = {.state = state, .table = table, .culprit = culprit, .error = error};

    for (CcdIndex i = 0; i < table->mode_count; i++) {
        if (!check_mode(&check, &table->modes[i])) {
            g_prefix_error(error, "%s: ", table->modes[i].label);
            return FALSE;
        }
    }
    return TRUE;
}

gboolean ccd_table_check(const CcdState *state, GError **error)
{
    gconstpointer culprit = NULL;

    return ccd_table_find_misfit(state, &culprit, error);
}
