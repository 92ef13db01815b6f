/* How the user's options meet what a file states. Each is obeyed or refused, and never ignored. */
#include "base/quantity.h"
#include "capture/readers/builder.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define FIGURE_DIGITS 6
#define AGREEMENT 1e-3 /* Files and users round a rate or a period to a few digits */
#define MAX_ROUNDING 2 /* Rounded times may halve or double one step, but no more */

static gboolean agree(double one, double other)
{
    return fabs(one / other - 1) < AGREEMENT;
}

double ccd_capture_builder_time_unit(CcdCaptureBuilder *builder, double stated_s)
{
    const double given_s = builder->options->time_unit_s;

    if (given_s > 0 && stated_s > 0 && !agree(given_s, stated_s)) {
        g_autofree char *stated = ccd_format_duration(stated_s, FIGURE_DIGITS);
        g_autofree char *given = ccd_format_duration(given_s, FIGURE_DIGITS);
        ccd_diagnostics_warn(builder->warnings,
                             _("The file's own unit of time, %s, is replaced by %s."), stated,
                             given);
    }
    return given_s > 0 ? given_s : stated_s;
}

double ccd_capture_builder_count_samples(CcdCaptureBuilder *builder, const char *reason)
{
    const CcdCaptureOptions *const options = builder->options;
    const double unit_hz = options->time_unit_s > 0 ? 1 / options->time_unit_s : 0;
    const double given_hz = options->sample_rate_hz > 0 ? options->sample_rate_hz : unit_hz;

    builder->input->line = 0;
    if (unit_hz > 0 && !agree(unit_hz, given_hz)) {
        ccd_input_fail(builder->input, CCD_ERROR_BAD_VALUE,
                       _("its times count samples, and --time-unit and --sample-rate disagree "
                         "about them. Give only one"));
        return 0;
    }
    if (given_hz > 0 && builder->stated_rate_hz > 0 && !agree(given_hz, builder->stated_rate_hz)) {
        g_autofree char *stated = ccd_format_frequency(builder->stated_rate_hz, FIGURE_DIGITS);
        g_autofree char *given = ccd_format_frequency(given_hz, FIGURE_DIGITS);
        ccd_diagnostics_warn(builder->warnings,
                             _("The file's own sample rate, %s, is replaced by %s."), stated,
                             given);
    }
    builder->counted_rate_hz = given_hz > 0 ? given_hz : builder->stated_rate_hz;
    if (builder->counted_rate_hz == 0)
        ccd_input_fail(builder->input, CCD_ERROR_SYNTAX, "%s", reason);
    return builder->counted_rate_hz;
}

static gboolean is_called(const CcdChannel *channel, const char *name)
{
    return g_ascii_strcasecmp(name, channel->full_name) == 0 ||
           g_ascii_strcasecmp(name, channel->short_name) == 0;
}

void ccd_capture_builder_give_thresholds(const CcdCaptureBuilder *builder,
                                         const CcdChannel *channel, CcdProbe *probe)
{
    const GArray *const given = builder->options->thresholds;

    for (guint i = 0; given != NULL && i < given->len; i++) {
        const CcdChannelThresholds *const entry = &g_array_index(given, CcdChannelThresholds, i);
        if (entry->channel != NULL ? is_called(channel, entry->channel)
                                   : !probe->has_own_thresholds) {
            probe->channel.thresholds = entry->thresholds;
            probe->has_own_thresholds = entry->channel != NULL;
        }
    }
}

static gboolean is_overruled(const GArray *given, guint place)
{
    const CcdChannelThresholds *const entry = &g_array_index(given, CcdChannelThresholds, place);

    for (guint i = place + 1; i < given->len; i++) {
        const CcdChannelThresholds *const later = &g_array_index(given, CcdChannelThresholds, i);
        if (g_strcmp0(later->channel, entry->channel) == 0 &&
            (later->thresholds.count != entry->thresholds.count ||
             later->thresholds.volts[0] != entry->thresholds.volts[0] ||
             later->thresholds.volts[1] != entry->thresholds.volts[1]))
            return TRUE;
    }
    return FALSE;
}

