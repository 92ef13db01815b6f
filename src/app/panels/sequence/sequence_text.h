/* Events and exposures in words. */
#pragma once

#include "analysis/model.h"
#include "app/panels/sequence/item_list.h"

/* `exposures` (of CcdExposure) are the listed ones, in order, which give pictures their numbers. */
CcdItemText ccd_sequence_text_event(const CcdModel *model, const GArray *exposures, guint index);
CcdItemText ccd_sequence_text_exposure(const CcdModel *model, const GArray *exposures, guint index);

/* The listed exposure that ends at `end`, or -1. */
gint ccd_sequence_find_exposure(const GArray *exposures, CcdTicks end);
