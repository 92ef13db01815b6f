/* The settings in words. */
#include "base/quantity.h"
#include "chips/table/table.h"

#include <glib/gi18n-lib.h>

#define DIGITS 6

static const char *shutter_text(const CcdState *state)
{
    const CcdTablePart *const table = state->device->table;

    for (gint32 i = table->forcing_count - 1; i >= 0; i--) {
        if (ccd_table_holds(&table->forcings[i].when, state->values))
            return state->device->states[table->forcings[i].state].label;
    }
    if (ccd_table_count(state, table->extra_fields) > 0)
        return _("low-speed shutter");
    if (table->shutter == CCD_NONE)
        return NULL;
    return state->values[table->shutter_pulses] > 0 ? _("high-speed shutter") : _("shutter off");
}

char *ccd_table_describe_mode(const CcdState *state)
{
    const CcdTablePart *const table = state->device->table;

    return g_strjoin(", ", table->modes[ccd_table_find_mode(table, state->values)].label,
                     shutter_text(state), NULL);
}

char *ccd_table_describe_setting(const CcdState *state, const char *setting, gboolean *inactive)
{
    const CcdTablePart *const table = state->device->table;
    const CcdIndex index = ccd_device_index(state->device, CCD_LIST_SETTINGS, setting);
    const gint32 value = state->values[index];

    *inactive = FALSE;
    if (index == table->shutter_pulses && value == 0)
        return g_strdup(_("shutter off"));
    if (index == table->extra_fields && value > 0)
        return g_strdup_printf(_("%d fields in all"), value + 1);
    if (state->device->settings[index].unit == CCD_SETTING_CLOCKS)
        return ccd_format_duration((double)value * state->device->pixel_divide /
                                       (double)ccd_parameters_oscillator_hz(state->parameters),
                                   DIGITS);
    return NULL;
}
