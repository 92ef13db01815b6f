/* A list of events as it is being written, with the waveform that it gives so far. */
#pragma once

#include "analysis/solver/shutter.h"

typedef struct {
    CcdSetup *setup;
    CcdTimeline *timeline;
    CcdShutter *base;       /* Of the settings that the steps start from */
    gint32 *written;        /* Each setting as last written */
    gint64 field;           /* The first that is free: the next write is to act in it */
    gint32 step;            /* The one that new events belong to, from 1 */
    gboolean leaves_charge; /* The mode in force leaves rows in the vertical register */
    GError *error;          /* The first failure. From then on, nothing more is added */
} CcdScript;

void ccd_script_clear(CcdScript *script);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CcdScript, ccd_script_clear)

/* Starts from the setup's settings and its first `raw_count` events. */
gboolean ccd_script_start(CcdScript *script, const CcdSetup *setup, guint raw_count);

void ccd_script_fail(CcdScript *script, const char *format, ...) G_GNUC_PRINTF(2, 3);

CcdRasterPlace ccd_script_locate(const CcdScript *script, CcdTicks time);
CcdTicks ccd_script_time(const CcdScript *script, CcdRasterPoint point);

/* Halfway from the readout to the field's end, which is well clear of every latch point. */
CcdRasterPoint ccd_script_mid_field(const CcdScript *script, gint64 field);

/* Sends whatever differs from `values` in the field before `script->field`. That moves on if the
 * write has to wait. */
void ccd_script_write(CcdScript *script, const gint32 *values, const char *label);

/* With a width that is not 0, the pin returns after it. */
void ccd_script_set_pin(CcdScript *script, CcdRasterPoint at, CcdAssignment pin, CcdSeconds width,
                        const char *label);

/* Moves the event that was added last. */
void ccd_script_move_last(CcdScript *script, CcdRasterPoint at);

/* Puts the events from `first` on in order of time. Nothing may be added afterwards. */
void ccd_script_sort(CcdScript *script, guint first);
