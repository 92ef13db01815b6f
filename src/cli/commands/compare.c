#include "analysis/exposure.h"
#include "cli/print.h"
#include "device/value_text.h"

#include <glib/gi18n-lib.h>
#include <math.h>

typedef struct {
    const char *other;
    gboolean calibrate;
    gboolean list_all;
    const char *output;
} Options;

/* The causes should stay on the screen, so without --list these few are shown of each. */
#define MAX_CAUSES_PRINTED 12
#define MAX_DIFFERENCES_PRINTED 10

static double seconds_of(const CcdComparison *comparison, CcdTicks time)
{
    return ccd_timeline_seconds(comparison->timeline, time);
}

static const char *parameter_name(const CcdDevice *device, CcdIndex parameter)
{
    return parameter != CCD_NONE ? device->parameters[parameter].name : NULL;
}

static void write_point(json_object *json, CcdRasterPoint point)
{
    ccd_json_add_integer(json, "field", point.field);
    ccd_json_add_integer(json, "line", point.line);
    ccd_json_add_integer(json, "clock", point.clock);
}

static void write_difference(json_object *list, const CcdComparison *comparison,
                             const CcdDifference *difference)
{
    const CcdDevice *const device = ccd_timeline_device(comparison->timeline);
    const CcdAlignment *const alignment = comparison->alignment;
    const CcdDifferenceKind kind = difference->kind;

    g_autoptr(json_object) item = json_object_new_object();

    ccd_json_add_string(item, "signal", device->signals[difference->signal].name);
    ccd_json_add_number(item, "time_s", seconds_of(comparison, difference->time));
    write_point(item, ccd_comparison_place(comparison, difference));
    ccd_json_add_string(item, "kind", ccd_difference_kind_name(kind));
    if (kind == CCD_DIFFERENCE_MOVED || kind == CCD_DIFFERENCE_LINE || kind == CCD_DIFFERENCE_FIELD)
        ccd_json_add_number(item, "late_s", seconds_of(comparison, difference->amount));
    if (alignment != NULL)
        ccd_json_add_number(
            item, "capture_time_s",
            ccd_ticks_to_seconds(ccd_alignment_to_capture(alignment, difference->time),
                                 alignment->matching->capture->ticks_per_second));
    ccd_json_add_boolean(item, "assumed", difference->assumed);
    ccd_json_add_string(item, "parameter", parameter_name(device, difference->parameter));
    ccd_json_take_string(item, "message",
                         ccd_difference_describe(difference, comparison->timeline));
    ccd_json_add_integer(item, "cause", difference->cause);
    ccd_json_append_as_text(list, item);
}

static void write_alignment(json_object *json, const CcdComparison *comparison)
{
    static const char *const landmarks[] = {"none", "field-sync", "readout", "pattern"};
    const CcdAlignment *const alignment = comparison->alignment;

    json_object *const object = ccd_json_add_object(json, "alignment");
    ccd_json_add_number(object, "start_s", seconds_of(comparison, alignment->span.start));
    write_point(object, ccd_comparison_point(comparison, alignment->span.start, TRUE));
    ccd_json_add_string(object, "landmark", landmarks[alignment->landmark]);
    ccd_json_add_boolean(object, "ambiguous", ccd_alignment_is_ambiguous(alignment));
    ccd_json_add_number(object, "crystal_ppm",
                        alignment->has_crystal ? round(alignment->crystal_ppm * 100) / 100 : NAN);
    ccd_json_add_number(object, "resolution_s", seconds_of(comparison, alignment->resolution));
}

static void write_proposals(json_object *json, const CcdDevice *device,
                            const CcdCalibration *calibration)
{
    json_object *const list = ccd_json_add_array(json, "calibration");
    for (guint i = 0; i < calibration->proposal_count; i++) {
        const CcdProposal *const proposal = &calibration->proposals[i];
        json_object *const item = ccd_json_add_object(list, NULL);
        ccd_json_add_string(item, "name", device->parameters[proposal->parameter].name);
        ccd_json_add_number(item, "old", proposal->old_value);
        ccd_json_add_number(item, "new", proposal->new_value);
        ccd_json_add_number(item, "doubt", round(proposal->uncertainty * 1000) / 1000);
    }
}

