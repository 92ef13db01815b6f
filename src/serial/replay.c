#include "serial/replay.h"

#include <glib/gi18n-lib.h>

/* What is left of an event without its words; NULL for nothing. */
static CcdEvent *without_words(const CcdEvent *event, const CcdDevice *device)
{
    g_autoptr(CcdEvent) rest = ccd_event_copy(event);

    rest->has_word = FALSE;
    rest->word = 0;
    rest->assignment_count = 0;
    for (CcdIndex i = 0; i < event->assignment_count; i++) {
        if (device->settings[event->assignments[i].setting].kind != CCD_SETTING_FIELD)
            rest->assignments[rest->assignment_count++] = event->assignments[i];
    }
    return rest->assignment_count > 0 ? g_steal_pointer(&rest) : NULL;
}

static CcdSetup *copy_without_words(const CcdSetup *setup)
{
    CcdSetup *const copy = ccd_setup_copy(setup);

    g_ptr_array_set_size(copy->events, 0);
    for (guint i = 0; i < setup->events->len; i++) {
        CcdEvent *const rest = without_words(setup->events->pdata[i], setup->device);
        if (rest != NULL)
            g_ptr_array_add(copy->events, rest);
    }
    return copy;
}

static void add_word(CcdSetup *setup, guint64 bits, CcdPosition at)
{
    CcdEvent *const event = ccd_event_new(0);

    event->at = at;
    event->has_word = TRUE;
    event->word = bits;
    g_ptr_array_add(setup->events, event);
}

CcdSetup *ccd_replay_words(const CcdSetup *setup, const CcdMatching *matching, const GArray *words,
                           GPtrArray *warnings, const CcdProgress *progress, GError **error)
{
    const CcdCapture *const capture = matching->capture;
    g_autoptr(CcdSetup) replay = copy_without_words(setup);

    for (guint i = 0; i < words->len; i++) {
        const CcdHeardWord *const word = &g_array_index(words, CcdHeardWord, i);
        add_word(replay, word->bits,
                 (CcdPosition){
                     .kind = CCD_POSITION_TIME,
                     .seconds = {word->strobe - capture->span.start, capture->ticks_per_second}});
    }
    if (warnings != NULL)
        g_ptr_array_add(warnings, g_strdup(_("The events count from the capture’s start.")));
    return ccd_progress_update(progress, 1, error) ? g_steal_pointer(&replay) : NULL;
}
