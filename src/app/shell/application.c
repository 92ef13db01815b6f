#include "app/shell/application.h"

#include <epoxy/gl.h>
#include <glib/gi18n-lib.h>

#include "app/shell/appearance.h"
#include "app/shell/files/file_actions.h"
#include "app/shell/files/recovery.h"
#include "app/shell/shortcuts.h"
#include "app/widgets/widgets.h"
#include "config.h"
#include "document/own_values.h"
#include "files/examples.h"

#define EXIT_BAD_INPUT 2

static CcdWindowFunc add_panels;

/* Each folder of ui/ may put a sheet here. */
static void load_styles(void)
{
    g_auto(GStrv) names = g_resources_enumerate_children(CCD_UI_PATH "styles", 0, NULL);

    for (char **name = names; name && *name; name++) {
        g_autoptr(GtkCssProvider) provider = gtk_css_provider_new();
        g_autofree char *path = g_strconcat(CCD_UI_PATH "styles/", *name, NULL);
        gtk_css_provider_load_from_resource(provider, path);
        gtk_style_context_add_provider_for_display(gdk_display_get_default(),
                                                   GTK_STYLE_PROVIDER(provider),
                                                   GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
    }
}

static gboolean has_opengl_in_software(GdkDisplay *display)
{
    g_autoptr(GdkGLContext) context = gdk_display_create_gl_context(display, NULL);

    if (context == NULL || !gdk_gl_context_realize(context, NULL))
        return FALSE;
    gdk_gl_context_make_current(context);

    const char *name = (const char *)glGetString(GL_RENDERER);
    const gboolean in_software = name != NULL && strstr(name, "llvmpipe") != NULL;

    gdk_gl_context_clear_current();
    return in_software;
}

/* With no graphics card, as in a virtual machine, OpenGL paints the whole window for each frame and
 * Cairo only what changed. GTK looks for this key before it chooses for itself. */
static void choose_renderer(GdkDisplay *display)
{
    if (g_getenv("GSK_RENDERER") == NULL && has_opengl_in_software(display))
        g_object_set_data(G_OBJECT(display), "gsk-renderer", (gpointer) "cairo");
}

/* Each window asks about its own unsaved work. */
static void on_quit(GtkApplication *application)
{
    g_autoptr(GList) windows = g_list_copy(gtk_application_get_windows(application));

    for (GList *window = windows; window; window = window->next)
        gtk_window_close(window->data);
}

static void on_startup(GtkApplication *application)
{
    g_autoptr(GSimpleAction) quit = g_simple_action_new("quit", NULL);

    g_signal_connect_swapped(quit, "activate", G_CALLBACK(on_quit), application);
    g_action_map_add_action(G_ACTION_MAP(application), G_ACTION(quit));
    choose_renderer(gdk_display_get_default());
    ccd_shortcuts_install(application);
    ccd_appearance_start(application);
    gtk_window_set_default_icon_name(CCD_APPLICATION_ID);
    load_styles();
}

CcdWindow *ccd_application_open_window(GtkApplication *application)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GError) own_values_error = NULL;
    g_autoptr(CcdSetup) setup = ccd_examples_open(CCD_FIRST_EXAMPLE, &error);
    g_assert_no_error(error);
    ccd_own_values_apply(setup, &own_values_error);
    g_autoptr(CcdDocument) document = ccd_document_new(setup, &error);
    g_assert_no_error(error);

    CcdWindow *window = ccd_window_new(application, document);
    add_panels(window);
    if (own_values_error)
        ccd_window_show_problem(window, _("Your own values were left out."), own_values_error);
    gtk_window_present(GTK_WINDOW(window));
    return window;
}

static void on_activate(GtkApplication *application)
{
    CcdWindow *window = ccd_application_open_window(application);

    ccd_window_show_introduction(window);
    ccd_recovery_offer(window);
}

/* A window whose file cannot be opened says why, over the example. */
static void on_open(GtkApplication *application, GFile **files, int count)
{
    g_autoptr(GSList) list = NULL;

    while (count-- > 0)
        list = g_slist_prepend(list, files[count]);
    ccd_recovery_offer(ccd_file_actions_open(ccd_application_open_window(application), list));
}

static int on_options(G_GNUC_UNUSED GApplication *application, GVariantDict *options)
{
    if (g_variant_dict_contains(options, "version")) {
        g_print("ccd-timing-explorer %s\n", CCD_VERSION);
        return EXIT_SUCCESS;
    }
    if (!gtk_init_check()) {
        g_printerr("%s\n", _("There is no display to open a window on. The ccd-timing command "
                             "works without one."));
        return EXIT_BAD_INPUT;
    }
    return -1; /* Carry on */
}

int ccd_application_run(int argc, char **argv, CcdWindowFunc panel_adder)
{
    g_autoptr(GtkApplication) gtk_application = gtk_application_new(
        CCD_APPLICATION_ID, G_APPLICATION_HANDLES_OPEN | G_APPLICATION_NON_UNIQUE);
    GApplication *application = G_APPLICATION(gtk_application);

    add_panels = panel_adder;
    gtk_disable_setlocale();
    g_set_application_name(_("CCD Timing Explorer"));
    g_application_set_option_context_parameter_string(application, _("[FILE…]"));
    g_application_set_option_context_summary(
        application,
        _("Shows the registers, timing charts and exposure of a CCD timing "
          "generator.\nFILE is a settings file or a capture. With none, an example opens."));
    g_application_add_main_option(application, "version", 0, G_OPTION_FLAG_NONE, G_OPTION_ARG_NONE,
                                  _("Show the version"), NULL);
    g_signal_connect(application, "handle-local-options", G_CALLBACK(on_options), NULL);
    g_signal_connect(application, "startup", G_CALLBACK(on_startup), NULL);
    g_signal_connect(application, "activate", G_CALLBACK(on_activate), NULL);
    g_signal_connect(application, "open", G_CALLBACK(on_open), NULL);
    return g_application_run(application, argc, argv);
}
