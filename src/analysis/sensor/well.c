#include "analysis/sensor/well.h"

#include <glib/gi18n-lib.h>

/* After so many edges that move nothing, it is worth looking for a repeat. */
#define IDLE_EDGES 64

const char *ccd_well_state_label(CcdWellState state)
{
    static const char *const labels[] = {
        [CCD_WELL_MERGED] = N_("the packets run together"),
        [CCD_WELL_COLLAPSED] = N_("the packets spill"),
        [CCD_WELL_SPLIT] = N_("the packets are split"),
        [CCD_WELL_BACKWARDS] = N_("the packets move backwards"),
        [CCD_WELL_STRANDED] = N_("some packets are left behind"),
        [CCD_WELL_UNREAD] = N_("the readout finds no well"),
        [CCD_WELL_UNSHIFTED] = N_("the frame shift is too short"),
        [CCD_WELL_UNSTORED] = N_("the storage register does not keep up"),
        [CCD_WELL_FORCED] = N_("the vertical clocks are stopped"),
    };

    return state == CCD_WELL_SOUND ? NULL : _(labels[state]);
}

static gint32 phase_count(const CcdWell *well)
{
    return well->drive->sensor->phase_count;
}

static gint32 phase_of(const CcdWell *well, gint64 electrode)
{
    const gint32 count = phase_count(well);
    const gint32 rest = (gint32)(electrode - well->transfers * count) % count;

    return rest < 0 ? rest + count : rest;
}

static guint32 phases_of(const CcdSensor *sensor, guint32 pins)
{
    guint32 phases = 0;

    for (gint32 pin = 0; pin < sensor->pin_count; pin++)
        phases |= (pins >> pin & 1) << sensor->pins[pin].phase;
    return phases;
}

static gboolean is_high(const CcdWell *well, guint32 phases, gint64 electrode)
{
    return (phases >> phase_of(well, electrode) & 1) != 0;
}

static gboolean all_high(const CcdWell *well, guint32 phases)
{
    return phases == (1U << phase_count(well)) - 1;
}

/* Each of two phases has a barrier built in, so no levels can make the packets merge. */
static gboolean is_stepped(const CcdWell *well)
{
    return phase_count(well) <= 2;
}

/* Makes the well the run of high electrodes around one of them. Some phase must be low. */
static void spread(CcdWell *well, guint32 phases, gint64 electrode)
{
    well->tail = well->head = electrode;
    while (is_high(well, phases, well->tail - 1))
        well->tail--;
    while (is_high(well, phases, well->head + 1))
        well->head++;
}

static void start_afresh(CcdWell *well)
{
    const guint32 phases = well->high_phases;
    const gint64 stage = well->transfers * phase_count(well);

    well->tail = well->head = stage;
    if (phases != 0 && !all_high(well, phases))
        spread(well, phases, stage + g_bit_nth_lsf(phases, -1));
    well->furthest_tail = well->tail;
    well->transfer_start = well->edge.time;
}

static void set_level(CcdWell *well, gint32 pin, CcdLevel level)
{
    const guint32 high = (well->drive->wells[pin].levels & CCD_LEVEL_BIT(level)) != 0;

    well->high_pins = (well->high_pins & ~(1U << pin)) | high << pin;
    well->high_phases = phases_of(well->drive->sensor, well->high_pins);
}

static void look_ahead(CcdWell *well, gint32 pin, CcdTicks time)
{
    if (!ccd_trace_next_edge(well->drive->wells[pin].trace, time, &well->coming[pin]))
        well->coming[pin].time = G_MAXINT64;
}

