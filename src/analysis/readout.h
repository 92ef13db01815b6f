/* Finds readouts on the edges of traces, whether a timeline made them or a capture holds them. */
#pragma once

#include "device/sensor.h"
#include "engine/timeline.h"

/* A trace, and how to read it. */
typedef struct {
    const CcdTrace *trace; /* NULL where nothing is connected */
    CcdLevelSet levels;    /* Those at which it acts; just one, except for a well */
    const char *name;
} CcdTap;

/* Just after any edge at `time`. FALSE where nothing is connected. */
gboolean ccd_tap_acts(const CcdTap *tap, CcdTicks time);

/* The last edge at or before `time` at which the tap stops acting. */
gboolean ccd_tap_last_release(const CcdTap *tap, CcdTicks time, CcdEdge *edge);

/* The first edge later than `time` at which it starts to act. */
gboolean ccd_tap_next_action(const CcdTap *tap, CcdTicks time, CcdEdge *edge);

/* All that readouts and exposures are measured on. It borrows what it points to. */
typedef struct {
    gint64 ticks_per_second;
    const CcdRaster *raster; /* NULL for a capture, whose lines are not known */
    CcdTicks first_time;     /* An exposure that nothing is seen to start counts from here */
    gboolean exposure_ends_at_readout_start;
    CcdSensorKind kind;
    CcdTap gates[CCD_MAX_SENSOR_PINS]; /* They carry the readout pulses; see CcdSensorWiring */
    CcdTap storage;                    /* For frame transfer: a clock of the storage register */
    CcdTap shutters[CCD_MAX_SENSOR_PINS];
    CcdTap mechanical_shutter; /* It acts while open */
} CcdTaps;

static inline gboolean ccd_role_bounds_exposure(CcdSignalRole role)
{
    return role == CCD_ROLE_READOUT || role == CCD_ROLE_SHUTTER ||
           role == CCD_ROLE_MECHANICAL_SHUTTER;
}

CcdTaps ccd_taps_of(const CcdTimeline *timeline);

/* A sensor without photodiodes has no readout pulse, so this connects what stands for one.
 * `tap_of` gives the tap on a wire. */
typedef CcdTap (*CcdWireTapper)(gconstpointer source, CcdSensorWire wire);
void ccd_taps_fit_kind(CcdTaps *taps, const CcdSensor *sensor, const CcdSensorWiring *wiring,
                       CcdWireTapper tap_of, gconstpointer source);
CcdTap ccd_tap_of_timeline(gconstpointer timeline, CcdSensorWire wire);

/* Puts the tap in the first free place for its role, if there is one. */
void ccd_taps_connect(CcdTaps *taps, CcdSignalRole role, CcdTap tap);

/* The readout pulses of one line or, without a raster, those that come close together. A level that
 * sleep, standby or reset holds is not a pulse, and nor is one that a capture cuts off.
 *
 * A full-frame sensor's readout is the tick at which its shutter closes or, if it never does, the
 * end of its vertical clocks' longest rest in a field. A frame-transfer sensor's is its frame
 * shift. */
typedef struct {
    CcdEdge first;                        /* The start of the first pulse */
    CcdEdge last;                         /* The end of the last */
    guint32 pins;                         /* Bit N: gate N has a pulse */
    gint32 first_pin;                     /* The gate that `first` is on */
    CcdTicks starts[CCD_MAX_SENSOR_PINS]; /* Of each such gate's first pulse */
} CcdReadout;

static inline CcdSpan ccd_readout_span(const CcdReadout *readout)
{
    return (CcdSpan){readout->first.time, readout->last.time};
}

/* The first that starts later than `time`, which is not inside one; or the last that starts at or
 * before `time`. FALSE when there is none. */
gboolean ccd_taps_next_readout(const CcdTaps *taps, CcdTicks time, CcdReadout *readout);
gboolean ccd_taps_previous_readout(const CcdTaps *taps, CcdTicks time, CcdReadout *readout);

/* The first that ends later than `time`, which may be inside it. */
gboolean ccd_taps_unfinished_readout(const CcdTaps *taps, CcdTicks time, CcdReadout *readout);

/* A timeline's first readout that ends later than `time`, or its last that ends at or before it. */
gboolean ccd_readout_next(const CcdTimeline *timeline, CcdTicks time, CcdReadout *readout);
gboolean ccd_readout_previous(const CcdTimeline *timeline, CcdTicks time, CcdReadout *readout);
