/* What a pin is doing, in a word or two. */
#pragma once

#include "analysis/model.h"

/* Over a span, or at one moment if the span is empty. NULL for a pin that is not modelled.
 * `*assumed` tells whether an assumed edge has a say in it. The caller frees the text. */
char *ccd_pin_state_text(const CcdModel *model, const CcdPin *pin, CcdSpan span, gboolean *assumed);
