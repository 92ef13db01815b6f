#include "cli/print.h"

#include "cli/table.h"
#include "device/value_text.h"

#include <glib/gi18n-lib.h>

void ccd_print_json(CcdCall *call, CcdJsonWriter *writer)
{
    g_autofree char *text = ccd_json_writer_finish(writer);

    g_string_append(call->out, text);
}

void ccd_print_setting_json(CcdJsonWriter *writer, const char *key, const CcdSetting *setting,
                            gint32 value)
{
    if (setting->named_only)
        ccd_json_write_string(writer, key,
                              ccd_choice_name(setting->choices, setting->choice_count, value));
    else
        ccd_json_write_integer(writer, key, value);
}

void ccd_print_diagnostics_json(CcdJsonWriter *writer, const CcdDiagnostics *diagnostics,
                                gint64 ticks_per_second)
{
    ccd_json_begin_array(writer, "diagnostics", CCD_JSON_BLOCK);
    for (guint i = 0; i < ccd_diagnostics_length(diagnostics); i++) {
        const CcdDiagnostic *finding = ccd_diagnostics_get(diagnostics, i);

        ccd_json_begin_object(writer, NULL, CCD_JSON_BLOCK);
        ccd_json_write_string(writer, "severity", ccd_severity_name(finding->severity));
        ccd_json_write_string(writer, "code", finding->code);
        ccd_json_write_string(writer, "message", finding->message);
        ccd_json_write_integer(writer, "count", finding->count);
        ccd_json_write_boolean(writer, "assumed", finding->assumed);
        ccd_json_write_string(writer, "source", finding->source);
        ccd_json_write_string(writer, "margin", finding->margin);
        ccd_json_write_string(writer, "signal", finding->signal);
        if (finding->placed)
            ccd_json_write_number(writer, "time_s",
                                  ccd_ticks_to_seconds(finding->time, ticks_per_second));
        else
            ccd_json_write_null(writer, "time_s");
        ccd_json_end(writer);
    }
    ccd_json_end(writer);
}

void ccd_print_diagnostics(const CcdDiagnostics *diagnostics, GString *out)
{
    g_autoptr(CcdTable) table = ccd_table_new(3, NULL);

    for (guint i = 0; i < ccd_diagnostics_length(diagnostics); i++) {
        const CcdDiagnostic *finding = ccd_diagnostics_get(diagnostics, i);
        g_autofree char *text = ccd_describe_finding(finding);

        ccd_table_add(table, ccd_severity_label(finding->severity), finding->code, text);
    }
    ccd_table_append(table, _("Diagnostics"), out);
}

void ccd_print_diagnostics_as_messages(const CcdDiagnostics *diagnostics, CcdCall *call)
{
    for (guint i = 0; i < ccd_diagnostics_length(diagnostics); i++) {
        const CcdDiagnostic *finding = ccd_diagnostics_get(diagnostics, i);

        if (finding->severity == CCD_SEVERITY_NOTE)
            continue;

        g_autofree char *text = ccd_describe_finding(finding);

        ccd_diagnostics_warn(call->messages, "%s: %s [%s]", ccd_severity_label(finding->severity),
                             text, finding->code);
    }
}
