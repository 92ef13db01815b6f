/* Works out from the anchors how fast the board runs, and how finely it was sampled. */
#include "analysis/basis.h"
#include "compare/alignment/aligner.h"

#include <math.h>

/* A pixel clock is timed over this many lines, which is enough to count their clocks exactly. */
#define MAX_LINES_COUNTED 256

/* One line in this many, at either extreme of length, may be a fault and not the sampling. */
#define LINES_PER_OUTLIER 100

/* Jitter counts as sampling only up to this part of a line. Analysers are never coarser. */
#define MAX_SAMPLE_PER_LINE 100

/* A clock runs steadily if no level lasts longer than this many of its mean periods. */
#define MAX_HOLD_PERIODS 1.1

/* The mean error of sampling has to be under this part of a clock, for a line to round to the right
 * number of clocks. */
#define MAX_ERROR_PER_CLOCK 4

/* A pixel rate that is off the line rate by more than this share belongs to another signal. */
#define MAX_RATE_MISMATCH 0.3

/* How much longer the step to anchor `i` is in the capture than the rate says, in its ticks. */
static double excess(const CcdAnchor *anchors, guint i, double rate)
{
    return (double)(anchors[i].capture - anchors[i - 1].capture) -
           (double)(anchors[i].model - anchors[i - 1].model) / rate;
}

/* Over the steps that are within `reach` of the rate so far; the others are faults. */
static double mean_rate(const GArray *steps, double rate, double reach)
{
    const CcdAnchor *const anchors = &g_array_index(steps, CcdAnchor, 0);
    double model = 0;
    double capture = 0;

    for (guint i = 1; i < steps->len; i++) {
        if (fabs(excess(anchors, i, rate)) <= reach) {
            model += (double)(anchors[i].model - anchors[i - 1].model);
            capture += (double)(anchors[i].capture - anchors[i - 1].capture);
        }
    }
    return capture > 0 ? model / capture : rate;
}

/* Sampling makes lines differ by one sample, even if the file's times are rounded so that they show
 * no grid. The few that differ most may be faults. */
static double spread_of_lines(const CcdAligner *aligner, const GArray *steps, double rate,
                              double reach)
{
    const CcdAnchor *const anchors = &g_array_index(steps, CcdAnchor, 0);
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(double));

    for (guint i = 1; i < steps->len; i++) {
        const double value = excess(anchors, i, rate);
        if (anchors[i].model - anchors[i - 1].model == aligner->line && fabs(value) <= reach)
            g_array_append_val(values, value);
    }

    const guint odd = 1 + values->len / LINES_PER_OUTLIER;
    if (values->len <= 2 * odd)
        return 0;
    ccd_median(values);
    return g_array_index(values, double, values->len - 1 - odd) -
           g_array_index(values, double, odd);
}

void ccd_crystal_fit_lines(CcdAligner *aligner, const GArray *anchors)
{
    const CcdCapture *const capture = aligner->matching->capture;
    g_autoptr(GArray) rates = g_array_new(FALSE, FALSE, sizeof(double));

    for (guint i = 1; i < anchors->len; i++) {
        const CcdAnchor *const now = &g_array_index(anchors, CcdAnchor, i);
        const double rate =
            (double)(now->model - now[-1].model) / (double)(now->capture - now[-1].capture);
        g_array_append_val(rates, rate);
    }
    if (rates->len == 0)
        return;

    const double usual = ccd_median(rates);
    const double longest_sample = MIN((double)(capture->shortest_step + capture->resolution),
                                      (double)aligner->line / usual / MAX_SAMPLE_PER_LINE);
    const double spread = spread_of_lines(aligner, anchors, usual, longest_sample + 0.5);

    aligner->resolution = MAX(capture->resolution, llround(MIN(spread, longest_sample)));
    aligner->line_rate =
        mean_rate(anchors, usual, 2 * (double)ccd_aligner_tolerance(aligner) / usual);
    aligner->line_rate = mean_rate(anchors, aligner->line_rate,
                                   (double)ccd_aligner_tolerance(aligner) / aligner->line_rate);
}

/* Whether the model's own clock keeps its period here. A pattern may start it afresh mid-line. */
static gboolean keeps_period(const CcdTrace *trace, CcdSpan span, CcdTicks period)
{
    CcdEdge first;
    CcdTicks last;

    return ccd_trace_next_arrival(trace, span.start, 1, &first) &&
           ccd_nearest_arrival(trace, span.end, 1, span.end - span.start, &last) &&
           last - first.time ==
               period * ccd_trace_count_arrivals(trace, (CcdSpan){first.time, last}, 1);
}

