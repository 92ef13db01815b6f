#include "analysis/sensor/drive.h"

enum {
    /* Pulses are one readout when the gap is within so many widths, kept between these times. */
    READOUT_GAP_WIDTHS = 16,
    MIN_READOUT_GAP_US = 100,
    MAX_READOUT_GAP_US = 2000,
    MAX_READOUT_PULSES = 64,
    RATE_SAMPLE_EDGES = 6,
    USUAL_PIXEL_HZ = 20000000,
};

typedef struct {
    CcdSpan span;
    CcdOrigin origin;
} Pulse;

gboolean ccd_tap_acts(const CcdTap *tap, CcdTicks time)
{
    return tap->trace != NULL &&
           (tap->levels & CCD_LEVEL_BIT(ccd_trace_level_at(tap->trace, time))) != 0;
}

static CcdTap tap_of(const CcdTimeline *timeline, CcdSensorWire wire)
{
    if (wire.levels == 0)
        return (CcdTap){0};
    return (CcdTap){ccd_timeline_trace(timeline, wire.signal), wire.levels,
                    ccd_timeline_device(timeline)->signals[wire.signal].name};
}

CcdSensorDrive ccd_sensor_drive_of(const CcdTimeline *timeline, const CcdSensor *sensor,
                                   const CcdSensorWiring *wiring)
{
    CcdSensorDrive drive = {
        .sensor = sensor,
        .ticks_per_second = ccd_timeline_ticks_per_second(timeline),
        .horizontal = tap_of(timeline, wiring->horizontal),
        .shutter = tap_of(timeline, wiring->shutter),
        .clamp = tap_of(timeline, wiring->clamp),
        .parameters = ccd_timeline_parameters(timeline),
    };

    for (gint32 pin = 0; pin < sensor->pin_count; pin++) {
        drive.wells[pin] = tap_of(timeline, wiring->wells[pin]);
        drive.gates[pin] = tap_of(timeline, wiring->gates[pin]);
    }
    return drive;
}

gsize ccd_sensor_drive_traces(const CcdSensorDrive *drive, const CcdTrace **traces)
{
    gsize count = 0;

    for (gint32 pin = 0; pin < drive->sensor->pin_count; pin++)
        traces[count++] = drive->wells[pin].trace;
    for (gint32 pin = 0; pin < drive->sensor->pin_count; pin++) {
        const CcdTrace *const gate = drive->gates[pin].trace;
        if (gate != NULL && gate != drive->wells[pin].trace)
            traces[count++] = gate;
    }
    traces[count++] = drive->horizontal.trace;
    if (drive->clamp.trace != NULL)
        traces[count++] = drive->clamp.trace;
    return count;
}

gboolean ccd_sensor_drive_assumes(const CcdSensorDrive *drive, const CcdOrigin *origin)
{
    return drive->parameters != NULL &&
           ccd_parameters_origin_basis(drive->parameters, origin) == CCD_BASIS_ASSUMED;
}

gint64 ccd_sensor_drive_pixels(const CcdSensorDrive *drive, CcdSpan span)
{
    if (span.end <= span.start)
        return 0;
    return (ccd_trace_count_edges(drive->horizontal.trace, span) + 1) / 2;
}

CcdTicks ccd_sensor_drive_pixel_time(const CcdSensorDrive *drive, CcdSpan span, gint64 index)
{
    CcdTicks early = span.start;
    CcdTicks late = span.end;

    while (early < late) {
        const CcdTicks middle = early + (late - early) / 2;
        if (ccd_sensor_drive_pixels(drive, (CcdSpan){span.start, middle + 1}) > index)
            late = middle;
        else
            early = middle + 1;
    }
    return early;
}

CcdTicks ccd_sensor_drive_line_ticks(const CcdSensorDrive *drive, CcdTicks time)
{
    /* The shortest of a few periods, since one of them may hold a line's blanking. */
    const CcdTicks slowest = MAX(drive->ticks_per_second / 1000, 1);
    CcdTicks period = slowest;
    CcdTicks times[RATE_SAMPLE_EDGES];
    CcdEdge edge = {.time = time};

    for (int i = 0;
         i < RATE_SAMPLE_EDGES && ccd_trace_next_edge(drive->horizontal.trace, edge.time, &edge);
         i++) {
        times[i] = edge.time;
        if (i >= 2)
            period = MIN(period, times[i] - times[i - 2]);
    }
    if (period == slowest)
        period = MAX(drive->ticks_per_second / USUAL_PIXEL_HZ, 1);
    return period * ccd_sensor_line_pixels(drive->sensor);
}

static CcdLevel level_of(const CcdTap *tap)
{
    return (CcdLevel)g_bit_nth_lsf(tap->levels, -1);
}

static Pulse pulse_from(const CcdTap *tap, const CcdEdge *start)
{
    CcdEdge end;
    const gboolean ends = ccd_trace_next_edge(tap->trace, start->time, &end);

    return (Pulse){{start->time, ends ? end.time : CCD_TICKS_HORIZON - 1}, start->origin};
}

