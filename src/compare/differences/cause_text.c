/* Puts a cause and its cure into words. */
#include "compare/differences/causes.h"

#include "base/quantity.h"
#include "compare/alignment/aligner.h"
#include "device/value_text.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* The lines at a capture's two ends are only partly in it, and may not show the edge. */
#define PART_LINES 2

/* An edge that comes less often than once in this many lines belongs to the field, not to a line.
 */
#define MAX_LINES_PER_COMMON_EDGE 32

typedef struct {
    const CcdDifferenceGroup *group;
    const CcdComparison *comparison;
    const CcdSetup *setup; /* May be NULL */
    const CcdDevice *device;
    CcdRasterPlace place; /* Of the first difference */
    gboolean is_steady;
    CcdTicks amount; /* The mean, in whole clocks if it is near enough */
    char *names;
    gulong name_count;
} Facts;

/* "12 clocks" or "1 clock to 75 clocks". */
static char *describe_amount(const Facts *facts)
{
    const CcdLateness *const amounts = &facts->group->amounts;
    const CcdFieldShape *const shape = facts->place.shape;

    if (facts->is_steady)
        return ccd_format_ticks_as_clocks(shape, ABS(facts->amount));

    g_autofree char *most = ccd_format_ticks_as_clocks(shape, MAX(-amounts->min, amounts->max));
    return g_strdup_printf(_("up to %s"), most);
}

static char *describe_move(const Facts *facts)
{
    const CcdDifferenceGroup *const group = facts->group;
    const CcdSignal *const signal = &facts->device->signals[group->first.signal];
    const gboolean rises = group->first.after > group->first.before;
    const char *const names = facts->names;
    const gulong count = facts->name_count;
    g_autofree char *amount = describe_amount(facts);
    g_autofree char *how = g_strdup_printf(group->amounts.min > 0   ? _("%s late")
                                           : group->amounts.max < 0 ? _("%s early")
                                                                    : _("%s early or late"),
                                           amount);

    if (group->mixed_edges)
        return g_strdup_printf(ngettext("%s changes %s", "%s change %s", count), names, how);
    if (signal->level_count == 2)
        return g_strdup_printf(rises ? ngettext("%s rises %s", "%s rise %s", count)
                                     : ngettext("%s falls %s", "%s fall %s", count),
                               names, how);
    return g_strdup_printf(rises ? ngettext("%s rises to %s %s", "%s rise to %s %s", count)
                                 : ngettext("%s falls to %s %s", "%s fall to %s %s", count),
                           names, signal->level_names[group->first.after], how);
}

static char *describe_kind(const Facts *facts)
{
    const CcdDifference *const first = &facts->group->first;
    const char *const names = facts->names;
    const gulong count = facts->name_count;
    const gboolean is_more = first->amount > 0;
    g_autofree char *amount = describe_amount(facts);

    switch (first->kind) {
    case CCD_DIFFERENCE_MOVED:
        return describe_move(facts);
    case CCD_DIFFERENCE_MISSING:
        if (first->origin.cause != CCD_CAUSE_PATTERN || first->origin.item == CCD_NONE)
            return g_strdup_printf(ngettext("%s lacks edges", "%s lack edges", count), names);
        return g_strdup_printf(ngettext("%s lacks edges of “%s”", "%s lack edges of “%s”", count),
                               names, facts->device->patterns[first->origin.item].label);
    case CCD_DIFFERENCE_EXTRA:
        return g_strdup_printf(ngettext("%s has extra edges", "%s have extra edges", count), names);
    case CCD_DIFFERENCE_COUNT:
        return g_strdup_printf(
            is_more ? ngettext("%s has too many pulses", "%s have too many pulses", count)
                    : ngettext("%s has too few pulses", "%s have too few pulses", count),
            names);
    case CCD_DIFFERENCE_LINE:
        return g_strdup_printf(is_more ? _("A line is %s too long") : _("A line is %s too short"),
                               amount);
    case CCD_DIFFERENCE_FIELD:
        return g_strdup_printf(is_more ? _("A field is %s too long") : _("A field is %s too short"),
                               amount);
    case CCD_DIFFERENCE_LEVEL:
        return g_strdup_printf(_("%s starts at %s, not %s"), names,
                               facts->device->signals[first->signal].level_names[first->after],
                               facts->device->signals[first->signal].level_names[first->before]);
    case CCD_DIFFERENCE_RATE:
        break;
    }
    return ccd_difference_describe(first, facts->comparison->timeline);
}

