#include "analysis/latch_doubt.h"

/* Whether the moment at which it acts is in doubt. A raw word may change any field. */
static gboolean has_assumed_latch(const CcdDevice *device, const CcdEvent *event)
{
    for (CcdIndex i = 0; i < device->setting_count; i++) {
        const CcdSetting *setting = &device->settings[i];
        gboolean written = event->has_word && setting->kind == CCD_SETTING_FIELD;
        for (CcdIndex j = 0; j < event->assignment_count; j++)
            written = written || event->assignments[j].setting == i;
        if (written && setting->latch != CCD_NONE &&
            device->latches[setting->latch].basis == CCD_BASIS_ASSUMED)
            return TRUE;
    }
    return FALSE;
}

/* A latch point within a field is placed by the same line numbers as the charts' edges. */
static gboolean has_assumed_positions(const CcdParameters *parameters)
{
    const CcdDevice *device = ccd_parameters_device(parameters);

    for (CcdIndex i = 0; i < device->parameter_count; i++)
        if (device->parameters[i].unit == CCD_UNIT_LINES &&
            ccd_parameters_basis(parameters, i) == CCD_BASIS_ASSUMED)
            return TRUE;
    return FALSE;
}

gboolean ccd_latch_is_assumed(const CcdModel *model, guint event, CcdTicks time)
{
    const CcdSpan field = ccd_raster_locate(ccd_timeline_raster(model->timeline), time).field;

    return has_assumed_latch(model->setup->device, model->setup->events->pdata[event]) ||
           (time != field.start && has_assumed_positions(model->setup->parameters));
}
