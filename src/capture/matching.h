/* Matches a capture's channels to a part's pins. docs/comparing.md has the rules.
 *
 * A matching is immutable and counted, so threads may share it. It keeps its capture and part. */
#pragma once

#include "capture/capture.h"
#include "device/device.h"

typedef struct {
    const char *pin;
    CcdIndex
        signal; /* CCD_NONE for a pin that has no waveform in the model, such as a serial one */
    const CcdSignal *definition; /* Of that signal; NULL with CCD_NONE */
    CcdTrace *trace; /* In the capture's ticks and the pin's own levels, inversion undone */
    /* What each level of the pin looks like in `trace`. It is {0, 1, 2} unless a three-level pin
     * was caught by one wire, which gives {0, 1, 1} or, for the readout pulse alone, {1, 1, 2}. */
    CcdLevel seen_as[CCD_MAX_LEVELS];
    char *source; /* For people: "D3", "!XV1 + !XSG1A" */
    /* The channel that --map PIN= would name; NULL if only the readout pulse was caught. */
    const CcdChannel *channel;
    gboolean inverted;
    const CcdChannel *high_channel; /* Likewise for PIN_VH=; NULL unless `trace` uses it */
    gboolean high_inverted;
    gboolean inverted_by_name; /* One of the two is inverted, and no map said so */
} CcdMatch;

typedef struct {
    CcdCapture *capture;
    CcdSpan span; /* The part of the capture that is used, with both its ends */
    const CcdDevice *device;
    CcdMatch *matches; /* Signals in the part's order, then other pins */
    guint match_count;
    GStrv unused;    /* The names of the channels that show no pin */
    GStrv left_over; /* Those of them that the user did not leave out on purpose */
    /* For each signal, or NULL: a channel that has its name, but volts with no levels. */
    const CcdChannel **unread;
    CcdDiagnostics *warnings;
} CcdMatching;

/* The map that leaves out, on purpose, whatever channels match no pin. */
#define CCD_MAP_LEAVE_REST_OUT "none=all"

/* One --map may hold several, with commas between. */
GStrv ccd_map_split(const char *maps);

/* The right side of a map: CHANNEL or !CHANNEL. */
const CcdChannel *ccd_map_find_channel(const CcdCapture *capture, const char *name,
                                       gboolean *inverted, GError **error);

/* `maps` is NULL or lists "PIN=CHANNEL"; "!CHANNEL" inverts, and "PIN=" leaves the pin out.
 * Other pins go by name. Only a bad map is an
 * error: there may be no matches. The traces have no edges outside `span`. */
CcdMatching *ccd_matching_new(const CcdCapture *capture, CcdSpan span, const CcdDevice *device,
                              const char *const *maps, GError **error);
CcdMatching *ccd_matching_ref(const CcdMatching *matching);
void ccd_matching_unref(CcdMatching *matching);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdMatching, ccd_matching_unref)

/* NULL where no channel shows it. */
const CcdMatch *ccd_matching_signal(const CcdMatching *matching, CcdIndex signal);

/* The first few of the NULL-terminated names, with commas between and fit for a message. */
char *ccd_channel_names_excerpt(const char *const *names);

/* Sets an error that says `problem`, lists the capture's channels and explains --map, with `pin`
 * as its example. Returns FALSE. */
gboolean ccd_matching_fail(const CcdMatching *matching, const char *problem, const char *pin,
                           GError **error);

/* pin_trace.c, for the matching alone. Sets the match's `trace` and `seen_as` from its channels,
 * within the matching's span. */
void ccd_match_make_trace(CcdMatch *match, const CcdMatching *matching);
