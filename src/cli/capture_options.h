/* The options of every command that reads a capture: --capture, --map and the reader's own. */
#pragma once

#include "capture/matching.h"
#include "cli/command.h"

/* Start it zeroed, with g_auto. */
typedef struct {
    char *file; /* NULL without --capture */
    GStrv maps;
    char *separator;
    char *decimal;
    char *time_unit;
    char *sample_rate;
    GStrv thresholds;
    gboolean split_vectors;
    GArray *entries;
} CcdCaptureArguments;

void ccd_capture_arguments_clear(CcdCaptureArguments *arguments);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CcdCaptureArguments, ccd_capture_arguments_clear)

/* The command's `own` options (may be NULL) and then the capture's, to give to ccd_call_parse() or
 * ccd_setup_options_parse(). The list lives as long as `arguments`. The second form leaves out
 * --capture, for a command that sets `file` itself. */
const GOptionEntry *ccd_capture_arguments_entries(CcdCaptureArguments *arguments,
                                                  const GOptionEntry *own);
const GOptionEntry *ccd_capture_arguments_reader_entries(CcdCaptureArguments *arguments);

/* Fails if an option that only a capture needs was given without --capture. */
gboolean ccd_capture_arguments_check(const CcdCaptureArguments *arguments, const CcdCall *call,
                                     GError **error);

/* Reads the file, with progress on a terminal. Warnings go to the call's messages. */
CcdCapture *ccd_capture_arguments_read(const CcdCaptureArguments *arguments, CcdCall *call,
                                       GError **error);

/* The same, and matches its channels to the part's pins. */
CcdMatching *ccd_capture_arguments_match(const CcdCaptureArguments *arguments, CcdCall *call,
                                         const CcdDevice *device, GError **error);
