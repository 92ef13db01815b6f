/* When each pattern and held level shows. Fields share the layers that they have in common. */
#include "export/verilog/core/core.h"

/* A stage pattern has one counter for all its uses that cannot overlap. */
typedef struct {
    const CcdPattern *pattern;
    gint32 copy; /* 0, unless uses may overlap */
    const CcdCoreField *field;
    const CcdValue *start;
    const CcdValue *end;
    gboolean is_section;
} StageUse;

typedef struct {
    CcdCoreLayer layer;
    gint32 copy;
    const char **shows; /* For each field, or NULL */
    const char **runs;  /* Of stages: whatever the region's condition says */
    const char **cut;   /* Of stages: this line is the last that they fill */
} Slot;

/* Stages and holds lie over all line patterns. */
typedef enum {
    LINES,
    OVERLAYS,
    STACK_COUNT
} Stack;

typedef struct {
    CcdCore *core;
    CcdHdl *hdl;
    GPtrArray *stacks[STACK_COUNT]; /* Of Slot */
    guint height[STACK_COUNT];      /* That the present field has reached */
    GArray *uses;
    const CcdCoreField *field;
} Plan;

static void free_slot(gpointer data)
{
    Slot *const slot = data;

    g_free(slot->shows);
    g_free(slot->runs);
    g_free(slot->cut);
    g_free(slot);
}

static gboolean same_hold(const CcdTableRegion *a, const CcdTableRegion *b)
{
    return a == b || (a != NULL && b != NULL && a->signal == b->signal && a->level == b->level &&
                      a->level != CCD_LEVEL_CLOCK);
}

static Slot *lay(Plan *plan, Stack stack, CcdCoreLayer layer, gint32 copy)
{
    const gsize count = (gsize)plan->core->field_count;
    GPtrArray *const slots = plan->stacks[stack];
    guint *const height = &plan->height[stack];
    guint found = *height;

    for (; found < slots->len; found++) {
        const Slot *const slot = slots->pdata[found];
        if (slot->layer.pattern == layer.pattern && same_hold(slot->layer.hold, layer.hold) &&
            slot->copy == copy && g_strcmp0(slot->layer.begins, layer.begins) == 0)
            break;
    }
    if (found == slots->len) {
        const Slot slot = {layer, copy, g_new0(const char *, count), g_new0(const char *, count),
                           g_new0(const char *, count)};
        found = *height;
        g_ptr_array_insert(slots, (gint)found, g_memdup2(&slot, sizeof slot));
    }
    *height = found + 1;

    Slot *const slot = slots->pdata[found];
    slot->shows[plan->field - plan->core->fields] = layer.shows;
    return slot;
}

static void lay_lines(Plan *plan, CcdIndex pattern, const char *shows)
{
    lay(plan, LINES,
        (CcdCoreLayer){.pattern = &plan->core->device->patterns[pattern], .shows = shows}, 0);
}

static gboolean surely_at_most(const Plan *plan, const CcdValue *a, const CcdValue *b)
{
    return ccd_value_is(ccd_value_of(&plan->core->values, CCD_VALUE_AT_MOST, a, b), 1);
}

static gboolean may_overlap(const Plan *plan, const StageUse *use)
{
    for (guint i = 0; i < plan->uses->len; i++) {
        const StageUse *const other = &g_array_index(plan->uses, StageUse, i);
        if (other->field == use->field && other->pattern == use->pattern &&
            other->copy == use->copy && !(other->is_section && use->is_section) &&
            !surely_at_most(plan, other->end, use->start) &&
            !surely_at_most(plan, use->end, other->start))
            return TRUE;
    }
    return FALSE;
}

static Slot *lay_stages(Plan *plan, StageUse use, const char *runs, const char *when)
{
    while (may_overlap(plan, &use))
        use.copy++;
    g_array_append_val(plan->uses, use);

    Slot *const slot =
        lay(plan, OVERLAYS,
            (CcdCoreLayer){.pattern = use.pattern, .shows = ccd_hdl_and(plan->hdl, when, runs)},
            use.copy);
    slot->runs[plan->field - plan->core->fields] = runs;
    return slot;
}

static const char *at_point(const Plan *plan, CcdBound line, CcdBound clock)
{
    CcdCore *const core = plan->core;

    return ccd_hdl_and(plan->hdl, ccd_core_is_at(core, &core->line, line),
                       ccd_core_is_at(core, &core->clock, clock));
}

