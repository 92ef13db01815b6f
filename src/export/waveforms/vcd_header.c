/* The header is for programs as much as for people, so it is in English in every locale. */
#include "export/waveforms/vcd_header.h"

#include "analysis/basis.h"
#include "base/quantity.h"
#include "config.h"

#include <glib/gi18n-lib.h>

#define MAX_TITLE_CHARACTERS 200

static const char *const timescale_names[] = {"1ns", "100ps", "10ps", "1ps", NULL};

gboolean ccd_vcd_timescale_parse(const char *text, CcdVcdTimescale *timescale, GError **error)
{
    CcdSeconds given;
    gboolean is_time = ccd_seconds_parse(text, &given, NULL);
    for (int i = 0; is_time && timescale_names[i] != NULL; i++) {
        CcdSeconds known;
        if (ccd_seconds_parse(timescale_names[i], &known, NULL) &&
            given.numerator == known.numerator && given.denominator == known.denominator) {
            *timescale = (CcdVcdTimescale)i;
            return TRUE;
        }
    }
    g_autofree char *excerpt = ccd_text_excerpt(text);
    return ccd_fail(error, CCD_ERROR_BAD_VALUE,
                    _("the timescale must be 1ns, 100ps, 10ps or 1ps, not “%s”"), excerpt);
}

void ccd_vcd_append_code(GString *text, guint place, CcdVcdVariable variable)
{
    /* No reader can take a letter for a keyword or a time stamp. */
    static const char letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
    const guint base = sizeof letters - 1;
    do {
        g_string_append_c(text, letters[place % base]);
        place /= base;
    } while (place > 0);
    if (variable != CCD_VCD_ABOVE_LOWEST)
        g_string_append_c(text, variable == CCD_VCD_VOLTS ? '=' : '^');
}

static void append_name(GString *text, const char *name)
{
    for (; *name != '\0'; name++)
        g_string_append_c(text, g_ascii_isgraph(*name) && *name != '$' ? *name : '_');
}

/* On one line, and with no "$end" or other keyword left in it. */
static void append_title(GString *text, const char *title)
{
    g_autofree char *valid = g_utf8_make_valid(title, -1);
    g_string_append(text, "  Title: ");
    const char *at = valid;
    for (int i = 0; *at != '\0' && i < MAX_TITLE_CHARACTERS; i++, at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        g_string_append_unichar(text, g_unichar_iscntrl(character) ? ' ' : character);
        if (character == '$' && g_ascii_isalpha(at[1]))
            g_string_append_c(text, ' ');
    }
    g_string_append(text, *at != '\0' ? "...\n" : "\n");
}

static void append_caveats(GString *text, const CcdTimeline *timeline, CcdSpan span,
                           const GArray *signals)
{
    static const char *const headings[CCD_CAVEAT_NONE] = {
        "Some edges are assumed, not from the datasheet, in:",
        "The first edges are not assumed, and later ones were not checked, in:",
        "Voltages are assumed in:",
    };
    GString *lists[CCD_CAVEAT_NONE + 1];
    for (int caveat = 0; caveat <= CCD_CAVEAT_NONE; caveat++)
        lists[caveat] = g_string_new(NULL);
    for (guint i = 0; i < signals->len; i++) {
        CcdIndex index = g_array_index(signals, CcdIndex, i);
        const CcdSignal *signal = &ccd_timeline_device(timeline)->signals[index];
        CcdCaveat edges = ccd_caveat_of_edges(timeline, index, span);
        CcdCaveat volts = ccd_caveat_of_volts(ccd_timeline_parameters(timeline), signal);
        append_name(g_string_append_c(lists[edges], ' '), signal->name);
        append_name(g_string_append_c(lists[volts], ' '), signal->name);
    }
    for (int caveat = 0; caveat <= CCD_CAVEAT_NONE; caveat++) {
        if (caveat != CCD_CAVEAT_NONE && lists[caveat]->len > 0)
            g_string_append_printf(text, "  %s%s\n", headings[caveat], lists[caveat]->str);
        g_string_free(lists[caveat], TRUE);
    }
}

static void append_variables(GString *text, guint place, const CcdSignal *signal)
{
    static const char *const suffixes[CCD_VCD_VARIABLE_COUNT] = {"", "_VH", "_V"};
    int count = signal->level_count > 2 ? CCD_VCD_VARIABLE_COUNT : 1;
    for (int variable = 0; variable < count; variable++) {
        g_string_append(text, variable == CCD_VCD_VOLTS ? "$var real 64 " : "$var wire 1 ");
        ccd_vcd_append_code(text, place, (CcdVcdVariable)variable);
        append_name(g_string_append_c(text, ' '), signal->name);
        g_string_append_printf(text, "%s $end\n", suffixes[variable]);
    }
}

GString *ccd_vcd_header(const CcdTimeline *timeline, const CcdVcdOptions *options,
                        const GArray *signals)
{
    const CcdDevice *device = ccd_timeline_device(timeline);
    GString *text = g_string_new("$version CCD Timing Explorer " CCD_VERSION " $end\n$comment\n");
    if (options->title != NULL && *options->title != '\0')
        append_title(text, options->title);
    g_autofree char *start = ccd_seconds_to_text(
        (CcdSeconds){options->span.start, ccd_timeline_ticks_per_second(timeline)});
    g_autofree char *point =
        ccd_format_raster_point(ccd_timeline_locate(timeline, options->span.start).point);
    g_string_append_printf(text, "  Times count from %s, in field:line:clock %s\n", start, point);
    append_caveats(text, timeline, options->span, signals);
    g_string_append_printf(text, "$end\n$timescale %s $end\n$scope module ",
                           timescale_names[options->timescale]);
    append_name(text, device->id);
    g_string_append(text, " $end\n");
    for (guint i = 0; i < signals->len; i++)
        append_variables(text, i, &device->signals[g_array_index(signals, CcdIndex, i)]);
    return g_string_append(text, "$upscope $end\n$enddefinitions $end\n");
}
