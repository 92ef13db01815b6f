/* The shapes of the fields, and the counters that chips/table/sequencer.c models. */
#include "chips/table/table.h"
#include "engine/schedule.h"
#include "export/verilog/core/core.h"

static void add_section(CcdCore *core, CcdCoreField *field, const char *name, CcdBound lines,
                        CcdBound clocks)
{
    CcdValues *const values = &core->values;
    const CcdValue *const counted = ccd_value_times(
        &core->values, lines.value,
        ccd_value_of(values, CCD_VALUE_AT_MOST, ccd_core_constant(core, 1), clocks.value));
    const CcdBound end = {ccd_value_add(values, field->lines, 1, counted),
                          field->section_count == 0 && lines.name != NULL
                              ? lines.name
                              : ccd_hdl_text(core->hdl, "%s_end_line", name)};

    field->sections[field->section_count++] =
        (CcdCoreSection){name, field->lines, end, clocks, field->clocks};
    field->lines = end.value;
    field->clocks = ccd_value_add(values, field->clocks, 1,
                                  ccd_value_times(&core->values, lines.value, clocks.value));
}

static void shape_sections(CcdCore *core, CcdCoreField *field)
{
    CcdHdl *const hdl = core->hdl;

    for (CcdIndex i = 0; i < field->facts->section_count; i++) {
        const CcdTableSection *const section = &field->facts->sections[i];
        const char *const name = core->field_count > 1
                                     ? ccd_hdl_text(hdl, "%s_%s", field->name, section->label)
                                     : section->label;
        CcdBound clocks = {NULL, ccd_hdl_text(hdl, "%s_clocks", name)};

        if (section->fits_stages)
            clocks.value = ccd_value_times(
                &core->values, ccd_core_value(core, section->stages),
                ccd_core_value(core, core->device->patterns[section->stage].length));
        else
            clocks = ccd_core_bound(core, section->clocks, clocks.name);
        if (i == field->facts->readout_section)
            field->readout_line.value = field->lines;
        add_section(core, field, name, ccd_core_bound(core, section->lines, NULL), clocks);
    }
}

static void shape_field(CcdCore *core, CcdCoreField *field)
{
    CcdHdl *const hdl = core->hdl;
    const CcdTableField *const facts = field->facts;
    const char *const full = ccd_hdl_text(hdl, "%s_full", field->name);
    const char *const cut = ccd_hdl_text(hdl, "%s_short", field->name);

    field->lines = field->clocks = ccd_core_constant(core, 0);
    field->readout_line = ccd_core_bound(core, facts->readout_line,
                                         ccd_hdl_text(hdl, "%s_readout_line", field->name));
    if (facts->section_count > 0) {
        shape_sections(core, field);
        return;
    }
    add_section(core, field, full, ccd_core_bound(core, facts->full_lines, NULL),
                ccd_core_bound(core, facts->clocks_per_line, ccd_hdl_text(hdl, "%s_clocks", full)));
    add_section(core, field, cut, ccd_core_bound(core, facts->short_lines, NULL),
                ccd_core_bound(core, facts->short_clocks, ccd_hdl_text(hdl, "%s_clocks", cut)));
}

void ccd_core_shape_fields(CcdCore *core)
{
    const CcdTablePart *const table = core->table;

    for (CcdIndex i = 0; i < table->mode_count; i++)
        core->field_count += table->modes[i].field_count;

    CcdCoreField *field = core->fields = g_new0(CcdCoreField, (gsize)core->field_count);
    core->mode_names = g_new(const char *, (gsize)table->mode_count);
    for (CcdIndex i = 0; i < table->mode_count; i++) {
        const CcdTableMode *const mode = &table->modes[i];

        core->mode_names[i] =
            ccd_hdl_constant(core->hdl, mode->label, ccd_hdl_bits(table->mode_count - 1), i);
        for (CcdIndex k = 0; k < mode->field_count; k++, field++) {
            *field = (CcdCoreField){.facts = &mode->fields[k], .mode = i, .place = k};
            field->name = mode->field_count > 1
                              ? ccd_hdl_text(core->hdl, "%s_%c", mode->label, 'a' + k)
                              : mode->label;
            shape_field(core, field);
        }
    }
}

