#include "serial/decoding.h"

#include "device/serial_port.h"

#include <glib/gi18n-lib.h>

CcdDecoding *ccd_decoding_new(const CcdSetup *setup)
{
    const gsize count = (gsize)setup->device->setting_count;
    CcdDecoding *const decoding = g_new(CcdDecoding, 1);

    *decoding = (CcdDecoding){
        .parameters = ccd_parameters_copy(setup->parameters),
        .words = g_array_new(FALSE, FALSE, sizeof(CcdDecodedWord)),
        .values = g_memdup2(setup->values, count * sizeof(gint32)),
        .given = g_new0(gboolean, count),
        .diagnostics = ccd_diagnostics_new(),
    };
    return decoding;
}

void ccd_decoding_free(CcdDecoding *decoding)
{
    ccd_parameters_free(decoding->parameters);
    g_array_unref(decoding->words);
    g_free(decoding->values);
    g_free(decoding->given);
    ccd_diagnostics_free(decoding->diagnostics);
    g_free(decoding);
}

static gboolean checksums_count(const CcdDecoding *decoding)
{
    const CcdSerialPort *const port = ccd_parameters_device(decoding->parameters)->serial;

    return port != NULL && port->checksum_switch != CCD_NONE &&
           decoding->values[port->checksum_switch] != 0;
}

static void report_checksum(CcdDecoding *decoding, const CcdDecodedWord *decoded, gboolean counts,
                            CcdDiagnostic finding)
{
    const CcdDevice *const device = ccd_parameters_device(decoding->parameters);
    const CcdWord *const word = &device->words[decoded->word];
    const CcdIndex rule = ccd_word_fixed(word, CCD_FIXED_CHECKSUM)->rule;
    g_autofree char *hex = ccd_word_hex(word, decoded->bits);
    g_autofree char *mended = ccd_word_hex(
        word, ccd_word_with_checksum(decoding->parameters, decoded->word, decoded->bits));

    finding.severity = counts ? CCD_SEVERITY_ERROR : CCD_SEVERITY_WARNING;
    finding.code = "word-checksum";
    finding.source = ccd_parameters_source(decoding->parameters, rule);
    finding.assumed = ccd_parameters_basis(decoding->parameters, rule) == CCD_BASIS_ASSUMED;
    if (decoded->refused)
        ccd_diagnostics_add(decoding->diagnostics, &finding,
                            _("%s has a wrong checksum by the rule in %s, and with %s 1 the chip "
                              "refuses such words. Send %s, or change the rule."),
                            hex, device->parameters[rule].name,
                            device->settings[device->serial->checksum_switch].name, mended);
    else
        ccd_diagnostics_add(decoding->diagnostics, &finding,
                            _("%s has a wrong checksum by the rule in %s. It loads only while the "
                              "chip ignores checksums. Send %s, or change the rule."),
                            hex, device->parameters[rule].name, mended);
}

static CcdVerdict judge(const CcdWord *word, CcdFixedKind kind, gboolean is_right)
{
    if (ccd_word_fixed(word, kind) == NULL)
        return CCD_VERDICT_NONE;
    return is_right ? CCD_VERDICT_RIGHT : CCD_VERDICT_WRONG;
}

/* The checksum switch loads even from a refused word, so that checking can always be turned off. */
static void load_fields(CcdDecoding *decoding, const CcdDecodedWord *word, const gint32 *fields)
{
    const CcdDevice *const device = ccd_parameters_device(decoding->parameters);

    for (CcdIndex i = 0; i < device->setting_count; i++) {
        if (device->settings[i].kind == CCD_SETTING_FIELD &&
            device->settings[i].word == word->word &&
            (!word->refused || i == device->serial->checksum_switch)) {
            decoding->values[i] = fields[i];
            decoding->given[i] = TRUE;
        }
    }
}

