#include "cli/capture_options.h"

#include "base/quantity.h"
#include "cli/job.h"
#include "cli/table.h"

#include <glib/gi18n-lib.h>

void ccd_capture_arguments_clear(CcdCaptureArguments *arguments)
{
    g_free(arguments->file);
    g_strfreev(arguments->maps);
    g_free(arguments->separator);
    g_free(arguments->decimal);
    g_free(arguments->time_unit);
    g_free(arguments->sample_rate);
    g_strfreev(arguments->thresholds);
    for (CcdCaptureTime which = 0; which < CCD_CAPTURE_TIME_COUNT; which++)
        g_free(arguments->times[which]);
    g_clear_pointer(&arguments->entries, g_array_unref);
}

static const GOptionEntry *append_entries(CcdCaptureArguments *arguments,
                                          const GOptionEntry *entries)
{
    if (arguments->entries == NULL)
        arguments->entries = g_array_new(TRUE, TRUE, sizeof(GOptionEntry));
    for (; entries != NULL && entries->long_name != NULL; entries++)
        g_array_append_vals(arguments->entries, entries, 1);
    return &g_array_index(arguments->entries, GOptionEntry, 0);
}

const GOptionEntry *ccd_capture_arguments_reader_entries(CcdCaptureArguments *arguments)
{
    const GOptionEntry entries[] = {
        {"map", 'm', 0, G_OPTION_ARG_FILENAME_ARRAY, &arguments->maps,
         N_("The channel that shows a pin; !CHANNEL inverts"), N_("PIN=CHANNEL")},
        {"threshold", 0, 0, G_OPTION_ARG_STRING_ARRAY, &arguments->thresholds,
         N_("Volts between levels: 1.4, -4:7 or CH2=1.4"), N_("VOLTS")},
        {"separator", 0, 0, G_OPTION_ARG_STRING, &arguments->separator,
         N_("The mark between a table's cells"), N_("MARK")},
        {"decimal", 0, 0, G_OPTION_ARG_STRING, &arguments->decimal,
         N_("The decimal sign: point or comma"), N_("SIGN")},
        {"time-unit", 0, 0, G_OPTION_ARG_STRING, &arguments->time_unit,
         N_("The unit of times that are bare numbers"), N_("UNIT")},
        {"sample-rate", 0, 0, G_OPTION_ARG_STRING, &arguments->sample_rate,
         N_("The rate of samples that have no times"), N_("RATE")},
        {"split-vectors", 0, 0, G_OPTION_ARG_NONE, &arguments->split_vectors,
         N_("Make a channel of each bit of a vector"), NULL},
        G_OPTION_ENTRY_NULL,
    };

    return append_entries(arguments, entries);
}

const GOptionEntry *ccd_capture_arguments_entries(CcdCaptureArguments *arguments,
                                                  const GOptionEntry *own)
{
    const GOptionEntry entries[] = {
        {"capture", 'c', 0, G_OPTION_ARG_FILENAME, &arguments->file,
         N_("A VCD, CSV, sigrok or FST file; text may be in gzip"), N_("FILE")},
        G_OPTION_ENTRY_NULL,
    };

    append_entries(arguments, own);
    append_entries(arguments, entries);
    return ccd_capture_arguments_reader_entries(arguments);
}

gboolean ccd_capture_arguments_check(const CcdCaptureArguments *arguments, const CcdCall *call,
                                     GError **error)
{
    const struct {
        const char *name;
        gboolean given;
    } options[] = {
        {"--map", arguments->maps != NULL},
        {"--threshold", arguments->thresholds != NULL},
        {"--separator", arguments->separator != NULL},
        {"--decimal", arguments->decimal != NULL},
        {"--time-unit", arguments->time_unit != NULL},
        {"--sample-rate", arguments->sample_rate != NULL},
        {"--split-vectors", arguments->split_vectors},
        {"--start", arguments->times[CCD_CAPTURE_START] != NULL},
        {"--from", arguments->times[CCD_CAPTURE_FROM] != NULL},
    };

    for (gsize i = 0; arguments->file == NULL && i < G_N_ELEMENTS(options); i++) {
        if (options[i].given)
            return ccd_call_fail(call, error, _("%s needs --capture."), options[i].name);
    }
    return TRUE;
}

