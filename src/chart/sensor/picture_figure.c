#include "chart/sensor/picture_figure.h"

#include "analysis/sensor/checks.h"
#include "analysis/sensor/story.h"
#include "analysis/sequence/pictures.h"

#include <glib/gi18n-lib.h>

CcdFigureCaption ccd_caption_of_picture(const CcdSensor *sensor, const CcdSensorOutput *output)
{
    g_autofree char *headline = ccd_sensor_output_headline(output);
    CcdFigureCaption caption = {
        .label = _("Picture"),
        .value = g_strconcat(output->assumed && output->lines > 0 ? "≈ " : "", headline, NULL),
        .detail = ccd_sensor_output_describe(output),
    };

    if (output->assumed) {
        caption.basis = CCD_BASIS_ASSUMED;
        caption.caveat = g_strdup(sensor->basis == CCD_BASIS_ASSUMED ? _("assumed sensor")
                                                                     : _("assumed readout"));
    }
    return caption;
}

void ccd_sensor_append_caveats(GString *text, const CcdSensor *sensor)
{
    if (sensor->basis == CCD_BASIS_ASSUMED)
        ccd_add_line(text, _("≈ The sensor’s structure is assumed. %s"), sensor->source);
    if (sensor->readout_basis == CCD_BASIS_ASSUMED)
        ccd_add_line(text, _("≈ Which pin reads which rows is assumed. %s"),
                     sensor->readout_source);
    if (sensor->settling_basis == CCD_BASIS_ASSUMED && sensor->basis != CCD_BASIS_ASSUMED)
        ccd_add_line(text, _("≈ The number of invalid lines after a sweep is assumed. %s"),
                     sensor->settling_source);
}

void ccd_sensor_append_harms(GString *text, const CcdModel *model)
{
    for (guint i = 0; i < ccd_diagnostics_length(model->diagnostics); i++) {
        const CcdDiagnostic *const found = ccd_diagnostics_get(model->diagnostics, i);

        if (ccd_sensor_check_made(found) && found->severity != CCD_SEVERITY_NOTE)
            ccd_add_line(text, "%s", found->message);
    }
}

static char *explain(const CcdModel *model, const CcdTarget *target)
{
    CcdExposure exposure;
    const CcdSensorOutput output =
        target->span.end > target->span.start &&
                ccd_exposure_next(model->timeline, target->span.end - 1, &exposure)
            ? ccd_picture_output(&model->drive, &exposure)
            : model->output;
    const CcdSensor *const sensor = model->drive.sensor;
    g_auto(CcdFigureCaption) caption = ccd_caption_of_picture(sensor, &output);
    g_autofree char *size = ccd_sensor_describe(sensor);
    GString *const text = g_string_new(NULL);

    ccd_add_line(text, "%s: %s (%s)", caption.label, caption.value, caption.detail);
    ccd_add_line(text, _("Found by following the charge of the %s, with %s."), sensor->name, size);
    if (output.lines < output.whole_lines)
        ccd_add_line(text, _("Usable lines: %d of %d."), output.lines, output.whole_lines);
    ccd_sensor_append_harms(text, model);
    ccd_sensor_append_caveats(text, sensor);
    return g_string_free(text, FALSE);
}

CcdTarget ccd_picture_target(const CcdModel *model, const CcdView *view)
{
    CcdTarget target = {.figure = CCD_FIGURE_PICTURE, .explain = explain};
    CcdExposure exposure;

    if (ccd_sequence_picture(model, view, &exposure))
        target.span = (CcdSpan){exposure.start.time, exposure.end.time};
    return target;
}
