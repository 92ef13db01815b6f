/* The serial words in the charts: their wires, fields and bits, and when each is safe to send. */
#pragma once

#include "chart/providers.h"

void ccd_words_provide(CcdSupply *supply, const CcdModel *model, const CcdView *view);

/* ccd_view_with_phases(), and the three wires in each chart that has the part's own rows and words
 * to show. */
CcdView ccd_view_with_wires(const CcdView *view, const CcdModel *model, double width_px);

/* A little more than the time that an event's words are on the wires. FALSE if it has none there.
 */
gboolean ccd_words_span_of_event(const CcdModel *model, guint event, CcdSpan *span);
