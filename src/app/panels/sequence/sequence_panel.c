#include "app/panels/sequence/sequence_panel.h"

#include <glib/gi18n-lib.h>

#include "analysis/sequence/steps.h"
#include "app/panels/selection.h"
#include "app/panels/sequence/event_editor.h"
#include "app/panels/sequence/send_table.h"
#include "app/panels/sequence/sequence_text.h"
#include "app/panels/sequence/step_list.h"
#include "app/widgets/form.h"
#include "app/widgets/widgets.h"
#include "document/event_edits.h"

/* Its heading and two rows, however many steps there are above it. */
#define MIN_SEND_TABLE_PIXELS 170

typedef enum {
    TOOL_EDIT,
    TOOL_EARLIER,
    TOOL_LATER,
    TOOL_UP,
    TOOL_DOWN,
    TOOL_REMOVE,
    TOOL_COUNT,
} Tool;

typedef enum {
    PAGE_STEPS,
    PAGE_EVENTS,
    PAGE_COUNT,
} Page;

struct _CcdSequencePanel {
    CcdPanel parent_instance;
    GtkWidget *lists;
    GtkWidget *tabs[PAGE_COUNT];
    GtkWidget *pages[PAGE_COUNT];
    CcdStepList *step_list;
    CcdStepKind step_kind; /* Of the step that is about to be added */
    GtkWidget *add_button;
    GtkWidget *tools[TOOL_COUNT];
    GtkLabel *problem;
    CcdItemList *event_list;
    CcdItemList *exposure_list;
    GtkLabel *cut_note;
    CcdModel *model; /* The one that the lists show */
    GArray *exposures;
    GtkWidget *editor; /* In place of the lists, or NULL */
    CcdEvent *edited;  /* NULL while the editor has a new event */
    CcdEventKind kind; /* Of that new event */
};

G_DEFINE_FINAL_TYPE(CcdSequencePanel, ccd_sequence_panel, CCD_TYPE_PANEL)

static CcdItemText describe_event(gpointer owner, guint index)
{
    const CcdSequencePanel *self = owner;

    return ccd_sequence_text_event(self->model, self->exposures, index);
}

static CcdItemText describe_exposure(gpointer owner, guint index)
{
    const CcdSequencePanel *self = owner;

    return ccd_sequence_text_exposure(self->model, self->exposures, index);
}

/* Exposures go on for ever, so the list stops once they have begun to repeat. */
static void load(CcdSequencePanel *self, CcdModel *model)
{
    const CcdSpan cycle = ccd_timeline_last_cycle(model->timeline);
    gboolean cut = FALSE;

    g_clear_pointer(&self->model, ccd_model_unref);
    g_clear_pointer(&self->exposures, g_array_unref);
    self->model = ccd_model_ref(model);
    self->exposures =
        ccd_exposure_list(model->timeline, (CcdSpan){0, cycle.end + (cycle.end - cycle.start)},
                          CCD_LONGEST_LIST, &cut);
    ccd_item_list_reload(self->event_list, model->setup->events->len);
    ccd_item_list_reload(self->exposure_list, self->exposures->len);

    g_autofree char *note = g_strdup_printf(_("Only the first %d are listed."), CCD_LONGEST_LIST);
    ccd_label_show_text(self->cut_note, cut ? note : NULL);
    ccd_label_show_problem(self->problem, NULL);
}

static gint selected_event(CcdSequencePanel *self)
{
    return ccd_document_pointed_event(ccd_panel_document(self));
}

