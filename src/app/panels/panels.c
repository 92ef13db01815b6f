#include "app/panels/panels.h"

#include <glib/gi18n-lib.h>

#include "app/panels/capture/capture_actions.h"
#include "app/panels/capture/capture_panel.h"
#include "app/panels/edit_note.h"
#include "app/panels/exposure/exposure_panel.h"
#include "app/panels/part/new_part_dialog.h"
#include "app/panels/part/part_panel.h"
#include "app/panels/registers/registers_panel.h"
#include "app/panels/selection.h"
#include "app/panels/sensor/sensor_panel.h"
#include "app/panels/sequence/sequence_panel.h"
#include "app/panels/timing/timing_panel.h"
#include "app/shell/side_panel.h"
#include "app/widgets/form.h"
#include "app/widgets/widgets.h"

#define PANELS_KEY "ccd-panels"

/* In the order of their buttons. */
static const struct {
    const char *name;
    const char *title;
    GtkWidget *(*create)(CcdDocument *document,
                         CcdViewState *view); /* When first opened, for each document */
} panels[] = {
    {"registers", N_("Registers"), ccd_registers_panel_new},
    {"exposure", N_("Exposure"), ccd_exposure_panel_new},
    {"sequence", N_("Sequence"), ccd_sequence_panel_new},
    {"timing", N_("Timing"), ccd_timing_panel_new},
    {"sensor", N_("Sensor"), ccd_sensor_panel_new},
    {"pins", N_("Pins"), ccd_part_panel_new},
    {"capture", N_("Capture"), ccd_capture_panel_new},
};

/* Both outlive the stack. */
typedef struct {
    CcdDocument *document;
    CcdViewState *view;
} Subject;

static void build_visible(GtkStack *stack)
{
    const Subject *subject = g_object_get_data(G_OBJECT(stack), PANELS_KEY);
    GtkWidget *page = gtk_stack_get_visible_child(stack);

    if (!page || gtk_widget_get_first_child(page) || !gtk_widget_get_root(page))
        return;
    for (gsize i = 0; i < G_N_ELEMENTS(panels); i++) {
        if (g_strcmp0(panels[i].name, gtk_stack_get_visible_child_name(stack)) != 0)
            continue;
        GtkWidget *panel = panels[i].create(subject->document, subject->view);
        gtk_widget_set_vexpand(panel, TRUE);
        gtk_box_append(GTK_BOX(page), panel);
    }
}

static void rebuild(GtkStack *stack, gboolean keep_part_panel)
{
    for (gsize i = 0; i < G_N_ELEMENTS(panels); i++) {
        GtkWidget *page = gtk_stack_get_child_by_name(stack, panels[i].name);

        if (!keep_part_panel || !CCD_IS_PART_PANEL(gtk_widget_get_first_child(page)))
            ccd_widget_remove_children(page);
    }
    build_visible(stack);
}

static void on_replaced(GtkStack *stack)
{
    rebuild(stack, FALSE);
}

static void on_part_edited(GtkStack *stack)
{
    rebuild(stack, TRUE);
}

static void on_parameter_wanted(CcdWindow *window, gint parameter)
{
    GtkStack *stack = ccd_window_panels(window);

    ccd_side_panel_show(window, "timing");
    ccd_timing_panel_show_parameter(
        CCD_TIMING_PANEL(gtk_widget_get_first_child(gtk_stack_get_visible_child(stack))),
        (CcdIndex)parameter);
}

/* The chart's menu asks for an event of some kind at some time. Cursor A shows where. */
static void on_add_event(CcdWindow *window, GVariant *request)
{
    CcdViewState *state = ccd_window_view_state(window);
    CcdView view = *ccd_view_state_view(state);
    CcdMarker *cursor = &view.cursors[CCD_CURSOR_A];
    gint32 kind;

    *cursor = (CcdMarker){.placed = TRUE, .signal = CCD_NONE};
    g_variant_get(request, "(ix)", &kind, &cursor->time);
    ccd_view_state_set(state, &view);
    ccd_side_panel_show(window, "sequence");
    gtk_widget_activate_action(
        gtk_widget_get_first_child(gtk_stack_get_visible_child(ccd_window_panels(window))),
        "sequence.add", "i", kind);
}

