/* What `encode` and `decode` both print. */
#pragma once

#include "base/json_build.h"
#include "serial/spelling.h"

/* The members "name" (null for CCD_NONE), "bits", and one for each spelling. */
void ccd_print_word_json(json_object *json, const CcdParameters *parameters, CcdIndex word,
                         guint64 bits);

/* The member "notes": what is assumed about the words. */
void ccd_print_word_notes_json(json_object *json, const CcdParameters *parameters);
