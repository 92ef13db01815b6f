#include "analysis/checks/trigger_text.h"

#include "base/quantity.h"

#include <glib/gi18n-lib.h>

#define DIGITS 6

static void clear_row(gpointer data)
{
    CcdTriggerRow *const row = data;

    g_free(row->value);
    g_free(row->detail);
}

static char *figure_text(const CcdTriggerPlan *plan, CcdTriggerFigure figure)
{
    return ccd_format_duration(ccd_ticks_to_seconds(plan->ticks[figure], plan->ticks_per_second),
                               DIGITS);
}

static CcdTriggerRow figure_row(const CcdTriggerPlan *plan, CcdTriggerFigure figure,
                                const char *label, char *detail)
{
    return (CcdTriggerRow){label, figure_text(plan, figure), detail, plan->assumed[figure]};
}

static CcdTriggerRow window_row(const CcdTriggerPlan *plan)
{
    g_autofree char *opens = figure_text(plan, CCD_TRIGGER_LATEST_START);
    g_autofree char *closes = figure_text(plan, CCD_TRIGGER_EARLIEST_END);
    CcdTriggerRow row = {.label = _("Flash window"),
                         .assumed = plan->assumed[CCD_TRIGGER_LATEST_START] ||
                                    plan->assumed[CCD_TRIGGER_EARLIEST_END]};

    if (!ccd_trigger_plan_has_window(plan)) {
        row.value = g_strdup(_("None"));
        row.detail = g_strdup(_("The exposure is shorter than the uncertainty of its start"));
        return row;
    }
    row.value = plan->end_pin != NULL
                    ? g_strdup_printf(_("%s until %s falls"), opens, plan->end_pin)
                    : g_strdup_printf(_("%s to %s"), opens, closes);
    row.detail = g_strdup_printf(_("After %s rises; a flash in here is always caught"), plan->pin);
    return row;
}

static CcdTriggerRow period_row(const CcdTriggerPlan *plan)
{
    const CcdTriggerFigure figure = CCD_TRIGGER_SHORTEST_PERIOD;

    if (plan->end_pin != NULL)
        return figure_row(plan, figure, _("Shortest pause"),
                          g_strdup_printf(_("From the fall of %s to the next rise of %s"),
                                          plan->end_pin, plan->pin));

    g_autofree char *rate = ccd_format_frequency(
        1 / ccd_ticks_to_seconds(plan->ticks[figure], plan->ticks_per_second), 4);
    return figure_row(plan, figure, _("Shortest period"),
                      g_strdup_printf(_("About %s; a longer pulse adds to it"), rate));
}

GArray *ccd_format_trigger_plan(const CcdTriggerPlan *plan)
{
    GArray *const list = g_array_new(FALSE, FALSE, sizeof(CcdTriggerRow));

    g_array_set_clear_func(list, clear_row);
    if (plan->refusal != NULL) {
        const CcdTriggerRow row = {_("Triggers"), g_strdup(_("Ignored")), g_strdup(plan->refusal),
                                   FALSE};
        return g_array_append_val(list, row);
    }

    const CcdTriggerRow rows[] = {
        figure_row(plan, CCD_TRIGGER_EARLIEST_START, _("Earliest start"),
                   g_strdup_printf(_("From the rise of %s to the exposure"), plan->pin)),
        figure_row(plan, CCD_TRIGGER_LATEST_START, _("Latest start"),
                   g_strdup(_("When the rise just misses being sampled"))),
        window_row(plan),
        period_row(plan),
        figure_row(plan, CCD_TRIGGER_SHORTEST_LOW, _("Shortest pulse"),
                   g_strdup_printf(_("How long %s must be low first"), plan->pin)),
    };
    return g_array_append_vals(list, rows, G_N_ELEMENTS(rows));
}
