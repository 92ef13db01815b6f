#include "base/ticks.h"

gint64 ccd_scale(gint64 value, gint64 multiplier, gint64 divisor)
{
    const CcdWide product = (CcdWide)value * multiplier + divisor / 2;
    const CcdWide quotient = product / divisor - (product % divisor < 0);

    return (gint64)CLAMP(quotient, (CcdWide)G_MININT64, (CcdWide)G_MAXINT64);
}

gint64 ccd_floor_divide(gint64 value, gint64 divisor)
{
    return value / divisor - (value % divisor < 0);
}

CcdTicks ccd_ticks_from_seconds(CcdSeconds seconds, gint64 ticks_per_second)
{
    return ccd_scale(seconds.numerator, ticks_per_second, seconds.denominator);
}

double ccd_ticks_to_seconds(CcdTicks ticks, gint64 ticks_per_second)
{
    return (double)((long double)ticks / (long double)ticks_per_second);
}

gboolean ccd_seconds_within_timeline(CcdSeconds seconds)
{
    const CcdWide longest = (CcdWide)seconds.denominator * CCD_MAX_TIMELINE_S;

    return seconds.numerator <= longest && seconds.numerator >= -longest;
}
