#include "analysis/checks/subject.h"

#define ALL_LEVELS ((CcdLevelSet)(CCD_LEVEL_BIT(CCD_MAX_LEVELS) - 1))

CcdSubject ccd_subject_of(const CcdTimeline *timeline, CcdTicks end)
{
    return (CcdSubject){.device = ccd_timeline_device(timeline),
                        .timeline = timeline,
                        .ticks_per_second = ccd_timeline_ticks_per_second(timeline),
                        .span = {0, MIN(end, ccd_timeline_last_cycle(timeline).end)}};
}

static CcdLead own_lead(const CcdSubject *subject, CcdIndex signal)
{
    if (subject->timeline == NULL)
        return subject->recorded[signal];
    return (CcdLead){ccd_timeline_trace(subject->timeline, signal),
                     {CCD_LEVEL_BIT(0), CCD_LEVEL_BIT(1), CCD_LEVEL_BIT(2)},
                     &subject->device->signals[signal]};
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

CcdLead ccd_subject_lead(const CcdSubject *subject, const CcdDevice *part, CcdIndex signal)
{
    const CcdDevice *const driver = subject->device;
    const CcdSignal *const wanted = &part->signals[signal];
    CcdIndex index = ccd_device_find(driver, CCD_LIST_SIGNALS, wanted->name, NULL);

    if (index != CCD_NONE && driver->signals[index].level_count == wanted->level_count &&
        driver->signals[index].active == wanted->active)
        return own_lead(subject, index);
    index = find_by_role(driver, part, signal);
    if (index == CCD_NONE)
        return (CcdLead){0};

    const CcdLead stand_in = own_lead(subject, index);
    CcdLead lead = {.trace = stand_in.trace, .signal = &driver->signals[index]};
    lead.shows[wanted->active] = stand_in.shows[lead.signal->active];
    return lead;
}

static CcdLevelSet shown_by(const CcdLead *lead, CcdLevelSet levels, CcdLevel level_count)
{
    CcdLevelSet shown = 0;

    for (CcdLevel level = 0; level < level_count; level++) {
        if (!(levels & CCD_LEVEL_BIT(level)))
            continue;
        if (lead->shows[level] == 0)
            return 0;
        shown |= lead->shows[level];
    }
    return shown;
}

CcdLevelSet ccd_lead_levels(const CcdLead *lead, CcdLevelSet levels, CcdLevel level_count)
{
    const CcdLevelSet these = shown_by(lead, levels, level_count);
    const CcdLevelSet others = shown_by(lead, ALL_LEVELS ^ levels, level_count);

    if (lead->trace == NULL)
        return 0;
    return these != 0 || others == 0 ? these : ALL_LEVELS ^ others;
}

CcdTap ccd_tap_of_subject(gconstpointer source, CcdSensorWire wire)
{
    const CcdWiredSubject *const wired = source;

    if (wire.levels == 0)
        return (CcdTap){0};

    const CcdLead lead = ccd_subject_lead(wired->subject, wired->part, wire.signal);
    const CcdLevelSet levels =
        ccd_lead_levels(&lead, wire.levels, wired->part->signals[wire.signal].level_count);
    return levels == 0 ? (CcdTap){0} : (CcdTap){lead.trace, levels, lead.signal->name};
}

CcdTaps ccd_subject_taps(const CcdSubject *subject, const CcdDevice *part)
{
    CcdTaps taps = {.ticks_per_second = subject->ticks_per_second,
                    .raster = subject->timeline ? ccd_timeline_raster(subject->timeline) : NULL,
                    .exposure_ends_at_readout_start = part->exposure_ends_at_readout_start};

    for (CcdIndex i = 0; i < part->signal_count; i++) {
        const CcdSignal *const signal = &part->signals[i];
        if (!ccd_role_bounds_exposure(signal->role))
            continue;

        const CcdLead lead = ccd_subject_lead(subject, part, i);
        const CcdLevelSet levels =
            ccd_lead_levels(&lead, CCD_LEVEL_BIT(signal->active), signal->level_count);
        if (levels != 0)
            ccd_taps_connect(&taps, signal->role, (CcdTap){lead.trace, levels, lead.signal->name});
    }
    ccd_taps_fit_kind(&taps, part->sensor, part->wiring, ccd_tap_of_subject,
                      &(CcdWiredSubject){subject, part});
    return taps;
}

gboolean ccd_subject_assumes(const CcdSubject *subject, const CcdEdge *edge)
{
    return subject->timeline != NULL &&
           ccd_parameters_origin_basis(ccd_timeline_parameters(subject->timeline), &edge->origin) ==
               CCD_BASIS_ASSUMED;
}
