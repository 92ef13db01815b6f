#include "document/shutter_edits.h"

#include "analysis/sequence/steps.h"

typedef struct {
    CcdSeconds target;
    CcdSpan *exposure;
} LongExposure;

static gboolean is_one_long_exposure(const CcdSetup *setup)
{
    return setup->steps->len == 1 &&
           g_array_index(setup->steps, CcdSequenceStep, 0).kind == CCD_STEP_LONG &&
           (setup->events->len == 0 || ((const CcdEvent *)setup->events->pdata[0])->step != 0);
}

gboolean ccd_document_is_one_long_exposure(CcdDocument *document)
{
    return is_one_long_exposure(ccd_document_setup(document));
}

/* Events that were edited by hand are left alone. */
static gboolean start_with(CcdSetup *setup, gconstpointer point, GError **error)
{
    const gboolean replaces = is_one_long_exposure(setup);
    const gboolean rewrites = replaces || ccd_sequence_is_current(setup, NULL);

    if (replaces)
        g_array_set_size(setup->steps, 0);
    ccd_shutter_point_apply(point, setup->values);
    return !rewrites || ccd_sequence_write_events(setup, NULL, error);
}

gboolean ccd_document_set_shutter(CcdDocument *document, const CcdShutterPoint *point,
                                  GError **error)
{
    if (ccd_document_is_one_long_exposure(document))
        ccd_document_point_at_start(document);
    if (ccd_document_edited_event(document) < 0)
        return ccd_document_edit_at_length(document, start_with, point, error);

    const gsize size = ccd_device_values_size(ccd_document_device(document));
    g_autofree gint32 *values = g_memdup2(ccd_document_values(document), size);

    ccd_shutter_point_apply(point, values);
    return ccd_document_set_values(document, values, error);
}

static gboolean add_long_exposure(CcdSetup *setup, gconstpointer data, GError **error)
{
    const LongExposure *wanted = data;
    const CcdSequenceStep step = {.kind = CCD_STEP_LONG, .exposure = wanted->target};
    CcdSpan pictures[CCD_MAX_SEQUENCE_STEPS];

    if (is_one_long_exposure(setup))
        g_array_set_size(setup->steps, 0);
    g_array_append_val(setup->steps, step);
    if (!ccd_sequence_write_events(setup, pictures, error))
        return FALSE;
    *wanted->exposure = pictures[setup->steps->len - 1];
    return TRUE;
}

CcdSetup *ccd_document_plan_long_exposure(CcdDocument *document, CcdSeconds target,
                                          CcdSpan *exposure, GError **error)
{
    g_autoptr(CcdSetup) setup = ccd_setup_copy(ccd_document_setup(document));

    return add_long_exposure(setup, &(LongExposure){target, exposure}, error)
               ? g_steal_pointer(&setup)
               : NULL;
}

gboolean ccd_document_use_long_exposure(CcdDocument *document, CcdSeconds target, CcdSpan *exposure,
                                        GError **error)
{
    ccd_document_point_at_start(document);
    return ccd_document_edit_at_length(document, add_long_exposure,
                                       &(LongExposure){target, exposure}, error);
}
