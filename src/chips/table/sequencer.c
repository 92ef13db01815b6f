/* Which field comes next, whether it reads out, and how many shutter pulses it carries. */
#include "base/error.h"
#include "chips/table/table.h"

#include <glib/gi18n-lib.h>

typedef struct {
    gint32 next_field;
    gint32 extra_fields; /* Since the last readout */
    gint32 carried_pulses;
} Memory;

static const char *first_signal(const CcdDevice *device, CcdIndex pattern)
{
    if (pattern == CCD_NONE || device->patterns[pattern].pulse_count == 0)
        return NULL;
    return device->signals[device->patterns[pattern].pulses[0].signal].name;
}

static gboolean is_assumed(const CcdState *state, CcdNumber number)
{
    const CcdIndex parameter = ccd_number_parameter(number, state->parameters);

    return parameter != CCD_NONE &&
           ccd_parameters_basis(state->parameters, parameter) == CCD_BASIS_ASSUMED;
}

static void diagnose_overruns(CcdMachine *machine, CcdTableRegions regions)
{
    const CcdState *const state = ccd_machine_state(machine);
    const CcdFieldShape shape = ccd_table_shape(state);

    for (CcdIndex i = 0; i < regions.count; i++) {
        const CcdTableRegion *const region = &regions.items[i];
        if (region->kind != CCD_REGION_STAGES || !ccd_table_holds(&region->when, state->values))
            continue;

        const CcdPattern *const stage = &state->device->patterns[region->pattern];
        const gint32 line = ccd_state_mark_of(state, region->line).value;
        const gint32 count = ccd_state_mark_of(state, region->count).value;
        const gint32 limit = region->to_end ? ccd_field_shape_lines(&shape)
                                            : ccd_state_mark_of(state, region->to_line).value;
        const gint64 excess = ccd_field_shape_line_start(&shape, line) +
                              ccd_state_amount(state, region->clock).value +
                              count * ccd_state_amount(state, stage->length).value -
                              ccd_field_shape_line_start(&shape, limit);
        if (count == 0 || excess <= 0)
            continue;

        const CcdNumber numbers[] = {region->count, region->to_line, stage->length, region->clock,
                                     region->line};
        gboolean assumed = FALSE;
        for (gsize k = 0; k < G_N_ELEMENTS(numbers); k++)
            assumed |= is_assumed(state, numbers[k]);

        g_autofree char *margin = g_strdup_printf(_("%lld clocks"), (long long)-excess);
        const CcdDiagnostic finding = {.severity = CCD_SEVERITY_ERROR,
                                       .code = "sweep-overrun",
                                       .margin = margin,
                                       .source = stage->label,
                                       .assumed = assumed,
                                       .signal = first_signal(state->device, region->pattern)};
        ccd_machine_diagnose(machine, &finding,
                             _("The %d fast stages from line %d must end before line %d, but run "
                               "%lld clocks past its start. Use fewer or shorter stages."),
                             count, line, limit, (long long)excess);
    }
}

static gboolean is_shaded(const CcdState *state)
{
    for (CcdIndex i = 0; i < state->device->signal_count; i++) {
        const CcdSignal *const signal = &state->device->signals[i];
        if (signal->role == CCD_ROLE_MECHANICAL_SHUTTER)
            return signal->follows == CCD_NONE || state->values[signal->follows] != signal->active;
    }
    return FALSE;
}

static void diagnose_field(CcdMachine *machine)
{
    const CcdState *const state = ccd_machine_state(machine);
    const CcdTablePart *const table = state->device->table;
    const CcdTablePlan *const plan = state->plan;
    const CcdDiagnostic several = {.severity = CCD_SEVERITY_NOTE,
                                   .code = "two-field-exposure",
                                   .source = table->modes[plan->mode].label};

    diagnose_overruns(machine, table->regions);
    diagnose_overruns(machine, ccd_table_field(state)->regions);
    if (plan->reads_out && table->modes[plan->mode].field_count > 1 &&
        ccd_table_count(state, table->shutter_pulses) == 0 && !is_shaded(state))
        ccd_machine_diagnose(machine, &several,
                             _("The exposure runs from one readout to the next. With no shutter "
                               "pulses, each row collects light for %d times as long."),
                             table->modes[plan->mode].field_count);
}

static void diagnose_cut(CcdMachine *machine, gint32 room, gint32 excess)
{
    const CcdState *const state = ccd_machine_state(machine);
    const CcdDevice *const device = state->device;
    const CcdTablePart *const table = device->table;
    const CcdTablePlan *const plan = state->plan;
    g_autofree char *margin = ccd_margin_of_pulses(excess);
    const CcdDiagnostic finding = {.severity = CCD_SEVERITY_WARNING,
                                   .code = "shutter-count-cut",
                                   .margin = margin,
                                   .source = table->modes[plan->mode].label,
                                   .assumed =
                                       is_assumed(state, ccd_table_field(state)->readout_line),
                                   .signal = first_signal(device, table->shutter)};

    ccd_machine_diagnose(machine, &finding,
                         _("%s asks for %d shutter pulses, but only %d fit up to the next "
                           "readout line, so the rest are left out. Lower it by %d."),
                         device->settings[table->shutter_pulses].name, room + excess, room, excess);
}

