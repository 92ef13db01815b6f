#include "analysis/checks/check.h"

#include "analysis/volts/currents.h"
#include "base/quantity.h"
#include "cli/print.h"
#include "device/electrical.h"
#include "files/catalog.h"

#include <glib/gi18n-lib.h>

#define TIME_DIGITS 9
#define CURRENT_DIGITS 3

typedef struct {
    const CcdVerdicts *verdicts;
    const CcdRaster *raster;     /* NULL when times are a capture's */
    const CcdMatching *matching; /* NULL when they are not */
    const GArray *currents;      /* Of CcdRailCurrent; NULL for a capture, or with no circuit */
} Result;

static void add_currents_json(json_object *json, const GArray *currents)
{
    json_object *const list = ccd_json_add_array(json, "rail_currents");

    for (guint i = 0; currents != NULL && i < currents->len; i++) {
        const CcdRailCurrent *const current = &g_array_index(currents, CcdRailCurrent, i);
        json_object *const item = ccd_json_add_object(list, NULL);

        ccd_json_add_string(item, "network", current->network);
        ccd_json_add_string(item, "rail", current->rail);
        ccd_json_add_number(item, "volts", current->volts);
        ccd_json_add_string(item, "during", ccd_load_kind_name(current->during));
        ccd_json_add_number(item, "mean_a", current->mean_amperes);
        ccd_json_add_number(item, "peak_a", current->peak_amperes);
        ccd_json_add_boolean(item, "assumed", current->assumed);
    }
}

static void print_json(json_object *json, const Result *result)
{
    const CcdVerdicts *const verdicts = result->verdicts;

    ccd_print_diagnostics_json(json, verdicts->diagnostics, verdicts->ticks_per_second);
    if (result->matching != NULL)
        ccd_print_channels_json(json, result->matching, NULL);
    json_object *const margins = ccd_json_add_array(json, "margins");
    for (guint i = 0; i < verdicts->margins->len; i++) {
        const CcdMargin *const margin = &g_array_index(verdicts->margins, CcdMargin, i);
        json_object *const item = ccd_json_add_object(margins, NULL);

        ccd_json_add_string(item, "code", margin->code);
        ccd_json_add_string(item, "label", margin->label);
        ccd_json_add_string(item, "standing", ccd_standing_name(margin->standing));
        ccd_json_add_string(item, "value", margin->value);
        ccd_json_add_string(item, "limit", margin->limit);
        ccd_json_add_string(item, "margin", margin->margin);
        ccd_json_add_boolean(item, "assumed", margin->assumed);
    }
    add_currents_json(json, result->currents);
}

static char *place_text(const Result *result, const CcdDiagnostic *finding)
{
    g_autofree char *time =
        result->raster != NULL
            ? ccd_format_raster_point(ccd_raster_locate(result->raster, finding->time).point)
            : ccd_format_duration(
                  ccd_ticks_to_seconds(finding->time, result->verdicts->ticks_per_second),
                  TIME_DIGITS);

    return g_strjoin(", ", time, finding->signal, NULL);
}

static void add_detail(CcdTable *table, const char *label, const char *text)
{
    if (text != NULL && *text != '\0')
        ccd_table_add(table, label, text);
}

static void print_finding(const Result *result, const CcdDiagnostic *finding, GString *out)
{
    g_autoptr(CcdTable) table = ccd_table_new(2, NULL);
    g_autofree char *title =
        g_strdup_printf("%s: %s", ccd_severity_label(finding->severity), finding->code);
    g_autofree char *text = ccd_describe_finding(finding);
    g_autofree char *place = finding->placed ? place_text(result, finding) : NULL;

    add_detail(table, _("Finding"), text);
    add_detail(table, _("Place"), place);
    add_detail(table, _("Margin"), finding->margin);
    add_detail(table, _("Source"), finding->source);
    ccd_table_append(table, title, out);
}

static void print_margins(const CcdVerdicts *verdicts, GString *out)
{
    const char *const headings[] = {"", _("Rule"), _("Worst case"), _("Limit"), _("Margin")};
    const char *const standings[] = {[CCD_STANDING_KEPT] = _("kept"),
                                     [CCD_STANDING_BROKEN] = _("BROKEN"),
                                     [CCD_STANDING_UNJUDGED] = _("not judged"),
                                     [CCD_STANDING_UNUSED] = _("no case")};
    g_autoptr(CcdTable) table = ccd_table_new(G_N_ELEMENTS(headings), headings);

    for (guint i = 0; i < verdicts->margins->len; i++) {
        const CcdMargin *const margin = &g_array_index(verdicts->margins, CcdMargin, i);
        g_autofree char *value = g_strconcat(margin->value, margin->assumed ? " *" : "", NULL);

        ccd_table_add(table, standings[margin->standing], margin->label, value, margin->limit,
                      margin->margin);
    }
    ccd_table_append(table, _("Margins (* rests on an assumed number)"), out);
}

static void print_currents(const GArray *currents, GString *out)
{
    const char *const headings[] = {_("Load"), _("Rail"), _("During"), _("Mean"), _("Peak")};
    g_autoptr(CcdTable) table = ccd_table_new(G_N_ELEMENTS(headings), headings);

    for (guint i = 0; i < currents->len; i++) {
        const CcdRailCurrent *const current = &g_array_index(currents, CcdRailCurrent, i);
        const char *const unit = current->assumed ? "mA *" : "mA";
        g_autofree char *mean =
            ccd_format_with_unit(1e3 * current->mean_amperes, CURRENT_DIGITS, unit);
        g_autofree char *peak =
            ccd_format_with_unit(1e3 * current->peak_amperes, CURRENT_DIGITS, unit);

        ccd_table_add(table, current->network, current->rail, ccd_load_kind_label(current->during),
                      mean, peak);
    }
    ccd_table_append(table, _("Rail currents"), out);
}

