/* Names what the sensor is doing. Each phase is painted over the pixel columns that it covers, the
 * weightier last, so the cost follows the width. */
#include "analysis/sensor/field.h"
#include "chart/draw/bars.h"
#include "chart/draw/sweeps.h"
#include "chart/draw/waveform.h"
#include "chart/fold.h"
#include "chart/view/times.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* Readouts that come closer together than this make one bar. */
#define MIN_FIELD_PX 24

/* A readout is brief, so its bar is widened to this, and to its name where single lines show. */
#define MIN_READOUT_PX 3

/* What a widened bar leaves of its neighbours. */
#define MIN_NEIGHBOUR_PX 8

/* What starts within this many lines of something else follows it at once. */
#define NEAR_LINES 2

typedef enum {
    PHASE_NO_READOUT,
    PHASE_IDLE,
    PHASE_INTEGRATION,
    PHASE_SHUTTER_PULSES,
    PHASE_CLOSED,
    PHASE_SWEEP,
    PHASE_FRAME_SHIFT,
    PHASE_STORING,
    PHASE_READOUT,
    PHASE_FIELDS,
    PHASE_HELD,
} PhaseKind;

static const struct {
    const char *label;
    const char *short_label;
    const char *help;
    CcdInk ink;
    CcdBarStyle style;
} looks[] = {
    [PHASE_NO_READOUT] = {N_("No readout follows"), N_("No readout"),
                          N_("No readout pulse comes to collect the charge."), CCD_INK_MUTED,
                          CCD_BAR_HOLLOW},
    [PHASE_IDLE] = {N_("Waiting for the shutter"), N_("Waiting"),
                    N_("The charge that gathers now is not part of an exposure."), CCD_INK_MUTED,
                    CCD_BAR_HOLLOW},
    [PHASE_INTEGRATION] = {N_("Integration"), N_("Integration"),
                           N_("The pixels gather the charge that the next readout takes."),
                           CCD_INK_INTEGRATION, CCD_BAR_TINTED},
    [PHASE_SHUTTER_PULSES] = {N_("Shutter pulses empty the photodiodes"), N_("Shutter pulses"),
                              N_("Each pulse drains the photodiodes into the substrate."),
                              CCD_INK_SHUTTER, CCD_BAR_TINTED},
    [PHASE_CLOSED] = {N_("Mechanical shutter closed"), N_("Closed"),
                      N_("No light reaches the sensor."), CCD_INK_MUTED, CCD_BAR_TINTED},
    [PHASE_SWEEP] = {N_("Sweep clears the register"), N_("Sweep"),
                     N_("Fast transfers clear the vertical register."), CCD_INK_SWEEP,
                     CCD_BAR_TINTED},
    [PHASE_FRAME_SHIFT] = {N_("Frame shift"), N_("Frame shift"),
                           N_("Fast transfers throw away the first rows of the picture."),
                           CCD_INK_SWEEP, CCD_BAR_TINTED},
    [PHASE_STORING] = {N_("Frame shift into storage"), N_("Frame shift"),
                       N_("Fast transfers move the picture into the covered storage register."),
                       CCD_INK_VERTICAL, CCD_BAR_TINTED},
    [PHASE_READOUT] = {N_("Readout"), N_("Read"),
                       N_("Readout pulses move the charge from the photodiodes into the register."),
                       CCD_INK_VERTICAL, CCD_BAR_TINTED},
    [PHASE_FIELDS] = {N_("Readouts: zoom in to see each field"), N_("Readouts"),
                      N_("The readouts are too close together to show what lies between them."),
                      CCD_INK_VERTICAL, CCD_BAR_TINTED},
    [PHASE_HELD] = {NULL, NULL, N_("The sensor’s clocks are held still."), CCD_INK_MUTED,
                    CCD_BAR_TINTED},
};

typedef struct {
    PhaseKind kind;
    CcdSpan span;
    const char *label; /* NULL for its kind's */
} Phase;

typedef struct {
    const CcdPlot *plot;
    CcdTaps taps;
    Phase *columns;
    gboolean is_assumed;
} Painting;

static gsize column_of(const Painting *painting, CcdTicks time)
{
    return (gsize)(ccd_plot_column(painting->plot, time) - painting->plot->rect.x);
}

static CcdTicks pixels_later(const CcdPlot *plot, CcdTicks time, double pixels)
{
    return MAX(
        ccd_axis_time(plot->axis, ccd_axis_x(plot->axis, MAX(time, plot->span.start)) + pixels),
        time + 1);
}

static CcdTicks near_ticks(const CcdPlot *plot, CcdTicks time)
{
    const CcdFieldShape *shape = ccd_plot_locate(plot, time).shape;

    return shape->ticks_per_clock * shape->clocks_per_line * NEAR_LINES;
}