/* Takes `what`, and adds where it happens. */
static char *add_place(const Facts *facts, char *what)
{
    g_autofree char *owned = what;
    const CcdDifferenceGroup *const group = facts->group;
    const CcdComparison *const comparison = facts->comparison;
    const CcdRaster *const raster = ccd_timeline_raster(comparison->timeline);
    const gint64 all_lines = ccd_raster_locate(raster, comparison->span.end - 1).total_lines -
                             ccd_raster_locate(raster, comparison->span.start).total_lines + 1;
    const CcdDifferenceKind kind = group->first.kind;
    g_autofree char *place =
        ccd_format_raster_point(ccd_comparison_place(comparison, &group->first));

    if (kind == CCD_DIFFERENCE_LEVEL || kind == CCD_DIFFERENCE_RATE)
        return g_steal_pointer(&owned);
    if (group->lines == 1)
        return g_strdup_printf(_("%s at %s"), what, place);
    if (kind == CCD_DIFFERENCE_LINE || kind == CCD_DIFFERENCE_FIELD)
        return g_strdup_printf(_("%s, %ld times from %s on"), what, (long)group->lines, place);
    if (group->lines >= all_lines - PART_LINES && group->lines > all_lines / 2)
        return g_strdup_printf(_("%s in every line"), what);
    if (group->always && group->lines < all_lines / MAX_LINES_PER_COMMON_EDGE)
        return g_strdup_printf(_("%s every time"), what);
    if (group->always)
        return g_strdup_printf(_("%s in every line that has this edge"), what);
    return g_strdup_printf(_("%s in %ld lines, from %s on"), what, (long)group->lines, place);
}

static char *describe_cause(const Facts *facts)
{
    const char *const names = facts->names;
    const gulong count = facts->name_count;
    const CcdLateness *const amounts = &facts->group->amounts;
    g_autofree char *delay = ccd_format_duration(
        ccd_timeline_seconds(facts->comparison->timeline,
                             llround(fabs(amounts->sum) / (double)amounts->count)),
        3);

    switch (facts->group->shared) {
    case CCD_SHARED_INVERSION:
        return g_strdup_printf(ngettext("%s seems to be inverted", "%s seem to be inverted", count),
                               names);
    case CCD_SHARED_SILENCE:
        return g_strdup_printf(ngettext("%s never moves", "%s never move", count), names);
    case CCD_SHARED_DELAY:
        return g_strdup_printf(
            amounts->sum > 0
                ? ngettext("%s is steadily %s late", "%s are steadily %s late", count)
                : ngettext("%s is steadily %s early", "%s are steadily %s early", count),
            names, delay);
    case CCD_SHARED_PARAMETER:
    case CCD_SHARED_KIND:
        break;
    }
    return add_place(facts, describe_kind(facts));
}

/* Whether that value would put the first edge where it was seen. */
static gboolean value_works(const Facts *facts, double value)
{
    const CcdDifference *const first = &facts->group->first;
    g_autoptr(CcdSetup) setup = ccd_setup_copy(facts->setup);
    const gboolean is_set =
        ccd_parameters_set(setup->parameters, facts->group->cause.parameter, value, NULL, NULL);
    g_autoptr(CcdTimeline) timeline = is_set ? ccd_timeline_new(setup, NULL) : NULL;
    const CcdTicks time = first->time + facts->amount;

    if (timeline == NULL || first->kind != CCD_DIFFERENCE_MOVED)
        return timeline != NULL;
    return ccd_trace_count_edges(ccd_timeline_trace(timeline, first->signal),
                                 (CcdSpan){time, time + 1}) == 1;
}

/* The value that would mend the cause, or NULL if there is none to be sure of. */
static char *find_value(const Facts *facts)
{
    const CcdDifferenceGroup *const group = facts->group;
    const CcdParameter *const parameter = &facts->device->parameters[group->cause.parameter];
    const CcdFieldShape *const shape = facts->place.shape;
    const CcdTicks unit =
        shape->ticks_per_clock * (parameter->unit == CCD_UNIT_LINES ? shape->clocks_per_line : 1);
    const double value = ccd_parameters_value(ccd_timeline_parameters(facts->comparison->timeline),
                                              group->cause.parameter) +
                         round((double)facts->amount / (double)unit);

    return facts->is_steady && facts->amount != 0 && value_works(facts, value)
               ? ccd_format_parameter(parameter, value)
               : NULL;
}

