/* The "CCD out" row: what leaves the sensor, as lines in the V-rate chart and as pixels in the
 * H-rate chart. */
#include "analysis/sensor/story.h"
#include "analysis/sensor/stream.h"
#include "chart/draw/bars.h"
#include "chart/fold.h"
#include "chart/sensor/picture_figure.h"
#include "chart/view/times.h"

#include <glib/gi18n-lib.h>

#define INVALID_MARK "×"

enum {
    /* Readouts that come closer together than this make one band. */
    MIN_FIELD_PX = 36,
    /* Between pictures, sweeps are left out where the clocking changes more often than this. */
    SWEEP_GRAIN_PX = 12,
    FIELDS_SEARCHED_FROM_AFAR = 4,
    /* A line or a pixel that is this wide gets a bar and a number of its own. */
    MIN_NUMBERED_PX = 32,
    /* The H-rate chart divides a line into its pixels from this width on. */
    MIN_DIVIDED_PX = 120,
};

/* What a bar stands for. */
typedef enum {
    TAG_LINES,
    TAG_PIXELS,
    TAG_BAND,
    TAG_NOTHING,
} Tag;

typedef struct {
    CcdBars *bars;
    const CcdModel *model;
    CcdSpan visible; /* The stretch between two folds that is being filled */
    CcdTicks pixel;
    gboolean divides_lines;
    CcdTicks drawn_until; /* Nothing earlier could still be seen */
} Output;

static CcdTicks ticks_of(const Output *output, int pixels)
{
    return MIN(output->pixel, CCD_TICKS_HORIZON / pixels) * pixels;
}

static const char *line_assumed_mark(const CcdModel *model)
{
    const CcdSensor *const sensor = model->drive.sensor;

    return model->output.assumed || sensor->basis == CCD_BASIS_ASSUMED ||
                   sensor->readout_basis == CCD_BASIS_ASSUMED
               ? "≈"
               : "";
}

static const CcdInk inks[] = {[CCD_CONTENT_DUMMY] = CCD_INK_MUTED,
                              [CCD_CONTENT_BLACK] = CCD_INK_MUTED,
                              [CCD_CONTENT_EFFECTIVE] = CCD_INK_HORIZONTAL,
                              [CCD_CONTENT_SWEPT] = CCD_INK_SWEEP};

static void add_bar(Output *output, CcdBar bar, CcdContent content, CcdFlaw flaw)
{
    const gboolean invalid = content == CCD_CONTENT_EFFECTIVE && flaw != CCD_FLAW_NONE;
    g_autofree char *label = invalid ? g_strconcat(INVALID_MARK " ", bar.label, NULL) : NULL;
    g_autofree char *numbers =
        invalid ? g_strconcat(INVALID_MARK " ", bar.short_label, NULL) : NULL;

    if (invalid) {
        bar.label = label;
        bar.short_label = numbers;
        bar.mark = INVALID_MARK;
        bar.meaning = _("invalid lines");
    }
    bar.ink = invalid ? CCD_INK_SELECTION : inks[content];
    bar.style = invalid || content == CCD_CONTENT_DUMMY || content == CCD_CONTENT_SWEPT
                    ? CCD_BAR_HOLLOW
                    : CCD_BAR_TINTED;
    output->drawn_until = ccd_bars_add(output->bars, &bar);
}

static const char *mark_of(CcdContent content)
{
    return content == CCD_CONTENT_BLACK       ? C_("optical black", "OB")
           : content == CCD_CONTENT_DUMMY     ? C_("dummy", "D")
           : content == CCD_CONTENT_EFFECTIVE ? C_("picture", "P")
                                              : C_("swept", "S");
}

static const char *const meanings[] = {[CCD_CONTENT_DUMMY] = N_("dummy"),
                                       [CCD_CONTENT_BLACK] = N_("optical black"),
                                       [CCD_CONTENT_EFFECTIVE] = N_("picture lines"),
                                       [CCD_CONTENT_SWEPT] = N_("swept away")};

/* For what has no number. */
static void add_plain(Output *output, CcdSpan span, CcdContent content, Tag tag)
{
    add_bar(output,
            (CcdBar){span, ccd_content_label(content), .tag = tag, .mark = mark_of(content),
                     .meaning = _(meanings[content])},
            content, CCD_FLAW_NONE);
}

