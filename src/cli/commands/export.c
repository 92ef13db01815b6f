#include "export/export.h"

#include "analysis/volts/circuit.h"
#include "base/quantity.h"
#include "chart/pair/pair.h"
#include "chart/view/pins.h"
#include "chart/view/view_file.h"
#include "cli/print.h"
#include "device/driver_pins.h"
#include "export/verilog/verilog.h"

#include <glib/gi18n-lib.h>

#define VOLTS_AS_DATA (CCD_EXPORT_USES_VOLTS | CCD_EXPORT_USES_CIRCUIT)

/* As typed; NULL where not given. */
typedef struct {
    const char *output;
    const char *format;
    const char *from;
    const char *to;
    GStrv signals;
    const char *chart;
    const char *line;
    const char *at;
    const char *width;
    const char *scale;
    const char *theme;
    const char *heading;
    const char *writes;
    const char *with;
    const char *timescale;
    const char *multiple;
    gboolean fold;
    gboolean no_fold;
    gboolean force;
    gboolean driver_pins;
    gboolean volts;
} Options;

static gboolean parse_options(CcdCall *call, Options *options, GError **error)
{
    const GOptionEntry entries[] = {
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &options->output,
         N_("The file to write, or - for standard output"), N_("FILE")},
        {"format", 0, 0, G_OPTION_ARG_STRING, &options->format,
         N_("png, svg, pdf, vcd, csv, wavejson, h, spice, verilog or testbench"), N_("NAME")},
        {"from", 0, 0, G_OPTION_ARG_STRING, &options->from, N_("Where to start"), N_("POS")},
        {"to", 0, 0, G_OPTION_ARG_STRING, &options->to, N_("Where to stop"), N_("POS")},
        {"signals", 0, 0, G_OPTION_ARG_STRING_ARRAY, &options->signals,
         N_("These signals in this order, or all"), "A,B"},
        {"chart", 0, 0, G_OPTION_ARG_STRING, &options->chart,
         N_("Pictures: v, h or both. Any format: a datasheet chart"), "v|h|both|ID"},
        {"line", 0, 0, G_OPTION_ARG_STRING, &options->line,
         N_("Pictures: the line of the H-rate chart. Volts: the line to write"), N_("POS")},
        {"at", 0, 0, G_OPTION_ARG_STRING, &options->at,
         N_("Pictures: give the settings and figures in force here"), N_("POS")},
        {"fold", 0, 0, G_OPTION_ARG_NONE, &options->fold,
         N_("Pictures: fold long repeats (default)"), NULL},
        {"no-fold", 0, 0, G_OPTION_ARG_NONE, &options->no_fold,
         N_("Pictures: draw all of the time to one scale"), NULL},
        {"width", 0, 0, G_OPTION_ARG_STRING, &options->width,
         N_("Pictures: pixels or millimetres, as in 1600 or 160mm"), N_("WIDTH")},
        {"scale", 0, 0, G_OPTION_ARG_STRING, &options->scale, N_("Pictures: enlarge N times"), "N"},
        {"theme", 0, 0, G_OPTION_ARG_STRING, &options->theme,
         N_("Pictures: light (default), dark or mono"), N_("NAME")},
        {"with", 0, 0, G_OPTION_ARG_FILENAME, &options->with,
         N_("Pictures: draw this settings file too, and list what differs"), N_("FILE")},
        {"heading", 0, 0, G_OPTION_ARG_STRING, &options->heading,
         N_("Pictures: settings by name (default), as codes, or no heading"), "names|codes|none"},
        {"writes", 0, 0, G_OPTION_ARG_STRING, &options->writes,
         N_("Pictures: list what to send, as hex, wire, spi-msb or spi-lsb"), N_("SPELLING")},
        {"volts", 0, 0, G_OPTION_ARG_NONE, &options->volts,
         N_("Pictures and CSV: the clocks in volts, as they are at the sensor’s pins"), NULL},
        {"timescale", 0, 0, G_OPTION_ARG_STRING, &options->timescale,
         N_("VCD: 1ns (default), 100ps, 10ps or 1ps"), N_("UNIT")},
        CCD_PINS_ENTRY(call),
        {"clock-multiple", 0, 0, G_OPTION_ARG_STRING, &options->multiple,
         N_("Verilog: clk as a multiple of the oscillator"), "N"},
        {"force", 0, 0, G_OPTION_ARG_NONE, &options->force,
         N_("Write even a huge file, or Verilog for a failed check"), NULL},
        G_OPTION_ENTRY_NULL,
    };

    if (!ccd_call_parse(call, entries, error))
        return FALSE;
    options->driver_pins = ccd_call_wants_driver(call);
    if (options->driver_pins && options->volts)
        return ccd_call_fail(call, error,
                             _("Volts are those at the sensor’s pins, so leave out --pins."));
    if (options->fold && options->no_fold)
        return ccd_call_fail(call, error, _("Give either --fold or --no-fold, not both."));
    return options->output || ccd_call_fail(call, error, _("Name the file to write with -o."));
}

