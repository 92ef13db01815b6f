#include "app/panels/timing/own_values_menu.h"

#include <glib/gi18n-lib.h>

#include "app/shell/files/file_chooser.h"
#include "app/widgets/form.h"
#include "app/widgets/widgets.h"
#include "document/own_values.h"
#include "files/settings_file.h"

struct _CcdOwnValuesMenu {
    GtkBox parent_instance;
    CcdDocument *document;
    GtkLabel *news;
    GSimpleActionGroup *actions;
};

G_DEFINE_FINAL_TYPE(CcdOwnValuesMenu, ccd_own_values_menu, GTK_TYPE_BOX)

typedef void (*Command)(CcdOwnValuesMenu *self);

/* NULL once the document has been replaced, as may happen behind a dialog. */
static GtkWindow *window_of(CcdOwnValuesMenu *self)
{
    return GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self)));
}

static void report(CcdOwnValuesMenu *self, const GError *error, const char *failure,
                   const char *success)
{
    if (error)
        ccd_alert_show(window_of(self), failure, error->message);
    else
        ccd_label_show_text(self->news, success);
}

static void on_answer(CcdOwnValuesMenu *self, int response, GtkWindow *question)
{
    const Command *command = g_object_get_data(G_OBJECT(question), "command");

    if (response == GTK_RESPONSE_ACCEPT && window_of(self))
        (*command)(self);
}

static void ask(CcdOwnValuesMenu *self, const char *heading, const char *verb, Command command)
{
    g_autofree char *path = ccd_own_values_path(ccd_document_device(self->document));
    g_autofree char *detail =
        g_strdup_printf(_("The values in %s will be lost. Saved documents keep theirs."), path);
    GtkDialog *question = ccd_message_new(window_of(self), heading, detail);

    ccd_dialog_add_answers(question, NULL, (CcdAnswer[]){{verb, GTK_RESPONSE_ACCEPT, FALSE}, {0}});
    g_object_set_data_full(G_OBJECT(question), "command", g_memdup2(&command, sizeof command),
                           g_free);
    g_signal_connect_object(question, "response", G_CALLBACK(on_answer), self, G_CONNECT_SWAPPED);
    g_signal_connect(question, "response", G_CALLBACK(gtk_window_destroy), NULL);
    gtk_window_present(GTK_WINDOW(question));
}

static void keep(CcdOwnValuesMenu *self)
{
    g_autoptr(GError) error = NULL;

    ccd_own_values_keep(ccd_document_setup(self->document), &error);
    report(self, error, _("Your values were not kept"),
           _("Your values are kept. New documents and datasheet charts for this part start from "
             "them."));
}

static void on_keep(CcdOwnValuesMenu *self)
{
    if (ccd_own_values_exist(ccd_document_device(self->document)))
        ask(self, _("Replace the values that you kept?"), _("_Replace"), keep);
    else
        keep(self);
}

static void forget(CcdOwnValuesMenu *self)
{
    g_autoptr(GError) error = NULL;

    ccd_own_values_forget(ccd_document_device(self->document), &error);
    report(self, error, _("Your values were not forgotten"),
           _("Your kept values are forgotten. This document still has its own."));
}

static void on_forget(CcdOwnValuesMenu *self)
{
    ask(self, _("Forget the values that you kept?"), _("_Forget"), forget);
}

typedef struct {
    const char *path;
    CcdDiagnostics *warnings;
} Import;

static gboolean take_file(CcdSetup *setup, gconstpointer data, GError **error)
{
    const Import *import = data;

    return ccd_settings_file_take_parameters(setup, import->path, import->warnings, error);
}

static void import_file(CcdOwnValuesMenu *self, const char *path)
{
    g_autoptr(CcdDiagnostics) warnings = ccd_diagnostics_new();
    g_autoptr(GError) error = NULL;
    const Import import = {path, warnings};

    ccd_document_edit(self->document, take_file, &import, &error);
    report(self, error, _("The values were not taken"),
           ccd_diagnostics_length(warnings) > 0 ? ccd_diagnostics_get(warnings, 0)->message
                                                : _("This document now has those values."));
}

static void on_use(CcdOwnValuesMenu *self)
{
    g_autofree char *path = ccd_own_values_path(ccd_document_device(self->document));

    import_file(self, path);
}

static void on_import_chosen(G_GNUC_UNUSED CcdWindow *window, const char *path, gpointer data)
{
    g_autoptr(CcdOwnValuesMenu) self = data;

    if (path && window_of(self))
        import_file(self, path);
}

static void on_import(CcdOwnValuesMenu *self)
{
    const CcdFileRequest request = {
        .title = _("Open Values"), .kind = _("Settings files"), .extension = "json"};

    ccd_file_chooser_ask(CCD_WINDOW(window_of(self)), &request, on_import_chosen,
                         g_object_ref(self));
}

