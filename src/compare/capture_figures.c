#include "compare/capture_figures.h"

#include "capture/capture_check.h"
#include "compare/alignment/aligner.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* So many periods give a figure to a few parts in a million, even from coarse samples. */
#define MAX_PERIODS 200000

/* Periods within this share of the median, or within a sample of it, are the same but for jitter. A
 * line that is one clock longer is not, up to 5000 clocks. */
#define SAME_PERIOD_SHARE 2e-4

/* Jitter counts as sampling only up to this part of a period. */
#define MAX_SAMPLE_PER_PERIOD 100

/* Without a line sync, so many lines in a row have to be alike, with at most so many transfers
 * each. */
#define MIN_RUN_LINES 4
#define MAX_TRANSFERS_PER_LINE 16

/* A frame has at most this many readouts. */
#define MAX_FRAME_READOUTS 8

/* The mean of the periods that are like the median one, which sees between the samples. NAN when
 * there are none. */
static double usual_period(GArray *periods, const CcdCapture *capture)
{
    if (periods->len == 0)
        return NAN;

    const double median = ccd_median(periods);
    double sum = 0;
    guint count = 0;
    /* A file's times may be rounded, so that its samples are longer than its resolution. */
    const double near = MAX(median * SAME_PERIOD_SHARE,
                            MIN((double)(capture->shortest_step + capture->resolution),
                                MAX(median / MAX_SAMPLE_PER_PERIOD, (double)capture->resolution)));
    for (guint i = 0; i < periods->len; i++) {
        if (fabs(g_array_index(periods, double, i) - median) <= near) {
            sum += g_array_index(periods, double, i);
            count++;
        }
    }
    return sum / count / (double)capture->ticks_per_second;
}

/* Of CcdTicks: when the signal's first pulses start. A readout pulse is no vertical transfer, so on
 * a three-level pin it is the lowest level that counts. */
static GArray *list_pulses(const CcdMatching *matching, const CcdMatch *match)
{
    GArray *const times = g_array_new(FALSE, FALSE, sizeof(CcdTicks));
    g_autoptr(CcdEdgeIterator) edges =
        match ? ccd_edge_iterator_new(match->trace,
                                      (CcdSpan){matching->span.start + 1, matching->span.end + 1})
              : NULL;
    CcdTicks time;
    CcdLevel level;

    while (edges != NULL && times->len <= MAX_PERIODS &&
           ccd_edge_iterator_next(edges, &time, &level)) {
        const CcdSignal *const signal = match->definition;
        if (level == (signal->level_count > 2 ? 0 : signal->active))
            g_array_append_val(times, time);
    }
    return times;
}

static double period_of(const CcdMatching *matching, const CcdMatch *match)
{
    g_autoptr(GArray) times = list_pulses(matching, match);
    g_autoptr(GArray) periods = g_array_new(FALSE, FALSE, sizeof(double));

    for (guint i = 1; i < times->len; i++) {
        const double period =
            (double)(g_array_index(times, CcdTicks, i) - g_array_index(times, CcdTicks, i - 1));
        g_array_append_val(periods, period);
    }
    return usual_period(periods, matching->capture);
}

/* The longest run in which each pulse comes the same time after the one `stride` before it. Returns
 * the run's length, and in `*period` that time. */
static CcdTicks longest_run(const GArray *pulses, guint stride, CcdTicks near, double *period)
{
    const CcdTicks *const times = (const CcdTicks *)pulses->data;
    CcdTicks longest = 0;

    for (guint first = 0, i = 0; i + stride < pulses->len; i++) {
        if (ABS(times[i + stride] - times[i] - (times[first + stride] - times[first])) > near)
            first = i;

        const guint turns = (i - first) / stride + 1;
        const CcdTicks length = times[first + turns * stride] - times[first];
        if (turns >= MIN_RUN_LINES && length > longest) {
            longest = length;
            *period = (double)length / turns;
        }
    }
    return longest;
}

/* With no line sync, a line is the period of a vertical clock, which may pulse a few times in each.
 * One that is far from the model's is more likely a stage of a sweep, and is not taken. */
