/* File names as one file gives them for another. The caller frees what these return. */
#pragma once

#include <glib.h>

/* Whether it ends in ".json", in any letter case. */
gboolean ccd_path_is_json(const char *path);

/* Whether something is there, but no ordinary file: a pipe, a terminal or a folder. */
gboolean ccd_path_is_special(const char *path);

/* Whether both lead to one ordinary file, by whatever links. `a` may be NULL. */
gboolean ccd_path_is_same_file(const char *a, const char *b);

/* With the links in its folders resolved, so that ".." leads where it seems to. */
char *ccd_path_absolute(const char *path);

/* The absolute folder that really holds the file, which need not exist yet. NULL for a stream. */
char *ccd_path_home(const char *path);

/* The way from a folder to a file. Both are absolute, as the functions above give them. */
char *ccd_path_relative(const char *folder, const char *path);
