#include "export/export.h"
#include "files/catalog.h"

#include <glib/gstdio.h>

static void test_choosing_a_format(void)
{
    static const char *const unknown[] = {"png", "a.png.bak", "a.png/b", "a.", "-"};

    g_assert_cmpstr(ccd_export_format_of_path("a.b/c.d.SVG", NULL)->name, ==, "svg");
    g_assert_cmpstr(ccd_export_format_named(".Vcd", NULL)->name, ==, "vcd");
    g_assert_null(ccd_export_format_named("", NULL));
    for (gsize i = 0; i < G_N_ELEMENTS(unknown); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_null(ccd_export_format_of_path(unknown[i], &error));
        g_assert_error(error, CCD_ERROR, CCD_ERROR_UNKNOWN_NAME);
        g_assert_nonnull(strstr(error->message, ".png"));
    }
}

static void cancel_once_under_way(double fraction, gpointer cancellable)
{
    if (fraction > 0)
        g_cancellable_cancel(cancellable);
}

static gboolean holds_old_text(const char *path)
{
    g_autofree char *text = NULL;

    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    return g_str_equal(text, "old");
}

static void test_cancelling_keeps_the_old_file(gconstpointer data)
{
    const CcdExportFormat *format = data;
    const gboolean needs_circuit = (format->uses & CCD_EXPORT_USES_CIRCUIT) != 0;
    g_autoptr(CcdDeviceRef) device =
        ccd_catalog_open(needs_circuit ? "icx412aq" : "cxd2492r", NULL);
    g_autoptr(CcdSetup) setup = ccd_setup_new(device);
    g_autoptr(CcdModel) model = ccd_model_new(setup, NULL, NULL);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    g_autofree char *folder = g_dir_make_tmp(NULL, NULL);
    g_autofree char *path = g_strdup_printf("%s/out.%s", folder, format->name);
    const CcdProgress progress = {cancel_once_under_way, cancellable, cancellable};
    const CcdView view = ccd_view_default(model);
    CcdExportRequest request = ccd_export_request(model, &view, path);

    g_assert_true(g_file_set_contents(path, "old", -1, NULL));
    request.span.end = needs_circuit ? view.line.end - view.line.start : 20 * request.span.end;
    request.force = TRUE;
    request.progress = &progress;
    g_assert_false(ccd_export(&request, &error));
    g_assert_error(error, CCD_ERROR, CCD_ERROR_CANCELLED);
    g_assert_true(holds_old_text(path));

    request.progress = NULL;
    g_assert_true(ccd_export(&request, NULL));
    g_assert_false(holds_old_text(path));

    /* The folder goes only if no temporary file was left in it. */
    g_assert_cmpint(g_remove(path), ==, 0);
    g_assert_cmpint(g_rmdir(folder), ==, 0);
}

int main(int argc, char **argv)
{
    gsize count = 0;
    const CcdExportFormat *formats = ccd_export_formats(&count);

    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/export/choosing-a-format", test_choosing_a_format);
    for (gsize i = 0; i < count; i++) {
        g_autofree char *name = g_strconcat("/export/cancelling/", formats[i].name, NULL);

        g_test_add_data_func(name, &formats[i], test_cancelling_keeps_the_old_file);
    }
    return g_test_run();
}
