/* Sharp LR38620, after its datasheet's "Pin Description" and "Serial Data Control". Those give no
 * edge position at all, so every waveform here rests on assumed parameters.
 *
 * Not modelled:
 * - The test pins, and whatever MD moves.
 * - How VD and HD are sampled. The DSP's sync is taken to suit the mode.
 * - Where the counters restart after a reset or power save: the field under way runs on.
 * - Whether INMD or shutter data is in time when its line starts within the latch delay. It is
 *   drawn as in time, with a warning. */
#pragma once

#include "engine/sequencer.h"

typedef struct {
    gint32 still;       /* Kept apart from INMD, so that a reset does not reshape the field */
    gint32 began_still; /* INMD at the fall of VD, which is before it latches */
    gint32 b_field;
    gint32 id_inverted;    /* An odd number of lines came before this field */
    gint32 readout_due;    /* Not one of a slow shutter's extra fields */
    gint32 reads_out;      /* It is due, and nothing stops it */
    gint32 carried_pulses; /* Shutter pulses wanted from line 0, left over from the field before */
    gint32 pulses;         /* Shutter pulses wanted from the line after the readout line */
} Lr38620Plan;

/* Where things lie in one mode's field. */
typedef struct {
    CcdMark field_lines;
    CcdMark latch_line; /* For shutter data */
    CcdMark readout_line;
    CcdMark readout_clock;
    CcdMark picture_line;
    CcdMark picture_lines;
} Lr38620Layout;

/* A setting that moves a pixel-rate signal. */
typedef struct {
    const char *setting;
    const char *signal;
    const char *parameter;
    gboolean by_quarters; /* The parameter then gives the direction, not the size of a step */
} Lr38620Phase;

#define LR38620_PHASE_COUNT 5

extern const CcdSequencer ccd_lr38620_sequencer;

/* geometry.c */
extern const Lr38620Phase lr38620_phases[LR38620_PHASE_COUNT];

/* In degrees of a clock. */
CcdMark lr38620_phase_delay(const CcdState *state, const Lr38620Phase *phase);
Lr38620Layout lr38620_layout(const CcdState *state, gboolean still);

/* In clocks from the field's start. */
gint64 lr38620_sweep_end(const CcdState *state);
CcdFieldShape lr38620_shape(const CcdState *state);
void lr38620_shutter_scheme(const CcdState *state, CcdShutterScheme *scheme);
gboolean lr38620_check(const CcdState *state, GError **error);

/* diagnose.c. Each is for the moment at which its subject is settled. */
void lr38620_diagnose_sync(CcdMachine *machine);
void lr38620_diagnose_mode(CcdMachine *machine);
void lr38620_diagnose_shutter(CcdMachine *machine);
void lr38620_diagnose_phases(CcdMachine *machine);
void lr38620_diagnose_late_strobe(CcdMachine *machine);

/* draw.c */
void lr38620_draw(const CcdState *state, CcdPainter *painter);

/* describe.c */
char *lr38620_describe_mode(const CcdState *state);
char *lr38620_describe_setting(const CcdState *state, const char *setting, gboolean *inactive);