/* Whether so many clocks of the field have passed. A fixed place is found as a line and a clock. */
static const char *at_time(const Plan *plan, const CcdValue *time, const char *name)
{
    CcdCore *const core = plan->core;
    const CcdCoreField *const field = plan->field;

    if (surely_at_most(plan, field->clocks, time))
        return CCD_HDL_FALSE;
    for (CcdIndex i = 0; i < field->section_count && time->setting == CCD_NONE; i++) {
        const CcdCoreSection *const section = &field->sections[i];
        const gint64 clocks = section->clocks.value->number;
        const gint64 past = time->number - section->start->number;

        if (section->clocks.value->setting != CCD_NONE ||
            section->end_line.value->setting != CCD_NONE)
            break;
        if (clocks > 0 &&
            past / clocks < section->end_line.value->number - section->first_line->number)
            return at_point(
                plan,
                (CcdBound){ccd_value_plus(&core->values, section->first_line, past / clocks),
                           ccd_hdl_text(plan->hdl, "%s_line", name)},
                (CcdBound){ccd_core_constant(core, past % clocks),
                           ccd_hdl_text(plan->hdl, "%s_clock", name)});
    }
    return ccd_core_is_at(core, &core->elapsed, (CcdBound){time, name});
}

typedef struct {
    const CcdValue *time;
    const char *is_now;
    gboolean is_in_line; /* Its clock cannot lie past the end of its line */
} Point;

static Point point_of(const Plan *plan, CcdNumber line_number, CcdNumber clock_number,
                      const char *name)
{
    CcdCore *const core = plan->core;
    const CcdBound line =
        ccd_core_bound(core, line_number, ccd_hdl_text(plan->hdl, "%s_line", name));
    const CcdBound clock =
        ccd_core_bound(core, clock_number, ccd_hdl_text(plan->hdl, "%s_clock", name));
    const CcdValue *const next = ccd_value_plus(&core->values, line.value, 1);
    Point point = {.time = ccd_value_add(&core->values,
                                         ccd_core_line_start(core, plan->field, line.value), 1,
                                         clock.value)};

    point.is_in_line = ccd_value_is(clock.value, 0) ||
                       surely_at_most(plan, ccd_value_plus(&core->values, point.time, 1),
                                      ccd_core_line_start(core, plan->field, next));
    point.is_now = point.is_in_line ? at_point(plan, line, clock) : at_time(plan, point.time, name);
    return point;
}

static const char *count_stages(const Plan *plan, StageUse *use, CcdNumber count,
                                const char *starts, const char *name)
{
    CcdCore *const core = plan->core;
    const CcdValue *const clocks = ccd_value_times(&core->values, ccd_core_value(core, count),
                                                   ccd_core_value(core, use->pattern->length));

    use->end = ccd_value_add(&core->values, use->start, 1, clocks);
    if (clocks->high <= 0)
        return CCD_HDL_FALSE;

    const char *const runs = ccd_core_span(
        core, name, starts, at_time(plan, use->end, ccd_hdl_text(plan->hdl, "%s_end", name)),
        "field_ends");
    if (clocks->setting == CCD_NONE)
        ccd_hdl_explain(plan->hdl, runs,
                        ccd_hdl_text(plan->hdl, "%s: %" G_GINT64_FORMAT " times.",
                                     use->pattern->label, ccd_core_value(core, count)->number));
    return runs;
}

static void lay_hold(Plan *plan, const CcdTableRegion *region, const char *when)
{
    CcdCore *const core = plan->core;
    CcdHdl *const hdl = plan->hdl;
    const char *const name =
        ccd_hdl_text(hdl, "%s_hold", core->device->signals[region->signal].name);
    const char *const end_name = ccd_hdl_text(hdl, "%s_end", name);
    const Point from = point_of(plan, region->line, region->clock, name);
    Point to = {.is_now = CCD_HDL_FALSE};

    if (!region->to_end) {
        to = point_of(plan, region->to_line, region->to_clock, end_name);
        if (!from.is_in_line)
            to.is_now = at_time(
                plan, ccd_value_of(&core->values, CCD_VALUE_MAX, from.time, to.time), end_name);
    }
    lay(plan, OVERLAYS,
        (CcdCoreLayer){
            .hold = region,
            .shows = ccd_hdl_and(hdl, when,
                                 ccd_core_span(core, name, from.is_now, to.is_now, "field_ends")),
            .begins = region->level == CCD_LEVEL_CLOCK ? from.is_now : NULL},
        0);
}

