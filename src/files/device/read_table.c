#include "files/device/table_reader.h"

#include <glib/gi18n-lib.h>

#define MAX_FIELDS 8
#define MAX_FORCINGS 32
#define MAX_PIXEL_DIVISOR 1024

static gboolean read_field(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdTableField *const field = item;
    const CcdJson readout = ccd_json_member(json, "readout");
    const CcdJson short_lines = ccd_json_member(json, "short_lines");

    field->readout = field->readout_section = CCD_NONE;
    if (ccd_json_has(json, "sections"))
        return ccd_read_sections(reader, json, field) &&
               ccd_read_regions(reader, json, &field->regions);
    return ccd_read_keys(reader, json,
                         CCD_KEYS("clocks_per_line", "full_lines", "short_lines", "short_clocks",
                                  "readout_line", "readout", "regions", "sections")) &&
           ccd_read_count(reader, ccd_json_member(json, "clocks_per_line"), CCD_REQUIRED,
                          &field->clocks_per_line) &&
           ccd_read_count(reader, ccd_json_member(json, "full_lines"), CCD_REQUIRED,
                          &field->full_lines) &&
           ccd_read_count(reader, short_lines, 1, &field->short_lines) &&
           ccd_read_count(reader, ccd_json_member(json, "short_clocks"),
                          ccd_json_exists(short_lines) ? CCD_REQUIRED : 0, &field->short_clocks) &&
           ccd_read_count(reader, ccd_json_member(json, "readout_line"),
                          ccd_json_exists(readout) ? CCD_REQUIRED : 0, &field->readout_line) &&
           (!ccd_json_exists(readout) ||
            ccd_read_pattern_use(reader, readout, CCD_USE_READOUT, &field->readout)) &&
           ccd_read_regions(reader, json, &field->regions);
}

static gboolean read_mode(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdTableMode *const mode = item;
    const CcdJson fields = ccd_json_member(json, "fields");
    gint32 use = CCD_USE_NONE;

    if (!ccd_read_keys(reader, json, CCD_KEYS("label", "when", "use", "fields")) ||
        !ccd_read_enum(reader, ccd_json_member(json, "use"), CCD_KEYS("preview", "focus", "still"),
                       CCD_USE_NONE, &use) ||
        !ccd_read_text(reader, json, "label", NULL, &mode->label) ||
        !ccd_read_condition(reader, ccd_json_member(json, "when"), &mode->when) ||
        !ccd_read_length(reader, fields, 1, MAX_FIELDS) ||
        !ccd_read_list(reader, fields, read_field, sizeof(CcdTableField), &mode->fields,
                       &mode->field_count))
        return FALSE;
    mode->use = (CcdModeUse)use;
    for (CcdIndex i = 1; i < mode->field_count; i++) {
        if ((mode->fields[i].readout == CCD_NONE) != (mode->fields[0].readout == CCD_NONE))
            return ccd_json_fail(ccd_read_place(reader, &mode->fields[i]), reader->error,
                                 CCD_ERROR_BAD_VALUE, "%s",
                                 _("either each field of a mode has a “readout”, or none has"));
    }
    return TRUE;
}

static gboolean read_forcing(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdTableForcing *const forcing = item;
    const CcdJson when = ccd_json_member(json, "when");

    return ccd_read_keys(reader, json, CCD_KEYS("state", "when")) &&
           ccd_read_reference(reader, ccd_json_member(json, "state"), CCD_LIST_STATES,
                              &forcing->state) &&
           ccd_json_expect(when, CCD_JSON_OBJECT, reader->error) &&
           ccd_read_condition(reader, when, &forcing->when);
}

static gboolean read_requirement(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdTableRequirement *const requirement = item;

    return ccd_read_keys(reader, json,
                         CCD_KEYS("code", "holds", "help", "severity", "basis", "source")) &&
           ccd_read_name(reader, ccd_json_member(json, "code"), &requirement->code) &&
           ccd_read_text(reader, json, "help", "", &requirement->help) &&
           ccd_read_severity(reader, json, &requirement->severity) &&
           ccd_read_basis(reader, json, &requirement->basis, &requirement->source) &&
           ccd_read_number(reader, ccd_json_member(json, "holds"), CCD_NUMBER_CONDITION,
                           &requirement->holds);
}

