#include "chart/extras.h"

static CcdTicks converted(CcdTicks time, CcdTicks from, CcdTicks to, gint64 from_rate,
                          gint64 to_rate)
{
    CcdWide result = (CcdWide)to + ccd_scale(time - from, to_rate, from_rate);

    return (CcdTicks)CLAMP(result, -CCD_TICKS_HORIZON, CCD_TICKS_HORIZON);
}

CcdTicks ccd_time_map_to_other(const CcdTimeMap *map, CcdTicks time)
{
    return converted(time, map->origin, map->other_origin, map->rate, map->other_rate);
}

CcdTicks ccd_time_map_from_other(const CcdTimeMap *map, CcdTicks other)
{
    return converted(other, map->other_origin, map->origin, map->other_rate, map->rate);
}

gboolean ccd_models_share_part(const CcdModel *model, const CcdModel *other)
{
    return g_str_equal(other->setup->device->id, model->setup->device->id) &&
           other->setup->device->signal_count == model->setup->device->signal_count;
}

const CcdModel *ccd_extras_reference(const CcdExtras *extras, const CcdModel *model)
{
    const CcdModel *reference = extras->reference;

    return reference != NULL && ccd_models_share_part(model, reference) ? reference : NULL;
}
