#include "engine/walk.h"

#include "base/error.h"
#include "engine/event_queue.h"
#include "engine/memo.h"

#include <glib/gi18n-lib.h>

/* Far more than any sequencer's cycle: one that gets here has a state that never recurs. */
#define MAX_RUNS_IN_A_CYCLE 100000

#define EVENTS_PER_REPORT 256

typedef struct {
    CcdMachine *machine;
    const CcdSequencer *sequencer;
    CcdRaster *schedule;
    CcdEventQueue queue;
    gboolean takes_events;
    gint64 ticks_per_second;
    GArray *pieces;   /* Of the present field */
    GHashTable *seen; /* A memo of the states since the last event, and the run that each began */
    guint8 *field_state;       /* The machine's bytes as the present field began */
    const CcdDrawing *drawing; /* The last that was looked up */
    gint64 late_event;
    const CcdProgress *progress;
    guint delivered;
} Walk;

static CcdTicks latest_time(const Walk *walk)
{
    return walk->ticks_per_second * CCD_MAX_TIMELINE_S;
}

static CcdQueueCursor cursor_of(const Walk *walk)
{
    const CcdMachine *const machine = walk->machine;

    return (CcdQueueCursor){walk->schedule->end, machine->shape, machine->place, machine->now};
}

static void check_arrival(Walk *walk, guint index)
{
    CcdMachine *const machine = walk->machine;
    const CcdPosition *const at = &((const CcdEvent *)machine->setup->events->pdata[index])->at;
    const CcdRasterPoint here = {walk->schedule->end.by[CCD_BY_FIELDS], ccd_machine_line(machine),
                                 ccd_machine_clock(machine)};
    const CcdDiagnostic finding = {.severity = CCD_SEVERITY_WARNING, .code = "position-overflow"};

    if (at->kind == CCD_POSITION_RASTER && memcmp(&here, &at->point, sizeof here) != 0)
        ccd_machine_diagnose(machine, &finding,
                             _("The event at %lld:%lld:%lld is past the end of its line or field, "
                               "so it counts onward to %lld:%lld:%lld. Use that position if it is "
                               "the one meant."),
                             (long long)at->point.field, (long long)at->point.line,
                             (long long)at->point.clock, (long long)here.field,
                             (long long)here.line, (long long)here.clock);
}

static gboolean deliver_due_events(Walk *walk)
{
    CcdMachine *const machine = walk->machine;
    const CcdQueueCursor cursor = cursor_of(walk);
    gboolean any = FALSE;
    CcdQueued due;

    while (walk->takes_events && ccd_event_queue_take(&walk->queue, &cursor, &due)) {
        const CcdEvent *const event = machine->setup->events->pdata[due.event];
        any = TRUE;
        if (machine->now > latest_time(walk))
            walk->late_event = due.event;
        if (due.is_release) {
            ccd_machine_release(machine, due.event);
            continue;
        }
        ccd_machine_deliver(machine, due.event);
        check_arrival(walk, due.event);
        /* With no events left to take, the walk soon ends. */
        if (++walk->delivered % EVENTS_PER_REPORT == 0 &&
            !ccd_progress_update(walk->progress,
                                 (double)walk->delivered / machine->setup->events->len, NULL))
            walk->takes_events = FALSE;
        if (event->has_width) {
            const CcdTicks width = ccd_ticks_from_seconds(event->width, walk->ticks_per_second);
            ccd_event_queue_add_release(&walk->queue, due.event, machine->now + MAX(width, 1));
        }
    }
    return any;
}

static const CcdDrawing *present_drawing(Walk *walk)
{
    const CcdState *const state = &walk->machine->state;
    const gsize size = walk->machine->drawing_size;

    if (walk->drawing == NULL || memcmp(walk->drawing->state.values, state->values, size) != 0)
        walk->drawing = ccd_schedule_drawing(walk->schedule, state, size);
    return walk->drawing;
}

/* Cuts over to the present state's drawing, if that is another one. */
static void follow_state(Walk *walk, CcdOrigin cut)
{
    CcdMachine *const machine = walk->machine;
    const CcdDrawing *const drawing = present_drawing(walk);
    const CcdTicks start = machine->now - walk->schedule->end.by[CCD_BY_TICKS];
    GArray *const pieces = walk->pieces;

    if (drawing->shape.ticks_per_clock != machine->shape->ticks_per_clock)
        machine->place = ccd_scale(machine->place, drawing->shape.ticks_per_clock,
                                   machine->shape->ticks_per_clock);
    machine->shape = &drawing->shape;
    g_assert(machine->place <=
             ccd_field_shape_clocks(machine->shape) * machine->shape->ticks_per_clock);

    if (pieces->len > 0 && g_array_index(pieces, CcdPiece, pieces->len - 1).start == start)
        g_array_set_size(pieces, pieces->len - 1);
    if (pieces->len == 0 || g_array_index(pieces, CcdPiece, pieces->len - 1).drawing != drawing) {
        const CcdPiece piece = {drawing, start, machine->place, cut};
        g_array_append_val(pieces, piece);
    }
}

