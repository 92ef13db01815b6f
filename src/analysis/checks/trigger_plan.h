/* Works out when the exposure starts and ends after a trigger that is not synchronised to the part.
 */
#pragma once

#include "device/setup.h"

typedef enum {
    CCD_TRIGGER_EARLIEST_START,
    CCD_TRIGGER_LATEST_START, /* Also where the window for a flash opens */
    CCD_TRIGGER_EARLIEST_END, /* Where that window closes */
    CCD_TRIGGER_SHORTEST_PERIOD,
    CCD_TRIGGER_SHORTEST_LOW,
    CCD_TRIGGER_FIGURE_COUNT,
} CcdTriggerFigure;

/* Times count from the trigger's rise. The period is for pulses of the shortest low; a longer low
 * adds to it. With an `end_pin`, the earliest end and the period count from that pin's fall. */
typedef struct {
    const char *pin;
    const char *end_pin; /* NULL when the shutter setting ends the exposure */
    const char *refusal; /* Why triggers are ignored; if not NULL, there are no figures */
    gint64 ticks_per_second;
    CcdTicks ticks[CCD_TRIGGER_FIGURE_COUNT];
    gboolean assumed[CCD_TRIGGER_FIGURE_COUNT];
    GArray *assumptions; /* Of CcdIndex: the assumed parameters that any figure rests on */
} CcdTriggerPlan;

/* NULL for a part with no trigger input. `values` has one entry for each setting. */
CcdTriggerPlan *ccd_trigger_plan_new(const CcdParameters *parameters, const gint32 *values);
void ccd_trigger_plan_free(CcdTriggerPlan *plan);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdTriggerPlan, ccd_trigger_plan_free)

/* FALSE when the exposure is shorter than the uncertainty of its start, or triggers are ignored. */
gboolean ccd_trigger_plan_has_window(const CcdTriggerPlan *plan);

/* Whether an event moves the part's trigger input. */
gboolean ccd_event_is_trigger(const CcdSetup *setup, guint index);
