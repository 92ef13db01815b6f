#include "app/shell/help_actions.h"

#include <glib/gi18n-lib.h>

#include "app/shell/shortcuts.h"
#include "config.h"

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
        {"shortcuts", G_CALLBACK(ccd_shortcuts_show), NULL},
        {"about", G_CALLBACK(on_about), NULL},
    };

    ccd_window_add_commands(window, commands, G_N_ELEMENTS(commands));
}
