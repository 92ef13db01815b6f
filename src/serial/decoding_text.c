#include "serial/decoding_text.h"

#include <glib/gi18n-lib.h>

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
