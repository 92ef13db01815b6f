#include "analysis/checks/trigger_text.h"
#include "analysis/edit/setting_text.h"
#include "analysis/sensor/story.h"
#include "cli/print.h"
#include "device/value_text.h"
#include "device/word.h"
#include "engine/meaning.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define ASSUMED_MARK "*"

enum {
    DIGITS = 6,
    MAX_EXPOSURE_ROWS = 20,
};

typedef struct {
    const CcdModel *model;
    const CcdDevice *device;
    const CcdParameters *parameters;
    const GArray *exposures;
    gboolean exposures_cut;
    const CcdTriggerPlan *trigger; /* NULL for a part with no trigger input */
} Report;

static double seconds_of(const Report *report, CcdTicks ticks)
{
    return ccd_ticks_to_seconds(ticks, report->model->figures.ticks_per_second);
}

static char *word_hex(const Report *report, CcdIndex word)
{
    return ccd_word_hex(&report->device->words[word],
                        ccd_word_encode(report->parameters, word, report->model->values));
}

static void write_figures(json_object *json, const CcdFigures *figures)
{
    ccd_json_add_number(json, "pixel_clock_hz", figures->pixel_clock_hz);
    ccd_json_add_integer(json, "clocks_per_line", figures->shape.clocks_per_line);
    ccd_json_add_integer(json, "lines_per_field",
                         MAX(ccd_field_shape_real_lines(&figures->shape), 1));
    ccd_json_add_integer(json, "field_clocks", ccd_field_shape_clocks(&figures->shape));
    ccd_json_add_number(json, "field_rate_hz", figures->field_rate_hz);
    ccd_json_add_number(json, "frame_rate_hz", figures->frame_rate_hz);
    ccd_json_add_number(json, "exposure_clocks",
                        figures->reads_out ? figures->exposure_clocks : NAN);
    ccd_json_add_number(json, "exposure_s", figures->reads_out ? figures->exposure_s : NAN);
}

static void write_output(json_object *json, const CcdModel *model)
{
    const CcdSensorOutput *output = &model->output;

    if (!model->drive.sensor) {
        ccd_json_add(json, "output", NULL);
        return;
    }

    json_object *const object = ccd_json_add_object(json, "output");
    ccd_json_add_integer(object, "lines", output->lines);
    ccd_json_add_integer(object, "first", output->first);
    ccd_json_add_integer(object, "last", output->last);
    ccd_json_add_integer(object, "columns", output->columns.count);
    json_object *const sensor = ccd_json_add_object(json, "sensor");
    ccd_json_add_string(sensor, "name", model->drive.sensor->name);
    ccd_json_add_string(sensor, "basis", ccd_basis_name(model->drive.sensor->basis));
    ccd_json_take_string(sensor, "output_description", ccd_sensor_output_describe(output));
    ccd_json_add_boolean(sensor, "output_assumed", output->assumed);
}

static void write_exposures(json_object *json, const Report *report)
{
    json_object *const exposures = ccd_json_add_array(json, "exposures");
    for (guint i = 0; i < report->exposures->len; i++) {
        const CcdExposure *exposure = &g_array_index(report->exposures, CcdExposure, i);
        g_autoptr(json_object) item = json_object_new_object();

        ccd_json_add_number(item, "start_s", seconds_of(report, exposure->start.time));
        ccd_json_add_number(item, "end_s", seconds_of(report, exposure->end.time));
        ccd_json_add_boolean(item, "assumed", ccd_exposure_is_assumed(report->model, exposure));
        ccd_json_append_as_text(exposures, item);
    }
    ccd_json_add_boolean(json, "exposures_truncated", report->exposures_cut);
}

static void write_words(json_object *json, const Report *report)
{
    json_object *const words = ccd_json_add_array(json, "words");
    for (CcdIndex i = 0; i < report->device->word_count; i++) {
        json_object *const item = ccd_json_add_object(words, NULL);

        ccd_json_add_string(item, "name", report->device->words[i].name);
        ccd_json_add_integer(item, "bits", report->device->words[i].bit_count);
        ccd_json_take_string(item, "hex", word_hex(report, i));
        ccd_json_add_boolean(item, "assumed", ccd_word_is_assumed(report->parameters, i));
    }
}

