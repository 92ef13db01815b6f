/* The row of events. A dot is where one is sent, an arrow ends where it takes effect, and a dotted
 * line goes on to the first picture that shows it. One that does nothing has a cross. */
#include "chart/explain.h"
#include "chart/row.h"
#include "chart/view/times.h"

#include <glib/gi18n-lib.h>

/* With less room than this for each, events are only strokes, but for the selected one. */
#define ROOM_FOR_AN_EVENT_PX 50
#define WIDEST_LABEL_PX 300

/* Events often come close together, and then their labels stand one above the other. */
#define TIER_PX 12
#define MAX_TIERS 3

typedef struct {
    const CcdPlot *plot;
    double y;
    guint tiers;
    guint since; /* The row's first item */
} Track;

static CcdTarget target_of(const CcdPlot *plot, guint event)
{
    const CcdOutcome *outcome = ccd_timeline_outcome(plot->model->timeline, event);

    return (CcdTarget){.kind = CCD_TARGET_EVENT,
                       .chart = plot->chart,
                       .span = {outcome->sent, outcome->effective},
                       .index = event};
}

static void draw_note(const Track *track, const char *text, CcdFont font, CcdInk ink, double x,
                      const CcdTarget *target)
{
    const CcdPlot *plot = track->plot;
    g_auto(GStrv) lines = ccd_text_wrap(font, text, WIDEST_LABEL_PX, 1);

    if (lines[0] == NULL)
        return;

    double last_x = plot->rect.x + plot->rect.width - ccd_text_width(font, lines[0]);
    CcdLabel label = {lines[0],    font, ink, CCD_ALIGN_LEFT, CLAMP(x - 4, plot->rect.x, last_x),
                      track->y - 8};

    for (guint tier = 0; tier < track->tiers && ccd_plot_shows(plot, &label); tier++) {
        if (ccd_label_is_clear(plot->scene, &label, track->since, 6)) {
            ccd_draw_label_on_paper(plot->scene, &label, target);
            if (tier > 0 && x - 4 <= last_x)
                ccd_draw_down(plot->scene, x, label.baseline + 3, track->y - 5, CCD_INK_RULE,
                              CCD_STROKE_SOLID, NULL);
            return;
        }
        label.baseline -= TIER_PX;
    }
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

static void draw_sent(const Track *track, double x, gboolean applied, gboolean selected, CcdInk ink)
{
    CcdScene *scene = track->plot->scene;
    double y = track->y;

    if (selected)
        ccd_draw_outline(scene, (CcdRect){x - 6, y - 6, 13, 13}, ink);
    if (applied) {
        ccd_draw_box(scene, (CcdRect){x - 3, y - 3, 7, 7}, ink, 1, 3.5);
        return;
    }
    for (int side = -3; side <= 3; side += 6)
        ccd_draw_line(scene, (CcdPoint){x + side, y - 3}, (CcdPoint){x - side, y + 3}, ink,
                      CCD_STROKE_SOLID, NULL);
}

static void draw_event(const Track *track, guint event, gboolean selected)
{
    const CcdPlot *plot = track->plot;
    CcdTarget target = target_of(plot, event);
    gboolean applied = ccd_timeline_outcome(plot->model->timeline, event)->fate == CCD_FATE_APPLIED;
    CcdInk ink = selected ? CCD_INK_ACCENT : CCD_INK_INPUT;
    double sent = ccd_plot_column(plot, target.span.start);
    double effect = ccd_plot_column(plot, target.span.end);
    g_autofree char *label = label_of(plot->model, event);

    if (target.span.end < plot->span.start || target.span.start >= plot->span.end)
        return;
    if (applied) {
        ccd_draw_across(plot->scene, sent, effect, track->y, ink);
        if (target.span.end < plot->span.end) {
            ccd_draw_down(plot->scene, effect, track->y - 5, track->y + 5, ink, CCD_STROKE_SOLID,
                          NULL);
            if (effect - sent > 9)
                ccd_draw_arrowhead(plot->scene, effect, track->y, 1, ink);
        }
        ccd_draw_region(plot->scene, (CcdRect){sent, track->y - 6, effect - sent + 2, 13}, &target);
    }
    if (target.span.start >= plot->span.start)
        draw_sent(track, sent, applied, selected, ink);
    draw_note(track, label, selected ? CCD_FONT_TINY_BOLD : CCD_FONT_TINY, ink, sent, &target);
}

static void draw_first_picture(const Track *track, guint event, gboolean selected)
{
    const CcdPlot *plot = track->plot;
    CcdTarget target = target_of(plot, event);
    CcdInk ink = selected ? CCD_INK_ACCENT : CCD_INK_INPUT;
    CcdExposure picture;

    if (target.span.end >= plot->span.end ||
        !ccd_event_first_picture(plot->model, event, &picture) ||
        picture.readout.last.time < plot->span.start)
        return;

    double x = ccd_plot_column(plot, picture.readout.last.time);
    CcdRect frame = {x + 1, track->y - 4, 11, 9};

    ccd_draw_line(plot->scene, (CcdPoint){ccd_plot_column(plot, target.span.end), track->y},
                  (CcdPoint){x, track->y}, ink, CCD_STROKE_DOTTED, NULL);
    if (picture.readout.last.time >= plot->span.end)
        return;
    ccd_draw_box(plot->scene, frame, CCD_INK_EXPOSURE, 1, 0);
    ccd_draw_outline(plot->scene, frame, ink);
    ccd_draw_region(plot->scene, frame, &target);
    draw_note(&(Track){plot, track->y, 1, track->since}, _("first picture"), CCD_FONT_TINY_ITALIC,
              CCD_INK_MUTED, x + 4, &target);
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
        CcdItem stroke = {.kind = CCD_ITEM_BOX,
                          .rect = {plot->rect.x + (double)column, track->y - half, 1, 2 * half + 1},
                          .ink = CCD_INK_INPUT,
                          .opacity = 0.7,
                          .target = target};

        ccd_scene_add(plot->scene, &stroke);
    }
}

