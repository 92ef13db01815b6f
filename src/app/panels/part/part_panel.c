#include "app/panels/part/part_panel.h"

#include <glib/gi18n-lib.h>

#include "app/panels/part/name_list.h"
#include "app/panels/part/text_editor.h"
#include "app/panels/pins/pins_panel.h"
#include "app/widgets/form.h"
#include "app/widgets/widgets.h"
#include "document/part/edit.h"

#define MAX_MISTAKES_HEIGHT_PX 130
#define LINE_KEY "ccd-line"
#define COLUMN_KEY "ccd-column"

struct _CcdPartPanel {
    GtkBox parent_instance;
    CcdDocument *document;
    CcdViewState *view;
    GtkLabel *place;
    GtkStack *pages;
    GtkWidget *pins;
    CcdTextEditor *editor;
    GtkWidget *take_button;
    GtkWidget *mistakes_section;
    GtkWidget *mistakes;
    char *shown_mistakes;
};

G_DEFINE_FINAL_TYPE(CcdPartPanel, ccd_part_panel, GTK_TYPE_BOX)

static void on_mistake_clicked(CcdPartPanel *self, GObject *button)
{
    gtk_stack_set_visible_child(self->pages, GTK_WIDGET(self->editor));
    ccd_text_editor_go_to(self->editor, GPOINTER_TO_UINT(g_object_get_data(button, LINE_KEY)),
                          GPOINTER_TO_UINT(g_object_get_data(button, COLUMN_KEY)));
}

static void add_mistake(CcdPartPanel *self, CcdMistake mistake)
{
    g_autofree char *text = mistake.line > 0
                                ? g_strdup_printf(_("Line %u: %s"), mistake.line, mistake.cause)
                                : g_strdup(mistake.cause);
    GtkWidget *button =
        ccd_box_add(self->mistakes, ccd_button_new(text, G_CALLBACK(on_mistake_clicked), self));

    gtk_button_set_child(GTK_BUTTON(button), ccd_paragraph_new(text, "problem"));
    ccd_widget_set_accessible_name(button, text);
    gtk_widget_add_css_class(button, "quiet");
    g_object_set_data(G_OBJECT(button), LINE_KEY, GUINT_TO_POINTER(mistake.line));
    g_object_set_data(G_OBJECT(button), COLUMN_KEY, GUINT_TO_POINTER(mistake.column));
}

static void show_mistakes(CcdPartPanel *self, const char *mistakes)
{
    gtk_widget_set_visible(self->mistakes_section, mistakes != NULL);
    if (g_strcmp0(mistakes, self->shown_mistakes) == 0)
        return;
    g_free(self->shown_mistakes);
    self->shown_mistakes = g_strdup(mistakes);
    ccd_widget_remove_children(self->mistakes);

    g_auto(GStrv) lines = g_strsplit(mistakes ? mistakes : "", "\n", -1);
    for (GStrv line = lines; *line; line++)
        add_mistake(self, ccd_part_mistake(*line));
}

static void refresh(CcdPartPanel *self)
{
    const CcdSetup *setup = ccd_document_setup(self->document);
    const guint count = ccd_part_count_set_parameters(setup);

    if (setup->device->built_in) /* It is about to be taken down. */
        return;

    g_autofree char *path = g_filename_display_name(setup->device->path);
    g_autofree char *name = g_filename_display_basename(setup->device->path);
    g_autofree char *place = g_strdup_printf(
        ccd_document_part_is_modified(self->document) ? _("%s, not saved") : "%s", name);
    g_autofree char *offer =
        g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "Write %u Timing Value into the Part",
                                    "Write %u Timing Values into the Part", count),
                        count);

    gtk_label_set_text(self->place, place);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->place), path);
    gtk_button_set_label(GTK_BUTTON(self->take_button), offer);
    ccd_widget_set_accessible_name(self->take_button, offer);
    gtk_widget_set_visible(self->take_button, count > 0);
    show_mistakes(self, ccd_document_part_mistakes(self->document));
}

