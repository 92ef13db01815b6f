#include "capture/readers/builder.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_NAME_BYTES ((gsize)8 << 20)
#define MAX_NAMES_LISTED 6
#define MIN_EVEN_SAMPLES 8
/* Fine enough for any rate to fit to eleven digits, and coarse enough for days of time. */
#define MIN_FITTED_TICKS_PER_SECOND 1e11

CcdCaptureBuilder ccd_capture_builder_start(CcdInput *input, const CcdCaptureOptions *options,
                                            const CcdCapture *earlier)
{
    return (CcdCaptureBuilder){
        .input = input,
        .options = options,
        .earlier = earlier,
        .capture = g_atomic_rc_box_new0(CcdCapture),
        .probes = g_ptr_array_new_with_free_func((GDestroyNotify)ccd_probe_free),
        .channels = g_array_new(FALSE, FALSE, sizeof(CcdChannel)),
        .channel_probes = g_ptr_array_new(),
        .name_uses = g_hash_table_new(g_str_hash, g_str_equal),
        .warnings = ccd_diagnostics_new(),
    };
}

void ccd_capture_builder_clear(CcdCaptureBuilder *builder)
{
    g_array_free(builder->channels, FALSE); /* The capture has them */
    ccd_capture_unref(builder->capture);
    g_ptr_array_unref(builder->probes);
    g_ptr_array_unref(builder->channel_probes);
    g_hash_table_unref(builder->name_uses);
    ccd_diagnostics_free(builder->warnings);
}

CcdProbe *ccd_capture_builder_add_probe(CcdCaptureBuilder *builder, CcdChannelKind kind,
                                        guint width)
{
    CcdProbe *const probe = ccd_probe_new(kind, width);

    g_ptr_array_add(builder->probes, probe);
    return probe;
}

/* Text that is not UTF-8 is most likely from Windows. */
static char *printable(const char *text)
{
    char *valid = g_utf8_validate(text, -1, NULL)
                      ? g_strdup(text)
                      : g_convert(text, -1, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);

    if (valid == NULL)
        valid = g_utf8_make_valid(text, -1);
    for (char *at = valid; *at != '\0'; at++) {
        if (g_ascii_iscntrl(*at))
            *at = ' ';
    }
    return valid;
}

static guint count_use(GHashTable *uses, char *name)
{
    const guint count = GPOINTER_TO_UINT(g_hash_table_lookup(uses, name)) + 1;

    g_hash_table_insert(uses, name, GUINT_TO_POINTER(count));
    return count;
}

/* A second reading meets the same channels in order, and those that the first left out. */
static void take_found_thresholds(CcdCaptureBuilder *builder, const char *name, CcdProbe *probe)
{
    const CcdCapture *const earlier = builder->earlier;

    if (earlier != NULL && builder->earlier_place < earlier->channel_count &&
        g_str_equal(earlier->channels[builder->earlier_place].full_name, name))
        probe->channel.thresholds = earlier->channels[builder->earlier_place++].thresholds;
}

gboolean ccd_capture_builder_name(CcdCaptureBuilder *builder, CcdProbe *probe, const char *scope,
                                  const char *name)
{
    builder->name_bytes += strlen(scope) + 2 * strlen(name);
    if (builder->channels->len == CCD_CAPTURE_MAX_CHANNELS || builder->name_bytes > MAX_NAME_BYTES)
        return ccd_input_fail(builder->input, CCD_ERROR_LIMIT,
                              _("a capture may have at most %d signals, with %d MiB of names. "
                                "Record fewer signals"),
                              CCD_CAPTURE_MAX_CHANNELS, (int)(MAX_NAME_BYTES >> 20));

    g_autofree char *path = printable(scope);
    CcdChannel channel = {.short_name = printable(name)};
    channel.full_name = g_strconcat(path, channel.short_name, NULL);
    for (gpointer first;
         g_hash_table_lookup_extended(builder->name_uses, channel.full_name, &first, NULL);) {
        g_free(channel.full_name);
        channel.full_name =
            g_strdup_printf("%s (%u)", (char *)first, count_use(builder->name_uses, first));
    }
    count_use(builder->name_uses, channel.full_name);
    if (probe->channel.kind == CCD_CHANNEL_ANALOGUE)
        ccd_capture_builder_give_thresholds(builder, &channel, probe);
    take_found_thresholds(builder, channel.full_name, probe);
    g_array_append_val(builder->channels, channel);
    g_ptr_array_add(builder->channel_probes, probe);
    builder->capture->channels = &g_array_index(builder->channels, CcdChannel, 0);
    builder->capture->channel_count = builder->channels->len;
    return TRUE;
}

