#include "app/panels/exposure/shutter_text.h"

#include <glib/gi18n-lib.h>

#include "base/quantity.h"

/* Enough to tell neighbouring settings of a slow shutter apart. */
#define LONG_DIGITS 6
#define DIGITS 4

CcdDoubts ccd_shutter_doubts(const CcdShutter *shutter, const CcdShutterPoint *point)
{
    g_autofree gint32 *values =
        g_memdup2(shutter->values, (gsize)shutter->device->setting_count * sizeof(gint32));
    CcdFigures figures;
    CcdAssumptions assumptions;

    ccd_shutter_point_apply(point, values);
    if (!ccd_figures_measure(shutter->parameters, values, &figures, NULL))
        return (CcdDoubts){TRUE, TRUE};
    ccd_assumptions_find(shutter->parameters, values, &figures, &assumptions);

    const CcdDoubts doubts = {assumptions.exposure->len > 0, assumptions.frame_rate->len > 0};
    ccd_assumptions_clear(&assumptions);
    return doubts;
}

char *ccd_shutter_text_exposure(double exposure_s, CcdDoubts doubts)
{
    g_autofree char *text = ccd_format_duration(exposure_s, exposure_s >= 1 ? LONG_DIGITS : DIGITS);

    return g_strconcat(doubts.exposure ? "≈ " : "", text, NULL);
}

char *ccd_shutter_text_frame_rate(double frame_rate_hz, CcdDoubts doubts)
{
    g_autofree char *number = ccd_format_number(frame_rate_hz, DIGITS);
    g_autofree char *text = g_strdup_printf(_("%s fps"), number);

    return g_strconcat(doubts.frame_rate ? "≈ " : "", text, NULL);
}
