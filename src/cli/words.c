#include "cli/words.h"

#include "device/serial_port.h"

void ccd_print_word_json(CcdJsonWriter *writer, const CcdParameters *parameters, CcdIndex word,
                         guint64 bits)
{
    static const char *const keys[CCD_SPELLING_COUNT] = {"hex", "wire", "spi_msb", "spi_lsb"};
    const CcdDevice *const device = ccd_parameters_device(parameters);
    const guint length = ccd_serial_bit_count(device, word);

    ccd_json_write_string(writer, "name", word == CCD_NONE ? NULL : device->words[word].name);
    ccd_json_write_integer(writer, "bits", length);
    for (CcdSpelling spelling = 0; spelling < CCD_SPELLING_COUNT; spelling++) {
        g_autofree char *text = ccd_spell_word(parameters, length, bits, spelling);
        ccd_json_write_string(writer, keys[spelling], text);
    }
}

void ccd_print_word_notes_json(CcdJsonWriter *writer, const CcdParameters *parameters)
{
    g_auto(GStrv) notes = ccd_spelling_notes(parameters, CCD_SPELLING_SPI_MSB);

    ccd_json_begin_array(writer, "notes", CCD_JSON_BLOCK);
    for (char **note = notes; *note != NULL; note++)
        ccd_json_write_string(writer, NULL, *note);
    ccd_json_end(writer);
}
