/* What to know before using the module or its bench. */
#include "base/quantity.h"
#include "config.h"
#include "device/driver_pins.h"
#include "export/verilog/design.h"

#define PICOSECONDS_PER_SECOND 1e12

static gint64 error_ps(const CcdDesign *design)
{
    return (gint64)(design->rounding.worst_ticks * PICOSECONDS_PER_SECOND /
                        (double)ccd_timeline_ticks_per_second(design->model->timeline) +
                    0.5);
}

static void describe_bench(const CcdDesign *design, GString *text)
{
    const char *const name = design->name;

    g_string_append_printf(
        text,
        "\nIt plays the setup's events into the module, and writes the outputs to %s.vcd, with "
        "times "
        "from the model's time 0. Export the module as %s.v with the same options. Then run either "
        "of:\n\n"
        "    iverilog -o bench THIS_FILE %s.v && vvp bench\n"
        "    verilator --binary -o bench THIS_FILE %s.v && obj_dir/bench\n\n"
        "Compare the result with the model, giving the same settings file or options as SETUP:\n\n"
        "    ccd-timing compare SETUP%s --capture %s.vcd",
        name, name, name, name, ccd_device_has_driver_pins(design->device) ? " --pins driver" : "",
        name);
    /* Both edges of a pulse may be rounded, and the capture is lined up on rounded ones. */
    if (design->rounding.worst != CCD_NONE)
        g_string_append_printf(text, " --tolerance %" G_GINT64_FORMAT "ps",
                               2 * error_ps(design) + 2);
    g_string_append_c(text, '\n');
}

static void describe_module(const CcdDesign *design, GString *text)
{
    g_autofree char *megahertz = ccd_number_to_text((double)design->clock_hz / 1e6);

    g_string_append_printf(
        text,
        "\nclk must run at %s MHz, which is %d times the oscillator. Time 0 is at rise "
        "%" G_GINT64_FORMAT " of clk after rst falls. Every output comes from a register. "
        "Only your tools' timing report can say whether your FPGA reaches that clock.\n",
        megahertz, design->multiple, design->latency);
    g_string_append(text,
                    "\nThe outputs are unknown until clk has risen with rst high, so keep the "
                    "sensor's clocks or supplies off until then.\n");
    if (design->device->table != NULL)
        g_string_append_printf(
            text,
            "\nThe set_ inputs must be synchronous to clk. They are read once in each pixel clock, "
            "%" G_GINT64_FORMAT " periods of clk ahead of the outputs, and act from the next field "
            "unless they say otherwise. "
            "If one is out of range, or they do not fit together, none of those that wait for a "
            "field is "
            "taken. After a reset the exported settings stand in until some are. Limits on the "
            "times between edges were checked for those only.\n",
            design->latency);
    else
        g_string_append(
            text,
            "\nThis is a player. It plays the setup's waveform, events included, and then repeats "
            "its steady state. It has no serial port and no settings: to change one, export again. "
            "An event's edge goes to the nearest period of clk.\n\nEach output has a list of "
            "steps, and _step has a bit for each. A step gives the _next level and its _time, "
            "which is two less than its periods "
            "of clk, since _left counts from there down to -1. A loop counts its _turn from 0 to "
            "_last.\n");
    if (ccd_device_has_driver_pins(design->device))
        g_string_append(
            text,
            "\nThe pins that have inverting drivers are replaced by those drivers' inputs. An XSG "
            "is never low while its XV is high, which would leave the pin undriven.\n");
    if (design->rounding.worst != CCD_NONE)
        g_string_append_printf(
            text,
            "\nPixel-rate edges are rounded to periods of clk. The largest error is "
            "%" G_GINT64_FORMAT " ps, on %s. The setup was checked before rounding. A higher "
            "--clock-multiple has finer steps.\n",
            error_ps(design), design->device->signals[design->rounding.worst].name);
    g_string_append(text, design->notes->str);
}

static gboolean is_plain(CcdNumber number)
{
    return number.parameter == CCD_NONE && number.expression == NULL && number.offset != 0;
}

/* A pattern's basis is that of its plain numbers. */
static gboolean has_plain_edge(const CcdPattern *pattern)
{
    for (const CcdPulse *pulse = pattern->pulses; pulse < pattern->pulses + pattern->pulse_count;
         pulse++) {
        if (is_plain(pulse->from) || (!pulse->to_end && is_plain(pulse->to)))
            return TRUE;
    }
    return FALSE;
}

static void list_assumptions(const CcdDesign *design, GString *text)
{
    const CcdDevice *const device = design->device;
    const CcdParameters *const parameters = design->model->setup->parameters;
    g_autoptr(GString) list = g_string_new(NULL);

    design->uses_parameter[ccd_device_index(device, CCD_LIST_PARAMETERS, "oscillator_hz")] = TRUE;
    for (CcdIndex i = 0; i < device->parameter_count; i++) {
        const CcdParameter *const parameter = &device->parameters[i];
        const double value = ccd_parameters_value(parameters, i);
        g_autofree char *number = ccd_number_to_text(value);

        if (design->uses_parameter[i] && ccd_parameters_basis(parameters, i) == CCD_BASIS_ASSUMED)
            g_string_append_printf(list, "%s%s=%s", list->len > 0 ? ", " : "    ", parameter->name,
                                   parameter->choice_count > 0 ? parameter->choices[(int)value].name
                                                               : number);
    }
    g_string_append(list, list->len > 0 ? "\n" : "");
    for (CcdIndex i = 0; i < device->pattern_count; i++) {
        if (device->patterns[i].basis == CCD_BASIS_ASSUMED && has_plain_edge(&device->patterns[i]))
            g_string_append_printf(list, "    the edges of the pattern %s\n",
                                   device->patterns[i].name);
    }
    for (CcdIndex i = 0; i < device->state_count; i++) {
        if (device->states[i].basis == CCD_BASIS_ASSUMED)
            g_string_append_printf(list, "    the levels of the pin state %s\n",
                                   device->states[i].name);
    }
    if (design->has_framing && design->model->output.assumed)
        g_string_append(list, "    which pixels are usable\n");
    if (list->len > 0)
        g_string_append_printf(text, "\nThese are assumed, and are not from a datasheet:\n%s",
                               list->str);
}

void ccd_heading_append(const CcdDesign *design, gboolean is_bench, GString *out)
{
    const char *const title = design->model->setup->title;
    g_autoptr(GString) text = g_string_new(NULL);

    g_string_printf(text, "%s the %s, written by CCD Timing Explorer " CCD_VERSION ".\n",
                    is_bench ? "A test bench for the timing of" : "Timing for",
                    design->device->name);
    if (title != NULL && *title != '\0')
        g_string_append_printf(text, "Setup: %s\n", title);
    if (!design->passes_check)
        g_string_append(text,
                        "\nWARNING: this setup fails its check, and the export was forced.\n");
    if (is_bench) {
        describe_bench(design, text);
    } else {
        describe_module(design, text);
        list_assumptions(design, text);
    }
    ccd_hdl_append_comment(out, "", g_strchomp(text->str));
}
