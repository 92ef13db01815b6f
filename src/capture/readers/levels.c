#include "capture/readers/levels.h"

#include <math.h>
#include <string.h>

#define MIN_SWING_V 0.3
#define MARGIN_OF_GAP 0.1
#define LEVEL_REACH_OF_RANGE 0.08
#define MIN_GAP_OF_RANGE 0.25
#define MIN_SHARE_AT_LEVELS 0.75
#define PEAK_OVER_SLOPE 3

CcdHistogram *ccd_histogram_new(double low, double high)
{
    CcdHistogram *const histogram = g_new0(CcdHistogram, 1);

    histogram->start = low;
    histogram->bin_width = MAX((high - low) / (CCD_HISTOGRAM_BINS - 1), 1e-9);
    return histogram;
}

static void widen(CcdHistogram *histogram, gboolean downward)
{
    gint64 counts[CCD_HISTOGRAM_BINS] = {0};

    for (int bin = 0; bin < CCD_HISTOGRAM_BINS; bin++)
        counts[(bin + (downward ? CCD_HISTOGRAM_BINS : 0)) / 2] += histogram->counts[bin];
    memcpy(histogram->counts, counts, sizeof counts);
    if (downward)
        histogram->start -= histogram->bin_width * CCD_HISTOGRAM_BINS;
    histogram->bin_width *= 2;
}

void ccd_histogram_add(CcdHistogram *histogram, double volts, gint64 count)
{
    for (;;) {
        const double bin = (volts - histogram->start) / histogram->bin_width;
        if (bin >= 0 && bin < CCD_HISTOGRAM_BINS) {
            histogram->counts[(int)bin] += count;
            return;
        }
        widen(histogram, bin < 0);
    }
}

static gint64 count_near(const CcdHistogram *histogram, int centre, int reach)
{
    gint64 count = 0;

    for (int bin = MAX(centre - reach, 0); bin <= MIN(centre + reach, CCD_HISTOGRAM_BINS - 1);
         bin++)
        count += histogram->counts[bin];
    return count;
}

/* The fullest bin that stands out from the slopes beside it, away from the peaks so far; or -1. */
static int next_peak(const CcdHistogram *histogram, const int *peaks, int count, int range)
{
    const int reach = (int)ceil(range * LEVEL_REACH_OF_RANGE);
    int best = -1;

    for (int bin = 0; bin < CCD_HISTOGRAM_BINS; bin++) {
        gboolean fits = histogram->counts[bin] > (best < 0 ? 0 : histogram->counts[best]);
        for (int i = 0; i < count; i++)
            fits = fits && ABS(bin - peaks[i]) >= range * MIN_GAP_OF_RANGE;
        if (!fits)
            continue;

        const int side = reach + reach / 2 + 1;
        const gint64 slopes = count_near(histogram, bin - side, reach / 2) +
                              count_near(histogram, bin + side, reach / 2);
        /* One or two samples may be a spike, or an edge caught halfway. */
        const gint64 here = count_near(histogram, bin, reach);
        if (here >= PEAK_OVER_SLOPE * slopes && (count < 2 || here > 2))
            best = bin;
    }
    return best;
}

CcdThresholds ccd_thresholds_of_histogram(const CcdHistogram *histogram)
{
    int first = 0;
    int last = CCD_HISTOGRAM_BINS - 1;
    int peaks[CCD_MAX_LEVELS];
    double values[CCD_MAX_LEVELS];
    int count = 0;
    gint64 at_levels = 0;

    while (first < last && histogram->counts[first] == 0)
        first++;
    while (last > first && histogram->counts[last] == 0)
        last--;
    for (; count < CCD_MAX_LEVELS; count++) {
        peaks[count] = next_peak(histogram, peaks, count, last - first + 1);
        if (peaks[count] < 0)
            break;
        values[count] = histogram->start + (peaks[count] + 0.5) * histogram->bin_width;
        at_levels += count_near(histogram, peaks[count], (last - first) / 8);
    }
    if ((double)at_levels <
        MIN_SHARE_AT_LEVELS * (double)count_near(histogram, 0, CCD_HISTOGRAM_BINS))
        return (CcdThresholds){0};
    return ccd_thresholds_of_values(values, count);
}

CcdThresholds ccd_thresholds_of_values(const double *values, int count)
{
    CcdThresholds thresholds = {0};
    double sorted[CCD_MAX_LEVELS];

    for (int i = 0; i < count; i++) {
        int at = i;
        for (; at > 0 && sorted[at - 1] > values[i]; at--)
            sorted[at] = sorted[at - 1];
        sorted[at] = values[i];
    }
    for (int i = 1; i < count; i++) {
        const double gap = sorted[i] - sorted[i - 1];
        if (gap < MIN_SWING_V || gap < (sorted[count - 1] - sorted[0]) * MIN_GAP_OF_RANGE / 2)
            continue;
        thresholds.volts[thresholds.count] = sorted[i] - gap / 2;
        thresholds.margins[thresholds.count++] = gap * MARGIN_OF_GAP;
    }
    return thresholds;
}

CcdLevel ccd_thresholds_level(const CcdThresholds *thresholds, double volts)
{
    CcdLevel level = 0;

    while (level < thresholds->count && volts > thresholds->volts[level])
        level++;
    return level;
}

CcdLevel ccd_thresholds_follow(const CcdThresholds *thresholds, CcdLevel level, double volts)
{
    while (level < thresholds->count &&
           volts > thresholds->volts[level] + thresholds->margins[level])
        level++;
    while (level > 0 && volts < thresholds->volts[level - 1] - thresholds->margins[level - 1])
        level--;
    return level;
}
