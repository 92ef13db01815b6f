#include "analysis/solver/solution_text.h"
#include "analysis/solver/ways.h"
#include "base/quantity.h"
#include "cli/print.h"

#include <glib/gi18n-lib.h>

#define FIGURE_DIGITS 6

typedef struct {
    const CcdShutter *shutter;
    const CcdWays *ways;
    GArray *assumed; /* Of CcdIndex: what the nearest exposure rests on */
} Answer;

/* Does nothing for a NULL `json`, which is null. */
static void write_point(json_object *json, const CcdDevice *device, const CcdShutterPoint *point)
{
    if (json == NULL)
        return;
    ccd_json_add_assignments(json, "settings", device, point->assignments, point->assignment_count);
    ccd_json_add_number(json, "exposure_s", point->exposure_s);
    ccd_json_add_number(json, "frame_rate_hz", point->frame_rate_hz);
}

/* Its settings and events are those of a settings file. */
static void write_hold(json_object *json, const CcdDevice *device, const CcdHoldPlan *plan)
{
    if (plan == NULL) {
        ccd_json_add(json, "hold", NULL);
        return;
    }

    const CcdEvent *const events[] = {plan->hold, plan->release};
    json_object *const hold = ccd_json_add_object(json, "hold");
    ccd_json_add_assignments(hold, "settings", device, plan->start.assignments,
                             plan->start.assignment_count);
    json_object *const list = ccd_json_add_array(hold, "events");
    for (gsize i = 0; i < G_N_ELEMENTS(events); i++) {
        json_object *const item = ccd_json_add_object(list, NULL);
        ccd_json_take_string(item, "at", ccd_position_to_text(&events[i]->at));
        ccd_json_add_assignments(item, "set", device, events[i]->assignments,
                                 events[i]->assignment_count);
    }
    ccd_json_add_number(hold, "exposure_s", plan->exposure_s);
}

static void print_json(const Answer *answer, CcdCall *call)
{
    json_object *const json = call->json;
    const CcdDevice *const device = answer->shutter->device;
    const CcdSolution *const solution = &answer->ways->solution;

    write_point(json, device, &solution->nearest);
    ccd_json_add_number(json, "error_s", solution->error_s);
    ccd_json_add_boolean(json, "reached", !call->fault);
    ccd_print_parameters_json(json, "assumptions", device, answer->assumed);
    write_point(
        ccd_json_add(json, "shorter", solution->has_shorter ? json_object_new_object() : NULL),
        device, &solution->shorter);
    write_point(
        ccd_json_add(json, "longer", solution->has_longer ? json_object_new_object() : NULL),
        device, &solution->longer);
    write_hold(json, device, answer->ways->hold);
    json_object *const modes = ccd_json_add_array(json, "other_modes");
    for (guint i = 0; i < answer->ways->other_modes->len; i++)
        write_point(ccd_json_add_object(modes, NULL), device,
                    &g_array_index(answer->ways->other_modes, CcdShutterPoint, i));
    ccd_print_diagnostics_json(json, answer->ways->diagnostics,
                               ccd_parameters_oscillator_hz(answer->shutter->parameters) *
                                   CCD_TICKS_PER_OSCILLATOR);
}

/* Sets `is_noted` for each assumed parameter that the point rests on. */
static void add_point(CcdTable *table, const Answer *answer, gboolean *is_noted, const char *label,
                      const CcdShutterPoint *point)
{
    const CcdShutter *const shutter = answer->shutter;
    g_autoptr(GArray) assumed = ccd_shutter_point_assumptions(shutter, point);
    g_autofree char *duration = ccd_format_duration(point->exposure_s, FIGURE_DIGITS);
    g_autofree char *exposure = g_strconcat(duration, assumed->len > 0 ? " *" : "", NULL);
    g_autofree char *rate = ccd_format_frequency(point->frame_rate_hz, FIGURE_DIGITS);
    g_autofree char *error =
        ccd_format_exposure_error(point->exposure_s, answer->ways->solution.nearest.exposure_s -
                                                         answer->ways->solution.error_s);
    g_autofree char *settings =
        ccd_format_assignments(shutter->device, point->assignments, point->assignment_count);

    ccd_table_add(table, label, exposure, error, rate, settings);
    for (guint i = 0; i < assumed->len; i++)
        is_noted[g_array_index(assumed, CcdIndex, i)] = TRUE;
}

static void print_hold(const CcdDevice *device, const CcdHoldPlan *plan, GString *out)
{
    g_autoptr(CcdTable) table = ccd_table_new(2, NULL);
    g_autofree char *exposure = ccd_format_duration(plan->exposure_s, FIGURE_DIGITS + 2);
    g_autofree char *title = g_strdup_printf(_("Holding the readout gives about %s"), exposure);
    g_autofree char *start =
        ccd_format_assignments(device, plan->start.assignments, plan->start.assignment_count);
    const CcdEvent *const events[] = {plan->hold, plan->release};

    ccd_table_add(table, _("Start with"), start);
    for (gsize i = 0; i < G_N_ELEMENTS(events); i++) {
        g_autofree char *at = ccd_position_to_text(&events[i]->at);
        g_autofree char *label = g_strdup_printf(_("At %s"), at);
        g_autofree char *set =
            ccd_format_assignments(device, events[i]->assignments, events[i]->assignment_count);
        ccd_table_add(table, label, set);
    }
    ccd_table_append(table, title, out);
}