/* The first that starts later than `time`. */
static gboolean next_pulse(const CcdTap *tap, CcdTicks time, Pulse *pulse)
{
    CcdEdge edge = {.time = time};

    do {
        if (tap->trace == NULL ||
            !ccd_trace_next_arrival(tap->trace, edge.time, level_of(tap), &edge))
            return FALSE;
    } while (edge.origin.cause == CCD_CAUSE_FORCED);
    *pulse = pulse_from(tap, &edge);
    return TRUE;
}

/* The last that starts earlier than `time`. */
static gboolean previous_pulse(const CcdTap *tap, CcdTicks time, Pulse *pulse)
{
    CcdEdge edge = {.time = time};

    if (tap->trace == NULL)
        return FALSE;
    do {
        if (ccd_trace_level_at(tap->trace, edge.time - 1) != level_of(tap) &&
            !ccd_trace_previous_departure(tap->trace, edge.time, level_of(tap), &edge))
            return FALSE;
        if (!ccd_trace_previous_edge(tap->trace, edge.time, &edge))
            return FALSE;
    } while (edge.origin.cause == CCD_CAUSE_FORCED);
    *pulse = pulse_from(tap, &edge);
    return TRUE;
}

/* The latest start of a pulse that still belongs with this one. */
static CcdTicks reach_of(const CcdSensorDrive *drive, const Pulse *pulse)
{
    const CcdTicks least = ccd_scale(drive->ticks_per_second, MIN_READOUT_GAP_US, 1000000);
    const CcdTicks most = ccd_scale(drive->ticks_per_second, MAX_READOUT_GAP_US, 1000000);
    const CcdTicks gap = MIN(pulse->span.end - pulse->span.start, most) * READOUT_GAP_WIDTHS;

    return pulse->span.end + CLAMP(gap, least, most);
}

static gint32 earliest_of(const Pulse *pulses, guint32 pins)
{
    gint32 earliest = -1;

    for (gint32 pin = 0; pin < CCD_MAX_SENSOR_PINS; pin++) {
        if ((pins >> pin & 1) &&
            (earliest < 0 || pulses[pin].span.start < pulses[earliest].span.start))
            earliest = pin;
    }
    return earliest;
}

gboolean ccd_sensor_readout_next(const CcdSensorDrive *drive, CcdTicks time,
                                 CcdSensorReadout *readout)
{
    Pulse pulses[CCD_MAX_SENSOR_PINS];
    guint32 waiting = 0;

    for (gint32 pin = 0; pin < drive->sensor->pin_count; pin++)
        waiting |= (guint32)next_pulse(&drive->gates[pin], time, &pulses[pin]) << pin;

    gint32 pin = earliest_of(pulses, waiting);
    if (pin < 0)
        return FALSE;

    *readout = (CcdSensorReadout){
        .span = pulses[pin].span, .first_pin = pin, .origin = pulses[pin].origin};
    CcdTicks reach = readout->span.end;
    for (int i = 0; i < MAX_READOUT_PULSES && pin >= 0 && pulses[pin].span.start <= reach; i++) {
        Pulse *const pulse = &pulses[pin];
        if (!(readout->pins >> pin & 1))
            readout->starts[pin] = pulse->span.start;
        readout->pins |= 1U << pin;
        readout->span.end = MAX(readout->span.end, pulse->span.end);
        reach = MAX(reach, reach_of(drive, pulse));
        if (!next_pulse(&drive->gates[pin], pulse->span.start, pulse))
            waiting &= ~(1U << pin);
        pin = earliest_of(pulses, waiting);
    }
    return TRUE;
}

gboolean ccd_sensor_readout_previous(const CcdSensorDrive *drive, CcdTicks time,
                                     CcdSensorReadout *readout)
{
    CcdTicks start = time + 1;

    for (int i = 0; i < MAX_READOUT_PULSES; i++) {
        CcdTicks latest = G_MININT64;
        for (gint32 pin = 0; pin < drive->sensor->pin_count; pin++) {
            Pulse pulse;
            if (previous_pulse(&drive->gates[pin], start, &pulse) &&
                (i == 0 || reach_of(drive, &pulse) >= start))
                latest = MAX(latest, pulse.span.start);
        }
        if (latest == G_MININT64)
            break;
        start = latest;
    }
    return start <= time && ccd_sensor_readout_next(drive, start - 1, readout);
}

CcdSpan ccd_sensor_readout_collection(const CcdSensorDrive *drive, const CcdSensorReadout *readout)
{
    const CcdTap *const emptiers[] = {&drive->shutter, &drive->gates[readout->first_pin]};
    CcdTicks start = G_MININT64;

    for (gsize i = 0; i < G_N_ELEMENTS(emptiers); i++) {
        Pulse pulse;
        if (previous_pulse(emptiers[i], readout->span.start, &pulse))
            start = MAX(start, MIN(pulse.span.end, readout->span.end));
    }
    return (CcdSpan){start == G_MININT64 ? MIN(0, readout->span.start) : start, readout->span.end};
}
