#include "chips/table/table.h"
#include "device/value_text.h"
#include "files/device/reader.h"

#include <glib/gi18n-lib.h>

#define MAX_FIELDS 8
#define MAX_FORCINGS 32
#define MAX_PIXEL_DIVISOR 1024
#define MAX_REGIONS 32
#define WIDEST_SPACING 4

typedef enum {
    AS_LINES,
    AS_STAGES,
    AS_READOUT,
} PatternUse;

static CcdTableCondition read_when(CcdDeviceReader *reader, CcdJson json)
{
    CcdDevice *const device = reader->device;
    const CcdJson when = ccd_read_optional(reader, json, "when", CCD_JSON_OBJECT);
    CcdIndex *const settings = ccd_device_allocate(device, ccd_json_length(when), sizeof *settings);
    gint32 *const values = ccd_device_allocate(device, ccd_json_length(when), sizeof *values);
    CcdIndex count = 0;

    CCD_JSON_FOR_EACH(member, when)
    {
        settings[count] = ccd_read_look_up(reader, member, ccd_json_key(member), CCD_LIST_SETTINGS);
        if (ccd_json_text(member) == NULL)
            ccd_read_required(reader, member, NULL, CCD_JSON_STRING);
        if (!ccd_read_ok(reader))
            break;
        if (!ccd_setting_parse(&device->settings[settings[count]], ccd_json_text(member),
                               &values[count], reader->error))
            ccd_json_locate_error(member, reader->error);
        count++;
    }
    return (CcdTableCondition){settings, values, count};
}

static void check_drive(CcdDeviceReader *reader, CcdJson json, const char *key, CcdIndex index,
                        CcdLevel level, gboolean may_read_out)
{
    const CcdSignal *const signal = &reader->device->signals[index];

    if (signal->follows != CCD_NONE)
        ccd_read_refuse(reader, json, key, _("%s follows a pin, so the table cannot drive it"),
                        signal->name);
    if (!may_read_out && signal->role == CCD_ROLE_READOUT && level == signal->active)
        ccd_read_refuse(reader, json, key,
                        _("this puts %s at its readout level, which only a field’s “readout” "
                          "pattern may do"),
                        signal->name);
}

/* The name of a pattern, which has to suit its use. */
static CcdIndex read_pattern(CcdDeviceReader *reader, CcdJson json, const char *key, PatternUse use)
{
    const CcdIndex index = ccd_read_reference(reader, json, key, CCD_LIST_PATTERNS);

    if (index == CCD_NONE)
        return CCD_NONE;

    const CcdPattern *const pattern = &reader->device->patterns[index];
    if (pattern->is_stage != (use == AS_STAGES))
        ccd_read_refuse(reader, json, key,
                        pattern->is_stage
                            ? _("“%s” has “stage_clocks”, so it can only be used as a “stage”")
                            : _("“%s” needs “stage_clocks” to be used as a “stage”"),
                        pattern->name);
    for (CcdIndex i = 0; i < pattern->pulse_count; i++)
        check_drive(reader, json, key, pattern->pulses[i].signal, pattern->pulses[i].level,
                    use == AS_READOUT);
    return index;
}

static void read_hold(CcdDeviceReader *reader, CcdJson json, CcdTableRegion *region)
{
    if (ccd_json_has(json, "to_clock") && region->to_end)
        ccd_read_refuse(reader, json, "to_clock", _("“to_clock” needs a “to_line”"));
    ccd_read_keys(reader, json,
                  CCD_KEYS("hold", "level", "line", "clock", "to_line", "to_clock", "when"));
    region->kind = CCD_REGION_HOLD;
    region->signal = ccd_read_reference(reader, json, "hold", CCD_LIST_SIGNALS);
    region->level = ccd_read_level(reader, json, "level", region->signal, FALSE);
    if (ccd_read_ok(reader))
        check_drive(reader, json, "level", region->signal, region->level, FALSE);
}

