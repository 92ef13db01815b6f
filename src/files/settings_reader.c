/* The reading half of settings_file.h.
 *
 * Unknown keys are kept as the text of a JSON object. CcdEvent.unknown holds the event's own.
 * CcdSetup.unknown is shaped like the file: the top level's, and under "parameters" each
 * parameter's. */
#include "analysis/sequence/steps.h"
#include "base/json_build.h"
#include "base/paths.h"
#include "device/value_text.h"
#include "files/catalog.h"
#include "files/device/device_file.h"
#include "files/settings_file.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define MAX_WARNINGS 20

/* Each list starts with the key for steps. A file from before there were steps may use that key for
 * something of its own, and then the rest of the list is what is known. */
static const char *const file_keys[] = {"steps",    "format",     "version", "device", "title",
                                        "settings", "parameters", "events",  "view",   NULL};
static const char *const event_keys[] = {"step", "at", "set", "word", "width", "label", NULL};
static const char *const parameter_keys[] = {"value", "source", NULL};

typedef struct {
    CcdSetup *setup;
    CcdDiagnostics *warnings;
    guint unknown_keys;
    gboolean has_steps;
} Reader;

/* Scripts write null for what they leave out. */
static gboolean is_given(CcdJson value)
{
    return ccd_json_exists(value) && ccd_json_type(value) != CCD_JSON_NULL;
}

static gboolean get_optional_string(CcdJson value, const char **text, GError **error)
{
    return !is_given(value) || ccd_json_get_string(value, text, error);
}

/* The text of a number or a string, for the parsers of quantity.h. */
static const char *get_quantity(CcdJson value, GError **error)
{
    if (!ccd_json_exists(value))
        ccd_json_expect(value, CCD_JSON_STRING, error);
    else if (!is_given(value) || ccd_json_text(value) == NULL)
        ccd_json_fail(value, error, CCD_ERROR_BAD_VALUE,
                      _("expected a number, or text in double quotes"));
    else
        return ccd_json_text(value);
    return NULL;
}

static gboolean has_unknown_keys(CcdJson object, const char *const *known)
{
    return ccd_json_type(object) == CCD_JSON_OBJECT && !ccd_json_check_keys(object, known, NULL);
}

static void keep_unknown_keys(Reader *reader, CcdJson object, const char *const *known,
                              json_object *kept)
{
    CCD_JSON_FOR_EACH(member, object)
    {
        gboolean warn = reader->warnings != NULL && reader->unknown_keys < MAX_WARNINGS &&
                        !g_str_equal(ccd_json_key(member), "$schema");
        g_autoptr(GError) warning = NULL;
        if (ccd_json_check_key(member, known, warn ? &warning : NULL))
            continue;
        reader->unknown_keys++;
        if (warn)
            ccd_diagnostics_warn(reader->warnings, _("%s (the key is kept, but has no effect)"),
                                 warning->message);
        ccd_json_add(kept, ccd_json_key(member), ccd_json_copy(member));
    }
}

static char *keep_unknown_of_event(Reader *reader, CcdJson event)
{
    const char *const *const known = event_keys + !reader->has_steps;
    if (!has_unknown_keys(event, known))
        return NULL;
    g_autoptr(json_object) kept = json_object_new_object();
    keep_unknown_keys(reader, event, known, kept);
    return ccd_json_to_text(kept);
}

static char *keep_unknown_of_file(Reader *reader, CcdJson root)
{
    const CcdDevice *device = reader->setup->device;
    guint before = reader->unknown_keys;
    g_autoptr(json_object) kept = json_object_new_object();
    keep_unknown_keys(reader, root, file_keys + !reader->has_steps, kept);
    json_object *const parameters = ccd_json_add_object(kept, "parameters");
    /* In the order in which they are saved, so that a saved file reads back equal. */
    for (CcdIndex i = 0; i < device->parameter_count; i++) {
        const char *name = device->parameters[i].name;
        CcdJson entry = ccd_json_member(ccd_json_member(root, "parameters"), name);
        if (has_unknown_keys(entry, parameter_keys))
            keep_unknown_keys(reader, entry, parameter_keys, ccd_json_add_object(parameters, name));
    }
    return reader->unknown_keys > before ? ccd_json_to_text(kept) : NULL;
}

static gboolean read_assignment(const CcdDevice *device, CcdJson member, CcdAssignment *assignment,
                                GError **error)
{
    assignment->setting = ccd_device_find(device, CCD_LIST_SETTINGS, ccd_json_key(member), error);
    if (assignment->setting == CCD_NONE)
        return ccd_json_locate_error(member, error);
    const CcdSetting *setting = &device->settings[assignment->setting];

    gint64 number;
    if (!ccd_setting_is_written_as_text(setting) &&
        ccd_json_get_integer(member, setting->minimum, setting->maximum, &number, NULL)) {
        assignment->value = (gint32)number;
        return TRUE;
    }
    const char *text = get_quantity(member, error);
    return text != NULL && (ccd_setting_parse(setting, text, &assignment->value, error) ||
                            ccd_json_locate_error(member, error));
}

