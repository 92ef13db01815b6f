#include "analysis/edit/setting_text.h"

#include "analysis/figures.h"
#include "device/value_text.h"
#include "engine/meaning.h"
#include "engine/sequencer.h"

#include <glib/gi18n-lib.h>

char *ccd_setting_value_label(const CcdSetting *setting, gint32 value)
{
    return setting->choice_count > 0 ? g_strdup(setting->choices[value].label)
                                     : ccd_setting_to_number_text(setting, value);
}

void ccd_count_shutter_pulses(const CcdTimeline *steady, CcdIndex signal, gint64 counts[2])
{
    const CcdTrace *const trace = ccd_timeline_trace(steady, signal);
    const CcdLevel active = ccd_timeline_device(steady)->signals[signal].active;
    CcdSpan span = ccd_raster_locate(ccd_timeline_raster(steady), 0).field;
    CcdReadout readout;
    const gboolean reads_out = ccd_readout_next(steady, 0, &readout);

    for (int i = 0; i < 2; i++) {
        if (reads_out) {
            span.start = readout.last.time;
            ccd_readout_next(steady, span.start, &readout);
            span.end = readout.last.time;
        }
        counts[i] = ccd_trace_count_arrivals(trace, span, active);
    }
}

gboolean ccd_shutter_count_is_cut(const CcdTimeline *timeline)
{
    const CcdDiagnostics *const found = ccd_timeline_diagnostics(timeline);

    return ccd_diagnostics_find(found, "shutter-count-cut") != NULL ||
           ccd_diagnostics_find(found, "shutter-range") != NULL;
}

static gboolean sets_pulse_count(const CcdState *state, CcdIndex setting)
{
    CcdShutterScheme scheme = {0};

    state->device->sequencer->shutter_scheme(state, &scheme);
    for (gint32 i = 0; i < scheme.range_count; i++) {
        if (g_strcmp0(scheme.ranges[i].fine.setting, state->device->settings[setting].name) == 0)
            return TRUE;
    }
    return FALSE;
}

static char *describe_pulses(const CcdTimeline *steady, CcdIndex signal)
{
    gint64 counts[2];

    ccd_count_shutter_pulses(steady, signal, counts);
    if (counts[0] == 0 && counts[1] == 0)
        return g_strdup(_("no pulses"));

    char *const text =
        counts[0] != counts[1]
            ? g_strdup_printf(_("%ld and %ld pulses"), (long)counts[0], (long)counts[1])
            : g_strdup_printf(
                  g_dngettext(GETTEXT_PACKAGE, "%ld pulse", "%ld pulses", (gulong)counts[0]),
                  (long)counts[0]);
    if (!ccd_shutter_count_is_cut(steady))
        return text;

    g_autofree char *left = text;
    return g_strdup_printf(_("cut to %s"), left);
}

char *ccd_setting_caption(const CcdParameters *parameters, const gint32 *values, CcdIndex setting,
                          gboolean *inactive)
{
    const CcdDevice *const device = ccd_parameters_device(parameters);
    char *const meaning = ccd_meaning_of_setting(parameters, values, setting, inactive);

    if (meaning != NULL ||
        !sets_pulse_count(&(CcdState){device, parameters, values, NULL}, setting))
        return meaning;

    g_autoptr(CcdTimeline) steady = ccd_figures_timeline(parameters, values, NULL);
    for (CcdIndex i = 0; steady != NULL && i < device->signal_count; i++) {
        if (device->signals[i].role == CCD_ROLE_SHUTTER)
            return describe_pulses(steady, i);
    }
    return NULL;
}