/* Moves to the next event or point. FALSE at the end of the field. */
static gboolean advance(Walk *walk, gboolean *eventful)
{
    CcdMachine *const machine = walk->machine;
    const CcdTicks clock = machine->shape->ticks_per_clock;
    const CcdTicks end = ccd_field_shape_clocks(machine->shape) * clock;
    const CcdQueueCursor cursor = cursor_of(walk);
    CcdTicks next = walk->takes_events ? ccd_event_queue_next_place(&walk->queue, &cursor) : end;

    machine->offers.count = 0;
    machine->earliest_clock = MAX(machine->earliest_clock, (machine->place + clock - 1) / clock);
    ccd_machine_call(machine, CCD_CALL_OFFER_POINTS, 0);

    const CcdOffers offers = machine->offers;
    const gboolean point_first = offers.count > 0 && offers.clock * clock < next;
    next = point_first ? offers.clock * clock : next;
    machine->now += next - machine->place;
    machine->place = next;

    if (point_first) {
        machine->earliest_clock = offers.clock + 1;
        for (guint i = 0; i < offers.count; i++)
            ccd_machine_call(machine, CCD_CALL_REACH_POINT, offers.ids[i]);
        follow_state(walk, offers.origin);
    } else if (next < end && deliver_due_events(walk)) {
        *eventful = TRUE;
        follow_state(walk, ccd_origin_of(CCD_CAUSE_EVENT));
    }
    return next < end;
}

static gint64 free_turns(const Walk *walk, CcdCounts start, CcdCounts length)
{
    return walk->takes_events ? ccd_event_queue_free_turns(&walk->queue, start, length)
                              : G_MAXINT64;
}

/* Adds one run: a field, and those like it that the sequencer can skip. */
static void walk_field(Walk *walk)
{
    CcdMachine *const machine = walk->machine;
    const CcdCounts start = walk->schedule->end;

    machine->now = start.by[CCD_BY_TICKS];
    machine->place = 0;
    machine->earliest_clock = 0;
    g_array_set_size(walk->pieces, 0);
    memcpy(walk->field_state, machine->bytes, machine->size);

    gboolean eventful = deliver_due_events(walk);
    ccd_machine_call(machine, CCD_CALL_BEGIN_FIELD, 0);
    follow_state(walk, ccd_origin_of(CCD_CAUSE_EVENT));
    while (advance(walk, &eventful))
        continue;

    const CcdCounts length = {{1, ccd_field_shape_lines(machine->shape),
                               ccd_field_shape_clocks(machine->shape),
                               machine->now - start.by[CCD_BY_TICKS]}};
    gint64 turns = 1;
    if (!eventful)
        *(guint *)ccd_memo_add(walk->seen, walk->field_state, machine->size, sizeof(guint)) =
            walk->schedule->runs->len;
    else if (g_hash_table_size(walk->seen) > 0)
        g_hash_table_remove_all(walk->seen);
    if (!eventful && walk->sequencer->skip_fields != NULL) {
        const gint64 most = MIN(free_turns(walk, start, length) - 1, G_MAXINT32);
        turns += most > 0 ? walk->sequencer->skip_fields(machine, (gint32)most) : 0;
        ccd_machine_shift_latches(machine, start.by[CCD_BY_TICKS],
                                  (turns - 1) * length.by[CCD_BY_TICKS]);
    }
    ccd_schedule_add_fields(walk->schedule,
                            ccd_schedule_field(walk->schedule, walk->pieces, length), turns);
}

static gboolean is_too_late(Walk *walk)
{
    const CcdQueued *const waiting = walk->takes_events ? ccd_event_queue_any(&walk->queue) : NULL;

    if (waiting != NULL && walk->schedule->end.by[CCD_BY_TICKS] > latest_time(walk))
        walk->late_event = waiting->event;
    return walk->late_event >= 0;
}

