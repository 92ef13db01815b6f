#include "serial/write_text.h"

#include "base/quantity.h"
#include "base/text_file.h"
#include "device/serial_port.h"
#include "device/value_text.h"
#include "engine/meaning.h"

#include <glib/gi18n-lib.h>

/* Enough to place a write within its line, ten minutes from the start. */
#define TIME_DIGITS 8

static char *format_point(const CcdModel *model, CcdTicks time)
{
    return ccd_format_raster_point(ccd_timeline_locate(model->timeline, time).point);
}

static char *time_of(const CcdModel *model, const CcdWrite *write)
{
    if (write->event == CCD_WRITE_AT_START)
        return g_strdup(_("at the start"));

    const double seconds = ccd_ticks_to_seconds(write->at, model->figures.ticks_per_second);
    g_autofree char *point = format_point(model, write->at);
    g_autofree char *time =
        ccd_format_duration(seconds, seconds < 1 ? TIME_DIGITS - 3 : TIME_DIGITS);
    const CcdEvent *const event = model->setup->events->pdata[write->event];

    /* The user gave one of the two, and the other follows from the lengths of lines and fields. */
    if (model->assumptions.frame_rate->len == 0 && model->assumptions.line->len == 0)
        return g_strdup_printf("%s (%s)", point, time);
    return g_strdup_printf(event->at.kind == CCD_POSITION_RASTER ? "%s (≈ %s)" : "≈ %s (%s)", point,
                           time);
}

static char *deadline_of(const CcdModel *model, const CcdWrite *write)
{
    CcdSpan window;

    if (write->event == CCD_WRITE_AT_START)
        return g_strdup("");
    if (ccd_write_window(model, write, &window)) {
        g_autofree char *point = format_point(model, window.end);
        return g_strdup_printf(ccd_latch_is_assumed(model, write->event, window.end) ? _("by ≈ %s")
                                                                                     : _("by %s"),
                               point);
    }

    static const char *const fates[] = {
        [CCD_FATE_APPLIED] = N_("acts at once"),
        [CCD_FATE_OVERWRITTEN] = N_("overwritten"),
        [CCD_FATE_IGNORED] = N_("ignored"),
        [CCD_FATE_PENDING] = N_("never acts"),
    };
    const gboolean is_plain_pin = write->setting != CCD_NONE &&
                                  model->setup->device->settings[write->setting].latch == CCD_NONE;
    return g_strdup(
        _(fates[is_plain_pin ? CCD_FATE_APPLIED
                             : ccd_timeline_outcome(model->timeline, write->event)->fate]));
}

static void append_field(GString *text, const CcdSetting *field, gint32 value)
{
    g_autofree char *spelt = ccd_setting_to_text(field, value);

    g_string_append_printf(text, "%s%s=%s", text->len > 0 ? " " : "", field->name, spelt);
}

/* A word that is sent as it is names no fields, so those that it changes are given. */
static char *fields_of(const CcdModel *model, const CcdEvent *event, const CcdWrite *write)
{
    const CcdDevice *const device = model->setup->device;
    GString *const text = g_string_new(NULL);

    if (event->has_word && write->word != CCD_NONE) {
        const gint32 *const before = ccd_timeline_values_at(model->timeline, write->at - 1);
        g_autofree gint32 *after = g_memdup2(before, ccd_device_values_size(device));
        ccd_word_decode(model->setup->parameters, write->value, after);
        for (CcdIndex i = 0; i < device->setting_count; i++) {
            if (after[i] != before[i])
                append_field(text, &device->settings[i], after[i]);
        }
    }
    for (CcdIndex i = 0; write->setting == CCD_NONE && i < event->assignment_count; i++) {
        const CcdSetting *const field = &device->settings[event->assignments[i].setting];
        if (field->kind == CCD_SETTING_FIELD && field->word == write->word)
            append_field(text, field, event->assignments[i].value);
    }
    return g_string_free(text, FALSE);
}

