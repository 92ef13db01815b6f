#include "analysis/sensor/output.h"

#include "analysis/sensor/stream.h"

#include <glib/gi18n-lib.h>

GPtrArray *ccd_sensor_frame_after(const CcdSensorDrive *drive, CcdTicks time)
{
    GPtrArray *const fields = g_ptr_array_new_with_free_func((GDestroyNotify)ccd_sensor_field_free);
    CcdReadout readout;
    gboolean found = ccd_taps_next_readout(&drive->taps, time, &readout);

    for (guint32 pins = 0; found && (pins & readout.pins) == 0;) {
        CcdSensorField *const field = ccd_sensor_field_new(drive, &readout);
        g_ptr_array_add(fields, field);
        pins |= readout.pins;
        found = field->has_next;
        readout = field->next;
    }
    return fields;
}

CcdTicks ccd_sensor_frame_around(const CcdSensorDrive *drive, CcdTicks time)
{
    CcdReadout first;
    CcdReadout before;

    if (!ccd_taps_previous_readout(&drive->taps, time, &first))
        return time;
    /* Fields that only alternate have no first one, so the pins' order decides. */
    while (ccd_taps_previous_readout(&drive->taps, first.first.time - 1, &before) &&
           (before.pins & first.pins) == 0 &&
           g_bit_nth_lsf(before.pins, -1) < g_bit_nth_lsf(first.pins, -1))
        first = before;
    return first.first.time - 1;
}

static void note_harm(CcdSensorOutput *output, const CcdSensorField *field)
{
    if (field->state != CCD_WELL_SOUND)
        output->fault = field->state;
    for (guint i = 0; i < field->spans->len; i++) {
        const CcdSensorSpan *const span = &g_array_index(field->spans, CcdSensorSpan, i);
        if (span->content == CCD_CONTENT_EFFECTIVE && span->flaw != CCD_FLAW_NONE &&
            (output->flaw == CCD_FLAW_NONE || span->flaw < output->flaw))
            output->flaw = span->flaw;
    }
}

CcdRowShare ccd_sensor_row_share(const CcdSensor *sensor, guint32 pins)
{
    guint64 rows = 0;

    for (gint32 pin = 0; pin < sensor->pin_count; pin++)
        rows |= (pins >> pin & 1) ? sensor->pins[pin].rows : 0;
    for (gint32 cycle = 1;; cycle++) {
        CcdRowShare share = {0, cycle};
        gboolean repeats = sensor->row_cycle % cycle == 0;

        for (gint32 row = 0; row < sensor->row_cycle; row++) {
            repeats &= (rows >> row & 1) == (rows >> row % cycle & 1);
            share.rows += row < cycle && (rows >> row & 1);
        }
        if (repeats)
            return share;
    }
}

static gboolean has_assumed_edges(const CcdSensorDrive *drive, const CcdSensorField *field)
{
    for (guint i = 0; i < field->runs->len; i++) {
        if (ccd_sensor_drive_assumes(drive,
                                     &g_array_index(field->runs, CcdBurstRun, i).last_edge.origin))
            return TRUE;
    }
    return ccd_sensor_drive_assumes(drive, &field->readout.first.origin);
}

static CcdColumns first_columns(const CcdSensorDrive *drive, const CcdSensorField *field)
{
    const CcdSensorSpan *lines = &g_array_index(field->spans, CcdSensorSpan, 0);

    while (lines->content != CCD_CONTENT_EFFECTIVE || lines->flaw != CCD_FLAW_NONE)
        lines++;
    return ccd_columns_measure(drive, ccd_sensor_span_line(lines, 0).span);
}

