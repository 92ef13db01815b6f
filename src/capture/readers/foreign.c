/* Formats that hold captures, but that we do not read. */
#include "capture/readers/input.h"

#include <glib/gi18n-lib.h>

#define MAGIC(bytes) bytes, sizeof(bytes) - 1

static const char sigrok[] =
    N_("this sigrok session is damaged or cut short: its list of contents cannot be read");
static const char saleae[] = N_("this is in a format of Saleae Logic. Open it there and export the "
                                "raw data as CSV");
static const char spreadsheet[] = N_("this is a spreadsheet. Save the sheet as CSV");
static const char scope[] = N_("this is in an instrument's own format. Save it as CSV or VCD with "
                               "the instrument or its software");

/* The first that fits counts. An ending is only asked of a file that is not text. */
static const struct {
    const char *magic;
    gsize magic_length;
    const char *endings;
    const char *advice;
} formats[] = {
    {MAGIC(""), ".sr", sigrok},
    {MAGIC(""), ".sal .logicdata", saleae},
    {MAGIC("<SALEAE>"), NULL, saleae},
    {MAGIC(""), ".xlsx .xls .ods", spreadsheet},
    {MAGIC("\xD0\xCF\x11\xE0"), NULL, spreadsheet},
    {MAGIC(""), ".fst", N_("this FST dump is damaged: it has no header")},
    {MAGIC("GHDLwave"), NULL, N_("this is a GHDL dump. Simulate again with --vcd=FILE.vcd")},
    {MAGIC(""), ".wlf .fsdb .vpd .wdb .lxt .lxt2 .vzt",
     N_("this is in a simulator's own format. Have the simulator write VCD, with $dumpvars")},
    {MAGIC(""), ".wfm .isf .trc .dsl .kvdat .psdata .bin", scope},
    {MAGIC("\x1F\x8B"), NULL, N_("this is compressed twice. Unpack it once with gunzip")},
    {MAGIC("\xFD"
           "7zXZ"),
     NULL, N_("this is compressed. Unpack it with unxz")},
    {MAGIC("BZh9"), NULL, N_("this is compressed. Unpack it with bunzip2")},
    {MAGIC("\x28\xB5\x2F\xFD"), NULL, N_("this is compressed. Unpack it with unzstd")},
    {MAGIC("PK\x03\x04"), NULL,
     N_("this is a ZIP archive. Unpack it, or export VCD or CSV from the program that saved it")},
};

static gboolean has_ending(const char *path, const char *endings)
{
    g_auto(GStrv) list = g_strsplit(endings, " ", -1);
    const char *const dot = strrchr(path, '.');
    g_autofree char *ending = g_ascii_strdown(dot != NULL ? dot : "", -1);

    return g_strv_contains((const char *const *)list, ending);
}

const char *ccd_foreign_format_advice(const char *path, const char *bytes, gsize length)
{
    const gboolean is_binary =
        memchr(bytes, '\0', length) != NULL || (length >= 4 && memcmp(bytes, "PK\x03\x04", 4) == 0);

    for (gsize i = 0; i < G_N_ELEMENTS(formats); i++) {
        if (length >= formats[i].magic_length &&
            memcmp(bytes, formats[i].magic, formats[i].magic_length) == 0 &&
            (formats[i].endings == NULL || (is_binary && has_ending(path, formats[i].endings))))
            return _(formats[i].advice);
    }
    return NULL;
}
