#include "analysis/exposure.h"

/* Moves the start on to when the tap last stopped emptying the photodiodes, if that is later. */
static void start_after(const CcdTap *tap, CcdExposureBound bound, CcdExposure *exposure)
{
    const CcdTicks readout = exposure->readout.first.time;
    CcdEdge edge = exposure->end;

    if (bound == CCD_BOUND_SHUTTER_PULSE && ccd_tap_acts(tap, readout - 1))
        ccd_trace_next_edge(tap->trace, readout - 1, &edge);
    else if (!ccd_tap_last_release(tap, readout, &edge))
        return;
    if (exposure->started_by == CCD_BOUND_TIME_ZERO || edge.time > exposure->start.time) {
        exposure->start = edge.time < exposure->end.time ? edge : exposure->end;
        exposure->started_by = edge.origin.cause == CCD_CAUSE_FORCED ? CCD_BOUND_HOLD : bound;
    }
}

/* From the last time that a shutter or one of the gates in `pins` emptied the photodiodes. */
static CcdExposure since_emptied(const CcdTaps *taps, const CcdReadout *readout, guint32 pins,
                                 const CcdEdge *end)
{
    CcdExposure exposure = {.start = {.time = MIN(taps->first_time, readout->first.time),
                                      .origin = ccd_origin_of(CCD_CAUSE_RASTER)},
                            .end = *end,
                            .started_by = CCD_BOUND_TIME_ZERO,
                            .ended_by = CCD_BOUND_READOUT,
                            .readout = *readout};

    for (int pin = 0; pin < CCD_MAX_SENSOR_PINS; pin++) {
        if (pins >> pin & 1)
            start_after(&taps->gates[pin], CCD_BOUND_READOUT, &exposure);
    }
    for (int i = 0; i < CCD_MAX_SENSOR_PINS; i++)
        start_after(&taps->shutters[i], CCD_BOUND_SHUTTER_PULSE, &exposure);
    return exposure;
}

/* Where a shutter pulse comes within the readout pulse, as on many linear sensors, it is that pulse
 * which moves the charge. The exposure then runs from the end of one to the end of the next. */
static gboolean between_shutter_pulses(const CcdTaps *taps, const CcdReadout *readout,
                                       CcdExposure *exposure)
{
    const CcdTap *const shutter = &taps->shutters[0];
    CcdEdge rise;
    CcdEdge fall;

    if (!ccd_tap_next_action(shutter, readout->first.time - 1, &rise) ||
        rise.time >= readout->last.time || rise.origin.cause == CCD_CAUSE_FORCED ||
        !ccd_tap_acts(&taps->gates[readout->first_pin], rise.time) ||
        !ccd_trace_next_edge(shutter->trace, rise.time, &fall))
        return FALSE;
    *exposure = since_emptied(taps, readout, 0, &fall);
    return TRUE;
}

/* The register collects from its gate's edge before: the shutter's opening, or the end of a shift.
 */
static CcdExposure in_register(const CcdTaps *taps, const CcdReadout *readout)
{
    const gboolean is_unshuttered =
        taps->kind == CCD_SENSOR_FULL_FRAME && ccd_tap_acts(&taps->gates[0], readout->first.time);
    const CcdTap *const gate = is_unshuttered ? &taps->storage : &taps->gates[0];
    const CcdExposureBound bound = taps->kind == CCD_SENSOR_FULL_FRAME && !is_unshuttered
                                       ? CCD_BOUND_MECHANICAL_SHUTTER
                                       : CCD_BOUND_READOUT;
    CcdExposure exposure = since_emptied(taps, readout, 0, &readout->first);
    CcdEdge edge;

    exposure.ended_by = bound;
    if (ccd_trace_previous_edge(gate->trace, readout->first.time, &edge) &&
        (exposure.started_by == CCD_BOUND_TIME_ZERO || edge.time > exposure.start.time)) {
        exposure.start = edge;
        exposure.started_by = bound;
    }
    return exposure;
}