/* Whether this line is one of those that a spaced pattern lies on. */
static const char *on_beat(const Plan *plan, CcdBound first, gint32 every)
{
    CcdCore *const core = plan->core;
    CcdHdl *const hdl = plan->hdl;
    const char *const key = ccd_hdl_text(hdl, "line_mod_%d", every);
    CcdCoreCounter beat = {ccd_hdl_recall(hdl, key), ccd_hdl_bits(every - 1), NULL};

    if (every == 1)
        return CCD_HDL_TRUE;
    if (beat.name == NULL) {
        beat = ccd_core_counter(core, key, every - 1, NULL);
        beat.restarts = ccd_hdl_text(hdl, "field_ends || %s == %s", beat.name,
                                     ccd_hdl_literal(hdl, beat.width, every - 1));
        ccd_core_count(core, &beat, "step && line_ends", NULL);
        ccd_hdl_remember(hdl, key, beat.name);
    }
    return ccd_core_is_at(core, &beat,
                          (CcdBound){ccd_value_of(&core->values, CCD_VALUE_REMAINDER, first.value,
                                                  ccd_core_constant(core, every)),
                                     ccd_hdl_text(hdl, "%s_mod_%d", first.name, every)});
}

static void lay_region(Plan *plan, const CcdTableRegion *region)
{
    CcdCore *const core = plan->core;
    CcdHdl *const hdl = plan->hdl;
    const char *const when = ccd_core_condition(core, &region->when, TRUE);

    if (region->kind == CCD_REGION_HOLD) {
        lay_hold(plan, region, when);
        return;
    }

    const CcdPattern *const pattern = &core->device->patterns[region->pattern];
    if (region->kind == CCD_REGION_STAGES) {
        const char *const name =
            region->count.expression == NULL && region->count.parameter != CCD_NONE
                ? core->device->parameters[region->count.parameter].name
                : ccd_hdl_text(hdl, "%s_run", pattern->name);
        const Point from = point_of(plan, region->line, region->clock, name);
        StageUse use = {.pattern = pattern, .field = plan->field, .start = from.time};
        const char *const runs = count_stages(plan, &use, region->count, from.is_now, name);

        lay_stages(plan, use, runs, when);
        return;
    }

    const CcdBound from =
        ccd_core_bound(core, region->line, ccd_hdl_text(hdl, "%s_line", pattern->name));
    const CcdBound to = region->to_end
                            ? (CcdBound){NULL, NULL}
                            : ccd_core_bound(core, region->to_line,
                                             ccd_hdl_text(hdl, "%s_end_line", pattern->name));
    const char *const lines =
        ccd_core_lines(core, ccd_hdl_text(hdl, "%s_lines", pattern->name), plan->field, from, to);
    lay_lines(plan, region->pattern,
              ccd_hdl_and(hdl, ccd_hdl_and(hdl, when, lines), on_beat(plan, from, region->every)));
}

static void lay_section(Plan *plan, CcdIndex index)
{
    CcdCore *const core = plan->core;
    const CcdCoreField *const field = plan->field;
    const CcdTableSection *const facts = &field->facts->sections[index];
    const CcdCoreSection *const section = &field->sections[index];
    const char *const within = ccd_core_in_section(core, field, index);
    const gboolean is_last = index + 1 == field->section_count;

    for (CcdIndex i = 0; i < facts->pattern_count; i++)
        lay_lines(plan, facts->patterns[i], within);
    if (facts->stage == CCD_NONE)
        return;

    StageUse use = {&core->device->patterns[facts->stage],      0,   field, section->start,
                    is_last ? field->clocks : section[1].start, TRUE};
    const char *runs = within;
    if (!facts->stages_fill && !facts->fits_stages) {
        const char *const name = ccd_hdl_text(plan->hdl, "%s_stages", section->name);
        const char *const starts = at_point(
            plan, (CcdBound){section->first_line, ccd_hdl_text(plan->hdl, "%s_line", name)},
            (CcdBound){ccd_core_constant(core, 0), ""});
        runs =
            ccd_hdl_and(plan->hdl, within, count_stages(plan, &use, facts->stages, starts, name));
    }

    Slot *const slot = lay_stages(plan, use, runs, CCD_HDL_TRUE);
    if (facts->stages_fill && !is_last)
        slot->cut[field - core->fields] =
            ccd_hdl_and(plan->hdl, within, ccd_core_is_last(core, &core->line, section->end_line));
}

