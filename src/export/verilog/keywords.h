/* The reserved words that a name in the Verilog must avoid. */
#pragma once

#include <glib.h>

/* Whether Verilog or SystemVerilog reserves the word; or C++, in which Verilator names the ports.
 */
gboolean ccd_hdl_is_keyword(const char *word);
