#include "device/value_text.h"
#include "support/files.h"

#include <math.h>

static const CcdChoice speeds[] = {{0, "slow", "Slow"}, {1, "fast", "Fast"}, {2, "90", "Right"}};
static const CcdSetting counter = {.name = "COUNT", .maximum = 2047, .bit_count = 11};
static const CcdSetting pin = {.name = "PIN", .kind = CCD_SETTING_PIN, .maximum = 1};
static const CcdSetting speed = {
    .name = "SPEED", .maximum = 2, .choices = speeds, .choice_count = 3};
static const CcdSetting drive = {
    .name = "DRIVE", .maximum = 2, .choices = speeds, .choice_count = 3, .named_only = TRUE};

#define REFUSED (-1)

static void test_settings(void)
{
    static const struct {
        const CcdSetting *setting;
        const char *text;
        gint32 value;
    } cases[] = {
        {&counter, "451", 451},
        {&counter, " 451.0 ", 451},
        {&counter, "0x1C3", 451},
        {&counter, "1c3H", 451},
        {&counter, "0b101", 5},
        {&counter, "0B1h", 0xB1},
        {&counter, "010", 10},
        {&counter, "4.51E+02", 451},
        {&counter, "1 024", 1024},
        {&counter, "2048", REFUSED},
        {&counter, "-1", REFUSED},
        {&counter, "1.9", REFUSED},
        {&counter, "12abc", REFUSED},
        {&counter, "1E3", REFUSED},
        {&counter, "1,000", REFUSED},
        {&counter, "", REFUSED},
        {&counter, "0x", REFUSED},
        {&counter, "0b12", REFUSED},
        {&speed, "true", 1},
        {&counter, "0x-1", REFUSED},
        {&counter, "1 2", REFUSED},
        {&pin, "H", 1},
        {&pin, "l", 0},
        {&pin, "TRUE", 1},
        {&pin, "false", 0},
        {&pin, "2", REFUSED},
        {&pin, "4294967297", REFUSED},
        {&speed, "FAST", 1},
        {&speed, "1", 1},
        {&speed, "90", 2},
        {&speed, "fats", REFUSED},
        {&drive, "fast", 1},
        {&drive, "1", REFUSED},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_test_message("%s", cases[i].text);
        g_autoptr(GError) error = NULL;
        gint32 value = REFUSED;
        gboolean parsed = ccd_setting_parse(cases[i].setting, cases[i].text, &value, &error);
        g_assert_cmpint(value, ==, cases[i].value);
        g_assert_cmpint(parsed, ==, value != REFUSED);
        g_assert_cmpint(parsed, ==, error == NULL);
    }
}

static void test_parameters(void)
{
    static const struct {
        CcdUnit unit;
        const char *text;
        double value;
    } cases[] = {
        {CCD_UNIT_HERTZ, "36 MHz", 36e6},      {CCD_UNIT_HERTZ, "24,5454mhz", 24545400},
        {CCD_UNIT_HERTZ, "36,000,000", 36e6},  {CCD_UNIT_HERTZ, "36.000.000,0", 36e6},
        {CCD_UNIT_HERTZ, "36e6", 36e6},        {CCD_UNIT_HERTZ, "28,636 MHz", REFUSED},
        {CCD_UNIT_HERTZ, "36 ms", REFUSED},    {CCD_UNIT_HERTZ, "inf", REFUSED},
        {CCD_UNIT_HERTZ, "1e999", REFUSED},    {CCD_UNIT_VOLTS, "−7,5 V", -7.5},
        {CCD_UNIT_NANOSECONDS, "0.1 µs", 100}, {CCD_UNIT_DEGREES, "90°", 90},
        {CCD_UNIT_CLOCKS, "0x10", 16},         {CCD_UNIT_LINES, "10 lines", 10},
        {CCD_UNIT_LINES, "10H", REFUSED},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_test_message("%s", cases[i].text);
        double value = REFUSED;
        ccd_parameter_parse(&(CcdParameter){.unit = cases[i].unit}, cases[i].text, &value, NULL);
        g_assert_cmpfloat(value, ==, cases[i].value);
    }
}

static void test_times(void)
{
    static const struct {
        const char *text;
        CcdSeconds seconds;
    } cases[] = {
        {"1/250", {1, 250}},
        {"1 / 250 s", {1, 250}},
        {"4ms", {1, 250}},
        {"0.004", {1, 250}},
        {"4e-3", {1, 250}},
        {"0,004", {1, 250}},
        {"4,5 ms", {9, 2000}},
        {"80 µs", {1, 12500}},
        {"80\xC2\xA0μs", {1, 12500}},
        {"80US", {1, 12500}},
        {"2 s", {2, 1}},
        {"10 min", {600, 1}},
        {"24 h", {86400, 1}},
        {"1/29.97", {100, 2997}},
        {"-.5", {-1, 2}},
        {"0 ms", {0, 1}},
        {"1,000.5 ms", {2001, 2000}},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_test_message("%s", cases[i].text);
        CcdSeconds seconds;
        g_assert_true(ccd_seconds_parse(cases[i].text, &seconds, NULL));
        g_assert_cmpmem(&seconds, sizeof seconds, &cases[i].seconds, sizeof seconds);
    }
    CcdSeconds printed;
    g_assert_true(ccd_seconds_parse("6.944444444444443e-05", &printed, NULL));
    g_assert_cmpfloat_with_epsilon((double)printed.numerator / (double)printed.denominator,
                                   1.0 / 14400, 1e-17);
}

