#include "export/spice/volts_csv.h"

#include "base/output_file.h"
#include "export/spice/circuits.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* How far a straight line between two rows may be from the curve. */
#define TOLERANCE_VOLTS 0.02

#define TIME_DECIMALS 12
#define PICOSECONDS G_GINT64_CONSTANT(1000000000000)
#define VOLT_DECIMALS 3
#define MILLIVOLTS 1000
#define MAX_NUMBER_BYTES 24

/* The span is solved in pieces of at most this many edges, so memory does not follow it. */
#define MAX_PIECE_EDGES 20000
#define CHUNK_BYTES (1 << 16)

/* For the size of the file, before it is written. */
#define MAX_GIB 2
#define USUAL_ROWS_PER_EDGE 8
#define USUAL_NUMBER_BYTES 8

typedef struct {
    CcdExportedCircuits exported;
    const CcdExportRequest *request;
    CcdOutputFile *file;
    CcdResponse responses[CCD_MAX_NETWORKS];
    guint steps[CCD_MAX_NETWORKS]; /* The one in force in each */
    gint64 last_picoseconds;
    GString *text;
} Table;

/* By hand, since there can be many millions. `number` counts its last decimal. */
static void append_fixed(GString *text, gint64 number, int decimals, char after)
{
    char digits[MAX_NUMBER_BYTES];
    char *const end = digits + sizeof digits;
    char *first = end;
    guint64 rest = (guint64)ABS(number);

    *--first = after;
    for (int count = 0; rest > 0 || count <= decimals; count++, rest /= 10) {
        if (count == decimals)
            *--first = '.';
        *--first = (char)('0' + rest % 10);
    }
    if (number < 0)
        *--first = '-';
    g_string_append_len(text, first, end - first);
}

/* The rows of a stretch with no edge in it. Each is its CcdTicks from the start, and then the text
 * of its volts. */
static GBytes *solve_rows(const Table *table, CcdSpan stretch)
{
    const CcdExportedCircuits *const exported = &table->exported;
    GString *const rows = g_string_new(NULL);
    CcdSample samples[CCD_MAX_NETWORKS];

    for (CcdTicks at = stretch.start, next; at < stretch.end; at = next) {
        next = stretch.end;
        for (int i = 0; i < exported->circuit_count; i++) {
            if (at == stretch.start || !samples[i].is_settled)
                ccd_response_sample_up_to(&table->responses[i], table->steps[i], at, &samples[i]);
            next = MIN(next, ccd_sample_next(&samples[i],
                                             TOLERANCE_VOLTS / exported->circuits[i].driver_ohms));
        }
        g_string_append_len(rows, (const char *)&(CcdTicks){at - stretch.start}, sizeof at);
        for (int i = 0; i < exported->pin_count; i++) {
            const CcdExportedPin *const pin = &exported->pins[i];
            append_fixed(rows, llrint(MILLIVOLTS * samples[pin->circuit].pin_volts[pin->pin]),
                         VOLT_DECIMALS, i + 1 < exported->pin_count ? ',' : '\n');
        }
    }
    return g_string_free_to_bytes(rows);
}

static void append_rows(Table *table, CcdTicks start, GBytes *rows)
{
    gsize size;
    const char *row = g_bytes_get_data(rows, &size);

    for (const char *const end = row + size; row < end;) {
        const char *const volts = row + sizeof(CcdTicks);
        CcdTicks offset;

        memcpy(&offset, row, sizeof offset);
        row = strchr(volts, '\n') + 1;

        const gint64 picoseconds =
            ccd_scale(start + offset - table->request->span.start, PICOSECONDS,
                      table->exported.waveforms.ticks_per_second);
        if (picoseconds == table->last_picoseconds)
            continue;
        table->last_picoseconds = picoseconds;
        append_fixed(table->text, picoseconds, TIME_DECIMALS, ',');
        g_string_append_len(table->text, volts, row - volts);
    }
}

/* Ends the stretch at the next edge of any circuit, and gives its pattern. */
static guint64 find_stretch(Table *table, CcdSpan *stretch)
{
    guint64 pattern = 0;

    for (int i = 0; i < table->exported.circuit_count; i++) {
        const CcdResponse *const response = &table->responses[i];
        const guint step = table->steps[i] = ccd_response_find(response, stretch->start);
        const CcdTicks since = stretch->start - ccd_response_step(response, step)->at;

        pattern = ccd_pattern_add(pattern, (gint64)ccd_response_pattern(response, step));
        pattern = ccd_pattern_add(pattern, MIN(since, response->circuit->settling + 1));
        if (step + 1 < response->steps->len)
            stretch->end = MIN(stretch->end, ccd_response_step(response, step + 1)->at);
    }
    return ccd_pattern_add(pattern, stretch->end - stretch->start);
}

