#include "app/shell/status_bar.h"

#include <glib/gi18n-lib.h>

#include "analysis/volts/judge.h"
#include "app/canvas/commands.h"
#include "app/shell/window.h"
#include "app/widgets/form.h"
#include "app/widgets/widgets.h"
#include "base/quantity.h"
#include "chart/view/measure.h"
#include "chart/view/times.h"
#include "device/electrical.h"

#define LIST_WIDTH_CHARS 60

/* Checking the circuit takes as long as the rest of an edit, so it waits until a drag rests. */
#define SOLVE_PAUSE_MS 250

struct _CcdStatusBar {
    GtkBox parent_instance;
    GtkWidget *readout_button;
    GtkLabel *readout;
    GtkWidget *keep;
    GtkWidget *hint;
    GtkLabel *remark;
    GtkMenuButton *ghost;
    GtkMenuButton *summary;
    GtkWidget *list;
    CcdDocument *document;
    CcdViewState *view;       /* The window's */
    CcdDiagnostics *findings; /* The model's and the circuit's */
    CcdVerdicts *circuit;     /* NULL until it is first solved */
    guint solving;            /* The timer that waits for a pause */
};

G_DEFINE_FINAL_TYPE(CcdStatusBar, ccd_status_bar, GTK_TYPE_BOX)

char *ccd_findings_tally(const CcdDiagnostics *diagnostics, gboolean counts_notes)
{
    const guint errors = ccd_diagnostics_count(diagnostics, CCD_SEVERITY_ERROR);
    const guint warnings = ccd_diagnostics_count(diagnostics, CCD_SEVERITY_WARNING);
    const guint notes = ccd_diagnostics_count(diagnostics, CCD_SEVERITY_NOTE);

    if (errors > 0)
        return g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "✗ %u error", "✗ %u errors", errors),
                               errors);
    if (warnings > 0)
        return g_strdup_printf(
            g_dngettext(GETTEXT_PACKAGE, "⚠ %u warning", "⚠ %u warnings", warnings), warnings);
    if (notes > 0 && counts_notes)
        return g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "✓ %u note", "✓ %u notes", notes),
                               notes);
    return g_strdup(_("✓ No errors"));
}

static GtkWidget *line_new(const char *text, const char *css_class)
{
    return ccd_wide_paragraph_new(text, css_class, LIST_WIDTH_CHARS);
}

/* Takes `text`. */
static void add_detail(GtkBox *item, char *text)
{
    gtk_box_append(item, line_new(text, "caption"));
    g_free(text);
}

static GtkWidget *item_new(const CcdDiagnostic *finding, const CcdModel *model)
{
    GtkBox *item = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 2));
    g_autofree char *heading =
        g_strdup_printf("%s · %s", ccd_severity_label(finding->severity), finding->code);
    GtkWidget *label = ccd_label_new(heading, "heading");

    gtk_widget_add_css_class(label, ccd_severity_name(finding->severity));
    gtk_box_append(item, label);
    gtk_box_append(item, line_new(finding->message, NULL));
    if (finding->count > 1) {
        g_autofree char *count = g_strdup_printf("%" G_GINT64_FORMAT, finding->count);
        add_detail(item, g_strdup_printf(_("Times found: %s"), count));
    }
    if (finding->placed) {
        g_autofree char *place = ccd_format_raster_point(ccd_place_of(model, finding->time).point);
        add_detail(item, g_strdup_printf(_("Click to go to %s"), place));
    }
    if (finding->margin)
        add_detail(item, g_strdup_printf(_("Margin: %s"), finding->margin));
    if (finding->source)
        add_detail(item, g_strdup_printf(_("Source: %s"), finding->source));
    if (finding->assumed)
        gtk_box_append(item, line_new(_("≈ This rests on an assumed number."), "assumed"));
    return GTK_WIDGET(item);
}

static void on_finding_chosen(CcdStatusBar *self, GtkListBoxRow *row)
{
    const CcdModel *model = ccd_view_state_model(self->view);
    const CcdDiagnostic *finding =
        ccd_diagnostics_get(self->findings, (guint)gtk_list_box_row_get_index(row));
    CcdIndex signal = CCD_NONE;

    if (finding->signal)
        signal = ccd_device_find(model->setup->device, CCD_LIST_SIGNALS, finding->signal, NULL);
    gtk_menu_button_popdown(self->summary);
    ccd_view_state_go_to(self->view, finding->time, signal);
    gtk_widget_grab_focus(ccd_window_canvas(CCD_WINDOW(gtk_widget_get_root(GTK_WIDGET(self)))));
}

