#include "analysis/checks/judge.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define VOLTAGE_CODE "clock-voltage"

static char *amount_text(const CcdParameter *parameter, const char *sign, double value)
{
    const gboolean in_hertz = parameter->unit == CCD_UNIT_HERTZ;
    g_autofree char *text =
        g_strdup_printf("%s%.9g %s", value < 0 ? "−" : sign, fabs(in_hertz ? value / 1e6 : value),
                        in_hertz ? _("MHz") : ccd_unit_label(parameter->unit));

    return g_strdup(g_strchomp(text));
}

static const CcdMargin *add_range(CcdVerdicts *verdicts, const char *code,
                                  const CcdParameter *parameter, double value, gboolean assumed)
{
    const CcdLimit *const limit = &parameter->limit;
    /* Rounded, so that the difference of two rails can lie exactly on a limit. */
    const double room = round(1e6 * MIN(value - limit->minimum, limit->maximum - value)) / 1e6;
    g_autofree char *given = amount_text(parameter, "", value);
    g_autofree char *least = amount_text(parameter, "", limit->minimum);
    g_autofree char *most = amount_text(parameter, "", limit->maximum);
    const gboolean nominal = limit->minimum == limit->maximum;
    g_autofree char *range = nominal ? g_strdup(most) : g_strdup_printf(_("%s to %s"), least, most);
    g_autofree char *room_text = amount_text(parameter, "+", room);
    CcdMargin margin = {room < 0 ? CCD_STANDING_BROKEN : CCD_STANDING_KEPT,
                        code,
                        parameter->label,
                        given,
                        range,
                        room_text,
                        assumed};

    if (nominal && room < 0 && limit->severity != CCD_SEVERITY_ERROR) {
        margin.standing = CCD_STANDING_UNJUDGED;
        margin.margin = _("no range is stated");
    }
    ccd_verdicts_add(verdicts, &margin);
    return &g_array_index(verdicts->margins, CcdMargin, verdicts->margins->len - 1);
}

void ccd_judge_parameters(const CcdParameters *parameters, CcdVerdicts *verdicts)
{
    const CcdDevice *const device = ccd_parameters_device(parameters);

    for (CcdIndex i = 0; i < device->parameter_count; i++) {
        const CcdParameter *const parameter = &device->parameters[i];
        if (parameter->limit.code != NULL)
            add_range(verdicts, parameter->limit.code, parameter,
                      ccd_parameters_value(parameters, i),
                      ccd_parameters_basis(parameters, i) == CCD_BASIS_ASSUMED);
    }
}

/* A sensor's pin whose lowest level is a plain number is limited in its swing. */
static void judge_level(const CcdWaveforms *waveforms, const CcdSignal *pin,
                        const CcdSignal *driver, CcdLevel level, const CcdParameter *limited,
                        CcdVerdicts *verdicts)
{
    const CcdParameters *const parameters = ccd_timeline_parameters(waveforms->timeline);
    const CcdIndex rail = driver->volts[level].parameter;
    const double base = pin->volts[0].parameter == CCD_NONE
                            ? ccd_parameters_number(parameters, driver->volts[0])
                            : 0;
    const CcdMargin *const margin =
        add_range(verdicts, VOLTAGE_CODE, limited,
                  ccd_parameters_number(parameters, driver->volts[level]) - base,
                  rail != CCD_NONE && ccd_parameters_basis(parameters, rail) == CCD_BASIS_ASSUMED);
    const CcdDiagnostic finding = {.severity = limited->limit.severity,
                                   .code = VOLTAGE_CODE,
                                   .source = limited->limit.source,
                                   .margin = margin->margin,
                                   .assumed = margin->assumed,
                                   .placed = TRUE,
                                   .signal = driver->name};

    if (margin->standing == CCD_STANDING_BROKEN)
        ccd_diagnostics_add(verdicts->diagnostics, &finding,
                            _("%s: %s gives %s, where the sensor needs %s. Change %s, or put a "
                              "driver between them."),
                            limited->label, driver->name, margin->value, margin->limit,
                            rail != CCD_NONE ? waveforms->device->parameters[rail].name
                                             : driver->level_names[level]);
}

/* Each limit is judged on the first pin that both has it and is given volts. */
static void judge_limit(const CcdWaveforms *waveforms, const CcdDevice *sensor, CcdIndex index,
                        CcdVerdicts *verdicts)
{
    const CcdParameter *const limited = &sensor->parameters[index];
    gboolean is_a_level = FALSE;

    for (CcdIndex i = 0; i < sensor->signal_count; i++) {
        const CcdSignal *const pin = &sensor->signals[i];
        for (CcdLevel level = 0; pin->has_volts && level < pin->level_count; level++) {
            if (pin->volts[level].parameter != index)
                continue;

            const CcdSignal *const driver = ccd_waveforms_probe(waveforms, sensor, i).signal;
            is_a_level = TRUE;
            if (waveforms->timeline != NULL && driver != NULL && driver->has_volts &&
                driver->level_count == pin->level_count) {
                judge_level(waveforms, pin, driver, level, limited, verdicts);
                return;
            }
        }
    }
    if (is_a_level)
        ccd_verdicts_add(verdicts, &(CcdMargin){.standing = CCD_STANDING_UNJUDGED,
                                                .code = VOLTAGE_CODE,
                                                .label = limited->label,
                                                .margin = _("needs volts")});
}

void ccd_judge_voltages(const CcdWaveforms *waveforms, const CcdDevice *sensor,
                        CcdVerdicts *verdicts)
{
    for (CcdIndex i = 0; i < sensor->parameter_count; i++) {
        if (sensor->parameters[i].limit.code != NULL)
            judge_limit(waveforms, sensor, i, verdicts);
    }
}
