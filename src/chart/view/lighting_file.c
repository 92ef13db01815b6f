#include "chart/view/lighting_file.h"

#include "base/json_build.h"
#include "base/paths.h"
#include "base/quantity.h"
#include "chart/view/view_file.h"
#include "scene/photo_file.h"

#include <glib/gi18n-lib.h>

static gboolean read_number(CcdJson json, double minimum, double maximum, double *result,
                            GError **error)
{
    double number = *result;

    if (ccd_json_type(json) == CCD_JSON_STRING) {
        if (!ccd_number_parse(ccd_json_text(json), &number, error))
            return ccd_json_locate_error(json, error);
    } else if (ccd_json_exists(json) && !ccd_json_get_number(json, &number, error)) {
        return FALSE;
    }
    if (number < minimum || number > maximum)
        return ccd_json_fail(json, error, CCD_ERROR_BAD_VALUE,
                             _("expected a number from %.0f to %.0f"), minimum, maximum);
    *result = number;
    return TRUE;
}

static gboolean read_scene(CcdJson json, const char *settings_path, CcdLighting *lighting,
                           GError **error)
{
    const char *name = ccd_test_scene_names[CCD_TEST_SCENE_CHART];

    if (ccd_json_exists(json) && !ccd_json_get_string(json, &name, error))
        return FALSE;
    if (ccd_name_find(ccd_test_scene_names, name) >= 0 || strpbrk(name, "./") == NULL)
        return ccd_name_parse(ccd_test_scene_names, name, _("there is no scene or PNG file “%s”"),
                              &lighting->scene, error) ||
               ccd_json_locate_error(json, error);

    g_autofree char *folder = settings_path != NULL ? ccd_path_home(settings_path) : NULL;
    g_autofree char *path = g_canonicalize_filename(name, folder);

    /* Opening a pipe would wait for ever. */
    if (ccd_path_is_special(path))
        return ccd_json_fail(json, error, CCD_ERROR_IO,
                             _("%s: this is not a PNG file. Save the scene as one."), path);
    lighting->photo = ccd_photo_read(path, error);
    if (lighting->photo == NULL)
        return ccd_json_locate_error(json, error);
    lighting->scene = CCD_TEST_SCENE_PHOTO;
    return TRUE;
}

CcdLighting ccd_lighting_read(const char *view, const char *settings_path, CcdDiagnostics *warnings)
{
    static const char *const keys[] = {"scene", "light", "temperature", NULL};
    g_autoptr(CcdJsonDocument) document = ccd_json_parse(view != NULL ? view : "{}", "view", NULL);
    CcdLighting lighting = CCD_STANDARD_LIGHTING;
    GError *errors[G_N_ELEMENTS(keys)] = {0};

    if (document == NULL)
        return lighting;

    const CcdJson json = ccd_json_member(ccd_json_root(document), "lighting");
    if (ccd_json_exists(json) && ccd_json_expect(json, CCD_JSON_OBJECT, &errors[0])) {
        ccd_json_check_keys(json, keys, &errors[0]);
        read_scene(ccd_json_member(json, "scene"), settings_path, &lighting, &errors[1]);
        read_number(ccd_json_member(json, "light"), 0, CCD_MAX_LIGHT, &lighting.light, &errors[2]);
        read_number(ccd_json_member(json, "temperature"), CCD_MIN_CELSIUS, CCD_MAX_CELSIUS,
                    &lighting.celsius, &errors[3]);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(errors); i++) {
        if (errors[i] != NULL)
            ccd_view_warn(warnings, errors[i]);
    }
    return lighting;
}

char *ccd_lighting_write(const CcdLighting *lighting, const char *view)
{
    g_autoptr(CcdJsonDocument) document = ccd_json_parse(view != NULL ? view : "{}", "view", NULL);
    g_autoptr(json_object) json = json_object_new_object();
    const char *const scene = lighting->scene == CCD_TEST_SCENE_PHOTO
                                  ? lighting->photo->path
                                  : ccd_test_scene_names[lighting->scene];

    if (document != NULL && ccd_json_type(ccd_json_root(document)) == CCD_JSON_OBJECT) {
        CCD_JSON_FOR_EACH(member, ccd_json_root(document))
        {
            ccd_json_add(json, ccd_json_key(member), ccd_json_copy(member));
        }
    }

    json_object *const object = ccd_json_add_object(json, "lighting");
    if (g_utf8_validate(scene, -1, NULL))
        ccd_json_add_string(object, "scene", scene);
    ccd_json_add_number(object, "light", lighting->light);
    ccd_json_add_number(object, "temperature", lighting->celsius);
    return ccd_json_to_text(json);
}
