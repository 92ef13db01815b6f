#include "device/word.h"

#include <glib/gi18n-lib.h>

static guint64 mask_of(guint first_bit, guint bit_count)
{
    return (bit_count >= 64 ? G_MAXUINT64 : (G_GUINT64_CONSTANT(1) << bit_count) - 1) << first_bit;
}

guint8 ccd_word_first_bit(const CcdParameters *parameters, CcdIndex setting)
{
    const CcdDevice *const device = ccd_parameters_device(parameters);

    return (guint8)ccd_parameters_whole(parameters, device->settings[setting].first_bit);
}

static gboolean is_field_of(const CcdSetting *setting, CcdIndex word)
{
    return setting->kind == CCD_SETTING_FIELD && setting->word == word;
}

static guint64 fixed_mask(const CcdWord *word, CcdFixedKind kind)
{
    guint64 mask = 0;

    for (CcdIndex i = 0; i < word->fixed_count; i++) {
        if (word->fixed[i].kind == kind)
            mask |= mask_of(word->fixed[i].first_bit, word->fixed[i].bit_count);
    }
    return mask;
}

static guint64 fixed_value(const CcdWord *word)
{
    guint64 bits = 0;

    for (CcdIndex i = 0; i < word->fixed_count; i++)
        bits |= word->fixed[i].value << word->fixed[i].first_bit;
    return bits;
}

gboolean ccd_word_check_layout(const CcdParameters *parameters, GError **error)
{
    const CcdDevice *const device = ccd_parameters_device(parameters);

    for (CcdIndex w = 0; w < device->word_count; w++) {
        const CcdWord *const word = &device->words[w];
        guint64 taken = 0;
        for (CcdIndex i = 0; i < word->fixed_count; i++)
            taken |= mask_of(word->fixed[i].first_bit, word->fixed[i].bit_count);

        for (CcdIndex i = 0; i < device->setting_count; i++) {
            const CcdSetting *const setting = &device->settings[i];
            if (!is_field_of(setting, w))
                continue;

            const gint32 first = ccd_parameters_whole(parameters, setting->first_bit);
            if (first < 0 || first + setting->bit_count > word->bit_count ||
                (taken & mask_of((guint)first, setting->bit_count)) != 0)
                return ccd_fail(
                    error, CCD_ERROR_BAD_VALUE,
                    _("%s cannot start at D%02d: it would lie over other bits, or outside "
                      "the word “%s”"),
                    setting->name, first, word->name);
            taken |= mask_of((guint)first, setting->bit_count);
        }
    }
    return TRUE;
}

static guint64 checksum_of(const CcdParameters *parameters, const CcdFixedBits *place, guint64 bits)
{
    const CcdChecksumRule rule = (CcdChecksumRule)ccd_parameters_value(parameters, place->rule);
    guint64 sum = 0;

    for (bits &= mask_of(0, place->first_bit); bits != 0; bits >>= 8)
        sum = rule == CCD_CHECKSUM_XOR ? sum ^ (bits & 0xFF) : sum + (bits & 0xFF);
    if (rule == CCD_CHECKSUM_ZERO_SUM)
        sum = 0 - sum;
    else if (rule == CCD_CHECKSUM_INVERTED_SUM)
        sum = ~sum;
    return (sum << place->first_bit) & mask_of(place->first_bit, place->bit_count);
}

const CcdFixedBits *ccd_word_fixed(const CcdWord *word, CcdFixedKind kind)
{
    for (CcdIndex i = 0; i < word->fixed_count; i++) {
        if (word->fixed[i].kind == kind)
            return &word->fixed[i];
    }
    return NULL;
}

guint64 ccd_word_with_checksum(const CcdParameters *parameters, CcdIndex word, guint64 bits)
{
    const CcdFixedBits *const place =
        ccd_word_fixed(&ccd_parameters_device(parameters)->words[word], CCD_FIXED_CHECKSUM);

    if (place == NULL)
        return bits;
    return (bits & ~mask_of(place->first_bit, place->bit_count)) |
           checksum_of(parameters, place, bits);
}

guint64 ccd_word_encode(const CcdParameters *parameters, CcdIndex word, const gint32 *values)
{
    const CcdDevice *const device = ccd_parameters_device(parameters);
    guint64 bits = fixed_value(&device->words[word]);

    for (CcdIndex i = 0; i < device->setting_count; i++) {
        if (is_field_of(&device->settings[i], word))
            bits |= (guint64)values[i] << ccd_word_first_bit(parameters, i);
    }
    return ccd_word_with_checksum(parameters, word, bits);
}

char *ccd_word_hex(const CcdWord *word, guint64 bits)
{
    return g_strdup_printf("0x%0*llX", (word->bit_count + 3) / 4, (unsigned long long)bits);
}

static CcdWordVerdict judge(const CcdWord *word, guint64 bits)
{
    const guint64 differences = bits ^ fixed_value(word);

    if ((bits & ~mask_of(0, word->bit_count)) != 0)
        return CCD_WORD_TOO_LONG;
    if ((differences & fixed_mask(word, CCD_FIXED_CHIP_ID)) != 0)
        return CCD_WORD_WRONG_CHIP_ID;
    if ((differences & fixed_mask(word, CCD_FIXED_CATEGORY)) != 0)
        return CCD_WORD_WRONG_CATEGORY;
    return CCD_WORD_KNOWN;
}