CcdExposure ccd_taps_electronic_exposure(const CcdTaps *taps, const CcdReadout *readout)
{
    if (!ccd_sensor_kind_has_photodiodes(taps->kind))
        return in_register(taps, readout);

    const gboolean at_start = taps->exposure_ends_at_readout_start;
    CcdExposure exposure =
        since_emptied(taps, readout, G_MAXUINT32, at_start ? &readout->first : &readout->last);
    CcdReadout former;

    if (between_shutter_pulses(taps, readout, &exposure))
        return exposure;
    if (at_start && exposure.started_by == CCD_BOUND_READOUT &&
        ccd_taps_previous_readout(taps, readout->first.time - 1, &former) &&
        former.last.time == exposure.start.time)
        exposure.start = former.first;
    return exposure;
}

CcdSpan ccd_taps_collection(const CcdTaps *taps, const CcdReadout *readout)
{
    if (taps->kind != CCD_SENSOR_INTERLINE) {
        const CcdExposure exposure = ccd_taps_electronic_exposure(taps, readout);
        return (CcdSpan){exposure.start.time, exposure.end.time};
    }
    return (CcdSpan){
        since_emptied(taps, readout, 1U << readout->first_pin, &readout->last).start.time,
        readout->last.time};
}

/* Narrows an exposure to when the mechanical shutter first opens and last closes within it. If it
 * stays dark, gives FALSE and the time from which to look on. */
static gboolean admit_light(const CcdTap *shutter, CcdExposure *exposure, CcdTicks *resume)
{
    const CcdTrace *const trace = shutter->trace;

    if (trace == NULL)
        return TRUE;
    if (!ccd_tap_acts(shutter, exposure->start.time)) {
        if (!ccd_trace_next_edge(trace, exposure->start.time, &exposure->start))
            exposure->start.time = CCD_TICKS_HORIZON;
        exposure->started_by = CCD_BOUND_MECHANICAL_SHUTTER;
        if (exposure->start.time >= exposure->end.time) {
            *resume = MAX(exposure->start.time, exposure->readout.last.time);
            return FALSE;
        }
    }
    if (!ccd_tap_acts(shutter, exposure->end.time - 1)) {
        ccd_trace_previous_edge(trace, exposure->end.time, &exposure->end);
        exposure->ended_by = CCD_BOUND_MECHANICAL_SHUTTER;
    }
    return TRUE;
}

gboolean ccd_taps_next_exposure(const CcdTaps *taps, CcdTicks time, CcdExposure *exposure)
{
    CcdReadout readout;

    for (CcdTicks from = time;
         from < CCD_TICKS_HORIZON && ccd_taps_unfinished_readout(taps, from, &readout);) {
        from = readout.last.time;
        *exposure = ccd_taps_electronic_exposure(taps, &readout);
        if (exposure->start.time < exposure->end.time &&
            admit_light(&taps->mechanical_shutter, exposure, &from) && exposure->end.time > time)
            return TRUE;
    }
    return FALSE;
}

GArray *ccd_taps_list_exposures(const CcdTaps *taps, CcdSpan span, guint most, gboolean *cut)
{
    GArray *const exposures = g_array_new(FALSE, FALSE, sizeof(CcdExposure));
    CcdExposure exposure = {.end.time = span.start - 1};
    gboolean more = FALSE;

    while (!more && ccd_taps_next_exposure(taps, exposure.end.time, &exposure) &&
           exposure.end.time <= span.end) {
        more = exposures->len == most;
        if (!more)
            g_array_append_val(exposures, exposure);
    }
    if (cut != NULL)
        *cut = more;
    return exposures;
}

gboolean ccd_exposure_next(const CcdTimeline *timeline, CcdTicks time, CcdExposure *exposure)
{
    const CcdTaps taps = ccd_taps_of(timeline);

    return ccd_taps_next_exposure(&taps, time, exposure);
}

GArray *ccd_exposure_list(const CcdTimeline *timeline, CcdSpan span, guint most, gboolean *cut)
{
    const CcdTaps taps = ccd_taps_of(timeline);

    return ccd_taps_list_exposures(&taps, span, most, cut);
}