static char *range_text(const char *assumed_mark, gint32 first, gint32 count)
{
    return count == 1 ? g_strdup_printf("%s%d", assumed_mark, first)
                      : g_strdup_printf("%s%d–%d", assumed_mark, first, first + count - 1);
}

static gboolean is_linear(const CcdModel *model)
{
    return model->drive.sensor->kind == CCD_SENSOR_LINEAR;
}

/* A linear sensor's one line goes by its pixels. */
static char *lines_range(const CcdModel *model, const CcdSensorSpan *lines)
{
    return range_text(line_assumed_mark(model), lines->first_line,
                      is_linear(model) ? model->drive.sensor->columns.effective : lines->count);
}

static char *lines_text(const CcdModel *model, const CcdSensorSpan *lines)
{
    g_autofree char *range = lines_range(model, lines);

    if (is_linear(model))
        return g_strdup_printf(_("Pixels %s"), range);
    return g_strdup_printf(lines->count == 1 ? _("Line %s") : _("Lines %s"), range);
}

/* The exposure whose charge a readout takes. FALSE when it was dark throughout. */
static gboolean exposure_of(const CcdModel *model, CcdSpan pulses, CcdExposure *exposure)
{
    CcdReadout readout;
    gboolean found = FALSE;
    CcdExposure next;

    if (!ccd_taps_previous_readout(&model->drive.taps, pulses.start, &readout))
        return FALSE;

    /* The rows of a frame's later field were lit by the exposure of its first. */
    CcdTicks time = ccd_taps_collection(&model->drive.taps, &readout).start;
    for (int i = 0; i < CCD_MAX_SENSOR_PINS && ccd_exposure_next(model->timeline, time, &next) &&
                    next.readout.first.time < pulses.end;
         i++) {
        *exposure = next;
        time = next.end.time;
        found = TRUE;
    }
    return found;
}

static char *exposure_text(const CcdModel *model, const CcdExposure *exposure)
{
    return ccd_caption_of_duration(model, exposure->end.time - exposure->start.time,
                                   ccd_exposure_is_assumed(model, exposure));
}

static void add_lines(Output *output, const CcdSensorSpan *lines)
{
    if (lines->content != CCD_CONTENT_EFFECTIVE) {
        add_plain(output, lines->span, lines->content, TAG_LINES);
        return;
    }

    g_autofree char *range = lines_range(output->model, lines);
    g_autofree char *name = lines_text(output->model, lines);
    g_autofree char *label = NULL;
    CcdExposure exposure;

    if (lines->flaw != CCD_FLAW_NONE) {
        label = g_strdup_printf("%s · %s", name, ccd_flaw_label(lines->flaw));
    } else if ((lines->count > 1 || is_linear(output->model)) &&
               exposure_of(output->model, lines->readout, &exposure)) {
        g_autofree char *length = exposure_text(output->model, &exposure);
        label = g_strdup_printf(_("%s · exposed for %s"), name, length);
    }
    add_bar(output,
            (CcdBar){lines->span, label != NULL ? label : name, range, .tag = TAG_LINES,
                     .mark = lines->count > 1 ? mark_of(lines->content) : NULL,
                     .meaning = _(meanings[lines->content])},
            lines->content, lines->flaw);
}

static const char *pixel_assumed_mark(const CcdModel *model)
{
    return model->drive.sensor->basis == CCD_BASIS_ASSUMED ? "≈" : "";
}

static void add_each_pixel(Output *output, const CcdSensorSpan *line, const CcdPixelSpan *part)
{
    const CcdSensorDrive *const drive = &output->model->drive;
    const CcdTicks end = MIN(part->span.end, output->visible.end);

    for (gint64 index = 0; index < part->count && output->drawn_until < end; index++) {
        const CcdSpan passed = {part->span.start, output->drawn_until + 1};

        index = CLAMP(ccd_sensor_drive_pixels(drive, passed) - 1, index, part->count - 1);

        const CcdSpan span = {ccd_sensor_drive_pixel_time(drive, part->span, index),
                              ccd_sensor_drive_pixel_time(drive, part->span, index + 1)};
        g_autofree char *number =
            range_text(pixel_assumed_mark(output->model), (gint32)index + part->first, 1);
        g_autofree char *label = g_strdup_printf(_("Pixel %s"), number);

        if (part->content != CCD_CONTENT_EFFECTIVE)
            add_plain(output, span, part->content, TAG_PIXELS);
        else
            add_bar(output, (CcdBar){span, label, number, .tag = TAG_PIXELS}, part->content,
                    line->flaw);
    }
}

