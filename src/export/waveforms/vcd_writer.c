#include "export/waveforms/vcd_writer.h"

#include "base/decimal.h"
#include "base/output_file.h"
#include "base/quantity.h"
#include "export/waveforms/changes.h"
#include "export/waveforms/vcd_header.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#define BUFFER_BYTES (1 << 18)
#define LINES_BYTES 48 /* Holds a time stamp, or all that one edge changes */
#define STAMP_TAIL 10000
#define NO_LEVEL CCD_MAX_LEVELS
#define SAMPLE_PLACES 12
#define SAMPLE_EDGES 8

/* Of a fixed size, so that copying it needs no call. */
typedef struct {
    char text[LINES_BYTES];
    gsize length;
} Lines;

typedef struct {
    const CcdTrace *trace;
    CcdEdgeIterator *edges;
    CcdTicks next_time; /* G_MAXINT64 after the last edge */
    CcdLevel next_level;
    CcdLevel level;
    gint64 last_stamp;
    Lines changes[NO_LEVEL + 1][CCD_MAX_LEVELS]; /* From one level to another */
} Channel;

/* Turns rising ticks into rounded stamps. It carries the remainder, so it stays exact in 64 bits.
 */
typedef struct {
    CcdSeconds stamps_per_tick;
    CcdTicks longest_step;
    CcdTicks time;
    gint64 stamp;
    gint64 remainder;
} Clock;

typedef struct {
    const CcdTimeline *timeline;
    const CcdVcdOptions *options;
    GArray *signals; /* Of CcdIndex */
    Channel *channels;
    gint64 end_stamp;
    gint64 lost_pulses;
} Dump;

static gint64 stamps_per_second(CcdVcdTimescale timescale)
{
    gint64 rate = 1000000000;
    for (int i = 0; i < (int)timescale; i++)
        rate *= 10;
    return rate;
}

static Clock clock_start(const Dump *dump)
{
    Clock clock = {.time = dump->options->span.start, .stamps_per_tick = {1, 1}};
    ccd_seconds_reduce(stamps_per_second(dump->options->timescale),
                       ccd_timeline_ticks_per_second(dump->timeline), &clock.stamps_per_tick);
    clock.remainder = clock.stamps_per_tick.denominator / 2;
    clock.longest_step = G_MAXINT64 / 2 / clock.stamps_per_tick.numerator;
    return clock;
}

static inline void clock_advance(Clock *clock, CcdTicks time)
{
    CcdTicks step = time - clock->time;
    CcdSeconds rate = clock->stamps_per_tick;
    clock->time = time;
    if (G_LIKELY(step <= clock->longest_step)) {
        gint64 sum = step * rate.numerator + clock->remainder;
        clock->stamp += sum / rate.denominator;
        clock->remainder = sum % rate.denominator;
    } else {
        CcdWide sum = (CcdWide)step * rate.numerator + clock->remainder;
        clock->stamp += (gint64)(sum / rate.denominator);
        clock->remainder = (gint64)(sum % rate.denominator);
    }
}

static Lines describe_change(const CcdParameters *parameters, const CcdSignal *signal, guint place,
                             int before, int after)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (int wire = 0; wire + 1 < MAX(signal->level_count, 2); wire++) {
        if (before == NO_LEVEL || (before > wire) != (after > wire)) {
            g_string_append_c(text, after > wire ? '1' : '0');
            ccd_vcd_append_code(text, place, (CcdVcdVariable)wire);
            g_string_append_c(text, '\n');
        }
    }
    if (signal->level_count > 2) {
        g_autofree char *volts =
            ccd_number_to_text(ccd_parameters_number(parameters, signal->volts[after]));
        g_string_append_printf(text, "r%s ", volts);
        ccd_vcd_append_code(text, place, CCD_VCD_VOLTS);
        g_string_append_c(text, '\n');
    }
    Lines lines = {.length = text->len};
    g_assert(text->len <= sizeof lines.text);
    memcpy(lines.text, text->str, text->len);
    return lines;
}

static Dump *dump_new(const CcdTimeline *timeline, const CcdVcdOptions *options)
{
    const CcdDevice *device = ccd_timeline_device(timeline);
    Dump *dump = g_new0(Dump, 1);
    dump->timeline = timeline;
    dump->options = options;
    dump->signals = ccd_changes_list_signals(device, options->signals, options->signal_count);
    dump->channels = g_new0(Channel, dump->signals->len);
    dump->end_stamp =
        ccd_scale(options->span.end - options->span.start, stamps_per_second(options->timescale),
                  ccd_timeline_ticks_per_second(timeline));
    for (guint i = 0; i < dump->signals->len; i++) {
        CcdIndex signal = g_array_index(dump->signals, CcdIndex, i);
        dump->channels[i].trace = ccd_timeline_trace(timeline, signal);
        for (int before = 0; before <= NO_LEVEL; before++) {
            for (int after = 0; after < CCD_MAX_LEVELS; after++)
                dump->channels[i].changes[before][after] = describe_change(
                    ccd_timeline_parameters(timeline), &device->signals[signal], i, before, after);
        }
    }
    return dump;
}

