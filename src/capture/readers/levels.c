/* A level is a voltage at which a signal lingers, compared with the slopes that lead to it. Every
 * such voltage is collected, and those that an edge or its ringing explains are then dropped. */
#include "capture/readers/levels.h"

#include <math.h>
#include <string.h>

#define BINS 512
#define MIN_GAP_BINS 5    /* A narrower gap has no bins to spare for its slope */
#define MAX_PEAKS 12      /* Three levels, and the ringing and slopes around them */
#define MIN_SWING_V 0.2   /* Below LVDS, or 3.3 V through a 10:1 probe; above most crosstalk */
#define MAX_NOISE_V 1.0   /* Also above the coarsest step of an 8-bit converter, at 20 V/div */
#define MIN_GAP_STEPS 1.5 /* Neighbouring codes of a converter have no slope between them */
#define FLAT_STEPS 3.5    /* A converter's flicker about a steady voltage */

/* As fractions of the gap between two levels. */
#define LEVEL_REACH 0.2    /* A level, and the slope that it is held against, are twice this wide */
#define MARGIN 0.25        /* Ringing seldom swings back three quarters of the way */
#define MAX_MARGIN 0.4     /* Where the ringing of a larger edge calls for more */
#define MIN_GAP_RATIO 0.25 /* The smaller of two gaps. A CCD's -5, 0 and 15 V give 0.33 */
#define MAX_OVERSHOOT 0.9  /* Ringing is smaller than the edge that causes it */
#define MIN_RAIL_SWING 0.0625 /* Of the voltage itself: less is the flicker of a supply rail */

/* The time at a voltage over the time on the slope beside it. A sine or a ring gives up to 1.4. */
#define PEAK_CONTRAST 1.0
#define LEVEL_CONTRAST 1.7
#define THIRD_LEVEL_CONTRAST 3.0

#define MIN_STAY_SAMPLES 2.5       /* Two samples may be a spike, or an edge caught halfway */
#define MIN_THIRD_STAY_SAMPLES 3.5 /* Three may be the crest of a ring */
#define MIN_PULSE_SAMPLES 1.5      /* On average, where crosstalk has one */
#define MAX_RINGS 2                /* After an edge, that could pass for pulses */
#define MIN_END_STAY_SAMPLES 10    /* Instruments leave a few junk samples at either end */
#define MIN_FLICKERS 4             /* Fewer moves say nothing about noise */
#define MIN_SHARE_AT_LEVELS 0.6

/* Noise often crosses its mean, is about as wide on either side, and has short tails. */
#define MIN_NOISE_CROSSINGS 0.05 /* In each sample */
#define MAX_NOISE_SKEW 0.2       /* From its mean to the centre of its range, over that range */
#define MIN_NOISE_DEVIATIONS 3.7 /* In its range. A sine has 2.8, and a ramp 3.5 */
#define MAX_NOISE_DEVIATIONS 14

struct CcdHistogram {
    double start_v; /* The range doubles whenever a value falls outside */
    double bins_per_v;
    double held[BINS];
    gint64 net_moves[BINS]; /* Their sum up to a bin is how often its upper side was crossed */
    int bin;
    double volts;
    double lowest_v;
    double highest_v;
    double finest_step_v;
};

static void widen(CcdHistogram *histogram, gboolean downward)
{
    const CcdHistogram old = *histogram;
    const int shift = downward ? BINS : 0;

    memset(histogram->held, 0, sizeof histogram->held);
    memset(histogram->net_moves, 0, sizeof histogram->net_moves);
    for (int bin = 0; bin < BINS; bin++) {
        histogram->held[(bin + shift) / 2] += old.held[bin];
        histogram->net_moves[(bin + shift) / 2] += old.net_moves[bin];
    }
    histogram->bin = (old.bin + shift) / 2;
    histogram->start_v -= shift / old.bins_per_v;
    histogram->bins_per_v /= 2;
}

static inline double place_of(const CcdHistogram *histogram, double volts)
{
    return (volts - histogram->start_v) * histogram->bins_per_v;
}