/* FALSE when the text is not one of the three, and so is a datasheet chart's ID. */
static gboolean parse_page_charts(const char *text, CcdPageCharts *charts)
{
    static const char *const names[] = {
        [CCD_PAGE_BOTH] = "both", [CCD_PAGE_V] = "v", [CCD_PAGE_H] = "h", NULL};

    return text && ccd_name_parse(names, text, "", charts, NULL);
}

static const char *preset_id(const Options *options)
{
    CcdPageCharts charts = CCD_PAGE_BOTH;

    return parse_page_charts(options->chart, &charts) ? NULL : options->chart;
}

static gboolean writes_volts(const Options *options, const CcdExportFormat *format)
{
    return format->uses & (options->volts ? VOLTS_AS_DATA : CCD_EXPORT_USES_CIRCUIT) ? TRUE : FALSE;
}

static gboolean check_options_apply(const CcdCall *call, const Options *options,
                                    const CcdExportFormat *format, GError **error)
{
    const CcdExportUses shows_time = CCD_EXPORT_USES_PAGE | CCD_EXPORT_USES_SPAN;
    const struct {
        const char *name;
        gboolean given;
        CcdExportUses needs;
    } rules[] = {
        {"--chart v|h|both", options->chart && !preset_id(options), CCD_EXPORT_USES_PAGE},
        {"--from", options->from != NULL, shows_time},
        {"--to", options->to != NULL, shows_time | CCD_EXPORT_USES_END},
        {"--signals", options->signals != NULL, shows_time | CCD_EXPORT_USES_END},
        {"--line", options->line && !writes_volts(options, format), CCD_EXPORT_USES_PAGE},
        {"--volts", options->volts, CCD_EXPORT_USES_PAGE | VOLTS_AS_DATA},
        {"--at", options->at != NULL, CCD_EXPORT_USES_PAGE},
        {"--fold", options->fold, CCD_EXPORT_USES_PAGE},
        {"--no-fold", options->no_fold, CCD_EXPORT_USES_PAGE},
        {"--width", options->width != NULL, CCD_EXPORT_USES_PAGE},
        {"--scale", options->scale != NULL, CCD_EXPORT_USES_PAGE},
        {"--theme", options->theme != NULL, CCD_EXPORT_USES_PAGE},
        {"--with", options->with != NULL, CCD_EXPORT_USES_PAGE},
        {"--heading", options->heading != NULL, CCD_EXPORT_USES_PAGE},
        {"--writes", options->writes != NULL, CCD_EXPORT_USES_PAGE},
        {"--timescale", options->timescale != NULL, CCD_EXPORT_USES_TIMESCALE},
        {"--clock-multiple", options->multiple != NULL, CCD_EXPORT_USES_MULTIPLE},
        {"--pins", options->driver_pins && !ccd_export_format_has_pins(format), 0},
        {"--force", options->force, CCD_EXPORT_USES_FORCE},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(rules); i++) {
        if (rules[i].given && !(format->uses & rules[i].needs))
            return ccd_call_fail(call, error, _("%s does not apply to the format “%s”."),
                                 rules[i].name, format->name);
    }
    return TRUE;
}

static const CcdExportFormat *choose_format(const CcdCall *call, const Options *options,
                                            GError **error)
{
    g_autoptr(GError) problem = NULL;
    const CcdExportFormat *format = options->format
                                        ? ccd_export_format_named(options->format, &problem)
                                        : ccd_export_format_of_path(options->output, &problem);

    if (format)
        return check_options_apply(call, options, format, error) ? format : NULL;
    if (options->format)
        ccd_call_fail(call, error, "--format: %s", problem->message);
    else
        ccd_call_fail(call, error, "%s %s", problem->message, _("Or choose one with --format."));
    return NULL;
}

