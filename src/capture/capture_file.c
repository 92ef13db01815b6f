/* Chooses a reader, and runs it again if the first reading was needed to find thresholds. */
#include "capture/readers/builder.h"

#include <glib/gi18n-lib.h>

#define MAX_LINES_BEFORE_VCD 20

/* Some tools write a line or two of their own before the first keyword. */
static gboolean is_vcd(const CcdInput *input)
{
    static const char *const keywords[] = {"$date",  "$version", "$comment",       "$timescale",
                                           "$scope", "$var",     "$enddefinitions"};
    const char *at = input->at;

    for (int line = 0; line < MAX_LINES_BEFORE_VCD; line++) {
        while (at < input->end && g_ascii_isspace(*at))
            at++;
        if (at == input->end)
            break;
        for (gsize i = 0; i < G_N_ELEMENTS(keywords); i++) {
            if (strncmp(at, keywords[i], strlen(keywords[i])) == 0)
                return TRUE;
        }
        at = memchr(at, '\n', (gsize)(input->end - at));
    }
    return FALSE;
}

static void run_reader(CcdCaptureBuilder *builder)
{
    CcdInput *const input = builder->input;
    const CcdCaptureOptions *const options = builder->options;

    if (input->session == NULL && !is_vcd(input))
        ccd_csv_read(builder);
    else if (options->separator != '\0' || options->decimal_mark != '\0')
        ccd_input_fail(input, CCD_ERROR_BAD_VALUE, _("%s is only for CSV, and this is no table"),
                       options->separator != '\0' ? "--separator" : "--decimal");
    else if (input->session != NULL)
        ccd_sigrok_read(builder);
    else
        ccd_vcd_read(builder);
}

static CcdCapture *read_once(CcdInput *input, const CcdCaptureOptions *options,
                             const CcdCapture *earlier, GError **error)
{
    g_auto(CcdCaptureBuilder) builder = ccd_capture_builder_start(input, options, earlier);

    if (input->error == NULL)
        run_reader(&builder);

    CcdCapture *const capture = ccd_capture_builder_finish(&builder);
    if (capture == NULL)
        g_propagate_error(error, g_steal_pointer(&input->error));
    return capture;
}

/* Keeps the thresholds alone if there is to be a second reading, so that memory does not double. */
static gboolean prepare_second_reading(CcdCapture *capture)
{
    gboolean needed = FALSE;

    for (guint i = 0; i < capture->channel_count; i++)
        needed |= capture->channels[i].trace == NULL && capture->channels[i].thresholds.count > 0;
    for (guint i = 0; needed && i < capture->channel_count; i++)
        g_clear_pointer(&capture->channels[i].trace, ccd_recorded_trace_unref);
    return needed;
}

CcdCapture *ccd_capture_read(const char *path, const CcdCaptureOptions *options,
                             const CcdProgress *progress, GError **error)
{
    static const CcdCaptureOptions defaults = {0};

    options = options != NULL ? options : &defaults;

    g_autoptr(CcdInput) input = ccd_input_open(path, progress, 0);
    g_autoptr(CcdCapture) capture = read_once(input, options, NULL, error);
    if (capture != NULL && input->can_reread && prepare_second_reading(capture)) {
        g_autoptr(CcdCapture) first = g_steal_pointer(&capture);
        g_autoptr(CcdInput) again = ccd_input_open(path, progress, input->fraction);
        capture = read_once(again, options, first, error);
    }
    if (capture == NULL || !ccd_progress_update(progress, 1, error))
        return NULL;
    return g_steal_pointer(&capture);
}

const char *const ccd_capture_extensions[] = {"vcd", "csv", "tsv", "sr", "fst", "gz", NULL};

gboolean ccd_capture_has_extension(const char *name)
{
    return g_regex_match_simple("\\.(vcd|csv|tsv|sr|fst|gz|sal|logicdata|dsl|ghw)$", name,
                                G_REGEX_CASELESS | G_REGEX_RAW, 0);
}
