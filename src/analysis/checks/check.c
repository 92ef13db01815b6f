#include "analysis/checks/check.h"

#include "analysis/checks/judge.h"
#include "analysis/volts/judge.h"
#include "device/electrical.h"
#include "device/rule.h"

static gboolean is_rule_code(const CcdDevice *device, const char *code)
{
    for (CcdIndex i = 0; i < device->rule_count; i++) {
        if (g_str_equal(device->rules[i].code, code))
            return TRUE;
    }
    return g_str_equal(code, CCD_RATING_CODE);
}

CcdVerdicts *ccd_check_model(const CcdModel *model, const CcdDevice *sensor, CcdTicks end)
{
    const CcdWaveforms waveforms = ccd_waveforms_of(model->timeline, end);
    CcdVerdicts *const verdicts = ccd_verdicts_new(waveforms.ticks_per_second);

    /* Rules give their worst case, which may be past the end, so they are judged again. */
    for (guint i = 0; i < ccd_diagnostics_length(model->diagnostics); i++) {
        const CcdDiagnostic *const finding = ccd_diagnostics_get(model->diagnostics, i);
        if ((!finding->placed || finding->time < end) &&
            !is_rule_code(waveforms.device, finding->code))
            ccd_diagnostics_add(verdicts->diagnostics, finding, "%s", finding->message);
    }
    ccd_judge_parameters(model->setup->parameters, verdicts);
    ccd_judge_rules(&waveforms, model->setup->parameters, NULL, verdicts);
    ccd_judge_waveforms(&waveforms, model->setup->parameters, verdicts);
    ccd_judge_ratings(&waveforms, model->setup->parameters, verdicts);
    if (sensor != NULL && sensor != waveforms.device) {
        g_autoptr(CcdParameters) limits = ccd_parameters_new(sensor);

        ccd_judge_voltages(&waveforms, sensor, verdicts);
        ccd_judge_rules(&waveforms, limits, NULL, verdicts);
        ccd_judge_waveforms(&waveforms, limits, verdicts);
        ccd_judge_ratings(&waveforms, limits, verdicts);
        ccd_judge_charge(&waveforms, sensor, model->figures.pixel_clock_hz, verdicts);
    }
    ccd_verdicts_note_unjudged(verdicts);
    ccd_judge_list_unchecked(waveforms.device, verdicts);
    if (sensor != NULL && sensor != waveforms.device)
        ccd_judge_list_unchecked(sensor, verdicts);
    return verdicts;
}

void ccd_check_own_rules(const CcdTimeline *timeline, const CcdProgress *progress,
                         CcdDiagnostics *diagnostics)
{
    const CcdWaveforms waveforms = ccd_waveforms_of(timeline, CCD_TICKS_HORIZON);
    g_autoptr(CcdVerdicts) verdicts = ccd_verdicts_new(waveforms.ticks_per_second);

    ccd_judge_rules(&waveforms, ccd_timeline_parameters(timeline), progress, verdicts);
    ccd_judge_ratings(&waveforms, ccd_timeline_parameters(timeline), verdicts);
    ccd_verdicts_note_unjudged(verdicts);
    ccd_diagnostics_merge(diagnostics, verdicts->diagnostics);
}
