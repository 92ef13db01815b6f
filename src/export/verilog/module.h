/* A Verilog module as it is built: its names, constants, nets and registers. Only what an output
 * needs is written, so a builder may define more than it turns out to use.
 *
 * Every text that these functions return lives as long as the module. */
#pragma once

#include <glib.h>

#define CCD_HDL_TRUE "1'b1"
#define CCD_HDL_FALSE "1'b0"

typedef enum {
    CCD_HDL_CONSTANTS,
    CCD_HDL_CLOCK,
    CCD_HDL_SETTINGS,
    CCD_HDL_RASTER,
    CCD_HDL_PATTERNS,
    CCD_HDL_OUTPUTS,
    CCD_HDL_PART_COUNT,
} CcdHdlPart;

/* Counters move once in each pixel clock. Where that lasts several periods of `clk`, the logic
 * between two moves is cut by registers at these depths, which changes nothing but its speed. A net
 * may use only wires, state, and nets of a lesser depth; a wire is as deep as what it uses. */
typedef enum {
    CCD_DEPTH_WIRE,
    CCD_DEPTH_FIRST,
    CCD_DEPTH_SECOND,
    CCD_DEPTH_LAST,
} CcdHdlDepth;

typedef struct CcdHdl CcdHdl;

/* `steps` is the periods of `clk` in one pixel clock. */
CcdHdl *ccd_hdl_new(gint64 steps);
void ccd_hdl_free(CcdHdl *hdl);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdHdl, ccd_hdl_free)

/* Says where what follows is written, and returns where that was before. */
CcdHdlPart ccd_hdl_enter(CcdHdl *hdl, CcdHdlPart part);

const char *ccd_hdl_text(CcdHdl *hdl, const char *format, ...) G_GNUC_PRINTF(2, 3);
const char *ccd_hdl_upper(CcdHdl *hdl, const char *text);
const char *ccd_hdl_lower(CcdHdl *hdl, const char *text);

/* An identifier as near to `wanted`, which may be any text, as is legal and still free. */
const char *ccd_hdl_name(CcdHdl *hdl, const char *wanted);

int ccd_hdl_bits(gint64 maximum);
const char *ccd_hdl_literal(CcdHdl *hdl, int width, gint64 value);
const char *ccd_hdl_range(CcdHdl *hdl, int width); /* "[7:0] ", or "" for one bit */

/* Pads a net of `from` bits, or drops its top bits. */
const char *ccd_hdl_resize(CcdHdl *hdl, const char *net, int from, int to, gboolean is_signed);

/* These fold CCD_HDL_TRUE and CCD_HDL_FALSE away, and add the brackets that are needed. */
const char *ccd_hdl_and(CcdHdl *hdl, const char *a, const char *b);
const char *ccd_hdl_or(CcdHdl *hdl, const char *a, const char *b);
const char *ccd_hdl_not(CcdHdl *hdl, const char *a);

/* Ports are listed in the order given. `note` is any text, or NULL. */
void ccd_hdl_input(CcdHdl *hdl, const char *name, int width, const char *note);
void ccd_hdl_output(CcdHdl *hdl, const char *name, const char *note);

/* What was made for a purpose, so that it is made once. ccd_hdl_recall() gives NULL for a new key.
 */
const char *ccd_hdl_remember(CcdHdl *hdl, const char *key, const char *made);
const char *ccd_hdl_recall(const CcdHdl *hdl, const char *key);

/* These two give the same name when asked for the same thing again. */
const char *ccd_hdl_constant(CcdHdl *hdl, const char *wanted, int width, gint64 value);
const char *ccd_hdl_net(CcdHdl *hdl, const char *wanted, int width, CcdHdlDepth depth,
                        const char *value);

/* These define a name that was had from ccd_hdl_name(). A NULL `reset` or `enable` is none. */
void ccd_hdl_assign(CcdHdl *hdl, const char *name, int width, CcdHdlDepth depth, const char *value);
void ccd_hdl_register(CcdHdl *hdl, const char *name, int width, const char *reset,
                      const char *enable, const char *next);
void ccd_hdl_block(CcdHdl *hdl, const char *name, int width, const char *logic);

/* A comment on a name that is defined. The first one stays. */
void ccd_hdl_explain(CcdHdl *hdl, const char *name, const char *note);

/* Any text as wrapped line comments, each newline starting a paragraph. */
void ccd_hdl_append_comment(GString *out, const char *indent, const char *text);

void ccd_hdl_append_module(CcdHdl *hdl, const char *name, GString *out);
