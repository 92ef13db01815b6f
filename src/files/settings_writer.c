/* The writing half of settings_file.h. settings_reader.c says how unknown keys are kept. */
#include "base/json_build.h"
#include "base/output_file.h"
#include "base/paths.h"
#include "device/value_text.h"
#include "device/word.h"
#include "engine/timeline.h"
#include "files/catalog.h"
#include "files/settings_file.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* `except` may be NULL. */
static void write_members(json_object *json, CcdJson object, const char *except)
{
    CCD_JSON_FOR_EACH(member, object)
    {
        if (g_strcmp0(ccd_json_key(member), except) != 0)
            ccd_json_add(json, ccd_json_key(member), ccd_json_copy(member));
    }
}

void ccd_json_add_setting(json_object *json, const char *key, const CcdSetting *setting,
                          gint32 value)
{
    key = key != NULL ? key : setting->name;
    if (ccd_setting_is_written_as_text(setting))
        ccd_json_take_string(json, key, ccd_setting_to_text(setting, value));
    else
        ccd_json_add_integer(json, key, value);
}

void ccd_json_add_settings(json_object *json, const CcdDevice *device, const gint32 *values)
{
    json_object *const settings = ccd_json_add_object(json, "settings");

    for (CcdIndex i = 0; i < device->setting_count; i++)
        ccd_json_add_setting(settings, NULL, &device->settings[i], values[i]);
}

void ccd_json_add_assignments(json_object *json, const char *key, const CcdDevice *device,
                              const CcdAssignment *assignments, CcdIndex count)
{
    json_object *const object = ccd_json_add_object(json, key);

    for (CcdIndex i = 0; i < count; i++)
        ccd_json_add_setting(object, NULL, &device->settings[assignments[i].setting],
                             assignments[i].value);
}

static void write_parameter(json_object *json, const CcdParameters *parameters, CcdIndex index,
                            CcdJson unknown)
{
    const CcdParameter *parameter = &ccd_parameters_device(parameters)->parameters[index];
    const char *source = ccd_parameters_source(parameters, index);
    double value = ccd_parameters_value(parameters, index);
    const char *choice = ccd_choice_name(parameter->choices, parameter->choice_count, value);
    gboolean is_object = *source != '\0' || ccd_json_exists(unknown);
    const char *key = is_object ? "value" : parameter->name;
    json_object *const object = is_object ? ccd_json_add_object(json, parameter->name) : json;

    if (choice != NULL)
        ccd_json_add_string(object, key, choice);
    else
        ccd_json_add_number(object, key, value);
    if (*source != '\0')
        ccd_json_add_string(object, "source", source);
    write_members(object, unknown, NULL);
}

static char *word_to_text(const CcdParameters *parameters, guint64 bits)
{
    const CcdDevice *device = ccd_parameters_device(parameters);
    CcdIndex word = ccd_word_decode(parameters, bits, NULL).word;
    return word != CCD_NONE ? ccd_word_hex(&device->words[word], bits)
                            : g_strdup_printf("0x%" G_GINT64_MODIFIER "X", bits);
}

static gboolean write_event(json_object *events, const CcdSetup *setup, const CcdEvent *event,
                            GError **error)
{
    if (!ccd_event_check(event, setup->device, error))
        return FALSE;
    g_autoptr(json_object) item = json_object_new_object();
    ccd_json_take_string(item, "at", ccd_position_to_text(&event->at));
    if (event->assignment_count > 0)
        ccd_json_add_assignments(item, "set", setup->device, event->assignments,
                                 event->assignment_count);
    if (event->has_word)
        ccd_json_take_string(item, "word", word_to_text(setup->parameters, event->word));
    if (event->has_width)
        ccd_json_take_string(item, "width", ccd_seconds_to_text(event->width));
    if (event->label != NULL)
        ccd_json_add_string(item, "label", event->label);
    if (event->unknown != NULL) {
        g_autoptr(CcdJsonDocument) unknown = ccd_json_parse(event->unknown, "events", error);
        if (unknown == NULL)
            return FALSE;
        write_members(item, ccd_json_root(unknown), NULL);
    }
    if (event->step > 0)
        ccd_json_add_integer(item, "step", event->step);
    ccd_json_append_as_text(events, item);
    return TRUE;
}

