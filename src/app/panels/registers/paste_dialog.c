#include "app/panels/registers/paste_dialog.h"

#include <glib/gi18n-lib.h>

#include "app/widgets/form.h"
#include "app/widgets/widgets.h"
#include "base/error.h"
#include "serial/decoding.h"

#define MAX_WORDS_LISTED 20
#define LONGEST_TEXT 100000

#define CCD_TYPE_PASTE_DIALOG (ccd_paste_dialog_get_type())
G_DECLARE_FINAL_TYPE(CcdPasteDialog, ccd_paste_dialog, CCD, PASTE_DIALOG, GtkWindow)

struct _CcdPasteDialog {
    GtkWindow parent_instance;
    GtkTextBuffer *buffer;
    GtkDropDown *spelling; /* Its first item leaves the spelling open */
    GtkLabel *problem;
    GtkWidget *results;
    GtkWidget *apply_button;
    CcdDocument *document;
    CcdDecoding *decoding; /* NULL while the text is not words */
};

G_DEFINE_FINAL_TYPE(CcdPasteDialog, ccd_paste_dialog, GTK_TYPE_WINDOW)

static void list_words(CcdPasteDialog *self)
{
    const CcdDecoding *decoding = self->decoding;

    for (guint i = 0; i < MIN(decoding->words->len, MAX_WORDS_LISTED); i++) {
        const CcdDecodedWord *word = &g_array_index(decoding->words, CcdDecodedWord, i);
        g_autofree char *hex =
            ccd_spell_word(decoding->parameters, word->bit_count, word->bits, CCD_SPELLING_NUMBER);
        g_autofree char *verdict = ccd_format_verdict(decoding, word);
        GtkWidget *line = ccd_box_add(self->results, ccd_line_new(12, NULL));

        gtk_widget_set_valign(ccd_box_add(line, ccd_label_new(hex, "monospace")), GTK_ALIGN_START);
        ccd_box_add(line, ccd_filling_paragraph_new(verdict, NULL));
    }
    if (decoding->words->len > MAX_WORDS_LISTED) {
        g_autofree char *rest = g_strdup_printf(_("Only the first %d of %u words are listed."),
                                                MAX_WORDS_LISTED, decoding->words->len);
        ccd_box_add(self->results, ccd_paragraph_new(rest, "caption"));
    }
}

static void list_findings(CcdPasteDialog *self)
{
    g_auto(GStrv) notes = ccd_decoding_notes(self->decoding);

    for (guint i = 0; i < ccd_diagnostics_length(self->decoding->diagnostics); i++) {
        const CcdDiagnostic *finding = ccd_diagnostics_get(self->decoding->diagnostics, i);
        g_autofree char *text =
            g_strdup_printf("%s: %s", ccd_severity_label(finding->severity), finding->message);

        ccd_label_show_problem(
            ccd_box_add(self->results,
                        ccd_paragraph_new(
                            NULL, finding->severity == CCD_SEVERITY_NOTE ? "caption" : "problem")),
            text);
    }
    for (char **note = notes; *note != NULL; note++) {
        g_autofree char *text = g_strconcat("≈ ", *note, NULL);
        ccd_box_add(self->results, ccd_paragraph_new(text, "assumed"));
    }
}

/* Says whether the words hold any field. */
static gboolean list_fields(CcdPasteDialog *self)
{
    const CcdDevice *device = ccd_document_device(self->document);
    const gint32 *present = ccd_document_values(self->document);
    GtkGrid *grid = ccd_box_add(self->results, gtk_grid_new());
    int row = 0;

    gtk_grid_set_column_spacing(grid, 16);
    gtk_grid_set_row_spacing(grid, 2);
    gtk_widget_set_margin_top(GTK_WIDGET(grid), 6);
    for (CcdIndex i = 0; i < device->setting_count; i++) {
        if (!self->decoding->given[i])
            continue;

        const gboolean changes = self->decoding->values[i] != present[i];
        g_autofree char *value = ccd_format_decoded_value(self->decoding, i);
        g_autofree char *former = g_strdup_printf(_("now %d"), present[i]);

        gtk_grid_attach(grid, ccd_label_new(device->settings[i].name, "monospace"), 0, row, 1, 1);
        gtk_grid_attach(grid, ccd_filling_paragraph_new(value, changes ? "heading" : NULL), 1, row,
                        1, 1);
        gtk_grid_attach(grid, ccd_label_new(changes ? former : "", "caption"), 2, row++, 1, 1);
    }
    return row > 0;
}