static void show_pins(CcdPartPanel *self)
{
    const gboolean has_pins = ccd_document_device(self->document)->pin_count > 0;

    ccd_widget_remove_children(self->pins);
    gtk_stack_page_set_visible(gtk_stack_get_page(self->pages, self->pins), has_pins);
    if (has_pins)
        ccd_box_add(self->pins, ccd_pins_panel_new(self->document, self->view));
}

static void on_take_parameters(CcdPartPanel *self)
{
    g_autoptr(GError) error = NULL;

    if (!ccd_part_take_parameters(self->document, &error))
        ccd_alert_show(gtk_widget_get_root(GTK_WIDGET(self)), _("The values were not written"),
                       error->message);
}

static void add_top(CcdPartPanel *self)
{
    GtkWidget *top = ccd_box_add(self, ccd_column_new(8, "panel-top"));
    GtkWidget *line = ccd_box_add(top, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));

    self->place = ccd_box_add(line, ccd_label_new(NULL, NULL));
    g_object_set(self->place, "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_MIDDLE,
                 "max-width-chars", 1, NULL);
    ccd_box_add(line, ccd_action_button_new(_("Save"), NULL, "win.save"));
    ccd_box_add(line, ccd_action_button_new(_("Save As…"), NULL, "win.save-part-as"));
    self->take_button = ccd_box_add(top, ccd_button_new("", G_CALLBACK(on_take_parameters), self));
    gtk_widget_set_tooltip_text(
        self->take_button,
        _("Values from the Timing panel belong to the settings file until they are written here"));
    ccd_box_add(top, g_object_new(GTK_TYPE_STACK_SWITCHER, "stack", self->pages, NULL));
}

static void add_mistakes(CcdPartPanel *self)
{
    self->mistakes = ccd_column_new(0, "mistakes");
    self->mistakes_section = ccd_box_add(self, ccd_column_new(4, "panel-part"));
    ccd_box_add(
        self->mistakes_section,
        ccd_paragraph_new(_("The charts show the last text that had no mistakes."), "caption"));
    ccd_box_add(self->mistakes_section,
                ccd_short_scroller_new(self->mistakes, MAX_MISTAKES_HEIGHT_PX));
}

static void ccd_part_panel_finalize(GObject *object)
{
    CcdPartPanel *self = CCD_PART_PANEL(object);

    g_object_unref(self->document);
    g_object_unref(self->view);
    g_free(self->shown_mistakes);
    G_OBJECT_CLASS(ccd_part_panel_parent_class)->finalize(object);
}

static void ccd_part_panel_class_init(CcdPartPanelClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ccd_part_panel_finalize;
}

static void ccd_part_panel_init(CcdPartPanel *self)
{
    gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
    gtk_widget_add_css_class(GTK_WIDGET(self), "panel");
    gtk_widget_add_css_class(GTK_WIDGET(self), "part-panel");
}

GtkWidget *ccd_part_panel_new(CcdDocument *document, CcdViewState *view)
{
    if (ccd_document_device(document)->built_in)
        return ccd_pins_panel_new(document, view);

    CcdPartPanel *self = g_object_new(CCD_TYPE_PART_PANEL, NULL);

    self->document = g_object_ref(document);
    self->view = g_object_ref(view);
    self->pages = g_object_new(GTK_TYPE_STACK, "vexpand", TRUE, NULL);
    self->editor = ccd_text_editor_new(document);
    self->pins = ccd_column_new(0, NULL);
    gtk_stack_add_titled(self->pages, ccd_name_list_new(view, CCD_LIST_SIGNALS), NULL,
                         _("Signals"));
    gtk_stack_add_titled(self->pages, ccd_name_list_new(view, CCD_LIST_SETTINGS), NULL,
                         _("Settings"));
    gtk_stack_add_titled(self->pages, GTK_WIDGET(self->editor), NULL, _("Text"));
    gtk_stack_add_titled(self->pages, self->pins, NULL, _("Pin table"));
    add_top(self);
    ccd_box_add(self, GTK_WIDGET(self->pages));
    add_mistakes(self);
    ccd_listen(document, "changed", G_CALLBACK(refresh), self);
    g_signal_connect_object(document, "replaced::part", G_CALLBACK(show_pins), self,
                            G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    show_pins(self);
    refresh(self);
    return GTK_WIDGET(self);
}