static gboolean read_exposure(CcdDeviceReader *reader, CcdJson json, CcdTablePart *table)
{
    const CcdJson with = ccd_json_member(json, "with");

    table->exposure = CCD_NONE;
    if (!ccd_json_exists(json))
        return TRUE;
    if (!ccd_read_keys(reader, json, CCD_KEYS("setting", "with")) ||
        !ccd_read_reference(reader, ccd_json_member(json, "setting"), CCD_LIST_SETTINGS,
                            &table->exposure) ||
        (ccd_json_exists(with) && !ccd_json_expect(with, CCD_JSON_OBJECT, reader->error)))
        return FALSE;
    if (ccd_json_length(with) > CCD_MAX_DEPENDENT_SETTINGS)
        return ccd_json_fail(with, reader->error, CCD_ERROR_LIMIT,
                             _("at most %d settings can follow the exposure"),
                             CCD_MAX_DEPENDENT_SETTINGS);
    CCD_JSON_FOR_EACH(member, with)
    {
        CcdDependentSetting *const dependent = &table->dependents[table->dependent_count++];

        dependent->setting =
            ccd_device_find(reader->device, CCD_LIST_SETTINGS, ccd_json_key(member), reader->error);
        if (dependent->setting == CCD_NONE)
            return ccd_json_locate_error(member, reader->error);
        if (!ccd_read_count(reader, member, CCD_REQUIRED, &dependent->value))
            return FALSE;
    }
    return TRUE;
}

static gboolean read_counts(CcdDeviceReader *reader, CcdJson json, CcdTablePart *table)
{
    const CcdJson shutter = ccd_json_member(json, "shutter");
    const CcdJson pulses = ccd_json_member(json, "shutter_pulses");
    const CcdJson extra = ccd_json_member(json, "extra_fields");

    table->shutter = table->shutter_pulses = table->extra_fields = CCD_NONE;
    if ((ccd_json_exists(shutter) || ccd_json_exists(pulses)) &&
        !(ccd_read_pattern_use(reader, shutter, CCD_USE_LINES, &table->shutter) &&
          ccd_read_reference(reader, pulses, CCD_LIST_SETTINGS, &table->shutter_pulses)))
        return FALSE;
    return !ccd_json_exists(extra) ||
           ccd_read_reference(reader, extra, CCD_LIST_SETTINGS, &table->extra_fields);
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
static gboolean check_export_names(CcdDeviceReader *reader, const CcdSignal *signal)
{
    const CcdDevice *const device = reader->device;

    if (signal->level_count < CCD_MAX_LEVELS)
        return TRUE;
    for (const char *const *suffix = CCD_KEYS("_VH", "_V"); *suffix != NULL; suffix++) {
        g_autofree char *name = g_strconcat(signal->name, *suffix, NULL);
        const CcdIndex other = ccd_device_find(device, CCD_LIST_SIGNALS, name, NULL);
        if (other != CCD_NONE)
            return ccd_json_fail(ccd_read_place(reader, &device->signals[other]), reader->error,
                                 CCD_ERROR_BAD_VALUE,
                                 _("exports use the name “%s” for a level of %s; choose another"),
                                 name, signal->name);
    }
    return TRUE;
}

static gboolean check_signals(CcdDeviceReader *reader)
{
    for (CcdIndex i = 0; i < reader->device->signal_count; i++) {
        const CcdSignal *const signal = &reader->device->signals[i];
        const char *const fault = signal_fault(signal);
        if (fault != NULL)
            return ccd_json_fail(ccd_read_place(reader, signal), reader->error, CCD_ERROR_BAD_VALUE,
                                 "%s", fault);
        if (!check_export_names(reader, signal))
            return FALSE;
    }
    return TRUE;
}

gboolean ccd_read_table(CcdDeviceReader *reader)
{
    const CcdJson json = ccd_json_member(reader->root, "table");
    const CcdJson modes = ccd_json_member(json, "modes");
    const CcdJson forcings = ccd_json_member(json, "force");

    if (reader->device->sequencer != &ccd_table_sequencer)
        return !ccd_json_exists(json) ||
               ccd_json_fail(json, reader->error, CCD_ERROR_BAD_VALUE, "%s",
                             _("only the table sequencer reads a table"));

    CcdTablePart *const table = ccd_device_allocate(reader->device, 1, sizeof *table);
    reader->device->table = table;
    return check_signals(reader) &&
           ccd_read_keys(reader, json,
                         CCD_KEYS("shutter", "shutter_pulses", "extra_fields", "regions", "modes",
                                  "force", "pixel_divide", "conditions", "exposure")) &&
           ccd_read_integer(reader, ccd_json_member(json, "pixel_divide"), 1, MAX_PIXEL_DIVISOR, 1,
                            &reader->device->pixel_divide) &&
           read_exposure(reader, ccd_json_member(json, "exposure"), table) &&
           ccd_read_list(reader, ccd_json_member(json, "conditions"), read_requirement,
                         sizeof(CcdTableRequirement), &table->requirements,
                         &table->requirement_count) &&
           read_counts(reader, json, table) && ccd_read_regions(reader, json, &table->regions) &&
           ccd_read_length(reader, modes, 1, CCD_MAX_MODES) &&
           ccd_read_list(reader, modes, read_mode, sizeof(CcdTableMode), &table->modes,
                         &table->mode_count) &&
           ccd_read_length(reader, forcings, 0, MAX_FORCINGS) &&
           ccd_read_list(reader, forcings, read_forcing, sizeof(CcdTableForcing), &table->forcings,
                         &table->forcing_count);
}