static void refresh(CcdPanel *panel)
{
    CcdSequencePanel *self = CCD_SEQUENCE_PANEL(panel);
    CcdModel *model = ccd_document_model(ccd_panel_document(self));
    const CcdSpan exposure = ccd_view_state_view(ccd_panel_view(self))->exposure;
    const gint event = selected_event(self);

    if (!self->model || self->model->timeline != model->timeline)
        load(self, model);
    ccd_item_list_select(self->event_list, event);
    ccd_item_list_select(self->exposure_list,
                         exposure.end > exposure.start
                             ? ccd_sequence_find_exposure(self->exposures, exposure.end)
                             : -1);
    for (Tool tool = 0; tool < TOOL_COUNT; tool++)
        gtk_widget_set_sensitive(
            self->tools[tool],
            event >= 0 && (tool != TOOL_UP || event > 0) &&
                (tool != TOOL_DOWN || (guint)event + 1 < model->setup->events->len));
}

static void pick_event(CcdSequencePanel *self, guint index)
{
    ccd_selection_pick_event(ccd_panel_document(self), ccd_panel_view(self), index);
}

static void pick_exposure(CcdSequencePanel *self, guint index)
{
    const CcdExposure *exposure = &g_array_index(self->exposures, CcdExposure, index);

    ccd_selection_pick_exposure(ccd_panel_document(self), ccd_panel_view(self),
                                (CcdSpan){exposure->start.time, exposure->end.time});
}

static void show_page(CcdSequencePanel *self, Page page)
{
    gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(self->tabs[page]), TRUE);
}

static void close_editor(CcdSequencePanel *self)
{
    show_page(self, PAGE_EVENTS);
    gtk_widget_set_visible(self->lists, TRUE);
    refresh(CCD_PANEL(self));
    gtk_widget_grab_focus(self->edited && selected_event(self) >= 0 ? self->tools[TOOL_EDIT]
                                                                    : self->add_button);
    g_clear_pointer(&self->edited, ccd_event_unref);
    gtk_box_remove(GTK_BOX(self), g_steal_pointer(&self->editor));
}

static void on_accepted(CcdSequencePanel *self, CcdEventEditor *editor)
{
    g_autoptr(CcdEvent) event = ccd_event_editor_read(editor);
    g_autoptr(GError) error = NULL;

    if (!event)
        return;

    const gint index =
        ccd_document_put_event(ccd_panel_document(self), self->edited, event, &error);
    if (index < 0) {
        ccd_event_editor_show_problem(editor, error->message);
        return;
    }
    pick_event(self, (guint)index);
    close_editor(self);
}

static void open_editor(CcdSequencePanel *self, const CcdEvent *event, CcdTicks time,
                        const char *heading)
{
    self->editor = ccd_box_add(
        self, ccd_event_editor_new(ccd_panel_device(self), event,
                                   ccd_timeline_values_at(self->model->timeline, time), heading));
    g_signal_connect_swapped(self->editor, "accepted", G_CALLBACK(on_accepted), self);
    g_signal_connect_swapped(self->editor, "cancelled", G_CALLBACK(close_editor), self);
    gtk_widget_grab_focus(self->editor);
    gtk_widget_set_visible(self->lists, FALSE);
}

static void edit_event(CcdSequencePanel *self, guint index)
{
    g_autofree char *heading = g_strdup_printf(_("Event %u"), index + 1);

    self->edited = ccd_event_ref(self->model->setup->events->pdata[index]);
    open_editor(self, self->edited, ccd_timeline_outcome(self->model->timeline, index)->sent,
                heading);
}

static const char *kind_label(CcdEventKind kind, const CcdDevice *device)
{
    static const char *const labels[] = {
        [CCD_EVENT_WRITE] = N_("Register Write"),
        [CCD_EVENT_WORD] = N_("Raw Word"),
        [CCD_EVENT_PIN_CHANGE] = N_("Pin Change"),
        [CCD_EVENT_PULSE] = N_("Pulse"),
    };

    return kind == CCD_EVENT_WRITE && device->word_count == 0 ? _("Change of Drive")
                                                              : _(labels[kind]);
}

