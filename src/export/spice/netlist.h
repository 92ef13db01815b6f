/* The part's equivalent circuit and its drive, as a netlist that ngspice runs as it is. */
#pragma once

#include "export/export.h"

/* It holds each network that has one of the request's signals, whole. */
gboolean ccd_netlist_write(const CcdExportRequest *request, GError **error);
