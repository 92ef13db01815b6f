#include "base/diagnostics.h"

#include <glib/gi18n-lib.h>

struct CcdDiagnostics {
    GArray *findings;
    GStringChunk *texts;
};

const char *ccd_severity_name(CcdSeverity severity)
{
    static const char *const names[] = {N_("note"), N_("warning"), N_("error")};

    return names[severity];
}

const char *ccd_severity_label(CcdSeverity severity)
{
    return _(ccd_severity_name(severity));
}

char *ccd_margin_of_pulses(gint32 excess)
{
    return g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "−%d pulse", "−%d pulses", (gulong)excess),
                           excess);
}

CcdDiagnostics *ccd_diagnostics_new(void)
{
    CcdDiagnostics *const diagnostics = g_new(CcdDiagnostics, 1);

    diagnostics->findings = g_array_new(FALSE, FALSE, sizeof(CcdDiagnostic));
    diagnostics->texts = g_string_chunk_new(512);
    return diagnostics;
}

void ccd_diagnostics_free(CcdDiagnostics *diagnostics)
{
    if (diagnostics == NULL)
        return;
    g_array_unref(diagnostics->findings);
    g_string_chunk_free(diagnostics->texts);
    g_free(diagnostics);
}

static const char *keep(CcdDiagnostics *diagnostics, const char *text)
{
    return text == NULL ? NULL : g_string_chunk_insert(diagnostics->texts, text);
}

void ccd_diagnostics_add_valist(CcdDiagnostics *diagnostics, const CcdDiagnostic *finding,
                                const char *format, va_list arguments)
{
    guint place = 0;

    for (; place < diagnostics->findings->len; place++) {
        CcdDiagnostic *const known = &g_array_index(diagnostics->findings, CcdDiagnostic, place);
        if (known->severity < finding->severity)
            break;
        if (known->severity == finding->severity && finding->code != NULL &&
            g_strcmp0(known->code, finding->code) == 0) {
            known->count += MAX(finding->count, 1);
            return;
        }
    }

    g_autofree char *message = g_strdup_vprintf(format, arguments);
    CcdDiagnostic copy = *finding;
    copy.code = keep(diagnostics, finding->code);
    copy.message = keep(diagnostics, message);
    copy.source = keep(diagnostics, finding->source);
    copy.margin = keep(diagnostics, finding->margin);
    copy.signal = keep(diagnostics, finding->signal);
    copy.count = MAX(finding->count, 1);
    g_array_insert_val(diagnostics->findings, place, copy);
}

void ccd_diagnostics_add(CcdDiagnostics *diagnostics, const CcdDiagnostic *finding,
                         const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    ccd_diagnostics_add_valist(diagnostics, finding, format, arguments);
    va_end(arguments);
}

void ccd_diagnostics_warn(CcdDiagnostics *diagnostics, const char *format, ...)
{
    va_list arguments;

    if (diagnostics == NULL)
        return;
    va_start(arguments, format);
    ccd_diagnostics_add_valist(diagnostics, &(CcdDiagnostic){.severity = CCD_SEVERITY_WARNING},
                               format, arguments);
    va_end(arguments);
}

void ccd_diagnostics_merge(CcdDiagnostics *diagnostics, const CcdDiagnostics *others)
{
    for (guint i = 0; i < others->findings->len; i++) {
        const CcdDiagnostic *const finding = ccd_diagnostics_get(others, i);
        ccd_diagnostics_add(diagnostics, finding, "%s", finding->message);
    }
}

guint ccd_diagnostics_length(const CcdDiagnostics *diagnostics)
{
    return diagnostics->findings->len;
}

const CcdDiagnostic *ccd_diagnostics_get(const CcdDiagnostics *diagnostics, guint index)
{
    g_assert(index < diagnostics->findings->len);
    return &g_array_index(diagnostics->findings, CcdDiagnostic, index);
}

const CcdDiagnostic *ccd_diagnostics_find(const CcdDiagnostics *diagnostics, const char *code)
{
    for (guint i = 0; i < diagnostics->findings->len; i++) {
        if (g_strcmp0(ccd_diagnostics_get(diagnostics, i)->code, code) == 0)
            return ccd_diagnostics_get(diagnostics, i);
    }
    return NULL;
}

guint ccd_diagnostics_count(const CcdDiagnostics *diagnostics, CcdSeverity severity)
{
    guint count = 0;

    for (guint i = 0; i < diagnostics->findings->len; i++)
        count += ccd_diagnostics_get(diagnostics, i)->severity == severity;
    return count;
}

char *ccd_diagnostics_join(const CcdDiagnostics *diagnostics, const char *separator,
                           guint max_count)
{
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < MIN(diagnostics->findings->len, max_count); i++)
        g_string_append_printf(text, "%s%s", i > 0 ? separator : "",
                               ccd_diagnostics_get(diagnostics, i)->message);
    return g_string_free(text, FALSE);
}

char *ccd_describe_finding(const CcdDiagnostic *finding)
{
    GString *text = g_string_new(finding->message);

    if (finding->count > 1) {
        g_string_append_c(text, ' ');
        g_string_append_printf(text,
                               g_dngettext(GETTEXT_PACKAGE, "Found %lld time.", "Found %lld times.",
                                           (gulong)finding->count),
                               (long long)finding->count);
    }
    if (finding->assumed)
        g_string_append_printf(text, " %s", _("This rests on an assumed number."));
    return g_string_free(text, FALSE);
}