static gboolean write_piece(Table *table, CcdSpan piece, GError **error)
{
    const CcdSpan span = table->request->span;
    g_autoptr(GHashTable) solved =
        g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, (GDestroyNotify)g_bytes_unref);
    gboolean written = TRUE;

    for (int i = 0; i < table->exported.circuit_count; i++) {
        table->responses[i] = ccd_response_of(&table->exported.circuits[i], piece, FALSE);
        if (written && table->responses[i].is_cut_short)
            written = ccd_exported_circuits_refuse(table->request, error);
    }
    /* One more stretch, of a tick, gives a row at the very end. */
    for (CcdTicks at = piece.start; written && (at < piece.end || at == span.end);) {
        CcdSpan stretch = {at, MAX(piece.end, at + 1)};
        const guint64 pattern = find_stretch(table, &stretch);

        if (!g_hash_table_contains(solved, &pattern))
            g_hash_table_insert(solved, g_memdup2(&pattern, sizeof pattern),
                                solve_rows(table, stretch));
        append_rows(table, at, g_hash_table_lookup(solved, &pattern));
        if (table->text->len >= CHUNK_BYTES || at == span.end) {
            written =
                ccd_output_file_write(table->file, table->text->str, table->text->len, error) &&
                ccd_progress_update(table->request->progress,
                                    (double)(at - span.start) / (double)(span.end - span.start),
                                    error);
            g_string_truncate(table->text, 0);
        }
        at = stretch.end;
    }
    for (int i = 0; i < table->exported.circuit_count; i++)
        ccd_response_clear(&table->responses[i]);
    return written;
}

static gboolean check_size(const Table *table, GError **error)
{
    const double bytes =
        (double)ccd_exported_circuits_count_edges(&table->exported, table->request->span) *
        USUAL_ROWS_PER_EDGE * USUAL_NUMBER_BYTES * (table->exported.pin_count + 2);

    if (table->request->force || bytes <= (double)((guint64)MAX_GIB << 30))
        return TRUE;

    g_autofree char *name = g_filename_display_name(table->request->path);
    g_autofree char *size = g_format_size_full((guint64)bytes, G_FORMAT_SIZE_IEC_UNITS);
    g_set_error(error, CCD_ERROR, CCD_ERROR_LIMIT,
                _("%s: the file could be as large as %s, which is over the limit of %d GiB; export "
                  "a shorter span or fewer signals"),
                name, size, MAX_GIB);
    return FALSE;
}

static void warn_of_assumptions(const Table *table)
{
    g_autofree char *name = g_filename_display_name(table->request->path);
    gboolean assumed = FALSE;

    for (int i = 0; i < table->exported.circuit_count; i++) {
        const CcdCircuit *const circuit = &table->exported.circuits[i];

        assumed |= circuit->driver_is_assumed || circuit->network->basis == CCD_BASIS_ASSUMED;
        for (int pin = 0; pin < circuit->clocks.count && !assumed; pin++)
            assumed = ccd_caveat_of_edges(table->exported.waveforms.timeline,
                                          circuit->network->pins.signals[pin],
                                          table->request->span) == CCD_CAVEAT_ASSUMED_EDGES;
    }
    if (assumed)
        ccd_diagnostics_warn(table->request->warnings,
                             _("%s: these volts rest on an assumed driver, circuit or edges, which "
                               "CSV cannot mark"),
                             name);
}

gboolean ccd_volts_csv_write(const CcdExportRequest *request, GError **error)
{
    g_autofree Table *table = g_new0(Table, 1);
    g_autoptr(GString) text = table->text = g_string_new("Time [s]");

    table->request = request;
    table->last_picoseconds = -1;
    if (!ccd_exported_circuits_init(&table->exported, request, error) || !check_size(table, error))
        return FALSE;

    g_autoptr(CcdOutputFile) file = table->file = ccd_output_file_open(request->path, error);
    if (file == NULL)
        return FALSE;
    for (int i = 0; i < table->exported.pin_count; i++) {
        const CcdExportedPin *const pin = &table->exported.pins[i];
        g_string_append_printf(
            text, ",%s", table->exported.circuits[pin->circuit].clocks.signals[pin->pin]->name);
    }
    g_string_append_c(text, '\n');
    for (CcdSpan piece = request->span; piece.start < piece.end;
         piece = (CcdSpan){piece.end, request->span.end}) {
        while (ccd_exported_circuits_count_edges(&table->exported, piece) > MAX_PIECE_EDGES)
            piece.end -= (piece.end - piece.start) / 2;
        if (!write_piece(table, piece, error))
            return FALSE;
    }
    if (!ccd_output_file_commit(file, error))
        return FALSE;
    warn_of_assumptions(table);
    return TRUE;
}
