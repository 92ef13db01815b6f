#include "app/panels/exposure/trigger_section.h"

#include <glib/gi18n-lib.h>

#include "analysis/checks/trigger_text.h"
#include "app/panels/selection.h"
#include "app/widgets/form.h"
#include "app/widgets/widgets.h"
#include "chart/view/navigate.h"
#include "document/event_edits.h"

struct _CcdTriggerSection {
    CcdPanel parent_instance;
    GtkWidget *content;
    GtkWidget *rows;
    GtkLabel *problem;
    CcdModel *model;
    CcdIndex pin; /* The trigger's setting */
};

G_DEFINE_FINAL_TYPE(CcdTriggerSection, ccd_trigger_section, CCD_TYPE_PANEL)

static void add_row(CcdTriggerSection *self, const CcdTriggerRow *row)
{
    g_autofree char *value = g_strconcat(row->assumed ? "≈ " : "", row->value, NULL);
    g_autofree char *name = g_strdup_printf("%s: %s", row->label, value);
    GtkWidget *box = ccd_box_add(self->rows, ccd_column_new(0, NULL));
    GtkWidget *line = ccd_box_add(box, ccd_line_new(6, NULL));

    ccd_box_add(line, ccd_label_new(row->label, NULL));

    GtkWidget *figure =
        ccd_box_add(line, ccd_filling_paragraph_new(value, row->assumed ? "assumed" : NULL));
    g_object_set(figure, "xalign", 1.0, "justify", GTK_JUSTIFY_RIGHT, "selectable", TRUE, NULL);
    ccd_widget_set_accessible_name(figure, name);
    ccd_box_add(box, ccd_paragraph_new(row->detail, "caption"));
}

static void show_plan(CcdPanel *panel)
{
    CcdTriggerSection *self = CCD_TRIGGER_SECTION(panel);
    CcdModel *model = ccd_document_model(ccd_panel_document(self));

    ccd_panel_mark_stale(self->rows, FALSE);
    if (model == self->model)
        return;
    g_clear_pointer(&self->model, ccd_model_unref);
    self->model = ccd_model_ref(model);

    g_autoptr(CcdTriggerPlan) plan = ccd_trigger_plan_new(model->setup->parameters, model->values);
    gtk_widget_set_visible(self->content, plan != NULL);
    ccd_widget_remove_children(self->rows);
    ccd_label_show_problem(self->problem, NULL);
    if (!plan)
        return;

    g_autoptr(GArray) rows = ccd_format_trigger_plan(plan);
    self->pin = ccd_device_index(ccd_panel_device(self), CCD_LIST_SETTINGS, plan->pin);
    for (guint i = 0; i < rows->len; i++)
        add_row(self, &g_array_index(rows, CcdTriggerRow, i));
}

/* A plan tries each assumed parameter, which is too much for each step of a moving edge. */
static void refresh(CcdPanel *panel)
{
    CcdTriggerSection *self = CCD_TRIGGER_SECTION(panel);
    const CcdSetup *setup = ccd_document_model(ccd_panel_document(self))->setup;

    if (self->model && setup->device == self->model->setup->device &&
        !ccd_parameters_equal(setup->parameters, self->model->setup->parameters)) {
        ccd_panel_mark_stale(self->rows, TRUE);
        ccd_panel_wait_for_rest(self);
    } else {
        show_plan(panel);
    }
}

static void on_fire(CcdTriggerSection *self)
{
    CcdDocument *document = ccd_panel_document(self);
    g_autoptr(CcdEvent) event = ccd_event_draft(CCD_EVENT_PULSE, ccd_document_model(document),
                                                ccd_selection_time_for_event(ccd_panel_view(self)));
    g_autoptr(GError) error = NULL;

    event->assignments[0] = (CcdAssignment){self->pin, 0};

    const gint index = ccd_document_put_event(document, NULL, event, &error);
    if (index < 0) {
        ccd_label_show_problem(self->problem, error->message);
        return;
    }

    /* It is shown but not selected, so that a new exposure still applies from the start. */
    const CcdModel *model = ccd_document_model(document);
    CcdView view = *ccd_view_state_view(ccd_panel_view(self));
    ccd_view_reveal(&view, model, ccd_timeline_outcome(model->timeline, (guint)index)->sent);
    ccd_view_state_set(ccd_panel_view(self), &view);
}

static void build(CcdPanel *panel)
{
    CcdTriggerSection *self = CCD_TRIGGER_SECTION(panel);

    self->content = ccd_box_add(self, ccd_column_new(6, "panel-part"));

    GtkWidget *head = ccd_box_add(self->content, ccd_line_new(6, NULL));
    ccd_box_add(head, ccd_filling_paragraph_new(_("Trigger"), "heading"));
    ccd_box_add(head, ccd_button_new(_("Add a Trigger"), G_CALLBACK(on_fire), self));
    self->problem = ccd_box_add(self->content, ccd_paragraph_new(NULL, "problem"));
    self->rows = ccd_box_add(self->content, ccd_column_new(4, NULL));
}

static void ccd_trigger_section_finalize(GObject *object)
{
    ccd_model_unref(CCD_TRIGGER_SECTION(object)->model);
    G_OBJECT_CLASS(ccd_trigger_section_parent_class)->finalize(object);
}

static void ccd_trigger_section_class_init(CcdTriggerSectionClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ccd_trigger_section_finalize;
    CCD_PANEL_CLASS(class)->build = build;
    CCD_PANEL_CLASS(class)->refresh = refresh;
    CCD_PANEL_CLASS(class)->rested = show_plan;
}

static void ccd_trigger_section_init(G_GNUC_UNUSED CcdTriggerSection *self)
{
}
