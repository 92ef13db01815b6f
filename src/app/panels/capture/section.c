#include "app/panels/capture/section.h"

#include <glib/gi18n-lib.h>

#define ENTRY_CHARS 15

G_DEFINE_FINAL_TYPE(CcdCaptureSection, ccd_capture_section, GTK_TYPE_BOX)

CcdWindow *ccd_capture_section_window(const CcdCaptureSection *self)
{
    return CCD_WINDOW(gtk_widget_get_root(GTK_WIDGET(self->expander)));
}

GtkWidget *ccd_capture_section_add_form(CcdCaptureSection *self)
{
    GtkWidget *form = ccd_column_new(6, "capture-form");

    ccd_box_add(self, ccd_scroller_new(form));
    return form;
}

GtkWidget *ccd_capture_form_add_entry(GtkWidget *form, CcdCaptureField field,
                                      const char *placeholder)
{
    GtkWidget *line = ccd_box_add(form, ccd_line_new(8, NULL));
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "placeholder-text", placeholder, "width-chars",
                                    ENTRY_CHARS, "max-width-chars", ENTRY_CHARS, NULL);

    ccd_box_add(line, ccd_filling_paragraph_new(ccd_capture_field_label(field), NULL));
    ccd_widget_set_accessible_name(entry, ccd_capture_field_label(field));
    return ccd_box_add(line, entry);
}

static guint count_findings(const CcdCaptureSection *self)
{
    const CcdDiagnostics *findings = self->kind->findings ? self->kind->findings(self) : NULL;

    return findings ? ccd_diagnostics_length(findings) : 0;
}

static CcdItemText describe(gpointer section, guint index)
{
    const CcdCaptureSection *self = section;
    const guint findings = count_findings(self);

    if (index < findings)
        return ccd_capture_finding_item(self->state->results,
                                        ccd_diagnostics_get(self->kind->findings(self), index));
    return index - findings < self->kind->count(self) ? self->kind->describe(self, index - findings)
                                                      : (CcdItemText){.title = g_strdup("")};
}

static void on_chosen(CcdCaptureSection *self, guint index)
{
    const guint findings = count_findings(self);
    const CcdDiagnostic *finding =
        index < findings ? ccd_diagnostics_get(self->kind->findings(self), index) : NULL;

    if (finding && finding->placed)
        ccd_open_capture_go_to(self->opened, finding->time, finding->signal);
    else if (!finding && self->kind->choose)
        self->kind->choose(self->opened, index - findings);
}

static void on_opened(CcdCaptureSection *self, guint index)
{
    const CcdIndex parameter =
        self->kind->parameter(ccd_open_capture_comparison(self->opened), index);

    on_chosen(self, index);
    if (parameter != CCD_NONE)
        ccd_view_state_want_parameter(self->state->view, parameter);
}

void ccd_capture_section_add_list(CcdCaptureSection *self, const char *name)
{
    self->list = ccd_box_add(self, ccd_item_list_new(name, NULL, describe, self));
    g_signal_connect_swapped(self->list, "chosen", G_CALLBACK(on_chosen), self);
    if (self->kind->parameter)
        g_signal_connect_swapped(self->list, "opened", G_CALLBACK(on_opened), self);
}

static void follow_open_capture(CcdCaptureSection *self)
{
    g_autofree char *tally = self->kind->tally(self);
    const gboolean open = gtk_expander_get_expanded(self->expander);
    const gboolean was_built = gtk_widget_get_first_child(GTK_WIDGET(self)) != NULL;

    g_object_set(self->expander, "visible", tally != NULL, "vexpand", open, NULL);
    ccd_label_show_text(self->tally, tally);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->expander),
                                   GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, tally ? tally : "", -1);
    /* A hidden one is told too, so that it lets go of the former capture. */
    if (!open && (tally || !was_built))
        return;
    if (!was_built)
        self->kind->build(self);
    if (self->list)
        ccd_item_list_reload(self->list, count_findings(self) + self->kind->count(self));
    if (self->kind->refresh)
        self->kind->refresh(self);
}

static void ccd_capture_section_finalize(GObject *object)
{
    CcdCaptureSection *self = CCD_CAPTURE_SECTION(object);

    g_clear_pointer(&self->own, self->free_own);
    G_OBJECT_CLASS(ccd_capture_section_parent_class)->finalize(object);
}

static void ccd_capture_section_class_init(CcdCaptureSectionClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ccd_capture_section_finalize;
}

static void ccd_capture_section_init(CcdCaptureSection *self)
{
    self->free_own = g_free;
    g_object_set(self, "orientation", GTK_ORIENTATION_VERTICAL, "vexpand", TRUE, NULL);
}

GtkExpander *ccd_capture_section_expander_new(const CcdCaptureSectionKind *kind,
                                              CcdOpenCapture *opened)
{
    CcdCaptureSection *self = g_object_new(CCD_TYPE_CAPTURE_SECTION, NULL);
    GtkWidget *heading = ccd_line_new(8, NULL);

    self->kind = kind;
    self->opened = opened;
    self->state = ccd_open_capture_state(opened);
    ccd_box_add(heading, ccd_label_new(_(kind->title), "group-title"));
    self->tally = ccd_box_add(heading, ccd_label_new(NULL, "caption"));
    g_object_set(self->tally, "hexpand", TRUE, "xalign", 1.0, "ellipsize", PANGO_ELLIPSIZE_END,
                 "max-width-chars", 1, NULL);
    self->expander = g_object_new(GTK_TYPE_EXPANDER, "label-widget", heading, "child", self, NULL);
    ccd_widget_set_accessible_name(GTK_WIDGET(self->expander), _(kind->title));
    ccd_listen(self->expander, "notify::expanded", G_CALLBACK(follow_open_capture), self);
    ccd_listen(opened, "changed", G_CALLBACK(follow_open_capture), self);
    follow_open_capture(self);
    return self->expander;
}
