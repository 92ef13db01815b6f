/* Words from text, as people type or paste them. */
#include "device/serial_port.h"
#include "serial/spelling.h"
#include "serial/word_tokens.h"

#include <glib/gi18n-lib.h>

/* The ways to take a run of bits or bytes. Among equally sound ones the earliest is chosen. */
typedef enum {
    WIRE_BITS,
    BINARY_NUMBER,
    HIGH_BYTE_FIRST,
    SPI_LSB_BYTES,
    SPI_MSB_BYTES,
    LOW_BYTE_FIRST,
    SHORT_WORDS,
    WAY_COUNT,
} Way;

static const struct {
    CcdSpelling spelling;
    const char *label;
} ways[WAY_COUNT] = {
    {CCD_SPELLING_WIRE, N_("bits in wire order")},
    {CCD_SPELLING_NUMBER, N_("a binary number, highest bit first")},
    {CCD_SPELLING_NUMBER, N_("a number, highest byte first")},
    {CCD_SPELLING_SPI_LSB, N_("SPI bytes, LSB first")},
    {CCD_SPELLING_SPI_MSB, N_("SPI bytes, MSB first")},
    {CCD_ANY_SPELLING, N_("a number, lowest byte first")},
    {CCD_SPELLING_NUMBER, N_("a word for each number")},
};

/* How sound a word is. Each outweighs those below it together. */
enum {
    SCORE_CHECKSUM = 1,
    SCORE_RESERVED_BITS = 2,
    SCORE_KNOWN = 4,
};

typedef struct {
    const CcdParameters *parameters;
    guint length; /* Of a word, in bits */
    CcdSpelling spelling;
    GArray *words;
    CcdDiagnostics *diagnostics;
    gboolean *rests_on_order;
    GError **error;
} Reader;

/* Neighbouring tokens, as one value for each bit or byte. */
typedef struct {
    const CcdWordToken *first;
    GByteArray *units;
    gboolean is_bits;
} Run;

static gboolean fits(const Reader *reader, guint64 bits)
{
    return reader->length == 64 || bits >> reader->length == 0;
}

static guint units_in_a_word(const Reader *reader, Way way)
{
    if (way == SHORT_WORDS)
        return 1;
    return way <= BINARY_NUMBER ? reader->length : ccd_spelling_byte_count(reader->length);
}

/* FALSE when the units hold more than a word: a high bit, or padding that is not 0. */
static gboolean join(const Reader *reader, Way way, const guint8 *units, guint64 *word)
{
    const guint width = way <= BINARY_NUMBER ? 1 : 8;
    const guint padding = ccd_spelling_padding(reader->length);
    guint64 bits = 0;

    for (guint i = 0; i < units_in_a_word(reader, way); i++) {
        const guint64 unit = way == SPI_MSB_BYTES ? ccd_bits_reverse(units[i], 8) : units[i];
        if (way == BINARY_NUMBER || way == HIGH_BYTE_FIRST)
            bits = bits << width | unit;
        else
            bits |= unit << width * i;
    }
    if (way == SPI_LSB_BYTES || way == SPI_MSB_BYTES) {
        *word = ccd_serial_wire_order(reader->parameters, bits >> padding, reader->length);
        return bits >> padding << padding == bits;
    }
    *word =
        way == WIRE_BITS ? ccd_serial_wire_order(reader->parameters, bits, reader->length) : bits;
    return fits(reader, bits);
}

static gboolean is_open(const Reader *reader, const Run *run, Way way)
{
    const CcdSpelling asked =
        reader->spelling == CCD_ANY_SPELLING ? run->first->spelling : reader->spelling;

    if (run->is_bits != (way <= BINARY_NUMBER) ||
        run->units->len % units_in_a_word(reader, way) != 0)
        return FALSE;
    if (way == SHORT_WORDS && (reader->length > 16 || run->first->base == CCD_TOKEN_BARE))
        return FALSE;
    return asked == CCD_ANY_SPELLING || asked == ways[way].spelling;
}

/* Of guint64; NULL when the run cannot be taken that way. `score` is that of its worst word. */
static GArray *take(const Reader *reader, const Run *run, Way way, gint *score)
{
    g_autoptr(GArray) words = g_array_new(FALSE, FALSE, sizeof(guint64));

    *score = G_MAXINT;
    if (!is_open(reader, run, way))
        return NULL;
    for (guint i = 0; i < run->units->len; i += units_in_a_word(reader, way)) {
        guint64 bits;
        if (!join(reader, way, run->units->data + i, &bits))
            return NULL;

        const CcdWordReading reading = ccd_word_decode(reader->parameters, bits, NULL);
        const gint sound = SCORE_KNOWN + (reading.reserved_bits == 0 ? SCORE_RESERVED_BITS : 0) +
                           (reading.checksum_ok ? SCORE_CHECKSUM : 0);
        *score = MIN(*score, reading.verdict == CCD_WORD_KNOWN ? sound : 0);
        g_array_append_val(words, bits);
    }
    return g_steal_pointer(&words);
}

