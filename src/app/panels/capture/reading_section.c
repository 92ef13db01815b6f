/* What the user can say where the file leaves something open. */
#include "app/panels/capture/section.h"

#include <glib/gi18n-lib.h>

#include "app/panels/capture/capture_actions.h"
#include "app/panels/capture/capture_text.h"
#include "app/widgets/form.h"
#include "app/widgets/widgets.h"

#define ENTRY_COUNT (CCD_FIELD_THRESHOLD + 1)

typedef struct {
    CcdCaptureSection parent_instance;
    GtkWidget *entries[ENTRY_COUNT];
    GtkCheckButton *split;
    GtkLabel *problem;
    guint file_number;
    gboolean edited; /* Since the last reading */
} CcdReadingSection;

typedef CcdCaptureSectionClass CcdReadingSectionClass;
G_DEFINE_FINAL_TYPE(CcdReadingSection, ccd_reading_section, CCD_TYPE_CAPTURE_SECTION)

static char *tally(CcdOpenCapture *opened)
{
    return ccd_open_capture_state(opened)->path ? g_strdup("") : NULL;
}

/* Thresholds for several channels have semicolons between them, since a comma may be decimal. */
static gboolean take_entry(CcdReadingSection *self, CcdCaptureField field,
                           CcdCaptureOptions *options, GError **error)
{
    const char *text = gtk_editable_get_text(GTK_EDITABLE(self->entries[field]));
    g_auto(GStrv) parts = g_strsplit(text, ";", field == CCD_FIELD_THRESHOLD ? -1 : 1);

    for (char **part = parts; *part; part++)
        if (*g_strstrip(*part) &&
            !ccd_capture_options_set(options, ccd_capture_field_option(field), *part, error))
            return FALSE;
    return TRUE;
}

static void read_again(CcdReadingSection *self)
{
    g_auto(CcdCaptureOptions) options = {.split_vectors = gtk_check_button_get_active(self->split)};

    for (CcdCaptureField field = 0; field < ENTRY_COUNT; field++) {
        g_autoptr(GError) error = NULL;

        take_entry(self, field, &options, &error);
        ccd_entry_show_problem(self->entries[field], self->problem, error ? error->message : NULL);
        if (error) {
            ccd_capture_show_message(self->problem, error->message);
            return;
        }
    }
    self->edited = FALSE;
    ccd_capture_actions_read(ccd_capture_section_window(self), NULL, &options);
}

static void on_edited(CcdReadingSection *self)
{
    self->edited = TRUE;
}

/* The window activates the entry that has the focus before it saves, too. */
static void on_entered(CcdReadingSection *self)
{
    if (self->edited)
        read_again(self);
}

static void build(CcdCaptureSection *section)
{
    static const char *const examples[ENTRY_COUNT] = {"; , tab space", "point, comma",
                                                      "s, us, 10ns", "24 MHz", "1.4; V1=-4:7"};
    CcdReadingSection *self = (CcdReadingSection *)section;
    GtkWidget *form = ccd_capture_section_add_form(self);
    const char *split = ccd_capture_field_label(CCD_FIELD_SPLIT_VECTORS);

    ccd_box_add(form,
                ccd_paragraph_new(_("Whatever is left empty is found from the file."), "caption"));
    for (CcdCaptureField field = 0; field < ENTRY_COUNT; field++) {
        GtkWidget *entry =
            ccd_capture_form_add_entry(form, ccd_capture_field_label(field), examples[field]);

        g_signal_connect_swapped(entry, "changed", G_CALLBACK(on_edited), self);
        g_signal_connect_swapped(entry, "activate", G_CALLBACK(on_entered), self);
        self->entries[field] = entry;
    }
    self->split = ccd_box_add(form, gtk_check_button_new_with_label(split));
    ccd_widget_set_accessible_name(GTK_WIDGET(self->split), split);

    GtkWidget *foot = ccd_box_add(self, ccd_column_new(6, "panel-foot"));
    self->problem = ccd_box_add(foot, ccd_paragraph_new(NULL, "problem"));
    ccd_box_add(foot, ccd_button_new(_("Read Again"), G_CALLBACK(read_again), self));
}

static void refresh(CcdCaptureSection *section)
{
    CcdReadingSection *self = (CcdReadingSection *)section;
    const guint file_number =
        ccd_open_capture_state(ccd_capture_section_open_capture(self))->file_number;

    if (file_number == self->file_number)
        return;
    self->file_number = file_number;
    for (CcdCaptureField field = 0; field < ENTRY_COUNT; field++) {
        gtk_editable_set_text(GTK_EDITABLE(self->entries[field]), "");
        ccd_entry_show_problem(self->entries[field], self->problem, NULL);
    }
    gtk_check_button_set_active(self->split, FALSE);
    self->edited = FALSE;
}

static void ccd_reading_section_class_init(CcdCaptureSectionClass *class)
{
    class->title = N_("Reading options");
    class->tally = tally;
    class->build = build;
    class->refresh = refresh;
}

static void ccd_reading_section_init(G_GNUC_UNUSED CcdReadingSection *self)
{
}
