/* A table part as counters that step once a clock, as docs/device-file.md says. It reads the
 * device file and the settings with json-c, and shares no code with the program. */
#pragma once

#include "trace/edge_list.h"

#include <json.h>

/* Signals with a clock have two edges in each, so their lists stop after this many. */
#define SIMULATED_FAST_CLOCKS 20000

/* Fills a list for each of the device's signals, from time 0 to the start of field `fields`.
 * `setup` is a settings file of plain numbers and choices. Its events must be in order, with no
 * widths, and at fields, lines and clocks that exist in every mode. */
void simulate_table(json_object *device, json_object *setup, int fields, EdgeList *lists);

/* Over a JSON array, which may be absent. */
#define FOR_EACH_ITEM(item, array)                                                                 \
    for (json_object * (item), *item##_array = (array); item##_array != NULL; item##_array = NULL) \
        for (gsize item##_index = 0;                                                               \
             ((item) = json_object_array_get_idx(item##_array, item##_index)) != NULL;             \
             item##_index++)

static inline json_object *member(json_object *object, const char *key)
{
    return json_object_object_get(object, key);
}

/* Empty if it is absent. */
static inline const char *text_of(json_object *object, const char *key)
{
    return member(object, key) != NULL ? json_object_get_string(member(object, key)) : "";
}
