#include "compare/calibration/calibration.h"

#include "compare/calibration/survey.h"

#include <glib/gi18n-lib.h>

/* Two or three rounds settle a real board. This stops readings that never would. */
#define MAX_ROUNDS 8

typedef gboolean (*Step)(CcdSurvey *survey, GError **error);

typedef struct {
    const CcdMatching *matching;
    const CcdTicks *start;
    const CcdProgress *progress;
    CcdSetup *setup;         /* As far as it has come */
    CcdAlignment *alignment; /* To that setup; NULL once it has changed */
    CcdEstimate *readings;
} Fit;

gboolean ccd_survey_is_open(const CcdSurvey *survey, CcdIndex parameter)
{
    return parameter != CCD_NONE &&
           survey->setup->device->parameters[parameter].basis == CCD_BASIS_ASSUMED;
}

static gboolean is_change(const Fit *fit, CcdIndex parameter)
{
    return fit->readings[parameter].shown &&
           fit->readings[parameter].value !=
               ccd_parameters_value(fit->setup->parameters, parameter);
}

/* Takes the changed readings from `first` to just before `end`, if their edges fit together. */
static gboolean try_readings(Fit *fit, CcdIndex first, CcdIndex end)
{
    g_autoptr(CcdSetup) trial = ccd_setup_copy(fit->setup);
    gboolean any = FALSE;

    for (CcdIndex i = first; i < end; i++)
        any |= is_change(fit, i) &&
               ccd_parameters_set(trial->parameters, i, fit->readings[i].value, NULL, NULL);

    g_autoptr(CcdTimeline) timeline = any ? ccd_timeline_new(trial, NULL) : NULL;
    if (timeline == NULL)
        return FALSE;
    ccd_setup_free(fit->setup);
    fit->setup = g_steal_pointer(&trial);
    g_clear_pointer(&fit->alignment, ccd_alignment_unref);
    return TRUE;
}

static gboolean take_readings(Fit *fit)
{
    const CcdIndex count = fit->setup->device->parameter_count;
    gboolean any = FALSE;

    if (try_readings(fit, 0, count))
        return TRUE;
    for (CcdIndex i = 0; i < count; i++)
        any |= is_change(fit, i) && try_readings(fit, i, (CcdIndex)(i + 1));
    return any;
}

static gboolean align(Fit *fit, GError **error)
{
    if (fit->alignment != NULL)
        return TRUE;

    g_autoptr(CcdTimeline) timeline = ccd_timeline_new(fit->setup, error);
    if (timeline != NULL)
        fit->alignment =
            ccd_alignment_new_near(fit->matching, timeline, fit->start, fit->progress, error);
    return fit->alignment != NULL;
}

/* Goes round until nothing changes, since each value that is put right lets others be seen. */
static gboolean settle(Fit *fit, const CcdProgress *progress, GError **error)
{
    static const Step steps[] = {ccd_survey_lengths, ccd_survey_lines, ccd_survey_edges};
    const gsize step_count = G_N_ELEMENTS(steps);
    gboolean changed = TRUE;

    for (int round = 0; changed && round < MAX_ROUNDS; round++) {
        changed = FALSE;
        memset(fit->readings, 0, (gsize)fit->setup->device->parameter_count * sizeof(CcdEstimate));
        for (gsize i = 0; i < step_count; i++) {
            if (!ccd_progress_update(progress, 1 - 1 / (1 + round + (double)i / (double)step_count),
                                     error) ||
                !align(fit, error))
                return FALSE;

            CcdSurvey survey = {fit->alignment, fit->setup, fit->progress, fit->readings};
            if (fit->alignment->landmark != CCD_ALIGNED_ON_NOTHING && !steps[i](&survey, error))
                return FALSE;
            changed |= take_readings(fit);
        }
    }
    return align(fit, error);
}

static void list_proposals(const Fit *fit, const CcdSetup *original, CcdCalibration *calibration)
{
    const CcdDevice *const device = original->device;
    CcdDiagnostics *const warnings = calibration->warnings = ccd_diagnostics_new();

    calibration->proposals = g_new(CcdProposal, (gsize)device->parameter_count);
    for (CcdIndex i = 0; i < device->parameter_count; i++) {
        const CcdProposal proposal = {i, ccd_parameters_value(original->parameters, i),
                                      ccd_parameters_value(fit->setup->parameters, i),
                                      fit->readings[i].uncertainty};
        const gboolean changes = proposal.new_value != proposal.old_value;

        if (is_change(fit, i)) {
            ccd_diagnostics_warn(warnings,
                                 _("The capture suggests %.12g for %s, but the model's edges would "
                                   "not fit together."),
                                 fit->readings[i].value, device->parameters[i].name);
        }
        if (changes || (fit->readings[i].shown && !is_change(fit, i) &&
                        !ccd_parameters_is_set(original->parameters, i))) {
            calibration->proposals[calibration->proposal_count++] = proposal;
            calibration->change_count += changes ? 1 : 0;
        }
    }
    if (fit->alignment->line_sync == CCD_NONE)
        ccd_diagnostics_warn(warnings,
                             _("Without the line sync, edges are measured only against each "
                               "other, and no assumed clock number is confirmed."));
}

CcdCalibration *ccd_calibration_new(const CcdMatching *matching, const CcdSetup *setup,
                                    const CcdTicks *start, const CcdProgress *progress,
                                    GError **error)
{
    g_autofree CcdEstimate *readings = g_new0(CcdEstimate, (gsize)setup->device->parameter_count);
    const CcdProgress quiet = {.cancellable = progress ? progress->cancellable : NULL};
    Fit fit = {matching, start, &quiet, ccd_setup_copy(setup), NULL, readings};
    CcdCalibration *calibration = NULL;

    if (settle(&fit, progress, error)) {
        calibration = g_new0(CcdCalibration, 1);
        calibration->source = g_utf8_make_valid(matching->capture->name, -1);
        list_proposals(&fit, setup, calibration);
    }
    g_clear_pointer(&fit.alignment, ccd_alignment_unref);
    ccd_setup_free(fit.setup);
    return calibration;
}

void ccd_calibration_free(CcdCalibration *calibration)
{
    g_free(calibration->proposals);
    g_free(calibration->source);
    ccd_diagnostics_free(calibration->warnings);
    g_free(calibration);
}

CcdSetup *ccd_calibration_apply(const CcdCalibration *calibration, const CcdSetup *setup,
                                const gboolean *accepted, GError **error)
{
    g_autoptr(CcdSetup) result = ccd_setup_copy(setup);

    for (guint i = 0; i < calibration->proposal_count; i++) {
        const CcdProposal *const proposal = &calibration->proposals[i];
        if ((accepted == NULL || accepted[i]) &&
            !ccd_parameters_set(result->parameters, proposal->parameter, proposal->new_value,
                                calibration->source, error))
            return NULL;
    }

    g_autoptr(CcdTimeline) timeline = ccd_timeline_new(result, error);
    return timeline != NULL ? g_steal_pointer(&result) : NULL;
}
