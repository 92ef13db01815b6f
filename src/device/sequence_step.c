#include "device/sequence_step.h"

#include "base/quantity.h"

#include <glib/gi18n-lib.h>

/* More than a day of the shortest fields, so that it is the timeline's length that refuses. */
#define MAX_STEP_FIELDS 1000000000

const char *const ccd_step_kind_names[] = {"preview", "focus", "still", "long", "trigger", NULL};

const char *ccd_step_kind_label(CcdStepKind kind)
{
    static const char *const labels[] = {N_("Preview"), N_("Autofocus"), N_("Still"),
                                         N_("Long Exposure"), N_("Triggered Picture")};

    return _(labels[kind]);
}

gboolean ccd_step_kind_parse(const char *text, CcdStepKind *kind, GError **error)
{
    g_autofree char *name = g_strstrip(g_strdup(text));

    return ccd_name_parse(ccd_step_kind_names, name, "", kind, NULL) ||
           ccd_quantity_refuse(error, CCD_ERROR_BAD_VALUE, text,
                               _("a step is preview, focus, still, long or trigger"));
}

CcdSequenceStep ccd_sequence_step_default(CcdStepKind kind)
{
    static const CcdSequenceStep defaults[] = {
        {CCD_STEP_PREVIEW, 2, {0, 1}},   {CCD_STEP_FOCUS, 3, {0, 1}},
        {CCD_STEP_STILL, 0, {1, 60}},    {CCD_STEP_LONG, 0, {60, 1}},
        {CCD_STEP_TRIGGER, 0, {1, 500}},
    };

    return defaults[kind];
}

gboolean ccd_sequence_step_parse_value(CcdSequenceStep *step, const char *text, GError **error)
{
    gint64 fields = 0;
    CcdSeconds exposure;

    if (ccd_step_kind_counts_fields(step->kind)) {
        if (!ccd_integer_parse(text, &fields, NULL) || fields < 1 || fields > MAX_STEP_FIELDS)
            return ccd_quantity_refuse(error, CCD_ERROR_BAD_VALUE, text,
                                       _("expected a count of fields, from 1 up"));
        step->fields = (gint32)fields;
        return TRUE;
    }
    if (!ccd_seconds_parse(text, &exposure, error))
        return FALSE;
    if (exposure.numerator <= 0)
        return ccd_quantity_refuse(error, CCD_ERROR_BAD_VALUE, text,
                                   _("an exposure must be longer than 0"));
    step->exposure = exposure;
    return TRUE;
}

char *ccd_sequence_step_value_to_text(const CcdSequenceStep *step)
{
    if (ccd_step_kind_counts_fields(step->kind))
        return g_strdup_printf("%d", step->fields);
    return ccd_seconds_to_text(step->exposure);
}

gboolean ccd_sequence_step_parse(const char *text, CcdSequenceStep *step, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(*text ? text : " ", ":", 2);
    CcdStepKind kind = CCD_STEP_PREVIEW;

    if (!ccd_step_kind_parse(parts[0], &kind, error))
        return FALSE;
    *step = ccd_sequence_step_default(kind);
    return parts[1] == NULL || ccd_sequence_step_parse_value(step, parts[1], error);
}

/* Parsed times are in lowest terms. */
gboolean ccd_sequence_step_equal(const CcdSequenceStep *a, const CcdSequenceStep *b)
{
    return a->kind == b->kind && a->fields == b->fields &&
           a->exposure.numerator == b->exposure.numerator &&
           a->exposure.denominator == b->exposure.denominator;
}
