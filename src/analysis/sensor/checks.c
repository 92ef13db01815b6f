#include "analysis/sensor/checks.h"

#include <glib/gi18n-lib.h>

/* A longer pause between two lines is meant, and not a missing transfer. */
#define MAX_SLIP_LINES 4

#define SOURCE N_("The charge model of the sensor")

typedef struct {
    const CcdSensorDrive *drive;
    const CcdSensorField *field;
    CcdDiagnostics *diagnostics;
} Check;

gboolean ccd_sensor_check_made(const CcdDiagnostic *diagnostic)
{
    return g_strcmp0(diagnostic->source, _(SOURCE)) == 0;
}

static CcdDiagnostic finding_at(const Check *check, CcdSeverity severity, const char *code,
                                const CcdWellEdge *edge)
{
    const CcdSensorDrive *const drive = check->drive;

    return (CcdDiagnostic){
        .severity = severity,
        .code = code,
        .source = _(SOURCE),
        .assumed = drive->sensor->basis == CCD_BASIS_ASSUMED ||
                   ccd_sensor_drive_assumes(drive, &edge->origin),
        .placed = TRUE,
        .time = edge->time,
        .signal = drive->wells[edge->pin].name,
    };
}

static void check_well(const Check *check)
{
    static const struct {
        const char *code;
        const char *message; /* Follows the pin's name */
    } faults[] = {
        [CCD_WELL_MERGED] = {"packets-merge",
                             N_("Every vertical phase is high at once, so neighbouring packets "
                                "run together and the picture smears from top to bottom. Lower "
                                "one phase before this one rises.")},
        [CCD_WELL_COLLAPSED] = {"packets-merge",
                                N_("This phase falls before the next has risen, so the packets "
                                   "spill both ways and rows mix. Make the two phases overlap.")},
        [CCD_WELL_SPLIT] = {"packets-merge",
                            N_("This phase falls in the middle of each packet, so half of it "
                               "joins the row behind. Check the order of the vertical phases.")},
        [CCD_WELL_BACKWARDS] = {"packets-move-backwards",
                                N_("The packets move away from the horizontal register, so no "
                                   "picture comes out. Check the order of the vertical phases: "
                                   "two may be swapped.")},
        [CCD_WELL_STRANDED] = {"packets-merge",
                               N_("This pin stays low while the others of its phase carry the "
                                  "charge, so its rows mix with their neighbours. Give all the "
                                  "pins of a phase the same transfer pulses.")},
        [CCD_WELL_UNREAD] = {"readout-without-well",
                             N_("The readout pulse comes while this phase is low, so the charge "
                                "has nowhere to go and its rows are missing. Raise the phase "
                                "before the pulse.")},
        [CCD_WELL_UNSHIFTED] = {"frame-shift-short",
                                N_("The frame shift ends before the last effective row has left "
                                   "the image register, so those rows stay in the light. Give it "
                                   "one transfer for each row.")},
        [CCD_WELL_UNSTORED] = {"packets-merge",
                               N_("The storage register makes fewer transfers in the frame shift "
                                  "than the image register, so rows pile up where the two meet. "
                                  "Clock both together.")},
    };
    const CcdSensorField *const field = check->field;

    if (field->state == CCD_WELL_SOUND || field->state == CCD_WELL_FORCED)
        return;

    const CcdDiagnostic finding =
        finding_at(check, CCD_SEVERITY_ERROR, faults[field->state].code, &field->fault);
    ccd_diagnostics_add(check->diagnostics, &finding, _("%s: %s"), finding.signal,
                        _(faults[field->state].message));
}

/* A full-frame sensor's register is what collects the light. */
static void check_darkness(const Check *check)
{
    const CcdSensorDrive *const drive = check->drive;
    const CcdSensorField *const field = check->field;
    const CcdTap *const shutter = &drive->taps.gates[0];
    CcdSpan transfer;
    CcdWell well;

    if (drive->sensor->kind != CCD_SENSOR_FULL_FRAME)
        return;
    ccd_well_start(&well, drive, field->collection.start, -1);
    if (!ccd_well_next_transfer(&well,
                                ccd_tap_acts(shutter, field->readout.first.time)
                                    ? field->end
                                    : field->readout.first.time,
                                &transfer))
        return;

    const CcdDiagnostic finding =
        finding_at(check, CCD_SEVERITY_WARNING, "transfer-in-light", &well.edge);
    ccd_diagnostics_add(check->diagnostics, &finding,
                        _("Rows move while %s is open, so the picture smears along its columns. "
                          "Flush before the shutter opens, and read after it has closed."),
                        shutter->name);
}

