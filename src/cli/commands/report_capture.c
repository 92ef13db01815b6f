/* What `report --capture` prints. */
#include "base/quantity.h"
#include "cli/print.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum {
    DIGITS = 6,
    TIME_DIGITS = 9,
    MAX_EXPOSURE_ROWS = 20,
};

static double seconds_of(const CcdCaptureResults *results, CcdTicks time)
{
    return ccd_ticks_to_seconds(time, results->capture->ticks_per_second);
}

static void add_count(json_object *json, const char *key, double count)
{
    if (isnan(count))
        ccd_json_add(json, key, NULL);
    else
        ccd_json_add_integer(json, key, llround(count));
}

/* A capture does not show the settings or what follows from them, so those keys are empty. */
static void print_json(const CcdCaptureResults *results, json_object *json)
{
    const CcdCaptureFigures *const measured = results->figures;
    const double hertz = measured->pixel_clock_hz;

    ccd_json_add_string(json, "device", results->matching->device->id);
    ccd_json_add_object(json, "settings");
    ccd_json_add_number(json, "pixel_clock_hz", hertz);
    ccd_json_add_boolean(json, "pixel_clock_measured", measured->has_pixel_clock);
    add_count(json, "clocks_per_line", measured->line_s * hertz);
    add_count(json, "lines_per_field", measured->lines_per_field);
    add_count(json, "field_clocks", measured->field_s * hertz);
    ccd_json_add_number(json, "line_s", measured->line_s);
    ccd_json_add_number(json, "field_rate_hz", 1 / measured->field_s);
    ccd_json_add_number(json, "frame_rate_hz", 1 / measured->frame_s);
    add_count(json, "exposure_clocks", measured->exposure_s * hertz);
    ccd_json_add_number(json, "exposure_s", measured->exposure_s);

    json_object *const exposures = ccd_json_add_array(json, "exposures");
    for (guint i = 0; i < measured->exposures->len; i++) {
        const CcdExposure *const exposure = &g_array_index(measured->exposures, CcdExposure, i);
        json_object *const item = ccd_json_add_object(exposures, NULL);

        ccd_json_add_number(item, "start_s", seconds_of(results, exposure->start.time));
        ccd_json_add_number(item, "end_s", seconds_of(results, exposure->end.time));
        ccd_json_add_boolean(item, "assumed", measured->exposure_assumed);
    }
    ccd_json_add_boolean(json, "exposures_truncated", measured->exposures_cut);
    ccd_json_add(json, "output", NULL);
    ccd_json_add(json, "sensor", NULL);

    json_object *const assumptions = ccd_json_add_object(json, "assumptions");
    ccd_json_add_array(assumptions, "exposure");
    ccd_json_add_array(assumptions, "frame_rate");
    ccd_json_add_array(assumptions, "line");
    ccd_json_add_array(json, "words");
    ccd_json_add(json, "trigger", NULL);
    ccd_json_add_array(json, "diagnostics");
    ccd_print_channels_json(json, results->matching, NULL);
}

/* `need` says what it takes to measure the figure, and is shown in place of one that is NAN. */
static void add_figure(CcdTable *table, const char *label, char *(*format)(double, int),
                       double value, const char *detail, const char *need)
{
    g_autofree char *text = isnan(value) ? g_strdup(_("Not shown")) : format(value, DIGITS);

    ccd_table_add(table, label, text, isnan(value) ? need : detail);
}

static char *describe_clocks(const CcdCaptureFigures *measured, double seconds)
{
    g_autofree char *clocks = ccd_format_lines_and_clocks(
        0, isnan(seconds) ? 0 : llround(seconds * measured->pixel_clock_hz));

    return g_strconcat(clocks, measured->has_pixel_clock ? "" : " *", NULL);
}

static void print_figures(const CcdCaptureFigures *measured, gboolean has_lines, GString *out)
{
    const char *const two_fields = _("It needs two field sync pulses");
    g_autoptr(CcdTable) table = ccd_table_new(3, NULL);
    g_autofree char *line = describe_clocks(measured, measured->line_s);
    g_autofree char *field =
        isnan(measured->lines_per_field)
            ? NULL
            : ccd_format_lines_and_clocks(llround(measured->lines_per_field), 0);
    g_autofree char *speed =
        isnan(measured->exposure_s) ? NULL : ccd_format_shutter_speed(measured->exposure_s);

    add_figure(table, _("Exposure"), ccd_format_duration, measured->exposure_s,
               measured->exposure_assumed ? _("At most, as not every pin was captured") : speed,
               _("It needs a readout pulse, and the shutter or readout pulse before it"));
    add_figure(table, has_lines ? _("Frame rate") : _("Scan rate"), ccd_format_frequency,
               1 / measured->frame_s, NULL, _("It needs the readout pulses of two frames"));
    if (has_lines) {
        add_figure(table, _("Field rate"), ccd_format_frequency, 1 / measured->field_s, NULL,
                   two_fields);
        add_figure(table, _("Field"), ccd_format_duration, measured->field_s, field, two_fields);
        add_figure(table, _("Line"), ccd_format_duration, measured->line_s, line,
                   _("It needs the line sync, or a vertical clock"));
    }
    add_figure(table, _("Pixel clock"), ccd_format_frequency, measured->pixel_clock_hz,
               measured->has_pixel_clock ? NULL
                                         : _("* Taken from the setup, as no channel shows it"),
               NULL);
    ccd_table_append(table, _("Figures"), out);
}

static void print_exposures(const CcdCaptureResults *results, GString *out)
{
    const GArray *const exposures = results->figures->exposures;
    const char *const headings[] = {_("Start"), _("End"), _("Length")};
    g_autoptr(CcdTable) table = ccd_table_new(G_N_ELEMENTS(headings), headings);
    g_autofree char *title =
        exposures->len > MAX_EXPOSURE_ROWS
            ? g_strdup_printf(_("The first %d exposures; --json lists up to %d"), MAX_EXPOSURE_ROWS,
                              CCD_LONGEST_LIST)
            : g_strdup(_("Exposures"));

    for (guint i = 0; i < MIN(exposures->len, (guint)MAX_EXPOSURE_ROWS); i++) {
        const CcdExposure *const exposure = &g_array_index(exposures, CcdExposure, i);
        const CcdSpan span = {exposure->start.time, exposure->end.time};
        g_autofree char *start = ccd_format_duration(seconds_of(results, span.start), TIME_DIGITS);
        g_autofree char *end = ccd_format_duration(seconds_of(results, span.end), TIME_DIGITS);
        g_autofree char *length =
            ccd_format_duration(seconds_of(results, span.end - span.start), DIGITS);

        ccd_table_add(table, start, end, length);
    }
    ccd_table_append(table, title, out);
}

gboolean ccd_report_capture(CcdModel *model, CcdCall *call, GError **error)
{
    g_autoptr(CcdCaptureResults) results = ccd_call_request(call, model, error);

    if (results == NULL || !ccd_call_run_capture(call, results, CCD_CAPTURE_MEASURE, error))
        return FALSE;
    if (call->json) {
        print_json(results, call->json);
        return TRUE;
    }

    g_autofree char *heading = g_strdup_printf(_("%s: measured on %s"), model->setup->device->name,
                                               results->capture->name);
    ccd_paragraph_append(heading, call->out);
    print_figures(results->figures, ccd_field_shape_real_lines(&model->figures.shape) > 0,
                  call->out);
    ccd_print_coverage(results->matching, call->out);
    print_exposures(results, call->out);
    return TRUE;
}
