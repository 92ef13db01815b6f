#include "export/spice/netlist.h"

#include "analysis/basis.h"
#include "base/output_file.h"
#include "base/quantity.h"
#include "export/spice/circuits.h"

#include <math.h>

#define POINTS_PER_LINE 4

/* The simulator's longest step, as a share of the fastest edge. */
#define STEP_SHARE 0.5
#define MIN_STEPS 1000

typedef struct {
    GString *text;
    const CcdResponse *response;
    CcdSpan span;
    int number; /* Of the network, from 1 */
    char *nodes[CCD_MAX_NETWORK_PINS];
} Writer;

static void append_number(GString *text, const char *before, double number)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];

    g_string_append(text, before);
    g_string_append(text, g_ascii_formatd(digits, sizeof digits, "%.13g", number));
}

/* Text from a file stays on its one line, where SPICE cannot take it for a command. */
static void append_comment(GString *text, const char *first, const char *second)
{
    g_autofree char *line = g_strconcat(first, *second ? ": " : "", second, NULL);

    for (char *at = line; *at != '\0'; at++) {
        if (g_ascii_iscntrl(*at) || *at == '\\')
            *at = ' ';
    }
    g_string_append_printf(text, "* %s\n", line);
}

/* The signal's own name, unless SPICE would read that as something else or as another node. */
static char *node_name(const char *signal, CcdIndex index)
{
    gboolean is_plain = g_ascii_isalpha(signal[0]) && g_ascii_strcasecmp(signal, "gnd") != 0 &&
                        g_ascii_strcasecmp(signal, "time") != 0 &&
                        g_ascii_strcasecmp(signal, "temper") != 0;

    for (const char *at = signal; *at != '\0'; at++)
        is_plain &= g_ascii_isalnum(*at);
    return is_plain ? g_strdup(signal) : g_strdup_printf("pin_%d", index + 1);
}

static double seconds_of(const CcdCircuit *circuit, CcdTicks ticks)
{
    return ccd_ticks_to_seconds(ticks, circuit->clocks.waveforms->ticks_per_second);
}

static gint compare_ticks(gconstpointer a, gconstpointer b)
{
    return (*(const CcdTicks *)a > *(const CcdTicks *)b) -
           (*(const CcdTicks *)a < *(const CcdTicks *)b);
}

static void append_source(const Writer *writer, int pin)
{
    const CcdResponse *const response = writer->response;
    g_autoptr(GArray) corners = g_array_new(FALSE, FALSE, sizeof(CcdTicks));
    CcdTicks last = writer->span.start - 1;
    CcdSample sample;

    g_array_append_vals(corners, (CcdTicks[]){writer->span.start, writer->span.end}, 2);
    for (guint i = 1; i < response->steps->len; i++) {
        const CcdStep *const step = ccd_response_step(response, i);
        if (step[0].levels[pin] != step[-1].levels[pin])
            g_array_append_vals(corners, (CcdTicks[]){step->at, step->at + response->circuit->ramp},
                                2);
    }
    g_array_sort(corners, compare_ticks);

    g_string_append_printf(writer->text, "V_%s %s_source 0 PWL(", writer->nodes[pin],
                           writer->nodes[pin]);
    for (guint i = 0, written = 0; i < corners->len; i++) {
        const CcdTicks at = g_array_index(corners, CcdTicks, i);
        if (at <= last || at > writer->span.end)
            continue;
        last = at;
        ccd_response_sample(response, at, &sample);
        append_number(writer->text, written++ % POINTS_PER_LINE == 0 ? "\n+ " : "  ",
                      seconds_of(response->circuit, at - writer->span.start));
        append_number(writer->text, " ", sample.source_volts[pin]);
    }
    g_string_append(writer->text, ")\n");
}

/* A resistor of 0 Ω is a source of 0 V. */
static void append_resistor(GString *text, const char *name, const char *from, const char *to,
                            double ohms)
{
    g_string_append_printf(text, "%c_%s %s %s", ohms > 0 ? 'R' : 'V', name, from, to);
    append_number(text, " ", ohms);
    g_string_append_c(text, '\n');
}

static void append_pin(const Writer *writer, int pin, const char *common)
{
    const CcdCircuit *const circuit = writer->response->circuit;
    const char *const node = writer->nodes[pin];
    g_autofree char *source = g_strconcat(node, "_source", NULL);
    g_autofree char *driver = g_strconcat(node, "_driver", NULL);
    g_autofree char *gate = g_strconcat(node, "_gate", NULL);

    append_comment(writer->text, circuit->clocks.signals[pin]->name, "");
    append_resistor(writer->text, driver, source, node, circuit->driver_ohms);
    append_resistor(writer->text, gate, node, gate, circuit->network->series_ohms);
    for (int other = pin; other < circuit->clocks.count; other++) {
        const double picofarads = circuit->network->picofarads[pin][other];
        if (picofarads == 0)
            continue;
        g_string_append_printf(writer->text, "C_%s_%s %s %s%s", node, writer->nodes[other], gate,
                               other == pin ? common : writer->nodes[other],
                               other == pin ? "" : "_gate");
        append_number(writer->text, " ", picofarads);
        g_string_append(writer->text, "p\n");
    }
}

