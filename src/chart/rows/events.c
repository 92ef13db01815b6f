/* The row of events. Each is a numbered mark where it is sent, with a line that leads to where it
 * acts and turns up there. One that does not act is hollow, and has no line. */
#include "chart/rows/events.h"

#include "chart/row.h"
#include "chart/view/times.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* With less room than this for each, events are only strokes, but for the selected one. */
#define ROOM_FOR_AN_EVENT_PX 24
#define WIDEST_LABEL_PX 300

/* A label that has to be cut shorter than this says nothing. */
#define MIN_CUT_LABEL_PX 70
#define GAP_PX 4

/* The start of a field draws an event to it from this far, if the field is a few times wider. */
#define SNAP_REACH_PX 5
#define MIN_SNAPPING_FIELD_PX (4 * SNAP_REACH_PX)

/* Events often come close together, and then they stand in lanes, one below the other. */
#define RADIUS_PX 7
#define LANE_PX (2 * RADIUS_PX + 2)
#define MAX_LANES 3

typedef struct {
    guint event;
    guint lane;
    gboolean has_room; /* For its number; or else it is a stroke */
    double sent;
    double effect;
    double half_width;
    double left; /* All that it takes of its lane */
    double right;
} Mark;

typedef struct {
    const CcdPlot *plot;
    double top;
    guint lanes;
    gint selected;
    GArray *marks;
} Track;

static double y_of(const Track *track, guint lane)
{
    return track->top + RADIUS_PX + lane * LANE_PX;
}

static CcdTarget target_of(const CcdPlot *plot, guint event)
{
    const CcdOutcome *outcome = ccd_timeline_outcome(plot->model->timeline, event);

    return (CcdTarget){.kind = CCD_TARGET_EVENT,
                       .chart = plot->chart,
                       .span = {outcome->sent, outcome->effective},
                       .index = event};
}

static char *label_of(const CcdModel *model, guint event)
{
    g_autofree char *name = ccd_caption_of_event(model, event);

    switch (ccd_timeline_outcome(model->timeline, event)->fate) {
    case CCD_FATE_OVERWRITTEN:
        return g_strdup_printf(_("overwritten: %s"), name);
    case CCD_FATE_IGNORED:
        return g_strdup_printf(_("ignored: %s"), name);
    case CCD_FATE_PENDING:
        return g_strdup_printf(_("never latched: %s"), name);
    case CCD_FATE_APPLIED:
        break;
    }
    return g_steal_pointer(&name);
}

static CcdInk ink_of(const Track *track, const Mark *mark)
{
    return (gint)mark->event == track->selected ? CCD_INK_ACCENT : CCD_INK_INPUT;
}

static gboolean acts(const Track *track, const Mark *mark)
{
    return ccd_timeline_outcome(track->plot->model->timeline, mark->event)->fate ==
           CCD_FATE_APPLIED;
}

/* With `whole`, of the others' lines as well as their numbers. */
static gboolean lane_is_free(const Track *track, const Mark *mark, gboolean whole)
{
    for (guint i = 0; i < track->marks->len; i++) {
        const Mark *other = &g_array_index(track->marks, Mark, i);

        if (other->lane == mark->lane &&
            (whole ? mark->left <= other->right && other->left <= mark->right
                   : other->has_room &&
                         fabs(other->sent - mark->sent) <= other->half_width + mark->half_width))
            return FALSE;
    }
    return TRUE;
}

static void place(const Track *track, guint event)
{
    const CcdPlot *plot = track->plot;
    const CcdSpan span = target_of(plot, event).span;
    g_autofree char *number = ccd_caption_of_event_number(plot->model, event);
    Mark mark = {
        .event = event,
        .sent = ccd_plot_column(plot, span.start),
        .effect = ccd_plot_column(plot, span.end),
        .half_width = MAX(RADIUS_PX, ceil(ccd_text_width(CCD_FONT_TINY_BOLD, number) / 2) + 2),
    };

    if (span.end < plot->span.start || span.start >= plot->span.end)
        return;
    mark.left = mark.sent - mark.half_width;
    mark.right = MAX(mark.sent + mark.half_width, mark.effect + 1);
    for (guint i = 0; i < 2 * track->lanes && !mark.has_room; i++) {
        mark.lane = i % track->lanes;
        mark.has_room = lane_is_free(track, &mark, i < track->lanes);
    }
    mark.has_room = mark.has_room && span.start >= plot->span.start;
    g_array_append_val(track->marks, mark);
}

