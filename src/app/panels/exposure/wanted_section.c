#include "app/panels/exposure/wanted_section.h"

#include <glib/gi18n-lib.h>

#include "analysis/solver/solution_text.h"
#include "analysis/solver/ways.h"
#include "app/panels/exposure/shutter_text.h"
#include "app/panels/selection.h"
#include "app/widgets/form.h"
#include "app/widgets/widgets.h"
#include "base/quantity.h"
#include "document/shutter_edits.h"
#include "engine/meaning.h"

/* The nearest setting and its neighbours, or else the end of the range; other modes; and a hold. */
#define MAX_OFFERS 6

/* A button that takes one way to the exposure. */
typedef struct {
    GtkWidget *button;
    GtkLabel *kind;
    GtkLabel *figures;
    GtkLabel *cost;
    gboolean is_step; /* It adds a long exposure to the sequence, and has no `point` */
    CcdShutterPoint point;
} Offer;

struct _CcdWantedSection {
    CcdPanel parent_instance;
    GtkWidget *entry;
    GtkWidget *set_button;
    GtkLabel *problem;
    GtkLabel *note;
    GtkLabel *obstacles;
    Offer offers[MAX_OFFERS];
    guint offer_count;
    CcdModel *model;
    const gint32 *values; /* The model's, that the shutter was made from */
    CcdShutter *shutter;  /* NULL when there is no exposure to set */
    CcdSeconds target;
    CcdWays *ways; /* NULL until the entry holds a time */
};

G_DEFINE_FINAL_TYPE(CcdWantedSection, ccd_wanted_section, CCD_TYPE_PANEL)

static Offer *add_offer(CcdWantedSection *self, const char *kind, gboolean in_force,
                        double exposure_s, CcdAssumedFigures assumed, const char *cost)
{
    Offer *offer = &self->offers[self->offer_count++];
    g_autofree char *exposure = ccd_shutter_text_exposure(exposure_s, assumed);
    g_autofree char *error = ccd_format_exposure_error(
        exposure_s, (double)self->target.numerator / (double)self->target.denominator);
    g_autofree char *figures = g_strjoin(" · ", exposure, error, NULL);
    g_autofree char *label = g_strconcat(in_force ? "✓ " : "", kind, NULL);
    g_autofree char *name = g_strdup_printf("%s: %s · %s", label, figures, cost);

    gtk_label_set_text(offer->kind, label);
    gtk_label_set_text(offer->figures, figures);
    gtk_label_set_text(offer->cost, cost);
    ccd_widget_set_css_class(offer->button, "in-force", in_force);
    ccd_widget_set_accessible_name(offer->button, name);
    offer->is_step = FALSE;
    return offer;
}

static void offer_point(CcdWantedSection *self, const char *kind, const CcdShutterPoint *point,
                        gboolean names_mode)
{
    const CcdDevice *device = self->shutter->device;
    const CcdAssumedFigures assumed = ccd_shutter_point_assumed(self->shutter, point);
    g_autofree gint32 *values = ccd_shutter_values_with(self->shutter, NULL);
    gboolean in_force = !ccd_document_is_one_long_exposure(ccd_panel_document(self));

    ccd_shutter_point_apply(point, values);
    for (CcdIndex i = 0; i < point->assignment_count; i++)
        in_force &= self->values[point->assignments[i].setting] == point->assignments[i].value;

    g_autofree char *rate = ccd_shutter_text_frame_rate(point->frame_rate_hz, assumed);
    g_autofree char *mode = ccd_meaning_of_mode(self->shutter->parameters, values);
    g_autofree char *assignments =
        ccd_format_assignments(device, point->assignments, point->assignment_count);
    g_autofree char *cost = names_mode ? g_strdup_printf("%s · %s\n%s", rate, mode, assignments)
                                       : g_strjoin(" · ", rate, assignments, NULL);

    add_offer(self, kind, in_force, point->exposure_s, assumed, cost)->point = *point;
}