CcdSensorOutput ccd_sensor_output_measure(const CcdSensorDrive *drive, CcdTicks time)
{
    const CcdSensor *const sensor = drive->sensor;
    g_autoptr(GPtrArray) fields = ccd_sensor_frame_after(drive, time);
    CcdSensorOutput output = {.sensor = sensor, .fields = (gint32)fields->len};
    gboolean assumed_edges = FALSE;
    gboolean settles = FALSE;
    guint32 pins = 0;

    for (guint i = 0; i < fields->len; i++) {
        const CcdSensorField *const field = fields->pdata[i];
        pins |= field->load.pins;
        assumed_edges |= has_assumed_edges(drive, field);
        settles |= field->shifted;
        note_harm(&output, field);
        output.whole_lines += field->whole_lines;
        if (field->usable_lines == 0)
            continue;

        if (output.lines == 0)
            output.columns = first_columns(drive, field);

        /* The fields' lines interleave. */
        const gint32 first = (field->first_line - 1) * output.fields + 1;
        output.first = output.lines == 0 ? first : MIN(output.first, first);
        output.last = MAX(output.last, field->last_line * output.fields);
        output.lines += field->usable_lines;
        output.rows_per_line = MAX(output.rows_per_line, field->rows_per_line);
    }
    if (output.lines == output.whole_lines)
        output.last = output.lines;

    const CcdRowShare share = ccd_sensor_row_share(sensor, pins);
    output.rows_read = share.rows;
    output.row_cycle = share.cycle;
    output.assumed = output.fields > 0 &&
                     (sensor->basis == CCD_BASIS_ASSUMED ||
                      (output.row_cycle > 1 && sensor->readout_basis == CCD_BASIS_ASSUMED) ||
                      (settles && sensor->settling_basis == CCD_BASIS_ASSUMED) ||
                      (assumed_edges && (output.lines == 0 || output.lines < output.whole_lines)));
    return output;
}

static gboolean is_linear(const CcdSensorOutput *output)
{
    return output->sensor != NULL && output->sensor->kind == CCD_SENSOR_LINEAR;
}

/* Whether the line has fewer pixels than the sensor has columns. */
static gboolean is_narrowed(const CcdSensorOutput *output)
{
    return output->sensor != NULL && output->lines > 0 &&
           output->columns.count < output->sensor->columns.effective;
}

char *ccd_sensor_output_headline(const CcdSensorOutput *output)
{
    const gint32 columns = output->columns.count;

    if (is_linear(output))
        return g_strdup_printf(
            g_dngettext(GETTEXT_PACKAGE, "%d pixel", "%d pixels", (gulong)columns), columns);
    if (is_narrowed(output))
        return g_strdup_printf(_("%d × %d pixels"), columns, output->lines);
    if (output->lines == 0)
        return g_strdup(_("No lines"));
    if (output->lines < output->whole_lines && output->lines > 1 &&
        output->lines == output->last - output->first + 1)
        return g_strdup_printf(_("Lines %d–%d"), output->first, output->last);
    return g_strdup_printf(
        g_dngettext(GETTEXT_PACKAGE, "%d line", "%d lines", (gulong)output->lines), output->lines);
}

static char *describe_every_row(const CcdSensorOutput *output)
{
    /* Too many lines for each to hold that many rows, even with a part of a bin at both ends. */
    if (output->fields == 1 &&
        (output->lines - 2) * (gint64)output->rows_per_line > output->sensor->rows.effective)
        return g_strdup(_("Every row, binned unevenly"));
    if (output->rows_per_line == 2)
        return g_strdup(_("Every row, binned in pairs"));
    if (output->rows_per_line > 2)
        return g_strdup_printf(_("Every row, binned %d at a time"), output->rows_per_line);
    if (output->fields > 1)
        return g_strdup_printf(_("Every row, in %d fields"), output->fields);
    return g_strdup(_("Every row"));
}

/* In the sensor's own effective pixels, from 1. */
static char *describe_columns(const CcdSensorOutput *output)
{
    const CcdColumns *const columns = &output->columns;
    const gint32 last = columns->first + columns->count * columns->binning;

    if (columns->count == 0)
        return g_strdup(_("The reset gate lets no pixel through"));
    if (columns->binning > 1 || output->rows_per_line > 1)
        return g_strdup_printf(_("Binned %d × %d"), columns->binning, output->rows_per_line);
    if (output->sensor->outputs > 1)
        return g_strdup(_("A part of each output’s half"));
    return g_strdup_printf(_("Columns %d–%d, lines %d–%d"), columns->first + 1, last, output->first,
                           output->last);
}

