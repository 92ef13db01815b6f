/* Finds the channels of a capture that were probed on the far side of an inverter. */
#include "compare/differences/causes.h"

#include <glib/gi18n-lib.h>

/* A wire is tried at this many moments. A prime keeps them out of step with the lines. */
#define PROBES 499

/* It seems inverted if this share of them is opposite. An unrelated signal gives about a half. */
#define MIN_OPPOSITE_SHARE 0.75

typedef struct {
    const CcdChannel *channel;
    gboolean inverted;
    const char *suffix;    /* After the pin's name, in a map */
    const CcdTrace *trace; /* With no inversion undone if `flip` is set */
    gboolean flip;
    const CcdLevel *expected; /* In `trace`, for each of the model's levels */
} Wire;

static gboolean is_mostly_opposite(const CcdComparison *comparison, CcdIndex signal,
                                   const Wire *wire)
{
    const CcdTrace *const model = ccd_timeline_trace(comparison->timeline, signal);
    const CcdSpan span = comparison->span;
    int opposite = 0;

    for (int i = 0; i < PROBES; i++) {
        const CcdTicks time = span.start + ccd_scale(span.end - span.start, i, PROBES);
        const CcdLevel level =
            ccd_trace_level_at(wire->trace, ccd_alignment_to_capture(comparison->alignment, time));
        opposite +=
            wire->expected[ccd_trace_level_at(model, time)] != (wire->flip ? level == 0 : level);
    }
    return opposite > PROBES * MIN_OPPOSITE_SHARE;
}

static void try_wire(const CcdComparison *comparison, const CcdMatch *match, const Wire *wire,
                     GString *pins, GString *map)
{
    if (wire->channel->edges == 0 || !is_mostly_opposite(comparison, match->signal, wire))
        return;
    ccd_list_append(pins, "%s%s", match->pin, wire->suffix);
    g_string_append_printf(map, "%s%s%s=%s%s", map->len > 0 ? "," : "", match->pin, wire->suffix,
                           wire->inverted ? "" : "!", wire->channel->name);
}

/* The two wires of a three-level pin are judged apart, since either can hide the other. */
static void try_match(const CcdComparison *comparison, const CcdMatch *match, GString *pins,
                      GString *map)
{
    static const CcdLevel above_lowest[CCD_MAX_LEVELS] = {0, 1, 1};
    static const CcdLevel at_highest[CCD_MAX_LEVELS] = {0, 0, 1};
    const CcdChannel *const low = match->channel;
    const CcdChannel *const high = match->high_channel;

    if (high == NULL) {
        const Wire only = {low, match->inverted, "", match->trace, FALSE, match->seen_as};
        try_wire(comparison, match, &only, pins, map);
        return;
    }
    if (low != NULL) {
        const Wire lower = {low, match->inverted, "", low->trace, match->inverted, above_lowest};
        try_wire(comparison, match, &lower, pins, map);
    }

    const Wire upper = {high,        match->high_inverted, "_VH",
                        high->trace, match->high_inverted, at_highest};
    try_wire(comparison, match, &upper, pins, map);
}

void ccd_polarity_check(CcdComparison *comparison)
{
    g_autoptr(GString) pins = g_string_new(NULL);
    g_autoptr(GString) map = g_string_new(NULL);

    for (guint i = 0; i < comparison->signal_count; i++) {
        CcdComparedSignal *const signal = &comparison->signals[i];
        const gsize known = map->len;

        if (signal->method == CCD_METHOD_EDGES && signal->difference_count > 0)
            try_match(comparison,
                      ccd_matching_signal(comparison->alignment->matching, signal->signal), pins,
                      map);
        signal->seems_inverted = map->len > known;
    }
    if (map->len == 0)
        return;

    g_autofree char *quoted = g_shell_quote(map->str);
    ccd_diagnostics_warn(comparison->warnings,
                         _("These seem to be inverted: %s. If so, give --map %s."), pins->str,
                         quoted);
}
