/* Which settings the core takes: those that chips/table/check.c would draw, with no sweep that
 * overruns and no broken condition. Its limits on the model's own size are left out. */
#include "export/verilog/core/core.h"

#include <glib/gi18n-lib.h>

/* A divider this wide is some hundreds of LUTs, and too slow for any pixel clock. */
#define MAX_CONDITION_DIVIDER_BITS 16

#define MIDDLE_LEVEL 1
#define MIN_LINE_CLOCKS 4

typedef struct {
    CcdCore *core;
    CcdValues *values;
    const CcdValue *unless; /* What follows does not apply while this holds */
    const char *subject;
    GHashTable *asked;
    const char *all;
} Limits;

static const CcdValue *number(const Limits *limits, CcdNumber given)
{
    return ccd_core_value(limits->core, given);
}

static const CcdValue *fixed(const Limits *limits, gint64 given)
{
    return ccd_core_constant(limits->core, given);
}

static const CcdValue *at_most(const Limits *limits, const CcdValue *a, const CcdValue *b)
{
    return ccd_value_of(limits->values, CCD_VALUE_AT_MOST, a, b);
}

static const CcdValue *below(const Limits *limits, const CcdValue *a, const CcdValue *b)
{
    return at_most(limits, ccd_value_plus(limits->values, a, 1), b);
}

static const CcdValue *either(const Limits *limits, const CcdValue *a, const CcdValue *b)
{
    return ccd_value_of(limits->values, CCD_VALUE_MAX, a, b);
}

/* a + b * c */
static const CcdValue *plus_times(const Limits *limits, const CcdValue *a, const CcdValue *b,
                                  const CcdValue *c)
{
    return ccd_value_add(limits->values, a, 1, ccd_value_times(limits->values, b, c));
}

static void require(Limits *limits, const CcdValue *truth, const char *rule)
{
    CcdHdl *const hdl = limits->core->hdl;

    truth = either(limits, limits->unless, truth);
    if (g_hash_table_add(limits->asked, (gpointer)truth))
        limits->all = ccd_hdl_and(
            hdl, limits->all,
            ccd_core_asked(limits->core, truth, ccd_hdl_text(hdl, "keeps_%s", limits->subject),
                           ccd_hdl_text(hdl, "%s: %s", limits->subject, rule)));
}

static void require_at_least(Limits *limits, const CcdValue *value, gint64 least, const char *rule)
{
    require(limits, at_most(limits, fixed(limits, least), value), rule);
}

static void require_pattern(Limits *limits, CcdIndex index, const CcdValue *room)
{
    if (index == CCD_NONE)
        return;

    const CcdPattern *const pattern = &limits->core->device->patterns[index];
    const CcdValue *const copies = number(limits, pattern->copies);
    const CcdValue *const pitch = number(limits, pattern->pitch);
    const CcdValue *const single = at_most(limits, copies, fixed(limits, 1));

    limits->subject = pattern->label;
    room = pattern->is_stage ? number(limits, pattern->length) : room;
    require_at_least(limits, room, 1, "it is at least one clock long.");
    require_at_least(limits, copies, 1, "there is at least one copy.");

    const CcdValue *earliest = NULL;
    const CcdValue *latest = NULL;
    for (const CcdPulse *pulse = pattern->pulses; pulse < pattern->pulses + pattern->pulse_count;
         pulse++) {
        const CcdValue *const from = number(limits, pulse->from);
        const CcdValue *const to = pulse->to_end ? room : number(limits, pulse->to);

        require_at_least(limits, from, 0, "no pulse starts before clock 0.");
        require(limits, below(limits, from, to), "a pulse ends after it starts.");
        require(limits, at_most(limits, to, room), "a pulse ends within its line or stage.");
        require_at_least(limits, number(limits, pulse->every), 1, "a clock runs.");
        earliest = earliest ? ccd_value_of(limits->values, CCD_VALUE_MIN, earliest, from) : from;
        latest = latest ? either(limits, latest, to) : to;
    }
    if (latest == NULL)
        return;
    require(limits,
            either(limits, single,
                   at_most(limits, latest, ccd_value_add(limits->values, earliest, 1, pitch))),
            "each copy ends before the next begins.");
    if (!pattern->may_overrun)
        require(
            limits,
            at_most(limits,
                    plus_times(limits, latest, ccd_value_plus(limits->values, copies, -1), pitch),
                    room),
            "the last copy ends within its line or stage.");
}

