#include "app/shell/window.h"

#include <glib/gi18n-lib.h>

#include "app/canvas/canvas_area.h"
#include "app/canvas/commands.h"
#include "app/shell/compare_actions.h"
#include "app/shell/document_actions.h"
#include "app/shell/export/export_dialog.h"
#include "app/shell/files/file_actions.h"
#include "app/shell/files/file_watch.h"
#include "app/shell/files/part_file.h"
#include "app/shell/files/recovery.h"
#include "app/shell/help_actions.h"
#include "app/shell/part_menus.h"
#include "app/shell/preferences.h"
#include "app/shell/side_panel.h"
#include "app/shell/status_bar.h"
#include "app/widgets/form.h"
#include "app/widgets/job.h"
#include "app/widgets/widgets.h"
#include "engine/meaning.h"

#define MAX_WARNINGS_SHOWN 4
#define MAX_SIDE_PX 16384
#define TOAST_MS 3000

/* Each adds its commands to a new window. */
static const CcdWindowFunc action_adders[] = {
    ccd_file_watch_add,     ccd_recovery_add,         ccd_file_actions_add,
    ccd_export_actions_add, ccd_document_actions_add, ccd_side_panel_add_commands,
    ccd_help_actions_add,   ccd_compare_actions_add,  ccd_part_file_add,
};

/* A dialog ends a drag, so it is worth a longer wait. */
#define DRAG_PATIENCE_MS 1000

struct _CcdWindow {
    GtkApplicationWindow parent_instance;
    GtkMenuButton *part_button;
    GtkMenuButton *recent_button;
    GtkMenuButton *charts_button;
    GtkMenuButton *compare_button;
    GtkMenuButton *export_button;
    GtkMenuButton *menu_button;
    GtkLabel *title_label;
    GtkLabel *subtitle_label;
    GMenu *chart_section;
    GtkLabel *toast;
    guint toast_timer;
    GtkWidget *canvas;
    GtkWidget *rail;
    GtkStack *panels;
    GtkBox *chart_column;
    GtkWidget *notice;
    GtkWidget *warnings;
    CcdDocument *document;
    CcdViewState *view;
};

G_DEFINE_FINAL_TYPE(CcdWindow, ccd_window, GTK_TYPE_APPLICATION_WINDOW)

CcdDocument *ccd_window_document(CcdWindow *self)
{
    return self->document;
}

CcdViewState *ccd_window_view_state(CcdWindow *self)
{
    return self->view;
}

GtkStack *ccd_window_panels(CcdWindow *self)
{
    return self->panels;
}

GtkWidget *ccd_window_notice(CcdWindow *self)
{
    return self->notice;
}

GtkWidget *ccd_window_rail(CcdWindow *self)
{
    return self->rail;
}

GtkWidget *ccd_window_canvas(CcdWindow *self)
{
    return self->canvas;
}

void ccd_window_add_commands(CcdWindow *self, const CcdWindowCommand *commands, gsize count)
{
    for (gsize i = 0; i < count; i++) {
        const char *type = commands[i].parameter_type;
        g_autoptr(GSimpleAction) action =
            g_simple_action_new(commands[i].name, type ? G_VARIANT_TYPE(type) : NULL);

        g_signal_connect_swapped(action, "activate", commands[i].run, self);
        g_action_map_add_action(G_ACTION_MAP(self), G_ACTION(action));
    }
}

void ccd_window_enable_command(CcdWindow *self, const char *name, gboolean enabled)
{
    GAction *action = g_action_map_lookup_action(G_ACTION_MAP(self), name);

    g_simple_action_set_enabled(G_SIMPLE_ACTION(action), enabled);
}

void ccd_window_follow(CcdWindow *self, gpointer source, GCallback changed)
{
    ccd_listen(source, "changed", changed, self);
    ((void (*)(CcdWindow *, gpointer))changed)(self, source);
}

GtkWidget *ccd_window_add_offer(CcdWindow *self)
{
    GtkWidget *offer = ccd_banner_new(TRUE);

    gtk_box_prepend(self->chart_column, offer);
    return offer;
}

static void hide_toast(gpointer self)
{
    CCD_WINDOW(self)->toast_timer = 0;
    ccd_label_show_text(CCD_WINDOW(self)->toast, NULL);
}

void ccd_window_confirm(CcdWindow *self, const char *text)
{
    g_clear_handle_id(&self->toast_timer, g_source_remove);
    self->toast_timer = g_timeout_add_once(TOAST_MS, hide_toast, self);
    ccd_label_show_text(self->toast, text);
}

void ccd_window_show_introduction(CcdWindow *self)
{
    ccd_view_state_say(self->view, _("This is an example. Toggle a bit, click a line or an edge, "
                                     "drag to move, Ctrl+scroll to zoom."));
}

