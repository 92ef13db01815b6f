#include "chart/view/pins.h"

#include "chart/view/measure.h"
#include "chart/view/row_order.h"
#include "device/driver_pins.h"

static CcdModel *build_switched(const CcdModel *model, gboolean wanted, const CcdProgress *progress,
                                GError **error)
{
    if (wanted && model->with_driver_pins != NULL)
        return ccd_model_ref(model->with_driver_pins);

    g_autoptr(CcdSetup) setup = wanted ? ccd_setup_with_driver_pins(model->setup, error)
                                       : ccd_setup_without_driver_pins(model->setup);
    return setup ? ccd_model_build(setup, NULL, progress, error) : NULL;
}

static gboolean switch_model(CcdModel **model, gboolean wanted, const CcdProgress *progress,
                             GError **error)
{
    g_autoptr(CcdModel) at_start = build_switched(*model, wanted, progress, error);
    CcdModel *switched = at_start == NULL || (*model)->at == 0
                             ? g_steal_pointer(&at_start)
                             : ccd_model_new_at(at_start, (*model)->at, error);

    if (switched == NULL)
        return FALSE;
    ccd_model_unref(*model);
    *model = switched;
    return TRUE;
}

gboolean ccd_model_set_driver_pins(CcdModel **model, gboolean wanted, const CcdProgress *progress,
                                   GError **error)
{
    return *model == NULL || ccd_device_has_driver_pins((*model)->setup->device) == wanted ||
           switch_model(model, wanted, progress, error);
}

CcdModel *ccd_model_build_for_pins(const CcdSetup *setup, const CcdPosition *at,
                                   gboolean driver_pins, const CcdProgress *progress,
                                   GError **error)
{
    const double share = driver_pins ? 0.5 : 1;
    g_autoptr(CcdModel) model =
        ccd_model_build(setup, at, CCD_PROGRESS_PART(progress, 0, share), error);

    if (model != NULL && driver_pins)
        model->with_driver_pins =
            build_switched(model, TRUE, CCD_PROGRESS_PART(progress, share, 1), NULL);
    return model && ccd_progress_update(progress, 1, error) ? g_steal_pointer(&model) : NULL;
}

/* A row gives its height to those that take its place. */
static void switch_rows(CcdView *view, const CcdDevice *device, CcdChart chart)
{
    const CcdChartView was = view->charts[chart];
    CcdChartView *shown = &view->charts[chart];

    shown->row_count = 0;
    for (CcdIndex row = 0; row < was.row_count; row++) {
        const CcdIndex pin = ccd_driver_pin_of(device, was.rows[row]);
        g_autoptr(GArray) inputs = ccd_driver_pins_replace(device, &was.rows[row], 1);

        for (guint i = 0; i < inputs->len && shown->row_count < CCD_MAX_ROWS; i++) {
            const CcdIndex signal =
                (CcdIndex)(view->driver_pins ? g_array_index(inputs, CcdIndex, i) : pin);

            if (ccd_view_find_row(view, chart, signal) == CCD_NONE) {
                shown->growth[shown->row_count] = was.growth[row];
                shown->rows[shown->row_count++] = signal;
            }
        }
    }
}

/* It keeps its time, and rests on whichever of the new signals has an edge then. */
static void switch_marker(CcdMarker *marker, const CcdModel *driven, gboolean to_driver)
{
    if (!marker->placed || marker->signal == CCD_NONE)
        return;

    const CcdDevice *device = driven->setup->device;
    const CcdIndex pin = ccd_driver_pin_of(device, marker->signal);
    g_autoptr(GArray) inputs = ccd_driver_pins_replace(device, &marker->signal, 1);

    *marker = ccd_marker_at(driven, pin, marker->time);
    for (guint i = 0; to_driver && i < inputs->len; i++) {
        const CcdMarker on_input =
            ccd_marker_at(driven, g_array_index(inputs, CcdIndex, i), marker->time);

        if (on_input.signal != CCD_NONE)
            *marker = on_input;
    }
}

void ccd_view_set_driver_pins(CcdView *view, const CcdModel *driven, gboolean wanted)
{
    const CcdDevice *device = driven->setup->device;

    view->driver_pins = wanted;
    /* Volts are those at the sensor's pins. */
    if (wanted)
        view->charts[CCD_CHART_H].in_volts = FALSE;
    for (CcdChart chart = 0; chart < CCD_CHART_COUNT; chart++)
        switch_rows(view, device, chart);
    for (CcdCursor cursor = 0; cursor < CCD_CURSOR_COUNT; cursor++)
        switch_marker(&view->cursors[cursor], driven, wanted);
    for (guint i = 0; i < view->measurement_count; i++) {
        switch_marker(&view->measurements[i].from, driven, wanted);
        switch_marker(&view->measurements[i].to, driven, wanted);
    }
    if (view->signal != CCD_NONE) {
        g_autoptr(GArray) inputs = ccd_driver_pins_replace(device, &view->signal, 1);

        view->signal = (CcdIndex)(wanted ? g_array_index(inputs, CcdIndex, inputs->len - 1)
                                         : ccd_driver_pin_of(device, view->signal));
    }
}

gboolean ccd_view_switch_pins(CcdView *view, CcdModel **model, gboolean to_driver,
                              const CcdProgress *progress, GError **error)
{
    g_autoptr(CcdModel) former = ccd_model_ref(*model);

    view->driver_pins = ccd_device_has_driver_pins(former->setup->device);
    if (view->driver_pins == to_driver)
        return TRUE;
    if (!switch_model(model, to_driver, progress, error))
        return FALSE;
    ccd_view_set_driver_pins(view, to_driver ? *model : former, to_driver);
    return TRUE;
}

gboolean ccd_view_shows_pin(const CcdView *view, const CcdModel *model, CcdIndex pin)
{
    for (CcdChart chart = 0; chart < CCD_CHART_COUNT; chart++) {
        for (CcdIndex row = 0; row < view->charts[chart].row_count; row++) {
            if (ccd_driver_pin_of(model->setup->device, view->charts[chart].rows[row]) == pin)
                return TRUE;
        }
    }
    return FALSE;
}
