#include "base/quantity.h"
#include "chart/view/lighting_file.h"
#include "cli/print.h"
#include "export/pictures/simulated.h"
#include "scene/photo_file.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define FIGURE_DIGITS 4

typedef struct {
    const char *output;
    const char *at;
    const char *scene;
    const char *light;
    const char *temperature;
    CcdLighting lighting; /* Owns its photo */
    CcdSimulatedFormat format;
} Request;

static void request_clear(Request *request)
{

    ccd_photo_unref(request->lighting.photo);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Request, request_clear)

static gboolean read_number(const char *option, const char *text, const CcdUnitSpelling *units,
                            double minimum, double maximum, double *value, GError **error)
{
    g_autofree char *expected =
        g_strdup_printf(_("expected a number from %.0f to %.0f"), minimum, maximum);

    return text == NULL ||
           (ccd_measure_parse(text, units, expected, value, error) &&
            ((*value >= minimum && *value <= maximum) ||
             ccd_quantity_refuse(error, CCD_ERROR_BAD_VALUE, text, expected))) ||
           ccd_option_blame(option, text, error);
}

static gboolean read_scene(Request *request, GError **error)
{
    const char *const name = request->scene;

    if (name == NULL)
        return TRUE;
    g_clear_pointer(&request->lighting.photo, ccd_photo_unref);
    if (ccd_name_find(ccd_test_scene_names, name) >= 0 ||
        (strpbrk(name, "./") == NULL && !g_file_test(name, G_FILE_TEST_EXISTS)))
        return ccd_name_parse(ccd_test_scene_names, name, _("there is no scene or PNG file “%s”"),
                              &request->lighting.scene, error);
    request->lighting.scene = CCD_TEST_SCENE_PHOTO;
    request->lighting.photo = ccd_photo_read(name, error);
    return request->lighting.photo != NULL;
}

static gboolean read_request(Request *request, CcdCall *call, GError **error)
{
    const GOptionEntry entries[] = {
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &request->output,
         N_("The .png, .pgm or .fits file to write"), N_("FILE")},
        {"at", 0, 0, G_OPTION_ARG_STRING, &request->at,
         N_("The picture that is read out next after this position"), N_("POS")},
        {"scene", 0, 0, G_OPTION_ARG_FILENAME, &request->scene,
         N_("chart (the default), flat, spot, dark or a PNG file"), N_("NAME")},
        {"light", 0, 0, G_OPTION_ARG_STRING, &request->light,
         N_("On white, where 1 is the datasheet’s standard light"), "N"},
        {"temperature", 0, 0, G_OPTION_ARG_STRING, &request->temperature,
         N_("Of the sensor, in °C (default: 25)"), "C"},
        G_OPTION_ENTRY_NULL,
    };

    return ccd_call_parse(call, entries, error) &&
           (request->output == NULL ||
            ccd_simulated_format_of(request->output, &request->format, error));
}

/* The options override what the settings file has saved. */
static gboolean read_lighting(Request *request, const char *view, CcdCall *call, GError **error)
{
    static const CcdUnitSpelling no_units[] = {{0}};
    static const CcdUnitSpelling degrees[] = {{"C °C", 0, 1}, {0}};

    request->lighting = ccd_lighting_read(view, call->setup.file, call->messages);
    if (!(read_number("--light", request->light, no_units, 0, CCD_MAX_LIGHT,
                      &request->lighting.light, error) &&
          read_number("--temperature", request->temperature, degrees, CCD_MIN_CELSIUS,
                      CCD_MAX_CELSIUS, &request->lighting.celsius, error) &&
          read_scene(request, error)))
        return FALSE;

    const CcdPhoto *const photo = request->lighting.photo;
    return photo == NULL ||
           ccd_check_not_input(request->scene != NULL ? request->scene : photo->path,
                               request->output, error);
}

