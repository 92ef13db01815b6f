#include "analysis/checks/judge.h"
#include "analysis/checks/reading.h"
#include "device/expression.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define STEPS_PER_NS 100

typedef struct {
    const CcdWaveforms *waveforms;
    const CcdRule *rule;
    CcdReading reading;
    gboolean is_maximum;
    double limit;
    CcdBasis basis; /* Of the limit */
    double edge_ns;
    double uncertainty; /* By how much the reading may be out */
} Case;

static gboolean is_a_time(const CcdRule *rule)
{
    return rule->measure <= CCD_MEASURE_LEVEL || rule->measure == CCD_MEASURE_STILL_LEAD;
}

static char *amount_text(const CcdRule *rule, double value, gboolean with_sign)
{
    static const char *const units[] = {N_("ns"), N_("µs"), N_("ms"), N_("s")};
    const char *const sign = value < 0 ? "−" : with_sign ? "+" : "";
    gsize unit = 0;

    value = round(fabs(value) * STEPS_PER_NS) / STEPS_PER_NS;
    if (!is_a_time(rule))
        return g_strdup_printf("%s%.0f", sign, value);
    for (; value >= 1000 && unit + 1 < G_N_ELEMENTS(units); unit++)
        value /= 1000;
    return g_strdup_printf("%s%.4g %s", sign, value, _(units[unit]));
}

/* A driver that states its own edge time knows better than the sensor does. */
static double edge_time(const CcdWaveforms *waveforms, const CcdParameters *parameters,
                        const CcdRule *rule)
{
    const CcdDevice *const part = ccd_parameters_device(parameters);
    const double own = ccd_parameters_number(parameters, rule->edge_ns);

    if (own <= 0 || part == waveforms->device)
        return MAX(own, 0);

    const CcdSignal *const driver = ccd_waveforms_probe(waveforms, part, rule->signals[0]).signal;
    return driver != NULL && driver->rise_ns > 0 ? driver->rise_ns : own;
}

/* NULL when the reading settles the matter. */
static char *why_unjudged(Case *item)
{
    const CcdReading *const reading = &item->reading;
    const double needed = item->limit + item->edge_ns;

    if (reading->missing->len > 0) {
        g_ptr_array_add(reading->missing, NULL);
        g_autofree char *names = g_strjoinv(", ", (GStrv)reading->missing->pdata);
        return g_strdup_printf(_("needs %s"), names);
    }
    if (reading->cut_short)
        return g_strdup(item->waveforms->timeline != NULL ? _("too many edges to follow")
                                                          : _("the capture holds only part of it"));
    if (item->waveforms->resolution > 0 && reading->found &&
        (item->is_maximum ? reading->value > needed
                          : reading->value < needed ||
                                item->uncertainty > (needed > 0 ? needed : reading->value))) {
        g_autofree char *step = amount_text(item->rule, item->uncertainty, FALSE);
        return g_strdup_printf(_("the capture’s steps of %s are too coarse"), step);
    }
    return NULL;
}

static void report_fault(const Case *item, const CcdMargin *margin, CcdDiagnostics *diagnostics)
{
    const CcdRule *const rule = item->rule;
    g_autofree char *bound = amount_text(rule, item->limit, FALSE);
    g_autofree char *edge = amount_text(rule, item->edge_ns, FALSE);
    g_autofree char *value =
        item->edge_ns > 0
            ? g_strdup_printf(_("%s, once %s is taken off for an edge"), margin->value, edge)
            : g_strdup(margin->value);
    const CcdDiagnostic finding = {.severity = rule->severity,
                                   .code = rule->code,
                                   .source = rule->source,
                                   .margin = margin->margin,
                                   .assumed = margin->assumed,
                                   .placed = TRUE,
                                   .time = item->reading.time,
                                   .signal = item->reading.signal->name,
                                   .count = item->reading.faults};

    if (rule->measure == CCD_MEASURE_LEVEL && item->reading.value < 0)
        ccd_diagnostics_add(diagnostics, &finding,
                            _("%s: the level is wrong at an edge of %s.%s%s"), rule->label,
                            finding.signal, *rule->help ? " " : "", rule->help);
    else
        ccd_diagnostics_add(diagnostics, &finding,
                            item->is_maximum ? _("%s, on %s: %s, where at most %s is allowed.%s%s")
                                             : _("%s, on %s: %s, where at least %s is needed.%s%s"),
                            rule->label, finding.signal, value, bound, *rule->help ? " " : "",
                            rule->help);
}