static void write_causes(json_object *json, const CcdComparison *comparison)
{
    const CcdDevice *const device = ccd_timeline_device(comparison->timeline);
    json_object *const list = ccd_json_add_array(json, "causes");

    for (guint i = 0; i < comparison->cause_count; i++) {
        const CcdRootCause *const cause = &comparison->causes[i];
        json_object *const item = ccd_json_add_object(list, NULL);

        ccd_json_add_string(item, "message", cause->message);
        json_object *const signals = ccd_json_add_array(item, "signals");
        for (CcdIndex signal = 0; signal < device->signal_count; signal++) {
            if (cause->signals & CCD_SIGNAL_BIT(signal))
                ccd_json_add_string(signals, NULL, device->signals[signal].name);
        }
        ccd_json_add_string(item, "parameter", parameter_name(device, cause->parameter));
        ccd_json_add_integer(item, "count", cause->count);
        ccd_json_add_boolean(item, "assumed", cause->assumed);
        ccd_json_add_string(item, "cure", cause->cure);
    }
}

static void write_coverage(json_object *json, const CcdComparison *comparison)
{
    const CcdDevice *const device = ccd_timeline_device(comparison->timeline);

    ccd_json_add_number(json, "duration_s",
                        seconds_of(comparison, comparison->span.end - comparison->span.start));
    if (comparison->alignment != NULL) {
        ccd_print_channels_json(json, comparison->alignment->matching, comparison);
        return;
    }

    json_object *const compared = ccd_json_add_array(json, "compared");
    for (CcdIndex i = 0; i < device->signal_count; i++)
        ccd_json_add_string(compared, NULL, device->signals[i].name);
    ccd_json_add_array(json, "unused");
}

static void print_json(const CcdComparison *comparison, const CcdCalibration *calibration,
                       json_object *json)
{
    static const char *const methods[] = {"edges", "counts", "too-fast", "serial"};
    const CcdDevice *const device = ccd_timeline_device(comparison->timeline);

    if (comparison->alignment != NULL)
        write_alignment(json, comparison);
    ccd_json_add_number(json, "tolerance_s", seconds_of(comparison, comparison->tolerance));
    if (calibration != NULL)
        write_proposals(json, device, calibration);
    write_coverage(json, comparison);
    json_object *const signals = ccd_json_add_array(json, "signals");
    for (guint i = 0; i < comparison->signal_count; i++) {
        const CcdComparedSignal *const signal = &comparison->signals[i];
        json_object *const item = ccd_json_add_object(signals, NULL);
        ccd_json_add_string(item, "name", device->signals[signal->signal].name);
        ccd_json_add_string(item, "channel", signal->source);
        ccd_json_add_string(item, "method", methods[signal->method]);
        ccd_json_add_integer(item, "differences", MIN(signal->difference_count, CCD_LONGEST_LIST));
        ccd_json_add_number(item, "delay_s",
                            signal->has_delay ? seconds_of(comparison, signal->delay) : NAN);
    }
    write_causes(json, comparison);
    ccd_json_add_boolean(json, "cut", comparison->cut);
    json_object *const differences = ccd_json_add_array(json, "differences");
    for (guint i = 0; i < comparison->difference_count; i++)
        write_difference(differences, comparison, &comparison->differences[i]);
}

static void add_owned(CcdTable *table, const char *label, char *text)
{
    ccd_table_add(table, label, text);
    g_free(text);
}

static void print_summary(const CcdComparison *comparison, GString *out)
{
    const CcdAlignment *const alignment = comparison->alignment;
    g_autoptr(CcdTable) table = ccd_table_new(2, NULL);

    add_owned(table, _("Result"), ccd_comparison_verdict(comparison));
    add_owned(table, _("Covers"), ccd_comparison_describe_coverage(comparison));
    add_owned(table, _("Tolerance"),
              ccd_format_duration(seconds_of(comparison, comparison->tolerance), 3));
    if (alignment != NULL) {
        add_owned(table, _("Starts at"), ccd_alignment_describe_start(alignment));
        add_owned(table, _("Crystal"), ccd_alignment_describe_crystal(alignment));
    }
    if (alignment != NULL && alignment->matching->unused[0] != NULL)
        add_owned(table, _("Unused"),
                  ccd_channel_names_excerpt((const char *const *)alignment->matching->unused));
    ccd_table_append(table, NULL, out);
}

