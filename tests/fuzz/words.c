#include "harness.h"
#include "serial/decoding.h"

int LLVMFuzzerTestOneInput(const guint8 *bytes, gsize size)
{
    g_autofree char *text = g_strndup(size > 0 ? (const char *)bytes : "", size);

    for (guint i = 0; i < fuzz_parts()->len; i++) {
        const CcdDevice *const device = fuzz_parts()->pdata[i];
        if (device->word_count == 0)
            continue;

        g_autoptr(GError) error = NULL;
        g_autoptr(CcdSetup) setup = ccd_setup_new(device);
        g_autoptr(CcdDecoding) decoding = ccd_decoding_new(setup);
        const CcdSpelling spelling = (CcdSpelling)(size % (CCD_ANY_SPELLING + 1));
        if (!fuzz_verdict(ccd_decoding_add_text(decoding, text, spelling, &error), &error))
            continue;
        ccd_decoding_apply(decoding, setup);
        for (CcdIndex k = 0; k < device->setting_count; k++)
            g_assert_true(ccd_setting_check(&device->settings[k], setup->values[k], NULL));
    }
    return 0;
}
