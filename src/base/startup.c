#include "base/startup.h"

#include "config.h"

#include <glib/gi18n-lib.h>
#include <locale.h>
#include <signal.h>

/* ASCII has no "µs", and a locale that claims it is nearly always a locale that was never set. */
static void prefer_utf8_to_ascii(void)
{
    g_autofree char *codeset = g_get_codeset();

    if (g_str_equal(codeset, "ANSI_X3.4-1968") || g_str_equal(codeset, "US-ASCII"))
        setlocale(LC_CTYPE, "C.UTF-8");
}

/* Programs are built two folders below the top of the build tree. */
static char *find_locale_folder(void)
{
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);

    if (program) {
        g_autofree char *folder = g_path_get_dirname(program);
        g_autofree char *top = g_canonicalize_filename("../..", folder);
        g_autofree char *marker = g_build_filename(top, "meson-info", NULL);

        if (g_file_test(marker, G_FILE_TEST_IS_DIR))
            return g_build_filename(top, "po", NULL);
    }
    return g_strdup(CCD_LOCALE_DIR);
}

void ccd_startup(void)
{
    /* A file that outgrows its quota is then a failed write like any other, and is cleared up. */
    signal(SIGXFSZ, SIG_IGN);
    setlocale(LC_ALL, "");
    prefer_utf8_to_ascii();

    g_autofree char *folder = find_locale_folder();

    bindtextdomain(GETTEXT_PACKAGE, folder);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);
}
