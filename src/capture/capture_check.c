#include "capture/capture_check.h"

#include "analysis/checks/judge.h"

#include <glib/gi18n-lib.h>

/* Of the whole job; the charge model takes the rest. */
#define SHARE_OF_RULES 0.8

static CcdProbedSignal probe_of(const CcdMatching *matching, CcdIndex index)
{
    const CcdMatch *const match = ccd_matching_signal(matching, index);
    CcdProbedSignal probe = {.signal = &matching->device->signals[index]};

    if (match == NULL)
        return probe;
    probe.trace = match->trace;
    for (CcdLevel level = 0; level < probe.signal->level_count; level++) {
        int alike = 0;
        for (CcdLevel other = 0; other < probe.signal->level_count; other++)
            alike += match->seen_as[other] == match->seen_as[level];
        probe.shows[level] = alike == 1 ? CCD_LEVEL_BIT(match->seen_as[level]) : 0;
    }
    return probe;
}

/* `probes` has room for each signal, and must outlive the result. */
static CcdWaveforms waveforms_of(const CcdMatching *matching, CcdProbedSignal *probes)
{
    for (CcdIndex i = 0; i < matching->device->signal_count; i++)
        probes[i] = probe_of(matching, i);
    return (CcdWaveforms){.device = matching->device,
                          .recorded = probes,
                          .ticks_per_second = matching->capture->ticks_per_second,
                          .span = {matching->span.start, matching->span.end + 1},
                          .resolution = matching->capture->resolution};
}

CcdTaps ccd_capture_taps(const CcdMatching *matching)
{
    CcdProbedSignal probes[CCD_MAX_SIGNALS];
    const CcdWaveforms waveforms = waveforms_of(matching, probes);
    CcdTaps taps = ccd_waveforms_taps(&waveforms, matching->device);

    taps.first_time = matching->span.start;
    return taps;
}

static const char *example_pin(const CcdMatching *matching)
{
    const CcdDevice *const device = matching->device;

    for (CcdIndex i = 0; i < device->signal_count; i++) {
        if (device->signals[i].role == CCD_ROLE_READOUT)
            return device->signals[i].name;
    }
    return device->signals[0].name;
}

/* A pulse's width is judged at one level, so a wrong guess would measure the gaps instead. */
static void note_inversions(const CcdMatching *matching, CcdDiagnostics *diagnostics)
{
    g_autoptr(GString) pins = g_string_new(NULL);

    for (guint i = 0; i < matching->match_count; i++) {
        const CcdMatch *const match = &matching->matches[i];
        if (match->inverted_by_name)
            ccd_list_append(pins, "%s = %s", match->pin, match->source);
    }
    if (pins->len > 0)
        ccd_diagnostics_add(
            diagnostics,
            &(CcdDiagnostic){.severity = CCD_SEVERITY_NOTE, .code = "channel-inverted"},
            _("Channels marked ! were inverted, because their names say that they have the "
              "opposite "
              "polarity to the pin: %s. --map takes a channel as it is."),
            pins->str);
}

CcdVerdicts *ccd_check_capture(const CcdMatching *matching, const CcdModel *model,
                               const CcdDevice *sensor, const CcdProgress *progress, GError **error)
{
    const CcdDevice *const device = matching->device;
    const CcdDevice *const judge = sensor != NULL ? sensor : device;
    g_autoptr(CcdVerdicts) verdicts = ccd_verdicts_new(matching->capture->ticks_per_second);
    CcdProbedSignal probes[CCD_MAX_SIGNALS];
    const CcdWaveforms waveforms = waveforms_of(matching, probes);
    const CcdProgress *const of_rules = CCD_PROGRESS_PART(progress, 0, SHARE_OF_RULES);

    ccd_judge_rules(&waveforms, model->setup->parameters, judge == device ? of_rules : NULL,
                    verdicts);
    if (judge != device) {
        g_autoptr(CcdParameters) limits = ccd_parameters_new(judge);
        ccd_judge_rules(&waveforms, limits, of_rules, verdicts);
    }
    if (!ccd_progress_update(progress, SHARE_OF_RULES, error))
        return NULL;
    ccd_judge_charge(&waveforms, judge, model->figures.pixel_clock_hz, verdicts);
    if (judge->kind == CCD_PART_SENSOR)
        ccd_judge_voltages(&waveforms, judge, verdicts);
    if (!ccd_verdicts_judged_any(verdicts)) {
        g_autofree char *problem = g_strdup_printf(
            _("The capture holds no pulse that a rule of the %s applies to."), judge->name);
        ccd_matching_fail(matching, problem, example_pin(matching), error);
        return NULL;
    }
    note_inversions(matching, verdicts->diagnostics);
    ccd_verdicts_note_unjudged(verdicts);
    return g_steal_pointer(&verdicts);
}
