#include "analysis/model.h"

static gboolean any_event_has_acted(const CcdTimeline *timeline, CcdTicks time)
{
    for (guint i = 0; i < ccd_timeline_event_count(timeline); i++) {
        const CcdOutcome *const outcome = ccd_timeline_outcome(timeline, i);
        if (outcome->sent <= time && outcome->fate != CCD_FATE_IGNORED)
            return TRUE;
    }
    return FALSE;
}

static CcdModel *model_of(const CcdSetup *setup, CcdTimeline *timeline, CcdTicks at, GError **error)
{
    const gsize values_size = (gsize)setup->device->setting_count * sizeof(gint32);
    const gint32 *const values =
        any_event_has_acted(timeline, at) ? ccd_timeline_values_at(timeline, at) : setup->values;
    g_autoptr(CcdModel) model = g_atomic_rc_box_new0(CcdModel);

    model->setup = ccd_setup_copy(setup);
    model->timeline = ccd_timeline_ref(timeline);
    model->at = at;
    model->values = g_memdup2(values, values_size);
    model->diagnostics = ccd_diagnostics_new();
    if (!ccd_figures_measure(setup->parameters, values, &model->figures, error))
        return NULL;

    CcdFigures first = model->figures;
    if (memcmp(values, setup->values, values_size) != 0 &&
        !ccd_figures_measure(setup->parameters, setup->values, &first, error))
        return NULL;
    model->first_frame_ticks = first.frame_ticks;
    ccd_assumptions_find(setup->parameters, values, &model->figures, &model->assumptions);
    ccd_diagnostics_merge(model->diagnostics, ccd_timeline_diagnostics(timeline));
    return g_steal_pointer(&model);
}

CcdModel *ccd_model_new(const CcdSetup *setup, const CcdPosition *at, GError **error)
{
    g_autoptr(CcdTimeline) timeline = ccd_timeline_new(setup, error);
    CcdTicks time = 0;

    if (timeline == NULL || (at != NULL && !ccd_timeline_resolve(timeline, at, &time, error)))
        return NULL;
    return model_of(setup, timeline, time, error);
}

CcdModel *ccd_model_new_at(const CcdModel *model, CcdTicks at, GError **error)
{
    return model_of(model->setup, model->timeline, at, error);
}

CcdModel *ccd_model_ref(CcdModel *model)
{
    return g_atomic_rc_box_acquire(model);
}

static void model_clear(gpointer data)
{
    CcdModel *const model = data;

    ccd_diagnostics_free(model->diagnostics);
    ccd_assumptions_clear(&model->assumptions);
    g_free(model->values);
    ccd_timeline_unref(model->timeline);
    ccd_setup_free(model->setup);
}

void ccd_model_unref(CcdModel *model)
{
    g_atomic_rc_box_release_full(model, model_clear);
}
