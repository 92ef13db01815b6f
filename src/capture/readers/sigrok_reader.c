/* Reads a session of sigrok and PulseView: a ZIP archive with a key file called "metadata", the
 * logic samples in "logic-1-1", "logic-1-2"…, and each analogue channel's in "analog-1-N-1"…. */
#include "capture/readers/builder.h"

#include <glib/gi18n-lib.h>

#define DEVICE "device 1"
#define MAX_METADATA_BYTES ((gsize)1 << 20)
#define MAX_UNIT_BYTES 64 /* 512 channels, which is more than any analyser has */
#define BLOCK_BYTES ((gsize)1 << 18)
/* An edge takes a byte or two of memory, and a byte of samples may hold eight of them. */
#define MAX_EDGES G_GINT64_CONSTANT(2000000000)

typedef struct Reader Reader;
struct Reader {
    CcdCaptureBuilder *builder;
    CcdInput *input;
    GKeyFile *metadata;
    CcdTicks sample_ticks;
    guint64 bytes_read;
    guint8 *block; /* The sample before it is kept just below it */

    /* Of the run of samples being read. */
    void (*take)(Reader *reader, gsize count);
    gsize unit_bytes;
    gint64 sample_count;
    CcdProbe *probes[MAX_UNIT_BYTES * 8]; /* By bit, or the one analogue channel */
    gint64 edges;
};

static gboolean fail_on_metadata(const Reader *reader)
{
    return ccd_input_fail(reader->input, CCD_ERROR_SYNTAX,
                          _("this sigrok session is damaged: its metadata cannot be read"));
}

static gboolean read_metadata(Reader *reader)
{
    CcdZip *const zip = reader->input->session;
    const CcdZipMember *const member = ccd_zip_find(zip, "metadata");
    g_autoptr(GError) cause = NULL;
    gsize length = 0;

    if (!ccd_check_unpacked_size(zip->unpacked_bytes, CCD_CAPTURE_MAX_UNPACKED_BYTES, &cause))
        return ccd_input_fail_to_read(reader->input, cause);
    if (member->packing.bytes > MAX_METADATA_BYTES)
        return fail_on_metadata(reader);

    g_autofree char *text = g_malloc0(member->packing.bytes + 1);
    g_autoptr(GInputStream) stream = ccd_zip_read(zip, member, &cause);
    if (stream == NULL ||
        !g_input_stream_read_all(stream, text, member->packing.bytes + 1, &length, NULL, &cause))
        return ccd_input_fail_to_read(reader->input, cause);
    if (!g_utf8_validate_len(text, length, NULL) ||
        !g_key_file_load_from_data(reader->metadata, text, length, G_KEY_FILE_NONE, NULL) ||
        !g_key_file_has_group(reader->metadata, DEVICE))
        return fail_on_metadata(reader);
    if (g_key_file_has_group(reader->metadata, "device 2"))
        ccd_diagnostics_warn(reader->builder->warnings,
                             _("Only the session's first device is read."));
    return TRUE;
}

/* NULL if it is missing. Old sessions have backslashes that escape nothing. */
static char *text_of(const Reader *reader, const char *key)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = g_key_file_get_string(reader->metadata, DEVICE, key, &error);

    return error == NULL ? g_steal_pointer(&text)
                         : g_key_file_get_value(reader->metadata, DEVICE, key, NULL);
}

static void take_logic(Reader *reader, gsize count)
{
    const gsize unit = reader->unit_bytes;
    const guint8 *const block = reader->block;
    const guint8 *const before = block - unit;
    const gsize end = count * unit;

    for (gsize at = 0; at < end; at++) {
        /* Most samples are like the one before. */
        const gboolean is_first = reader->sample_count == 0 && at < unit;
        while (!is_first && at + 8 < end && memcmp(block + at, before + at, 8) == 0)
            at += 8;

        guint changed = is_first ? 0xFF : block[at] ^ before[at];
        if (changed == 0)
            continue;

        const CcdTicks time = (reader->sample_count + (gint64)(at / unit)) * reader->sample_ticks;
        for (CcdProbe *const *probes = reader->probes + at % unit * 8; changed != 0;
             changed &= changed - 1) {
            const int bit = __builtin_ctz(changed);
            if (probes[bit] != NULL) {
                ccd_probe_add_bit(probes[bit], time, block[at] >> bit & 1 ? '1' : '0');
                reader->edges++;
            }
        }
    }
}

static void take_volts(Reader *reader, gsize count)
{
    for (gsize i = 0; i < count; i++) {
        guint32 bits = 0;
        float volts = 0;
        memcpy(&bits, reader->block + i * sizeof bits, sizeof bits);
        bits = GUINT32_FROM_LE(bits);
        memcpy(&volts, &bits, sizeof volts);
        ccd_capture_builder_add_number(reader->builder, reader->probes[0],
                                       (reader->sample_count + (gint64)i) * reader->sample_ticks,
                                       volts);
    }
}

