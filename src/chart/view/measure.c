#include "chart/view/measure.h"

#include "base/quantity.h"
#include "chart/captions.h"
#include "chart/view/edges.h"
#include "chart/view/times.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

/* How many edges on each side may be the one that a marker rested on. */
#define MAX_EDGES_PASSED 12

CcdMarker ccd_marker_at(const CcdModel *model, CcdIndex signal, CcdTicks time)
{
    CcdEdge edge;

    return (CcdMarker){TRUE, time,
                       (CcdIndex)(ccd_edge_at(model, signal, time, &edge) ? signal : CCD_NONE)};
}

CcdMarker ccd_marker_near(const CcdModel *model, CcdIndex signal, CcdTicks time, CcdTicks reach)
{
    CcdMarker marker = {0};
    CcdEdge edge;

    if (signal == CCD_NONE)
        return marker;

    const CcdTrace *trace = ccd_timeline_trace(model->timeline, signal);

    if (ccd_trace_next_edge(trace, time - 1, &edge) && edge.time - time <= reach) {
        marker = (CcdMarker){TRUE, edge.time, signal};
        reach = edge.time - time - 1;
    }
    if (ccd_trace_previous_edge(trace, time, &edge) && time - edge.time <= reach)
        marker = (CcdMarker){TRUE, edge.time, signal};
    return marker;
}

/* That of its edge; CCD_BASIS_STATED when it rests on none. */
static CcdBasis marker_basis(const CcdModel *model, const CcdMarker *marker)
{
    CcdEdge edge;

    if (!marker->placed || !ccd_edge_at(model, marker->signal, marker->time, &edge))
        return CCD_BASIS_STATED;
    return ccd_edge_target(model, CCD_CHART_H, marker->signal, &edge).basis;
}

CcdBasis ccd_markers_basis(const CcdModel *model, const CcdMarker *a, const CcdMarker *b)
{
    CcdRasterPlace one = ccd_place_of(model, a->time);
    CcdRasterPlace other = ccd_place_of(model, b->time);
    CcdBasis first = marker_basis(model, a);
    CcdBasis second = marker_basis(model, b);

    if ((one.total_lines != other.total_lines && model->assumptions.line->len > 0) ||
        (one.point.field != other.point.field && model->assumptions.frame_rate->len > 0))
        return CCD_BASIS_ASSUMED;
    return MAX(first, second);
}

static gboolean is_same_edge(const CcdEdge *a, const CcdEdge *b)
{
    return a->after == b->after && a->origin.item == b->origin.item &&
           a->origin.parameters[CCD_ORIGIN_CLOCK] == b->origin.parameters[CCD_ORIGIN_CLOCK];
}

/* Moves `time` to the nearest edge like `was` that is less than `reach` away. */
static gboolean find_same_edge(const CcdTrace *trace, const CcdEdge *was, CcdTicks reach,
                               CcdTicks *time)
{
    const CcdTicks from = *time;
    gboolean found = FALSE;

    for (int later = 0; later < 2; later++) {
        CcdEdge edge = {.time = from - later};

        for (int i = 0; i < MAX_EDGES_PASSED; i++) {
            if (!(later ? ccd_trace_next_edge : ccd_trace_previous_edge)(trace, edge.time, &edge) ||
                ABS(edge.time - from) >= reach)
                break;
            if (is_same_edge(&edge, was)) {
                reach = ABS(edge.time - from);
                *time = edge.time;
                found = TRUE;
            }
        }
    }
    return found;
}

CcdMarker ccd_marker_carry(const CcdMarker *marker, const CcdModel *from, const CcdModel *to)
{
    if (!marker->placed)
        return *marker;

    CcdRasterPlace was = ccd_place_of(from, marker->time);
    CcdRasterPoint point = was.point;
    const CcdFieldShape *shape =
        ccd_place_of(to, ccd_time_of(to, (CcdRasterPoint){.field = point.field})).shape;
    CcdEdge edge;
    gboolean on_edge = ccd_edge_at(from, marker->signal, marker->time, &edge);

    if (on_edge && point.line == was.shape->readout_line)
        point.line = shape->readout_line;

    CcdTicks time = ccd_time_of(to, point) +
                    ccd_scale(was.past_clock, shape->ticks_per_clock, was.shape->ticks_per_clock);

    on_edge = on_edge && find_same_edge(ccd_timeline_trace(to->timeline, marker->signal), &edge,
                                        shape->clocks_per_line * shape->ticks_per_clock, &time);
    return (CcdMarker){TRUE, time, (CcdIndex)(on_edge ? marker->signal : CCD_NONE)};
}

/* In full lines, as the figures count them, so that a short line does not pass for a whole one. */
static char *length_text(const CcdModel *model, CcdSpan span)
{
    CcdRasterPlace start = ccd_place_of(model, span.start);
    CcdRasterPlace end = ccd_place_of(model, span.end);
    double part = ccd_phase_of(&end) - ccd_phase_of(&start);
    gint64 clocks = end.total_clocks - start.total_clocks - (part < 0);
    gint64 lines = ccd_field_shape_is_even(start.shape) ? clocks / start.shape->clocks_per_line : 0;

    if (part == 0)
        return ccd_field_shape_format_clocks(start.shape, clocks);
    clocks -= lines * start.shape->clocks_per_line;

    g_autofree char *whole = ccd_format_lines_and_clocks(lines, 0);
    g_autofree char *number =
        ccd_format_number((double)clocks + round((part - floor(part)) * 1000) / 1000, 15);
    g_autofree char *rest = g_strdup_printf(_("%s clocks"), number);

    return lines > 0 ? g_strconcat(whole, " + ", rest, NULL) : g_steal_pointer(&rest);
}

