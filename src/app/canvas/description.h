/* The canvas in words, for those who cannot see it. */
#pragma once

#include "document/view_state.h"

/* Lines of the form "Caption: value". The caller frees it. */
char *ccd_description_of_view(CcdViewState *state);

/* One line for the clipboard, of the fourth figure too. The caller frees it. */
char *ccd_description_of_figure(CcdViewState *state, CcdFigure figure);