/* Returns the clocks of the longest line. */
static const CcdValue *require_sections(Limits *limits, const CcdCoreField *field)
{
    const CcdValue *const unless = limits->unless;
    const CcdValue *longest = fixed(limits, 0);

    for (CcdIndex i = 0; i < field->facts->section_count; i++) {
        const CcdTableSection *const section = &field->facts->sections[i];
        const CcdValue *const clocks = field->sections[i].clocks.value;
        const CcdValue *const lines = number(limits, section->lines);
        const CcdValue *const stages = number(limits, section->stages);
        const CcdValue *const least = fixed(limits, i == field->facts->readout_section);
        const CcdValue *const empty = either(limits, at_most(limits, lines, fixed(limits, 0)),
                                             at_most(limits, clocks, fixed(limits, 0)));

        require_pattern(limits, section->stage, clocks);
        limits->subject = section->label;
        require(limits, at_most(limits, least, lines), "it has enough lines.");
        require_at_least(limits, stages, 0, "its count is not negative.");
        if (!section->fits_stages || least->number > 0)
            require(limits, at_most(limits, section->is_stretch ? least : fixed(limits, 1), clocks),
                    "it has enough clocks.");
        limits->unless = either(limits, unless, empty);
        if (section->stage != CCD_NONE && !section->fits_stages)
            require(
                limits,
                at_most(limits,
                        ccd_value_times(
                            limits->values, stages,
                            number(limits, limits->core->device->patterns[section->stage].length)),
                        ccd_value_times(limits->values, lines, clocks)),
                "its stages end within it.");
        for (CcdIndex k = 0; k < section->pattern_count; k++)
            require_pattern(limits, section->patterns[k], clocks);
        limits->unless = unless;
        longest = either(
            limits, longest,
            ccd_value_times(limits->values, clocks, at_most(limits, fixed(limits, 1), lines)));
    }
    return longest;
}

static const CcdValue *require_lines(Limits *limits, const CcdCoreField *field)
{
    const CcdTableField *const facts = field->facts;

    limits->subject = field->name;
    require_at_least(limits, number(limits, facts->short_lines), 0,
                     "the count of short lines is not negative.");
    require_at_least(limits, number(limits, facts->short_clocks), 0,
                     "the length of short lines is not negative.");
    require_at_least(limits, field->readout_line.value, 0, "it has its readout line.");
    require(limits, below(limits, field->readout_line.value, number(limits, facts->full_lines)),
            "the readout line is a full line.");
    return field->sections[0].clocks.value;
}

/* Whether a setting that is held through the field keeps the condition from holding. */
static const CcdValue *fails(const Limits *limits, const CcdTableCondition *when)
{
    const CcdValue *any = fixed(limits, 0);

    for (CcdIndex i = 0; i < when->count; i++) {
        const CcdValue *const same = ccd_value_of(
            limits->values, CCD_VALUE_EQUAL, ccd_value_setting(limits->values, when->settings[i]),
            fixed(limits, when->values[i]));
        if (limits->core->device->settings[when->settings[i]].latch != CCD_NONE)
            any = either(limits, any, ccd_value_add(limits->values, fixed(limits, 1), -1, same));
    }
    return any;
}

static void require_region(Limits *limits, const CcdCoreField *field, const CcdTableRegion *region,
                           const CcdValue *room)
{
    CcdCore *const core = limits->core;
    const CcdValue *const zero = fixed(limits, 0);
    const CcdValue *const line = number(limits, region->line);
    const CcdValue *const to_line = region->to_end ? field->lines : number(limits, region->to_line);
    const CcdValue *const clock = number(limits, region->clock);
    const CcdValue *const to_clock = number(limits, region->to_clock);
    const CcdValue *const count = number(limits, region->count);
    const CcdValue *const truths[] = {at_most(limits, zero, line),
                                      at_most(limits, line, to_line),
                                      at_most(limits, zero, clock),
                                      at_most(limits, to_line, field->lines),
                                      at_most(limits, zero, to_clock),
                                      at_most(limits, to_clock, room),
                                      at_most(limits, zero, count),
                                      ccd_value_is(clock, 0) ? fixed(limits, 1)
                                                             : below(limits, clock, room)};

    require_pattern(limits, region->pattern, room);
    limits->subject = field->name;
    for (gsize i = 0; i < G_N_ELEMENTS(truths); i++)
        require(limits, truths[i], "a region lies within the field.");
    if (region->kind == CCD_REGION_HOLD)
        require(limits,
                either(limits, below(limits, line, to_line), at_most(limits, clock, to_clock)),
                "a region does not end before it starts.");
    if (region->kind != CCD_REGION_STAGES || !core->design->passes_check)
        return;

    const CcdValue *const end = plus_times(
        limits, ccd_value_add(limits->values, ccd_core_line_start(core, field, line), 1, clock),
        count, number(limits, core->device->patterns[region->pattern].length));
    const CcdValue *const in_time = at_most(limits, end, ccd_core_line_start(core, field, to_line));
    require(limits,
            either(limits,
                   either(limits, fails(limits, &region->when), at_most(limits, count, zero)),
                   in_time),
            "the fast stages end in time.");
}

