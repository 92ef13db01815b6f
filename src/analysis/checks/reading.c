#include "analysis/checks/reading.h"

gboolean ccd_rule_check_record(const CcdRuleCheck *check, double value, CcdTicks time,
                               const CcdProbedSignal *probe)
{
    CcdReading *const reading = check->reading;

    reading->faults += ccd_rule_check_is_worse(check, value, check->sure_fault);
    if (reading->found && !ccd_rule_check_is_worse(check, value, reading->value))
        return FALSE;
    reading->found = TRUE;
    reading->value = value;
    reading->time = time;
    reading->signal = probe->signal;
    reading->assumed = FALSE;
    return TRUE;
}

CcdLevelSet ccd_rule_check_connect(const CcdRuleCheck *check, CcdIndex signal, CcdLevelSet levels,
                                   CcdProbedSignal *probe)
{
    const CcdSignal *const wanted = &check->part->signals[signal];

    *probe = ccd_waveforms_probe(check->waveforms, check->part, signal);

    const CcdLevelSet shown = ccd_probed_levels(probe, levels, wanted->level_count);
    if (shown == 0 && !g_ptr_array_find(check->reading->missing, wanted->name, NULL))
        g_ptr_array_add(check->reading->missing, (gpointer)wanted->name);
    return shown;
}

double ccd_waveforms_ns(const CcdWaveforms *waveforms, CcdTicks ticks)
{
    return 1e9 * ccd_ticks_to_seconds(ticks, waveforms->ticks_per_second);
}