static gboolean decode(CcdPasteDialog *self, const char *text, GError **error)
{
    const guint chosen = gtk_drop_down_get_selected(self->spelling);
    CcdSetup present = *ccd_document_setup(self->document);

    if (strlen(text) > LONGEST_TEXT) {
        g_set_error(error, CCD_ERROR, CCD_ERROR_LIMIT, _("the text can be at most %d bytes long"),
                    LONGEST_TEXT);
        return FALSE;
    }
    present.values = (gint32 *)ccd_document_values(self->document);

    g_autoptr(CcdDecoding) decoding = ccd_decoding_new(&present);
    if (!ccd_decoding_add_text(decoding, text, chosen == 0 ? CCD_ANY_SPELLING : chosen - 1, error))
        return FALSE;
    self->decoding = g_steal_pointer(&decoding);
    return TRUE;
}

static void show_text(CcdPasteDialog *self)
{
    g_autofree char *text = NULL;
    g_autoptr(GError) error = NULL;
    gboolean can_apply = FALSE;

    g_object_get(self->buffer, "text", &text, NULL);
    g_clear_pointer(&self->decoding, ccd_decoding_free);
    ccd_widget_remove_children(self->results);
    if (g_strchomp(text)[0] != '\0' && decode(self, text, &error)) {
        list_words(self);
        list_findings(self);
        can_apply = list_fields(self);
    }
    ccd_label_show_problem(self->problem, error != NULL ? error->message : NULL);
    gtk_widget_set_sensitive(self->apply_button, can_apply);
}

static void on_apply(CcdPasteDialog *self)
{
    g_autoptr(GError) error = NULL;

    if (!gtk_widget_get_sensitive(self->apply_button))
        return;
    if (ccd_document_set_values(self->document, self->decoding->values, &error))
        gtk_window_destroy(GTK_WINDOW(self));
    else
        ccd_label_show_problem(self->problem, error->message);
}

/* The clipboard is offered only if it holds words, and it stays selected, to be typed over. */
static void on_clipboard_read(GObject *clipboard, GAsyncResult *result, gpointer data)
{
    g_autoptr(GObject) held = data;
    CcdPasteDialog *self = CCD_PASTE_DIALOG(held);
    g_autofree char *text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
    GtkTextIter start;
    GtkTextIter end;

    if (self->document == NULL || !gtk_widget_get_visible(data) || text == NULL ||
        gtk_text_buffer_get_char_count(self->buffer) > 0 || !g_utf8_validate(text, -1, NULL) ||
        !decode(self, text, NULL))
        return;
    gtk_text_buffer_set_text(self->buffer, text, -1);
    gtk_text_buffer_get_bounds(self->buffer, &start, &end);
    gtk_text_buffer_select_range(self->buffer, &start, &end);
}

static GtkWidget *text_area_new(CcdPasteDialog *self)
{
    GtkWidget *view = g_object_new(GTK_TYPE_TEXT_VIEW, "monospace", TRUE, "accepts-tab", FALSE,
                                   "wrap-mode", GTK_WRAP_WORD_CHAR, "left-margin", 6,
                                   "right-margin", 6, "top-margin", 6, "bottom-margin", 6, NULL);

    self->buffer = gtk_text_view_get_buffer(GTK_TEXT_VIEW(view));
    ccd_widget_set_accessible_name(view, _("Words"));
    g_signal_connect_object(self->buffer, "changed", G_CALLBACK(show_text), self,
                            G_CONNECT_SWAPPED);
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", view, "has-frame", TRUE,
                        "min-content-height", 96, "hscrollbar-policy", GTK_POLICY_NEVER, NULL);
}

