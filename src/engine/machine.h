/* A chip as it runs: what a sequencer may read and change. See sequencer.h. */
#pragma once

#include "device/state.h"
#include "engine/raster.h"

typedef struct CcdMachine CcdMachine;

const CcdState *ccd_machine_state(const CcdMachine *machine);
gpointer ccd_machine_plan(CcdMachine *machine);
gpointer ccd_machine_memory(CcdMachine *machine);

/* The value in force; and the one last written, or on the pin, which may still await its latch. */
gint32 ccd_machine_setting(const CcdMachine *machine, const char *name);
gint32 ccd_machine_written(const CcdMachine *machine, const char *name);

/* For a field that loads even from a word that the chip refuses. It still awaits its latch. */
void ccd_machine_write(CcdMachine *machine, const char *name, gint32 value);

/* Puts in force what was written to the settings that have this latch point. */
void ccd_machine_latch(CcdMachine *machine, const char *latch);

/* Whether that would do anything. */
gboolean ccd_machine_awaits(const CcdMachine *machine, const char *latch);

/* Puts every field of every word at its reset value, at once. */
void ccd_machine_reset_fields(CcdMachine *machine);

/* Only from `offer_points`. Places that have passed, or lie outside the field, are left out; those
 * on the same clock are reached in the order offered. The second offers `clock` of every line. */
void ccd_machine_offer(CcdMachine *machine, gint32 id, CcdFieldPoint point);
void ccd_machine_offer_each_line(CcdMachine *machine, gint32 id, CcdMark clock);

/* Where the machine is in its field; between two clocks, at the earlier. */
gint32 ccd_machine_line(const CcdMachine *machine);
gint32 ccd_machine_clock(const CcdMachine *machine);

/* For measuring a pin's pulse in a diagnostic; never for the state, which has to recur. How long
 * ago the pin changed, and how long it held the level before; CCD_TICKS_HORIZON for "for ever". */
CcdTicks ccd_machine_pin_age(const CcdMachine *machine, const char *pin);
CcdTicks ccd_machine_pin_former_width(const CcdMachine *machine, const char *pin);

/* Marks the event that last changed this pin as ignored, or as taking effect now. `reason` is a
 * static or translated text. */
void ccd_machine_ignore_pin(CcdMachine *machine, const char *pin, const char *reason);
void ccd_machine_credit_pin(CcdMachine *machine, const char *pin);

/* For a pulse whose fate is settled only after its pin may have moved again. A ticket stands for
 * the event that last changed the pin; it is 0 if none has. Clear it from the memory once used. */
gint32 ccd_machine_pin_ticket(const CcdMachine *machine, const char *pin);
void ccd_machine_ignore_ticket(CcdMachine *machine, gint32 ticket, const char *reason);
void ccd_machine_credit_ticket(CcdMachine *machine, gint32 ticket);

/* Takes `error`, with which the whole timeline then fails: the settings in force cannot be drawn.
 * The sequencer must still give some shape, so that the engine can run to its end. */
void ccd_machine_refuse(CcdMachine *machine, GError *error);

/* Reports a finding at the present time. A code counts once between one event and the next. */
void ccd_machine_diagnose(CcdMachine *machine, const CcdDiagnostic *finding, const char *format,
                          ...) G_GNUC_PRINTF(3, 4);
