/* "What to send": every word and pin change with its time, deadline, meaning and bytes, and the
 * button that copies them. It follows the document by itself. */
#pragma once

#include "app/panels/panel.h"

#define CCD_TYPE_SEND_TABLE (ccd_send_table_get_type())
G_DECLARE_FINAL_TYPE(CcdSendTable, ccd_send_table, CCD, SEND_TABLE, CcdPanel)

GtkWidget *ccd_send_table_new(CcdDocument *document, CcdViewState *view);