static void dump_free(Dump *dump)
{
    for (guint i = 0; i < dump->signals->len; i++)
        g_clear_pointer(&dump->channels[i].edges, ccd_edge_iterator_free);
    g_free(dump->channels);
    g_array_unref(dump->signals);
    g_free(dump);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Dump, dump_free)

static guint count_edges_at(const Dump *dump, CcdTicks time)
{
    guint count = 0;
    for (guint i = 0; i < dump->signals->len; i++)
        count += ccd_trace_level_at(dump->channels[i].trace, time - 1) !=
                 ccd_trace_level_at(dump->channels[i].trace, time);
    return count;
}

/* Edges that coincide share a time stamp. This samples what part of one an edge pays for. */
static double stamps_per_edge(const Dump *dump, const Channel *channel)
{
    CcdSpan span = dump->options->span;
    double sum = 0;
    int samples = 0;
    for (int place = 0; place < SAMPLE_PLACES; place++) {
        /* By the golden ratio, so that the places do not fall in step with lines or fields. */
        double fraction = fmod(place * 0.6180339887, 1);
        CcdEdge edge = {.time =
                            span.start + (CcdTicks)((double)(span.end - span.start) * fraction)};
        for (int i = 0; i < SAMPLE_EDGES && ccd_trace_next_edge(channel->trace, edge.time, &edge);
             i++) {
            guint sharing = count_edges_at(dump, edge.time);
            sum += 1.0 / MAX(sharing, 1);
            samples++;
        }
    }
    return samples > 0 ? sum / samples : 1;
}

static guint64 estimate_bytes(const Dump *dump)
{
    const double header_bytes = 300 + 40.0 * dump->signals->len;
    double stamp_bytes = strlen("#0\n");
    for (gint64 power = 10; power < dump->end_stamp && power <= G_MAXINT64 / 10; power *= 10)
        stamp_bytes += 1 - (double)power / (double)dump->end_stamp;

    double bytes = header_bytes;
    for (guint i = 0; dump->end_stamp > 0 && i < dump->signals->len; i++) {
        const Channel *channel = &dump->channels[i];
        double edges = (double)ccd_trace_count_edges(channel->trace, dump->options->span);
        double change_bytes =
            (double)(channel->changes[0][1].length + channel->changes[1][0].length) / 2;
        if (edges > 0)
            bytes += edges * (change_bytes + stamp_bytes * stamps_per_edge(dump, channel));
    }
    return (guint64)bytes;
}

guint64 ccd_vcd_estimate_bytes(const CcdTimeline *timeline, const CcdVcdOptions *options)
{
    g_autoptr(Dump) dump = dump_new(timeline, options);
    return estimate_bytes(dump);
}

static inline char *put_lines(char *out, const Lines *lines)
{
    memcpy(out, lines->text, sizeof lines->text);
    return out + lines->length;
}

/* All but the last four digits seldom change from one stamp to the next, so their text is kept. */
typedef struct {
    gint64 value;
    Lines lines;
} StampHead;

static inline char *put_stamp(char *out, StampHead *head, gint64 stamp)
{
    if (G_UNLIKELY(stamp < STAMP_TAIL))
        return out + g_snprintf(out, LINES_BYTES, "#%d\n", (int)stamp);
    if (G_UNLIKELY(stamp / STAMP_TAIL != head->value)) {
        head->value = stamp / STAMP_TAIL;
        head->lines.length =
            (gsize)g_snprintf(head->lines.text, LINES_BYTES, "#%" G_GINT64_FORMAT, head->value);
    }
    out = put_lines(out, &head->lines);
    guint tail = (guint)(stamp % STAMP_TAIL);
    out[0] = (char)('0' + tail / 1000);
    out[1] = (char)('0' + tail / 100 % 10);
    out[2] = (char)('0' + tail / 10 % 10);
    out[3] = (char)('0' + tail % 10);
    out[4] = '\n';
    return out + 5;
}

/* Fetches the next edge of queue[0] and moves it back to its place. Fast signals stay near the
 * front, so this beats a heap. The queue ends in NULL. */
static inline void requeue(Channel **queue)
{
    Channel *channel = queue[0];
    if (!ccd_edge_iterator_next(channel->edges, &channel->next_time, &channel->next_level))
        channel->next_time = G_MAXINT64;
    for (; queue[1] != NULL && queue[1]->next_time < channel->next_time; queue++)
        queue[0] = queue[1];
    queue[0] = channel;
}

