#include "cli/commands/words.h"

#include "device/serial_port.h"

void ccd_print_word_json(json_object *json, const CcdParameters *parameters, CcdIndex word,
                         guint64 bits)
{
    static const char *const keys[CCD_SPELLING_COUNT] = {"hex", "wire", "spi_msb", "spi_lsb"};
    const CcdDevice *const device = ccd_parameters_device(parameters);
    const guint length = ccd_serial_bit_count(device, word);

    ccd_json_add_string(json, "name", word == CCD_NONE ? NULL : device->words[word].name);
    ccd_json_add_integer(json, "bits", length);
    for (CcdSpelling spelling = 0; spelling < CCD_SPELLING_COUNT; spelling++) {
        g_autofree char *text = ccd_spell_word(parameters, length, bits, spelling);
        ccd_json_add_string(json, keys[spelling], text);
    }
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