/* Of guint: those whose first picture may be in sight, or NULL when they are too many. The last
 * comes first, so that the line down from a raised label passes to the left of those below it. */
static GArray *list_near(const CcdPlot *plot)
{
    const CcdTimeline *timeline = plot->model->timeline;
    const guint count = ccd_timeline_event_count(timeline);
    g_autoptr(GArray) events = g_array_new(FALSE, FALSE, sizeof(guint));
    CcdTicks since = plot->span.start;
    CcdReadout readout;

    if (ccd_readout_previous(timeline, since, &readout))
        since = ccd_place_of(plot->model, readout.first.time).line.start;
    for (guint i = 0; i < count; i++) {
        const CcdOutcome *outcome = ccd_timeline_outcome(timeline, i);

        if (outcome->sent >= plot->span.end ||
            outcome->effective < (outcome->fate == CCD_FATE_APPLIED ? since : plot->span.start))
            continue;
        if (events->len >= plot->rect.width / ROOM_FOR_AN_EVENT_PX)
            return NULL;
        g_array_prepend_val(events, i);
    }
    return g_steal_pointer(&events);
}

static void draw(const CcdPlot *plot, const CcdRow *row)
{
    const gint selected = plot->is_export ? CCD_NO_EVENT : plot->view->event;
    const double y = ccd_row_middle(row);
    Track track = {plot, y, (guint)(row->size.head / TIER_PX), plot->scene->items->len};
    g_autoptr(GArray) events = list_near(plot);

    if (events == NULL) {
        draw_crowd(&track);
        events = g_array_new(FALSE, FALSE, sizeof(guint));
    }
    for (guint i = 0; i < events->len; i++) {
        if (g_array_index(events, guint, i) == (guint)selected)
            g_array_remove_index(events, i);
    }
    /* The selected one comes first, so that it has room for its label. */
    if (selected >= 0 && (guint)selected < ccd_timeline_event_count(plot->model->timeline))
        g_array_prepend_val(events, selected);

    for (guint i = 0; i < 2 * events->len; i++) {
        guint event = g_array_index(events, guint, i % events->len);

        (i < events->len ? draw_event : draw_first_picture)(&track, event,
                                                            event == (guint)selected);
    }
    /* Last, so that no other event's arrow lies over a dot. */
    for (guint i = 0; i < events->len; i++) {
        CcdTarget target = target_of(plot, g_array_index(events, guint, i));

        if (ccd_is_within(target.span.start, plot->span))
            ccd_draw_region(plot->scene,
                            (CcdRect){ccd_plot_column(plot, target.span.start) - 5, y - 6, 11, 13},
                            &target);
    }
}

static void list(const CcdChartPlan *plan, GArray *rows)
{
    const guint tiers = MIN(plan->model->setup->events->len, MIN(plan->roominess + 1, MAX_TIERS));

    if (plan->chart == CCD_CHART_V && tiers > 0)
        ccd_rows_add(rows, &ccd_event_row, _("Events"),
                     (CcdRowSize){2 + TIER_PX * tiers, 10, 0, 3});
}

const CcdRowKind ccd_event_row = {"events", list, draw, .is_pinned = TRUE};
