#include "capture/capture.h"

#include <glib/gi18n-lib.h>

static void clear_capture(gpointer data)
{
    CcdCapture *const capture = data;

    for (guint i = 0; i < capture->channel_count; i++) {
        g_free(capture->channels[i].full_name);
        g_free(capture->channels[i].short_name);
        g_clear_pointer(&capture->channels[i].trace, ccd_recorded_trace_unref);
    }
    g_free(capture->channels);
    g_free(capture->name);
    ccd_diagnostics_free(capture->warnings);
}

CcdCapture *ccd_capture_ref(const CcdCapture *capture)
{
    return g_atomic_rc_box_acquire((CcdCapture *)capture);
}

void ccd_capture_unref(CcdCapture *capture)
{
    g_atomic_rc_box_release_full(capture, clear_capture);
}

double ccd_capture_duration_s(const CcdCapture *capture)
{
    return ccd_ticks_to_seconds(capture->span.end - capture->span.start, capture->ticks_per_second);
}

/* `rival` is set to another signal of that short name, if there is one. */
static const CcdChannel *match(const CcdCapture *capture, const char *name,
                               int (*compare)(const char *, const char *), const CcdChannel **rival)
{
    const CcdChannel *found = NULL;

    for (guint i = 0; i < capture->channel_count; i++) {
        const CcdChannel *const channel = &capture->channels[i];
        if (compare(channel->full_name, name) == 0) {
            *rival = NULL;
            return channel;
        }
        if (compare(channel->short_name, name) != 0)
            continue;
        if (found == NULL)
            found = channel;
        else if (*rival == NULL && (channel->trace != found->trace || channel->trace == NULL))
            *rival = channel;
    }
    return found;
}

const CcdChannel *ccd_capture_find_channel(const CcdCapture *capture, const char *name,
                                           GError **error)
{
    const CcdChannel *rival = NULL;
    const CcdChannel *found = match(capture, name, g_strcmp0, &rival);

    if (found == NULL)
        found = match(capture, name, g_ascii_strcasecmp, &rival);
    if (found != NULL && rival == NULL)
        return found;

    g_autofree char *excerpt = ccd_text_excerpt(name);
    if (found != NULL) {
        ccd_fail(error, CCD_ERROR_UNKNOWN_NAME,
                 _("%s has several channels called “%s”; give a full name, such as %s or %s"),
                 capture->name, excerpt, found->full_name, rival->full_name);
        return NULL;
    }

    g_autofree const char **known = g_new0(const char *, capture->channel_count + 1);
    for (guint i = 0; i < capture->channel_count; i++)
        known[i] = capture->channels[i].name;
    ccd_error_unknown_name(error, name, known, _("%s has no channel “%s”"), capture->name, excerpt);
    return NULL;
}
