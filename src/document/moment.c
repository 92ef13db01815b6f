#include "document/moment.h"

#include <glib/gi18n-lib.h>

#include "base/error.h"

gint ccd_moment_last_event(const CcdModel *model)
{
    const CcdOutcome *last = NULL;
    gint index = -1;

    for (guint i = 0; i < ccd_timeline_event_count(model->timeline); i++) {
        const CcdOutcome *outcome = ccd_timeline_outcome(model->timeline, i);
        if (outcome->fate == CCD_FATE_APPLIED && outcome->effective <= model->at &&
            (!last || outcome->sent >= last->sent)) {
            last = outcome;
            index = (gint)i;
        }
    }
    return index;
}

gint ccd_moment_carry_event(const CcdSetup *from, const CcdSetup *to, gint index)
{
    guint found = 0;

    if (g_ptr_array_find(to->events, from->events->pdata[index], &found))
        return (gint)found;
    return to->events->len == from->events->len ? index : -1;
}

static CcdIndex find_assignment(const CcdEvent *event, CcdIndex setting)
{
    for (CcdIndex i = 0; i < event->assignment_count; i++)
        if (event->assignments[i].setting == setting)
            return i;
    return CCD_NONE;
}

static CcdEvent *event_with(const CcdEvent *event, CcdAssignment assignment)
{
    const CcdIndex held = find_assignment(event, assignment.setting);
    const CcdIndex count = (CcdIndex)(event->assignment_count + (held == CCD_NONE ? 1 : 0));
    CcdEvent *changed = ccd_event_new(count);

    *changed = *event;
    changed->label = g_strdup(event->label);
    changed->unknown = g_strdup(event->unknown);
    changed->assignment_count = count;
    for (CcdIndex i = 0; i < event->assignment_count; i++)
        changed->assignments[i] = event->assignments[i];
    changed->assignments[held == CCD_NONE ? count - 1 : held] = assignment;
    return changed;
}

gboolean ccd_moment_check_room(const CcdSetup *setup, GError **error)
{
    if (setup->events->len < CCD_MAX_EVENTS)
        return TRUE;
    g_set_error(error, CCD_ERROR, CCD_ERROR_LIMIT, _("A sequence holds at most %d events."),
                CCD_MAX_EVENTS);
    return FALSE;
}

gboolean ccd_moment_assign(CcdSetup *setup, gint *index, CcdAssignment assignment, GError **error)
{
    CcdEvent *event = setup->events->pdata[*index];

    if (!ccd_setting_check(&setup->device->settings[assignment.setting], assignment.value, error))
        return FALSE;
    if (!event->has_width && !event->has_word) {
        setup->events->pdata[*index] = event_with(event, assignment);
        ccd_event_unref(event);
        return TRUE;
    }
    if (!ccd_moment_check_room(setup, error))
        return FALSE;

    CcdEvent *added = ccd_event_new(1);
    added->at = event->at;
    added->assignments[0] = assignment;
    g_ptr_array_insert(setup->events, ++*index, added);
    return TRUE;
}
