#include "analysis/readout.h"

#include "analysis/frame_shift.h"

enum {
    /* Without a raster, pulses are one readout when the gap between them is within so many widths,
     * kept between about a line and a small part of a field. */
    READOUT_GAP_WIDTHS = 16,
    MIN_READOUT_GAP_US = 100,
    MAX_READOUT_GAP_US = 2000,
    MAX_READOUT_PULSES = 64, /* There too: ends the readout on a channel that never rests */
};

typedef struct {
    CcdEdge start;
    CcdEdge end;
} Pulse;

static CcdLevel level_of(const CcdTap *tap)
{
    return (CcdLevel)g_bit_nth_lsf(tap->levels, -1);
}

gboolean ccd_tap_acts(const CcdTap *tap, CcdTicks time)
{
    return tap->trace != NULL &&
           (tap->levels & CCD_LEVEL_BIT(ccd_trace_level_at(tap->trace, time))) != 0;
}

gboolean ccd_tap_last_release(const CcdTap *tap, CcdTicks time, CcdEdge *edge)
{
    return tap->trace != NULL &&
           ccd_trace_previous_departure(tap->trace, time + 1, level_of(tap), edge);
}

gboolean ccd_tap_next_action(const CcdTap *tap, CcdTicks time, CcdEdge *edge)
{
    return tap->trace != NULL && ccd_trace_next_arrival(tap->trace, time, level_of(tap), edge);
}

void ccd_taps_connect(CcdTaps *taps, CcdSignalRole role, CcdTap tap)
{
    CcdTap *const places = role == CCD_ROLE_READOUT   ? taps->gates
                           : role == CCD_ROLE_SHUTTER ? taps->shutters
                                                      : NULL;

    if (role == CCD_ROLE_MECHANICAL_SHUTTER && taps->mechanical_shutter.trace == NULL)
        taps->mechanical_shutter = tap;
    for (int i = 0; places != NULL && i < CCD_MAX_SENSOR_PINS; i++) {
        if (places[i].trace == NULL) {
            places[i] = tap;
            return;
        }
    }
}

CcdTap ccd_tap_of_timeline(gconstpointer timeline, CcdSensorWire wire)
{
    if (wire.levels == 0)
        return (CcdTap){0};
    return (CcdTap){ccd_timeline_trace(timeline, wire.signal), wire.levels,
                    ccd_timeline_device(timeline)->signals[wire.signal].name};
}

void ccd_taps_fit_kind(CcdTaps *taps, const CcdSensor *sensor, const CcdSensorWiring *wiring,
                       CcdWireTapper tap_of, gconstpointer source)
{
    taps->kind = sensor != NULL ? sensor->kind : CCD_SENSOR_INTERLINE;
    if (ccd_sensor_kind_has_photodiodes(taps->kind))
        return;
    memset(taps->gates, 0, sizeof taps->gates);
    taps->gates[0] = tap_of(source, wiring->gates[0]);
    taps->storage = tap_of(source, wiring->wells[0]);
}

CcdTaps ccd_taps_of(const CcdTimeline *timeline)
{
    const CcdDevice *const device = ccd_timeline_device(timeline);
    CcdTaps taps = {.ticks_per_second = ccd_timeline_ticks_per_second(timeline),
                    .raster = ccd_timeline_raster(timeline),
                    .exposure_ends_at_readout_start = device->exposure_ends_at_readout_start};

    for (CcdIndex i = 0; i < device->signal_count; i++) {
        const CcdSignal *const signal = &device->signals[i];
        if (ccd_role_bounds_exposure(signal->role))
            ccd_taps_connect(&taps, signal->role,
                             (CcdTap){ccd_timeline_trace(timeline, i),
                                      CCD_LEVEL_BIT(signal->active), signal->name});
    }
    ccd_taps_fit_kind(&taps, device->sensor, device->wiring, ccd_tap_of_timeline, timeline);
    return taps;
}

static CcdTicks ticks_of_us(const CcdTaps *taps, gint64 us)
{
    return ccd_scale(taps->ticks_per_second, us, G_USEC_PER_SEC);
}

/* A capture does not say which levels are forced. There, sleep shows as a gate that stays at its
 * readout level for long while the shutter is held too. */
static gboolean is_hold(const CcdTaps *taps, const Pulse *pulse)
{
    const CcdTicks width = pulse->end.time - pulse->start.time;

    if (pulse->start.origin.cause == CCD_CAUSE_RECORDED)
        return width > ticks_of_us(taps, MAX_READOUT_GAP_US) &&
               ccd_tap_acts(&taps->shutters[0], pulse->start.time + width / 2);
    return pulse->start.origin.cause == CCD_CAUSE_FORCED ||
           pulse->end.origin.cause == CCD_CAUSE_FORCED;
}

