/* What a bit of a serial word is worth, and what toggling it would do. */
#pragma once

#include "document/document.h"

/* `bit` counts from the setting's lowest. The caller frees the text. */
char *ccd_bit_hint(CcdDocument *document, CcdIndex setting, int bit);