void ccd_well_start(CcdWell *well, const CcdSensorDrive *drive, CcdTicks time, gint32 pin)
{
    *well = (CcdWell){.drive = drive,
                      .empty = pin < 0,
                      .edge = {time, MAX(pin, 0), ccd_origin_of(CCD_CAUSE_PATTERN)},
                      .last_progress = time};
    for (gint32 each = 0; each < drive->sensor->pin_count; each++) {
        set_level(well, each, ccd_trace_level_at(drive->wells[each].trace, time));
        look_ahead(well, each, time);
    }
    start_afresh(well);

    const guint32 phases = well->high_phases;
    well->rests_low = phases == 0 && (is_stepped(well) || drive->sensor->is_mpp);
    if (well->empty)
        return;
    if (all_high(well, phases) && !is_stepped(well))
        well->state = CCD_WELL_MERGED;
    else if (!(well->high_pins >> pin & 1))
        well->state = CCD_WELL_UNREAD;
    else if (is_stepped(well))
        well->tail = well->head = drive->sensor->pins[pin].phase;
    else
        spread(well, phases, drive->sensor->pins[pin].phase);
    well->furthest_tail = well->tail;
}

void ccd_well_start_exposed(CcdWell *well, const CcdSensorDrive *drive, CcdTicks time)
{
    ccd_well_start(well, drive, time - 1, -1);
    well->empty = FALSE;
    well->edge.time = time;

    const guint32 phases = well->high_phases;
    if (all_high(well, phases) && !is_stepped(well))
        well->state = CCD_WELL_MERGED;
    else if (phases == 0 && !well->rests_low)
        well->state = CCD_WELL_COLLAPSED;
}

/* A pin that is low although its phase lies within the well, or -1. */
static gint32 stranded_pin(const CcdWell *well)
{
    const CcdSensor *const sensor = well->drive->sensor;

    for (gint32 pin = 0; pin < sensor->pin_count; pin++) {
        if (sensor->pins[pin].phase == phase_of(well, well->tail) && !(well->high_pins >> pin & 1))
            return pin;
    }
    return -1;
}

/* The packet goes on when the phase ahead is the higher of the two. */
static CcdWellState step_on(CcdWell *well, guint32 phases)
{
    if (is_high(well, phases, well->tail) || !is_high(well, phases, well->tail + 1))
        return CCD_WELL_SOUND;
    well->head = ++well->tail;
    if (stranded_pin(well) < 0)
        return CCD_WELL_SOUND;
    well->edge.pin = stranded_pin(well);
    return CCD_WELL_STRANDED;
}

/* With every phase low, the implants' wells lie under the first. */
static CcdWellState settle(CcdWell *well)
{
    const gint32 phase = phase_of(well, well->tail);

    if (phase > 0 && phase < phase_count(well) - 1)
        return CCD_WELL_COLLAPSED;
    well->tail = well->head = well->tail + (phase > 0);
    return CCD_WELL_SOUND;
}

static CcdWellState reshape(CcdWell *well, guint32 old_phases)
{
    const guint32 phases = well->high_phases;
    const gboolean is_mpp = well->drive->sensor->is_mpp;
    const gint64 old_tail = well->tail;
    gint64 first = well->tail;
    gint64 last = well->head + (is_mpp && old_phases == 0);

    if (is_stepped(well))
        return step_on(well, phases);
    if (is_mpp && phases == 0)
        return settle(well);
    if (all_high(well, phases))
        return CCD_WELL_MERGED;
    while (first <= last && !is_high(well, phases, first))
        first++;
    if (first > last)
        return CCD_WELL_COLLAPSED;
    while (!is_high(well, phases, last))
        last--;
    spread(well, phases, first);
    if (well->head < last)
        return CCD_WELL_SPLIT;
    if (well->head < well->furthest_tail)
        return CCD_WELL_BACKWARDS;
    if (well->tail > old_tail && stranded_pin(well) >= 0) {
        well->edge.pin = stranded_pin(well);
        return CCD_WELL_STRANDED;
    }
    return CCD_WELL_SOUND;
}