static char *meaning_of(const CcdModel *model, const CcdWrite *write)
{
    const CcdDevice *const device = model->setup->device;
    const char *const name = write->setting != CCD_NONE ? device->settings[write->setting].label
                             : write->word != CCD_NONE  ? device->words[write->word].label
                                                        : _("Not a word of this part");

    const CcdEvent *const event =
        write->event == CCD_WRITE_AT_START ? NULL : model->setup->events->pdata[write->event];
    const gboolean has_label = event != NULL && event->label != NULL && *event->label != '\0';

    const CcdFlash *const flash = ccd_flashes_of_event(model->flashes, write->event);

    if (flash != NULL && flash->rise == write->at)
        return ccd_flash_describe(flash, model->figures.ticks_per_second);
    if (write->is_release)
        return g_strdup(_("End of the pulse"));
    if (write->setting != CCD_NONE && !has_label &&
        device->settings[write->setting].choice_count > 0)
        return g_strdup_printf("%s: %s", name,
                               device->settings[write->setting].choices[write->value].label);
    if (event == NULL)
        return g_strdup(name);

    g_autofree char *fields = fields_of(model, event, write);
    return g_strdup_printf("%s%s%s", has_label ? event->label : name, *fields ? ": " : "", fields);
}

static char *data_of(const CcdModel *model, const CcdWrite *write, CcdSpelling spelling)
{
    const CcdDevice *const device = model->setup->device;

    if (write->setting == CCD_NONE)
        return ccd_spell_word_briefly(model->setup->parameters,
                                      ccd_serial_bit_count(device, write->word), write->value,
                                      spelling);

    const CcdSetting *const setting = &device->settings[write->setting];
    if (setting->kind == CCD_SETTING_PIN && setting->maximum == 1)
        return g_strdup_printf(write->value ? _("%s high") : _("%s low"), setting->name);

    GString *const text = g_string_new(NULL);
    append_field(text, setting, (gint32)write->value);
    return g_string_free(text, FALSE);
}

CcdWriteText ccd_write_text(const CcdModel *model, const CcdWrite *write, CcdSpelling spelling)
{
    g_autofree char *meaning = meaning_of(model, write);
    g_autofree char *data = data_of(model, write, spelling);

    return (CcdWriteText){time_of(model, write), deadline_of(model, write), ccd_text_clean(meaning),
                          ccd_text_clean(data)};
}

void ccd_write_text_clear(CcdWriteText *text)
{
    g_free(text->time);
    g_free(text->deadline);
    g_free(text->meaning);
    g_free(text->data);
}

/* The time ends the line, since a label that ended in a backslash would hide the next from C. */
static void append_line(GString *out, const CcdModel *model, const CcdWrite *write,
                        CcdSpelling spelling)
{
    const CcdDevice *const device = model->setup->device;
    g_auto(CcdWriteText) text = ccd_write_text(model, write, spelling);

    if (write->setting == CCD_NONE) {
        g_autofree char *word =
            ccd_spell_word(model->setup->parameters, ccd_serial_bit_count(device, write->word),
                           write->value, spelling);
        g_string_append_printf(out, "%s  // %s [%s]", word,
                               write->word == CCD_NONE ? "?" : device->words[write->word].name,
                               ccd_spelling_name(spelling));
    } else {
        g_string_append_printf(out, "// %s", text.data);
    }
    g_string_append_printf(out, " | %s | %s%s%s\n", text.meaning, text.time,
                           *text.deadline ? ", " : "", text.deadline);
}

char *ccd_spell_sequence(const CcdModel *model, CcdSpelling spelling)
{
    g_autoptr(GArray) writes = ccd_writes_list(model);
    GString *const out = g_string_new(NULL);

    for (guint i = 0; i < writes->len; i++)
        append_line(out, model, &g_array_index(writes, CcdWrite, i), spelling);
    if (model->setup->events->len > 0)
        g_string_append_printf(out, "// %s\n",
                               _("Positions are FIELD:LINE:CLOCK, and a word’s is its strobe’s "
                                 "rise. Times rest on the model’s line and field lengths."));
    ccd_spelling_append_notes(out, model->setup->parameters, spelling);
    return g_string_free(out, FALSE);
}
