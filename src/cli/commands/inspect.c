#include "base/quantity.h"
#include "cli/print.h"

#include <glib/gi18n-lib.h>

#define FIGURE_DIGITS 6

static gboolean take_map(const CcdCapture *capture, const char *map, GHashTable *pins,
                         GError **error)
{
    g_auto(GStrv) sides = g_strsplit(map, "=", 2);

    if (g_strv_length(sides) != 2 || *g_strstrip(sides[0]) == '\0')
        return ccd_fail(error, CCD_ERROR_SYNTAX,
                        _("write PIN=CHANNEL, or PIN=!CHANNEL to invert it"));
    if (*g_strstrip(sides[1]) == '\0')
        return TRUE;

    gboolean inverted = FALSE;
    const CcdChannel *const channel = ccd_map_find_channel(capture, sides[1], &inverted, error);
    if (channel != NULL)
        g_hash_table_insert(pins, (gpointer)channel, g_strdup(sides[0]));
    return channel != NULL;
}

/* With no part to match against, a map only lists a channel under its pin's name. */
static gboolean take_maps(const CcdCapture *capture, GStrv maps, GHashTable *pins, GError **error)
{
    for (; maps != NULL && *maps != NULL; maps++) {
        g_auto(GStrv) parts = ccd_map_split(*maps);
        for (GStrv map = parts; *map != NULL; map++) {
            if (!take_map(capture, *map, pins, error))
                return ccd_option_blame("--map", *map, error);
        }
    }
    return TRUE;
}

static const char *name_of(const CcdChannel *channel, GHashTable *pins)
{
    const char *const pin = g_hash_table_lookup(pins, channel);

    return pin != NULL ? pin : channel->name;
}

static void print_json(const CcdCapture *capture, GHashTable *pins, json_object *json)
{
    static const char *const kinds[] = {"logic", "vector", "analogue"};
    const gint64 rate = capture->ticks_per_second;

    ccd_json_add_number(json, "duration_s", ccd_capture_duration_s(capture));
    ccd_json_add_number(json, "start_s", ccd_ticks_to_seconds(capture->span.start, rate));
    ccd_json_add_number(json, "resolution_s", ccd_ticks_to_seconds(capture->resolution, rate));
    json_object *const signals = ccd_json_add_array(json, "signals");
    for (guint i = 0; i < capture->channel_count; i++) {
        const CcdChannel *const channel = &capture->channels[i];
        json_object *const item = ccd_json_add_object(signals, NULL);
        ccd_json_add_string(item, "name", name_of(channel, pins));
        ccd_json_add_integer(item, "edges", channel->edges);
        ccd_json_add_string(item, "full_name", channel->full_name);
        ccd_json_add_string(item, "kind", kinds[channel->kind]);
        ccd_json_add_integer(item, "bits", channel->width);
        ccd_json_add_integer(item, "levels", channel->level_count);
        json_object *const thresholds_v = ccd_json_add_array(item, "thresholds_v");
        for (int n = 0; n < channel->thresholds.count; n++)
            ccd_json_add_number(thresholds_v, NULL, channel->thresholds.volts[n]);
    }
}

static char *describe_channel(const CcdChannel *channel)
{
    if (channel->kind == CCD_CHANNEL_LOGIC)
        return g_strdup(_("Logic"));
    if (channel->kind == CCD_CHANNEL_VECTOR)
        return g_strdup_printf(ngettext("Vector of %u bit", "Vector of %u bits", channel->width),
                               channel->width);
    if (channel->is_flat)
        return g_strdup(_("Volts, steady but for noise"));
    if (channel->trace == NULL)
        return g_strdup(_("Volts, with no clear levels"));

    g_autofree char *lower = ccd_format_number(channel->thresholds.volts[0], 3);
    g_autofree char *upper = ccd_format_number(channel->thresholds.volts[1], 3);
    return channel->level_count > 2
               ? g_strdup_printf(_("Volts, three levels parted at %s V and %s V"), lower, upper)
               : g_strdup_printf(_("Volts, two levels parted at %s V"), lower);
}

static void add_time(CcdTable *table, const char *label, const CcdCapture *capture, CcdTicks time)
{
    g_autofree char *text =
        ccd_format_duration(ccd_ticks_to_seconds(time, capture->ticks_per_second), FIGURE_DIGITS);

    ccd_table_add(table, label, text);
}

static void print_text(const CcdCapture *capture, GHashTable *pins, GString *out)
{
    const char *const headings[] = {_("Name"), _("Edges"), _("Kind")};
    g_autoptr(CcdTable) summary = ccd_table_new(2, NULL);
    g_autoptr(CcdTable) channels = ccd_table_new(G_N_ELEMENTS(headings), headings);

    ccd_table_add(summary, _("Capture"), capture->name);
    add_time(summary, _("Starts at"), capture, capture->span.start);
    add_time(summary, _("Duration"), capture, capture->span.end - capture->span.start);
    add_time(summary, _("Resolution"), capture, capture->resolution);
    ccd_table_append(summary, NULL, out);

    for (guint i = 0; i < capture->channel_count; i++) {
        const CcdChannel *const channel = &capture->channels[i];
        g_autofree char *edges = g_strdup_printf("%" G_GINT64_FORMAT, channel->edges);
        g_autofree char *kind = describe_channel(channel);
        ccd_table_add(channels, name_of(channel, pins), edges, kind);
    }
    ccd_table_append(channels, _("Channels"), out);
}

static gboolean run(CcdCall *call, GError **error)
{
    if (!ccd_call_parse(call, NULL, error))
        return FALSE;
    call->capture.file = call->arguments[0];
    if (call->capture.file == NULL)
        return ccd_call_fail(call, error, _("Name a capture: a VCD, CSV, sigrok or FST file."));

    g_autoptr(CcdCapture) capture = ccd_call_read_capture(call, error);
    g_autoptr(GHashTable) pins = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    if (capture != NULL)
        ccd_diagnostics_merge(call->messages, capture->warnings);
    if (capture == NULL || !take_maps(capture, call->capture.maps, pins, error))
        return FALSE;
    if (call->json)
        print_json(capture, pins, call->json);
    else
        print_text(capture, pins, call->out);
    return TRUE;
}

const CcdCommand ccd_command_inspect = {
    .name = "inspect",
    .synopsis = N_("CAPTURE [OPTION…]"),
    .summary = N_("List what a capture holds"),
    .details = N_("A capture is a VCD or CSV file, which may be in gzip, a sigrok session (.sr), "
                  "or an FST dump if fst2vcd is installed. "
                  "A channel's edges are its changes of value after the first value. --map lists "
                  "one under its pin's name. The other options "
                  "are needed only where the file leaves something open."),
    .examples = "  ccd-timing export --device cxd2492r -o board.vcd\n"
                "  ccd-timing inspect board.vcd\n"
                "  ccd-timing inspect board.vcd --threshold V1A_V=-4:7 --json\n",
    .takes = CCD_TAKES_READER | CCD_TAKES_JSON,
    .max_arguments = 1,
    .run = run,
};
