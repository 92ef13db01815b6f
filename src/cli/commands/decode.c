#include "base/quantity.h"
#include "base/text_file.h"
#include "cli/print.h"
#include "compare/replay.h"
#include "serial/decoding.h"

#include <glib/gi18n-lib.h>

#define TIME_DIGITS 7
#define MAX_PIPED_BYTES ((gsize)1 << 20)

typedef struct {
    CcdDecoding *decoding;
    CcdMatching *matching; /* These two are NULL for typed words */
    GArray *heard;
} Result;

static void result_clear(Result *result)
{
    g_clear_pointer(&result->decoding, ccd_decoding_free);
    g_clear_pointer(&result->matching, ccd_matching_unref);
    g_clear_pointer(&result->heard, g_array_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Result, result_clear)

static double heard_at_s(const Result *result, guint word)
{
    return ccd_ticks_to_seconds(g_array_index(result->heard, CcdHeardWord, word).strobe,
                                result->matching->capture->ticks_per_second);
}

static void write_word(json_object *json, const Result *result, guint index)
{
    static const char *const verdicts[] = {NULL, "right", "wrong"};
    const CcdDecodedWord *const word =
        &g_array_index(result->decoding->words, CcdDecodedWord, index);
    json_object *const item = ccd_json_add_object(json, NULL);

    ccd_print_word_json(item, result->decoding->parameters, word->word, word->bits);
    ccd_json_add_string(item, "chip_id", verdicts[word->chip_id]);
    ccd_json_add_string(item, "category", verdicts[word->category]);
    ccd_json_add_string(item, "checksum", verdicts[word->checksum]);
    json_object *const reserved_bits = ccd_json_add_array(item, "reserved_bits");
    for (guint bit = 0; bit < word->bit_count; bit++) {
        if ((word->reserved_bits >> bit) & 1)
            ccd_json_add_integer(reserved_bits, NULL, bit);
    }
    if (result->heard != NULL)
        ccd_json_add_number(item, "time_s", heard_at_s(result, index));
}

static void print_json(const Result *result, json_object *json)
{
    const CcdDecoding *const decoding = result->decoding;
    const CcdDevice *const device = ccd_parameters_device(decoding->parameters);

    json_object *const words = ccd_json_add_array(json, "words");
    for (guint i = 0; i < decoding->words->len; i++)
        write_word(words, result, i);
    json_object *const settings = ccd_json_add_object(json, "settings");
    for (CcdIndex i = 0; i < device->setting_count; i++) {
        if (decoding->given[i])
            ccd_json_add_setting(settings, NULL, &device->settings[i], decoding->values[i]);
    }
    ccd_print_diagnostics_json(
        json, decoding->diagnostics,
        result->matching != NULL ? result->matching->capture->ticks_per_second : 1);
    ccd_print_word_notes_json(json, decoding->parameters);
}

static void print_words(const Result *result, GString *out)
{
    const CcdDecoding *const decoding = result->decoding;
    const char *const headings[] = {result->heard != NULL ? _("Time") : "#", _("Word"),
                                    _("Verdict")};
    g_autoptr(CcdTable) table = ccd_table_new(G_N_ELEMENTS(headings), headings);

    for (guint i = 0; i < decoding->words->len; i++) {
        const CcdDecodedWord *const word = &g_array_index(decoding->words, CcdDecodedWord, i);
        g_autofree char *place = result->heard != NULL
                                     ? ccd_format_duration(heard_at_s(result, i), TIME_DIGITS)
                                     : g_strdup_printf("%u", i + 1);
        g_autofree char *hex =
            ccd_spell_word(decoding->parameters, word->bit_count, word->bits, CCD_SPELLING_NUMBER);
        g_autofree char *verdict = ccd_format_verdict(decoding, word);
        ccd_table_add(table, place, hex, verdict);
    }
    ccd_table_append(table, NULL, out);
}

static void print_text(const Result *result, GString *out)
{
    const CcdDecoding *const decoding = result->decoding;
    const CcdDevice *const device = ccd_parameters_device(decoding->parameters);
    g_autoptr(CcdTable) fields = ccd_table_new(3, NULL);
    g_auto(GStrv) notes = ccd_decoding_notes(decoding);

    print_words(result, out);
    for (CcdIndex i = 0; i < device->setting_count; i++) {
        g_autofree char *value = ccd_format_decoded_value(decoding, i);
        if (decoding->given[i])
            ccd_table_add(fields, device->settings[i].name, value, device->settings[i].label);
    }
    ccd_table_append(fields, _("Settings"), out);
    ccd_print_diagnostics(decoding->diagnostics, out);
    for (char **note = notes; *note != NULL; note++) {
        g_string_append(out, note == notes ? "\n" : "");
        ccd_paragraph_append(*note, out);
    }
}

/* Arguments are the bytes or bits of words; or, where that cannot be, a short word each. */
static gboolean read_words(Result *result, GStrv words, const char *name, GError **error)
{
    const gboolean is_piped =
        g_strv_equal((const char *const *)words, (const char *const[]){CCD_STANDARD_INPUT, NULL});
    g_autofree char *together =
        is_piped ? ccd_text_file_read(*words, MAX_PIPED_BYTES, error) : g_strjoinv(" ", words);
    g_autofree char *apart = g_strjoinv(";", words);
    g_autoptr(GError) problem = NULL;
    CcdSpelling spelling = CCD_ANY_SPELLING;
    gboolean all_prefixed = TRUE;

    if (together == NULL)
        return FALSE;
    if (name != NULL && !ccd_spelling_parse(name, &spelling, error))
        return ccd_option_blame("--spelling", name, error);
    for (char **word = words; *word != NULL; word++)
        all_prefixed = all_prefixed && g_ascii_strncasecmp(*word, "0x", 2) == 0;
    if (ccd_decoding_add_text(result->decoding, together, spelling, &problem) ||
        (all_prefixed && ccd_decoding_add_text(result->decoding, apart, spelling, NULL)))
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&problem));
    return FALSE;
}

