/* The line counts that the datasheets state, from the edges alone. */
#include "support/rig.h"

#include "files/catalog.h"

typedef struct {
    const char *device;
    const char *settings;
    gint32 lines;
    gint32 first; /* 0 where no datasheet gives it */
} Case;

static void test_line_counts(void)
{
    static const Case cases[] = {
        {"icx412aq", "'MODE': 'frame'", 1550, 1},
        {"icx412aq", "'MODE': 'frame', 'STANDARD': 'pal'", 1550, 1},
        {"icx412aq", "", 258, 1},
        {"icx412aq", "'STANDARD': 'pal'", 258, 1},
        {"icx412aq", "'MODE': 'af1'", 117, 0},
        {"icx412aq", "'MODE': 'af1', 'STANDARD': 'pal'", 145, 0},
        {"icx412aq", "'MODE': 'af2'", 33, 0},
        {"icx412aq", "'MODE': 'af2', 'STANDARD': 'pal'", 47, 0},
        {"cxd2492r", "'MODE': 3", 1550, 1},
        {"cxd2492r", "'MODE': 1", 775, 1},
        {"cxd2492r", "'MODE': 2, 'PTSG': 1", 775, 1},
        {"cxd2492r", "", 258, 1},
        {"cxd2492r", "'SMD': 1, 'SVD': 1023", 258, 1},
        {"cxd2492r", "'MODE': 4, 'CDAT': 100", 106, 103},
        {"cxd2492r", "'MODE': 4, 'CDAT': 160", 96, 163},
        {"cxd2492r", "'MODE': 4, 'CDAT': 100, 'PTSG': 1", 132, 103},
        {"cxd2492r", "'MODE': 6, 'CDAT': 100", 36, 103},
        {"cxd2457r", "'FINE': 1, 'FHIGH': 1", 779, 1},
        {"cxd2457r", "", 260, 1},
        {"cxd2437tq", "", 1030, 1},
        {"cxd2437tq", "'RM': 0", 515, 1},
    };

    for (const Case *each = cases; each < cases + G_N_ELEMENTS(cases); each++) {
        g_autoptr(CcdModel) model = rig_model(each->device, "'settings': {%s}", each->settings);
        const CcdSensorOutput *output = &model->output;

        g_test_message("%s %s", each->device, each->settings);
        g_assert_cmpint(output->lines, ==, each->lines);
        g_assert_cmpint(output->last - output->first + 1, ==, each->lines);
        g_assert_true(each->first == 0 || output->first == each->first);
        g_assert_cmpuint(ccd_diagnostics_count(model->diagnostics, CCD_SEVERITY_ERROR), ==, 0);
        g_assert_null(ccd_diagnostics_find(model->diagnostics, "readout-into-charge"));
    }
}

static void test_each_field_of_a_frame(void)
{
    g_autoptr(CcdModel) model = rig_model("icx412aq", "'settings': {'MODE': 'frame'}");
    CcdReadout readout;

    g_assert_true(ccd_taps_next_readout(&model->drive.taps, 0, &readout));
    g_autoptr(CcdSensorField) a = ccd_sensor_field_new(&model->drive, &readout);
    g_autoptr(CcdSensorField) b = ccd_sensor_field_new(&model->drive, &a->next);
    g_assert_cmpint(a->usable_lines, ==, 775);
    g_assert_cmpint(b->usable_lines, ==, 775);

    /* The one dummy line belongs to the second field alone. */
    g_assert_cmpint(g_array_index(a->spans, CcdSensorSpan, 0).content, ==, CCD_CONTENT_BLACK);
    g_assert_cmpint(g_array_index(b->spans, CcdSensorSpan, 0).content, ==, CCD_CONTENT_DUMMY);
}

/* Each step sweeps 22 rows, of which one in three is read. */
static void test_window_moves_with_fvfs(void)
{
    for (gint32 steps = 3; steps <= 27; steps += 3) {
        g_autoptr(CcdModel) before =
            rig_model("cxd2457r", "'settings': {'FS': 1, 'FVFS': %d}", steps);
        g_autoptr(CcdModel) after =
            rig_model("cxd2457r", "'settings': {'FS': 1, 'FVFS': %d}", steps + 3);

        g_assert_cmpint(after->output.first - before->output.first, ==, 22);
        g_assert_cmpint(after->output.lines, >, 0);
    }
}

