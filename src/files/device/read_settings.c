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

static void read_latch(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdLatch *const latch = item;

    ccd_read_keys(reader, json, CCD_KEYS("name", "label", "basis", "source"));
    latch->name = ccd_read_new_name(reader, json, "name", CCD_LIST_LATCHES);
    latch->label = ccd_read_text(reader, json, "label", NULL);
    latch->basis = ccd_read_basis(reader, json, &latch->source);
}

static gboolean has_table(const CcdDeviceReader *reader)
{
    return reader->device->sequencer == &ccd_table_sequencer;
}

/* The table sequencer has one latch point, which a file need only list to give its source. */
static void read_latches(CcdDeviceReader *reader)
{
    CcdDevice *const device = reader->device;

    ccd_read_list(reader, reader->root, "latches", read_latch, sizeof(CcdLatch), &device->latches,
                  &device->latch_count);
    if (!has_table(reader))
        return;
    if (device->latch_count == 0) {
        CcdLatch *const latch = ccd_device_allocate(device, 1, sizeof *latch);
        *latch = (CcdLatch){CCD_TABLE_LATCH, _("at the start of the next field"),
                            device->built_in ? CCD_BASIS_ASSUMED : CCD_BASIS_USER, ""};
        device->latches = latch;
        device->latch_count = 1;
        ccd_device_add_name(device, CCD_LIST_LATCHES, latch->name);
    }
    if (device->latch_count != 1 ||
        g_ascii_strcasecmp(device->latches[0].name, CCD_TABLE_LATCH) != 0)
        ccd_read_refuse(reader, reader->root, "latches",
                        _("the table sequencer has one latch point, named “%s”"), CCD_TABLE_LATCH);
}

static void read_fixed(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdFixedBits *const fixed = item;
    const CcdDevice *const device = reader->device;
    const gint32 word_bits = device->words[device->word_count].bit_count;

    ccd_read_keys(
        reader, json,
        CCD_KEYS("name", "kind", "first_bit", "bits", "value", "rule", "basis", "source"));
    fixed->basis = ccd_read_basis(reader, json, &fixed->source);
    fixed->name = ccd_read_text(reader, json, "name", "");
    fixed->kind = ccd_read_enum(reader, json, "kind", ccd_fixed_kind_names, CCD_REQUIRED);
    fixed->first_bit =
        (guint8)ccd_read_integer(reader, json, "first_bit", 0, word_bits - 1, CCD_REQUIRED);
    fixed->bit_count = (guint8)ccd_read_integer(
        reader, json, "bits", 1, MIN(word_bits - fixed->first_bit, MAX_FIELD_BITS), CCD_REQUIRED);
    fixed->value =
        (guint64)ccd_read_integer(reader, json, "value", 0, (1 << fixed->bit_count) - 1, 0);
    fixed->rule = CCD_NONE;
    if (fixed->kind != CCD_FIXED_CHECKSUM) {
        ccd_read_none_of(reader, json, CCD_KEYS("rule"), _("this key is only for a checksum"));
        return;
    }
    fixed->rule = ccd_read_reference(reader, json, "rule", CCD_LIST_PARAMETERS);
    if (ccd_read_ok(reader) &&
        device->parameters[fixed->rule].choice_count != CCD_CHECKSUM_RULE_COUNT)
        ccd_read_refuse(reader, json, "rule", _("a checksum’s rule is a parameter with %d choices"),
                        CCD_CHECKSUM_RULE_COUNT);
}

static void read_word(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdWord *const word = item;

    ccd_read_keys(reader, json, CCD_KEYS("name", "label", "bits", "fixed"));
    word->name = ccd_read_new_name(reader, json, "name", CCD_LIST_WORDS);
    word->label = ccd_read_text(reader, json, "label", word->name);
    word->bit_count =
        (guint8)ccd_read_integer(reader, json, "bits", 1, MAX_WORD_BITS, CCD_REQUIRED);
    ccd_read_list(reader, json, "fixed", read_fixed, sizeof(CcdFixedBits), &word->fixed,
                  &word->fixed_count);
}

/* A count; or a time, as its count of steps. */
static gint32 read_value(CcdDeviceReader *reader, CcdJson json, const char *key,
                         const CcdSetting *setting, gint32 minimum, gint32 maximum, gint32 fallback)
{
    if (setting->unit != CCD_SETTING_TIME || !ccd_json_has(json, key))
        return ccd_read_integer(reader, json, key, minimum, maximum, fallback);

    const CcdJson time = ccd_read_required(reader, json, key, CCD_JSON_STRING);
    CcdSetting range = *setting;
    gint32 value = minimum;
    range.minimum = minimum;
    range.maximum = maximum;
    if (ccd_read_ok(reader) &&
        !ccd_setting_parse(&range, ccd_json_text(time), &value, reader->error))
        ccd_json_locate_error(time, reader->error);
    return value;
}

