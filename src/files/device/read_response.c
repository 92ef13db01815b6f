/* A sensor's response to light, and the named areas of its picture. */
#include "files/device/read_response.h"

#include "base/quantity.h"

#include <glib/gi18n-lib.h>

/* What a part that states nothing is taken to have: the figures of a small interline sensor. */
static const CcdLightResponse usual = {
    .sensitivity_mv_per_s = 13650,
    .ratios = {0.55, 1, 0.5},
    .saturation_mv = 500,
    .dark_mv_per_s = 50,
    .dark_celsius = 60,
    .dark_doubling_celsius = 7,
    .smear = 0.0003,
    .mosaic = {{CCD_FILTER_NONE, CCD_FILTER_NONE}, {CCD_FILTER_NONE, CCD_FILTER_NONE}},
    .basis = CCD_BASIS_ASSUMED,
    .source = "",
    .assumes = "",
};

static gboolean read_mosaic(CcdDeviceReader *reader, CcdJson json, CcdLightResponse *response)
{
    static const char letters[] = "RGB"; /* In the order of CcdFilter */
    const char *const *const names = CCD_KEYS("none", "RGGB", "GRBG", "GBRG", "BGGR");
    gint32 choice;

    if (!ccd_read_enum(reader, json, names, 0, &choice))
        return FALSE;
    for (int i = 0; i < 4 && choice > 0; i++)
        response->mosaic[i / 2][i % 2] = (CcdFilter)(strchr(letters, names[choice][i]) - letters);
    return TRUE;
}

/* A figure that matters to this sensor and is left out makes the whole response an assumed one. */
static gboolean read_figures(CcdDeviceReader *reader, CcdJson json, CcdSensor *sensor)
{
    CcdLightResponse *const response = &sensor->response;
    const gboolean is_colour = response->mosaic[0][0] != CCD_FILTER_NONE;
    const struct {
        const char *key;
        double *value;
        double minimum;
        double maximum;
        gboolean matters;
    } figures[] = {
        {"sensitivity_mv_per_s", &response->sensitivity_mv_per_s, 0.001, 1e9, TRUE},
        {"red_ratio", &response->ratios[CCD_FILTER_RED], 0.01, 100, is_colour},
        {"blue_ratio", &response->ratios[CCD_FILTER_BLUE], 0.01, 100, is_colour},
        {"saturation_mv", &response->saturation_mv, 1, 6500, TRUE}, /* 16 bits hold no more */
        {"dark_mv_per_s", &response->dark_mv_per_s, 0, 1e6, TRUE},
        {"dark_celsius", &response->dark_celsius, -150, 150, TRUE},
        {"dark_doubling_celsius", &response->dark_doubling_celsius, 4, 100, TRUE},
        {"smear", &response->smear, 0, 1, sensor->kind == CCD_SENSOR_INTERLINE},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(figures); i++) {
        const CcdJson member = ccd_json_member(json, figures[i].key);
        double *const value = figures[i].value;

        if (!ccd_read_real(reader, member, *value, value))
            return FALSE;
        if (!(*value >= figures[i].minimum && *value <= figures[i].maximum)) {
            g_autofree char *minimum = ccd_number_to_text(figures[i].minimum);
            g_autofree char *maximum = ccd_number_to_text(figures[i].maximum);
            return ccd_json_fail(member, reader->error, CCD_ERROR_BAD_VALUE,
                                 _("this must be from %s to %s"), minimum, maximum);
        }
        if (figures[i].matters && !ccd_json_exists(member))
            response->basis = CCD_BASIS_ASSUMED;
    }
    return TRUE;
}

static gboolean read_areas(CcdDeviceReader *reader, CcdJson areas, CcdSensor *sensor)
{
    if (!ccd_read_length(reader, areas, 0, CCD_MAX_SENSOR_AREAS))
        return FALSE;
    CCD_JSON_FOR_EACH(json, areas)
    {
        CcdSensorArea *const area = &sensor->areas[sensor->area_count++];

        if (!ccd_read_keys(reader, json, CCD_KEYS("label", "columns", "rows")) ||
            !ccd_read_text(reader, json, "label", NULL, &area->label) ||
            !ccd_read_integer(reader, ccd_json_member(json, "columns"), 1,
                              sensor->columns.effective, CCD_REQUIRED, &area->columns) ||
            !ccd_read_integer(reader, ccd_json_member(json, "rows"), 1, sensor->rows.effective,
                              CCD_REQUIRED, &area->rows))
            return FALSE;
    }
    return TRUE;
}

gboolean ccd_read_response(CcdDeviceReader *reader, CcdJson description, CcdSensor *sensor)
{
    const CcdJson json = ccd_json_member(description, "response");
    CcdLightResponse *const response = &sensor->response;

    *response = usual;
    if (!read_areas(reader, ccd_json_member(description, "areas"), sensor))
        return FALSE;
    return !ccd_json_exists(json) ||
           (ccd_read_keys(reader, json,
                          CCD_KEYS("basis", "source", "assumes", "mosaic", "sensitivity_mv_per_s",
                                   "red_ratio", "blue_ratio", "saturation_mv", "dark_mv_per_s",
                                   "dark_celsius", "dark_doubling_celsius", "smear")) &&
            ccd_read_basis(reader, json, &response->basis, &response->source) &&
            ccd_read_text(reader, json, "assumes", "", &response->assumes) &&
            read_mosaic(reader, ccd_json_member(json, "mosaic"), response) &&
            read_figures(reader, json, sensor));
}
