/* The settings in words. */
#include "chips/lr38620/lr38620.h"

#include <glib/gi18n-lib.h>

static const char *shutter_text(const CcdState *state)
{
    if (ccd_state_setting(state, "PWSA"))
        return _("power save");
    if (ccd_state_setting(state, "VHCNT"))
        return _("readout held");
    if (!ccd_state_setting(state, "SMD"))
        return _("shutter off");
    return ccd_state_setting(state, "SDF") > 0 ? _("low-speed shutter") : _("high-speed shutter");
}

char *lr38620_describe_mode(const CcdState *state)
{
    if (!ccd_state_setting(state, "ACLX"))
        return g_strdup(_("Held in reset"));
    return g_strjoin(", ",
                     ccd_state_setting(state, "INMD") ? _("Still mode") : _("Monitoring mode"),
                     shutter_text(state), NULL);
}

static const char *why_inactive(const CcdState *state, const char *name)
{
    if (!g_str_equal(name, "ACLX") && !ccd_state_setting(state, "ACLX"))
        return _("ACLX is low");
    if ((g_str_equal(name, "SDV") || g_str_equal(name, "SDF")) && !ccd_state_setting(state, "SMD"))
        return _("shutter is off");
    return g_str_equal(name, "MD") ? _("effect unknown") : NULL;
}

static char *describe_phase(const CcdState *state, const char *setting)
{
    for (gsize i = 0; i < LR38620_PHASE_COUNT; i++) {
        const Lr38620Phase *const phase = &lr38620_phases[i];
        if (g_str_equal(setting, phase->setting))
            return g_strdup_printf(_("%s %+d°, assumed"), phase->signal,
                                   lr38620_phase_delay(state, phase).value);
    }
    return NULL;
}

char *lr38620_describe_setting(const CcdState *state, const char *setting, gboolean *inactive)
{
    const char *const reason = why_inactive(state, setting);
    const gint32 value = ccd_state_setting(state, setting);

    *inactive = reason != NULL;
    if (reason != NULL)
        return g_strdup(reason);
    if (value == 0)
        return NULL;
    if (g_str_equal(setting, "SDF"))
        return g_strdup_printf(_("%d fields in all"), value + 1);
    return describe_phase(state, setting);
}
