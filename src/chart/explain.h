/* What the picture means, as plain text (never markup) of one or more lines. The caller frees it.
 */
#pragma once

#include "chart/view/view.h"

/* For a tooltip: a signal's job, an edge's position, basis and source, an event's fate, and so on.
 * NULL when there is nothing to say. */
char *ccd_explain_target(const CcdModel *model, const CcdView *view, const CcdTarget *target);

/* The figure's working with the values filled in, and the assumed values that it rests on. */
char *ccd_explain_figure(const CcdModel *model, CcdFigure figure);

/* One line for the clipboard: "Exposure time: ≈ 7.93 ms (1/126 s · 62 lines + 844 clocks)". */
char *ccd_figure_text(const CcdModel *model, CcdFigure figure);

/* The same two as the picture gives the figure: see ccd_caption_in_view(). */
char *ccd_explain_figure_in_view(const CcdModel *model, const CcdView *view, CcdFigure figure);
char *ccd_figure_text_in_view(const CcdModel *model, const CcdView *view, CcdFigure figure);

/* The end of the exposure of the first picture that an event can change. FALSE for an event that
 * never takes effect, or when no picture follows. */
gboolean ccd_event_first_picture(const CcdModel *model, guint event, CcdExposure *exposure);
