#include "app/widgets/palette.h"

static CcdColour colour_of(const GdkRGBA *rgba)
{
    return (CcdColour){rgba->red, rgba->green, rgba->blue};
}

CcdPalette ccd_widget_palette(GtkWidget *widget)
{
    GtkStyleContext *style = gtk_widget_get_style_context(widget);
    GdkRGBA paper;
    GdkRGBA text;

    if (!gtk_style_context_lookup_color(style, "theme_base_color", &paper) ||
        !gtk_style_context_lookup_color(style, "theme_text_color", &text))
        return ccd_palette_of(CCD_THEME_LIGHT);
    return ccd_palette_on(colour_of(&paper), colour_of(&text));
}

CcdPalette ccd_panel_palette(GtkWidget *widget)
{
    CcdPalette palette = ccd_widget_palette(widget);
    GdkRGBA side;

    if (gtk_style_context_lookup_color(gtk_widget_get_style_context(widget), "ccd_side", &side))
        palette.inks[CCD_INK_PAPER] = colour_of(&side);
    return palette;
}
