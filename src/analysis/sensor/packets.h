/* The charge under the vertical phases at one moment, at the end next to the horizontal register.
 */
#pragma once

#include "analysis/sensor/field.h"

#define CCD_SHOWN_PACKETS 12

typedef struct {
    CcdCharge charge;
    gboolean stale; /* It also holds rows of an older picture */
} CcdPacket;

/* Electrodes count from 0 at phase 0 of the last stage, toward the horizontal register, which
 * starts at the phase count. Packet N lies from `tail` to `head`, less N times the phase count. */
typedef struct {
    guint32 high_phases;  /* Bit N: phase N is high */
    guint32 reading_pins; /* Bit N: pin N is at its readout level */
    CcdWellState state;   /* Unless it is sound, the packets are as they were at the fault */
    gint32 tail;
    gint32 head;
    CcdPacket packets[CCD_SHOWN_PACKETS];
    CcdCharge horizontal; /* What the latest burst has put in the horizontal register */
    gint64 pixels_out;    /* How much of that has been shifted out */
    CcdSpan readout;      /* That the charge came from; empty once the register is */
    gint64 transfers;     /* Since that readout */
} CcdSensorPackets;

/* Just after any edges at `time`. */
CcdSensorPackets ccd_sensor_packets_at(const CcdSensorDrive *drive, CcdTicks time);