static void conclude(Case *item, CcdVerdicts *verdicts)
{
    const CcdRule *const rule = item->rule;
    const CcdReading *const reading = &item->reading;
    const double flat = item->edge_ns > 0 ? MAX(reading->value - item->edge_ns, 0) : reading->value;
    const gboolean broken = reading->faults > 0;
    g_autofree char *uncertainty = broken ? NULL : why_unjudged(item);
    g_autofree char *bound = amount_text(rule, item->limit, FALSE);
    g_autofree char *limit = g_strdup_printf("%s %s", item->is_maximum ? "≤" : "≥", bound);
    g_autofree char *value = amount_text(rule, flat, FALSE);
    const double spare = item->is_maximum ? item->limit - flat : flat - item->limit;
    g_autofree char *room = amount_text(rule, broken ? spare : MAX(spare, 0), TRUE);
    CcdMargin margin = {CCD_STANDING_UNUSED, rule->code, rule->label, NULL, limit,
                        uncertainty,         FALSE};

    if (reading->found) {
        margin.standing = broken ? CCD_STANDING_BROKEN : CCD_STANDING_KEPT;
        margin.value = value;
        margin.margin = uncertainty != NULL ? uncertainty : room;
        /* That a stated width means the flat top is our reading of a lost figure. */
        margin.assumed = reading->assumed || item->basis == CCD_BASIS_ASSUMED ||
                         (broken && item->edge_ns > 0 && reading->value >= item->limit);
    }
    if (uncertainty != NULL)
        margin.standing = CCD_STANDING_UNJUDGED;
    if (broken)
        report_fault(item, &margin, verdicts->diagnostics);
    ccd_verdicts_add(verdicts, &margin);
}

static void judge_limit(const CcdWaveforms *waveforms, const CcdParameters *parameters,
                        const CcdRule *rule, gboolean is_maximum, const GArray *fields,
                        CcdVerdicts *verdicts)
{
    g_autoptr(GPtrArray) missing = g_ptr_array_new();
    const CcdNumber limit = is_maximum ? rule->maximum : rule->minimum;
    const CcdIndex named = ccd_number_parameter(limit, parameters);
    Case item = {.waveforms = waveforms,
                 .rule = rule,
                 .reading = {.missing = missing},
                 .is_maximum = is_maximum,
                 .limit = ccd_parameters_number(parameters, limit),
                 .basis = named == CCD_NONE ? rule->basis : ccd_parameters_basis(parameters, named),
                 .edge_ns = is_maximum ? 0 : edge_time(waveforms, parameters, rule)};

    /* Even a timeline rounds a typed time to a tick. */
    if (is_a_time(rule))
        item.uncertainty = ccd_waveforms_ns(waveforms, MAX(waveforms->resolution, 1));

    const CcdRuleCheck check = {
        waveforms,
        ccd_parameters_device(parameters),
        rule,
        is_maximum,
        item.limit,
        item.limit + item.edge_ns + (is_maximum ? item.uncertainty : -item.uncertainty),
        &item.reading};
    if (rule->measure <= CCD_MEASURE_OVERLAP)
        ccd_measure_holds(&check, fields);
    else if (rule->measure <= CCD_MEASURE_LEVEL)
        ccd_measure_delays(&check, fields);
    else
        ccd_measure_stills(&check);
    conclude(&item, verdicts);
}

void ccd_judge_rules(const CcdWaveforms *waveforms, const CcdParameters *parameters,
                     const CcdProgress *progress, CcdVerdicts *verdicts)
{
    const CcdDevice *const part = ccd_parameters_device(parameters);
    g_autoptr(GArray) fields =
        waveforms->timeline != NULL && part->rule_count > 0
            ? ccd_raster_distinct_fields(ccd_timeline_raster(waveforms->timeline),
                                         waveforms->span.end)
            : NULL;

    for (CcdIndex i = 0; i < part->rule_count; i++) {
        if (!ccd_progress_update(progress, (double)i / part->rule_count, NULL))
            return;
        if (part->rules[i].has_minimum)
            judge_limit(waveforms, parameters, &part->rules[i], FALSE, fields, verdicts);
        if (part->rules[i].has_maximum)
            judge_limit(waveforms, parameters, &part->rules[i], TRUE, fields, verdicts);
    }
}
