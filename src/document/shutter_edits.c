#include "document/shutter_edits.h"

#include <glib/gi18n-lib.h>

typedef struct {
    const CcdShutter *shutter;
    const CcdHoldPlan *plan;
} Hold;

gboolean ccd_document_set_shutter(CcdDocument *document, const CcdShutterPoint *point,
                                  GError **error)
{
    const gsize size = (gsize)ccd_document_device(document)->setting_count * sizeof(gint32);
    g_autofree gint32 *values = g_memdup2(ccd_document_values(document), size);

    ccd_shutter_point_apply(point, values);
    return ccd_document_set_values(document, values, error);
}

static void add_labelled(CcdSetup *setup, const CcdEvent *event, const char *label)
{
    CcdEvent *copy = ccd_event_copy(event);

    g_free(copy->label);
    copy->label = g_strdup(label);
    g_ptr_array_add(setup->events, copy);
}

static gboolean take_hold(CcdSetup *setup, gconstpointer data, G_GNUC_UNUSED GError **error)
{
    const Hold *hold = data;

    for (CcdIndex i = 0; i < setup->device->setting_count; i++)
        setup->values[i] = hold->shutter->values[i];
    ccd_shutter_point_apply(&hold->plan->start, setup->values);
    g_ptr_array_set_size(setup->events, 0);
    add_labelled(setup, hold->plan->hold, _("Hold the readout"));
    add_labelled(setup, hold->plan->release, _("Release the readout"));
    return TRUE;
}

gboolean ccd_document_use_hold(CcdDocument *document, const CcdShutter *shutter,
                               const CcdHoldPlan *plan, CcdSpan *exposure, GError **error)
{
    const Hold hold = {shutter, plan};
    CcdExposure found = {0};

    if (!ccd_document_edit(document, take_hold, &hold, error))
        return FALSE;
    ccd_document_point_at_start(document);

    const CcdTimeline *timeline = ccd_document_model(document)->timeline;
    ccd_exposure_next(timeline, ccd_timeline_outcome(timeline, 1)->sent, &found);
    *exposure = (CcdSpan){found.start.time, found.end.time};
    return TRUE;
}
