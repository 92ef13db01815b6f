/* Sony CXD2437TQ, after its datasheet's "Description of Functions", sections 1 to 6.
 *
 * Not modelled:
 * - The test pins, output delays, and the set-up and hold times of HD and VD.
 * - Where the counters resume after standby or reset: the field under way runs on as it began.
 * - What the chip does with a prohibited TRIG or ESG pulse. Here it is ignored, and reported. */
#pragma once

#include "engine/sequencer.h"

#define CXD2437TQ_TICKS_PER_CLOCK ((CcdTicks)2 * CCD_TICKS_PER_OSCILLATOR)

typedef enum {
    CXD2437TQ_SHUTTER_OFF,
    CXD2437TQ_HIGH_SPEED,
    CXD2437TQ_LOW_SPEED,
} Cxd2437tqShutter;

/* A triggered picture while BUSY is high; all zero otherwise. Its lines count from the start of the
 * present field, so they are negative once they lie in an earlier one. */
typedef struct {
    gint32 shutter; /* A Cxd2437tqShutter */
    gint32 discharges;
    gint32 ends_by_esg;
    gint32 cut_line;     /* Where it cut into this field's free-running picture, or 0 */
    gint32 opening_line; /* Holds the pulse that starts the exposure; never below -1 */
    gint32 has_readout;  /* Whether the next is known yet */
    gint32 readout_line;
} Cxd2437tqShot;

/* All but `shot` is for running free, and is zero while BUSY is high. */
typedef struct {
    gint32 reads_out;
    gint32 has_pulses;     /* Shutter pulses follow the readout */
    gint32 carried_pulses; /* Shutter pulses from line 0, left over from the field before */
    Cxd2437tqShot shot;
} Cxd2437tqPlan;

typedef struct {
    gint32 counts_fields; /* A low-speed exposure is running free */
    gint32 fields_exposed;
    gint32 field_changed; /* In mid-field, so that the next will not look the same */

    /* The pins as last seen, and tickets for the edges that have yet to be sampled. */
    gint32 trig;
    gint32 esg;
    gint32 rm;
    gint32 trig_ticket;
    gint32 esg_ticket;

    /* A trigger that was accepted, and awaits its HD or VD. */
    gint32 armed; /* A Cxd2437tqShutter */
    gint32 armed_count;
    gint32 armed_ticket;

    gint32 shot_fields_left; /* Until a triggered low-speed exposure is read out */
} Cxd2437tqMemory;

extern const CcdSequencer ccd_cxd2437tq_sequencer;

/* geometry.c */
Cxd2437tqShutter cxd2437tq_shutter(const CcdState *state);
gboolean cxd2437tq_is_stopped(const CcdState *state);
gint32 cxd2437tq_field_lines(const CcdState *state);
gint32 cxd2437tq_pulse_count(const CcdState *state);
CcdMark cxd2437tq_opening_line(const CcdState *state, const Cxd2437tqShot *shot);
CcdMark cxd2437tq_end_line(const CcdState *state, const Cxd2437tqShot *shot);
CcdFieldShape cxd2437tq_shape(const CcdState *state);
void cxd2437tq_shutter_scheme(const CcdState *state, CcdShutterScheme *scheme);
gboolean cxd2437tq_check(const CcdState *state, GError **error);
void cxd2437tq_diagnose_field(CcdMachine *machine);

/* trigger.c: a triggered picture, from the rise of BUSY to its fall. */
gboolean cxd2437tq_is_busy(const CcdMachine *machine);
void cxd2437tq_arm(CcdMachine *machine, gint32 ticket);
void cxd2437tq_start_shot(CcdMachine *machine);
void cxd2437tq_carry_shot(CcdMachine *machine, gint32 former_field_lines);
void cxd2437tq_end_exposure(CcdMachine *machine, gint32 readout_line);
void cxd2437tq_finish_shot(CcdMachine *machine);
void cxd2437tq_abandon_shot(CcdMachine *machine);
CcdTriggerScheme cxd2437tq_trigger_scheme(const CcdState *state);

/* inputs.c: which pulses on TRIG and ESG count. */
void cxd2437tq_remember_inputs(CcdMachine *machine);
void cxd2437tq_watch_inputs(CcdMachine *machine);
void cxd2437tq_sample_inputs(CcdMachine *machine);

/* draw.c */
void cxd2437tq_draw(const CcdState *state, CcdPainter *painter);

/* describe.c */
char *cxd2437tq_describe_mode(const CcdState *state);
char *cxd2437tq_describe_setting(const CcdState *state, const char *setting, gboolean *inactive);
