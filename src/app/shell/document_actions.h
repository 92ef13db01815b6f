/* win.undo and win.redo; and win.edit-title, for the title that heads the document's exports. */
#pragma once

#include "app/shell/window.h"

void ccd_document_actions_add(CcdWindow *window);
