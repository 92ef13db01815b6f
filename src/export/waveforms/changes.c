#include "export/waveforms/changes.h"

#include <glib/gi18n-lib.h>

#define NEVER G_MAXINT64

GArray *ccd_changes_list_signals(const CcdDevice *device, const CcdIndex *chosen, CcdIndex count)
{
    GArray *const signals = g_array_new(FALSE, FALSE, sizeof(CcdIndex));
    g_autofree gboolean *listed = g_new0(gboolean, (gsize)device->signal_count);

    for (int i = 0; i < (chosen != NULL ? count : device->signal_count); i++) {
        const CcdIndex signal = (CcdIndex)(chosen != NULL ? chosen[i] : i);
        if (!listed[signal] && (chosen != NULL || !device->signals[signal].pixel_rate))
            g_array_append_val(signals, signal);
        listed[signal] = TRUE;
    }
    return signals;
}

static void fetch_edge(CcdChangeChannel *channel)
{
    if (!ccd_edge_iterator_next(channel->edges, &channel->next_time, &channel->next_level))
        channel->next_time = NEVER;
}

CcdChanges *ccd_changes_new(const CcdTimeline *timeline, const CcdChangeOptions *options,
                            const char *path, GError **error)
{
    g_autoptr(GArray) signals = ccd_changes_list_signals(ccd_timeline_device(timeline),
                                                         options->signals, options->signal_count);
    const CcdSpan after_start = {options->span.start + 1, options->span.end};

    if (signals->len == 0 || options->span.start >= options->span.end) {
        g_autofree char *name = g_filename_display_name(path);
        ccd_fail(error, CCD_ERROR_BAD_VALUE, "%s: %s", name,
                 signals->len == 0 ? _("there is no signal to export")
                                   : _("the span must end after it starts"));
        return NULL;
    }

    CcdChanges *const changes =
        g_malloc0(sizeof(CcdChanges) + signals->len * sizeof(CcdChangeChannel));
    changes->time = options->span.start;
    changes->channel_count = signals->len;
    for (guint i = 0; i < signals->len; i++) {
        CcdChangeChannel *const channel = &changes->channels[i];
        channel->signal = g_array_index(signals, CcdIndex, i);

        const CcdTrace *const trace = ccd_timeline_trace(timeline, channel->signal);
        channel->level = ccd_trace_level_at(trace, changes->time);
        channel->changed = TRUE;
        channel->edges = ccd_edge_iterator_new(trace, after_start);
        fetch_edge(channel);
        changes->edge_count += ccd_trace_count_edges(trace, after_start);
    }
    return changes;
}

void ccd_changes_free(CcdChanges *changes)
{
    for (guint i = 0; i < changes->channel_count; i++)
        ccd_edge_iterator_free(changes->channels[i].edges);
    g_free(changes);
}

gboolean ccd_changes_next(CcdChanges *changes)
{
    CcdTicks time = NEVER;

    for (guint i = 0; i < changes->channel_count; i++)
        time = MIN(time, changes->channels[i].next_time);
    if (time == NEVER)
        return FALSE;

    changes->time = time;
    for (guint i = 0; i < changes->channel_count; i++) {
        CcdChangeChannel *const channel = &changes->channels[i];
        channel->changed = channel->next_time == time;
        if (channel->changed) {
            channel->level = channel->next_level;
            fetch_edge(channel);
        }
    }
    return TRUE;
}