/* Appends each channel's first level to `text`, and gives the channels in order of next edge. */
static Channel **start_channels(Dump *dump, GString *text)
{
    CcdSpan span = dump->options->span;
    guint count = dump->signals->len;
    Channel **queue = g_new0(Channel *, count + 1);
    g_string_append(text, "#0\n");
    for (guint i = 0; i < count; i++) {
        Channel *channel = &dump->channels[i];
        channel->level = ccd_trace_level_at(channel->trace, span.start);
        channel->last_stamp = -1;
        channel->edges = ccd_edge_iterator_new(channel->trace, (CcdSpan){span.start + 1, span.end});
        const Lines *first = &channel->changes[NO_LEVEL][channel->level];
        g_string_append_len(text, first->text, (gssize)first->length);
        queue[count - 1 - i] = channel;
        requeue(&queue[count - 1 - i]);
    }
    return queue;
}

static gboolean write_changes(Dump *dump, Channel **queue, CcdOutputFile *file,
                              const CcdProgress *progress, GError **error)
{
    g_autofree char *buffer = g_malloc(BUFFER_BYTES + 4 * LINES_BYTES);
    char *out = buffer;
    Clock clock = clock_start(dump);
    StampHead head = {0};
    for (; queue[0]->next_time != G_MAXINT64; requeue(queue)) {
        Channel *channel = queue[0];
        if (channel->next_time != clock.time) {
            gint64 before = clock.stamp;
            clock_advance(&clock, channel->next_time);
            if (clock.stamp >= dump->end_stamp)
                break;
            if (clock.stamp != before)
                out = put_stamp(out, &head, clock.stamp);
        }
        out = put_lines(out, &channel->changes[channel->level][channel->next_level]);
        dump->lost_pulses += channel->last_stamp == clock.stamp;
        channel->last_stamp = clock.stamp;
        channel->level = channel->next_level;
        if (out - buffer >= BUFFER_BYTES) {
            if (!ccd_output_file_write(file, buffer, (gsize)(out - buffer), error) ||
                !ccd_progress_update(progress, (double)clock.stamp / (double)dump->end_stamp,
                                     error))
                return FALSE;
            out = buffer;
        }
    }
    out = put_stamp(out, &head, dump->end_stamp);
    return ccd_output_file_write(file, buffer, (gsize)(out - buffer), error) &&
           ccd_progress_update(progress, 1, error);
}

static gboolean check_dump(const Dump *dump, const char *name, GError **error)
{
    const char *problem = NULL;
    if (dump->signals->len == 0)
        problem = _("there is no signal to export");
    else if (dump->end_stamp <= 0)
        problem = _("the span must end at least one step of the timescale after it starts");
    else if (dump->end_stamp == G_MAXINT64)
        problem = _("the span is too long for this timescale");
    if (problem != NULL)
        return ccd_fail(error, CCD_ERROR_BAD_VALUE, "%s: %s", name, problem);
    guint64 bytes = dump->options->force ? 0 : estimate_bytes(dump);
    if (bytes <= CCD_VCD_MAX_BYTES)
        return TRUE;
    g_autofree char *size = g_format_size_full(bytes, G_FORMAT_SIZE_IEC_UNITS);
    return ccd_fail(error, CCD_ERROR_LIMIT,
                    _("%s: the file would be about %s, which is over the limit of %u GiB; export a "
                      "shorter span or fewer signals"),
                    name, size, (guint)(CCD_VCD_MAX_BYTES >> 30));
}

gboolean ccd_vcd_write(const CcdTimeline *timeline, const CcdVcdOptions *options, const char *path,
                       const CcdProgress *progress, CcdDiagnostics *warnings, GError **error)
{
    g_autofree char *name = g_filename_display_name(path);
    g_autoptr(Dump) dump = dump_new(timeline, options);
    if (!check_dump(dump, name, error) || !ccd_progress_update(progress, 0, error))
        return FALSE;
    g_autoptr(CcdOutputFile) file = ccd_output_file_open(path, error);
    if (file == NULL)
        return FALSE;

    g_autoptr(GString) header = ccd_vcd_header(timeline, options, dump->signals);
    g_autofree Channel **queue = start_channels(dump, header);
    if (!ccd_output_file_write(file, header->str, header->len, error) ||
        !write_changes(dump, queue, file, progress, error) || !ccd_output_file_commit(file, error))
        return FALSE;
    if (dump->lost_pulses > 0)
        ccd_diagnostics_warn(warnings,
                             _("%s: some pulses are shorter than the "
                               "timescale and will not show; use a finer one"),
                             name);
    return TRUE;
}