/* The span may start while the gates still move. */
static void append_start(const Writer *writer, const char *common)
{
    const CcdCircuit *const circuit = writer->response->circuit;
    double amperes = 0;
    CcdSample sample;

    ccd_response_sample(writer->response, writer->span.start, &sample);
    for (int pin = 0; pin < circuit->clocks.count && !sample.is_settled; pin++) {
        g_string_append_printf(writer->text, ".ic v(%s_gate)", writer->nodes[pin]);
        append_number(writer->text, "=", sample.gate_volts[pin]);
        g_string_append_c(writer->text, '\n');
        amperes += sample.amperes[pin];
    }
    if (!sample.is_settled && circuit->network->ground_ohms > 0) {
        g_string_append_printf(writer->text, ".ic v(%s)", common);
        append_number(writer->text, "=", amperes * circuit->network->ground_ohms);
        g_string_append_c(writer->text, '\n');
    }
}

static void append_network(Writer *writer)
{
    const CcdCircuit *const circuit = writer->response->circuit;
    const CcdNetwork *const network = circuit->network;
    const int count = circuit->clocks.count;
    g_autofree char *common =
        network->ground_ohms > 0 ? g_strdup_printf("common_%d", writer->number) : g_strdup("0");

    g_string_append_c(writer->text, '\n');
    append_comment(writer->text, network->label, ccd_basis_name(network->basis));
    if (*network->source != '\0')
        append_comment(writer->text, network->source, "");
    if (circuit->driver_is_assumed)
        append_comment(writer->text, "The driver's resistance or edge time is assumed.", "");
    for (int pin = 0; pin < count; pin++) {
        const CcdIndex signal = network->pins.signals[pin];

        writer->nodes[pin] = node_name(circuit->clocks.signals[pin]->name, signal);
        if (ccd_caveat_of_edges(circuit->clocks.waveforms->timeline, signal, writer->span) ==
            CCD_CAVEAT_ASSUMED_EDGES)
            append_comment(writer->text, circuit->clocks.signals[pin]->name, "has assumed edges");
    }
    for (int pin = 0; pin < count; pin++)
        append_pin(writer, pin, common);
    if (network->ground_ohms > 0)
        append_resistor(writer->text, common, common, "0", network->ground_ohms);
    append_start(writer, common);
    for (int pin = 0; pin < count; pin++) {
        const char *const node = writer->nodes[pin];

        g_string_append_printf(writer->text,
                               ".save v(%s) v(%s_gate)\n.meas tran %s_min min v(%s)\n"
                               ".meas tran %s_max max v(%s)\n",
                               node, node, node, node, node, node);
    }
    for (int pin = 0; pin < count; pin++) {
        append_source(writer, pin);
        g_free(writer->nodes[pin]);
    }
}

static void append_analysis(GString *text, const CcdExportedCircuits *exported, CcdSpan span)
{
    const double length = (double)(span.end - span.start);
    double step = length / MIN_STEPS;

    /* The simulator shortens its steps at the corners by itself, but not enough after them. */
    for (int i = 0; i < exported->circuit_count; i++) {
        const CcdCircuit *const circuit = &exported->circuits[i];
        for (int mode = 0; mode < circuit->clocks.count; mode++)
            step =
                MIN(step, STEP_SHARE * MAX(circuit->time_constants[mode], (double)circuit->ramp));
    }
    append_number(text, "\n.tran ", seconds_of(exported->circuits, (CcdTicks)ceil(step)));
    append_number(text, " ", seconds_of(exported->circuits, span.end - span.start));
    g_string_append(text, "\n.end\n");
}

gboolean ccd_netlist_write(const CcdExportRequest *request, GError **error)
{
    const CcdSetup *const setup = request->model->setup;
    g_autofree CcdExportedCircuits *exported = g_new(CcdExportedCircuits, 1);
    g_autoptr(GString) text = g_string_new(NULL);
    g_autofree char *start = ccd_format_raster_point(
        ccd_raster_locate(ccd_timeline_raster(request->model->timeline), request->span.start)
            .point);

    if (!ccd_exported_circuits_init(exported, request, error))
        return FALSE;
    append_comment(text, setup->device->name, setup->title ? setup->title : "");
    g_string_append_printf(text,
                           "* Time 0 is at %s (field:line:clock). Each pin is a node of its own "
                           "name,\n* between NAME_source in its driver and NAME_gate in the "
                           "sensor.\n",
                           start);
    for (int i = 0; i < exported->circuit_count; i++) {
        g_auto(CcdResponse) response =
            ccd_response_of(&exported->circuits[i], request->span, FALSE);

        if (response.is_cut_short)
            return ccd_exported_circuits_refuse(request, error);
        append_network(&(Writer){text, &response, request->span, .number = i + 1});
    }
    append_analysis(text, exported, request->span);
    return ccd_progress_update(request->progress, 1, error) &&
           ccd_output_file_save(request->path, text->str, text->len, error);
}
