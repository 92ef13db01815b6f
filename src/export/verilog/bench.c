/* A test bench that plays the setup's events into the module, and writes its outputs as a VCD file.
 * It writes that file itself, so that times are exact and count from the model's time 0. */
#include "base/quantity.h"
#include "export/verilog/design.h"

#define PICOSECONDS_PER_SECOND G_GINT64_CONSTANT(1000000000000)

typedef struct {
    const CcdDesign *design;
    CcdHdl *hdl;
    GPtrArray *wires; /* That are dumped */
    GPtrArray *names; /* Theirs in the file */
    GString *out;
} Bench;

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
static void append_events(const Bench *bench, CcdTicks end)
{
    const CcdDesign *const design = bench->design;
    const CcdTicks pixel = (CcdTicks)CCD_TICKS_PER_OSCILLATOR * design->device->pixel_divide;
    g_autoptr(GArray) times = list_changes(design, pixel);
    CcdTicks former = 0;

    for (guint i = 0; i < times->len && g_array_index(times, CcdTicks, i) < end; i++) {
        const CcdTicks time = g_array_index(times, CcdTicks, i);
        g_autofree char *place = ccd_format_raster_point(
            ccd_raster_locate(ccd_timeline_raster(design->model->timeline), time).point);

        for (CcdIndex k = 0; k < design->device->setting_count; k++) {
            if (input_at(design, k, time) != input_at(design, k, former))
                g_string_append_printf(bench->out,
                                       "        if (bench_rise == 64'd%" G_GINT64_FORMAT
                                       ") %s <= %s;  // %s\n",
                                       ccd_design_step(design->multiple, time) - 1,
                                       design->inputs[k], input_literal(design, k, time), place);
        }
        former = time;
    }
}

static void append_instance(const Bench *bench, const GPtrArray *outputs)
{
    const CcdDesign *const design = bench->design;
    GString *const out = bench->out;
    g_autoptr(GString) ports = g_string_new("        .clk(clk),\n        .rst(rst)");

    g_string_append(out, "    reg rst = 1'b1;\n");
    for (CcdIndex i = 0; design->inputs != NULL && i < design->device->setting_count; i++) {
        g_string_append_printf(
            out, "    reg %s%s = %s;\n",
            ccd_hdl_range(bench->hdl, ccd_hdl_bits(design->device->settings[i].maximum)),
            design->inputs[i], input_literal(design, i, 0));
        g_string_append_printf(ports, ",\n        .%s(%s)", design->inputs[i], design->inputs[i]);
    }
    for (guint i = 0; i < outputs->len; i++) {
        const char *const wire = outputs->pdata[i];
        g_string_append_printf(out, "    wire %s;\n", wire);
        g_string_append_printf(ports, ",\n        .%s(%s)", wire, wire);
    }
    g_string_append_printf(out, "\n    %s bench_core (\n%s\n    );\n\n", design->name, ports->str);
}

static void append_dump(const Bench *bench)
{
    GString *const out = bench->out;
    const guint count = bench->wires->len;

    g_string_append_printf(out, "    wire [%u:0] bench_now = {", count - 1);
    for (guint i = count; i-- > 0;)
        g_string_append_printf(out, "\n        %s%s", (const char *)bench->wires->pdata[i],
                               i > 0 ? "," : "");
    g_string_append_printf(out,
                           "\n    };\n"
                           "    reg [%u:0] bench_was;\n"
                           "    reg [63:0] bench_ps = 0, bench_rest = 0;\n"
                           "    integer bench_file, bench_wire;\n\n"
                           "    initial begin\n"
                           "        bench_file = $fopen(BENCH_FILE, \"w\");\n"
                           "        $fdisplay(bench_file, \"$timescale 1ps $end\");\n"
                           "        $fdisplay(bench_file, \"$scope module %s $end\");\n",
                           count - 1, bench->design->name);
    for (guint i = 0; i < count; i++) {
        g_autofree char *name =
            g_strcanon(g_strdup(bench->names->pdata[i]),
                       G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "!#&'()*+,-./:;<=>?@[]^{|}~", '_');
        g_string_append_printf(out, "        $fdisplay(bench_file, \"$var wire 1 w%u %s $end\");\n",
                               i, name);
    }
    g_string_append(out, "        $fdisplay(bench_file, \"$upscope $end\");\n"
                         "        $fdisplay(bench_file, \"$enddefinitions $end\");\n    end\n\n");
}

static void append_run(const Bench *bench, CcdTicks end)
{
    g_string_append(bench->out,
                    "    // Each rise of clk sees the outputs that the one before it made.\n"
                    "    always @(posedge clk) begin\n"
                    "        rst <= 1'b0;\n"
                    "        bench_rise <= bench_rise + 1;\n");
    if (bench->design->inputs != NULL)
        append_events(bench, end);
    g_string_append_printf(
        bench->out,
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
        bench->wires->len);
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

void ccd_bench_append(const CcdDesign *design, CcdTicks end, const GArray *signals, GString *out)
{
    g_autoptr(GPtrArray) outputs = g_ptr_array_new();
    g_autoptr(GPtrArray) wires = g_ptr_array_new();
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    const Bench bench = {design, design->hdl, wires, names, out};

    for (guint i = 0; i < design->outputs->len; i++) {
        const CcdOutputPort *const port = &g_array_index(design->outputs, CcdOutputPort, i);
        for (gsize k = 0; k < G_N_ELEMENTS(port->wires) && port->wires[k] != NULL; k++) {
            g_ptr_array_add(outputs, (gpointer)port->wires[k]);
            if (!is_chosen(signals, port->signal))
                continue;
            g_ptr_array_add(wires, (gpointer)port->wires[k]);
            g_ptr_array_add(names,
                            (gpointer)ccd_hdl_text(bench.hdl, "%s%s",
                                                   design->device->signals[port->signal].name,
                                                   k > 0 ? "_VH" : ""));
        }
    }
    for (CcdFraming i = 0; i < CCD_FRAMING_COUNT && design->has_framing; i++) {
        g_ptr_array_add(outputs, (gpointer)ccd_framing_names[i]);
        g_ptr_array_add(wires, (gpointer)ccd_framing_names[i]);
        g_ptr_array_add(names, (gpointer)ccd_framing_names[i]);
    }
    g_string_append_printf(
        out,
        "module %s_tb;\n"
        "    parameter BENCH_FILE = \"%s.vcd\";\n"
        "    localparam [63:0] BENCH_HZ = 64'd%" G_GINT64_FORMAT ";\n"
        "    localparam [63:0] BENCH_SECOND_PS = 64'd%" G_GINT64_FORMAT ";\n"
        "    localparam [63:0] BENCH_HALF_PS = BENCH_SECOND_PS / BENCH_HZ / 2;\n"
        "    localparam [63:0] BENCH_START = 64'd%" G_GINT64_FORMAT
        ";  // The rise of clk that sees time 0\n"
        "    localparam [63:0] BENCH_END = BENCH_START + 64'd%" G_GINT64_FORMAT ";\n\n"
        "    reg [63:0] bench_rise = 0;\n"
        "    reg clk = 1'b0;\n"
        "    initial while (bench_rise <= BENCH_END) #(BENCH_HALF_PS) clk = !clk;\n\n",
        design->name, design->name, design->clock_hz, PICOSECONDS_PER_SECOND, design->latency + 1,
        MAX(ccd_design_step(design->multiple, end), 1));
    append_instance(&bench, outputs);
    append_dump(&bench);
    append_run(&bench, end);
}
