#include "analysis/exposure.h"

/* The searches below pass over forced levels one by one, and there is at most one for each event.
 */

typedef struct {
    CcdEdge start;
    CcdEdge end;
} Pulse;

static gboolean is_real(const Pulse *pulse)
{
    return pulse->start.origin.cause != CCD_CAUSE_FORCED &&
           pulse->end.origin.cause != CCD_CAUSE_FORCED;
}

/* The signal's first pulse that starts later than `time` and before `limit`. */
static gboolean next_pulse(const CcdTrace *trace, CcdLevel level, CcdTicks time, CcdTicks limit,
                           Pulse *pulse)
{
    while (ccd_trace_next_arrival(trace, time, level, &pulse->start) && pulse->start.time < limit &&
           ccd_trace_next_edge(trace, pulse->start.time, &pulse->end)) {
        if (is_real(pulse))
            return TRUE;
        time = pulse->end.time;
    }
    return FALSE;
}

/* Its last pulse that ends at or before `time`, and later than `limit`. */
static gboolean previous_pulse(const CcdTrace *trace, CcdLevel level, CcdTicks time, CcdTicks limit,
                               Pulse *pulse)
{
    while (ccd_trace_previous_departure(trace, time + 1, level, &pulse->end) &&
           pulse->end.time > limit &&
           ccd_trace_previous_edge(trace, pulse->end.time, &pulse->start)) {
        if (is_real(pulse))
            return TRUE;
        time = pulse->start.time;
    }
    return FALSE;
}

/* Over all the signals of a role: the pulse that starts first within `span`, or the one that ends
 * last within it. Neither takes in the span's start. */
static gboolean find_pulse(const CcdTimeline *timeline, CcdSignalRole role, CcdSpan span,
                           gboolean first, Pulse *found)
{
    const CcdDevice *const device = ccd_timeline_device(timeline);
    gboolean any = FALSE;

    for (CcdIndex i = 0; i < device->signal_count; i++) {
        if (device->signals[i].role != role)
            continue;

        const CcdTrace *const trace = ccd_timeline_trace(timeline, i);
        const CcdLevel level = device->signals[i].active;
        Pulse pulse;
        if (first ? next_pulse(trace, level, span.start, any ? found->start.time : span.end, &pulse)
                  : previous_pulse(trace, level, span.end, any ? found->end.time : span.start,
                                   &pulse)) {
            *found = pulse;
            any = TRUE;
        }
    }
    return any;
}

static CcdReadout readout_around(const CcdTimeline *timeline, Pulse pulse)
{
    const CcdSpan line = ccd_raster_locate(ccd_timeline_raster(timeline), pulse.start.time).line;
    Pulse first = pulse;
    Pulse last = pulse;

    find_pulse(timeline, CCD_ROLE_READOUT, (CcdSpan){line.start - 1, pulse.start.time}, TRUE,
               &first);
    find_pulse(timeline, CCD_ROLE_READOUT, (CcdSpan){pulse.end.time, line.end}, FALSE, &last);
    return (CcdReadout){first.start, last.end};
}

gboolean ccd_readout_next(const CcdTimeline *timeline, CcdTicks time, CcdReadout *readout)
{
    /* From the line's start, since `time` may lie inside a readout. */
    CcdSpan span = {ccd_raster_locate(ccd_timeline_raster(timeline), time).line.start - 1,
                    CCD_TICKS_HORIZON};
    Pulse pulse;

    while (find_pulse(timeline, CCD_ROLE_READOUT, span, TRUE, &pulse)) {
        *readout = readout_around(timeline, pulse);
        if (readout->last.time > time)
            return TRUE;
        span.start = readout->last.time - 1;
    }
    return FALSE;
}

gboolean ccd_readout_previous(const CcdTimeline *timeline, CcdTicks time, CcdReadout *readout)
{
    CcdSpan span = {-CCD_TICKS_HORIZON, time};
    Pulse pulse;

    while (find_pulse(timeline, CCD_ROLE_READOUT, span, FALSE, &pulse)) {
        *readout = readout_around(timeline, pulse);
        if (readout->last.time <= time)
            return TRUE;
        span.end = readout->first.time;
    }
    return FALSE;
}

static CcdEdge closing_edge(const CcdTimeline *timeline, const CcdReadout *readout)
{
    return ccd_timeline_device(timeline)->exposure_ends_at_readout_start ? readout->first
                                                                         : readout->last;
}