static void check_leftovers(const Check *check)
{
    const CcdSensorField *const field = check->field;
    const CcdReadout *const next = &field->next;

    if (field->left_stages == 0)
        return;

    const gint32 rows = ccd_load_sum(&field->load, field->transfers, field->left_stages).effective;
    g_autofree char *margin =
        g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%d transfer short", "%d transfers short",
                                    (gulong)field->left_stages),
                        field->left_stages);
    CcdDiagnostic finding =
        finding_at(check, CCD_SEVERITY_WARNING, "readout-into-charge",
                   &(CcdWellEdge){next->first.time, next->first_pin, next->first.origin});
    finding.signal = check->drive->taps.gates[next->first_pin].name;
    finding.margin = margin;
    ccd_diagnostics_add(
        check->diagnostics, &finding,
        g_dngettext(GETTEXT_PACKAGE,
                    "This readout finds %d row of the picture before still in the vertical "
                    "register, and adds it to the start of the new one. Sweep or shift more "
                    "stages first, or read out later.",
                    "This readout finds %d rows of the picture before still in the vertical "
                    "register, and adds them to the start of the new one. Sweep or shift more "
                    "stages first, or read out later.",
                    (gulong)rows),
        rows);
}

/* The last span of effective lines that are not cut, if the picture ends before its last row. */
static const CcdSensorSpan *early_end(const CcdSensorField *field)
{
    if (field->shifted || field->state != CCD_WELL_SOUND || !field->has_next)
        return NULL;
    for (guint i = field->spans->len; i-- > 0;) {
        const CcdSensorSpan *const span = &g_array_index(field->spans, CcdSensorSpan, i);
        if (span->content == CCD_CONTENT_EFFECTIVE && span->flaw != CCD_FLAW_CUT)
            return span->first_line + span->count <= field->whole_lines ? span : NULL;
    }
    return NULL;
}

static gboolean ends_in_sweep(const CcdSensorField *field, const CcdSensorSpan *from)
{
    const CcdSensorSpan *const end = (const CcdSensorSpan *)field->spans->data + field->spans->len;

    while (from < end && from->content != CCD_CONTENT_SWEPT)
        from++;
    return from < end;
}

/* Dumping the next rows through the reset gate is how a region of interest ends. */
static gboolean ends_a_region(const CcdSensorField *field, const CcdSensorSpan *lines)
{
    for (guint i = 0; i < field->runs->len; i++) {
        const CcdBurstRun *const run = &g_array_index(field->runs, CcdBurstRun, i);
        if (run->first_stage == lines->first_stage + lines->count * lines->transfers)
            return run->is_drained;
    }
    return FALSE;
}

static void check_length(const Check *check)
{
    const CcdSensorField *const field = check->field;
    const CcdSensorSpan *const span = early_end(field);

    if (span == NULL || ends_a_region(field, span))
        return;

    /* A trigger or a change of mode cuts one picture; a short field cuts them all. */
    g_autoptr(CcdSensorField) next = ccd_sensor_field_new(check->drive, &field->next);
    if (early_end(next) == NULL)
        return;

    /* Sweeping the end of a decimated picture is how a window at its top is made. */
    const gboolean meant =
        span->transfers > 1 && (field->left_stages == 0 || ends_in_sweep(field, span));
    const gint32 lines = span->first_line + span->count - 1;
    const gint32 missing = field->whole_lines - lines;
    g_autofree char *margin = g_strdup_printf(
        g_dngettext(GETTEXT_PACKAGE, "%d line short", "%d lines short", (gulong)missing), missing);
    CcdDiagnostic finding =
        finding_at(check, meant ? CCD_SEVERITY_NOTE : CCD_SEVERITY_WARNING, "field-too-short",
                   &(CcdWellEdge){span->span.end, 0, field->readout.first.origin});
    finding.margin = margin;
    ccd_diagnostics_add(check->diagnostics, &finding,
                        _("The field ends after line %d of %d, so the end of the picture is "
                          "missing. For all of it, lengthen the field or read out earlier."),
                        lines, field->whole_lines);
}

/* The first sweep of effective rows, if sweeps leave no line of the picture that could be used. */
static const CcdSensorSpan *sweep_of_all(const CcdSensorField *field)
{
    const CcdSensorSpan *first = NULL;

    for (guint i = 0; i < field->spans->len && field->state == CCD_WELL_SOUND; i++) {
        const CcdSensorSpan *const span = &g_array_index(field->spans, CcdSensorSpan, i);

        if (span->content == CCD_CONTENT_EFFECTIVE && span->flaw != CCD_FLAW_SETTLING)
            return NULL;
        if (first == NULL && span->content == CCD_CONTENT_SWEPT && span->charge.effective > 0)
            first = span;
    }
    return first;
}