static const CcdValue *end_of(const Limits *limits, const CcdPulse *pulse, const CcdValue *room)
{
    return pulse->to_end ? room : number(limits, pulse->to);
}

static void require_readout_pulse(Limits *limits, const CcdPattern *pattern,
                                  const CcdPulse *readout, const CcdValue *room)
{
    const CcdDevice *const device = limits->core->device;
    const CcdIndex index = limits->core->table->shutter;
    const CcdPattern *const shutter = index != CCD_NONE ? &device->patterns[index] : NULL;
    const CcdValue *const from = number(limits, readout->from);
    const CcdValue *supported = NULL;

    limits->subject = pattern->label;
    for (CcdIndex i = 0; shutter != NULL && i < shutter->pulse_count; i++) {
        const CcdValue *const end =
            plus_times(limits, end_of(limits, &shutter->pulses[i], room),
                       ccd_value_plus(limits->values, number(limits, shutter->copies), -1),
                       number(limits, shutter->pitch));
        if (device->signals[shutter->pulses[i].signal].role == CCD_ROLE_SHUTTER)
            require(limits, below(limits, end, from), "the shutter pulse ends before it starts.");
    }
    for (const CcdPulse *pulse = pattern->pulses; pulse < readout; pulse++) {
        if (pulse->signal != readout->signal || pulse->level != MIDDLE_LEVEL ||
            readout->level <= MIDDLE_LEVEL)
            continue;

        const CcdValue *const around = ccd_value_of(
            limits->values, CCD_VALUE_MIN, below(limits, number(limits, pulse->from), from),
            below(limits, end_of(limits, readout, room), end_of(limits, pulse, room)));
        supported = supported != NULL ? either(limits, supported, around) : around;
    }
    if (supported != NULL)
        require(limits, supported, "it starts and ends at the middle level.");
}

static void require_field(Limits *limits, const CcdCoreField *field)
{
    const CcdDevice *const device = limits->core->device;
    const CcdTableField *const facts = field->facts;
    const CcdValue *const longest =
        facts->section_count > 0 ? require_sections(limits, field) : require_lines(limits, field);
    const CcdValue *const readout_room =
        facts->section_count > 0 && facts->readout_section != CCD_NONE
            ? field->sections[facts->readout_section].clocks.value
            : longest;
    const CcdTableRegions lists[] = {device->table->regions, facts->regions};

    limits->subject = field->name;
    require_at_least(limits, longest, MIN_LINE_CLOCKS, "it has a line of at least four clocks.");
    require_pattern(limits, device->table->shutter, longest);
    require_pattern(limits, facts->readout, readout_room);
    for (CcdIndex i = 0;
         facts->readout != CCD_NONE && i < device->patterns[facts->readout].pulse_count; i++) {
        const CcdPulse *const pulse = &device->patterns[facts->readout].pulses[i];
        const CcdSignal *const signal = &device->signals[pulse->signal];
        if (signal->role == CCD_ROLE_READOUT && pulse->level == signal->active)
            require_readout_pulse(limits, &device->patterns[facts->readout], pulse, readout_room);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(lists); i++) {
        for (CcdIndex k = 0; k < lists[i].count; k++)
            require_region(limits, field, &lists[i].items[k], longest);
    }
}

static const char *require_mode(CcdCore *core, CcdIndex mode)
{
    g_autoptr(GHashTable) asked = g_hash_table_new(NULL, NULL);
    Limits limits = {core, &core->values, ccd_core_constant(core, 0), NULL, asked, CCD_HDL_TRUE};
    const char *const label = core->table->modes[mode].label;

    core->values.defined = ccd_core_constant(core, 1);
    for (gint32 i = 0; i < core->field_count; i++) {
        if (core->fields[i].mode == mode)
            require_field(&limits, &core->fields[i]);
    }
    limits.subject = label;
    require(&limits, core->values.defined, "nothing divides by zero.");
    if (g_str_equal(limits.all, CCD_HDL_FALSE)) {
        g_string_append_printf(core->design->notes,
                               "\nThe mode \"%s\" is never taken: its timing does not fit.\n",
                               label);
        ccd_diagnostics_warn(core->design->warnings,
                             _("The core never takes the mode “%s”, whose timing does not fit with "
                               "these parameters. Check that mode to see why."),
                             label);
    }
    if (core->table->mode_count == 1)
        return limits.all;
    return ccd_hdl_or(core->hdl, ccd_hdl_text(core->hdl, "next_mode != %s", core->mode_names[mode]),
                      limits.all);
}