static void write_steps(json_object *json, const GArray *steps)
{
    json_object *const list = steps->len > 0 ? ccd_json_add_array(json, "steps") : NULL;

    for (guint i = 0; i < steps->len; i++) {
        const CcdSequenceStep *const step = &g_array_index(steps, CcdSequenceStep, i);
        json_object *const item = ccd_json_add_object(list, NULL);

        ccd_json_add_string(item, "kind", ccd_step_kind_names[step->kind]);
        if (ccd_step_kind_counts_fields(step->kind))
            ccd_json_add_integer(item, "fields", step->fields);
        else
            ccd_json_take_string(item, "exposure", ccd_sequence_step_value_to_text(step));
    }
}

static gboolean write_view(json_object *json, const char *text, GError **error)
{
    if (text == NULL)
        return TRUE;
    g_autoptr(CcdJsonDocument) view = ccd_json_parse(text, "view", error);
    if (view != NULL)
        write_members(ccd_json_add_object(json, "view"), ccd_json_root(view), NULL);
    return view != NULL;
}

static char *write_setup(const CcdSetup *setup, const char *folder, GError **error)
{
    const CcdDevice *device = setup->device;
    g_autoptr(CcdJsonDocument) unknown =
        ccd_json_parse(setup->unknown != NULL ? setup->unknown : "{}", device->id, error);
    if (unknown == NULL)
        return NULL;
    g_autoptr(json_object) json = json_object_new_object();
    ccd_json_add_string(json, "format", CCD_SETTINGS_FORMAT);
    ccd_json_add_integer(json, "version", CCD_SETTINGS_VERSION);
    ccd_json_take_string(json, "device", ccd_catalog_name_of(device, folder));
    if (setup->title != NULL)
        ccd_json_add_string(json, "title", setup->title);

    ccd_json_add_settings(json, device, setup->values);

    CcdJson in_parameters = ccd_json_member(ccd_json_root(unknown), "parameters");
    json_object *const parameters = ccd_json_add_object(json, "parameters");
    for (CcdIndex i = 0; i < device->parameter_count; i++) {
        if (ccd_parameters_is_set(setup->parameters, i))
            write_parameter(parameters, setup->parameters, i,
                            ccd_json_member(in_parameters, device->parameters[i].name));
    }

    if (setup->steps->len > 0 && ccd_json_has(ccd_json_root(unknown), "steps")) {
        ccd_fail(error, CCD_ERROR_BAD_VALUE,
                 _("the file uses the key “steps” for something else; rename that key"));
        return NULL;
    }
    write_steps(json, setup->steps);

    json_object *const events = ccd_json_add_array(json, "events");
    for (guint i = 0; i < setup->events->len; i++) {
        if (!write_event(events, setup, g_ptr_array_index(setup->events, i), error))
            return NULL;
    }

    if (!write_view(json, setup->view, error))
        return NULL;
    write_members(json, ccd_json_root(unknown), "parameters");
    return ccd_json_to_text(json);
}

char *ccd_settings_file_to_text(const CcdSetup *setup, GError **error)
{
    g_autofree char *text = write_setup(setup, NULL, error);
    if (text == NULL)
        return NULL;
    /* Reading it back applies every limit that opening it would. */
    g_autoptr(CcdSetup) again =
        ccd_settings_file_parse(text, _("the new file"), NULL, setup->device, NULL, error);
    return again != NULL ? g_steal_pointer(&text) : NULL;
}

/* How far the saving of a long sequence has come after each of these. */
#define TEXT_DONE 0.4
#define READING_DONE 0.8

/* The part is looked up afresh, since a device file may have moved or changed. */
static gboolean opens_again(const char *text, const char *folder, const CcdProgress *progress,
                            GError **error)
{
    if (!ccd_progress_update(progress, TEXT_DONE, error))
        return FALSE;

    g_autoptr(CcdSetup) again =
        ccd_settings_file_parse(text, _("the new file"), folder, NULL, NULL, error);
    g_autoptr(CcdTimeline) timeline =
        again != NULL
            ? ccd_timeline_build(again, CCD_PROGRESS_PART(progress, READING_DONE, 1), error)
            : NULL;
    return timeline != NULL;
}

gboolean ccd_settings_file_write(const CcdSetup *setup, const char *path, GError **error)
{
    return ccd_settings_file_save(setup, path, NULL, error);
}

gboolean ccd_settings_file_save(const CcdSetup *setup, const char *path,
                                const CcdProgress *progress, GError **error)
{
    g_autofree char *folder = ccd_path_home(path);
    g_autofree char *text = write_setup(setup, folder, error);
    if (text != NULL && opens_again(text, folder, progress, error))
        return ccd_output_file_save(path, text, strlen(text), error);
    g_autofree char *name = g_filename_display_name(path);
    g_prefix_error(error, _("%s: not saved, since it could not be opened again: "), name);
    return FALSE;
}