void ccd_decoding_add(CcdDecoding *decoding, guint64 bits, const CcdDiagnostic *where)
{
    const CcdDevice *const device = ccd_parameters_device(decoding->parameters);
    const CcdDiagnostic place = where != NULL ? *where : (CcdDiagnostic){0};
    const gboolean counted_before = checksums_count(decoding);
    g_autofree gint32 *fields = g_malloc0(ccd_device_values_size(device));
    const CcdWordReading reading = ccd_word_decode(decoding->parameters, bits, fields);
    const gboolean is_known = reading.verdict == CCD_WORD_KNOWN;
    const gboolean is_ours = is_known || reading.verdict == CCD_WORD_WRONG_CATEGORY;
    const CcdWord *const word = &device->words[MAX(reading.word, 0)];
    const CcdDecodedWord decoded = {
        .bits = bits,
        .bit_count = is_known ? word->bit_count : ccd_word_longest(device),
        .word = reading.word,
        .chip_id = judge(word, CCD_FIXED_CHIP_ID, is_ours),
        .category = is_ours ? judge(word, CCD_FIXED_CATEGORY, is_known) : CCD_VERDICT_NONE,
        .checksum =
            is_known ? judge(word, CCD_FIXED_CHECKSUM, reading.checksum_ok) : CCD_VERDICT_NONE,
        .reserved_bits = reading.reserved_bits,
        .refused = counted_before && !reading.checksum_ok,
    };

    g_array_append_val(decoding->words, decoded);
    ccd_word_diagnose(decoding->parameters, bits, &place, decoding->diagnostics);
    if (is_known)
        load_fields(decoding, &decoded, fields);
    if (decoded.checksum == CCD_VERDICT_WRONG)
        report_checksum(decoding, &decoded, counted_before || checksums_count(decoding), place);
}

gboolean ccd_decoding_add_text(CcdDecoding *decoding, const char *text, CcdSpelling spelling,
                               GError **error)
{
    g_autoptr(CcdDiagnostics) warnings = ccd_diagnostics_new();
    gboolean rests_on_order = FALSE;

    if (!ccd_word_check_layout(decoding->parameters, error))
        return FALSE;

    g_autoptr(GArray) words =
        ccd_words_read(decoding->parameters, text, spelling, warnings, &rests_on_order, error);
    if (words == NULL)
        return FALSE;
    decoding->rests_on_order |= rests_on_order;
    ccd_diagnostics_merge(decoding->diagnostics, warnings);
    for (guint i = 0; i < words->len; i++)
        ccd_decoding_add(decoding, g_array_index(words, guint64, i), NULL);
    return TRUE;
}

guint ccd_decoding_apply(const CcdDecoding *decoding, CcdSetup *setup)
{
    guint changed = 0;

    g_assert(setup->device == ccd_parameters_device(decoding->parameters));
    for (CcdIndex i = 0; i < setup->device->setting_count; i++) {
        if (decoding->given[i] && setup->values[i] != decoding->values[i]) {
            setup->values[i] = decoding->values[i];
            changed++;
        }
    }
    return changed;
}

char *ccd_format_verdict(const CcdDecoding *decoding, const CcdDecodedWord *word)
{
    const CcdDevice *const device = ccd_parameters_device(decoding->parameters);
    g_autoptr(GString) text = g_string_new(NULL);

    if (word->chip_id != CCD_VERDICT_NONE)
        ccd_list_append(text, word->chip_id == CCD_VERDICT_RIGHT ? _("chip ID right")
                                                                 : _("chip ID wrong"));
    if (word->category == CCD_VERDICT_WRONG)
        ccd_list_append(text, _("test or prohibited category"));
    if (word->checksum != CCD_VERDICT_NONE)
        ccd_list_append(text, word->checksum == CCD_VERDICT_RIGHT ? _("checksum right")
                                                                  : _("checksum wrong"));
    if (word->reserved_bits != 0) {
        const gboolean wrong =
            (word->reserved_bits & ~ccd_word_unspecified_bits(&device->words[word->word])) != 0;
        g_autofree char *names = ccd_word_name_bits(word->reserved_bits);
        ccd_list_append(
            text, wrong ? _("reserved bits wrong (%s)") : _("reserved bits unusual (%s)"), names);
    }
    if (word->refused)
        ccd_list_append(text, _("refused by the chip"));
    return g_strconcat(word->word == CCD_NONE ? _("Sets nothing") : device->words[word->word].label,
                       text->len > 0 ? ": " : "", text->str, NULL);
}

char *ccd_format_decoded_value(const CcdDecoding *decoding, CcdIndex setting)
{
    const CcdSetting *const field = &ccd_parameters_device(decoding->parameters)->settings[setting];
    const gint32 value = decoding->values[setting];

    return field->choice_count > 0 ? g_strdup_printf("%d (%s)", value, field->choices[value].label)
                                   : g_strdup_printf("%d", value);
}

GStrv ccd_decoding_notes(const CcdDecoding *decoding)
{
    return ccd_spelling_notes(decoding->parameters,
                              decoding->rests_on_order ? CCD_SPELLING_WIRE : CCD_SPELLING_NUMBER);
}
