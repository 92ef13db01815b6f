#include "app/panels/exposure/wanted_section.h"

#include <glib/gi18n-lib.h>

#include "analysis/solver/solution_text.h"
#include "app/panels/exposure/shutter_text.h"
#include "app/widgets/form.h"
#include "app/widgets/widgets.h"
#include "base/quantity.h"
#include "chart/view/navigate.h"
#include "document/shutter_edits.h"

typedef enum {
    OFFER_SHORTER,
    OFFER_NEAREST,
    OFFER_LONGER,
    OFFER_COUNT,
} OfferKind;

/* A button that puts one setting in force. */
typedef struct {
    GtkWidget *button;
    GtkLabel *kind;
    GtkLabel *figures;
    GtkLabel *settings;
    CcdShutterPoint point;
} Offer;

struct _CcdWantedSection {
    CcdPanel parent_instance;
    GtkWidget *content;
    GtkWidget *heading;
    GtkWidget *entry;
    GtkWidget *set_button;
    GtkLabel *problem;
    GtkLabel *note;
    GtkLabel *reach;
    GtkWidget *answer;
    GtkLabel *summary; /* Takes the answer's place in the compact form; otherwise NULL */
    CcdShutterPoint nearest;
    Offer offers[OFFER_COUNT];
    GtkWidget *hold_box;
    GtkLabel *hold_text;
    GtkWidget *hold_button;
    CcdModel *model;
    CcdShutter *shutter; /* NULL when there is no exposure to set */
    CcdHoldPlan *hold;
};

G_DEFINE_FINAL_TYPE(CcdWantedSection, ccd_wanted_section, CCD_TYPE_PANEL)

static gboolean is_in_force(const CcdWantedSection *self, const CcdShutterPoint *point)
{
    for (CcdIndex i = 0; i < point->assignment_count; i++)
        if (self->model->values[point->assignments[i].setting] != point->assignments[i].value)
            return FALSE;
    return TRUE;
}

/* `point` may be NULL. */
static void show_offer(CcdWantedSection *self, OfferKind kind, const CcdShutterPoint *point,
                       double target_s)
{
    static const char *const kinds[] = {N_("Shorter"), N_("Nearest"), N_("Longer")};
    Offer *offer = &self->offers[kind];

    gtk_widget_set_visible(offer->button, point != NULL);
    if (!point)
        return;

    const CcdAssumedFigures assumed = ccd_shutter_point_assumed(self->shutter, point);
    const gboolean in_force = is_in_force(self, point);
    g_autofree char *exposure = ccd_shutter_text_exposure(point->exposure_s, assumed);
    g_autofree char *rate = ccd_shutter_text_frame_rate(point->frame_rate_hz, assumed);
    g_autofree char *error = ccd_format_exposure_error(point->exposure_s, target_s);
    g_autofree char *assignments =
        ccd_format_assignments(self->shutter->device, point->assignments, point->assignment_count);
    g_autofree char *figures = g_strjoin(" · ", exposure, error, NULL);
    g_autofree char *settings = g_strjoin(" · ", rate, assignments, NULL);
    g_autofree char *label = g_strconcat(in_force ? "✓ " : "", _(kinds[kind]), NULL);
    g_autofree char *name = g_strdup_printf("%s: %s · %s", label, figures, settings);

    offer->point = *point;
    gtk_label_set_text(offer->kind, label);
    gtk_label_set_text(offer->figures, figures);
    gtk_label_set_text(offer->settings, settings);
    ccd_widget_set_css_class(offer->button, "in-force", in_force);
    ccd_widget_set_accessible_name(offer->button, name);
}

static void add_hold_event(GString *text, const CcdDevice *device, const CcdEvent *event)
{
    g_autofree char *at = ccd_position_to_text(&event->at);
    g_autofree char *set =
        ccd_format_assignments(device, event->assignments, event->assignment_count);

    g_string_append_c(text, '\n');
    g_string_append_printf(text, _("At %s: %s"), at, set);
}

static void show_hold(CcdWantedSection *self, double target_s)
{
    const CcdDevice *device = self->shutter->device;
    const CcdHoldPlan *plan = self->hold;
    g_autofree char *exposure = ccd_shutter_text_exposure(
        plan->exposure_s, ccd_shutter_point_assumed(self->shutter, &plan->start));
    g_autofree char *error = ccd_format_exposure_error(plan->exposure_s, target_s);
    g_autofree char *start =
        ccd_format_assignments(device, plan->start.assignments, plan->start.assignment_count);
    g_autoptr(GString) text = g_string_new(NULL);
    const char *action = self->model->setup->events->len > 0 ? _("Replace the Sequence with This")
                                                             : _("Use This Sequence");

    g_string_printf(text, _("Holding the readout gives %s (%s).\nStart with %s"), exposure, error,
                    start);
    add_hold_event(text, device, plan->hold);
    add_hold_event(text, device, plan->release);
    gtk_label_set_text(self->hold_text, text->str);
    gtk_button_set_label(GTK_BUTTON(self->hold_button), action);
    ccd_widget_set_accessible_name(self->hold_button, action);
}

