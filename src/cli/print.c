#include "cli/print.h"

#include "cli/table.h"
#include "device/value_text.h"

#include <glib/gi18n-lib.h>

void ccd_print_json(CcdCall *call, json_object *json)
{
    g_autofree char *text = ccd_json_to_text(json);

    g_string_append(call->out, text);
}

void ccd_print_setting_json(json_object *json, const char *key, const CcdSetting *setting,
                            gint32 value)
{
    g_autofree char *text = ccd_setting_to_text(setting, value);

    if (ccd_setting_is_written_as_text(setting))
        ccd_json_add_string(json, key, text);
    else
        ccd_json_add_integer(json, key, value);
}

void ccd_print_diagnostics_json(json_object *json, const CcdDiagnostics *diagnostics,
                                gint64 ticks_per_second)
{
    json_object *const list = ccd_json_add_array(json, "diagnostics");
    for (guint i = 0; i < ccd_diagnostics_length(diagnostics); i++) {
        const CcdDiagnostic *finding = ccd_diagnostics_get(diagnostics, i);
        json_object *const item = ccd_json_add_object(list, NULL);

        ccd_json_add_string(item, "severity", ccd_severity_name(finding->severity));
        ccd_json_add_string(item, "code", finding->code);
        ccd_json_add_string(item, "message", finding->message);
        ccd_json_add_integer(item, "count", finding->count);
        ccd_json_add_boolean(item, "assumed", finding->assumed);
        ccd_json_add_string(item, "source", finding->source);
        ccd_json_add_string(item, "margin", finding->margin);
        ccd_json_add_string(item, "signal", finding->signal);
        if (finding->placed)
            ccd_json_add_number(item, "time_s",
                                ccd_ticks_to_seconds(finding->time, ticks_per_second));
        else
            ccd_json_add(item, "time_s", NULL);
    }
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