static void read_region(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdTableRegion *const region = item;

    region->pattern = region->signal = region->count.parameter = CCD_NONE;
    region->to_end = !ccd_json_has(json, "to_line");
    if (ccd_json_has(json, "pattern")) {
        ccd_read_keys(reader, json, CCD_KEYS("pattern", "line", "to_line", "every", "when"));
        region->kind = CCD_REGION_LINES;
        region->pattern = read_pattern(reader, json, "pattern", AS_LINES);
        region->every = ccd_read_integer(reader, json, "every", 1, WIDEST_SPACING, 1);
    } else if (ccd_json_has(json, "stage")) {
        ccd_read_keys(reader, json, CCD_KEYS("stage", "count", "line", "clock", "to_line", "when"));
        region->kind = CCD_REGION_STAGES;
        region->pattern = read_pattern(reader, json, "stage", AS_STAGES);
        region->count = ccd_read_count(reader, json, "count", CCD_REQUIRED);
    } else if (ccd_json_has(json, "hold")) {
        read_hold(reader, json, region);
    } else {
        ccd_read_refuse(reader, json, NULL,
                        _("a region is an object with a “pattern”, a “stage” or a “hold”"));
    }
    region->when = read_when(reader, json);
    region->line = ccd_read_count(reader, json, "line", 0);
    region->clock = ccd_read_count(reader, json, "clock", 0);
    region->to_line = ccd_read_count(reader, json, "to_line", 0);
    region->to_clock = ccd_read_count(reader, json, "to_clock", 0);
}

static void read_regions(CcdDeviceReader *reader, CcdJson json, CcdTableRegions *regions)
{
    ccd_read_array(reader, json, "regions", 0, MAX_REGIONS);
    ccd_read_list(reader, json, "regions", read_region, sizeof(CcdTableRegion), &regions->items,
                  &regions->count);
}

static void read_line_pattern(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    *(CcdIndex *)item = read_pattern(reader, json, NULL, AS_LINES);
}

static void read_section(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdTableSection *const section = item;

    ccd_read_keys(reader, json,
                  CCD_KEYS("label", "lines", "clocks", "patterns", "stage", "count", "readout"));
    section->is_stretch = !ccd_json_has(json, "lines");
    section->stages_fill = !ccd_json_has(json, "count");
    section->fits_stages =
        section->is_stretch && !section->stages_fill && !ccd_json_has(json, "clocks");
    section->label = ccd_read_text(reader, json, "label", NULL);
    section->lines = ccd_read_count(reader, json, "lines", 1);
    section->clocks =
        ccd_read_count(reader, json, "clocks", section->fits_stages ? 0 : CCD_REQUIRED);
    section->stages = ccd_read_count(reader, json, "count", 0);
    section->stage = CCD_NONE;
    if (!section->stages_fill || ccd_json_has(json, "stage"))
        section->stage = read_pattern(reader, json, "stage", AS_STAGES);
    ccd_read_list(reader, json, "patterns", read_line_pattern, sizeof(CcdIndex), &section->patterns,
                  &section->pattern_count);
}

/* They give the field its shape and its readout. */
static void read_sections(CcdDeviceReader *reader, CcdJson json, CcdTableField *field)
{
    field->clocks_per_line = field->full_lines = field->readout_line = CCD_NUMBER(0);
    field->short_lines = field->short_clocks = CCD_NUMBER(0);
    ccd_read_keys(reader, json, CCD_KEYS("sections", "regions"));
    ccd_read_array(reader, json, "sections", 1, CCD_MAX_SECTIONS);
    ccd_read_list(reader, json, "sections", read_section, sizeof(CcdTableSection), &field->sections,
                  &field->section_count);
    for (CcdIndex i = 0; i < field->section_count; i++) {
        const CcdJson section = ccd_read_place(reader, &field->sections[i]);

        if (!ccd_json_has(section, "readout"))
            continue;
        if (field->readout != CCD_NONE)
            ccd_read_refuse(reader, section, "readout",
                            _("only one section of a field can have a “readout”"));
        field->readout = read_pattern(reader, section, "readout", AS_READOUT);
        field->readout_section = i;
    }
}