static gboolean needs_wide_divider(const CcdValue *value)
{
    if (value->a == NULL)
        return FALSE;
    return ((value->kind == CCD_VALUE_QUOTIENT || value->kind == CCD_VALUE_REMAINDER) &&
            value->b->kind != CCD_VALUE_CONSTANT &&
            ccd_core_width(value->a) > MAX_CONDITION_DIVIDER_BITS) ||
           needs_wide_divider(value->a) || needs_wide_divider(value->b);
}

const CcdValue *ccd_core_whole_stages(CcdCore *core)
{
    const CcdTableField *const field = core->fields[0].facts;
    const CcdCoreSection *const line = &core->fields[0].sections[0];

    if (!core->design->passes_check || core->field_count > 1 || field->section_count != 1 ||
        field->regions.count + core->table->regions.count > 0 ||
        field->sections[0].stage == CCD_NONE || !field->sections[0].stages_fill ||
        !ccd_value_is(line->end_line.value, 1))
        return NULL;

    const CcdValue *const length =
        ccd_core_value(core, core->device->patterns[field->sections[0].stage].length);
    if (length->low < 1)
        return NULL;

    const CcdValue *const whole =
        ccd_value_of(&core->values, CCD_VALUE_EQUAL,
                     ccd_value_of(&core->values, CCD_VALUE_REMAINDER, line->clocks.value, length),
                     ccd_core_constant(core, 0));
    for (CcdIndex i = 0; i < core->table->requirement_count && needs_wide_divider(whole); i++) {
        const CcdTableRequirement *const condition = &core->table->requirements[i];
        if (condition->severity == CCD_SEVERITY_ERROR &&
            ccd_core_value(core, condition->holds) == whole)
            return whole;
    }
    return NULL;
}

static void require_condition(Limits *limits, const CcdTableRequirement *condition)
{
    const CcdDesign *const design = limits->core->design;
    const char *const text = condition->holds.expression->text;

    limits->values->defined = fixed(limits, 1);
    limits->subject = condition->code;

    const CcdValue *const holds = number(limits, condition->holds);
    if (!design->passes_check) {
        g_string_append_printf(
            design->notes, "\nThe core does not check this, so keep to it yourself: %s\n", text);
    } else if (holds == limits->core->whole_stages) {
        g_string_append_printf(design->notes,
                               "\nInputs that break %s are taken, but the line is then rounded up "
                               "to a whole number of stages, so that none is cut short.\n",
                               text);
    } else {
        require(limits, ccd_value_of(limits->values, CCD_VALUE_MIN, holds, limits->values->defined),
                text);
        if (needs_wide_divider(holds))
            ccd_diagnostics_warn(design->warnings,
                                 _("Checking “%s” takes a wide divider, which is large and slow. "
                                   "Narrower ranges for its settings would shrink it."),
                                 text);
    }
}

void ccd_core_add_limits(CcdCore *core)
{
    CcdHdl *const hdl = core->hdl;
    g_autoptr(GHashTable) asked = g_hash_table_new(NULL, NULL);
    Limits limits = {core, &core->values, ccd_core_constant(core, 0), NULL, asked, CCD_HDL_TRUE};

    ccd_hdl_enter(hdl, CCD_HDL_SETTINGS);
    for (CcdIndex i = 0; i < core->device->setting_count; i++)
        limits.all = ccd_hdl_and(hdl, limits.all, ccd_core_in_range(core, i));
    for (CcdIndex i = 0; i < core->table->requirement_count; i++) {
        if (core->table->requirements[i].severity == CCD_SEVERITY_ERROR)
            require_condition(&limits, &core->table->requirements[i]);
    }
    for (CcdIndex i = 0; i < core->table->mode_count; i++)
        limits.all = ccd_hdl_and(hdl, limits.all, require_mode(core, i));
    ccd_hdl_assign(hdl, "settings_fit", 1, CCD_DEPTH_LAST, limits.all);
    ccd_hdl_explain(hdl, "settings_fit", "Otherwise the settings in force stay as they are.");
}