static gboolean read_capture(Result *result, const CcdSetup *setup, const char *edge,
                             gboolean will_save, CcdCall *call, GError **error)
{
    const gboolean at_fall = edge != NULL && g_ascii_strcasecmp(edge, "falling") == 0;

    if (edge != NULL && !at_fall && g_ascii_strcasecmp(edge, "rising") != 0)
        return ccd_call_fail(call, error, _("--clock-edge is “rising” or “falling”."));

    g_autoptr(CcdModel) model = ccd_model_new(setup, NULL, error);
    g_autoptr(CcdCaptureResults) results = ccd_call_request(call, model, error);
    if (results == NULL)
        return FALSE;
    results->serial_edge = at_fall ? CCD_SAMPLE_AT_FALL : CCD_SAMPLE_AT_RISE;
    if (!ccd_call_run_capture(call, results, CCD_CAPTURE_DECODE, error))
        return FALSE;
    result_clear(result);
    *result = (Result){g_steal_pointer(&results->decoding), g_steal_pointer(&results->matching),
                       g_steal_pointer(&results->words)};
    if (will_save && ccd_replay_has_only_pins(result->matching)) {
        ccd_diagnostics_warn(call->messages,
                             _("The capture shows no serial words, so only its input pins "
                               "become events."));
        if (result->heard == NULL)
            result->heard = g_array_new(FALSE, FALSE, sizeof(CcdHeardWord));
    } else if (result->heard == NULL) {
        g_propagate_error(error, g_steal_pointer(&results->words_error));
    }
    return result->heard != NULL;
}

static gboolean has_unsteady_data(const CcdDecoding *decoding)
{
    for (guint i = 0; i < ccd_diagnostics_length(decoding->diagnostics); i++) {
        const CcdDiagnostic *const finding = ccd_diagnostics_get(decoding->diagnostics, i);
        if (finding->severity == CCD_SEVERITY_ERROR &&
            g_str_has_prefix(finding->code, "serial-data-"))
            return TRUE;
    }
    return FALSE;
}

static void suggest_falling_edge(const Result *result, const CcdSetup *setup, CcdCall *call)
{
    if (!has_unsteady_data(result->decoding))
        return;

    g_autoptr(CcdDecoding) other = ccd_decoding_new(setup);
    g_autoptr(GArray) heard =
        ccd_capture_listen(result->matching, CCD_SAMPLE_AT_FALL, other, NULL, NULL);
    if (heard != NULL && heard->len > 0 && !has_unsteady_data(other))
        ccd_diagnostics_warn(call->messages,
                             _("The data is steady at the clock’s fall, but the chip takes it "
                               "at the rise. --clock-edge falling shows what was meant."));
}

