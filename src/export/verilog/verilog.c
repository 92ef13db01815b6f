#include "export/verilog/verilog.h"

#include "analysis/checks/check.h"
#include "base/error.h"
#include "base/quantity.h"
#include "device/driver_pins.h"
#include "device/serial_port.h"
#include "export/verilog/design.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_CHOSEN_MULTIPLE 8
#define ERROR_DIGITS 3

/* About what the players reach on an iCE40, the slowest FPGA that is likely to be used. */
#define EASY_CLOCK_HZ 100000000

/* A phase is kept as whole ticks, so one that is meant to lie on a step may be this far from it. */
#define EXACT_TICKS 0.5

const char *const ccd_framing_names[CCD_FRAMING_COUNT] = {"pixel_valid", "line_start",
                                                          "frame_start"};

void ccd_rounding_add(CcdRounding *rounding, gint32 multiple, CcdIndex signal, CcdTicks time)
{
    const CcdTicks phase = time % CCD_TICKS_PER_OSCILLATOR;
    const double error =
        fabs((double)(ccd_design_step(multiple, phase) * CCD_TICKS_PER_OSCILLATOR) / multiple -
             (double)phase);

    if (error > MAX(rounding->worst_ticks, EXACT_TICKS))
        *rounding = (CcdRounding){error, signal, rounding->lost};
}

void ccd_design_add_framing(CcdDesign *design)
{
    static const char *const notes[CCD_FRAMING_COUNT] = {
        "A usable pixel, or the last of a bin, is at the sensor's output",
        "For one pixel clock, as a line's usable pixels begin",
        "The same, in a picture's first line only"};

    design->has_framing = TRUE;
    for (CcdFraming i = 0; i < CCD_FRAMING_COUNT; i++)
        ccd_hdl_output(design->hdl, ccd_framing_names[i], notes[i]);
}

static gboolean passes_check(const CcdModel *model, gboolean force, gboolean *passes,
                             GError **error)
{
    g_autoptr(CcdVerdicts) verdicts = ccd_check_model(model, NULL, CCD_TICKS_HORIZON);
    const guint errors = ccd_diagnostics_count(verdicts->diagnostics, CCD_SEVERITY_ERROR);
    g_autofree char *causes = ccd_diagnostics_join(verdicts->diagnostics, " ", errors);

    *passes = errors == 0;
    if (!*passes && !force)
        g_set_error(
            error, CCD_ERROR, CCD_ERROR_LIMIT,
            _("This setup fails its check, and could harm a sensor or lose its picture: %s"),
            causes);
    return *passes || force;
}

static gboolean is_serial_wire(const CcdDevice *device, CcdIndex signal)
{
    for (int i = 0; device->serial != NULL && i < CCD_WIRE_COUNT; i++) {
        if (device->serial->wires[i] == signal)
            return TRUE;
    }
    return FALSE;
}

static void list_outputs(CcdDesign *design)
{
    g_autoptr(GArray) signals = ccd_driver_pins_replace(design->device, NULL, 0);

    for (guint i = 0; i < signals->len; i++) {
        const CcdOutputPort port = {.signal = g_array_index(signals, CcdIndex, i)};
        if (!is_serial_wire(design->device, port.signal))
            g_array_append_val(design->outputs, port);
    }
}

static gint64 clock_hz(const CcdDesign *design, gint32 multiple)
{
    return ccd_parameters_oscillator_hz(design->model->setup->parameters) * multiple;
}

/* The least that is exact. If none is, a smaller error is not worth a clock that is hard to meet.
 */
