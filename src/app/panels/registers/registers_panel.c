#include "app/panels/registers/registers_panel.h"

#include <glib/gi18n-lib.h>

#include "app/panels/registers/moment_bar.h"
#include "app/panels/registers/setting_row.h"
#include "app/panels/registers/word_editor.h"
#include "app/widgets/form.h"
#include "app/widgets/widgets.h"

static GtkBox *add_section(GtkBox *sections, GtkWidget *heading)
{
    GtkWidget *section = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6);

    gtk_widget_add_css_class(section, "section");
    gtk_box_append(GTK_BOX(section), heading);
    gtk_box_append(sections, section);
    return GTK_BOX(section);
}

static void add_word(GtkBox *sections, CcdDocument *document, CcdIndex word)
{
    const CcdDevice *device = ccd_document_device(document);
    GtkBox *section = add_section(sections, ccd_word_editor_new(document, word));

    for (CcdIndex i = 0; i < device->setting_count; i++)
        if (device->settings[i].kind == CCD_SETTING_FIELD && device->settings[i].word == word)
            gtk_box_append(section, ccd_setting_row_new(document, i));
}

static void add_settings(GtkBox *sections, CcdDocument *document, CcdSettingKind kind,
                         const char *heading)
{
    const CcdDevice *device = ccd_document_device(document);
    GtkBox *section = NULL;

    for (CcdIndex i = 0; i < device->setting_count; i++) {
        if (device->settings[i].kind != kind)
            continue;
        if (!section)
            section = add_section(sections, ccd_label_new(heading, "heading"));
        gtk_box_append(section, ccd_setting_row_new(document, i));
    }
}

GtkWidget *ccd_registers_panel_new(CcdDocument *document, G_GNUC_UNUSED CcdViewState *view)
{
    const CcdDevice *device = ccd_document_device(document);
    GtkBox *sections = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
    GtkWidget *panel = ccd_column_new(0, "registers");

    for (CcdIndex word = 0; word < device->word_count; word++)
        add_word(sections, document, word);
    add_settings(sections, document, CCD_SETTING_OPTION, _("Drive"));
    add_settings(sections, document, CCD_SETTING_PIN, _("Input pins"));
    if (device->setting_count == 0)
        add_section(sections, ccd_paragraph_new(_("This part has no settings."), "caption"));

    ccd_box_add(panel, ccd_moment_bar_new(document));
    ccd_widget_set_accessible_name(ccd_box_add(panel, ccd_scroller_new(GTK_WIDGET(sections))),
                                   _("Register settings"));
    return panel;
}
