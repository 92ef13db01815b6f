#include "document/part/edit.h"

#include <glib/gi18n-lib.h>

#include "device/value_text.h"

static gboolean check_editable(CcdDocument *document, GError **error)
{
    const gboolean built_in = ccd_document_device(document)->built_in;

    if (!built_in && !ccd_document_part_mistakes(document))
        return TRUE;
    g_set_error_literal(error, CCD_ERROR, CCD_ERROR_BAD_VALUE,
                        built_in
                            ? _("a built-in part cannot be changed; New Part makes a copy that can")
                            : _("mend the mistakes in the part’s text first"));
    return FALSE;
}

CcdJsonDocument *ccd_part_edit_begin(CcdDocument *document, GError **error)
{
    const CcdDevice *device = ccd_document_device(document);

    return check_editable(document, error) ? ccd_json_edit_begin(device->text, device->id, error)
                                           : NULL;
}

CcdMistake ccd_part_mistake(const char *text)
{
    g_autoptr(GRegex) place =
        g_regex_new("^.*?:(\\d+):(\\d+): (?:[\\w$]+(?:[.\\[][^\\s:]*)?: )?", 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    int line = 0;
    int column = 0;
    int end = 0;

    if (!g_regex_match(place, text, 0, &match))
        return (CcdMistake){.cause = text};
    g_match_info_fetch_pos(match, 1, &line, NULL);
    g_match_info_fetch_pos(match, 2, &column, NULL);
    g_match_info_fetch_pos(match, 0, NULL, &end);
    return (CcdMistake){(guint)g_ascii_strtoull(text + line, NULL, 10),
                        (guint)g_ascii_strtoull(text + column, NULL, 10), text + end};
}

gboolean ccd_part_edit_commit(CcdDocument *document, const CcdJsonDocument *json, GError **error)
{
    g_autoptr(GError) mistakes = NULL;

    if (!check_editable(document, error))
        return FALSE;
    if (ccd_document_edit_part(document, ccd_json_edit_text(json), &mistakes))
        return TRUE;

    /* Its place is in a text that the user never sees. */
    g_autofree char *first = g_strndup(mistakes->message, strcspn(mistakes->message, "\n"));
    g_set_error_literal(error, CCD_ERROR, mistakes->code, ccd_part_mistake(first).cause);
    return FALSE;
}

void ccd_part_set_number(CcdJson object, const char *key, const char *text)
{
    g_autofree char *trimmed = g_strstrip(g_strdup(text));

    if (g_regex_match_simple("^-?(0|[1-9]\\d{0,17})(\\.\\d{1,17})?$", trimmed, G_REGEX_RAW, 0))
        ccd_json_set(object, key, trimmed);
    else
        ccd_json_set_string(object, key, trimmed);
}

guint ccd_part_count_set_parameters(const CcdSetup *setup)
{
    guint count = 0;

    for (CcdIndex i = 0; i < setup->device->parameter_count; i++)
        count += ccd_parameters_is_set(setup->parameters, i) ? 1 : 0;
    return count;
}

static gboolean reset_parameters(CcdSetup *setup, G_GNUC_UNUSED gconstpointer data,
                                 G_GNUC_UNUSED GError **error)
{
    for (CcdIndex i = 0; i < setup->device->parameter_count; i++)
        ccd_parameters_reset(setup->parameters, i);
    return TRUE;
}

static void write_parameter(CcdJson json, const CcdParameters *parameters, CcdIndex index)
{
    const CcdParameter *parameter = &ccd_parameters_device(parameters)->parameters[index];
    const double value = ccd_parameters_value(parameters, index);
    const char *choice = ccd_choice_name(parameter->choices, parameter->choice_count, value);
    char number[G_ASCII_DTOSTR_BUF_SIZE];

    if (choice)
        ccd_json_set_string(json, "value", choice);
    else
        ccd_json_set(json, "value", g_ascii_formatd(number, sizeof number, "%.15g", value));
    ccd_json_remove(ccd_json_member(json, "basis"));
    ccd_json_remove(ccd_json_member(json, "source"));
    if (*ccd_parameters_source(parameters, index))
        ccd_json_set_string(json, "source", ccd_parameters_source(parameters, index));
}

gboolean ccd_part_take_parameters(CcdDocument *document, GError **error)
{
    const CcdSetup *setup = ccd_document_setup(document);
    g_autoptr(CcdJsonDocument) json = ccd_part_edit_begin(document, error);

    if (!json)
        return FALSE;
    for (CcdIndex i = 0; i < setup->device->parameter_count; i++) {
        if (ccd_parameters_is_set(setup->parameters, i))
            write_parameter(ccd_json_named(ccd_json_member(ccd_json_root(json), "parameters"),
                                           setup->device->parameters[i].name),
                            setup->parameters, i);
    }
    ccd_document_begin_drag(document); /* One step to undo */

    const gboolean done = ccd_part_edit_commit(document, json, error) &&
                          ccd_document_edit(document, reset_parameters, NULL, error);
    ccd_document_end_drag(document);
    return done;
}
