#include "app/shell/export/export_actions.h"

#include <glib/gi18n-lib.h>

#include "app/shell/export/export_dialog.h"
#include "app/shell/export/exporting.h"
#include "app/shell/export/simulated_export.h"

static void on_export(CcdWindow *window, GVariant *name)
{
    ccd_window_finish_typing(window);
    ccd_export_dialog_show(
        window, name ? ccd_export_format_named(g_variant_get_string(name, NULL), NULL) : NULL);
}

static void on_copy_picture(CcdWindow *window)
{
    ccd_window_finish_typing(window);
    ccd_exporting_copy(window, ccd_export_order_new(ccd_window_view_state(window)));
}

void ccd_export_actions_add(CcdWindow *window)
{
    static const CcdWindowCommand commands[] = {
        {"export", G_CALLBACK(on_export), NULL},
        {"export-as", G_CALLBACK(on_export), "s"},
        {"export-simulated", G_CALLBACK(ccd_simulated_export_ask), NULL},
        {"copy-picture", G_CALLBACK(on_copy_picture), NULL},
    };

    ccd_window_add_commands(window, commands, G_N_ELEMENTS(commands));
}

GMenuModel *ccd_export_menu_new(void)
{
    GMenu *menu = g_menu_new();
    g_autoptr(GMenu) files = g_menu_new();
    g_autoptr(GMenu) clipboard = g_menu_new();
    gsize count = 0;
    const CcdExportFormat *formats = ccd_export_formats(&count);

    for (gsize i = 0; i < count; i++) {
        g_autofree char *label = g_strdup_printf(_("%s…"), _(formats[i].label));
        g_autoptr(GMenuItem) item = g_menu_item_new(label, NULL);
        g_menu_item_set_action_and_target(item, "win.export-as", "s", formats[i].name);
        g_menu_append_item(files, item);
    }
    g_menu_append(files, _("Simulated picture…"), "win.export-simulated");
    g_menu_append(clipboard, _("Copy as a Picture"), "win.copy-picture");
    g_menu_append_section(menu, NULL, G_MENU_MODEL(files));
    g_menu_append_section(menu, NULL, G_MENU_MODEL(clipboard));
    return G_MENU_MODEL(menu);
}
