#include "files/device/device_file.h"

#include "base/json_build.h"
#include "chips/registry.h"
#include "chips/table/table.h"
#include "files/catalog.h"
#include "files/device/bundle.h"
#include "files/device/reader.h"

#include <glib/gi18n-lib.h>

static void read_format(CcdDeviceReader *reader)
{
    const CcdJson root = ccd_read_required(reader, reader->root, NULL, CCD_JSON_OBJECT);

    ccd_read_enum(reader, root, "format", CCD_KEYS(CCD_DEVICE_FORMAT), CCD_REQUIRED);

    const gint32 version = ccd_read_integer(reader, root, "version", 1, G_MAXINT32, CCD_REQUIRED);
    if (version > CCD_DEVICE_VERSION)
        ccd_read_fail(reader, ccd_json_member(root, "version"), CCD_ERROR_VERSION,
                      _("this device file is of version %d, and this release reads up to "
                        "version %d; use a newer release"),
                      version, CCD_DEVICE_VERSION);
}

static void read_sequencer(CcdDeviceReader *reader)
{
    const CcdJson json = ccd_json_member(reader->root, "sequencer");
    const char *const name =
        ccd_json_exists(json) ? ccd_read_name(reader, json, NULL) : ccd_table_sequencer.name;
    g_autofree char *lower = g_ascii_strdown(name, -1);

    reader->device->sequencer = ccd_sequencer_find(lower);
    if (!reader->device->built_in && reader->device->sequencer != &ccd_table_sequencer)
        ccd_read_refuse(reader, json, NULL, _("your own part can only use the sequencer “table”"));
    if (reader->device->sequencer == NULL)
        ccd_read_fail(reader, json, CCD_ERROR_UNKNOWN_NAME, _("there is no sequencer “%s”"), name);
}

static void read_identity(CcdDeviceReader *reader)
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
    device->id = ccd_read_name(reader, root, "id");
    device->name = ccd_read_text(reader, root, "name", device->id);
    device->summary = ccd_read_text(reader, root, "summary", "");
    device->notice = ccd_read_text(reader, root, "notice", "");
    device->exposure_ends_at_readout_start =
        ccd_read_enum(reader, root, "exposure_ends", CCD_KEYS("readout-end", "readout-start"), 0) ==
        1;

    g_autofree char *lower = g_ascii_strdown(device->id, -1);
    if (!device->built_in && ccd_bundle_text("devices", lower) != NULL)
        ccd_read_refuse(reader, root, "id", _("“%s” is a built-in part; give yours another ID"),
                        device->id);
    if (ccd_catalog_is_path(device->id))
        ccd_read_refuse(reader, root, "id", _("an ID cannot end in “.json”, which marks a path"));
}

/* A chart is kept as the settings file that shows it, so that it opens like any other. */
static void read_chart(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    const char *const *const taken = CCD_KEYS("v", "h", "both");
    CcdChartPreset *const chart = item;

    ccd_read_keys(reader, json, CCD_KEYS("id", "title", "settings", "events", "view"));
    chart->id = ccd_read_new_name(reader, json, "id", CCD_LIST_CHARTS);
    chart->title = ccd_read_text(reader, json, "title", chart->id);
    if (ccd_name_find(taken, chart->id) >= 0)
        ccd_read_refuse(reader, json, "id",
                        _("“%s” already has a meaning for --chart; use another ID"),
                        taken[ccd_name_find(taken, chart->id)]);

    g_autoptr(json_object) file = json_object_new_object();
    ccd_json_add_string(file, "device", reader->device->id);
    ccd_json_add_string(file, "title", chart->title);
    for (const char *const *key = CCD_KEYS("settings", "events", "view"); *key != NULL; key++) {
        if (ccd_json_has(json, *key))
            ccd_json_add(file, *key, ccd_json_copy(ccd_json_member(json, *key)));
    }

    g_autofree char *text = ccd_json_to_text(file);
    chart->document = ccd_device_keep_text(reader->device, text);
}

static void read_charts(CcdDeviceReader *reader)
{
    ccd_read_list(reader, reader->root, "charts", read_chart, sizeof(CcdChartPreset),
                  &reader->device->charts, &reader->device->chart_count);
}

/* The key is optional: a part with words is a generator unless its file says otherwise. */
static void read_kind(CcdDeviceReader *reader)
{
    reader->device->kind =
        ccd_read_enum(reader, reader->root, "kind", CCD_KEYS("generator", "sensor"),
                      reader->device->word_count > 0 ? CCD_PART_GENERATOR : CCD_PART_SENSOR);
}

static void read_device(CcdDeviceReader *reader)
{
    static void (*const foundations[])(CcdDeviceReader * reader) = {
        read_format,       read_identity,   read_sequencer,   ccd_read_parameters,
        ccd_read_settings, ccd_read_values, ccd_read_signals, ccd_read_patterns};
    /* Nothing else refers to these, so a mistake in one does not hide those of the next. */
    static void (*const leaves[])(CcdDeviceReader * reader) = {
        read_kind,      ccd_read_rules,  ccd_read_electrical, ccd_read_serial,
        ccd_read_table, ccd_read_sensor, read_charts};

    for (gsize i = 0; ccd_read_ok(reader) && i < G_N_ELEMENTS(foundations); i++)
        foundations[i](reader);
    for (gsize i = 0; ccd_read_ok(reader) && i < G_N_ELEMENTS(leaves); i++) {
        leaves[i](reader);
        ccd_read_recover(reader);
    }
    if (ccd_read_ok(reader) && reader->mistakes->len == 0 && !reader->device->built_in)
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
    ccd_fail(error, (CcdError)((const GError *)mistakes->pdata[0])->code, "%s", lines->str);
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
