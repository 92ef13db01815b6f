#include "app/panels/registers/word_editor.h"

#include <glib/gi18n-lib.h>

#include "app/panels/registers/bit_grid.h"
#include "app/panels/registers/word_menu.h"
#include "app/shell/byte_order.h"
#include "app/widgets/form.h"
#include "app/widgets/widgets.h"
#include "base/quantity.h"
#include "device/word.h"

struct _CcdWordEditor {
    GtkBox parent_instance;
    GtkLabel *heading;
    GtkWidget *entry;
    GtkWidget *copy_button;
    GtkLabel *problem;
    GtkLabel *caveat;
    GtkLabel *bytes;
    CcdDocument *document;
    CcdIndex word;
    char *hex;        /* The document's, whatever has been typed over it */
    gboolean retired; /* Its document has been replaced, which also takes the focus away */
};

G_DEFINE_FINAL_TYPE(CcdWordEditor, ccd_word_editor, GTK_TYPE_BOX)

static void show_problem(CcdWordEditor *self, const char *message)
{
    ccd_label_show_problem(self->problem, message);
}

static gboolean is_assumed(const CcdSetup *setup, CcdIndex parameter)
{
    return parameter != CCD_NONE &&
           ccd_parameters_basis(setup->parameters, parameter) == CCD_BASIS_ASSUMED;
}

/* What is assumed about the way that the word is put together, or NULL. */
static const char *caveat_about(const CcdSetup *setup, CcdIndex index)
{
    const CcdWord *word = &setup->device->words[index];
    gboolean order = FALSE;
    gboolean checksum = FALSE;

    for (CcdIndex i = 0; i < setup->device->setting_count; i++) {
        const CcdSetting *setting = &setup->device->settings[i];
        if (setting->kind == CCD_SETTING_FIELD && setting->word == index)
            order = order || is_assumed(setup, setting->first_bit.parameter);
    }
    for (CcdIndex i = 0; i < word->fixed_count; i++)
        if (word->fixed[i].kind == CCD_FIXED_CHECKSUM)
            checksum = checksum || is_assumed(setup, word->fixed[i].rule);

    if (order && checksum)
        return _("≈ The order of the fields and the checksum’s rule are assumed.");
    if (order)
        return _("≈ The order of the fields is assumed.");
    return checksum ? _("≈ The checksum’s rule is assumed.") : NULL;
}

static void show_bytes(CcdWordEditor *self)
{
    const CcdSetup *setup = ccd_document_setup(self->document);
    g_autofree char *port = ccd_spelling_port_summary(setup->parameters);
    g_autofree char *bytes = ccd_spell_word_briefly(
        setup->parameters, setup->device->words[self->word].bit_count,
        ccd_word_encode(setup->parameters, self->word, ccd_document_values(self->document)),
        ccd_byte_order());

    gtk_label_set_text(self->bytes, bytes);
    ccd_widget_update_tooltip(GTK_WIDGET(self->bytes), port);
}

static void add_bytes_line(CcdWordEditor *self, const char *word_label)
{
    GtkWidget *line = ccd_box_add(self, ccd_line_new(8, "bytes"));
    g_autofree char *name = g_strdup_printf(_("Bit order of the SPI bytes: %s"), word_label);

    ccd_box_add(line, ccd_label_new(_("SPI"), "caption"));
    self->bytes = ccd_box_add(line, ccd_filling_paragraph_new(NULL, "monospace"));
    ccd_box_add(line, ccd_byte_order_chooser_new(name));
    ccd_byte_order_follow(G_CALLBACK(show_bytes), self);
}

static void show_document(CcdWordEditor *self)
{
    const CcdSetup *setup = ccd_document_setup(self->document);

    g_free(self->hex);
    self->hex = ccd_word_hex(
        &setup->device->words[self->word],
        ccd_word_encode(setup->parameters, self->word, ccd_document_values(self->document)));
    if (!g_str_equal(gtk_editable_get_text(GTK_EDITABLE(self->entry)), self->hex))
        gtk_editable_set_text(GTK_EDITABLE(self->entry), self->hex);
    show_bytes(self);
    ccd_label_show_text(self->caveat, caveat_about(setup, self->word));
    gtk_widget_remove_css_class(self->entry, "error");
    show_problem(self, NULL);
}

