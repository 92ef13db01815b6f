#include "analysis/solver/curve.h"

#include <math.h>

/* A straight stretch is trusted only up to this length, so that no bend hides between its ends.
 * A long curve is cut into MAX_STRETCHES instead, since each takes a waveform. */
#define LONGEST_STRAIGHT 256
#define MAX_STRETCHES 16
/* A curve has a point for each value, so a setting with more has none. */
#define MAX_POINTS 1000000
#define STRAIGHT_TOLERANCE_S 1e-12

typedef struct {
    CcdShutter *shutter;
    CcdCurve *curve;
} Plotting;

static CcdCurvePoint *point_at(const Plotting *plotting, gint32 value)
{
    return &g_array_index(plotting->curve->points, CcdCurvePoint,
                          value - plotting->curve->range.fine.minimum);
}

static CcdCurvePoint measure(const Plotting *plotting, gint32 value)
{
    const CcdShutterPoint point = ccd_shutter_point(plotting->shutter, &plotting->curve->range,
                                                    plotting->curve->other_value, value);

    return (CcdCurvePoint){value, point.exposure_s, point.frame_rate_hz, FALSE, FALSE};
}

/* It is the frame's length, not its rate, that grows in a straight line. */
static CcdCurvePoint between(const CcdCurvePoint *low, const CcdCurvePoint *high, gint32 value)
{
    const double part = (double)(value - low->value) / (high->value - low->value);
    const double frame_s = (1 - part) / low->frame_rate_hz + part / high->frame_rate_hz;

    return (CcdCurvePoint){value, low->exposure_s + part * (high->exposure_s - low->exposure_s),
                           1 / frame_s, FALSE, FALSE};
}

/* Exposure is straight but for a few bends at short lines, so most points need no waveform. */
static void fill(const Plotting *plotting, const CcdCurvePoint *low, const CcdCurvePoint *high)
{
    const gint32 length = high->value - low->value;

    if (length < 2)
        return;

    const gint32 value = low->value + length / 2;
    CcdCurvePoint *const middle = point_at(plotting, value);
    *middle = measure(plotting, value);
    if (length > MAX(LONGEST_STRAIGHT, (gint32)plotting->curve->points->len / MAX_STRETCHES) ||
        fabs(between(low, high, value).exposure_s - middle->exposure_s) > STRAIGHT_TOLERANCE_S) {
        fill(plotting, low, middle);
        fill(plotting, middle, high);
        return;
    }
    for (gint32 i = low->value + 1; i < high->value; i++)
        *point_at(plotting, i) = between(low, high, i);
}

static gboolean is_steady(double exposure_s, double mains_hz, double line_s)
{
    const double flickers = round(exposure_s * 2 * mains_hz);

    return flickers >= 1 && fabs(exposure_s - flickers / (2 * mains_hz)) <= line_s / 2;
}

static gint32 present_value(const CcdShutter *shutter, const CcdShutterAxis *axis)
{
    if (axis->setting == NULL)
        return 0;
    return shutter->values[ccd_device_index(shutter->device, CCD_LIST_SETTINGS, axis->setting)];
}

static CcdCurve *plot(CcdShutter *shutter, const CcdShutterRange *range, gboolean slow,
                      const CcdFigures *present)
{
    const CcdShutterAxis along = slow ? range->coarse : range->fine;
    const CcdShutterAxis other = slow ? range->fine : range->coarse;
    const guint count = (guint)(along.maximum - along.minimum + 1);
    const double line_s = present->shape.clocks_per_line / present->pixel_clock_hz;
    CcdCurve *const curve = g_new0(CcdCurve, 1);
    const Plotting plotting = {shutter, curve};

    curve->range = *range;
    curve->range.fine = along;
    curve->range.coarse = other;
    curve->is_slow = slow;
    curve->other_value = CLAMP(present_value(shutter, &other), other.minimum, other.maximum);
    curve->points = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(CcdCurvePoint)), count);

    CcdCurvePoint *const first = point_at(&plotting, along.minimum);
    CcdCurvePoint *const last = point_at(&plotting, along.maximum);
    *first = measure(&plotting, along.minimum);
    *last = measure(&plotting, along.maximum);
    fill(&plotting, first, last);

    for (CcdCurvePoint *point = first; point <= last; point++) {
        point->steady_at_50_hz = is_steady(point->exposure_s, 50, line_s);
        point->steady_at_60_hz = is_steady(point->exposure_s, 60, line_s);
        if (point->value == present_value(shutter, &along))
            curve->is_present = measure(&plotting, point->value).exposure_s == present->exposure_s;
    }
    return curve;
}

static void curve_free(gpointer data)
{
    CcdCurve *const curve = data;

    g_array_unref(curve->points);
    g_free(curve);
}

GPtrArray *ccd_curve_list(CcdShutter *shutter)
{
    GPtrArray *const curves = g_ptr_array_new_with_free_func(curve_free);
    CcdFigures present = {0};

    ccd_figures_measure(shutter->parameters, shutter->values, &present, NULL);
    for (int slow = 0; slow <= 1; slow++) {
        for (gint32 i = 0; i < shutter->scheme.range_count; i++) {
            const CcdShutterRange *const range = &shutter->scheme.ranges[i];
            const CcdShutterAxis *const axis = slow ? &range->coarse : &range->fine;
            if (axis->maximum > axis->minimum && axis->maximum - axis->minimum <= MAX_POINTS)
                g_ptr_array_add(curves, plot(shutter, range, slow, &present));
        }
    }
    return curves;
}