/* `raw` is NULL where there is no picture. */
static void print_json(json_object *json, const CcdPicture *picture, const CcdRawImage *raw,
                       const char *harm, const char *assumptions)
{

    ccd_json_add_integer(json, "width", picture->width);
    ccd_json_add_integer(json, "height", picture->height);
    ccd_json_add_number(json, "mean_mv", raw != NULL ? raw->mean_mv : NAN);
    ccd_json_add_number(json, "saturated_fraction", raw != NULL ? raw->saturated_fraction : NAN);
    ccd_json_add_boolean(json, "assumed", picture->sensor->response.basis == CCD_BASIS_ASSUMED);
    ccd_json_add_string(json, "assumptions", assumptions);
    ccd_json_add_string(json, "problem", harm);
}

static void print_text(CcdCall *call, const CcdRawImage *raw, const char *assumptions)
{
    g_autoptr(CcdTable) table = ccd_table_new(2, NULL);
    g_autofree char *size = g_strdup_printf("%d × %d", raw->width, raw->height);
    g_autofree char *mean = ccd_format_with_unit(raw->mean_mv, FIGURE_DIGITS, "mV");
    g_autofree char *saturated =
        ccd_format_with_unit(100 * raw->saturated_fraction, FIGURE_DIGITS, "%");

    ccd_table_add(table, _("Pixels"), size);
    ccd_table_add(table, _("Mean signal"), mean);
    ccd_table_add(table, _("Saturated"), saturated);
    if (assumptions != NULL)
        ccd_table_add(table, _("Note"), assumptions);
    ccd_table_append(table, NULL, call->out);
}

static gboolean simulate(CcdCall *call, const Request *request, const CcdPicture *picture,
                         GError **error)
{
    g_autofree char *harm = ccd_picture_describe_harm(picture);
    g_autofree char *assumptions = ccd_sensor_describe_response(picture->sensor);
    g_autoptr(CcdRawImage) raw = NULL;

    if (picture->height > 0) {
        raw = ccd_raw_image_new(picture, &request->lighting, NULL, error);
        if (raw == NULL || (request->output != NULL &&
                            !ccd_simulated_save(picture, &request->lighting, raw, request->format,
                                                request->output, error)))
            return FALSE;
    }
    if (harm != NULL)
        ccd_diagnostics_warn(call->messages, "%s", harm);
    if (call->json)
        print_json(call->json, picture, raw, harm, assumptions);
    else if (raw != NULL)
        print_text(call, raw, assumptions);
    call->fault = raw == NULL;
    return TRUE;
}

static gboolean run(CcdCall *call, GError **error)
{
    g_auto(Request) request = {0};

    if (!read_request(&request, call, error))
        return FALSE;

    g_autoptr(CcdModel) model = ccd_call_model(call, NULL, request.at, error);
    if (model == NULL || !read_lighting(&request, model->setup->view, call, error) ||
        !ccd_call_check_output(call, model->setup->device, request.output, FALSE, error))
        return FALSE;
    if (model->drive.sensor == NULL)
        return ccd_call_fail(call, error,
                             _("This part names no “sensor”, so there is no picture to simulate."));

    const CcdSpan main = model->main_exposure;
    g_autoptr(CcdPicture) picture = ccd_picture_new(
        &model->drive, request.at == NULL && main.end > main.start ? main.end - 1 : model->at);

    return simulate(call, &request, picture, error);
}

const CcdCommand ccd_command_simulate = {
    .name = "simulate",
    .synopsis = N_("SETUP [OPTION…]"),
    .summary = N_("Make the picture that the sensor would give"),
    .details = N_("The picture follows the waveform, through the sensor's charge. A PNG is for "
                  "looking at. PGM and FITS hold the usable pixels in 16 bits, at 0.1 mV a count. "
                  "Without --at, a sequence gives its main picture. Where the charge is lost, no "
                  "file is written and the exit status is 1."),
    .examples = "  ccd-timing simulate --device icx412aq -o preview.png\n"
                "  ccd-timing simulate --device icx412aq --scene spot -o smear.pgm\n"
                "  ccd-timing simulate --device kaf1603 --scene dark --temperature 40 --json\n",
    .takes = CCD_TAKES_SETUP | CCD_TAKES_JSON,
    .max_arguments = 1,
    .run = run,
};
