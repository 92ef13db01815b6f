#include "app/panels/registers/word_menu.h"

#include <glib/gi18n-lib.h>

#include "app/panels/registers/paste_dialog.h"
#include "app/shell/window.h"
#include "app/widgets/widgets.h"
#include "serial/write_text.h"

static CcdWindow *window_of(GtkWidget *button)
{
    return CCD_WINDOW(gtk_widget_get_root(button));
}

/* One word as a number goes bare, to drop into a line of code; all else carries its notes. */
static char *text_to_copy(CcdDocument *document, CcdIndex word, CcdSpelling spelling,
                          gboolean has_notes)
{
    const CcdSetup *setup = ccd_document_setup(document);
    const gint32 *values = ccd_document_values(document);

    if (word == CCD_NONE || spelling != CCD_SPELLING_NUMBER || has_notes)
        return ccd_spell_settings(setup->parameters, values, word, spelling);
    return ccd_word_hex(&setup->device->words[word],
                        ccd_word_encode(setup->parameters, word, values));
}

void ccd_words_copy_sequence(GtkWidget *widget, CcdSpelling spelling)
{
    const CcdModel *model = ccd_document_model(ccd_window_document(window_of(widget)));
    g_autofree char *text = ccd_spell_sequence(model, spelling);

    gdk_clipboard_set_text(gtk_widget_get_clipboard(widget), text);
    ccd_window_confirm(window_of(widget), model->setup->events->len > 0
                                              ? _("Copied the whole sequence, with its times")
                                              : _("Copied"));
}

static void on_copy(GtkWidget *button, GVariant *target)
{
    CcdDocument *document = ccd_window_document(window_of(button));
    gint16 word;
    guint32 spelling;

    g_variant_get(target, "(nu)", &word, &spelling);
    if (word < CCD_NONE || word >= ccd_document_device(document)->word_count ||
        spelling >= CCD_SPELLING_COUNT)
        return;

    const gboolean has_events = ccd_document_setup(document)->events->len > 0;
    if (word == CCD_NONE && has_events) {
        ccd_words_copy_sequence(button, spelling);
        return;
    }

    g_auto(GStrv) notes = ccd_spelling_notes(ccd_document_setup(document)->parameters, spelling);
    g_autofree char *text = text_to_copy(document, word, spelling, notes[0] != NULL);

    gdk_clipboard_set_text(gtk_widget_get_clipboard(button), text);
    ccd_window_confirm(window_of(button),
                       has_events ? _("Copied this word alone. Copy All gives the whole sequence")
                       : notes[0] != NULL ? _("Copied, with a note on what is assumed")
                                          : _("Copied"));
}

static void on_paste(GtkWidget *button)
{
    ccd_paste_dialog_show(GTK_WINDOW(window_of(button)), ccd_window_document(window_of(button)));
}

static void add_section(GMenu *menu, CcdIndex word, const char *const *labels)
{
    g_autoptr(GMenu) section = g_menu_new();

    for (CcdSpelling spelling = 0; spelling < CCD_SPELLING_COUNT; spelling++) {
        g_autoptr(GMenuItem) item = g_menu_item_new(labels[spelling], NULL);
        g_menu_item_set_action_and_target(item, "words.copy", "(nu)", word, (guint32)spelling);
        g_menu_append_item(section, item);
    }
    g_menu_append_section(menu, NULL, G_MENU_MODEL(section));
}

static void add_action(GSimpleActionGroup *group, const char *name, const char *type, GCallback run,
                       GtkMenuButton *button)
{
    g_autoptr(GSimpleAction) action = g_simple_action_new(name, (const GVariantType *)type);

    g_signal_connect_object(action, "activate", run, button, G_CONNECT_SWAPPED);
    g_action_map_add_action(G_ACTION_MAP(group), G_ACTION(action));
}

void ccd_word_menu_attach(GtkMenuButton *button, CcdIndex word)
{
    const char *const one[] = {_("Copy as Hex"), _("Copy as Bits in Wire Order"),
                               _("Copy as SPI Bytes, MSB First"),
                               _("Copy as SPI Bytes, LSB First")};
    const char *const all[] = {_("Copy All as Hex"), _("Copy All as Bits in Wire Order"),
                               _("Copy All as SPI Bytes, MSB First"),
                               _("Copy All as SPI Bytes, LSB First")};
    g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();
    g_autoptr(GMenu) menu = g_menu_new();
    g_autoptr(GMenu) paste = g_menu_new();

    add_action(actions, "copy", "(nu)", G_CALLBACK(on_copy), button);
    add_action(actions, "paste", NULL, G_CALLBACK(on_paste), button);
    gtk_widget_insert_action_group(GTK_WIDGET(button), "words", G_ACTION_GROUP(actions));

    add_section(menu, word, one);
    add_section(menu, CCD_NONE, all);
    g_menu_append(paste, _("Paste Words…"), "words.paste");
    g_menu_append_section(menu, NULL, G_MENU_MODEL(paste));
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
    ccd_menu_button_hang(button, GTK_ALIGN_END);
}