/* The vertical clock's first edge after its longest rest in a field. */
static gboolean end_of_rest(const CcdTrace *clock, CcdSpan field, CcdEdge *edge)
{
    const CcdActivity whole = ccd_trace_activity(clock, field);
    CcdSpan search = {field.start + 1, field.end};

    while (search.start < search.end) {
        const CcdTicks middle = search.start + (search.end - search.start) / 2;
        if (ccd_trace_activity(clock, (CcdSpan){field.start, middle}).longest_hold <
            whole.longest_hold)
            search.start = middle + 1;
        else
            search.end = middle;
    }
    return whole.edges > 0 && ccd_trace_next_edge(clock, search.start - 1, edge);
}

/* In a field through which a full-frame sensor's shutter stays open, its exposure is the rest
 * between transfers. */
static gboolean find_unshuttered(const CcdTaps *taps, const CcdTap *shutter, gboolean later,
                                 CcdTicks time, Pulse *pulse)
{
    CcdEdge edge = {.time = time};

    if (taps->raster == NULL || taps->storage.trace == NULL ||
        (later && !ccd_tap_acts(shutter, time) &&
         !ccd_trace_next_edge(shutter->trace, time, &edge)))
        return FALSE;

    CcdTicks within = edge.time;
    for (int i = 0; i < 2; i++) {
        const CcdSpan field = ccd_raster_locate(taps->raster, within).field;
        const gboolean stays_open =
            ccd_tap_acts(shutter, field.start) &&
            (!ccd_trace_next_edge(shutter->trace, field.start, &edge) || edge.time >= field.end);

        if (stays_open && end_of_rest(taps->storage.trace, field, &pulse->end)) {
            pulse->start = pulse->end;
            pulse->start.time--;
            if (later ? pulse->start.time > time : pulse->start.time < time)
                return TRUE;
        }
        within = later ? field.end : field.start - 1;
    }
    return FALSE;
}

/* A shutter that closes at the end of such a field ends no exposure: that one has been read. */
static gboolean find_closing(const CcdTaps *taps, const CcdTap *shutter, gboolean later,
                             CcdTicks time, Pulse *pulse)
{
    CcdEdge *const closing = &pulse->start;

    for (closing->time = time; (later ? ccd_trace_next_edge : ccd_trace_previous_edge)(
             shutter->trace, closing->time, closing);) {
        Pulse earlier;
        if (!(shutter->levels & CCD_LEVEL_BIT(closing->before)) ||
            (taps->raster != NULL &&
             ccd_raster_locate(taps->raster, closing->time).field.start == closing->time &&
             find_unshuttered(taps, shutter, FALSE, closing->time, &earlier)))
            continue;
        pulse->end = *closing;
        pulse->end.time++;
        return TRUE;
    }
    return FALSE;
}

/* What stands for a readout pulse on a sensor without photodiodes: the nearest that starts later,
 * or else earlier, than `time`. */
static gboolean find_stand_in(const CcdTaps *taps, const CcdTap *gate, gboolean later,
                              CcdTicks time, Pulse *pulse)
{
    if (gate->trace == NULL)
        return FALSE;
    if (taps->kind == CCD_SENSOR_FRAME_TRANSFER)
        return ccd_frame_shift_find(gate->trace, taps->storage.trace, later, time, &pulse->start,
                                    &pulse->end);

    Pulse open;
    const gboolean closes = find_closing(taps, gate, later, time, pulse);

    if (!find_unshuttered(taps, gate, later, time, &open))
        return closes;
    if (!closes || (open.start.time < pulse->start.time) == later)
        *pulse = open;
    return TRUE;
}

/* The first that starts later than `time`. */
static gboolean next_pulse(const CcdTaps *taps, const CcdTap *gate, CcdTicks time, Pulse *pulse)
{
    if (!ccd_sensor_kind_has_photodiodes(taps->kind))
        return find_stand_in(taps, gate, TRUE, time, pulse);
    while (gate->trace != NULL &&
           ccd_trace_find_unforced(gate->trace, time, level_of(gate), TRUE, &pulse->start) &&
           ccd_trace_next_edge(gate->trace, pulse->start.time, &pulse->end)) {
        if (!is_hold(taps, pulse))
            return TRUE;
        time = pulse->end.time;
    }
    return FALSE;
}

/* The last that starts earlier than `time`. */
static gboolean previous_pulse(const CcdTaps *taps, const CcdTap *gate, CcdTicks time, Pulse *pulse)
{
    if (!ccd_sensor_kind_has_photodiodes(taps->kind))
        return find_stand_in(taps, gate, FALSE, time, pulse);

    gboolean found =
        (ccd_tap_acts(gate, time - 1) && ccd_trace_next_edge(gate->trace, time - 1, &pulse->end)) ||
        ccd_tap_last_release(gate, time - 1, &pulse->end);

    while (found && ccd_trace_previous_edge(gate->trace, pulse->end.time, &pulse->start)) {
        if (!is_hold(taps, pulse))
            return TRUE;
        found = ccd_trace_find_unforced(gate->trace, pulse->start.time + 1, level_of(gate), FALSE,
                                        &pulse->end);
    }
    return FALSE;
}