static gboolean open_draft(gpointer data)
{
    CcdSequencePanel *self = data;
    const CcdTicks time = ccd_selection_time_for_event(ccd_panel_view(self));
    g_autoptr(CcdEvent) draft = ccd_event_draft(self->kind, self->model, time);

    if (!self->editor && gtk_widget_get_root(GTK_WIDGET(self)))
        open_editor(self, draft, time, _("New event"));
    return G_SOURCE_REMOVE;
}

/* The menu takes the focus back to its button as it closes, so the editor waits for that. */
static void on_add(GtkWidget *widget, G_GNUC_UNUSED const char *action, GVariant *kind)
{
    CCD_SEQUENCE_PANEL(widget)->kind = (CcdEventKind)g_variant_get_int32(kind);
    g_idle_add_full(G_PRIORITY_HIGH, open_draft, g_object_ref(widget), g_object_unref);
}

static gboolean add_step(gpointer data)
{
    CcdSequencePanel *self = data;

    if (gtk_widget_get_root(GTK_WIDGET(self))) {
        show_page(self, PAGE_STEPS);
        ccd_step_list_add(self->step_list, self->step_kind);
    }
    return G_SOURCE_REMOVE;
}

static void on_add_step(GtkWidget *widget, G_GNUC_UNUSED const char *action, GVariant *kind)
{
    CCD_SEQUENCE_PANEL(widget)->step_kind = (CcdStepKind)g_variant_get_int32(kind);
    g_idle_add_full(G_PRIORITY_HIGH, add_step, g_object_ref(widget), g_object_unref);
}

static void use_tool(CcdSequencePanel *self, Tool tool, guint index, GError **error)
{
    CcdDocument *document = ccd_panel_document(self);
    const guint last = ccd_document_setup(document)->events->len - 1;

    if (tool == TOOL_EDIT) {
        edit_event(self, index);
    } else if (tool == TOOL_UP || tool == TOOL_DOWN) {
        ccd_document_swap_events(document, index, tool == TOOL_UP ? index - 1 : index + 1, error);
    } else if (tool == TOOL_REMOVE) {
        if (ccd_document_remove_event(document, index, error) && last > 0)
            pick_event(self, MIN(index, last - 1));
    } else if (ccd_document_shift_event(document, index, tool == TOOL_LATER ? 1 : -1, error)) {
        pick_event(self, index);
    }
}

static void on_tool(CcdSequencePanel *self, GtkWidget *button)
{
    g_autoptr(GError) error = NULL;

    refresh(CCD_PANEL(self));
    for (Tool tool = 0; tool < TOOL_COUNT; tool++)
        if (self->tools[tool] == button && gtk_widget_get_sensitive(button))
            use_tool(self, tool, (guint)selected_event(self), &error);
    refresh(CCD_PANEL(self));
    ccd_label_show_problem(self->problem, error ? error->message : NULL);
}

static void on_delete_key(CcdSequencePanel *self)
{
    on_tool(self, self->tools[TOOL_REMOVE]);
}

static GtkWidget *add_button_new(const CcdDevice *device, const char *label)
{
    g_autoptr(GMenu) menu = g_menu_new();

    for (CcdEventKind kind = 0; kind < CCD_EVENT_KIND_COUNT; kind++) {
        g_autofree char *action = g_strdup_printf("sequence.add(%d)", (int)kind);
        if (ccd_event_kind_suits(kind, device))
            g_menu_append(menu, kind_label(kind, device), action);
    }

    GtkWidget *button = ccd_menu_button_new(label, menu);
    ccd_menu_button_hang(GTK_MENU_BUTTON(button), GTK_ALIGN_START);
    gtk_widget_set_sensitive(button, g_menu_model_get_n_items(G_MENU_MODEL(menu)) > 0);
    g_object_set(button, "hexpand", TRUE, "halign", GTK_ALIGN_START, NULL);
    return button;
}