static double line_of_transfers(const CcdAligner *aligner)
{
    for (guint i = 0; i < aligner->slow->len; i++) {
        const CcdMatch *const match = aligner->slow->pdata[i];
        if (match->definition->group != CCD_GROUP_VERTICAL)
            continue;

        g_autoptr(GArray) pulses = list_pulses(aligner->matching, match);
        const CcdTicks near = ccd_aligner_to_capture(aligner, ccd_aligner_tolerance(aligner));
        CcdTicks longest = 0;
        double line = 0;
        for (guint stride = 1; stride <= MAX_TRANSFERS_PER_LINE; stride++) {
            double period = 0;
            const CcdTicks length = longest_run(pulses, stride, near, &period);
            /* Any multiple of the right stride fits about as well. */
            if (length > longest + longest / 2) {
                longest = length;
                line = period;
            }
        }
        if (ccd_aligner_is_like_line(aligner, line))
            return line / (double)aligner->matching->capture->ticks_per_second;
    }
    return NAN;
}

/* A part with no field sync, such as a linear or full-frame sensor, reads out once in each field.
 */
static void take_frame_as_field(CcdCaptureFigures *self, const CcdModel *model)
{
    const CcdDevice *const device = model->setup->device;

    for (CcdIndex i = 0; i < device->signal_count; i++) {
        if (device->signals[i].role == CCD_ROLE_VERTICAL_SYNC)
            return;
    }
    if (model->figures.shape.fields_per_picture != 1)
        return;
    self->field_s = self->frame_s;
    if (ccd_field_shape_lines(&model->figures.shape) == 1) {
        self->line_s = self->frame_s;
        self->lines_per_field = 1;
    }
}

/* Counted, so that short lines are lines too. The two syncs may fall a little apart. */
static double count_lines(const CcdAligner *aligner, double line_s)
{
    const CcdMatching *const matching = aligner->matching;
    const CcdMatch *const sync = aligner->line_sync;
    g_autoptr(GArray) starts = list_pulses(matching, aligner->field_sync);
    g_autoptr(GArray) counts = g_array_new(FALSE, FALSE, sizeof(double));

    for (guint i = 1; !isnan(line_s) && i < starts->len; i++) {
        const CcdTicks late = ccd_ticks_times(matching->capture->ticks_per_second, line_s / 2);
        const CcdTicks end = g_array_index(starts, CcdTicks, i);
        const CcdTicks shift = end + late <= matching->span.end ? late : 0;
        const double count = (double)ccd_trace_count_arrivals(
            sync->trace, (CcdSpan){g_array_index(starts, CcdTicks, i - 1) + shift, end + shift},
            sync->definition->active);
        g_array_append_val(counts, count);
    }
    return counts->len > 0 ? ccd_median(counts) : NAN;
}

/* A signal that counts the oscillator's periods says nothing of the divider, and one that is too
 * fast for the samples shows a false rate. */
static double find_pixel_clock(const CcdAligner *aligner)
{
    const CcdMatching *const matching = aligner->matching;

    for (guint i = 0; i < matching->match_count && matching->matches[i].signal != CCD_NONE; i++) {
        const CcdMatch *const match = &matching->matches[i];
        const CcdSignal *const signal = match->definition;
        if (!signal->pixel_rate || signal->clock.from_oscillator)
            continue;

        const CcdPixelWave wave =
            ccd_pixel_wave_of(aligner->timeline, match->signal, aligner->clock);
        const double period_s = period_of(matching, match);
        if (!isnan(period_s) &&
            (double)wave.narrowest > (double)aligner->resolution * aligner->nominal_rate)
            return (double)wave.period / (double)aligner->clock / period_s;
    }
    return NAN;
}

/* A frame lasts from a readout to the next one through the same gates. `*first_gate` becomes the
 * bit of the first gate that has any pulse, which is the A field's. */
static double frame_period(const CcdMatching *matching, const CcdTaps *taps, guint32 *first_gate)
{
    g_autoptr(GArray) readouts = g_array_new(FALSE, FALSE, sizeof(CcdReadout));
    g_autoptr(GArray) periods = g_array_new(FALSE, FALSE, sizeof(double));
    CcdReadout readout = {.last.time = matching->span.start};

    *first_gate = 0;
    while (readouts->len < CCD_LONGEST_LIST &&
           ccd_taps_next_readout(taps, readout.last.time, &readout)) {
        for (guint back = 1; back <= MIN(readouts->len, MAX_FRAME_READOUTS); back++) {
            const CcdReadout *const former =
                &g_array_index(readouts, CcdReadout, readouts->len - back);
            const double period = (double)(readout.first.time - former->first.time);
            if (former->pins == readout.pins) {
                g_array_append_val(periods, period);
                break;
            }
        }
        g_array_append_val(readouts, readout);
        *first_gate |= readout.pins;
    }
    *first_gate &= -*first_gate;
    return usual_period(periods, matching->capture);
}