static void read_lines(CcdDeviceReader *reader, CcdJson json, CcdTableField *field)
{
    const gboolean has_short_lines = ccd_json_has(json, "short_lines");
    const gboolean has_readout = ccd_json_has(json, "readout");

    ccd_read_keys(reader, json,
                  CCD_KEYS("clocks_per_line", "full_lines", "short_lines", "short_clocks",
                           "readout_line", "readout", "regions", "sections"));
    field->clocks_per_line = ccd_read_count(reader, json, "clocks_per_line", CCD_REQUIRED);
    field->full_lines = ccd_read_count(reader, json, "full_lines", CCD_REQUIRED);
    field->short_lines = ccd_read_count(reader, json, "short_lines", 1);
    field->short_clocks =
        ccd_read_count(reader, json, "short_clocks", has_short_lines ? CCD_REQUIRED : 0);
    field->readout_line =
        ccd_read_count(reader, json, "readout_line", has_readout ? CCD_REQUIRED : 0);
    if (has_readout)
        field->readout = read_pattern(reader, json, "readout", AS_READOUT);
}

static void read_field(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdTableField *const field = item;

    field->readout = field->readout_section = CCD_NONE;
    if (ccd_json_has(json, "sections"))
        read_sections(reader, json, field);
    else
        read_lines(reader, json, field);
    read_regions(reader, json, &field->regions);
}

static void read_mode(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdTableMode *const mode = item;

    ccd_read_keys(reader, json, CCD_KEYS("label", "when", "use", "fields"));
    mode->use =
        ccd_read_enum(reader, json, "use", CCD_KEYS("preview", "focus", "still"), CCD_USE_NONE);
    mode->label = ccd_read_text(reader, json, "label", NULL);
    mode->when = read_when(reader, json);
    ccd_read_array(reader, json, "fields", 1, MAX_FIELDS);
    ccd_read_list(reader, json, "fields", read_field, sizeof(CcdTableField), &mode->fields,
                  &mode->field_count);
    for (CcdIndex i = 1; i < mode->field_count; i++) {
        if ((mode->fields[i].readout == CCD_NONE) != (mode->fields[0].readout == CCD_NONE))
            ccd_read_refuse(reader, ccd_read_place(reader, &mode->fields[i]), NULL,
                            _("either each field of a mode has a “readout”, or none has"));
    }
}

static void read_forcing(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdTableForcing *const forcing = item;

    ccd_read_keys(reader, json, CCD_KEYS("state", "when"));
    forcing->state = ccd_read_reference(reader, json, "state", CCD_LIST_STATES);
    ccd_read_required(reader, json, "when", CCD_JSON_OBJECT);
    forcing->when = read_when(reader, json);
}

static void read_requirement(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdTableRequirement *const requirement = item;

    ccd_read_keys(reader, json, CCD_KEYS("code", "holds", "help", "severity", "basis", "source"));
    requirement->code = ccd_read_name(reader, json, "code");
    requirement->help = ccd_read_text(reader, json, "help", "");
    requirement->severity = ccd_read_severity(reader, json);
    requirement->basis = ccd_read_basis(reader, json, &requirement->source);
    requirement->holds = ccd_read_number(reader, json, "holds", CCD_NUMBER_CONDITION);
}

static void read_exposure(CcdDeviceReader *reader, CcdJson json, CcdTablePart *table)
{
    ccd_read_keys(reader, json, CCD_KEYS("setting", "with"));
    table->exposure = ccd_read_reference(reader, json, "setting", CCD_LIST_SETTINGS);

    const CcdJson with = ccd_read_optional(reader, json, "with", CCD_JSON_OBJECT);
    if (ccd_json_length(with) > CCD_MAX_DEPENDENT_SETTINGS) {
        ccd_read_fail(reader, with, CCD_ERROR_LIMIT,
                      _("at most %d settings can follow the exposure"), CCD_MAX_DEPENDENT_SETTINGS);
        return;
    }
    CCD_JSON_FOR_EACH(member, with)
    {
        CcdDependentSetting *const dependent = &table->dependents[table->dependent_count++];

        dependent->setting =
            ccd_read_look_up(reader, member, ccd_json_key(member), CCD_LIST_SETTINGS);
        dependent->value = ccd_read_number(reader, member, NULL, CCD_NUMBER_COUNT);
    }
}

