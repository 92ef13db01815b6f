/* What several commands print, in the same form. */
#pragma once

#include "base/json_build.h"
#include "cli/command.h"
#include "device/parameters.h"

/* Writes the tree's text to the call's output. */
void ccd_print_json(CcdCall *call, json_object *json);

/* An integer, or the choice's name where it has no number. */
void ccd_print_setting_json(json_object *json, const char *key, const CcdSetting *setting,
                            gint32 value);

/* The member "diagnostics"; a titled table; and all but the notes, as messages. */
void ccd_print_diagnostics_json(json_object *json, const CcdDiagnostics *diagnostics,
                                gint64 ticks_per_second);
void ccd_print_diagnostics(const CcdDiagnostics *diagnostics, GString *out);
void ccd_print_diagnostics_as_messages(const CcdDiagnostics *diagnostics, CcdCall *call);
