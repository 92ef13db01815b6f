#include "chart/view/navigate.h"

#include "base/quantity.h"
#include "chart/rows/words.h"
#include "chart/view/measure.h"
#include "chart/view/times.h"

typedef struct {
    const CcdModel *model;
    CcdTicks from; /* What is found lies beyond this */
    CcdDirection direction;
} Search;

static gboolean is_beyond(const Search *search, CcdTicks time)
{
    return search->direction == CCD_LATER ? time > search->from : time < search->from;
}

/* On the edge of whichever signal of that role has one then. */
static CcdMarker marker_of_role(const CcdModel *model, CcdSignalRole role, CcdTicks time)
{
    const CcdDevice *device = model->setup->device;
    CcdMarker marker = {TRUE, time, CCD_NONE};

    for (CcdIndex i = 0; i < device->signal_count && marker.signal == CCD_NONE; i++) {
        if (device->signals[i].role == role)
            marker = ccd_marker_at(model, i, time);
    }
    return marker;
}

static CcdMarker find_edge(const Search *search, CcdIndex signal)
{
    CcdEdge edge;

    if (signal == CCD_NONE ||
        !(search->direction == CCD_LATER ? ccd_trace_next_edge : ccd_trace_previous_edge)(
            ccd_timeline_trace(search->model->timeline, signal), search->from, &edge))
        return (CcdMarker){0};
    return (CcdMarker){TRUE, edge.time, signal};
}

static CcdMarker find_readout(const Search *search)
{
    const CcdTimeline *timeline = search->model->timeline;
    CcdReadout readout;
    gboolean found = ccd_readout_next(timeline, search->from, &readout);

    if (!found || !is_beyond(search, readout.first.time)) {
        found = search->direction == CCD_LATER
                    ? found && ccd_readout_next(timeline, readout.last.time, &readout)
                    : ccd_readout_previous(timeline, search->from, &readout);
    }
    return found ? marker_of_role(search->model, CCD_ROLE_READOUT, readout.first.time)
                 : (CcdMarker){0};
}

/* Tries the exposure after each readout in turn, until the timeline only repeats itself. */
static CcdMarker find_shutter_end(const Search *search)
{
    const CcdTimeline *timeline = search->model->timeline;
    CcdSpan cycle = ccd_timeline_last_cycle(timeline);
    CcdTicks limit = MAX(search->from, cycle.end) + 2 * ccd_length_of(cycle);
    CcdTicks time = search->from;
    CcdExposure exposure;
    CcdReadout readout;

    for (int i = 0; i < CCD_LONGEST_LIST && time < limit; i++) {
        gboolean found = ccd_exposure_next(timeline, time, &exposure);

        if (found && is_beyond(search, exposure.start.time)) {
            if (exposure.started_by == CCD_BOUND_SHUTTER_PULSE)
                return marker_of_role(search->model, CCD_ROLE_SHUTTER, exposure.start.time);
            if (exposure.started_by == CCD_BOUND_MECHANICAL_SHUTTER)
                return marker_of_role(search->model, CCD_ROLE_MECHANICAL_SHUTTER,
                                      exposure.start.time);
        }
        if (search->direction == CCD_LATER && found)
            time = exposure.end.time;
        else if (search->direction == CCD_EARLIER && time > 0 &&
                 ccd_readout_previous(timeline, time - 1, &readout))
            time = readout.last.time;
        else
            break;
    }
    return (CcdMarker){0};
}

/* Events sent together come in the setup's order, going on from the one that is selected. */
static CcdMarker find_event(const Search *search, gint *event)
{
    const CcdTimeline *timeline = search->model->timeline;
    const gint count = (gint)ccd_timeline_event_count(timeline);
    const gint selected = *event;
    gboolean on_selected = selected != CCD_NO_EVENT && selected < count &&
                           ccd_timeline_outcome(timeline, (guint)selected)->sent == search->from;
    CcdMarker marker = {.signal = CCD_NONE};

    for (gint step = 0; step < count; step++) {
        gint i = search->direction == CCD_LATER ? step : count - 1 - step;
        CcdTicks sent = ccd_timeline_outcome(timeline, (guint)i)->sent;
        gboolean follows =
            on_selected && sent == search->from && (i - selected) * search->direction > 0;

        if ((follows || is_beyond(search, sent)) &&
            (!marker.placed || (marker.time - sent) * search->direction > 0)) {
            marker = (CcdMarker){TRUE, sent, CCD_NONE};
            *event = i;
        }
    }
    return marker;
}

static void bring_into_sight(CcdView *view, const CcdModel *model, CcdChart chart, CcdTicks time)
{
    CcdSpan span = view->charts[chart].span;
    CcdTicks start = time - ccd_length_of(span) / 2;

    if (!ccd_is_within(time, span))
        ccd_view_show(view, model, chart, (CcdSpan){start, start + ccd_length_of(span)});
}

