#include "files/device/reader.h"

#include <glib/gi18n-lib.h>

#define MAX_MISTAKES 50
#define LONGEST_NAME 64
#define LONGEST_TEXT 1000

void ccd_read_recover(CcdDeviceReader *reader)
{
    g_autoptr(GError) error = g_steal_pointer(reader->error);

    reader->has_lost_item = FALSE;
    for (guint i = 0; error != NULL && i < reader->lost_names->len; i++) {
        if (error->code == CCD_ERROR_UNKNOWN_NAME &&
            strstr(error->message, reader->lost_names->pdata[i]))
            return;
    }
    for (guint i = 0; error != NULL && i < reader->mistakes->len; i++) {
        if (g_str_equal(error->message, ((const GError *)reader->mistakes->pdata[i])->message))
            return;
    }
    if (error != NULL && reader->mistakes->len < MAX_MISTAKES)
        g_ptr_array_add(reader->mistakes, g_steal_pointer(&error));
}

static CcdJson value_of(CcdJson json, const char *key)
{
    return key != NULL ? ccd_json_member(json, key) : json;
}

G_GNUC_PRINTF(4, 0)
static void fail(CcdDeviceReader *reader, CcdJson json, CcdError code, const char *format,
                 va_list arguments)
{
    if (!ccd_read_ok(reader))
        return;
    *reader->error = g_error_new_valist(CCD_ERROR, (int)code, format, arguments);
    ccd_json_locate_error(json, reader->error);
}

void ccd_read_fail(CcdDeviceReader *reader, CcdJson json, CcdError code, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    fail(reader, json, code, format, arguments);
    va_end(arguments);
}

void ccd_read_refuse(CcdDeviceReader *reader, CcdJson json, const char *key, const char *format,
                     ...)
{
    va_list arguments;

    va_start(arguments, format);
    fail(reader, value_of(json, key), CCD_ERROR_BAD_VALUE, format, arguments);
    va_end(arguments);
}

void ccd_read_none_of(CcdDeviceReader *reader, CcdJson json, const char *const *keys,
                      const char *reason)
{
    for (; *keys != NULL; keys++) {
        if (ccd_json_has(json, *keys))
            ccd_read_refuse(reader, json, *keys, "%s", reason);
    }
}

void ccd_read_keys(CcdDeviceReader *reader, CcdJson json, const char *const *known)
{
    if (ccd_read_ok(reader))
        ccd_json_check_keys(json, known, reader->error);
}

CcdJson ccd_read_required(CcdDeviceReader *reader, CcdJson json, const char *key, CcdJsonType type)
{
    const CcdJson value = value_of(json, key);

    return ccd_read_ok(reader) && ccd_json_expect(value, type, reader->error)
               ? value
               : (CcdJson){value.document, value.node, ""};
}

CcdJson ccd_read_optional(CcdDeviceReader *reader, CcdJson json, const char *key, CcdJsonType type)
{
    const CcdJson value = value_of(json, key);

    return ccd_json_exists(value) ? ccd_read_required(reader, value, NULL, type) : value;
}

CcdJson ccd_read_array(CcdDeviceReader *reader, CcdJson json, const char *key, guint least,
                       guint most)
{
    const CcdJson array =
        (least > 0 ? ccd_read_required : ccd_read_optional)(reader, json, key, CCD_JSON_ARRAY);

    if (ccd_json_length(array) < least || ccd_json_length(array) > most)
        ccd_read_fail(reader, array, CCD_ERROR_LIMIT, _("this list must hold %u to %u items"),
                      least, most);
    return ccd_read_optional(reader, array, NULL, CCD_JSON_ARRAY);
}

void ccd_read_list(CcdDeviceReader *reader, CcdJson json, const char *key, CcdItemReader read_item,
                   gsize item_size, gconstpointer items, CcdIndex *count)
{
    const CcdJson array = ccd_read_array(reader, json, key, 0, CCD_LONGEST_DEVICE_LIST);

    if (!ccd_read_ok(reader))
        return;

    guint8 *const block = ccd_device_allocate(reader->device, ccd_json_length(array), item_size);
    memcpy((gpointer)items, &block, sizeof block);
    reader->list_depth++;
    CCD_JSON_FOR_EACH(item, array)
    {
        guint8 *const address = block + (gsize)*count * item_size;
        const char *const name = ccd_json_text(ccd_json_member(item, "name"));

        g_hash_table_insert(reader->places, address, g_memdup2(&item, sizeof item));
        read_item(reader, item, address);
        if (ccd_read_ok(reader)) {
            (*count)++;
            continue;
        }
        ccd_read_recover(reader);
        memset(address, 0, item_size);
        if (reader->list_depth > 1)
            continue;
        ccd_device_trim_names(reader->device);
        if (name != NULL && reader->lost_names->len < MAX_MISTAKES)
            g_ptr_array_add(reader->lost_names, g_strdup_printf("“%s”", name));
    }
    reader->has_lost_item = --reader->list_depth > 0 && (guint)*count < ccd_json_length(array);
}