static void report_rivals(const Reader *reader, const Run *run, Way chosen, const GArray *words,
                          gint best)
{
    for (Way way = 0; way < WAY_COUNT; way++) {
        gint score;
        g_autoptr(GArray) rival = take(reader, run, way, &score);
        guint i = 0;
        if (rival == NULL || score < SCORE_KNOWN)
            continue;
        while (i < MIN(words->len, rival->len) &&
               g_array_index(rival, guint64, i) == g_array_index(words, guint64, i))
            i++;
        if (i == MIN(words->len, rival->len))
            continue;

        const CcdWord shape = {.bit_count = (guint8)reader->length};
        g_autofree char *taken = ccd_word_hex(&shape, g_array_index(words, guint64, i));
        g_autofree char *other = ccd_word_hex(&shape, g_array_index(rival, guint64, i));
        const CcdDiagnostic finding = {.severity =
                                           score == best ? CCD_SEVERITY_WARNING : CCD_SEVERITY_NOTE,
                                       .code = "word-ambiguous"};
        ccd_diagnostics_add(reader->diagnostics, &finding,
                            _("Line %u is ambiguous. It is read as %s, which gives %s; as %s it "
                              "would give %s. Name the spelling, or give the word as one number."),
                            run->first->line, _(ways[chosen].label), taken, _(ways[way].label),
                            other);
        if (score == best)
            return;
    }
}

static gboolean refuse_run(const Reader *reader, const Run *run)
{
    const guint bytes = ccd_spelling_byte_count(reader->length);

    if (!run->is_bits && run->units->len % bytes != 0)
        ccd_fail(reader->error, CCD_ERROR_BAD_VALUE,
                 _("line %u: the count of bytes is %u, but each word takes %u"), run->first->line,
                 run->units->len, bytes);
    else
        ccd_fail(reader->error, CCD_ERROR_BAD_VALUE,
                 _("line %u: this does not spell words of %u bits; check the spelling, and that "
                   "any padding is 0"),
                 run->first->line, reader->length);
    return FALSE;
}

static gboolean read_run(const Reader *reader, const Run *run)
{
    g_autoptr(GArray) words = NULL;
    Way chosen = WAY_COUNT;
    gint best = -1;

    for (Way way = 0; way < WAY_COUNT; way++) {
        gint score;
        g_autoptr(GArray) candidate = take(reader, run, way, &score);
        if (candidate != NULL && score > best) {
            g_clear_pointer(&words, g_array_unref);
            words = g_steal_pointer(&candidate);
            chosen = way;
            best = score;
        }
    }
    if (words == NULL)
        return refuse_run(reader, run);
    *reader->rests_on_order |=
        chosen == WIRE_BITS || chosen == SPI_LSB_BYTES || chosen == SPI_MSB_BYTES;
    report_rivals(reader, run, chosen, words, best);
    g_array_append_vals(reader->words, words->data, words->len);
    return TRUE;
}

static gboolean is_bits(const CcdWordToken *token)
{
    return token->base == CCD_TOKEN_BARE && token->digits[strspn(token->digits, "01")] == '\0';
}

/* Each of these fills the run from the first tokens, and says how many it took: 0 for no run. */
static guint gather_bits(const Reader *reader, Run *run, guint most)
{
    guint count = 0;

    for (; count < most && is_bits(&run->first[count]); count++) {
        for (const char *digit = run->first[count].digits; *digit != '\0'; digit++)
            g_byte_array_append(run->units, &(guint8){*digit == '1'}, 1);
    }
    run->is_bits = count > 0 && run->units->len % reader->length == 0 &&
                   (count == most || strlen(run->first[count].digits) > 2);
    if (!run->is_bits)
        g_byte_array_set_size(run->units, 0);
    return run->is_bits ? count : 0;
}

static guint gather_bytes(const Reader *reader, Run *run, guint most)
{
    static const gsize longest[] = {2, 2, 8, 3};
    guint count = 0;

    for (guint64 value = 0; count < most; count++) {
        const CcdWordToken *const token = &run->first[count];
        const gsize digits = strlen(token->digits);
        /* As in "0014 0000 0081". */
        const gboolean is_pair =
            token->base == CCD_TOKEN_BARE && digits == 4 && reader->length > 16;
        if ((digits > longest[token->base] && !is_pair) || !ccd_word_token_value(token, &value) ||
            (value > G_MAXUINT8 && !is_pair))
            break;
        if (is_pair)
            g_byte_array_append(run->units, &(guint8){(guint8)(value >> 8)}, 1);
        g_byte_array_append(run->units, &(guint8){(guint8)value}, 1);
    }
    return count > 1 ? count : 0;
}

