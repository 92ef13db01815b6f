#include "analysis/checks/reading.h"

gboolean ccd_gauge_record(const CcdGauge *gauge, double value, CcdTicks time, const CcdLead *lead)
{
    CcdReading *const reading = gauge->reading;

    reading->faults += ccd_gauge_is_worse(gauge, value, gauge->sure_fault);
    if (reading->found && !ccd_gauge_is_worse(gauge, value, reading->value))
        return FALSE;
    reading->found = TRUE;
    reading->value = value;
    reading->time = time;
    reading->signal = lead->signal;
    reading->assumed = FALSE;
    return TRUE;
}

CcdLevelSet ccd_gauge_connect(const CcdGauge *gauge, CcdIndex signal, CcdLevelSet levels,
                              CcdLead *lead)
{
    const CcdSignal *const wanted = &gauge->part->signals[signal];

    *lead = ccd_subject_lead(gauge->subject, gauge->part, signal);

    const CcdLevelSet shown = ccd_lead_levels(lead, levels, wanted->level_count);
    if (shown == 0 && !g_ptr_array_find(gauge->reading->missing, wanted->name, NULL))
        g_ptr_array_add(gauge->reading->missing, (gpointer)wanted->name);
    return shown;
}

double ccd_subject_ns(const CcdSubject *subject, CcdTicks ticks)
{
    return 1e9 * ccd_ticks_to_seconds(ticks, subject->ticks_per_second);
}
