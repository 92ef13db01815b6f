/* A scene names its colours by role, as inks. A palette maps them to a theme's colours when the
 * scene is drawn. */
#pragma once

#include <glib.h>

typedef enum {
    CCD_INK_PAPER,
    CCD_INK_TEXT,
    CCD_INK_MUTED,
    CCD_INK_RULE,
    CCD_INK_GRID,
    CCD_INK_ACCENT,
    CCD_INK_ASSUMED,
    CCD_INK_USER,
    CCD_INK_SELECTION,
    CCD_INK_EXPOSURE,
    CCD_INK_EXPOSURE_TEXT,
    CCD_INK_INTEGRATION,
    CCD_INK_SWEEP,
    /* One for each CcdSignalGroup, in its order. */
    CCD_INK_SYNC,
    CCD_INK_VERTICAL,
    CCD_INK_HORIZONTAL,
    CCD_INK_SHUTTER,
    CCD_INK_CLAMP,
    CCD_INK_CLOCK,
    CCD_INK_INPUT,
    CCD_INK_COUNT,
} CcdInk;

/* Each from 0 to 1. */
typedef struct {
    double red;
    double green;
    double blue;
} CcdColour;

typedef struct {
    CcdColour inks[CCD_INK_COUNT];
} CcdPalette;

typedef enum {
    CCD_THEME_LIGHT,
    CCD_THEME_DARK,
    CCD_THEME_MONO,
} CcdTheme;

/* "light", "dark" or "mono", in any letter case. */
gboolean ccd_theme_parse(const char *name, CcdTheme *theme, GError **error);

CcdPalette ccd_palette_of(CcdTheme theme);

/* For a desktop theme: the light or the dark palette, whichever suits `paper`, on these colours. */
CcdPalette ccd_palette_on(CcdColour paper, CcdColour text);

/* "paper", "vertical" and so on. */
const char *ccd_ink_name(CcdInk ink);
