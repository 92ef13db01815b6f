#include "analysis/checks/serial_rules.h"

#include "analysis/readout.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define NS_PER_SECOND 1000000000

static const struct {
    const char *code;
    CcdWire wire;
    const char *label;
} times[CCD_SERIAL_TIME_COUNT] = {
    {"serial-data-setup", CCD_WIRE_DATA, N_("the set-up time before the clock’s rise")},
    {"serial-data-hold", CCD_WIRE_DATA, N_("the hold time after the clock’s rise")},
    {"serial-strobe-lead", CCD_WIRE_STROBE, N_("the lead before the clock’s first rise")},
    {"serial-strobe-setup", CCD_WIRE_STROBE, N_("the wait after the clock’s last rise")},
    {"serial-strobe-hold", CCD_WIRE_STROBE, N_("the time from loading to the next word’s clock")},
    {"serial-clock-width", CCD_WIRE_CLOCK, N_("the width of a clock pulse")},
    {"serial-strobe-width", CCD_WIRE_STROBE, N_("the width of the strobe")},
};

static const char *wire_name(const CcdDevice *device, CcdWire wire)
{
    return device->signals[device->serial->wires[wire]].name;
}

static char *format_ns(double nanoseconds)
{
    return fabs(nanoseconds) < 1000 ? g_strdup_printf(_("%.4g ns"), nanoseconds)
                                    : g_strdup_printf(_("%.6g µs"), nanoseconds / 1000);
}

static char *format_ticks(const CcdTimeline *timeline, CcdTicks ticks)
{
    return format_ns(ccd_ticks_to_seconds(ticks, ccd_timeline_ticks_per_second(timeline)) *
                     NS_PER_SECOND);
}

void ccd_serial_report_time(const CcdDevice *device, CcdSerialTime time, double nanoseconds,
                            const CcdDiagnostic *where, const char *cure,
                            CcdDiagnostics *diagnostics)
{
    const gint32 least = device->serial->min_ns[time];
    g_autofree char *length = format_ns(nanoseconds);
    g_autofree char *margin = format_ns(nanoseconds - least);
    CcdDiagnostic finding = *where;

    finding.code = times[time].code;
    finding.source = device->serial->source;
    finding.margin = margin;
    finding.signal = wire_name(device, times[time].wire);
    ccd_diagnostics_add(diagnostics, &finding, _("On %s, %s is %s, but must be at least %d ns. %s"),
                        finding.signal, _(times[time].label), length, least, cure);
}

void ccd_serial_report_rate(const CcdDevice *device, double hertz, const CcdDiagnostic *where,
                            const char *cure, CcdDiagnostics *diagnostics)
{
    const double highest = device->serial->highest_hz;
    g_autofree char *margin = g_strdup_printf(_("%.6g MHz"), (highest - hertz) / 1e6);
    CcdDiagnostic finding = *where;

    finding.code = "serial-clock-rate";
    finding.source = device->serial->source;
    finding.margin = margin;
    finding.signal = wire_name(device, CCD_WIRE_CLOCK);
    ccd_diagnostics_add(diagnostics, &finding,
                        _("%s runs at %.8g MHz, but %.8g MHz is the most. %s"), finding.signal,
                        hertz / 1e6, highest / 1e6, cure);
}

static gboolean rate_is_assumed(const CcdTimeline *timeline)
{
    return ccd_parameters_basis(ccd_timeline_parameters(timeline),
                                ccd_timeline_device(timeline)->serial->rate) == CCD_BASIS_ASSUMED;
}

static void check_rate(const CcdTimeline *timeline, CcdDiagnostics *diagnostics)
{
    const CcdDevice *const device = ccd_timeline_device(timeline);
    const CcdSerialPort *const port = device->serial;
    const double hertz = ccd_parameters_value(ccd_timeline_parameters(timeline), port->rate);
    guint count;
    const CcdSentWord *const words = ccd_timeline_sent_words(timeline, &count);
    const CcdDiagnostic where = {.severity = CCD_SEVERITY_ERROR,
                                 .assumed = rate_is_assumed(timeline),
                                 .placed = count > 0,
                                 .time = count > 0 ? words[0].wire.start : 0};
    g_autofree char *cure = g_strdup_printf(_("Lower %s."), device->parameters[port->rate].name);

    if (port->highest_hz > 0 && hertz > port->highest_hz)
        ccd_serial_report_rate(device, hertz, &where, cure, diagnostics);
    for (CcdSerialTime time = 0; time < CCD_SERIAL_TIME_COUNT; time++) {
        const double nanoseconds = ccd_serial_halves(port, time) * (NS_PER_SECOND / 2.0) / hertz;
        /* This one lies between words, so it needs two of them. */
        if (nanoseconds < port->min_ns[time] && time != CCD_SERIAL_STROBE_HOLD)
            ccd_serial_report_time(device, time, nanoseconds, &where, cure, diagnostics);
    }
}