static void check_sweeps(const Check *check)
{
    const CcdSensorField *const field = check->field;
    const CcdSensorSpan *const sweep = sweep_of_all(field);

    if (sweep == NULL || !field->has_next)
        return;

    /* One picture is thrown away on purpose before a still or a triggered one. */
    g_autoptr(CcdSensorField) next = ccd_sensor_field_new(check->drive, &field->next);
    if (sweep_of_all(next) == NULL)
        return;

    const CcdDiagnostic finding =
        finding_at(check, CCD_SEVERITY_WARNING, "picture-swept",
                   &(CcdWellEdge){sweep->span.start, 0, field->readout.first.origin});
    ccd_diagnostics_add(check->diagnostics, &finding, "%s",
                        _("The sweep after the readout throws the whole picture away, so no "
                          "usable line comes out. Shorten the sweep or frame shift. If "
                          "there is neither, check the order of the sensor’s phases."));
}

static void check_overlap(const Check *check, const CcdBurstRun *run)
{
    const CcdSensorDrive *const drive = check->drive;
    g_autofree char *margin =
        g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%d pixel", "%d pixels", (gulong)run->overlap),
                        (int)MIN(run->overlap, G_MAXINT));
    CcdDiagnostic finding =
        finding_at(check, CCD_SEVERITY_ERROR, "transfer-during-pixels", &run->last_edge);

    finding.margin = margin;
    ccd_diagnostics_add(check->diagnostics, &finding,
                        _("The vertical clocks move while %s shifts pixels out, so each row "
                          "smears sideways and the clocks show as a stripe. Keep the whole "
                          "transfer within the time for which that clock is stopped."),
                        drive->horizontal.name);
}

static void check_line_length(const Check *check, const CcdBurstRun *run, gint32 needed)
{
    const gint32 missing = needed - (gint32)run->pixels;
    g_autofree char *margin = g_strdup_printf(
        g_dngettext(GETTEXT_PACKAGE, "%d pixel short", "%d pixels short", (gulong)missing),
        missing);
    CcdDiagnostic finding =
        finding_at(check, CCD_SEVERITY_WARNING, "line-too-short", &run->last_edge);

    finding.margin = margin;
    finding.signal = check->drive->horizontal.name;
    ccd_diagnostics_add(check->diagnostics, &finding,
                        _("A line shifts out %d of the %d pixels up to its last effective one, so "
                          "the rest are added to the next line. Lengthen the line, or stop the "
                          "horizontal clocks for less time."),
                        (int)run->pixels, needed);
}

static void check_clamp(const Check *check, const CcdBurstRun *run)
{
    const gboolean on_picture = run->clamp == CCD_CLAMP_ON_PICTURE;
    CcdDiagnostic finding = finding_at(
        check, on_picture ? CCD_SEVERITY_ERROR : CCD_SEVERITY_WARNING, "clamp-outside-black",
        &(CcdWellEdge){run->clamp_edge.time, 0, run->clamp_edge.origin});

    finding.signal = check->drive->clamp.name;
    ccd_diagnostics_add(check->diagnostics, &finding,
                        on_picture
                            ? _("%s clamps on effective pixels, so the black level follows the "
                                "scene and bright parts darken their lines. Move the pulse into "
                                "the optical black.")
                            : _("%s clamps where no optical black comes out, so dark current is "
                                "not taken off and black drifts with heat and exposure. Move the "
                                "pulse into the optical black."),
                        finding.signal);
}

static void check_evenness(const Check *check, const CcdBurstRun *before, const CcdBurstRun *run,
                           const CcdBurstRun *after)
{
    const gint32 line = ccd_sensor_line_pixels(check->drive->sensor);
    const gboolean slips = run->count == 1 && after != NULL && !after->is_sweep &&
                           before->pixels >= line && run->pixels >= before->pixels + line &&
                           run->pixels / MAX_SLIP_LINES <= before->pixels;
    CcdDiagnostic finding =
        finding_at(check, CCD_SEVERITY_WARNING, "uneven-transfer", &run->last_edge);

    if (run->transfers != before->transfers) {
        ccd_diagnostics_add(check->diagnostics, &finding,
                            _("The transfers in a line change from %d to %d within a picture, so "
                              "other rows are added from here on and colours can mix. Give every "
                              "line the same number."),
                            (int)before->transfers, (int)run->transfers);
    } else if (slips) {
        finding.time = run->start + before->period;
        ccd_diagnostics_add(check->diagnostics, &finding, "%s",
                            _("A line within the picture has no vertical transfer, so it comes "
                              "out empty and the rest come late. Give every line its transfer."));
    }
}

