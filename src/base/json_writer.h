/* Writes strict, tidy JSON that is the same in every locale.
 *
 * `key` names the member when an object is open, and is NULL in an array and at the top. */
#pragma once

#include "base/json.h"

typedef enum {
    CCD_JSON_BLOCK,  /* A line for each item */
    CCD_JSON_INLINE, /* All on one line, with whatever it holds */
} CcdJsonLayout;

typedef struct CcdJsonWriter CcdJsonWriter;

CcdJsonWriter *ccd_json_writer_new(void);
void ccd_json_writer_free(CcdJsonWriter *writer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdJsonWriter, ccd_json_writer_free)

/* Takes the text, which ends in a newline, and leaves the writer empty. Nothing may be open. */
char *ccd_json_writer_finish(CcdJsonWriter *writer);

void ccd_json_begin_object(CcdJsonWriter *writer, const char *key, CcdJsonLayout layout);
void ccd_json_begin_array(CcdJsonWriter *writer, const char *key, CcdJsonLayout layout);
void ccd_json_end(CcdJsonWriter *writer);

/* A NULL string, and a number that is not finite, are written as null. */
void ccd_json_write_string(CcdJsonWriter *writer, const char *key, const char *text);
void ccd_json_write_number(CcdJsonWriter *writer, const char *key, double number);
void ccd_json_write_integer(CcdJsonWriter *writer, const char *key, gint64 number);
void ccd_json_write_boolean(CcdJsonWriter *writer, const char *key, gboolean truth);
void ccd_json_write_null(CcdJsonWriter *writer, const char *key);

/* Copies a value that was read. `layout` is for the value itself; what it holds is inline. */
void ccd_json_write_value(CcdJsonWriter *writer, const char *key, CcdJson value,
                          CcdJsonLayout layout);
