#include "serial/writes.h"

#include "analysis/checks/serial_rules.h"
#include "device/word.h"

static void add(GArray *writes, CcdWrite write)
{
    g_array_append_val(writes, write);
}

static void add_settings(GArray *writes, const CcdModel *model, guint index)
{
    const CcdEvent *const event = model->setup->events->pdata[index];
    const CcdTicks sent = ccd_timeline_outcome(model->timeline, index)->sent;

    for (CcdIndex i = 0; i < event->assignment_count; i++) {
        const CcdAssignment *const set = &event->assignments[i];
        CcdWrite write = {sent, index, set->setting, CCD_NONE, FALSE, (guint64)set->value};
        if (model->setup->device->settings[set->setting].kind == CCD_SETTING_FIELD)
            continue;
        g_array_append_val(writes, write);
        if (!event->has_width)
            continue;

        const CcdTicks width =
            ccd_ticks_from_seconds(event->width, ccd_timeline_ticks_per_second(model->timeline));
        write.at += MAX(width, 1);
        write.is_release = TRUE;
        write.value = !set->value;
        g_array_append_val(writes, write);
    }
}

/* The sort is stable, so the writes of one event keep their order. */
static gint compare_writes(gconstpointer first, gconstpointer second)
{
    const CcdWrite *const a = first;
    const CcdWrite *const b = second;

    if (a->at != b->at)
        return a->at < b->at ? -1 : 1;
    return (a->event > b->event) - (a->event < b->event);
}

/* A pin that a pulse did not move, or that was moved again since, does not return. */
static void drop_idle_releases(GArray *writes, const CcdSetup *setup)
{
    const gsize count = (gsize)setup->device->setting_count;
    g_autofree gint32 *levels = g_memdup2(setup->values, count * sizeof(gint32));
    g_autofree guint *movers = g_new0(guint, count); /* One more than the event */
    guint kept = 0;

    for (guint i = 0; i < writes->len; i++) {
        const CcdWrite write = g_array_index(writes, CcdWrite, i);
        if (write.is_release && movers[write.setting] != write.event + 1)
            continue;
        if (write.setting != CCD_NONE && levels[write.setting] != (gint32)write.value) {
            levels[write.setting] = (gint32)write.value;
            movers[write.setting] = write.event + 1;
        }
        g_array_index(writes, CcdWrite, kept++) = write;
    }
    g_array_set_size(writes, kept);
}

GArray *ccd_writes_of_events(const CcdModel *model)
{
    GArray *const writes = g_array_new(FALSE, FALSE, sizeof(CcdWrite));
    guint count;
    const CcdSentWord *const words = ccd_timeline_sent_words(model->timeline, &count);

    for (guint i = 0; i < model->setup->events->len; i++)
        add_settings(writes, model, i);
    for (guint i = 0; i < count; i++)
        add(writes, (CcdWrite){words[i].wire.end, words[i].event, CCD_NONE, words[i].word, FALSE,
                               words[i].bits});
    g_array_sort(writes, compare_writes);
    drop_idle_releases(writes, model->setup);
    return writes;
}

GArray *ccd_writes_list(const CcdModel *model)
{
    const CcdSetup *const setup = model->setup;
    const CcdDevice *const device = setup->device;
    g_autoptr(GArray) later = ccd_writes_of_events(model);

    g_autofree gboolean *is_driven = g_new0(gboolean, (gsize)device->setting_count);
    GArray *const writes = g_array_new(FALSE, FALSE, sizeof(CcdWrite));

    for (guint i = 0; i < later->len; i++) {
        if (g_array_index(later, CcdWrite, i).setting != CCD_NONE)
            is_driven[g_array_index(later, CcdWrite, i).setting] = TRUE;
    }
    for (CcdIndex i = 0; i < device->setting_count; i++) {
        if (device->settings[i].kind != CCD_SETTING_FIELD &&
            (is_driven[i] || setup->values[i] != device->settings[i].reset_value))
            add(writes,
                (CcdWrite){0, CCD_WRITE_AT_START, i, CCD_NONE, FALSE, (guint64)setup->values[i]});
    }
    for (CcdIndex i = 0; i < device->word_count; i++)
        add(writes, (CcdWrite){0, CCD_WRITE_AT_START, CCD_NONE, i, FALSE,
                               ccd_word_encode(setup->parameters, i, setup->values)});
    return g_array_append_vals(writes, later->data, later->len);
}

gboolean ccd_write_window(const CcdModel *model, const CcdWrite *write, CcdSpan *window)
{
    return write->event != CCD_WRITE_AT_START && !write->is_release &&
           (write->setting == CCD_NONE ||
            model->setup->device->settings[write->setting].latch != CCD_NONE) &&
           ccd_serial_write_window(model->timeline, write->event, window);
}
