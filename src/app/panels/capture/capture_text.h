/* Text that several sections of the Capture panel share. The caller frees it. */
#pragma once

#include "app/panels/sequence/item_list.h"
#include "compare/capture_results.h"

typedef enum {
    CCD_FIELD_SEPARATOR,
    CCD_FIELD_DECIMAL,
    CCD_FIELD_TIME_UNIT,
    CCD_FIELD_SAMPLE_RATE,
    CCD_FIELD_THRESHOLD,
    CCD_FIELD_SPLIT_VECTORS,
    CCD_FIELD_TOLERANCE,
    CCD_FIELD_START,
    CCD_FIELD_FROM,
    CCD_FIELD_TO,
    CCD_FIELD_MAP,
    CCD_FIELD_CALIBRATE,
    CCD_FIELD_COUNT,
} CcdCaptureField;

/* A field's option on the command line, without the dashes; and its label. Neither is freed. */
const char *ccd_capture_field_option(CcdCaptureField field);
const char *ccd_capture_field_label(CcdCaptureField field);

/* The message, with the panel's fields in place of the options that it names. */
char *ccd_capture_name_fields(const char *message);

/* Shows a message in that form. NULL hides the label. */
void ccd_capture_show_message(GtkLabel *label, const char *message);

/* A moment of the capture's: its place in the model if it is aligned, and otherwise its time. */
char *ccd_capture_moment_text(const CcdCaptureResults *results, CcdTicks capture_time);

CcdItemText ccd_capture_finding_item(const CcdCaptureResults *results,
                                     const CcdDiagnostic *finding);
