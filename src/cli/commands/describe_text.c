#include "cli/commands/describe.h"

#include "cli/table.h"
#include "device/value_text.h"
#include "device/word.h"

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
        g_autoptr(GString) names = g_string_new(parameter->choices[0].name);

        for (CcdIndex i = 1; i < parameter->choice_count; i++)
            g_string_append_printf(names, ", %s", parameter->choices[i].name);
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

void ccd_describe_text(const CcdParameters *parameters, GString *out)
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
