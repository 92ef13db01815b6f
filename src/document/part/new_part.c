#include "document/part/new_part.h"

#include <glib/gi18n-lib.h>

#include "base/paths.h"
#include "document/part/edit.h"
#include "document/part/names.h"
#include "files/catalog.h"
#include "files/device/bundle.h"
#include "files/device/device_file.h"

#define MAX_ID_CHARACTERS 40

static CcdJsonDocument *open_template(CcdSensorKind kind)
{
    static const char *const names[] = {[CCD_SENSOR_INTERLINE] = "interline",
                                        [CCD_SENSOR_LINEAR] = "linear",
                                        [CCD_SENSOR_FULL_FRAME] = "full-frame",
                                        [CCD_SENSOR_FRAME_TRANSFER] = "frame-transfer"};

    return ccd_json_edit_begin(ccd_bundle_text("templates", names[kind]), names[kind], NULL);
}

static double number_at(CcdJson root, const char *path)
{
    double number = 0;

    ccd_json_get_number(ccd_json_at(root, "%s", path), &number, NULL);
    return number;
}

CcdPartForm ccd_part_form_default(CcdSensorKind kind)
{
    g_autoptr(CcdJsonDocument) json = open_template(kind);
    const CcdJson root = ccd_json_root(json);

    return (CcdPartForm){
        kind, (gint32)number_at(root, "values.columns"), (gint32)number_at(root, "values.rows"),
        (gint32)number_at(root, "values.phases"), number_at(root, "parameters[0].value")};
}

static char *path_for(const char *id)
{
    g_autofree char *folder = ccd_catalog_user_folder();
    g_autofree char *path = g_strconcat(folder, G_DIR_SEPARATOR_S, id, ".json", NULL);

    return ccd_path_absolute(path);
}

static char *free_id(const char *name)
{
    g_autofree char *ascii = g_str_to_ascii(name, "C");
    g_autofree char *lower = g_ascii_strdown(ascii, (gssize)MIN(strlen(ascii), MAX_ID_CHARACTERS));
    g_auto(GStrv) words = g_regex_split_simple("[^a-z0-9]+", lower, 0, 0);
    g_autofree char *spaced = g_strstrip(g_strjoinv(" ", words));
    const char *stem = *spaced ? g_strdelimit(spaced, " ", '-') : "part";

    for (guint number = 1;; number++) {
        g_autofree char *id = number == 1 ? g_strdup(stem) : g_strdup_printf("%s-%u", stem, number);
        g_autofree char *path = path_for(id);
        g_autoptr(CcdDeviceRef) namesake = ccd_catalog_open(id, NULL);

        if (!namesake && !g_file_test(path, G_FILE_TEST_EXISTS))
            return g_steal_pointer(&id);
    }
}

static const CcdDevice *finish(const CcdJsonDocument *json, const char *name, GError **error)
{
    g_autofree char *trimmed = g_strstrip(g_strdup(name));
    g_autofree char *id = free_id(trimmed);
    g_autofree char *path = path_for(id);
    g_autoptr(GError) mistake = NULL;

    if (!*trimmed) {
        ccd_fail(error, CCD_ERROR_BAD_VALUE, _("the part needs a name"));
        return NULL;
    }
    ccd_json_set_string(ccd_json_root(json), "id", id);
    ccd_json_set_string(ccd_json_root(json), "name", trimmed);

    const CcdDevice *device = ccd_device_file_parse(ccd_json_edit_text(json), id, path, &mistake);
    if (!device)
        g_set_error_literal(error, CCD_ERROR, mistake->code,
                            ccd_part_mistake(mistake->message).cause);
    return device;
}

static gboolean set_value(CcdJson root, const char *key, gint32 value, gint32 minimum,
                          gint32 maximum, const char *label, GError **error)
{
    g_autofree char *text = g_strdup_printf("%d", value);

    ccd_json_set(ccd_json_member(root, "values"), key, text);
    if (value >= minimum && value <= maximum)
        return TRUE;
    return ccd_fail(error, CCD_ERROR_BAD_VALUE, _("%s: a template takes %d to %d"), label, minimum,
                    maximum);
}

static gboolean set_clock(CcdJson root, double clock_hz, GError **error)
{
    const double minimum = number_at(root, "parameters[0].range[0]");
    const double maximum = number_at(root, "parameters[0].range[1]");
    char text[G_ASCII_DTOSTR_BUF_SIZE];

    if (!(clock_hz >= minimum && clock_hz <= maximum))
        return ccd_fail(error, CCD_ERROR_BAD_VALUE,
                        _("Pixel clock: a template takes %g kHz to %g MHz"), minimum / 1e3,
                        maximum / 1e6);
    ccd_json_replace(ccd_json_at(root, "parameters[0].value"),
                     g_ascii_formatd(text, sizeof text, "%.0f", clock_hz));
    return TRUE;
}

static void cut_phases(CcdJson root, const char *path, gint32 phases)
{
    for (CcdJson spare; ccd_json_exists(spare = ccd_json_at(root, "%s[%d]", path, phases));) {
        g_autofree char *signal = g_strdup(ccd_json_text(spare));

        ccd_json_remove(spare);
        ccd_part_remove_name(root, CCD_LIST_SIGNALS, signal);
    }
}

const CcdDevice *ccd_part_from_template(const char *name, const CcdPartForm *form, GError **error)
{
    g_autoptr(CcdJsonDocument) json = open_template(form->kind);
    const CcdJson root = ccd_json_root(json);

    if (!set_value(root, "columns", form->columns, CCD_MIN_TEMPLATE_PIXELS, CCD_MAX_TEMPLATE_PIXELS,
                   _("Pixels in a line"), error) ||
        !set_clock(root, form->clock_hz, error))
        return NULL;
    if (form->kind == CCD_SENSOR_LINEAR)
        return finish(json, name, error);
    if (!set_value(root, "rows", form->rows, CCD_MIN_TEMPLATE_PIXELS, CCD_MAX_TEMPLATE_PIXELS,
                   _("Rows"), error) ||
        !set_value(root, "phases", form->phases, CCD_MIN_TEMPLATE_PHASES, CCD_MAX_TEMPLATE_PHASES,
                   _("Vertical phases"), error))
        return NULL;
    cut_phases(root, "sensor.phases", form->phases);
    cut_phases(root, "sensor.storage.phases", form->phases);
    return finish(json, name, error);
}

const CcdDevice *ccd_part_from_copy(const char *name, const CcdDevice *original, GError **error)
{
    g_autoptr(CcdJsonDocument) json = ccd_json_edit_begin(original->text, original->id, error);

    if (!json)
        return NULL;

    /* A built-in pattern with no basis is assumed, and must not pass for the user's own. */
    for (CcdIndex i = 0; original->built_in && i < original->pattern_count; i++) {
        const CcdJson pattern = ccd_json_at(ccd_json_root(json), "patterns[%d]", i);

        if (ccd_json_exists(ccd_json_member(pattern, "basis")))
            continue;
        ccd_json_set_string(pattern, "basis", "assumed");
        ccd_json_set_string(pattern, "source", "As in the built-in part");
    }
    return finish(json, name, error);
}
