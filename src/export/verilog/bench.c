/* A test bench that plays the setup's events into the module, and writes its outputs as a VCD file.
 * It writes that file itself, so that times are exact and count from the model's time 0. */
#include "base/quantity.h"
#include "export/verilog/design.h"

static gint compare_times(gconstpointer a, gconstpointer b)
{
    return (*(const CcdTicks *)a > *(const CcdTicks *)b) -
           (*(const CcdTicks *)a < *(const CcdTicks *)b);
}

/* A setting that waits for the next field is given as soon as its event is sent. */
static gint32 input_at(const CcdDesign *design, CcdIndex setting, CcdTicks time)
{
    const CcdTimeline *const timeline = design->model->timeline;
    const CcdSpan field = ccd_raster_locate(ccd_timeline_raster(timeline), time).field;

    for (CcdIndex i = 0; i < design->device->signal_count; i++) {
        if (design->device->signals[i].follows == setting)
            return ccd_trace_level_at(ccd_timeline_trace(timeline, i), time);
    }
    if (design->device->settings[setting].latch != CCD_NONE && time > field.start)
        time = field.end;
    return ccd_timeline_values_at(timeline, time)[setting];
}

/* Of CcdTicks, in order: the pixel clocks at which an input may change. */
static GArray *list_changes(const CcdDesign *design, CcdTicks pixel)
{
    const CcdTimeline *const timeline = design->model->timeline;
    GArray *const times = g_array_new(FALSE, FALSE, sizeof(CcdTicks));

    for (guint i = 0; i < ccd_timeline_event_count(timeline); i++) {
        const CcdEvent *const event = design->model->setup->events->pdata[i];
        const CcdTicks sent = ccd_timeline_outcome(timeline, i)->sent;
        const CcdTicks width =
            event->has_width
                ? ccd_ticks_from_seconds(event->width, ccd_timeline_ticks_per_second(timeline))
                : 0;
        const CcdTicks both[] = {(sent + pixel - 1) / pixel * pixel,
                                 (sent + width + pixel - 1) / pixel * pixel};

        g_array_append_vals(times, both, G_N_ELEMENTS(both));
    }
    g_array_sort(times, compare_times);
    return times;
}

static const char *input_literal(const CcdDesign *design, CcdIndex setting, CcdTicks time)
{
    return ccd_hdl_literal(design->hdl, ccd_hdl_bits(design->device->settings[setting].maximum),
                           input_at(design, setting, time));
}

/* The core reads its inputs at the last rise of `clk` in each of its pixel clocks. */
static void append_events(const CcdDesign *design, CcdTicks end, GString *out)
{
    const CcdTicks pixel = (CcdTicks)CCD_TICKS_PER_OSCILLATOR * design->device->pixel_divide;
    g_autoptr(GArray) times = list_changes(design, pixel);
    CcdTicks former = 0;

    for (guint i = 0; i < times->len && g_array_index(times, CcdTicks, i) < end; i++) {
        const CcdTicks time = g_array_index(times, CcdTicks, i);
        g_autofree char *place = ccd_format_raster_point(
            ccd_raster_locate(ccd_timeline_raster(design->model->timeline), time).point);

        for (CcdIndex k = 0; k < design->device->setting_count; k++) {
            if (input_at(design, k, time) != input_at(design, k, former))
                g_string_append_printf(
                    out, "        if (bench_rise == 64'd%" G_GINT64_FORMAT ") %s <= %s;  // %s\n",
                    ccd_design_step(design->multiple, time) - 1, design->inputs[k],
                    input_literal(design, k, time), place);
        }
        former = time;
    }
}

const char *const ccd_bench_names[] = {
    "bench_core",    "bench_now",       "bench_was",   "bench_rise", "bench_ps",
    "bench_rest",    "bench_file",      "bench_wire",  "BENCH_FILE", "BENCH_HZ",
    "BENCH_HALF_PS", "BENCH_SECOND_PS", "BENCH_START", "BENCH_END",  NULL};

static gboolean is_chosen(const GArray *signals, CcdIndex signal)
{
    for (guint i = 0; i < signals->len; i++) {
        if (g_array_index(signals, CcdIndex, i) == signal)
            return TRUE;
    }
    return FALSE;
}

/* The text that each port adds to the bench. */
typedef struct {
    GString *declarations;
    GString *connections;
    GString *dumped;    /* The last wire first */
    GString *variables; /* For the file's header */
    guint dumped_count;
} Ports;

/* `label` is its name in the file, or NULL to leave it out. */
static void add_output(Ports *ports, const char *wire, const char *label)
{
    g_string_append_printf(ports->declarations, "    wire %s;\n", wire);
    g_string_append_printf(ports->connections, ",\n        .%s(%s)", wire, wire);
    if (label == NULL)
        return;

    g_autofree char *item =
        g_strdup_printf("\n        %s%s", wire, ports->dumped_count > 0 ? "," : "");
    g_autofree char *name = g_strcanon(
        g_strdup(label), G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "!#&'()*+,-./:;<=>?@[]^{|}~", '_');
    g_string_prepend(ports->dumped, item);
    g_string_append_printf(ports->variables,
                           "        $fdisplay(bench_file, \"$var wire 1 w%u %s $end\");\n",
                           ports->dumped_count++, name);
}

