/* What a user can say about a capture that its file leaves open. */
#pragma once

#include "base/error.h"

/* One threshold gives two levels, and two, the lower first, give three. A level changes only once
 * the voltage is past a threshold by more than its margin; the edge is then dated to the crossing.
 */
typedef struct {
    int count;
    double volts[2];
    double margins[2];
} CcdThresholds;

typedef struct {
    char *channel; /* A full or short name; NULL for every analogue channel that has no other */
    CcdThresholds thresholds;
} CcdChannelThresholds;

#define CCD_MAX_SPLIT_BITS 64

/* Whatever is left zero is found from the file. */
typedef struct {
    char separator; /* ' ' stands for any run of blanks */
    char decimal_mark;
    double time_unit_s; /* For times that are bare numbers */
    double sample_rate_hz;
    GArray *thresholds; /* Of CcdChannelThresholds */
    gboolean
        split_vectors; /* Add a channel NAME[BIT] for each bit of vectors that are not too wide */
} CcdCaptureOptions;

/* `name` is "separator", "decimal", "time-unit", "sample-rate" or "threshold", and `text` is as the
 * user typed it: "tab"; ","; "ns" or "10 ns"; "24 MHz"; "1.4" or "V1=-4:7". Thresholds add up. */
gboolean ccd_capture_options_set(CcdCaptureOptions *options, const char *name, const char *text,
                                 GError **error);
void ccd_capture_options_clear(CcdCaptureOptions *options);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CcdCaptureOptions, ccd_capture_options_clear)

/* "24 MHz", "24M", "1e6", "500 MS/s". */
gboolean ccd_sample_rate_parse(const char *text, double *hertz);