static CcdWordReading read_known(const CcdParameters *parameters, CcdIndex index, guint64 bits,
                                 gint32 *values)
{
    const CcdDevice *const device = ccd_parameters_device(parameters);
    const CcdWord *const word = &device->words[index];
    guint64 free_bits = fixed_mask(word, CCD_FIXED_CHECKSUM);

    for (CcdIndex i = 0; i < device->setting_count; i++) {
        if (!is_field_of(&device->settings[i], index))
            continue;

        const guint8 first = ccd_word_first_bit(parameters, i);
        const guint64 mask = mask_of(first, device->settings[i].bit_count);
        free_bits |= mask;
        if (values != NULL)
            values[i] = (gint32)((bits & mask) >> first);
    }
    return (CcdWordReading){
        .verdict = CCD_WORD_KNOWN,
        .word = index,
        .reserved_bits = (bits ^ fixed_value(word)) & ~free_bits,
        .checksum_ok = bits == ccd_word_with_checksum(parameters, index, bits),
        .bits = bits,
    };
}

CcdWordReading ccd_word_decode(const CcdParameters *parameters, guint64 bits, gint32 *values)
{
    const CcdDevice *const device = ccd_parameters_device(parameters);
    CcdWordReading nearest = {.verdict = CCD_WORD_TOO_LONG, .word = CCD_NONE, .checksum_ok = TRUE};

    for (CcdIndex i = 0; i < device->word_count; i++) {
        const CcdWordVerdict verdict = judge(&device->words[i], bits);
        if (verdict == CCD_WORD_KNOWN)
            return read_known(parameters, i, bits, values);
        nearest.verdict = MAX(nearest.verdict, verdict);
    }
    return nearest;
}

guint8 ccd_word_longest(const CcdDevice *device)
{
    guint8 longest = 0;

    for (CcdIndex i = 0; i < device->word_count; i++)
        longest = MAX(longest, device->words[i].bit_count);
    return longest;
}

gboolean ccd_word_check_size(const CcdDevice *device, guint64 bits, GError **error)
{
    const guint8 longest = ccd_word_longest(device);

    if (longest == 0)
        return ccd_fail(error, CCD_ERROR_BAD_VALUE, _("the %s takes no serial words"),
                        device->name);
    if ((bits & ~mask_of(0, longest)) != 0)
        return ccd_fail(error, CCD_ERROR_BAD_VALUE,
                        _("0x%llX is longer than the %s's words of %d bits"),
                        (unsigned long long)bits, device->name, longest);
    return TRUE;
}

char *ccd_word_name_bits(guint64 bits)
{
    GString *const names = g_string_new(NULL);

    for (guint bit = 0; bit < 64; bit++) {
        if ((bits >> bit) & 1)
            ccd_list_append(names, "D%02u", bit);
    }
    return g_string_free(names, FALSE);
}

guint64 ccd_word_unspecified_bits(const CcdWord *word)
{
    guint64 mask = 0;

    for (CcdIndex i = 0; i < word->fixed_count; i++) {
        if (word->fixed[i].kind == CCD_FIXED_RESERVED && word->fixed[i].basis == CCD_BASIS_ASSUMED)
            mask |= mask_of(word->fixed[i].first_bit, word->fixed[i].bit_count);
    }
    return mask;
}

static void diagnose_reserved_bits(const CcdWord *word, const CcdWordReading *reading,
                                   CcdDiagnostic finding, CcdDiagnostics *diagnostics)
{
    const guint64 unspecified = reading->reserved_bits & ccd_word_unspecified_bits(word);
    g_autofree char *hex = ccd_word_hex(word, reading->bits);
    g_autofree char *wrong = ccd_word_name_bits(reading->reserved_bits & ~unspecified);
    g_autofree char *unusual = ccd_word_name_bits(unspecified);
    g_autoptr(GString) message = g_string_new(NULL);

    if (*wrong != '\0')
        g_string_append_printf(message,
                               _("%s has the wrong value in reserved bits (%s). Send them as the "
                                 "datasheet fixes them."),
                               hex, wrong);
    if (*wrong != '\0' && *unusual != '\0')
        g_string_append_c(message, ' ');
    if (*unusual != '\0')
        g_string_append_printf(message,
                               _("%s changes reserved bits (%s) from their values after reset. The "
                                 "datasheet does not say what to send in them, so the reset values "
                                 "are the safest."),
                               hex, unusual);
    finding.severity = CCD_SEVERITY_WARNING;
    finding.code = "reserved-bit";
    finding.assumed = *wrong == '\0';
    ccd_diagnostics_add(diagnostics, &finding, "%s", message->str);
}

void ccd_word_diagnose(const CcdParameters *parameters, guint64 bits, const CcdDiagnostic *where,
                       CcdDiagnostics *diagnostics)
{
    const CcdDevice *const device = ccd_parameters_device(parameters);
    const CcdWordReading reading = ccd_word_decode(parameters, bits, NULL);
    CcdDiagnostic finding = *where;

    if (reading.verdict == CCD_WORD_KNOWN && reading.reserved_bits == 0)
        return;

    g_autofree char *hex = ccd_word_hex(&device->words[MAX(reading.word, 0)], bits);
    finding.source = _("The datasheet's tables of serial data");
    finding.severity = CCD_SEVERITY_ERROR;
    if (reading.verdict == CCD_WORD_KNOWN) {
        diagnose_reserved_bits(&device->words[reading.word], &reading, finding, diagnostics);
    } else if (reading.verdict == CCD_WORD_WRONG_CATEGORY) {
        finding.code = "word-category";
        ccd_diagnostics_add(diagnostics, &finding,
                            _("%s has a test or prohibited category, and sets nothing here. Check "
                              "the bits that follow the chip ID."),
                            hex);
    } else {
        finding.code = "word-chip-id";
        ccd_diagnostics_add(diagnostics, &finding,
                            _("%s lacks the chip ID of the %s, so it sets nothing. Check the "
                              "word's lowest byte and its bit order."),
                            hex, device->name);
    }
}
