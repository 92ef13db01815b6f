#include "app/panels/capture/section.h"

#include <glib/gi18n-lib.h>

#include "app/widgets/form.h"
#include "app/widgets/widgets.h"

#define ENTRY_CHARS 15

typedef struct {
    CcdOpenCapture *opened;
    GtkExpander *expander;
    GtkLabel *tally;
} CcdCaptureSectionPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(CcdCaptureSection, ccd_capture_section, GTK_TYPE_BOX)

static CcdCaptureSectionPrivate *parts_of(gpointer self)
{
    return ccd_capture_section_get_instance_private(CCD_CAPTURE_SECTION(self));
}

CcdOpenCapture *ccd_capture_section_open_capture(gpointer self)
{
    return parts_of(self)->opened;
}

CcdWindow *ccd_capture_section_window(gpointer self)
{
    return CCD_WINDOW(gtk_widget_get_root(GTK_WIDGET(parts_of(self)->expander)));
}

GtkWidget *ccd_capture_section_add_form(gpointer self)
{
    GtkWidget *form = ccd_column_new(6, "capture-form");

    ccd_box_add(self, ccd_scroller_new(form));
    return form;
}

GtkWidget *ccd_capture_form_add_entry(GtkWidget *form, const char *name, const char *placeholder)
{
    GtkWidget *line = ccd_box_add(form, ccd_line_new(8, NULL));
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "placeholder-text", placeholder, "width-chars",
                                    ENTRY_CHARS, "max-width-chars", ENTRY_CHARS, NULL);

    ccd_box_add(line, ccd_filling_paragraph_new(name, NULL));
    ccd_widget_set_accessible_name(entry, name);
    return ccd_box_add(line, entry);
}

static void follow_open_capture(CcdCaptureSection *self)
{
    const CcdCaptureSectionClass *class = CCD_CAPTURE_SECTION_GET_CLASS(self);
    const CcdCaptureSectionPrivate *parts = parts_of(self);
    g_autofree char *tally = class->tally(parts->opened);
    const gboolean open = gtk_expander_get_expanded(parts->expander);

    g_object_set(parts->expander, "visible", tally != NULL, "vexpand", open, NULL);
    ccd_label_show_text(parts->tally, tally);
    gtk_accessible_update_property(GTK_ACCESSIBLE(parts->expander),
                                   GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, tally ? tally : "", -1);
    if (open && !gtk_widget_get_first_child(GTK_WIDGET(self)))
        class->build(self);
    /* A hidden one is told too, so that it lets go of the former capture. */
    if (open || (!tally && gtk_widget_get_first_child(GTK_WIDGET(self))))
        class->refresh(self);
}

static void ccd_capture_section_class_init(G_GNUC_UNUSED CcdCaptureSectionClass *class)
{
}

static void ccd_capture_section_init(CcdCaptureSection *self)
{
    g_object_set(self, "orientation", GTK_ORIENTATION_VERTICAL, "vexpand", TRUE, NULL);
}

GtkExpander *ccd_capture_section_expander_new(GType type, CcdOpenCapture *opened)
{
    CcdCaptureSection *self = g_object_new(type, NULL);
    CcdCaptureSectionPrivate *parts = parts_of(self);
    const char *title = _(CCD_CAPTURE_SECTION_GET_CLASS(self)->title);
    GtkWidget *heading = ccd_line_new(8, NULL);

    ccd_box_add(heading, ccd_label_new(title, "group-title"));
    parts->opened = opened;
    parts->tally = ccd_box_add(heading, ccd_label_new(NULL, "caption"));
    g_object_set(parts->tally, "hexpand", TRUE, "xalign", 1.0, "ellipsize", PANGO_ELLIPSIZE_END,
                 "max-width-chars", 1, NULL);
    parts->expander = g_object_new(GTK_TYPE_EXPANDER, "label-widget", heading, "child", self, NULL);
    ccd_widget_set_accessible_name(GTK_WIDGET(parts->expander), title);
    g_signal_connect_object(parts->expander, "notify::expanded", G_CALLBACK(follow_open_capture),
                            self, G_CONNECT_SWAPPED);
    g_signal_connect_object(opened, "changed", G_CALLBACK(follow_open_capture), self,
                            G_CONNECT_SWAPPED);
    follow_open_capture(self);
    return parts->expander;
}
