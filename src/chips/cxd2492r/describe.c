/* The settings in words. */
#include "chips/cxd2492r/cxd2492r.h"

#include <glib/gi18n-lib.h>

static const char *drive_text(gint32 mode)
{
    static const char *const texts[] = {N_("Draft mode"),
                                        N_("Frame mode, A field"),
                                        N_("Frame mode, B field"),
                                        N_("Frame mode"),
                                        N_("AF1 mode"),
                                        N_("AF1 mode"),
                                        N_("AF2 mode"),
                                        N_("AF2 mode")};

    return _(texts[mode]);
}

static const char *shutter_text(const CcdState *state)
{
    if (ccd_state_setting(state, "STB") == CXD2492R_STB_SLEEP)
        return _("asleep");
    if (ccd_state_setting(state, "STB") == CXD2492R_STB_STANDBY)
        return _("in standby");
    if (ccd_state_setting(state, "SMD") == CXD2492R_SMD_HTSG)
        return _("readout held");
    if (!cxd2492r_shutter_is_on(state))
        return _("shutter off");
    return ccd_state_setting(state, "SVD") > 0 ? _("low-speed shutter") : _("high-speed shutter");
}

char *cxd2492r_describe_mode(const CcdState *state)
{
    if (!ccd_state_setting(state, "RST"))
        return g_strdup(_("Held in reset"));
    return g_strjoin(", ", drive_text(ccd_state_setting(state, "MODE")),
                     ccd_state_setting(state, "PTSG") ? "PAL" : "NTSC", shutter_text(state), NULL);
}

static const char *why_inactive(const CcdState *state, const char *name)
{
    const CcdDevice *const device = state->device;
    const CcdSetting *const setting =
        &device->settings[ccd_device_index(device, CCD_LIST_SETTINGS, name)];

    if (setting->kind != CCD_SETTING_FIELD)
        return g_str_equal(name, "SNCSL") ? _("no effect on the charts") : NULL;
    if (!ccd_state_setting(state, "RST"))
        return _("RST is low");
    if (g_str_equal(name, "CDAT") &&
        cxd2492r_drive_of(ccd_state_setting(state, "MODE")) < CXD2492R_AF1)
        return _("AF modes only");
    if (g_str_equal(device->words[setting->word].name, "shutter") && !cxd2492r_shutter_is_on(state))
        return _("shutter is off");
    if (g_str_equal(name, "SHD") &&
        ccd_state_setting(state, "SPL") > ccd_state_setting(state, "SVD"))
        return _("SPL is past SVD");
    return NULL;
}

char *cxd2492r_describe_setting(const CcdState *state, const char *setting, gboolean *inactive)
{
    const char *const reason = why_inactive(state, setting);
    const gint32 value = ccd_state_setting(state, setting);

    *inactive = reason != NULL;
    if (reason != NULL)
        return g_strdup(reason);
    if (g_str_equal(setting, "SVD") && value > 0)
        return g_strdup_printf(_("%d fields in all"), value + 1);
    if (g_str_equal(setting, "CDAT"))
        return g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%d stage", "%d stages", (gulong)value),
                               value);
    return NULL;
}
