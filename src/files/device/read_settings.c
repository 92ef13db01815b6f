#include "chips/table/table.h"
#include "device/value_text.h"
#include "device/word.h"
#include "files/device/reader.h"

#include <glib/gi18n-lib.h>

#define MAX_WORD_BITS 64
#define MAX_FIELD_BITS 30
#define MIN_TIME_STEP_S 1e-9
#define MAX_SETTINGS 256
#define MAX_OPTION_VALUE 1000000000

static gboolean read_latch(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdLatch *const latch = item;

    return ccd_read_keys(reader, json, CCD_KEYS("name", "label", "basis", "source")) &&
           ccd_read_new_name(reader, ccd_json_member(json, "name"), CCD_LIST_LATCHES,
                             &latch->name) &&
           ccd_read_text(reader, json, "label", NULL, &latch->label) &&
           ccd_read_basis(reader, json, &latch->basis, &latch->source);
}

static gboolean has_table(const CcdDeviceReader *reader)
{
    return reader->device->sequencer == &ccd_table_sequencer;
}

/* The table sequencer has one latch point, which a file need only list to give its source. */
static gboolean read_latches(CcdDeviceReader *reader)
{
    CcdDevice *const device = reader->device;
    const CcdJson list = ccd_json_member(reader->root, "latches");

    if (!ccd_read_list(reader, list, read_latch, sizeof(CcdLatch), &device->latches,
                       &device->latch_count))
        return FALSE;
    if (!has_table(reader))
        return TRUE;
    if (device->latch_count == 0) {
        CcdLatch *const latch = ccd_device_allocate(device, 1, sizeof *latch);
        *latch =
            (CcdLatch){CCD_TABLE_LATCH, _("at the start of the next field"), CCD_BASIS_USER, ""};
        device->latches = latch;
        device->latch_count = 1;
        ccd_device_add_name(device, CCD_LIST_LATCHES, latch->name);
    }
    return (device->latch_count == 1 &&
            g_ascii_strcasecmp(device->latches[0].name, CCD_TABLE_LATCH) == 0) ||
           ccd_json_fail(list, reader->error, CCD_ERROR_BAD_VALUE,
                         _("the table sequencer has one latch point, named “%s”"), CCD_TABLE_LATCH);
}

static gboolean read_checksum_rule(CcdDeviceReader *reader, CcdJson json, CcdIndex *rule)
{
    if (!ccd_read_reference(reader, json, CCD_LIST_PARAMETERS, rule))
        return FALSE;
    return reader->device->parameters[*rule].choice_count == CCD_CHECKSUM_RULE_COUNT ||
           ccd_json_fail(json, reader->error, CCD_ERROR_BAD_VALUE,
                         _("a checksum’s rule is a parameter with %d choices"),
                         CCD_CHECKSUM_RULE_COUNT);
}

static gboolean read_fixed(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdFixedBits *const fixed = item;
    const gint32 word_bits = reader->device->words[reader->device->word_count].bit_count;
    gint32 kind;
    gint32 first;
    gint32 bits;
    gint32 value;

    if (!ccd_read_keys(
            reader, json,
            CCD_KEYS("name", "kind", "first_bit", "bits", "value", "rule", "basis", "source")) ||
        !ccd_read_basis(reader, json, &fixed->basis, &fixed->source) ||
        !ccd_read_text(reader, json, "name", "", &fixed->name) ||
        !ccd_read_enum(reader, ccd_json_member(json, "kind"),
                       CCD_KEYS("chip-id", "category", "reserved", "checksum"), CCD_REQUIRED,
                       &kind) ||
        !ccd_read_integer(reader, ccd_json_member(json, "first_bit"), 0, word_bits - 1,
                          CCD_REQUIRED, &first) ||
        !ccd_read_integer(reader, ccd_json_member(json, "bits"), 1,
                          MIN(word_bits - first, MAX_FIELD_BITS), CCD_REQUIRED, &bits) ||
        !ccd_read_integer(reader, ccd_json_member(json, "value"), 0, (1 << bits) - 1, 0, &value))
        return FALSE;

    fixed->kind = (CcdFixedKind)kind;
    fixed->first_bit = (guint8)first;
    fixed->bit_count = (guint8)bits;
    fixed->value = (guint64)value;
    fixed->rule = CCD_NONE;
    if (fixed->kind == CCD_FIXED_CHECKSUM)
        return read_checksum_rule(reader, ccd_json_member(json, "rule"), &fixed->rule);
    return ccd_read_none_of(reader, json, CCD_KEYS("rule"), _("this key is only for a checksum"));
}