static char *cure_by_parameter(const Facts *facts)
{
    const CcdIndex parameter = facts->group->cause.parameter;
    const char *const name = facts->device->parameters[parameter].name;
    const CcdBasis basis =
        ccd_parameters_basis(ccd_timeline_parameters(facts->comparison->timeline), parameter);
    g_autofree char *value = facts->setup ? find_value(facts) : NULL;

    if (facts->comparison->alignment == NULL)
        return value ? g_strdup_printf(_("To match the other settings, set %s to %s."), name, value)
                     : g_strdup_printf(_("Compare %s in the two files."), name);
    if (basis < CCD_BASIS_USER)
        return g_strdup_printf(_("%s comes from the datasheet, so correct the board."), name);
    if (value == NULL)
        return g_strdup_printf(_("If the board is right, measure %s with --calibrate."), name);
    return g_strdup_printf(basis == CCD_BASIS_ASSUMED
                               ? _("If the board is right, set %s to %s. It is only assumed.")
                               : _("If the board is right, set %s to %s."),
                           name, value);
}

static char *describe_cure(const Facts *facts)
{
    const CcdDifferenceGroup *const group = facts->group;
    const CcdDifferenceKind kind = group->first.kind;
    const gboolean is_length = kind == CCD_DIFFERENCE_LINE || kind == CCD_DIFFERENCE_FIELD;

    if (group->shared == CCD_SHARED_PARAMETER ||
        ((is_length || kind == CCD_DIFFERENCE_MISSING) && group->cause.parameter != CCD_NONE))
        return cure_by_parameter(facts);
    if (facts->comparison->alignment == NULL)
        return g_strdup(_("Compare the settings, parameters and events of the two files."));
    if (group->shared == CCD_SHARED_INVERSION)
        return g_strdup(_("If the probe is beyond an inverter, invert the channel with --map."));
    if (group->shared == CCD_SHARED_SILENCE)
        return g_strdup(
            _("Check the probe and its threshold, and that the settings are the board’s."));
    if (group->shared == CCD_SHARED_DELAY)
        return g_strdup(facts->device->signals[group->first.signal].delay.clock != CCD_NONE
                            ? _("That is beyond the datasheet’s output delay. If a buffer or the "
                                "probe adds it, allow it with --tolerance.")
                            : _("The datasheet states no output delay here. If a driver or the "
                                "probe adds it, allow it with --tolerance."));
    if (kind == CCD_DIFFERENCE_RATE)
        return g_strdup(_("Check oscillator_hz, and the unit of the capture’s times."));
    if (group->lines == 1 &&
        (kind == CCD_DIFFERENCE_MOVED || kind == CCD_DIFFERENCE_COUNT || is_length))
        return g_strdup(_("It happens only once, so look for a glitch on the board or the probe."));
    return g_strdup(group->cause.assumed
                        ? _("Check that the settings and events are the board’s, and then measure "
                            "the assumed numbers with --calibrate.")
                        : _("Check that the settings and events are the board’s. If they are, "
                            "correct the board."));
}

void ccd_group_describe(CcdDifferenceGroup *group, const CcdComparison *comparison,
                        const CcdSetup *setup)
{
    const CcdDevice *const device = ccd_timeline_device(comparison->timeline);
    const CcdLateness *const amounts = &group->amounts;
    const CcdTicks near = comparison->alignment != NULL ? comparison->alignment->tolerance : 0;
    g_autoptr(GString) names = g_string_new(NULL);
    Facts facts = {.group = group,
                   .comparison = comparison,
                   .setup = setup,
                   .device = device,
                   .place = ccd_timeline_locate(comparison->timeline, group->first.time),
                   .is_steady = amounts->max - amounts->min <= 2 * near,
                   .amount = llround(amounts->sum / (double)amounts->count)};
    CcdTicks whole;

    if (ccd_round_to_clocks(comparison, &group->first, facts.amount, &whole) && whole != 0)
        facts.amount = whole;
    for (CcdIndex i = 0; i < device->signal_count; i++) {
        if (group->cause.signals & CCD_SIGNAL_BIT(i))
            g_string_append_printf(names, "%s%s", facts.name_count++ > 0 ? ", " : "",
                                   device->signals[i].name);
    }
    facts.names = names->str;
    /* No assumed edge can explain these two. */
    group->cause.assumed &= group->shared > CCD_SHARED_SILENCE;
    group->cause.time = group->first.time;
    group->cause.signal = group->first.signal;
    group->cause.message = describe_cause(&facts);
    group->cause.cure = describe_cure(&facts);
}
