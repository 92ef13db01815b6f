#include "config.h"

#include "device/serial_port.h"
#include "engine/meaning.h"
#include "export/header/c_text.h"
#include "export/header/header_private.h"
#include "serial/spelling.h"

#include <glib/gi18n-lib.h>

long long ccd_header_ns(const CcdHeader *header, CcdTicks time)
{
    return ccd_scale(time, 1000000000, ccd_timeline_ticks_per_second(header->model->timeline));
}

void ccd_header_append_bytes(CcdHeader *header, CcdIndex word, guint64 bits)
{
    for (CcdSpelling order = CCD_SPELLING_SPI_MSB; order <= CCD_SPELLING_SPI_LSB; order++) {
        g_autofree char *bytes = ccd_spell_word(
            header->parameters, ccd_serial_bit_count(header->device, word), bits, order);
        g_string_append_printf(header->text, ", {%s}", bytes);
    }
}

/* "a-b" and "a.b" are two names to a device file, but one to C. */
static GStrv name_apart(const CcdDevice *device, CcdDeviceList list, CcdIndex count)
{
    g_autoptr(GHashTable) taken = g_hash_table_new(g_str_hash, g_str_equal);
    GStrv names = g_new0(char *, (gsize)count + 1);

    for (CcdIndex i = 0; i < count; i++) {
        g_autofree char *plain = ccd_c_identifier(
            list == CCD_LIST_WORDS ? device->words[i].name : device->settings[i].name);
        names[i] = g_strdup(plain);
        for (guint number = 2; g_hash_table_contains(taken, names[i]); number++) {
            g_free(names[i]);
            names[i] = g_strdup_printf("%s_%u", plain, number);
        }
        g_hash_table_add(taken, names[i]);
    }
    return names;
}

static void add_paragraph(GString *text, const char *paragraph)
{
    g_autofree char *line = ccd_c_comment_text(paragraph);

    if (g_strstrip(line)[0] != '\0')
        g_string_append_printf(text, "%s%s", text->len > 0 ? "\n" : "", line);
}

static void add_opening(CcdHeader *header)
{
    const CcdModel *const model = header->model;
    g_autoptr(GString) text = g_string_new(NULL);
    g_auto(GStrv) notes = ccd_spelling_notes(header->parameters, CCD_SPELLING_SPI_MSB);
    g_autofree char *mode = ccd_meaning_of_mode(header->parameters, model->setup->values);
    g_autofree char *origin = g_strdup_printf(_("%s: %s. Written by CCD Timing Explorer %s."),
                                              header->device->name, mode, CCD_VERSION);

    add_paragraph(text, model->setup->title != NULL ? model->setup->title : "");
    add_paragraph(text, origin);
    add_paragraph(text, header->device->notice);
    for (char **note = notes; *note != NULL; note++)
        add_paragraph(text, *note);
    for (guint i = 0; i < ccd_diagnostics_length(model->diagnostics); i++) {
        const CcdDiagnostic *const finding = ccd_diagnostics_get(model->diagnostics, i);
        g_autofree char *line = g_strdup_printf(
            "%s [%s]: %s", ccd_severity_label(finding->severity), finding->code, finding->message);
        if (finding->severity != CCD_SEVERITY_NOTE)
            add_paragraph(text, line);
    }
    ccd_c_append_comment(header->text, text->str);
    g_string_append_printf(header->text,
                           "#ifndef %s_H\n#define %s_H\n\n#include <stdint.h>\n\n"
                           "#ifdef __GNUC__\n#define %s_UNUSED __attribute__((unused))\n"
                           "#else\n#define %s_UNUSED\n#endif\n",
                           header->macro, header->macro, header->macro, header->macro);
}

/* An AVR copies constants into its RAM unless told not to. Code that indexes the tables would read
 * the wrong memory if they moved unasked, so the firmware has to ask. */
static void add_storage(CcdHeader *header)
{
    const char *const macro = header->macro;
    g_autofree char *advice = g_strdup_printf(
        _("On an AVR, define %s_IN_FLASH before including this file to keep the tables out of "
          "RAM, and fetch each row with memcpy_P()."),
        macro);

    ccd_c_append_comment(header->text, advice);
    g_string_append_printf(header->text,
                           "#if defined(%s_IN_FLASH) && defined(__AVR__)\n"
                           "#include <avr/pgmspace.h>\n#define %s_TABLE PROGMEM %s_UNUSED\n"
                           "#else\n#define %s_TABLE %s_UNUSED\n#endif\n",
                           macro, macro, macro, macro, macro);
}

