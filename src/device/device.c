#include "device/device.h"

#include <glib/gi18n-lib.h>

#define HINT_COUNT 1021 /* A prime, well above the number of names that a sequencer uses */

struct CcdDeviceStore {
    GPtrArray *blocks;
    GStringChunk *texts;
    GPtrArray *names[CCD_LIST_COUNT];
    GHashTable *indices[CCD_LIST_COUNT]; /* Name to index + 1 */
    gint hints[HINT_COUNT];  /* Atomic. By the address of a name, the index that it last had */
    const CcdDevice *parent; /* That it is derived from, or NULL */
};

const char *ccd_basis_name(CcdBasis basis)
{
    static const char *const names[] = {N_("stated"), N_("derived"), "user", N_("assumed")};

    return names[basis];
}

const char *ccd_basis_label(CcdBasis basis)
{
    return basis == CCD_BASIS_USER ? _("your value") : _(ccd_basis_name(basis));
}

const char *const ccd_unit_names[] = {"count", "clocks", "lines", "hz",     "degrees",
                                      "ns",    "volts",  "ohms",  "choice", NULL};

const char *ccd_unit_label(CcdUnit unit)
{
    static const char *const labels[] = {"",   N_("clocks"), N_("lines"), "Hz", "°",
                                         "ns", "V",          "Ω",         ""};

    return labels[unit][0] == '\0' ? "" : _(labels[unit]);
}

const char *const ccd_setting_unit_names[] = {"count", "clocks", "lines", "pixels", "time", NULL};

const char *const ccd_setting_kind_names[] = {"field", "pin", "option", NULL};
const char *const ccd_fixed_kind_names[] = {"chip-id", "category", "reserved", "checksum", NULL};
const char *const ccd_pin_direction_names[] = {N_("input"), N_("output"), N_("both"),
                                               N_("power"), N_("unused"), NULL};

static guint name_hash(gconstpointer name)
{
    guint hash = 0;

    /* Setting bit 5 folds letter case, and only merges a few other characters' hashes. */
    for (const guchar *c = name; *c != '\0'; c++)
        hash = hash * 33 + (*c | 0x20U);
    return hash;
}

static gboolean name_equal(gconstpointer a, gconstpointer b)
{
    return strcmp(a, b) == 0 || g_ascii_strcasecmp(a, b) == 0;
}

CcdDevice *ccd_device_new(void)
{
    CcdDevice *const device = g_atomic_rc_box_new0(CcdDevice);
    CcdDeviceStore *const store = g_new0(CcdDeviceStore, 1);

    store->blocks = g_ptr_array_new_with_free_func(g_free);
    store->texts = g_string_chunk_new(4096);
    for (int list = 0; list < CCD_LIST_COUNT; list++) {
        store->names[list] = g_ptr_array_new_null_terminated(1, NULL, TRUE);
        store->indices[list] = g_hash_table_new(name_hash, name_equal);
    }
    device->store = store;
    device->pixel_divide = 1;
    return device;
}

CcdDevice *ccd_device_derive(const CcdDevice *device)
{
    CcdDevice *const derived = ccd_device_new();
    CcdDeviceStore *const store = derived->store;

    *derived = *device;
    derived->store = store;
    store->parent = ccd_device_ref(device);
    for (CcdDeviceList list = 0; list < CCD_LIST_COUNT; list++) {
        for (guint i = 0; i < device->store->names[list]->len; i++)
            ccd_device_add_name(derived, list, device->store->names[list]->pdata[i]);
    }
    return derived;
}

static void device_clear(gpointer data)
{
    CcdDeviceStore *const store = ((CcdDevice *)data)->store;

    for (int list = 0; list < CCD_LIST_COUNT; list++) {
        g_ptr_array_unref(store->names[list]);
        g_hash_table_unref(store->indices[list]);
    }
    g_ptr_array_unref(store->blocks);
    g_string_chunk_free(store->texts);
    g_clear_pointer(&store->parent, ccd_device_unref);
    g_free(store);
}

const CcdDevice *ccd_device_ref(const CcdDevice *device)
{
    return g_atomic_rc_box_acquire((CcdDevice *)device);
}

