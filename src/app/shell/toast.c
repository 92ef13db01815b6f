#include "app/shell/toast.h"

#include "app/widgets/widgets.h"

#define TIMER_KEY "ccd-toast-timer"
#define SHOWN_MS 3000

static gboolean on_timeout(gpointer toast)
{
    g_object_steal_data(toast, TIMER_KEY);
    ccd_label_show_text(toast, NULL);
    return G_SOURCE_REMOVE;
}

void ccd_toast_show(GtkLabel *toast, const char *text)
{
    GSource *timer =
        g_main_context_find_source_by_id(NULL, g_timeout_add(SHOWN_MS, on_timeout, toast));

    g_object_set_data_full(G_OBJECT(toast), TIMER_KEY, timer, (GDestroyNotify)g_source_destroy);
    ccd_label_show_text(toast, text);
}