/* Takes all the edges of the next moment that has any. */
static gboolean take_edges(CcdWell *well, CcdTicks limit)
{
    const gint32 pin_count = well->drive->sensor->pin_count;
    const guint32 old_phases = well->high_phases;
    CcdTicks time = limit;
    gboolean forced = FALSE;

    for (gint32 pin = 0; pin < pin_count; pin++)
        time = MIN(time, well->coming[pin].time);
    if (time == limit)
        return FALSE;

    for (gint32 pin = pin_count - 1; pin >= 0; pin--) {
        const CcdEdge *const edge = &well->coming[pin];
        if (edge->time != time)
            continue;
        well->edge = (CcdWellEdge){time, pin, edge->origin};
        forced |= edge->origin.cause == CCD_CAUSE_FORCED;
        set_level(well, pin, edge->after);
        look_ahead(well, pin, time);
    }
    well->state = forced ? CCD_WELL_FORCED : reshape(well, old_phases);
    if (well->empty && well->state != CCD_WELL_SOUND) {
        well->state = CCD_WELL_SOUND;
        start_afresh(well);
    }
    return well->state == CCD_WELL_SOUND;
}

gboolean ccd_well_repeat(const CcdWell *well, CcdTicks longest_period, CcdRepeat *repeat)
{
    const CcdTrace *traces[CCD_MAX_DRIVE_TRACES];

    ccd_sensor_drive_traces(well->drive, traces);
    return ccd_traces_repeat_around(traces, (gsize)well->drive->sensor->pin_count, well->edge.time,
                                    longest_period, repeat) &&
           repeat->span.start < well->edge.time - repeat->period;
}

void ccd_well_leap(CcdWell *well, CcdTicks ticks, gint64 transfers)
{
    const gint64 electrodes = transfers * phase_count(well);

    well->edge.time += ticks;
    well->transfers += transfers;
    well->tail += electrodes;
    well->head += electrodes;
    well->furthest_tail += electrodes;
    if (transfers > 0)
        well->last_progress += ticks;
    for (gint32 pin = 0; pin < well->drive->sensor->pin_count; pin++)
        look_ahead(well, pin, well->edge.time);
}

/* A whole period that moved nothing will move nothing the next time either. */
static void skip_idling(CcdWell *well, CcdTicks limit)
{
    const CcdTicks now = well->edge.time;
    CcdRepeat repeat;

    if (ccd_well_repeat(well, now - well->last_progress - 1, &repeat)) {
        const CcdTicks room = MIN(repeat.span.end, limit) - 1 - now;
        ccd_well_leap(well, room - room % repeat.period, 0);
    }
}

/* A well may widen and narrow again, as for a readout. Only the last widening starts a transfer. */
static gboolean leaves_rest(const CcdWell *well, guint32 old_phases, gint64 old_head)
{
    if (well->rests_low)
        return old_phases == 0;
    return is_stepped(well) ? old_phases == 1 && well->high_phases != 1 : well->head > old_head;
}

/* Where all phases rest low, the last electrode keeps its packet until it falls. */
static gboolean has_left(const CcdWell *well, gint64 stage)
{
    const gint64 next = stage + phase_count(well);

    return well->tail > next || (well->tail == next &&
                                 !(well->rests_low && is_stepped(well) && (well->high_phases & 1)));
}

gboolean ccd_well_next_transfer(CcdWell *well, CcdTicks limit, CcdSpan *transfer)
{
    for (gint64 edges = 1; well->state == CCD_WELL_SOUND; edges++) {
        const gint64 stage = well->transfers * phase_count(well);
        const gint64 old_head = well->head;
        const guint32 old_phases = well->high_phases;
        const gboolean resting = well->furthest_tail <= stage;

        if (!take_edges(well, limit))
            return FALSE;
        if (resting && leaves_rest(well, old_phases, old_head))
            well->transfer_start = well->edge.time;
        well->furthest_tail = MAX(well->furthest_tail, well->tail);
        if (has_left(well, stage)) {
            *transfer = (CcdSpan){well->transfer_start, well->edge.time};
            well->transfers++;
            well->transfer_start = well->last_progress = well->edge.time;
            return TRUE;
        }
        if (edges % IDLE_EDGES == 0)
            skip_idling(well, limit);
    }
    return FALSE;
}