static gboolean read_setting(Reader *reader, CcdJson member, GError **error)
{
    CcdAssignment assignment = {0};
    if (!read_assignment(reader->setup->device, member, &assignment, error))
        return FALSE;
    reader->setup->values[assignment.setting] = assignment.value;
    return TRUE;
}

static gboolean read_parameter(Reader *reader, CcdJson member, GError **error)
{
    const CcdDevice *device = reader->setup->device;
    CcdIndex index = ccd_device_find(device, CCD_LIST_PARAMETERS, ccd_json_key(member), error);
    if (index == CCD_NONE)
        return ccd_json_locate_error(member, error);

    CcdJson value =
        ccd_json_type(member) == CCD_JSON_OBJECT ? ccd_json_member(member, "value") : member;
    const char *source = NULL;
    const char *text = get_quantity(value, error);
    if (text == NULL || !get_optional_string(ccd_json_member(member, "source"), &source, error))
        return FALSE;
    const CcdParameter *parameter = &device->parameters[index];
    double number;
    gboolean read = (parameter->choice_count == 0 && ccd_json_get_number(value, &number, NULL)) ||
                    ccd_parameter_parse(parameter, text, &number, error);
    return (read && ccd_parameters_set(reader->setup->parameters, index, number, source, error)) ||
           ccd_json_locate_error(value, error);
}

static gboolean read_event_times(CcdJson item, CcdEvent *event, GError **error)
{
    CcdJson at = ccd_json_member(item, "at");
    const char *text = get_quantity(at, error);
    if (text == NULL)
        return FALSE;
    if (!ccd_position_parse(text, &event->at, error))
        return ccd_json_locate_error(at, error);

    CcdJson width = ccd_json_member(item, "width");
    event->has_width = is_given(width);
    if (!event->has_width)
        return TRUE;
    text = get_quantity(width, error);
    return text != NULL &&
           (ccd_seconds_parse(text, &event->width, error) || ccd_json_locate_error(width, error));
}

static gboolean read_word(CcdJson word, guint64 *bits, GError **error)
{
    if (ccd_json_type(word) == CCD_JSON_NUMBER) {
        gint64 number;
        if (!ccd_json_get_integer(word, 0, G_MAXINT64, &number, error))
            return FALSE;
        *bits = (guint64)number;
        return TRUE;
    }
    const char *text = get_quantity(word, error);
    return text != NULL &&
           (ccd_word_parse(text, bits, error) || ccd_json_locate_error(word, error));
}

static gboolean read_event(Reader *reader, CcdJson item, GError **error)
{
    const CcdDevice *device = reader->setup->device;
    CcdJson set = ccd_json_member(item, "set");
    CcdJson word = ccd_json_member(item, "word");
    if (!ccd_json_expect(item, CCD_JSON_OBJECT, error) ||
        (is_given(set) && !ccd_json_expect(set, CCD_JSON_OBJECT, error)))
        return FALSE;
    if (is_given(set) == is_given(word))
        return ccd_json_fail(item, error, CCD_ERROR_BAD_VALUE,
                             _("an event needs either “set” or “word”, and not both"));

    /* Keys are distinct, so among any more than this there is an unknown one, which ends it. */
    guint room = MIN(ccd_json_length(set), (guint)device->setting_count);
    g_autoptr(CcdEvent) event = ccd_event_new((CcdIndex)room);
    guint count = 0;
    CCD_JSON_FOR_EACH(member, set)
    {
        CcdAssignment assignment = {0};
        if (!read_assignment(device, member, &assignment, error))
            return FALSE;
        if (count == room)
            return ccd_json_fail(member, error, CCD_ERROR_BAD_VALUE, _("this is set twice"));
        event->assignments[count++] = assignment;
    }
    const char *label = NULL;
    event->has_word = is_given(word);
    if (!read_event_times(item, event, error) ||
        (event->has_word && !read_word(word, &event->word, error)) ||
        !get_optional_string(ccd_json_member(item, "label"), &label, error))
        return FALSE;
    CcdJson step = ccd_json_member(item, "step");
    gint64 number = 0;
    if (reader->has_steps && is_given(step) &&
        !ccd_json_get_integer(step, 1, reader->setup->steps->len, &number, error))
        return FALSE;
    event->step = (gint32)number;
    if (!ccd_event_check(event, device, error))
        return ccd_json_locate_error(item, error);
    event->label = g_strdup(label);
    event->unknown = keep_unknown_of_event(reader, item);
    g_ptr_array_add(reader->setup->events, g_steal_pointer(&event));
    return TRUE;
}

