/* The sections of a field: runs of lines with one length, and stretches that are no lines. */
#include "files/device/table_reader.h"

#include <glib/gi18n-lib.h>

static gboolean read_line_pattern(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    return ccd_read_pattern_use(reader, json, CCD_USE_LINES, item);
}

static gboolean read_section(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdTableSection *const section = item;
    const CcdJson lines = ccd_json_member(json, "lines");
    const CcdJson clocks = ccd_json_member(json, "clocks");
    const CcdJson stage = ccd_json_member(json, "stage");
    const CcdJson count = ccd_json_member(json, "count");

    section->stage = CCD_NONE;
    section->is_stretch = !ccd_json_exists(lines);
    section->stages_fill = !ccd_json_exists(count);
    section->fits_stages = section->is_stretch && !section->stages_fill && !ccd_json_exists(clocks);
    return ccd_read_keys(
               reader, json,
               CCD_KEYS("label", "lines", "clocks", "patterns", "stage", "count", "readout")) &&
           ccd_read_text(reader, json, "label", NULL, &section->label) &&
           ccd_read_count(reader, lines, 1, &section->lines) &&
           ccd_read_count(reader, clocks, section->fits_stages ? 0 : CCD_REQUIRED,
                          &section->clocks) &&
           ccd_read_count(reader, count, 0, &section->stages) &&
           ((section->stages_fill && !ccd_json_exists(stage)) ||
            ccd_read_pattern_use(reader, stage, CCD_USE_STAGES, &section->stage)) &&
           ccd_read_list(reader, ccd_json_member(json, "patterns"), read_line_pattern,
                         sizeof(CcdIndex), &section->patterns, &section->pattern_count);
}

gboolean ccd_read_sections(CcdDeviceReader *reader, CcdJson json, CcdTableField *field)
{
    const CcdJson sections = ccd_json_member(json, "sections");

    field->clocks_per_line = field->full_lines = field->readout_line = CCD_NUMBER(0);
    field->short_lines = field->short_clocks = CCD_NUMBER(0);
    if (!ccd_read_keys(reader, json, CCD_KEYS("sections", "regions")) ||
        !ccd_read_length(reader, sections, 1, CCD_MAX_SECTIONS) ||
        !ccd_read_list(reader, sections, read_section, sizeof(CcdTableSection), &field->sections,
                       &field->section_count))
        return FALSE;
    for (CcdIndex i = 0; i < field->section_count; i++) {
        const CcdJson readout =
            ccd_json_member(ccd_read_place(reader, &field->sections[i]), "readout");

        if (!ccd_json_exists(readout))
            continue;
        if (field->readout != CCD_NONE)
            return ccd_json_fail(readout, reader->error, CCD_ERROR_BAD_VALUE, "%s",
                                 _("only one section of a field can have a “readout”"));
        if (!ccd_read_pattern_use(reader, readout, CCD_USE_READOUT, &field->readout))
            return FALSE;
        field->readout_section = i;
    }
    return TRUE;
}
