#include "analysis/checks/verdicts.h"

#include <glib/gi18n-lib.h>

const char *ccd_standing_name(CcdStanding standing)
{
    static const char *const names[] = {"kept", "broken", "unjudged", "unused"};

    return names[standing];
}

CcdVerdicts *ccd_verdicts_new(gint64 ticks_per_second)
{
    const CcdVerdicts verdicts = {ccd_diagnostics_new(),
                                  g_array_new(FALSE, FALSE, sizeof(CcdMargin)), ticks_per_second,
                                  g_string_chunk_new(1024)};

    return g_memdup2(&verdicts, sizeof verdicts);
}

void ccd_verdicts_free(CcdVerdicts *verdicts)
{
    ccd_diagnostics_free(verdicts->diagnostics);
    g_array_unref(verdicts->margins);
    g_string_chunk_free(verdicts->texts);
    g_free(verdicts);
}

void ccd_verdicts_add(CcdVerdicts *verdicts, const CcdMargin *margin)
{
    CcdMargin copy = *margin;
    const char **const texts[] = {&copy.code, &copy.label, &copy.value, &copy.limit, &copy.margin};

    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++) {
        if (*texts[i] != NULL)
            *texts[i] = g_string_chunk_insert(verdicts->texts, *texts[i]);
    }
    g_array_append_val(verdicts->margins, copy);
}

void ccd_verdicts_note_unjudged(CcdVerdicts *verdicts)
{
    g_autoptr(GString) list = g_string_new(NULL);
    const CcdDiagnostic finding = {.severity = CCD_SEVERITY_NOTE, .code = "not-judged"};

    for (guint i = 0; i < verdicts->margins->len; i++) {
        const CcdMargin *const margin = &g_array_index(verdicts->margins, CcdMargin, i);
        if (margin->standing == CCD_STANDING_UNJUDGED)
            g_string_append_printf(list, "%s%s (%s)", list->len > 0 ? "; " : "", margin->label,
                                   margin->margin);
    }
    if (list->len > 0)
        ccd_diagnostics_add(verdicts->diagnostics, &finding,
                            _("These could not be judged in full: %s."), list->str);
}

gboolean ccd_verdicts_judged_any(const CcdVerdicts *verdicts)
{
    for (guint i = 0; i < verdicts->margins->len; i++) {
        if (g_array_index(verdicts->margins, CcdMargin, i).value != NULL)
            return TRUE;
    }
    return FALSE;
}
