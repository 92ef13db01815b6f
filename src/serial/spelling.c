#include "serial/spelling.h"

#include "device/serial_port.h"
#include "device/value_text.h"

#include <glib/gi18n-lib.h>

static const char *const names[CCD_SPELLING_COUNT + 1] = {"hex", "wire", "spi-msb", "spi-lsb"};

const char *ccd_spelling_name(CcdSpelling spelling)
{
    return names[spelling];
}

const char *ccd_spelling_label(CcdSpelling spelling)
{
    static const char *const labels[] = {N_("Hex"), N_("Bits in wire order"),
                                         N_("SPI bytes, MSB first"), N_("SPI bytes, LSB first")};

    return _(labels[spelling]);
}

gboolean ccd_spelling_parse(const char *name, CcdSpelling *spelling, GError **error)
{
    return ccd_name_parse(names, name, _("there is no spelling “%s”"), spelling, error);
}

guint ccd_spelling_byte_count(guint bit_count)
{
    return (bit_count + 7) / 8;
}

guint ccd_spelling_padding(guint bit_count)
{
    return 8 * ccd_spelling_byte_count(bit_count) - bit_count;
}

char *ccd_spell_word(const CcdParameters *parameters, guint bit_count, guint64 bits,
                     CcdSpelling spelling)
{
    if (spelling == CCD_SPELLING_NUMBER)
        return ccd_word_hex(&(CcdWord){.bit_count = (guint8)bit_count}, bits);

    const guint64 wire = ccd_serial_wire_order(parameters, bits, bit_count);
    GString *const text = g_string_new(NULL);

    if (spelling == CCD_SPELLING_WIRE) {
        for (guint i = 0; i < bit_count; i++)
            g_string_append_printf(text, "%s%u", i > 0 && i % 8 == 0 ? " " : "",
                                   (guint)(wire >> i) & 1);
        return g_string_free(text, FALSE);
    }
    for (guint i = 0; i < ccd_spelling_byte_count(bit_count); i++) {
        const guint64 byte = (wire << ccd_spelling_padding(bit_count) >> 8 * i) & 0xFF;
        g_string_append_printf(
            text, "%s0x%02X", i > 0 ? ", " : "",
            (guint)(spelling == CCD_SPELLING_SPI_LSB ? byte : ccd_bits_reverse(byte, 8)));
    }
    return g_string_free(text, FALSE);
}

char *ccd_spell_word_briefly(const CcdParameters *parameters, guint bit_count, guint64 bits,
                             CcdSpelling spelling)
{
    g_autofree char *spelt = ccd_spell_word(parameters, bit_count, bits, spelling);
    GString *const text = g_string_new(spelt);

    if (spelling >= CCD_SPELLING_SPI_MSB) {
        g_string_replace(text, "0x", "", 0);
        g_string_replace(text, ",", "", 0);
    }
    return g_string_free(text, FALSE);
}

guint ccd_spelling_spi_mode(const CcdDevice *device)
{
    return device->signals[device->serial->wires[CCD_WIRE_CLOCK]].idle == 0 ? 0 : 3;
}

static char *describe_port(const CcdDevice *device)
{
    const CcdSerialPort *const port = device->serial;

    return g_strdup_printf(
        port->form == CCD_STROBE_FRAME ? _("SPI mode %u, with %s low during each word.")
        : port->form == CCD_STROBE_LOW_PULSE
            ? _("SPI mode %u, with a low pulse on %s after each word.")
            : _("SPI mode %u, with a high pulse on %s after each word."),
        ccd_spelling_spi_mode(device), device->signals[port->wires[CCD_WIRE_STROBE]].name);
}

char *ccd_spelling_port_summary(const CcdParameters *parameters)
{
    if (ccd_parameters_device(parameters)->serial == NULL)
        return NULL;

    g_autofree char *port = describe_port(ccd_parameters_device(parameters));
    return g_strjoin(
        " ", port,
        ccd_serial_order_is_assumed(parameters) ? _("≈ The bit order is assumed.") : NULL, NULL);
}

static gboolean is_assumed(const CcdParameters *parameters, CcdIndex parameter)
{
    return parameter != CCD_NONE &&
           ccd_parameters_basis(parameters, parameter) == CCD_BASIS_ASSUMED;
}

