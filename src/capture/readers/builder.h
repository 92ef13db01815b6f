/* What the readers share: it gathers probes, names, times and warnings into a capture. */
#pragma once

#include "capture/probe.h"
#include "capture/readers/input.h"

/* A run of times that never go back. A table may have several, side by side. */
typedef struct {
    gint64 count;
    CcdTicks now;
} CcdTimeAxis;

typedef struct {
    CcdInput *input;
    const CcdCaptureOptions *options;
    const CcdCapture *earlier; /* A first reading, which found thresholds; or NULL */
    guint earlier_place;
    CcdCapture *capture;
    GPtrArray *probes;
    GArray *channels;
    GPtrArray *channel_probes;
    GHashTable *name_uses;
    gsize name_bytes;
    CcdDiagnostics *warnings;
    double stated_rate_hz;  /* The file's own sample rate, or 0 */
    double counted_rate_hz; /* The one in force if its times count samples, or 0 */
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

/* Adds a channel NAME[BIT] for each bit of a vector, if the options ask for it. Bits are numbered
 * from `right`, the lowest, towards `left`. */
gboolean ccd_capture_builder_split(CcdCaptureBuilder *builder, CcdProbe *probe, const char *scope,
                                   const char *name, int left, int right);

/* The unit of times that are bare numbers: the user's, else `stated_s`, which may be 0. */
double ccd_capture_builder_time_unit(CcdCaptureBuilder *builder, double stated_s);

/* For a file whose times count samples: their rate, the user's or else the stated one. If there is
 * none it fails, saying `reason`, and returns 0. */
double ccd_capture_builder_count_samples(CcdCaptureBuilder *builder, const char *reason);

/* Chooses the capture's ticks so that steps at this rate are a whole number, which it returns. */
CcdTicks ccd_capture_builder_fit_ticks(CcdCaptureBuilder *builder, double rate_hz);

/* Each time in the file. Fails, quoting `text`, if it goes back or is too far from 0. */
gboolean ccd_capture_builder_advance(CcdCaptureBuilder *builder, CcdTimeAxis *axis, CcdWide time,
                                     const char *text);

static inline void ccd_capture_builder_add_number(CcdCaptureBuilder *builder, CcdProbe *probe,
                                                  CcdTicks time, double number)
{
    ccd_probe_add_number(probe, time, number);
    if (probe->histogram != NULL && builder->earlier == NULL)
        builder->input->expects_reread = TRUE;
}

/* Turns a syntax error in a last line that has no line end into a warning. */
void ccd_capture_builder_forgive_cut(CcdCaptureBuilder *builder);

/* NULL after a failure, which the input holds. */
CcdCapture *ccd_capture_builder_finish(CcdCaptureBuilder *builder);

/* Fails through the input unless the finished channels and times bear out every option given. */
gboolean ccd_capture_builder_check_options(CcdCaptureBuilder *builder);

/* Gives an analogue probe the thresholds that the options have for this channel. */
void ccd_capture_builder_give_thresholds(const CcdCaptureBuilder *builder,
                                         const CcdChannel *channel, CcdProbe *probe);

/* Whether the times so far are many, and evenly spaced but for rounding. */
gboolean ccd_capture_builder_has_even_times(const CcdCaptureBuilder *builder);

void ccd_sigrok_read(CcdCaptureBuilder *builder);
void ccd_vcd_read(CcdCaptureBuilder *builder);
void ccd_csv_read(CcdCaptureBuilder *builder);
