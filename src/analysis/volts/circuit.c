#include "analysis/volts/circuit.h"

#include "base/error.h"
#include "device/expression.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* After this many time constants, a 25 V edge has less than 0.2 mV left to go. */
#define SETTLING_TIME_CONSTANTS 12

/* An ideal driver still needs some resistance, for its current to be finite. */
#define MIN_DRIVER_OHMS 1e-3

/* Jacobi's method converges quadratically, and needs about six for sixteen pins. */
#define JACOBI_SWEEPS 12
#define NEGLIGIBLE 1e-15

/* Amplitudes closer than this are the same: it is a microvolt on a picofarad. */
#define AMPLITUDE_STEP 1e-12

/* Keeps sums of times far from overflow, whatever a device file says. */
#define MAX_TICKS ((double)(CCD_TICKS_HORIZON >> 4))

typedef double Matrix[CCD_MAX_NETWORK_PINS][CCD_MAX_NETWORK_PINS];

/* Cholesky: the upper triangle U with UᵀU = C. */
static void factor_capacitance(const CcdNetwork *network, Matrix upper)
{
    const int count = network->pins.count;

    for (int i = 0; i < count; i++) {
        for (int j = i; j < count; j++) {
            double rest = i == j ? 0 : -1e-12 * network->picofarads[i][j];
            for (int k = 0; k < count && i == j; k++)
                rest += 1e-12 * network->picofarads[i][k];
            for (int k = 0; k < i; k++)
                rest -= upper[k][i] * upper[k][j];
            upper[i][j] = i == j ? sqrt(rest) : rest / upper[i][i];
        }
    }
}

/* aᵀRb. Each pin has its own resistance, and all share the one to ground. */
static double resistance_product(const CcdCircuit *circuit, const double *a, const double *b)
{
    double own = 0;
    double sum_a = 0;
    double sum_b = 0;

    for (int pin = 0; pin < circuit->clocks.count; pin++) {
        own += a[pin] * b[pin];
        sum_a += a[pin];
        sum_b += b[pin];
    }
    return own * (circuit->driver_ohms + circuit->network->series_ohms) +
           sum_a * sum_b * circuit->network->ground_ohms;
}

/* Rotates two rows until R no longer couples them. Rotations keep the rows a factor of C. */
static void decouple(const CcdCircuit *circuit, double *a, double *b)
{
    const double across = resistance_product(circuit, a, b);
    const double first = resistance_product(circuit, a, a);
    const double second = resistance_product(circuit, b, b);

    if (fabs(across) <= NEGLIGIBLE * sqrt(first * second))
        return;

    const double angle = atan(2 * across / (first - second)) / 2;
    const double cosine = cos(angle);
    const double sine = sin(angle);
    for (int pin = 0; pin < circuit->clocks.count; pin++) {
        const double former = a[pin];
        a[pin] = cosine * former + sine * b[pin];
        b[pin] = cosine * b[pin] - sine * former;
    }
}

static void find_modes(CcdCircuit *circuit)
{
    const int count = circuit->clocks.count;
    double slowest = 0;

    factor_capacitance(circuit->network, circuit->shapes);
    for (int sweep = 0; sweep < JACOBI_SWEEPS; sweep++) {
        for (int i = 0; i < count; i++) {
            for (int j = 0; j < i; j++)
                decouple(circuit, circuit->shapes[i], circuit->shapes[j]);
        }
    }
    for (int mode = 0; mode < count; mode++) {
        circuit->time_constants[mode] =
            resistance_product(circuit, circuit->shapes[mode], circuit->shapes[mode]) *
            (double)circuit->clocks.waveforms->ticks_per_second;
        slowest = MAX(slowest, circuit->time_constants[mode]);
    }
    circuit->settling =
        circuit->ramp + (CcdTicks)MIN(ceil(SETTLING_TIME_CONSTANTS * slowest), MAX_TICKS);
}

gboolean ccd_network_assumes(const CcdNetwork *network, const CcdParameters *parameters,
                             CcdNumber number)
{
    const CcdIndex parameter = ccd_number_parameter(number, parameters);

    return (parameter != CCD_NONE ? ccd_parameters_basis(parameters, parameter) : network->basis) ==
           CCD_BASIS_ASSUMED;
}

