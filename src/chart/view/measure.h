/* Cursors and kept measurements. To place a cursor, assign a marker to it; a zeroed one removes it.
 */
#pragma once

#include "chart/view/view.h"

/* On the signal's edge if it has one at exactly that time. `signal` may be CCD_NONE. */
CcdMarker ccd_marker_at(const CcdModel *model, CcdIndex signal, CcdTicks time);

/* On the signal's nearest edge within `reach`; not placed when there is none. */
CcdMarker ccd_marker_near(const CcdModel *model, CcdIndex signal, CcdTicks time, CcdTicks reach);

/* The least certain of the two markers, and of the lines between them. */
CcdBasis ccd_markers_basis(const CcdModel *model, const CcdMarker *a, const CcdMarker *b);

/* The same edge, or else the same FIELD:LINE:CLOCK, in another model of the same part. */
CcdMarker ccd_marker_carry(const CcdMarker *marker, const CcdModel *from, const CcdModel *to);

/* Each is NULL where it does not apply, and has "≈" where it rests on an assumption. */
typedef struct {
    char *positions[CCD_CURSOR_COUNT]; /* "1:1:900" */
    char *time;                        /* From A to B: "2.778 µs" */
    char *frequency;                   /* "360 kHz" */
    char *length;                      /* "62 lines + 844 clocks" */
    char *pulses;                      /* Of the selected signal: "201 SUB pulses" */
} CcdCursorReadout;

CcdCursorReadout ccd_cursor_readout(const CcdView *view, const CcdModel *model);
void ccd_cursor_readout_clear(CcdCursorReadout *readout);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CcdCursorReadout, ccd_cursor_readout_clear)

/* All of it as one line, to show or copy; "" with no cursor. The caller frees it. */
char *ccd_cursor_readout_text(const CcdView *view, const CcdModel *model);

/* Keeps what lies between the cursors as an arrow in `chart`. `label` may be NULL. Fails without
 * two cursors apart, for a label that is too long, and when the view is full. */
gboolean ccd_view_keep_measurement(CcdView *view, CcdChart chart, const char *label,
                                   GError **error);
gboolean ccd_measurement_set_label(CcdMeasurement *measurement, const char *label, GError **error);
void ccd_view_remove_measurement(CcdView *view, guint index);

/* "≈ 2.78 µs · ≈ 50 clocks", without its label. The caller frees it. */
char *ccd_measurement_text(const CcdMeasurement *measurement, const CcdModel *model);