static gboolean save(const Result *result, const CcdSetup *setup, const char *path, CcdCall *call,
                     GError **error)
{
    g_autoptr(CcdSetup) saved =
        result->heard == NULL
            ? ccd_setup_copy(setup)
            : ccd_replay_words(setup, result->matching, result->heard, call->messages, NULL, error);

    if (saved != NULL && result->heard == NULL)
        ccd_decoding_apply(result->decoding, saved);
    return saved != NULL && ccd_settings_file_write(saved, path, error);
}

static gboolean run(CcdCall *call, GError **error)
{
    const char *spelling = NULL;
    const char *edge = NULL;
    const char *base = NULL;
    const char *output = NULL;
    const GOptionEntry entries[] = {
        {"spelling", 0, 0, G_OPTION_ARG_STRING, &spelling,
         N_("How the words are written: hex, wire, spi-msb or spi-lsb"), N_("NAME")},
        {"clock-edge", 0, 0, G_OPTION_ARG_STRING, &edge,
         N_("Sample a capture at the rising (default) or falling edge"), N_("EDGE")},
        {"settings", 0, 0, G_OPTION_ARG_FILENAME, &base,
         N_("The settings in force before the first word"), N_("FILE")},
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output,
         N_("Save a settings file: typed words set fields, captured ones are events"), N_("FILE")},
        G_OPTION_ENTRY_NULL,
    };

    if (call->arguments[0] != NULL && call->arguments[1] == NULL)
        return ccd_call_fail(call, error, _("Name a part, and then its words or --capture."));
    if (!ccd_call_parse(call, entries, error))
        return FALSE;

    /* The first argument is the part, where other commands have a file. */
    GStrv words = call->arguments + (call->setup.device == NULL);
    if (call->setup.device == NULL)
        call->setup.device = call->setup.file;
    call->setup.file = base;
    if ((*words == NULL) == (call->capture.file == NULL))
        return ccd_call_fail(call, error, _("Give either words or --capture."));
    if (call->capture.file == NULL ? edge != NULL : spelling != NULL)
        return ccd_call_fail(call, error,
                             _("--spelling is for typed words, and --clock-edge for a capture."));
    if (g_strcmp0(output, "-") == 0)
        return ccd_call_fail(call, error, _("Standard output holds the words; give -o a file."));

    g_autoptr(CcdSetup) setup = ccd_call_setup(call, NULL, error);
    if (setup == NULL || !ccd_call_check_output(call, setup->device, output, TRUE, error))
        return FALSE;

    g_auto(Result) result = {.decoding = ccd_decoding_new(setup)};
    if (!(call->capture.file != NULL
              ? read_capture(&result, setup, edge, output != NULL, call, error)
              : read_words(&result, words, spelling, error)) ||
        (output != NULL && !save(&result, setup, output, call, error)))
        return FALSE;
    if (call->capture.file != NULL && edge == NULL)
        suggest_falling_edge(&result, setup, call);
    call->fault = ccd_diagnostics_count(result.decoding->diagnostics, CCD_SEVERITY_ERROR) > 0;
    if (call->json)
        print_json(&result, call->json);
    else
        print_text(&result, call->out);
    return TRUE;
}

const CcdCommand ccd_command_decode = {
    .name = "decode",
    .synopsis = N_("ID [OPTION…] WORD… | --capture FILE"),
    .summary = N_("Turn serial words into settings"),
    .details = N_("A word is a number in hex or binary, bits in wire order, or a list of bytes; - "
                  "reads them from standard input. A "
                  "capture’s words are held to the port’s set-up and hold times too. Exit status 1 "
                  "means an error, such as a wrong chip ID."),
    .examples = "  ccd-timing decode cxd2492r 001400002081h\n"
                "  ccd-timing decode cxd2492r --spelling spi-msb '{0x81, 0x04, 0, 0, 0x28, 0}'\n",
    .takes = CCD_TAKES_SETUP | CCD_TAKES_CAPTURE | CCD_TAKES_JSON,
    .max_arguments = G_MAXINT,
    .run = run,
};
