/* Reads a value change dump (IEEE 1364), with the liberties that real tools take. */
#include "capture/readers/builder.h"
#include "capture/readers/csv_cell.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_SECTION_WORDS 64
#define MAX_SCOPE_BYTES 4096
#define FINEST_EXPONENT (-15)
/* Vivado's logic analyser is known by its version, or by two of the signals that it adds. */
#define MIN_ILA_SIGNS 2
#define PICOSECONDS 1e12
#define FEMTOSECONDS 1e15
#define MIN_TICKS_IN_DIVIDED_STAMP 1000

typedef struct {
    CcdCaptureBuilder *builder;
    CcdInput *input;
    gboolean ended_line; /* The last word did, so the next is on a later line */
    gboolean has_values;
    int ila_signs;
    gboolean has_rounded;
    CcdTimeAxis axis;
    GString *scope;
    GArray *scope_lengths;
    GString *value;
    gint64 ticks_per_stamp;
    GHashTable *probes;             /* By code */
    CcdProbe *short_codes[1 << 14]; /* The same, for codes of one or two ASCII characters */
} Reader;

/* Good until the next one. NULL at the end of the file. */
static inline char *next_word(Reader *reader)
{
    CcdInput *const input = reader->input;
    char *at = input->at;

    input->line += reader->ended_line;
    reader->ended_line = FALSE;
    for (;; at++) {
        if (at == input->end) {
            if (!ccd_input_refill(input))
                return NULL;
            at = input->at;
        }
        if ((guchar)*at > ' ')
            break;
        input->line += *at == '\n';
    }

    char *const word = at;
    while ((guchar)*at > ' ')
        at++;
    reader->ended_line = *at == '\n';
    *at = '\0';
    input->at = at + 1;
    return word;
}

/* The first words up to $end; NULL if the file ends first. */
static GStrv read_section(Reader *reader)
{
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    gint64 count = 0;

    for (const char *word; (word = next_word(reader)) != NULL;) {
        if (g_str_equal(word, "$end"))
            return g_strv_builder_end(words);
        if (count++ < MAX_SECTION_WORDS)
            g_strv_builder_add(words, word);
    }
    return NULL;
}

/* Its place in `short_codes`; or -1. */
static inline int short_code_place(const char *code)
{
    const int first = (guchar)code[0];
    const int second = first != 0 ? (guchar)code[1] : 0;

    return (first | second) >= 0x80 || (second != 0 && code[2] != '\0') ? -1 : second << 7 | first;
}

static gboolean set_timescale(Reader *reader, CcdCellNumber scale, int exponent)
{
    CcdWide ticks = scale.digits;
    gint64 per_second = 1;

    for (exponent += scale.exponent; ticks > 0 && ticks % 10 == 0; exponent++)
        ticks /= 10;
    if (ticks <= 0 || ticks > G_MAXINT32 || exponent < FINEST_EXPONENT || exponent > 3)
        return FALSE;
    for (; exponent > 0; exponent--)
        ticks *= 10;
    for (; exponent < 0; exponent++)
        per_second *= 10;
    reader->ticks_per_stamp = (gint64)ticks;
    reader->builder->capture->ticks_per_second = per_second;
    return TRUE;
}

static gboolean read_timescale(Reader *reader, GStrv words)
{
    g_autofree char *text = g_strjoinv("", words);
    CcdCellNumber scale;
    int exponent = 0;

    return (ccd_cell_number(text, '.', &scale) && ccd_cell_time_unit(scale.unit, &exponent) &&
            set_timescale(reader, scale, exponent)) ||
           ccd_input_refuse(reader->input, _("“%s” is not a timescale such as 1ns"), text);
}

/* Whether a time stamp in the lines at hand has a fraction. */
static gboolean sees_fraction(const CcdInput *input)
{
    for (const char *point = input->at;
         (point = memchr(point, '.', (gsize)(input->end - point))) != NULL; point++) {
        const char *start = point;
        while (start > input->at && g_ascii_isdigit(start[-1]))
            start--;
        if (start > input->at && start < point && start[-1] == '#' &&
            g_ascii_isdigit(point[1 + strspn(point + 1, "0")]))
            return TRUE;
    }
    return FALSE;
}

static void divide_stamps(Reader *reader)
{
    gint64 *const per_second = &reader->builder->capture->ticks_per_second;

    while ((double)*per_second < FEMTOSECONDS &&
           ((double)*per_second < PICOSECONDS ||
            reader->ticks_per_stamp < MIN_TICKS_IN_DIVIDED_STAMP) &&
           reader->ticks_per_stamp < CCD_TICKS_HORIZON / 10) {
        *per_second *= 10;
        reader->ticks_per_stamp *= 10;
    }
}

