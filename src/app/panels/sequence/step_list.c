#include "app/panels/sequence/step_list.h"

#include <glib/gi18n-lib.h>

#include "analysis/sequence/steps.h"
#include "app/panels/selection.h"
#include "app/panels/sequence/sequence_text.h"
#include "app/widgets/form.h"
#include "app/widgets/widgets.h"
#include "document/step_edits.h"

#define LINE_CHARS 36
#define HALF_LINE_CHARS 21

typedef enum {
    TOOL_UP,
    TOOL_DOWN,
    TOOL_REMOVE,
    TOOL_COUNT,
} Tool;

/* The card at one place in the list. It stays there while steps move, and so does the keyboard. */
typedef struct {
    CcdStepList *list;
    guint index;
    GtkWidget *box;
    GtkLabel *title;
    GtkWidget *entry;
    GtkLabel *result;
    GtkLabel *problem;
    GtkLabel *times;
    GtkLabel *actions;
    GtkWidget *tools[TOOL_COUNT];
} Card;

struct _CcdStepList {
    CcdPanel parent_instance;
    GtkLabel *problem;
    GtkWidget *hint;
    GtkWidget *stale;
    GtkWidget *column;
    GPtrArray *cards;
    CcdModel *model;
    CcdSpan pictures[CCD_MAX_SEQUENCE_STEPS]; /* Empty where a step has none that is known */
};

G_DEFINE_FINAL_TYPE(CcdStepList, ccd_step_list, CCD_TYPE_PANEL)

static void refresh(CcdPanel *panel);

/* A scrolled window asks for the height that its contents need at their narrowest. */
static GtkWidget *text_new(const char *text, const char *css_class, int least_chars)
{
    GtkWidget *label = ccd_filling_paragraph_new(text, css_class);

    gtk_label_set_width_chars(GTK_LABEL(label), least_chars);
    return label;
}

static Card *card_of(GtkWidget *widget)
{
    while (!g_object_get_data(G_OBJECT(widget), "card"))
        widget = gtk_widget_get_parent(widget);
    return g_object_get_data(G_OBJECT(widget), "card");
}

static gint32 step_of_event(const CcdStepList *self, guint event)
{
    return ((const CcdEvent *)self->model->setup->events->pdata[event])->step;
}

/* Selects the step's picture, or else its first event. */
static void pick(CcdStepList *self, guint index)
{
    CcdDocument *document = ccd_panel_document(self);

    refresh(CCD_PANEL(self));
    if (self->pictures[index].end > 0) {
        ccd_selection_pick_exposure(document, ccd_panel_view(self), self->pictures[index]);
        return;
    }
    for (guint i = 0; i < self->model->setup->events->len; i++) {
        if (step_of_event(self, i) == (gint32)index + 1) {
            ccd_selection_pick_event(document, ccd_panel_view(self), i);
            return;
        }
    }
    ccd_document_point_at_start(document);
}

static gboolean is_picked(CcdStepList *self, guint index)
{
    const gint event = ccd_document_pointed_event(ccd_panel_document(self));
    const CcdSpan exposure = ccd_view_state_view(ccd_panel_view(self))->exposure;

    if (event >= 0)
        return step_of_event(self, (guint)event) == (gint32)index + 1;
    return exposure.end > 0 && exposure.end == self->pictures[index].end;
}

static void on_clicked(GtkGesture *click)
{
    const Card *card = card_of(gtk_event_controller_get_widget(GTK_EVENT_CONTROLLER(click)));

    pick(card->list, card->index);
}

static void on_entered(CcdStepList *self, GtkWidget *entry)
{
    const Card *card = card_of(entry);
    g_autoptr(GError) error = NULL;

    if (ccd_document_set_step_value(ccd_panel_document(self), card->index,
                                    gtk_editable_get_text(GTK_EDITABLE(entry)), &error))
        pick(self, card->index);
    ccd_widget_set_css_class(entry, "waiting", FALSE);
    ccd_entry_show_problem(entry, card->problem, error ? error->message : NULL);
}

static void on_typed(GtkWidget *entry)
{
    ccd_widget_set_css_class(entry, "waiting", TRUE);
}