static void write_trigger(json_object *json, const CcdDevice *device, const CcdTriggerPlan *plan)
{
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
        const double seconds =
            ccd_ticks_to_seconds(plan->ticks[members[i].figure], plan->ticks_per_second);
        ccd_json_add_number(trigger, members[i].key, members[i].exists ? seconds : NAN);
    }
    ccd_print_parameters_json(trigger, "assumptions", device, plan->assumptions);
}

static void print_trigger(const CcdDevice *device, const CcdTriggerPlan *plan, GString *out)
{
    g_autoptr(GArray) rows = ccd_format_trigger_plan(plan);
    g_autoptr(CcdTable) table = ccd_table_new(3, NULL);
    g_autoptr(GString) names = g_string_new(NULL);

    for (guint i = 0; i < rows->len; i++) {
        const CcdTriggerRow *const row = &g_array_index(rows, CcdTriggerRow, i);
        g_autofree char *value = g_strconcat(row->value, row->assumed ? " *" : "", NULL);
        ccd_table_add(table, row->label, value, row->detail);
    }
    for (guint i = 0; i < plan->assumptions->len; i++)
        ccd_list_append(names, "%s",
                        device->parameters[g_array_index(plan->assumptions, CcdIndex, i)].name);
    if (names->len > 0)
        ccd_table_add(table, _("* Assumed"), NULL, names->str);
    ccd_table_append(table, _("External trigger"), out);
}

static void print_json(json_object *json, const Report *report)
{
    const CcdModel *model = report->model;
    const CcdDevice *device = report->device;

    ccd_json_add_string(json, "device", device->id);
    ccd_json_add_settings(json, device, model->values);
    write_figures(json, &model->figures);
    write_exposures(json, report);
    write_output(json, model);
    json_object *const assumptions = ccd_json_add_object(json, "assumptions");
    ccd_print_parameters_json(assumptions, "exposure", device, model->assumptions.exposure);
    ccd_print_parameters_json(assumptions, "frame_rate", device, model->assumptions.frame_rate);
    ccd_print_parameters_json(assumptions, "line", device, model->assumptions.line);
    write_words(json, report);
    if (report->trigger)
        write_trigger(json, device, report->trigger);
    ccd_print_diagnostics_json(json, model->diagnostics, model->figures.ticks_per_second);
}

static void print_heading(const Report *report, GString *out)
{
    g_autofree char *mode = ccd_meaning_of_mode(report->parameters, report->model->values);
    g_autofree char *heading = g_strdup_printf("%s: %s", report->device->name, mode);
    const char *title = report->model->setup->title;

    if (title && *title)
        ccd_paragraph_append(title, out);
    ccd_paragraph_append(heading, out);
    if (*report->device->notice)
        ccd_paragraph_append(report->device->notice, out);
}

/* Frees `value`. */
static void add_figure(CcdTable *table, const char *label, char *value, gboolean assumed,
                       const char *detail)
{
    g_autofree char *marked = g_strconcat(value, assumed ? " " ASSUMED_MARK : "", NULL);

    ccd_table_add(table, label, marked, detail);
    g_free(value);
}

static void add_exposure(CcdTable *table, const CcdModel *model)
{
    const CcdFigures *figures = &model->figures;

    if (!figures->reads_out) {
        ccd_table_add(table, _("Exposure"), _("None"), _("Nothing is read out"));
        return;
    }

    gint64 clocks = ccd_scale(figures->exposure_ticks, 1, figures->shape.ticks_per_clock);
    g_autofree char *count = ccd_field_shape_format_clocks(&figures->shape, clocks);
    g_autofree char *speed = ccd_format_shutter_speed(figures->exposure_s);
    g_autofree char *detail = speed ? g_strdup_printf("%s (%s)", count, speed) : g_strdup(count);

    add_figure(table, _("Exposure"), ccd_format_duration(figures->exposure_s, DIGITS),
               model->assumptions.exposure->len > 0, detail);
}