/* `signals` is for the request to point into. */
static gboolean choose_signals(const Options *options, CcdExportRequest *request, GArray *signals,
                               GError **error)
{
    if (!options->signals)
        return TRUE;

    const CcdDevice *const device = request->model->setup->device;
    g_autofree char *list = g_strjoinv(",", options->signals);
    g_auto(GStrv) names = g_strsplit(list, ",", -1);

    for (char **name = names; *name; name++) {
        if (g_ascii_strcasecmp(g_strstrip(*name), "all") == 0) {
            for (CcdIndex i = 0; i < device->signal_count; i++)
                ccd_indices_add_once(signals, i);
        } else if (**name) {
            const CcdIndex signal = ccd_device_find(device, CCD_LIST_SIGNALS, *name, error);
            if (signal == CCD_NONE)
                return ccd_option_blame("--signals", list, error);
            ccd_indices_add_once(signals, signal);
        }
    }
    if (signals->len == 0)
        return ccd_fail(error, CCD_ERROR_BAD_VALUE, _("--signals names no signal."));
    request->signals = &g_array_index(signals, CcdIndex, 0);
    request->signal_count = (CcdIndex)signals->len;
    for (CcdChart chart = CCD_CHART_V; chart < CCD_CHART_COUNT; chart++)
        ccd_view_set_rows(&request->view, chart, request->signals, signals->len);
    return TRUE;
}

/* `span` comes with the default start and length. */
static gboolean choose_span(const Options *options, const CcdTimeline *timeline, CcdSpan *span,
                            GError **error)
{
    CcdTicks length = span->end - span->start;

    if (!ccd_option_position("--from", options->from, timeline, &span->start, error))
        return FALSE;
    span->end = span->start + length;
    if (!ccd_option_position("--to", options->to, timeline, &span->end, error))
        return FALSE;
    if (span->end > span->start)
        return TRUE;

    g_autofree char *start =
        ccd_format_raster_point(ccd_timeline_locate(timeline, span->start).point);

    return ccd_option_refuse("--to", options->to, error,
                             _("the end must be later than the start (--from), which is %s"),
                             start);
}

/* --from and --to belong to the V-rate chart, unless the H-rate chart is alone. */
static gboolean choose_picture_span(const Options *options, CcdExportRequest *request,
                                    GError **error)
{
    CcdView *view = &request->view;
    CcdChart chart = request->page.charts == CCD_PAGE_H ? CCD_CHART_H : CCD_CHART_V;
    CcdTicks start = chart == CCD_CHART_H ? view->line.start : 0;
    CcdSpan span = {start, start + view->charts[chart].span.end - view->charts[chart].span.start};

    if (!options->from && !options->to)
        return TRUE;
    if (!choose_span(options, request->model->timeline, &span, error))
        return FALSE;
    ccd_view_show(view, request->model, chart, span);

    if (chart == CCD_CHART_V && !options->line &&
        (view->line.end <= span.start || view->line.start >= span.end)) {
        CcdTicks half = (span.end - span.start) / 2;

        ccd_view_pick_line(view, request->model, span.start + half, half);
    }
    return TRUE;
}

/* A saved H-rate span keeps its clocks; otherwise the chart is fitted to the new line. */
static void select_line(CcdView *view, const CcdModel *model, CcdTicks time)
{
    CcdView fitted = *view;

    ccd_view_fit(&fitted, model, CCD_CHART_H);

    gboolean was_fitted = ccd_view_equal(view, &fitted);

    ccd_view_select_line(view, model, time);
    if (was_fitted)
        ccd_view_fit(view, model, CCD_CHART_H);
}

static gboolean choose_line(const Options *options, CcdExportRequest *request, GError **error)
{
    const CcdModel *model = request->model;
    CcdTicks time = 0;

    if (options->line) {
        if (!ccd_option_position("--line", options->line, model->timeline, &time, error))
            return FALSE;
        select_line(&request->view, model, time);
    } else if (request->page.charts == CCD_PAGE_H && options->to && !options->from) {
        if (!ccd_option_position("--to", options->to, model->timeline, &time, error))
            return FALSE;
        select_line(&request->view, model, time - 1);
    }
    return TRUE;
}