static gboolean settle_time(Reader *reader)
{
    CcdCaptureBuilder *const builder = reader->builder;
    const double stated_s =
        reader->ticks_per_stamp > 0
            ? (double)reader->ticks_per_stamp / (double)builder->capture->ticks_per_second
            : 0;
    const gboolean is_ila = reader->ila_signs >= MIN_ILA_SIGNS;
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    CcdCellNumber scale;

    if (is_ila || (stated_s == 0 && builder->options->time_unit_s == 0)) {
        const double rate_hz = ccd_capture_builder_count_samples(
            builder, is_ila ? _("Vivado's logic analyser counts samples, whatever its $timescale "
                                "says. Give the rate of its clock with --sample-rate")
                            : _("there is no $timescale. Give the unit of time with --time-unit"));
        if (rate_hz == 0)
            return FALSE;
        reader->ticks_per_stamp = ccd_capture_builder_fit_ticks(builder, rate_hz);
    } else if (builder->options->time_unit_s > 0) {
        const double unit_s = ccd_capture_builder_time_unit(builder, stated_s);
        if (!ccd_cell_number(g_ascii_formatd(text, sizeof text, "%.6g", unit_s), '.', &scale) ||
            !set_timescale(reader, scale, 0))
            reader->ticks_per_stamp = ccd_capture_builder_fit_ticks(builder, 1 / unit_s);
    }
    if (sees_fraction(reader->input))
        divide_stamps(reader);
    return TRUE;
}

/* sigrok writes "Acquisition with 8/8 channels at 16 MHz". */
static void read_comment(Reader *reader, GStrv words)
{
    if (reader->builder->stated_rate_hz == 0 && g_strv_length(words) >= 7 &&
        g_str_equal(words[0], "Acquisition") && g_str_equal(words[4], "at")) {
        g_autofree char *rate = g_strconcat(words[5], words[6], NULL);
        ccd_sample_rate_parse(rate, &reader->builder->stated_rate_hz);
    }
}

static gboolean enter_scope(Reader *reader, GStrv words)
{
    g_array_append_val(reader->scope_lengths, reader->scope->len);
    if (g_strv_length(words) > 1) {
        g_autofree char *name = g_strjoinv(" ", words + 1);
        g_string_append_printf(reader->scope, "%s.", name);
    }
    return MAX(reader->scope->len, reader->scope_lengths->len) <= MAX_SCOPE_BYTES ||
           ccd_input_fail(reader->input, CCD_ERROR_LIMIT,
                          _("nested scopes may have at most %d bytes of names"), MAX_SCOPE_BYTES);
}

static void leave_scope(Reader *reader)
{
    GArray *const lengths = reader->scope_lengths;

    if (lengths->len > 0) {
        g_string_truncate(reader->scope, g_array_index(lengths, gsize, lengths->len - 1));
        g_array_set_size(lengths, lengths->len - 1);
    }
}

static CcdProbe *declare(Reader *reader, const char *type, guint width, const char *code)
{
    CcdProbe *probe = g_hash_table_lookup(reader->probes, code);
    const int place = short_code_place(code);
    CcdChannelKind kind = width == 1 ? CCD_CHANNEL_LOGIC : CCD_CHANNEL_VECTOR;

    if (probe != NULL)
        return probe;
    if (strstr(type, "real") != NULL)
        kind = CCD_CHANNEL_ANALOGUE;
    else if (g_str_equal(type, "string"))
        kind = CCD_CHANNEL_VECTOR;
    probe = ccd_capture_builder_add_probe(reader->builder, kind, width);
    g_hash_table_insert(reader->probes, g_strdup(code), probe);
    if (place >= 0)
        reader->short_codes[place] = probe;
    return probe;
}

static gboolean read_variable(Reader *reader, GStrv words)
{
    guint64 width = 0;

    if (g_strv_length(words) < 4 ||
        !g_ascii_string_to_unsigned(words[1], 10, 0, G_MAXINT32, &width, NULL))
        return ccd_input_fail(reader->input, CCD_ERROR_SYNTAX,
                              _("a $var needs a type, a width, a code and a name"));

    /* A range is no part of the name, but the number of a single bit is. */
    g_autoptr(GString) name = g_string_new(words[3]);
    for (GStrv word = words + 4; *word != NULL; word++)
        g_string_append_printf(name, "%s%s", **word == '[' ? "" : " ", *word);
    char *range = strrchr(name->str, '[');
    if (range != NULL && range > name->str && strchr(range, ':') != NULL)
        *range++ = '\0';
    else
        range = NULL;

    CcdProbe *const probe = declare(reader, words[0], (guint)width, words[2]);
    const char *const plain = name->str + (name->str[0] == '\\' && name->str[1] != '\0');
    const int left = range != NULL ? (int)g_ascii_strtoll(range, NULL, 10) : 0;
    const int right = range != NULL ? (int)g_ascii_strtoll(strchr(range, ':') + 1, NULL, 10) : 0;
    reader->ila_signs += g_str_equal(plain, "_TRIGGER") || g_str_equal(plain, "_WINDOW");
    return ccd_capture_builder_name(reader->builder, probe, reader->scope->str, plain) &&
           ccd_capture_builder_split(reader->builder, probe, reader->scope->str, plain, left,
                                     right);
}