static char *time_text(const CcdModel *model, CcdSpan span, gboolean assumed)
{
    return ccd_caption_marked(ccd_caption_of_ticks(model, ccd_length_of(span), assumed ? 4 : 6),
                              assumed);
}

static char *pulses_text(const CcdModel *model, CcdIndex index, CcdSpan span)
{
    const CcdSignal *signal = &model->setup->device->signals[index];
    gint64 count =
        ccd_trace_count_arrivals(ccd_timeline_trace(model->timeline, index), span, signal->active);

    return g_strdup_printf(
        g_dngettext(GETTEXT_PACKAGE, "%ld %s pulse", "%ld %s pulses", (gulong)count), (long)count,
        signal->name);
}

CcdCursorReadout ccd_cursor_readout(const CcdView *view, const CcdModel *model)
{
    const CcdMarker *a = &view->cursors[CCD_CURSOR_A];
    const CcdMarker *b = &view->cursors[CCD_CURSOR_B];
    CcdCursorReadout readout = {0};

    for (CcdCursor cursor = 0; cursor < CCD_CURSOR_COUNT; cursor++) {
        const CcdMarker *marker = &view->cursors[cursor];

        if (marker->placed)
            readout.positions[cursor] =
                ccd_caption_marked(ccd_caption_of_position(model, marker->time),
                                   marker_basis(model, marker) == CCD_BASIS_ASSUMED);
    }
    if (!a->placed || !b->placed)
        return readout;

    CcdSpan span = {MIN(a->time, b->time), MAX(a->time, b->time)};
    const gboolean assumed = ccd_markers_basis(model, a, b) == CCD_BASIS_ASSUMED;

    readout.time = time_text(model, span, assumed);
    readout.length = ccd_caption_marked(length_text(model, span), assumed);
    if (span.end == span.start)
        return readout;
    readout.frequency = ccd_caption_marked(
        ccd_format_frequency((double)model->figures.ticks_per_second / (double)ccd_length_of(span),
                             assumed ? 4 : 6),
        assumed);
    if (view->signal != CCD_NONE)
        readout.pulses = pulses_text(model, view->signal, span);
    return readout;
}

void ccd_cursor_readout_clear(CcdCursorReadout *readout)
{
    for (CcdCursor cursor = 0; cursor < CCD_CURSOR_COUNT; cursor++)
        g_free(readout->positions[cursor]);
    g_free(readout->time);
    g_free(readout->frequency);
    g_free(readout->length);
    g_free(readout->pulses);
    *readout = (CcdCursorReadout){0};
}

char *ccd_cursor_readout_text(const CcdView *view, const CcdModel *model)
{
    g_auto(CcdCursorReadout) readout = ccd_cursor_readout(view, model);
    gboolean backward = view->cursors[CCD_CURSOR_B].time < view->cursors[CCD_CURSOR_A].time;
    const char *const parts[][2] = {
        {"A ", readout.positions[CCD_CURSOR_A]},
        {"B ", readout.positions[CCD_CURSOR_B]},
        {backward ? "A−B " : "B−A ", readout.time},
        {"", readout.length},
        {"", readout.frequency},
        {"", readout.pulses},
    };
    GString *text = g_string_new(NULL);

    for (gsize i = 0; i < G_N_ELEMENTS(parts); i++) {
        if (parts[i][1] != NULL)
            g_string_append_printf(text, "%s%s%s", text->len > 0 ? " · " : "", parts[i][0],
                                   parts[i][1]);
    }
    return g_string_free(text, FALSE);
}

gboolean ccd_measurement_set_label(CcdMeasurement *measurement, const char *label, GError **error)
{
    g_autofree char *valid = g_utf8_make_valid(label != NULL ? label : "", -1);

    if (strlen(valid) > CCD_MAX_LABEL_BYTES)
        return ccd_fail(error, CCD_ERROR_LIMIT,
                        _("The label is too long: there is room for %d plain letters."),
                        CCD_MAX_LABEL_BYTES);
    g_strlcpy(measurement->label, valid, sizeof measurement->label);
    return TRUE;
}

gboolean ccd_view_keep_measurement(CcdView *view, CcdChart chart, const char *label, GError **error)
{
    CcdMarker a = view->cursors[CCD_CURSOR_A];
    CcdMarker b = view->cursors[CCD_CURSOR_B];
    CcdMeasurement kept = {
        .from = a.time < b.time ? a : b, .to = a.time < b.time ? b : a, .chart = chart};

    if (!a.placed || !b.placed || a.time == b.time)
        return ccd_fail(error, CCD_ERROR_BAD_VALUE,
                        _("A measurement needs two different positions."));
    if (view->measurement_count == CCD_MAX_MEASUREMENTS)
        return ccd_fail(error, CCD_ERROR_LIMIT, _("At most %d measurements can be kept."),
                        CCD_MAX_MEASUREMENTS);
    if (!ccd_measurement_set_label(&kept, label, error))
        return FALSE;
    view->measurements[view->measurement_count++] = kept;
    return TRUE;
}

void ccd_view_remove_measurement(CcdView *view, guint index)
{
    if (index >= view->measurement_count)
        return;
    view->measurement_count--;
    memmove(&view->measurements[index], &view->measurements[index + 1],
            (view->measurement_count - index) * sizeof view->measurements[0]);
}

char *ccd_measurement_text(const CcdMeasurement *measurement, const CcdModel *model)
{
    CcdSpan span = {measurement->from.time, measurement->to.time};
    const gboolean assumed =
        ccd_markers_basis(model, &measurement->from, &measurement->to) == CCD_BASIS_ASSUMED;
    g_autofree char *time = time_text(model, span, assumed);
    g_autofree char *length = ccd_caption_marked(length_text(model, span), assumed);

    return g_strconcat(time, " · ", length, NULL);
}
