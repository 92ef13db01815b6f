#include "serial/decoding.h"
#include "support/rig.h"

static const char *const generators[] = {"cxd2492r", "cxd2457r", "cxd2437tq", "lr38620"};

static void assert_round_trip(const CcdSetup *setup, const CcdSetup *blank, CcdSpelling spelling)
{
    g_autofree char *text =
        ccd_spell_settings(setup->parameters, setup->values, CCD_NONE, spelling);
    g_autoptr(CcdDecoding) decoding = ccd_decoding_new(blank);
    g_autoptr(GError) error = NULL;

    ccd_decoding_add_text(decoding, text, CCD_ANY_SPELLING, &error);
    g_assert_no_error(error);
    g_assert_cmpuint(ccd_diagnostics_length(decoding->diagnostics), ==, 0);
    for (CcdIndex i = 0; i < setup->device->setting_count; i++) {
        g_assert_cmpint(decoding->given[i], ==,
                        setup->device->settings[i].kind == CCD_SETTING_FIELD);
        if (decoding->given[i])
            g_assert_cmpint(decoding->values[i], ==, setup->values[i]);
    }
}

/* All fields at 0, all at their most, and then at random. */
static void test_round_trip(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(5);

    for (gsize part = 0; part < 2 * G_N_ELEMENTS(generators); part++) {
        g_autoptr(CcdSetup) blank =
            rig_setup(generators[part / 2], "'parameters': {'bit_order': '%s'}",
                      part % 2 ? "d00-last" : "d00-first");
        g_autoptr(CcdSetup) setup = ccd_setup_copy(blank);
        for (int turn = 0; turn < 30; turn++) {
            for (CcdIndex i = 0; i < setup->device->setting_count; i++) {
                const gint32 most = setup->device->settings[i].maximum;
                setup->values[i] = turn < 2 ? turn * most : g_rand_int_range(random, 0, most + 1);
            }
            for (CcdSpelling spelling = 0; spelling < CCD_SPELLING_COUNT; spelling++)
                assert_round_trip(setup, blank, spelling);
        }
    }
}

static void assert_spelt(const char *device, guint length, guint64 bits, CcdSpelling spelling,
                         const char *expected)
{
    g_autoptr(CcdSetup) setup = rig_setup(device, "'title': ''");
    g_autofree char *text = ccd_spell_word(setup->parameters, length, bits, spelling);

    g_assert_cmpstr(text, ==, expected);
}

static void test_words_out(void)
{
    assert_spelt("cxd2492r", 48, 0x001400000081, CCD_SPELLING_SPI_LSB,
                 "0x81, 0x00, 0x00, 0x00, 0x14, 0x00");
    assert_spelt("cxd2492r", 48, 0x001400000081, CCD_SPELLING_SPI_MSB,
                 "0x81, 0x00, 0x00, 0x00, 0x28, 0x00");
    assert_spelt("cxd2437tq", 13, 0x1003, CCD_SPELLING_WIRE, "11000000 00001");
    /* Three bits of padding go first. */
    assert_spelt("cxd2437tq", 13, 0x1003, CCD_SPELLING_SPI_MSB, "0x18, 0x01");
    assert_spelt("cxd2437tq", 13, 0x1003, CCD_SPELLING_SPI_LSB, "0x18, 0x80");
}

static void test_usual_spellings(void)
{
    static const char *const texts[] = {
        "0x001400000081",
        "001400000081h",
        "1400000081",
        "$0014_0000_0081",
        "48'h0014_0000_0081",
        "0014 0000 0081",
        "00 14 00 00 00 81",
        "81:00:00:00:14:00",
        "uint8_t control[6] = {0x81, 0, 0, 0, 0x28, 0}; // at power-on",
        "[129, 0, 0, 0, 20, 0]",
        "b\"\\x81\\x00\\x00\\x00\\x14\\x00\"",
        "#define CONTROL UINT64_C(0x001400000081)",
        "\uFEFFcontrol:\u00A00X1400000081ULL\r\n",
        "// control\r0x1400000081\r",
        "0b1010000000000000000000000000010000001",
        "10000001 00000000 00000000 00000000 00101000 00000000",
        "000000000001010000000000000000000000000010000001",
    };
    g_autoptr(CcdSetup) setup = rig_setup("cxd2492r", "'title': ''");

    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autoptr(CcdDecoding) decoding = ccd_decoding_new(setup);
        g_autoptr(GError) error = NULL;
        g_test_message("text %u", (guint)i);
        ccd_decoding_add_text(decoding, texts[i], CCD_ANY_SPELLING, &error);
        g_assert_no_error(error);
        g_assert_cmpuint(decoding->words->len, ==, 1);
        g_assert_cmphex(g_array_index(decoding->words, CcdDecodedWord, 0).bits, ==, 0x001400000081);
    }
}

static void test_bad_text(void)
{
    static const char *const cases[][2] = {
        {"", "no word"},
        {"/* nothing */", "no word"},
        {"0x1400000081\n0x14G0", "line 2"},
        {"0x1001400000081", "longer"},
        {"0xFFFFFFFFFFFFFFFFFF", "longer"},
        {"81 00 00 00 14", "count of bytes is 5"},
        {"10000001 00000000 00000000 00000000 00101000 0000000", "count of bits is 47"},
        {"-0x81", "not a word"},
    };
    g_autoptr(CcdSetup) setup = rig_setup("cxd2492r", "'title': ''");

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(CcdDecoding) decoding = ccd_decoding_new(setup);
        g_autoptr(GError) error = NULL;
        g_assert_false(ccd_decoding_add_text(decoding, cases[i][0], CCD_ANY_SPELLING, &error));
        g_test_message("%s", error->message);
        g_assert_nonnull(strstr(error->message, cases[i][1]));
        g_assert_cmpuint(decoding->words->len, ==, 0);
    }
}

/* With no chip ID to go by, both orders of these bits are sound words. */
static void test_ambiguity(void)
{
    g_autoptr(CcdSetup) setup = rig_setup("cxd2437tq", "'title': ''");
    g_autoptr(CcdDecoding) guessed = ccd_decoding_new(setup);
    g_autoptr(CcdDecoding) told = ccd_decoding_new(setup);

    g_assert_true(ccd_decoding_add_text(guessed, "1100000000001", CCD_ANY_SPELLING, NULL));
    g_assert_nonnull(ccd_diagnostics_find(guessed->diagnostics, "word-ambiguous"));
    g_assert_true(ccd_decoding_add_text(told, "1100000000001", CCD_SPELLING_NUMBER, NULL));
    g_assert_null(ccd_diagnostics_find(told->diagnostics, "word-ambiguous"));
    g_assert_cmphex(g_array_index(told->words, CcdDecodedWord, 0).bits, ==, 0x1801);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/spelling/round-trip", test_round_trip);
    g_test_add_func("/spelling/words-out", test_words_out);
    g_test_add_func("/spelling/usual-spellings", test_usual_spellings);
    g_test_add_func("/spelling/bad-text", test_bad_text);
    g_test_add_func("/spelling/ambiguity", test_ambiguity);
    return g_test_run();
}