static void offer_long_step(CcdWantedSection *self)
{
    CcdSpan span;
    g_autoptr(CcdSetup) setup =
        ccd_document_plan_long_exposure(ccd_panel_document(self), self->target, &span, NULL);
    g_autoptr(CcdModel) model = setup ? ccd_model_new(setup, NULL, NULL) : NULL;
    CcdExposure exposure;
    guint events = 0;

    if (!model || !ccd_exposure_next(model->timeline, span.start, &exposure))
        return;
    for (guint i = 0; i < setup->events->len; i++)
        events += (guint)((const CcdEvent *)setup->events->pdata[i])->step == setup->steps->len;

    g_autofree char *cost = g_strdup_printf(
        g_dngettext(GETTEXT_PACKAGE, "One picture, as a step of the sequence: %u event to send",
                    "One picture, as a step of the sequence: %u events to send", events),
        events);
    add_offer(self, self->ways->hold ? _("Held readout") : _("Triggered"),
              ccd_setup_equal(setup, self->model->setup),
              ccd_ticks_to_seconds(exposure.end.time - exposure.start.time,
                                   model->figures.ticks_per_second),
              (CcdAssumedFigures){.exposure = ccd_exposure_is_assumed(model, &exposure)}, cost)
        ->is_step = TRUE;
}

static gboolean is_direct(const CcdWays *ways)
{
    return ways->solution.reach == CCD_REACH_WITHIN && !ways->is_prohibited;
}

static void offer_ways(CcdWantedSection *self, const CcdWays *ways)
{
    const CcdSolution *solution = &ways->solution;

    if (is_direct(ways) && solution->has_shorter)
        offer_point(self, _("Shorter"), &solution->shorter, FALSE);
    if (is_direct(ways))
        offer_point(self, _("Nearest"), &solution->nearest, FALSE);
    if (is_direct(ways) && solution->has_longer)
        offer_point(self, _("Longer"), &solution->longer, FALSE);
    for (guint i = 0; i < MIN(ways->other_modes->len, MAX_OFFERS - 2); i++)
        offer_point(self, _("Another mode"), &g_array_index(ways->other_modes, CcdShutterPoint, i),
                    TRUE);
    if (is_direct(ways) || ways->is_prohibited)
        return;
    if (solution->reach == CCD_REACH_TOO_LONG)
        offer_long_step(self);
    offer_point(self, _("Nearest"), &solution->nearest, FALSE);
}

static void show_obstacles(CcdWantedSection *self)
{
    const CcdWays *ways = self->ways;
    g_autofree char *reach = ways ? ccd_format_reach(&ways->solution) : NULL;
    g_autofree char *errors =
        ways ? ccd_diagnostics_join(ways->diagnostics, "\n",
                                    (guint)(ways->is_blocked + ways->is_prohibited))
             : NULL;
    g_autofree char *text = g_strjoin("\n", reach ? reach : "", errors, NULL);

    ccd_label_show_text(self->obstacles, g_strstrip(text));
}