static gboolean read_step(Reader *reader, CcdJson item, GError **error)
{
    CcdJson name = ccd_json_member(item, "kind");
    const char *text = NULL;
    CcdStepKind kind = CCD_STEP_PREVIEW;
    if (!ccd_json_expect(item, CCD_JSON_OBJECT, error) || !ccd_json_get_string(name, &text, error))
        return FALSE;
    if (!ccd_step_kind_parse(text, &kind, error))
        return ccd_json_locate_error(name, error);

    const char *const keys[] = {"kind", ccd_step_kind_counts_fields(kind) ? "fields" : "exposure",
                                NULL};
    if (!ccd_json_check_keys(item, keys, error))
        return FALSE;
    CcdSequenceStep step = ccd_sequence_step_default(kind);
    CcdJson value = ccd_json_member(item, keys[1]);
    if (is_given(value)) {
        text = get_quantity(value, error);
        if (text == NULL)
            return FALSE;
        if (!ccd_sequence_step_parse_value(&step, text, error))
            return ccd_json_locate_error(value, error);
    }
    if (reader->setup->steps->len == CCD_MAX_SEQUENCE_STEPS)
        return ccd_json_fail(item, error, CCD_ERROR_LIMIT, _("a sequence holds at most %d steps"),
                             CCD_MAX_SEQUENCE_STEPS);
    g_array_append_val(reader->setup->steps, step);
    return TRUE;
}

static gboolean holds_steps(CcdJson steps)
{
    if (ccd_json_type(steps) != CCD_JSON_ARRAY)
        return FALSE;
    CCD_JSON_FOR_EACH(item, steps)
    {
        if (ccd_json_has(item, "kind"))
            return TRUE;
    }
    return ccd_json_length(steps) == 0;
}

static gboolean read_each(Reader *reader, CcdJson container, CcdJsonType type,
                          gboolean (*read)(Reader *, CcdJson, GError **), GError **error)
{
    if (is_given(container) && !ccd_json_expect(container, type, error))
        return FALSE;
    CCD_JSON_FOR_EACH(item, container)
    {
        if (!read(reader, item, error))
            return FALSE;
    }
    return TRUE;
}

/* A file that gives steps alone gets their events. */
static gboolean read_sequence(Reader *reader, CcdJson root, GError **error)
{
    CcdJson steps = ccd_json_member(root, "steps");
    CcdJson events = ccd_json_member(root, "events");
    if (reader->has_steps && !read_each(reader, steps, CCD_JSON_ARRAY, read_step, error))
        return FALSE;
    if (ccd_json_length(events) > CCD_MAX_EVENTS)
        return ccd_json_fail(events, error, CCD_ERROR_LIMIT,
                             _("there are %u events; the limit is %d"), ccd_json_length(events),
                             CCD_MAX_EVENTS);
    if (is_given(events))
        return read_each(reader, events, CCD_JSON_ARRAY, read_event, error);
    return ccd_sequence_write_events(reader->setup, NULL, error) ||
           ccd_json_locate_error(steps, error);
}

static gboolean read_view(Reader *reader, CcdJson view, GError **error)
{
    if (!is_given(view))
        return TRUE;
    if (!ccd_json_expect(view, CCD_JSON_OBJECT, error))
        return FALSE;
    if (ccd_json_length(view) > 0) {
        g_autoptr(json_object) json = ccd_json_copy(view);
        reader->setup->view = ccd_json_to_text(json);
    }
    return TRUE;
}

static gboolean check_format(CcdJson root, GError **error)
{
    CcdJson format = ccd_json_member(root, "format");
    const char *name = CCD_SETTINGS_FORMAT;
    if (!ccd_json_expect(root, CCD_JSON_OBJECT, error) ||
        !get_optional_string(format, &name, error))
        return FALSE;
    if (g_ascii_strcasecmp(name, CCD_DEVICE_FORMAT) == 0)
        return ccd_json_fail(format, error, CCD_ERROR_BAD_VALUE,
                             _("this is not a settings file but a device file; give it as the "
                               "device"));
    if (g_ascii_strcasecmp(name, CCD_SETTINGS_FORMAT) != 0)
        return ccd_json_fail(format, error, CCD_ERROR_BAD_VALUE,
                             _("this is not a settings file, whose format is “%s”"),
                             CCD_SETTINGS_FORMAT);

    CcdJson version = ccd_json_member(root, "version");
    if (!is_given(version))
        return TRUE;
    const char *text = get_quantity(version, error);
    double number = 0;
    if (text == NULL)
        return FALSE;
    if (!ccd_number_parse(text, &number, NULL) || number < CCD_SETTINGS_VERSION)
        return ccd_json_fail(version, error, CCD_ERROR_BAD_VALUE, _("expected version %d"),
                             CCD_SETTINGS_VERSION);
    if (number > CCD_SETTINGS_VERSION)
        return ccd_json_fail(version, error, CCD_ERROR_VERSION,
                             _("the file is version %g, from a newer release; this release reads "
                               "version %d"),
                             number, CCD_SETTINGS_VERSION);
    return TRUE;
}