static void draw_lead(const Track *track, const Mark *mark)
{
    const CcdPlot *plot = track->plot;
    const CcdTarget target = target_of(plot, mark->event);
    const double y = y_of(track, mark->lane);
    const CcdInk ink = ink_of(track, mark);

    if (!mark->has_room && target.span.start >= plot->span.start)
        ccd_draw_down(plot->scene, mark->sent, y - 3, y + 3, ink, CCD_STROKE_SOLID, &target);
    if (!acts(track, mark))
        return;
    ccd_draw_across(plot->scene, mark->sent, mark->effect, y, ink);
    if (target.span.end < plot->span.end)
        ccd_draw_down(plot->scene, mark->effect, track->top - GAP_PX, y, ink, CCD_STROKE_SOLID,
                      NULL);
    ccd_draw_region(plot->scene, (CcdRect){mark->sent, y - 4, mark->effect - mark->sent + 2, 9},
                    &target);
}

static void draw_number(const Track *track, const Mark *mark)
{
    const CcdPlot *plot = track->plot;
    const CcdTarget target = target_of(plot, mark->event);
    const double y = y_of(track, mark->lane);
    const CcdInk ink = ink_of(track, mark);
    const CcdRect disc = {mark->left, y - RADIUS_PX, 2 * mark->half_width + 1, 2 * RADIUS_PX + 1};
    g_autofree char *number = ccd_caption_of_event_number(plot->model, mark->event);
    const CcdLabel label = {
        number,           CCD_FONT_TINY_BOLD, acts(track, mark) ? CCD_INK_PAPER : ink,
        CCD_ALIGN_CENTRE, mark->sent + 0.5,   y + 4};

    if (!mark->has_room)
        return;
    ccd_draw_box(plot->scene, disc, ink, 1, RADIUS_PX + 0.5);
    if (!acts(track, mark))
        ccd_draw_box(plot->scene,
                     (CcdRect){disc.x + 1, disc.y + 1, disc.width - 2, disc.height - 2},
                     CCD_INK_PAPER, 1, RADIUS_PX - 0.5);
    if (ccd_plot_shows(plot, &label))
        ccd_draw_label(plot->scene, &label, &target);
    ccd_draw_region(plot->scene, disc, &target);
}

/* Narrows the room at each side of `mark` to what `left` to `right` leaves. */
static void give_way(const Mark *mark, double left, double right, double *from, double *to)
{
    if (left < mark->left)
        *from = MAX(*from, MIN(right, mark->left));
    if (right > mark->right)
        *to = MIN(*to, MAX(left, mark->right));
}

/* After its line, or else before its number; the lines that rise from lower lanes stay clear. */
static void draw_words(const Track *track, Mark *mark)
{
    const CcdPlot *plot = track->plot;
    const CcdTarget target = target_of(plot, mark->event);
    const CcdFont font = (gint)mark->event == track->selected ? CCD_FONT_TINY_BOLD : CCD_FONT_TINY;
    g_autofree char *text = label_of(plot->model, mark->event);
    const double wanted = MIN(ccd_text_width(font, text) + 1, WIDEST_LABEL_PX);
    double from = plot->rect.x;
    double to = ccd_rect_right(plot->rect);

    for (guint i = 0; i < track->marks->len; i++) {
        const Mark *other = &g_array_index(track->marks, Mark, i);

        if (other != mark && other->lane == mark->lane)
            give_way(mark, other->left, other->right, &from, &to);
        else if (other->lane > mark->lane)
            give_way(mark, other->effect, other->effect, &from, &to);
    }

    const double after = to - mark->right - 2 * GAP_PX;
    const double before = mark->left - from - 2 * GAP_PX;
    const gboolean goes_after = after >= wanted || after >= before;
    const double room = MIN(goes_after ? after : before, wanted);

    if (room < MIN(wanted, MIN_CUT_LABEL_PX))
        return;

    g_auto(GStrv) lines = ccd_text_wrap(font, text, room, 1);
    const CcdLabel label = {lines[0],
                            font,
                            ink_of(track, mark),
                            goes_after ? CCD_ALIGN_LEFT : CCD_ALIGN_RIGHT,
                            goes_after ? mark->right + GAP_PX : mark->left - GAP_PX,
                            y_of(track, mark->lane) + 4};

    if (lines[0] == NULL || !ccd_plot_shows(plot, &label))
        return;
    ccd_draw_label_on_paper(plot->scene, &label, &target);
    mark->left = MIN(mark->left, ccd_label_rect(&label).x);
    mark->right = MAX(mark->right, ccd_rect_right(ccd_label_rect(&label)));
}

