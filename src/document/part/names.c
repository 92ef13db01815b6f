#include "document/part/names.h"

#include <glib/gi18n-lib.h>

#include "device/sensor.h"

#define NAME_CHARACTERS G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "_."
#define NEW_SETTING_MAXIMUM 255

typedef enum {
    IN_VALUE,
    IN_KEY,
    IN_EXPRESSION,
} Spelling;

/* What becomes of a reference when its subject is removed. */
typedef enum {
    STAYS,
    GOES,
    GOES_WITH_OWNER,      /* The object that holds it goes */
    GOES_WITH_LAST_OWNER, /* It leaves its list, and an object goes once that is empty */
} Fate;

/* `path` is a glob over the keys that lead to it, with nothing for the items of lists. */
typedef struct {
    const char *path;
    Spelling spelling;
    Fate fate;
} Place;

static const Place signal_places[] = {
    {".signals.name", IN_VALUE, GOES_WITH_OWNER},
    {".*.signals", IN_VALUE, GOES_WITH_LAST_OWNER},
    {".rows.*", IN_VALUE, GOES},
    {".output_delays.clock", IN_VALUE, GOES_WITH_OWNER},
    {".pins.signal", IN_VALUE, GOES},
    {".states.levels.*", IN_KEY, GOES},
    {".table*.regions.hold", IN_VALUE, GOES_WITH_OWNER},
    {".sensor_pins.*", IN_VALUE, STAYS},
    {".electrical.networks.capacitors.gates", IN_VALUE, STAYS},
    {".electrical.absolute_maxima.against", IN_VALUE, STAYS},
    {".serial.clock", IN_VALUE, STAYS},
    {".serial.data", IN_VALUE, STAYS},
    {".serial.strobe", IN_VALUE, STAYS},
    {".charts.view*.signal", IN_VALUE, GOES},
    {".charts.view.*.rows", IN_VALUE, GOES},
    {".charts.view.*.heights.*", IN_KEY, GOES},
    {0},
};

static const Place setting_places[] = {
    {".settings.name", IN_VALUE, GOES_WITH_OWNER},
    {".signals.follows", IN_VALUE, STAYS},
    {".table.shutter_pulses", IN_VALUE, STAYS},
    {".table.extra_fields", IN_VALUE, STAYS},
    {".table.exposure.setting", IN_VALUE, STAYS},
    {".table.exposure.with.*", IN_KEY, GOES},
    {".table*.when.*", IN_KEY, STAYS},
    {".charts.settings.*", IN_KEY, GOES},
    {".charts.events.set.*", IN_KEY, STAYS},
    {".values.*", IN_EXPRESSION, STAYS},
    {".patterns.copies", IN_EXPRESSION, STAYS},
    {".patterns.pitch", IN_EXPRESSION, STAYS},
    {".patterns.stage_clocks", IN_EXPRESSION, STAYS},
    {".patterns.pulses.from", IN_EXPRESSION, STAYS},
    {".patterns.pulses.to", IN_EXPRESSION, STAYS},
    {".patterns.pulses.every", IN_EXPRESSION, STAYS},
    {".table.conditions.holds", IN_EXPRESSION, STAYS},
    {".table.exposure.with.*", IN_EXPRESSION, STAYS},
    {".table*.regions.*line", IN_EXPRESSION, STAYS},
    {".table*.regions.*clock", IN_EXPRESSION, STAYS},
    {".table*.count", IN_EXPRESSION, STAYS},
    {".table.modes.fields.*_line", IN_EXPRESSION, STAYS},
    {".table.modes.fields.*lines", IN_EXPRESSION, STAYS},
    {".table.modes.fields.*clocks", IN_EXPRESSION, STAYS},
    {0},
};

/* The sensor's own names for its pins. */
static const Place sensor_pin_places[] = {
    {".sensor*.phases", IN_VALUE, STAYS},
    {".sensor.readout.rows.*", IN_KEY, STAYS},
    {".sensor_pins.*", IN_KEY, STAYS},
    {0},
};

typedef struct {
    CcdJson value;
    CcdJson holder;
    CcdJson outer_holder;
    const Place *place;
} Reference;