static double seconds_of(CcdSeconds time)
{
    return (double)time.numerator / (double)time.denominator;
}

static char *summary_of(const CcdWantedSection *self, const CcdSolution *solution,
                        CcdSeconds target)
{
    const CcdShutterPoint *point = &solution->nearest;
    g_autofree char *reach = ccd_format_reach(solution);
    g_autofree char *exposure = ccd_shutter_text_exposure(
        point->exposure_s, ccd_shutter_point_assumed(self->shutter, point));
    g_autofree char *error = ccd_format_exposure_error(point->exposure_s, seconds_of(target));
    g_autofree char *assignments =
        ccd_format_assignments(self->shutter->device, point->assignments, point->assignment_count);
    GString *text = g_string_new(is_in_force(self, point) ? "✓ " : "");

    g_string_append_printf(text, "%s: %s · %s\n%s", _("Nearest"), exposure, error, assignments);
    if (reach)
        g_string_append_printf(text, "\n%s", reach);
    if (solution->reach == CCD_REACH_TOO_LONG && self->shutter->scheme.hold[0].setting)
        g_string_append_printf(text, " %s",
                               _("The Exposure panel can hold the readout for longer."));
    return g_string_free(text, FALSE);
}

static void show_solution(CcdWantedSection *self, const CcdSolution *solution, CcdSeconds target)
{
    const double target_s = seconds_of(target);
    g_autofree char *reach = ccd_format_reach(solution);

    ccd_label_show_text(self->reach, reach);
    show_offer(self, OFFER_SHORTER, solution->has_shorter ? &solution->shorter : NULL, target_s);
    show_offer(self, OFFER_NEAREST, &solution->nearest, target_s);
    show_offer(self, OFFER_LONGER, solution->has_longer ? &solution->longer : NULL, target_s);
    g_clear_pointer(&self->hold, ccd_hold_plan_free);
    if (solution->reach == CCD_REACH_TOO_LONG)
        self->hold = ccd_hold_plan_new(self->shutter, target, NULL);
    gtk_widget_set_visible(self->hold_box, self->hold != NULL);
    if (self->hold)
        show_hold(self, target_s);
}

static gboolean solve(CcdWantedSection *self, GError **error)
{
    const char *text = gtk_editable_get_text(GTK_EDITABLE(self->entry));
    CcdSeconds target;
    CcdSolution solution;
    const gboolean solved = self->shutter && *text && ccd_seconds_parse(text, &target, error) &&
                            ccd_solver_solve(self->shutter, target, &solution, error);

    if (solved)
        self->nearest = solution.nearest;
    gtk_widget_set_visible(self->answer, solved && !self->summary);
    if (self->summary) {
        g_autofree char *summary = solved ? summary_of(self, &solution, target) : NULL;

        ccd_label_show_text(self->summary, summary);
    } else if (solved) {
        show_solution(self, &solution, target);
    }
    return solved;
}

/* Half-typed text is no mistake yet. */
static void on_typed(CcdWantedSection *self)
{
    ccd_entry_show_problem(self->entry, self->problem, NULL);
    solve(self, NULL);
}

static void apply(CcdWantedSection *self, CcdShutterPoint point)
{
    g_autoptr(GError) error = NULL;

    if (!ccd_document_set_shutter(ccd_panel_document(self), &point, &error))
        ccd_label_show_problem(self->problem, error->message);
}

static void on_set(CcdWantedSection *self)
{
    g_autoptr(GError) error = NULL;

    if (solve(self, &error))
        apply(self, self->nearest);
    else
        ccd_entry_show_problem(self->entry, self->problem,
                               error ? error->message : _("Type a time, such as 1/250 or 4 ms."));
}

static void on_offer(CcdWantedSection *self, GtkWidget *button)
{
    for (OfferKind kind = 0; kind < OFFER_COUNT; kind++)
        if (self->offers[kind].button == button)
            apply(self, self->offers[kind].point);
}

static void on_hold(CcdWantedSection *self)
{
    CcdViewState *state = ccd_panel_view(self);
    g_autoptr(GError) error = NULL;
    CcdSpan exposure;

    if (!ccd_document_use_hold(ccd_panel_document(self), self->shutter, self->hold, &exposure,
                               &error)) {
        ccd_label_show_problem(self->problem, error->message);
        return;
    }

    CcdView view = *ccd_view_state_view(state);
    ccd_view_select_exposure(&view, ccd_view_state_model(state), exposure);
    ccd_view_state_set(state, &view);
}

static void forget(CcdWantedSection *self)
{
    g_clear_pointer(&self->hold, ccd_hold_plan_free);
    g_clear_pointer(&self->shutter, ccd_shutter_free);
    g_clear_pointer(&self->model, ccd_model_unref);
}

