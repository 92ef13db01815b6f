#include "analysis/solver/hold.h"

/* In mid-field, which is well clear of every latch point. The release restores `values`. */
static CcdEvent *write_event(const CcdShutter *shutter, const gint32 *values, gint64 field,
                             const CcdFieldShape *shape, gboolean holds)
{
    CcdIndex count = 0;

    while (shutter->scheme.hold[count].setting != NULL)
        count++;

    CcdEvent *const event = ccd_event_new(count);
    event->at.point = (CcdRasterPoint){field, (shape->readout_line + shape->full_lines + 1) / 2, 0};
    for (CcdIndex i = 0; i < count; i++) {
        const CcdNamedValue *const named = &shutter->scheme.hold[i];
        const CcdIndex setting =
            ccd_device_index(shutter->device, CCD_LIST_SETTINGS, named->setting);
        event->assignments[i] = (CcdAssignment){setting, holds ? named->value : values[setting]};
    }
    return event;
}

static CcdSetup *setup_with(const CcdShutter *shutter, const CcdShutterPoint *point)
{
    CcdSetup *const setup = ccd_setup_new(shutter->device);

    ccd_parameters_free(setup->parameters);
    setup->parameters = ccd_parameters_copy(shutter->parameters);
    memcpy(setup->values, shutter->values, ccd_device_values_size(shutter->device));
    ccd_shutter_point_apply(point, setup->values);
    return setup;
}

/* Each held field adds one field to the exposure that the shutter pulses of field 0 start. */
static CcdHoldPlan *plan_for(CcdShutter *shutter, const CcdFieldShape *shape, gint64 held_fields,
                             CcdTicks rest, GError **error)
{
    g_autoptr(CcdHoldPlan) plan = g_new0(CcdHoldPlan, 1);

    plan->start = ccd_solver_nearest_fast(shutter, rest);

    g_autoptr(CcdSetup) setup = setup_with(shutter, &plan->start);
    plan->hold = write_event(shutter, setup->values, 0, shape, TRUE);
    plan->release = write_event(shutter, setup->values, held_fields, shape, FALSE);
    g_ptr_array_add(setup->events, ccd_event_ref(plan->hold));
    g_ptr_array_add(setup->events, ccd_event_ref(plan->release));

    g_autoptr(CcdTimeline) timeline = ccd_timeline_new(setup, error);
    CcdExposure exposure;
    if (timeline == NULL ||
        !ccd_exposure_next(timeline, ccd_timeline_outcome(timeline, 1)->sent, &exposure))
        return NULL;
    plan->exposure_s = ccd_ticks_to_seconds(exposure.end.time - exposure.start.time,
                                            ccd_timeline_ticks_per_second(timeline));
    return g_steal_pointer(&plan);
}

CcdHoldPlan *ccd_hold_plan_new(CcdShutter *shutter, CcdSeconds target, GError **error)
{
    CcdFigures figures;

    if (shutter->scheme.hold[0].setting == NULL ||
        !ccd_figures_measure(shutter->parameters, shutter->values, &figures, error))
        return NULL;

    const CcdTicks field = ccd_field_shape_clocks(&figures.shape) * figures.shape.ticks_per_clock;
    const CcdTicks wanted = ccd_ticks_from_seconds(target, figures.ticks_per_second);
    const double wanted_s = ccd_ticks_to_seconds(wanted, figures.ticks_per_second);
    const gint64 fields = MAX(wanted / field, 2);

    /* Just past a whole number of fields, one field fewer with no shutter pulse can be nearer. */
    g_autoptr(CcdHoldPlan) fewer =
        plan_for(shutter, &figures.shape, fields - 1, wanted - (fields - 1) * field, error);
    if (fewer == NULL)
        return NULL;

    g_autoptr(CcdHoldPlan) more =
        plan_for(shutter, &figures.shape, fields, wanted - fields * field, NULL);
    if (more != NULL && ABS(more->exposure_s - wanted_s) < ABS(fewer->exposure_s - wanted_s))
        return g_steal_pointer(&more);
    return g_steal_pointer(&fewer);
}

void ccd_hold_plan_free(CcdHoldPlan *plan)
{
    g_clear_pointer(&plan->hold, ccd_event_unref);
    g_clear_pointer(&plan->release, ccd_event_unref);
    g_free(plan);
}
