#include "files/device/device_file.h"

#include "base/json_build.h"
#include "chips/registry.h"
#include "files/catalog.h"
#include "files/device/bundle.h"
#include "files/device/table_reader.h"

#include <glib/gi18n-lib.h>

static gboolean read_format(CcdDeviceReader *reader)
{
    const CcdJson version = ccd_json_member(reader->root, "version");
    gint32 number;

    if (!ccd_json_expect(reader->root, CCD_JSON_OBJECT, reader->error) ||
        !ccd_read_enum(reader, ccd_json_member(reader->root, "format"), CCD_KEYS(CCD_DEVICE_FORMAT),
                       CCD_REQUIRED, &number) ||
        !ccd_read_integer(reader, version, 1, G_MAXINT32, CCD_REQUIRED, &number))
        return FALSE;
    return number <= CCD_DEVICE_VERSION ||
           ccd_json_fail(version, reader->error, CCD_ERROR_VERSION,
                         _("this device file is of version %d, and this release reads up to "
                           "version %d; use a newer release"),
                         number, CCD_DEVICE_VERSION);
}

static gboolean check_own_id(CcdDeviceReader *reader)
{
    const CcdJson json = ccd_json_member(reader->root, "id");
    const char *const id = reader->device->id;
    g_autofree char *lower = g_ascii_strdown(id, -1);

    if (ccd_bundle_text("devices", lower) != NULL)
        return ccd_json_fail(json, reader->error, CCD_ERROR_BAD_VALUE,
                             _("“%s” is a built-in part; give yours another ID"), id);
    return !ccd_catalog_is_path(id) ||
           ccd_json_fail(json, reader->error, CCD_ERROR_BAD_VALUE, "%s",
                         _("an ID cannot end in “.json”, which marks a path"));
}

static gboolean read_sequencer(CcdDeviceReader *reader)
{
    const CcdJson json = ccd_json_member(reader->root, "sequencer");
    const char *name = ccd_table_sequencer.name;

    if (ccd_json_exists(json) && !ccd_read_name(reader, json, &name))
        return FALSE;

    g_autofree char *lower = g_ascii_strdown(name, -1);
    reader->device->sequencer = ccd_sequencer_find(lower);
    if (!reader->device->built_in && reader->device->sequencer != &ccd_table_sequencer)
        return ccd_json_fail(json, reader->error, CCD_ERROR_BAD_VALUE, "%s",
                             _("your own part can only use the sequencer “table”"));
    return reader->device->sequencer != NULL ||
           ccd_json_fail(json, reader->error, CCD_ERROR_UNKNOWN_NAME,
                         _("there is no sequencer “%s”"), name);
}

static gboolean read_identity(CcdDeviceReader *reader)
{
    CcdDevice *const device = reader->device;
    const CcdJson root = reader->root;

    CCD_JSON_FOR_EACH(member, root)
    {
        if (!ccd_json_check_key(member,
                                CCD_KEYS("$schema", "format", "version", "id", "name", "summary",
                                         "notice", "kind", "sequencer", "exposure_ends",
                                         "parameters", "rails", "latches", "words", "settings",
                                         "signals", "output_delays", "pins", "patterns", "states",
                                         "serial", "table", "sensor", "sensor_pins", "rules",
                                         "electrical", "rows", "charts", "values"),
                                reader->error))
            ccd_read_recover(reader);
    }
    if (!ccd_read_name(reader, ccd_json_member(root, "id"), &device->id) ||
        !ccd_read_text(reader, root, "name", device->id, &device->name) ||
        !ccd_read_text(reader, root, "summary", "", &device->summary) ||
        !ccd_read_text(reader, root, "notice", "", &device->notice) ||
        !ccd_read_enum(reader, ccd_json_member(root, "exposure_ends"),
                       CCD_KEYS("readout-end", "readout-start"), 0,
                       &device->exposure_ends_at_readout_start))
        return FALSE;
    return (reader->device->built_in || check_own_id(reader)) && read_sequencer(reader);
}

