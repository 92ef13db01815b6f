/* Times the solver alone on the ICX412AQ's vertical clocks: their modes, then one line of frame
 * readout, sampled as closely as a CSV export is. Prints the least time, in seconds. */
#include "analysis/volts/circuit.h"
#include "support/rig.h"

#include <stdio.h>

#define TOLERANCE_VOLTS 0.02
#define RUNS 101

int main(void)
{
    g_autoptr(CcdTimeline) timeline = rig_timeline("icx412aq", "'settings': {'MODE': 'frame'}");
    const CcdWaveforms waveforms = ccd_waveforms_of(timeline, CCD_TICKS_HORIZON);
    const CcdSpan line = {rig_time(timeline, 0, 200, 0), rig_time(timeline, 0, 201, 0)};
    gint64 least_us = G_MAXINT64;

    for (int i = 0; i < RUNS; i++) {
        const gint64 start_us = g_get_monotonic_time();
        CcdCircuit circuit;
        CcdSample sample;

        ccd_circuit_init(&circuit, &waveforms, ccd_timeline_parameters(timeline),
                         &waveforms.device->electrical->networks[0]);

        g_auto(CcdResponse) response = ccd_response_of(&circuit, line, FALSE);
        for (CcdTicks at = line.start; at < line.end;
             at = ccd_sample_next(&sample, TOLERANCE_VOLTS / circuit.driver_ohms))
            ccd_response_sample(&response, at, &sample);

        const gint64 taken_us = g_get_monotonic_time() - start_us;
        least_us = MIN(least_us, taken_us);
    }
    printf("%.6f\n", (double)least_us / G_USEC_PER_SEC);
    return 0;
}
