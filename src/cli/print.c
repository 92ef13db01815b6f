#include "cli/print.h"

#include "device/serial_port.h"
#include "device/value_text.h"
#include "serial/spelling.h"

#include <glib/gi18n-lib.h>
#include <math.h>

void ccd_print_parameters_json(json_object *json, const char *key, const CcdDevice *device,
                               const GArray *parameters)
{
    json_object *const list = ccd_json_add_array(json, key);

    for (guint i = 0; i < parameters->len; i++)
        ccd_json_add_string(list, NULL,
                            device->parameters[g_array_index(parameters, CcdIndex, i)].name);
}

void ccd_print_diagnostics_json(json_object *json, const CcdDiagnostics *diagnostics,
                                gint64 ticks_per_second)
{
    json_object *const list = ccd_json_add_array(json, "diagnostics");
    for (guint i = 0; i < ccd_diagnostics_length(diagnostics); i++) {
        const CcdDiagnostic *finding = ccd_diagnostics_get(diagnostics, i);
        json_object *const item = ccd_json_add_object(list, NULL);

        ccd_json_add_string(item, "severity", ccd_severity_name(finding->severity));
        ccd_json_add_string(item, "code", finding->code);
        ccd_json_add_string(item, "message", finding->message);
        ccd_json_add_integer(item, "count", finding->count);
        ccd_json_add_boolean(item, "assumed", finding->assumed);
        ccd_json_add_string(item, "source", finding->source);
        ccd_json_add_string(item, "margin", finding->margin);
        ccd_json_add_string(item, "signal", finding->signal);
        ccd_json_add_number(item, "time_s",
                            finding->placed ? ccd_ticks_to_seconds(finding->time, ticks_per_second)
                                            : NAN);
    }
}

void ccd_print_diagnostics(const CcdDiagnostics *diagnostics, GString *out)
{
    g_autoptr(CcdTable) table = ccd_table_new(3, NULL);

    for (guint i = 0; i < ccd_diagnostics_length(diagnostics); i++) {
        const CcdDiagnostic *finding = ccd_diagnostics_get(diagnostics, i);
        g_autofree char *text = ccd_describe_finding(finding);

        ccd_table_add(table, ccd_severity_label(finding->severity), finding->code, text);
    }
    ccd_table_append(table, _("Diagnostics"), out);
}

void ccd_print_diagnostics_as_messages(const CcdDiagnostics *diagnostics, CcdCall *call)
{
    for (guint i = 0; i < ccd_diagnostics_length(diagnostics); i++) {
        const CcdDiagnostic *finding = ccd_diagnostics_get(diagnostics, i);

        if (finding->severity == CCD_SEVERITY_NOTE)
            continue;

        g_autofree char *text = ccd_describe_finding(finding);

        ccd_diagnostics_warn(call->messages, "%s: %s [%s]", ccd_severity_label(finding->severity),
                             text, finding->code);
    }
}

void ccd_print_channels_json(json_object *json, const CcdMatching *matching,
                             const CcdComparison *comparison)
{
    json_object *const compared = ccd_json_add_array(json, "compared");
    json_object *const unused = ccd_json_add_array(json, "unused");
    g_autoptr(GHashTable) listed = g_hash_table_new(NULL, NULL);

    for (guint i = 0; i < (comparison ? comparison->signal_count : matching->match_count); i++) {
        const CcdChannel *const channels[] = {matching->matches[i].channel,
                                              matching->matches[i].high_channel};

        for (gsize wire = 0; wire < G_N_ELEMENTS(channels); wire++) {
            if (channels[wire] != NULL &&
                (!comparison || comparison->signals[i].method <= CCD_METHOD_COUNTS) &&
                g_hash_table_add(listed, (gpointer)channels[wire]))
                ccd_json_add_string(compared, NULL, channels[wire]->name);
        }
    }
    for (GStrv name = matching->unused; *name != NULL; name++)
        ccd_json_add_string(unused, NULL, *name);
}

void ccd_print_coverage(const CcdMatching *matching, GString *out)
{
    g_autoptr(CcdTable) table = ccd_table_new(2, NULL);
    g_autoptr(GString) pins = g_string_new(NULL);
    g_autofree char *unused = ccd_channel_names_excerpt((const char *const *)matching->unused);
    g_autofree char *length =
        ccd_format_duration(ccd_ticks_to_seconds(matching->span.end - matching->span.start,
                                                 matching->capture->ticks_per_second),
                            4);

    for (guint i = 0; i < matching->match_count; i++) {
        const CcdMatch *const match = &matching->matches[i];
        ccd_list_append(pins, "%s", match->pin);
        if (!g_str_equal(match->pin, match->source))
            g_string_append_printf(pins, " (%s)", match->source);
    }
    ccd_table_add(table, _("Pins"), pins->str);
    ccd_table_add(table, _("Length"), length);
    if (*unused != '\0')
        ccd_table_add(table, _("Unused"), unused);
    ccd_table_append(table, _("This covers"), out);
}

void ccd_print_word_json(json_object *json, const CcdParameters *parameters, CcdIndex word,
                         guint64 bits)
{
    static const char *const keys[CCD_SPELLING_COUNT] = {"hex", "wire", "spi_msb", "spi_lsb"};
    const CcdDevice *const device = ccd_parameters_device(parameters);
    const guint length = ccd_serial_bit_count(device, word);

    ccd_json_add_string(json, "name", word == CCD_NONE ? NULL : device->words[word].name);
    ccd_json_add_integer(json, "bits", length);
    for (CcdSpelling spelling = 0; spelling < CCD_SPELLING_COUNT; spelling++)
        ccd_json_take_string(json, keys[spelling],
                             ccd_spell_word(parameters, length, bits, spelling));
}

void ccd_print_word_notes_json(json_object *json, const CcdParameters *parameters)
{
    g_auto(GStrv) notes = ccd_spelling_notes(parameters, CCD_SPELLING_SPI_MSB);

    if (ccd_parameters_device(parameters)->serial != NULL)
        ccd_json_add_integer(json, "spi_mode",
                             ccd_spelling_spi_mode(ccd_parameters_device(parameters)));

    json_object *const list = ccd_json_add_array(json, "notes");
    for (char **note = notes; *note != NULL; note++)
        ccd_json_add_string(list, NULL, *note);
}
