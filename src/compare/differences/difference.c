#include "compare/differences/difference.h"

#include "base/quantity.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* Three digits show tenths of a clock only below this. */
#define MAX_FRACTIONAL_CLOCKS 100

void ccd_difference_blame(CcdDifference *difference, const CcdTimeline *timeline,
                          const CcdOrigin *origin)
{
    const CcdParameters *const parameters = ccd_timeline_parameters(timeline);

    difference->assumed |= ccd_parameters_origin_basis(parameters, origin) == CCD_BASIS_ASSUMED;
    for (int role = 0; role < CCD_ORIGIN_ROLE_COUNT && difference->parameter == CCD_NONE; role++) {
        if (origin->parameters[role] != CCD_NONE &&
            ccd_parameters_basis(parameters, origin->parameters[role]) == CCD_BASIS_ASSUMED)
            difference->parameter = origin->parameters[role];
    }
}

void ccd_difference_blame_around(CcdDifference *difference, const CcdTimeline *timeline,
                                 CcdTicks time)
{
    const CcdTrace *const trace = ccd_timeline_trace(timeline, difference->signal);
    CcdEdge edge;

    if (ccd_trace_next_edge(trace, time, &edge))
        ccd_difference_blame(difference, timeline, &edge.origin);
    if (ccd_trace_previous_edge(trace, time + 1, &edge))
        ccd_difference_blame(difference, timeline, &edge.origin);
    difference->parameter = CCD_NONE;
}

const char *ccd_difference_kind_name(CcdDifferenceKind kind)
{
    static const char *const names[] = {"moved", "missing", "extra", "level",
                                        "count", "line",    "field", "rate"};

    return names[kind];
}

char *ccd_format_ticks_as_clocks(const CcdFieldShape *shape, CcdTicks ticks)
{
    const double clocks = round(10 * (double)ticks / (double)shape->ticks_per_clock) / 10;
    const gint64 whole = llround(clocks);

    if (clocks < MAX_FRACTIONAL_CLOCKS && clocks != (double)whole) {
        g_autofree char *number = ccd_format_number(clocks, 3);
        return g_strdup_printf(_("%s clocks"), number);
    }
    return ccd_field_shape_format_clocks(shape, whole);
}

/* "2 clocks (111 ns)", or in lines when it is long. */
static char *describe_length(const CcdDifference *difference, const CcdTimeline *timeline)
{
    const CcdTicks ticks = ABS(difference->amount);
    g_autofree char *count =
        ccd_format_ticks_as_clocks(ccd_timeline_locate(timeline, difference->time).shape, ticks);
    g_autofree char *time = ccd_format_duration(ccd_timeline_seconds(timeline, ticks), 3);

    return g_strdup_printf("%s (%s)", count, time);
}

static char *describe_edge(const CcdDifference *difference, const CcdSignal *signal)
{
    const gboolean rises = difference->after > difference->before;

    if (signal->level_count == 2)
        return g_strdup(rises ? _("Rise") : _("Fall"));
    return g_strdup_printf(rises ? _("Rise to %s") : _("Fall to %s"),
                           signal->level_names[difference->after]);
}

char *ccd_difference_describe(const CcdDifference *difference, const CcdTimeline *timeline)
{
    const CcdSignal *const signal = &ccd_timeline_device(timeline)->signals[difference->signal];
    const gboolean late = difference->amount > 0;
    g_autofree char *edge = describe_edge(difference, signal);
    g_autofree char *length = describe_length(difference, timeline);
    g_autofree char *percent = ccd_format_number(fabs((double)difference->amount) / 1e4, 3);

    switch (difference->kind) {
    case CCD_DIFFERENCE_MOVED:
        return g_strdup_printf(late ? _("%s is %s late") : _("%s is %s early"), edge, length);
    case CCD_DIFFERENCE_MISSING:
        return g_strdup_printf(_("%s is missing"), edge);
    case CCD_DIFFERENCE_EXTRA:
        return g_strdup_printf(_("%s is extra"), edge);
    case CCD_DIFFERENCE_LEVEL:
        return g_strdup_printf(_("Starts at %s, not %s"), signal->level_names[difference->after],
                               signal->level_names[difference->before]);
    case CCD_DIFFERENCE_COUNT:
        return g_strdup_printf(_("Pulses in the line: %ld, not %ld"),
                               (long)(difference->expected + difference->amount),
                               (long)difference->expected);
    case CCD_DIFFERENCE_LINE:
        return g_strdup_printf(late ? _("The line before is %s too long")
                                    : _("The line before is %s too short"),
                               length);
    case CCD_DIFFERENCE_FIELD:
        return g_strdup_printf(late ? _("The field before is %s too long")
                                    : _("The field before is %s too short"),
                               length);
    case CCD_DIFFERENCE_RATE:
        break;
    }
    return g_strdup_printf(late ? _("Everything runs %s%% fast") : _("Everything runs %s%% slow"),
                           percent);
}
