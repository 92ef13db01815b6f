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
    CcdSample samples[CCD_MAX_NETWORKS];
    gint64 last_picoseconds;
    gsize length;
    char text[CHUNK_BYTES + MAX_NUMBER_BYTES * (CCD_MAX_NETWORKS * CCD_MAX_NETWORK_PINS + 1)];
} Table;

/* By hand, since there can be many millions. `number` counts its last decimal. */
static void append_fixed(Table *table, gint64 number, int decimals, char after)
{
    char digits[MAX_NUMBER_BYTES];
    int count = 0;
    char *out = table->text + table->length;

    if (number < 0)
        *out++ = '-';
    for (guint64 rest = (guint64)ABS(number); rest > 0 || count <= decimals; rest /= 10)
        digits[count++] = (char)('0' + rest % 10);
    while (count > 0) {
        if (count == decimals)
            *out++ = '.';
        *out++ = digits[--count];
    }
    *out++ = after;
    table->length = (gsize)(out - table->text);
}

static void append_row(Table *table, CcdTicks at)
{
    const CcdExportedCircuits *const exported = &table->exported;
    const gint64 picoseconds =
        ccd_scale(at - table->request->span.start, PICOSECONDS, exported->subject.ticks_per_second);

    if (picoseconds == table->last_picoseconds)
        return;
    table->last_picoseconds = picoseconds;
    append_fixed(table, picoseconds, TIME_DECIMALS, ',');
    for (int i = 0; i < exported->pin_count; i++) {
        const CcdExportedPin *const pin = &exported->pins[i];
        append_fixed(table, llrint(MILLIVOLTS * table->samples[pin->circuit].pin_volts[pin->pin]),
                     VOLT_DECIMALS, i + 1 < exported->pin_count ? ',' : '\n');
    }
}

/* Returns when the next row is due. */
static CcdTicks sample_all(Table *table, CcdTicks at, gboolean is_first)
{
    CcdTicks next = G_MAXINT64;

    for (int i = 0; i < table->exported.circuit_count; i++) {
        CcdSample *const sample = &table->samples[i];

        if (is_first || !sample->is_settled || at >= sample->corner)
            ccd_response_sample(&table->responses[i], at, sample);
        next = MIN(next, ccd_sample_next(sample, TOLERANCE_VOLTS /
                                                     table->exported.circuits[i].driver_ohms));
    }
    return next;
}

static gboolean write_piece(Table *table, CcdSpan piece, GError **error)
{
    const CcdSpan span = table->request->span;
    gboolean written = TRUE;

    for (int i = 0; i < table->exported.circuit_count; i++) {
        table->responses[i] = ccd_response_of(&table->exported.circuits[i], piece, FALSE);
        if (written && table->responses[i].is_cut_short)
            written = ccd_exported_circuits_refuse(table->request, error);
    }
    for (CcdTicks at = piece.start; written;) {
        const CcdTicks next = sample_all(table, at, at == piece.start);

        append_row(table, at);
        if (table->length >= CHUNK_BYTES || at == piece.end) {
            written = ccd_output_file_write(table->file, table->text, table->length, error) &&
                      ccd_progress_update(
                          table->request->progress,
                          (double)(at - span.start) / (double)(span.end - span.start), error);
            table->length = 0;
        }
        if (at == piece.end)
            break;
        at = MIN(next, piece.end);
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

static void write_heading(const Table *table)
{
    g_autoptr(GString) text = g_string_new("Time [s]");

    for (int i = 0; i < table->exported.pin_count; i++) {
        const CcdExportedPin *const pin = &table->exported.pins[i];
        g_string_append_printf(
            text, ",%s", table->exported.circuits[pin->circuit].clocks.signals[pin->pin]->name);
    }
    g_string_append_c(text, '\n');
    ccd_output_file_write(table->file, text->str, text->len, NULL);
}

static void warn_of_assumptions(const Table *table)
{
    g_autofree char *name = g_filename_display_name(table->request->path);
    gboolean assumed = FALSE;

    for (int i = 0; i < table->exported.circuit_count; i++) {
        const CcdCircuit *const circuit = &table->exported.circuits[i];

        assumed |= circuit->driver_is_assumed || circuit->network->basis == CCD_BASIS_ASSUMED;
        for (int pin = 0; pin < circuit->clocks.count && !assumed; pin++)
            assumed = ccd_caveat_of_edges(table->exported.subject.timeline,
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

    table->request = request;
    table->last_picoseconds = -1;
    if (!ccd_exported_circuits_init(&table->exported, request, error) || !check_size(table, error))
        return FALSE;

    g_autoptr(CcdOutputFile) file = table->file = ccd_output_file_open(request->path, error);
    if (file == NULL)
        return FALSE;
    write_heading(table);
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