static void add_output(CcdTable *table, const CcdModel *model)
{
    if (!model->drive.sensor)
        return;

    g_autofree char *description = ccd_sensor_output_describe(&model->output);

    add_figure(table, _("Output"), ccd_sensor_output_headline(&model->output),
               model->output.assumed, description);
}

static void print_sensor(const CcdSensor *sensor, GString *out)
{
    if (!sensor)
        return;

    g_autoptr(CcdTable) table = ccd_table_new(3, NULL);
    g_autofree char *size = ccd_sensor_describe(sensor);
    g_autofree char *title = g_strdup_printf(_("Sensor: %s, %s"), sensor->name, size);

    ccd_table_add(table, _("Structure"), ccd_basis_label(sensor->basis), sensor->source);
    if (sensor->kind == CCD_SENSOR_INTERLINE)
        ccd_table_add(table, _("Readout rows"), ccd_basis_label(sensor->readout_basis),
                      sensor->readout_source);
    if (sensor->settling_basis != sensor->basis)
        ccd_table_add(table, _("Invalid lines"), ccd_basis_label(sensor->settling_basis),
                      sensor->settling_source);
    ccd_table_append(table, title, out);
}

static void add_sections(CcdTable *table, const CcdFigures *figures, gboolean assumed)
{
    const CcdFieldShape *shape = &figures->shape;

    for (gint32 i = 0; i < shape->section_count; i++) {
        const CcdSection *section = &shape->sections[i];
        const gint64 clocks = section->lines * section->clocks;

        if (clocks == 0 || clocks == ccd_field_shape_clocks(shape) ||
            ccd_field_shape_is_even(shape))
            continue;

        g_autofree char *label = g_strconcat("  ", section->label, NULL);
        g_autofree char *lines = ccd_format_lines_and_clocks(section->lines, 0);
        g_autofree char *each = ccd_format_lines_and_clocks(0, section->clocks);
        g_autofree char *both = g_strdup_printf(_("%s of %s"), lines, each);

        add_figure(table, label,
                   ccd_format_duration((double)clocks / figures->pixel_clock_hz, DIGITS), assumed,
                   section->is_stretch ? each : both);
    }
}

static void print_figures(const Report *report, GString *out)
{
    g_autoptr(CcdTable) table = ccd_table_new(3, NULL);
    const CcdFigures *figures = &report->model->figures;
    const CcdFieldShape *shape = &figures->shape;
    gboolean line_assumed = report->model->assumptions.line->len > 0;
    gboolean field_assumed = line_assumed || report->model->assumptions.frame_rate->len > 0;
    g_autofree char *line = ccd_format_lines_and_clocks(0, shape->clocks_per_line);
    g_autofree char *field = ccd_field_shape_format_clocks(shape, ccd_field_shape_clocks(shape));
    const gboolean has_lines = ccd_field_shape_real_lines(shape) > 0;

    add_exposure(table, report->model);
    add_figure(table, has_lines ? _("Frame rate") : _("Scan rate"),
               ccd_format_frequency(figures->frame_rate_hz, DIGITS),
               report->model->assumptions.frame_rate->len > 0, NULL);
    add_output(table, report->model);
    if (has_lines)
        add_figure(table, _("Field rate"), ccd_format_frequency(figures->field_rate_hz, DIGITS),
                   field_assumed, NULL);
    add_figure(table, has_lines ? _("Field") : _("Scan"),
               ccd_format_duration(1 / figures->field_rate_hz, DIGITS), field_assumed, field);
    add_sections(table, figures, field_assumed);
    if (has_lines)
        add_figure(table, _("Line"),
                   ccd_format_duration(shape->clocks_per_line / figures->pixel_clock_hz, DIGITS),
                   line_assumed, line);
    add_figure(table, _("Pixel clock"), ccd_format_frequency(figures->pixel_clock_hz, DIGITS),
               FALSE, NULL);
    ccd_table_append(table, _("Figures"), out);
}