static char *pixels_text(const CcdModel *model, const CcdSensorSpan *line, const CcdPixelSpan *part,
                         const char *range)
{
    g_autofree char *name = lines_text(model, line);
    GString *const text = g_string_new(NULL);

    if (is_linear(model))
        g_string_printf(text, _("Pixels %s"), range);
    else
        g_string_printf(text, _("%s · pixels %s"), name, range);
    if (model->drive.sensor->outputs > 1)
        g_string_append(text, _(" of each output"));
    if (part->binning > 1)
        g_string_append_printf(text, _(", binned %d at a time"), part->binning);
    return g_string_free(text, FALSE);
}

static void add_pixels(Output *output, const CcdSensorSpan *line)
{
    CcdPixelSpan parts[CCD_MAX_PIXEL_SPANS];
    const gsize count = ccd_sensor_line_pixels_of(&output->model->drive, line, parts);

    for (const CcdPixelSpan *part = parts; part < parts + count; part++) {
        if (ccd_length_of(part->span) / part->count / output->pixel >= MIN_NUMBERED_PX) {
            add_each_pixel(output, line, part);
        } else if (part->content != CCD_CONTENT_EFFECTIVE) {
            add_plain(output, part->span, part->content, TAG_PIXELS);
        } else {
            g_autofree char *range =
                range_text(pixel_assumed_mark(output->model), part->first, part->count);
            g_autofree char *label = pixels_text(output->model, line, part, range);

            add_bar(output, (CcdBar){part->span, label, range, .tag = TAG_PIXELS}, part->content,
                    line->flaw);
        }
    }
}

/* A line that a fold hides would be only a sliver. */
static gboolean is_folded_away(const Output *output, CcdSpan line)
{
    const CcdPlot *plot = output->bars->plot;

    return !output->divides_lines &&
           ccd_plot_column(plot, line.end) - ccd_plot_column(plot, line.start) <
               MIN_NUMBERED_PX / 2.0;
}

/* Numbered line by line, such a picture would seem to end where the fold begins. */
static gboolean ends_in_fold(const Output *output, const CcdSensorSpan *span)
{
    const CcdSpan last = ccd_sensor_span_line(span, span->count - 1).span;

    return span->content == CCD_CONTENT_EFFECTIVE && span->count > 1 &&
           last.start >= output->visible.start && last.end < output->visible.end &&
           is_folded_away(output, last);
}

static gboolean is_numbered(const Output *output, const CcdSensorSpan *span)
{
    const gboolean has_four_digits = span->first_line + span->count > 1000;

    return span->content != CCD_CONTENT_SWEPT && !ends_in_fold(output, span) &&
           span->period / output->pixel >= MIN_NUMBERED_PX + (has_four_digits ? CCD_DIGIT_PX : 0);
}

static void add_each_line(Output *output, const CcdSensorSpan *span)
{
    for (gint64 index = 0; index < span->count && output->drawn_until < output->visible.end;
         index++) {
        index =
            CLAMP((output->drawn_until - span->span.start) / span->period, index, span->count - 1);

        const CcdSensorSpan line = ccd_sensor_span_line(span, (gint32)index);
        const CcdPlot *plot = output->bars->plot;
        const double right = ccd_plot_column(plot, line.span.end);

        if (is_folded_away(output, line.span)) {
            output->drawn_until = MAX(output->drawn_until, ccd_axis_time(plot->axis, right - 1));
            continue;
        }
        if (output->divides_lines && span->period / output->pixel >= MIN_DIVIDED_PX)
            add_pixels(output, &line);
        else
            add_lines(output, &line);
    }
}

/* The model starts a new span wherever the lines' spacing changes; a reader sees one. */
static gboolean absorb(CcdSensorSpan *span, const CcdSensorSpan *next)
{
    if (next->content != span->content || next->flaw != span->flaw ||
        next->readout.start != span->readout.start || span->content == CCD_CONTENT_SWEPT ||
        next->span.start - span->span.end > span->period)
        return FALSE;
    span->span.end = next->span.end;
    span->count += next->count;
    return TRUE;
}

