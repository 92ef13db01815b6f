/* What several commands print, in the same form. */
#pragma once

#include "cli/command.h"
#include "cli/table.h"
#include "files/settings_file.h"

/* The names of parameters, from an array of CcdIndex. */
void ccd_print_parameters_json(json_object *json, const char *key, const CcdDevice *device,
                               const GArray *parameters);

/* The member "diagnostics"; a titled table; and all but the notes, as messages. */
void ccd_print_diagnostics_json(json_object *json, const CcdDiagnostics *diagnostics,
                                gint64 ticks_per_second);
void ccd_print_diagnostics(const CcdDiagnostics *diagnostics, GString *out);
void ccd_print_diagnostics_as_messages(const CcdDiagnostics *diagnostics, CcdCall *call);

/* Adds `compared` and `unused`, the names of the channels that a verdict covers and of those that
 * show no pin. With a `comparison`, a channel that it passed over is in neither. */
void ccd_print_channels_json(json_object *json, const CcdMatching *matching,
                             const CcdComparison *comparison);

/* The same for people: a table of the pins, their channels and the length. */
void ccd_print_coverage(const CcdMatching *matching, GString *out);

/* The members "name" (null for CCD_NONE), "bits", and one for each spelling. */
void ccd_print_word_json(json_object *json, const CcdParameters *parameters, CcdIndex word,
                         guint64 bits);

/* The member "notes": what is assumed about the words. */
void ccd_print_word_notes_json(json_object *json, const CcdParameters *parameters);

/* commands/report_capture.c: the usual figures of `report`, as they were measured on a capture. */
gboolean ccd_report_capture(CcdModel *model, CcdCall *call, GError **error);