static void add_tools(CcdSequencePanel *self, GtkWidget *line)
{
    static const char *const tools[][2] = {
        [TOOL_EDIT] = {"document-edit-symbolic", N_("Edit the event")},
        [TOOL_EARLIER] = {"go-previous-symbolic", N_("Send it a field earlier")},
        [TOOL_LATER] = {"go-next-symbolic", N_("Send it a field later")},
        [TOOL_UP] = {"go-up-symbolic", N_("Move it up the list")},
        [TOOL_DOWN] = {"go-down-symbolic", N_("Move it down the list")},
        [TOOL_REMOVE] = {"user-trash-symbolic", N_("Remove the event")},
    };

    self->add_button = ccd_box_add(line, add_button_new(ccd_panel_device(self), _("Add")));
    ccd_widget_set_accessible_name(self->add_button, _("Add event"));
    for (Tool tool = 0; tool < TOOL_COUNT; tool++)
        self->tools[tool] = ccd_box_add(line, ccd_icon_button_new(tools[tool][0], _(tools[tool][1]),
                                                                  G_CALLBACK(on_tool), self));
}

static void build_events(CcdSequencePanel *self, GtkWidget *page)
{
    GtkWidget *top = ccd_box_add(page, ccd_column_new(6, "panel-top"));

    add_tools(self, ccd_box_add(top, ccd_line_new(3, NULL)));
    self->problem = ccd_box_add(top, ccd_paragraph_new(NULL, "problem"));
    self->event_list = ccd_box_add(
        page,
        ccd_item_list_new(_("List of events"),
                          _("There are no events, so the settings hold for ever. Add one to change "
                            "mode, write a register or pulse a pin, and see when it takes effect."),
                          describe_event, self));

    GtkWidget *middle = ccd_box_add(page, ccd_column_new(2, "panel-top"));
    ccd_box_add(middle, ccd_label_new(_("Exposures"), "heading"));
    self->cut_note = ccd_box_add(middle, ccd_paragraph_new(NULL, "caption"));
    self->exposure_list =
        ccd_box_add(page, ccd_item_list_new(_("Exposures"), _("Nothing is read out."),
                                            describe_exposure, self));

    g_signal_connect_swapped(self->event_list, "chosen", G_CALLBACK(pick_event), self);
    g_signal_connect_swapped(self->event_list, "opened", G_CALLBACK(edit_event), self);
    g_signal_connect_swapped(self->exposure_list, "chosen", G_CALLBACK(pick_exposure), self);
    g_signal_connect_swapped(self->exposure_list, "opened", G_CALLBACK(pick_exposure), self);
    ccd_widget_on_key(GTK_WIDGET(self->event_list), "Delete", G_CALLBACK(on_delete_key), self);
}

static void build_steps(CcdSequencePanel *self, GtkWidget *page)
{
    CcdDocument *document = ccd_panel_document(self);
    GtkWidget *content = ccd_column_new(0, NULL);

    self->step_list =
        ccd_box_add(content, ccd_panel_new(CCD_TYPE_STEP_LIST, document, ccd_panel_view(self)));
    ccd_box_add(ccd_box_add(content, ccd_line_new(0, "steps")),
                add_button_new(ccd_panel_device(self), _("Add a Raw Event")));
    gtk_scrolled_window_set_propagate_natural_height(ccd_box_add(page, ccd_scroller_new(content)),
                                                     TRUE);
    gtk_widget_set_vexpand(page, FALSE);
}

/* The settings decide what a part can do, so the menu is made as it opens. */
static void fill_step_menu(GtkMenuButton *button, gpointer panel)
{
    g_autoptr(GMenu) menu = g_menu_new();

    for (CcdStepKind kind = 0; kind < CCD_STEP_KIND_COUNT; kind++) {
        g_autofree char *action = g_strdup_printf("sequence.add-step(%d)", (int)kind);
        if (ccd_sequence_offers(ccd_document_setup(ccd_panel_document(panel)), kind))
            g_menu_append(menu, ccd_step_kind_label(kind), action);
    }
    if (g_menu_model_get_n_items(G_MENU_MODEL(menu)) == 0)
        g_menu_append(menu, _("This mode has no exposure to set"), "sequence.none");
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
    ccd_menu_button_hang(button, GTK_ALIGN_END);
}