/* Returns whether anything comes out within the window. */
static gboolean add_window(Output *output, CcdSpan window)
{
    const CcdTicks grain = ticks_of(output, SWEEP_GRAIN_PX);
    const CcdTicks field = ccd_length_of(ccd_place_of(output->model, window.start).field);

    /* The search visits each field. From afar it stops once the picture is out, since the sweeps of
     * later fields could not be seen. */
    if (field < grain)
        window.end = MIN(window.end, window.start + FIELDS_SEARCHED_FROM_AFAR * field);

    g_autoptr(GArray) spans =
        ccd_sensor_stream_spans(&output->model->drive, window, 1, grain, NULL);

    for (guint i = 0; i < spans->len;) {
        CcdSensorSpan span = g_array_index(spans, CcdSensorSpan, i++);

        if (is_numbered(output, &span)) {
            add_each_line(output, &span);
            continue;
        }
        while (i < spans->len && absorb(&span, &g_array_index(spans, CcdSensorSpan, i)))
            i++;
        add_lines(output, &span);
    }
    return spans->len > 0;
}

/* The last of the readouts that follow each other closely from `start` on. */
static CcdTicks band_end(const Output *output, CcdTicks start)
{
    const CcdTicks reach = ticks_of(output, MIN_FIELD_PX);
    CcdReadout readout;

    while (start < output->visible.end &&
           ccd_taps_previous_readout(&output->model->drive.taps, start + reach, &readout) &&
           readout.first.time > start)
        start = readout.first.time;
    return start;
}

/* Returns whether anything comes out. */
static gboolean fill_stretch(Output *output)
{
    const CcdSensorDrive *const drive = &output->model->drive;
    gboolean any = FALSE;

    for (CcdTicks time = output->visible.start; time < output->visible.end;) {
        CcdReadout last;
        CcdReadout next;
        const gboolean has_last = ccd_taps_previous_readout(&drive->taps, time, &last);
        const CcdTicks band = has_last ? band_end(output, last.first.time) : time;
        CcdTicks end = output->visible.end;

        if (band > time) {
            end = band;
            any = TRUE;
            add_bar(output,
                    (CcdBar){{time, end},
                             _("Pictures: zoom in to see their lines"),
                             _("Pictures"),
                             .tag = TAG_BAND,
                             .mark = mark_of(CCD_CONTENT_EFFECTIVE),
                             .meaning = _(meanings[CCD_CONTENT_EFFECTIVE])},
                    CCD_CONTENT_EFFECTIVE, CCD_FLAW_NONE);
        } else {
            if (ccd_taps_next_readout(&drive->taps, has_last ? MAX(time, last.last.time) : time,
                                      &next))
                end = MIN(end, next.first.time);
            any |= add_window(output, (CcdSpan){time, end});
        }
        time = MAX(end, output->drawn_until);
    }
    return any;
}

static void draw(const CcdPlot *plot, const CcdRow *row)
{
    Output output = {.bars = &(CcdBars){.plot = plot, .row = row},
                     .model = plot->model,
                     .pixel = ccd_plot_ticks(plot, plot->span.start, 1),
                     .divides_lines = plot->chart == CCD_CHART_H};
    CcdAxis axis;
    gboolean any = FALSE;

    for (guint i = 0; i < ccd_plot_part_count(plot); i++) {
        output.visible = ccd_plot_part(plot, i, &axis).span;
        /* Bars run on across folds of lines, which hide little. */
        while (!output.divides_lines && i + 1 < ccd_plot_part_count(plot) &&
               ccd_plot_part(plot, i + 1, &axis).span.start <=
                   ccd_plot_locate(plot, output.visible.end).field.end &&
               ccd_plot_locate(plot, output.visible.end).field.start < output.visible.end)
            output.visible.end = ccd_plot_part(plot, ++i, &axis).span.end;
        output.drawn_until = output.visible.start;
        any |= fill_stretch(&output);
    }
    if (!any && !plot->is_export)
        add_bar(&output, (CcdBar){plot->span, _("No picture comes out here"), .tag = TAG_NOTHING},
                CCD_CONTENT_DUMMY, CCD_FLAW_NONE);
}

