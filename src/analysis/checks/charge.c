#include "analysis/checks/judge.h"
#include "analysis/sensor/checks.h"
#include "trace/recording.h"

#include <glib/gi18n-lib.h>

/* In pixel clocks. Coarser samples lose pixels; and then merge the edges of a fast transfer. */
#define COARSEST_FOR_PIXELS 0.52
#define COARSEST_FOR_PHASES 4

static void add_name(GString *names, const char *name)
{
    g_string_append_printf(names, "%s%s", names->len > 0 ? ", " : "", name);
}

/* Pins of one phase get the same transfer pulses, so one may stand for the others. */
static void connect_wells(CcdSensorDrive *drive, GString *missing)
{
    const CcdSensor *const sensor = drive->sensor;

    for (gint32 pin = 0; pin < ccd_sensor_all_pins(sensor); pin++) {
        for (gint32 other = 0; other < ccd_sensor_all_pins(sensor) && !drive->wells[pin].trace;
             other++) {
            if (sensor->pins[other].phase == sensor->pins[pin].phase &&
                (other < sensor->pin_count) == (pin < sensor->pin_count))
                drive->wells[pin] = drive->wells[other];
        }
        if (drive->wells[pin].trace == NULL && sensor->kind != CCD_SENSOR_LINEAR)
            add_name(missing, sensor->pins[pin].name);
    }
}

/* Adds to `missing` what the model cannot run without. */
static CcdSensorDrive connect_drive(const CcdWaveforms *waveforms, const CcdDevice *part,
                                    GString *missing)
{
    CcdSensorDrive drive = ccd_sensor_drive_connect(
        part->sensor, part->wiring, ccd_tap_of_waveforms, &(CcdWiredWaveforms){waveforms, part});
    gboolean has_gate = FALSE;

    drive.taps.ticks_per_second = waveforms->ticks_per_second;
    drive.taps.raster = waveforms->timeline ? ccd_timeline_raster(waveforms->timeline) : NULL;
    drive.parameters = waveforms->timeline ? ccd_timeline_parameters(waveforms->timeline) : NULL;
    drive.bias = (CcdTap){0};
    for (gint32 pin = 0; pin < part->sensor->pin_count; pin++)
        has_gate |= drive.taps.gates[pin].trace != NULL;
    connect_wells(&drive, missing);
    if (!has_gate && part->sensor->kind != CCD_SENSOR_FRAME_TRANSFER)
        add_name(missing, part->sensor->kind == CCD_SENSOR_INTERLINE
                              ? _("a readout pulse")
                              : part->signals[part->wiring->gates[0].signal].name);
    return drive;
}

static gboolean concerns_phases(const CcdDiagnostic *finding)
{
    static const char *const codes[] = {"packets-merge",
                                        "packets-move-backwards",
                                        "readout-without-well",
                                        "readout-into-charge",
                                        "frame-shift-short",
                                        "transfer-in-light",
                                        NULL};

    return g_strv_contains(codes, finding->code);
}

static void add_finding(CcdVerdicts *verdicts, const CcdDiagnostic *found, gboolean coarse)
{
    CcdDiagnostic finding = *found;

    if (coarse)
        finding.severity = MIN(finding.severity, CCD_SEVERITY_WARNING);
    if (ccd_diagnostics_find(verdicts->diagnostics, finding.code) == NULL)
        ccd_diagnostics_add(verdicts->diagnostics, &finding, "%s%s%s", found->message,
                            coarse ? " " : "",
                            coarse ? _("The capture is coarse enough to be the cause.") : "");
}

/* `why_unjudged` is NULL when the model could be run. */
static void add_row(CcdVerdicts *verdicts, const char *code, const char *label,
                    const char *why_unjudged, guint faults)
{
    CcdMargin margin = {CCD_STANDING_UNJUDGED, code, label, .margin = why_unjudged};

    if (why_unjudged == NULL) {
        margin.standing = faults > 0 ? CCD_STANDING_BROKEN : CCD_STANDING_KEPT;
        margin.value = faults > 0 ? _("harmed") : _("sound");
    }
    ccd_verdicts_add(verdicts, &margin);
}

static char *why_no_pixels(const CcdSensorDrive *drive, const CcdDevice *part, double step_clocks)
{
    if (drive->horizontal.trace == NULL)
        return g_strdup_printf(_("needs %s"), part->signals[part->wiring->horizontal.signal].name);
    return step_clocks > COARSEST_FOR_PIXELS ? g_strdup(_("needs two samples a pixel")) : NULL;
}

void ccd_judge_charge(const CcdWaveforms *waveforms, const CcdDevice *part, double pixel_clock_hz,
                      CcdVerdicts *verdicts)
{
    if (part->sensor == NULL)
        return;

    g_autoptr(GString) missing = g_string_new(NULL);
    g_autoptr(CcdRecordedTrace) at_rest = ccd_recorder_finish(ccd_recorder_new());
    g_autoptr(CcdDiagnostics) found = ccd_diagnostics_new();
    CcdSensorDrive drive = connect_drive(waveforms, part, missing);
    const double step_clocks =
        pixel_clock_hz * ccd_ticks_to_seconds(waveforms->resolution, waveforms->ticks_per_second);
    g_autofree char *no_pixels = why_no_pixels(&drive, part, step_clocks);
    g_autofree char *no_phases = NULL;
    CcdReadout readout;
    guint faults[2] = {0};

    if (no_pixels != NULL) {
        drive.horizontal = (CcdTap){at_rest, CCD_LEVEL_BIT(1), ""};
        drive.clamp = drive.reset = (CcdTap){0};
    }
    if (missing->len > 0)
        no_phases = g_strdup_printf(_("needs %s"), missing->str);
    else if (!ccd_taps_next_readout(&drive.taps, waveforms->span.start - 1, &readout))
        no_phases = g_strdup(_("needs a readout pulse"));
    else
        ccd_sensor_check(&drive, waveforms->span, found);

    for (guint i = 0; i < ccd_diagnostics_length(found); i++) {
        const CcdDiagnostic *const finding = ccd_diagnostics_get(found, i);
        if (no_pixels != NULL && !concerns_phases(finding))
            continue;
        faults[concerns_phases(finding)] += finding->severity > CCD_SEVERITY_NOTE;
        add_finding(verdicts, finding, step_clocks > COARSEST_FOR_PHASES);
    }
    if (part->sensor->kind != CCD_SENSOR_LINEAR)
        add_row(verdicts, "packets-merge", _("Charge in the vertical register"), no_phases,
                faults[1]);
    add_row(verdicts, "transfer-during-pixels", _("Charge in the horizontal register"),
            no_phases != NULL ? no_phases : no_pixels, faults[0]);
}
