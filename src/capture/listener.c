#include "capture/listener.h"

#include "analysis/checks/serial_rules.h"

#include <glib/gi18n-lib.h>

#define NEVER (-CCD_TICKS_HORIZON)
#define EDGES_BETWEEN_UPDATES 65536

typedef struct {
    CcdEdgeIterator *edges;
    CcdTicks next; /* CCD_TICKS_HORIZON after the last */
    CcdLevel next_level;
    CcdLevel level;
    CcdTicks changed;
} Wire;

typedef struct {
    const CcdDevice *device;
    const CcdSerialPort *port;
    const CcdMatching *matching;
    CcdDecoding *decoding;
    GArray *words;
    CcdLevel sampling_level;
    guint length;
    Wire wires[CCD_WIRE_COUNT];

    guint64 shifted;      /* The latest bit is bit 0 */
    guint64 count;        /* Of bits since the last word */
    CcdTicks sampled[64]; /* When each came, by its count */
    CcdTicks last_sample;
    CcdTicks loaded;
    gboolean began_in_sight;
} Listener;

static double nanoseconds(const Listener *listener, CcdTicks ticks)
{
    return (double)ticks * 1e9 / (double)listener->matching->capture->ticks_per_second;
}

/* A time is known only to a sample period. Two edges in one sample cannot be told apart at all. */
static void check_time(const Listener *listener, CcdSerialTime time, CcdTicks from, CcdTicks to)
{
    const gint32 least = listener->port->min_ns[time];
    const double measured = nanoseconds(listener, to - from);
    const double step = nanoseconds(listener, listener->matching->capture->resolution);

    if (from == NEVER || measured >= least)
        return;

    const gboolean is_sure = measured + step <= least;
    const CcdDiagnostic where = {.severity = is_sure || to == from ? CCD_SEVERITY_ERROR
                                                                   : CCD_SEVERITY_WARNING,
                                 .placed = TRUE,
                                 .time = to};
    g_autofree char *caveat = g_strdup_printf(_("The capture resolves only %.4g ns: check the "
                                                "clock’s phase, and sample faster to be sure."),
                                              step);
    ccd_serial_report_time(listener->device, time, measured, &where,
                           is_sure ? _("Slow the port down, or change its clock’s phase.") : caveat,
                           listener->decoding->diagnostics);
}

/* Over a byte, so that one sample period matters little, yet pauses between bytes hide nothing. */
static void check_rate(const Listener *listener, CcdTicks now)
{
    const guint periods = 7;

    if (listener->port->highest_hz == 0 || listener->count < periods)
        return;

    const CcdTicks taken = now - listener->sampled[(listener->count - periods) % 64];
    const CcdDiagnostic where = {.severity = CCD_SEVERITY_ERROR, .placed = TRUE, .time = now};
    if (periods * 1e9 / nanoseconds(listener, taken + listener->matching->capture->resolution) >
        listener->port->highest_hz)
        ccd_serial_report_rate(listener->device, periods * 1e9 / nanoseconds(listener, taken),
                               &where, _("Slow the port down."), listener->decoding->diagnostics);
}

static gboolean is_selected(const Listener *listener)
{
    return listener->port->form != CCD_STROBE_FRAME || listener->wires[CCD_WIRE_STROBE].level == 0;
}

static void hear_clock(Listener *listener, CcdTicks now)
{
    const Wire *const wires = listener->wires;
    const gboolean samples = wires[CCD_WIRE_CLOCK].next_level == listener->sampling_level;

    if (samples && listener->count == 0)
        check_time(listener, CCD_SERIAL_STROBE_HOLD, listener->loaded, now);
    if (!is_selected(listener))
        return;
    check_time(listener, CCD_SERIAL_CLOCK_WIDTH, wires[CCD_WIRE_CLOCK].changed, now);
    if (!samples)
        return;
    if (listener->count == 0 && listener->port->form == CCD_STROBE_FRAME)
        check_time(listener, CCD_SERIAL_STROBE_LEAD, wires[CCD_WIRE_STROBE].changed, now);
    check_time(listener, CCD_SERIAL_DATA_SETUP, wires[CCD_WIRE_DATA].changed, now);
    check_rate(listener, now);
    listener->shifted = listener->shifted << 1 | wires[CCD_WIRE_DATA].level;
    listener->last_sample = listener->sampled[listener->count++ % 64] = now;
}

