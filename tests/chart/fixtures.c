#include "fixtures.h"

#include "chart/view/times.h"
#include "device/value_text.h"
#include "export/pictures/page.h"
#include "files/catalog.h"

#include <string.h>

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

void fixture_assert_labels_are_clear(const CcdScene *scene)
{
    g_autoptr(GPtrArray) labels = g_ptr_array_new();

    FOR_EACH_ITEM(item, scene)
    {
        CcdRect rect = item->rect;

        if (item->kind != CCD_ITEM_TEXT)
            continue;
        if (rect.x < 0 || rect.y < 0 || rect.x + rect.width > scene->width ||
            rect.y + rect.height > scene->height)
            g_error("“%s” leaves a scene %g wide", item->text, scene->width);
        for (guint i = 0; i < labels->len; i++) {
            const CcdItem *other = labels->pdata[i];

            if (ccd_rect_overlaps(rect, other->rect))
                g_error("“%s” overlaps “%s” at %g, %g", item->text, other->text, rect.x, rect.y);
        }
        g_ptr_array_add(labels, (gpointer)item);
    }
    g_assert_cmpuint(labels->len, >, 12);
}

CcdScene *fixture_page(const CcdModel *model, const CcdView *view, int width)
{
    return ccd_page_layout(
        model, view, &(CcdPageOptions){.charts = view->shown, .width = width, .scale = 1}, NULL);
}

void fixture_show(CcdView *view, const CcdModel *model, CcdChart chart, CcdRasterPoint from,
                  CcdRasterPoint to)
{
    ccd_view_show(view, model, chart, (CcdSpan){ccd_time_of(model, from), ccd_time_of(model, to)});
    if (chart == CCD_CHART_V)
        view->charts[chart].folded = FALSE;
}

void fixture_assert_says(const CcdScene *scene, const char *text)
{
    if (fixture_find_text(scene, text) != NULL)
        return;
    FOR_EACH_ITEM(item, scene)
    {
        if (item->kind == CCD_ITEM_TEXT)
            g_printerr("“%s” ", item->text);
    }
    g_error("No label reads “%s”", text);
}

void fixture_assert_holds(char *text, const char *part)
{
    if (text == NULL || strstr(text, part) == NULL)
        g_error("“%s” is not in “%s”", part, text != NULL ? text : "");
    g_free(text);
}