static void note_fields(const CcdParameters *parameters, GPtrArray *notes)
{
    const CcdDevice *const device = ccd_parameters_device(parameters);
    g_autoptr(GString) places = g_string_new(NULL);

    for (CcdIndex i = 0; i < device->setting_count; i++) {
        const CcdSetting *const setting = &device->settings[i];
        if (setting->kind == CCD_SETTING_FIELD &&
            is_assumed(parameters, setting->first_bit.parameter))
            ccd_list_append(places, "%s = D%02u", setting->name, ccd_word_first_bit(parameters, i));
    }
    if (places->len > 0)
        g_ptr_array_add(notes, g_strdup_printf(_("The order of the fields is assumed. Their lowest "
                                                 "bits are: %s."),
                                               places->str));
}

static void note_checksum(const CcdParameters *parameters, GPtrArray *notes)
{
    const CcdDevice *const device = ccd_parameters_device(parameters);

    for (CcdIndex i = 0; i < device->word_count; i++) {
        const CcdFixedBits *const place = ccd_word_fixed(&device->words[i], CCD_FIXED_CHECKSUM);
        if (place == NULL || !is_assumed(parameters, place->rule))
            continue;

        const CcdParameter *const rule = &device->parameters[place->rule];
        g_autofree char *value =
            ccd_format_parameter(rule, ccd_parameters_value(parameters, place->rule));
        g_ptr_array_add(notes, g_strdup_printf(_("The checksum’s rule is assumed (%s): %s."),
                                               rule->name, value));
        return;
    }
}

GStrv ccd_spelling_notes(const CcdParameters *parameters, CcdSpelling spelling)
{
    const CcdDevice *const device = ccd_parameters_device(parameters);
    const guint length = ccd_word_longest(device);
    const guint padding = ccd_spelling_padding(length);
    g_autofree char *port = device->serial != NULL ? describe_port(device) : NULL;
    GPtrArray *const notes = g_ptr_array_new();

    if (length > 0 && spelling != CCD_SPELLING_NUMBER && ccd_serial_order_is_assumed(parameters))
        g_ptr_array_add(notes, g_strdup(ccd_serial_order(parameters) == CCD_ORDER_D00_FIRST
                                            ? _("The bit order is assumed: D00 is shifted first.")
                                            : _("The bit order is assumed: D00 is shifted last.")));
    note_fields(parameters, notes);
    note_checksum(parameters, notes);
    if (spelling >= CCD_SPELLING_SPI_MSB && padding > 0)
        g_ptr_array_add(
            notes, g_strdup_printf(g_dngettext(GETTEXT_PACKAGE,
                                               "SPI bytes start with %u padding bit of 0, so that "
                                               "the last %u bits shifted are the word. The chip is "
                                               "assumed to keep only those.",
                                               "SPI bytes start with %u padding bits of 0, so that "
                                               "the last %u bits shifted are the word. The chip is "
                                               "assumed to keep only those.",
                                               padding),
                                   padding, length));
    if (spelling >= CCD_SPELLING_SPI_MSB && port != NULL)
        g_ptr_array_add(notes,
                        g_strjoin(" ", port,
                                  _("The chip takes each bit at the clock’s rise; the level at "
                                    "which the clock rests is assumed."),
                                  NULL));
    g_ptr_array_add(notes, NULL);
    return (GStrv)g_ptr_array_free(notes, FALSE);
}

void ccd_spelling_append_notes(GString *text, const CcdParameters *parameters, CcdSpelling spelling)
{
    g_auto(GStrv) notes = ccd_spelling_notes(parameters, spelling);

    for (char **note = notes; *note != NULL; note++)
        g_string_append_printf(text, "// %s\n", g_strdelimit(*note, "\r\n", ' '));
}

char *ccd_spell_settings(const CcdParameters *parameters, const gint32 *values, CcdIndex word,
                         CcdSpelling spelling)
{
    const CcdDevice *const device = ccd_parameters_device(parameters);
    GString *const text = g_string_new(NULL);

    for (CcdIndex i = 0; i < device->word_count; i++) {
        if (word != CCD_NONE && word != i)
            continue;

        g_autofree char *spelt = ccd_spell_word(parameters, device->words[i].bit_count,
                                                ccd_word_encode(parameters, i, values), spelling);
        g_string_append_printf(text, "%s  // %s [%s]\n", spelt, device->words[i].name,
                               names[spelling]);
    }
    ccd_spelling_append_notes(text, parameters, spelling);
    return g_string_free(text, FALSE);
}
