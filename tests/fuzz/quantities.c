/* Whatever is read must be written as text that reads back the same. */
#include "device/value_text.h"
#include "harness.h"

static void try_position(const char *text)
{
    g_autoptr(GError) error = NULL;
    CcdPosition position;

    if (!fuzz_verdict(ccd_position_parse(text, &position, &error), &error))
        return;

    g_autofree char *written = ccd_position_to_text(&position);
    g_assert_true(ccd_position_parse(written, &position, NULL));

    g_autofree char *again = ccd_position_to_text(&position);
    g_assert_cmpstr(written, ==, again);
}

static void try_seconds(const char *text)
{
    g_autoptr(GError) error = NULL;
    CcdSeconds seconds;
    CcdSeconds again;

    if (!fuzz_verdict(ccd_seconds_parse(text, &seconds, &error), &error))
        return;

    g_autofree char *written = ccd_seconds_to_text(seconds);
    g_assert_true(ccd_seconds_parse(written, &again, NULL));
    g_assert_true(seconds.numerator == again.numerator && seconds.denominator == again.denominator);
}

static void try_parameter(const CcdParameter *parameter, const char *text)
{
    g_autoptr(GError) error = NULL;
    double value;
    double again;

    if (!fuzz_verdict(ccd_parameter_parse(parameter, text, &value, &error), &error))
        return;

    g_autofree char *written = ccd_parameter_to_text(parameter, value);
    g_assert_true(ccd_parameter_parse(parameter, written, &again, NULL));
    g_assert_cmpfloat(value, ==, again);
}

static void try_part(const CcdDevice *device, const char *text)
{
    g_autoptr(GError) error = NULL;
    guint units_tried = 0;
    CcdAssignment assignment;

    if (fuzz_verdict(ccd_assignment_parse(device, text, &assignment, &error), &error))
        g_assert_true(
            ccd_setting_check(&device->settings[assignment.setting], assignment.value, NULL));
    for (CcdIndex i = 0; i < device->parameter_count; i++) {
        if ((units_tried & 1U << device->parameters[i].unit) == 0)
            try_parameter(&device->parameters[i], text);
        units_tried |= 1U << device->parameters[i].unit;
    }
}

int LLVMFuzzerTestOneInput(const guint8 *bytes, gsize size)
{
    /* Not decoded first: a command line's arguments can be any bytes. */
    g_autofree char *text = g_strndup(size > 0 ? (const char *)bytes : "", size);
    g_autoptr(GError) error = NULL;
    gint64 integer;
    guint64 word;

    fuzz_verdict(ccd_integer_parse(text, &integer, &error), &error);
    fuzz_verdict(ccd_word_parse(text, &word, &error), &error);
    try_seconds(text);
    try_position(text);
    try_part(fuzz_parts()->pdata[size % fuzz_parts()->len], text);
    return 0;
}
