/* win.edit-title: the title that is saved with the document and heads its exports. */
#pragma once

#include "app/shell/window.h"

void ccd_title_actions_add(CcdWindow *window);