static gboolean set_up_picture(const Options *options, CcdExportRequest *request, GError **error)
{
    CcdPageOptions *page = &request->page;

    parse_page_charts(options->chart, &page->charts);
    if (options->volts && page->charts == CCD_PAGE_V)
        return ccd_fail(error, CCD_ERROR_BAD_VALUE,
                        _("--volts is for the H-rate chart; add --chart h or --chart both."));
    request->view.charts[CCD_CHART_H].in_volts |= options->volts;
    for (CcdChart chart = 0; chart < CCD_CHART_COUNT && (options->fold || options->no_fold);
         chart++)
        request->view.charts[chart].folded = options->fold;
    if (options->width && !ccd_page_parse_width(options->width, page, error))
        return ccd_option_blame("--width", options->width, error);
    if (options->scale && !ccd_number_parse(options->scale, &page->scale, error))
        return ccd_option_blame("--scale", options->scale, error);
    if (options->theme && !ccd_theme_parse(options->theme, &page->theme, error))
        return ccd_option_blame("--theme", options->theme, error);
    if (options->heading && !ccd_page_parse_heading(options->heading, page, error))
        return ccd_option_blame("--heading", options->heading, error);
    page->lists_writes = options->writes != NULL;
    if (options->writes && !ccd_spelling_parse(options->writes, &page->spelling, error))
        return ccd_option_blame("--writes", options->writes, error);
    return choose_line(options, request, error) && choose_picture_span(options, request, error);
}

static gboolean set_up_verilog(const Options *options, CcdExportRequest *request, GError **error)
{
    gint64 multiple = 0;

    request->force = options->force;
    if (options->multiple && !g_ascii_string_to_signed(options->multiple, 10, 1,
                                                       CCD_MAX_CLOCK_MULTIPLE, &multiple, NULL))
        return ccd_option_refuse("--clock-multiple", options->multiple, error,
                                 _("it must be a whole number from 1 to %d"),
                                 CCD_MAX_CLOCK_MULTIPLE);
    request->clock_multiple = (gint32)multiple;
    if (!choose_span(options, request->model->timeline, &request->span, error))
        return FALSE;
    request->end = options->to ? request->span.end : 0;
    return TRUE;
}

static gboolean set_up_data(const Options *options, CcdExportRequest *request, GError **error)
{
    if (request->format->uses & CCD_EXPORT_USES_MULTIPLE)
        return set_up_verilog(options, request, error);
    request->force = options->force;
    if (options->timescale &&
        !ccd_vcd_timescale_parse(options->timescale, &request->timescale, error))
        return ccd_option_blame("--timescale", options->timescale, error);
    if (preset_id(options))
        request->span =
            request->view.charts[request->view.shown == CCD_PAGE_H ? CCD_CHART_H : CCD_CHART_V]
                .span;
    request->volts = writes_volts(options, request->format);
    if (request->volts) {
        /* A frame of the pixel-rate clocks would take gigabytes. */
        if (!choose_line(options, request, error))
            return FALSE;
        request->span = preset_id(options) && !options->line
                            ? request->view.charts[CCD_CHART_H].span
                            : request->view.line;
        if (options->to && !options->from && !options->line && !preset_id(options))
            request->span.start = 0;
    }
    return choose_span(options, request->model->timeline, &request->span, error);
}

static gboolean write_file(CcdExportRequest *request, GError **error)
{
    g_autoptr(CcdJob) job = ccd_job_begin();
    g_autoptr(GError) problem = NULL;

    request->progress = ccd_job_progress(job);
    if (ccd_export(request, &problem))
        return TRUE;
    if (g_error_matches(problem, CCD_ERROR, CCD_ERROR_LIMIT) &&
        (request->format->uses & CCD_EXPORT_USES_FORCE))
        ccd_fail(error, CCD_ERROR_LIMIT, "%s\n%s", problem->message,
                 request->format->uses & CCD_EXPORT_USES_MULTIPLE
                     ? _("--force writes it all the same.")
                     : _("--to and --signals narrow it; --force writes it all."));
    else
        g_propagate_error(error, g_steal_pointer(&problem));
    return FALSE;
}

static CcdModel *load_other(CcdCall *call, const Options *options, GError **error)
{
    CcdCall with = *call;

    with.setup =
        (CcdSetupOptions){.file = options->with, .pins = options->driver_pins ? "driver" : NULL};

    g_autoptr(CcdModel) other = ccd_call_model(&with, NULL, NULL, error);
    if (!other) {
        g_prefix_error(error, "--with: ");
        return NULL;
    }
    return ccd_call_check_output(&with, other->setup->device, options->output, FALSE, error)
               ? g_steal_pointer(&other)
               : NULL;
}

/* By its title, its file or else its part. `file` may be NULL. */
static char *name_of(const CcdModel *model, const char *file)
{
    const CcdSetup *setup = model->setup;

    if (setup->title && *setup->title)
        return g_strdup(setup->title);
    return file ? g_filename_display_basename(file) : g_strdup(setup->device->name);
}

