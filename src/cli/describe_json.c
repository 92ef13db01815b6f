#include "cli/describe.h"

#include "cli/print.h"
#include "device/value_text.h"
#include "device/word.h"

typedef void (*ItemWriter)(CcdJsonWriter *writer, const CcdParameters *parameters, CcdIndex index);

static void write_choices(CcdJsonWriter *writer, const CcdChoice *choices, CcdIndex count)
{
    if (count == 0)
        return;
    ccd_json_begin_array(writer, "choices", CCD_JSON_BLOCK);
    for (CcdIndex i = 0; i < count; i++) {
        ccd_json_begin_object(writer, NULL, CCD_JSON_INLINE);
        ccd_json_write_integer(writer, "value", choices[i].value);
        ccd_json_write_string(writer, "name", choices[i].name);
        ccd_json_write_string(writer, "label", choices[i].label);
        ccd_json_end(writer);
    }
    ccd_json_end(writer);
}

static void write_pin(CcdJsonWriter *writer, const CcdParameters *parameters, CcdIndex index)
{
    const CcdDevice *device = ccd_parameters_device(parameters);
    const CcdPin *pin = &device->pins[index];

    ccd_json_write_integer(writer, "number", pin->number);
    ccd_json_write_string(writer, "name", pin->name);
    ccd_json_write_string(writer, "direction", ccd_pin_direction_name(pin->direction));
    ccd_json_write_string(writer, "function", pin->function);
    ccd_json_write_string(writer, "supply", pin->supply);
    ccd_json_write_string(writer, "delay", pin->delay);
    ccd_json_write_string(writer, "signal",
                          pin->signal == CCD_NONE ? NULL : device->signals[pin->signal].name);
}

static void write_signal(CcdJsonWriter *writer, const CcdParameters *parameters, CcdIndex index)
{
    const CcdSignal *signal = &ccd_parameters_device(parameters)->signals[index];

    ccd_json_write_string(writer, "name", signal->name);
    ccd_json_write_string(writer, "help", signal->help);
    ccd_json_write_integer(writer, "levels", signal->level_count);
    ccd_json_write_boolean(writer, "pixel_rate", signal->pixel_rate);
    if (!signal->has_volts)
        return;
    ccd_json_begin_array(writer, "volts", CCD_JSON_INLINE);
    for (CcdLevel level = 0; level < signal->level_count; level++)
        ccd_json_write_number(writer, NULL,
                              ccd_parameters_number(parameters, signal->volts[level]));
    ccd_json_end(writer);
}

static void write_fixed_bits(CcdJsonWriter *writer, const CcdFixedBits *fixed)
{
    static const char *const kinds[] = {
        [CCD_FIXED_CHIP_ID] = "chip-id",
        [CCD_FIXED_CATEGORY] = "category",
        [CCD_FIXED_RESERVED] = "reserved",
        [CCD_FIXED_CHECKSUM] = "checksum",
    };

    ccd_json_begin_object(writer, NULL, CCD_JSON_INLINE);
    ccd_json_write_string(writer, "name", fixed->name);
    ccd_json_write_string(writer, "kind", kinds[fixed->kind]);
    ccd_json_write_integer(writer, "first_bit", fixed->first_bit);
    ccd_json_write_integer(writer, "bits", fixed->bit_count);
    if (fixed->kind != CCD_FIXED_CHECKSUM)
        ccd_json_write_integer(writer, "value", (gint64)fixed->value);
    ccd_json_end(writer);
}

static void write_word(CcdJsonWriter *writer, const CcdParameters *parameters, CcdIndex index)
{
    const CcdDevice *device = ccd_parameters_device(parameters);
    const CcdWord *word = &device->words[index];

    ccd_json_write_string(writer, "name", word->name);
    ccd_json_write_string(writer, "label", word->label);
    ccd_json_write_integer(writer, "bits", word->bit_count);
    ccd_json_begin_array(writer, "fields", CCD_JSON_INLINE);
    for (CcdIndex i = 0; i < device->setting_count; i++) {
        if (device->settings[i].kind == CCD_SETTING_FIELD && device->settings[i].word == index)
            ccd_json_write_string(writer, NULL, device->settings[i].name);
    }
    ccd_json_end(writer);
    ccd_json_begin_array(writer, "fixed", CCD_JSON_BLOCK);
    for (CcdIndex i = 0; i < word->fixed_count; i++)
        write_fixed_bits(writer, &word->fixed[i]);
    ccd_json_end(writer);
}

