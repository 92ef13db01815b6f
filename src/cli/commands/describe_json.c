#include "cli/commands/describe.h"

#include "cli/print.h"
#include "device/value_text.h"
#include "device/word.h"

typedef void (*ItemWriter)(json_object *json, const CcdParameters *parameters, CcdIndex index);

static void write_choices(json_object *json, const CcdChoice *choices, CcdIndex count)
{
    if (count == 0)
        return;
    json_object *const list = ccd_json_add_array(json, "choices");
    for (CcdIndex i = 0; i < count; i++) {
        json_object *const item = ccd_json_add_object(list, NULL);
        ccd_json_add_integer(item, "value", choices[i].value);
        ccd_json_add_string(item, "name", choices[i].name);
        ccd_json_add_string(item, "label", choices[i].label);
    }
}

static void write_pin(json_object *json, const CcdParameters *parameters, CcdIndex index)
{
    const CcdDevice *device = ccd_parameters_device(parameters);
    const CcdPin *pin = &device->pins[index];

    ccd_json_add_integer(json, "number", pin->number);
    ccd_json_add_string(json, "name", pin->name);
    ccd_json_add_string(json, "direction", ccd_pin_direction_names[pin->direction]);
    ccd_json_add_string(json, "function", pin->function);
    ccd_json_add_string(json, "supply", pin->supply);
    ccd_json_add_string(json, "delay", pin->delay);
    ccd_json_add_string(json, "signal",
                        pin->signal == CCD_NONE ? NULL : device->signals[pin->signal].name);
}

static void write_signal(json_object *json, const CcdParameters *parameters, CcdIndex index)
{
    const CcdSignal *signal = &ccd_parameters_device(parameters)->signals[index];

    ccd_json_add_string(json, "name", signal->name);
    ccd_json_add_string(json, "help", signal->help);
    ccd_json_add_integer(json, "levels", signal->level_count);
    ccd_json_add_boolean(json, "pixel_rate", signal->pixel_rate);
    if (!signal->has_volts)
        return;
    json_object *const volts = ccd_json_add_array(json, "volts");
    for (CcdLevel level = 0; level < signal->level_count; level++)
        ccd_json_add_number(volts, NULL, ccd_parameters_number(parameters, signal->volts[level]));
}

static void write_fixed_bits(json_object *json, const CcdFixedBits *fixed)
{

    json_object *const item = ccd_json_add_object(json, NULL);

    ccd_json_add_string(item, "name", fixed->name);
    ccd_json_add_string(item, "kind", ccd_fixed_kind_names[fixed->kind]);
    ccd_json_add_integer(item, "first_bit", fixed->first_bit);
    ccd_json_add_integer(item, "bits", fixed->bit_count);
    if (fixed->kind != CCD_FIXED_CHECKSUM)
        ccd_json_add_integer(item, "value", (gint64)fixed->value);
}

static void write_word(json_object *json, const CcdParameters *parameters, CcdIndex index)
{
    const CcdDevice *device = ccd_parameters_device(parameters);
    const CcdWord *word = &device->words[index];

    ccd_json_add_string(json, "name", word->name);
    ccd_json_add_string(json, "label", word->label);
    ccd_json_add_integer(json, "bits", word->bit_count);
    json_object *const fields = ccd_json_add_array(json, "fields");
    for (CcdIndex i = 0; i < device->setting_count; i++) {
        if (device->settings[i].kind == CCD_SETTING_FIELD && device->settings[i].word == index)
            ccd_json_add_string(fields, NULL, device->settings[i].name);
    }
    json_object *const fixed = ccd_json_add_array(json, "fixed");
    for (CcdIndex i = 0; i < word->fixed_count; i++)
        write_fixed_bits(fixed, &word->fixed[i]);
}

