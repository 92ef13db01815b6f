#include "files/device/device_file.h"
#include "harness.h"

int LLVMFuzzerTestOneInput(const guint8 *bytes, gsize size)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = fuzz_text(bytes, size);

    if (text == NULL)
        return 0;

    g_autoptr(CcdDeviceRef) device = ccd_device_file_parse(text, "input", "/input.json", &error);
    if (fuzz_verdict(device != NULL, &error)) {
        g_autoptr(CcdSetup) setup = ccd_setup_new(device);
        fuzz_setup(setup);
    }
    return 0;
}
