#include "analysis/sequence/flash.h"

#include "analysis/checks/trigger_plan.h"
#include "analysis/exposure.h"
#include "base/quantity.h"

#include <glib/gi18n-lib.h>

/* As in the trigger plan, whose times these repeat. */
#define DIGITS 6

/* Each plan takes a simulation for each assumed parameter. */
#define MAX_PLANS 32

static const CcdTriggerPlan *plan_for(GHashTable *plans, const CcdSetup *setup,
                                      const gint32 *values)
{
    g_autoptr(GBytes) key = g_bytes_new(values, ccd_device_values_size(setup->device));
    CcdTriggerPlan *plan = g_hash_table_lookup(plans, key);

    if (plan == NULL && g_hash_table_size(plans) < MAX_PLANS &&
        (plan = ccd_trigger_plan_new(setup->parameters, values)) != NULL)
        g_hash_table_insert(plans, g_steal_pointer(&key), plan);
    return plan;
}

static gboolean find_arrival(const CcdTimeline *timeline, const char *pin, CcdLevel level,
                             CcdTicks from, CcdTicks *time)
{
    const CcdIndex signal = ccd_device_index(ccd_timeline_device(timeline), CCD_LIST_SIGNALS, pin);
    CcdEdge edge;

    if (!ccd_trace_next_arrival(ccd_timeline_trace(timeline, signal), from - 1, level, &edge))
        return FALSE;
    *time = edge.time;
    return TRUE;
}

static gboolean measure(const CcdSetup *setup, const CcdTimeline *timeline, GHashTable *plans,
                        CcdFlash *flash)
{
    const CcdEvent *const event = setup->events->pdata[flash->event];
    const CcdOutcome *const outcome = ccd_timeline_outcome(timeline, flash->event);

    if (outcome->fate != CCD_FATE_APPLIED || !ccd_event_is_trigger(setup, flash->event))
        return FALSE;

    const CcdTriggerPlan *const plan =
        plan_for(plans, setup, ccd_timeline_values_at(timeline, outcome->sent));
    if (plan == NULL || plan->refusal != NULL ||
        !find_arrival(timeline, plan->pin, 1, outcome->sent, &flash->rise) ||
        (!event->has_width && flash->rise != outcome->sent))
        return FALSE;

    const CcdTicks earliest = flash->rise + plan->ticks[CCD_TRIGGER_EARLIEST_START];
    CcdSpan window = {flash->rise + plan->ticks[CCD_TRIGGER_LATEST_START],
                      flash->rise + plan->ticks[CCD_TRIGGER_EARLIEST_END]};
    CcdExposure exposure;

    /* A trigger that comes while the part is busy starts no exposure of its own. */
    if ((plan->end_pin != NULL &&
         !find_arrival(timeline, plan->end_pin, 0, flash->rise, &window.end)) ||
        !ccd_exposure_next(timeline, earliest, &exposure) || exposure.start.time < earliest ||
        exposure.start.time > window.start)
        return FALSE;
    flash->pin = plan->pin;
    flash->window = (CcdSpan){window.start, MAX(window.start, MIN(window.end, exposure.end.time))};
    flash->assumed =
        plan->assumed[CCD_TRIGGER_LATEST_START] || plan->assumed[CCD_TRIGGER_EARLIEST_END];
    return TRUE;
}

GArray *ccd_flashes_find(const CcdSetup *setup, const CcdTimeline *timeline)
{
    g_autoptr(GHashTable) plans =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref,
                              (GDestroyNotify)ccd_trigger_plan_free);
    GArray *const flashes = g_array_new(FALSE, FALSE, sizeof(CcdFlash));

    for (guint i = 0; i < setup->events->len; i++) {
        CcdFlash flash = {.event = i};
        if (measure(setup, timeline, plans, &flash))
            g_array_append_val(flashes, flash);
    }
    return flashes;
}

static gint compare_events(gconstpointer first, gconstpointer second)
{
    const guint a = ((const CcdFlash *)first)->event;
    const guint b = ((const CcdFlash *)second)->event;

    return (a > b) - (a < b);
}

const CcdFlash *ccd_flashes_of_event(const GArray *flashes, guint event)
{
    guint index;

    return g_array_binary_search((GArray *)flashes, &(CcdFlash){.event = event}, compare_events,
                                 &index)
               ? &g_array_index(flashes, CcdFlash, index)
               : NULL;
}

char *ccd_flash_describe(const CcdFlash *flash, gint64 ticks_per_second)
{
    if (flash->window.end == flash->window.start)
        return g_strdup(
            _("No flash window: the exposure is shorter than the uncertainty of its start"));

    g_autofree char *opens = ccd_format_duration(
        ccd_ticks_to_seconds(flash->window.start - flash->rise, ticks_per_second), DIGITS);
    g_autofree char *closes = ccd_format_duration(
        ccd_ticks_to_seconds(flash->window.end - flash->rise, ticks_per_second), DIGITS);
    return g_strdup_printf(_("Fire the flash %s%s to %s after %s rises"),
                           flash->assumed ? "≈ " : "", opens, closes, flash->pin);
}