static GtkWidget *spelling_line_new(CcdPasteDialog *self)
{
    GtkWidget *line = ccd_line_new(12, NULL);
    GtkStringList *texts = gtk_string_list_new(NULL);

    gtk_string_list_append(texts, _("Whatever fits best"));
    for (CcdSpelling spelling = 0; spelling < CCD_SPELLING_COUNT; spelling++)
        gtk_string_list_append(texts, ccd_spelling_label(spelling));
    ccd_box_add(line, ccd_label_new(_("Read as"), NULL));
    self->spelling = ccd_box_add(line, ccd_drop_down_new(texts, _("Read as")));
    gtk_widget_set_hexpand(GTK_WIDGET(self->spelling), TRUE);
    g_signal_connect_object(self->spelling, "notify::selected", G_CALLBACK(show_text), self,
                            G_CONNECT_SWAPPED);
    return line;
}

static GtkWidget *buttons_new(CcdPasteDialog *self)
{
    GtkWidget *line = ccd_line_new(6, NULL);

    gtk_widget_set_halign(line, GTK_ALIGN_END);
    ccd_box_add(line, ccd_button_new(_("Cancel"), G_CALLBACK(gtk_window_destroy), self));
    self->apply_button = ccd_box_add(line, ccd_button_new(_("Apply"), G_CALLBACK(on_apply), self));
    gtk_widget_add_css_class(self->apply_button, "suggested-action");
    gtk_widget_set_sensitive(self->apply_button, FALSE);
    return line;
}

static void ccd_paste_dialog_init(CcdPasteDialog *self)
{
    GtkWidget *column = ccd_column_new(10, "paste-words");

    ccd_box_add(column, ccd_paragraph_new(_("Paste or type words: hex or binary numbers, bits in "
                                            "wire order, or SPI bytes. C’s syntax may stay."),
                                          "caption"));
    ccd_box_add(column, text_area_new(self));
    ccd_box_add(column, spelling_line_new(self));
    self->problem = ccd_box_add(column, ccd_paragraph_new(NULL, "problem"));
    ccd_label_show_problem(self->problem, NULL);
    self->results = ccd_column_new(4, NULL);

    GtkWidget *scroller = ccd_box_add(column, ccd_scroller_new(self->results));

    gtk_widget_set_vexpand(scroller, TRUE);
    ccd_widget_set_accessible_name(scroller, _("What the words say"));
    ccd_box_add(column, buttons_new(self));
    gtk_widget_add_css_class(GTK_WIDGET(self), "explorer");
    gtk_window_set_titlebar(GTK_WINDOW(self), gtk_header_bar_new());
    gtk_window_set_child(GTK_WINDOW(self), column);
    ccd_widget_on_key(GTK_WIDGET(self), "Escape", G_CALLBACK(gtk_window_close), self);
}

static void ccd_paste_dialog_dispose(GObject *object)
{
    CcdPasteDialog *self = CCD_PASTE_DIALOG(object);

    g_clear_object(&self->document);
    g_clear_pointer(&self->decoding, ccd_decoding_free);
    G_OBJECT_CLASS(ccd_paste_dialog_parent_class)->dispose(object);
}

static void ccd_paste_dialog_class_init(CcdPasteDialogClass *class)
{
    G_OBJECT_CLASS(class)->dispose = ccd_paste_dialog_dispose;
}

void ccd_paste_dialog_show(GtkWindow *parent, CcdDocument *document)
{
    CcdPasteDialog *self = g_object_new(
        CCD_TYPE_PASTE_DIALOG, "title", _("Paste Words"), "transient-for", parent, "modal", TRUE,
        "destroy-with-parent", TRUE, "default-width", 560, "default-height", 560, NULL);

    self->document = g_object_ref(document);
    g_signal_connect_object(document, "replaced", G_CALLBACK(gtk_window_destroy), self,
                            G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(self));
    gdk_clipboard_read_text_async(gtk_widget_get_clipboard(GTK_WIDGET(parent)), NULL,
                                  on_clipboard_read, g_object_ref(self));
}
