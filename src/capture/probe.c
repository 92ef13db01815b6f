#include "capture/probe.h"

#include <math.h>
#include <string.h>

/* Oscilloscopes write 9.9E+37 for a sample that is off the screen. */
#define MAX_SAMPLE 1e30

CcdProbe *ccd_probe_new(CcdChannelKind kind, guint width)
{
    CcdProbe *const probe = g_new0(CcdProbe, 1);

    probe->channel.kind = kind;
    probe->channel.width = width;
    return probe;
}

void ccd_probe_free(CcdProbe *probe)
{
    g_clear_pointer(&probe->channel.trace, ccd_recorded_trace_unref);
    g_clear_pointer(&probe->recorder, ccd_recorder_free);
    g_clear_pointer(&probe->value_recorder, ccd_recorder_free);
    if (probe->word != NULL)
        g_string_free(probe->word, TRUE);
    g_free(probe->bits);
    g_free(probe->histogram);
    g_free(probe);
}

static inline void record(CcdRecorder **recorder, CcdTicks time, CcdLevel level)
{
    if (*recorder == NULL)
        *recorder = ccd_recorder_new();
    ccd_recorder_add(*recorder, time, level);
}

void ccd_probe_add_bit(CcdProbe *probe, CcdTicks time, char bit)
{
    if (bit == probe->bit)
        return;
    probe->channel.edges += probe->bit != '\0';
    probe->bit = bit;
    if (bit == '0' || bit == '1')
        record(&probe->recorder, time, bit == '1');
    else
        probe->channel.unknowns++;
}

void ccd_probe_add_text(CcdProbe *probe, const char *text)
{
    if (probe->word == NULL) {
        probe->word = g_string_new(text);
    } else if (strcmp(probe->word->str, text) != 0) {
        g_string_assign(probe->word, text);
        probe->channel.edges++;
    }
}

void ccd_probe_add_word(CcdProbe *probe, CcdTicks time, const char *word)
{
    /* A short word is filled from the left with 0, or with its first bit if that is x or z. */
    const char fill = (char)(*word == '1' ? '0' : *word);

    while (word[0] == fill && (word[1] == fill || (fill == '0' && word[1] == '1')))
        word++;
    ccd_probe_add_text(probe, word);
    if (probe->bits == NULL)
        return;

    const gsize length = strlen(word);
    for (guint i = 0; i < probe->channel.width; i++)
        ccd_probe_add_bit(probe->bits[i], time, (char)(i < length ? word[length - 1 - i] : fill));
}

static void start_histogram(CcdProbe *probe)
{
    const double *const values = probe->values;

    g_clear_pointer(&probe->value_recorder, ccd_recorder_free);
    probe->histogram = ccd_histogram_new(MIN(values[0], MIN(values[1], values[2])),
                                         MAX(values[0], MAX(values[1], values[2])));
    for (int i = 0; i < CCD_MAX_LEVELS; i++)
        ccd_histogram_add(probe->histogram, values[i], probe->value_counts[i]);
}

static void note_value(CcdProbe *probe, CcdTicks time, double number, gboolean changed)
{
    int place = 0;

    while (place < probe->value_count && probe->values[place] != number)
        place++;
    if (probe->histogram == NULL && place == CCD_MAX_LEVELS)
        start_histogram(probe);
    if (probe->histogram != NULL) {
        ccd_histogram_add(probe->histogram, number, 1);
        return;
    }
    probe->values[place] = number;
    probe->value_counts[place]++;
    probe->value_count = MAX(probe->value_count, place + 1);
    if (changed)
        record(&probe->value_recorder, time, (CcdLevel)place);
}

void ccd_probe_add_number(CcdProbe *probe, CcdTicks time, double number)
{
    const CcdThresholds *const thresholds = &probe->channel.thresholds;
    const gboolean same = number == probe->number || (isnan(number) && isnan(probe->number));
    const gboolean changed = !probe->has_number || !same;

    probe->channel.edges += probe->has_number && changed;
    probe->has_number = TRUE;
    probe->number = number;
    if (isnan(number) || fabs(number) > MAX_SAMPLE) {
        probe->channel.unknowns += changed;
        return;
    }
    note_value(probe, time, number, changed);
    if (changed && thresholds->count > 0) {
        probe->level = probe->recorder == NULL
                           ? ccd_thresholds_level(thresholds, number)
                           : ccd_thresholds_follow(thresholds, probe->level, number);
        record(&probe->recorder, time, probe->level);
    }
}

static gboolean is_logic_column(const CcdProbe *probe)
{
    for (int i = 0; i < probe->value_count; i++) {
        if (probe->values[i] != 0 && probe->values[i] != 1)
            return FALSE;
    }
    return probe->is_column;
}

static CcdTrace *sort_values(CcdProbe *probe, const CcdThresholds *thresholds)
{
    g_autoptr(CcdRecordedTrace) raw = ccd_recorder_finish(g_steal_pointer(&probe->value_recorder));
    CcdLevel levels[CCD_MAX_LEVELS];
    CcdLevelSet used = 0;

    /* Places with no value take the levels left over, so that the edges need not be copied. */
    for (int i = 0; i < CCD_MAX_LEVELS; i++) {
        levels[i] = i < probe->value_count ? ccd_thresholds_level(thresholds, probe->values[i])
                                           : (CcdLevel)g_bit_nth_lsf(~(gulong)used, -1);
        used |= CCD_LEVEL_BIT(levels[i]);
    }
    return ccd_recorded_trace_map(raw, levels);
}

void ccd_probe_finish(CcdProbe *probe)
{
    static const CcdThresholds logic = {.count = 1, .volts = {0.5}};
    CcdChannel *const channel = &probe->channel;

    if (probe->value_recorder != NULL && is_logic_column(probe)) {
        channel->kind = CCD_CHANNEL_LOGIC;
        channel->thresholds = (CcdThresholds){0};
        channel->trace = sort_values(probe, &logic);
    } else if (probe->recorder != NULL) {
        channel->trace = ccd_recorder_finish(g_steal_pointer(&probe->recorder));
    } else if (probe->histogram != NULL) {
        channel->thresholds = ccd_thresholds_of_histogram(probe->histogram);
    } else if (probe->value_recorder != NULL) {
        channel->thresholds = ccd_thresholds_of_values(probe->values, probe->value_count);
        if (channel->thresholds.count > 0)
            channel->trace = sort_values(probe, &channel->thresholds);
    }
    if (channel->trace == NULL)
        return;
    channel->level_count = MAX(channel->thresholds.count + 1, 2);
    if (probe->is_column && channel->kind == CCD_CHANNEL_ANALOGUE)
        channel->edges =
            ccd_trace_count_edges(channel->trace, (CcdSpan){-CCD_TICKS_HORIZON, CCD_TICKS_HORIZON});
}
