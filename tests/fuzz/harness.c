#include "harness.h"

#include "base/text_file.h"
#include "chart/view/view_file.h"
#include "export/pictures/page.h"
#include "files/catalog.h"
#include "files/settings_file.h"

char *fuzz_text(const guint8 *bytes, gsize size)
{
    g_autoptr(GError) error = NULL;
    char *text = ccd_text_decode((const char *)bytes, size, "input", &error);

    fuzz_verdict(text != NULL, &error);
    return text;
}

const GPtrArray *fuzz_parts(void)
{
    static GPtrArray *parts;

    if (parts == NULL)
        parts = ccd_catalog_list();
    return parts;
}

gboolean fuzz_verdict(gboolean accepted, GError **error)
{
    g_assert_cmpint(accepted != FALSE, ==, *error == NULL);
    if (*error != NULL)
        g_assert_true(*(*error)->message != '\0' && g_utf8_validate((*error)->message, -1, NULL));
    g_clear_error(error);
    return accepted;
}

void fuzz_setup(const CcdSetup *setup)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(CcdModel) model = ccd_model_new(setup, NULL, &error);

    if (!fuzz_verdict(model != NULL, &error))
        return;

    const CcdView view = ccd_view_read(model, setup->view, NULL);
    const CcdPageOptions page = {.width = 640, .scale = 1};
    g_autoptr(CcdScene) scene = ccd_page_layout(model, &view, &page, &error);
    g_assert_nonnull(scene);
    g_assert_no_error(error);

    g_autofree char *text = ccd_settings_file_to_text(setup, &error);
    g_assert_no_error(error);

    g_autoptr(CcdSetup) again =
        ccd_settings_file_parse(text, "saved", NULL, setup->device, NULL, &error);
    g_assert_no_error(error);
    g_assert_true(ccd_setup_equal(setup, again));
}