static void print_text(const Answer *answer, GString *out)
{
    const CcdDevice *const device = answer->shutter->device;
    const CcdSolution *const solution = &answer->ways->solution;
    const char *const headings[] = {"", _("Exposure"), _("Error"), _("Frame rate"), _("Settings")};
    g_autoptr(CcdTable) table = ccd_table_new(G_N_ELEMENTS(headings), headings);
    g_autoptr(CcdTable) assumed = ccd_table_new(2, NULL);
    g_autofree gboolean *is_noted = g_new0(gboolean, (gsize)device->parameter_count);

    if (solution->has_shorter)
        add_point(table, answer, is_noted, _("Shorter"), &solution->shorter);
    add_point(table, answer, is_noted, _("Nearest"), &solution->nearest);
    if (solution->has_longer)
        add_point(table, answer, is_noted, _("Longer"), &solution->longer);
    for (guint i = 0; i < answer->ways->other_modes->len; i++)
        add_point(table, answer, is_noted, _("Other mode"),
                  &g_array_index(answer->ways->other_modes, CcdShutterPoint, i));
    ccd_table_append(table, NULL, out);

    for (CcdIndex i = 0; i < device->parameter_count; i++) {
        if (is_noted[i])
            ccd_table_add(assumed, device->parameters[i].name, device->parameters[i].label);
    }
    ccd_table_append(assumed, _("* Rests on these assumed numbers, which --param changes"), out);
    if (answer->ways->hold != NULL)
        print_hold(device, answer->ways->hold, out);
}

static gboolean answer_for(const CcdModel *model, CcdSeconds target, CcdCall *call, GError **error)
{
    g_autoptr(CcdShutter) shutter = ccd_shutter_new(model->setup->parameters, model->values, error);
    g_autoptr(CcdWays) ways = shutter ? ccd_ways_find(shutter, model->values, target, error) : NULL;

    if (ways == NULL)
        return FALSE;

    g_autoptr(GArray) assumed = ccd_shutter_point_assumptions(shutter, &ways->solution.nearest);
    g_autofree char *reach = ccd_format_reach(&ways->solution);
    const Answer answer = {shutter, ways, assumed};

    call->fault = reach != NULL || ways->is_blocked;
    if (reach != NULL)
        ccd_diagnostics_warn(call->messages, "%s", reach);
    if (ways->solution.reach == CCD_REACH_TOO_LONG && shutter->scheme.ends_by_pin.setting != NULL)
        ccd_diagnostics_warn(call->messages, "%s",
                             _("A triggered exposure can be longer: config --step long:TIME writes "
                               "its events."));
    ccd_print_diagnostics_as_messages(ways->diagnostics, call);
    if (call->json)
        print_json(&answer, call);
    else
        print_text(&answer, call->out);
    return TRUE;
}

static gboolean run(CcdCall *call, GError **error)
{
    const char *exposure = NULL;
    const char *at = NULL;
    CcdSeconds target;
    const GOptionEntry entries[] = {
        {"exposure", 'e', 0, G_OPTION_ARG_STRING, &exposure, N_("The exposure that you want"),
         N_("TIME")},
        {"at", 0, 0, G_OPTION_ARG_STRING, &at, N_("Use the drive mode in force at this position"),
         N_("POS")},
        G_OPTION_ENTRY_NULL,
    };

    if (!ccd_call_parse(call, entries, error))
        return FALSE;
    if (exposure == NULL)
        return ccd_call_fail(call, error, _("Give the exposure that you want with --exposure."));
    if (!ccd_seconds_parse(exposure, &target, error))
        return ccd_option_blame("--exposure", exposure, error);

    g_autoptr(CcdModel) model = ccd_call_model(call, NULL, at, error);
    if (model == NULL)
        return FALSE;
    return answer_for(model, target, call, error) ||
           ccd_option_blame("--exposure", exposure, error);
}

const CcdCommand ccd_command_solve = {
    .name = "solve",
    .synopsis = N_("[FILE] [OPTION…] --exposure TIME"),
    .summary = N_("Find the shutter setting nearest to an exposure"),
    .details = N_("Searches the high-speed and the low-speed shutter, and the shutter off, in the "
                  "present drive mode. A target out of reach gives the nearest end of the range, "
                  "the other modes that reach it, and exit status 1. If the part can hold its "
                  "readout, a longer target also gets the events that reach it. A setting that "
                  "keeps the picture from coming out is named, with exit status 1."),
    .examples = "  ccd-timing solve --device cxd2492r --exposure 1/250\n"
                "  ccd-timing solve --device cxd2492r --set MODE=frame --exposure '2 s' --json\n",
    .takes = CCD_TAKES_SETUP | CCD_TAKES_JSON,
    .max_arguments = 1,
    .run = run,
};