/* Some tools leave out $enddefinitions. */
static gboolean starts_values(const Reader *reader, const char *word)
{
    return reader->builder->channels->len > 0 &&
           (g_str_equal(word, "$dumpvars") || (word[0] == '#' && g_ascii_isdigit(word[1])));
}

/* Returns the first word after the header; NULL if there is none, or after a failure. */
static char *read_header(Reader *reader)
{
    for (char *word; reader->input->error == NULL && (word = next_word(reader)) != NULL;) {
        if (starts_values(reader, word))
            return settle_time(reader) ? word : NULL;
        if (*word != '$' || g_str_equal(word, "$end"))
            continue;

        g_autofree char *keyword = g_strdup(word + 1);
        g_auto(GStrv) words = read_section(reader);
        if (words == NULL)
            break;
        if (g_str_equal(keyword, "enddefinitions"))
            return settle_time(reader) ? next_word(reader) : NULL;
        if (g_str_equal(keyword, "var"))
            read_variable(reader, words);
        else if (g_str_equal(keyword, "scope"))
            enter_scope(reader, words);
        else if (g_str_equal(keyword, "upscope"))
            leave_scope(reader);
        else if (g_str_equal(keyword, "timescale"))
            read_timescale(reader, words);
        else if (g_str_equal(keyword, "comment"))
            read_comment(reader, words);
        else if (g_str_equal(keyword, "version") && g_strv_length(words) > 1 &&
                 g_str_equal(words[0], "Vivado") && words[1][0] == 'v')
            reader->ila_signs = MIN_ILA_SIGNS;
    }
    ccd_input_fail(reader->input, CCD_ERROR_SYNTAX,
                   _("the file ends in its header, before “$enddefinitions $end”"));
    return NULL;
}

static inline CcdProbe *find_probe(Reader *reader, const char *code)
{
    if (code == NULL) {
        ccd_input_fail(reader->input, CCD_ERROR_SYNTAX, _("the last value has no signal's code"));
        return NULL;
    }

    const int place = short_code_place(code);
    CcdProbe *const probe =
        place >= 0 ? reader->short_codes[place] : g_hash_table_lookup(reader->probes, code);
    if (probe == NULL)
        ccd_input_refuse(reader->input, _("no $var declares the code “%s”"), code);
    reader->has_values = TRUE;
    return probe;
}

/* A stamp with a fraction or an exponent. */
static gboolean read_real_stamp(Reader *reader, const char *word, CcdWide *time)
{
    CcdCellNumber number;

    if (!g_ascii_isdigit(word[1]) || strpbrk(word, ",'") != NULL ||
        !ccd_cell_number(word + 1, '.', &number) || *number.unit != '\0')
        return ccd_input_refuse(reader->input, _("“%s” is not a time stamp"), word);

    const long double ticks = (long double)number.digits * (long double)reader->ticks_per_stamp *
                              powl(10, number.exponent);
    *time = ticks < CCD_TICKS_HORIZON ? llroundl(ticks) : CCD_TICKS_HORIZON;
    if (reader->ticks_per_stamp < MIN_TICKS_IN_DIVIDED_STAMP && !reader->has_rounded &&
        *time < CCD_TICKS_HORIZON &&
        fabsl(ticks - roundl(ticks)) > 1.0L / MIN_TICKS_IN_DIVIDED_STAMP) {
        reader->has_rounded = TRUE;
        ccd_diagnostics_warn(reader->builder->warnings,
                             _("Times with a fraction are rounded to the $timescale."));
    }
    return TRUE;
}

static inline gboolean read_stamp(Reader *reader, const char *word)
{
    const char *at = word + 1;
    guint64 stamp = 0;

    for (; *at >= '0' && *at <= '9'; at++)
        stamp = stamp < (guint64)CCD_TICKS_HORIZON ? stamp * 10 + (guint64)(*at - '0') : stamp;

    CcdWide time = (CcdWide)stamp * reader->ticks_per_stamp;
    if ((*at != '\0' || at == word + 1) && !read_real_stamp(reader, word, &time))
        return FALSE;

    /* Values that come before any stamp are at time 0. */
    if (reader->axis.count == 0 && reader->has_values)
        ccd_capture_builder_advance(reader->builder, &reader->axis, 0, word);
    return ccd_capture_builder_advance(reader->builder, &reader->axis, time, word);
}