static void check_lines(const Check *check)
{
    const CcdSensorField *const field = check->field;
    const CcdSensor *const sensor = check->drive->sensor;
    const CcdBurstRun *const runs = (const CcdBurstRun *)field->runs->data;
    const gint32 needed = ccd_sensor_picture_end(sensor);

    for (guint i = 0; i < field->runs->len; i++) {
        const CcdBurstRun *const run = &runs[i];
        if (run->is_sweep || run->first_stage >= field->load.effective_stages)
            continue;
        /* Where no colours alternate by pin, the rows before the picture may be read unbinned. */
        if (i > 0 && !runs[i - 1].is_sweep && (run->pixels >= needed || run->count > 1) &&
            (sensor->row_cycle > 1 ||
             ccd_load_sum(&field->load, 0, run->first_stage).effective > 0))
            check_evenness(check, run - 1, run, i + 1 < field->runs->len ? run + 1 : NULL);
        if (ccd_load_sum(&field->load, run->first_stage, run->count * run->transfers).effective ==
            0)
            continue;
        if (run->overlap > 0)
            check_overlap(check, run);
        else if (run->pixels >= needed && run->clamp != CCD_CLAMP_IN_BLACK)
            check_clamp(check, run);
        else if (run->pixels < needed &&
                 (run->count > 2 || (sensor->kind == CCD_SENSOR_LINEAR && field->has_next) ||
                  (i > 1 && !runs[i - 1].is_sweep && !runs[i - 2].is_sweep &&
                   runs[i - 1].pixels < needed && runs[i - 2].pixels < needed)))
            check_line_length(check, run, needed);
    }
}

static void check_field(const CcdSensorDrive *drive, const CcdReadout *readout,
                        CcdDiagnostics *diagnostics)
{
    g_autoptr(CcdSensorField) field = ccd_sensor_field_new(drive, readout);
    const Check check = {drive, field, diagnostics};

    check_well(&check);
    check_darkness(&check);
    check_lines(&check);
    check_length(&check);
    check_sweeps(&check);
    check_leftovers(&check);
}

/* A sequencer that gives two fields the same length and the same number of edges on every pin has
 * drawn them alike. Nothing of the kind holds for measured edges. */
static gboolean is_new(GHashTable *seen, const CcdSensorDrive *drive, CcdSpan field, guint32 pins)
{
    const CcdTrace *traces[CCD_MAX_DRIVE_TRACES];
    const gsize count = ccd_sensor_drive_traces(drive, traces);
    gint64 key[CCD_MAX_DRIVE_TRACES + 2] = {field.end - field.start, pins};

    for (gsize i = 0; i < count; i++)
        key[i + 2] = ccd_trace_count_edges(traces[i], field);
    return g_hash_table_add(seen, g_bytes_new(key, (count + 2) * sizeof *key));
}

/* How far to leap from a field, once all since `checked_from` has been checked. */
static CcdTicks leap_from(const CcdSensorDrive *drive, CcdTicks checked_from, CcdTicks time)
{
    const CcdTrace *traces[CCD_MAX_DRIVE_TRACES];
    const gsize count = ccd_sensor_drive_traces(drive, traces);
    CcdRepeat repeat;

    if (!ccd_traces_repeat_around(traces, count, time, time - checked_from, &repeat) ||
        repeat.span.start > time - repeat.period)
        return 0;
    return MAX((repeat.span.end - time) / repeat.period - 2, 0) * repeat.period;
}

static void note_limit(CcdDiagnostics *diagnostics, CcdTicks time)
{
    const CcdDiagnostic finding = {
        .severity = CCD_SEVERITY_NOTE, .code = "sensor-check-limit", .placed = TRUE, .time = time};

    ccd_diagnostics_add(diagnostics, &finding,
                        _("The sensor’s checks stop here, at their limit of %d readouts or %d "
                          "different fields. Check later events in a file of their own."),
                        CCD_MAX_CHECKED_READOUTS, CCD_MAX_CHECKED_FIELDS);
}

void ccd_sensor_check(const CcdSensorDrive *drive, CcdSpan span, CcdDiagnostics *diagnostics)
{
    g_autoptr(GHashTable) seen =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    const gboolean measured = drive->parameters == NULL;
    CcdReadout readout;
    gboolean found = ccd_taps_next_readout(&drive->taps, span.start - 1, &readout);

    for (guint count = 0; found && readout.first.time < span.end; count++) {
        const CcdTicks start = readout.first.time;
        CcdReadout next;

        if (!measured && (count == CCD_MAX_CHECKED_READOUTS ||
                          g_hash_table_size(seen) == CCD_MAX_CHECKED_FIELDS)) {
            note_limit(diagnostics, start);
            return;
        }
        found = ccd_taps_next_readout(&drive->taps, readout.last.time, &next);
        if (measured || !found ||
            is_new(seen, drive, (CcdSpan){start, next.first.time}, readout.pins)) {
            check_field(drive, &readout, diagnostics);
        } else {
            const CcdTicks leap = leap_from(drive, span.start, start);
            if (leap > 0)
                found = ccd_taps_next_readout(&drive->taps, readout.last.time + leap, &next);
        }
        if (found)
            readout = next;
    }
}