static void report_length(const Listener *listener, CcdTicks now)
{
    CcdDiagnostics *const diagnostics = listener->decoding->diagnostics;
    const gboolean is_short = listener->count < listener->length;
    CcdDiagnostic finding = {
        .severity = is_short ? CCD_SEVERITY_ERROR : CCD_SEVERITY_WARNING,
        .code = "serial-word-length",
        .assumed = !is_short,
        .placed = TRUE,
        .time = now,
        .signal = listener->device->signals[listener->port->wires[CCD_WIRE_STROBE]].name,
    };

    if (is_short && !listener->began_in_sight) {
        finding.severity = CCD_SEVERITY_WARNING;
        finding.code = "serial-word-cut";
        ccd_diagnostics_add(
            diagnostics, &finding, "%s",
            _("The capture starts or ends within a word, which is left out. Capture "
              "for longer to see it."));
    } else if (is_short) {
        ccd_diagnostics_add(
            diagnostics, &finding,
            _("%s loads after %llu bits, but a word has %u, so it is left out. Send "
              "the whole word before the strobe rises."),
            finding.signal, (unsigned long long)listener->count, listener->length);
    } else {
        ccd_diagnostics_add(
            diagnostics, &finding,
            _("%s loads after %llu bits, but a word has %u. The last ones are taken. "
              "Send no more than fill the word’s bytes."),
            finding.signal, (unsigned long long)listener->count, listener->length);
    }
}

static void load(Listener *listener, CcdTicks now)
{
    const guint length = listener->length;

    if (listener->count > 0 &&
        (listener->count < length || listener->count > length + ccd_spelling_padding(length)))
        report_length(listener, now);
    if (listener->count >= length) {
        const CcdHeardWord word = {
            now, ccd_serial_wire_order(listener->decoding->parameters,
                                       ccd_bits_reverse(listener->shifted, length), length)};
        g_array_append_val(listener->words, word);
        ccd_decoding_add(listener->decoding, word.bits,
                         &(CcdDiagnostic){.placed = TRUE, .time = now});
    }
    listener->loaded = now;
    listener->count = 0;
    listener->began_in_sight = TRUE;
}

static void hear_strobe(Listener *listener, CcdTicks now)
{
    const Wire *const strobe = &listener->wires[CCD_WIRE_STROBE];
    const CcdStrobeForm form = listener->port->form;
    const gboolean rises = strobe->next_level > 0;

    if (listener->count > 0 && rises == (form != CCD_STROBE_LOW_PULSE))
        check_time(listener, CCD_SERIAL_STROBE_SETUP, listener->last_sample, now);
    if (rises == (form != CCD_STROBE_HIGH_PULSE))
        check_time(listener, CCD_SERIAL_STROBE_WIDTH, strobe->changed, now);
    if (rises)
        load(listener, now);
    else if (form == CCD_STROBE_FRAME)
        listener->began_in_sight = TRUE;
}

static void fetch(Wire *wire)
{
    if (!ccd_edge_iterator_next(wire->edges, &wire->next, &wire->next_level))
        wire->next = CCD_TICKS_HORIZON;
}

/* Of edges in one sample, the data's and a frame's start come before the clock's, and loading
 * after. */
static CcdWire earliest(const Listener *listener)
{
    const Wire *const wires = listener->wires;
    const CcdWire bit =
        wires[CCD_WIRE_DATA].next <= wires[CCD_WIRE_CLOCK].next ? CCD_WIRE_DATA : CCD_WIRE_CLOCK;
    const Wire *const strobe = &wires[CCD_WIRE_STROBE];
    const gboolean opens = listener->port->form == CCD_STROBE_FRAME && strobe->next_level == 0;

    return strobe->next < wires[bit].next || (opens && strobe->next == wires[bit].next)
               ? CCD_WIRE_STROBE
               : bit;
}