/* The latest start of a pulse that still belongs with this one. */
static CcdTicks reach_of(const CcdTaps *taps, const Pulse *pulse)
{
    if (taps->kind != CCD_SENSOR_INTERLINE)
        return pulse->start.time;
    if (taps->raster != NULL)
        return ccd_raster_locate(taps->raster, pulse->start.time).line.end - 1;

    const CcdTicks shortest = ticks_of_us(taps, MIN_READOUT_GAP_US);
    const CcdTicks longest = ticks_of_us(taps, MAX_READOUT_GAP_US);
    const CcdTicks gap = MIN(pulse->end.time - pulse->start.time, longest) * READOUT_GAP_WIDTHS;
    return pulse->end.time + CLAMP(gap, shortest, longest);
}

static gboolean has_room(const CcdTaps *taps, int pulses)
{
    return taps->raster != NULL || pulses < MAX_READOUT_PULSES;
}

static gint32 earliest_of(const Pulse *pulses, guint32 pins)
{
    gint32 earliest = -1;

    for (gint32 pin = 0; pin < CCD_MAX_SENSOR_PINS; pin++) {
        if ((pins >> pin & 1) &&
            (earliest < 0 || pulses[pin].start.time < pulses[earliest].start.time))
            earliest = pin;
    }
    return earliest;
}

gboolean ccd_taps_next_readout(const CcdTaps *taps, CcdTicks time, CcdReadout *readout)
{
    Pulse pulses[CCD_MAX_SENSOR_PINS];
    guint32 waiting = 0;

    for (gint32 pin = 0; pin < CCD_MAX_SENSOR_PINS; pin++)
        waiting |= (guint32)next_pulse(taps, &taps->gates[pin], time, &pulses[pin]) << pin;

    gint32 pin = earliest_of(pulses, waiting);
    if (pin < 0)
        return FALSE;

    *readout = (CcdReadout){.first = pulses[pin].start, .last = pulses[pin].end, .first_pin = pin};
    CcdTicks reach = readout->first.time;
    for (int i = 0; has_room(taps, i) && pin >= 0 && pulses[pin].start.time <= reach; i++) {
        Pulse *const pulse = &pulses[pin];
        const CcdTicks own_reach = reach_of(taps, pulse);
        if (!(readout->pins >> pin & 1))
            readout->starts[pin] = pulse->start.time;
        readout->pins |= 1U << pin;
        if (pulse->end.time > readout->last.time)
            readout->last = pulse->end;
        reach = MAX(reach, own_reach);
        if (!next_pulse(taps, &taps->gates[pin], pulse->start.time, pulse))
            waiting &= ~(1U << pin);
        pin = earliest_of(pulses, waiting);
    }
    return TRUE;
}

gboolean ccd_taps_previous_readout(const CcdTaps *taps, CcdTicks time, CcdReadout *readout)
{
    CcdTicks start = time + 1;

    for (int i = 0; has_room(taps, i); i++) {
        CcdTicks latest = G_MININT64;
        for (gint32 pin = 0; pin < CCD_MAX_SENSOR_PINS; pin++) {
            Pulse pulse;
            if (previous_pulse(taps, &taps->gates[pin], start, &pulse) &&
                (i == 0 || reach_of(taps, &pulse) >= start))
                latest = MAX(latest, pulse.start.time);
        }
        if (latest == G_MININT64)
            break;
        start = latest;
    }
    return start <= time && ccd_taps_next_readout(taps, start - 1, readout);
}

gboolean ccd_taps_unfinished_readout(const CcdTaps *taps, CcdTicks time, CcdReadout *readout)
{
    if (taps->raster != NULL && taps->kind == CCD_SENSOR_INTERLINE) {
        /* The line's start is inside none, which saves the search backwards. */
        const CcdTicks line = ccd_raster_locate(taps->raster, time).line.start;
        if (!ccd_taps_next_readout(taps, line - 1, readout))
            return FALSE;
    } else if (!ccd_taps_previous_readout(taps, time, readout)) {
        return ccd_taps_next_readout(taps, time, readout);
    }
    return readout->last.time > time || ccd_taps_next_readout(taps, time - 1, readout);
}

gboolean ccd_readout_next(const CcdTimeline *timeline, CcdTicks time, CcdReadout *readout)
{
    const CcdTaps taps = ccd_taps_of(timeline);

    return ccd_taps_unfinished_readout(&taps, time, readout);
}

gboolean ccd_readout_previous(const CcdTimeline *timeline, CcdTicks time, CcdReadout *readout)
{
    const CcdTaps taps = ccd_taps_of(timeline);

    return ccd_taps_previous_readout(&taps, time, readout) &&
           (readout->last.time <= time ||
            ccd_taps_previous_readout(&taps, readout->first.time - 1, readout));
}