static void on_tool(CcdStepList *self, GtkWidget *button)
{
    CcdDocument *document = ccd_panel_document(self);
    const Card *card = card_of(button);
    const guint index = card->index;
    const Tool tool = button == card->tools[TOOL_UP] ? TOOL_UP : TOOL_DOWN;
    const guint other = tool == TOOL_UP ? index - 1 : index + 1;
    g_autoptr(GError) error = NULL;

    if (button == card->tools[TOOL_REMOVE]) {
        ccd_document_remove_step(document, index, &error);
    } else if (ccd_document_swap_steps(document, index, other, &error)) {
        pick(self, other);
        card = self->cards->pdata[other];
        if (!gtk_widget_grab_focus(card->tools[tool]))
            gtk_widget_grab_focus(card->entry);
    }
    ccd_label_show_problem(self->problem, error ? error->message : NULL);
}

static void on_rewrite(CcdStepList *self)
{
    g_autoptr(GError) error = NULL;

    ccd_document_rewrite_steps(ccd_panel_document(self), &error);
    ccd_label_show_problem(self->problem, error ? error->message : NULL);
}

static void add_tools(Card *card, GtkWidget *line)
{
    static const char *const icons[] = {"go-up-symbolic", "go-down-symbolic",
                                        "user-trash-symbolic"};
    const guint number = card->index + 1;
    char *const names[] = {g_strdup_printf(_("Move step %u up"), number),
                           g_strdup_printf(_("Move step %u down"), number),
                           g_strdup_printf(_("Remove step %u"), number)};

    for (Tool tool = 0; tool < TOOL_COUNT; tool++) {
        card->tools[tool] = ccd_box_add(
            line, ccd_icon_button_new(icons[tool], names[tool], G_CALLBACK(on_tool), card->list));
        gtk_widget_add_css_class(card->tools[tool], "quiet");
        g_free(names[tool]);
    }
}

static void add_card(CcdStepList *self)
{
    Card *card = g_new0(Card, 1);
    g_autofree char *name = g_strdup_printf(_("Value of step %u"), self->cards->len + 1);
    GtkGesture *click = gtk_gesture_click_new();

    *card =
        (Card){self, self->cards->len, .box = ccd_box_add(self->column, ccd_column_new(3, "step"))};
    g_object_set_data_full(G_OBJECT(card->box), "card", card, g_free);
    g_ptr_array_add(self->cards, card);

    GtkWidget *top = ccd_box_add(card->box, ccd_line_new(2, NULL));
    card->title = ccd_box_add(top, text_new(NULL, "item-title", HALF_LINE_CHARS));
    add_tools(card, top);

    GtkWidget *value = ccd_box_add(card->box, ccd_line_new(8, NULL));
    card->entry = ccd_box_add(
        value, g_object_new(GTK_TYPE_ENTRY, "width-chars", 7, "max-width-chars", 7, NULL));
    gtk_widget_add_css_class(card->entry, "value");
    ccd_widget_set_accessible_name(card->entry, name);
    card->result = ccd_box_add(value, text_new(NULL, NULL, HALF_LINE_CHARS));
    card->problem = ccd_box_add(card->box, text_new(NULL, "problem", LINE_CHARS));

    GtkWidget *events = ccd_box_add(card->box, ccd_line_new(10, NULL));
    card->times = ccd_box_add(events, ccd_label_new(NULL, "caption"));
    card->actions = ccd_box_add(events, ccd_label_new(NULL, "caption"));
    g_object_set(card->actions, "ellipsize", PANGO_ELLIPSIZE_END, "hexpand", TRUE, NULL);

    g_signal_connect_swapped(card->entry, "activate", G_CALLBACK(on_entered), self);
    g_signal_connect(card->entry, "changed", G_CALLBACK(on_typed), NULL);
    g_signal_connect(click, "released", G_CALLBACK(on_clicked), NULL);
    gtk_widget_add_controller(card->box, GTK_EVENT_CONTROLLER(click));
}

