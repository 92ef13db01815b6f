#include "app/panels/exposure/shutter_text.h"

#include <glib/gi18n-lib.h>

#include "base/quantity.h"

/* Enough to tell neighbouring settings of a slow shutter apart. */
#define LONG_DIGITS 6
#define DIGITS 4

char *ccd_shutter_text_exposure(double exposure_s, CcdAssumedFigures assumed)
{
    g_autofree char *text = ccd_format_duration(exposure_s, exposure_s >= 1 ? LONG_DIGITS : DIGITS);

    return g_strconcat(assumed.exposure ? "≈ " : "", text, NULL);
}

char *ccd_shutter_text_frame_rate(double frame_rate_hz, CcdAssumedFigures assumed)
{
    g_autofree char *number = ccd_format_number(frame_rate_hz, DIGITS);
    g_autofree char *text = g_strdup_printf(_("%s fps"), number);

    return g_strconcat(assumed.frame_rate ? "≈ " : "", text, NULL);
}
