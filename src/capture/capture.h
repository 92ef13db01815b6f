/* What a logic analyser, an oscilloscope or a simulator recorded. docs/capture-formats.md has the
 * forms.
 *
 * A capture is immutable and counted, so threads may share it. Its times are in its own ticks. */
#pragma once

#include "base/diagnostics.h"
#include "base/progress.h"
#include "capture/options.h"
#include "trace/recording.h"

#define CCD_CAPTURE_MAX_BYTES ((guint64)16 << 30)
/* A small packed file must not be able to ask for minutes of work, or for all the memory. */
#define CCD_CAPTURE_MAX_UNPACKED_BYTES ((guint64)4 << 30)
#define CCD_CAPTURE_MAX_LINE_BYTES ((gsize)1 << 20)
#define CCD_CAPTURE_MAX_CHANNELS 20000

typedef enum {
    CCD_CHANNEL_LOGIC,
    CCD_CHANNEL_VECTOR,
    CCD_CHANNEL_ANALOGUE,
} CcdChannelKind;

typedef struct {
    char *full_name;  /* With its scopes: "bench.dut.clk". No two are the same */
    char *short_name; /* "clk" */
    char *name;       /* For people: the short name unless another channel shares it */
    CcdChannelKind kind;
    guint width; /* In bits */
    /* Changes of value after the first, x and z included. For volts in a table, changes of level.
     */
    gint64 edges;
    gint64 unknowns; /* How often it became x or z; the trace keeps its last level meanwhile */
    CcdTrace *trace; /* NULL for a vector, and where no levels are known. Aliases share one */
    int level_count; /* 2 or 3; 0 with no trace */
    CcdThresholds thresholds; /* Those used, for an analogue channel with a trace */
    gboolean is_flat;         /* Analogue, and at one voltage but for noise. It has no trace */
} CcdChannel;

typedef struct {
    char *name; /* The file's, without its folder */
    gint64 ticks_per_second;
    CcdSpan span; /* From the first time in the file to the last, at which there may be edges */
    /* The sample period if the file states or shows one; else the step that all times share. */
    CcdTicks resolution;
    CcdTicks shortest_step; /* Between two times in the file. The sample period is no longer */
    CcdChannel *channels;
    guint channel_count;
    CcdDiagnostics *warnings;
} CcdCapture;

/* Reads VCD or CSV, plain or in gzip, a sigrok session or FST, told apart by content, as a stream
 * and on any thread. `options` and `progress` may be NULL. An option that cannot be obeyed is an
 * error. Errors name the file, the line, and the option that would settle a doubt. */
CcdCapture *ccd_capture_read(const char *path, const CcdCaptureOptions *options,
                             const CcdProgress *progress, GError **error);

CcdCapture *ccd_capture_ref(const CcdCapture *capture);
void ccd_capture_unref(CcdCapture *capture);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdCapture, ccd_capture_unref)

double ccd_capture_duration_s(const CcdCapture *capture);

/* By full name, or by a short name that stands for one signal; exact case first. */
const CcdChannel *ccd_capture_find_channel(const CcdCapture *capture, const char *name,
                                           GError **error);

/* How the names of the files that we read end, with a NULL after the last. */
extern const char *const ccd_capture_extensions[];

/* Whether a file's name is that of a capture, in a format that we read or can name. */
gboolean ccd_capture_has_extension(const char *name);