static gboolean choose_multiple(CcdDesign *design, gint32 given, GError **error)
{
    const gint32 most = given > 0 ? given : MAX_CHOSEN_MULTIPLE;
    CcdIndex lost = CCD_NONE;

    for (gint32 multiple = MAX(given, 1); multiple <= most; multiple++) {
        const CcdRounding rounding =
            (design->device->table != NULL ? ccd_core_rounding : ccd_player_rounding)(design,
                                                                                      multiple);
        const gboolean is_better =
            rounding.worst_ticks < design->rounding.worst_ticks &&
            (rounding.worst == CCD_NONE || clock_hz(design, multiple) <= EASY_CLOCK_HZ);

        lost = rounding.lost;
        if (lost == CCD_NONE && (design->multiple == 0 || is_better)) {
            design->rounding = rounding;
            design->multiple = multiple;
            design->clock_hz = clock_hz(design, multiple);
        }
        if (lost == CCD_NONE && rounding.worst == CCD_NONE)
            break;
    }
    if (design->multiple == 0)
        g_set_error(
            error, CCD_ERROR, CCD_ERROR_BAD_VALUE,
            _("a clock of %d times the oscillator cannot make the pulses of %s; choose another "
              "clock multiple"),
            most, design->device->signals[lost].name);
    return design->multiple > 0;
}

static void warn_of_clock(const CcdDesign *design)
{
    const CcdRounding *const rounding = &design->rounding;

    if (design->clock_hz > EASY_CLOCK_HZ)
        ccd_diagnostics_warn(design->warnings,
                             _("The module needs a clock of %.0f MHz, which a small FPGA may not "
                               "reach. Read your tools’ timing report, or choose a lower clock "
                               "multiple."),
                             (double)design->clock_hz / 1e6);
    if (rounding->worst == CCD_NONE)
        return;

    g_autofree char *time = ccd_format_duration(
        rounding->worst_ticks / (double)ccd_timeline_ticks_per_second(design->model->timeline),
        ERROR_DIGITS);
    ccd_diagnostics_warn(
        design->warnings,
        _("Some pixel-rate edges fall between the steps of a clock of %d times the "
          "oscillator, and are rounded. The largest error is %s, on %s."),
        design->multiple, time, design->device->signals[rounding->worst].name);
}

static const char *describe_input(CcdHdl *hdl, const CcdSetting *setting)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_autofree char *step =
        setting->unit == CCD_SETTING_TIME ? ccd_seconds_to_text(setting->step) : NULL;

    for (CcdIndex i = 0; i < setting->choice_count; i++)
        g_string_append_printf(text, "%s%d %s", i > 0 ? ", " : "", setting->choices[i].value,
                               setting->choices[i].name);
    if (setting->choice_count == 0)
        g_string_printf(text, "%d to %d%s%s", setting->minimum, setting->maximum,
                        step ? " steps of " : "", step ? step : "");
    return ccd_hdl_text(hdl, "%s%s", text->str, setting->latch == CCD_NONE ? "; acts at once" : "");
}

static void add_ports(CcdDesign *design)
{
    CcdHdl *const hdl = design->hdl;
    const CcdDevice *const device = design->device;

    design->name = ccd_hdl_name(hdl, ccd_hdl_text(hdl, "%s_timing", device->id));
    ccd_hdl_input(hdl, ccd_hdl_name(hdl, "clk"), 1, NULL);
    ccd_hdl_input(hdl, ccd_hdl_name(hdl, "rst"), 1, "Synchronous, active high");
    for (CcdFraming i = 0; i < CCD_FRAMING_COUNT; i++)
        ccd_hdl_name(hdl, ccd_framing_names[i]);
    for (const char *const *name = ccd_core_names; *name != NULL; name++)
        ccd_hdl_name(hdl, *name);
    for (const char *const *name = ccd_bench_names; *name != NULL; name++)
        ccd_hdl_name(hdl, *name);
    for (CcdIndex i = 0; design->inputs != NULL && i < device->setting_count; i++) {
        const CcdSetting *const setting = &device->settings[i];
        design->inputs[i] = ccd_hdl_name(hdl, ccd_hdl_text(hdl, "set_%s", setting->name));
        ccd_hdl_input(hdl, design->inputs[i], ccd_hdl_bits(setting->maximum),
                      describe_input(hdl, setting));
    }
    for (guint i = 0; i < design->outputs->len; i++) {
        CcdOutputPort *const port = &g_array_index(design->outputs, CcdOutputPort, i);
        const CcdSignal *const signal = &device->signals[port->signal];
        const gboolean has_three = signal->level_count > 2;

        port->wires[0] = ccd_hdl_name(hdl, signal->name);
        ccd_hdl_output(hdl, port->wires[0],
                       has_three ? ccd_hdl_text(hdl, "Above %s", signal->level_names[0]) : NULL);
        if (signal->input != NULL)
            ccd_hdl_explain(
                hdl, port->wires[0],
                ccd_hdl_text(hdl, "To the driver of %s", device->signals[signal->input->pin].name));
        if (!g_str_equal(port->wires[0], signal->name))
            ccd_hdl_explain(hdl, port->wires[0], ccd_hdl_text(hdl, "The signal %s", signal->name));
        if (!has_three)
            continue;
        port->wires[1] = ccd_hdl_name(hdl, ccd_hdl_text(hdl, "%s_VH", signal->name));
        ccd_hdl_output(hdl, port->wires[1], ccd_hdl_text(hdl, "At %s", signal->level_names[2]));
    }
}

