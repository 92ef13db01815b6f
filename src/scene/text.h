/* Text for scenes. Each thread keeps its recent layouts, so asking again costs one look-up. */
#pragma once

#include "base/text_file.h"

#include <pango/pangocairo.h>

typedef enum {
    CCD_FONT_BODY,
    CCD_FONT_HEADING,
    CCD_FONT_TITLE,
    CCD_FONT_FIGURE,
    CCD_FONT_SMALL,
    CCD_FONT_SMALL_BOLD,
    CCD_FONT_SMALL_ITALIC,
    CCD_FONT_SIGNAL,
    CCD_FONT_TINY,
    CCD_FONT_TINY_BOLD,
    CCD_FONT_TINY_ITALIC,
    CCD_FONT_COUNT,
} CcdFont;

typedef struct {
    const char *family; /* A list that both Pango and SVG understand */
    double size_px;
    gboolean bold;
    gboolean italic;
} CcdFontFace;

const CcdFontFace *ccd_font_face(CcdFont font);

/* Text must be one line of valid UTF-8, as ccd_text_clean() gives. */
double ccd_text_width(CcdFont font, const char *text);
void ccd_text_show(cairo_t *cr, CcdFont font, const char *text, double x, double baseline);

/* Lines no wider than `width`; the last of `max_lines` ends in an ellipsis if text is left over.
 * The text is cleaned first. Free the result with g_strfreev(). */
char **ccd_text_wrap(CcdFont font, const char *text, double width, guint max_lines);