char *ccd_sensor_output_describe(const CcdSensorOutput *output)
{
    const gint32 read = output->rows_read;

    if (output->fields == 0)
        return g_strdup(_("Nothing is read out"));
    if (output->fault != CCD_WELL_SOUND)
        return g_strdup_printf(_("Lost: %s"), ccd_well_state_label(output->fault));
    if (output->lines == 0 && output->flaw != CCD_FLAW_NONE)
        return g_strdup(ccd_flaw_label(output->flaw));
    if (output->lines == 0)
        return g_strdup(_("No usable line comes out"));
    if (is_narrowed(output))
        return describe_columns(output);
    if (is_linear(output))
        return g_strdup(_("The whole line"));
    if (output->row_cycle == 1 && output->sensor != NULL &&
        output->sensor->kind != CCD_SENSOR_INTERLINE && output->rows_per_line == 1 &&
        output->lines < output->whole_lines)
        return g_strdup(_("The other rows are swept"));
    if (output->row_cycle == 1)
        return describe_every_row(output);
    if (output->rows_per_line == 2)
        return g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%d row of every %d, binned in pairs",
                                           "%d rows of every %d, binned in pairs", (gulong)read),
                               read, output->row_cycle);
    if (output->rows_per_line > 2)
        return g_strdup_printf(
            g_dngettext(GETTEXT_PACKAGE, "%d row of every %d, binned %d at a time",
                        "%d rows of every %d, binned %d at a time", (gulong)read),
            read, output->row_cycle, output->rows_per_line);
    return g_strdup_printf(
        g_dngettext(GETTEXT_PACKAGE, "%d row of every %d", "%d rows of every %d", (gulong)read),
        read, output->row_cycle);
}

const char *ccd_row_fate_label(CcdRowFate fate)
{
    static const char *const labels[] = {N_("Skipped"), N_("Read"),    N_("Added"),
                                         N_("Swept"),   N_("Invalid"), N_("Left behind")};

    return _(labels[fate]);
}

/* NULL for a stage that never came out. */
static const CcdSensorSpan *span_of_stage(const GArray *spans, gint32 stage)
{
    guint low = 0;
    guint high = spans->len;

    while (low < high) {
        const guint middle = (low + high) / 2;
        const CcdSensorSpan *const span = &g_array_index(spans, CcdSensorSpan, middle);
        if (stage < span->first_stage)
            high = middle;
        else if (stage >= span->first_stage + span->count * span->transfers)
            low = middle + 1;
        else
            return span;
    }
    return NULL;
}

static CcdSensorRow fate_of(const CcdSensorField *field, gint32 stage)
{
    const CcdSensorSpan *const span = span_of_stage(field->spans, stage);

    if (span == NULL)
        return (CcdSensorRow){.fate =
                                  field->state == CCD_WELL_SOUND ? CCD_ROW_LEFT : CCD_ROW_INVALID,
                              .time = field->fault.time};
    if (span->content == CCD_CONTENT_SWEPT)
        return (CcdSensorRow){.fate = CCD_ROW_SWEPT, .time = span->span.start};

    const gint64 index = (stage - span->first_stage) / span->transfers;
    const CcdCharge charge =
        ccd_load_sum(&field->load, span->first_stage + index * span->transfers, span->transfers);
    const CcdRowFate sound = charge.effective + charge.black > 1 ? CCD_ROW_ADDED : CCD_ROW_READ;
    return (CcdSensorRow){
        .fate = span->flaw == CCD_FLAW_NONE ? sound : CCD_ROW_INVALID,
        .line = span->content == CCD_CONTENT_EFFECTIVE ? span->first_line + (gint32)index : 0,
        .time = span->span.start + index * span->period,
    };
}

GArray *ccd_sensor_output_map(const CcdSensorDrive *drive, CcdTicks time)
{
    const gint32 count = ccd_sensor_axis_cells(&drive->sensor->rows);
    g_autoptr(GPtrArray) fields = ccd_sensor_frame_after(drive, time);
    GArray *const rows = g_array_new(FALSE, TRUE, sizeof(CcdSensorRow));

    g_array_set_size(rows, (guint)count);
    for (guint i = 0; i < fields->len; i++) {
        const CcdSensorField *const field = fields->pdata[i];
        for (gint32 row = 0; row < count; row++) {
            const gint32 stage = ccd_load_stage_of(&field->load, row);
            if (stage < 0)
                continue;
            g_array_index(rows, CcdSensorRow, row) = fate_of(field, stage);
            g_array_index(rows, CcdSensorRow, row).field = (gint32)i;
        }
    }
    return rows;
}