static void print_assumptions(const Report *report, GString *out)
{
    g_autoptr(CcdTable) table = ccd_table_new(3, NULL);
    g_autofree gboolean *used = g_new0(gboolean, (gsize)report->device->parameter_count);
    const CcdAssumptions *assumptions = &report->model->assumptions;
    const GArray *lists[] = {assumptions->exposure, assumptions->frame_rate, assumptions->line};

    for (gsize list = 0; list < G_N_ELEMENTS(lists); list++) {
        for (guint i = 0; i < lists[list]->len; i++)
            used[g_array_index(lists[list], CcdIndex, i)] = TRUE;
    }
    for (CcdIndex i = 0; i < report->device->parameter_count; i++) {
        const CcdParameter *parameter = &report->device->parameters[i];
        g_autofree char *value =
            ccd_format_parameter(parameter, ccd_parameters_value(report->parameters, i));

        if (used[i])
            ccd_table_add(table, parameter->name, value, parameter->label);
    }
    ccd_table_append(table, _("* Rests on these assumed numbers, which --param changes"), out);
}

static void print_settings(const Report *report, GString *out)
{
    g_autoptr(CcdTable) table = ccd_table_new(3, NULL);
    const gint32 *values = report->model->values;

    for (CcdIndex i = 0; i < report->device->setting_count; i++) {
        const CcdSetting *setting = &report->device->settings[i];
        gboolean inactive = FALSE;
        g_autofree char *value = ccd_setting_to_text(setting, values[i]);
        g_autofree char *meaning = ccd_setting_caption(report->parameters, values, i, &inactive);
        const char *choice = setting->choice_count ? setting->choices[values[i]].label : NULL;
        const char *detail = meaning ? meaning : choice;
        g_autofree char *text = g_strjoin(": ", setting->label, detail, NULL);

        ccd_table_add(table, setting->name, value, text);
    }
    ccd_table_append(table, _("Settings"), out);
}

static void print_words(const Report *report, GString *out)
{
    g_autoptr(CcdTable) table = ccd_table_new(3, NULL);

    for (CcdIndex i = 0; i < report->device->word_count; i++) {
        g_autofree char *hex = word_hex(report, i);

        ccd_table_add(table, report->device->words[i].name, hex,
                      ccd_word_is_assumed(report->parameters, i)
                          ? _("Its layout or checksum is assumed")
                          : NULL);
    }
    ccd_table_append(table, _("Words (D00 is bit 0)"), out);
}

static char *format_place(const Report *report, const CcdEdge *edge)
{
    const CcdRaster *raster = ccd_timeline_raster(report->model->timeline);
    g_autofree char *point = ccd_format_raster_point(ccd_raster_locate(raster, edge->time).point);
    gboolean assumed =
        ccd_parameters_origin_basis(report->parameters, &edge->origin) == CCD_BASIS_ASSUMED;

    return g_strconcat(point, assumed ? " " ASSUMED_MARK : "", NULL);
}

static void print_exposures(const Report *report, GString *out)
{
    const char *headings[] = {_("Start"), _("End"), _("Length")};
    g_autoptr(CcdTable) table = ccd_table_new(G_N_ELEMENTS(headings), headings);

    for (guint i = 0; i < MIN(report->exposures->len, (guint)MAX_EXPOSURE_ROWS); i++) {
        const CcdExposure *exposure = &g_array_index(report->exposures, CcdExposure, i);
        g_autofree char *start = format_place(report, &exposure->start);
        g_autofree char *end = format_place(report, &exposure->end);
        g_autofree char *length = ccd_format_duration(
            seconds_of(report, exposure->end.time - exposure->start.time), DIGITS);
        gboolean assumed = ccd_exposure_is_assumed(report->model, exposure);
        g_autofree char *marked = g_strconcat(length, assumed ? " " ASSUMED_MARK : "", NULL);

        ccd_table_add(table, start, end, marked);
    }
    ccd_table_append(table,
                     ccd_field_shape_real_lines(&report->model->figures.shape) > 0
                         ? _("Exposures (field:line:clock; * is assumed)")
                         : _("Exposures (scan:0:clock; * is assumed)"),
                     out);
    if (report->exposures->len > MAX_EXPOSURE_ROWS) {
        g_string_append(out, "  ");
        g_string_append_printf(out, _("These are the first %d. With --json, up to %d are listed."),
                               MAX_EXPOSURE_ROWS, CCD_LONGEST_LIST);
        g_string_append_c(out, '\n');
    }
}