static void add_ports(const CcdDesign *design, const GArray *signals, Ports *ports)
{
    for (CcdIndex i = 0; design->inputs != NULL && i < design->device->setting_count; i++) {
        const char *const input = design->inputs[i];
        g_string_append_printf(
            ports->declarations, "    reg %s%s = %s;\n",
            ccd_hdl_range(design->hdl, ccd_hdl_bits(design->device->settings[i].maximum)), input,
            input_literal(design, i, 0));
        g_string_append_printf(ports->connections, ",\n        .%s(%s)", input, input);
    }
    for (guint i = 0; i < design->outputs->len; i++) {
        const CcdOutputPort *const port = &g_array_index(design->outputs, CcdOutputPort, i);
        const char *const name =
            is_chosen(signals, port->signal) ? design->device->signals[port->signal].name : NULL;

        add_output(ports, port->wires[0], name);
        if (port->wires[1] != NULL)
            add_output(ports, port->wires[1],
                       name != NULL ? ccd_hdl_text(design->hdl, "%s_VH", name) : NULL);
    }
    for (CcdFraming i = 0; i < CCD_FRAMING_COUNT && design->has_framing; i++)
        add_output(ports, ccd_framing_names[i], ccd_framing_names[i]);
}

void ccd_bench_append(const CcdDesign *design, CcdTicks end, const GArray *signals, GString *out)
{
    const char *const name = design->name;
    g_autoptr(GString) declarations = g_string_new(NULL);
    g_autoptr(GString) connections = g_string_new(NULL);
    g_autoptr(GString) dumped = g_string_new(NULL);
    g_autoptr(GString) variables = g_string_new(NULL);
    g_autoptr(GString) events = g_string_new(NULL);
    Ports ports = {declarations, connections, dumped, variables, 0};

    add_ports(design, signals, &ports);
    if (design->inputs != NULL)
        append_events(design, end, events);
    g_string_append_printf(
        out,
        "module %s_tb;\n"
        "    parameter BENCH_FILE = \"%s.vcd\";\n"
        "    localparam [63:0] BENCH_HZ = 64'd%" G_GINT64_FORMAT ";\n"
        "    localparam [63:0] BENCH_SECOND_PS = 64'd1000000000000;\n"
        "    localparam [63:0] BENCH_HALF_PS = BENCH_SECOND_PS / BENCH_HZ / 2;\n"
        "    localparam [63:0] BENCH_START = 64'd%" G_GINT64_FORMAT
        ";  // The rise of clk that sees time 0\n"
        "    localparam [63:0] BENCH_END = BENCH_START + 64'd%" G_GINT64_FORMAT ";\n\n"
        "    reg [63:0] bench_rise = 0;\n"
        "    reg clk = 1'b0;\n"
        "    initial while (bench_rise <= BENCH_END) #(BENCH_HALF_PS) clk = !clk;\n\n"
        "    reg rst = 1'b1;\n%s\n"
        "    %s bench_core (\n        .clk(clk),\n        .rst(rst)%s\n    );\n\n",
        name, name, design->clock_hz, design->latency + 1,
        MAX(ccd_design_step(design->multiple, end), 1), declarations->str, name, connections->str);
    g_string_append_printf(out,
                           "    wire [%u:0] bench_now = {%s\n    };\n"
                           "    reg [%u:0] bench_was;\n"
                           "    reg [63:0] bench_ps = 0, bench_rest = 0;\n"
                           "    integer bench_file, bench_wire;\n\n"
                           "    initial begin\n"
                           "        bench_file = $fopen(BENCH_FILE, \"w\");\n"
                           "        $fdisplay(bench_file, \"$timescale 1ps $end\");\n"
                           "        $fdisplay(bench_file, \"$scope module %s $end\");\n%s"
                           "        $fdisplay(bench_file, \"$upscope $end\");\n"
                           "        $fdisplay(bench_file, \"$enddefinitions $end\");\n    end\n\n",
                           ports.dumped_count - 1, dumped->str, ports.dumped_count - 1, name,
                           variables->str);
    g_string_append_printf(
        out,
        "    // Each rise of clk sees the outputs that the one before it made.\n"
        "    always @(posedge clk) begin\n"
        "        rst <= 1'b0;\n"
        "        bench_rise <= bench_rise + 1;\n%s"
        "        if (bench_rise == BENCH_END) begin\n"
        "            $fdisplay(bench_file, \"#%%0d\", bench_ps);\n"
        "            $fclose(bench_file);\n"
        "        end else if (bench_rise >= BENCH_START) begin\n"
        "            if (bench_rise == BENCH_START || bench_now !== bench_was) begin\n"
        "                $fdisplay(bench_file, \"#%%0d\", bench_ps);\n"
        "                for (bench_wire = 0; bench_wire < %u; bench_wire = bench_wire + 1)\n"
        "                    if (bench_rise == BENCH_START\n"
        "                        || bench_now[bench_wire] !== bench_was[bench_wire])\n"
        "                        $fdisplay(bench_file, \"%%bw%%0d\", bench_now[bench_wire], "
        "bench_wire);\n"
        "            end\n"
        "            bench_was <= bench_now;\n"
        "            bench_ps <= bench_ps + (bench_rest + BENCH_SECOND_PS) / BENCH_HZ;\n"
        "            bench_rest <= (bench_rest + BENCH_SECOND_PS) %% BENCH_HZ;\n"
        "        end\n"
        "    end\n\nendmodule\n",
        events->str, ports.dumped_count);
}