CcdExposure ccd_exposure_electronic(const CcdTimeline *timeline, const CcdReadout *readout)
{
    CcdExposure exposure = {
        .end = closing_edge(timeline, readout), .ended_by = CCD_BOUND_READOUT, .readout = *readout};
    CcdSpan since = {-CCD_TICKS_HORIZON, readout->first.time};
    CcdReadout former;
    Pulse shutter;

    exposure.started_by = CCD_BOUND_TIME_ZERO;
    exposure.start.origin = ccd_origin_of(CCD_CAUSE_RASTER);
    if (ccd_readout_previous(timeline, since.end, &former)) {
        exposure.started_by = CCD_BOUND_READOUT;
        exposure.start = closing_edge(timeline, &former);
        since.start = exposure.start.time;
    }
    if (find_pulse(timeline, CCD_ROLE_SHUTTER, since, FALSE, &shutter)) {
        exposure.started_by = CCD_BOUND_SHUTTER_PULSE;
        exposure.start = shutter.end;
    }
    return exposure;
}

static CcdIndex mechanical_shutter(const CcdDevice *device)
{
    for (CcdIndex i = 0; i < device->signal_count; i++) {
        if (device->signals[i].role == CCD_ROLE_MECHANICAL_SHUTTER)
            return i;
    }
    return CCD_NONE;
}

/* Narrows an exposure to when the mechanical shutter first opens and last closes within it. If it
 * stays dark, gives FALSE and the time from which to look on. */
static gboolean admit_light(const CcdTimeline *timeline, CcdExposure *exposure, CcdTicks *resume)
{
    const CcdDevice *const device = ccd_timeline_device(timeline);
    const CcdIndex signal = mechanical_shutter(device);

    if (signal == CCD_NONE)
        return TRUE;

    const CcdTrace *const trace = ccd_timeline_trace(timeline, signal);
    const CcdLevel open = device->signals[signal].active;
    if (ccd_trace_level_at(trace, exposure->start.time) != open) {
        if (!ccd_trace_next_edge(trace, exposure->start.time, &exposure->start))
            exposure->start.time = CCD_TICKS_HORIZON;
        exposure->started_by = CCD_BOUND_MECHANICAL_SHUTTER;
        if (exposure->start.time >= exposure->end.time) {
            *resume = MAX(exposure->start.time, exposure->readout.last.time);
            return FALSE;
        }
    }
    if (ccd_trace_level_at(trace, exposure->end.time - 1) != open) {
        ccd_trace_previous_edge(trace, exposure->end.time, &exposure->end);
        exposure->ended_by = CCD_BOUND_MECHANICAL_SHUTTER;
    }
    return TRUE;
}

gboolean ccd_exposure_next(const CcdTimeline *timeline, CcdTicks time, CcdExposure *exposure)
{
    CcdReadout readout;

    for (CcdTicks from = time;
         from < CCD_TICKS_HORIZON && ccd_readout_next(timeline, from, &readout);) {
        from = readout.last.time;
        *exposure = ccd_exposure_electronic(timeline, &readout);
        if (admit_light(timeline, exposure, &from) && exposure->end.time > time)
            return TRUE;
    }
    return FALSE;
}

GArray *ccd_exposure_list(const CcdTimeline *timeline, CcdSpan span, guint most, gboolean *cut)
{
    GArray *const exposures = g_array_new(FALSE, FALSE, sizeof(CcdExposure));
    CcdExposure exposure = {.end.time = span.start - 1};
    gboolean more = FALSE;

    while (!more && ccd_exposure_next(timeline, exposure.end.time, &exposure) &&
           exposure.end.time <= span.end) {
        more = exposures->len == most;
        if (!more)
            g_array_append_val(exposures, exposure);
    }
    if (cut != NULL)
        *cut = more;
    return exposures;
}

static gboolean is_assumed(const CcdParameters *parameters, CcdIndex parameter)
{
    return parameter != CCD_NONE &&
           ccd_parameters_basis(parameters, parameter) == CCD_BASIS_ASSUMED;
}

gboolean ccd_exposure_is_assumed(const CcdTimeline *timeline, const CcdExposure *exposure)
{
    const CcdParameters *const parameters = ccd_timeline_parameters(timeline);
    const CcdDevice *const device = ccd_timeline_device(timeline);

    for (int role = 0; role < CCD_ORIGIN_ROLE_COUNT; role++) {
        const CcdIndex start = exposure->start.origin.parameters[role];
        const CcdIndex end = exposure->end.origin.parameters[role];
        if (start != end && (is_assumed(parameters, start) || is_assumed(parameters, end)))
            return TRUE;
    }
    return is_assumed(parameters,
                      ccd_device_find(device, CCD_LIST_PARAMETERS, "clocks_per_line", NULL));
}