/* In the order of ccd_table_draw(). */
static void lay_field(Plan *plan, const CcdCoreField *field)
{
    CcdCore *const core = plan->core;
    const CcdTablePart *const table = core->table;

    plan->field = field;
    plan->height[LINES] = plan->height[OVERLAYS] = 0;
    for (CcdIndex i = 0; i < table->regions.count; i++)
        lay_region(plan, &table->regions.items[i]);
    for (CcdIndex i = 0; i < field->facts->section_count; i++)
        lay_section(plan, i);
    for (CcdIndex i = 0; i < field->facts->regions.count; i++)
        lay_region(plan, &field->facts->regions.items[i]);
    if (table->shutter != CCD_NONE)
        lay_lines(plan, table->shutter, ccd_core_shutter_pulses(core));
    if (field->facts->readout != CCD_NONE)
        lay_lines(plan, field->facts->readout,
                  ccd_hdl_and(plan->hdl, ccd_core_at_readout(core, field), core->reads_out));
}

/* It counts through the first copy again for each further one, and stops at its highest value. */
static CcdCoreCounter count_copies(CcdCore *core, const CcdPattern *pattern, CcdCoreCounter outer)
{
    CcdHdl *const hdl = core->hdl;
    const CcdBound copies =
        ccd_core_bound(core, pattern->copies, ccd_hdl_text(hdl, "%s_copies", pattern->name));
    CcdBound first = {NULL, ccd_hdl_text(hdl, "%s_copy_start", pattern->name)};
    gint64 highest = 0;

    if (copies.value->high <= 1 || pattern->pulse_count == 0)
        return outer;
    for (const CcdPulse *pulse = pattern->pulses; pulse < pattern->pulses + pattern->pulse_count;
         pulse++) {
        const CcdValue *const from = ccd_core_value(core, pulse->from);
        first.value =
            first.value ? ccd_value_of(&core->values, CCD_VALUE_MIN, first.value, from) : from;
        highest =
            MAX(highest, pulse->to_end ? from->high + 1 : ccd_core_value(core, pulse->to)->high);
    }

    const CcdBound end = {
        ccd_value_add(&core->values, first.value, 1, ccd_core_value(core, pattern->pitch)),
        ccd_hdl_text(hdl, "%s_copy_end", pattern->name)};
    CcdCoreCounter clock = ccd_core_counter(core, ccd_hdl_text(hdl, "%s_copy_clock", pattern->name),
                                            MAX(highest, end.value->high), NULL);
    const CcdCoreCounter copy = ccd_core_counter(core, ccd_hdl_text(hdl, "%s_copy", pattern->name),
                                                 copies.value->high, outer.restarts);
    const char *const again =
        ccd_hdl_net(hdl, ccd_hdl_text(hdl, "%s_again", pattern->name), 1, CCD_DEPTH_SECOND,
                    ccd_hdl_and(hdl, ccd_core_is_last(core, &clock, end),
                                ccd_hdl_not(hdl, ccd_core_is_last(core, &copy, copies))));
    const char *const zero = ccd_hdl_literal(hdl, clock.width, 0);
    const char *const stopped = ccd_hdl_net(hdl, ccd_hdl_text(hdl, "%s_over", pattern->name), 1,
                                            CCD_DEPTH_FIRST, ccd_hdl_text(hdl, "&%s", clock.name));

    clock.restarts = ccd_hdl_or(hdl, outer.restarts, again);
    ccd_core_count(core, &copy, ccd_hdl_and(hdl, "step", clock.restarts), NULL);
    ccd_hdl_register(
        hdl, clock.name, clock.width, zero,
        ccd_hdl_and(hdl, "step", ccd_hdl_or(hdl, outer.restarts, ccd_hdl_not(hdl, stopped))),
        ccd_hdl_text(hdl, "%s ? %s : %s ? %s : %s + 1'b1", outer.restarts, zero, again,
                     ccd_core_held(core, first, clock.width), clock.name));
    ccd_hdl_explain(
        hdl, clock.name,
        ccd_hdl_text(hdl, "%s: the clock, which goes back for each copy.", pattern->label));
    return clock;
}

static const char *any_slot(const Plan *plan, const Slot *like, gboolean is_cut)
{
    const GPtrArray *const slots = plan->stacks[OVERLAYS];
    const char *any = CCD_HDL_FALSE;

    for (guint i = 0; i < slots->len; i++) {
        const Slot *const slot = slots->pdata[i];
        if (slot->layer.pattern == like->layer.pattern && slot->copy == like->copy)
            any = ccd_hdl_or(
                plan->hdl, any,
                ccd_hdl_net(plan->hdl,
                            ccd_hdl_text(plan->hdl, is_cut ? "%s_closing" : "%s_on",
                                         slot->layer.pattern->name),
                            1, CCD_DEPTH_SECOND,
                            ccd_core_by_field(plan->core, is_cut ? slot->cut : slot->runs)));
    }
    return any;
}

