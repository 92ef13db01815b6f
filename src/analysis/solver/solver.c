#include "analysis/solver/solver.h"

#include "base/error.h"

#include <glib/gi18n-lib.h>

/* The best settings seen so far at or below the target, and at or above it. */
typedef struct {
    CcdShutter *shutter;
    CcdTicks target;
    gboolean has_below;
    gboolean has_above;
    CcdShutterPoint below;
    CcdShutterPoint above;
} Bracket;

static gboolean is_better(const CcdShutterPoint *point, const CcdShutterPoint *best,
                          CcdTicks target)
{
    const CcdTicks gain = ABS(best->exposure_ticks - target) - ABS(point->exposure_ticks - target);

    return gain > 0 || (gain == 0 && point->frame_rate_hz > best->frame_rate_hz);
}

static CcdTicks consider(Bracket *bracket, const CcdShutterRange *range, gint32 coarse, gint32 fine)
{
    const CcdShutterPoint point = ccd_shutter_point(bracket->shutter, range, coarse, fine);

    if (point.exposure_ticks <= bracket->target &&
        (!bracket->has_below || is_better(&point, &bracket->below, bracket->target))) {
        bracket->below = point;
        bracket->has_below = TRUE;
    }
    if (point.exposure_ticks >= bracket->target &&
        (!bracket->has_above || is_better(&point, &bracket->above, bracket->target))) {
        bracket->above = point;
        bracket->has_above = TRUE;
    }
    return point.exposure_ticks;
}

/* Every setting tried is considered, so it is enough to close in on the target. */
static void search_fine(Bracket *bracket, const CcdShutterRange *range, gint32 coarse)
{
    gint32 low = range->fine.minimum;
    gint32 high = range->fine.maximum;
    const gboolean low_is_short = consider(bracket, range, coarse, low) < bracket->target;

    if ((consider(bracket, range, coarse, high) < bracket->target) == low_is_short)
        return;
    while (high - low > 1) {
        const gint32 middle = low + (high - low) / 2;
        if ((consider(bracket, range, coarse, middle) < bracket->target) == low_is_short)
            low = middle;
        else
            high = middle;
    }
}

static void search_range(Bracket *bracket, const CcdShutterRange *range)
{
    gint32 low = range->coarse.minimum;

    /* To the first coarse value that can reach the target. */
    for (gint32 high = range->coarse.maximum; low < high;) {
        const gint32 middle = low + (high - low) / 2;
        if (consider(bracket, range, middle, range->fine.minimum) < bracket->target &&
            consider(bracket, range, middle, range->fine.maximum) < bracket->target)
            low = middle + 1;
        else
            high = middle;
    }

    /* Its neighbours' exposures can overlap its own by a line or so. */
    for (gint32 coarse = MAX(low - 1, range->coarse.minimum);
         coarse <= MIN(low + 1, range->coarse.maximum); coarse++)
        search_fine(bracket, range, coarse);
}

static Bracket bracket_target(CcdShutter *shutter, CcdTicks target)
{
    Bracket bracket = {.shutter = shutter, .target = target};

    for (gint32 i = 0; i < shutter->scheme.range_count; i++)
        search_range(&bracket, &shutter->scheme.ranges[i]);
    return bracket;
}

static CcdShutterPoint nearest_of(const Bracket *bracket)
{
    const gboolean above_wins =
        !bracket->has_below ||
        (bracket->has_above && is_better(&bracket->above, &bracket->below, bracket->target));

    return above_wins ? bracket->above : bracket->below;
}

gboolean ccd_solver_solve(CcdShutter *shutter, CcdSeconds target, CcdSolution *solution,
                          GError **error)
{
    const gint64 second =
        ccd_parameters_oscillator_hz(shutter->parameters) * CCD_TICKS_PER_OSCILLATOR;

    if (target.numerator <= 0) {
        g_set_error_literal(error, CCD_ERROR, CCD_ERROR_BAD_VALUE,
                            _("an exposure must be longer than 0"));
        return FALSE;
    }

    const Bracket around = bracket_target(shutter, ccd_ticks_from_seconds(target, second));
    const CcdShutterPoint nearest = nearest_of(&around);
    const Bracket shorter = bracket_target(shutter, nearest.exposure_ticks - 1);
    const Bracket longer = bracket_target(shutter, nearest.exposure_ticks + 1);
    *solution = (CcdSolution){
        .nearest = nearest,
        .error_s = ccd_ticks_to_seconds(nearest.exposure_ticks - around.target, second),
        .has_shorter = shorter.has_below,
        .has_longer = longer.has_above,
        .shorter = shorter.below,
        .longer = longer.above,
    };
    if (!around.has_below || !around.has_above)
        solution->reach = around.has_below ? CCD_REACH_TOO_LONG : CCD_REACH_TOO_SHORT;
    return TRUE;
}

CcdShutterPoint ccd_solver_nearest_fast(CcdShutter *shutter, CcdTicks target)
{
    Bracket bracket = {.shutter = shutter, .target = target};

    for (gint32 i = 0; i < shutter->scheme.range_count; i++)
        search_fine(&bracket, &shutter->scheme.ranges[i], shutter->scheme.ranges[i].coarse.minimum);
    return nearest_of(&bracket);
}
