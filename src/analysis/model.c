#include "analysis/model.h"

#include "analysis/checks/check.h"
#include "analysis/checks/serial_rules.h"
#include "analysis/sensor/checks.h"
#include "analysis/sequence/pictures.h"

/* How far a long sequence's work has come after each of these. */
#define TIMELINE_DONE 0.3
#define FIGURES_DONE 0.7
#define SENSOR_DONE 0.8

static gboolean any_event_has_acted(const CcdTimeline *timeline, CcdTicks time)
{
    for (guint i = 0; i < ccd_timeline_event_count(timeline); i++) {
        const CcdOutcome *const outcome = ccd_timeline_outcome(timeline, i);
        if (outcome->sent <= time && outcome->fate != CCD_FATE_IGNORED)
            return TRUE;
    }
    return FALSE;
}

static gboolean measure_output(CcdModel *model, GError **error)
{
    const CcdSetup *const setup = model->setup;
    const CcdDevice *const device = setup->device;

    if (device->sensor == NULL)
        return TRUE;

    g_autoptr(CcdTimeline) steady =
        setup->events->len == 0 ? ccd_timeline_ref(model->timeline)
                                : ccd_figures_timeline(setup->parameters, model->values, error);
    if (steady == NULL)
        return FALSE;

    CcdSensorDrive drive = ccd_sensor_drive_of(steady, device->sensor, device->wiring);
    model->drive = ccd_sensor_drive_of(model->timeline, device->sensor, device->wiring);
    model->drive.fields = ccd_field_cache_new(&model->drive);

    /* On the way to a still, bias control is a passing step and not a fault of the mode. */
    const CcdTrace *const shutter = model->drive.taps.mechanical_shutter.trace;
    CcdEdge closing;
    if (shutter != NULL && ccd_trace_next_edge(shutter, model->at, &closing))
        drive.bias = (CcdTap){0};
    model->output = ccd_sensor_output_measure(&drive, -1);
    return TRUE;
}

static void check_sensor(CcdModel *model)
{
    const CcdSensorDrive *const drive = &model->drive;
    CcdReadout before;

    if (drive->sensor == NULL)
        return;
    ccd_sensor_check(drive, (CcdSpan){0, ccd_timeline_last_cycle(model->timeline).end},
                     model->diagnostics);
    /* An early event can harm the picture that is still coming out at time 0. */
    if (model->setup->events->len > 0 && ccd_taps_previous_readout(&drive->taps, -1, &before))
        ccd_sensor_check(drive, ccd_readout_span(&before), model->diagnostics);
}

static CcdModel *model_of(const CcdSetup *setup, CcdTimeline *timeline, CcdTicks at, GError **error)
{
    const gsize values_size = ccd_device_values_size(setup->device);
    const gint32 *const values =
        any_event_has_acted(timeline, at) ? ccd_timeline_values_at(timeline, at) : setup->values;
    g_autoptr(CcdModel) model = g_atomic_rc_box_new0(CcdModel);

    model->setup = ccd_setup_copy(setup);
    model->timeline = ccd_timeline_ref(timeline);
    model->at = at;
    model->values = g_memdup2(values, values_size);
    model->basis_cache = ccd_basis_cache_new();
    model->diagnostics = ccd_diagnostics_new();
    if (!ccd_figures_measure(setup->parameters, values, &model->figures, error))
        return NULL;

    CcdFigures first = model->figures;
    if (memcmp(values, setup->values, values_size) != 0 &&
        !ccd_figures_measure(setup->parameters, setup->values, &first, error))
        return NULL;
    model->first_frame_ticks = first.frame_ticks;
    ccd_assumptions_find(setup->parameters, values, &model->figures, &model->assumptions);
    return measure_output(model, error) ? g_steal_pointer(&model) : NULL;
}

CcdModel *ccd_model_new(const CcdSetup *setup, const CcdPosition *at, GError **error)
{
    return ccd_model_build(setup, at, NULL, error);
}

CcdModel *ccd_model_build(const CcdSetup *setup, const CcdPosition *at, const CcdProgress *progress,
                          GError **error)
{
    g_autoptr(CcdTimeline) timeline =
        ccd_timeline_build(setup, CCD_PROGRESS_PART(progress, 0, TIMELINE_DONE), error);
    CcdTicks time = 0;

    if (timeline == NULL || (at != NULL && !ccd_timeline_resolve(timeline, at, &time, error)))
        return NULL;
    if (progress != NULL &&
        !ccd_timeline_prepare(timeline, CCD_PROGRESS_PART(progress, TIMELINE_DONE, FIGURES_DONE),
                              error))
        return NULL;

    g_autoptr(CcdModel) model = model_of(setup, timeline, time, error);
    if (model == NULL || !ccd_progress_update(progress, FIGURES_DONE, error))
        return NULL;
    ccd_diagnostics_merge(model->diagnostics, ccd_timeline_diagnostics(timeline));
    ccd_serial_diagnose(timeline, model->diagnostics);
    model->main_exposure = ccd_pictures_find_main(setup, timeline);
    model->flashes = ccd_flashes_find(setup, timeline);
    check_sensor(model);
    ccd_check_own_rules(timeline, CCD_PROGRESS_PART(progress, SENSOR_DONE, 1), model->diagnostics);
    return ccd_progress_update(progress, 1, error) ? g_steal_pointer(&model) : NULL;
}

CcdModel *ccd_model_new_at(const CcdModel *model, CcdTicks at, GError **error)
{
    CcdModel *const moved = model_of(model->setup, model->timeline, at, error);

    if (moved == NULL)
        return NULL;
    ccd_diagnostics_merge(moved->diagnostics, model->diagnostics);
    moved->main_exposure = model->main_exposure;
    moved->flashes = g_array_ref(model->flashes);
    if (model->with_driver_pins != NULL)
        moved->with_driver_pins = ccd_model_ref(model->with_driver_pins);
    return moved;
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
    ccd_field_cache_free(model->drive.fields);
    ccd_basis_cache_free(model->basis_cache);
    g_clear_pointer(&model->flashes, g_array_unref);
    g_clear_pointer(&model->with_driver_pins, ccd_model_unref);
    g_free(model->values);
    ccd_timeline_unref(model->timeline);
    ccd_setup_free(model->setup);
}

void ccd_model_unref(CcdModel *model)
{
    g_atomic_rc_box_release_full(model, model_clear);
}
