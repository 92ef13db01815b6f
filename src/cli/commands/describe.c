#include "cli/print.h"
#include "device/value_text.h"
#include "device/word.h"
#include "files/catalog.h"

#include <glib/gi18n-lib.h>

static void print_pins(const CcdDevice *device, GString *out)
{
    const char *directions[] = {
        [CCD_PIN_INPUT] = _("Input"),   [CCD_PIN_OUTPUT] = C_("pin", "Output"),
        [CCD_PIN_BOTH] = _("Both"),     [CCD_PIN_POWER] = C_("pin", "Power"),
        [CCD_PIN_UNUSED] = _("Unused"),
    };
    const char *headings[] = {_("Pin"), _("Name"), _("Direction"), _("Function")};
    g_autoptr(CcdTable) table = ccd_table_new(G_N_ELEMENTS(headings), headings);

    for (CcdIndex i = 0; i < device->pin_count; i++) {
        const CcdPin *pin = &device->pins[i];
        g_autofree char *number = g_strdup_printf("%d", pin->number);

        ccd_table_add(table, number, pin->name, directions[pin->direction], pin->function);
    }
    ccd_table_append(table, _("Pins"), out);
}

static void print_signals(const CcdDevice *device, GString *out)
{
    const char *headings[] = {_("Name"), _("Levels"), _("Pixel rate"), _("What it does")};
    g_autoptr(CcdTable) table = ccd_table_new(G_N_ELEMENTS(headings), headings);

    for (CcdIndex i = 0; i < device->signal_count; i++) {
        const CcdSignal *signal = &device->signals[i];
        g_autofree char *levels = g_strdup_printf("%d", signal->level_count);

        ccd_table_add(table, signal->name, levels, signal->pixel_rate ? _("Yes") : NULL,
                      signal->help);
    }
    ccd_table_append(table, _("Signals (for --signals)"), out);
}

static char *format_bits(int first, int count)
{
    if (count == 1)
        return g_strdup_printf("D%02d", first);
    return g_strdup_printf("D%02d–D%02d", first, first + count - 1);
}

static void add_fixed_bits(CcdTable *table, const CcdFixedBits *fixed)
{
    const char *kinds[] = {
        [CCD_FIXED_CHIP_ID] = _("Chip ID"),
        [CCD_FIXED_CATEGORY] = _("Category"),
        [CCD_FIXED_RESERVED] = _("Reserved"),
        [CCD_FIXED_CHECKSUM] = _("Checksum"),
    };
    g_autofree char *bits = format_bits(fixed->first_bit, fixed->bit_count);
    g_autofree char *note = fixed->basis == CCD_BASIS_ASSUMED
                                ? g_strdup_printf(_(" (assumed). %s"), fixed->source)
                                : g_strdup("");
    g_autofree char *text =
        g_strdup_printf("%s: 0x%" G_GINT64_MODIFIER "X%s", kinds[fixed->kind], fixed->value, note);

    ccd_table_add(table, bits, fixed->name,
                  fixed->kind == CCD_FIXED_CHECKSUM ? kinds[fixed->kind] : text);
}

static void add_bits_starting_at(CcdTable *table, const CcdParameters *parameters, CcdIndex word,
                                 int bit)
{
    const CcdDevice *device = ccd_parameters_device(parameters);

    for (CcdIndex i = 0; i < device->words[word].fixed_count; i++) {
        if (device->words[word].fixed[i].first_bit == bit)
            add_fixed_bits(table, &device->words[word].fixed[i]);
    }
    for (CcdIndex i = 0; i < device->setting_count; i++) {
        const CcdSetting *setting = &device->settings[i];

        if (setting->kind != CCD_SETTING_FIELD || setting->word != word ||
            ccd_word_first_bit(parameters, i) != bit)
            continue;

        g_autofree char *bits = format_bits(bit, setting->bit_count);
        CcdIndex place = setting->first_bit.parameter;
        gboolean assumed =
            place != CCD_NONE && ccd_parameters_basis(parameters, place) == CCD_BASIS_ASSUMED;
        g_autofree char *qualified =
            g_strdup_printf(_("%s (its place is assumed)"), setting->label);

        ccd_table_add(table, bits, setting->name, assumed ? qualified : setting->label);
    }
}

static void print_words(const CcdParameters *parameters, GString *out)
{
    const CcdDevice *device = ccd_parameters_device(parameters);

    for (CcdIndex i = 0; i < device->word_count; i++) {
        const CcdWord *word = &device->words[i];
        g_autoptr(CcdTable) table = ccd_table_new(3, NULL);
        g_autofree char *title = g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "Word “%s”, %d bit",
                                                             "Word “%s”, %d bits", word->bit_count),
                                                 word->name, word->bit_count);

        for (int bit = 0; bit < word->bit_count; bit++)
            add_bits_starting_at(table, parameters, i, bit);
        ccd_table_append(table, title, out);
    }
}

