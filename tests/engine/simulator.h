/* A CXD2492R as counters that step once a clock, the way the chip would be built. It shares only
 * the parameters' values with the engine. */
#pragma once

#include "device/setup.h"
#include "trace/edge_list.h"

#define SIMULATED_SIGNALS "VD", "HD", "V1A", "V1B", "V2", "V3A", "V3B", "V4", "SUB", "H1", "ADCLK"
#define SIMULATED_SIGNAL_COUNT 11

/* Fills a list for each signal, from time 0 to the start of field `fields`. Events must be given as
 * fields, lines and clocks that exist in every mode, in order, and with no widths. */
void simulate(const CcdSetup *setup, int fields, EdgeList *lists);
