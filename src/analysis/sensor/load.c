#include "analysis/sensor/load.h"

#include "analysis/frame_shift.h"

static void add_charge(CcdCharge *sum, const CcdCharge *more)
{
    if (more->effective + more->black == 0)
        return;

    const gboolean first = sum->effective + sum->black == 0;
    sum->first_row = first ? more->first_row : MIN(sum->first_row, more->first_row);
    sum->last_row = MAX(sum->last_row, more->last_row);
    sum->effective += more->effective;
    sum->black += more->black;
}

gint32 ccd_load_stage_of(const CcdLoad *load, gint32 row)
{
    const CcdSensor *const sensor = load->sensor;
    const gint32 place = row % sensor->row_cycle;

    if (!(load->rows >> place & 1))
        return -1;
    return MAX((row + sensor->rows.dummy) / sensor->rows_per_stage + load->delays[place], 0);
}

/* Of two pins that read one row, the first in the sensor's list counts. */
static void take_pin(CcdLoad *load, gint32 pin, gint32 delay)
{
    const CcdSensor *const sensor = load->sensor;
    guint64 rows = sensor->pins[pin].rows;

    for (gint32 other = 0; other < pin; other++)
        rows &= (load->pins >> other & 1) ? ~sensor->pins[other].rows : G_MAXUINT64;
    for (gint32 place = 0; place < sensor->row_cycle; place++) {
        if (rows >> place & 1)
            load->delays[place] = delay;
    }
    load->rows |= rows;
    load->pins |= 1U << pin;
}

static gint32 next_pin(const CcdReadout *readout, guint32 pins)
{
    gint32 next = g_bit_nth_lsf(pins, -1);

    for (gint32 pin = next; pin >= 0; pin = g_bit_nth_lsf(pins, pin)) {
        if (readout->starts[pin] < readout->starts[next])
            next = pin;
    }
    return next;
}

/* Returns the longest delay. */
static gint32 take_pulses(CcdLoad *load, CcdWell *well, const CcdReadout *readout, CcdTicks limit)
{
    const CcdSensor *const sensor = load->sensor;
    gint32 longest = 0;

    for (guint32 pins = readout->pins; pins != 0;) {
        const gint32 pin = next_pin(readout, pins);
        const CcdTicks start = readout->starts[pin];
        CcdSpan transfer;

        if (start >= limit)
            break;
        pins &= ~(1U << pin);
        while (ccd_well_next_transfer(well, start + 1, &transfer))
            continue;
        if (well->state == CCD_WELL_SOUND && !(well->high_pins >> pin & 1)) {
            well->state = CCD_WELL_UNREAD;
            well->edge = (CcdWellEdge){start, pin, readout->first.origin};
        }
        /* The pin's first electrode that is not behind the well. */
        const gint32 delay =
            (gint32)-ccd_floor_divide(sensor->pins[pin].phase - well->tail, sensor->phase_count);
        take_pin(load, pin, delay);
        longest = MAX(longest, delay);
    }
    return longest;
}

/* Follows the image register as a sensor of its own, until it stops or `limit`. */
static CcdWell follow_image(const CcdSensorDrive *drive, CcdTicks start, CcdTicks limit)
{
    const gint32 offset = drive->sensor->pin_count;
    CcdSensor sensor = *drive->sensor;
    CcdSensorDrive image = {.sensor = &sensor};
    CcdSpan transfer;
    CcdWell well;

    sensor.pin_count = sensor.image_pin_count;
    sensor.phase_count = sensor.image_phase_count;
    for (gint32 pin = 0; pin < sensor.pin_count; pin++) {
        sensor.pins[pin] = drive->sensor->pins[offset + pin];
        image.wells[pin] = drive->wells[offset + pin];
    }
    ccd_well_start_exposed(&well, &image, start);
    while (well.transfers < sensor.storage_rows && ccd_well_next_transfer(&well, limit, &transfer))
        continue;
    well.edge.pin += offset;
    well.drive = NULL;
    return well;
}

/* When a register starts to move: its other phases may lead the one that a shift is found on. */
static CcdTicks shift_start(const CcdSensorDrive *drive, const CcdReadout *readout, CcdTicks period)
{
    CcdTicks start = readout->first.time;
    CcdEdge edge;

    for (gint32 pin = drive->sensor->pin_count; pin < ccd_sensor_all_pins(drive->sensor); pin++) {
        if (ccd_trace_next_edge(drive->wells[pin].trace, readout->first.time - period, &edge))
            start = MIN(start, edge.time);
    }
    return start;
}

