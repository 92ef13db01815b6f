/* Builds the JSON that we write as json-c trees. The text is strict, and the same in every locale.
 *
 * `key` names the new member of an object, and is NULL for an array. The parent owns what is added.
 */
#pragma once

#include "base/json.h"

#include <json_object.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(json_object, json_object_put)

/* Each gives back what it added. json-c spells null as NULL. */
json_object *ccd_json_add(json_object *parent, const char *key, json_object *value);
json_object *ccd_json_add_object(json_object *parent, const char *key);
json_object *ccd_json_add_array(json_object *parent, const char *key);

/* A NULL string, and a number that is not finite, become null. */
void ccd_json_add_string(json_object *parent, const char *key, const char *text);
void ccd_json_take_string(json_object *parent, const char *key, char *text); /* Frees it */
void ccd_json_add_number(json_object *parent, const char *key, double number);
void ccd_json_add_integer(json_object *parent, const char *key, gint64 number);
void ccd_json_add_boolean(json_object *parent, const char *key, gboolean truth);

/* For long lists: adds only the item's text, which is a tenth of the size of its tree. */
void ccd_json_append_as_text(json_object *array, json_object *item);

/* A value that was read, on one line, with its numbers as the file spelt them. */
json_object *ccd_json_copy(CcdJson value);

/* The top two levels get a line for each item, and what lies deeper stays on that line. The text
 * ends in a newline. The tree cannot be changed afterwards. */
char *ccd_json_to_text(json_object *root);
