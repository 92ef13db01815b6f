#include "app/shell/files/file_watch.h"

#include <glib/gi18n-lib.h>

#include "base/text_file.h"

#define WATCH_KEY "ccd-file-watch"
#define MAX_BYTES ((gsize)16 << 20)

typedef struct {
    GtkWidget *bar;
    char *stamp;
    char *noticed; /* The stamp that the user has been told of */
} Watch;

static Watch *watch_of(CcdWindow *window)
{
    return g_object_get_data(G_OBJECT(window), WATCH_KEY);
}

char *ccd_file_stamp(const char *path)
{
    if (!path || !g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return g_strdup("");

    g_autofree char *text = ccd_text_file_read(path, MAX_BYTES, NULL);
    return text ? g_compute_checksum_for_string(G_CHECKSUM_SHA256, text, -1)
                : g_strdup("unreadable");
}

const char *ccd_file_watch_stamp(CcdWindow *window)
{
    return watch_of(window)->stamp;
}

void ccd_file_watch_set_stamp(CcdWindow *window, const char *stamp)
{
    Watch *watch = watch_of(window);

    g_free(watch->stamp);
    watch->stamp = g_strdup(stamp);
    g_clear_pointer(&watch->noticed, g_free);
    ccd_banner_hide(watch->bar);
}

/* The file's stamp if it is not the one that we know, or else NULL. */
static char *foreign_stamp(CcdWindow *window)
{
    g_autofree char *stamp = ccd_file_stamp(ccd_document_path(ccd_window_document(window)));

    return *stamp && !g_str_equal(stamp, watch_of(window)->stamp) ? g_steal_pointer(&stamp) : NULL;
}

gboolean ccd_file_watch_has_changed(CcdWindow *window)
{
    g_autofree char *stamp = foreign_stamp(window);

    return stamp != NULL;
}

static void on_active_changed(CcdWindow *window)
{
    if (!gtk_window_is_active(GTK_WINDOW(window)))
        return;

    Watch *watch = watch_of(window);
    g_autofree char *stamp = foreign_stamp(window);
    if (g_strcmp0(stamp, watch->noticed) == 0)
        return;

    g_autofree char *name = ccd_document_name(ccd_window_document(window));
    g_autofree char *text = g_strdup_printf(_("Another program has changed “%s”."), name);
    ccd_banner_show(watch->bar, stamp ? text : NULL);
    g_free(watch->noticed);
    watch->noticed = g_steal_pointer(&stamp);
}

static void on_replaced(CcdWindow *window)
{
    ccd_file_watch_set_stamp(window, "");
}

static void on_reload(GActionGroup *window)
{
    g_action_group_activate_action(window, "reload", NULL);
}

static void watch_free(gpointer data)
{
    Watch *watch = data;

    g_free(watch->stamp);
    g_free(watch->noticed);
    g_free(watch);
}

void ccd_file_watch_add(CcdWindow *window)
{
    Watch *watch = g_new(Watch, 1);

    *watch = (Watch){.bar = ccd_window_add_offer(window), .stamp = g_strdup("")};
    ccd_banner_add_button(watch->bar, _("Reload"), G_CALLBACK(on_reload), window);
    ccd_banner_add_button(watch->bar, _("Ignore"), G_CALLBACK(ccd_banner_hide), watch->bar);
    g_object_set_data_full(G_OBJECT(window), WATCH_KEY, watch, watch_free);
    g_signal_connect(window, "notify::is-active", G_CALLBACK(on_active_changed), NULL);
    g_signal_connect_swapped(ccd_window_document(window), "replaced::whole",
                             G_CALLBACK(on_replaced), window);
}
