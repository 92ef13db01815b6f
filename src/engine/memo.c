#include "engine/memo.h"

#include <string.h>

typedef struct {
    const guint8 *key;
    gsize key_size;
    guint8 result[];
} Entry;

/* Eight bytes at a time; g_bytes_hash() takes one, and is several times slower for it. */
static guint entry_hash(gconstpointer data)
{
    const Entry *const entry = data;
    guint64 hash = 0;

    for (const guint8 *at = entry->key; at < entry->key + entry->key_size; at += sizeof hash) {
        guint64 word;
        memcpy(&word, at, sizeof word);
        hash = ((hash << 23 | hash >> 41) ^ word) * G_GUINT64_CONSTANT(0x9E3779B97F4A7C15);
    }
    return (guint)(hash >> 32);
}

static gboolean entry_equal(gconstpointer first, gconstpointer second)
{
    const Entry *const a = first;
    const Entry *const b = second;

    return a->key_size == b->key_size && memcmp(a->key, b->key, a->key_size) == 0;
}

GHashTable *ccd_memo_new(void)
{
    return g_hash_table_new_full(entry_hash, entry_equal, g_free, NULL);
}

gpointer ccd_memo_find(GHashTable *memo, gconstpointer key, gsize key_size)
{
    Entry *const entry = g_hash_table_lookup(memo, &(Entry){key, key_size});

    return entry == NULL ? NULL : entry->result;
}

gpointer ccd_memo_add(GHashTable *memo, gconstpointer key, gsize key_size, gsize result_size)
{
    Entry *const entry = g_malloc(sizeof(Entry) + result_size + key_size);

    g_assert(key_size % sizeof(guint64) == 0);
    *entry = (Entry){memcpy(entry->result + result_size, key, key_size), key_size};
    g_hash_table_add(memo, entry);
    return entry->result;
}
