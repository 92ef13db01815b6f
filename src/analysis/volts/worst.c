#include "analysis/volts/worst.h"

#include "base/quantity.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define DIGITS 3

/* Rounded, so that the difference of two rails can lie exactly on a limit. */
#define ROOM_STEPS 1e6

double ccd_bounds_room(const CcdBounds *bounds, double value)
{
    return round(ROOM_STEPS * MIN(value - bounds->minimum, bounds->maximum - value)) / ROOM_STEPS;
}

gboolean ccd_worst_case_yields(const CcdWorstCase *worst, double room)
{
    return isfinite(room) && (!worst->found || room < worst->room);
}

void ccd_worst_case_set(CcdWorstCase *worst, double value, double room, CcdTicks time,
                        const CcdSignal *signal)
{
    worst->found = TRUE;
    worst->value = value;
    worst->room = room;
    worst->time = time;
    worst->signal = signal;
}

static char *amount_text(CcdAmount amount, double value, const char *plus)
{
    const double size = fabs(value);
    const double to_millivolts = round(size * 1000) / 1000;
    g_autofree char *text =
        amount == CCD_AMOUNT_VOLTS      ? ccd_format_with_unit(to_millivolts, DIGITS + 1, "V")
        : amount == CCD_AMOUNT_FRACTION ? ccd_format_with_unit(100 * size, DIGITS, "%")
                                        : ccd_format_duration(size * 1e-9, DIGITS);
    const gboolean is_zero = amount == CCD_AMOUNT_VOLTS && to_millivolts == 0 && *plus == '\0';

    return g_strconcat(value < 0 && !is_zero ? "−" : plus, text, NULL);
}

static char *limit_text(const CcdWorstCase *worst)
{
    const CcdBounds *const bounds = &worst->bounds;

    if (isinf(bounds->minimum) || isinf(bounds->maximum)) {
        const gboolean is_upper = isinf(bounds->minimum) != 0;
        g_autofree char *bound =
            amount_text(worst->amount, is_upper ? bounds->maximum : bounds->minimum, "");
        return g_strdup_printf("%s %s", is_upper ? "≤" : "≥", bound);
    }

    g_autofree char *least = amount_text(worst->amount, bounds->minimum, "");
    g_autofree char *most = amount_text(worst->amount, bounds->maximum, "");
    return g_strdup_printf(_("%s to %s"), least, most);
}

static void report_fault(const CcdWorstCase *worst, const CcdMargin *margin,
                         CcdDiagnostics *diagnostics)
{
    const CcdBounds *const bounds = &worst->bounds;
    const gboolean is_over = worst->value > bounds->maximum;
    g_autofree char *bound =
        amount_text(worst->amount, is_over ? bounds->maximum : bounds->minimum, "");
    g_autofree char *what =
        worst->other != NULL ? g_strdup_printf(_("%s, on %s against %s"), bounds->label,
                                               worst->signal->name, worst->other->name)
        : worst->signal != NULL
            ? g_strdup_printf(_("%s, on %s"), bounds->label, worst->signal->name)
            : g_strdup(bounds->label);
    const CcdDiagnostic finding = {.severity = worst->drive_is_assumed
                                                   ? MIN(bounds->severity, CCD_SEVERITY_WARNING)
                                                   : bounds->severity,
                                   .code = bounds->code,
                                   .source = bounds->source,
                                   .margin = margin->margin,
                                   .assumed = margin->assumed,
                                   .placed = worst->signal != NULL,
                                   .time = worst->time,
                                   .signal = worst->signal != NULL ? worst->signal->name : NULL};

    ccd_diagnostics_add(diagnostics, &finding,
                        is_over ? _("%s: %s, where at most %s is allowed.%s%s")
                                : _("%s: %s, where at least %s is needed.%s%s"),
                        what, margin->value, bound, *bounds->help ? " " : "", bounds->help);
}

void ccd_worst_case_conclude(const CcdWorstCase *worst, CcdVerdicts *verdicts)
{
    g_autofree char *limit = limit_text(worst);
    g_autofree char *value = worst->found ? amount_text(worst->amount, worst->value, "") : NULL;
    g_autofree char *room = worst->found ? amount_text(worst->amount, worst->room, "+") : NULL;
    CcdMargin margin = {.standing = worst->found ? CCD_STANDING_KEPT : CCD_STANDING_UNUSED,
                        .code = worst->bounds.code,
                        .label = worst->bounds.label,
                        .value = value,
                        .limit = limit,
                        .margin = room,
                        .assumed = worst->found && (worst->assumed || worst->drive_is_assumed ||
                                                    worst->bounds.basis == CCD_BASIS_ASSUMED)};

    if (worst->found && worst->room < 0) {
        margin.standing = CCD_STANDING_BROKEN;
        report_fault(worst, &margin, verdicts->diagnostics);
    } else if (worst->unjudged != NULL) {
        margin.standing = CCD_STANDING_UNJUDGED;
        margin.margin = worst->unjudged;
    }
    ccd_verdicts_add(verdicts, &margin);
}
