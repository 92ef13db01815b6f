#include "scene/palette.h"

#include "base/error.h"

#include <glib/gi18n-lib.h>

static const struct {
    const char *name;
    guint32 rgb[3]; /* For each CcdTheme */
} inks[CCD_INK_COUNT] = {
    [CCD_INK_PAPER] = {"paper", {0xFFFFFF, 0x1C1F24, 0xFFFFFF}},
    [CCD_INK_TEXT] = {"text", {0x1C2430, 0xE7EAEE, 0x000000}},
    [CCD_INK_MUTED] = {"muted", {0x636D7C, 0x9CA5B2, 0x404040}},
    [CCD_INK_RULE] = {"rule", {0xD3D8DF, 0x454B55, 0xB0B0B0}},
    [CCD_INK_GRID] = {"grid", {0xECEFF3, 0x2B2F36, 0xE4E4E4}},
    [CCD_INK_ACCENT] = {"accent", {0x1A5FB4, 0x78AEED, 0x000000}},
    [CCD_INK_ASSUMED] = {"assumed", {0xA85F00, 0xF0B055, 0x000000}},
    [CCD_INK_USER] = {"user", {0x00767E, 0x5FD4DC, 0x000000}},
    [CCD_INK_SELECTION] = {"selection", {0xE0443A, 0xFF7B6E, 0x505050}},
    [CCD_INK_EXPOSURE] = {"exposure", {0xF6D572, 0xD9B44A, 0xCCCCCC}},
    [CCD_INK_EXPOSURE_TEXT] = {"exposure-text", {0x1C2430, 0x15171B, 0x000000}},
    [CCD_INK_INTEGRATION] = {"integration", {0xD9A400, 0xD9B44A, 0x707070}},
    [CCD_INK_SWEEP] = {"sweep", {0x0E8A9A, 0x56C2D1, 0x000000}},
    [CCD_INK_SYNC] = {"sync", {0x1C2430, 0xD5DAE1, 0x000000}},
    [CCD_INK_VERTICAL] = {"vertical", {0x1558B0, 0x78AEED, 0x000000}},
    [CCD_INK_HORIZONTAL] = {"horizontal", {0x1F7544, 0x6FD19A, 0x000000}},
    [CCD_INK_SHUTTER] = {"shutter", {0x7536AD, 0xC79BF2, 0x000000}},
    [CCD_INK_CLAMP] = {"clamp", {0x1F7544, 0x6FD19A, 0x000000}},
    [CCD_INK_CLOCK] = {"clock", {0x4A5A70, 0xA4B4CA, 0x000000}},
    [CCD_INK_INPUT] = {"input", {0xAD2F55, 0xF291AE, 0x000000}},
};

gboolean ccd_theme_parse(const char *name, CcdTheme *theme, GError **error)
{
    static const char *const names[] = {"light", "dark", "mono", NULL};

    return ccd_name_parse(names, name, _("There is no theme “%s”."), theme, error);
}

CcdPalette ccd_palette_of(CcdTheme theme)
{
    CcdPalette palette;

    for (guint i = 0; i < CCD_INK_COUNT; i++) {
        guint32 rgb = inks[i].rgb[theme];

        palette.inks[i] =
            (CcdColour){(rgb >> 16) / 255.0, ((rgb >> 8) & 0xFF) / 255.0, (rgb & 0xFF) / 255.0};
    }
    return palette;
}

static CcdColour mix(CcdColour from, CcdColour to, double share)
{
    return (CcdColour){from.red + (to.red - from.red) * share,
                       from.green + (to.green - from.green) * share,
                       from.blue + (to.blue - from.blue) * share};
}

CcdPalette ccd_palette_on(CcdColour paper, CcdColour text)
{
    double luma = 0.2126 * paper.red + 0.7152 * paper.green + 0.0722 * paper.blue;
    CcdPalette palette = ccd_palette_of(luma < 0.5 ? CCD_THEME_DARK : CCD_THEME_LIGHT);

    palette.inks[CCD_INK_PAPER] = paper;
    palette.inks[CCD_INK_TEXT] = text;
    palette.inks[CCD_INK_SYNC] = text;
    palette.inks[CCD_INK_MUTED] = mix(paper, text, 0.68);
    palette.inks[CCD_INK_RULE] = mix(paper, text, 0.19);
    palette.inks[CCD_INK_GRID] = mix(paper, text, 0.07);
    return palette;
}

const char *ccd_ink_name(CcdInk ink)
{
    return inks[ink].name;
}
