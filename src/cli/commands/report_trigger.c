#include "cli/commands/report_trigger.h"

#include "analysis/checks/trigger_text.h"
#include "cli/table.h"

#include <glib/gi18n-lib.h>

static const char *assumption_name(const CcdModel *model, const CcdTriggerPlan *plan, guint index)
{
    return model->setup->device->parameters[g_array_index(plan->assumptions, CcdIndex, index)].name;
}

void ccd_report_trigger_json(json_object *json, const CcdModel *model)
{
    g_autoptr(CcdTriggerPlan) plan = ccd_trigger_plan_new(model->setup->parameters, model->values);

    if (plan == NULL)
        return;

    const gboolean taken = plan->refusal == NULL;
    const gboolean timed = taken && plan->end_pin == NULL;
    const gboolean window = ccd_trigger_plan_has_window(plan);
    const struct {
        const char *key;
        CcdTriggerFigure figure;
        gboolean exists;
    } members[] = {
        {"earliest_start_s", CCD_TRIGGER_EARLIEST_START, taken},
        {"latest_start_s", CCD_TRIGGER_LATEST_START, taken},
        {"flash_from_s", CCD_TRIGGER_LATEST_START, window},
        {"flash_to_s", CCD_TRIGGER_EARLIEST_END, window && timed},
        {"shortest_period_s", CCD_TRIGGER_SHORTEST_PERIOD, timed},
        {"shortest_pause_s", CCD_TRIGGER_SHORTEST_PERIOD, taken && !timed},
        {"shortest_low_s", CCD_TRIGGER_SHORTEST_LOW, taken},
    };

    json_object *const trigger = ccd_json_add_object(json, "trigger");
    ccd_json_add_string(trigger, "ignored", plan->refusal);
    ccd_json_add_string(trigger, "ended_by", plan->end_pin);
    for (gsize i = 0; i < G_N_ELEMENTS(members); i++) {
        if (members[i].exists)
            ccd_json_add_number(
                trigger, members[i].key,
                ccd_ticks_to_seconds(plan->ticks[members[i].figure], plan->ticks_per_second));
        else
            ccd_json_add(trigger, members[i].key, NULL);
    }
    json_object *const assumptions = ccd_json_add_array(trigger, "assumptions");
    for (guint i = 0; i < plan->assumptions->len; i++)
        ccd_json_add_string(assumptions, NULL, assumption_name(model, plan, i));
}

void ccd_report_trigger_text(const CcdModel *model, GString *out)
{
    g_autoptr(CcdTriggerPlan) plan = ccd_trigger_plan_new(model->setup->parameters, model->values);

    if (plan == NULL)
        return;

    g_autoptr(GArray) rows = ccd_format_trigger_plan(plan);
    g_autoptr(CcdTable) table = ccd_table_new(3, NULL);
    g_autoptr(GString) names = g_string_new(NULL);

    for (guint i = 0; i < rows->len; i++) {
        const CcdTriggerRow *const row = &g_array_index(rows, CcdTriggerRow, i);
        g_autofree char *value = g_strconcat(row->value, row->assumed ? " *" : "", NULL);
        ccd_table_add(table, row->label, value, row->detail);
    }
    for (guint i = 0; i < plan->assumptions->len; i++)
        ccd_list_append(names, "%s", assumption_name(model, plan, i));
    if (names->len > 0)
        ccd_table_add(table, _("* Assumed"), NULL, names->str);
    ccd_table_append(table, _("External trigger"), out);
}