/* With an SPI spelling, one long number is the bytes as a logic analyser prints them. */
static gboolean read_number(const Reader *reader, Run *run)
{
    const CcdWordToken *const token = run->first;
    const guint bytes = ccd_spelling_byte_count(reader->length);
    guint64 bits = 0;
    const gboolean is_number = ccd_word_token_value(token, &bits);

    if (is_number && strlen(token->digits) == 2 * (gsize)bytes &&
        (reader->spelling == CCD_SPELLING_SPI_MSB || reader->spelling == CCD_SPELLING_SPI_LSB)) {
        g_byte_array_set_size(run->units, bytes);
        for (guint i = 0; i < bytes; i++)
            run->units->data[i] = (guint8)(bits >> 8 * (bytes - 1 - i));
        return read_run(reader, run);
    }
    if (reader->spelling != CCD_ANY_SPELLING && reader->spelling != CCD_SPELLING_NUMBER)
        return refuse_run(reader, &(Run){token, run->units, TRUE});
    if (!is_number || !fits(reader, bits)) {
        g_autofree char *excerpt = ccd_text_excerpt(token->digits);
        return ccd_fail(reader->error, CCD_ERROR_BAD_VALUE,
                        _("line %u: “%s” is longer than the %s’s words of %u bits"), token->line,
                        excerpt, ccd_parameters_device(reader->parameters)->name, reader->length);
    }
    g_array_append_val(reader->words, bits);
    return TRUE;
}

/* Bits with one too few or too many would otherwise pass for several small words in hex. */
static gboolean check_stray_bits(const Reader *reader, const CcdWordToken *tokens, guint count)
{
    gsize bits = 0;
    gsize longest = 0;

    for (guint i = 0; i < count; i++) {
        if (!is_bits(&tokens[i]))
            return TRUE;
        bits += strlen(tokens[i].digits);
        longest = MAX(longest, strlen(tokens[i].digits));
    }
    if (longest <= 2 || bits <= reader->length / 2 || bits % reader->length == 0 ||
        (reader->spelling == CCD_SPELLING_NUMBER && longest <= (reader->length + 3) / 4))
        return TRUE;
    return ccd_fail(
        reader->error, CCD_ERROR_BAD_VALUE,
        _("line %u: the count of bits is %u, but each word takes %u; put 0x before a word "
          "in hexadecimal"),
        tokens->line, (guint)bits, reader->length);
}

static gboolean read_group(const Reader *reader, const CcdWordToken *tokens, guint count)
{
    if (!check_stray_bits(reader, tokens, count))
        return FALSE;
    for (guint done = 0; done < count;) {
        g_autoptr(GByteArray) units = g_byte_array_new();
        Run run = {tokens + done, units, FALSE};
        /* A run of bits starts only where one can: that keeps a long line quick. */
        guint taken =
            done > 0 && is_bits(&tokens[done - 1]) ? 0 : gather_bits(reader, &run, count - done);

        if (taken == 0)
            taken = gather_bytes(reader, &run, count - done);
        if (!(taken > 0 ? read_run(reader, &run) : read_number(reader, &run)))
            return FALSE;
        done += MAX(taken, 1);
    }
    return TRUE;
}

GArray *ccd_words_read(const CcdParameters *parameters, const char *text, CcdSpelling spelling,
                       CcdDiagnostics *diagnostics, gboolean *rests_on_order, GError **error)
{
    const CcdDevice *const device = ccd_parameters_device(parameters);

    if (!ccd_word_check_size(device, 0, error))
        return NULL;

    g_autoptr(GArray) tokens = ccd_word_tokens_scan(text, error);
    g_autoptr(GArray) words = g_array_new(FALSE, FALSE, sizeof(guint64));
    Reader reader = {parameters, ccd_word_longest(device), spelling, words, diagnostics, NULL,
                     error};

    reader.rests_on_order = rests_on_order;
    if (tokens == NULL)
        return NULL;
    if (tokens->len == 0) {
        ccd_fail(error, CCD_ERROR_SYNTAX, _("the text holds no word"));
        return NULL;
    }

    const CcdWordToken *const all = (gconstpointer)tokens->data;
    for (guint first = 0, end = 0; first < tokens->len; first = end) {
        while (end < tokens->len && all[end].group == all[first].group)
            end++;
        if (!read_group(&reader, all + first, end - first))
            return NULL;
    }
    return g_steal_pointer(&words);
}
