#include "app/shell/help_actions.h"

#include <glib/gi18n-lib.h>

#include "app/shell/shortcuts.h"
#include "app/widgets/widgets.h"
#include "config.h"

#define FIRST_PAGE "window.md"
#define INSTALLED_FOLDER "doc/" GETTEXT_PACKAGE "/docs"

/* The manual of this very program: in the checkout or the prefix that holds it, or else in the
 * system's data folders. NULL when there is none. */
static char *find_manual(void)
{
    g_autoptr(GPtrArray) folders = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *above = g_file_read_link("/proc/self/exe", NULL);

    for (char *slash = NULL; above && (slash = strrchr(above, '/'));) {
        *slash = '\0';
        g_ptr_array_add(folders, g_strconcat(above, "/docs", NULL));
        g_ptr_array_add(folders, g_strconcat(above, "/share/" INSTALLED_FOLDER, NULL));
    }
    for (const char *const *data = g_get_system_data_dirs(); *data; data++)
        g_ptr_array_add(folders, g_build_filename(*data, INSTALLED_FOLDER, NULL));
    for (guint i = 0; i < folders->len; i++) {
        g_autofree char *page = g_build_filename(folders->pdata[i], FIRST_PAGE, NULL);

        if (g_file_test(page, G_FILE_TEST_IS_REGULAR))
            return g_steal_pointer(&page);
    }
    return NULL;
}

static void on_manual_shown(GObject *window, GAsyncResult *result, gpointer data)
{
    g_autofree char *page = data;
    g_autoptr(GError) error = NULL;

    if (gtk_show_uri_full_finish(GTK_WINDOW(window), result, &error))
        return;

    g_autofree char *detail = g_strdup_printf(
        _("%s\n\nThe manual starts at %s, which any text editor can show."), error->message, page);
    ccd_alert_show(window, _("The manual was not opened"), detail);
}

static void on_manual(GtkWindow *window)
{
    char *page = find_manual();

    if (!page) {
        ccd_alert_show(window, _("The manual was not opened"),
                       _("It is not installed. It is the folder “docs” of the program’s source."));
        return;
    }

    g_autofree char *uri = g_filename_to_uri(page, NULL, NULL);
    gtk_show_uri_full(window, uri, GDK_CURRENT_TIME, NULL, on_manual_shown, page);
}

static void on_about(GtkWindow *window)
{
    gtk_show_about_dialog(window, "program-name", g_get_application_name(), "version", CCD_VERSION,
                          "logo-icon-name", CCD_APPLICATION_ID, "comments",
                          _("Registers, timing charts and exposure for CCD timing generators.\n\n"
                            "Whatever is marked ≈ is assumed. Check it against the datasheet or "
                            "the hardware before you rely on it."),
                          NULL);
}

void ccd_help_actions_add(CcdWindow *window)
{
    static const CcdWindowCommand commands[] = {
        {"manual", G_CALLBACK(on_manual), NULL},
        {"shortcuts", G_CALLBACK(ccd_shortcuts_show), NULL},
        {"about", G_CALLBACK(on_about), NULL},
    };

    ccd_window_add_commands(window, commands, G_N_ELEMENTS(commands));
}