static void build(CcdPanel *panel)
{
    static const char *const names[] = {N_("Steps"), N_("Events")};
    CcdSequencePanel *self = CCD_SEQUENCE_PANEL(panel);
    const CcdSetup *setup = ccd_document_setup(ccd_panel_document(self));
    g_autoptr(GMenu) unfilled = g_menu_new();

    self->lists = ccd_box_add(self, ccd_column_new(0, NULL));

    GtkWidget *head = ccd_box_add(self->lists, ccd_line_new(6, "panel-top"));
    GtkWidget *tabs = ccd_box_add(head, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 2));
    gtk_widget_add_css_class(tabs, "pages");
    gtk_widget_set_hexpand(tabs, TRUE);
    gtk_menu_button_set_create_popup_func(
        ccd_box_add(head, ccd_menu_button_new(_("Add a Step"), unfilled)), fill_step_menu, self,
        NULL);
    for (Page page = 0; page < PAGE_COUNT; page++) {
        self->tabs[page] = ccd_box_add(tabs, gtk_toggle_button_new_with_label(_(names[page])));
        self->pages[page] = ccd_box_add(self->lists, ccd_column_new(0, NULL));
        ccd_widget_set_accessible_name(self->tabs[page], _(names[page]));
        g_object_bind_property(self->tabs[page], "active", self->pages[page], "visible",
                               G_BINDING_SYNC_CREATE);
    }
    gtk_toggle_button_set_group(GTK_TOGGLE_BUTTON(self->tabs[PAGE_EVENTS]),
                                GTK_TOGGLE_BUTTON(self->tabs[PAGE_STEPS]));
    build_steps(self, self->pages[PAGE_STEPS]);
    build_events(self, self->pages[PAGE_EVENTS]);

    /* It takes the room that the steps leave, but leaves the room to the events. */
    GtkWidget *table = ccd_box_add(
        self->lists, ccd_send_table_new(ccd_panel_document(self), ccd_panel_view(self)));
    gtk_widget_set_size_request(table, -1, MIN_SEND_TABLE_PIXELS);
    gtk_widget_set_vexpand(table, FALSE);
    g_object_bind_property(self->tabs[PAGE_STEPS], "active", table, "vexpand", G_BINDING_DEFAULT);
    show_page(self, setup->steps->len == 0 && setup->events->len > 0 ? PAGE_EVENTS : PAGE_STEPS);
}

static void ccd_sequence_panel_finalize(GObject *object)
{
    CcdSequencePanel *self = CCD_SEQUENCE_PANEL(object);

    ccd_model_unref(self->model);
    g_array_unref(self->exposures);
    g_clear_pointer(&self->edited, ccd_event_unref);
    G_OBJECT_CLASS(ccd_sequence_panel_parent_class)->finalize(object);
}

static void ccd_sequence_panel_class_init(CcdSequencePanelClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ccd_sequence_panel_finalize;
    CCD_PANEL_CLASS(class)->build = build;
    CCD_PANEL_CLASS(class)->refresh = refresh;
    gtk_widget_class_install_action(GTK_WIDGET_CLASS(class), "sequence.add", "i", on_add);
    gtk_widget_class_install_action(GTK_WIDGET_CLASS(class), "sequence.add-step", "i", on_add_step);
}

static void ccd_sequence_panel_init(G_GNUC_UNUSED CcdSequencePanel *self)
{
}

GtkWidget *ccd_sequence_panel_new(CcdDocument *document, CcdViewState *view)
{
    return ccd_panel_new(CCD_TYPE_SEQUENCE_PANEL, document, view);
}
