#include "analysis/solver/solution_text.h"

#include "device/value_text.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* Far below one clock in the longest exposure, and far above a double's rounding. */
#define MIN_RELATIVE_ERROR 1e-13

char *ccd_format_assignments(const CcdDevice *device, const CcdAssignment *assignments,
                             CcdIndex count)
{
    GString *const text = g_string_new(NULL);

    for (CcdIndex i = 0; i < count; i++) {
        const CcdSetting *const setting = &device->settings[assignments[i].setting];
        g_autofree char *value = ccd_setting_to_text(setting, assignments[i].value);
        g_string_append_printf(text, "%s%s=%s", i > 0 ? " " : "", setting->name, value);
    }
    return g_string_free(text, FALSE);
}

char *ccd_format_exposure_error(double exposure_s, double target_s)
{
    const double error = exposure_s / target_s - 1;
    g_autofree char *percent = ccd_format_number(fabs(error) * 100, 2);

    if (fabs(error) < MIN_RELATIVE_ERROR)
        return g_strdup(_("exact"));
    return error < 0 ? g_strdup_printf(_("%s%% short"), percent)
                     : g_strdup_printf(_("%s%% long"), percent);
}

char *ccd_format_reach(const CcdSolution *solution)
{
    g_autofree char *end = ccd_format_duration(solution->nearest.exposure_s, 4);

    if (solution->reach == CCD_REACH_WITHIN)
        return NULL;
    return solution->reach == CCD_REACH_TOO_SHORT
               ? g_strdup_printf(_("Out of reach: the shortest exposure here is about %s."), end)
               : g_strdup_printf(
                     _("Out of reach: the longest shutter setting in this mode gives about %s."),
                     end);
}