static inline void add_moves(CcdHistogram *histogram, int from, int to, gint64 count)
{
    histogram->net_moves[MIN(from, to)] += count;
    histogram->net_moves[MAX(from, to)] -= count;
}

CcdHistogram *ccd_histogram_new(const CcdFewValues *values, double volts)
{
    CcdHistogram *const histogram = g_new0(CcdHistogram, 1);
    const double *const known = values->volts;

    histogram->start_v = histogram->lowest_v = MIN(known[0], MIN(known[1], known[2]));
    histogram->highest_v = MAX(known[0], MAX(known[1], known[2]));
    histogram->bins_per_v = (BINS - 1) / MAX(histogram->highest_v - histogram->lowest_v, 1e-6);
    histogram->finest_step_v = INFINITY;
    for (int i = 0; i < CCD_MAX_LEVELS; i++) {
        const int bin = (int)place_of(histogram, known[i]);
        histogram->held[bin] += (double)values->held[i];
        for (int j = 0; j < i; j++) {
            add_moves(histogram, bin, (int)place_of(histogram, known[j]),
                      values->moves[i][j] + values->moves[j][i]);
            histogram->finest_step_v = MIN(histogram->finest_step_v, fabs(known[i] - known[j]));
        }
    }
    histogram->volts = volts;
    histogram->bin = (int)place_of(histogram, volts);
    return histogram;
}

void ccd_histogram_hold(CcdHistogram *histogram, CcdTicks duration)
{
    histogram->held[histogram->bin] += (double)duration;
}

void ccd_histogram_move(CcdHistogram *histogram, double volts)
{
    double place = 0;

    while ((place = place_of(histogram, volts)) < 0 || place >= BINS)
        widen(histogram, place < 0);
    add_moves(histogram, histogram->bin, (int)place, 1);
    histogram->finest_step_v = MIN(histogram->finest_step_v, fabs(volts - histogram->volts));
    histogram->lowest_v = MIN(histogram->lowest_v, volts);
    histogram->highest_v = MAX(histogram->highest_v, volts);
    histogram->bin = (int)place;
    histogram->volts = volts;
}

/* Places and gaps are in bins, and times in samples. */
typedef struct {
    const CcdHistogram *histogram;
    double below[BINS + 1];
    gint64 crossings[BINS + 1]; /* Of each bin's lower side */
    double min_gap;
    double peaks[MAX_PEAKS]; /* The lowest first */
    int ranks[MAX_PEAKS];    /* The order in which they were found, the fullest first */
    int count;
} Search;

static double time_below(const Search *search, double place)
{
    const double inside = CLAMP(place, 0, BINS);
    const int bin = MIN((int)inside, BINS - 1);

    return search->below[bin] + (inside - bin) * (search->below[bin + 1] - search->below[bin]);
}

static double time_near(const Search *search, double place, double reach)
{
    return time_below(search, place + reach) - time_below(search, place - reach);
}

static double mean_near(const Search *search, double place, double reach)
{
    double time = 0;
    double moment = 0;

    for (int bin = (int)MAX(place - reach, 0); bin < BINS && bin <= place + reach; bin++) {
        time += search->histogram->held[bin];
        moment += search->histogram->held[bin] * (bin + 0.5);
    }
    return time > 0 ? moment / time : place;
}

/* The fewest on the way, since noise and ringing add to those near either end. */
static double crossings_between(const Search *search, double place, double other)
{
    const double middle = (place + other) / 2;
    const double reach = fabs(place - other) * LEVEL_REACH;
    gint64 fewest = search->crossings[lround(middle)];

    for (long side = lround(middle - reach); side <= lround(middle + reach); side++)
        fewest = MIN(fewest, search->crossings[side]);
    return (double)fewest;
}

/* A place, as seen from the peaks `lower` and `upper`, either of which may be out of range. */
typedef struct {
    int nearest;
    double gap;
    double time;
    double slope_time; /* On the fuller side */
    double visits;
} Stay;

