#include "serial/steps.h"

static void add_step(GArray *steps, CcdStep step)
{
    step.order = steps->len;
    g_array_append_val(steps, step);
}

static void add_settings(GArray *steps, const CcdModel *model, guint index)
{
    const CcdEvent *const event = model->setup->events->pdata[index];
    const CcdTicks sent = ccd_timeline_outcome(model->timeline, index)->sent;

    for (CcdIndex i = 0; i < event->assignment_count; i++) {
        const CcdAssignment *const set = &event->assignments[i];
        CcdStep step = {sent, index, 0, set->setting, CCD_NONE, FALSE, (guint64)set->value};
        if (model->setup->device->settings[set->setting].kind == CCD_SETTING_FIELD)
            continue;
        add_step(steps, step);
        if (!event->has_width)
            continue;

        const CcdTicks width =
            ccd_ticks_from_seconds(event->width, ccd_timeline_ticks_per_second(model->timeline));
        step.at += MAX(width, 1);
        step.is_release = TRUE;
        step.value = !set->value;
        add_step(steps, step);
    }
}

static gint compare_steps(gconstpointer first, gconstpointer second)
{
    const CcdStep *const a = first;
    const CcdStep *const b = second;

    if (a->at != b->at)
        return a->at < b->at ? -1 : 1;
    if (a->event != b->event)
        return a->event < b->event ? -1 : 1;
    return (a->order > b->order) - (a->order < b->order);
}

/* A pin that a pulse did not move, or that was moved again since, does not return. */
static void drop_idle_releases(GArray *steps, const CcdSetup *setup)
{
    const gsize count = (gsize)setup->device->setting_count;
    g_autofree gint32 *levels = g_memdup2(setup->values, count * sizeof(gint32));
    g_autofree guint *movers = g_new0(guint, count); /* One more than the event */
    guint kept = 0;

    for (guint i = 0; i < steps->len; i++) {
        const CcdStep step = g_array_index(steps, CcdStep, i);
        if (step.is_release && movers[step.setting] != step.event + 1)
            continue;
        if (step.setting != CCD_NONE && levels[step.setting] != (gint32)step.value) {
            levels[step.setting] = (gint32)step.value;
            movers[step.setting] = step.event + 1;
        }
        g_array_index(steps, CcdStep, kept++) = step;
    }
    g_array_set_size(steps, kept);
}

GArray *ccd_steps_list(const CcdModel *model)
{
    GArray *const steps = g_array_new(FALSE, FALSE, sizeof(CcdStep));
    guint count;
    const CcdSentWord *const words = ccd_timeline_sent_words(model->timeline, &count);

    for (guint i = 0; i < model->setup->events->len; i++)
        add_settings(steps, model, i);
    for (guint i = 0; i < count; i++)
        add_step(steps, (CcdStep){words[i].wire.end, words[i].event, 0, CCD_NONE, words[i].word,
                                  FALSE, words[i].bits});
    g_array_sort(steps, compare_steps);
    drop_idle_releases(steps, model->setup);
    return steps;
}