static void collect(Reference at, const char *path, const Place *places, GArray *references)
{
    for (at.place = places; at.place->path; at.place++) {
        if (g_pattern_match_simple(at.place->path, path))
            g_array_append_val(references, at);
    }
    CCD_JSON_FOR_EACH(item, at.value)
    {
        g_autofree char *key = g_ascii_strdown(ccd_json_key(item) ? ccd_json_key(item) : "", -1);
        g_autofree char *inner = g_strconcat(path, *key ? "." : "", key, NULL);

        collect((Reference){item, at.value, at.holder, NULL}, inner, places, references);
    }
}

/* Of Reference, in file order: all that stands in those places. */
static GArray *references_in(CcdJson root, const Place *places)
{
    GArray *references = g_array_new(FALSE, FALSE, sizeof(Reference));

    collect((Reference){root, root, root, NULL}, "", places, references);
    return references;
}

static gboolean is_named(const char *text, const char *name)
{
    return text && g_ascii_strcasecmp(text, name) == 0;
}

/* A wire through an inverting driver is written "!NAME". */
static gboolean refers_to(const Reference *reference, const char *name)
{
    const char *text = ccd_json_text(reference->value);

    if (reference->place->spelling == IN_KEY)
        return is_named(ccd_json_key(reference->value), name);
    return reference->place->spelling == IN_VALUE && text && is_named(text + (*text == '!'), name);
}

/* A word after a number is its unit, and one before a bracket is a function. */
static char *rename_in_expression(const char *text, const char *name, const char *new_name)
{
    GString *result = g_string_new(NULL);
    gboolean after_number = FALSE;

    while (*text) {
        const gsize length = MAX(strspn(text, NAME_CHARACTERS), 1);
        g_autofree char *word = g_strndup(text, length);

        text += length;
        const gboolean matches =
            is_named(word, name) && !after_number && text[strspn(text, " ")] != '(';
        g_string_append(result, matches ? new_name : word);
        if (*word != ' ')
            after_number = g_ascii_isdigit(*word) || *word == '.';
    }
    return g_string_free(result, FALSE);
}

static void rename_in(CcdJson root, const Place *places, const char *name, const char *new_name)
{
    g_autoptr(GArray) references = references_in(root, places);

    for (guint i = 0; i < references->len; i++) {
        const Reference *reference = &g_array_index(references, Reference, i);
        const char *text = ccd_json_text(reference->value);
        g_autofree char *renamed = NULL;

        if (reference->place->spelling == IN_EXPRESSION && text && !is_named(text, "end"))
            renamed = rename_in_expression(text, name, new_name);
        else if (!refers_to(reference, name))
            continue;
        else if (reference->place->spelling == IN_KEY)
            ccd_json_rename(reference->value, new_name);
        else
            renamed = g_strconcat(*text == '!' ? "!" : "", new_name, NULL);
        if (renamed && !g_str_equal(renamed, text)) {
            g_autofree char *quoted = ccd_json_quote(renamed);
            ccd_json_replace(reference->value, quoted);
        }
    }
}

static const char *key_of(CcdDeviceList list)
{
    return list == CCD_LIST_SIGNALS ? "signals" : "settings";
}

static const Place *places_of(CcdDeviceList list)
{
    return list == CCD_LIST_SIGNALS ? signal_places : setting_places;
}

CcdJson ccd_part_definition(CcdJson root, CcdDeviceList list, const char *name)
{
    return ccd_json_named(ccd_json_member(root, key_of(list)), name);
}

void ccd_part_add_name(CcdJson root, CcdDeviceList list, const char *name)
{
    g_autofree char *quoted = ccd_json_quote(name);
    g_autofree char *item =
        list == CCD_LIST_SIGNALS
            ? g_strdup_printf("{ \"name\": %s, \"kind\": \"clamp\" }", quoted)
            : g_strdup_printf("{ \"name\": %s, \"kind\": \"option\", \"maximum\": %d }", quoted,
                              NEW_SETTING_MAXIMUM);

    if (!ccd_json_exists(ccd_json_member(root, key_of(list))))
        ccd_json_set(root, key_of(list), "[]");
    ccd_json_append(ccd_json_member(root, key_of(list)), item);
    if (list == CCD_LIST_SIGNALS && ccd_json_length(ccd_json_at(root, "rows.horizontal")) > 0)
        ccd_json_append(ccd_json_at(root, "rows.horizontal"), quoted);
}

