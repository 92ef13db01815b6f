#include "app/canvas/description.h"

#include <glib/gi18n-lib.h>

#include "base/quantity.h"
#include "chart/captions.h"
#include "chart/explain.h"
#include "chart/pair/differences.h"
#include "chart/sensor/picture_figure.h"
#include "chart/view/measure.h"
#include "chart/view/row_order.h"
#include "device/electrical.h"

static void add_line(GString *text, const char *caption, const char *value)
{
    g_autofree char *flat = g_strdelimit(g_strdup(value && *value ? value : _("none")), "\n", ' ');

    g_string_append_printf(text, "%s%s: %s", text->len > 0 ? "\n" : "", caption, flat);
}

static void add_item(GString *list, const char *item)
{
    if (item && *item)
        g_string_append_printf(list, "%s%s", list->len > 0 ? "; " : "", item);
}

static void describe_figure(GString *text, const CcdFigureCaption *caption)
{
    g_autoptr(GString) value = g_string_new(caption->value);

    add_item(value, caption->detail);
    add_item(value, caption->caveat);
    add_item(value, caption->note);
    add_line(text, caption->label, value->str);
}

static void describe_picture(GString *text, CcdViewState *state)
{
    const CcdModel *model = ccd_view_state_model(state);

    if (model->drive.sensor == NULL)
        return;

    const CcdSensorOutput output = ccd_output_in_view(model, ccd_view_state_view(state));
    g_auto(CcdFigureCaption) caption = ccd_caption_of_picture(model->drive.sensor, &output);

    describe_figure(text, &caption);
}

static void describe_figures(GString *text, CcdViewState *state)
{
    for (CcdFigure figure = 0; figure < CCD_FIGURE_COUNT; figure++) {
        g_auto(CcdFigureCaption) caption =
            ccd_caption_in_view(ccd_view_state_model(state), ccd_view_state_view(state), figure);

        describe_figure(text, &caption);
    }
    describe_picture(text, state);
}

char *ccd_description_of_figure(CcdViewState *state, CcdFigure figure)
{
    if (figure < CCD_FIGURE_COUNT)
        return ccd_figure_text_in_view(ccd_view_state_model(state), ccd_view_state_view(state),
                                       figure);

    GString *text = g_string_new(NULL);

    describe_picture(text, state);
    return g_string_free(text, FALSE);
}

static char *describe_time(const CcdModel *model, CcdTicks time)
{
    return ccd_format_raster_point(
        ccd_raster_locate(ccd_timeline_raster(model->timeline), time).point);
}

static void describe_span(GString *text, const char *caption, const CcdModel *model,
                          const CcdChartView *chart)
{
    g_autofree char *start = describe_time(model, chart->span.start);
    g_autofree char *end = describe_time(model, chart->span.end);
    g_autofree char *span = g_strdup_printf(
        chart->folded ? _("from %s to %s, folded") : _("from %s to %s"), start, end);

    add_line(text, caption, span);
    if (chart->in_volts && ccd_device_has_circuit(model->setup->device))
        add_line(text, _("Volts"), _("at the pins and at the gates"));
}

static void describe_rows(GString *text, const CcdModel *model, const CcdView *view, CcdChart chart)
{
    const CcdSignal *signals = model->setup->device->signals;
    g_autoptr(GString) rows = g_string_new(NULL);

    for (CcdIndex i = 0; i < view->charts[chart].row_count; i++) {
        const CcdIndex signal = view->charts[chart].rows[i];
        const int height = ccd_view_row_height(view, chart, signal);

        add_item(rows, signals[signal].name);
        if (height > 1)
            g_string_append_printf(rows, " ×%d", height);
    }
    add_line(text, _("Active chart"), chart == CCD_CHART_V ? _("V rate") : _("H rate"));
    add_line(text, _("Rows"), rows->str);
    add_line(text, _("Selected signal"),
             view->signal == CCD_NONE ? NULL : signals[view->signal].name);
}

static void describe_measuring(GString *text, const CcdModel *model, const CcdView *view)
{
    g_autofree char *readout = ccd_cursor_readout_text(view, model);
    g_autoptr(GString) kept = g_string_new(NULL);

    for (guint i = 0; i < view->measurement_count; i++) {
        g_autofree char *length = ccd_measurement_text(&view->measurements[i], model);

        add_item(kept, view->measurements[i].label);
        add_item(kept, length);
    }
    add_line(text, _("Cursors"), readout);
    add_line(text, _("Measurements"), kept->str);
}

static void describe_ghost(GString *text, CcdViewState *state)
{
    const CcdModel *reference = ccd_view_state_reference(state);
    g_autoptr(GString) ghost = g_string_new(NULL);

    if (reference)
        add_item(ghost, ccd_view_state_is_pinned(state) ? _("the pinned reference")
                                                        : _("before the last change"));
    for (CcdFigure figure = 0; reference && figure < CCD_FIGURE_COUNT; figure++) {
        g_autofree char *former = ccd_figure_text(reference, figure);

        add_item(ghost, former);
    }
    add_line(text, _("Ghost"), ghost->str);
}

static void describe_comparison(GString *text, CcdViewState *state)
{
    const CcdExtras extras = ccd_view_state_extras(state);

    if (!extras.other)
        return;

    g_autoptr(GPtrArray) differences =
        ccd_differences_list(ccd_view_state_model(state), extras.other);
    g_autoptr(GString) list = g_string_new(NULL);
    g_autofree char *name = ccd_text_clean(extras.names[1]);
    for (guint i = 0; i < differences->len; i++) {
        char **cells = differences->pdata[i];
        g_autofree char *item =
            g_strdup_printf(_("%s %s against %s"), cells[0], cells[1], cells[2]);

        add_item(list, item);
    }
    add_line(text, _("Compared with"), name);
    add_line(text, _("What differs"), list->str);
}

char *ccd_description_of_view(CcdViewState *state)
{
    const CcdModel *model = ccd_view_state_model(state);
    const CcdView *view = ccd_view_state_view(state);
    GString *text = g_string_new(NULL);
    g_autofree char *line = ccd_caption_of_line(model, view->line.start);
    g_autofree char *moment = describe_time(model, model->at);

    describe_figures(text, state);
    add_line(text, _("Figures at"), moment);
    describe_span(text, _("V rate"), model, &view->charts[CCD_CHART_V]);
    describe_span(text, _("H rate"), model, &view->charts[CCD_CHART_H]);
    add_line(text, _("Selected line"), line);
    describe_rows(text, model, view, ccd_view_state_chart(state));
    describe_measuring(text, model, view);
    describe_ghost(text, state);
    describe_comparison(text, state);
    add_line(text, _("Remark"), ccd_view_state_remark(state));
    return g_string_free(text, FALSE);
}
