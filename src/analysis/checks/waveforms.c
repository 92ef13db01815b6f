#include "analysis/checks/waveforms.h"

#define ALL_LEVELS ((CcdLevelSet)(CCD_LEVEL_BIT(CCD_MAX_LEVELS) - 1))

CcdWaveforms ccd_waveforms_of(const CcdTimeline *timeline, CcdTicks end)
{
    return (CcdWaveforms){.device = ccd_timeline_device(timeline),
                          .timeline = timeline,
                          .ticks_per_second = ccd_timeline_ticks_per_second(timeline),
                          .span = {0, MIN(end, ccd_timeline_last_cycle(timeline).end)}};
}

static CcdProbedSignal own_probe(const CcdWaveforms *waveforms, CcdIndex signal)
{
    if (waveforms->timeline == NULL)
        return waveforms->recorded[signal];
    return (CcdProbedSignal){ccd_timeline_trace(waveforms->timeline, signal),
                             {CCD_LEVEL_BIT(0), CCD_LEVEL_BIT(1), CCD_LEVEL_BIT(2)},
                             &waveforms->device->signals[signal]};
}

/* The second readout signal of one part stands for the second of the other, and so on. Where the
 * driver has fewer, its last stands for the rest. */
static CcdIndex find_by_role(const CcdDevice *driver, const CcdDevice *part, CcdIndex signal)
{
    const CcdSignalRole role = part->signals[signal].role;
    CcdIndex found = CCD_NONE;
    int before = 0;

    for (CcdIndex i = 0; i < signal; i++)
        before += part->signals[i].role == role;
    for (CcdIndex i = 0; role != CCD_ROLE_NONE && before >= 0 && i < driver->signal_count; i++) {
        if (driver->signals[i].role == role) {
            found = i;
            before--;
        }
    }
    return found;
}

CcdProbedSignal ccd_waveforms_probe(const CcdWaveforms *waveforms, const CcdDevice *part,
                                    CcdIndex signal)
{
    const CcdDevice *const driver = waveforms->device;
    const CcdSignal *const wanted = &part->signals[signal];
    CcdIndex index = ccd_device_find(driver, CCD_LIST_SIGNALS, wanted->name, NULL);

    if (index != CCD_NONE && driver->signals[index].level_count == wanted->level_count &&
        driver->signals[index].active == wanted->active)
        return own_probe(waveforms, index);
    index = find_by_role(driver, part, signal);
    if (index == CCD_NONE)
        return (CcdProbedSignal){0};

    const CcdProbedSignal stand_in = own_probe(waveforms, index);
    CcdProbedSignal probe = {.trace = stand_in.trace, .signal = &driver->signals[index]};
    probe.shows[wanted->active] = stand_in.shows[probe.signal->active];
    return probe;
}

static CcdLevelSet shown_by(const CcdProbedSignal *probe, CcdLevelSet levels, CcdLevel level_count)
{
    CcdLevelSet shown = 0;

    for (CcdLevel level = 0; level < level_count; level++) {
        if (!(levels & CCD_LEVEL_BIT(level)))
            continue;
        if (probe->shows[level] == 0)
            return 0;
        shown |= probe->shows[level];
    }
    return shown;
}

CcdLevelSet ccd_probed_levels(const CcdProbedSignal *probe, CcdLevelSet levels,
                              CcdLevel level_count)
{
    const CcdLevelSet these = shown_by(probe, levels, level_count);
    const CcdLevelSet others = shown_by(probe, ALL_LEVELS ^ levels, level_count);

    if (probe->trace == NULL)
        return 0;
    return these != 0 || others == 0 ? these : ALL_LEVELS ^ others;
}

CcdTap ccd_tap_of_waveforms(gconstpointer source, CcdSensorWire wire)
{
    const CcdWiredWaveforms *const wired = source;

    if (wire.levels == 0)
        return (CcdTap){0};

    const CcdProbedSignal probe = ccd_waveforms_probe(wired->waveforms, wired->part, wire.signal);
    const CcdLevelSet levels =
        ccd_probed_levels(&probe, wire.levels, wired->part->signals[wire.signal].level_count);
    return levels == 0 ? (CcdTap){0} : (CcdTap){probe.trace, levels, probe.signal->name};
}

CcdTaps ccd_waveforms_taps(const CcdWaveforms *waveforms, const CcdDevice *part)
{
    CcdTaps taps = {.ticks_per_second = waveforms->ticks_per_second,
                    .raster = waveforms->timeline ? ccd_timeline_raster(waveforms->timeline) : NULL,
                    .exposure_ends_at_readout_start = part->exposure_ends_at_readout_start};

    for (CcdIndex i = 0; i < part->signal_count; i++) {
        const CcdSignal *const signal = &part->signals[i];
        if (!ccd_role_bounds_exposure(signal->role))
            continue;

        const CcdProbedSignal probe = ccd_waveforms_probe(waveforms, part, i);
        const CcdLevelSet levels =
            ccd_probed_levels(&probe, CCD_LEVEL_BIT(signal->active), signal->level_count);
        if (levels != 0)
            ccd_taps_connect(&taps, signal->role,
                             (CcdTap){probe.trace, levels, probe.signal->name});
    }
    ccd_taps_fit_kind(&taps, part->sensor, part->wiring, ccd_tap_of_waveforms,
                      &(CcdWiredWaveforms){waveforms, part});
    return taps;
}

gboolean ccd_waveforms_assumes(const CcdWaveforms *waveforms, const CcdEdge *edge)
{
    return waveforms->timeline != NULL &&
           ccd_parameters_origin_basis(ccd_timeline_parameters(waveforms->timeline),
                                       &edge->origin) == CCD_BASIS_ASSUMED;
}
