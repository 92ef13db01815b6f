#include "analysis/solver/shutter.h"

#include "analysis/basis.h"
#include "base/error.h"
#include "engine/sequencer.h"

#include <glib/gi18n-lib.h>

/* A few megabytes. A shutter that has measured more hands none of it on. */
#define MAX_POINTS_TAKEN 10000

static gboolean names(const CcdDevice *device, const CcdShutterRange *range, const char *setting)
{
    for (CcdIndex i = 0; i < range->dependent_count; i++) {
        if (g_str_equal(device->settings[range->dependents[i].setting].name, setting))
            return TRUE;
    }
    for (const CcdNamedValue *fixed = range->fixed; fixed->setting != NULL; fixed++) {
        if (g_str_equal(fixed->setting, setting))
            return TRUE;
    }
    return g_strcmp0(range->coarse.setting, setting) == 0 ||
           g_strcmp0(range->fine.setting, setting) == 0;
}

static void fit_axis(const CcdDevice *device, CcdShutterAxis *axis)
{
    if (axis->setting != NULL) {
        const CcdIndex index = ccd_device_index(device, CCD_LIST_SETTINGS, axis->setting);
        axis->minimum = MAX(axis->minimum, device->settings[index].minimum);
        axis->maximum = CLAMP(axis->maximum, axis->minimum, device->settings[index].maximum);
    }
}

static void list_fields(CcdShutter *shutter)
{
    CcdShutterPoint *const blank = &shutter->blank;

    for (CcdIndex i = 0; i < shutter->device->setting_count; i++) {
        gboolean named = FALSE;
        for (gint32 r = 0; r < shutter->scheme.range_count; r++)
            named = named || names(shutter->device, &shutter->scheme.ranges[r],
                                   shutter->device->settings[i].name);
        if (named)
            blank->assignments[blank->assignment_count++].setting = i;
    }
}

CcdShutter *ccd_shutter_new(const CcdParameters *parameters, const gint32 *values, GError **error)
{
    const CcdDevice *const device = ccd_parameters_device(parameters);
    const CcdState state = {device, parameters, values, NULL};
    g_autoptr(CcdShutter) shutter = g_new0(CcdShutter, 1);
    CcdFigures figures;

    shutter->device = device;
    shutter->parameters = parameters;
    shutter->values = g_memdup2(values, ccd_device_values_size(device));
    shutter->measured =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, g_free);
    if (!ccd_figures_measure(parameters, values, &figures, error))
        return NULL;

    device->sequencer->shutter_scheme(&state, &shutter->scheme);
    for (gint32 i = 0; i < shutter->scheme.range_count; i++) {
        fit_axis(device, &shutter->scheme.ranges[i].coarse);
        fit_axis(device, &shutter->scheme.ranges[i].fine);
    }
    list_fields(shutter);
    for (const CcdNamedValue *named = shutter->scheme.running; named->setting != NULL; named++)
        shutter->values[ccd_device_index(device, CCD_LIST_SETTINGS, named->setting)] = named->value;

    const CcdShutterRange *const first = &shutter->scheme.ranges[0];
    if (shutter->blank.assignment_count == 0 ||
        ccd_shutter_point(shutter, first, first->coarse.minimum, first->fine.minimum)
                .frame_rate_hz == 0) {
        g_set_error(error, CCD_ERROR, CCD_ERROR_BAD_VALUE,
                    _("the %s has no exposure to set in this mode"), device->name);
        return NULL;
    }
    return g_steal_pointer(&shutter);
}

void ccd_shutter_free(CcdShutter *shutter)
{
    g_hash_table_unref(shutter->measured);
    g_free(shutter->values);
    g_free(shutter);
}

static gboolean has_fields_of(const CcdShutter *shutter, const CcdShutter *other)
{
    gboolean same = shutter->blank.assignment_count == other->blank.assignment_count;

    for (CcdIndex i = 0; same && i < shutter->blank.assignment_count; i++)
        same = shutter->blank.assignments[i].setting == other->blank.assignments[i].setting;
    return same;
}

void ccd_shutter_take_measured(CcdShutter *shutter, CcdShutter *former)
{
    GHashTable *const own = shutter->measured;

    if (g_hash_table_size(former->measured) > MAX_POINTS_TAKEN || !has_fields_of(shutter, former))
        return;
    shutter->measured = former->measured;
    former->measured = own;
}