void ccd_window_show_warnings(CcdWindow *self, const CcdDiagnostics *warnings)
{
    const guint shown = MIN(ccd_diagnostics_length(warnings), MAX_WARNINGS_SHOWN);
    const guint rest = ccd_diagnostics_length(warnings) - shown;
    g_autofree char *first = ccd_diagnostics_join(warnings, "\n", shown);
    g_autoptr(GString) text = g_string_append_c(g_string_new(first), '\n');

    if (rest > 0)
        g_string_append_printf(text,
                               g_dngettext(GETTEXT_PACKAGE, "There is %u more warning.",
                                           "There are %u more warnings.", rest),
                               rest);

    g_autofree char *valid = g_utf8_make_valid(text->str, -1);
    ccd_banner_show(self->warnings, g_strchomp(valid));
}

void ccd_window_show_problem(CcdWindow *self, const char *sentence, const GError *cause)
{
    g_autofree char *valid = g_utf8_make_valid(cause->message, -1);
    g_autofree char *text = g_strconcat(sentence, "\n", valid, NULL);

    ccd_banner_show(self->warnings, text);
}

void ccd_window_finish_typing(CcdWindow *self)
{
    GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(self));

    if (focus && GTK_IS_TEXT(focus))
        g_signal_emit_by_name(focus, "activate");
    g_signal_emit_by_name(self, "typing-finished");
}

/* The title goes here once a file's name has taken its place above. */
static char *subtitle_of(CcdDocument *document)
{
    const CcdModel *model = ccd_document_model(document);
    const char *title = model->setup->title;
    g_autofree char *mode = ccd_meaning_of_mode(model->setup->parameters, model->values);

    if (!ccd_document_path(document) || !title || !*title)
        return g_steal_pointer(&mode);
    return g_strdup_printf("%s · %s", title, mode);
}

static void on_document_changed(CcdWindow *self, CcdDocument *document)
{
    g_autofree char *name = ccd_document_name(document);
    g_autofree char *subtitle = subtitle_of(document);
    g_autofree char *heading =
        ccd_document_is_modified(document) ? g_strdup_printf("• %s", name) : g_strdup(name);
    g_autofree char *title = g_strdup_printf("%s – %s", heading, g_get_application_name());

    gtk_label_set_text(self->title_label, heading);
    gtk_label_set_text(self->subtitle_label, subtitle);
    ccd_widget_update_tooltip(GTK_WIDGET(self->subtitle_label), subtitle);
    if (g_strcmp0(title, gtk_window_get_title(GTK_WINDOW(self))) != 0)
        gtk_window_set_title(GTK_WINDOW(self), title);
}

static void on_document_replaced(CcdWindow *self)
{
    const CcdDevice *device = ccd_document_device(self->document);

    ccd_part_menus_show_part(self->part_button, self->charts_button, device);
    ccd_banner_hide(self->warnings);
}

/* Not after each edit of the part, which would bring back one that was dismissed. */
static void show_notice(CcdWindow *self)
{
    ccd_banner_show(self->notice, ccd_document_device(self->document)->notice);
}

static void ccd_window_finalize(GObject *object)
{
    CcdWindow *self = CCD_WINDOW(object);

    g_object_unref(self->view);
    g_object_unref(self->document);
    G_OBJECT_CLASS(ccd_window_parent_class)->finalize(object);
}

static void ccd_window_dispose(GObject *object)
{
    CcdWindow *self = CCD_WINDOW(object);

    g_clear_handle_id(&self->toast_timer, g_source_remove);
    g_signal_handlers_disconnect_by_data(self->document, self);
    /* The stack changes its page as it goes, after the rail has gone. */
    if (self->panels)
        g_signal_handlers_disconnect_by_data(g_steal_pointer(&self->panels), self);
    G_OBJECT_CLASS(ccd_window_parent_class)->dispose(object);
}

static void ccd_window_class_init(CcdWindowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = ccd_window_dispose;
    G_OBJECT_CLASS(class)->finalize = ccd_window_finalize;
    g_signal_new("typing-finished", CCD_TYPE_WINDOW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 0);
    gtk_widget_class_set_template_from_resource(widget_class, CCD_UI_PATH "shell/window.ui");
    gtk_widget_class_bind_template_child(widget_class, CcdWindow, part_button);
    gtk_widget_class_bind_template_child(widget_class, CcdWindow, recent_button);
    gtk_widget_class_bind_template_child(widget_class, CcdWindow, charts_button);
    gtk_widget_class_bind_template_child(widget_class, CcdWindow, toast);
    gtk_widget_class_bind_template_child(widget_class, CcdWindow, chart_section);
    gtk_widget_class_bind_template_child(widget_class, CcdWindow, compare_button);
    gtk_widget_class_bind_template_child(widget_class, CcdWindow, export_button);
    gtk_widget_class_bind_template_child(widget_class, CcdWindow, menu_button);
    gtk_widget_class_bind_template_child(widget_class, CcdWindow, title_label);
    gtk_widget_class_bind_template_child(widget_class, CcdWindow, subtitle_label);
    gtk_widget_class_bind_template_child(widget_class, CcdWindow, rail);
    gtk_widget_class_bind_template_child(widget_class, CcdWindow, panels);
    gtk_widget_class_bind_template_child(widget_class, CcdWindow, chart_column);
}

