/* The circuit behind a part's clock pins, and the limits on their volts. Plain data. */
#pragma once

#include "device/device.h"

#define CCD_MAX_NETWORK_PINS 16
#define CCD_MAX_NETWORKS 8

typedef struct {
    CcdIndex signals[CCD_MAX_NETWORK_PINS];
    CcdIndex count;
} CcdPinList;

/* Clocks that load each other. A driver is a source that ramps in a straight line from the logical
 * edge, behind `driver_ohms`. Its pin reaches a gate through `series_ohms`. Each gate has a
 * capacitor to one common node, which reaches ground through `ground_ohms`. */
typedef struct {
    const char *label;
    CcdBasis basis;
    const char *source;
    CcdNumber driver_ohms;
    CcdNumber driver_edge_ns;
    gboolean is_biased; /* The pins are AC-coupled, and the part holds their lowest level at: */
    CcdNumber bias_volts;
    double series_ohms;
    double ground_ohms;
    CcdPinList pins;
    /* Between two gates, both ways round; on the diagonal, from a gate to the common node. */
    double picofarads[CCD_MAX_NETWORK_PINS][CCD_MAX_NETWORK_PINS];
} CcdNetwork;

/* What every kind of limit has. A bound that is not given is infinite. */
typedef struct {
    const char *code;
    const char *label;
    const char *help;
    CcdSeverity severity;
    CcdBasis basis;
    const char *source;
    CcdPinList pins;
    double minimum;
    double maximum;
} CcdBounds;

typedef enum {
    CCD_WAVEFORM_LEVEL,       /* Volts reached: `minimum` after a rise, `maximum` after a fall */
    CCD_WAVEFORM_COUPLING,    /* Volts by which other clocks' transfer edges move it off `level` */
    CCD_WAVEFORM_EDGE,        /* Nanoseconds from 10% to 90%, between `level` and the one below */
    CCD_WAVEFORM_SWING,       /* Volts between those reached at `level` and at the one below */
    CCD_WAVEFORM_ASYMMETRY,   /* Nanoseconds by which such a fall is quicker than the rise */
    CCD_WAVEFORM_CROSS_POINT, /* Volts at which the first pin, rising, meets the second */
    CCD_WAVEFORM_STEP,        /* Nanoseconds from one logical edge to the next. Needs no network */
} CcdWaveformMeasure;

typedef struct {
    CcdBounds bounds;
    CcdWaveformMeasure measure;
    CcdLevel level;
} CcdWaveformLimit;

#define CCD_RATING_CODE "absolute-maximum"

/* An absolute maximum rating: the volts of each pin, or else of `supply`, less those of each pin of
 * `against`, or else less `reference`. */
typedef struct {
    CcdBounds bounds;
    CcdNumber supply;
    CcdPinList against;
    CcdNumber reference;

    /* Between pins, a short and rare pulse may go as far as this. Otherwise it is `maximum`. */
    double pulse_maximum;
    double pulse_ns;
    double pulse_duty;
} CcdRating;

/* A stated limit that the model cannot speak to. */
typedef struct {
    const char *label;
    const char *reason;
} CcdUncheckedLimit;

struct CcdElectrical {
    const CcdNetwork *networks;
    const CcdWaveformLimit *limits;
    const CcdRating *ratings;
    const CcdUncheckedLimit *unchecked;
    CcdIndex network_count;
    CcdIndex limit_count;
    CcdIndex rating_count;
    CcdIndex unchecked_count;
};

/* The signal's place in the list, or CCD_NONE. */
static inline CcdIndex ccd_pin_list_find(const CcdPinList *list, CcdIndex signal)
{
    for (CcdIndex i = 0; i < list->count; i++) {
        if (list->signals[i] == signal)
            return i;
    }
    return CCD_NONE;
}

static inline gboolean ccd_device_has_circuit(const CcdDevice *device)
{
    return device->electrical->network_count > 0;
}

/* The network that the signal drives, or NULL. */
static inline const CcdNetwork *ccd_device_network_of(const CcdDevice *device, CcdIndex signal)
{
    for (CcdIndex i = 0; i < device->electrical->network_count; i++) {
        if (ccd_pin_list_find(&device->electrical->networks[i].pins, signal) != CCD_NONE)
            return &device->electrical->networks[i];
    }
    return NULL;
}
