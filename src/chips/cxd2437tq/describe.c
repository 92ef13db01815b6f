/* The settings in words. */
#include "chips/cxd2437tq/cxd2437tq.h"

#include <glib/gi18n-lib.h>

static const char *shutter_text(const CcdState *state)
{
    static const char *const texts[] = {[CXD2437TQ_SHUTTER_OFF] = N_("shutter off"),
                                        [CXD2437TQ_HIGH_SPEED] = N_("high-speed shutter"),
                                        [CXD2437TQ_LOW_SPEED] = N_("low-speed shutter")};

    return _(texts[cxd2437tq_shutter(state)]);
}

char *cxd2437tq_describe_mode(const CcdState *state)
{
    if (!ccd_state_setting(state, "XGRST"))
        return g_strdup(_("Held in reset"));
    return g_strjoin(
        ", ", ccd_state_setting(state, "RM") ? _("Normal readout") : _("Double-speed readout"),
        ccd_state_setting(state, "STDBY") ? shutter_text(state) : _("in standby"),
        ccd_state_setting(state, "CH") ? NULL : _("two sampling channels"), NULL);
}

static const char *why_inactive(const CcdState *state, const char *name)
{
    static const char *const in_word[] = {"SHUTTER", "SMD1", "SMD2", NULL};
    static const char *const need_shutter[] = {"SHUTTER", "TRIG", "ESG", "SMDE", NULL};
    const Cxd2437tqShutter shutter = cxd2437tq_shutter(state);

    if (g_str_equal(name, "INT"))
        return _("no effect on the charts");
    if (g_strv_contains(in_word, name) && !ccd_state_setting(state, "XGRST"))
        return _("XGRST is low");
    if (g_strv_contains(need_shutter, name) && shutter == CXD2437TQ_SHUTTER_OFF)
        return _("shutter is off");
    if (g_str_equal(name, "FSE") && shutter != CXD2437TQ_HIGH_SPEED)
        return _("high-speed shutter only");
    if (g_str_equal(name, "ESG") && ccd_state_setting(state, "SMDE"))
        return _("SMDE is high");
    return NULL;
}

char *cxd2437tq_describe_setting(const CcdState *state, const char *setting, gboolean *inactive)
{
    const char *const reason = why_inactive(state, setting);
    const gint32 count = ccd_state_setting(state, "SHUTTER");

    *inactive = reason != NULL;
    if (reason != NULL)
        return g_strdup(reason);
    if (g_str_equal(setting, "SMD1") || g_str_equal(setting, "SMD2"))
        return g_strdup_printf(_("both bits give: %s"), shutter_text(state));
    if (!g_str_equal(setting, "SHUTTER"))
        return NULL;
    if (cxd2437tq_shutter(state) == CXD2437TQ_HIGH_SPEED && count > cxd2437tq_field_lines(state))
        return g_strdup_printf(_("cut to %d lines"), cxd2437tq_field_lines(state));
    return g_strdup_printf(
        cxd2437tq_shutter(state) == CXD2437TQ_HIGH_SPEED
            ? g_dngettext(GETTEXT_PACKAGE, "%d line", "%d lines", (gulong)count)
            : g_dngettext(GETTEXT_PACKAGE, "%d field", "%d fields", (gulong)count),
        count);
}