static void explain_exposure(GString *text, const CcdModel *model, CcdSpan readout)
{
    CcdExposure exposure;

    if (!exposure_of(model, readout, &exposure)) {
        ccd_add_line(text, "%s", _("No light reached these rows."));
        return;
    }

    g_autofree char *length = exposure_text(model, &exposure);
    g_autofree char *start = ccd_caption_of_position(model, exposure.start.time);
    g_autofree char *end = ccd_caption_of_position(model, exposure.end.time);

    ccd_add_line(text, _("Exposed for %s, from %s to %s."), length, start, end);

    CcdReadout pulses;
    if (exposure.started_by == CCD_BOUND_READOUT &&
        ccd_taps_previous_readout(&model->drive.taps, readout.start, &pulses) &&
        ccd_taps_collection(&model->drive.taps, &pulses).start <
            ccd_place_of(model, exposure.start.time).line.start)
        g_string_append_printf(text, " %s",
                               _("These rows collect for longer, since the readout before took "
                                 "other rows."));
}

/* The lines of a bar, or the one line that holds a bar's pixels. */
static gboolean lines_within(const CcdModel *model, CcdSpan bar, CcdSensorSpan *lines)
{
    g_autoptr(GArray) spans = ccd_sensor_stream_spans(&model->drive, bar, 2, 1, NULL);

    if (spans->len == 0)
        return FALSE;
    *lines = g_array_index(spans, CcdSensorSpan, 0);
    for (guint i = 1; i < spans->len && absorb(lines, &g_array_index(spans, CcdSensorSpan, i)); i++)
        continue;
    if (ccd_length_of(bar) <= lines->period)
        *lines = ccd_sensor_span_line(
            lines,
            (gint32)CLAMP((bar.start - lines->span.start) / lines->period, 0, lines->count - 1));
    return TRUE;
}

static void explain_pixels(GString *text, const CcdModel *model, const CcdSensorSpan *line,
                           CcdSpan bar)
{
    static const char *const sentences[] = {
        [CCD_CONTENT_DUMMY] = N_("Dummy pixels: no photodiode’s charge is in them."),
        [CCD_CONTENT_BLACK] = N_("Optical black: covered pixels, which give the black level."),
        [CCD_CONTENT_EFFECTIVE] = N_("Effective pixels: the picture."),
        [CCD_CONTENT_SWEPT] = N_("The reset gate throws these pixels away, or they fill no bin."),
    };
    CcdPixelSpan parts[CCD_MAX_PIXEL_SPANS];

    for (gsize i = ccd_sensor_line_pixels_of(&model->drive, line, parts); i-- > 0;) {
        if (ccd_is_within(bar.start, parts[i].span)) {
            g_string_append_printf(text, "%s\n", _(sentences[parts[i].content]));
            return;
        }
    }
}

static char *explain(const CcdModel *model, const CcdTarget *target)
{
    CcdSensorSpan lines;

    if (target->tag == TAG_BAND)
        return g_strdup(_("The readouts are too close together to show their lines."));
    if (target->tag == TAG_NOTHING || !lines_within(model, target->span, &lines))
        return g_strdup(_("No readout’s charge leaves the sensor here."));

    GString *const text = g_string_new(NULL);
    g_autofree char *name = lines_text(model, &lines);
    g_autofree char *rows = ccd_charge_describe(model->drive.sensor, &lines.charge);

    if (target->tag == TAG_PIXELS)
        explain_pixels(text, model, &lines, target->span);
    if (lines.content == CCD_CONTENT_EFFECTIVE) {
        g_string_append(text, name);
        if (lines.flaw != CCD_FLAW_NONE)
            g_string_append_printf(text, " · %s", ccd_flaw_label(lines.flaw));
        explain_exposure(text, model, lines.readout);
    } else if (lines.content != CCD_CONTENT_SWEPT) {
        g_string_append(text, lines.content == CCD_CONTENT_BLACK
                                  ? _("A line of optical black: covered rows.")
                                  : _("A dummy line: no row’s charge is in it."));
    } else if (lines.charge.effective + lines.charge.black > 0) {
        g_string_append_printf(text, _("A sweep throws away %s."), rows);
    } else {
        g_string_append(text, _("A sweep clears stray charge from the vertical register."));
    }
    ccd_sensor_append_caveats(text, model->drive.sensor);
    return g_string_free(text, FALSE);
}

static void list(const CcdChartPlan *plan, GArray *rows)
{
    /* The tightest H-rate chart keeps no room for it, since a readout line gives no picture. */
    if (plan->model->drive.sensor != NULL &&
        (plan->chart == CCD_CHART_V || plan->is_fitted || plan->roominess > 0))
        ccd_rows_add(rows, &ccd_output_row, _("CCD out"), ccd_row_size_of_bars(plan));
}

const CcdRowKind ccd_output_row = {"output", list, draw, explain, .is_pinned = TRUE};