static void paint(Painting *painting, Phase phase)
{
    const CcdSpan shown = ccd_overlap_of(phase.span, painting->plot->span);

    for (gsize i = column_of(painting, shown.start);
         ccd_length_of(shown) > 0 && i <= column_of(painting, shown.end); i++)
        painting->columns[i] = phase;
}

static void note_edge(Painting *painting, const CcdEdge *edge)
{
    painting->is_assumed |= ccd_parameters_origin_basis(painting->plot->model->setup->parameters,
                                                        &edge->origin) == CCD_BASIS_ASSUMED;
}

static void paint_exposures(Painting *painting)
{
    const CcdPlot *plot = painting->plot;
    CcdReadout readout;

    for (CcdTicks time = plot->span.start;
         time < plot->span.end && ccd_taps_unfinished_readout(&painting->taps, time, &readout);) {
        const CcdExposure exposure = ccd_taps_electronic_exposure(&painting->taps, &readout);
        const gboolean is_emptied = painting->taps.kind == CCD_SENSOR_LINEAR &&
                                    exposure.started_by == CCD_BOUND_SHUTTER_PULSE;

        paint(painting, (Phase){is_emptied ? PHASE_SHUTTER_PULSES : PHASE_IDLE,
                                {time, exposure.start.time},
                                NULL});
        paint(painting, (Phase){PHASE_INTEGRATION, {exposure.start.time, exposure.end.time}, NULL});
        time = MAX(readout.last.time, pixels_later(plot, time, MIN_FIELD_PX / 2.0));
    }
}

static void paint_shutter_pulses(Painting *painting, const CcdTap *shutter)
{
    const CcdPlot *plot = painting->plot;
    CcdEdge first;
    CcdReadout readout;

    for (CcdTicks time = plot->span.start - near_ticks(plot, plot->span.start);
         shutter->trace != NULL && ccd_trace_next_edge(shutter->trace, time, &first) &&
         first.time < plot->span.end;) {
        const CcdTicks quiet =
            MAX(near_ticks(plot, first.time), ccd_plot_ticks(plot, first.time, 1));
        const CcdEdge last = ccd_waveform_burst_end(shutter->trace, &first, quiet, plot->span.end);
        CcdSpan span = {first.time, last.time};

        if (ccd_taps_previous_readout(&painting->taps, first.time, &readout) &&
            first.time - readout.last.time < quiet)
            span.start = readout.last.time;
        if (first.origin.cause != CCD_CAUSE_FORCED || last.origin.cause != CCD_CAUSE_FORCED)
            paint(painting, (Phase){PHASE_SHUTTER_PULSES, span, NULL});
        time = MAX(last.time, pixels_later(plot, first.time, 1) - 1);
    }
}

/* How long a trace stays as it is at `time`. */
static CcdSpan hold_around(const CcdTrace *trace, CcdTicks time)
{
    CcdEdge before = {.time = -CCD_TICKS_HORIZON};
    CcdEdge after = {.time = CCD_TICKS_HORIZON};

    ccd_trace_previous_edge(trace, time + 1, &before);
    ccd_trace_next_edge(trace, time, &after);
    return (CcdSpan){before.time, after.time};
}

static void paint_closed(Painting *painting, const CcdTap *shutter)
{
    for (CcdTicks time = painting->plot->span.start;
         shutter->trace != NULL && time < painting->plot->span.end;) {
        const CcdSpan hold = hold_around(shutter->trace, time);

        if (!ccd_tap_acts(shutter, time))
            paint(painting, (Phase){PHASE_CLOSED, hold, NULL});
        time = MAX(hold.end, pixels_later(painting->plot, time, 1));
    }
}

/* A frame shift follows its field's readout, is nearer to that than to the next, and throws rows
 * away before the first that comes out. */
static gboolean is_frame_shift(const Painting *painting, CcdSpan transfers)
{
    const CcdSensorDrive *drive = &painting->plot->model->drive;
    const CcdTicks middle = ccd_middle_of(transfers);
    CcdReadout before;
    CcdReadout after;

    if (!ccd_taps_previous_readout(&painting->taps, middle, &before) ||
        !ccd_is_within(before.first.time, ccd_plot_locate(painting->plot, middle).field) ||
        (ccd_taps_next_readout(&painting->taps, MAX(middle, before.last.time), &after) &&
         transfers.start - before.last.time >= after.first.time - transfers.end))
        return FALSE;
    if (drive->sensor == NULL || !ccd_taps_previous_readout(&drive->taps, middle, &before))
        return TRUE;

    g_autoptr(CcdSensorField) field = ccd_sensor_field_new(drive, &before);

    return field->shifted;
}

