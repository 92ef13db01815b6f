#include "compare/crystal.h"

#include <math.h>

#define MOST_LINES_COUNTED 256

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
static double spread_of_lines(const CcdBench *bench, const GArray *steps, double rate, double reach)
{
    const CcdAnchor *const anchors = &g_array_index(steps, CcdAnchor, 0);
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(double));

    for (guint i = 1; i < steps->len; i++) {
        const double value = excess(anchors, i, rate);
        if (anchors[i].model - anchors[i - 1].model == bench->line && fabs(value) <= reach)
            g_array_append_val(values, value);
    }

    const guint odd = 1 + values->len / 100;
    if (values->len <= 2 * odd)
        return 0;
    ccd_median(values);
    return g_array_index(values, double, values->len - 1 - odd) -
           g_array_index(values, double, odd);
}

void ccd_crystal_fit_lines(CcdBench *bench, const GArray *anchors)
{
    const CcdCapture *const capture = bench->matching->capture;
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
                                      (double)bench->line / usual / 100);
    const double spread = spread_of_lines(bench, anchors, usual, longest_sample + 0.5);

    bench->resolution = MAX(capture->resolution, llround(MIN(spread, longest_sample)));
    bench->line_rate = mean_rate(anchors, usual, 2 * (double)ccd_bench_tolerance(bench) / usual);
    bench->line_rate =
        mean_rate(anchors, bench->line_rate, (double)ccd_bench_tolerance(bench) / bench->line_rate);
}

/* Times a pixel-rate signal over the second half of some lines, which is clear of blanking. Returns
 * the rate that it shows, or 0. */
static double pixel_rate_of(const CcdBench *bench, const CcdAlignment *alignment,
                            const CcdMatch *match)
{
    const CcdPixelWave wave = ccd_pixel_wave_of(bench->timeline, match->signal, bench->clock);
    const double sample = (double)bench->resolution * bench->line_rate;
    double periods = 0;
    double time = 0;
    guint lines = 0;

    for (guint i = 1; i < alignment->anchor_count && lines < MOST_LINES_COUNTED; i++) {
        const CcdAnchor *const now = &alignment->anchors[i];
        const CcdTicks middle = now[-1].capture + (now->capture - now[-1].capture) / 2;
        CcdEdge first;
        CcdTicks last;

        if (now->model - now[-1].model != bench->line ||
            !ccd_trace_next_arrival(match->trace, middle, 1, &first) ||
            !ccd_nearest_arrival(match->trace, now->capture, 1, now->capture - middle, &last) ||
            last <= first.time)
            continue;

        const CcdSpan span = {first.time, last};
        const double count = (double)ccd_trace_count_arrivals(match->trace, span, 1);
        const double hold = (double)ccd_trace_activity(match->trace, span).longest_hold;
        if (hold * count <= (double)(last - first.time) * 1.1) {
            periods += count;
            time += (double)(last - first.time);
            lines++;
        }
    }

    const double rate = lines > 0 ? periods * (double)wave.period / time : 0;
    const gboolean precise = sample < (double)bench->clock / 4 * sqrt(lines);
    return precise && sample < (double)wave.narrowest && fabs(rate / bench->line_rate - 1) < 0.3
               ? rate
               : 0;
}

/* A pixel clock settles how many clocks a line has. Without one, a crystal is more to be trusted
 * than an assumed length, and less than a known one. */
static gint32 find_extra_clocks(const CcdBench *bench, const CcdAlignment *alignment)
{
    const CcdMatching *const matching = bench->matching;
    const double clocks = (double)bench->line / (double)bench->clock;

    for (guint i = 0; i < matching->match_count; i++) {
        const CcdMatch *const match = &matching->matches[i];
        const double rate = match->signal != CCD_NONE && ccd_bench_signal(bench, match)->pixel_rate
                                ? pixel_rate_of(bench, alignment, match)
                                : 0;
        if (rate > 0)
            return (gint32)lround(clocks * (rate / bench->line_rate - 1));
    }

    const double extra = clocks * (bench->nominal_rate / bench->line_rate - 1);
    if (fabs(extra) < 0.5 + clocks * alignment->crystal_doubt_ppm / 1e6 ||
        ccd_assumed_length_parameter(bench->timeline, bench->typical_time, CCD_UNIT_CLOCKS) ==
            CCD_NONE)
        return 0;
    return (gint32)lround(extra);
}

void ccd_crystal_measure(const CcdBench *bench, CcdAlignment *alignment)
{
    const CcdTicks length =
        alignment->anchors[alignment->anchor_count - 1].capture - alignment->anchors[0].capture;

    alignment->rate = bench->line_rate;
    alignment->has_crystal = length > 0;
    if (!alignment->has_crystal)
        return;
    alignment->crystal_doubt_ppm = 1e6 * (double)bench->resolution / (double)length;
    alignment->extra_clocks = find_extra_clocks(bench, alignment);
    alignment->rate *= 1 + (double)(alignment->extra_clocks * bench->clock) / (double)bench->line;
    alignment->crystal_ppm = 1e6 * (alignment->rate / bench->nominal_rate - 1);
}