static Stay stay_at(const Search *search, double place, int lower, int upper)
{
    const int sides[] = {lower, upper};
    Stay stay = {.gap = INFINITY};

    for (int i = 0; i < 2; i++) {
        if (sides[i] >= 0 && sides[i] < search->count &&
            fabs(search->peaks[sides[i]] - place) < stay.gap) {
            stay.nearest = sides[i];
            stay.gap = fabs(search->peaks[sides[i]] - place);
        }
    }
    stay.time = time_near(search, place, stay.gap * LEVEL_REACH);
    for (int i = 0; i < 2; i++) {
        if (sides[i] < 0 || sides[i] >= search->count)
            continue;

        const double other = search->peaks[sides[i]];
        stay.slope_time =
            MAX(stay.slope_time, time_near(search, (place + other) / 2, stay.gap * LEVEL_REACH));
        stay.visits += crossings_between(search, place, other) / 2;
    }
    return stay;
}

static Stay stay_at_peak(const Search *search, int peak)
{
    return stay_at(search, search->peaks[peak], peak - 1, peak + 1);
}

static double widest_gap(const Search *search)
{
    double widest = 0;

    for (int i = 1; i < search->count; i++)
        widest = MAX(widest, search->peaks[i] - search->peaks[i - 1]);
    return widest;
}

static void add_main_peak(Search *search)
{
    const double reach = search->min_gap / 2;
    double best = 0.5;

    for (int bin = 1; bin < BINS; bin++) {
        if (time_near(search, bin + 0.5, reach) > time_near(search, best, reach))
            best = bin + 0.5;
    }
    search->peaks[search->count++] = mean_near(search, best, reach);
}

/* Adds the fullest place that stands out from the slopes to the peaks so far, if there is one. */
static gboolean add_peak(Search *search)
{
    const double min_gap = MAX(search->min_gap, widest_gap(search) * MIN_GAP_RATIO);
    double best = 0;
    double best_time = 0;
    int best_upper = 0;

    for (int bin = 0, upper = 0; bin < BINS; bin++) {
        double place = bin + 0.5;
        while (upper < search->count && search->peaks[upper] < place)
            upper++;
        if (search->histogram->held[bin] == 0)
            continue;
        place =
            mean_near(search, place, stay_at(search, place, upper - 1, upper).gap * LEVEL_REACH);

        const Stay stay = stay_at(search, place, upper - 1, upper);
        if (stay.gap >= min_gap && stay.time > best_time &&
            stay.time > PEAK_CONTRAST * stay.slope_time) {
            best = place;
            best_time = stay.time;
            best_upper = upper;
        }
    }
    if (best_time == 0)
        return FALSE;
    for (int i = search->count; i > best_upper; i--) {
        search->peaks[i] = search->peaks[i - 1];
        search->ranks[i] = search->ranks[i - 1];
    }
    search->peaks[best_upper] = best;
    search->ranks[best_upper] = search->count++;
    return TRUE;
}

/* Of the second gap from an outer peak. */
static double further_crossings(const Search *search, int peak)
{
    const int inward = peak == 0 ? 1 : -1;

    return crossings_between(search, search->peaks[peak + inward],
                             search->peaks[peak + 2 * inward]);
}

/* Whether a peak is a level beside two others or more. */
static gboolean is_third_level(const Search *search, int peak)
{
    const Stay stay = stay_at_peak(search, peak);
    const double others_span = search->peaks[search->count - 1] - search->peaks[0] - stay.gap;
    const gboolean is_outer = peak == 0 || peak == search->count - 1;

    if (stay.gap < widest_gap(search) * MIN_GAP_RATIO)
        return FALSE;
    if (stay.visits < 1 && stay.time < MIN_END_STAY_SAMPLES)
        return FALSE;
    /* A readout pulse may be short and slow, but is too high to be ringing. */
    if (is_outer && stay.gap > others_span * MAX_OVERSHOOT &&
        stay.gap * MIN_GAP_RATIO < others_span)
        return stay.time >= MIN_STAY_SAMPLES;
    /* So may the pulses of a fast transfer, which have too few larger edges to be their ringing. */
    if (is_outer && stay.visits > MAX_RINGS * further_crossings(search, peak))
        return stay.time >= MIN_PULSE_SAMPLES * stay.visits;
    /* By chance, the samples may have missed the slope on each visit. */
    return stay.time >= THIRD_LEVEL_CONTRAST * stay.slope_time + stay.visits &&
           stay.time >= MIN_THIRD_STAY_SAMPLES * stay.visits;
}

