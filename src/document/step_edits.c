#include "document/step_edits.h"

#include "analysis/sequence/steps.h"

static gboolean take_steps(CcdSetup *setup, gconstpointer data, GError **error)
{
    const GArray *steps = data;

    g_array_set_size(setup->steps, 0);
    g_array_append_vals(setup->steps, steps->data, steps->len);
    return ccd_sequence_write_events(setup, NULL, error);
}

static GArray *copy_steps(CcdDocument *document)
{
    return g_array_copy(ccd_document_setup(document)->steps);
}

static CcdSequenceStep *step_at(GArray *steps, guint index)
{
    return &g_array_index(steps, CcdSequenceStep, index);
}

gboolean ccd_document_add_step(CcdDocument *document, CcdStepKind kind, GError **error)
{
    static const CcdSeconds longer[] = {{1, 10}, {1, 1}};
    g_autoptr(GArray) steps = copy_steps(document);
    g_autoptr(GError) refusal = NULL;
    const CcdSequenceStep usual = ccd_sequence_step_default(kind);

    g_array_append_val(steps, usual);
    if (ccd_document_edit_at_length(document, take_steps, steps, &refusal))
        return TRUE;
    for (gsize i = 0; i < G_N_ELEMENTS(longer) && !ccd_step_kind_counts_fields(kind) &&
                      refusal->code != CCD_ERROR_CANCELLED;
         i++) {
        g_autoptr(GError) failure = NULL;

        step_at(steps, steps->len - 1)->exposure = longer[i];
        if (ccd_document_edit_at_length(document, take_steps, steps, &failure))
            return TRUE;
        if (failure->code == CCD_ERROR_CANCELLED)
            break;
    }
    g_propagate_error(error, g_steal_pointer(&refusal));
    return FALSE;
}

gboolean ccd_document_set_step_value(CcdDocument *document, guint index, const char *text,
                                     GError **error)
{
    g_autoptr(GArray) steps = copy_steps(document);

    return ccd_sequence_step_parse_value(step_at(steps, index), text, error) &&
           ccd_document_edit_at_length(document, take_steps, steps, error);
}

gboolean ccd_document_swap_steps(CcdDocument *document, guint first, guint second, GError **error)
{
    g_autoptr(GArray) steps = copy_steps(document);
    const CcdSequenceStep moved = *step_at(steps, first);

    *step_at(steps, first) = *step_at(steps, second);
    *step_at(steps, second) = moved;
    return ccd_document_edit_at_length(document, take_steps, steps, error);
}

gboolean ccd_document_remove_step(CcdDocument *document, guint index, GError **error)
{
    g_autoptr(GArray) steps = copy_steps(document);

    return ccd_document_edit_at_length(document, take_steps, g_array_remove_index(steps, index),
                                       error);
}

gboolean ccd_document_rewrite_steps(CcdDocument *document, GError **error)
{
    return ccd_document_edit_at_length(document, take_steps, ccd_document_setup(document)->steps,
                                       error);
}
