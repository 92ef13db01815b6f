#include "app/panels/registers/registers_panel.h"

#include <glib/gi18n-lib.h>

#include "analysis/solver/shutter.h"
#include "app/panels/registers/moment_bar.h"
#include "app/panels/registers/setting_row.h"
#include "app/panels/registers/word_editor.h"
#include "app/widgets/form.h"
#include "app/widgets/widgets.h"

/* Below more rows than this, the shutter's word would be out of sight in a window 720 pixels high,
 * so it goes first. */
#define MAX_ROWS_ABOVE_SHUTTER 6

typedef struct {
    GtkBox *sections;
    CcdDocument *document;
    CcdViewState *view;
    CcdIndex shutter_setting; /* Or CCD_NONE */
    int row_count;
    GtkBox *shutter_section; /* The one that holds it */
} Form;

static CcdIndex last_shutter_setting(CcdDocument *document)
{
    g_autoptr(CcdShutter) shutter = ccd_shutter_new(ccd_document_setup(document)->parameters,
                                                    ccd_document_values(document), NULL);

    if (!shutter || shutter->blank.assignment_count == 0)
        return CCD_NONE;
    return shutter->blank.assignments[shutter->blank.assignment_count - 1].setting;
}

static void add_row(Form *form, GtkBox *section, CcdIndex setting)
{
    gtk_box_append(section, ccd_setting_row_new(form->document, setting));
    if (setting == form->shutter_setting)
        form->shutter_section = section;
    form->row_count++;
}

static GtkBox *add_section(GtkBox *sections, GtkWidget *heading)
{
    GtkWidget *section = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2);

    gtk_widget_add_css_class(section, "section");
    gtk_box_append(GTK_BOX(section), heading);
    gtk_box_append(sections, section);
    return GTK_BOX(section);
}

static void add_word(Form *form, CcdIndex word)
{
    const CcdDevice *device = ccd_document_device(form->document);
    GtkBox *section = add_section(form->sections, ccd_word_editor_new(form->view, word));
    const int rows_above = form->row_count;

    for (CcdIndex i = 0; i < device->setting_count; i++)
        if (device->settings[i].kind == CCD_SETTING_FIELD && device->settings[i].word == word)
            add_row(form, section, i);
    if (section == form->shutter_section && rows_above > MAX_ROWS_ABOVE_SHUTTER)
        gtk_box_reorder_child_after(form->sections, GTK_WIDGET(section), NULL);
}

static void add_settings(Form *form, CcdSettingKind kind, const char *heading)
{
    const CcdDevice *device = ccd_document_device(form->document);
    GtkBox *section = NULL;

    for (CcdIndex i = 0; i < device->setting_count; i++) {
        if (device->settings[i].kind != kind)
            continue;
        if (!section)
            section = add_section(form->sections, ccd_label_new(heading, "heading"));
        add_row(form, section, i);
    }
}

GtkWidget *ccd_registers_panel_new(CcdDocument *document, CcdViewState *view)
{
    const CcdDevice *device = ccd_document_device(document);
    GtkBox *sections = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
    GtkWidget *panel = ccd_column_new(0, "registers");
    Form form = {sections, document, view, .shutter_setting = last_shutter_setting(document)};

    for (CcdIndex word = 0; word < device->word_count; word++)
        add_word(&form, word);
    add_settings(&form, CCD_SETTING_OPTION, _("Drive"));
    add_settings(&form, CCD_SETTING_PIN, _("Input pins"));
    if (device->setting_count == 0)
        add_section(sections, ccd_paragraph_new(_("This part has no settings."), "caption"));

    ccd_box_add(panel, ccd_moment_bar_new(document));
    ccd_widget_set_accessible_name(ccd_box_add(panel, ccd_scroller_new(GTK_WIDGET(sections))),
                                   _("Register settings"));
    return panel;
}