gboolean ccd_circuit_init(CcdCircuit *circuit, const CcdWaveforms *waveforms,
                          const CcdParameters *parameters, const CcdNetwork *network)
{
    const CcdDevice *const part = ccd_parameters_device(parameters);
    double edge_ns = ccd_parameters_number(parameters, network->driver_edge_ns);

    *circuit = (CcdCircuit){
        .network = network,
        .driver_ohms =
            MAX(ccd_parameters_number(parameters, network->driver_ohms), MIN_DRIVER_OHMS),
        .driver_is_assumed = part != waveforms->device ||
                             ccd_network_assumes(network, parameters, network->driver_ohms) ||
                             ccd_network_assumes(network, parameters, network->driver_edge_ns)};
    if (!ccd_clocks_connect(&circuit->clocks, waveforms, part, &network->pins))
        return FALSE;

    /* A driver that states its own edge time knows better than the sensor does. */
    if (part != waveforms->device && circuit->clocks.signals[0]->rise_ns > 0)
        edge_ns = circuit->clocks.signals[0]->rise_ns;

    const double ramp = round(edge_ns * 1e-9 * (double)waveforms->ticks_per_second);
    circuit->ramp = (CcdTicks)CLAMP(ramp, 1, MAX_TICKS);
    find_modes(circuit);
    return TRUE;
}

gboolean ccd_circuit_require(const CcdDevice *device, GError **error)
{
    if (!ccd_device_has_circuit(device))
        g_set_error(error, CCD_ERROR, CCD_ERROR_BAD_VALUE,
                    _("the %s has no equivalent circuit, so the volts at its pins are not known; a "
                      "device file gives one under “electrical”"),
                    device->name);
    return ccd_device_has_circuit(device);
}

static double step_volts(const CcdResponse *response, guint step, int pin)
{
    return response->circuit->clocks.volts[pin][ccd_response_step(response, step)->levels[pin]];
}

/* What is left at `at` of a mode's amplitude at that step. */
static double decayed(const CcdResponse *response, guint step, int mode, CcdTicks at)
{
    const CcdCircuit *const circuit = response->circuit;
    const CcdTicks elapsed = MAX(at - ccd_response_step(response, step)->at, 0);

    return response->amplitudes[step * (guint)circuit->clocks.count + (guint)mode] *
           exp((double)-elapsed / circuit->time_constants[mode]);
}

CcdResponse ccd_response_of(const CcdCircuit *circuit, CcdSpan span, gboolean each_pattern_once)
{
    const int count = circuit->clocks.count;
    GArray *const steps =
        ccd_steps_list(&circuit->clocks, (CcdSpan){span.start - circuit->settling - 1, span.end},
                       each_pattern_once ? circuit->settling : CCD_KEEP_REPEATS);
    const CcdResponse response = {circuit, steps, g_new0(double, (gsize)steps->len *(gsize)count),
                                  steps->len == CCD_MAX_STEPS};

    for (guint step = 1; step < steps->len; step++) {
        for (int mode = 0; mode < count; mode++) {
            double amplitude =
                decayed(&response, step - 1, mode, ccd_response_step(&response, step)->at);
            for (int pin = 0; pin < count; pin++)
                amplitude += circuit->shapes[mode][pin] * (step_volts(&response, step, pin) -
                                                           step_volts(&response, step - 1, pin));
            response.amplitudes[step * (guint)count + (guint)mode] = amplitude;
        }
    }
    return response;
}

void ccd_response_clear(CcdResponse *response)
{
    g_clear_pointer(&response->steps, g_array_unref);
    g_clear_pointer(&response->amplitudes, g_free);
}

guint ccd_response_find(const CcdResponse *response, CcdTicks at)
{
    guint low = 0;

    for (guint high = response->steps->len; high - low > 1;) {
        const guint middle = low + (high - low) / 2;
        if (ccd_response_step(response, middle)->at <= at)
            low = middle;
        else
            high = middle;
    }
    return low;
}

