/* Columns of text for a terminal. The last column wraps. Control characters become spaces, so that
 * text from a file cannot drive the terminal. */
#pragma once

#include <glib.h>

typedef struct CcdTable CcdTable;

/* `headings` is NULL, or has one for each column. */
CcdTable *ccd_table_new(guint column_count, const char *const *headings);
void ccd_table_free(CcdTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdTable, ccd_table_free)

/* Takes a string for each column, and copies it. NULL is an empty cell. */
void ccd_table_add(CcdTable *table, ...);

/* With a title, the table is indented under it, after a blank line. One with no rows is left out.
 */
void ccd_table_append(const CcdTable *table, const char *title, GString *out);

/* One wrapped paragraph, and its newline. */
void ccd_paragraph_append(const char *text, GString *out);