static void refresh(CcdPanel *panel)
{
    CcdWantedSection *self = CCD_WANTED_SECTION(panel);
    CcdModel *model = ccd_document_model(ccd_panel_document(self));
    g_autoptr(GError) error = NULL;
    const char *note = NULL;

    if (model == self->model)
        return;
    forget(self);
    self->model = ccd_model_ref(model);
    self->shutter = ccd_shutter_new(model->setup->parameters, model->values, &error);
    if (error)
        note = error->message;
    else if (!model->figures.reads_out)
        note = _("Nothing is read out just now. These figures hold once the part runs.");
    ccd_label_show_problem(self->note, note);
    gtk_widget_set_sensitive(self->entry, self->shutter != NULL);
    gtk_widget_set_sensitive(self->set_button, self->shutter != NULL);
    on_typed(self);
}

static Offer offer_new(CcdWantedSection *self, OfferKind kind)
{
    Offer offer = {.button = ccd_button_new("", G_CALLBACK(on_offer), self)};
    GtkWidget *column = ccd_column_new(0, NULL);
    GtkWidget *top = ccd_box_add(column, ccd_line_new(6, NULL));

    offer.figures = ccd_box_add(
        top, ccd_filling_paragraph_new(NULL, kind == OFFER_NEAREST ? "item-title" : NULL));
    offer.kind = ccd_box_add(top, ccd_label_new(NULL, "caption"));
    offer.settings = ccd_box_add(column, ccd_paragraph_new(NULL, "caption"));
    gtk_button_set_child(GTK_BUTTON(offer.button), column);
    gtk_widget_set_css_classes(offer.button, (const char *[]){"offer", NULL});
    return offer;
}

static void add_answer(CcdWantedSection *self, GtkWidget *content)
{
    self->answer = ccd_box_add(content, ccd_column_new(4, NULL));
    self->reach = ccd_box_add(self->answer, ccd_paragraph_new(NULL, "problem"));
    for (OfferKind kind = 0; kind < OFFER_COUNT; kind++) {
        self->offers[kind] = offer_new(self, kind);
        ccd_box_add(self->answer, self->offers[kind].button);
    }
    self->hold_box = ccd_box_add(self->answer, ccd_column_new(6, "plan"));
    self->hold_text = ccd_box_add(self->hold_box, ccd_paragraph_new(NULL, NULL));
    self->hold_button = ccd_box_add(self->hold_box, ccd_button_new("", G_CALLBACK(on_hold), self));
    gtk_widget_set_halign(self->hold_button, GTK_ALIGN_START);
}

static void build(CcdPanel *panel)
{
    CcdWantedSection *self = CCD_WANTED_SECTION(panel);
    GtkWidget *content = ccd_box_add(self, ccd_column_new(6, "panel-top"));
    GtkWidget *line = ccd_box_add(content, ccd_line_new(6, NULL));

    self->content = content;
    self->heading = ccd_box_add(line, ccd_filling_paragraph_new(_("Wanted exposure"), "heading"));
    self->entry =
        ccd_box_add(line, g_object_new(GTK_TYPE_ENTRY, "placeholder-text", "1/250", "width-chars",
                                       8, "max-width-chars", 8, "valign", GTK_ALIGN_CENTER, NULL));
    ccd_widget_set_accessible_name(self->entry, _("Wanted exposure"));
    self->set_button = ccd_box_add(line, ccd_button_new(_("Set"), G_CALLBACK(on_set), self));
    self->problem = ccd_box_add(content, ccd_paragraph_new(NULL, "problem"));
    self->note = ccd_box_add(content, ccd_paragraph_new(NULL, "caption"));
    add_answer(self, content);
    g_signal_connect_swapped(self->entry, "changed", G_CALLBACK(on_typed), self);
    g_signal_connect_swapped(self->entry, "activate", G_CALLBACK(on_set), self);
}

static void ccd_wanted_section_finalize(GObject *object)
{
    forget(CCD_WANTED_SECTION(object));
    G_OBJECT_CLASS(ccd_wanted_section_parent_class)->finalize(object);
}

static void ccd_wanted_section_class_init(CcdWantedSectionClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ccd_wanted_section_finalize;
    CCD_PANEL_CLASS(class)->build = build;
    CCD_PANEL_CLASS(class)->refresh = refresh;
}

static void ccd_wanted_section_init(G_GNUC_UNUSED CcdWantedSection *self)
{
}

GtkWidget *ccd_wanted_section_new_compact(CcdDocument *document, CcdViewState *view)
{
    GtkWidget *section = ccd_panel_new(CCD_TYPE_WANTED_SECTION, document, view);
    CcdWantedSection *self = CCD_WANTED_SECTION(section);

    gtk_widget_remove_css_class(self->content, "panel-top");
    gtk_widget_remove_css_class(self->heading, "heading");
    self->summary = ccd_box_add(self->content, ccd_paragraph_new(NULL, "caption"));
    on_typed(self);
    return section;
}
