#include "app/shell/status_bar.h"

#include <glib/gi18n-lib.h>

#include "app/widgets/widgets.h"

#define LIST_WIDTH_CHARS 60

struct _CcdStatusBar {
    GtkBox parent_instance;
    GtkMenuButton *summary;
    GtkWidget *list;
    CcdDocument *document;
};

G_DEFINE_FINAL_TYPE(CcdStatusBar, ccd_status_bar, GTK_TYPE_BOX)

static char *summarise(const CcdDiagnostics *diagnostics)
{
    const guint errors = ccd_diagnostics_count(diagnostics, CCD_SEVERITY_ERROR);
    const guint warnings = ccd_diagnostics_count(diagnostics, CCD_SEVERITY_WARNING);
    const guint notes = ccd_diagnostics_count(diagnostics, CCD_SEVERITY_NOTE);
    GString *text = g_string_new(NULL);

    if (errors > 0)
        g_string_printf(text, g_dngettext(GETTEXT_PACKAGE, "✗ %u error", "✗ %u errors", errors),
                        errors);
    else
        g_string_assign(text, warnings > 0 ? _("⚠ No errors") : _("✓ No errors"));
    if (warnings > 0)
        g_string_append_printf(
            text, g_dngettext(GETTEXT_PACKAGE, " · %u warning", " · %u warnings", warnings),
            warnings);
    if (notes > 0)
        g_string_append_printf(
            text, g_dngettext(GETTEXT_PACKAGE, " · %u note", " · %u notes", notes), notes);
    return g_string_free(text, FALSE);
}

/* Of a set width, since a scrolled window asks for its height before it knows its width. */
static GtkWidget *line_new(const char *text, const char *css_class)
{
    GtkWidget *line = ccd_paragraph_new(text, css_class);

    g_object_set(line, "width-chars", LIST_WIDTH_CHARS, "max-width-chars", LIST_WIDTH_CHARS, NULL);
    return line;
}

/* Takes `text`. */
static void add_detail(GtkBox *item, char *text)
{
    gtk_box_append(item, line_new(text, "caption"));
    g_free(text);
}

static GtkWidget *item_new(const CcdDiagnostic *finding)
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
    if (finding->margin)
        add_detail(item, g_strdup_printf(_("Margin: %s"), finding->margin));
    if (finding->source)
        add_detail(item, g_strdup_printf(_("Source: %s"), finding->source));
    if (finding->assumed)
        gtk_box_append(item, line_new(_("≈ This rests on an assumed number."), "assumed"));
    return GTK_WIDGET(item);
}

/* Only when it opens, so that a drag does not pay for a list that nobody sees. */
static void fill_list(CcdStatusBar *self)
{
    const CcdDiagnostics *diagnostics = ccd_document_model(self->document)->diagnostics;

    ccd_widget_remove_children(self->list);
    for (guint i = 0; i < ccd_diagnostics_length(diagnostics); i++)
        gtk_box_append(GTK_BOX(self->list), item_new(ccd_diagnostics_get(diagnostics, i)));
    if (ccd_diagnostics_length(diagnostics) == 0)
        gtk_box_append(GTK_BOX(self->list),
                       line_new(_("The checks found nothing to report."), NULL));
}

static void on_opening(G_GNUC_UNUSED GtkMenuButton *button, gpointer self)
{
    fill_list(self);
}

static void on_document_changed(CcdStatusBar *self)
{
    const CcdDiagnostics *diagnostics = ccd_document_model(self->document)->diagnostics;
    const gboolean errors = ccd_diagnostics_count(diagnostics, CCD_SEVERITY_ERROR) > 0;
    const gboolean warnings = ccd_diagnostics_count(diagnostics, CCD_SEVERITY_WARNING) > 0;
    GtkWidget *button = GTK_WIDGET(self->summary);
    g_autofree char *summary = summarise(diagnostics);
    g_autofree char *name = g_strdup_printf(_("Diagnostics: %s"), summary);

    if (g_strcmp0(gtk_menu_button_get_label(self->summary), summary) != 0)
        gtk_menu_button_set_label(self->summary, summary);
    ccd_widget_set_accessible_name(button, name);
    ccd_widget_set_css_class(button, "error", errors);
    ccd_widget_set_css_class(button, "warning", warnings && !errors);
    if (gtk_widget_get_mapped(self->list))
        fill_list(self);
}

static void ccd_status_bar_finalize(GObject *object)
{
    g_object_unref(CCD_STATUS_BAR(object)->document);
    G_OBJECT_CLASS(ccd_status_bar_parent_class)->finalize(object);
}

static void ccd_status_bar_class_init(CcdStatusBarClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = ccd_status_bar_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, CCD_UI_PATH "shell/status_bar.ui");
    gtk_widget_class_bind_template_child(widget_class, CcdStatusBar, summary);
    gtk_widget_class_bind_template_child(widget_class, CcdStatusBar, list);
}

static void ccd_status_bar_init(CcdStatusBar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_menu_button_set_create_popup_func(self->summary, on_opening, self, NULL);
}

GtkWidget *ccd_status_bar_new(CcdDocument *document)
{
    CcdStatusBar *self = g_object_new(CCD_TYPE_STATUS_BAR, NULL);

    self->document = g_object_ref(document);
    g_signal_connect_object(document, "changed", G_CALLBACK(on_document_changed), self,
                            G_CONNECT_SWAPPED);
    on_document_changed(self);
    return GTK_WIDGET(self);
}