void ccd_view_reveal(CcdView *view, const CcdModel *model, CcdTicks time)
{
    if (ccd_is_within(time, view->charts[CCD_CHART_H].span))
        view->line = ccd_place_of(model, time).line;
    else
        ccd_view_select_line(view, model, time);
    for (CcdChart chart = 0; chart < CCD_CHART_COUNT; chart++)
        bring_into_sight(view, model, chart, time);
}

gboolean ccd_view_jump(CcdView *view, const CcdModel *model, CcdChart chart, CcdCursor cursor,
                       CcdLandmark landmark, CcdDirection direction)
{
    const CcdChartView *shown = &view->charts[chart];
    const CcdMarker *was = &view->cursors[cursor];
    Search search = {model, direction == CCD_LATER ? shown->span.start - 1 : shown->span.end,
                     direction};
    CcdIndex signal = (CcdIndex)(view->signal == CCD_NONE && shown->row_count > 0 ? shown->rows[0]
                                                                                  : view->signal);
    gint event = view->event;
    CcdMarker marker = {0};

    if (was->placed && ccd_is_within(was->time, shown->span))
        search.from = was->time;
    switch (landmark) {
    case CCD_LANDMARK_EDGE:
        marker = find_edge(&search, signal);
        break;
    case CCD_LANDMARK_READOUT:
        marker = find_readout(&search);
        break;
    case CCD_LANDMARK_SHUTTER_END:
        marker = find_shutter_end(&search);
        break;
    case CCD_LANDMARK_EVENT:
        marker = find_event(&search, &event);
        break;
    }
    if (!marker.placed || marker.time < ccd_view_extent(view, model, CCD_CHART_V).start ||
        marker.time / model->figures.ticks_per_second >= CCD_MAX_TIMELINE_S)
        return FALSE;
    if (landmark == CCD_LANDMARK_EVENT)
        ccd_view_select_event(view, model, (guint)event);
    view->cursors[cursor] = marker;
    ccd_view_reveal(view, model, marker.time);
    return TRUE;
}

gboolean ccd_view_go_to(CcdView *view, const CcdModel *model, const char *position, GError **error)
{
    CcdPosition parsed;
    CcdTicks time = 0;

    if (!ccd_position_parse(position, &parsed, error) ||
        !ccd_timeline_resolve(model->timeline, &parsed, &time, error))
        return FALSE;
    view->cursors[CCD_CURSOR_A] = ccd_marker_at(model, view->signal, time);
    ccd_view_reveal(view, model, time);
    return TRUE;
}

void ccd_view_scroll_to_end(CcdView *view, const CcdModel *model, CcdChart chart,
                            CcdDirection direction)
{
    ccd_view_scroll_to(view, model, chart, direction * CCD_TICKS_HORIZON);
}

gboolean ccd_view_zoom_to_cursors(CcdView *view, const CcdModel *model, CcdChart chart)
{
    const CcdMarker *a = &view->cursors[CCD_CURSOR_A];
    const CcdMarker *b = &view->cursors[CCD_CURSOR_B];

    if (!a->placed || !b->placed || a->time == b->time)
        return FALSE;

    CcdSpan span = {MIN(a->time, b->time), MAX(a->time, b->time)};
    CcdTicks clock = ccd_place_of(model, span.start).shape->ticks_per_clock;
    CcdTicks margin = MAX(ccd_length_of(span) / 8, (clock - ccd_length_of(span) + 1) / 2);

    ccd_view_show(view, model, chart, (CcdSpan){span.start - margin, span.end + margin});
    return TRUE;
}

CcdTicks ccd_view_select_event(CcdView *view, const CcdModel *model, guint event)
{
    const CcdOutcome *outcome = ccd_timeline_outcome(model->timeline, event);
    CcdSpan words;

    if (ccd_words_span_of_event(model, event, &words))
        ccd_view_show(view, model, CCD_CHART_H, words);
    view->event = (gint)event;
    view->exposure = (CcdSpan){0};
    bring_into_sight(view, model, CCD_CHART_V, outcome->sent);
    return outcome->effective;
}

/* By its end, the settings of the next exposure may have been latched. */
CcdTicks ccd_view_select_exposure(CcdView *view, const CcdModel *model, CcdSpan exposure)
{
    view->event = CCD_NO_EVENT;
    view->exposure = exposure;
    if (ccd_length_of(ccd_overlap_of(exposure, view->charts[CCD_CHART_V].span)) <= 0)
        bring_into_sight(view, model, CCD_CHART_V, exposure.end);
    return MAX(exposure.start, 0);
}