const CcdValue *ccd_core_line_start(CcdCore *core, const CcdCoreField *field, const CcdValue *line)
{
    CcdValues *const values = &core->values;
    const CcdValue *const zero = ccd_core_constant(core, 0);
    const CcdValue *start = zero;

    for (CcdIndex i = 0; i < field->section_count; i++) {
        const CcdCoreSection *const section = &field->sections[i];
        if (line == section->first_line)
            return section->start;

        const CcdValue *const reached =
            ccd_value_of(values, CCD_VALUE_MIN, line, section->end_line.value);
        const CcdValue *const lines = ccd_value_of(
            values, CCD_VALUE_MAX, ccd_value_add(values, reached, -1, section->first_line), zero);
        start = ccd_value_add(values, start, 1,
                              ccd_value_times(&core->values, lines, section->clocks.value));
    }
    return line == field->lines ? field->clocks : start;
}

static int field_width(const CcdCore *core)
{
    CcdIndex most = 1;

    for (CcdIndex i = 0; i < core->table->mode_count; i++)
        most = MAX(most, core->table->modes[i].field_count);
    return ccd_hdl_bits(most - 1);
}

static const char *field_is(CcdCore *core, CcdIndex place)
{
    const char *const name = ccd_hdl_text(core->hdl, "field_%c", 'a' + place);

    return ccd_hdl_text(core->hdl, "field == %s",
                        ccd_hdl_constant(core->hdl, name, field_width(core), place));
}

/* Whether the field that runs is one of those with this truth. */
static const char *has_truth(CcdCore *core, const char *const *truths, const char *truth)
{
    CcdHdl *const hdl = core->hdl;
    const char *any = CCD_HDL_FALSE;
    const char *name = NULL;
    gint32 total = 0;

    for (CcdIndex mode = 0; mode < core->table->mode_count; mode++) {
        const char *fields = CCD_HDL_FALSE;
        gint32 count = 0;

        for (gint32 i = 0; i < core->field_count; i++) {
            if (core->fields[i].mode != mode || g_strcmp0(truths[i], truth) != 0)
                continue;
            fields = ccd_hdl_or(hdl, fields, field_is(core, core->fields[i].place));
            name = name != NULL ? name : core->fields[i].name;
            count++;
        }
        if (count == core->table->modes[mode].field_count) {
            fields = CCD_HDL_TRUE;
            name = total == 0 ? core->table->modes[mode].label : name;
        }
        if (core->table->mode_count > 1)
            fields =
                ccd_hdl_and(hdl, ccd_hdl_text(hdl, "mode == %s", core->mode_names[mode]), fields);
        any = ccd_hdl_or(hdl, any, fields);
        total += count;
    }
    if (total == core->field_count)
        return CCD_HDL_TRUE;

    const CcdHdlPart part = ccd_hdl_enter(hdl, CCD_HDL_RASTER);
    any = ccd_hdl_net(hdl, ccd_hdl_text(hdl, "is_%s%s", name, strstr(any, "||") ? "_etc" : ""), 1,
                      CCD_DEPTH_FIRST, any);
    ccd_hdl_enter(hdl, part);
    return any;
}

const char *ccd_core_by_field(CcdCore *core, const char *const *truths)
{
    const char *any = CCD_HDL_FALSE;

    for (gint32 i = 0; i < core->field_count; i++) {
        gboolean is_first = truths[i] != NULL;

        for (gint32 k = 0; k < i && is_first; k++)
            is_first = g_strcmp0(truths[k], truths[i]) != 0;
        if (is_first)
            any = ccd_hdl_or(core->hdl, any,
                             ccd_hdl_and(core->hdl, has_truth(core, truths, truths[i]), truths[i]));
    }
    return any;
}

static const char *last_clock(CcdCore *core, const CcdCoreField *field)
{
    const char *last = CCD_HDL_FALSE;

    for (CcdIndex i = 0; i < field->section_count; i++)
        last = ccd_hdl_or(
            core->hdl, last,
            ccd_hdl_and(core->hdl, ccd_core_in_section(core, field, i),
                        ccd_core_is_last(core, &core->clock, field->sections[i].clocks)));
    return last;
}