static void read_step(CcdDeviceReader *reader, CcdJson json, CcdSeconds *step)
{
    const CcdJson time = ccd_read_required(reader, json, "step", CCD_JSON_STRING);

    if (ccd_read_ok(reader) && !ccd_seconds_parse(ccd_json_text(time), step, reader->error))
        ccd_json_locate_error(time, reader->error);
    if (ccd_read_ok(reader) &&
        (double)step->numerator / (double)step->denominator < MIN_TIME_STEP_S)
        ccd_read_refuse(reader, json, "step", _("a step must be at least 1 ns"));
}

static void read_extent(CcdDeviceReader *reader, CcdJson json, CcdSetting *setting)
{
    const char *const only_for_options = _("this key is only for an option that has no “choices”");

    setting->word = CCD_NONE;
    setting->first_bit = CCD_NUMBER(0);
    if (setting->kind != CCD_SETTING_OPTION || setting->choice_count > 0)
        ccd_read_none_of(reader, json, CCD_KEYS("minimum", "unit", "step"), only_for_options);
    if (setting->kind == CCD_SETTING_FIELD) {
        ccd_read_none_of(reader, json, CCD_KEYS("maximum"),
                         _("a field’s range follows from its “bits”"));
        setting->word = ccd_read_reference(reader, json, "word", CCD_LIST_WORDS);
        setting->first_bit = ccd_read_number(reader, json, "first_bit", CCD_NUMBER_WHOLE);
        setting->bit_count = (guint8)ccd_read_integer(reader, json, "bits", 1, MAX_FIELD_BITS, 1);
        setting->maximum = (1 << setting->bit_count) - 1;
        return;
    }
    ccd_read_none_of(reader, json, CCD_KEYS("word", "first_bit", "bits"),
                     _("this key is only for a setting of the kind “field”"));
    setting->named_only = setting->kind == CCD_SETTING_OPTION && setting->choice_count > 0;
    if (setting->kind == CCD_SETTING_PIN || setting->named_only) {
        setting->maximum = setting->named_only ? setting->choice_count - 1 : 1;
        ccd_read_none_of(reader, json, CCD_KEYS("maximum"), only_for_options);
        return;
    }
    setting->unit = ccd_read_enum(reader, json, "unit", ccd_setting_unit_names, CCD_SETTING_COUNT);
    if (setting->unit == CCD_SETTING_TIME)
        read_step(reader, json, &setting->step);
    else
        ccd_read_none_of(reader, json, CCD_KEYS("step"),
                         _("this key is only for a setting of the unit “time”"));
    setting->maximum =
        read_value(reader, json, "maximum", setting, 1, MAX_OPTION_VALUE, CCD_REQUIRED);
    setting->minimum = read_value(reader, json, "minimum", setting, 0, setting->maximum, 0);
}

static void read_setting(CcdDeviceReader *reader, CcdJson json, gpointer item)
{
    CcdSetting *const setting = item;

    ccd_read_keys(reader, json,
                  CCD_KEYS("name", "label", "help", "kind", "word", "first_bit", "bits", "unit",
                           "step", "minimum", "maximum", "reset", "latch", "choices"));
    setting->name = ccd_read_new_name(reader, json, "name", CCD_LIST_SETTINGS);
    setting->label = ccd_read_text(reader, json, "label", setting->name);
    setting->help = ccd_read_text(reader, json, "help", "");
    setting->kind = ccd_read_enum(reader, json, "kind", ccd_setting_kind_names, CCD_REQUIRED);
    setting->choices = ccd_read_choices(reader, json, &setting->choice_count);
    read_extent(reader, json, setting);
    if (setting->choice_count > 0 && setting->choice_count != setting->maximum + 1)
        ccd_read_refuse(reader, json, "choices", _("expected a choice for each of the %d values"),
                        setting->maximum + 1);
    setting->reset_value = read_value(reader, json, "reset", setting, setting->minimum,
                                      setting->maximum, setting->minimum);
    setting->latch = ccd_read_link(reader, json, "latch", CCD_LIST_LATCHES);
    if (has_table(reader) && setting->kind != CCD_SETTING_PIN)
        setting->latch = 0;
}

void ccd_read_settings(CcdDeviceReader *reader)
{
    CcdDevice *const device = reader->device;

    read_latches(reader);
    ccd_read_array(reader, reader->root, "settings", 0, MAX_SETTINGS);
    ccd_read_list(reader, reader->root, "words", read_word, sizeof(CcdWord), &device->words,
                  &device->word_count);
    ccd_read_list(reader, reader->root, "settings", read_setting, sizeof(CcdSetting),
                  &device->settings, &device->setting_count);
}