static void print_text(const Report *report, GString *out)
{
    print_heading(report, out);
    print_figures(report, out);
    print_assumptions(report, out);
    if (report->trigger)
        print_trigger(report->device, report->trigger, out);
    print_sensor(report->model->drive.sensor, out);
    print_settings(report, out);
    print_words(report, out);
    print_exposures(report, out);
    ccd_print_diagnostics(report->model->diagnostics, out);
}

static gboolean report_on(CcdCall *call, const CcdModel *model, const char *to, GError **error)
{
    CcdSpan span = {0, model->first_frame_ticks};

    if (!ccd_option_position("--to", to, model->timeline, &span.end, error))
        return FALSE;
    if (span.end < 0)
        return ccd_option_refuse("--to", to, error, _("this is before time 0"));

    gboolean cut = FALSE;
    g_autoptr(GArray) exposures = ccd_exposure_list(model->timeline, span, CCD_LONGEST_LIST, &cut);
    g_autoptr(CcdTriggerPlan) trigger =
        ccd_trigger_plan_new(model->setup->parameters, model->values);
    const Report report = {model,  model->setup->device, model->setup->parameters, exposures, cut,
                           trigger};

    if (!call->json) {
        print_text(&report, call->out);
        return TRUE;
    }
    if (cut)
        ccd_diagnostics_warn(call->messages, _("The list of exposures stops at %d."),
                             CCD_LONGEST_LIST);
    print_json(call->json, &report);
    return TRUE;
}

static gboolean run(CcdCall *call, GError **error)
{
    const char *at = NULL;
    const GOptionEntry entries[] = {
        {"at", 0, 0, G_OPTION_ARG_STRING, &at, N_("Report the settings in force here (default 0)"),
         N_("POS")},
        CCD_CAPTURE_FROM_ENTRY(call),
        {"to", 0, 0, G_OPTION_ARG_STRING, &call->capture.times[CCD_CAPTURE_TO],
         N_("List the exposures up to here (default one frame)"), N_("POS")},
        G_OPTION_ENTRY_NULL,
    };

    if (!ccd_call_parse(call, entries, error))
        return FALSE;
    if (call->capture.file != NULL && at != NULL)
        return ccd_call_fail(
            call, error,
            _("--at is for a setup. Choose a part of a capture with --from and --to."));

    g_autoptr(CcdModel) model = ccd_call_model(call, NULL, at, error);

    return model && (call->capture.file != NULL
                         ? ccd_report_capture(model, call, error)
                         : report_on(call, model, call->capture.times[CCD_CAPTURE_TO], error));
}

const CcdCommand ccd_command_report = {
    .name = "report",
    .synopsis = N_("[FILE] [OPTION…]"),
    .summary = N_("Print the exposure, frame rate, words and diagnostics"),
    .details =
        N_("POS is a time, such as 4ms or 1/250, or FIELD:LINE:CLOCK. With --capture, the figures "
           "are measured on the capture’s own edges, and --from and --to count from its start."),
    .examples = "  ccd-timing report --device cxd2492r --set SMD=1 --set SHD=200\n"
                "  ccd-timing report camera.json --at 3:0:0 --to 500ms --json\n",
    .takes = CCD_TAKES_SETUP | CCD_TAKES_CAPTURE | CCD_TAKES_JSON,
    .max_arguments = 1,
    .run = run,
};
