#include "export/waveforms/csv_writer.h"

#include "analysis/basis.h"
#include "base/output_file.h"

#include <glib/gi18n-lib.h>

#define MAX_GIB 2
#define CHUNK_BYTES (1 << 18)
#define DECIMALS 12
#define PICOSECONDS G_GINT64_CONSTANT(1000000000000)

static void append_row(GString *text, const CcdChanges *changes, gint64 picoseconds)
{
    char digits[32];
    char *first = digits + sizeof digits;

    /* By hand, since there can be many millions of rows. */
    for (int place = 0; place <= DECIMALS || picoseconds > 0; place++, picoseconds /= 10) {
        if (place == DECIMALS)
            *--first = '.';
        *--first = (char)('0' + picoseconds % 10);
    }
    g_string_append_len(text, first, digits + sizeof digits - first);
    for (guint i = 0; i < changes->channel_count; i++) {
        g_string_append_c(text, ',');
        g_string_append_c(text, (char)('0' + changes->channels[i].level));
    }
    g_string_append_c(text, '\n');
}

static gboolean check_size(const CcdChanges *changes, const char *path, GError **error)
{
    const guint64 row_bytes = strlen("0.\n") + DECIMALS + (guint64)2 * changes->channel_count;
    const guint64 bytes = row_bytes * (guint64)changes->edge_count;

    if (bytes <= (guint64)MAX_GIB << 30)
        return TRUE;

    g_autofree char *name = g_filename_display_name(path);
    g_autofree char *size = g_format_size_full(bytes, G_FORMAT_SIZE_IEC_UNITS);
    return ccd_fail(
        error, CCD_ERROR_LIMIT,
        _("%s: the file could be as large as %s, which is over the limit of %d GiB; export "
          "a shorter span or fewer signals"),
        name, size, MAX_GIB);
}

/* A comment in the file would stop spreadsheets and analysers from reading it as a table. */
static void warn_of_assumed_edges(const CcdTimeline *timeline, const CcdChanges *changes,
                                  CcdSpan span, const char *path, CcdDiagnostics *warnings)
{
    g_autoptr(GString) names = g_string_new(NULL);

    for (guint i = 0; i < changes->channel_count; i++) {
        const CcdIndex signal = changes->channels[i].signal;
        if (ccd_caveat_of_edges(timeline, signal, span) == CCD_CAVEAT_ASSUMED_EDGES)
            ccd_list_append(names, "%s", ccd_timeline_device(timeline)->signals[signal].name);
    }
    if (names->len == 0)
        return;

    g_autofree char *name = g_filename_display_name(path);
    ccd_diagnostics_warn(warnings,
                         _("%s: CSV cannot mark assumed edges, and these signals have some: %s"),
                         name, names->str);
}

gboolean ccd_csv_write(const CcdTimeline *timeline, const CcdChangeOptions *options,
                       const char *path, const CcdProgress *progress, CcdDiagnostics *warnings,
                       GError **error)
{
    g_autoptr(CcdChanges) changes = ccd_changes_new(timeline, options, path, error);

    if (changes == NULL || (!options->force && !check_size(changes, path, error)))
        return FALSE;

    g_autoptr(CcdOutputFile) file = ccd_output_file_open(path, error);
    if (file == NULL)
        return FALSE;

    const CcdDevice *const device = ccd_timeline_device(timeline);
    const gint64 second = ccd_timeline_ticks_per_second(timeline);
    const double length = (double)(options->span.end - options->span.start);
    g_autoptr(GString) text = g_string_new("Time [s]");
    for (guint i = 0; i < changes->channel_count; i++)
        g_string_append_printf(text, ",%s", device->signals[changes->channels[i].signal].name);
    g_string_append_c(text, '\n');

    for (gboolean more = TRUE; more;) {
        const CcdTicks elapsed = changes->time - options->span.start;
        append_row(text, changes, ccd_scale(elapsed, PICOSECONDS, second));
        more = ccd_changes_next(changes);
        if (more && text->len < CHUNK_BYTES)
            continue;
        if (!ccd_output_file_write(file, text->str, text->len, error) ||
            !ccd_progress_update(progress, more ? (double)elapsed / length : 1, error))
            return FALSE;
        g_string_truncate(text, 0);
    }
    if (!ccd_output_file_commit(file, error))
        return FALSE;
    if (warnings != NULL)
        warn_of_assumed_edges(timeline, changes, options->span, path, warnings);
    return TRUE;
}