CcdJson ccd_read_place(const CcdDeviceReader *reader, gconstpointer item)
{
    return *(const CcdJson *)g_hash_table_lookup(reader->places, item);
}

static const char *read_string(CcdDeviceReader *reader, CcdJson json, const char *key)
{
    const char *const text = ccd_json_text(ccd_read_required(reader, json, key, CCD_JSON_STRING));

    return text != NULL ? text : "";
}

const char *ccd_read_text(CcdDeviceReader *reader, CcdJson json, const char *key,
                          const char *fallback)
{
    if (fallback != NULL && !ccd_json_has(json, key))
        return ccd_device_keep_text(reader->device, fallback);

    const char *const text = read_string(reader, json, key);
    if (reader->device->built_in)
        return ccd_device_keep_text(reader->device, *text != '\0' ? _(text) : text);

    /* These texts go into captions, table cells and the comments of exported files. */
    gboolean fits = g_utf8_strlen(text, -1) <= LONGEST_TEXT;
    for (const char *c = text; fits && *c != '\0'; c = g_utf8_next_char(c))
        fits = !g_unichar_iscntrl(g_utf8_get_char(c));
    if (!fits)
        ccd_read_refuse(reader, json, key,
                        _("a text is one line of up to %d characters, with no tabs or "
                          "other control characters"),
                        LONGEST_TEXT);
    return ccd_device_keep_text(reader->device, fits ? text : "");
}

const char *ccd_read_name(CcdDeviceReader *reader, CcdJson json, const char *key)
{
    const char *const name = read_string(reader, json, key);

    if (strlen(name) > LONGEST_NAME || !g_ascii_isalnum(name[0]) ||
        name[strspn(name, G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "_-.")] != '\0')
        ccd_read_refuse(reader, json, key,
                        _("a name starts with a letter or digit, and has up to %d ASCII "
                          "letters, digits, “_”, “-” and “.”; other text goes in a label"),
                        LONGEST_NAME);
    return ccd_read_ok(reader) ? ccd_device_keep_text(reader->device, name) : "";
}

const char *ccd_read_new_name(CcdDeviceReader *reader, CcdJson json, const char *key,
                              CcdDeviceList list)
{
    const char *const name = ccd_read_name(reader, json, key);

    if (ccd_read_ok(reader) && !ccd_device_add_name(reader->device, list, name))
        ccd_read_refuse(reader, json, key, _("the name “%s” is already used in this list"), name);
    return name;
}

CcdIndex ccd_read_look_up(CcdDeviceReader *reader, CcdJson json, const char *name,
                          CcdDeviceList list)
{
    if (!ccd_read_ok(reader))
        return CCD_NONE;

    const CcdIndex index = ccd_device_find(reader->device, list, name, reader->error);
    if (index == CCD_NONE)
        ccd_json_locate_error(json, reader->error);
    return index;
}

CcdIndex ccd_read_reference(CcdDeviceReader *reader, CcdJson json, const char *key,
                            CcdDeviceList list)
{
    return ccd_read_look_up(reader, value_of(json, key), read_string(reader, json, key), list);
}

CcdIndex ccd_read_link(CcdDeviceReader *reader, CcdJson json, const char *key, CcdDeviceList list)
{
    return (CcdIndex)(ccd_json_has(json, key) ? ccd_read_reference(reader, json, key, list)
                                              : CCD_NONE);
}

gint32 ccd_read_integer(CcdDeviceReader *reader, CcdJson json, const char *key, gint32 minimum,
                        gint32 maximum, gint32 fallback)
{
    const CcdJson value = value_of(json, key);
    gint64 number = minimum;

    if (ccd_json_type(value) == CCD_JSON_STRING) {
        const double constant = ccd_read_constant(reader, value);
        number = (gint32)CLAMP(constant, minimum, maximum);
        if ((double)number != constant)
            ccd_read_refuse(reader, json, key,
                            _("this gives %g, and not a whole number from %d to %d"), constant,
                            minimum, maximum);
    } else if (fallback != CCD_REQUIRED && !ccd_json_exists(value)) {
        number = fallback;
    } else if (ccd_read_ok(reader)) {
        ccd_json_get_integer(value, minimum, maximum, &number, reader->error);
    }
    return (gint32)number;
}