static void check_spacing(const CcdTimeline *timeline, const CcdSentWord *word,
                          const CcdSentWord *next, CcdTicks half, CcdDiagnostics *diagnostics)
{
    const CcdDevice *const device = ccd_timeline_device(timeline);
    const CcdWordLayout layout = ccd_serial_layout(device->serial, 1);
    const CcdTicks room = next->wire.start - word->strobe - (layout.end - layout.load) * half;
    const CcdTicks to_clock = next->wire.start + (CCD_FIRST_BIT_HALF + 1) * half - word->wire.end;
    const double to_clock_ns =
        (double)to_clock * NS_PER_SECOND / (double)ccd_timeline_ticks_per_second(timeline);
    const gboolean assumed = rate_is_assumed(timeline);
    CcdDiagnostic finding = {.severity = assumed ? CCD_SEVERITY_WARNING : CCD_SEVERITY_ERROR,
                             .assumed = assumed,
                             .placed = TRUE,
                             .time = word->strobe};

    if (to_clock_ns < device->serial->min_ns[CCD_SERIAL_STROBE_HOLD])
        ccd_serial_report_time(device, CCD_SERIAL_STROBE_HOLD, to_clock_ns, &finding,
                               _("Leave more time between the two words."), diagnostics);
    if (room >= 0 || word->strobe == next->strobe)
        return;

    g_autofree char *margin = format_ticks(timeline, room);
    g_autofree char *shortfall = format_ticks(timeline, -room);
    finding.code = "serial-overlap";
    finding.source = _("The three wires carry one word at a time");
    finding.margin = margin;
    finding.signal = wire_name(device, CCD_WIRE_STROBE);
    ccd_diagnostics_add(
        diagnostics, &finding,
        _("Two words overlap on the wires, so the first is drawn early. Move them %s "
          "further apart, give them one time so that they go back to back, or raise %s."),
        shortfall, device->parameters[device->serial->rate].name);
}

/* One occasion of a quiet rule. */
typedef struct {
    CcdSpan held; /* What the datasheet's table asks for */
    CcdTicks end; /* Of what its text advises besides */
    CcdBasis basis;
} Quiet;

/* The rule's occasion in the field of `place`, if it has one that overlaps `span`. */
static gboolean quiet_in_field(const CcdTimeline *timeline, const CcdQuietRule *rule,
                               const CcdRasterPlace *place, CcdSpan span, Quiet *quiet)
{
    const CcdRaster *const raster = ccd_timeline_raster(timeline);
    const CcdTicks hold =
        ccd_scale(rule->hold_ns, ccd_timeline_ticks_per_second(timeline), NS_PER_SECOND);
    CcdSpan line = {place->field.start, place->field.start};
    CcdReadout readout;

    if (rule->place == CCD_QUIET_READOUT_LINE) {
        const CcdRasterPoint point = {place->point.field, place->shape->readout_line, 0};
        const CcdTicks start = ccd_raster_time(raster, point);
        if (span.end <= start || (place->line.start > start && span.start >= start + hold))
            return FALSE;
        line = ccd_raster_locate(raster, start).line;
    }
    *quiet = (Quiet){
        {line.start, line.start + hold}, MAX(line.end, line.start + hold), CCD_BASIS_STATED};
    if (quiet->end <= span.start || quiet->held.start >= span.end)
        return FALSE;
    if (rule->place == CCD_QUIET_FIELD_START)
        return TRUE;
    if (!ccd_readout_next(timeline, line.start, &readout) || readout.first.time >= line.end)
        return FALSE;

    const CcdIndex placing = readout.first.origin.parameters[CCD_ORIGIN_LINE];
    if (placing != CCD_NONE)
        quiet->basis = ccd_parameters_basis(ccd_timeline_parameters(timeline), placing);
    return TRUE;
}

/* The first that overlaps `span`, which starts at `place`. It looks at each field in turn. */
static gboolean find_quiet(const CcdTimeline *timeline, const CcdQuietRule *rule, CcdSpan span,
                           CcdRasterPlace place, Quiet *quiet)
{
    while (!quiet_in_field(timeline, rule, &place, span, quiet)) {
        if (place.field.end >= span.end)
            return FALSE;
        place = ccd_raster_locate(ccd_timeline_raster(timeline), place.field.end);
    }
    return TRUE;
}