/* Drops the false peak that is nearest to a fuller one, if there is any. */
static gboolean drop_peak(Search *search)
{
    double least_gap = INFINITY;
    int worst = -1;

    for (int peak = 0; peak < search->count; peak++) {
        const Stay stay = stay_at_peak(search, peak);
        if (stay.gap < least_gap && !is_third_level(search, peak) &&
            search->ranks[peak] > search->ranks[stay.nearest]) {
            least_gap = stay.gap;
            worst = peak;
        }
    }
    if (worst < 0)
        return FALSE;
    search->count--;
    for (int i = worst; i < search->count; i++) {
        search->peaks[i] = search->peaks[i + 1];
        search->ranks[i] = search->ranks[i + 1];
    }
    return TRUE;
}

static gboolean are_plain_levels(const Search *search)
{
    double at_levels = 0;

    if (search->count < 2 || search->count > CCD_MAX_LEVELS)
        return FALSE;
    for (int peak = 0; peak < search->count; peak++) {
        const Stay stay = stay_at_peak(search, peak);
        const gboolean may_be_noise = stay.gap < MAX_NOISE_V * search->histogram->bins_per_v;
        if ((search->count == 2 && stay.time < LEVEL_CONTRAST * stay.slope_time) ||
            (may_be_noise && stay.time < MIN_STAY_SAMPLES * stay.visits))
            return FALSE;
        at_levels += stay.time;
    }
    return at_levels >= MIN_SHARE_AT_LEVELS * search->below[BINS];
}

static gboolean is_noise(const Search *search, double step_v)
{
    const CcdHistogram *const histogram = search->histogram;
    const double range_v = histogram->highest_v - histogram->lowest_v;
    const double range = range_v * histogram->bins_per_v;
    const double centre = place_of(histogram, histogram->lowest_v) + range / 2;
    const double total = search->below[BINS];
    const double mean = mean_near(search, 0, BINS);
    double variance = 0;

    if (range_v < MAX(MIN_SWING_V, FLAT_STEPS * step_v))
        return TRUE;
    if ((double)search->crossings[lround(mean)] < MIN_NOISE_CROSSINGS * total)
        return FALSE;
    for (int bin = 0; bin < BINS; bin++)
        variance += time_near(search, bin + 0.5, 0.5) * pow(bin + 0.5 - mean, 2) / total;

    const double deviations = range / sqrt(variance);
    return range_v < MAX_NOISE_V ||
           (fabs(mean - centre) < range * MAX_NOISE_SKEW && deviations > MIN_NOISE_DEVIATIONS &&
            deviations < MAX_NOISE_DEVIATIONS);
}

/* `volts` are the levels, the lowest first. The signal goes `overshoot_v` beyond them. */
static CcdThresholds thresholds_between(const double *volts, int count, double overshoot_v)
{
    CcdThresholds thresholds = {.count = count - 1};

    for (int i = 0; i < thresholds.count; i++) {
        const double gap = volts[i + 1] - volts[i];
        thresholds.volts[i] = volts[i] + gap / 2;
        /* The fall from a readout pulse rings as its rise did, and must not reach the low level. */
        thresholds.margins[i] =
            count > 2 && 2 * gap < volts[2] - volts[0]
                ? CLAMP(overshoot_v - gap * MARGIN, gap * MARGIN, gap * MAX_MARGIN)
                : gap * MARGIN;
    }
    return thresholds;
}

