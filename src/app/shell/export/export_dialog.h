/* The options of an export, beside its preview. Each window keeps one, so the options last. */
#pragma once

#include "app/shell/window.h"
#include "export/export.h"

/* `format` may be NULL, for the one that was used last. */
void ccd_export_dialog_show(CcdWindow *window, const CcdExportFormat *format);
