#include "fixtures.h"

#include "formats/catalog.h"
#include "formats/quantity.h"

CcdSetup *fixture_setup(const char *assignments)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(CcdDeviceRef) device = ccd_catalog_open("cxd2492r", &error);
    g_auto(GStrv) words = g_strsplit(assignments, " ", -1);

    g_assert_no_error(error);

    CcdSetup *setup = ccd_setup_new(device);

    for (guint i = 0; words[i] != NULL; i++) {
        CcdAssignment assignment;

        if (g_ascii_islower(words[i][0]))
            ccd_parameters_assign(setup->parameters, words[i], &error);
        else if (ccd_assignment_parse(device, words[i], &assignment, &error))
            ccd_setup_set(setup, assignment.setting, assignment.value, &error);
        g_assert_no_error(error);
    }
    return setup;
}

CcdModel *fixture_model(const char *assignments)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(CcdSetup) setup = fixture_setup(assignments);
    CcdModel *model = ccd_model_new(setup, NULL, &error);

    g_assert_no_error(error);
    return model;
}

CcdIndex fixture_signal(const CcdModel *model, const char *name)
{
    return ccd_device_index(model->setup->device, CCD_LIST_SIGNALS, name);
}

CcdTicks fixture_time(const CcdModel *model, gint64 field, gint64 line, gint64 clock)
{
    return ccd_raster_time(ccd_timeline_raster(model->timeline),
                           (CcdRasterPoint){field, line, clock});
}

CcdScene *fixture_canvas(const CcdModel *model, const CcdView *view, int width, int height)
{
    return ccd_canvas_layout(model, view, &(CcdCanvasOptions){.width = width, .height = height});
}

const CcdItem *fixture_find_text(const CcdScene *scene, const char *text)
{
    FOR_EACH_ITEM(item, scene)
    {
        if (item->kind == CCD_ITEM_TEXT && g_str_equal(item->text, text))
            return item;
    }
    return NULL;
}
