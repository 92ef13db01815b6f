#include "files/device/bundle.h"

#include "data_resources.h"

#include <stdlib.h>

#define PREFIX "/org/ccdtiming/data/"

static int compare_names(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

GStrv ccd_bundle_list(const char *folder)
{
    g_autofree char *path = g_strconcat(PREFIX, folder, NULL);
    GStrv names = g_resource_enumerate_children(ccd_data_get_resource(), path, 0, NULL);

    g_assert(names != NULL);
    for (GStrv name = names; *name != NULL; name++)
        (*name)[strlen(*name) - strlen(".json")] = '\0';
    qsort(names, g_strv_length(names), sizeof *names, compare_names);
    return names;
}

const char *ccd_bundle_text(const char *folder, const char *name)
{
    g_autofree char *path = g_strconcat(PREFIX, folder, "/", name, ".json", NULL);
    g_autoptr(GBytes) bytes = g_resource_lookup_data(ccd_data_get_resource(), path, 0, NULL);

    /* Uncompressed resources lie in the program itself, and end in a NUL. */
    return bytes == NULL ? NULL : g_bytes_get_data(bytes, NULL);
}
