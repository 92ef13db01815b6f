#include "app/shell/compare_actions.h"

#include <glib/gi18n-lib.h>

#include "app/shell/files/file_chooser.h"
#include "app/shell/files/opening.h"
#include "app/shell/part_menus.h"
#include "app/widgets/widgets.h"
#include "document/own_values.h"
#include "files/catalog.h"

static void refuse(CcdWindow *window, const GError *cause)
{
    if (!g_error_matches(cause, CCD_ERROR, CCD_ERROR_CANCELLED))
        ccd_alert_show(window, _("The setup was not opened"), cause->message);
}

static gboolean compare_with(CcdWindow *window, const CcdSetup *setup, const char *name,
                             GError **error)
{
    g_autoptr(CcdModel) model = ccd_model_new(setup, NULL, error);

    if (model)
        ccd_view_state_compare(ccd_window_view_state(window), model, name);
    return model != NULL;
}

static void on_file_chosen(CcdWindow *window, const char *path, G_GNUC_UNUSED gpointer data)
{
    if (!path)
        return;

    g_autoptr(GError) error = NULL;
    g_autoptr(CcdDiagnostics) warnings = ccd_diagnostics_new();
    g_autoptr(CcdModel) model = ccd_opening_read_model(window, path, warnings, &error);
    g_autofree char *base = g_filename_display_basename(path);
    g_autofree char *own = ccd_document_name(ccd_window_document(window));
    g_autofree char *name =
        g_str_equal(base, own) ? g_strdup_printf(_("%s, on disk"), base) : g_strdup(base);

    if (!model) {
        refuse(window, error);
        return;
    }
    ccd_view_state_compare(ccd_window_view_state(window), model, name);
    if (ccd_diagnostics_length(warnings) > 0)
        ccd_window_show_warnings(window, warnings);
}

static void on_compare_file(CcdWindow *window)
{
    const CcdFileRequest request = {.title = _("Open Settings to Compare With"),
                                    .kind = _("Settings files"),
                                    .extension = "json"};

    ccd_file_chooser_ask(window, &request, on_file_chosen, NULL);
}

/* `target` is "PART/CHART". */
static void on_compare_chart(CcdWindow *window, GVariant *target)
{
    g_auto(GStrv) ids = g_strsplit(g_variant_get_string(target, NULL), "/", 2);
    g_autoptr(GError) error = NULL;

    g_return_if_fail(g_strv_length(ids) == 2);

    g_autoptr(CcdDeviceRef) device = ccd_catalog_open(ids[0], &error);
    g_autoptr(CcdSetup) setup = device ? ccd_opening_read_chart(device, ids[1], &error) : NULL;
    g_autoptr(GError) left_out = NULL;

    if (setup)
        ccd_own_values_apply(setup, &left_out);
    if (!setup || !compare_with(window, setup, setup->title, &error))
        refuse(window, error);
    else if (left_out)
        ccd_window_show_problem(window, _("Your own values were left out."), left_out);
}

static void on_compare_reference(CcdWindow *window)
{
    ccd_view_state_compare_with_reference(ccd_window_view_state(window));
}

static void on_compare_present(CcdWindow *window)
{
    ccd_window_finish_typing(window);
    ccd_view_state_pin_reference(ccd_window_view_state(window));
    on_compare_reference(window);
}

static void on_stop(CcdWindow *window)
{
    ccd_view_state_compare(ccd_window_view_state(window), NULL, NULL);
}

static void enable_commands(CcdWindow *window, CcdViewState *view)
{
    ccd_window_enable_command(window, "compare-reference", ccd_view_state_reference(view) != NULL);
    ccd_window_enable_command(window, "stop-comparing", ccd_view_state_extras(view).other != NULL);
}

void ccd_compare_actions_add(CcdWindow *window)
{
    static const CcdWindowCommand commands[] = {
        {"compare-present", G_CALLBACK(on_compare_present), NULL},
        {"compare-reference", G_CALLBACK(on_compare_reference), NULL},
        {"compare-file", G_CALLBACK(on_compare_file), NULL},
        {"compare-chart", G_CALLBACK(on_compare_chart), "s"},
        {"stop-comparing", G_CALLBACK(on_stop), NULL},
    };

    ccd_window_add_commands(window, commands, G_N_ELEMENTS(commands));
    ccd_window_follow(window, ccd_window_view_state(window), G_CALLBACK(enable_commands));
}

static void add_charts(GMenu *menu, const CcdDevice *device)
{
    g_autoptr(GMenu) charts = g_menu_new();

    for (CcdIndex i = 0; i < device->chart_count; i++) {
        g_autofree char *target = g_strconcat(device->id, "/", device->charts[i].id, NULL);

        ccd_menu_append_text(charts, device->charts[i].title, "win.compare-chart", target);
    }
    if (device->chart_count > 0)
        g_menu_append_submenu(menu, device->name, G_MENU_MODEL(charts));
}

/* Only when it first opens, since listing the parts reads them all. */
static void fill_menu(GtkMenuButton *button, G_GNUC_UNUSED gpointer data)
{
    if (gtk_menu_button_get_popover(button))
        return;

    g_autoptr(GPtrArray) devices = ccd_catalog_list();
    g_autoptr(GMenu) menu = g_menu_new();
    g_autoptr(GMenu) charts = g_menu_new();
    g_autoptr(GMenu) ending = g_menu_new();

    g_menu_append(menu, _("_Pin This State and Compare With It"), "win.compare-present");
    g_menu_append(menu, _("With the _Former or Pinned State"), "win.compare-reference");
    g_menu_append(menu, _("With a F_ile…"), "win.compare-file");
    for (guint i = 0; i < devices->len; i++)
        add_charts(charts, devices->pdata[i]);
    g_menu_append_section(menu, _("With a Datasheet Chart"), G_MENU_MODEL(charts));
    g_menu_append(ending, _("_Stop Comparing"), "win.stop-comparing");
    g_menu_append_section(menu, NULL, G_MENU_MODEL(ending));
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
    ccd_menu_button_hang(button, GTK_ALIGN_END);
}

void ccd_compare_menu_set_up(GtkMenuButton *button)
{
    gtk_menu_button_set_create_popup_func(button, fill_menu, NULL, NULL);
}