CcdLevels ccd_levels_of_histogram(const CcdHistogram *histogram, CcdTicks sample)
{
    const double step_v = histogram->finest_step_v < MAX_NOISE_V ? histogram->finest_step_v : 0;
    const double min_gap_v = MAX(MIN_SWING_V, MIN_GAP_STEPS * step_v);
    Search search = {histogram, .min_gap = MAX(min_gap_v * histogram->bins_per_v, MIN_GAP_BINS)};
    double volts[CCD_MAX_LEVELS];

    for (int bin = 0; bin < BINS; bin++) {
        search.below[bin + 1] = search.below[bin] + histogram->held[bin] / (double)MAX(sample, 1);
        search.crossings[bin + 1] = search.crossings[bin] + histogram->net_moves[bin];
    }
    add_main_peak(&search);
    while (search.count < MAX_PEAKS && add_peak(&search))
        continue;
    while (search.count > 2 && drop_peak(&search))
        continue;
    if (!are_plain_levels(&search))
        return (CcdLevels){.is_flat = is_noise(&search, step_v)};

    for (int peak = 0; peak < search.count; peak++) {
        const double reach = stay_at_peak(&search, peak).gap * LEVEL_REACH;
        volts[peak] = histogram->start_v +
                      mean_near(&search, search.peaks[peak], reach) / histogram->bins_per_v;
    }

    const double overshoot_v =
        MAX(histogram->highest_v - volts[search.count - 1], volts[0] - histogram->lowest_v);
    return (CcdLevels){.thresholds = thresholds_between(volts, search.count, overshoot_v)};
}

static gint64 visits_to(const CcdFewValues *values, int place)
{
    gint64 visits = place == 0;

    for (int from = 0; from < values->count; from++)
        visits += values->moves[from][place];
    return visits;
}

static gboolean is_brief(const CcdFewValues *values, int place, CcdTicks sample)
{
    return (double)values->held[place] <
           MIN_STAY_SAMPLES * (double)sample * (double)visits_to(values, place);
}

/* Whether two values are neighbouring codes of a converter that looks at a steady voltage. */
static gboolean is_flicker(const CcdFewValues *values, const double *pair, CcdTicks sample)
{
    const double gap = pair[1] - pair[0];
    double samples[2] = {0}; /* On either side */
    double crossings = 0;

    if (sample == 0 || gap >= MAX_NOISE_V)
        return FALSE;
    for (int i = 0; i < values->count; i++) {
        const gboolean is_above = values->volts[i] > pair[0];
        samples[is_above] += (double)values->held[i] / (double)sample;
        for (int j = 0; j < values->count; j++)
            crossings += is_above != (values->volts[j] > pair[0]) ? (double)values->moves[i][j] : 0;
    }

    /* In a table of changes, every row may differ from the last. */
    const gboolean repeats = samples[0] + samples[1] > crossings + MIN_FLICKERS;
    return gap < MIN_RAIL_SWING * fabs(pair[0]) ||
           (repeats && MIN(samples[0], samples[1]) < MIN_STAY_SAMPLES * MAX(crossings / 2, 1));
}

CcdLevels ccd_levels_of_values(const CcdFewValues *values, CcdTicks sample)
{
    CcdLevels levels = {0};
    int order[CCD_MAX_LEVELS] = {0};
    int count = values->count;

    for (int i = 0; i < count; i++) {
        int at = i;
        for (; at > 0 && values->volts[order[at - 1]] > values->volts[i]; at--)
            order[at] = order[at - 1];
        order[at] = i;
    }
    if (count == CCD_MAX_LEVELS && is_brief(values, order[1], sample) &&
        !is_brief(values, order[0], sample) && !is_brief(values, order[2], sample))
        order[1] = order[--count]; /* Edges were caught halfway */

    const double range = values->volts[order[MAX(count, 1) - 1]] - values->volts[order[0]];
    for (int i = 1; i < count; i++) {
        const double pair[] = {values->volts[order[i - 1]], values->volts[order[i]]};
        if (pair[1] - pair[0] < MAX(MIN_SWING_V, range * MIN_GAP_RATIO / 2) ||
            is_flicker(values, pair, sample))
            continue;

        const CcdThresholds one = thresholds_between(pair, 2, 0);
        levels.thresholds.volts[levels.thresholds.count] = one.volts[0];
        levels.thresholds.margins[levels.thresholds.count++] = one.margins[0];
    }
    levels.is_flat = levels.thresholds.count == 0;
    return levels;
}

CcdLevel ccd_thresholds_level(const CcdThresholds *thresholds, double volts)
{
    CcdLevel level = 0;

    while (level < thresholds->count && volts > thresholds->volts[level])
        level++;
    return level;
}