static void add_counters(CcdCore *core)
{
    CcdHdl *const hdl = core->hdl;
    g_autofree const char **clocks = g_new(const char *, (gsize)core->field_count);
    g_autofree const char **lines = g_new0(const char *, (gsize)core->field_count);

    core->clock = (CcdCoreCounter){"clock", 1, "line_ends"};
    core->line = (CcdCoreCounter){"line", 1, "field_ends"};
    core->elapsed = (CcdCoreCounter){"elapsed", 1, "field_ends"};
    for (const CcdCoreField *field = core->fields; field < core->fields + core->field_count;
         field++) {
        for (CcdIndex i = 0; i < field->section_count; i++)
            core->clock.width =
                MAX(core->clock.width, ccd_core_width(field->sections[i].clocks.value));
        core->line.width = MAX(core->line.width, ccd_core_width(field->lines));
        core->elapsed.width = MAX(core->elapsed.width, ccd_core_width(field->clocks));
    }
    ccd_core_count(core, &core->line, "step && line_ends", "Lines since the field began.");
    ccd_core_count(core, &core->elapsed, "step", "Pixel clocks since the field began.");
    for (gint32 i = 0; i < core->field_count; i++) {
        const CcdCoreField *const field = &core->fields[i];
        const char *const name = i > 0 && field[-1].lines == field->lines
                                     ? NULL
                                     : ccd_hdl_text(hdl, "%s_lines", field->name);

        clocks[i] = last_clock(core, field);
        lines[i] = ccd_value_is(field->lines, 1) ? CCD_HDL_TRUE
                   : name == NULL
                       ? lines[i - 1]
                       : ccd_core_is_last(core, &core->line, (CcdBound){field->lines, name});
    }

    const char *const is_last = ccd_core_by_field(core, clocks);
    if (core->whole_stages == NULL) {
        ccd_core_count(core, &core->clock, "step", "Pixel clocks since the line began.");
        ccd_hdl_assign(hdl, "line_ends", 1, CCD_DEPTH_SECOND, is_last);
    } else {
        ccd_core_count(
            core, &core->clock,
            ccd_hdl_and(hdl, "step", ccd_hdl_or(hdl, "line_ends", ccd_hdl_not(hdl, is_last))),
            "Pixel clocks since the line began. It waits at the last for the stage to end.");
        ccd_hdl_assign(hdl, "line_ends", 1, CCD_DEPTH_SECOND,
                       ccd_hdl_and(hdl, is_last, "stage_ends"));
    }
    ccd_hdl_assign(hdl, "last_line", 1, CCD_DEPTH_SECOND, ccd_core_by_field(core, lines));
    ccd_hdl_assign(hdl, "field_ends", 1, CCD_DEPTH_LAST, "line_ends && last_line");
}

static void add_mode(CcdCore *core)
{
    CcdHdl *const hdl = core->hdl;
    const CcdTablePart *const table = core->table;
    const int width = ccd_hdl_bits(table->mode_count - 1);
    const char *next = core->mode_names[table->mode_count - 1];

    ccd_hdl_enter(hdl, CCD_HDL_SETTINGS);
    for (int i = table->mode_count - 2; i >= 0; i--)
        next = ccd_hdl_text(hdl, "%s ? %s : %s",
                            ccd_core_condition(core, &table->modes[i].when, FALSE),
                            core->mode_names[i], next);
    ccd_hdl_assign(hdl, "next_mode", width,
                   table->mode_count > 1 ? CCD_DEPTH_FIRST : CCD_DEPTH_WIRE, next);
    ccd_hdl_register(hdl, "mode", width,
                     core->mode_names[ccd_table_find_mode(table, core->values.state->values)],
                     "take", "next_mode");
}

static void add_field(CcdCore *core)
{
    CcdHdl *const hdl = core->hdl;
    g_autofree const char **lasts = g_new0(const char *, (gsize)core->field_count);

    for (gint32 i = 0; i < core->field_count; i++) {
        if (core->fields[i].place == core->table->modes[core->fields[i].mode].field_count - 1)
            lasts[i] = CCD_HDL_TRUE;
    }

    const char *const changes =
        core->table->mode_count > 1 ? "settings_fit && next_mode != mode" : CCD_HDL_FALSE;
    const char *const first = ccd_hdl_constant(hdl, "field_a", field_width(core), 0);
    const char *const restarts =
        ccd_hdl_net(hdl, "picture_restarts", 1, CCD_DEPTH_WIRE,
                    ccd_hdl_or(hdl, changes,
                               ccd_hdl_and(hdl, core->reads_out, ccd_core_by_field(core, lasts))));
    ccd_hdl_register(hdl, "field", field_width(core), first, "step && field_ends",
                     ccd_hdl_text(hdl, "%s ? %s : %s", restarts, first,
                                  core->table->extra_fields != CCD_NONE
                                      ? "reads_out ? field + 1'b1 : field"
                                      : "field + 1'b1"));
    ccd_hdl_explain(
        hdl, "field",
        "A new mode starts from its first field. A field comes again until it has read out.");
}