/* Times a pixel-rate signal over the second half of some lines, which is clear of blanking. It
 * stops two periods short, since a divided clock may end each line with a short one. Returns the
 * rate that it shows, or 0. */
static double pixel_rate_of(const CcdAligner *aligner, const CcdAlignment *alignment,
                            const CcdMatch *match)
{
    const CcdPixelWave wave = ccd_pixel_wave_of(aligner->timeline, match->signal, aligner->clock);
    const double sample = (double)aligner->resolution * aligner->line_rate;
    double periods = 0;
    double time = 0;
    guint lines = 0;

    for (guint i = 1; i < alignment->anchor_count && lines < MAX_LINES_COUNTED; i++) {
        const CcdAnchor *const now = &alignment->anchors[i];
        const CcdTicks middle = now[-1].capture + (now->capture - now[-1].capture) / 2;
        const CcdTicks end = now->capture - ccd_aligner_to_capture(aligner, 2 * wave.period);
        CcdEdge first;
        CcdTicks last;

        if (now->model - now[-1].model != aligner->line ||
            !keeps_period(ccd_aligner_model_trace(aligner, match),
                          (CcdSpan){now->model - aligner->line / 2, now->model - 2 * wave.period},
                          wave.period) ||
            !ccd_trace_next_arrival(match->trace, middle, 1, &first) ||
            !ccd_nearest_arrival(match->trace, end, 1, end - middle, &last) || last <= first.time)
            continue;

        const CcdSpan span = {first.time, last};
        const double count = (double)ccd_trace_count_arrivals(match->trace, span, 1);
        const double hold = (double)ccd_trace_activity(match->trace, span).longest_hold;
        if (hold * count <= (double)(last - first.time) * MAX_HOLD_PERIODS) {
            periods += count;
            time += (double)(last - first.time);
            lines++;
        }
    }

    const double rate = lines > 0 ? periods * (double)wave.period / time : 0;
    const gboolean precise = sample < (double)aligner->clock / MAX_ERROR_PER_CLOCK * sqrt(lines);
    return precise && sample < (double)wave.narrowest &&
                   fabs(rate / aligner->line_rate - 1) < MAX_RATE_MISMATCH
               ? rate
               : 0;
}

/* A pixel clock settles how many clocks a line has. Without one, a crystal is more to be trusted
 * than an assumed length, and less than a known one. */
static gint32 find_extra_clocks(const CcdAligner *aligner, const CcdAlignment *alignment)
{
    const CcdMatching *const matching = aligner->matching;
    const double clocks = (double)aligner->line / (double)aligner->clock;

    for (guint i = 0; i < matching->match_count; i++) {
        const CcdMatch *const match = &matching->matches[i];
        const double rate = match->signal != CCD_NONE && match->definition->pixel_rate
                                ? pixel_rate_of(aligner, alignment, match)
                                : 0;
        if (rate > 0)
            return (gint32)lround(clocks * (rate / aligner->line_rate - 1));
    }

    const double extra = clocks * (aligner->nominal_rate / aligner->line_rate - 1);
    if (fabs(extra) < 0.5 + clocks * alignment->crystal_uncertainty_ppm / 1e6 ||
        ccd_assumed_length_parameter(aligner->timeline, aligner->typical_time, CCD_UNIT_CLOCKS) ==
            CCD_NONE)
        return 0;
    return (gint32)lround(extra);
}

void ccd_crystal_measure(const CcdAligner *aligner, CcdAlignment *alignment)
{
    const CcdTicks length =
        alignment->anchors[alignment->anchor_count - 1].capture - alignment->anchors[0].capture;

    alignment->rate = aligner->line_rate;
    alignment->has_crystal = length > 0;
    if (!alignment->has_crystal)
        return;
    alignment->crystal_uncertainty_ppm = 1e6 * (double)aligner->resolution / (double)length;
    alignment->extra_clocks = find_extra_clocks(aligner, alignment);
    alignment->rate *=
        1 + (double)(alignment->extra_clocks * aligner->clock) / (double)aligner->line;
    alignment->crystal_ppm = 1e6 * (alignment->rate / aligner->nominal_rate - 1);
}