static CcdCoreCounter count_stage(const Plan *plan, const Slot *slot)
{
    CcdCore *const core = plan->core;
    CcdHdl *const hdl = plan->hdl;
    const CcdPattern *const pattern = slot->layer.pattern;
    const CcdBound length =
        ccd_core_bound(core, pattern->length, ccd_hdl_text(hdl, "%s_clocks", pattern->name));
    CcdCoreCounter clock = ccd_core_counter(core, ccd_hdl_text(hdl, "%s_clock", pattern->name),
                                            length.value->high, NULL);
    const char *const ends = ccd_core_is_last(core, &clock, length);
    const char *restarts = ccd_hdl_or(hdl, ends, ccd_hdl_not(hdl, any_slot(plan, slot, FALSE)));

    if (core->whole_stages != NULL)
        ccd_hdl_assign(hdl, "stage_ends", 1, CCD_DEPTH_WIRE, ends);
    restarts = ccd_hdl_or(
        hdl, restarts,
        ccd_hdl_and(hdl, "line_ends", ccd_hdl_or(hdl, "last_line", any_slot(plan, slot, TRUE))));
    clock.restarts = ccd_hdl_net(hdl, ccd_hdl_text(hdl, "%s_restarts", pattern->name), 1,
                                 CCD_DEPTH_LAST, restarts);
    ccd_core_count(core, &clock, "step",
                   ccd_hdl_text(hdl, "%s: clocks since the stage began.", pattern->label));
    return clock;
}

static void add_counter(const Plan *plan, const GPtrArray *slots, guint index)
{
    CcdCore *const core = plan->core;
    Slot *const slot = slots->pdata[index];
    const CcdPattern *const pattern = slot->layer.pattern;

    for (guint i = 0; i < index; i++) {
        const Slot *const other = slots->pdata[i];
        if (other->layer.pattern == pattern && other->copy == slot->copy) {
            slot->layer.counter = other->layer.counter;
            slot->layer.begins = other->layer.begins;
            return;
        }
    }

    const CcdCoreCounter outer =
        slots == plan->stacks[OVERLAYS] ? count_stage(plan, slot) : core->clock;
    slot->layer.begins = ccd_core_is_at(core, &outer, (CcdBound){ccd_core_constant(core, 0), ""});
    slot->layer.counter = count_copies(core, pattern, outer);
}

GArray *ccd_core_add_layers(CcdCore *core)
{
    CcdHdl *const hdl = core->hdl;
    g_autoptr(GPtrArray) lines = g_ptr_array_new_with_free_func(free_slot);
    g_autoptr(GPtrArray) overlays = g_ptr_array_new_with_free_func(free_slot);
    g_autoptr(GArray) uses = g_array_new(FALSE, FALSE, sizeof(StageUse));
    Plan plan = {.core = core, .hdl = hdl, .stacks = {lines, overlays}, .uses = uses};
    GArray *const layers = g_array_new(FALSE, FALSE, sizeof(CcdCoreLayer));

    ccd_hdl_enter(hdl, CCD_HDL_PATTERNS);
    for (gint32 i = 0; i < core->field_count; i++)
        lay_field(&plan, &core->fields[i]);
    for (Stack stack = 0; stack < STACK_COUNT; stack++) {
        for (guint i = 0; i < plan.stacks[stack]->len; i++) {
            Slot *const slot = plan.stacks[stack]->pdata[i];
            const CcdPattern *const pattern = slot->layer.pattern;
            const char *const name =
                pattern ? pattern->name : core->device->signals[slot->layer.hold->signal].name;

            slot->layer.shows = ccd_hdl_net(hdl, ccd_hdl_text(hdl, "%s_on", name), 1,
                                            CCD_DEPTH_SECOND, ccd_core_by_field(core, slot->shows));
            if (pattern != NULL)
                add_counter(&plan, plan.stacks[stack], i);
            g_array_append_val(layers, slot->layer);
        }
    }
    for (CcdIndex i = 0; i < core->table->forcing_count; i++) {
        const CcdTableForcing *const forcing = &core->table->forcings[i];
        const CcdCoreLayer layer = {.state = &core->device->states[forcing->state],
                                    .shows = ccd_core_condition(core, &forcing->when, TRUE)};
        g_array_append_val(layers, layer);
    }
    return layers;
}