static void on_export_chosen(G_GNUC_UNUSED CcdWindow *window, const char *path, gpointer data)
{
    g_autoptr(CcdOwnValuesMenu) self = data;
    g_autoptr(GError) error = NULL;

    if (!path || !window_of(self))
        return;
    ccd_own_values_export(ccd_document_setup(self->document), path, &error);
    report(self, error, _("Your values were not exported"),
           _("Your values are exported. Import the file here, or give it to --params."));
}

static void on_export(CcdOwnValuesMenu *self)
{
    /* The longer extension keeps the suggested name apart from the document's. */
    const CcdFileRequest request = {.title = _("Export Values"),
                                    .kind = _("Files of values"),
                                    .extension = "values.json",
                                    .saving = TRUE};

    ccd_file_chooser_ask(CCD_WINDOW(window_of(self)), &request, on_export_chosen,
                         g_object_ref(self));
}

static gboolean reset_all(CcdSetup *setup, G_GNUC_UNUSED gconstpointer data,
                          G_GNUC_UNUSED GError **error)
{
    for (CcdIndex i = 0; i < setup->device->parameter_count; i++)
        ccd_parameters_reset(setup->parameters, i);
    return TRUE;
}

static void on_reset(CcdOwnValuesMenu *self)
{
    g_autoptr(GError) error = NULL;

    ccd_document_edit(self->document, reset_all, NULL, &error);
    report(self, error, _("The values were not reset"),
           _("This document has the built-in values again."));
}

typedef enum {
    NEEDS_NOTHING,
    NEEDS_SET_VALUES,
    NEEDS_KEPT_VALUES,
} Need;

static const struct {
    const char *name;
    const char *label;
    Command run;
    Need need;
} commands[] = {
    {"keep", N_("Keep for New Documents"), on_keep, NEEDS_SET_VALUES},
    {"use", N_("Use Kept Values Here"), on_use, NEEDS_KEPT_VALUES},
    {"forget", N_("Forget Kept Values…"), on_forget, NEEDS_KEPT_VALUES},
    {"import", N_("Import Values…"), on_import, NEEDS_NOTHING},
    {"export", N_("Export Values…"), on_export, NEEDS_SET_VALUES},
    {"reset", N_("Reset All in This Document"), on_reset, NEEDS_SET_VALUES},
};

/* On each opening, since another window may have kept or forgotten values. The popover's own
 * signals come too late: it has given the focus to its first item by then. */
static void on_opening(G_GNUC_UNUSED GtkMenuButton *button, gpointer data)
{
    CcdOwnValuesMenu *self = data;
    const CcdSetup *setup = ccd_document_setup(self->document);
    gboolean met[] = {
        [NEEDS_NOTHING] = TRUE, [NEEDS_KEPT_VALUES] = ccd_own_values_exist(setup->device)};

    for (CcdIndex i = 0; i < setup->device->parameter_count; i++)
        met[NEEDS_SET_VALUES] =
            met[NEEDS_SET_VALUES] || ccd_parameters_is_set(setup->parameters, i);
    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++)
        g_simple_action_set_enabled(G_SIMPLE_ACTION(g_action_map_lookup_action(
                                        G_ACTION_MAP(self->actions), commands[i].name)),
                                    met[commands[i].need]);
}

static void ccd_own_values_menu_finalize(GObject *object)
{
    CcdOwnValuesMenu *self = CCD_OWN_VALUES_MENU(object);

    g_object_unref(self->document);
    g_object_unref(self->news);
    g_object_unref(self->actions);
    G_OBJECT_CLASS(ccd_own_values_menu_parent_class)->finalize(object);
}

static void ccd_own_values_menu_class_init(CcdOwnValuesMenuClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ccd_own_values_menu_finalize;
}

static void ccd_own_values_menu_init(CcdOwnValuesMenu *self)
{
    g_autoptr(GMenu) menu = g_menu_new();

    self->actions = g_simple_action_group_new();
    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
        g_autoptr(GSimpleAction) action = g_simple_action_new(commands[i].name, NULL);
        g_autofree char *name = g_strconcat("values.", commands[i].name, NULL);
        g_signal_connect_object(action, "activate", G_CALLBACK(commands[i].run), self,
                                G_CONNECT_SWAPPED);
        g_action_map_add_action(G_ACTION_MAP(self->actions), G_ACTION(action));
        g_menu_append(menu, _(commands[i].label), name);
    }
    gtk_widget_insert_action_group(GTK_WIDGET(self), "values", G_ACTION_GROUP(self->actions));

    GtkMenuButton *button = ccd_box_add(self, ccd_menu_button_new(_("My values"), menu));
    gtk_menu_button_set_create_popup_func(button, on_opening, self, NULL);
}

GtkWidget *ccd_own_values_menu_new(CcdDocument *document, GtkLabel *news)
{
    CcdOwnValuesMenu *self = g_object_new(CCD_TYPE_OWN_VALUES_MENU, NULL);

    self->document = g_object_ref(document);
    self->news = g_object_ref(news);
    return GTK_WIDGET(self);
}
