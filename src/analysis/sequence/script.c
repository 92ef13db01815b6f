#include "analysis/sequence/script.h"

#include "analysis/solver/ways.h"
#include "base/error.h"

#include <glib/gi18n-lib.h>

void ccd_script_clear(CcdScript *script)
{
    g_clear_pointer(&script->base, ccd_shutter_free);
    g_clear_pointer(&script->timeline, ccd_timeline_unref);
    g_clear_pointer(&script->setup, ccd_setup_free);
    g_free(script->written);
    g_clear_error(&script->error);
}

void ccd_script_fail(CcdScript *script, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    if (script->error == NULL)
        script->error = g_error_new_valist(CCD_ERROR, CCD_ERROR_BAD_VALUE, format, arguments);
    va_end(arguments);
}

/* After a failure the former timeline stays, so that callers can go on asking it. */
static gboolean rebuild(CcdScript *script)
{
    CcdTimeline *const timeline =
        script->error == NULL ? ccd_timeline_new(script->setup, &script->error) : NULL;

    if (timeline == NULL)
        return FALSE;
    g_clear_pointer(&script->timeline, ccd_timeline_unref);
    script->timeline = timeline;
    return TRUE;
}

gboolean ccd_script_start(CcdScript *script, const CcdSetup *setup, guint raw_count)
{
    script->setup = ccd_setup_copy(setup);
    g_ptr_array_set_size(script->setup->events, (gint)raw_count);
    if (!rebuild(script))
        return FALSE;

    const CcdTicks settled = ccd_timeline_last_cycle(script->timeline).start;
    const gint32 *const values =
        raw_count > 0 ? ccd_timeline_values_at(script->timeline, settled) : setup->values;

    script->field = raw_count > 0 ? ccd_script_locate(script, settled).point.field + 1 : 0;
    script->written = g_memdup2(values, ccd_device_values_size(setup->device));
    script->base = ccd_shutter_new(script->setup->parameters, values, &script->error);

    g_autofree char *obstacle =
        script->base != NULL ? ccd_ways_describe_obstacle(script->base, values) : NULL;
    if (obstacle != NULL)
        ccd_script_fail(script, "%s", obstacle);
    return script->error == NULL;
}

CcdRasterPlace ccd_script_locate(const CcdScript *script, CcdTicks time)
{
    return ccd_raster_locate(ccd_timeline_raster(script->timeline), time);
}

CcdTicks ccd_script_time(const CcdScript *script, CcdRasterPoint point)
{
    return ccd_raster_time(ccd_timeline_raster(script->timeline), point);
}

CcdRasterPoint ccd_script_mid_field(const CcdScript *script, gint64 field)
{
    const CcdTicks end = ccd_script_time(script, (CcdRasterPoint){field + 1, 0, 0});
    const CcdFieldShape *const shape = ccd_script_locate(script, end - 1).shape;
    const gint32 line = (shape->readout_line + shape->full_lines + 1) / 2;
    const gint32 last = ccd_field_shape_lines(shape) - 1;

    /* A linear sensor's field may be a single line. */
    return line <= last
               ? (CcdRasterPoint){field, line, 0}
               : (CcdRasterPoint){field, last, ccd_field_shape_line_clocks(shape, last) / 2};
}

static gboolean add_event(CcdScript *script, CcdEvent *event, CcdRasterPoint at, const char *label)
{
    event->at.point = at;
    event->step = script->step;
    event->label = g_strdup(label);
    for (CcdIndex i = 0; i < event->assignment_count && !event->has_width; i++)
        script->written[event->assignments[i].setting] = event->assignments[i].value;
    g_ptr_array_add(script->setup->events, event);
    return rebuild(script);
}

void ccd_script_move_last(CcdScript *script, CcdRasterPoint at)
{
    CcdEvent *const event = script->setup->events->pdata[script->setup->events->len - 1];

    event->at.point = at;
    rebuild(script);
}

void ccd_script_write(CcdScript *script, const gint32 *values, const char *label)
{
    const CcdIndex setting_count = script->setup->device->setting_count;
    g_autoptr(CcdEvent) event = ccd_event_new(setting_count);

    event->assignment_count = 0;
    for (CcdIndex i = 0; i < setting_count; i++) {
        if (values[i] != script->written[i])
            event->assignments[event->assignment_count++] = (CcdAssignment){i, values[i]};
    }
    if (event->assignment_count == 0)
        return;
    script->field = MAX(script->field, 1);
    if (!add_event(script, g_steal_pointer(&event), ccd_script_mid_field(script, script->field - 1),
                   label))
        return;

    const CcdOutcome *const outcome =
        ccd_timeline_outcome(script->timeline, script->setup->events->len - 1);
    const gint64 acts_in = ccd_script_locate(script, outcome->effective).point.field;
    if (outcome->reason != NULL) {
        ccd_script_fail(script, "%s", outcome->reason);
    } else if (acts_in > script->field) {
        /* A slow shutter is running, and writes belong in its last field. */
        script->field = acts_in;
        ccd_script_move_last(script, ccd_script_mid_field(script, acts_in - 1));
    }
}

void ccd_script_set_pin(CcdScript *script, CcdRasterPoint at, CcdAssignment pin, CcdSeconds width,
                        const char *label)
{
    CcdEvent *const event = ccd_event_new(1);

    event->assignments[0] = pin;
    event->has_width = width.numerator > 0;
    event->width = width;
    add_event(script, event, at, label);
}

static gboolean is_later(const CcdScript *script, const CcdEvent *event, const CcdEvent *other)
{
    return ccd_script_time(script, event->at.point) > ccd_script_time(script, other->at.point);
}

/* By insertion, since only a few are out of place, and those at one time must keep their order. */
void ccd_script_sort(CcdScript *script, guint first)
{
    GPtrArray *const events = script->setup->events;

    for (guint i = first + 1; i < events->len && script->error == NULL; i++) {
        CcdEvent *const event = events->pdata[i];
        guint place = i;

        for (; place > first && is_later(script, events->pdata[place - 1], event); place--)
            events->pdata[place] = events->pdata[place - 1];
        events->pdata[place] = event;
    }
}