static void print_settings(const CcdDevice *device, GString *out)
{
    const char *headings[] = {_("Name"), _("Range"), _("Reset"), _("Latch"), _("What it does")};
    g_autoptr(CcdTable) table = ccd_table_new(G_N_ELEMENTS(headings), headings);

    for (CcdIndex i = 0; i < device->setting_count; i++) {
        const CcdSetting *setting = &device->settings[i];
        g_autofree char *minimum = ccd_setting_to_number_text(setting, setting->minimum);
        g_autofree char *maximum = ccd_setting_to_number_text(setting, setting->maximum);
        g_autofree char *range = g_strdup_printf("%s–%s", minimum, maximum);
        g_autofree char *reset = ccd_setting_to_text(setting, setting->reset_value);

        ccd_table_add(table, setting->name, setting->named_only ? NULL : range, reset,
                      setting->latch == CCD_NONE ? NULL : device->latches[setting->latch].name,
                      setting->help);
        for (CcdIndex k = 0; k < setting->choice_count; k++) {
            const CcdChoice *choice = &setting->choices[k];
            g_autofree char *text =
                setting->named_only
                    ? g_strdup_printf("%s: %s", choice->name, choice->label)
                    : g_strdup_printf("%d, %s: %s", choice->value, choice->name, choice->label);

            ccd_table_add(table, NULL, NULL, NULL, NULL, text);
        }
    }
    ccd_table_append(table, _("Settings (for --set)"), out);
}

static void print_latches(const CcdDevice *device, GString *out)
{
    const char *headings[] = {_("Name"), _("Basis"), _("Takes effect")};
    g_autoptr(CcdTable) table = ccd_table_new(G_N_ELEMENTS(headings), headings);

    for (CcdIndex i = 0; i < device->latch_count; i++) {
        const CcdLatch *latch = &device->latches[i];

        ccd_table_add(table, latch->name, ccd_basis_label(latch->basis), latch->label);
    }
    ccd_table_append(table, _("Latches"), out);
}

static char *format_range(const CcdParameter *parameter)
{
    if (parameter->choice_count > 0) {
        g_autoptr(GString) names = g_string_new(NULL);

        for (CcdIndex i = 0; i < parameter->choice_count; i++)
            ccd_list_append(names, "%s", parameter->choices[i].name);
        return g_strdup_printf(_("%s (one of: %s)"), parameter->label, names->str);
    }

    g_autofree char *minimum = ccd_format_parameter(parameter, parameter->minimum);
    g_autofree char *maximum = ccd_format_parameter(parameter, parameter->maximum);

    return g_strdup_printf(_("%s (%s to %s)"), parameter->label, minimum, maximum);
}

static void print_parameters(const CcdDevice *device, GString *out)
{
    const char *headings[] = {_("Name"), _("Value"), _("Basis"), _("Meaning, range and source")};
    g_autoptr(CcdTable) table = ccd_table_new(G_N_ELEMENTS(headings), headings);

    for (CcdIndex i = 0; i < device->parameter_count; i++) {
        const CcdParameter *parameter = &device->parameters[i];
        const char *choice =
            ccd_choice_name(parameter->choices, parameter->choice_count, parameter->value);
        g_autofree char *value = ccd_format_parameter(parameter, parameter->value);
        g_autofree char *range = format_range(parameter);

        ccd_table_add(table, parameter->name, choice ? choice : value,
                      ccd_basis_label(parameter->basis), range);
        if (*parameter->source)
            ccd_table_add(table, NULL, NULL, NULL, parameter->source);
    }
    ccd_table_append(table, _("Parameters (for --param)"), out);
}

static void print_charts(const CcdDevice *device, GString *out)
{
    g_autoptr(CcdTable) table = ccd_table_new(2, NULL);

    for (CcdIndex i = 0; i < device->chart_count; i++)
        ccd_table_add(table, device->charts[i].id, device->charts[i].title);
    ccd_table_append(table, _("Datasheet charts (for --chart)"), out);
}

static void print_text(const CcdParameters *parameters, GString *out)
{
    const CcdDevice *device = ccd_parameters_device(parameters);
    g_autofree char *heading = g_strdup_printf("%s: %s", device->name, device->summary);

    ccd_paragraph_append(heading, out);
    if (*device->notice)
        ccd_paragraph_append(device->notice, out);
    print_pins(device, out);
    print_signals(device, out);
    print_words(parameters, out);
    print_settings(device, out);
    print_latches(device, out);
    print_parameters(device, out);
    print_charts(device, out);
}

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
    ccd_json_add_setting(json, "reset", setting, setting->reset_value);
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

static void print_json(const CcdParameters *parameters, json_object *json)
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

static gboolean run(CcdCall *call, GError **error)
{
    if (!ccd_call_parse(call, NULL, error))
        return FALSE;
    if (!call->arguments[0])
        return ccd_call_fail(call, error, _("Name a part. “ccd-timing devices” lists them."));

    g_autoptr(CcdDeviceRef) device = ccd_catalog_open(call->arguments[0], error);

    if (!device)
        return FALSE;

    g_autoptr(CcdParameters) parameters = ccd_parameters_new(device);

    if (call->json)
        print_json(parameters, call->json);
    else
        print_text(parameters, call->out);
    return TRUE;
}

const CcdCommand ccd_command_describe = {
    .name = "describe",
    .synopsis = "ID [--json]",
    .summary = N_("List a part’s pins, signals, words, settings, parameters and charts"),
    .examples = "  ccd-timing describe cxd2492r\n",
    .takes = CCD_TAKES_JSON,
    .max_arguments = 1,
    .run = run,
};
