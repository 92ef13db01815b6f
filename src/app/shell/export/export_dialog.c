#include "app/shell/export/export_dialog.h"

#include <glib/gi18n-lib.h>

#include "app/shell/export/export_form.h"
#include "app/shell/export/export_preview.h"
#include "app/shell/export/exporting.h"
#include "app/shell/export/simulated_export.h"
#include "app/widgets/widgets.h"

#define DIALOG_KEY "ccd-export-dialog"

#define CCD_TYPE_EXPORT_DIALOG (ccd_export_dialog_get_type())
G_DECLARE_FINAL_TYPE(CcdExportDialog, ccd_export_dialog, CCD, EXPORT_DIALOG, GtkWindow)

struct _CcdExportDialog {
    GtkWindow parent_instance;
    CcdExportForm *form;
    CcdExportPreview *preview;
    GtkLabel *problem;
    GtkWidget *copy_button;
    GtkWidget *save_button;
    guint refresh; /* The idle source that will follow the form, or 0 */
};

G_DEFINE_FINAL_TYPE(CcdExportDialog, ccd_export_dialog, GTK_TYPE_WINDOW)

/* Shows what the form asks for, or why that cannot be; and then gives NULL. */
static CcdExportOrder *preview_order(CcdExportDialog *self)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(CcdExportOrder) order = ccd_export_form_read(self->form, &error);
    const gboolean sound = order && ccd_export_preview_show(self->preview, order, &error);

    g_clear_handle_id(&self->refresh, g_source_remove);
    ccd_label_show_problem(self->problem, sound ? NULL : error->message);
    gtk_widget_set_opacity(GTK_WIDGET(self->preview), sound ? 1 : 0.35);
    gtk_widget_set_sensitive(self->save_button, sound);
    gtk_widget_set_sensitive(self->copy_button,
                             sound && (order->request.format->uses & CCD_EXPORT_USES_PAGE));
    return sound ? g_steal_pointer(&order) : NULL;
}

static void refresh(gpointer self)
{
    G_GNUC_UNUSED g_autoptr(CcdExportOrder) order = preview_order(self);
}

static void on_form_changed(CcdExportDialog *self)
{
    if (!self->refresh)
        self->refresh = g_idle_add_once(refresh, self);
}

static void finish(CcdExportDialog *self, void (*carry_out)(CcdWindow *, CcdExportOrder *))
{
    CcdExportOrder *order = preview_order(self);

    if (!order)
        return;
    gtk_widget_set_visible(GTK_WIDGET(self), FALSE);
    carry_out(CCD_WINDOW(gtk_window_get_transient_for(GTK_WINDOW(self))), order);
}

static void on_save(CcdExportDialog *self)
{
    finish(self, ccd_exporting_save);
}

static void on_copy(CcdExportDialog *self)
{
    finish(self, ccd_exporting_copy);
}

static void ccd_export_dialog_dispose(GObject *object)
{
    g_clear_handle_id(&CCD_EXPORT_DIALOG(object)->refresh, g_source_remove);
    G_OBJECT_CLASS(ccd_export_dialog_parent_class)->dispose(object);
}

static void ccd_export_dialog_class_init(CcdExportDialogClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = ccd_export_dialog_dispose;
    g_type_ensure(CCD_TYPE_EXPORT_FORM);
    g_type_ensure(CCD_TYPE_EXPORT_PREVIEW);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
    gtk_widget_class_set_template_from_resource(widget_class, CCD_UI_PATH "shell/export_dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, CcdExportDialog, form);
    gtk_widget_class_bind_template_child(widget_class, CcdExportDialog, preview);
    gtk_widget_class_bind_template_child(widget_class, CcdExportDialog, problem);
    gtk_widget_class_bind_template_child(widget_class, CcdExportDialog, copy_button);
    gtk_widget_class_bind_template_child(widget_class, CcdExportDialog, save_button);
    gtk_widget_class_bind_template_callback(widget_class, on_form_changed);
    gtk_widget_class_bind_template_callback(widget_class, on_copy);
    gtk_widget_class_bind_template_callback(widget_class, on_save);
}

static void ccd_export_dialog_init(CcdExportDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

/* It keeps its options while the window lives. With no `name` of a format, it keeps that too. */
static void on_export(CcdWindow *window, GVariant *name)
{
    const CcdExportFormat *format =
        name ? ccd_export_format_named(g_variant_get_string(name, NULL), NULL) : NULL;
    CcdExportDialog *self = g_object_get_data(G_OBJECT(window), DIALOG_KEY);

    ccd_window_finish_typing(window);
    if (!self) {
        self = g_object_new(CCD_TYPE_EXPORT_DIALOG, "transient-for", window, "accessible-role",
                            GTK_ACCESSIBLE_ROLE_DIALOG, NULL);
        g_object_set_data(G_OBJECT(window), DIALOG_KEY, self);
    }
    ccd_export_form_start(self->form, ccd_window_view_state(window), format);
    refresh(self);
    gtk_window_set_focus(GTK_WINDOW(self), self->save_button);
    gtk_window_present(GTK_WINDOW(self));
}

static void on_copy_picture(CcdWindow *window)
{
    ccd_window_finish_typing(window);
    ccd_exporting_copy(window, ccd_export_order_new(ccd_window_view_state(window), FALSE));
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
