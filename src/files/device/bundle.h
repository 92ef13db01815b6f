/* The JSON files from data/ that are compiled in. */
#pragma once

#include <glib.h>

/* The names in a folder such as "devices", sorted and without ".json". */
GStrv ccd_bundle_list(const char *folder);

/* A file's text, which lasts as long as the program; NULL when there is no such file. */
const char *ccd_bundle_text(const char *folder, const char *name);