static char *write_design(CcdDesign *design, const CcdVerilogOptions *options, GError **error)
{
    const CcdModel *const model = design->model;

    add_ports(design);
    if (!(design->device->table != NULL ? ccd_core_build : ccd_player_build)(design, error))
        return NULL;
    warn_of_clock(design);

    GString *const out = g_string_new(NULL);
    ccd_heading_append(design, options->is_bench, out);
    g_string_append(out, "\n`timescale 1ps / 1ps\n`default_nettype none\n\n");
    if (options->is_bench) {
        g_autoptr(GArray) signals =
            ccd_driver_pins_replace(design->device, options->signals, (guint)options->signal_count);
        const CcdTicks end =
            MAX(model->first_frame_ticks, ccd_timeline_last_cycle(model->timeline).end);
        ccd_bench_append(design, options->end > 0 ? options->end : end, signals, out);
    } else {
        g_string_append(out,
                        "// The file may have any name.\n/* verilator lint_off DECLFILENAME */\n");
        ccd_hdl_append_module(design->hdl, design->name, out);
        g_string_append(out, "/* verilator lint_on DECLFILENAME */\n");
    }
    return g_string_free(g_string_append(out, "\n`default_nettype wire\n"), FALSE);
}

static gboolean check_dumped(const CcdDevice *device, const CcdVerilogOptions *options,
                             GError **error)
{
    for (CcdIndex i = 0; options->signals != NULL && i < options->signal_count; i++) {
        if (!is_serial_wire(device, options->signals[i]))
            return TRUE;
    }
    if (options->signals != NULL)
        g_set_error(error, CCD_ERROR, CCD_ERROR_BAD_VALUE,
                    _("the module has no serial port to dump"));
    return options->signals == NULL;
}

char *ccd_verilog_text(const CcdModel *model, const CcdVerilogOptions *options,
                       CcdDiagnostics *warnings, GError **error)
{
    const CcdDevice *const device = model->setup->device;
    g_autoptr(GArray) outputs = g_array_new(FALSE, FALSE, sizeof(CcdOutputPort));
    g_autoptr(GString) notes = g_string_new(NULL);
    g_autofree gboolean *uses_parameter = g_new0(gboolean, (gsize)device->parameter_count);
    g_autofree const char **inputs =
        device->table != NULL ? g_new0(const char *, (gsize)device->setting_count + 1) : NULL;
    CcdDesign design = {.model = model,
                        .device = device,
                        .outputs = outputs,
                        .inputs = inputs,
                        .uses_parameter = uses_parameter,
                        .notes = notes,
                        .warnings = warnings};

    list_outputs(&design);
    if (!check_dumped(device, options, error) ||
        !passes_check(model, options->force, &design.passes_check, error) ||
        !choose_multiple(&design, options->clock_multiple, error))
        return NULL;

    g_autoptr(CcdHdl) hdl = ccd_hdl_new((gint64)design.multiple * device->pixel_divide);
    design.hdl = hdl;
    return write_design(&design, options, error);
}
