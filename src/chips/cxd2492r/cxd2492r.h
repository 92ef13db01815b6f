/* Sony CXD2492R, after its datasheet's "Description of Operation" and the notes to its charts.
 *
 * Not modelled:
 * - The test categories, and output delays of a few nanoseconds.
 * - How VD and HD are sampled, so SNCSL changes nothing. External sync is taken to suit the mode.
 * - Where the counters restart after a reset or sleep: the field under way runs on as it began.
 * - ID during a frame shift, where it is drawn low.
 * - The cases, which the text hints at, in which a slow shutter drops the A field's correction. */
#pragma once

#include "engine/sequencer.h"

typedef enum {
    CXD2492R_DRAFT,
    CXD2492R_FRAME,
    CXD2492R_AF1,
    CXD2492R_AF2,
    CXD2492R_DRIVE_COUNT,
} Cxd2492rDrive;

enum {
    CXD2492R_MODE_A_FIELD = 1,
    CXD2492R_MODE_B_FIELD = 2,
    CXD2492R_MODE_BOTH_FIELDS = 3,
    CXD2492R_SMD_OFF = 0,
    CXD2492R_SMD_HTSG = 3,
    CXD2492R_STB_SLEEP = 1,
    CXD2492R_STB_STANDBY = 3,
};

/* Taken at the fall of VD, so that a reset in mid-field does not reshape the field. */
typedef struct {
    gint32 drive; /* A Cxd2492rDrive */
    gint32 pal;
    gint32 alternates; /* MODE 3 */
    gint32 b_field;
    gint32 shift_stages;
    gint32 held; /* One of a slow shutter's fields, in which nothing latches */
    gint32 reads_out;
    gint32 carried_pulses; /* Shutter pulses from line 0, left over from the field before */
    gint32 pulses;         /* Shutter pulses from the line after the readout line */
} Cxd2492rPlan;

extern const CcdSequencer ccd_cxd2492r_sequencer;

/* geometry.c */
Cxd2492rDrive cxd2492r_drive_of(gint32 mode);
gboolean cxd2492r_shutter_is_on(const CcdState *state);
gboolean cxd2492r_is_stopped(const CcdState *state);
gint32 cxd2492r_pulse_count(const CcdState *state, gboolean b_field);
CcdMark cxd2492r_readout_line(const CcdState *state, const Cxd2492rPlan *plan);
CcdMark cxd2492r_sweep_stages(const CcdState *state, const Cxd2492rPlan *plan);
CcdMark cxd2492r_shift_line(const CcdState *state, const Cxd2492rPlan *plan);
CcdMark cxd2492r_transfer_line(const CcdState *state, const Cxd2492rPlan *plan);
CcdMark cxd2492r_full_lines(const CcdState *state, const Cxd2492rPlan *plan);
CcdFieldShape cxd2492r_shape(const CcdState *state);
void cxd2492r_shutter_scheme(const CcdState *state, CcdShutterScheme *scheme);
gboolean cxd2492r_check(const CcdState *state, GError **error);
void cxd2492r_diagnose_field(CcdMachine *machine);

/* draw.c */
void cxd2492r_draw(const CcdState *state, CcdPainter *painter);

/* describe.c */
char *cxd2492r_describe_mode(const CcdState *state);
char *cxd2492r_describe_setting(const CcdState *state, const char *setting, gboolean *inactive);