/* One stroke for each column: a short one where nothing that is sent in it takes effect. */
static void draw_crowd(const Track *track)
{
    const CcdPlot *plot = track->plot;
    const CcdTimeline *timeline = plot->model->timeline;
    const guint count = ccd_timeline_event_count(timeline);
    g_autofree guint *firsts = g_new0(guint, (gsize)plot->rect.width + 1); /* One more than each */
    CcdSpan done = {0};

    for (guint i = 0; i < count; i++) {
        const CcdOutcome *outcome = ccd_timeline_outcome(timeline, i);

        if (!ccd_is_within(outcome->sent, plot->span) || ccd_is_within(outcome->sent, done))
            continue;

        double x = ccd_plot_column(plot, outcome->sent);
        guint *first = &firsts[(gsize)(x - plot->rect.x)];

        if (*first == 0 || outcome->fate == CCD_FATE_APPLIED)
            *first = i + 1;
        if (outcome->fate == CCD_FATE_APPLIED)
            done = (CcdSpan){outcome->sent, ccd_axis_time(plot->axis, x + 1)};
    }
    for (gsize column = 0; column < (gsize)plot->rect.width; column++) {
        if (firsts[column] == 0)
            continue;

        CcdTarget target = target_of(plot, firsts[column] - 1);
        double half =
            ccd_timeline_outcome(timeline, target.index)->fate == CCD_FATE_APPLIED ? 5 : 1;
        CcdItem stroke = {
            .kind = CCD_ITEM_BOX,
            .rect = {plot->rect.x + (double)column, y_of(track, 0) - half, 1, 2 * half + 1},
            .ink = CCD_INK_INPUT,
            .opacity = 0.7,
            .target = target};

        ccd_scene_add(plot->scene, &stroke);
    }
}

static gboolean is_crowded(const CcdPlot *plot)
{
    const CcdTimeline *timeline = plot->model->timeline;
    guint in_sight = 0;

    for (guint i = 0; i < ccd_timeline_event_count(timeline); i++) {
        const CcdOutcome *outcome = ccd_timeline_outcome(timeline, i);

        if (outcome->sent < plot->span.end && outcome->effective >= plot->span.start &&
            ++in_sight > plot->rect.width / ROOM_FOR_AN_EVENT_PX)
            return TRUE;
    }
    return FALSE;
}

static void draw(const CcdPlot *plot, const CcdRow *row)
{
    const guint count = ccd_timeline_event_count(plot->model->timeline);
    const gboolean crowded = is_crowded(plot);
    g_autoptr(GArray) marks = g_array_new(FALSE, FALSE, sizeof(Mark));
    const Track track = {plot, row->level_y[1], (guint)(row->size.swing / LANE_PX),
                         plot->is_export ? CCD_NO_EVENT : plot->view->event, marks};

    if (crowded)
        draw_crowd(&track);
    for (guint i = 0; i < count; i++) {
        if (!crowded || (gint)i == track.selected)
            place(&track, i);
    }
    for (guint i = 0; i < marks->len; i++)
        draw_lead(&track, &g_array_index(marks, Mark, i));
    for (guint i = 0; i < marks->len; i++)
        draw_number(&track, &g_array_index(marks, Mark, i));
    for (guint i = 0; i < marks->len; i++)
        draw_words(&track, &g_array_index(marks, Mark, i));
}

static void list(const CcdChartPlan *plan, GArray *rows)
{
    const guint lanes = MIN(plan->model->setup->events->len, MIN(plan->roominess + 1, MAX_LANES));

    if (plan->chart == CCD_CHART_V && lanes > 0)
        ccd_rows_add(rows, &ccd_event_row, _("Events"), (CcdRowSize){2, LANE_PX * lanes, 0, 1});
}

const CcdRowKind ccd_event_row = {"events", list, draw, .explain = NULL};

static CcdTicks nearer_end(CcdSpan span, CcdTicks time)
{
    return time < ccd_middle_of(span) ? span.start : span.end;
}

CcdTicks ccd_event_snap(const CcdModel *model, const CcdAxis *axis, double x)
{
    const CcdSpan shown = ccd_axis_span(axis);
    const CcdTicks pointed = CLAMP(ccd_axis_time(axis, x), shown.start, shown.end - 1);
    const CcdTicks time = MAX(pointed, 0);
    const CcdRasterPlace place = ccd_place_of(model, time);
    const CcdTicks border = nearer_end(place.field, time);
    const double field_px = ccd_axis_x(axis, place.field.end) - ccd_axis_x(axis, place.field.start);

    if (field_px >= MIN_SNAPPING_FIELD_PX && fabs(ccd_axis_x(axis, border) - x) <= SNAP_REACH_PX)
        return border;
    return nearer_end(place.line, time);
}