static gboolean check_reading(const CcdWordEditor *self, CcdWordReading reading, GError **error)
{
    const CcdDevice *device = ccd_document_device(self->document);

    switch (reading.verdict) {
    case CCD_WORD_TOO_LONG:
        g_set_error(error, CCD_ERROR, CCD_ERROR_BAD_VALUE, _("That does not fit in %d bits."),
                    device->words[self->word].bit_count);
        return FALSE;
    case CCD_WORD_WRONG_CHIP_ID:
        g_set_error(error, CCD_ERROR, CCD_ERROR_BAD_VALUE, _("That chip ID is not the %s’s."),
                    device->name);
        return FALSE;
    case CCD_WORD_WRONG_CATEGORY:
        g_set_error(error, CCD_ERROR, CCD_ERROR_BAD_VALUE,
                    _("The %s has no word of that category."), device->name);
        return FALSE;
    case CCD_WORD_KNOWN:
        break;
    }
    if (reading.word != self->word) {
        g_set_error(error, CCD_ERROR, CCD_ERROR_BAD_VALUE, _("That belongs under “%s”."),
                    device->words[reading.word].label);
        return FALSE;
    }
    return TRUE;
}

static gboolean apply_text(CcdWordEditor *self, const char *text, GError **error)
{
    guint64 bits = 0;
    if (!ccd_word_parse(text, &bits, error))
        return FALSE;

    const CcdSetup *setup = ccd_document_setup(self->document);
    g_autofree gint32 *values =
        g_memdup2(ccd_document_values(self->document), ccd_device_values_size(setup->device));
    const CcdWordReading reading = ccd_word_decode(setup->parameters, bits, values);
    if (!check_reading(self, reading, error) ||
        !ccd_document_set_values(self->document, values, error))
        return FALSE;

    show_document(self);
    if (reading.reserved_bits)
        show_problem(self, _("The fields were taken, and the reserved bits have been put back "
                             "to their usual values."));
    else if (!reading.checksum_ok)
        show_problem(self, _("The fields were taken, and the checksum has been worked out again."));
    return TRUE;
}

/* What was refused stays in the entry, to be mended. */
static void on_entered(CcdWordEditor *self)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->entry)));

    if (self->retired)
        return;
    if (g_str_equal(text, self->hex)) {
        if (gtk_widget_has_css_class(self->entry, "error"))
            show_document(self);
    } else if (!apply_text(self, text, &error)) {
        gtk_widget_add_css_class(self->entry, "error");
        show_problem(self, error->message);
    }
}

static gboolean on_key_pressed(CcdWordEditor *self, guint key)
{
    if (key != GDK_KEY_Escape)
        return GDK_EVENT_PROPAGATE;
    show_document(self);
    return GDK_EVENT_STOP;
}

static void retire(CcdWordEditor *self)
{
    self->retired = TRUE;
}

static void ccd_word_editor_finalize(GObject *object)
{
    CcdWordEditor *self = CCD_WORD_EDITOR(object);

    g_object_unref(self->document);
    g_free(self->hex);
    G_OBJECT_CLASS(ccd_word_editor_parent_class)->finalize(object);
}

static void ccd_word_editor_class_init(CcdWordEditorClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = ccd_word_editor_finalize;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                CCD_UI_PATH "registers/word_editor.ui");
    gtk_widget_class_bind_template_child(widget_class, CcdWordEditor, heading);
    gtk_widget_class_bind_template_child(widget_class, CcdWordEditor, entry);
    gtk_widget_class_bind_template_child(widget_class, CcdWordEditor, copy_button);
    gtk_widget_class_bind_template_child(widget_class, CcdWordEditor, problem);
    gtk_widget_class_bind_template_callback(widget_class, on_entered);
    gtk_widget_class_bind_template_callback(widget_class, on_key_pressed);
}

static void ccd_word_editor_init(CcdWordEditor *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *ccd_word_editor_new(CcdViewState *view, CcdIndex word)
{
    CcdDocument *document = ccd_view_state_document(view);
    CcdWordEditor *self = g_object_new(CCD_TYPE_WORD_EDITOR, NULL);
    const char *label = ccd_document_device(document)->words[word].label;
    g_autofree char *entry_name = g_strdup_printf(_("%s in hex"), label);
    g_autofree char *copy_name = g_strdup_printf(_("Copy or paste: %s"), label);
    GtkWidget *bits = ccd_bit_grid_new(view, word);

    self->document = g_object_ref(document);
    self->word = word;
    gtk_label_set_text(self->heading, label);
    ccd_widget_set_accessible_name(self->entry, entry_name);
    ccd_widget_set_accessible_name(self->copy_button, copy_name);
    ccd_word_menu_attach(GTK_MENU_BUTTON(self->copy_button), word);
    self->caveat = GTK_LABEL(ccd_paragraph_new(NULL, "assumed"));
    gtk_box_append(GTK_BOX(self), bits);
    add_bytes_line(self, label);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->caveat));
    g_signal_connect_object(bits, "refused", G_CALLBACK(show_problem), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "replaced", G_CALLBACK(retire), self, G_CONNECT_SWAPPED);
    ccd_document_follow(document, G_CALLBACK(show_document), self);
    show_document(self);
    return GTK_WIDGET(self);
}
