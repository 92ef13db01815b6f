/* The capture that is open beside a document: its file, what the user has said about it, and its
 * results. It follows the document through edits and replacements, works the results out again on
 * another thread, and keeps the captured rows in the charts.
 *
 * Signals, none with arguments:
 *   "changed"     Anything but the following is different.
 *   "stepped"     Another difference is the chosen one.
 *   "progressed"  ccd_open_capture_progress() is different. */
#pragma once

#include "compare/capture_results.h"
#include "document/view_state.h"

#define CCD_TYPE_OPEN_CAPTURE (ccd_open_capture_get_type())
G_DECLARE_FINAL_TYPE(CcdOpenCapture, ccd_open_capture, CCD, OPEN_CAPTURE, GObject)

/* Each pointer may be NULL, and lasts until "changed". */
typedef struct {
    CcdViewState *view;
    char *path;        /* With a path there is either a capture or an error */
    guint file_number; /* Goes up whenever the user's choices are forgotten for another file */
    CcdCapture *capture;
    GError *reading_error;
    GHashTable *maps;                    /* From a wire's name to "WIRE=CHANNEL" */
    const CcdDevice *sensor;             /* Its limits are checked too */
    char *times[CCD_CAPTURE_TIME_COUNT]; /* As the user typed them */
    CcdCaptureResults *results; /* While it is busy, still those of the former model or choices */
    gint chosen;                /* One of the comparison's differences, or -1 */
} CcdCaptureState;

/* It is made when first asked for, and lasts as long as the view. */
CcdOpenCapture *ccd_open_capture_of(CcdViewState *view);
const CcdCaptureState *ccd_open_capture_state(CcdOpenCapture *self);
const CcdComparison *ccd_open_capture_comparison(CcdOpenCapture *self);

/* The caller reads the file, between these two calls. A reading that another has overtaken, or that
 * ends after the capture was closed, is dropped. With a NULL `path` the same file was read again,
 * and the user's choices stay. One of `capture` and `error` is NULL. */
guint ccd_open_capture_begin_reading(CcdOpenCapture *self);
void ccd_open_capture_end_reading(CcdOpenCapture *self, guint reading, const char *path,
                                  const CcdCapture *capture, const GError *error);
void ccd_open_capture_close(CcdOpenCapture *self);

gboolean ccd_open_capture_is_busy(CcdOpenCapture *self);

/* From 0 to 1, or negative until the work has lasted long enough to be worth showing. */
double ccd_open_capture_progress(CcdOpenCapture *self);

/* Once stopped, it has no results and follows no edit until it is told to analyse again. */
void ccd_open_capture_stop(CcdOpenCapture *self);
void ccd_open_capture_analyse(CcdOpenCapture *self);

/* Each of these analyses again. A NULL `channel` leaves the wire out, and an empty `text` makes the
 * time automatic. */
void ccd_open_capture_map(CcdOpenCapture *self, const char *wire, const CcdChannel *channel,
                          gboolean inverted);
void ccd_open_capture_leave_rest_out(CcdOpenCapture *self);
void ccd_open_capture_forget_maps(CcdOpenCapture *self);
void ccd_open_capture_set_sensor(CcdOpenCapture *self, const CcdDevice *sensor);
gboolean ccd_open_capture_set_time(CcdOpenCapture *self, CcdCaptureTime which, const char *text,
                                   GError **error);

/* These show a difference in the charts. A step goes round the ends. */
void ccd_open_capture_choose(CcdOpenCapture *self, guint difference);
void ccd_open_capture_choose_cause(CcdOpenCapture *self, guint cause); /* Its first one */
void ccd_open_capture_step(CcdOpenCapture *self, gint steps);

/* Shows a moment of the capture's own time, if it is aligned. `signal` may be NULL. */
void ccd_open_capture_go_to(CcdOpenCapture *self, CcdTicks capture_time, const char *signal);
