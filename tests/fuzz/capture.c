/* For every format: the reader goes by content, so the fuzzers differ only in their seeds. */
#include "capture/capture.h"
#include "harness.h"

#include <glib/gstdio.h>

static void walk_edges(const CcdCapture *capture, const CcdChannel *channel)
{
    CcdEdge edge = {.time = capture->span.start};
    gint64 count = 0;

    for (CcdTicks last = edge.time; ccd_trace_next_edge(channel->trace, last, &edge);
         last = edge.time) {
        g_assert_true(edge.time > last && edge.time <= capture->span.end);
        g_assert_true(edge.before != edge.after && edge.after < channel->level_count);
        count++;
    }
    g_assert_cmpint(count, <=, channel->edges);
}

int LLVMFuzzerTestOneInput(const guint8 *bytes, gsize size)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *path = NULL;
    const CcdCaptureOptions options = {.split_vectors = size % 2 == 0,
                                       .sample_rate_hz = size % 3 == 0 ? 24e6 : 0,
                                       .time_unit_s = size % 7 == 0 ? 1e-8 : 0};

    g_setenv("PATH", "/nonexistent", TRUE); /* fst2vcd is not ours to fuzz */
    g_close(g_file_open_tmp("ccd-fuzz-XXXXXX", &path, NULL), NULL);
    g_assert_true(g_file_set_contents_full(path, (const char *)bytes, (gssize)size,
                                           G_FILE_SET_CONTENTS_NONE, 0600, NULL));

    g_autoptr(CcdCapture) capture = ccd_capture_read(path, &options, NULL, &error);
    g_remove(path);
    if (!fuzz_verdict(capture != NULL, &error))
        return 0;
    g_assert_true(ccd_capture_duration_s(capture) >= 0);
    for (guint i = 0; i < capture->channel_count; i++) {
        g_assert_true(g_utf8_validate(capture->channels[i].full_name, -1, NULL));
        if (capture->channels[i].trace != NULL)
            walk_edges(capture, &capture->channels[i]);
    }
    return 0;
}