static void add_row(CcdStatusBar *self, GtkWidget *child, const char *name, gboolean activatable)
{
    GtkWidget *row =
        g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", child, "activatable", activatable, NULL);

    g_object_set(child, "margin-start", 6, "margin-end", 6, "margin-top", 6, "margin-bottom", 6,
                 NULL);
    ccd_widget_set_accessible_name(row, name);
    gtk_list_box_append(GTK_LIST_BOX(self->list), row);
}

static void add_unchecked(CcdStatusBar *self, const CcdElectrical *electrical)
{
    g_autoptr(GString) labels = g_string_new(NULL);

    for (CcdIndex i = 0; i < electrical->unchecked_count; i++)
        g_string_append_printf(labels, "%s%s", i > 0 ? "; " : "", electrical->unchecked[i].label);

    g_autofree char *text = g_strdup_printf(_("Never checked: %s."), labels->str);
    if (labels->len > 0)
        add_row(self, line_new(text, "caption"), text, FALSE);
}

/* Only when it opens, so that a drag does not pay for a list that nobody sees. */
static void fill_list(CcdStatusBar *self)
{
    const CcdModel *model = ccd_document_model(self->document);
    const char *nothing = _("The checks found nothing to report.");
    GtkWidget *row = NULL;

    while ((row = gtk_widget_get_first_child(self->list)))
        gtk_list_box_remove(GTK_LIST_BOX(self->list), row);
    for (guint i = 0; i < ccd_diagnostics_length(self->findings); i++) {
        const CcdDiagnostic *finding = ccd_diagnostics_get(self->findings, i);

        add_row(self, item_new(finding, model), finding->message, finding->placed);
    }
    if (ccd_diagnostics_length(self->findings) == 0)
        add_row(self, line_new(nothing, NULL), nothing, FALSE);
    add_unchecked(self, model->setup->device->electrical);
}

static void on_opening(G_GNUC_UNUSED GtkMenuButton *button, gpointer self)
{
    fill_list(self);
}

static void show_findings(CcdStatusBar *self)
{
    g_clear_pointer(&self->findings, ccd_diagnostics_free);
    self->findings = ccd_diagnostics_new();
    ccd_diagnostics_merge(self->findings, ccd_document_model(self->document)->diagnostics);
    if (self->circuit != NULL)
        ccd_diagnostics_merge(self->findings, self->circuit->diagnostics);

    const CcdDiagnostics *diagnostics = self->findings;
    const gboolean errors = ccd_diagnostics_count(diagnostics, CCD_SEVERITY_ERROR) > 0;
    const gboolean warnings = ccd_diagnostics_count(diagnostics, CCD_SEVERITY_WARNING) > 0;
    GtkWidget *button = GTK_WIDGET(self->summary);
    g_autofree char *summary = ccd_findings_tally(diagnostics, TRUE);
    g_autofree char *name = g_strdup_printf(_("Diagnostics: %s"), summary);

    gtk_label_set_text(GTK_LABEL(gtk_menu_button_get_child(self->summary)), summary);
    ccd_widget_set_accessible_name(button, name);
    ccd_widget_set_css_class(button, "stale", self->solving != 0);
    ccd_widget_set_css_class(button, "error", errors);
    ccd_widget_set_css_class(button, "warning", warnings && !errors);
    if (gtk_widget_get_mapped(self->list))
        fill_list(self);
}

static gboolean solve_circuit(gpointer data)
{
    CcdStatusBar *self = data;
    const CcdModel *model = ccd_document_model(self->document);
    const CcdWaveforms waveforms = ccd_waveforms_of(model->timeline, CCD_TICKS_HORIZON);

    self->solving = 0;
    g_clear_pointer(&self->circuit, ccd_verdicts_free);
    self->circuit = ccd_verdicts_new(waveforms.ticks_per_second);
    ccd_judge_waveforms(&waveforms, model->setup->parameters, self->circuit);
    ccd_verdicts_note_unjudged(self->circuit);
    show_findings(self);
    return G_SOURCE_REMOVE;
}

static void on_document_changed(CcdStatusBar *self)
{
    g_clear_handle_id(&self->solving, g_source_remove);
    if (ccd_document_device(self->document)->electrical->limit_count > 0)
        self->solving = g_timeout_add_full(
            G_PRIORITY_LOW, self->circuit != NULL ? SOLVE_PAUSE_MS : 0, solve_circuit, self, NULL);
    else
        g_clear_pointer(&self->circuit, ccd_verdicts_free);
    show_findings(self);
}