static void write_setting(json_object *json, const CcdParameters *parameters, CcdIndex index)
{

    const CcdDevice *device = ccd_parameters_device(parameters);
    const CcdSetting *setting = &device->settings[index];

    ccd_json_add_string(json, "name", setting->name);
    ccd_json_add_string(json, "label", setting->label);
    ccd_json_add_string(json, "help", setting->help);
    ccd_json_add_string(json, "kind", ccd_setting_kind_names[setting->kind]);
    ccd_json_add_string(json, "unit", ccd_setting_unit_names[setting->unit]);
    if (setting->unit == CCD_SETTING_TIME)
        ccd_json_add_number(json, "step_s",
                            (double)setting->step.numerator / (double)setting->step.denominator);
    ccd_json_add_integer(json, "minimum", setting->minimum);
    ccd_json_add_integer(json, "maximum", setting->maximum);
    ccd_print_setting_json(json, "reset", setting, setting->reset_value);
    if (setting->kind == CCD_SETTING_FIELD) {
        ccd_json_add_string(json, "word", device->words[setting->word].name);
        ccd_json_add_integer(json, "first_bit", ccd_word_first_bit(parameters, index));
        ccd_json_add_integer(json, "bits", setting->bit_count);
    }
    ccd_json_add_string(json, "latch",
                        setting->latch == CCD_NONE ? NULL : device->latches[setting->latch].name);
    write_choices(json, setting->choices, setting->choice_count);
}

static void write_latch(json_object *json, const CcdParameters *parameters, CcdIndex index)
{
    const CcdLatch *latch = &ccd_parameters_device(parameters)->latches[index];

    ccd_json_add_string(json, "name", latch->name);
    ccd_json_add_string(json, "label", latch->label);
    ccd_json_add_string(json, "basis", ccd_basis_name(latch->basis));
    ccd_json_add_string(json, "source", latch->source);
}

static void write_parameter(json_object *json, const CcdParameters *parameters, CcdIndex index)
{
    const CcdParameter *parameter = &ccd_parameters_device(parameters)->parameters[index];
    const char *choice =
        ccd_choice_name(parameter->choices, parameter->choice_count, parameter->value);

    ccd_json_add_string(json, "name", parameter->name);
    ccd_json_add_string(json, "label", parameter->label);
    ccd_json_add_string(json, "group", parameter->group);
    if (choice)
        ccd_json_add_string(json, "value", choice);
    else
        ccd_json_add_number(json, "value", parameter->value);
    ccd_json_add_string(json, "unit", ccd_unit_names[parameter->unit]);
    ccd_json_add_number(json, "minimum", parameter->minimum);
    ccd_json_add_number(json, "maximum", parameter->maximum);
    ccd_json_add_number(json, "step", parameter->step);
    ccd_json_add_string(json, "basis", ccd_basis_name(parameter->basis));
    ccd_json_add_string(json, "source", parameter->source);
    write_choices(json, parameter->choices, parameter->choice_count);
    if (!parameter->limit.code)
        return;
    json_object *const limit = ccd_json_add_object(json, "limit");
    ccd_json_add_string(limit, "code", parameter->limit.code);
    ccd_json_add_number(limit, "minimum", parameter->limit.minimum);
    ccd_json_add_number(limit, "maximum", parameter->limit.maximum);
    ccd_json_add_string(limit, "source", parameter->limit.source);
}

static void write_chart(json_object *json, const CcdParameters *parameters, CcdIndex index)
{
    const CcdChartPreset *chart = &ccd_parameters_device(parameters)->charts[index];

    ccd_json_add_string(json, "id", chart->id);
    ccd_json_add_string(json, "title", chart->title);
}

void ccd_describe_json(const CcdParameters *parameters, json_object *json)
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

    ccd_json_add_string(json, "id", device->id);
    ccd_json_add_string(json, "name", device->name);
    ccd_json_add_string(json, "summary", device->summary);
    ccd_json_add_string(json, "notice", device->notice);
    for (gsize list = 0; list < G_N_ELEMENTS(lists); list++) {
        json_object *const items = ccd_json_add_array(json, lists[list].key);

        for (CcdIndex i = 0; i < lists[list].count; i++)
            lists[list].write(ccd_json_add_object(items, NULL), parameters, i);
    }
}