static double number_of_word(const char *word)
{
    double number = 0;

    for (; *word != '\0'; word++)
        number = *word == '0' || *word == '1' ? 2 * number + (*word - '0') : NAN;
    return number;
}

static inline gboolean set_bits(Reader *reader, CcdProbe *probe, const char *bits, gsize count)
{
    const CcdTicks time = reader->axis.now;

    if (probe == NULL)
        return FALSE;
    if (probe->channel.kind == CCD_CHANNEL_LOGIC)
        ccd_probe_add_bit(probe, time, bits[count - 1]);
    else if (probe->channel.kind == CCD_CHANNEL_VECTOR)
        ccd_probe_add_word(probe, time, bits);
    else
        ccd_capture_builder_add_number(reader->builder, probe, time, number_of_word(bits));
    return TRUE;
}

static gboolean read_vector(Reader *reader, const char *word)
{
    /* PyMTL leaves Python's prefix in. */
    GString *const bits =
        g_string_assign(reader->value, word + (word[1] == '0' && word[2] == 'b' ? 3 : 1));

    for (gsize i = 0; i < bits->len; i++)
        bits->str[i] = ccd_bit_of(bits->str[i]);
    if (strlen(bits->str) < bits->len)
        return ccd_input_refuse(reader->input, _("“%s” is not a binary value"), word);

    CcdProbe *const probe = find_probe(reader, next_word(reader));
    if (probe != NULL && bits->len == 0)
        return probe->channel.width == 0 ||
               ccd_input_refuse(reader->input, _("“%s” is not a binary value"), "b");
    return set_bits(reader, probe, bits->str, bits->len);
}

static gboolean read_real(Reader *reader, char *word)
{
    char *end = NULL;
    const double number = g_ascii_strtod(g_strdelimit(word + 1, ",", '.'), &end);

    if (*end != '\0' || end == word + 1)
        return ccd_input_refuse(reader->input, _("“%s” is not a real value"), word);

    const char *const code = next_word(reader);
    CcdProbe *const probe = find_probe(reader, code);
    if (probe == NULL)
        return FALSE;
    if (probe->channel.kind != CCD_CHANNEL_ANALOGUE)
        return ccd_input_refuse(reader->input, _("“%s” has a real value but is not declared real"),
                                code);
    ccd_capture_builder_add_number(reader->builder, probe, reader->axis.now, number);
    return TRUE;
}

static gboolean read_string(Reader *reader, const char *word)
{
    g_string_assign(reader->value, word + 1);

    CcdProbe *const probe = find_probe(reader, next_word(reader));
    if (probe != NULL)
        ccd_probe_add_text(probe, reader->value->str);
    return probe != NULL;
}

/* $dumpvars, $dumpoff and their like only wrap ordinary values. */
static gboolean read_keyword(Reader *reader, const char *word)
{
    if (g_str_has_prefix(word, "$dump") || g_str_equal(word, "$end"))
        return TRUE;

    g_autofree char *keyword = g_strdup(word);
    g_auto(GStrv) words = read_section(reader);
    return words != NULL || ccd_input_refuse(reader->input, _("“%s” has no $end"), keyword);
}

static inline gboolean read_change(Reader *reader, char *word)
{
    const char bit[] = {ccd_bit_of(*word), '\0'};

    if (*bit != '\0')
        return set_bits(reader, find_probe(reader, word[1] != '\0' ? word + 1 : next_word(reader)),
                        bit, 1);
    switch (*word) {
    case '#':
        return read_stamp(reader, word);
    case 'b':
    case 'B':
        return read_vector(reader, word);
    case 'r':
    case 'R':
        return read_real(reader, word);
    case 's':
    case 'S':
        return read_string(reader, word);
    case '$':
        return read_keyword(reader, word);
    default:
        return ccd_input_refuse(reader->input, _("“%s” is neither a time stamp nor a value"), word);
    }
}

void ccd_vcd_read(CcdCaptureBuilder *builder)
{
    g_autofree Reader *reader = g_new0(Reader, 1);
    g_autoptr(GString) scope = g_string_new(NULL);
    g_autoptr(GString) value = g_string_new(NULL);
    g_autoptr(GArray) scope_lengths = g_array_new(FALSE, FALSE, sizeof(gsize));
    g_autoptr(GHashTable) probes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

    reader->builder = builder;
    reader->input = builder->input;
    reader->scope = scope;
    reader->value = value;
    reader->scope_lengths = scope_lengths;
    reader->probes = probes;
    reader->input->line = 1;

    char *word = read_header(reader);
    if (word == NULL)
        return;
    while (word != NULL && read_change(reader, word))
        word = next_word(reader);
    ccd_capture_builder_forgive_cut(builder);
}
