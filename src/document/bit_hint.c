#include "document/bit_hint.h"

#include <glib/gi18n-lib.h>

#include "analysis/edit/summary.h"
#include "device/word.h"

char *ccd_bit_hint(CcdDocument *document, CcdIndex setting, int bit)
{
    const CcdModel *model = ccd_document_model(document);
    const CcdSetting *field = &model->setup->device->settings[setting];
    const gint64 value = ccd_document_values(document)[setting];
    const gint64 worth = (gint64)1 << bit;
    const int number = ccd_word_first_bit(model->setup->parameters, setting) + bit;
    g_autofree char *what =
        field->bit_count == 1
            ? g_strdup_printf(_("D%02d is %s."), number, field->name)
            : g_strdup_printf(_("D%02d is worth %ld in %s."), number, (long)worth, field->name);

    if (ccd_document_is_slow(document))
        return g_steal_pointer(&what);

    g_autoptr(GError) error = NULL;
    g_autoptr(CcdModel) toggled = ccd_document_try(document, setting, value ^ worth, &error);
    if (!toggled)
        return g_strdup_printf(_("%s It cannot be toggled: %s"), what, error->message);

    g_auto(CcdEditSummary) summary = ccd_edit_summarise(model, toggled);
    if (!summary.sentence)
        return g_steal_pointer(&what);
    return g_strdup_printf((value & worth) != 0 ? _("%s If cleared, %s") : _("%s If set, %s"), what,
                           summary.sentence);
}
