/* The shutter settings that the solver may search. */
#include "chips/table/table.h"
#include "device/rule.h"

#define NANOSECONDS_PER_SECOND 1000000000

/* One pulse a line, from each readout line to the next. */
static gint32 max_pulses(const CcdState *state, const CcdTableMode *mode)
{
    gint32 most = CCD_WHOLE_FIELD;

    for (CcdIndex i = 0; i < mode->field_count; i++) {
        const CcdFieldShape shape = ccd_table_field_shape(state, &mode->fields[i]);
        const CcdFieldShape next =
            ccd_table_field_shape(state, &mode->fields[(i + 1) % mode->field_count]);
        most = MIN(most, ccd_field_shape_lines(&shape) - shape.readout_line + next.readout_line);
    }
    return most;
}

static void add_running(const CcdState *state, CcdShutterScheme *scheme, CcdIndex setting,
                        gint32 value)
{
    /* The last place stays empty, to end the list. */
    for (gint32 i = 0; i < CCD_MAX_SHUTTER_VALUES - 1; i++) {
        if (scheme->running[i].setting == NULL) {
            scheme->running[i] = (CcdNamedValue){state->device->settings[setting].name, value};
            return;
        }
    }
}

static void list_running(const CcdState *state, CcdShutterScheme *scheme)
{
    const CcdDevice *const device = state->device;
    const CcdTablePart *const table = device->table;

    for (CcdIndex i = 0; i < device->signal_count; i++) {
        if (device->signals[i].role == CCD_ROLE_MECHANICAL_SHUTTER &&
            device->signals[i].follows != CCD_NONE)
            add_running(state, scheme, device->signals[i].follows, device->signals[i].active);
    }
    for (CcdIndex i = 0; i < table->forcing_count; i++) {
        const CcdTableCondition *const when = &table->forcings[i].when;
        for (CcdIndex k = 0; k < when->count && ccd_table_holds(when, state->values); k++)
            add_running(state, scheme, when->settings[k],
                        device->settings[when->settings[k]].reset_value);
    }
}

static void list_modes(const CcdDevice *device, CcdShutterScheme *scheme)
{
    for (CcdIndex i = 0; i < device->table->mode_count; i++) {
        const CcdTableCondition *const when = &device->table->modes[i].when;
        CcdDriveMode mode = {.use = device->table->modes[i].use};

        if (when->count >= CCD_MAX_SHUTTER_VALUES)
            continue;
        for (CcdIndex k = 0; k < when->count; k++)
            mode.settings[k] =
                (CcdNamedValue){device->settings[when->settings[k]].name, when->values[k]};
        ccd_shutter_scheme_add_mode(scheme, mode);
    }
}

/* The rule that asks for a pin to lead a still names the pin for bias control. */
static void find_bias_control(const CcdState *state, CcdShutterScheme *scheme)
{
    const CcdDevice *const device = state->device;

    for (const CcdRule *rule = device->rules; rule < device->rules + device->rule_count; rule++) {
        const CcdSignal *const signal = &device->signals[rule->signals[0]];

        if (rule->measure != CCD_MEASURE_STILL_LEAD || signal->follows == CCD_NONE)
            continue;
        scheme->bias = (CcdNamedValue){device->settings[signal->follows].name, signal->active};
        scheme->bias_lead =
            (CcdSeconds){ccd_state_amount(state, rule->minimum).value, NANOSECONDS_PER_SECOND};
    }
}

/* With that value of the exposure setting, and the settings that follow from it. */
static gint32 count_breaches(const CcdState *state, gint32 exposure)
{
    const CcdDevice *const device = state->device;
    const CcdTablePart *const table = device->table;
    g_autofree gint32 *values = g_memdup2(state->values, ccd_device_values_size(device));
    const CcdState trial = {device, state->parameters, values, NULL};
    gint32 count = 0;

    values[table->exposure] = exposure;
    for (CcdIndex i = 0; i < table->dependent_count; i++) {
        const CcdDependentSetting *const dependent = &table->dependents[i];
        const CcdSetting *const setting = &device->settings[dependent->setting];
        const gint64 value = ccd_state_amount(&trial, dependent->value).value;

        values[dependent->setting] = (gint32)CLAMP(value, setting->minimum, setting->maximum);
    }
    for (CcdIndex i = 0; i < table->requirement_count; i++)
        count += table->requirements[i].severity == CCD_SEVERITY_ERROR &&
                 ccd_state_amount(&trial, table->requirements[i].holds).value == 0;
    return count;
}

/* The shortest exposure often depends on the clock, so that only a condition can state it. */
static gint32 shortest_exposure(const CcdState *state, const CcdSetting *exposure)
{
    const gint32 unavoidable = count_breaches(state, exposure->maximum);
    gint32 low = exposure->minimum;

    if (count_breaches(state, low) <= unavoidable)
        return low;
    for (gint32 high = exposure->maximum; low < high;) {
        const gint32 middle = low + (high - low) / 2;
        if (count_breaches(state, middle) > unavoidable)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void ccd_table_shutter_scheme(const CcdState *state, CcdShutterScheme *scheme)
{
    const CcdSetting *const settings = state->device->settings;
    const CcdTablePart *const table = state->device->table;
    const CcdTableMode *const mode = &table->modes[ccd_table_find_mode(table, state->values)];
    CcdShutterRange *const range = &scheme->ranges[scheme->range_count++];

    if (table->shutter_pulses != CCD_NONE)
        range->fine =
            (CcdShutterAxis){settings[table->shutter_pulses].name, 0, max_pulses(state, mode)};
    if (table->extra_fields != CCD_NONE) {
        const CcdSetting *const extra = &settings[table->extra_fields];
        range->coarse = (CcdShutterAxis){extra->name, 0, CCD_WHOLE_FIELD};
        scheme->pause[0] = (CcdNamedValue){extra->name, extra->maximum};
    }
    if (table->exposure != CCD_NONE) {
        const CcdSetting *const exposure = &settings[table->exposure];
        *range = (CcdShutterRange){
            .fine = {exposure->name, shortest_exposure(state, exposure), exposure->maximum},
            .dependents = table->dependents,
            .dependent_count = table->dependent_count};
    }
    list_running(state, scheme);
    list_modes(state->device, scheme);
    find_bias_control(state, scheme);
}