static gboolean export_model(CcdCall *call, const Options *options, const CcdModel *model,
                             const CcdExportFormat *format, GError **error)
{
    gboolean is_picture = (format->uses & CCD_EXPORT_USES_PAGE) != 0;
    g_autoptr(CcdDiagnostics) view_faults = ccd_diagnostics_new();
    g_autoptr(GArray) signals = g_array_new(FALSE, FALSE, sizeof(CcdIndex));
    CcdView view = ccd_view_read(model, model->setup->view, is_picture ? view_faults : NULL);
    g_autoptr(CcdModel) pointed = NULL;

    /* A saved selection points the figures at its moment, unless --at names another. */
    if (options->at) {
        view.exposure = model->at == 0 && model->setup->events->len > 0
                            ? ccd_exposure_span_after(model, 0)
                            : (CcdSpan){0};
    } else if (is_picture && view.exposure.start > 0) {
        model = pointed = ccd_model_new_at(model, view.exposure.start, error);
        if (!model)
            return FALSE;
    }

    g_autoptr(CcdModel) other = options->with ? load_other(call, options, error) : NULL;
    if (options->with && !other)
        return FALSE;

    g_autofree char *name = name_of(model, call->arguments[0]);
    g_autofree char *other_name = other ? name_of(other, options->with) : NULL;
    g_autofree char *second = g_strdup_printf(_("%s (2)"), name);

    ccd_pair_make_room(&view, model, other);

    CcdExportRequest request = ccd_export_request(model, &view, options->output);

    request.page.extras = (CcdExtras){
        .other = other, .names = {name, g_strcmp0(name, other_name) == 0 ? second : other_name}};
    request.format = format;
    request.warnings = call->messages;
    if (!choose_signals(options, &request, signals, error) ||
        !(is_picture ? set_up_picture : set_up_data)(options, &request, error))
        return FALSE;
    if (options->driver_pins && options->signals)
        ccd_view_set_driver_pins(&request.view, model, TRUE);
    if (options->driver_pins)
        ccd_export_show_driver_pins(&request, signals);
    ccd_print_diagnostics_as_messages(model->diagnostics, call);
    ccd_print_diagnostics_as_messages(view_faults, call);
    return write_file(&request, error);
}

static gboolean run(CcdCall *call, GError **error)
{
    Options options = {0};

    if (!parse_options(call, &options, error))
        return FALSE;

    const CcdExportFormat *format = choose_format(call, &options, error);

    if (!format)
        return FALSE;

    g_autoptr(CcdModel) model = ccd_call_model(call, preset_id(&options), options.at, error);

    /* A picture is of the saved view, so it has that view's pins unless others are asked for. */
    if (model && !call->setup.pins && !options.volts && (format->uses & CCD_EXPORT_USES_PAGE) &&
        ccd_view_text_has_driver_pins(model->setup->view))
        options.driver_pins = ccd_model_set_driver_pins(&model, TRUE, NULL, NULL);
    return model && (!options.volts || ccd_circuit_require(model->setup->device, error)) &&
           ccd_call_check_output(call, model->setup->device, options.output, FALSE, error) &&
           export_model(call, &options, model, format, error);
}

const CcdCommand ccd_command_export = {
    .name = "export",
    .synopsis = N_("[FILE] [OPTION…] -o FILE"),
    .summary = N_("Write the diagram, the waveforms, a C header, a netlist or Verilog"),
    .details =
        N_("A picture shows FILE’s saved view. VCD, CSV and WaveJSON hold one frame, without\n"
           "the pixel-rate signals. POS is a time, such as 4ms or 1/250, or FIELD:LINE:CLOCK.\n"
           "SPICE, and CSV with --volts, hold one line of every pin in the equivalent circuit."),
    .examples =
        "  ccd-timing export camera.json -o diagram.png\n"
        "  ccd-timing export camera.json --chart h --line 0:1:0 --width 160mm -o readout.svg\n"
        "  ccd-timing export camera.json --set PTSG=1 --with camera.json -o pal-and-ntsc.png\n"
        "  ccd-timing export camera.json --pins driver -o timing.v\n"
        "  ccd-timing export camera.json --signals all --to 0:3:0 -o first-lines.vcd\n"
        "  ccd-timing export --device icx412aq --volts --chart h -o volts.png\n",
    .takes = CCD_TAKES_SETUP,
    .max_arguments = 1,
    .run = run,
};