static void show_card(CcdStepList *self, const Card *card)
{
    const GArray *steps = self->model->setup->steps;
    const CcdSequenceStep *step = &g_array_index(steps, CcdSequenceStep, card->index);
    g_autofree char *title =
        g_strdup_printf("%u  %s", card->index + 1, ccd_step_kind_label(step->kind));
    g_autofree char *value = ccd_sequence_step_value_to_text(step);
    g_autofree char *result =
        ccd_sequence_text_step_result(self->model, step, self->pictures[card->index]);
    g_autoptr(GString) times = g_string_new(NULL);
    g_autoptr(GString) actions = g_string_new(NULL);

    for (guint i = 0; i < self->model->setup->events->len; i++) {
        if (step_of_event(self, i) == (gint32)card->index + 1)
            ccd_sequence_text_add_brief(self->model, i, times, actions);
    }
    gtk_label_set_text(card->title, title);
    gtk_editable_set_text(GTK_EDITABLE(card->entry), value);
    ccd_widget_set_css_class(card->entry, "waiting", FALSE);
    ccd_entry_show_problem(card->entry, card->problem, NULL);
    gtk_label_set_text(card->result, result);
    ccd_label_show_text(card->times, times->str);
    gtk_label_set_text(card->actions, actions->len > 0 ? actions->str : _("Nothing to send"));
    gtk_widget_set_sensitive(card->tools[TOOL_UP], card->index > 0);
    gtk_widget_set_sensitive(card->tools[TOOL_DOWN], card->index + 1 < steps->len);
}

static void load(CcdStepList *self)
{
    const guint count = self->model->setup->steps->len;
    const gboolean current =
        count == 0 || ccd_sequence_is_current(self->model->setup, self->pictures);

    if (!current)
        memset(self->pictures, 0, sizeof self->pictures);
    while (self->cards->len > count) {
        const Card *last = g_ptr_array_steal_index(self->cards, self->cards->len - 1);
        gtk_box_remove(GTK_BOX(self->column), last->box);
    }
    while (self->cards->len < count)
        add_card(self);
    for (guint i = 0; i < count; i++)
        show_card(self, self->cards->pdata[i]);
    gtk_widget_set_visible(self->hint, count == 0);
    gtk_widget_set_visible(self->stale, !current);
    ccd_label_show_problem(self->problem, NULL);
}

static void refresh(CcdPanel *panel)
{
    CcdStepList *self = CCD_STEP_LIST(panel);
    CcdModel *model = ccd_document_model(ccd_panel_document(self));

    if (!self->model || self->model->timeline != model->timeline) {
        g_clear_pointer(&self->model, ccd_model_unref);
        self->model = ccd_model_ref(model);
        load(self);
    }
    for (guint i = 0; i < self->cards->len; i++)
        ccd_widget_set_css_class(((Card *)self->cards->pdata[i])->box, "picked",
                                 is_picked(self, i));
}

void ccd_step_list_add(CcdStepList *self, CcdStepKind kind)
{
    g_autoptr(GError) error = NULL;

    if (!ccd_document_add_step(ccd_panel_document(self), kind, &error)) {
        ccd_label_show_problem(self->problem, error->message);
        return;
    }

    const guint last = ccd_document_setup(ccd_panel_document(self))->steps->len - 1;
    pick(self, last);
    gtk_widget_grab_focus(((Card *)self->cards->pdata[last])->entry);
}

static void build(CcdPanel *panel)
{
    CcdStepList *self = CCD_STEP_LIST(panel);
    GtkWidget *content = ccd_box_add(self, ccd_column_new(8, "steps"));

    self->problem = ccd_box_add(content, text_new(NULL, "problem", LINE_CHARS));
    self->hint = ccd_box_add(
        content, text_new(_("Add a step to say what you want, such as a preview and then "
                            "a still. Its events are written for you."),
                          "caption", LINE_CHARS));
    self->stale = ccd_box_add(content, ccd_column_new(6, NULL));
    ccd_box_add(self->stale, text_new(_("The events no longer match the steps: they or "
                                        "the starting settings have been edited."),
                                      "problem", LINE_CHARS));
    gtk_widget_set_halign(ccd_box_add(self->stale, ccd_button_new(_("Write the Events Again"),
                                                                  G_CALLBACK(on_rewrite), self)),
                          GTK_ALIGN_START);
    self->column = ccd_box_add(content, ccd_column_new(8, NULL));
}

static void ccd_step_list_finalize(GObject *object)
{
    ccd_model_unref(CCD_STEP_LIST(object)->model);
    g_ptr_array_unref(CCD_STEP_LIST(object)->cards);
    G_OBJECT_CLASS(ccd_step_list_parent_class)->finalize(object);
}

static void ccd_step_list_class_init(CcdStepListClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ccd_step_list_finalize;
    CCD_PANEL_CLASS(class)->build = build;
    CCD_PANEL_CLASS(class)->refresh = refresh;
}

static void ccd_step_list_init(CcdStepList *self)
{
    self->cards = g_ptr_array_new();
}