gint32 *ccd_shutter_values_with(const CcdShutter *shutter, const CcdNamedValue *changes)
{
    const CcdDevice *const device = shutter->device;
    gint32 *const values = g_memdup2(shutter->values, ccd_device_values_size(device));

    for (; changes != NULL && changes->setting != NULL; changes++)
        values[ccd_device_index(device, CCD_LIST_SETTINGS, changes->setting)] = changes->value;
    return values;
}

gint32 ccd_shutter_count_changes(const CcdShutter *shutter, const CcdNamedValue *changes)
{
    gint32 count = 0;

    for (; changes->setting != NULL; changes++)
        count +=
            changes->value !=
            shutter->values[ccd_device_index(shutter->device, CCD_LIST_SETTINGS, changes->setting)];
    return count;
}

CcdAssignment ccd_shutter_mechanical_pin(const CcdDevice *device)
{
    for (CcdIndex i = 0; i < device->signal_count; i++) {
        if (device->signals[i].role == CCD_ROLE_MECHANICAL_SHUTTER)
            return (CcdAssignment){device->signals[i].follows, device->signals[i].active};
    }
    return (CcdAssignment){CCD_NONE, 0};
}

void ccd_shutter_point_apply(const CcdShutterPoint *point, gint32 *values)
{
    for (CcdIndex i = 0; i < point->assignment_count; i++)
        values[point->assignments[i].setting] = point->assignments[i].value;
}

static void assign(const CcdShutter *shutter, CcdShutterPoint *point, const char *name,
                   gint32 value)
{
    for (CcdIndex i = 0; i < point->assignment_count; i++) {
        if (g_strcmp0(shutter->device->settings[point->assignments[i].setting].name, name) == 0)
            point->assignments[i].value = value;
    }
}

CcdShutterPoint ccd_shutter_point(CcdShutter *shutter, const CcdShutterRange *range, gint32 coarse,
                                  gint32 fine)
{
    const gsize size = ccd_device_values_size(shutter->device);
    gint32 *const values = g_memdup2(shutter->values, size);
    CcdShutterPoint point = shutter->blank;

    for (const CcdNamedValue *fixed = range->fixed; fixed->setting != NULL; fixed++)
        assign(shutter, &point, fixed->setting, fixed->value);
    assign(shutter, &point, range->coarse.setting, coarse);
    assign(shutter, &point, range->fine.setting, fine);
    ccd_shutter_point_apply(&point, values);
    for (CcdIndex i = 0; i < range->dependent_count; i++) {
        const CcdState state = {shutter->device, shutter->parameters, values, NULL};
        const CcdSetting *const setting = &shutter->device->settings[range->dependents[i].setting];
        const gint64 value = ccd_state_amount(&state, range->dependents[i].value).value;

        assign(shutter, &point, setting->name,
               (gint32)CLAMP(value, setting->minimum, setting->maximum));
        ccd_shutter_point_apply(&point, values);
    }

    g_autoptr(GBytes) key = g_bytes_new_take(values, size);
    const CcdShutterPoint *const known = g_hash_table_lookup(shutter->measured, key);
    if (known != NULL)
        return *known;

    /* Only parameters can make this fail, and ccd_shutter_new() has tried them. */
    CcdFigures figures = {0};
    ccd_figures_measure(shutter->parameters, values, &figures, NULL);
    point.exposure_ticks = figures.exposure_ticks;
    point.exposure_s = figures.exposure_s;
    point.frame_rate_hz = figures.frame_rate_hz;
    g_hash_table_insert(shutter->measured, g_steal_pointer(&key), g_memdup2(&point, sizeof point));
    return point;
}

static CcdAssumptions assumptions_of(const CcdShutter *shutter, const CcdShutterPoint *point)
{
    g_autofree gint32 *values = g_memdup2(shutter->values, ccd_device_values_size(shutter->device));
    CcdFigures figures = {0};
    CcdAssumptions assumptions;

    ccd_shutter_point_apply(point, values);
    ccd_figures_measure(shutter->parameters, values, &figures, NULL);
    ccd_assumptions_find(shutter->parameters, values, &figures, &assumptions);
    return assumptions;
}

GArray *ccd_shutter_point_assumptions(const CcdShutter *shutter, const CcdShutterPoint *point)
{
    g_auto(CcdAssumptions) found = assumptions_of(shutter, point);

    return g_steal_pointer(&found.exposure);
}

CcdAssumedFigures ccd_shutter_point_assumed(const CcdShutter *shutter, const CcdShutterPoint *point)
{
    g_auto(CcdAssumptions) found = assumptions_of(shutter, point);

    return (CcdAssumedFigures){found.exposure->len > 0, found.frame_rate->len > 0};
}