static void show_ghost(CcdStatusBar *self)
{
    const char *label = ccd_view_state_is_pinned(self->view) ? _("Pinned") : _("Ghost");

    gtk_widget_set_visible(GTK_WIDGET(self->ghost), ccd_view_state_reference(self->view) != NULL);
    if (g_strcmp0(gtk_menu_button_get_label(self->ghost), label) != 0)
        gtk_menu_button_set_label(self->ghost, label);
}

/* A remark takes the place of the readout and the hint, since there is no room for all. */
static void on_view_changed(CcdStatusBar *self)
{
    const CcdView *view = ccd_view_state_view(self->view);
    const char *remark = ccd_view_state_remark(self->view);
    g_autofree char *readout = ccd_cursor_readout_text(view, ccd_view_state_model(self->view));
    const gboolean measuring =
        view->cursors[CCD_CURSOR_A].placed && view->cursors[CCD_CURSOR_B].placed;

    gtk_label_set_text(self->readout, readout);
    ccd_widget_set_accessible_name(self->readout_button, readout);
    gtk_widget_set_visible(self->readout_button, *readout && !remark);
    gtk_widget_set_hexpand(self->readout_button, measuring);
    gtk_widget_set_visible(self->keep, measuring && !remark);
    gtk_widget_set_visible(self->hint, !measuring && !remark);
    ccd_label_show_text(self->remark, remark);
    ccd_widget_update_tooltip(GTK_WIDGET(self->remark), remark);
    show_ghost(self);
}

static void ccd_status_bar_dispose(GObject *object)
{
    g_clear_handle_id(&CCD_STATUS_BAR(object)->solving, g_source_remove);
    G_OBJECT_CLASS(ccd_status_bar_parent_class)->dispose(object);
}

static void ccd_status_bar_finalize(GObject *object)
{
    CcdStatusBar *self = CCD_STATUS_BAR(object);

    g_clear_pointer(&self->circuit, ccd_verdicts_free);
    ccd_diagnostics_free(self->findings);
    g_object_unref(self->document);
    G_OBJECT_CLASS(ccd_status_bar_parent_class)->finalize(object);
}

static void ccd_status_bar_class_init(CcdStatusBarClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = ccd_status_bar_dispose;
    G_OBJECT_CLASS(class)->finalize = ccd_status_bar_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, CCD_UI_PATH "shell/status_bar.ui");
    gtk_widget_class_bind_template_child(widget_class, CcdStatusBar, readout_button);
    gtk_widget_class_bind_template_child(widget_class, CcdStatusBar, readout);
    gtk_widget_class_bind_template_child(widget_class, CcdStatusBar, keep);
    gtk_widget_class_bind_template_child(widget_class, CcdStatusBar, hint);
    gtk_widget_class_bind_template_child(widget_class, CcdStatusBar, remark);
    gtk_widget_class_bind_template_child(widget_class, CcdStatusBar, ghost);
    gtk_widget_class_bind_template_child(widget_class, CcdStatusBar, summary);
    gtk_widget_class_bind_template_child(widget_class, CcdStatusBar, list);
}

static void ccd_status_bar_init(CcdStatusBar *self)
{
    g_autoptr(GMenu) menu = g_menu_new();

    gtk_widget_init_template(GTK_WIDGET(self));
    ccd_chart_menu_append(menu, "chart.pin-reference");
    ccd_chart_menu_append(menu, "chart.clear-reference");
    gtk_menu_button_set_menu_model(self->ghost, G_MENU_MODEL(menu));
    gtk_popover_set_has_arrow(gtk_menu_button_get_popover(self->ghost), FALSE);
    g_signal_connect_swapped(self->list, "row-activated", G_CALLBACK(on_finding_chosen), self);
    gtk_menu_button_set_create_popup_func(self->summary, on_opening, self, NULL);
}

GtkWidget *ccd_status_bar_new(CcdViewState *view)
{
    CcdStatusBar *self = g_object_new(CCD_TYPE_STATUS_BAR, NULL);

    self->view = view;
    self->document = g_object_ref(ccd_view_state_document(view));
    ccd_listen(self->document, "changed", G_CALLBACK(on_document_changed), self);
    ccd_listen(view, "changed", G_CALLBACK(on_view_changed), self);
    ccd_listen(view, "said", G_CALLBACK(on_view_changed), self);
    on_document_changed(self);
    on_view_changed(self);
    return GTK_WIDGET(self);
}