static gboolean check_thresholds(const CcdCaptureBuilder *builder, guint place)
{
    const GArray *const given = builder->options->thresholds;
    const char *const name = g_array_index(given, CcdChannelThresholds, place).channel;
    const CcdCapture *const capture = builder->capture;

    if (is_overruled(given, place))
        return ccd_input_fail(builder->input, CCD_ERROR_BAD_VALUE,
                              _("--threshold is given twice for the same channels. Name each "
                                "channel once, as in CH1=1.4"));

    gboolean is_known = FALSE;
    for (guint i = 0; i < capture->channel_count; i++) {
        if (name != NULL && !is_called(&capture->channels[i], name))
            continue;
        if (capture->channels[i].kind == CCD_CHANNEL_ANALOGUE)
            return TRUE;
        is_known = TRUE;
    }
    if (name == NULL)
        return ccd_input_fail(builder->input, CCD_ERROR_BAD_VALUE,
                              _("--threshold is for volts, and no channel here is in volts"));
    if (!is_known) {
        ccd_capture_find_channel(capture, name, &builder->input->error);
        return FALSE;
    }

    g_autofree char *excerpt = ccd_text_excerpt(name);
    return ccd_input_fail(builder->input, CCD_ERROR_BAD_VALUE,
                          _("--threshold is for volts, and “%s” is not in volts"), excerpt);
}

/* A list of changes may have been sampled at any higher rate, but a list of samples shows its own.
 */
static double shown_rate_hz(const CcdCaptureBuilder *builder)
{
    const CcdCapture *const capture = builder->capture;
    gint64 edges = 0;

    for (guint i = 0; i < capture->channel_count; i++)
        edges += capture->channels[i].trace != NULL ? capture->channels[i].edges : 0;
    if (!ccd_capture_builder_has_even_times(builder) || 2 * edges > builder->time_count ||
        builder->longest_step == 0)
        return 0;
    return (double)capture->ticks_per_second / (double)builder->longest_step;
}

/* Where the times do not count samples, a rate only gives the resolution, and must fit them. */
static gboolean check_sample_rate(const CcdCaptureBuilder *builder)
{
    const CcdCapture *const capture = builder->capture;
    const double given_hz = builder->options->sample_rate_hz;

    if (given_hz == 0 || builder->counted_rate_hz > 0 || capture->shortest_step == 0)
        return TRUE;

    const double step_s = ccd_ticks_to_seconds(capture->shortest_step, capture->ticks_per_second);
    const double shown_hz = shown_rate_hz(builder);
    const gboolean fits =
        builder->stated_rate_hz > 0
            ? agree(given_hz, builder->stated_rate_hz)
            : step_s * given_hz * MAX_ROUNDING > 1 &&
                  (shown_hz == 0 || given_hz < shown_hz * (1 + 1.0 / MAX_ROUNDING));
    if (fits)
        return TRUE;

    g_autofree char *given = ccd_format_frequency(given_hz, FIGURE_DIGITS);
    g_autofree char *step = ccd_format_duration(
        builder->stated_rate_hz > 0 ? 1 / builder->stated_rate_hz : step_s, FIGURE_DIGITS);
    return ccd_input_fail(builder->input, CCD_ERROR_BAD_VALUE,
                          _("it has times of its own, in steps of %s, which do not fit %s. Leave "
                            "out --sample-rate, or correct the times with --time-unit"),
                          step, given);
}

static void warn_of_unsplit_vectors(CcdCaptureBuilder *builder)
{
    gboolean has_vectors = FALSE;

    for (guint i = 0; i < builder->capture->channel_count; i++) {
        const CcdChannel *const channel = &builder->capture->channels[i];
        const CcdProbe *const probe = builder->channel_probes->pdata[i];
        has_vectors |= channel->kind == CCD_CHANNEL_VECTOR;
        if (channel->kind == CCD_CHANNEL_VECTOR && probe->bits == NULL &&
            channel->width > CCD_MAX_SPLIT_BITS) {
            ccd_diagnostics_warn(builder->warnings,
                                 _("Vectors of over %d bits, such as %s, are not split."),
                                 CCD_MAX_SPLIT_BITS, channel->name);
            return;
        }
    }
    if (!has_vectors)
        ccd_diagnostics_warn(builder->warnings,
                             _("There is no vector for --split-vectors to split."));
}

gboolean ccd_capture_builder_check_options(CcdCaptureBuilder *builder)
{
    const GArray *const thresholds = builder->options->thresholds;

    for (guint i = 0; thresholds != NULL && i < thresholds->len; i++) {
        if (!check_thresholds(builder, i))
            return FALSE;
    }
    if (builder->options->split_vectors)
        warn_of_unsplit_vectors(builder);
    return check_sample_rate(builder);
}
