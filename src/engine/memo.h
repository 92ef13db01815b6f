/* A table of results, each kept under the bytes of all that it was computed from. */
#pragma once

#include <glib.h>

/* g_hash_table_size(), g_hash_table_remove_all() and g_hash_table_unref() apply to it. */
GHashTable *ccd_memo_new(void);

/* NULL if the key is new. A key's size is a multiple of 8. */
gpointer ccd_memo_find(GHashTable *memo, gconstpointer key, gsize key_size);

/* Gives room for the result of a new key. The table's copy of the key follows that room, and
 * both stay where they are. */
gpointer ccd_memo_add(GHashTable *memo, gconstpointer key, gsize key_size, gsize result_size);
