#include "analysis/checks/trigger_plan.h"

#include "analysis/basis.h"
#include "engine/sequencer.h"

/* Late enough for any discharge to be over. The wait costs nothing. */
#define END_FIELD 5000

static void add_change(CcdSetup *setup, const char *pin, gint32 level, CcdRasterPoint point)
{
    CcdEvent *const event = ccd_event_new(1);
    const CcdIndex setting = ccd_device_index(setup->device, CCD_LIST_SETTINGS, pin);

    setup->values[setting] = !level;
    event->at.point = point;
    event->assignments[0] = (CcdAssignment){setting, level};
    g_ptr_array_add(setup->events, event);
}

/* The timeline of one trigger that is only just in time. */
static CcdTimeline *probe(const CcdState *state, const CcdTriggerScheme *scheme)
{
    g_autoptr(CcdSetup) setup = ccd_setup_new(state->device);

    ccd_parameters_free(setup->parameters);
    setup->parameters = ccd_parameters_copy(state->parameters);
    memcpy(setup->values, state->values, ccd_device_values_size(state->device));
    add_change(setup, scheme->pin, 1, (CcdRasterPoint){0, scheme->line, scheme->clock});
    if (scheme->end_pin != NULL)
        add_change(setup, scheme->end_pin, 0,
                   (CcdRasterPoint){END_FIELD, scheme->line, scheme->clock});
    return ccd_timeline_new(setup, NULL);
}

static gboolean measure(const CcdParameters *parameters, const gint32 *values, gpointer result)
{
    CcdTriggerPlan *const plan = result;
    const CcdState state = {ccd_parameters_device(parameters), parameters, values, NULL};
    const CcdTriggerScheme scheme = state.device->sequencer->trigger_scheme(&state);
    g_autoptr(CcdTimeline) timeline = probe(&state, &scheme);

    if (timeline == NULL)
        return FALSE;

    const CcdOutcome *const trigger = ccd_timeline_outcome(timeline, 0);
    const CcdIndex busy = ccd_device_index(state.device, CCD_LIST_SIGNALS, scheme.busy);
    CcdEdge done;
    CcdReadout readout;

    plan->pin = scheme.pin;
    plan->end_pin = scheme.end_pin;
    plan->refusal = trigger->reason;
    plan->ticks_per_second = ccd_timeline_ticks_per_second(timeline);
    if (plan->refusal != NULL)
        return TRUE;
    if (!ccd_trace_next_arrival(ccd_timeline_trace(timeline, busy), trigger->sent, 0, &done) ||
        !ccd_readout_previous(timeline, done.time, &readout))
        return FALSE;

    const CcdTaps taps = ccd_taps_of(timeline);
    const CcdExposure exposure = ccd_taps_electronic_exposure(&taps, &readout);
    const CcdTicks clock =
        ccd_raster_locate(ccd_timeline_raster(timeline), 0).shape->ticks_per_clock;
    const gboolean by_pin = scheme.end_pin != NULL;
    const CcdTicks cause = by_pin ? ccd_timeline_outcome(timeline, 1)->sent : trigger->sent;
    const gint64 wait = by_pin ? scheme.end_wait_clocks : scheme.wait_clocks;

    plan->ticks[CCD_TRIGGER_EARLIEST_START] = exposure.start.time - trigger->sent;
    plan->ticks[CCD_TRIGGER_LATEST_START] =
        exposure.start.time - trigger->sent + scheme.wait_clocks * clock;
    plan->ticks[CCD_TRIGGER_EARLIEST_END] = exposure.end.time - cause;
    plan->ticks[CCD_TRIGGER_SHORTEST_PERIOD] =
        done.time - cause + (wait + scheme.low_clocks) * clock;
    plan->ticks[CCD_TRIGGER_SHORTEST_LOW] = scheme.low_clocks * clock;
    return TRUE;
}

static void try_parameter(const CcdParameters *parameters, CcdIndex index, const gint32 *values,
                          CcdTriggerPlan *plan)
{
    CcdTriggerPlan moved = {0};

    if (!ccd_measure_moved(parameters, index, values, measure, &moved) ||
        memcmp(moved.ticks, plan->ticks, sizeof moved.ticks) == 0)
        return;
    g_array_append_val(plan->assumptions, index);
    for (int figure = 0; figure < CCD_TRIGGER_FIGURE_COUNT; figure++)
        plan->assumed[figure] |= moved.ticks[figure] != plan->ticks[figure];
}

CcdTriggerPlan *ccd_trigger_plan_new(const CcdParameters *parameters, const gint32 *values)
{
    const CcdDevice *const device = ccd_parameters_device(parameters);
    CcdTriggerPlan plan = {0};

    if (device->sequencer->trigger_scheme == NULL || !measure(parameters, values, &plan))
        return NULL;

    plan.assumptions = g_array_new(FALSE, FALSE, sizeof(CcdIndex));
    for (CcdIndex i = 0; plan.refusal == NULL && i < device->parameter_count; i++) {
        const CcdUnit unit = device->parameters[i].unit;
        if (ccd_parameters_basis(parameters, i) == CCD_BASIS_ASSUMED &&
            (unit == CCD_UNIT_CLOCKS || unit == CCD_UNIT_LINES))
            try_parameter(parameters, i, values, &plan);
    }
    return g_memdup2(&plan, sizeof plan);
}

void ccd_trigger_plan_free(CcdTriggerPlan *plan)
{
    g_array_unref(plan->assumptions);
    g_free(plan);
}

gboolean ccd_trigger_plan_has_window(const CcdTriggerPlan *plan)
{
    return plan->refusal == NULL &&
           (plan->end_pin != NULL ||
            plan->ticks[CCD_TRIGGER_EARLIEST_END] > plan->ticks[CCD_TRIGGER_LATEST_START]);
}

gboolean ccd_event_is_trigger(const CcdSetup *setup, guint index)
{
    const CcdDevice *const device = setup->device;

    if (device->sequencer->trigger_scheme == NULL)
        return FALSE;

    const CcdEvent *const event = g_ptr_array_index(setup->events, index);
    const CcdState state = {device, setup->parameters, setup->values, NULL};
    const char *const pin = device->sequencer->trigger_scheme(&state).pin;

    for (CcdIndex i = 0; i < event->assignment_count; i++) {
        if (g_str_equal(device->settings[event->assignments[i].setting].name, pin))
            return TRUE;
    }
    return FALSE;
}
