#include "capture/matching.h"
#include "files/catalog.h"

#include <glib/gstdio.h>

/* A table with the given columns. In its rows they count in binary, the first the fastest. */
static CcdMatching *match(const char *part, const char *columns, const char *map, GError **error)
{
    g_auto(GStrv) names = g_strsplit(columns, ",", -1);
    g_autoptr(GString) text = g_string_new("Time [s],");
    g_autofree char *path = NULL;
    const char *const maps[] = {map, NULL};

    g_string_append(text, columns);
    for (guint row = 0; row < 8; row++) {
        g_string_append_printf(text, "\n%u", row);
        for (guint i = 0; names[i] != NULL; i++)
            g_string_append_printf(text, ",%u", row >> i & 1);
    }
    g_string_append_c(text, '\n');
    g_close(g_file_open_tmp("matching-XXXXXX.csv", &path, NULL), NULL);
    g_assert_true(g_file_set_contents(path, text->str, -1, NULL));

    g_autoptr(CcdCapture) capture = ccd_capture_read(path, NULL, NULL, NULL);
    g_autoptr(CcdDeviceRef) device = ccd_catalog_open(part, NULL);
    g_remove(path);
    return ccd_matching_new(capture, capture->span, device, maps, error);
}

/* "PIN=SOURCE:LEVELS …", with the level in each of the first four rows. */
static void expect(const char *part, const char *columns, const char *map, const char *expected)
{
    g_autoptr(CcdMatching) matching = match(part, columns, map, NULL);
    g_autoptr(GString) found = g_string_new(NULL);

    for (guint i = 0; i < matching->match_count; i++) {
        const CcdMatch *const pin = &matching->matches[i];
        g_string_append_printf(found, "%s%s=%s:", i > 0 ? " " : "", pin->pin, pin->source);
        for (int row = 0; row < 4; row++)
            g_string_append_printf(
                found, "%d",
                ccd_trace_level_at(pin->trace, row * matching->capture->ticks_per_second));
    }
    g_assert_cmpstr(found->str, ==, expected);
}

static void test_decorations(void)
{
    static const char *const names[] = {
        "v2",     "o_v2",   "ccd_v2_out", "top.dut.v2", "tb/v2",       "Vφ2",
        "CH3 V2", "D4: V2", "v2[0]",      "v_phi2",     "V2 (pin 12)",
    };

    for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *expected = g_strdup_printf("V2=%s:0101", names[i]);
        expect("cxd2492r", names[i], NULL, expected);
    }
    expect("cxd2492r", "V22,v2_count,Channel 2,V2[3]", NULL, "");
    expect("cxd2492r", "o_v2,V2", NULL, "V2=V2:0011");
}

static void test_endings(void)
{
    expect("cxd2492r", "tcon_v2,u_ctl_V4_o", NULL, "V2=tcon_v2:0101 V4=u_ctl_V4_o:0011");
    expect("cxd2492r", "tconV2,tcon_n_v4", NULL, "V2=tconV2:0101 V4=!tcon_n_v4:1100");
    expect("cxd2492r", "tcon_xv2,tcon_v4_n", NULL, "V2=!tcon_xv2:1010 V4=!tcon_v4_n:1100");
    expect("cxd2492r", "tcon_v1a,tcon_v1a_vh", NULL, "V1A=tcon_v1a + tcon_v1a_vh:0122");
    expect("cxd2492r", "tcon_v2,V2", NULL, "V2=V2:0011");
    expect("cxd2492r", "valid,tcon_av2", NULL, "");
}

static void test_polarity(void)
{
    expect("cxd2492r", "vd_n,XHD", NULL, "VD=vd_n:0101 HD=XHD:0011");
    expect("cxd2492r", "XV2,nSUB", NULL, "V2=!XV2:1010 SUB=!nSUB:1100");
    expect("cxd2437tq", "V1,sub_n", NULL, "XV1=!V1:1010 XSUB=sub_n:0011");
    expect("lr38620", "XV1,V2", NULL, "V1X=XV1:0101 V2X=!V2:1100");
}

static void test_three_levels(void)
{
    expect("cxd2492r", "V1A,V1A_VH", NULL, "V1A=V1A + V1A_VH:0122");
    expect("cxd2492r", "V1A", NULL, "V1A=V1A:0101");
    expect("cxd2492r", "V1A_VH", NULL, "V1A=V1A_VH:1212");
    expect("icx412aq", "XV1,XSG1B", NULL, "V1A=!XV1:1010 V1B=!XV1 + !XSG1B:2210");
}

static void test_maps(void)
{
    expect("cxd2492r", "VD,HD", "VD=HD,hd=!vd", "VD=HD:0011 HD=!VD:1010");
    expect("cxd2492r", "VD,HD", "VD=", "HD=HD:0011");
    expect("cxd2492r", "VD,HD", "V2=HD", "VD=VD:0101 V2=HD:0011");
    expect("cxd2492r", "a,b", "V1A=a,V1A_VH=!b", "V1A=a + !b:2201");
    expect("cxd2492r", "!a", "V2=!a", "V2=!a:0101");
}

static void test_bad_maps(void)
{
    static const char *const cases[][2] = {
        {"VD", "PIN=CHANNEL"},
        {"", "PIN=CHANNEL"},
        {"V9=a", "no pin “V9”"},
        {"VD=!c", "no channel “c”"},
        {"VD=a,VD=b", "another channel"},
        {"V2_VH=a", "no pin “V2_VH”"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(match("cxd2492r", "a,b", cases[i][0], &error));
        g_assert_nonnull(strstr(error->message, cases[i][1]));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/matching/decorations", test_decorations);
    g_test_add_func("/matching/endings", test_endings);
    g_test_add_func("/matching/polarity", test_polarity);
    g_test_add_func("/matching/three-levels", test_three_levels);
    g_test_add_func("/matching/maps", test_maps);
    g_test_add_func("/matching/bad-maps", test_bad_maps);
    return g_test_run();
}
