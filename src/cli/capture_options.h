/* The options of every command that reads a capture: --capture, --map and the reader's own. */
#pragma once

#include "cli/command.h"
#include "cli/print.h"
#include "compare/capture_results.h"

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
    char *times[CCD_CAPTURE_TIME_COUNT]; /* For the command's own options to fill */
    GArray *entries;
} CcdCaptureArguments;

/* For the list of a command that can leave out a capture's first part. */
#define CCD_CAPTURE_FROM_ENTRY(arguments)                                                          \
    {                                                                                              \
        "from", 0, 0, G_OPTION_ARG_STRING, &(arguments)->times[CCD_CAPTURE_FROM],                  \
            N_("Leave out the capture up to here, counted from its start"), N_("POS")              \
    }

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

/* Reads the file, with progress on a terminal. */
CcdCapture *ccd_capture_arguments_read(const CcdCaptureArguments *arguments, GError **error);

/* Results with the maps and times that were given, and no capture yet. */
CcdCaptureResults *ccd_capture_arguments_request(const CcdCaptureArguments *arguments,
                                                 CcdModel *model, GError **error);

/* Adds `compared` and `unused`, the names of the channels that a verdict covers and of those that
 * show no pin. With a `comparison`, a channel that it passed over is in neither. */
void ccd_print_channels_json(json_object *json, const CcdMatching *matching,
                             const CcdComparison *comparison);

/* The same for people: a table of the pins, their channels and the length. */
void ccd_print_coverage(const CcdMatching *matching, GString *out);

/* Reads the file and runs the steps. Warnings go to the call's messages. Fails if any step but the
 * decoding does. */
gboolean ccd_capture_arguments_run(const CcdCaptureArguments *arguments, CcdCaptureResults *results,
                                   CcdCaptureSteps steps, CcdCall *call, GError **error);
