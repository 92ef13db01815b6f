/* What the readers share: it gathers probes, names, times and warnings into a capture. */
#pragma once

#include "capture/probe.h"
#include "capture/readers/input.h"

typedef struct {
    CcdInput *input;
    const CcdCaptureOptions *options;
    const CcdCapture *earlier; /* A first reading, which found thresholds; or NULL */
    CcdCapture *capture;
    GPtrArray *probes;
    GArray *channels;
    GPtrArray *channel_probes;
    GHashTable *name_uses;
    gsize name_bytes;
    CcdDiagnostics *warnings;
    double sample_rate_hz; /* As stated, or 0 */
    gint64 time_count;
    CcdTicks longest_step;
} CcdCaptureBuilder;

CcdCaptureBuilder ccd_capture_builder_start(CcdInput *input, const CcdCaptureOptions *options,
                                            const CcdCapture *earlier);
void ccd_capture_builder_clear(CcdCaptureBuilder *builder);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CcdCaptureBuilder, ccd_capture_builder_clear)

/* The builder owns it. */
CcdProbe *ccd_capture_builder_add_probe(CcdCaptureBuilder *builder, CcdChannelKind kind,
                                        guint width);

/* A probe may have several names. `scope` is empty or ends in a dot. Fails through the input. */
gboolean ccd_capture_builder_name(CcdCaptureBuilder *builder, CcdProbe *probe, const char *scope,
                                  const char *name);

/* Each time in the file. Fails, quoting `text`, if it goes back or is too far from 0. */
gboolean ccd_capture_builder_advance(CcdCaptureBuilder *builder, CcdWide time, const char *text);
void ccd_capture_builder_add_number(CcdCaptureBuilder *builder, CcdProbe *probe, double number);

void ccd_capture_builder_warn(CcdCaptureBuilder *builder, const char *format, ...)
    G_GNUC_PRINTF(2, 3);

/* Turns a syntax error in a last line that has no line end into a warning. */
void ccd_capture_builder_forgive_cut(CcdCaptureBuilder *builder);

/* NULL after a failure, which the input holds. */
CcdCapture *ccd_capture_builder_finish(CcdCaptureBuilder *builder);

void ccd_vcd_read(CcdCaptureBuilder *builder);
void ccd_csv_read(CcdCaptureBuilder *builder);