static void print_result(CcdCall *call, const Result *result)
{
    const CcdDiagnostics *const diagnostics = result->verdicts->diagnostics;
    const guint errors = ccd_diagnostics_count(diagnostics, CCD_SEVERITY_ERROR);

    call->fault = errors > 0;
    if (call->json) {
        print_json(call->json, result);
        return;
    }
    g_string_append_printf(call->out, _("Errors: %u. Warnings: %u. Notes: %u."), errors,
                           ccd_diagnostics_count(diagnostics, CCD_SEVERITY_WARNING),
                           ccd_diagnostics_count(diagnostics, CCD_SEVERITY_NOTE));
    g_string_append_c(call->out, '\n');
    if (result->matching != NULL)
        ccd_print_coverage(result->matching, call->out);
    for (guint i = 0; i < ccd_diagnostics_length(diagnostics); i++)
        print_finding(result, ccd_diagnostics_get(diagnostics, i), call->out);
    print_margins(result->verdicts, call->out);
    if (result->currents != NULL) {
        print_currents(result->currents, call->out);
    } else {
        g_string_append_c(call->out, '\n');
        ccd_paragraph_append(result->raster == NULL
                                 ? _("Volts and absolute maxima are not checked on a capture.")
                                 : _("The volts at the pins and the rail currents are not checked, "
                                     "since this part has no equivalent circuit."),
                             call->out);
    }
}

/* Into the circuit of the sensor that was named, or else into the part's own. */
static GArray *find_currents(const CcdModel *model, const CcdDevice *sensor, CcdTicks end)
{
    const CcdWaveforms waveforms = ccd_waveforms_of(model->timeline, end);

    if (sensor != NULL && sensor != waveforms.device && ccd_device_has_circuit(sensor)) {
        g_autoptr(CcdParameters) parameters = ccd_parameters_new(sensor);
        return ccd_rail_currents(&waveforms, parameters);
    }
    return ccd_device_has_circuit(waveforms.device)
               ? ccd_rail_currents(&waveforms, model->setup->parameters)
               : NULL;
}

static gboolean open_sensor(const char *id, const CcdDevice **sensor, GError **error)
{
    if (id == NULL)
        return TRUE;
    *sensor = ccd_catalog_open(id, error);
    if (*sensor != NULL && (*sensor)->kind == CCD_PART_GENERATOR)
        ccd_fail(error, CCD_ERROR_BAD_VALUE,
                 _("the %s is a timing generator, not a sensor; give it with --device"),
                 (*sensor)->name);
    return (*sensor != NULL && (*sensor)->kind == CCD_PART_SENSOR) ||
           ccd_option_blame("--sensor", id, error);
}

static gboolean run(CcdCall *call, GError **error)
{
    const char *sensor_id = NULL;
    const GOptionEntry entries[] = {
        {"sensor", 0, 0, G_OPTION_ARG_FILENAME, &sensor_id,
         N_("Hold the waveform to this sensor’s limits too"), N_("ID")},
        CCD_CAPTURE_FROM_ENTRY(call),
        {"to", 0, 0, G_OPTION_ARG_STRING, &call->capture.times[CCD_CAPTURE_TO],
         N_("Check only up to here (default: every event)"), N_("POS")},
        G_OPTION_ENTRY_NULL,
    };

    if (!ccd_call_parse(call, entries, error))
        return FALSE;

    g_autoptr(CcdModel) model = ccd_call_model(call, NULL, NULL, error);
    g_autoptr(CcdCaptureResults) results = ccd_call_request(call, model, error);
    if (results == NULL || !open_sensor(sensor_id, &results->sensor, error))
        return FALSE;

    const CcdTicks *const end = ccd_capture_results_time(results, CCD_CAPTURE_TO);
    if (end != NULL && *end == 0)
        return ccd_option_refuse("--to", call->capture.times[CCD_CAPTURE_TO], error,
                                 _("this leaves nothing to check"));
    if (call->capture.file == NULL)
        results->verdicts = ccd_check_model(model, results->sensor, end ? *end : CCD_TICKS_HORIZON);
    else if (!ccd_call_run_capture(call, results, CCD_CAPTURE_CHECK, error))
        return FALSE;

    g_autoptr(GArray) currents =
        call->capture.file ? NULL
                           : find_currents(model, results->sensor, end ? *end : CCD_TICKS_HORIZON);
    print_result(call, &(Result){results->verdicts,
                                 call->capture.file ? NULL : ccd_timeline_raster(model->timeline),
                                 results->matching, currents});
    return TRUE;
}

const CcdCommand ccd_command_check = {
    .name = "check",
    .synopsis = N_("[FILE] [OPTION…]"),
    .summary = N_("Check the datasheets’ rules, and show the margins"),
    .details =
        N_("With --capture, the rules and the charge model are run on the capture’s own "
           "edges, and --from and --to count from its start. The exit status is 1 when there is an "
           "error."),
    .examples = "  ccd-timing check --device cxd2492r --param vdd_h_volts=5 --sensor icx412aq\n"
                "  ccd-timing export --device icx412aq -o drive.vcd\n"
                "  ccd-timing check --device icx412aq --capture drive.vcd --json\n",
    .takes = CCD_TAKES_SETUP | CCD_TAKES_CAPTURE | CCD_TAKES_JSON,
    .max_arguments = 1,
    .run = run,
};