guint64 ccd_response_pattern(const CcdResponse *response, guint step)
{
    const guint count = (guint)response->circuit->clocks.count;
    guint64 pattern = 0;

    /* Back to the last step whose ramp is over. */
    for (guint i = step;; i--) {
        const CcdTicks since =
            ccd_response_step(response, step)->at - ccd_response_step(response, i)->at;

        pattern = ccd_pattern_add(pattern, since);
        for (guint n = 0; n < count; n++) {
            pattern = ccd_pattern_add(pattern, ccd_response_step(response, i)->levels[n]);
            pattern = ccd_pattern_add(pattern,
                                      llrint(response->amplitudes[i * count + n] / AMPLITUDE_STEP));
        }
        if (i == 0 || since >= response->circuit->ramp)
            return pattern;
    }
}

/* A ramp is a sudden step averaged over the ramp's length, and so is the answer to it. The mean
 * current is then the difference of two charges, one ramp apart. */
void ccd_response_sample_up_to(const CcdResponse *response, guint step, CcdTicks at,
                               CcdSample *sample)
{
    const CcdCircuit *const circuit = response->circuit;
    const int count = circuit->clocks.count;
    const double ramp = (double)circuit->ramp;
    const double per_ramp = (double)circuit->clocks.waveforms->ticks_per_second / ramp;
    double *const sources = sample->source_volts;
    double rises[CCD_MAX_NETWORK_PINS];
    guint ended = step; /* The last step whose ramp is over */

    for (int pin = 0; pin < count; pin++) {
        sources[pin] = step_volts(response, step, pin);
        rises[pin] = sample->amperes[pin] = sample->coulombs[pin] = 0;
    }
    for (; ended > 0 && at - ccd_response_step(response, ended)->at < circuit->ramp; ended--) {
        const double to_go = 1 - (double)(at - ccd_response_step(response, ended)->at) / ramp;
        for (int pin = 0; pin < count; pin++) {
            const double rise =
                step_volts(response, ended, pin) - step_volts(response, ended - 1, pin);
            rises[pin] += rise;
            sources[pin] -= rise * to_go;
        }
    }

    sample->is_settled =
        step == 0 || at - ccd_response_step(response, step)->at > circuit->settling;

    double bends[CCD_MAX_NETWORK_PINS] = {0};
    for (int mode = 0; mode < count; mode++) {
        const double *const shape = circuit->shapes[mode];
        const double tau = circuit->time_constants[mode];
        const double fading = sample->is_settled
                                  ? 0
                                  : decayed(response, ended, mode, at - circuit->ramp) -
                                        decayed(response, step, mode, at);
        const double bend = fabs(fading) * per_ramp / (tau * tau);
        double flow = fading;
        double held = 0;

        for (int pin = 0; pin < count; pin++) {
            flow += shape[pin] * rises[pin];
            held += shape[pin] * sources[pin];
        }
        held -= flow * tau / ramp;
        for (int pin = 0; pin < count; pin++) {
            sample->amperes[pin] += shape[pin] * flow * per_ramp;
            sample->coulombs[pin] += shape[pin] * held;
            bends[pin] += fabs(shape[pin]) * bend;
        }
    }
    sample->at = at;
    sample->bend = 0;
    sample->corner =
        ended < step ? ccd_response_step(response, ended + 1)->at + circuit->ramp : G_MAXINT64;
    if (step + 1 < response->steps->len)
        sample->corner = MIN(sample->corner, ccd_response_step(response, step + 1)->at);
    for (int pin = 0; pin < count; pin++) {
        sample->pin_volts[pin] = sources[pin] - circuit->driver_ohms * sample->amperes[pin];
        sample->gate_volts[pin] =
            sample->pin_volts[pin] - circuit->network->series_ohms * sample->amperes[pin];
        sample->bend = MAX(sample->bend, bends[pin]);
    }
}

void ccd_response_sample(const CcdResponse *response, CcdTicks at, CcdSample *sample)
{
    ccd_response_sample_up_to(response, ccd_response_find(response, at), at, sample);
}

CcdTicks ccd_sample_next(const CcdSample *sample, double tolerance_amperes)
{
    /* A chord of length h is at most h²/8 times the second derivative from its curve. */
    const double reach = sample->bend > 0 ? sqrt(8 * tolerance_amperes / sample->bend) : MAX_TICKS;

    return MIN(sample->corner, sample->at + (CcdTicks)CLAMP(reach, 1, MAX_TICKS));
}