static gboolean has_vertical_pin(const CcdSensor *sensor, const char *name)
{
    for (gint32 pin = 0; pin < ccd_sensor_all_pins(sensor); pin++) {
        if (is_named(sensor->pins[pin].name, name))
            return sensor->kind != CCD_SENSOR_LINEAR;
    }
    return FALSE;
}

/* A pin that no key wires takes the signal of its own name, and must not lose it. */
static void keep_wiring(CcdJson root, const CcdDevice *device, const char *name,
                        const char *new_name)
{
    const CcdJson pin = ccd_json_named(ccd_json_member(root, "pins"), name);

    if (ccd_json_exists(pin) && !ccd_json_exists(ccd_json_member(pin, "signal")))
        ccd_json_set_string(pin, "name", new_name);
    if (!device->sensor ||
        ccd_json_exists(ccd_json_member(ccd_json_member(root, "sensor_pins"), name)))
        return;

    const gboolean is_vertical = has_vertical_pin(device->sensor, name);
    const gboolean is_clock =
        device->signals[ccd_device_find(device, CCD_LIST_SIGNALS, name, NULL)].pixel_rate;

    if (is_vertical && ccd_json_type(ccd_json_member(root, "sensor")) == CCD_JSON_OBJECT &&
        !ccd_json_exists(ccd_json_member(root, "sensor_pins"))) {
        rename_in(root, sensor_pin_places, name, new_name);
    } else if (is_vertical || is_named(name, "H1") || (is_named(name, "RG") && is_clock)) {
        if (!ccd_json_exists(ccd_json_member(root, "sensor_pins")))
            ccd_json_set(root, "sensor_pins", "{}");
        ccd_json_set_string(ccd_json_member(root, "sensor_pins"), name, new_name);
    }
}

static gboolean is_taken(CcdJson root, const CcdDevice *device, CcdDeviceList list,
                         const char *name)
{
    return ccd_device_find(device, list, name, NULL) != CCD_NONE ||
           (list == CCD_LIST_SETTINGS &&
            (ccd_device_find(device, CCD_LIST_PARAMETERS, name, NULL) != CCD_NONE ||
             ccd_json_exists(ccd_json_member(ccd_json_member(root, "values"), name))));
}

gboolean ccd_part_rename(CcdJson root, const CcdDevice *device, CcdDeviceList list,
                         const char *name, const char *new_name, GError **error)
{
    if (!is_named(name, new_name) && is_taken(root, device, list, new_name))
        return ccd_fail(error, CCD_ERROR_BAD_VALUE, _("the name “%s” is already in use"), new_name);
    if (list == CCD_LIST_SIGNALS)
        keep_wiring(root, device, name, new_name);
    rename_in(root, places_of(list), name, new_name);
    return TRUE;
}

/* FALSE when there is none left that can go. */
static gboolean remove_a_reference(CcdJson root, const Place *places, const char *name)
{
    g_autoptr(GArray) references = references_in(root, places);

    for (guint i = 0; i < references->len; i++) {
        const Reference *reference = &g_array_index(references, Reference, i);
        const Fate fate = reference->place->fate;

        if (fate == STAYS || !refers_to(reference, name))
            continue;
        if (fate == GOES_WITH_LAST_OWNER && ccd_json_length(reference->holder) == 1)
            ccd_json_remove(reference->outer_holder);
        else
            ccd_json_remove(fate == GOES_WITH_OWNER ? reference->holder : reference->value);
        return TRUE;
    }
    return FALSE;
}

void ccd_part_remove_name(CcdJson root, CcdDeviceList list, const char *name)
{
    while (remove_a_reference(root, places_of(list), name))
        continue;
}