gboolean ccd_capture_builder_split(CcdCaptureBuilder *builder, CcdProbe *probe, const char *scope,
                                   const char *name, int left, int right)
{
    const guint width = probe->channel.width;

    if (!builder->options->split_vectors || probe->channel.kind != CCD_CHANNEL_VECTOR ||
        width > CCD_MAX_SPLIT_BITS)
        return TRUE;
    if (probe->bits == NULL) {
        probe->bits = g_new(CcdProbe *, width);
        for (guint i = 0; i < width; i++)
            probe->bits[i] = ccd_capture_builder_add_probe(builder, CCD_CHANNEL_LOGIC, 1);
    }
    for (guint i = 0; i < width; i++) {
        const gint64 number = right + (left < right ? -(gint64)i : (gint64)i);
        g_autofree char *bit = g_strdup_printf("%s[%" G_GINT64_FORMAT "]", name, number);
        if (!ccd_capture_builder_name(builder, probe->bits[i], scope, bit))
            return FALSE;
    }
    return TRUE;
}

CcdTicks ccd_capture_builder_fit_ticks(CcdCaptureBuilder *builder, double rate_hz)
{
    CcdTicks step = 1;

    while (rate_hz * (double)step < MIN_FITTED_TICKS_PER_SECOND)
        step *= 10;
    builder->capture->ticks_per_second = llround(rate_hz * (double)step);
    return step;
}

static void note_step(CcdCaptureBuilder *builder, CcdTicks step)
{
    CcdCapture *const capture = builder->capture;

    if (capture->shortest_step == 0 || step < capture->shortest_step)
        capture->shortest_step = step;
    builder->longest_step = MAX(builder->longest_step, step);
    if (capture->resolution == 1)
        return;

    CcdTicks rest = capture->resolution;
    while (rest != 0) {
        const CcdTicks next = step % rest;
        step = rest;
        rest = next;
    }
    capture->resolution = step;
}

gboolean ccd_capture_builder_advance(CcdCaptureBuilder *builder, CcdTimeAxis *axis, CcdWide time,
                                     const char *text)
{
    CcdSpan *const span = &builder->capture->span;

    if (time >= CCD_TICKS_HORIZON - 1 || time <= 1 - CCD_TICKS_HORIZON)
        return ccd_input_refuse(builder->input,
                                _("the time “%s” is too far from 0 to be held in so fine a unit"),
                                text);
    if (axis->count == 0) {
        span->start = builder->time_count == 0 ? (CcdTicks)time : MIN(span->start, (CcdTicks)time);
        span->end = builder->time_count == 0 ? (CcdTicks)time : span->end;
    } else if (time < axis->now) {
        return ccd_input_refuse(builder->input,
                                _("the time “%s” is earlier than the one before it"), text);
    } else if (time > axis->now) {
        note_step(builder, (CcdTicks)time - axis->now);
    }
    builder->time_count++;
    axis->count++;
    axis->now = (CcdTicks)time;
    span->end = MAX(span->end, axis->now);
    return TRUE;
}

gboolean ccd_capture_builder_has_even_times(const CcdCaptureBuilder *builder)
{
    const CcdTicks shortest = builder->capture->shortest_step;

    return builder->time_count >= MIN_EVEN_SAMPLES &&
           builder->longest_step - shortest <= shortest / 4;
}

void ccd_capture_builder_forgive_cut(CcdCaptureBuilder *builder)
{
    CcdInput *const input = builder->input;

    if (!input->is_cut || !g_error_matches(input->error, CCD_ERROR, CCD_ERROR_SYNTAX))
        return;
    g_clear_error(&input->error);
    ccd_diagnostics_warn(builder->warnings,
                         _("The last line is cut short. The capture ends before the cut."));
}

static gboolean has_unknowns(const CcdProbe *probe)
{
    return probe->channel.unknowns > 0;
}

static gboolean lacks_levels(const CcdProbe *probe)
{
    const CcdChannel *const channel = &probe->channel;

    return channel->kind == CCD_CHANNEL_ANALOGUE && channel->trace == NULL && channel->edges > 0;
}

static gboolean is_flat_column(const CcdProbe *probe)
{
    return probe->is_column && probe->channel.is_flat;
}