/* Exposures are measured on the signals with these roles, so they must mean what they say. */
static const char *signal_fault(const CcdSignal *signal)
{
    const gboolean pulses = signal->role == CCD_ROLE_READOUT || signal->role == CCD_ROLE_SHUTTER;
    const gboolean follows = signal->follows != CCD_NONE;

    if (pulses && (signal->pixel_rate || follows))
        return _("a readout or shutter signal cannot have a “clock” or follow a pin");
    if (pulses && signal->idle == signal->active)
        return _("a readout or shutter signal cannot be idle at its active level");
    if (signal->role == CCD_ROLE_MECHANICAL_SHUTTER && signal->pixel_rate)
        return _("a mechanical shutter cannot have a “clock”");
    if (signal->level_count > 2 && (follows || signal->pixel_rate))
        return _("a signal with three levels cannot have a “clock” or follow a pin");
    if (follows && signal->pixel_rate)
        return _("a signal that follows a pin cannot have a “clock”");
    return NULL;
}

/* A three-level signal is exported as three variables, whose names must stay free. */
static void check_export_name(CcdDeviceReader *reader, const CcdSignal *signal, const char *suffix)
{
    g_autofree char *name = g_strconcat(signal->name, suffix, NULL);
    const CcdIndex other = ccd_device_find(reader->device, CCD_LIST_SIGNALS, name, NULL);

    if (signal->level_count == CCD_MAX_LEVELS && other != CCD_NONE)
        ccd_read_refuse(reader, ccd_read_place(reader, &reader->device->signals[other]), NULL,
                        _("exports use the name “%s” for a level of %s; choose another"), name,
                        signal->name);
}

static void check_signals(CcdDeviceReader *reader)
{
    for (CcdIndex i = 0; i < reader->device->signal_count; i++) {
        const CcdSignal *const signal = &reader->device->signals[i];
        const char *const fault = signal_fault(signal);
        if (fault != NULL)
            ccd_read_refuse(reader, ccd_read_place(reader, signal), NULL, "%s", fault);
        check_export_name(reader, signal, "_VH");
        check_export_name(reader, signal, "_V");
    }
}

void ccd_read_table(CcdDeviceReader *reader)
{
    CcdDevice *const device = reader->device;
    const CcdJson json = ccd_json_member(reader->root, "table");

    if (device->sequencer != &ccd_table_sequencer) {
        ccd_read_none_of(reader, reader->root, CCD_KEYS("table"),
                         _("only the table sequencer reads a table"));
        return;
    }

    CcdTablePart *const table = ccd_device_allocate(device, 1, sizeof *table);
    device->table = table;
    table->exposure = table->shutter = table->shutter_pulses = CCD_NONE;
    check_signals(reader);
    ccd_read_keys(reader, json,
                  CCD_KEYS("shutter", "shutter_pulses", "extra_fields", "regions", "modes", "force",
                           "pixel_divide", "conditions", "exposure"));
    device->pixel_divide = ccd_read_integer(reader, json, "pixel_divide", 1, MAX_PIXEL_DIVISOR, 1);
    if (ccd_json_has(json, "exposure"))
        read_exposure(reader, ccd_json_member(json, "exposure"), table);
    ccd_read_list(reader, json, "conditions", read_requirement, sizeof(CcdTableRequirement),
                  &table->requirements, &table->requirement_count);
    if (ccd_json_has(json, "shutter") || ccd_json_has(json, "shutter_pulses")) {
        table->shutter = read_pattern(reader, json, "shutter", AS_LINES);
        table->shutter_pulses =
            ccd_read_reference(reader, json, "shutter_pulses", CCD_LIST_SETTINGS);
    }
    table->extra_fields = ccd_read_link(reader, json, "extra_fields", CCD_LIST_SETTINGS);
    read_regions(reader, json, &table->regions);
    ccd_read_array(reader, json, "modes", 1, CCD_MAX_MODES);
    ccd_read_list(reader, json, "modes", read_mode, sizeof(CcdTableMode), &table->modes,
                  &table->mode_count);
    ccd_read_array(reader, json, "force", 0, MAX_FORCINGS);
    ccd_read_list(reader, json, "force", read_forcing, sizeof(CcdTableForcing), &table->forcings,
                  &table->forcing_count);
}
