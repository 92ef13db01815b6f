/* The settings in words. */
#include "chips/cxd2457r/cxd2457r.h"

#include <glib/gi18n-lib.h>

static const char *shutter_text(const CcdState *state, const Cxd2457rMode *mode)
{
    if (cxd2457r_power_of(state) == CXD2457R_SLEEP)
        return _("asleep");
    if (cxd2457r_power_of(state) == CXD2457R_STANDBY)
        return _("in standby");
    if (cxd2457r_readout_is_stopped(state))
        return _("readout held");
    if (mode->extra_fields > 0)
        return _("low-speed shutter");
    return cxd2457r_pulse_count(state, mode) > 0 ? _("high-speed shutter") : _("shutter off");
}

char *cxd2457r_describe_mode(const CcdState *state)
{
    static const char *const drives[CXD2457R_DRIVE_COUNT] = {N_("DRAFT mode"), N_("FINE mode"),
                                                             N_("FS mode")};
    const Cxd2457rMode mode = cxd2457r_mode_of(state);
    const gint32 number = cxd2457r_clock_mode_number(&mode);

    if (cxd2457r_power_of(state) == CXD2457R_RESET)
        return g_strdup(_("Held in reset"));

    g_autofree char *clock = number > 0 ? g_strdup_printf(_("clock mode %d"), number)
                                        : g_strdup(_("prohibited clock mode"));
    return g_strjoin(", ", _(drives[cxd2457r_drive_of(&mode)]), clock, shutter_text(state, &mode),
                     ccd_state_setting(state, "PS") ? _("set by pins") : NULL, NULL);
}

static const char *why_inactive(const CcdState *state, const char *name)
{
    /* While `other` has `value`, the setting does nothing. */
    static const struct {
        const char *setting;
        const char *other;
        gint32 value;
        const char *reason;
    } rules[] = {
        {"FHIGH", "PS", 1, N_("set by SEN")},       {"FINE", "PS", 1, N_("set by SSK")},
        {"HSHUT", "PS", 1, N_("set by SSI")},       {"VSHUT", "PS", 1, N_("PS is high")},
        {"3MCK", "PS", 1, N_("PS is high")},        {"SEN", "PS", 0, N_("PS is low")},
        {"SSK", "PS", 0, N_("PS is low")},          {"SSI", "PS", 0, N_("PS is low")},
        {"VSHUT", "FS", 1, N_("not in FS mode")},   {"FVFS", "FS", 0, N_("FS mode only")},
        {"EXPXEN", "STATUS", 1, N_("STATUS is 1")}, {"NSG", "VTXEN", 1, N_("VTXEN is 1")},
    };
    const CcdDevice *const device = state->device;

    if (device->settings[ccd_device_index(device, CCD_LIST_SETTINGS, name)].kind ==
            CCD_SETTING_FIELD &&
        !ccd_state_setting(state, "RST"))
        return _("RST is low");
    for (gsize i = 0; i < G_N_ELEMENTS(rules); i++) {
        if (g_str_equal(name, rules[i].setting) &&
            ccd_state_setting(state, rules[i].other) == rules[i].value)
            return _(rules[i].reason);
    }
    return NULL;
}

char *cxd2457r_describe_setting(const CcdState *state, const char *setting, gboolean *inactive)
{
    const char *const reason = why_inactive(state, setting);
    const gint32 value = ccd_state_setting(state, setting);

    *inactive = reason != NULL;
    if (reason != NULL)
        return g_strdup(reason);
    if (g_str_equal(setting, "VSHUT") && value > 0)
        return g_strdup_printf(_("%d fields in all"), value + 1);
    if (g_str_equal(setting, "FVFS")) {
        const gint32 rows = value * ccd_state_parameter(state, "fs_line_transfers");
        return g_strdup_printf(
            g_dngettext(GETTEXT_PACKAGE, "%d row swept", "%d rows swept", (gulong)rows), rows);
    }
    return NULL;
}
