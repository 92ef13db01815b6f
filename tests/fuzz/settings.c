#include "files/settings_file.h"
#include "harness.h"

/* Always a built-in part, so that no input can have a file of its own choosing opened. */
static const CcdDevice *part_named_in(const char *text)
{
    guint i = fuzz_parts()->len - 1;

    while (i > 0 && !strstr(text, ((const CcdDevice *)fuzz_parts()->pdata[i])->id))
        i--;
    return fuzz_parts()->pdata[i];
}

int LLVMFuzzerTestOneInput(const guint8 *bytes, gsize size)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(CcdDiagnostics) warnings = ccd_diagnostics_new();
    g_autofree char *text = fuzz_text(bytes, size);

    if (text == NULL)
        return 0;

    g_autoptr(CcdSetup) setup =
        ccd_settings_file_parse(text, "input", NULL, part_named_in(text), warnings, &error);
    if (fuzz_verdict(setup != NULL, &error))
        fuzz_setup(setup);
    return 0;
}