/* A chart is kept as the settings file that shows it, so that it opens like any other. */
static gboolean read_chart(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdChartPreset *const chart = item;

    if (!ccd_read_keys(reader, json, CCD_KEYS("id", "title", "settings", "events", "view")) ||
        !ccd_read_new_name(reader, ccd_json_member(json, "id"), CCD_LIST_CHARTS, &chart->id) ||
        !ccd_read_text(reader, json, "title", chart->id, &chart->title))
        return FALSE;

    for (const char *const *word = CCD_KEYS("v", "h", "both"); *word != NULL; word++) {
        if (g_ascii_strcasecmp(chart->id, *word) == 0)
            return ccd_json_fail(ccd_json_member(json, "id"), reader->error, CCD_ERROR_BAD_VALUE,
                                 _("“%s” already has a meaning for --chart; use another ID"),
                                 *word);
    }

    g_autoptr(json_object) file = json_object_new_object();
    ccd_json_add_string(file, "device", reader->device->id);
    ccd_json_add_string(file, "title", chart->title);
    for (const char *const *key = CCD_KEYS("settings", "events", "view"); *key != NULL; key++) {
        if (ccd_json_has(json, *key))
            ccd_json_add(file, *key, ccd_json_copy(ccd_json_member(json, *key)));
    }

    g_autofree char *text = ccd_json_to_text(file);
    chart->document = ccd_device_keep_text(reader->device, text);
    return TRUE;
}

static gboolean read_charts(CcdDeviceReader *reader)
{
    return ccd_read_list(reader, ccd_json_member(reader->root, "charts"), read_chart,
                         sizeof(CcdChartPreset), &reader->device->charts,
                         &reader->device->chart_count);
}

/* The key is optional: a part with words is a generator unless its file says otherwise. */
static gboolean read_kind(CcdDeviceReader *reader)
{
    gint32 kind = reader->device->word_count > 0 ? CCD_PART_GENERATOR : CCD_PART_SENSOR;
    const gboolean read = ccd_read_enum(reader, ccd_json_member(reader->root, "kind"),
                                        CCD_KEYS("generator", "sensor"), kind, &kind);

    reader->device->kind = (CcdPartKind)kind;
    return read;
}

static void read_device(CcdDeviceReader *reader)
{
    /* Nothing else refers to these, so a mistake in one does not hide those of the next. */
    static gboolean (*const leaves[])(CcdDeviceReader * reader) = {
        read_kind,      ccd_read_rules,  ccd_read_electrical, ccd_read_serial,
        ccd_read_table, ccd_read_sensor, read_charts};
    const gboolean founded = read_format(reader) && read_identity(reader) &&
                             ccd_read_parameters(reader) && ccd_read_settings(reader) &&
                             ccd_read_values(reader) && ccd_read_signals(reader) &&
                             ccd_read_patterns(reader);

    ccd_read_recover(reader);
    for (gsize i = 0; founded && i < G_N_ELEMENTS(leaves); i++) {
        leaves[i](reader);
        ccd_read_recover(reader);
    }
    if (reader->mistakes->len == 0 && !reader->device->built_in)
        ccd_try_device(reader);
    ccd_read_recover(reader);
}

static const CcdDevice *parse(const char *text, const char *name, const char *path,
                              gboolean built_in, GError **error)
{
    g_autoptr(CcdJsonDocument) document = ccd_json_parse(text, name, error);

    if (document == NULL)
        return NULL;

    g_autoptr(GHashTable) places = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    g_autoptr(GPtrArray) mistakes = g_ptr_array_new_with_free_func((GDestroyNotify)g_error_free);
    g_autoptr(GPtrArray) lost_names = g_ptr_array_new_with_free_func(g_free);
    GError *latest = NULL;
    CcdDeviceReader reader = {.device = ccd_device_new(),
                              .root = ccd_json_root(document),
                              .places = places,
                              .error = &latest,
                              .mistakes = mistakes,
                              .lost_names = lost_names};

    reader.device->built_in = built_in;
    reader.device->text = built_in ? text : ccd_device_keep_text(reader.device, text);
    if (path != NULL)
        reader.device->path = ccd_device_keep_text(reader.device, path);
    read_device(&reader);
    if (mistakes->len == 0)
        return reader.device;

    g_autoptr(GString) lines = g_string_new(NULL);
    for (guint i = 0; i < mistakes->len; i++)
        g_string_append_printf(lines, "%s%s", i > 0 ? "\n" : "",
                               ((const GError *)mistakes->pdata[i])->message);
    ccd_fail(error, ((const GError *)mistakes->pdata[0])->code, "%s", lines->str);
    ccd_device_unref(reader.device);
    return NULL;
}

const CcdDevice *ccd_device_file_parse(const char *text, const char *name, const char *path,
                                       GError **error)
{
    return parse(text, name, path, FALSE, error);
}

const CcdDevice *ccd_device_file_parse_built_in(const char *text, const char *name, GError **error)
{
    return parse(text, name, NULL, TRUE, error);
}
