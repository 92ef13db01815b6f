/* Sony CXD2457R, after its datasheet's "Description of Operation", sections 1 to 8.
 *
 * Not modelled:
 * - Output delays of a few nanoseconds, and the unstable clocks around a change of 3MCK.
 * - How FRI and HRI are sampled. They are taken to suit the mode, and FRO and HRO to match them.
 * - Where the counters restart after a reset or sleep: the field under way keeps its lines.
 * - The fall of SEN before each word, which puts the STATUS output high for that word's length.
 * - The colour that ID shows after the second sweep of FS mode: it just alternates. */
#pragma once

#include "engine/sequencer.h"

typedef enum {
    CXD2457R_DRAFT,
    CXD2457R_FINE,
    CXD2457R_FS,
    CXD2457R_DRIVE_COUNT,
} Cxd2457rDrive;

typedef enum {
    CXD2457R_RUNNING,
    CXD2457R_SLEEP,
    CXD2457R_STANDBY,
    CXD2457R_RESET,
} Cxd2457rPower;

/* What the mode word asks for or, while PS is high, the SEN and SSK pins. */
typedef struct {
    gint32 fhigh;
    gint32 three_mck;
    gint32 fine;
    gint32 fs;
    gint32 extra_fields;
} Cxd2457rMode;

typedef struct {
    Cxd2457rMode mode;
    gint32 clock_fhigh; /* The dividers at work, which lag the mode by a few clocks */
    gint32 clock_three_mck;
    gint32 held;           /* One of a slow shutter's fields, in which nothing latches */
    gint32 carried_pulses; /* Shutter pulses from line 0, left over from the field before */
    gint32 pulses;         /* From the line after the readout line, and on into the next field */
    gint32 carried_lines;  /* Picture lines from line 0, left over from the field before */
    gint32 carried_lines_were_read;
    gint32 carried_sweep; /* The field before ended in a line of sweep */
    gint32 switched_fs;   /* FS mode began or ended in this field's latch line */
    gint32 checksum_failed;
} Cxd2457rPlan;

extern const CcdSequencer ccd_cxd2457r_sequencer;

/* geometry.c */
Cxd2457rMode cxd2457r_mode_of(const CcdState *state);
Cxd2457rDrive cxd2457r_drive_of(const Cxd2457rMode *mode);
Cxd2457rPower cxd2457r_power_of(const CcdState *state);
gint32 cxd2457r_clock_mode_number(const Cxd2457rMode *mode); /* 1 to 5; 0 if prohibited */
gint32 cxd2457r_pulse_count(const CcdState *state, const Cxd2457rMode *mode);
gboolean cxd2457r_readout_is_stopped(const CcdState *state);
gboolean cxd2457r_reads_out(const CcdState *state);
CcdMark cxd2457r_field_lines(const CcdState *state, const Cxd2457rMode *mode);
CcdMark cxd2457r_latch_line(const CcdState *state, const Cxd2457rMode *mode);
CcdMark cxd2457r_readout_line(const CcdState *state, const Cxd2457rMode *mode);
CcdFieldPoint cxd2457r_readout_end(const CcdState *state, const Cxd2457rMode *mode);
CcdMark cxd2457r_picture_line(const CcdState *state, const Cxd2457rMode *mode);
CcdMark cxd2457r_picture_end(const CcdState *state, const Cxd2457rMode *mode);
CcdFieldShape cxd2457r_shape(const CcdState *state);
void cxd2457r_shutter_scheme(const CcdState *state, CcdShutterScheme *scheme);
gboolean cxd2457r_check(const CcdState *state, GError **error);

/* diagnose.c */
void cxd2457r_diagnose_mode(CcdMachine *machine);
void cxd2457r_diagnose_shutter(CcdMachine *machine, gint32 pulses_asked);
void cxd2457r_diagnose_power(CcdMachine *machine);
void cxd2457r_diagnose_checksum(CcdMachine *machine, gboolean refused);
void cxd2457r_diagnose_held_write(CcdMachine *machine);

/* Why the serial port takes no word just now, or NULL. */
const char *cxd2457r_diagnose_port(CcdMachine *machine);

/* draw.c */
void cxd2457r_draw(const CcdState *state, CcdPainter *painter);

/* describe.c */
char *cxd2457r_describe_mode(const CcdState *state);
char *cxd2457r_describe_setting(const CcdState *state, const char *setting, gboolean *inactive);