guint ccd_read_enum(CcdDeviceReader *reader, CcdJson json, const char *key,
                    const char *const *names, gint32 fallback)
{
    const CcdJson value = value_of(json, key);
    int index = MAX(fallback, 0);

    if (ccd_read_ok(reader) && (fallback == CCD_REQUIRED || ccd_json_exists(value)))
        ccd_json_get_enum(value, names, &index, reader->error);
    return (guint)index;
}

gboolean ccd_read_flag(CcdDeviceReader *reader, CcdJson json, const char *key)
{
    return g_strcmp0(ccd_json_text(ccd_read_optional(reader, json, key, CCD_JSON_BOOLEAN)),
                     "true") == 0;
}

double ccd_read_plain(CcdDeviceReader *reader, CcdJson json, const char *key)
{
    const char *const text = ccd_json_text(ccd_read_required(reader, json, key, CCD_JSON_NUMBER));

    return text != NULL ? g_ascii_strtod(text, NULL) : 0;
}

double ccd_read_real(CcdDeviceReader *reader, CcdJson json, const char *key, double fallback)
{
    if (ccd_json_type(ccd_json_member(json, key)) == CCD_JSON_STRING)
        return ccd_read_constant(reader, ccd_json_member(json, key));
    return ccd_json_has(json, key) ? ccd_read_plain(reader, json, key) : fallback;
}

void ccd_read_range(CcdDeviceReader *reader, CcdJson json, const char *key, double *minimum,
                    double *maximum)
{
    const CcdJson range = ccd_read_required(reader, json, key, CCD_JSON_ARRAY);

    if (ccd_json_length(range) == 2) {
        *minimum = ccd_read_plain(reader, ccd_json_first(range), NULL);
        *maximum = ccd_read_plain(reader, ccd_json_next(ccd_json_first(range)), NULL);
    }
    if (ccd_json_length(range) != 2 || *minimum > *maximum)
        ccd_read_refuse(reader, json, key, _("a range is two numbers, the lower one first"));
}

CcdBasis ccd_read_basis(CcdDeviceReader *reader, CcdJson json, const char **source)
{
    const CcdBasis basis = ccd_read_enum(
        reader, json, "basis", CCD_KEYS("stated", "derived", "user", "assumed"), CCD_BASIS_USER);

    *source = ccd_read_text(reader, json, "source", basis == CCD_BASIS_USER ? "" : NULL);
    return basis;
}

CcdSeverity ccd_read_severity(CcdDeviceReader *reader, CcdJson json)
{
    return ccd_read_enum(reader, json, "severity", CCD_KEYS("note", "warning", "error"),
                         CCD_SEVERITY_ERROR);
}

static void read_choice(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdChoice *const choice = item;

    ccd_read_keys(reader, json, CCD_KEYS("name", "label"));
    choice->name = ccd_read_name(reader, json, "name");
    choice->label = ccd_read_text(reader, json, "label", choice->name);
}

const CcdChoice *ccd_read_choices(CcdDeviceReader *reader, CcdJson json, CcdIndex *count)
{
    CcdChoice *choices = NULL;

    ccd_read_list(reader, json, "choices", read_choice, sizeof *choices, &choices, count);
    for (CcdIndex i = 0; choices != NULL && i < *count; i++)
        choices[i].value = i;
    return choices;
}

CcdLevel ccd_read_level(CcdDeviceReader *reader, CcdJson json, const char *key, CcdIndex signal,
                        gboolean allow_clock)
{
    if (!ccd_read_ok(reader))
        return 0;

    const CcdSignal *const owner = &reader->device->signals[signal];
    const char *names[CCD_MAX_LEVELS + 2] = {NULL};
    memcpy(names, owner->level_names, owner->level_count * sizeof *names);
    if (allow_clock && owner->pixel_rate)
        names[owner->level_count] = "clock";

    const guint index = ccd_read_enum(reader, json, key, names, CCD_REQUIRED);
    return index == owner->level_count ? CCD_LEVEL_CLOCK : (CcdLevel)index;
}

CcdLevel ccd_read_shared_level(CcdDeviceReader *reader, CcdJson json, const CcdIndex *signals,
                               CcdIndex count)
{
    const CcdLevel level = ccd_read_level(reader, json, "level", signals[0], FALSE);

    for (CcdIndex i = 1; i < count; i++) {
        if (ccd_read_level(reader, json, "level", signals[i], FALSE) != level)
            ccd_read_refuse(reader, json, "level",
                            _("these signals do not have this level in the same place; give "
                              "them a rule each"));
    }
    return level;
}
