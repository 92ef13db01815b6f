#include "app/panels/capture/capture_text.h"

#include <glib/gi18n-lib.h>

#include "app/widgets/widgets.h"
#include "base/quantity.h"

#define TIME_DIGITS 7

static const struct {
    const char *option;
    const char *label;
} fields[CCD_FIELD_COUNT] = {
    [CCD_FIELD_SEPARATOR] = {"separator", N_("Separator")},
    [CCD_FIELD_DECIMAL] = {"decimal", N_("Decimal mark")},
    [CCD_FIELD_TIME_UNIT] = {"time-unit", N_("Time unit")},
    [CCD_FIELD_SAMPLE_RATE] = {"sample-rate", N_("Sample rate")},
    [CCD_FIELD_THRESHOLD] = {"threshold", N_("Thresholds")},
    [CCD_FIELD_SPLIT_VECTORS] = {"split-vectors", N_("Split vectors into bits")},
    [CCD_FIELD_TOLERANCE] = {"tolerance", N_("Tolerance")},
    [CCD_FIELD_START] = {"start", N_("Starts near")},
    [CCD_FIELD_FROM] = {"from", N_("Use the capture from")},
    [CCD_FIELD_TO] = {"to", N_("Use it up to")},
    [CCD_FIELD_MAP] = {"map", N_("Channels")},
    [CCD_FIELD_CALIBRATE] = {"calibrate", N_("Calibrate")},
};

const char *ccd_capture_field_option(CcdCaptureField field)
{
    return fields[field].option;
}

const char *ccd_capture_field_label(CcdCaptureField field)
{
    return _(fields[field].label);
}

static gboolean name_field(const GMatchInfo *match, GString *result, G_GNUC_UNUSED gpointer data)
{
    g_autofree char *whole = g_match_info_fetch(match, 0);
    g_autofree char *option = g_match_info_fetch(match, 1);
    g_autofree char *pair = g_match_info_fetch(match, 2);
    CcdCaptureField field = 0;

    while (field < CCD_FIELD_COUNT && !g_str_equal(fields[field].option, option))
        field++;
    if (field == CCD_FIELD_COUNT)
        g_string_append(result, whole);
    else if (g_strcmp0(pair, CCD_MAP_LEAVE_REST_OUT) == 0)
        g_string_append_printf(result, _("“%s”"), _("Leave the Unused Out"));
    else if (pair && *pair)
        g_string_append_printf(result, _("%s under “%s”"), pair, ccd_capture_field_label(field));
    else
        g_string_append_printf(result, _("“%s”"), ccd_capture_field_label(field));
    return FALSE;
}

char *ccd_capture_name_fields(const char *message)
{
    g_autoptr(GRegex) option =
        g_regex_new("(?<!\\S)--([a-z-]+)(?| '([^'=]+=[^']*)'| (\\w+=[^\\s.:]*))?", 0, 0, NULL);
    g_autofree char *valid = g_utf8_make_valid(message ? message : "", -1);

    return g_regex_replace_eval(option, valid, -1, 0, 0, name_field, NULL, NULL);
}

void ccd_capture_show_message(GtkLabel *label, const char *message)
{
    g_autofree char *text = ccd_capture_name_fields(message);

    ccd_label_show_text(label, text);
}

char *ccd_capture_moment_text(const CcdCaptureResults *results, CcdTicks capture_time)
{
    const CcdComparison *comparison = results->comparison;

    if (!comparison || comparison->alignment->landmark == CCD_ALIGNED_ON_NOTHING)
        return ccd_format_duration(
            ccd_ticks_to_seconds(capture_time, results->capture->ticks_per_second), TIME_DIGITS);
    return ccd_format_raster_point(ccd_comparison_point(
        comparison, ccd_alignment_to_model(comparison->alignment, capture_time), TRUE));
}

CcdItemText ccd_capture_finding_item(const CcdCaptureResults *results, const CcdDiagnostic *finding)
{
    g_autofree char *description = ccd_describe_finding(finding);
    GString *detail = g_string_new(description);

    if (finding->placed) {
        g_autofree char *moment = ccd_capture_moment_text(results, finding->time);
        g_string_append_c(detail, '\n');
        g_string_append_printf(detail, _("First at %s"), moment);
    }
    if (finding->source) {
        g_string_append_c(detail, '\n');
        g_string_append_printf(detail, _("Source: %s"), finding->source);
    }
    return (CcdItemText){g_strdup(finding->code), g_strdup(ccd_severity_label(finding->severity)),
                         finding->severity == CCD_SEVERITY_ERROR ? "bad" : NULL,
                         g_string_free(detail, FALSE)};
}