static void assert_words(const char *device, const char *settings, const char *headline,
                         const char *description, gboolean assumed)
{
    g_autoptr(CcdModel) model = rig_model(device, "'settings': {%s}", settings);
    g_autofree char *said_headline = ccd_sensor_output_headline(&model->output);
    g_autofree char *said = ccd_sensor_output_describe(&model->output);

    g_assert_cmpstr(said_headline, ==, headline);
    g_assert_cmpstr(said, ==, description);
    g_assert_cmpint(model->output.assumed, ==, assumed);
}

static void test_words(void)
{
    const char *const thinned = "4 rows of every 12, binned in pairs";

    assert_words("icx412aq", "", "258 lines", thinned, TRUE);
    assert_words("icx412aq", "'MODE': 'frame'", "1550 lines", "Every row, in 2 fields", FALSE);
    assert_words("cxd2492r", "'MODE': 4, 'CDAT': 100", "Lines 103–208", thinned, TRUE);
    assert_words("cxd2492r", "'SMD': 3", "No lines", "Nothing is read out", FALSE);
    assert_words("cxd2457r", "", "260 lines", "1 row of every 3", TRUE);
    assert_words("cxd2437tq", "'RM': 0", "515 lines", "Every row, binned in pairs", TRUE);
    assert_words("lr38620", "'INMD': 1", "1716 lines", "Every row, in 2 fields", TRUE);
}

static void test_output_follows_the_moment(void)
{
    g_autoptr(CcdModel) model =
        rig_model("cxd2492r", "'events': [{'at': '0:100:0', 'set': {'MODE': 3}}]");
    g_autoptr(CcdModel) later = ccd_model_new_at(model, rig_time(model->timeline, 2, 0, 0), NULL);

    g_assert_cmpint(model->output.lines, ==, 258);
    g_assert_cmpint(later->output.lines, ==, 1550);
}

static void test_map(void)
{
    g_autoptr(CcdModel) model = rig_model("cxd2492r", "'settings': {'MODE': 4, 'CDAT': 100}");
    g_autoptr(GArray) rows = ccd_sensor_output_map(&model->drive, 0);
    gint32 counts[CCD_ROW_LEFT + 1] = {0};

    g_assert_cmpuint(rows->len, ==, 1560);
    for (guint i = 0; i < rows->len; i++) {
        const CcdSensorRow *row = &g_array_index(rows, CcdSensorRow, i);
        counts[row->fate]++;
        if (row->fate == CCD_ROW_ADDED && row->line > 0)
            g_assert_true(row->line >= 103 && row->line <= 208);
    }
    g_assert_cmpint(counts[CCD_ROW_SKIPPED], ==, 1560 / 12 * 8);
    g_assert_cmpint(counts[CCD_ROW_ADDED], ==, 2 * (2 + 106)); /* With two lines of black */
    g_assert_cmpint(counts[CCD_ROW_INVALID], ==, 2 * (2 + 1)); /* Settling, and the short line */
    g_assert_cmpint(counts[CCD_ROW_SWEPT], ==, 2 * (258 - 109));
}

static void test_every_part_gives_a_picture(void)
{
    g_autoptr(GPtrArray) devices = ccd_catalog_list();

    for (guint i = 0; i < devices->len; i++) {
        const CcdDevice *device = devices->pdata[i];
        g_autoptr(CcdModel) model = rig_model(device->id, "'settings': {}");

        g_assert_cmpint(model->output.lines, >, 0);
        g_assert_cmpint(model->output.columns.count, ==, device->sensor->columns.effective);
        g_assert_cmpint(model->output.lines, ==, model->output.whole_lines);
        g_assert_cmpuint(ccd_diagnostics_count(model->diagnostics, CCD_SEVERITY_ERROR), ==, 0);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/output/line-counts", test_line_counts);
    g_test_add_func("/output/each-field-of-a-frame", test_each_field_of_a_frame);
    g_test_add_func("/output/window-moves-with-fvfs", test_window_moves_with_fvfs);
    g_test_add_func("/output/words", test_words);
    g_test_add_func("/output/follows-the-moment", test_output_follows_the_moment);
    g_test_add_func("/output/map", test_map);
    g_test_add_func("/output/every-part", test_every_part_gives_a_picture);
    return g_test_run();
}