static void write_setting(CcdJsonWriter *writer, const CcdParameters *parameters, CcdIndex index)
{
    static const char *const kinds[] = {
        [CCD_SETTING_FIELD] = "field",
        [CCD_SETTING_PIN] = "pin",
        [CCD_SETTING_OPTION] = "option",
    };
    const CcdDevice *device = ccd_parameters_device(parameters);
    const CcdSetting *setting = &device->settings[index];

    ccd_json_write_string(writer, "name", setting->name);
    ccd_json_write_string(writer, "label", setting->label);
    ccd_json_write_string(writer, "help", setting->help);
    ccd_json_write_string(writer, "kind", kinds[setting->kind]);
    ccd_json_write_integer(writer, "minimum", 0);
    ccd_json_write_integer(writer, "maximum", setting->maximum);
    ccd_print_setting_json(writer, "reset", setting, setting->reset_value);
    if (setting->kind == CCD_SETTING_FIELD) {
        ccd_json_write_string(writer, "word", device->words[setting->word].name);
        ccd_json_write_integer(writer, "first_bit", ccd_word_first_bit(parameters, index));
        ccd_json_write_integer(writer, "bits", setting->bit_count);
    }
    ccd_json_write_string(writer, "latch",
                          setting->latch == CCD_NONE ? NULL : device->latches[setting->latch].name);
    write_choices(writer, setting->choices, setting->choice_count);
}

static void write_latch(CcdJsonWriter *writer, const CcdParameters *parameters, CcdIndex index)
{
    const CcdLatch *latch = &ccd_parameters_device(parameters)->latches[index];

    ccd_json_write_string(writer, "name", latch->name);
    ccd_json_write_string(writer, "label", latch->label);
    ccd_json_write_string(writer, "basis", ccd_basis_name(latch->basis));
    ccd_json_write_string(writer, "source", latch->source);
}

static void write_parameter(CcdJsonWriter *writer, const CcdParameters *parameters, CcdIndex index)
{
    const CcdParameter *parameter = &ccd_parameters_device(parameters)->parameters[index];
    const char *choice =
        ccd_choice_name(parameter->choices, parameter->choice_count, parameter->value);

    ccd_json_write_string(writer, "name", parameter->name);
    ccd_json_write_string(writer, "label", parameter->label);
    ccd_json_write_string(writer, "group", parameter->group);
    if (choice)
        ccd_json_write_string(writer, "value", choice);
    else
        ccd_json_write_number(writer, "value", parameter->value);
    ccd_json_write_string(writer, "unit", ccd_unit_name(parameter->unit));
    ccd_json_write_number(writer, "minimum", parameter->minimum);
    ccd_json_write_number(writer, "maximum", parameter->maximum);
    ccd_json_write_number(writer, "step", parameter->step);
    ccd_json_write_string(writer, "basis", ccd_basis_name(parameter->basis));
    ccd_json_write_string(writer, "source", parameter->source);
    write_choices(writer, parameter->choices, parameter->choice_count);
    if (!parameter->limit.code)
        return;
    ccd_json_begin_object(writer, "limit", CCD_JSON_INLINE);
    ccd_json_write_string(writer, "code", parameter->limit.code);
    ccd_json_write_number(writer, "minimum", parameter->limit.minimum);
    ccd_json_write_number(writer, "maximum", parameter->limit.maximum);
    ccd_json_write_string(writer, "source", parameter->limit.source);
    ccd_json_end(writer);
}

static void write_chart(CcdJsonWriter *writer, const CcdParameters *parameters, CcdIndex index)
{
    const CcdChartPreset *chart = &ccd_parameters_device(parameters)->charts[index];

    ccd_json_write_string(writer, "id", chart->id);
    ccd_json_write_string(writer, "title", chart->title);
}

void ccd_describe_json(const CcdParameters *parameters, CcdJsonWriter *writer)
{
    const CcdDevice *device = ccd_parameters_device(parameters);
    const struct {
        const char *key;
        CcdIndex count;
        ItemWriter write;
    } lists[] = {
        {"pins", device->pin_count, write_pin},
        {"signals", device->signal_count, write_signal},
        {"words", device->word_count, write_word},
        {"settings", device->setting_count, write_setting},
        {"latches", device->latch_count, write_latch},
        {"parameters", device->parameter_count, write_parameter},
        {"charts", device->chart_count, write_chart},
    };

    ccd_json_begin_object(writer, NULL, CCD_JSON_BLOCK);
    ccd_json_write_string(writer, "id", device->id);
    ccd_json_write_string(writer, "name", device->name);
    ccd_json_write_string(writer, "summary", device->summary);
    ccd_json_write_string(writer, "notice", device->notice);
    for (gsize list = 0; list < G_N_ELEMENTS(lists); list++) {
        ccd_json_begin_array(writer, lists[list].key, CCD_JSON_BLOCK);
        for (CcdIndex i = 0; i < lists[list].count; i++) {
            ccd_json_begin_object(writer, NULL, CCD_JSON_BLOCK);
            lists[list].write(writer, parameters, i);
            ccd_json_end(writer);
        }
        ccd_json_end(writer);
    }
    ccd_json_end(writer);
}