static void paint_sweeps(Painting *painting, const CcdTrace *clock)
{
    g_autoptr(GArray) sweeps = ccd_sweeps_find(painting->plot, clock, painting->plot->span);

    for (guint i = 0; i < sweeps->len; i++) {
        const CcdSpan span = g_array_index(sweeps, CcdSpan, i);

        paint(painting, (Phase){is_frame_shift(painting, span) ? PHASE_FRAME_SHIFT : PHASE_SWEEP,
                                span, NULL});
    }
}

static void paint_held(Painting *painting, const CcdTrace *clock)
{
    const CcdPlot *plot = painting->plot;

    for (CcdTicks time = plot->span.start; time < plot->span.end;
         time = pixels_later(plot, time, 1)) {
        const CcdIndex index = ccd_trace_forcing_at(clock, time);

        if (index == CCD_NONE)
            continue;

        const CcdPinState *state = &plot->model->setup->device->states[index];
        CcdSpan span = hold_around(clock, time);

        for (CcdIndex i = 0; i < state->level_count; i++)
            span = ccd_overlap_of(span, hold_around(ccd_timeline_trace(plot->model->timeline,
                                                                       state->levels[i].signal),
                                                    time));
        /* One state may give way to another that holds the same levels. */
        if (ccd_trace_forcing_at(clock, MIN(span.end, plot->span.end) - 1) != index)
            span.end = MIN(span.end, pixels_later(plot, time, 1));
        if (column_of(painting, time) > 0 &&
            painting->columns[column_of(painting, time) - 1].kind == PHASE_HELD)
            span.start = time;
        paint(painting, (Phase){PHASE_HELD, span, state->label});
        time = MAX(time, span.end - 1);
    }
}

static gboolean can_spare(const Painting *painting, gsize column, gsize further)
{
    const Phase *columns = painting->columns;

    return columns[column].kind <= PHASE_CLOSED && (further >= (gsize)painting->plot->rect.width ||
                                                    columns[further].kind == columns[column].kind);
}

/* Takes columns from its neighbours by turns, but none from a sweep or a brief phase. */
static void widen_readout(Painting *painting, Phase readout, gsize wanted)
{
    Phase *columns = painting->columns;
    gsize left = column_of(painting, readout.span.start);
    gsize right = column_of(painting, readout.span.end);

    for (gsize turn = 0; turn < 2 * wanted && right - left < wanted; turn++) {
        const gsize next = turn % 2 == 0 ? right + 1 : left - 1;

        if (next >= (gsize)painting->plot->rect.width ||
            (!can_spare(painting, next,
                        turn % 2 == 0 ? next + MIN_NEIGHBOUR_PX : next - MIN_NEIGHBOUR_PX) &&
             right - left >= MIN_READOUT_PX))
            continue;
        columns[next] = readout;
        left = MIN(left, next);
        right = MAX(right, next);
    }
}

static void paint_readouts(Painting *painting)
{
    const CcdPlot *plot = painting->plot;
    const double name_px = ceil(ccd_text_width(CCD_FONT_SMALL, _(looks[PHASE_READOUT].label))) + 12;
    CcdReadout readout;
    CcdReadout later;

    for (CcdTicks time =
             MAX(ccd_plot_locate(plot, plot->span.start).line.start,
                 plot->span.start - ccd_plot_ticks(plot, plot->span.start, plot->rect.width));
         time < plot->span.end && ccd_taps_unfinished_readout(&painting->taps, time, &readout) &&
         readout.first.time < plot->span.end;) {
        const Phase phase = {PHASE_READOUT, ccd_readout_span(&readout), NULL};

        note_edge(painting, &readout.first);
        time = readout.last.time;
        if (ccd_taps_previous_readout(&painting->taps, pixels_later(plot, time, MIN_FIELD_PX),
                                      &later) &&
            later.first.time > time) {
            paint(painting, (Phase){PHASE_FIELDS, {readout.first.time, later.last.time}, NULL});
            time = later.first.time - 1;
        } else if (painting->taps.kind == CCD_SENSOR_FRAME_TRANSFER) {
            paint(painting, (Phase){PHASE_STORING, phase.span, NULL});
        } else if (time > plot->span.start && painting->taps.kind != CCD_SENSOR_FULL_FRAME) {
            const gboolean has_room =
                painting->taps.kind != CCD_SENSOR_LINEAR &&
                near_ticks(plot, time) / NEAR_LINES >= ccd_plot_ticks(plot, time, CCD_MIN_LINE_PX);

            paint(painting, phase);
            widen_readout(painting, phase, has_room ? (gsize)name_px : MIN_READOUT_PX);
        }
    }
}

/* Among other sections, a stretch goes by its label. So do lines during which nothing is exposed.
 */