void ccd_device_unref(const CcdDevice *device)
{
    g_atomic_rc_box_release_full((CcdDevice *)device, device_clear);
}

gpointer ccd_device_allocate(CcdDevice *device, gsize count, gsize size)
{
    gpointer block = g_malloc0_n(MAX(count, 1), size);

    g_ptr_array_add(device->store->blocks, block);
    return block;
}

const char *ccd_device_keep_text(CcdDevice *device, const char *text)
{
    return g_string_chunk_insert_const(device->store->texts, text);
}

gboolean ccd_device_add_name(CcdDevice *device, CcdDeviceList list, const char *name)
{
    CcdDeviceStore *const store = device->store;

    if (g_hash_table_contains(store->indices[list], name))
        return FALSE;

    char *const kept = g_string_chunk_insert_const(store->texts, name);
    g_ptr_array_add(store->names[list], kept);
    g_hash_table_insert(store->indices[list], kept, GUINT_TO_POINTER(store->names[list]->len));
    return TRUE;
}

void ccd_device_trim_names(CcdDevice *device)
{
    const CcdIndex counts[CCD_LIST_COUNT] = {
        device->parameter_count, device->setting_count, device->latch_count, device->word_count,
        device->signal_count,    device->pattern_count, device->state_count, device->chart_count};

    for (int list = 0; list < CCD_LIST_COUNT; list++) {
        GPtrArray *const names = device->store->names[list];
        while (names->len > (guint)counts[list])
            g_hash_table_remove(device->store->indices[list],
                                g_ptr_array_remove_index(names, names->len - 1));
    }
}

static char *describe_absence(const char *part, CcdDeviceList list, const char *name)
{
    switch (list) {
    case CCD_LIST_PARAMETERS:
        return g_strdup_printf(_("the %s has no parameter “%s”"), part, name);
    case CCD_LIST_SETTINGS:
        return g_strdup_printf(_("the %s has no setting “%s”"), part, name);
    case CCD_LIST_LATCHES:
        return g_strdup_printf(_("the %s has no latch point “%s”"), part, name);
    case CCD_LIST_WORDS:
        return g_strdup_printf(_("the %s has no word “%s”"), part, name);
    case CCD_LIST_SIGNALS:
        return g_strdup_printf(_("the %s has no signal “%s”"), part, name);
    case CCD_LIST_PATTERNS:
        return g_strdup_printf(_("the %s has no pattern “%s”"), part, name);
    case CCD_LIST_STATES:
        return g_strdup_printf(_("the %s has no pin state “%s”"), part, name);
    default:
        return g_strdup_printf(_("the %s has no chart “%s”"), part, name);
    }
}

CcdIndex ccd_device_find(const CcdDevice *device, CcdDeviceList list, const char *name,
                         GError **error)
{

    const guint found = GPOINTER_TO_UINT(g_hash_table_lookup(device->store->indices[list], name));

    if (found == 0 && error != NULL) {
        g_autofree char *excerpt = ccd_text_excerpt(name);
        g_autofree char *problem = describe_absence(device->name, list, excerpt);
        ccd_error_unknown_name(error, name, (const char *const *)device->store->names[list]->pdata,
                               "%s", problem);
    }
    return (CcdIndex)((gint)found - 1);
}

CcdIndex ccd_device_index(const CcdDevice *device, CcdDeviceList list, const char *name)
{
    /* Sequencers ask for the same literals over and over, and hashing them would be most of their
     * work. */
    const GPtrArray *const names = device->store->names[list];
    gint *const hint = &device->store->hints[GPOINTER_TO_SIZE(name) % HINT_COUNT];
    const gint guess = g_atomic_int_get(hint);

    if ((guint)guess < names->len && strcmp(names->pdata[guess], name) == 0)
        return (CcdIndex)guess;

    const CcdIndex index = ccd_device_find(device, list, name, NULL);
    if (index == CCD_NONE)
        g_error("the device file of %s lacks \"%s\"", device->id, name);
    g_atomic_int_set(hint, index);
    return index;
}