static void test_bad_positions(void)
{
    static const struct {
        const char *text;
        CcdError code;
        const char *message;
    } cases[] = {
        {"1,000 ms", CCD_ERROR_BAD_VALUE, "thousands or decimals"},
        {"1/1,000", CCD_ERROR_BAD_VALUE, "thousands or decimals"},
        {"1/0", CCD_ERROR_BAD_VALUE, "expected a time"},
        {"4 m", CCD_ERROR_BAD_VALUE, "“4 m”"},
        {"1.2.3", CCD_ERROR_BAD_VALUE, "expected a time"},
        {"", CCD_ERROR_BAD_VALUE, "expected a time"},
        {"1e-400", CCD_ERROR_BAD_VALUE, "too short"},
        {"0.1234567890123456789012345678901234567890", CCD_ERROR_BAD_VALUE, "too many digits"},
        {"86400.001", CCD_ERROR_LIMIT, "24 hours"},
        {"1e99999999999", CCD_ERROR_LIMIT, "24 hours"},
        {"2:100", CCD_ERROR_BAD_VALUE, "FIELD:LINE:CLOCK"},
        {"1:2:3:4", CCD_ERROR_BAD_VALUE, "FIELD:LINE:CLOCK"},
        {"1:2:3.5", CCD_ERROR_BAD_VALUE, "FIELD:LINE:CLOCK"},
        {"999999999999999:0:0", CCD_ERROR_LIMIT, "24 hours"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        GError *error = NULL;
        CcdPosition position;
        g_assert_false(ccd_position_parse(cases[i].text, &position, &error));
        assert_refused(&error, cases[i].code, cases[i].message);
    }
}

static void test_words(void)
{
    static const char *const spellings[] = {"0x001400000081", "001400000081h", "001400000081",
                                            "00 14 00 00 00 81", "0x0014_0000_0081"};
    guint64 bits = 0;
    for (gsize i = 0; i < G_N_ELEMENTS(spellings); i++) {
        g_assert_true(ccd_word_parse(spellings[i], &bits, NULL));
        g_assert_cmphex(bits, ==, 0x001400000081);
    }
    g_assert_true(ccd_word_parse("0b1000_0001", &bits, NULL));
    g_assert_cmphex(bits, ==, 0x81);
    g_assert_false(ccd_word_parse("0x10000000000000000", &bits, NULL));
    g_assert_false(ccd_word_parse("0x12G4", &bits, NULL));
}

static void test_text_round_trips(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2492);
    for (int i = 0; i < 5000; i++) {
        gint64 denominator = i % 2 ? g_rand_int_range(random, 1, G_MAXINT32) * (gint64)1000
                                   : (gint64)pow(10, g_rand_int_range(random, 5, 15));
        CcdSeconds before = {(gint32)g_rand_int(random), denominator + (i % 2 ? 100000 : 0)};
        CcdSeconds after;
        g_autofree char *text = ccd_seconds_to_text(before);
        g_assert_true(ccd_seconds_parse(text, &after, NULL));
        g_assert_true((CcdWide)before.numerator * after.denominator ==
                      (CcdWide)after.numerator * before.denominator);

        double number = ldexp(g_rand_double(random) - 0.5, g_rand_int_range(random, -80, 80));
        double again;
        g_autofree char *digits = ccd_number_to_text(number);
        g_assert_true(ccd_number_parse(digits, &again, NULL));
        g_assert_cmpfloat(again, ==, number);
    }
    assert_text(ccd_seconds_to_text((CcdSeconds){9, 2000}), "4.5 ms");
    assert_text(ccd_seconds_to_text((CcdSeconds){2, 120}), "1/60 s");
    CcdPosition position;
    g_assert_true(ccd_position_parse(" -2 : 100 : 7", &position, NULL));
    assert_text(ccd_position_to_text(&position), "-2:100:7");
}

static void test_for_people(void)
{
    assert_text(ccd_format_duration(0.0079277, 3), "7.93 ms");
    assert_text(ccd_format_duration(0.00099996, 3), "1 ms");
    assert_text(ccd_format_duration(-80e-6, 3), "-80 µs");
    assert_text(ccd_format_duration(1200, 3), "1200 s");
    assert_text(ccd_format_duration(0, 3), "0 s");
    assert_text(ccd_format_frequency(18e6 / 600600, 4), "29.97 Hz");
    assert_text(ccd_format_frequency(10e6, 4), "10 MHz");
    assert_text(ccd_format_shutter_speed(0.0079277), "1/126 s");
    assert_text(ccd_format_shutter_speed(0.4), "1/2.5 s");
    assert_text(ccd_format_shutter_speed(2), NULL);
    assert_text(ccd_format_lines_and_clocks(62, 844), "62 lines + 844 clocks");
    assert_text(ccd_format_lines_and_clocks(1, 0), "1 line");
    assert_text(ccd_format_lines_and_clocks(0, 0), "0 clocks");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/quantity/settings", test_settings);
    g_test_add_func("/quantity/parameters", test_parameters);
    g_test_add_func("/quantity/times", test_times);
    g_test_add_func("/quantity/bad-positions", test_bad_positions);
    g_test_add_func("/quantity/words", test_words);
    g_test_add_func("/quantity/text-round-trips", test_text_round_trips);
    g_test_add_func("/quantity/for-people", test_for_people);
    return g_test_run();
}
