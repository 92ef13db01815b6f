/* Keeps the view's selected event or exposure in step with the moment that the document points at.
 */
#pragma once

#include "document/view_state.h"

/* For as long as `view` lives. */
void ccd_selection_link(CcdDocument *document, CcdViewState *view);

/* Each selects it, brings it into view and points the document at it. */
void ccd_selection_pick_event(CcdDocument *document, CcdViewState *view, guint event);
void ccd_selection_pick_exposure(CcdDocument *document, CcdViewState *view, CcdSpan exposure);

/* Where a new event goes: at cursor A; or else in the middle of the field after the last event,
 * clear of any readout. */
CcdTicks ccd_selection_time_for_event(CcdViewState *state);
