#include "capture/capture_check.h"

#include "analysis/checks/judge.h"

#include <glib/gi18n-lib.h>

/* Of the whole job; the charge model takes the rest. */
#define SHARE_OF_RULES 0.8

static CcdLead lead_of(const CcdMatching *matching, CcdIndex index)
{
    const CcdMatch *const match = ccd_matching_signal(matching, index);
    CcdLead lead = {.signal = &matching->device->signals[index]};

    if (match == NULL)
        return lead;
    lead.trace = match->trace;
    for (CcdLevel level = 0; level < lead.signal->level_count; level++) {
        int alike = 0;
        for (CcdLevel other = 0; other < lead.signal->level_count; other++)
            alike += match->seen_as[other] == match->seen_as[level];
        lead.shows[level] = alike == 1 ? CCD_LEVEL_BIT(match->seen_as[level]) : 0;
    }
    return lead;
}

static gboolean keep_going(double fraction, gpointer progress)
{
    return ccd_progress_update(progress, SHARE_OF_RULES * fraction, NULL);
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

CcdVerdicts *ccd_check_capture(const CcdMatching *matching, const CcdModel *model,
                               const CcdDevice *sensor, const CcdProgress *progress, GError **error)
{
    const CcdCapture *const capture = matching->capture;
    const CcdDevice *const device = matching->device;
    const CcdDevice *const judge = sensor != NULL ? sensor : device;
    g_autofree CcdLead *leads = g_new(CcdLead, device->signal_count);
    g_autoptr(CcdVerdicts) verdicts = ccd_verdicts_new(capture->ticks_per_second);
    const CcdSubject subject = {.device = device,
                                .recorded = leads,
                                .ticks_per_second = capture->ticks_per_second,
                                .span = {matching->span.start, matching->span.end + 1},
                                .resolution = capture->resolution};

    for (CcdIndex i = 0; i < device->signal_count; i++)
        leads[i] = lead_of(matching, i);
    ccd_judge_rules(&subject, model->setup->parameters, judge == device ? keep_going : NULL,
                    (gpointer)progress, verdicts);
    if (judge != device) {
        g_autoptr(CcdParameters) limits = ccd_parameters_new(judge);
        ccd_judge_rules(&subject, limits, keep_going, (gpointer)progress, verdicts);
    }
    if (!ccd_progress_update(progress, SHARE_OF_RULES, error))
        return NULL;
    ccd_judge_charge(&subject, judge, model->figures.pixel_clock_hz, verdicts);
    if (judge->kind == CCD_PART_SENSOR)
        ccd_judge_voltages(&subject, judge, verdicts);
    if (!ccd_verdicts_judged_any(verdicts)) {
        g_autofree char *problem = g_strdup_printf(
            _("The capture holds no pulse that a rule of the %s applies to."), judge->name);
        ccd_matching_fail(matching, problem, example_pin(matching), error);
        return NULL;
    }
    ccd_verdicts_note_unjudged(verdicts);
    return g_steal_pointer(&verdicts);
}
