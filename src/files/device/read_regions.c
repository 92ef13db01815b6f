/* The regions of a table, and the conditions and patterns that it names. */
#include "device/value_text.h"
#include "files/device/table_reader.h"

#include <glib/gi18n-lib.h>

#define MAX_REGIONS 32
#define WIDEST_SPACING 4

gboolean ccd_read_condition(CcdDeviceReader *reader, CcdJson json, CcdTableCondition *condition)
{
    CcdDevice *const device = reader->device;
    CcdIndex *const settings = ccd_device_allocate(device, ccd_json_length(json), sizeof *settings);
    gint32 *const values = ccd_device_allocate(device, ccd_json_length(json), sizeof *values);

    *condition = (CcdTableCondition){settings, values, 0};
    if (ccd_json_exists(json) && !ccd_json_expect(json, CCD_JSON_OBJECT, reader->error))
        return FALSE;
    CCD_JSON_FOR_EACH(member, json)
    {
        const CcdIndex setting =
            ccd_device_find(device, CCD_LIST_SETTINGS, ccd_json_key(member), reader->error);
        if (setting == CCD_NONE)
            return ccd_json_locate_error(member, reader->error);
        if (ccd_json_text(member) == NULL)
            return ccd_json_expect(member, CCD_JSON_STRING, reader->error);
        if (!ccd_setting_parse(&device->settings[setting], ccd_json_text(member),
                               &values[condition->count], reader->error))
            return ccd_json_locate_error(member, reader->error);
        settings[condition->count++] = setting;
    }
    return TRUE;
}

static gboolean check_drive(CcdDeviceReader *reader, CcdJson json, CcdIndex index, CcdLevel level,
                            gboolean may_read_out)
{
    const CcdSignal *const signal = &reader->device->signals[index];

    if (signal->follows != CCD_NONE)
        return ccd_json_fail(json, reader->error, CCD_ERROR_BAD_VALUE,
                             _("%s follows a pin, so the table cannot drive it"), signal->name);
    return may_read_out || signal->role != CCD_ROLE_READOUT || level != signal->active ||
           ccd_json_fail(json, reader->error, CCD_ERROR_BAD_VALUE,
                         _("this puts %s at its readout level, which only a field’s “readout” "
                           "pattern may do"),
                         signal->name);
}

gboolean ccd_read_pattern_use(CcdDeviceReader *reader, CcdJson json, CcdPatternUse use,
                              CcdIndex *index)
{
    if (!ccd_read_reference(reader, json, CCD_LIST_PATTERNS, index))
        return FALSE;

    const CcdPattern *const pattern = &reader->device->patterns[*index];
    if (pattern->is_stage != (use == CCD_USE_STAGES))
        return ccd_json_fail(json, reader->error, CCD_ERROR_BAD_VALUE,
                             pattern->is_stage
                                 ? _("“%s” has “stage_clocks”, so it can only be used as a “stage”")
                                 : _("“%s” needs “stage_clocks” to be used as a “stage”"),
                             pattern->name);
    for (CcdIndex i = 0; i < pattern->pulse_count; i++) {
        if (!check_drive(reader, json, pattern->pulses[i].signal, pattern->pulses[i].level,
                         use == CCD_USE_READOUT))
            return FALSE;
    }
    return TRUE;
}

static gboolean read_lines(CcdDeviceReader *reader, CcdJson json, CcdTableRegion *region)
{
    region->kind = CCD_REGION_LINES;
    return ccd_read_keys(reader, json, CCD_KEYS("pattern", "line", "to_line", "every", "when")) &&
           ccd_read_pattern_use(reader, ccd_json_member(json, "pattern"), CCD_USE_LINES,
                                &region->pattern) &&
           ccd_read_integer(reader, ccd_json_member(json, "every"), 1, WIDEST_SPACING, 1,
                            &region->every);
}

static gboolean read_stages(CcdDeviceReader *reader, CcdJson json, CcdTableRegion *region)
{
    region->kind = CCD_REGION_STAGES;
    return ccd_read_keys(reader, json,
                         CCD_KEYS("stage", "count", "line", "clock", "to_line", "when")) &&
           ccd_read_pattern_use(reader, ccd_json_member(json, "stage"), CCD_USE_STAGES,
                                &region->pattern) &&
           ccd_read_count(reader, ccd_json_member(json, "count"), CCD_REQUIRED, &region->count);
}

static gboolean read_hold(CcdDeviceReader *reader, CcdJson json, CcdTableRegion *region)
{
    const CcdJson level = ccd_json_member(json, "level");
    const CcdJson to_clock = ccd_json_member(json, "to_clock");

    region->kind = CCD_REGION_HOLD;
    if (ccd_json_exists(to_clock) && region->to_end)
        return ccd_json_fail(to_clock, reader->error, CCD_ERROR_BAD_VALUE, "%s",
                             _("“to_clock” needs a “to_line”"));
    return ccd_read_keys(
               reader, json,
               CCD_KEYS("hold", "level", "line", "clock", "to_line", "to_clock", "when")) &&
           ccd_read_reference(reader, ccd_json_member(json, "hold"), CCD_LIST_SIGNALS,
                              &region->signal) &&
           ccd_read_level(reader, level, &reader->device->signals[region->signal], FALSE,
                          &region->level) &&
           check_drive(reader, level, region->signal, region->level, FALSE);
}

static gboolean read_kind(CcdDeviceReader *reader, CcdJson json, CcdTableRegion *region)
{
    if (ccd_json_has(json, "pattern"))
        return read_lines(reader, json, region);
    if (ccd_json_has(json, "stage"))
        return read_stages(reader, json, region);
    if (ccd_json_has(json, "hold"))
        return read_hold(reader, json, region);
    return ccd_json_fail(json, reader->error, CCD_ERROR_BAD_VALUE, "%s",
                         _("a region is an object with a “pattern”, a “stage” or a “hold”"));
}

static gboolean read_region(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdTableRegion *const region = item;
    const CcdJson to_line = ccd_json_member(json, "to_line");

    region->pattern = region->signal = region->count.parameter = CCD_NONE;
    region->to_end = !ccd_json_exists(to_line);
    return read_kind(reader, json, region) &&
           ccd_read_condition(reader, ccd_json_member(json, "when"), &region->when) &&
           ccd_read_count(reader, ccd_json_member(json, "line"), 0, &region->line) &&
           ccd_read_count(reader, ccd_json_member(json, "clock"), 0, &region->clock) &&
           ccd_read_count(reader, to_line, 0, &region->to_line) &&
           ccd_read_count(reader, ccd_json_member(json, "to_clock"), 0, &region->to_clock);
}

gboolean ccd_read_regions(CcdDeviceReader *reader, CcdJson object, CcdTableRegions *regions)
{
    const CcdJson list = ccd_json_member(object, "regions");

    return ccd_read_length(reader, list, 0, MAX_REGIONS) &&
           ccd_read_list(reader, list, read_region, sizeof(CcdTableRegion), &regions->items,
                         &regions->count);
}