static void name_sections(Painting *painting)
{
    const CcdPlot *plot = painting->plot;

    for (gsize i = 0; i < (gsize)plot->rect.width && plot->model->figures.shape.section_count > 1;
         i++) {
        Phase *phase = &painting->columns[i];
        const CcdRasterPlace place =
            ccd_plot_locate(plot, ccd_axis_time(plot->axis, plot->rect.x + (double)i + 0.5));
        gint32 end;
        const CcdSection *section =
            ccd_field_shape_section(place.shape, (gint32)place.point.line, &end);
        const gboolean is_dark = !ccd_sensor_kind_has_photodiodes(painting->taps.kind) &&
                                 (phase->kind == PHASE_IDLE || phase->kind == PHASE_CLOSED);

        if (section != NULL && phase->kind < PHASE_READOUT && (section->is_stretch || is_dark))
            *phase = (Phase){phase->kind, place.line, section->label};
    }
}

/* A vertical clock that carries no readout pulse, if the part has one. */
static const CcdTrace *vertical_clock(const CcdModel *model)
{
    const CcdDevice *device = model->setup->device;

    for (CcdIndex i = 0; i < device->signal_count; i++) {
        if (device->signals[i].group == CCD_GROUP_VERTICAL &&
            device->signals[i].role != CCD_ROLE_READOUT)
            return ccd_timeline_trace(model->timeline, i);
    }
    return NULL;
}

/* A colour goes to the legend if no bar of it has room for a name. */
static void add_bars(const Painting *painting, const CcdRow *row)
{
    const CcdPlot *plot = painting->plot;
    CcdBars bars = {.plot = plot, .row = row};
    gboolean is_named[G_N_ELEMENTS(looks)] = {FALSE};
    struct {
        guint item;
        const char *name;
    } unnamed[G_N_ELEMENTS(looks)] = {{0}};

    for (gsize start = 0, end = 0; start < (gsize)plot->rect.width; start = end) {
        Phase phase = painting->columns[start];

        for (; end < (gsize)plot->rect.width && painting->columns[end].kind == phase.kind &&
               painting->columns[end].label == phase.label;
             end++)
            phase.span.end = painting->columns[end].span.end;

        const CcdBar bar = {phase.span,
                            phase.label != NULL ? phase.label : _(looks[phase.kind].label),
                            phase.label != NULL ? phase.label : _(looks[phase.kind].short_label),
                            looks[phase.kind].ink,
                            looks[phase.kind].style,
                            .tag = phase.kind};

        if (ccd_bars_add_between(&bars, &bar, plot->rect.x + (double)start,
                                 plot->rect.x + (double)end)) {
            is_named[phase.kind] = TRUE;
        } else {
            unnamed[phase.kind].item = plot->scene->items->len - 1;
            unnamed[phase.kind].name = phase.kind == PHASE_READOUT ? bar.label : bar.short_label;
        }
    }
    for (gsize kind = 0; kind < G_N_ELEMENTS(looks); kind++) {
        if (!is_named[kind] && unnamed[kind].name != NULL)
            g_array_index(plot->scene->items, CcdItem, unnamed[kind].item).meaning =
                unnamed[kind].name;
    }
}

static void draw(const CcdPlot *plot, const CcdRow *row)
{
    g_autofree Phase *columns = g_new0(Phase, (gsize)plot->rect.width + 1);
    Painting painting = {plot, ccd_taps_of(plot->model->timeline), columns, FALSE};
    const CcdTrace *clock = vertical_clock(plot->model);

    paint(&painting, (Phase){PHASE_NO_READOUT, plot->span, NULL});
    paint_exposures(&painting);
    if (painting.taps.kind != CCD_SENSOR_LINEAR)
        paint_shutter_pulses(&painting, &painting.taps.shutters[0]);
    paint_closed(&painting, &painting.taps.mechanical_shutter);
    if (clock != NULL) {
        paint_sweeps(&painting, clock);
        paint_held(&painting, clock);
    }
    paint_readouts(&painting);
    name_sections(&painting);
    add_bars(&painting, row);
    if (painting.is_assumed)
        ccd_row_mark_assumed(plot, row);
}

static char *explain(G_GNUC_UNUSED const CcdModel *model, const CcdTarget *target)
{
    return g_strdup(_(looks[target->tag].help));
}

static void list(const CcdChartPlan *plan, GArray *rows)
{
    if (plan->chart == CCD_CHART_V && ccd_taps_of(plan->model->timeline).gates[0].trace != NULL)
        ccd_rows_add(rows, &ccd_activity_row, _("Activity"), ccd_row_size_of_bars(plan));
}

const CcdRowKind ccd_activity_row = {
    .id = "activity", .list = list, .draw = draw, .explain = explain};