static void plan_pulses(CcdMachine *machine)
{
    const CcdState *const state = ccd_machine_state(machine);
    const CcdTablePart *const table = state->device->table;
    CcdTablePlan *const plan = ccd_machine_plan(machine);
    Memory *const memory = ccd_machine_memory(machine);
    const CcdFieldShape shape = ccd_table_shape(state);

    plan->carried_pulses = MIN(memory->carried_pulses, shape.readout_line + 1);
    if (memory->carried_pulses > plan->carried_pulses)
        diagnose_cut(machine, plan->pulses + plan->carried_pulses,
                     memory->carried_pulses - plan->carried_pulses);

    const gint32 wanted = plan->reads_out ? ccd_table_count(state, table->shutter_pulses) : 0;
    plan->pulses = MIN(wanted, ccd_field_shape_lines(&shape) - shape.readout_line - 1);
    memory->carried_pulses = wanted - plan->pulses;
}

/* Where broken requirements leave nothing to draw, the first of them is the likeliest cause. */
static gboolean settings_fit(CcdMachine *machine, const CcdTableMode *mode)
{
    const CcdState *const state = ccd_machine_state(machine);
    const CcdTablePart *const table = state->device->table;
    gconstpointer culprit = NULL;
    GError *error = NULL;
    const gboolean fits =
        !state->device->has_computed_timing || ccd_table_check_mode(state, mode, &culprit, &error);

    for (CcdIndex i = 0; i < table->requirement_count; i++) {
        const CcdTableRequirement *const requirement = &table->requirements[i];
        g_autofree char *breach = ccd_table_describe_breach(state, requirement);
        const CcdDiagnostic finding = {.severity = requirement->severity,
                                       .code = requirement->code,
                                       .source = requirement->source,
                                       .assumed = requirement->basis == CCD_BASIS_ASSUMED ||
                                                  is_assumed(state, requirement->holds)};

        if (breach != NULL && fits)
            ccd_machine_diagnose(machine, &finding, "%s", breach);
        else if (breach != NULL)
            ccd_machine_refuse(machine,
                               g_error_new_literal(CCD_ERROR, CCD_ERROR_BAD_VALUE, breach));
    }
    if (!fits)
        ccd_machine_refuse(machine, error);
    return fits;
}

/* An extra field is drawn like the field whose readout it puts off. */
static void begin_field(CcdMachine *machine)
{
    const CcdState *const state = ccd_machine_state(machine);
    const CcdTablePart *const table = state->device->table;
    CcdTablePlan *const plan = ccd_machine_plan(machine);
    Memory *const memory = ccd_machine_memory(machine);

    ccd_machine_latch(machine, CCD_TABLE_LATCH);

    const CcdIndex mode = ccd_table_find_mode(table, state->values);
    if (mode != plan->mode)
        memory->next_field = 0;
    plan->mode = mode;
    plan->field = memory->next_field;
    plan->fits = settings_fit(machine, &table->modes[mode]);
    if (!plan->fits)
        return;
    plan->reads_out = memory->extra_fields >= ccd_table_count(state, table->extra_fields);
    memory->extra_fields = plan->reads_out ? 0 : memory->extra_fields + 1;
    if (plan->reads_out)
        memory->next_field = (plan->field + 1) % table->modes[mode].field_count;
    plan_pulses(machine);
    diagnose_field(machine);
}

static gint32 skip_fields(CcdMachine *machine, gint32 most)
{
    const CcdState *const state = ccd_machine_state(machine);
    const CcdTablePart *const table = state->device->table;
    const CcdTablePlan *const plan = state->plan;
    Memory *const memory = ccd_machine_memory(machine);

    if (!plan->fits || plan->reads_out || plan->carried_pulses > 0)
        return 0;

    const gint32 skipped =
        MIN(most, ccd_table_count(state, table->extra_fields) - memory->extra_fields);
    memory->extra_fields += skipped;
    return skipped;
}

const CcdSequencer ccd_table_sequencer = {
    .name = "table",
    .plan_size = sizeof(CcdTablePlan),
    .memory_size = sizeof(Memory),
    .check = ccd_table_check,
    .begin_field = begin_field,
    .skip_fields = skip_fields,
    .shape = ccd_table_shape,
    .draw = ccd_table_draw,
    .shutter_scheme = ccd_table_shutter_scheme,
    .describe_mode = ccd_table_describe_mode,
    .describe_setting = ccd_table_describe_setting,
};