static void report_quiet(const CcdTimeline *timeline, const CcdQuietRule *rule,
                         const CcdSentWord *word, CcdSpan active, Quiet quiet,
                         CcdDiagnostics *diagnostics)
{
    /* A strobe within the time breaks the rule at any rate. Otherwise the rate may be to blame. */
    const gboolean breaks_hold = active.start < quiet.held.end;
    const CcdTicks end = breaks_hold ? quiet.held.end : quiet.end;
    const gboolean rests_on_rate =
        rate_is_assumed(timeline) && (word->strobe > end || word->strobe <= quiet.held.start);
    g_autofree char *margin =
        format_ticks(timeline, MAX(quiet.held.start - active.end, active.start - end));
    g_autofree char *hold = format_ns(rule->hold_ns);
    g_autofree char *earlier = format_ticks(timeline, active.end - quiet.held.start);
    g_autofree char *later = format_ticks(timeline, quiet.end - active.start);
    const CcdDiagnostic finding = {
        .severity = breaks_hold && !rests_on_rate ? CCD_SEVERITY_ERROR : CCD_SEVERITY_WARNING,
        .code =
            rule->place == CCD_QUIET_FIELD_START ? "strobe-at-field-start" : "strobe-in-readout",
        .source = rule->source,
        .margin = margin,
        .assumed = rests_on_rate || quiet.basis == CCD_BASIS_ASSUMED,
        .placed = TRUE,
        .time = MAX(active.start, quiet.held.start),
        .signal = wire_name(ccd_timeline_device(timeline), CCD_WIRE_STROBE),
    };
    ccd_diagnostics_add(diagnostics, &finding,
                        rule->place == CCD_QUIET_FIELD_START
                            ? _("A word is on the wires as a field starts, but %s must rest for %s "
                                "from then. Send it %s earlier, or %s later.")
                            : _("A word is on the wires in the readout line, but %s must rest for "
                                "that line’s first %s, and should for all of it. Send it %s "
                                "earlier, or %s later."),
                        finding.signal, hold, earlier, later);
}

static void check_quiet(const CcdTimeline *timeline, const CcdSentWord *word, CcdTicks half,
                        CcdDiagnostics *diagnostics)
{
    const CcdDevice *const device = ccd_timeline_device(timeline);
    const CcdSerialPort *const port = device->serial;
    const CcdWordLayout layout = ccd_serial_layout(port, ccd_serial_bit_count(device, word->word));
    const CcdSpan active = {word->wire.start + layout.strobe_from * half,
                            word->wire.start + layout.strobe_to * half};
    const CcdRasterPlace place = ccd_raster_locate(ccd_timeline_raster(timeline), active.start);
    Quiet quiet;

    for (CcdIndex i = 0; i < port->quiet_rule_count; i++) {
        if (find_quiet(timeline, &port->quiet_rules[i], active, place, &quiet))
            report_quiet(timeline, &port->quiet_rules[i], word, active, quiet, diagnostics);
    }
}

void ccd_serial_diagnose(const CcdTimeline *timeline, CcdDiagnostics *diagnostics)
{
    const CcdSerialPort *const port = ccd_timeline_device(timeline)->serial;
    guint count;
    const CcdSentWord *const words = ccd_timeline_sent_words(timeline, &count);
    const CcdSentWord *former = NULL;

    if (port == NULL)
        return;

    const CcdTicks half = ccd_serial_half_period(ccd_timeline_parameters(timeline));
    check_rate(timeline, diagnostics);
    for (guint i = 0; i < count; i++) {
        if (words[i].wire.start == words[i].wire.end)
            continue;
        if (former != NULL)
            check_spacing(timeline, former, &words[i], half, diagnostics);
        if (port->quiet_rule_count > 0)
            check_quiet(timeline, &words[i], half, diagnostics);
        former = &words[i];
    }
}

gboolean ccd_serial_next_free(const CcdTimeline *timeline, CcdSpan span, CcdSpan *free_time)
{
    const CcdSerialPort *const port = ccd_timeline_device(timeline)->serial;

    for (gboolean moved = TRUE; moved && span.start < span.end;) {
        *free_time = span;
        moved = FALSE;
        for (CcdIndex i = 0; port != NULL && i < port->quiet_rule_count && !moved; i++) {
            const CcdQuietRule *const rule = &port->quiet_rules[i];
            const CcdRasterPlace place =
                ccd_raster_locate(ccd_timeline_raster(timeline), span.start);
            Quiet quiet;
            if (!find_quiet(timeline, rule, *free_time, place, &quiet))
                continue;
            moved = quiet.held.start <= span.start;
            if (moved)
                span.start = quiet.end;
            else
                free_time->end = quiet.held.start;
        }
    }
    return span.start < span.end;
}

static void start_after_pin(const CcdTimeline *timeline, CcdIndex pin, CcdTicks sent,
                            CcdSpan *window)
{
    const CcdDevice *const device = ccd_timeline_device(timeline);
    CcdEdge edge;

    for (CcdIndex i = 0; pin != CCD_NONE && i < device->signal_count; i++) {
        if (device->signals[i].follows == pin &&
            ccd_trace_previous_edge(ccd_timeline_trace(timeline, i), sent + 1, &edge))
            window->start = MAX(window->start, edge.time);
    }
}

gboolean ccd_serial_write_window(const CcdTimeline *timeline, guint event, CcdSpan *window)
{
    const CcdSerialPort *const port = ccd_timeline_device(timeline)->serial;
    const CcdTicks sent = ccd_timeline_outcome(timeline, event)->sent;

    if (!ccd_timeline_write_window(timeline, event, window))
        return FALSE;
    window->start = MAX(window->start, ccd_timeline_first_cycle(timeline).start);
    if (port != NULL) {
        start_after_pin(timeline, port->reset_pin, sent, window);
        start_after_pin(timeline, port->parallel_pin, sent, window);
        window->end -= (CcdTicks)ceil((double)port->latch_delay_ns / NS_PER_SECOND *
                                      (double)ccd_timeline_ticks_per_second(timeline));
    }
    return TRUE;
}
