/* What the user can say where the file leaves something open. */
#include "app/panels/capture/section.h"

#include <glib/gi18n-lib.h>

#include "app/panels/capture/capture_actions.h"

#define ENTRY_COUNT (CCD_FIELD_THRESHOLD + 1)

typedef struct {
    GtkWidget *entries[ENTRY_COUNT];
    GtkCheckButton *split;
    guint file_number;
    gboolean edited; /* Since the last reading */
} Form;

static char *tally(const CcdCaptureSection *self)
{
    return self->state->path ? g_strdup("") : NULL;
}

/* Thresholds for several channels have semicolons between them, since a comma may be decimal. */
static gboolean take_entry(CcdCaptureSection *self, CcdCaptureField field,
                           CcdCaptureOptions *options, GError **error)
{
    Form *form = self->own;
    const char *text = gtk_editable_get_text(GTK_EDITABLE(form->entries[field]));
    g_auto(GStrv) parts = g_strsplit(text, ";", field == CCD_FIELD_THRESHOLD ? -1 : 1);

    for (char **part = parts; *part; part++)
        if (*g_strstrip(*part) &&
            !ccd_capture_options_set(options, ccd_capture_field_option(field), *part, error))
            return FALSE;
    return TRUE;
}

static void read_again(CcdCaptureSection *self)
{
    Form *form = self->own;
    g_auto(CcdCaptureOptions) options = {.split_vectors = gtk_check_button_get_active(form->split)};

    for (CcdCaptureField field = 0; field < ENTRY_COUNT; field++) {
        g_autoptr(GError) error = NULL;

        take_entry(self, field, &options, &error);
        ccd_entry_show_problem(form->entries[field], self->message, error ? error->message : NULL);
        if (error) {
            ccd_capture_show_message(self->message, error->message);
            return;
        }
    }
    form->edited = FALSE;
    ccd_capture_actions_read(ccd_capture_section_window(self), NULL, &options);
}

static void on_edited(CcdCaptureSection *self)
{
    Form *form = self->own;

    form->edited = TRUE;
}

/* The window activates the entry that has the focus before it saves, too. */
static void on_entered(CcdCaptureSection *self)
{
    Form *form = self->own;

    if (form->edited)
        read_again(self);
}

static void build(CcdCaptureSection *self)
{
    Form *form = self->own = g_new0(Form, 1);
    static const char *const examples[ENTRY_COUNT] = {"; , tab space", "point, comma",
                                                      "s, us, 10ns", "24 MHz", "1.4; V1=-4:7"};
    GtkWidget *column = ccd_capture_section_add_form(self);
    const char *split = ccd_capture_field_label(CCD_FIELD_SPLIT_VECTORS);

    ccd_box_add(column,
                ccd_paragraph_new(_("Whatever is left empty is found from the file."), "caption"));
    for (CcdCaptureField field = 0; field < ENTRY_COUNT; field++) {
        GtkWidget *entry = ccd_capture_form_add_entry(column, field, examples[field]);

        g_signal_connect_swapped(entry, "changed", G_CALLBACK(on_edited), self);
        g_signal_connect_swapped(entry, "activate", G_CALLBACK(on_entered), self);
        form->entries[field] = entry;
    }
    form->split = ccd_box_add(column, gtk_check_button_new_with_label(split));
    ccd_widget_set_accessible_name(GTK_WIDGET(form->split), split);

    GtkWidget *foot = ccd_box_add(self, ccd_column_new(6, "panel-foot"));
    self->message = ccd_box_add(foot, ccd_paragraph_new(NULL, "problem"));
    ccd_box_add(foot, ccd_button_new(_("Read Again"), G_CALLBACK(read_again), self));
}

static void refresh(CcdCaptureSection *self)
{
    Form *form = self->own;
    const guint file_number = self->state->file_number;

    if (file_number == form->file_number)
        return;
    form->file_number = file_number;
    for (CcdCaptureField field = 0; field < ENTRY_COUNT; field++) {
        gtk_editable_set_text(GTK_EDITABLE(form->entries[field]), "");
        ccd_entry_show_problem(form->entries[field], self->message, NULL);
    }
    gtk_check_button_set_active(form->split, FALSE);
    form->edited = FALSE;
}

const CcdCaptureSectionKind ccd_reading_section = {
    .title = N_("Reading options"), .tally = tally, .build = build, .refresh = refresh};