static gboolean read_word(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdWord *const word = item;
    gint32 bits;

    if (!ccd_read_keys(reader, json, CCD_KEYS("name", "label", "bits", "fixed")) ||
        !ccd_read_new_name(reader, ccd_json_member(json, "name"), CCD_LIST_WORDS, &word->name) ||
        !ccd_read_text(reader, json, "label", word->name, &word->label) ||
        !ccd_read_integer(reader, ccd_json_member(json, "bits"), 1, MAX_WORD_BITS, CCD_REQUIRED,
                          &bits))
        return FALSE;
    word->bit_count = (guint8)bits;
    return ccd_read_list(reader, ccd_json_member(json, "fixed"), read_fixed, sizeof(CcdFixedBits),
                         &word->fixed, &word->fixed_count);
}

static gboolean read_field_bits(CcdDeviceReader *reader, CcdJson json, CcdSetting *setting)
{
    gint32 bits;

    if (!ccd_read_reference(reader, ccd_json_member(json, "word"), CCD_LIST_WORDS,
                            &setting->word) ||
        !ccd_read_number(reader, ccd_json_member(json, "first_bit"), CCD_NUMBER_WHOLE,
                         &setting->first_bit) ||
        !ccd_read_integer(reader, ccd_json_member(json, "bits"), 1, MAX_FIELD_BITS, 1, &bits))
        return FALSE;
    setting->bit_count = (guint8)bits;
    setting->maximum = (1 << bits) - 1;
    return TRUE;
}

/* A count; or a time, as its count of steps. */
static gboolean read_value(CcdDeviceReader *reader, CcdJson json, const CcdSetting *setting,
                           gint32 minimum, gint32 maximum, gint32 fallback, gint32 *value)
{
    const char *text = NULL;
    gint64 steps = 0;

    if (setting->unit != CCD_SETTING_TIME || !ccd_json_exists(json))
        return ccd_read_integer(reader, json, minimum, maximum, fallback, value);
    if (!ccd_json_get_string(json, &text, reader->error))
        return FALSE;

    CcdSetting range = *setting;
    range.minimum = minimum;
    range.maximum = maximum;
    if (!ccd_setting_parse_steps(setting, text, &steps, reader->error) ||
        !ccd_setting_check(&range, steps, reader->error))
        return ccd_json_locate_error(json, reader->error);
    *value = (gint32)steps;
    return TRUE;
}

static gboolean read_unit(CcdDeviceReader *reader, CcdJson json, CcdSetting *setting)
{
    const CcdJson step = ccd_json_member(json, "step");
    const char *text = NULL;
    gint32 unit;

    if (!ccd_read_enum(reader, ccd_json_member(json, "unit"), ccd_setting_unit_names,
                       CCD_SETTING_COUNT, &unit))
        return FALSE;
    setting->unit = (CcdSettingUnit)unit;
    if (setting->unit != CCD_SETTING_TIME)
        return ccd_read_none_of(reader, json, CCD_KEYS("step"),
                                _("this key is only for a setting of the unit “time”"));
    if (!ccd_json_get_string(step, &text, reader->error))
        return FALSE;
    if (!ccd_seconds_parse(text, &setting->step, reader->error))
        return ccd_json_locate_error(step, reader->error);
    return (double)setting->step.numerator / (double)setting->step.denominator >= MIN_TIME_STEP_S ||
           ccd_json_fail(step, reader->error, CCD_ERROR_BAD_VALUE, "%s",
                         _("a step must be at least 1 ns"));
}

