#include "analysis/sensor/packets.h"

static void place_well(CcdSensorPackets *packets, const CcdWell *well)
{
    const gint64 stage = well->transfers * well->drive->sensor->phase_count;

    packets->state = well->state;
    packets->tail = (gint32)(well->tail - stage);
    packets->head = (gint32)(well->head - stage);
}

static void fill_horizontal(CcdSensorPackets *packets, const CcdSensorDrive *drive,
                            const CcdLoad *load, const CcdBurstRun *run, CcdTicks time)
{
    const gint64 last = run->count - 1;
    const CcdSpan shifting = {ccd_burst_run_window(run, last).start, time + 1};
    const gint64 pixels = ccd_sensor_drive_pixels(drive, shifting);

    if (pixels >= ccd_sensor_line_pixels(drive->sensor))
        return;
    packets->horizontal =
        ccd_load_sum(load, run->first_stage + last * run->transfers, run->transfers);
    packets->pixels_out = pixels;
}

static void fill(CcdSensorPackets *packets, const CcdSensorDrive *drive, const CcdReadout *readout,
                 CcdTicks time)
{
    CcdLoad load;
    CcdWell well;

    ccd_load_read(&load, &well, drive, readout, time + 1);

    g_autoptr(GArray) runs = drive->sensor->kind == CCD_SENSOR_LINEAR
                                 ? ccd_bursts_of_single_line(&well, readout, time + 1)
                                 : ccd_bursts_find(&well, time + 1, load.stage_count, G_MAXUINT);
    if (runs->len > 0)
        fill_horizontal(packets, drive, &load, &g_array_index(runs, CcdBurstRun, runs->len - 1),
                        time);
    if (well.transfers < load.stage_count && well.state != CCD_WELL_FORCED) {
        const gint32 stale = ccd_sensor_stale_stages(drive, readout);
        place_well(packets, &well);
        packets->readout = ccd_readout_span(readout);
        packets->transfers = well.transfers;
        for (gint32 i = 0; i < CCD_SHOWN_PACKETS; i++)
            packets->packets[i] =
                (CcdPacket){ccd_load_sum(&load, well.transfers + i, 1), well.transfers + i < stale};
    }
    ccd_load_clear(&load);
}

CcdSensorPackets ccd_sensor_packets_at(const CcdSensorDrive *drive, CcdTicks time)
{
    CcdSensorPackets packets = {0};
    CcdReadout readout;
    CcdWell well;

    ccd_well_start(&well, drive, time, -1);
    place_well(&packets, &well);
    packets.high_phases = well.high_phases;
    for (gint32 pin = 0;
         pin < drive->sensor->pin_count && ccd_sensor_kind_has_photodiodes(drive->sensor->kind);
         pin++)
        packets.reading_pins |= (guint32)ccd_tap_acts(&drive->taps.gates[pin], time) << pin;
    if (ccd_taps_previous_readout(&drive->taps, time, &readout))
        fill(&packets, drive, &readout, time);
    return packets;
}