static gboolean listen_through(Listener *listener, const CcdProgress *progress, GError **error)
{
    const CcdSpan span = listener->matching->span;

    for (guint64 edges = 1;; edges++) {
        const CcdWire which = earliest(listener);
        Wire *const wire = &listener->wires[which];
        const CcdTicks now = wire->next;
        if (now == CCD_TICKS_HORIZON)
            return TRUE;
        if (which == CCD_WIRE_STROBE)
            hear_strobe(listener, now);
        else if (which == CCD_WIRE_CLOCK)
            hear_clock(listener, now);
        else if (listener->last_sample > wire->changed)
            check_time(listener, CCD_SERIAL_DATA_HOLD, listener->last_sample, now);
        wire->level = wire->next_level;
        wire->changed = now;
        fetch(wire);

        if (listener->words->len > CCD_MAX_EVENTS)
            return ccd_fail(error, CCD_ERROR_LIMIT,
                            _("%s holds more than %d words; take a shorter capture"),
                            listener->matching->capture->name, CCD_MAX_EVENTS);
        if (edges % EDGES_BETWEEN_UPDATES == 0 &&
            !ccd_progress_update(
                progress, (double)(now - span.start) / (double)(span.end - span.start), error))
            return FALSE;
    }
}

static gboolean check_wires(const CcdMatching *matching, GError **error)
{
    const CcdDevice *const device = matching->device;

    if (device->serial == NULL)
        return ccd_fail(error, CCD_ERROR_BAD_VALUE, _("the %s has no serial port"), device->name);
    for (CcdWire wire = 0; wire < CCD_WIRE_COUNT; wire++) {
        static const char *const roles[] = {N_("the serial strobe"), N_("the serial clock"),
                                            N_("the serial data")};
        const char *const pin = device->signals[device->serial->wires[wire]].name;
        g_autofree char *problem =
            g_strdup_printf(_("no channel shows %s, %s"), pin, _(roles[wire]));
        if (ccd_matching_signal(matching, device->serial->wires[wire]) == NULL)
            return ccd_matching_fail(matching, problem, pin, error);
    }
    return TRUE;
}

static void report_end(Listener *listener)
{
    const CcdDiagnostic silence = {.severity = CCD_SEVERITY_ERROR, .code = "serial-no-words"};

    if (listener->count > 0) {
        listener->began_in_sight = FALSE;
        listener->count = 0;
        report_length(listener, listener->matching->span.end);
    }
    if (listener->words->len == 0)
        ccd_diagnostics_add(listener->decoding->diagnostics, &silence, "%s",
                            _("The capture holds no whole word. Check which channel is which wire, "
                              "and that none is inverted."));
}

GArray *ccd_capture_listen(const CcdMatching *matching, CcdSampleEdge edge, CcdDecoding *decoding,
                           const CcdProgress *progress, GError **error)
{
    const CcdDevice *const device = matching->device;
    const CcdSpan span = matching->span;

    if (!check_wires(matching, error) || !ccd_word_check_layout(decoding->parameters, error))
        return NULL;

    g_autoptr(GArray) words = g_array_new(FALSE, FALSE, sizeof(CcdHeardWord));
    Listener listener = {
        .device = device,
        .port = device->serial,
        .matching = matching,
        .decoding = decoding,
        .words = words,
        .sampling_level = edge == CCD_SAMPLE_AT_RISE,
        .length = ccd_word_longest(device),
        .last_sample = NEVER,
        .loaded = NEVER,
    };
    for (CcdWire i = 0; i < CCD_WIRE_COUNT; i++) {
        const CcdTrace *const trace =
            ccd_matching_signal(matching, device->serial->wires[i])->trace;
        listener.wires[i] = (Wire){
            .edges = ccd_edge_iterator_new(trace, (CcdSpan){span.start + 1, span.end + 1}),
            .level = ccd_trace_level_at(trace, span.start),
            .changed = NEVER,
        };
        fetch(&listener.wires[i]);
    }

    const gboolean finished = listen_through(&listener, progress, error);
    for (CcdWire i = 0; i < CCD_WIRE_COUNT; i++)
        ccd_edge_iterator_free(listener.wires[i].edges);
    if (!finished)
        return NULL;
    decoding->rests_on_order = TRUE;
    report_end(&listener);
    return g_steal_pointer(&words);
}
