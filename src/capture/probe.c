#include "capture/probe.h"

#include <math.h>
#include <string.h>

/* Oscilloscopes write 9.9E+37 for a sample that is off the screen. */
#define MAX_SAMPLE 1e30
/* An edge that the capture's end cuts short need only be this far into its margin. */
#define LAST_MARGIN_SHARE 0.4

CcdProbe *ccd_probe_new(CcdChannelKind kind, guint width)
{
    CcdProbe *const probe = g_new0(CcdProbe, 1);

    probe->channel.kind = kind;
    probe->channel.width = width;
    probe->sample = CCD_TICKS_HORIZON;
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

static void hold_until(CcdProbe *probe, CcdTicks time)
{
    if (probe->histogram != NULL)
        ccd_histogram_hold(probe->histogram, time - probe->volts_time);
    else if (probe->values.count > 0)
        probe->values.held[probe->place] += time - probe->volts_time;
    probe->volts_time = time;
}

/* FALSE if it is one too many. */
static gboolean note_value(CcdProbe *probe, CcdTicks time, double volts)
{
    CcdFewValues *const values = &probe->values;
    int place = 0;

    while (place < values->count && values->volts[place] != volts)
        place++;
    if (place == CCD_MAX_LEVELS)
        return FALSE;
    values->moves[probe->place][place] += values->count > 0;
    values->volts[place] = volts;
    values->count = MAX(values->count, place + 1);
    probe->place = place;
    record(&probe->value_recorder, time, (CcdLevel)place);
    return TRUE;
}

static void confirm_edges(CcdProbe *probe, double margin_share)
{
    const CcdThresholds *const thresholds = &probe->channel.thresholds;

    while (probe->level != probe->side) {
        const gboolean rises = probe->side > probe->level;
        const int passed = rises ? probe->level : probe->level - 1;
        if (fabs(probe->volts - thresholds->volts[passed]) <=
            thresholds->margins[passed] * margin_share)
            return;
        probe->level = (CcdLevel)(passed + rises);
        ccd_recorder_add(probe->recorder, probe->crossed[passed], probe->level);
    }
}

static void follow(CcdProbe *probe, CcdTicks time)
{
    const CcdLevel side = ccd_thresholds_level(&probe->channel.thresholds, probe->volts);

    if (probe->recorder == NULL) {
        probe->level = probe->side = side;
        record(&probe->recorder, time, side);
    }
    for (int passed = MIN(side, probe->side); passed < MAX(side, probe->side); passed++)
        probe->crossed[passed] = time;
    probe->side = side;
    confirm_edges(probe, 1);
}

static void move_to(CcdProbe *probe, CcdTicks time, double volts)
{
    const gboolean has_thresholds = probe->channel.thresholds.count > 0;

    hold_until(probe, time);
    if (!probe->has_many_values && !note_value(probe, time, volts)) {
        probe->has_many_values = TRUE;
        g_clear_pointer(&probe->value_recorder, ccd_recorder_free);
        if (!has_thresholds)
            probe->histogram = ccd_histogram_new(&probe->values, probe->volts);
    }
    if (probe->histogram != NULL)
        ccd_histogram_move(probe->histogram, volts);
    probe->volts = volts;
    if (has_thresholds)
        follow(probe, time);
}

void ccd_probe_add_number(CcdProbe *probe, CcdTicks time, double number)
{
    const gboolean is_first = !probe->has_number;

    if (!is_first && time > probe->time)
        probe->sample = MIN(probe->sample, time - probe->time);
    probe->time = time;
    if (!is_first && (number == probe->number || (isnan(number) && isnan(probe->number))))
        return;
    probe->channel.edges += !is_first;
    probe->has_number = TRUE;
    probe->number = number;
    if (isnan(number) || fabs(number) > MAX_SAMPLE)
        probe->channel.unknowns++;
    else if (probe->values.count == 0 || number != probe->volts)
        move_to(probe, time, number);
}

static gboolean is_logic_column(const CcdProbe *probe)
{
    for (int i = 0; i < probe->values.count; i++) {
        if (probe->values.volts[i] != 0 && probe->values.volts[i] != 1)
            return FALSE;
    }
    return probe->is_column && !probe->has_own_thresholds;
}

static CcdTrace *sort_values(CcdProbe *probe, const CcdThresholds *thresholds)
{
    g_autoptr(CcdRecordedTrace) raw = ccd_recorder_finish(g_steal_pointer(&probe->value_recorder));
    CcdLevel levels[CCD_MAX_LEVELS];
    CcdLevelSet used = 0;

    /* Places with no value take the levels left over, so that the edges need not be copied. */
    for (int i = 0; i < CCD_MAX_LEVELS; i++) {
        levels[i] = i < probe->values.count
                        ? ccd_thresholds_level(thresholds, probe->values.volts[i])
                        : (CcdLevel)g_bit_nth_lsf(~(gulong)used, -1);
        used |= CCD_LEVEL_BIT(levels[i]);
    }
    return ccd_recorded_trace_map(raw, levels);
}

static void find_levels(CcdProbe *probe, CcdTicks end)
{
    const CcdTicks sample = probe->sample < CCD_TICKS_HORIZON ? probe->sample : 1;
    CcdChannel *const channel = &probe->channel;

    hold_until(probe, (probe->is_column ? probe->time : end) + sample);

    const CcdLevels levels =
        probe->histogram != NULL
            ? ccd_levels_of_histogram(probe->histogram, sample)
            : ccd_levels_of_values(&probe->values, probe->is_column ? sample : 0);
    channel->thresholds = levels.thresholds;
    channel->is_flat = levels.is_flat;
    if (levels.is_flat && probe->is_column)
        channel->edges = 0;
    if (probe->histogram == NULL && levels.thresholds.count > 0)
        channel->trace = sort_values(probe, &channel->thresholds);
}

void ccd_probe_finish(CcdProbe *probe, CcdTicks end)
{
    static const CcdThresholds logic = {.count = 1, .volts = {0.5}};
    CcdChannel *const channel = &probe->channel;

    if (probe->value_recorder != NULL && is_logic_column(probe)) {
        channel->kind = CCD_CHANNEL_LOGIC;
        channel->thresholds = (CcdThresholds){0};
        channel->trace = sort_values(probe, &logic);
    } else if (probe->recorder != NULL) {
        confirm_edges(probe, LAST_MARGIN_SHARE);
        channel->trace = ccd_recorder_finish(g_steal_pointer(&probe->recorder));
    } else if (probe->values.count > 0) {
        find_levels(probe, end);
    }
    if (channel->trace == NULL)
        return;
    channel->level_count = MAX(channel->thresholds.count + 1, 2);
    if (probe->is_column && channel->kind == CCD_CHANNEL_ANALOGUE)
        channel->edges =
            ccd_trace_count_edges(channel->trace, (CcdSpan){-CCD_TICKS_HORIZON, CCD_TICKS_HORIZON});
}