static void add_extra_fields(CcdCore *core)
{
    CcdHdl *const hdl = core->hdl;
    const CcdIndex setting = core->table->extra_fields;

    core->reads_out = CCD_HDL_TRUE;
    if (setting == CCD_NONE)
        return;

    const CcdBound wanted = {ccd_value_setting(&core->values, setting), "extra_field_count"};
    const int width = ccd_core_width(wanted.value);
    ccd_hdl_register(
        hdl, "extra_fields", width,
        ccd_hdl_literal(hdl, width, core->values.state->values[setting]), "step && field_ends",
        ccd_hdl_text(hdl, "reads_out ? %s : extra_fields + 1'b1", ccd_hdl_literal(hdl, width, 0)));
    ccd_hdl_explain(hdl, "extra_fields", "Fields since the last readout.");
    ccd_hdl_assign(hdl, "reads_out", 1, CCD_DEPTH_FIRST,
                   wanted.value->high == 0 ? CCD_HDL_TRUE
                                           : ccd_hdl_text(hdl, "extra_fields >= %s",
                                                          ccd_core_held(core, wanted, width)));
    core->reads_out = "reads_out";
}

static void add_shutter(CcdCore *core)
{
    CcdHdl *const hdl = core->hdl;
    const CcdBound wanted = {ccd_value_setting(&core->values, core->table->shutter_pulses),
                             "shutter_pulse_count"};
    const int width = ccd_core_width(wanted.value);
    const char *const none = ccd_hdl_literal(hdl, width, 0);
    const CcdTablePlan *const plan =
        ccd_raster_drawing_at(ccd_timeline_raster(core->design->model->timeline), 0)->state.plan;
    g_autofree const char **lines = g_new(const char *, (gsize)core->field_count);

    for (gint32 i = 0; i < core->field_count; i++)
        lines[i] = ccd_core_at_readout(core, &core->fields[i]);

    const char *const at_readout =
        ccd_hdl_net(hdl, "readout_line", 1, CCD_DEPTH_SECOND, ccd_core_by_field(core, lines));
    const char *const count = ccd_core_held(core, wanted, width);
    ccd_hdl_register(hdl, "pulses_left", width, ccd_hdl_literal(hdl, width, plan->carried_pulses),
                     ccd_hdl_and(hdl, "step && line_ends",
                                 ccd_hdl_or(hdl, at_readout, ccd_core_shutter_pulses(core))),
                     ccd_hdl_text(hdl, "%s ? %s : pulses_left - 1'b1", at_readout,
                                  core->table->extra_fields != CCD_NONE
                                      ? ccd_hdl_text(hdl, "(reads_out ? %s : %s)", count, none)
                                      : count));
    ccd_hdl_explain(hdl, "pulses_left",
                    "One shutter pulse a line, from after the readout line up to the next one.");
}

const char *ccd_core_shutter_pulses(CcdCore *core)
{
    return ccd_hdl_net(core->hdl, "shutter_line", 1, CCD_DEPTH_FIRST, "|pulses_left");
}

const char *ccd_core_at_readout(CcdCore *core, const CcdCoreField *field)
{
    return ccd_value_is(field->lines, 1) ? CCD_HDL_TRUE
                                         : ccd_core_mark(core, &core->line, field->readout_line);
}

void ccd_core_add_raster(CcdCore *core)
{
    add_mode(core);
    ccd_hdl_enter(core->hdl, CCD_HDL_RASTER);
    add_counters(core);
    add_extra_fields(core);
    add_field(core);
    if (core->table->shutter != CCD_NONE)
        add_shutter(core);
}