/* The two registers act as one while they move in step, so the rows start behind the storage. */
static void take_frame_shift(CcdWell *well, const CcdSensorDrive *drive, const CcdReadout *readout,
                             CcdTicks limit)
{
    const CcdSensorAxis *const rows = &drive->sensor->rows;
    const CcdTicks period = ccd_frame_shift_period(drive->taps.gates[0].trace);
    const CcdTicks start = shift_start(drive, readout, period);
    const CcdTicks end = MIN(readout->last.time + period, limit);
    const CcdWell image = follow_image(drive, start, end);
    CcdSpan transfer;

    ccd_well_start_exposed(well, drive, start);
    while (well->transfers < image.transfers && ccd_well_next_transfer(well, end, &transfer))
        continue;
    if (well->state != CCD_WELL_SOUND || (image.state == CCD_WELL_SOUND && end == limit))
        return;
    if (image.state != CCD_WELL_SOUND) {
        well->state = image.state;
        well->edge = image.edge;
    } else if (image.transfers < rows->dummy + rows->front_black + rows->effective) {
        well->state = CCD_WELL_UNSHIFTED;
        well->edge = image.edge;
    } else if (well->transfers < image.transfers) {
        well->state = CCD_WELL_UNSTORED;
    }
}

/* Returns the longest delay. */
static gint32 take_charge(CcdLoad *load, CcdWell *well, const CcdSensorDrive *drive,
                          const CcdReadout *readout, CcdTicks limit)
{
    const CcdSensor *const sensor = drive->sensor;

    if (sensor->kind == CCD_SENSOR_INTERLINE) {
        ccd_well_start(well, drive, readout->first.time, readout->first_pin);
        well->edge.origin = readout->first.origin;
        return take_pulses(load, well, readout, limit);
    }
    if (sensor->kind == CCD_SENSOR_FRAME_TRANSFER)
        take_frame_shift(well, drive, readout, limit);
    else if (sensor->kind == CCD_SENSOR_FULL_FRAME)
        ccd_well_start_exposed(well, drive, readout->first.time);
    else
        *well = (CcdWell){.drive = drive, .edge = {readout->first.time, 0, readout->first.origin}};
    take_pin(load, 0, sensor->storage_rows);
    return sensor->storage_rows;
}

void ccd_load_read(CcdLoad *load, CcdWell *well, const CcdSensorDrive *drive,
                   const CcdReadout *readout, CcdTicks limit)
{
    const CcdSensor *const sensor = drive->sensor;
    const gint32 rows = ccd_sensor_axis_cells(&sensor->rows);

    *load = (CcdLoad){.sensor = sensor};

    const gint32 delay = take_charge(load, well, drive, readout, limit);
    const gint32 room = (rows + sensor->rows.dummy) / sensor->rows_per_stage + delay + 1;
    load->stages = g_new0(CcdCharge, (gsize)room);
    for (gint32 place = 0; place < sensor->row_cycle; place++) {
        for (gint32 row = place; (load->rows >> place & 1) && row < rows;
             row += sensor->row_cycle) {
            const gint32 stage = ccd_load_stage_of(load, row);
            const gboolean effective = ccd_sensor_row_is_effective(sensor, row);

            add_charge(&load->stages[stage], &(CcdCharge){effective, !effective, row, row});
            load->stage_count = MAX(load->stage_count, stage + 1);
            if (effective)
                load->effective_stages = MAX(load->effective_stages, stage + 1);
        }
    }
}

void ccd_load_clear(CcdLoad *load)
{
    g_clear_pointer(&load->stages, g_free);
}

CcdCharge ccd_load_sum(const CcdLoad *load, gint64 first_stage, gint64 count)
{
    const gint64 end = MIN(first_stage + count, load->stage_count);
    CcdCharge sum = {0};

    for (gint64 stage = MAX(first_stage, 0); stage < end; stage++)
        add_charge(&sum, &load->stages[stage]);
    return sum;
}

gint32 ccd_load_lines_before(const CcdLoad *load, gint64 stage, gint64 transfers)
{
    gint32 lines = 0;

    for (; stage > 0; stage -= transfers)
        lines += ccd_load_sum(load, stage - transfers, transfers).effective > 0;
    return lines;
}

gint32 ccd_load_lines_from(const CcdLoad *load, gint64 stage, gint64 transfers)
{
    gint32 lines = 0;

    for (; stage < load->stage_count; stage += transfers)
        lines += ccd_load_sum(load, stage, transfers).effective > 0;
    return lines;
}
