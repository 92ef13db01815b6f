#include "document/moment.h"

#include <glib/gi18n-lib.h>

#include "document/document_private.h"

/* The event that took effect last by the model's moment, or -1 if none has. */
static gint last_event(const CcdModel *model)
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

/* Where event `index` of `from` is in `to`, which is one edit away; -1 if it was removed. */
static gint carry_event(const CcdSetup *from, const CcdSetup *to, gint index)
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

/* Takes the reference, and gives the same timeline at that time, or NULL. */
static CcdModel *move_model(CcdModel *model, CcdTicks time, GError **error)
{
    if (model->at == time)
        return model;

    CcdModel *moved = ccd_model_new_at(model, time, error);
    ccd_model_unref(model);
    return moved;
}

CcdMoment ccd_document_carried_moment(const CcdDocument *self, const CcdSetup *setup)
{
    if (setup->device != self->model->setup->device)
        return CCD_THE_START;
    if (self->moment.event < 0)
        return self->moment;

    const gint event = carry_event(self->model->setup, setup, self->moment.event);
    return event < 0 ? CCD_THE_START : (CcdMoment){.pointed = TRUE, .event = event};
}

CcdModel *ccd_document_model_at(CcdDocument *self, const CcdSetup *setup, CcdMoment moment,
                                GError **error)
{
    const CcdRaster *raster = ccd_timeline_raster(self->model->timeline);
    const CcdPosition at = {.point = ccd_raster_locate(raster, self->model->at).point};
    g_autoptr(GError) failure = NULL;
    CcdModel *model = moment.pointed ? ccd_document_build_model(self, setup, &at, &failure) : NULL;

    /* The place may now lie past the end of the timeline. */
    if (g_error_matches(failure, CCD_ERROR, CCD_ERROR_CANCELLED))
        g_propagate_error(error, g_steal_pointer(&failure));
    else if (!model)
        model = ccd_document_build_model(self, setup, NULL, error);
    if (!model || moment.event < 0)
        return model;
    return move_model(model, ccd_timeline_outcome(model->timeline, (guint)moment.event)->effective,
                      error);
}

static void point(CcdDocument *self, CcdTicks time, CcdMoment moment)
{
    if (time == self->model->at && moment.pointed == self->moment.pointed &&
        moment.event == self->moment.event)
        return;

    CcdModel *model = move_model(ccd_model_ref(self->model), time, NULL);
    if (model)
        ccd_document_show_model(self, model, moment);
}

void ccd_document_point_at(CcdDocument *self, CcdTicks time)
{
    const gboolean stays = self->moment.pointed && time == self->model->at;

    if (!stays)
        point(self, time, (CcdMoment){.pointed = TRUE, .event = -1});
}

void ccd_document_point_at_event(CcdDocument *self, guint event)
{
    point(self, ccd_timeline_outcome(self->model->timeline, event)->effective,
          (CcdMoment){.pointed = TRUE, .event = (gint)event});
}

void ccd_document_point_at_start(CcdDocument *self)
{
    point(self, 0, CCD_THE_START);
}

gboolean ccd_document_is_pointed(CcdDocument *self)
{
    return self->moment.pointed;
}

gint ccd_document_pointed_event(CcdDocument *self)
{
    return self->moment.event;
}

gint ccd_document_edited_event(CcdDocument *self)
{
    if (!self->moment.pointed || self->moment.event >= 0)
        return self->moment.event;
    return last_event(self->model);
}

const gint32 *ccd_document_values(CcdDocument *self)
{
    return self->moment.pointed ? self->model->values : self->model->setup->values;
}