static gboolean read_extent(CcdDeviceReader *reader, CcdJson json, CcdSetting *setting)
{
    setting->word = CCD_NONE;
    setting->first_bit.parameter = CCD_NONE;
    if ((setting->kind != CCD_SETTING_OPTION || setting->choice_count > 0) &&
        !ccd_read_none_of(reader, json, CCD_KEYS("minimum", "unit", "step"),
                          _("this key is only for an option that has no “choices”")))
        return FALSE;
    if (setting->kind == CCD_SETTING_FIELD)
        return ccd_read_none_of(reader, json, CCD_KEYS("maximum"),
                                _("a field’s range follows from its “bits”")) &&
               read_field_bits(reader, json, setting);
    if (!ccd_read_none_of(reader, json, CCD_KEYS("word", "first_bit", "bits"),
                          _("this key is only for a setting of the kind “field”")))
        return FALSE;

    setting->named_only = setting->kind == CCD_SETTING_OPTION && setting->choice_count > 0;
    if (setting->kind == CCD_SETTING_PIN || setting->named_only) {
        setting->maximum = setting->named_only ? setting->choice_count - 1 : 1;
        return ccd_read_none_of(reader, json, CCD_KEYS("maximum"),
                                _("this key is only for an option that has no “choices”"));
    }
    return read_unit(reader, json, setting) &&
           read_value(reader, ccd_json_member(json, "maximum"), setting, 1, MAX_OPTION_VALUE,
                      CCD_REQUIRED, &setting->maximum) &&
           read_value(reader, ccd_json_member(json, "minimum"), setting, 0, setting->maximum, 0,
                      &setting->minimum);
}

static gboolean read_setting(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdSetting *const setting = item;
    const CcdJson choices = ccd_json_member(json, "choices");
    const CcdJson latch = ccd_json_member(json, "latch");
    gint32 kind;

    if (!ccd_read_keys(reader, json,
                       CCD_KEYS("name", "label", "help", "kind", "word", "first_bit", "bits",
                                "unit", "step", "minimum", "maximum", "reset", "latch",
                                "choices")) ||
        !ccd_read_new_name(reader, ccd_json_member(json, "name"), CCD_LIST_SETTINGS,
                           &setting->name) ||
        !ccd_read_text(reader, json, "label", setting->name, &setting->label) ||
        !ccd_read_text(reader, json, "help", "", &setting->help) ||
        !ccd_read_enum(reader, ccd_json_member(json, "kind"), CCD_KEYS("field", "pin", "option"),
                       CCD_REQUIRED, &kind) ||
        !ccd_read_choices(reader, choices, &setting->choices, &setting->choice_count))
        return FALSE;

    setting->kind = (CcdSettingKind)kind;
    setting->latch = has_table(reader) && setting->kind != CCD_SETTING_PIN ? 0 : CCD_NONE;
    if (!read_extent(reader, json, setting))
        return FALSE;
    if (setting->choice_count > 0 && setting->choice_count != setting->maximum + 1)
        return ccd_json_fail(choices, reader->error, CCD_ERROR_BAD_VALUE,
                             _("expected a choice for each of the %d values"),
                             setting->maximum + 1);
    return read_value(reader, ccd_json_member(json, "reset"), setting, setting->minimum,
                      setting->maximum, setting->minimum, &setting->reset_value) &&
           (!ccd_json_exists(latch) ||
            ccd_read_reference(reader, latch, CCD_LIST_LATCHES, &setting->latch));
}

gboolean ccd_read_settings(CcdDeviceReader *reader)
{
    CcdDevice *const device = reader->device;

    return read_latches(reader) &&
           ccd_read_length(reader, ccd_json_member(reader->root, "settings"), 0, MAX_SETTINGS) &&
           ccd_read_list(reader, ccd_json_member(reader->root, "words"), read_word, sizeof(CcdWord),
                         &device->words, &device->word_count) &&
           ccd_read_list(reader, ccd_json_member(reader->root, "settings"), read_setting,
                         sizeof(CcdSetting), &device->settings, &device->setting_count);
}