static void solve(CcdWantedSection *self, GError **error)
{
    const char *text = gtk_editable_get_text(GTK_EDITABLE(self->entry));

    g_clear_pointer(&self->ways, ccd_ways_free);
    self->offer_count = 0;
    if (self->shutter && *text && ccd_seconds_parse(text, &self->target, error))
        self->ways = ccd_ways_find(self->shutter, self->values, self->target, error);
    if (self->ways)
        offer_ways(self, self->ways);
    show_obstacles(self);
    for (guint i = 0; i < MAX_OFFERS; i++)
        gtk_widget_set_visible(self->offers[i].button, i < self->offer_count);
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

/* A target that this mode cannot give changes nothing: the keyboard moves on to the ways. */
static void on_set(CcdWantedSection *self)
{
    g_autoptr(GError) error = NULL;

    solve(self, &error);
    if (!self->ways)
        ccd_entry_show_problem(self->entry, self->problem,
                               error ? error->message : _("Type a time, such as 1/250 or 4 ms."));
    else if (is_direct(self->ways))
        apply(self, self->ways->solution.nearest);
    else if (self->offer_count > 1)
        gtk_widget_grab_focus(self->offers[0].button);
}

static void on_offer(CcdWantedSection *self, GtkWidget *button)
{
    const Offer *offer = self->offers;
    g_autoptr(GError) error = NULL;
    CcdSpan exposure;

    while (offer->button != button)
        offer++;
    if (!offer->is_step)
        apply(self, offer->point);
    else if (ccd_document_use_long_exposure(ccd_panel_document(self), self->target, &exposure,
                                            &error))
        ccd_selection_pick_exposure(ccd_panel_document(self), ccd_panel_view(self), exposure);
    else
        ccd_label_show_problem(self->problem, error->message);
}

static void forget(CcdWantedSection *self)
{
    g_clear_pointer(&self->ways, ccd_ways_free);
    g_clear_pointer(&self->shutter, ccd_shutter_free);
    g_clear_pointer(&self->model, ccd_model_unref);
}

static void refresh(CcdPanel *panel)
{
    CcdWantedSection *self = CCD_WANTED_SECTION(panel);
    CcdModel *model = ccd_document_model(ccd_panel_document(self));
    const gboolean is_long = ccd_document_is_one_long_exposure(ccd_panel_document(self));
    g_autoptr(GError) error = NULL;
    const char *note = NULL;

    if (model == self->model)
        return;
    forget(self);
    self->model = ccd_model_ref(model);
    self->values = is_long ? model->setup->values : model->values;
    self->shutter = ccd_shutter_new(model->setup->parameters, self->values, &error);
    if (error)
        note = error->message;
    else if (is_long)
        note = _("The way that you choose takes the place of the sequence’s long exposure.");
    else if (model->setup->events->len > 0)
        note = _("The sequence’s events still act, and may change the exposure.");
    ccd_label_show_problem(self->note, note);
    gtk_widget_set_sensitive(self->entry, self->shutter != NULL);
    gtk_widget_set_sensitive(self->set_button, self->shutter != NULL);
    on_typed(self);
}

static Offer offer_new(CcdWantedSection *self)
{
    Offer offer = {.button = ccd_button_new("", G_CALLBACK(on_offer), self)};
    GtkWidget *column = ccd_column_new(0, NULL);
    GtkWidget *top = ccd_box_add(column, ccd_line_new(6, NULL));

    offer.figures = ccd_box_add(top, ccd_filling_paragraph_new(NULL, "item-title"));
    offer.kind = ccd_box_add(top, ccd_label_new(NULL, "caption"));
    offer.cost = ccd_box_add(column, ccd_paragraph_new(NULL, "caption"));
    gtk_button_set_child(GTK_BUTTON(offer.button), column);
    gtk_widget_set_css_classes(offer.button, (const char *[]){"offer", NULL});
    return offer;
}

static void build(CcdPanel *panel)
{
    CcdWantedSection *self = CCD_WANTED_SECTION(panel);
    GtkWidget *content = ccd_box_add(self, ccd_column_new(6, "panel-top"));
    GtkWidget *line = ccd_box_add(content, ccd_line_new(6, NULL));

    ccd_box_add(line, ccd_filling_paragraph_new(_("Wanted exposure"), "heading"));
    self->entry =
        ccd_box_add(line, g_object_new(GTK_TYPE_ENTRY, "placeholder-text", "1/250", "width-chars",
                                       8, "max-width-chars", 8, "valign", GTK_ALIGN_CENTER, NULL));
    ccd_widget_set_accessible_name(self->entry, _("Wanted exposure"));
    self->set_button = ccd_box_add(line, ccd_button_new(_("Set"), G_CALLBACK(on_set), self));
    self->problem = ccd_box_add(content, ccd_paragraph_new(NULL, "problem"));
    self->obstacles = ccd_box_add(content, ccd_paragraph_new(NULL, "problem"));
    for (guint i = 0; i < MAX_OFFERS; i++) {
        self->offers[i] = offer_new(self);
        ccd_box_add(content, self->offers[i].button);
    }
    self->note = ccd_box_add(content, ccd_paragraph_new(NULL, "caption"));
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
