/* The serial words in the charts: their wires, fields and bits. */
#pragma once

#include "chart/view/view.h"

/* The first that is on the wires within the span, or NULL. */
const CcdSentWord *ccd_word_on_wires(const CcdModel *model, CcdSpan span);

/* ccd_view_with_phases(), and the three wires in each chart that has the part's own rows and is
 * zoomed in on a word. The H-rate chart also has them for the selected event's word. */
CcdView ccd_view_with_wires(const CcdView *view, const CcdModel *model, double width_px);

/* A little more than the time that an event's words are on the wires. FALSE if it has none there.
 */
gboolean ccd_words_span_of_event(const CcdModel *model, guint event, CcdSpan *span);
