/* Takes a setup over to an edited version of its part. */
#pragma once

#include "device/setup.h"

/* Settings, parameters and events go by name; one whose name alone has changed is known by its
 * place. A setting at its default follows the default, and what no longer fits is left out. */
CcdSetup *ccd_setup_carry(const CcdSetup *setup, const CcdDevice *device);

/* The same, to the part that `text` describes. It counts as the file at the absolute `path`. */
CcdSetup *ccd_setup_carry_to_text(const CcdSetup *setup, const char *text, const char *path,
                                  GError **error);

/* Whether both have the same ID, and the same signals in the same places and rows, by any name. */
gboolean ccd_parts_line_up(const CcdDevice *a, const CcdDevice *b);