static GtkSizeRequestMode page_request_mode(G_GNUC_UNUSED GtkWidget *page)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

/* A panel's width does not follow its height. Newer GTK asks, and warns of what wrapped text says.
 */
static void measure_page(GtkWidget *page, GtkOrientation orientation, int for_size, int *minimum,
                         int *natural, G_GNUC_UNUSED int *minimum_baseline,
                         G_GNUC_UNUSED int *natural_baseline)
{
    GtkWidget *panel = gtk_widget_get_first_child(page);

    *minimum = *natural = 0;
    if (panel)
        gtk_widget_measure(panel, orientation,
                           orientation == GTK_ORIENTATION_HORIZONTAL ? -1 : for_size, minimum,
                           natural, NULL, NULL);
}

static void allocate_page(GtkWidget *page, int width, int height, int baseline)
{
    GtkWidget *panel = gtk_widget_get_first_child(page);

    if (panel)
        gtk_widget_allocate(panel, width, height, baseline, NULL);
}

static GtkWidget *page_new(void)
{
    GtkWidget *page = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);

    gtk_widget_set_layout_manager(
        page, gtk_custom_layout_new(page_request_mode, measure_page, allocate_page));
    return page;
}

/* Between two sheets of one priority the later wins, however specific the other's rule is. These
 * rules refine the window's, so they rank above them. */
static void load_styles(GdkDisplay *display)
{
    if (g_object_get_data(G_OBJECT(display), PANELS_KEY))
        return;

    GtkCssProvider *provider = gtk_css_provider_new();
    gtk_css_provider_load_from_resource(provider, CCD_UI_PATH "panels/panels.css");
    gtk_style_context_add_provider_for_display(display, GTK_STYLE_PROVIDER(provider),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION + 1);
    g_object_set_data_full(G_OBJECT(display), PANELS_KEY, provider, g_object_unref);
}

static void on_enter_values(CcdViewState *view)
{
    ccd_view_state_want_parameter(
        view, ccd_timing_panel_first_asked_for(ccd_view_state_model(view)->setup->device));
}

void ccd_panels_add_all(CcdWindow *window)
{
    GtkStack *stack = ccd_window_panels(window);
    CcdDocument *document = ccd_window_document(window);
    CcdViewState *view = ccd_window_view_state(window);
    const Subject subject = {document, view};

    g_object_set_data_full(G_OBJECT(stack), PANELS_KEY, g_memdup2(&subject, sizeof subject),
                           g_free);
    for (gsize i = 0; i < G_N_ELEMENTS(panels); i++)
        ccd_side_panel_add_page(window, page_new(), panels[i].name, _(panels[i].title));
    load_styles(gtk_widget_get_display(GTK_WIDGET(stack)));
    ccd_box_add(gtk_widget_get_parent(GTK_WIDGET(stack)), ccd_edit_note_new(view));
    ccd_selection_link(document, view);
    ccd_capture_actions_add(window);
    ccd_new_part_actions_add(window);
    ccd_banner_add_button(ccd_window_notice(window), _("Enter Values"), G_CALLBACK(on_enter_values),
                          view);

    g_signal_connect(stack, "notify::visible-child", G_CALLBACK(build_visible), NULL);
    /* After, so that the former widgets have let go of the document before they are taken down. */
    g_signal_connect_object(document, "replaced::part", G_CALLBACK(on_part_edited), stack,
                            G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    g_signal_connect_object(document, "replaced::whole", G_CALLBACK(on_replaced), stack,
                            G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    g_signal_connect_object(view, "parameter-wanted", G_CALLBACK(on_parameter_wanted), window,
                            G_CONNECT_SWAPPED);
    ccd_window_add_commands(window,
                            &(CcdWindowCommand){"add-event", G_CALLBACK(on_add_event), "(ix)"}, 1);
    build_visible(stack);
}
