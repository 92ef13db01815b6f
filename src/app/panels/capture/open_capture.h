/* A window's capture: its file, what the user has said about it, and its results. It follows
 * the document through edits and replacements, and keeps the captured rows in the charts.
 *
 * Signals, none with arguments:
 *   "changed"     Anything but the following is different.
 *   "stepped"     Another difference is the chosen one.
 *   "progressed"  ccd_open_capture_progress() is different. */
#pragma once

#include "app/panels/capture/capture_results.h"
#include "app/shell/window.h"

#define CCD_TYPE_OPEN_CAPTURE (ccd_open_capture_get_type())
G_DECLARE_FINAL_TYPE(CcdOpenCapture, ccd_open_capture, CCD, OPEN_CAPTURE, GObject)

/* It is made when first asked for, and lasts as long as the view. */
CcdOpenCapture *ccd_open_capture_of(CcdViewState *view);
CcdViewState *ccd_open_capture_view(CcdOpenCapture *self);

/* Reads a file as a job of the window's. Nothing changes if that is cancelled. It takes `options`,
 * which may be NULL. With a NULL `path` the file is read again, and the user's choices stay. */
void ccd_open_capture_read(CcdOpenCapture *self, CcdWindow *window, const char *path,
                           CcdCaptureOptions *options);
void ccd_open_capture_close(CcdOpenCapture *self);

/* Each may be NULL, and lasts until "changed". With a path there is a capture or an error. */
const char *ccd_open_capture_path(CcdOpenCapture *self);
const CcdCapture *ccd_open_capture_capture(CcdOpenCapture *self);
const GError *ccd_open_capture_reading_error(CcdOpenCapture *self);

/* While it is busy, these are still those of the former model or choices. */
const CcdCaptureResults *ccd_open_capture_results(CcdOpenCapture *self);
const CcdComparison *ccd_open_capture_comparison(CcdOpenCapture *self);

/* Goes up whenever the user's choices are forgotten for another file. */
guint ccd_open_capture_file_number(CcdOpenCapture *self);

gboolean ccd_open_capture_is_busy(CcdOpenCapture *self);

/* From 0 to 1, or negative until the work has lasted long enough to be worth showing. */
double ccd_open_capture_progress(CcdOpenCapture *self);

/* Once stopped, it has no examination and follows no edit until it is told to examine. */
void ccd_open_capture_stop(CcdOpenCapture *self);
void ccd_open_capture_analyse(CcdOpenCapture *self);

/* Each of these examines again. A NULL `channel` leaves the wire out. */
void ccd_open_capture_map(CcdOpenCapture *self, const char *wire, const CcdChannel *channel,
                          gboolean inverted);
void ccd_open_capture_forget_maps(CcdOpenCapture *self);
gboolean ccd_open_capture_has_maps(CcdOpenCapture *self);
void ccd_open_capture_set_sensor(CcdOpenCapture *self, const CcdDevice *sensor);
const CcdDevice *ccd_open_capture_sensor(CcdOpenCapture *self);

typedef enum {
    CCD_OPEN_CAPTURE_TOLERANCE,
    CCD_OPEN_CAPTURE_START,
    CCD_OPEN_CAPTURE_TEXT_COUNT,
} CcdOpenCaptureText;

/* As the user typed it; empty for automatic. */
gboolean ccd_open_capture_set_text(CcdOpenCapture *self, CcdOpenCaptureText which, const char *text,
                                   GError **error);
const char *ccd_open_capture_text(CcdOpenCapture *self, CcdOpenCaptureText which);

/* These show a difference in the charts. A step goes round the ends. The chosen one may be -1. */
void ccd_open_capture_choose(CcdOpenCapture *self, guint difference);
void ccd_open_capture_step(CcdOpenCapture *self, gint steps);
gint ccd_open_capture_chosen(CcdOpenCapture *self);

/* Shows a moment of the capture's own time, if it is aligned. `signal` may be NULL. */
void ccd_open_capture_go_to(CcdOpenCapture *self, CcdTicks capture_time, const char *signal);