static void add_word(CcdHeader *header, CcdIndex index)
{
    const CcdWord *const word = &header->device->words[index];
    const guint64 bits = ccd_word_encode(header->parameters, index, header->model->setup->values);
    static const char *const forms[] = {"WORD", "", "SPI_MSB", "SPI_LSB"};

    ccd_c_append_comment(header->text, word->label);
    for (CcdSpelling spelling = 0; spelling < CCD_SPELLING_COUNT; spelling++) {
        g_autofree char *spelt =
            ccd_spell_word(header->parameters, word->bit_count, bits, spelling);
        if (spelling != CCD_SPELLING_WIRE)
            g_string_append_printf(
                header->text,
                spelling == CCD_SPELLING_NUMBER ? "#define %s_%s_%s UINT64_C(%s)\n"
                                                : "#define %s_%s_%s {%s}\n",
                header->macro, header->word_names[index], forms[spelling], spelt);
    }
    for (CcdIndex i = 0; i < header->device->setting_count; i++) {
        const CcdSetting *const field = &header->device->settings[i];
        if (field->kind != CCD_SETTING_FIELD || field->word != index)
            continue;

        const guint first = ccd_word_first_bit(header->parameters, i);
        g_autofree char *mask = ccd_word_hex(word, (guint64)field->maximum << first);
        g_autofree char *label = ccd_c_comment_text(field->label);
        g_string_append_printf(
            header->text, "#define %s_%s_SHIFT %u /* %s: %d */\n#define %s_%s_MASK UINT64_C(%s)\n",
            header->macro, header->setting_names[i], first, label, header->model->setup->values[i],
            header->macro, header->setting_names[i], mask);
    }
}

static void add_words(CcdHeader *header)
{
    const guint length = ccd_word_longest(header->device);

    if (length == 0) {
        ccd_c_append_comment(header->text, _("This part takes no serial words."));
        return;
    }
    ccd_c_append_comment(
        header->text,
        _("The words for the settings at time 0. In a number, D00 is bit 0. SPI bytes are in the "
          "order to send them, for a port that shifts out the MSB first or the LSB first. The chip "
          "takes each bit at the clock’s rise, and the word at the strobe’s rise."));
    g_string_append_printf(header->text, "#define %s_WORD_BITS %u\n#define %s_WORD_BYTES %u\n",
                           header->macro, length, header->macro, ccd_spelling_byte_count(length));
    if (header->device->serial != NULL)
        g_string_append_printf(header->text, "#define %s_SPI_MODE %u\n", header->macro,
                               ccd_spelling_spi_mode(header->device));
    for (CcdIndex i = 0; i < header->device->word_count; i++)
        add_word(header, i);
}

gboolean ccd_header_write(const CcdModel *model, const char *path, const CcdProgress *progress,
                          GError **error)
{
    const CcdDevice *const device = model->setup->device;
    g_autoptr(CcdOutputFile) file = ccd_output_file_open(path, error);

    if (file == NULL)
        return FALSE;

    g_autofree char *id = ccd_c_identifier(device->id);
    g_autofree char *macro = g_strconcat(g_ascii_isalpha(id[0]) ? "" : "CCD_", id, NULL);
    g_autofree char *symbol = g_ascii_strdown(macro, -1);
    g_auto(GStrv) settings = name_apart(device, CCD_LIST_SETTINGS, device->setting_count);
    g_auto(GStrv) words = name_apart(device, CCD_LIST_WORDS, device->word_count);
    g_autoptr(GString) text = g_string_new(NULL);
    CcdHeader header = {model, device, model->setup->parameters, macro, symbol, settings, words,
                        text,  file};

    add_opening(&header);
    add_storage(&header);
    add_words(&header);
    if (!ccd_header_add_writes(&header, progress, error))
        return FALSE;
    ccd_header_add_exposures(&header);
    g_string_append(text, "\n#endif\n");
    return ccd_progress_update(progress, 1, error) &&
           ccd_output_file_write(file, text->str, text->len, error) &&
           ccd_output_file_commit(file, error);
}
