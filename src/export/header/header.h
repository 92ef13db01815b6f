/* A C header for firmware: the words, the events with their deadlines, and a table of exposures. */
#pragma once

#include "analysis/model.h"
#include "base/progress.h"

/* `progress` may be NULL. A failed or cancelled write leaves the old file whole. */
gboolean ccd_header_write(const CcdModel *model, const char *path, const CcdProgress *progress,
                          GError **error);
