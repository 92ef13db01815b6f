/* Hiding, ordering and sizing a chart's rows. A signal that the chart lacks is left alone. */
#pragma once

#include "chart/view/view.h"

/* Its place from the top, or CCD_NONE. */
CcdIndex ccd_view_find_row(const CcdView *view, CcdChart chart, CcdIndex signal);

void ccd_view_hide_row(CcdView *view, CcdChart chart, CcdIndex signal);

/* Adds it after the nearest row that comes before it in the part's own order. */
void ccd_view_show_row(CcdView *view, const CcdModel *model, CcdChart chart, CcdIndex signal);

/* `place` is kept within the rows. */
void ccd_view_move_row(CcdView *view, CcdChart chart, CcdIndex signal, int place);

/* In usual heights, kept from 1 to CCD_MAX_ROW_HEIGHT. */
int ccd_view_row_height(const CcdView *view, CcdChart chart, CcdIndex signal);
void ccd_view_set_row_height(CcdView *view, CcdChart chart, CcdIndex signal, int height);

/* The part's own rows, at their usual height. */
void ccd_view_reset_rows(CcdView *view, const CcdModel *model, CcdChart chart);

/* Selects the signal `by` rows further down, or the first or last row if none of the chart's is. */
void ccd_view_step_signal(CcdView *view, CcdChart chart, int by);

/* Gives a V-rate row to each pin that events drive in `to` but not in `from`, which may be NULL,
 * and takes it from each that they no longer drive. */
void ccd_view_follow_driven_pins(CcdView *view, const CcdModel *from, const CcdModel *to);
