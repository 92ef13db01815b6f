/* Changes the text of a JSON document in place, so that its layout and comments survive.
 *
 * New values are given as JSON text, which must be sound. After a change, values that start before
 * the changed place stay valid; so do all others, if one plain value or key only replaced another.
 * Strings got from the document do not. */
#pragma once

#include "base/json.h"

/* A document to change. Keys that only repeat an earlier one are taken out of its text. */
CcdJsonDocument *ccd_json_edit_begin(const char *text, const char *name, GError **error);
const char *ccd_json_edit_text(const CcdJsonDocument *document);

/* The value at a path as errors spell it, such as "patterns[2].pulses[0]"; absent if there is none.
 * It takes printf() arguments. */
CcdJson ccd_json_at(CcdJson start, const char *path, ...) G_GNUC_PRINTF(2, 3);

/* The first item of `list` whose "name" is this one, in any letter case; or absent. */
CcdJson ccd_json_named(CcdJson list, const char *name);

/* Text as a JSON string. The caller frees it. */
char *ccd_json_quote(const char *text);

void ccd_json_replace(CcdJson value, const char *json);
void ccd_json_rename(CcdJson member, const char *key);

/* Replaces a member of an object, or adds it at the end. */
void ccd_json_set(CcdJson object, const char *key, const char *json);
void ccd_json_set_string(CcdJson object, const char *key, const char *text);

/* Adds an item to the end of a list, laid out as the one before it is. */
void ccd_json_append(CcdJson list, const char *json);

/* An item or a member, which may be absent. Comments around it stay. */
void ccd_json_remove(CcdJson value);