static void print_signals(const CcdComparison *comparison, GString *out)
{
    const CcdDevice *const device = ccd_timeline_device(comparison->timeline);
    const gboolean captured = comparison->alignment != NULL;
    const char *const headings[] = {_("Signal"), _("Differences"), _("Channel"), _("Method"),
                                    _("Steady delay")};
    gboolean any_delay = FALSE;

    for (guint i = 0; i < comparison->signal_count; i++)
        any_delay |= ccd_comparison_shows_delay(comparison, &comparison->signals[i]);

    g_autoptr(CcdTable) table = ccd_table_new(any_delay ? 5 : captured ? 4 : 2, headings);
    for (guint i = 0; i < comparison->signal_count; i++) {
        const CcdComparedSignal *const signal = &comparison->signals[i];
        g_autofree char *count = signal->difference_count > CCD_LONGEST_LIST
                                     ? g_strdup_printf(_("Over %d"), CCD_LONGEST_LIST)
                                     : g_strdup_printf("%u", signal->difference_count);
        g_autofree char *delay = ccd_comparison_describe_delay(comparison, signal);
        if (captured || signal->difference_count > 0)
            ccd_table_add(table, device->signals[signal->signal].name,
                          signal->method <= CCD_METHOD_COUNTS ? count : NULL, signal->source,
                          ccd_method_label(signal->method), delay);
    }
    ccd_table_append(table, _("Signals"), out);
}

static void print_proposals(const CcdDevice *device, const CcdCalibration *calibration,
                            GString *out)
{
    const char *const headings[] = {_("Parameter"), _("Old"), _("New"), ""};
    g_autoptr(CcdTable) table = ccd_table_new(G_N_ELEMENTS(headings), headings);

    for (int changed = 1; changed >= 0; changed--) {
        for (guint i = 0; i < calibration->proposal_count; i++) {
            const CcdProposal *const proposal = &calibration->proposals[i];
            const CcdParameter *const parameter = &device->parameters[proposal->parameter];
            g_autofree char *before = ccd_format_parameter(parameter, proposal->old_value);
            g_autofree char *after = ccd_format_parameter(parameter, proposal->new_value);
            g_autofree char *uncertainty = ccd_format_number(proposal->uncertainty, 1);
            g_autofree char *rough = g_strdup_printf(
                changed ? _("Changed, to within %s") : _("Confirmed, to within %s"), uncertainty);
            const char *const plain = changed ? _("Changed") : _("Confirmed");

            if ((proposal->old_value != proposal->new_value) == changed)
                ccd_table_add(table, parameter->name, before, after,
                              proposal->uncertainty > parameter->step / 2 ? rough : plain);
        }
    }
    ccd_table_append(table, _("Calibration"), out);
}

static void print_causes(const CcdComparison *comparison, gboolean list_all, GString *out)
{
    const guint count = MIN(comparison->cause_count, list_all ? G_MAXUINT : MAX_CAUSES_PRINTED);
    const char *const headings[] = {_("Differences"), _("Edge"), _("Cause and cure")};
    g_autoptr(CcdTable) table = ccd_table_new(G_N_ELEMENTS(headings), headings);
    g_autofree char *title =
        count < comparison->cause_count
            ? g_strdup_printf(_("The %u commonest causes; --list shows all"), count)
            : g_strdup(_("Causes"));

    for (guint i = 0; i < count; i++) {
        const CcdRootCause *const cause = &comparison->causes[i];
        g_autofree char *number = g_strdup_printf("%u", cause->count);

        ccd_table_add(table, number, cause->assumed ? _("Assumed") : _("Known"), cause->message);
        ccd_table_add(table, NULL, NULL, cause->cure);
    }
    ccd_table_append(table, title, out);
}

