/* Captures as text, for the tests of both readers. */
#pragma once

#include "capture/capture.h"
#include "support/files.h"

/* `given` is NULL, or options with " & " between them: "split", or "NAME VALUE". */
static inline CcdCapture *read_text(const char *text, const char *given, GError **error)
{
    g_autofree char *path = scratch_path("capture");
    g_auto(GStrv) list = g_strsplit(given != NULL ? given : "", " & ", -1);
    g_auto(CcdCaptureOptions) options = {0};
    g_remove(path); /* Replacing a file waits for the disk */
    g_assert_true(g_file_set_contents(path, text, -1, NULL));
    for (GStrv option = list; *option != NULL; option++) {
        g_auto(GStrv) parts = g_strsplit(*option, " ", 2);
        options.split_vectors |= parts[1] == NULL;
        if (parts[1] != NULL && !ccd_capture_options_set(&options, parts[0], parts[1], error))
            return NULL;
    }
    return ccd_capture_read(path, &options, NULL, error);
}

/* "NAME(EDGES) LEVEL LEVEL@NANOSECONDS…; " for each channel, then the warnings. */
static inline char *dump(const CcdCapture *capture)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < capture->channel_count; i++) {
        const CcdChannel *channel = &capture->channels[i];
        CcdEdge edge = {.time = capture->span.start};
        g_string_append_printf(text, "%s(%d)", channel->name, (int)channel->edges);
        if (channel->trace != NULL)
            g_string_append_printf(text, " %d", ccd_trace_level_at(channel->trace, edge.time));
        while (channel->trace != NULL && ccd_trace_next_edge(channel->trace, edge.time, &edge))
            g_string_append_printf(text, " %d@%" G_GINT64_FORMAT, edge.after,
                                   ccd_scale(edge.time, 1000000000, capture->ticks_per_second));
        g_string_append(text, "; ");
    }
    g_autofree char *warnings = ccd_diagnostics_join(capture->warnings, "", G_MAXUINT);
    g_string_append(text, warnings);
    return g_strchomp(g_string_free(text, FALSE));
}

static inline void assert_reads(const char *text, const char *option, const char *expected)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(CcdCapture) capture = read_text(text, option, &error);
    if (error != NULL)
        g_error("%s, in: %.200s", error->message, text);
    assert_text(dump(capture), expected);
}

static inline void assert_fails(const char *text, const char *option, CcdError code,
                                const char *part)
{
    g_autoptr(GError) error = NULL;
    g_assert_null(read_text(text, option, &error));
    assert_refused(&error, code, part);
}