static const CcdDevice *open_device(CcdJson member, const char *folder, GError **error)
{
    const char *id;
    if (!ccd_json_get_string(member, &id, error))
        return NULL;
    gboolean is_relative_path = !g_path_is_absolute(id) && ccd_catalog_is_path(id);
    g_autofree char *name = is_relative_path && folder != NULL ? g_build_filename(folder, id, NULL)
                                                               : g_strstrip(g_strdup(id));
    const CcdDevice *device = ccd_catalog_open(name, error);
    if (device == NULL)
        ccd_json_locate_error(member, error);
    return device;
}

static CcdSetup *read_document(CcdJson root, const char *name, const char *folder,
                               const CcdDevice *given, CcdDiagnostics *warnings, GError **error)
{
    if (!check_format(root, error))
        return NULL;
    g_autoptr(CcdDeviceRef) device =
        given != NULL ? ccd_device_ref(given)
                      : open_device(ccd_json_member(root, "device"), folder, error);
    if (device == NULL)
        return NULL;

    g_autoptr(CcdSetup) setup = ccd_setup_new(device);
    Reader reader = {.setup = setup,
                     .warnings = warnings,
                     .has_steps = holds_steps(ccd_json_member(root, "steps"))};
    const char *title = NULL;
    if (!get_optional_string(ccd_json_member(root, "title"), &title, error) ||
        !read_each(&reader, ccd_json_member(root, "settings"), CCD_JSON_OBJECT, read_setting,
                   error) ||
        !read_each(&reader, ccd_json_member(root, "parameters"), CCD_JSON_OBJECT, read_parameter,
                   error))
        return NULL;
    setup->title = g_strdup(title);
    setup->unknown = keep_unknown_of_file(&reader, root);
    if (!read_sequence(&reader, root, error) ||
        !read_view(&reader, ccd_json_member(root, "view"), error))
        return NULL;

    if (reader.unknown_keys > MAX_WARNINGS)
        ccd_diagnostics_warn(warnings, _("%s: unknown keys not listed: %u"), name,
                             reader.unknown_keys - MAX_WARNINGS);
    return g_steal_pointer(&setup);
}

CcdSetup *ccd_settings_file_parse(const char *text, const char *name, const char *folder,
                                  const CcdDevice *device, CcdDiagnostics *warnings, GError **error)
{
    g_autoptr(CcdJsonDocument) document = ccd_json_parse(text, name, error);
    return document != NULL
               ? read_document(ccd_json_root(document), name, folder, device, warnings, error)
               : NULL;
}

CcdSetup *ccd_settings_file_from_json(CcdJson object, const CcdDevice *device, GError **error)
{
    return read_document(object, device->id, NULL, device, NULL, error);
}

CcdSetup *ccd_settings_file_read(const char *path, const CcdDevice *device,
                                 CcdDiagnostics *warnings, GError **error)
{
    g_autoptr(CcdJsonDocument) document = ccd_json_read(path, error);
    g_autofree char *name = g_filename_display_name(path);
    g_autofree char *folder = ccd_path_home(path);
    return document != NULL
               ? read_document(ccd_json_root(document), name, folder, device, warnings, error)
               : NULL;
}

gboolean ccd_settings_file_take_parameters(CcdSetup *setup, const char *path,
                                           CcdDiagnostics *warnings, GError **error)
{
    g_autoptr(CcdSetup) other = ccd_settings_file_read(path, NULL, warnings, error);
    if (other == NULL)
        return FALSE;
    g_autofree char *name = g_filename_display_name(path);
    if (!g_str_equal(other->device->id, setup->device->id))
        return ccd_fail(error, CCD_ERROR_BAD_VALUE,
                        _("%s: these parameters are for the %s, not the %s"), name,
                        other->device->name, setup->device->name);
    g_autoptr(CcdParameters) merged = ccd_parameters_copy(setup->parameters);
    g_autoptr(CcdParameters) defaults = ccd_parameters_new(other->device);
    if (!ccd_parameters_take(merged, other->parameters, error)) {
        g_prefix_error(error, "%s: ", name);
        return FALSE;
    }
    if (ccd_parameters_equal(other->parameters, defaults))
        ccd_diagnostics_warn(warnings, _("%s: the file sets no parameters"), name);
    ccd_parameters_free(setup->parameters);
    setup->parameters = g_steal_pointer(&merged);
    return TRUE;
}