/* NULL when no channel fits. */
static char *list_channels(const CcdCaptureBuilder *builder, gboolean (*fits)(const CcdProbe *))
{
    const CcdCapture *const capture = builder->capture;
    GString *const list = g_string_new(NULL);
    int count = 0;

    for (guint i = 0; i < capture->channel_count && count <= MAX_NAMES_LISTED; i++) {
        if (fits(builder->channel_probes->pdata[i]))
            ccd_list_append(list, "%s",
                            count++ < MAX_NAMES_LISTED ? capture->channels[i].name : "…");
    }
    return g_string_free(list, count == 0);
}

static void warn_of_channels(CcdCaptureBuilder *builder)
{
    g_autofree char *unknown = list_channels(builder, has_unknowns);
    g_autofree char *unclear = list_channels(builder, lacks_levels);
    g_autofree char *flat = list_channels(builder, is_flat_column);

    if (unknown != NULL)
        ccd_diagnostics_warn(builder->warnings,
                             _("A known level stands in for unknown values (x or z) in: %s"),
                             unknown);
    if (unclear != NULL)
        ccd_diagnostics_warn(builder->warnings,
                             _("No levels were found, so give --threshold, for: %s"), unclear);
    if (flat != NULL)
        ccd_diagnostics_warn(
            builder->warnings,
            _("The voltage is steady, so has no levels without --threshold, in: %s"), flat);
}

static void remove_left_out(CcdCaptureBuilder *builder)
{
    CcdCapture *const capture = builder->capture;
    guint kept = 0;

    for (guint i = 0; i < capture->channel_count; i++) {
        CcdProbe *const probe = builder->channel_probes->pdata[i];
        if (probe->is_left_out) {
            g_free(capture->channels[i].full_name);
            g_free(capture->channels[i].short_name);
        } else {
            builder->channel_probes->pdata[kept] = probe;
            capture->channels[kept++] = capture->channels[i];
        }
    }
    capture->channel_count = kept;
}

static void finish_channels(CcdCaptureBuilder *builder)
{
    CcdCapture *const capture = builder->capture;
    g_autoptr(GHashTable) short_uses = g_hash_table_new(g_str_hash, g_str_equal);

    for (guint i = 0; i < builder->probes->len; i++)
        ccd_probe_finish(builder->probes->pdata[i], capture->span.end);
    for (guint i = 0; i < capture->channel_count; i++)
        count_use(short_uses, capture->channels[i].short_name);
    for (guint i = 0; i < capture->channel_count; i++) {
        CcdChannel channel = ((const CcdProbe *)builder->channel_probes->pdata[i])->channel;
        channel.full_name = capture->channels[i].full_name;
        channel.short_name = capture->channels[i].short_name;
        channel.name = GPOINTER_TO_UINT(g_hash_table_lookup(short_uses, channel.short_name)) > 1
                           ? channel.full_name
                           : channel.short_name;
        if (channel.trace != NULL)
            ccd_recorded_trace_ref(channel.trace);
        capture->channels[i] = channel;
    }
}

static void finish_resolution(const CcdCaptureBuilder *builder)
{
    CcdCapture *const capture = builder->capture;
    const double given_hz = builder->options->sample_rate_hz;
    const double rate_hz = builder->counted_rate_hz > 0 ? builder->counted_rate_hz
                           : given_hz > 0               ? given_hz
                                                        : builder->stated_rate_hz;
    const double period = rate_hz > 0 ? (double)capture->ticks_per_second / rate_hz : 0;

    /* Even samples whose times were rounded share no step but the last digit. */
    if (period >= 1 && period < (double)CCD_TICKS_HORIZON)
        capture->resolution = llround(period);
    else if (ccd_capture_builder_has_even_times(builder))
        capture->resolution = builder->longest_step;
    capture->resolution = MAX(capture->resolution, 1);
    capture->shortest_step = MAX(capture->shortest_step, 1);
}

CcdCapture *ccd_capture_builder_finish(CcdCaptureBuilder *builder)
{
    CcdCapture *const capture = builder->capture;

    builder->input->line = 0;
    remove_left_out(builder);
    if (capture->channel_count == 0)
        ccd_input_fail(builder->input, CCD_ERROR_SYNTAX, _("the file has no signals"));
    if (builder->input->error != NULL)
        return NULL;
    capture->name = g_path_get_basename(builder->input->name);
    finish_channels(builder);
    if (!ccd_capture_builder_check_options(builder))
        return NULL;
    finish_resolution(builder);
    warn_of_channels(builder);
    capture->warnings = g_steal_pointer(&builder->warnings);
    return ccd_capture_ref(capture);
}
