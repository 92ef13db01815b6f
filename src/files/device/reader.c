#include "files/device/reader.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_MISTAKES 50
#define LONGEST_NAME 64
#define LONGEST_TEXT 1000

void ccd_read_recover(CcdDeviceReader *reader)
{
    g_autoptr(GError) error = g_steal_pointer(reader->error);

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

gboolean ccd_read_length(CcdDeviceReader *reader, CcdJson array, guint least, guint most)
{
    if ((least > 0 || ccd_json_exists(array)) &&
        !ccd_json_expect(array, CCD_JSON_ARRAY, reader->error))
        return FALSE;
    return (ccd_json_length(array) >= least && ccd_json_length(array) <= most) ||
           ccd_json_fail(array, reader->error, CCD_ERROR_LIMIT,
                         _("this list must hold %u to %u items"), least, most);
}

CcdJson ccd_read_place(const CcdDeviceReader *reader, gconstpointer item)
{
    return *(const CcdJson *)g_hash_table_lookup(reader->places, item);
}

gboolean ccd_read_none_of(CcdDeviceReader *reader, CcdJson object, const char *const *keys,
                          const char *reason)
{
    for (; *keys != NULL; keys++) {
        const CcdJson value = ccd_json_member(object, *keys);
        if (ccd_json_exists(value))
            return ccd_json_fail(value, reader->error, CCD_ERROR_BAD_VALUE, "%s", reason);
    }
    return TRUE;
}

/* These texts go into captions, table cells and the comments of exported files. */
static gboolean check_text(CcdDeviceReader *reader, CcdJson value, const char *text)
{
    gboolean fits = g_utf8_strlen(text, -1) <= LONGEST_TEXT;

    for (const char *c = text; fits && *c != '\0'; c = g_utf8_next_char(c))
        fits = !g_unichar_iscntrl(g_utf8_get_char(c));
    return fits || ccd_json_fail(value, reader->error, CCD_ERROR_BAD_VALUE,
                                 _("a text is one line of up to %d characters, with no tabs or "
                                   "other control characters"),
                                 LONGEST_TEXT);
}

gboolean ccd_read_list(CcdDeviceReader *reader, CcdJson array, CcdItemReader read_item,
                       gsize item_size, gconstpointer items, CcdIndex *count)
{
    if (!ccd_read_length(reader, array, 0, CCD_LONGEST_DEVICE_LIST))
        return FALSE;

    guint8 *const block = ccd_device_allocate(reader->device, ccd_json_length(array), item_size);
    memcpy((gpointer)items, &block, sizeof block);
    *count = 0;
    reader->list_depth++;
    CCD_JSON_FOR_EACH(item, array)
    {
        guint8 *const address = block + (gsize)*count * item_size;
        const char *const name = ccd_json_text(ccd_json_member(item, "name"));

        g_hash_table_insert(reader->places, address, g_memdup2(&item, sizeof item));
        if (read_item(reader, item, address)) {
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
    return --reader->list_depth == 0 || (guint)*count == ccd_json_length(array);
}

gboolean ccd_read_keys(CcdDeviceReader *reader, CcdJson object, const char *const *known)
{
    return ccd_json_check_keys(object, known, reader->error);
}

gboolean ccd_read_text(CcdDeviceReader *reader, CcdJson object, const char *key,
                       const char *fallback, const char **text)
{
    const CcdJson value = ccd_json_member(object, key);
    const char *given = fallback;

    if (fallback == NULL || ccd_json_exists(value)) {
        if (!ccd_json_get_string(value, &given, reader->error) ||
            (!reader->device->built_in && !check_text(reader, value, given)))
            return FALSE;
        if (reader->device->built_in && given[0] != '\0')
            given = _(given);
    }
    *text = ccd_device_keep_text(reader->device, given);
    return TRUE;
}

gboolean ccd_read_name(CcdDeviceReader *reader, CcdJson value, const char **name)
{
    const char *given = NULL;

    if (!ccd_json_get_string(value, &given, reader->error))
        return FALSE;

    const gsize length = strlen(given);
    if (length > LONGEST_NAME || !g_ascii_isalnum(given[0]) ||
        strspn(given, G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "_-.") != length)
        return ccd_json_fail(value, reader->error, CCD_ERROR_BAD_VALUE,
                             _("a name starts with a letter or digit, and has up to %d ASCII "
                               "letters, digits, “_”, “-” and “.”; other text goes in a label"),
                             LONGEST_NAME);
    *name = ccd_device_keep_text(reader->device, given);
    return TRUE;
}

gboolean ccd_read_new_name(CcdDeviceReader *reader, CcdJson value, CcdDeviceList list,
                           const char **name)
{
    return ccd_read_name(reader, value, name) &&
           (ccd_device_add_name(reader->device, list, *name) ||
            ccd_json_fail(value, reader->error, CCD_ERROR_BAD_VALUE,
                          _("the name “%s” is already used in this list"), *name));
}

static gboolean look_up(CcdDeviceReader *reader, CcdJson value, CcdDeviceList list,
                        const char *name, CcdIndex *index)
{
    *index = ccd_device_find(reader->device, list, name, reader->error);
    return *index != CCD_NONE || ccd_json_locate_error(value, reader->error);
}

gboolean ccd_read_reference(CcdDeviceReader *reader, CcdJson value, CcdDeviceList list,
                            CcdIndex *index)
{
    const char *name = NULL;

    return ccd_json_get_string(value, &name, reader->error) &&
           look_up(reader, value, list, name, index);
}

static gboolean falls_back(CcdJson value, gint32 fallback)
{
    return fallback != CCD_REQUIRED && !ccd_json_exists(value);
}

gboolean ccd_read_integer(CcdDeviceReader *reader, CcdJson value, gint32 minimum, gint32 maximum,
                          gint32 fallback, gint32 *result)
{
    gint64 number = fallback;
    double constant = 0;

    if (ccd_json_type(value) == CCD_JSON_STRING) {
        if (!ccd_read_constant(reader, value, &constant))
            return FALSE;
        *result = (gint32)CLAMP(constant, minimum, maximum);
        return *result == constant ||
               ccd_json_fail(value, reader->error, CCD_ERROR_BAD_VALUE,
                             _("this gives %g, and not a whole number from %d to %d"), constant,
                             minimum, maximum);
    }

    const gboolean read = falls_back(value, fallback) ||
                          ccd_json_get_integer(value, minimum, maximum, &number, reader->error);

    *result = (gint32)number;
    return read;
}

gboolean ccd_read_enum(CcdDeviceReader *reader, CcdJson value, const char *const *names,
                       gint32 fallback, gint32 *result)
{
    *result = fallback;
    return falls_back(value, fallback) || ccd_json_get_enum(value, names, result, reader->error);
}

gboolean ccd_read_real(CcdDeviceReader *reader, CcdJson value, double fallback, double *result)
{
    *result = fallback;
    if (ccd_json_type(value) == CCD_JSON_STRING)
        return ccd_read_constant(reader, value, result);
    return !ccd_json_exists(value) || ccd_json_get_number(value, result, reader->error);
}

gboolean ccd_read_basis(CcdDeviceReader *reader, CcdJson object, CcdBasis *basis,
                        const char **source)
{
    gint32 index;

    if (!ccd_read_enum(reader, ccd_json_member(object, "basis"),
                       CCD_KEYS("stated", "derived", "user", "assumed"), CCD_BASIS_USER, &index))
        return FALSE;
    *basis = (CcdBasis)index;
    return ccd_read_text(reader, object, "source", *basis == CCD_BASIS_USER ? "" : NULL, source);
}

static gboolean read_choice(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdChoice *const choice = item;

    return ccd_read_keys(reader, json, CCD_KEYS("name", "label")) &&
           ccd_read_name(reader, ccd_json_member(json, "name"), &choice->name) &&
           ccd_read_text(reader, json, "label", choice->name, &choice->label);
}

gboolean ccd_read_choices(CcdDeviceReader *reader, CcdJson array, const CcdChoice **choices,
                          CcdIndex *count)
{
    CcdChoice *read = NULL;

    if (!ccd_read_list(reader, array, read_choice, sizeof *read, &read, count))
        return FALSE;
    for (CcdIndex i = 0; i < *count; i++)
        read[i].value = i;
    *choices = read;
    return TRUE;
}

gboolean ccd_read_level(CcdDeviceReader *reader, CcdJson value, const CcdSignal *signal,
                        gboolean allow_clock, CcdLevel *level)
{
    const char *names[CCD_MAX_LEVELS + 2] = {NULL};
    gint32 index;

    memcpy(names, signal->level_names, signal->level_count * sizeof *names);
    if (allow_clock && signal->pixel_rate)
        names[signal->level_count] = "clock";
    if (!ccd_read_enum(reader, value, names, CCD_REQUIRED, &index))
        return FALSE;
    *level = index == signal->level_count ? CCD_LEVEL_CLOCK : (CcdLevel)index;
    return TRUE;
}