static gboolean take_options(const CcdCaptureArguments *arguments, CcdCaptureOptions *options,
                             GError **error)
{
    const char *const given[][2] = {
        {"separator", arguments->separator},
        {"decimal", arguments->decimal},
        {"time-unit", arguments->time_unit},
        {"sample-rate", arguments->sample_rate},
    };

    options->split_vectors = arguments->split_vectors;
    for (gsize i = 0; i < G_N_ELEMENTS(given); i++) {
        if (given[i][1] && !ccd_capture_options_set(options, given[i][0], given[i][1], error))
            return FALSE;
    }
    for (GStrv text = arguments->thresholds; text != NULL && *text != NULL; text++) {
        if (!ccd_capture_options_set(options, "threshold", *text, error))
            return FALSE;
    }
    return TRUE;
}

CcdCapture *ccd_capture_arguments_read(const CcdCaptureArguments *arguments, GError **error)
{
    g_auto(CcdCaptureOptions) options = {0};

    if (!take_options(arguments, &options, error))
        return NULL;

    g_autofree char *path = g_strdup(arguments->file);
    ccd_option_allow_standard_input(&path);

    g_autoptr(CcdJob) job = ccd_job_begin();
    return ccd_capture_read(path, &options, ccd_job_progress(job), error);
}

CcdCaptureResults *ccd_capture_arguments_request(const CcdCaptureArguments *arguments,
                                                 CcdModel *model, GError **error)
{
    static const char *const names[CCD_CAPTURE_TIME_COUNT] = {"--tolerance", "--start", "--from",
                                                              "--to"};
    g_autoptr(CcdCaptureResults) results = ccd_capture_results_new(model);

    results->maps = g_strdupv(arguments->maps);
    for (CcdCaptureTime which = 0; which < CCD_CAPTURE_TIME_COUNT; which++) {
        if (!ccd_capture_results_set_time(results, which, arguments->times[which], error)) {
            ccd_option_blame(names[which], arguments->times[which], error);
            return NULL;
        }
    }
    return g_steal_pointer(&results);
}

gboolean ccd_capture_arguments_run(const CcdCaptureArguments *arguments, CcdCaptureResults *results,
                                   CcdCaptureSteps steps, CcdCall *call, GError **error)
{
    results->capture = ccd_capture_arguments_read(arguments, error);
    if (results->capture == NULL)
        return FALSE;

    g_autoptr(CcdJob) job = ccd_job_begin();
    ccd_capture_results_run(results, steps, ccd_job_progress(job));
    ccd_diagnostics_merge(call->messages, results->warnings);

    const GError *const failure = results->error ? results->error : results->verdicts_error;
    if (failure != NULL)
        g_propagate_error(error, g_error_copy(failure));
    return failure == NULL;
}

void ccd_print_channels_json(json_object *json, const CcdMatching *matching,
                             const CcdComparison *comparison)
{
    json_object *const compared = ccd_json_add_array(json, "compared");
    json_object *const unused = ccd_json_add_array(json, "unused");
    g_autoptr(GHashTable) listed = g_hash_table_new(NULL, NULL);

    for (guint i = 0; i < (comparison ? comparison->signal_count : matching->match_count); i++) {
        const CcdChannel *const channels[] = {matching->matches[i].channel,
                                              matching->matches[i].high_channel};

        for (gsize wire = 0; wire < G_N_ELEMENTS(channels); wire++) {
            if (channels[wire] != NULL &&
                (!comparison || comparison->signals[i].method <= CCD_METHOD_COUNTS) &&
                g_hash_table_add(listed, (gpointer)channels[wire]))
                ccd_json_add_string(compared, NULL, channels[wire]->name);
        }
    }
    for (GStrv name = matching->unused; *name != NULL; name++)
        ccd_json_add_string(unused, NULL, *name);
}

void ccd_print_coverage(const CcdMatching *matching, GString *out)
{
    g_autoptr(CcdTable) table = ccd_table_new(2, NULL);
    g_autoptr(GString) pins = g_string_new(NULL);
    g_autofree char *unused = ccd_channel_names_excerpt((const char *const *)matching->unused);
    g_autofree char *length =
        ccd_format_duration(ccd_ticks_to_seconds(matching->span.end - matching->span.start,
                                                 matching->capture->ticks_per_second),
                            4);

    for (guint i = 0; i < matching->match_count; i++) {
        const CcdMatch *const match = &matching->matches[i];
        ccd_list_append(pins, "%s", match->pin);
        if (!g_str_equal(match->pin, match->source))
            g_string_append_printf(pins, " (%s)", match->source);
    }
    ccd_table_add(table, _("Pins"), pins->str);
    ccd_table_add(table, _("Length"), length);
    if (*unused != '\0')
        ccd_table_add(table, _("Unused"), unused);
    ccd_table_append(table, _("This covers"), out);
}
