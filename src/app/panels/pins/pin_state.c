#include "app/panels/pins/pin_state.h"

#include <glib/gi18n-lib.h>

static char *setting_text(const CcdModel *model, const CcdPin *pin, CcdTicks time)
{
    const CcdDevice *device = model->setup->device;
    const CcdIndex index = ccd_device_find(device, CCD_LIST_SETTINGS, pin->name, NULL);

    if (index == CCD_NONE || device->settings[index].kind != CCD_SETTING_PIN)
        return NULL;
    return g_strdup(ccd_timeline_values_at(model->timeline, time)[index] ? _("High") : _("Low"));
}

static gboolean is_assumed_within(const CcdModel *model, const CcdEdge *edge, CcdSpan line)
{
    return edge->time >= line.start && edge->time < line.end &&
           ccd_parameters_origin_basis(model->setup->parameters, &edge->origin) ==
               CCD_BASIS_ASSUMED;
}

/* Only the neighbouring edges in the same line count: further ones would put every level in doubt.
 */
static gboolean is_assumed_at(const CcdModel *model, const CcdTrace *trace, CcdTicks time)
{
    const CcdSpan line = ccd_raster_locate(ccd_timeline_raster(model->timeline), time).line;
    CcdEdge edge;

    return (ccd_trace_previous_edge(trace, time + 1, &edge) &&
            is_assumed_within(model, &edge, line)) ||
           (ccd_trace_next_edge(trace, time, &edge) && is_assumed_within(model, &edge, line));
}

static char *level_text(const CcdSignal *signal, CcdLevel level)
{
    const char *name = signal->level_names[level];

    if (g_str_equal(name, "H") || g_str_equal(name, "L"))
        return g_strdup(*name == 'H' ? _("High") : _("Low"));
    return g_strdup(name);
}

char *ccd_pin_state_text(const CcdModel *model, const CcdPin *pin, CcdSpan span, gboolean *assumed)
{
    *assumed = FALSE;
    if (pin->signal == CCD_NONE)
        return setting_text(model, pin, span.start);

    const CcdSignal *signal = &model->setup->device->signals[pin->signal];
    const CcdTrace *trace = ccd_timeline_trace(model->timeline, pin->signal);
    const gint64 edges = span.end > span.start ? ccd_trace_count_edges(trace, span) : 0;

    if (edges > 0 && signal->pixel_rate)
        return g_strdup(_("Running"));
    *assumed = is_assumed_at(model, trace, span.start);
    if (edges > 0)
        return g_strdup_printf(
            g_dngettext(GETTEXT_PACKAGE, "%lld edge", "%lld edges", (gulong)edges),
            (long long)edges);
    return level_text(signal, ccd_trace_level_at(trace, span.start));
}