/* `held` bytes of a sample, left by the member before, are at the start of the block. */
static gboolean read_member(Reader *reader, const CcdZipMember *member, gsize *held)
{
    CcdInput *const input = reader->input;
    const gsize unit = reader->unit_bytes;
    const double all_bytes = (double)input->session->unpacked_bytes;
    g_autoptr(GError) cause = NULL;
    g_autoptr(GInputStream) stream = ccd_zip_read(input->session, member, &cause);
    gssize added = 0;

    while (stream != NULL && (added = g_input_stream_read(stream, reader->block + *held,
                                                          BLOCK_BYTES - *held, NULL, &cause)) > 0) {
        const gsize count = (*held + (gsize)added) / unit;
        if (reader->sample_count + (gint64)count >= (CCD_TICKS_HORIZON - 1) / reader->sample_ticks)
            return ccd_input_fail(input, CCD_ERROR_LIMIT,
                                  _("the session lasts too long to be held. If its rate is wrong, "
                                    "give --sample-rate"));
        reader->take(reader, count);
        reader->sample_count += (gint64)count;
        *held = (*held + (gsize)added) % unit;
        memmove(reader->block - unit, reader->block + count * unit - unit, unit + *held);
        reader->bytes_read += (guint64)added;
        if (reader->edges > MAX_EDGES)
            return ccd_input_fail(input, CCD_ERROR_LIMIT,
                                  _("a session may have at most %d million edges. Record less time "
                                    "or fewer signals"),
                                  (int)(MAX_EDGES / 1000000));
        if (!ccd_input_report(input, (double)reader->bytes_read / all_bytes))
            return FALSE;
    }
    return cause == NULL || ccd_input_fail_to_read(input, cause);
}

/* The samples are in the member `name`, or else in NAME-1, NAME-2 and so on. */
static gboolean read_samples(Reader *reader, const char *name)
{
    CcdZip *const zip = reader->input->session;
    g_autofree char *prefix = g_strconcat(name, "-", NULL);
    const gboolean is_whole = ccd_zip_find(zip, name) != NULL;
    const guint count = is_whole ? 1 : MAX(ccd_zip_count_with_prefix(zip, prefix), 1);
    CcdSpan *const span = &reader->builder->capture->span;
    gsize held = 0;

    reader->sample_count = 0;
    for (guint i = 1; i <= count; i++) {
        g_autofree char *part = is_whole ? g_strdup(name) : g_strdup_printf("%s%u", prefix, i);
        const CcdZipMember *const member = ccd_zip_find(zip, part);
        if (member == NULL)
            return ccd_input_refuse(reader->input,
                                    _("this sigrok session lacks the samples in “%s”"), part);
        if (!read_member(reader, member, &held))
            return FALSE;
    }
    /* The last sample lasts as long as the others, as in sigrok's own VCD. */
    span->end = MAX(span->end, reader->sample_count * reader->sample_ticks);
    return TRUE;
}

/* NULL if the session has no such channel, or after a failure. */
static CcdProbe *add_channel(Reader *reader, const char *key, CcdChannelKind kind)
{
    g_autofree char *name = text_of(reader, key);

    if (name == NULL)
        return NULL;

    CcdProbe *const probe = ccd_capture_builder_add_probe(reader->builder, kind, 1);
    probe->is_column = kind == CCD_CHANNEL_ANALOGUE;
    return ccd_capture_builder_name(reader->builder, probe, "", g_strstrip(name)) ? probe : NULL;
}

static gboolean read_logic(Reader *reader)
{
    g_autofree char *name = text_of(reader, "capturefile");
    g_autofree char *unit_text = text_of(reader, "unitsize");
    const guint64 unit = unit_text != NULL ? g_ascii_strtoull(unit_text, NULL, 10) : 0;

    if (name == NULL)
        return TRUE;
    if (unit > MAX_UNIT_BYTES)
        return fail_on_metadata(reader);

    for (guint bit = 0; bit < G_N_ELEMENTS(reader->probes); bit++) {
        g_autofree char *key = g_strdup_printf("probe%u", bit + 1);
        if (bit < unit * 8)
            reader->probes[bit] = add_channel(reader, key, CCD_CHANNEL_LOGIC);
        else if (g_key_file_has_key(reader->metadata, DEVICE, key, NULL))
            ccd_diagnostics_warn(reader->builder->warnings,
                                 _("Channel %u has no samples, and is left out."), bit + 1);
    }
    reader->take = take_logic;
    reader->unit_bytes = unit;
    return reader->builder->channels->len == 0 || read_samples(reader, g_strstrip(name));
}

static void read_analogue(Reader *reader)
{
    g_auto(GStrv) keys = g_key_file_get_keys(reader->metadata, DEVICE, NULL, NULL);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);

    reader->take = take_volts;
    reader->unit_bytes = sizeof(float);
    for (GStrv key = keys; reader->input->error == NULL && *key != NULL; key++) {
        if (!g_regex_match_simple("^analog\\d+$", *key, G_REGEX_RAW, 0) ||
            !g_hash_table_add(seen, *key))
            continue;

        g_autofree char *name = g_strconcat("analog-1-", *key + strlen("analog"), NULL);
        reader->probes[0] = add_channel(reader, *key, CCD_CHANNEL_ANALOGUE);
        if (reader->probes[0] != NULL)
            read_samples(reader, name);
    }
}

void ccd_sigrok_read(CcdCaptureBuilder *builder)
{
    g_autoptr(GKeyFile) metadata = g_key_file_new();
    g_autofree guint8 *memory = g_malloc0(MAX_UNIT_BYTES + BLOCK_BYTES);
    Reader reader = {builder, builder->input, metadata, .block = memory + MAX_UNIT_BYTES};

    if (!read_metadata(&reader))
        return;

    g_autofree char *stated = text_of(&reader, "samplerate");
    if (stated != NULL)
        ccd_sample_rate_parse(g_strstrip(stated), &builder->stated_rate_hz);

    const double rate_hz = ccd_capture_builder_count_samples(
        builder, _("the session states no sample rate. Give it with --sample-rate"));
    if (rate_hz == 0)
        return;
    reader.sample_ticks = ccd_capture_builder_fit_ticks(builder, rate_hz);
    builder->capture->shortest_step = reader.sample_ticks;
    if (read_logic(&reader))
        read_analogue(&reader);
}