static gboolean is_connected(const CcdTap *taps, const char *name)
{
    for (int i = 0; i < CCD_MAX_SENSOR_PINS; i++) {
        if (g_strcmp0(taps[i].name, name) == 0)
            return TRUE;
    }
    return FALSE;
}

/* An unseen shutter pulse could have started any exposure, and an unseen readout pulse one that no
 * shutter pulse did. */
static gboolean warn_of_unseen(const CcdDevice *device, const CcdTaps *taps, gboolean by_readout,
                               CcdDiagnostics *warnings)
{
    g_autoptr(GString) names = g_string_new(NULL);

    for (CcdIndex i = 0; i < device->signal_count; i++) {
        const CcdSignal *const signal = &device->signals[i];
        if ((signal->role == CCD_ROLE_SHUTTER && !is_connected(taps->shutters, signal->name)) ||
            (signal->role == CCD_ROLE_READOUT && by_readout &&
             !is_connected(taps->gates, signal->name)))
            ccd_list_append(names, "%s", signal->name);
    }
    if (names->len > 0)
        ccd_diagnostics_warn(warnings,
                             _("The exposure assumes that no pulse on these empties the "
                               "photodiodes, since the capture does not show them: %s."),
                             names->str);
    return names->len > 0;
}

static void measure_exposures(CcdCaptureFigures *self, const CcdMatching *matching,
                              CcdDiagnostics *warnings)
{
    const CcdTaps taps = ccd_capture_taps(matching);
    g_autoptr(GArray) found =
        ccd_taps_list_exposures(&taps, matching->span, CCD_LONGEST_LIST, &self->exposures_cut);
    gboolean by_readout = FALSE;
    guint32 first_gate;

    self->frame_s = frame_period(matching, &taps, &first_gate);
    self->exposure_s = NAN;
    self->exposures = g_array_new(FALSE, FALSE, sizeof(CcdExposure));
    for (guint i = 0; i < found->len; i++) {
        const CcdExposure *const exposure = &g_array_index(found, CcdExposure, i);
        if (exposure->started_by == CCD_BOUND_TIME_ZERO)
            continue;
        g_array_append_vals(self->exposures, exposure, 1);
        by_readout |= exposure->started_by == CCD_BOUND_READOUT;
        if (isnan(self->exposure_s) && (exposure->readout.pins & first_gate))
            self->exposure_s = ccd_ticks_to_seconds(exposure->end.time - exposure->start.time,
                                                    taps.ticks_per_second);
    }
    self->exposure_assumed =
        self->exposures->len > 0 && warn_of_unseen(matching->device, &taps, by_readout, warnings);
}

CcdCaptureFigures *ccd_capture_figures_new(const CcdMatching *matching, const CcdModel *model,
                                           CcdDiagnostics *warnings, GError **error)
{
    g_autoptr(CcdCaptureFigures) self = g_new0(CcdCaptureFigures, 1);
    g_auto(CcdAligner) aligner = {0};

    ccd_aligner_init(&aligner, matching, model->timeline);
    self->pixel_clock_hz = find_pixel_clock(&aligner);
    self->has_pixel_clock = !isnan(self->pixel_clock_hz);
    if (!self->has_pixel_clock)
        self->pixel_clock_hz = model->figures.pixel_clock_hz;
    self->line_s = period_of(matching, aligner.line_sync);
    self->field_s = period_of(matching, aligner.field_sync);
    self->lines_per_field = count_lines(&aligner, self->line_s);
    measure_exposures(self, matching, warnings);
    if (aligner.line_sync == NULL)
        self->line_s = line_of_transfers(&aligner);
    if (aligner.field_sync == NULL)
        take_frame_as_field(self, model);
    if (self->has_pixel_clock || !isnan(self->line_s) || !isnan(self->field_s) ||
        !isnan(self->frame_s) || self->exposures->len > 0)
        return g_steal_pointer(&self);
    ccd_matching_fail(matching,
                      _("Nothing can be measured: the capture has no two sync pulses, no two "
                        "readouts and no pixel clock."),
                      matching->device->signals[0].name, error);
    return NULL;
}

void ccd_capture_figures_free(CcdCaptureFigures *figures)
{
    g_clear_pointer(&figures->exposures, g_array_unref);
    g_free(figures);
}
