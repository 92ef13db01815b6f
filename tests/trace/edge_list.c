#include "trace/edge_list.h"

void edge_list_sample(EdgeList *list, CcdTicks time, CcdTicks duration, CcdLevel level)
{
    if (list->edges == NULL) {
        *list = (EdgeList){{time, time}, level, level, g_array_new(FALSE, FALSE, sizeof(CcdEdge))};
    } else if (level != list->last) {
        const CcdEdge edge = {.time = time, .before = list->last, .after = level};
        g_array_append_val(list->edges, edge);
        list->last = level;
    }
    list->span.end = time + duration;
}

void edge_list_clear(EdgeList *list)
{
    g_clear_pointer(&list->edges, g_array_unref);
}

static const CcdEdge *edge_at(const EdgeList *list, gint64 index)
{
    return index >= 0 && index < list->edges->len ? &g_array_index(list->edges, CcdEdge, index)
                                                  : NULL;
}

static gint64 edges_up_to(const EdgeList *list, CcdTicks time)
{
    gint64 low = 0;

    for (gint64 high = list->edges->len; low < high;) {
        const gint64 middle = (low + high) / 2;
        if (edge_at(list, middle)->time <= time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static CcdLevel level_at(const EdgeList *list, CcdTicks time)
{
    const CcdEdge *const last = edge_at(list, edges_up_to(list, time) - 1);

    return last == NULL ? list->first : last->after;
}

/* Half the time on or next to an edge, where mistakes by one would show. */
static CcdTicks pick_time(const EdgeList *list, GRand *random)
{
    CcdTicks time = list->span.start +
                    (CcdTicks)(g_rand_double(random) * (double)(list->span.end - list->span.start));

    if (list->edges->len > 0 && g_rand_boolean(random))
        time = edge_at(list, g_rand_int_range(random, 0, (gint32)list->edges->len))->time +
               g_rand_int_range(random, -1, 2);
    return CLAMP(time, list->span.start + 1, list->span.end - 1);
}

static void expect_edge(const EdgeList *list, const CcdEdge *expected, gboolean found,
                        const CcdEdge *edge)
{
    if (expected == NULL) {
        g_assert_true(!found || edge->time <= list->span.start || edge->time >= list->span.end);
        return;
    }
    g_assert_true(found);
    g_assert_cmpint(edge->time, ==, expected->time);
    g_assert_cmpint(edge->before, ==, expected->before);
    g_assert_cmpint(edge->after, ==, expected->after);
}

static void compare_searches(const EdgeList *list, const CcdTrace *trace, CcdTicks time,
                             CcdLevel level)
{
    gint64 next = edges_up_to(list, time);
    gint64 previous = edges_up_to(list, time - 1) - 1;
    CcdEdge edge = {0};

    g_assert_cmpint(ccd_trace_level_at(trace, time), ==, level_at(list, time));
    expect_edge(list, edge_at(list, next), ccd_trace_next_edge(trace, time, &edge), &edge);
    expect_edge(list, edge_at(list, previous), ccd_trace_previous_edge(trace, time, &edge), &edge);

    while (edge_at(list, next) != NULL && edge_at(list, next)->after != level)
        next++;
    while (edge_at(list, previous) != NULL && edge_at(list, previous)->before != level)
        previous--;
    expect_edge(list, edge_at(list, next), ccd_trace_next_arrival(trace, time, level, &edge),
                &edge);
    expect_edge(list, edge_at(list, previous),
                ccd_trace_previous_departure(trace, time, level, &edge), &edge);
}

static void compare_span(const EdgeList *list, const CcdTrace *trace, CcdSpan span, CcdLevel level)
{
    const CcdActivity activity = ccd_trace_activity(trace, span);
    const gint64 first = edges_up_to(list, span.start);
    const gint64 end = edges_up_to(list, span.end - 1);
    const gboolean starts_on_edge = edges_up_to(list, span.start - 1) < first;
    CcdLevelSet levels = CCD_LEVEL_BIT(level_at(list, span.start));
    gint64 arrivals = starts_on_edge && level_at(list, span.start) == level;
    CcdTicks held_from = span.start;
    CcdTicks longest = 0;

    for (gint64 i = first; i < end; i++) {
        levels |= CCD_LEVEL_BIT(edge_at(list, i)->after);
        arrivals += edge_at(list, i)->after == level;
        longest = MAX(longest, edge_at(list, i)->time - held_from);
        held_from = edge_at(list, i)->time;
    }
    g_assert_cmpint(activity.edges, ==, end - first);
    g_assert_cmpint(activity.levels, ==, levels);
    g_assert_cmpint(activity.last, ==, level_at(list, span.end - 1));
    g_assert_cmpint(activity.first_hold, ==,
                    (first < end ? edge_at(list, first)->time : span.end) - span.start);
    g_assert_cmpint(activity.last_hold, ==, span.end - held_from);
    g_assert_cmpint(activity.longest_hold, ==, MAX(longest, span.end - held_from));
    g_assert_cmpint(ccd_trace_count_edges(trace, span), ==, end - first + starts_on_edge);
    g_assert_cmpint(ccd_trace_count_arrivals(trace, span, level), ==, arrivals);
}

static void compare_repeat(const EdgeList *list, const CcdTrace *trace, CcdTicks time,
                           GRand *random)
{
    CcdRepeat repeat;

    if (!ccd_traces_repeat_around(&trace, 1, time, (list->span.end - list->span.start) / 2,
                                  &repeat))
        return;
    g_assert_true(repeat.span.start <= time && time < repeat.span.end);

    const CcdTicks start = MAX(repeat.span.start, list->span.start);
    const CcdTicks last = MIN(repeat.span.end, list->span.end) - repeat.period - 1;
    for (int i = 0; i < 20 && start <= last; i++) {
        const CcdTicks picked = pick_time(list, random);
        const CcdTicks probe = CLAMP(picked, start, last);
        g_assert_cmpint(level_at(list, probe), ==, level_at(list, probe + repeat.period));
    }
}

void edge_list_compare(const EdgeList *list, const CcdTrace *trace, GRand *random, int probes)
{
    g_autoptr(CcdEdgeIterator) iterator =
        ccd_edge_iterator_new(trace, (CcdSpan){list->span.start + 1, list->span.end});
    CcdEdge edge = {0};

    for (guint i = 0; i < list->edges->len; i++) {
        g_assert_true(ccd_edge_iterator_next(iterator, &edge.time, &edge.after));
        g_assert_cmpint(edge.time, ==, edge_at(list, i)->time);
        g_assert_cmpint(edge.after, ==, edge_at(list, i)->after);
    }
    g_assert_false(ccd_edge_iterator_next(iterator, &edge.time, &edge.after));

    for (int i = 0; i < probes; i++) {
        const CcdTicks a = pick_time(list, random);
        const CcdTicks b = pick_time(list, random);
        const CcdLevel level = (CcdLevel)g_rand_int_range(random, 0, CCD_MAX_LEVELS);
        compare_searches(list, trace, a, level);
        compare_span(list, trace, (CcdSpan){MIN(a, b), MAX(a, b) + 1}, level);
        compare_repeat(list, trace, a, random);
    }
}
