#include "export/spice/circuits.h"

#include <glib/gi18n-lib.h>

static void add_pin(CcdExportedCircuits *exported, const CcdModel *model, const CcdNetwork *network,
                    CcdIndex signal)
{
    int circuit = 0;

    while (circuit < exported->circuit_count && exported->circuits[circuit].network != network)
        circuit++;
    if (circuit == exported->circuit_count)
        ccd_circuit_init(&exported->circuits[exported->circuit_count++], &exported->waveforms,
                         model->setup->parameters, network);
    exported->pins[exported->pin_count++] =
        (CcdExportedPin){circuit, ccd_pin_list_find(&network->pins, signal)};
}

gboolean ccd_exported_circuits_init(CcdExportedCircuits *exported, const CcdExportRequest *request,
                                    GError **error)
{
    const CcdDevice *const device = request->model->setup->device;
    const CcdIndex *const named = request->signals;
    g_autoptr(GString) others = g_string_new(NULL);

    if (!ccd_circuit_require(device, error))
        return FALSE;
    exported->waveforms = ccd_waveforms_of(request->model->timeline, CCD_TICKS_HORIZON);
    exported->circuit_count = exported->pin_count = 0;
    for (int i = 0; i < (named ? request->signal_count : device->signal_count); i++) {
        const CcdIndex signal = (CcdIndex)(named ? named[i] : i);
        const CcdNetwork *const network = ccd_device_network_of(device, signal);

        if (network != NULL)
            add_pin(exported, request->model, network, signal);
        else if (named)
            g_string_append_printf(others, "%s%s", others->len > 0 ? ", " : "",
                                   device->signals[signal].name);
    }
    if (exported->pin_count == 0) {
        g_set_error(error, CCD_ERROR, CCD_ERROR_BAD_VALUE,
                    _("none of these signals is in the equivalent circuit: %s"), others->str);
        return FALSE;
    }
    if (others->len > 0)
        ccd_diagnostics_warn(request->warnings,
                             _("These signals are not in the equivalent circuit, and are left "
                               "out: %s"),
                             others->str);
    return TRUE;
}

gint64 ccd_exported_circuits_count_edges(const CcdExportedCircuits *exported, CcdSpan span)
{
    gint64 edges = 0;

    for (int i = 0; i < exported->circuit_count; i++)
        edges += ccd_clocks_count_edges(&exported->circuits[i].clocks, span);
    return edges;
}

gboolean ccd_exported_circuits_refuse(const CcdExportRequest *request, GError **error)
{
    g_autofree char *name = g_filename_display_name(request->path);

    g_set_error(error, CCD_ERROR, CCD_ERROR_BAD_VALUE,
                _("%s: a network would have to follow more than %d edges at once; export a shorter "
                  "span, or leave out the pixel-rate signals"),
                name, CCD_MAX_STEPS);
    return FALSE;
}
