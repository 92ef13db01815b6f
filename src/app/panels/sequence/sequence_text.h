/* Steps, events and exposures in words. */
#pragma once

#include "analysis/model.h"
#include "app/panels/sequence/item_list.h"

/* `exposures` (of CcdExposure) are the listed ones, in order, which give pictures their numbers. */
CcdItemText ccd_sequence_text_event(const CcdModel *model, const GArray *exposures, guint index);
CcdItemText ccd_sequence_text_exposure(const CcdModel *model, const GArray *exposures, guint index);

/* The listed exposure that ends at `end`, or -1. */
gint ccd_sequence_find_exposure(const GArray *exposures, CcdTicks end);

/* What follows a step's value: its unit, or the exposure that `picture` really has. */
char *ccd_sequence_text_step_result(const CcdModel *model, const CcdSequenceStep *step,
                                    CcdSpan picture);

/* Adds a line for an event to each of two columns: when to send it, and what it does. */
void ccd_sequence_text_add_brief(const CcdModel *model, guint index, GString *times,
                                 GString *actions);