static void print_differences(const CcdComparison *comparison, gboolean list_all, GString *out)
{
    const CcdDevice *const device = ccd_timeline_device(comparison->timeline);
    const guint count =
        MIN(comparison->difference_count, list_all ? G_MAXUINT : MAX_DIFFERENCES_PRINTED);
    const char *const headings[] = {_("Field:line:clock"), _("Signal"), _("Edge"), _("Difference")};
    g_autoptr(CcdTable) table = ccd_table_new(G_N_ELEMENTS(headings), headings);
    g_autofree char *title =
        comparison->difference_count > count
            ? g_strdup_printf(_("The first %u differences; --list shows up to %d"), count,
                              CCD_LONGEST_LIST)
            : g_strdup(_("Differences"));

    for (guint i = 0; i < count; i++) {
        const CcdDifference *const difference = &comparison->differences[i];
        g_autofree char *place =
            ccd_format_raster_point(ccd_comparison_place(comparison, difference));
        g_autofree char *what = ccd_difference_describe(difference, comparison->timeline);
        g_autofree char *text =
            g_strjoin(": ", what, parameter_name(device, difference->parameter), NULL);
        ccd_table_add(table, place, device->signals[difference->signal].name,
                      difference->assumed ? _("Assumed") : _("Known"), text);
    }
    ccd_table_append(table, title, out);
}

/* Gives the call its result, its warnings and its verdict. `calibration` may be NULL. */
static void print_comparison(const CcdComparison *comparison, const CcdCalibration *calibration,
                             gboolean list_all, CcdCall *call)
{
    call->fault = comparison->difference_count > 0;
    if (calibration != NULL && calibration->proposal_count == 0)
        ccd_diagnostics_warn(call->messages, _("The capture shows no assumed parameter."));
    if (calibration != NULL && calibration->change_count > 0 && call->fault)
        ccd_diagnostics_warn(call->messages,
                             _("Differences remain. Check that the settings are the board's "
                               "before you trust the new values."));
    if (call->json) {
        g_autofree char *verdict = ccd_comparison_verdict(comparison);

        if (comparison->cut)
            ccd_diagnostics_warn(call->messages, "%s", verdict);
        print_json(comparison, calibration, call->json);
        return;
    }
    print_summary(comparison, call->out);
    print_signals(comparison, call->out);
    if (calibration != NULL)
        print_proposals(ccd_timeline_device(comparison->timeline), calibration, call->out);
    print_causes(comparison, list_all, call->out);
    print_differences(comparison, list_all, call->out);
}

static gboolean parse(Options *options, CcdCall *call, GError **error)
{
    const char **const times = call->capture.times;
    const GOptionEntry entries[] = {
        {"with", 'w', 0, G_OPTION_ARG_FILENAME, &options->other,
         N_("Compare with another settings file"), N_("FILE")},
        CCD_CAPTURE_FROM_ENTRY(call),
        {"to", 0, 0, G_OPTION_ARG_STRING, &times[CCD_CAPTURE_TO], N_("Compare only up to here"),
         N_("POS")},
        {"tolerance", 't', 0, G_OPTION_ARG_STRING, &times[CCD_CAPTURE_TOLERANCE],
         N_("How far an edge may be off"), N_("TIME")},
        {"start", 0, 0, G_OPTION_ARG_STRING, &times[CCD_CAPTURE_START],
         N_("About where the capture starts, if that is ambiguous"), N_("POS")},
        {"list", 0, 0, G_OPTION_ARG_NONE, &options->list_all,
         N_("List every difference, and not only the first few"), NULL},
        CCD_PINS_ENTRY(call),
        {"calibrate", 0, 0, G_OPTION_ARG_NONE, &options->calibrate,
         N_("Measure the assumed parameters on the capture"), NULL},
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &options->output,
         N_("Save the calibrated settings"), N_("FILE")},
        G_OPTION_ENTRY_NULL,
    };

    if (!ccd_call_parse(call, entries, error))
        return FALSE;
    if ((call->capture.file == NULL) == (options->other == NULL))
        return ccd_call_fail(call, error, _("Give either --capture or --with."));
    if (options->other != NULL && options->calibrate)
        return ccd_call_fail(call, error, _("%s needs --capture."), "--calibrate");
    if (options->other != NULL && call->setup.pins != NULL)
        return ccd_call_fail(call, error, _("%s needs --capture."), "--pins");
    if (options->output != NULL && !options->calibrate)
        return ccd_call_fail(call, error, _("-o needs --calibrate."));
    if (g_strcmp0(options->output, "-") == 0)
        return ccd_call_fail(call, error,
                             _("Standard output has the results, so -o needs a file."));
    return TRUE;
}