/* Walks until the state recurs with no event between, and gives the first run of that cycle. */
static guint walk_to_cycle(Walk *walk)
{
    g_hash_table_remove_all(walk->seen);
    while (!is_too_late(walk)) {
        const guint count = g_hash_table_size(walk->seen);
        const guint *const known =
            count > 0 ? ccd_memo_find(walk->seen, walk->machine->bytes, walk->machine->size) : NULL;
        if (known != NULL)
            return *known;
        g_assert(count < MAX_RUNS_IN_A_CYCLE);
        walk_field(walk);
    }
    return 0;
}

static guint first_frame_start(const CcdRaster *schedule, guint cycle)
{
    for (guint i = cycle; i < schedule->runs->len; i++) {
        const CcdField *const field = ccd_schedule_run(schedule, i)->field;
        if (field->pieces[field->piece_count - 1].drawing->shape.starts_frame)
            return i;
    }
    return cycle;
}

/* The settings have been in force for ever: finds their cycle, and lays one turn before time 0. */
static void walk_lead(Walk *walk)
{
    CcdMachine *const machine = walk->machine;

    machine->silent = TRUE;
    if (walk->sequencer->start != NULL)
        walk->sequencer->start(machine);
    machine->shape = &present_drawing(walk)->shape;

    const guint cycle = walk_to_cycle(walk);
    const guint first = first_frame_start(walk->schedule, cycle);
    if (first > 0) {
        /* The machine is back at the cycle's start, so a few more runs bring it to the frame's. */
        for (guint run = cycle; run < first; run++) {
            g_hash_table_remove_all(walk->seen);
            walk_field(walk);
        }
        ccd_schedule_restart(walk->schedule);
        ccd_machine_forget_latches(machine);
        walk_to_cycle(walk);
    }
    ccd_machine_shift_latches(machine, 0, -walk->schedule->end.by[CCD_BY_TICKS]);
    ccd_schedule_end_lead(walk->schedule);
    machine->silent = FALSE;
}

static void walk_events(Walk *walk)
{
    CcdRaster *const schedule = walk->schedule;

    walk->takes_events = TRUE;
    for (guint cycle = walk_to_cycle(walk); walk->late_event < 0; cycle = walk_to_cycle(walk)) {
        const CcdCounts length =
            ccd_counts_add(schedule->end, ccd_schedule_run(schedule, cycle)->start, -1);
        const gint64 to_horizon =
            (CCD_TICKS_HORIZON - schedule->end.by[CCD_BY_TICKS]) / length.by[CCD_BY_TICKS] + 1;
        const gint64 turns = MIN(free_turns(walk, schedule->end, length), to_horizon);
        if (turns > 0) {
            ccd_machine_shift_latches(walk->machine,
                                      ccd_schedule_run(schedule, cycle)->start.by[CCD_BY_TICKS],
                                      turns * length.by[CCD_BY_TICKS]);
            ccd_schedule_add_loop(schedule, cycle, turns);
        }
        if (!walk->takes_events || ccd_event_queue_any(&walk->queue) == NULL)
            return;
    }
}

gboolean ccd_walk(const CcdSetup *setup, const CcdParameters *parameters, CcdRaster *schedule,
                  CcdRecord *record, const CcdProgress *progress, GError **error)
{
    g_autoptr(CcdMachine) machine = ccd_machine_new(setup, parameters, record);
    g_autoptr(GArray) pieces = g_array_new(FALSE, FALSE, sizeof(CcdPiece));
    g_autoptr(GHashTable) seen = ccd_memo_new();
    g_autofree guint8 *field_state = g_malloc(machine->size);
    Walk walk = {
        .machine = machine,
        .sequencer = setup->device->sequencer,
        .schedule = schedule,
        .ticks_per_second = ccd_parameters_oscillator_hz(parameters) * CCD_TICKS_PER_OSCILLATOR,
        .pieces = pieces,
        .seen = seen,
        .field_state = field_state,
        .late_event = -1,
        .progress = progress,
    };

    walk.queue = ccd_event_queue_start(setup->events, walk.ticks_per_second);
    walk_lead(&walk);
    walk_events(&walk);
    ccd_event_queue_clear(&walk.queue);

    if (!ccd_progress_update(progress, 1, error))
        return FALSE;
    if (machine->refusal != NULL) {
        g_propagate_error(error, g_steal_pointer(&machine->refusal));
        return FALSE;
    }
    return walk.late_event < 0 ||
           ccd_fail(error, CCD_ERROR_LIMIT,
                    _("events[%u]: the event lies past the 24 hours of a timeline"),
                    (guint)walk.late_event);
}