static gboolean remember_size(GtkWindow *window)
{
    g_autoptr(GKeyFile) preferences = ccd_preferences_load();
    int width = 0;
    int height = 0;

    gtk_window_get_default_size(window, &width, &height);
    g_key_file_set_integer(preferences, "window", "width", width);
    g_key_file_set_integer(preferences, "window", "height", height);
    g_key_file_set_boolean(preferences, "window", "maximised", gtk_window_is_maximized(window));
    ccd_preferences_store(preferences);
    return GDK_EVENT_PROPAGATE;
}

/* That of the window that was closed last. It must come before the prompt on closing. */
static void restore_size(GtkWindow *window)
{
    g_autoptr(GKeyFile) preferences = ccd_preferences_load();
    const int width = g_key_file_get_integer(preferences, "window", "width", NULL);
    const int height = g_key_file_get_integer(preferences, "window", "height", NULL);

    if (MIN(width, height) > 0 && MAX(width, height) <= MAX_SIDE_PX)
        gtk_window_set_default_size(window, width, height);
    if (g_key_file_get_boolean(preferences, "window", "maximised", NULL))
        gtk_window_maximize(window);
    g_signal_connect(window, "close-request", G_CALLBACK(remember_size), NULL);
}

static void ccd_window_init(CcdWindow *self)
{
    g_autoptr(GMenuModel) export_menu = ccd_export_menu_new();
    g_autoptr(GMenu) presets = g_menu_new();
    g_autoptr(GMenuModel) chart_menu = ccd_chart_menu_new();

    gtk_widget_init_template(GTK_WIDGET(self));
    self->notice = ccd_box_add(self->chart_column, ccd_banner_new(FALSE));
    self->warnings = ccd_box_add(self->chart_column, ccd_banner_new(FALSE));
    for (int i = 0; i < g_menu_model_get_n_items(chart_menu); i++) {
        g_autoptr(GMenuItem) item = g_menu_item_new_from_model(chart_menu, i);
        g_menu_append_item(self->chart_section, item);
    }
    gtk_menu_button_set_menu_model(self->export_button, export_menu);
    ccd_compare_menu_set_up(self->compare_button);
    ccd_part_menus_set_up_recent(self->recent_button);
    ccd_part_menus_set_up_parts(self->part_button);
    gtk_menu_button_set_menu_model(self->charts_button, G_MENU_MODEL(presets));
    ccd_menu_button_hang(self->recent_button, GTK_ALIGN_START);
    ccd_menu_button_hang(self->part_button, GTK_ALIGN_START);
    ccd_menu_button_hang(self->charts_button, GTK_ALIGN_START);
    ccd_menu_button_hang(self->export_button, GTK_ALIGN_START);
    ccd_menu_button_hang(self->menu_button, GTK_ALIGN_END);
}

static void on_show_menu(CcdWindow *self, GVariant *parameter)
{
    const char *name = g_variant_get_string(parameter, NULL);
    GtkMenuButton *button = g_str_equal(name, "parts")    ? self->part_button
                            : g_str_equal(name, "charts") ? self->charts_button
                                                          : self->recent_button;

    if (gtk_widget_is_sensitive(GTK_WIDGET(button)))
        gtk_menu_button_popup(button);
}

static gboolean run_edit(gpointer window, CcdWorkFunc work, gpointer data, GError **error)
{
    const gboolean drags = ccd_document_is_dragging(CCD_WINDOW(window)->document);

    return ccd_job_wait(window, _("Working out the sequence…"),
                        drags ? DRAG_PATIENCE_MS : CCD_JOB_PATIENCE_MS, work, data, error);
}

CcdWindow *ccd_window_new(GtkApplication *application, CcdDocument *document)
{
    static const CcdWindowCommand show_menu = {"show-menu", G_CALLBACK(on_show_menu), "s"};
    CcdWindow *self = g_object_new(CCD_TYPE_WINDOW, "application", application, NULL);

    self->document = g_object_ref(document);
    ccd_document_set_runner(document, run_edit, self);
    self->view = ccd_view_state_new(document);
    restore_size(GTK_WINDOW(self));
    for (gsize i = 0; i < G_N_ELEMENTS(action_adders); i++)
        action_adders[i](self);
    ccd_window_add_commands(self, &show_menu, 1);

    self->canvas = ccd_canvas_area_new(self->view);
    gtk_box_append(self->chart_column, self->canvas);
    gtk_box_append(self->chart_column, ccd_status_bar_new(self->view));
    gtk_window_set_focus(GTK_WINDOW(self), self->canvas);

    g_signal_connect_swapped(document, "replaced", G_CALLBACK(on_document_replaced), self);
    g_signal_connect_swapped(document, "replaced::whole", G_CALLBACK(show_notice), self);
    on_document_replaced(self);
    show_notice(self);
    ccd_window_follow(self, document, G_CALLBACK(on_document_changed));
    return self;
}
