#include "cli/print.h"
#include "serial/write_text.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static void print_json(const CcdModel *model, json_object *json)
{
    const CcdParameters *const parameters = model->setup->parameters;

    json_object *const words = ccd_json_add_array(json, "words");
    for (CcdIndex i = 0; i < model->setup->device->word_count; i++) {
        json_object *const item = ccd_json_add_object(words, NULL);
        ccd_print_word_json(item, parameters, i, ccd_word_encode(parameters, i, model->values));
    }
    ccd_print_word_notes_json(json, parameters);
}

static gboolean go_together(const CcdWrite *a, const CcdWrite *b)
{
    return a->event == b->event && a->is_release == b->is_release;
}

/* One item for what is sent together. Its time is that of the last, which is the event's own. */
static void add_writes(json_object *list, const CcdModel *model, const CcdWrite *writes,
                       guint count)
{
    const CcdDevice *const device = model->setup->device;
    const gint64 rate = model->figures.ticks_per_second;
    const gboolean at_start = writes->event == CCD_WRITE_AT_START;
    const CcdEvent *const event = at_start ? NULL : model->setup->events->pdata[writes->event];
    g_auto(CcdWriteText) text = ccd_write_text(model, writes, CCD_SPELLING_NUMBER);
    json_object *const item = ccd_json_add_object(list, NULL);
    gboolean has_deadline = FALSE;
    CcdSpan window;

    for (guint i = 0; i < count && !has_deadline; i++)
        has_deadline = ccd_write_window(model, &writes[i], &window);
    ccd_json_add_number(item, "time_s", ccd_ticks_to_seconds(writes[count - 1].at, rate));
    ccd_json_add_number(item, "deadline_s",
                        has_deadline ? ccd_ticks_to_seconds(window.end, rate) : NAN);
    ccd_json_add_boolean(item, "deadline_is_assumed",
                         has_deadline && ccd_latch_is_assumed(model, writes->event, window.end));
    ccd_json_add_boolean(item, "at_start", at_start);
    ccd_json_add_string(item, "label",
                        at_start                                      ? text.time
                        : event->label != NULL && !writes->is_release ? event->label
                                                                      : text.meaning);

    json_object *const words = ccd_json_add_array(item, "words");
    json_object *const pins = ccd_json_add_object(item, "pins");
    for (const CcdWrite *write = writes; write < writes + count; write++) {
        if (write->setting == CCD_NONE)
            ccd_print_word_json(ccd_json_add_object(words, NULL), model->setup->parameters,
                                write->word, write->value);
        else
            ccd_json_add_setting(pins, NULL, &device->settings[write->setting],
                                 (gint32)write->value);
    }
}

static void print_sequence_json(const CcdModel *model, json_object *json)
{
    g_autoptr(GArray) all = ccd_writes_list(model);
    const CcdWrite *const writes = (gconstpointer)all->data;
    json_object *const list = ccd_json_add_array(json, "writes");

    for (guint first = 0, next = 1; first < all->len; first = next++) {
        while (next < all->len && go_together(&writes[first], &writes[next]))
            next++;
        add_writes(list, model, &writes[first], next - first);
    }
    ccd_print_word_notes_json(json, model->setup->parameters);
}

static gboolean run(CcdCall *call, GError **error)
{
    const char *name = NULL;
    const char *at = NULL;
    gboolean sequence = FALSE;
    CcdSpelling spelling = CCD_SPELLING_NUMBER;
    const GOptionEntry entries[] = {
        {"spelling", 0, 0, G_OPTION_ARG_STRING, &name,
         N_("hex (default), wire, spi-msb or spi-lsb"), N_("NAME")},
        {"at", 0, 0, G_OPTION_ARG_STRING, &at, N_("Use the settings in force at this position"),
         N_("POS")},
        {"sequence", 0, 0, G_OPTION_ARG_NONE, &sequence,
         N_("List every word and pin change, with its time and deadline"), NULL},
        G_OPTION_ENTRY_NULL,
    };

    if (!ccd_call_parse(call, entries, error))
        return FALSE;
    if (name != NULL && !ccd_spelling_parse(name, &spelling, error))
        return ccd_option_blame("--spelling", name, error);
    if (sequence && at != NULL)
        return ccd_fail(error, CCD_ERROR_BAD_VALUE,
                        _("--sequence lists the writes of every moment, so it takes no --at"));

    g_autoptr(CcdModel) model = ccd_call_model(call, NULL, at, error);
    if (model == NULL || (!sequence && !ccd_word_check_size(model->setup->device, 0, error)))
        return FALSE;
    ccd_print_diagnostics_as_messages(model->diagnostics, call);
    if (call->json) {
        (sequence ? print_sequence_json : print_json)(model, call->json);
        return TRUE;
    }

    g_autofree char *text =
        sequence ? ccd_spell_sequence(model, spelling)
                 : ccd_spell_settings(model->setup->parameters, model->values, CCD_NONE, spelling);
    g_string_append(call->out, text);
    if (!sequence && at == NULL && model->setup->events->len > 0)
        g_string_append_printf(call->out, "// %s\n",
                               _("These are only the starting words. --sequence lists the "
                                 "events’ words and pin changes too."));
    return TRUE;
}

const CcdCommand ccd_command_encode = {
    .name = "encode",
    .synopsis = N_("[FILE] [OPTION…]"),
    .summary = N_("Print the serial words to send"),
    .details = N_("As numbers, as bits in wire order, or as bytes for an SPI port that shifts the "
                  "MSB or the LSB first. The JSON has all four."),
    .examples =
        "  ccd-timing encode --device cxd2492r --set SMD=1 --set SHD=200 --spelling spi-msb\n"
        "  ccd-timing encode camera.json --sequence\n",
    .takes = CCD_TAKES_SETUP | CCD_TAKES_JSON,
    .max_arguments = 1,
    .run = run,
};
