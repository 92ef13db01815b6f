/* A window's capture: its file, what the user has said about it, and its examination. It follows
 * the document through edits and replacements, and keeps the captured rows in the charts.
 *
 * Signals, none with arguments:
 *   "changed"     Anything but the following is different.
 *   "stepped"     Another difference is the chosen one.
 *   "progressed"  ccd_study_progress() is different. */
#pragma once

#include "app/panels/capture/examination.h"
#include "app/shell/window.h"

#define CCD_TYPE_STUDY (ccd_study_get_type())
G_DECLARE_FINAL_TYPE(CcdStudy, ccd_study, CCD, STUDY, GObject)

/* It is made when first asked for, and lasts as long as the view. */
CcdStudy *ccd_study_of(CcdViewState *view);
CcdViewState *ccd_study_view(CcdStudy *self);

/* Reads a file as a job of the window's. Nothing changes if that is cancelled. It takes `options`,
 * which may be NULL. With a NULL `path` the file is read again, and the user's choices stay. */
void ccd_study_read(CcdStudy *self, CcdWindow *window, const char *path,
                    CcdCaptureOptions *options);
void ccd_study_close(CcdStudy *self);

/* Each may be NULL, and lasts until "changed". With a path there is a capture or an error. */
const char *ccd_study_path(CcdStudy *self);
const CcdCapture *ccd_study_capture(CcdStudy *self);
const GError *ccd_study_reading_error(CcdStudy *self);

/* While it is busy, these are still those of the former model or choices. */
const CcdExamination *ccd_study_examination(CcdStudy *self);
const CcdComparison *ccd_study_comparison(CcdStudy *self);

/* Goes up whenever the user's choices are forgotten for another file. */
guint ccd_study_file_number(CcdStudy *self);

gboolean ccd_study_is_busy(CcdStudy *self);

/* From 0 to 1, or negative until the work has lasted long enough to be worth showing. */
double ccd_study_progress(CcdStudy *self);

/* Once stopped, it has no examination and follows no edit until it is told to examine. */
void ccd_study_stop(CcdStudy *self);
void ccd_study_examine(CcdStudy *self);

/* Each of these examines again. A NULL `channel` leaves the wire out. */
void ccd_study_map(CcdStudy *self, const char *wire, const CcdChannel *channel, gboolean inverted);
void ccd_study_forget_maps(CcdStudy *self);
gboolean ccd_study_has_maps(CcdStudy *self);
void ccd_study_set_sensor(CcdStudy *self, const CcdDevice *sensor);
const CcdDevice *ccd_study_sensor(CcdStudy *self);

typedef enum {
    CCD_STUDY_TOLERANCE,
    CCD_STUDY_START,
    CCD_STUDY_TEXT_COUNT,
} CcdStudyText;

/* As the user typed it; empty for automatic. */
gboolean ccd_study_set_text(CcdStudy *self, CcdStudyText which, const char *text, GError **error);
const char *ccd_study_text(CcdStudy *self, CcdStudyText which);

/* These show a difference in the charts. A step goes round the ends. The chosen one may be -1. */
void ccd_study_choose(CcdStudy *self, guint difference);
void ccd_study_step(CcdStudy *self, gint steps);
gint ccd_study_chosen(CcdStudy *self);

/* Shows a moment of the capture's own time, if it is aligned. `signal` may be NULL. */
void ccd_study_go_to(CcdStudy *self, CcdTicks capture_time, const char *signal);