static gboolean compare_with_file(const Options *options, const CcdCaptureResults *request,
                                  CcdCall *call, GError **error)
{
    g_autoptr(CcdSetup) setup = ccd_settings_file_read(options->other, NULL, call->messages, error);
    const CcdTicks *const end = ccd_capture_results_time(request, CCD_CAPTURE_TO);

    if (setup == NULL)
        return FALSE;
    if (end != NULL && *end == 0)
        return ccd_call_fail(call, error, _("--to must be later than time 0."));

    g_autoptr(CcdTimeline) other = ccd_timeline_new(setup, error);
    if (other == NULL)
        return ccd_option_blame("--with", options->other, error);

    g_autoptr(CcdJob) job = ccd_job_begin();
    g_autoptr(CcdComparison) comparison = ccd_comparison_of_timelines(
        request->model->setup, request->model->timeline, other, end,
        request->times[CCD_CAPTURE_TOLERANCE], ccd_job_progress(job), error);
    if (comparison != NULL)
        print_comparison(comparison, NULL, options->list_all, call);
    return comparison != NULL;
}

static gboolean run(CcdCall *call, GError **error)
{
    Options options = {0};

    if (!parse(&options, call, error))
        return FALSE;

    g_autoptr(CcdModel) model = ccd_call_model(call, NULL, NULL, error);
    g_autoptr(CcdCaptureResults) results = ccd_call_request(call, model, error);
    if (results == NULL)
        return FALSE;
    if (options.other != NULL)
        return compare_with_file(&options, results, call, error);
    if (!ccd_check_not_input(call->capture.file, options.output, NULL))
        return ccd_option_refuse("-o", options.output, error,
                                 _("that is the capture, which would be lost"));
    if (!ccd_call_check_output(call, model->setup->device, options.output, TRUE, error) ||
        !ccd_call_run_capture(call, results,
                              CCD_CAPTURE_COMPARE | (options.calibrate ? CCD_CAPTURE_CALIBRATE : 0),
                              error) ||
        (options.output && !ccd_settings_file_write(results->calibrated, options.output, error)))
        return FALSE;
    print_comparison(results->comparison, results->calibration, options.list_all, call);
    return TRUE;
}

const CcdCommand ccd_command_compare = {
    .name = "compare",
    .synopsis = N_("[FILE] [OPTION…] --capture FILE | --with FILE"),
    .summary = N_("Hold a capture, or other settings, against the model"),
    .details =
        N_("Channels are matched to pins by name, and the capture may start anywhere in a "
           "frame. Differences are grouped by their causes, and any gives exit status 1. A capture "
           "that shows too little for a verdict gives 2. With --calibrate, the differences "
           "are those that the new values leave."),
    .examples =
        "  ccd-timing export -d cxd2492r --param id_clock=120 --to 2:0:0 -o board.vcd\n"
        "  ccd-timing compare -d cxd2492r --capture board.vcd --calibrate -o measured.json\n"
        "  ccd-timing compare measured.json --capture board.vcd --map WEN= --json\n"
        "  ccd-timing compare -d cxd2492r --param id_clock=120 --with measured.json\n",
    .takes = CCD_TAKES_SETUP | CCD_TAKES_CAPTURE | CCD_TAKES_JSON,
    .max_arguments = 1,
    .run = run,
};
