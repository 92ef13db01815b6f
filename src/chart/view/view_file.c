#include "chart/view/view_file.h"

#include "base/json_build.h"
#include "base/quantity.h"
#include "chart/view/measure.h"
#include "chart/view/pins.h"
#include "chart/view/row_order.h"
#include "chart/view/times.h"
#include "device/driver_pins.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

/* The first is lighting_file.c's, so it is known, but is copied as an unknown one is. */
static const char *const view_keys[] = {"lighting",     "line",     "v",      "h",
                                        "charts",       "pins",     "signal", "cursors",
                                        "measurements", "exposure", NULL};
static const char *const chart_keys[] = {"from", "to", "rows", "heights", "fold", "volts", NULL};
static const char *const cursor_keys[] = {"a", "b", NULL};
static const char *const marker_keys[] = {"at", "degrees", "edge", NULL};
static const char *const measurement_keys[] = {"from", "to", "chart", "label", NULL};
static const char *const page_names[] = {
    [CCD_PAGE_BOTH] = "both", [CCD_PAGE_V] = "v", [CCD_PAGE_H] = "h", NULL};
static const char *const pin_names[] = {"sensor", "driver", NULL};
static const char *const chart_names[] = {"v", "h", NULL};

typedef struct {
    const CcdModel *model;
    CcdDiagnostics *warnings;
    CcdView view;
    GError *error; /* Set only until it is made a warning */
} Reader;

void ccd_view_warn(CcdDiagnostics *warnings, GError *error)
{
    static const CcdDiagnostic finding = {.severity = CCD_SEVERITY_WARNING, .code = "bad-view"};

    /* The line and column are those of the kept text, not of the user's file; the path remains. */
    const char *after_column = strstr(error->message, ": ");
    const char *fault = after_column != NULL ? after_column + 2 : error->message;

    if (warnings != NULL)
        ccd_diagnostics_add(warnings, &finding, _("Part of the saved view is not used: %s"), fault);
    g_error_free(error);
}

/* Gives `sound` back. If it is FALSE, the reader's error becomes a warning. */
static gboolean check(Reader *reader, gboolean sound)
{
    if (!sound)
        ccd_view_warn(reader->warnings, g_steal_pointer(&reader->error));
    return sound;
}

/* The same for an error that does not yet say which value it is about. */
static gboolean check_at(Reader *reader, CcdJson value, gboolean sound)
{
    if (!sound)
        ccd_json_locate_error(value, &reader->error);
    return check(reader, sound);
}

/* FALSE when the value is absent, or after a warning. */
static gboolean has_type(Reader *reader, CcdJson value, CcdJsonType type)
{
    return ccd_json_exists(value) && check(reader, ccd_json_expect(value, type, &reader->error));
}

static void warn_of_unknown_keys(Reader *reader, CcdJson object, const char *const *known)
{
    check(reader, ccd_json_check_keys(object, known, &reader->error));
}

static gboolean read_time(Reader *reader, CcdJson value, CcdTicks *time)
{
    CcdPosition position;

    if (ccd_json_type(value) != CCD_JSON_NUMBER && !has_type(reader, value, CCD_JSON_STRING))
        return FALSE;
    return check_at(
        reader, value,
        ccd_position_parse(ccd_json_text(value), &position, &reader->error) &&
            ccd_timeline_resolve(reader->model->timeline, &position, time, &reader->error));
}

static void read_span(Reader *reader, CcdJson object, CcdChart chart)
{
    CcdSpan fitted = reader->view.charts[chart].span;
    CcdSpan span = fitted;
    CcdJson to = ccd_json_member(object, "to");
    gboolean has_start = read_time(reader, ccd_json_member(object, "from"), &span.start);
    gboolean has_end = read_time(reader, to, &span.end);

    if (!has_start && !has_end)
        return;
    if (!has_end)
        span.end = span.start + (fitted.end - fitted.start);
    if (span.end > span.start)
        ccd_view_show(&reader->view, reader->model, chart, span);
    else
        check(reader, ccd_json_fail(to, &reader->error, CCD_ERROR_BAD_VALUE,
                                    _("A chart must end later than it starts.")));
}

/* CCD_NONE after a warning about `value`. */
static CcdIndex find_signal(Reader *reader, CcdJson value, const char *name)
{
    CcdIndex signal =
        ccd_device_find(reader->model->setup->device, CCD_LIST_SIGNALS, name, &reader->error);

    check_at(reader, value, signal != CCD_NONE);
    return signal;
}

static CcdIndex read_signal(Reader *reader, CcdJson name)
{
    if (!has_type(reader, name, CCD_JSON_STRING))
        return CCD_NONE;
    return find_signal(reader, name, ccd_json_text(name));
}

/* Gives `usual` when the value is absent, or after a warning. */
static int read_enum(Reader *reader, CcdJson value, const char *const *names, int usual)
{
    if (ccd_json_exists(value))
        check(reader, ccd_json_get_enum(value, names, &usual, &reader->error));
    return usual;
}

static void read_rows(Reader *reader, CcdJson names, CcdChart chart)
{
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(CcdIndex));

    if (!has_type(reader, names, CCD_JSON_ARRAY))
        return;
    CCD_JSON_FOR_EACH(name, names)
    {
        CcdIndex signal = read_signal(reader, name);

        if (signal != CCD_NONE)
            g_array_append_val(rows, signal);
    }
    if (rows->len > 0 || ccd_json_length(names) == 0)
        ccd_view_set_rows(&reader->view, chart, (const CcdIndex *)rows->data, rows->len);
}

static void read_heights(Reader *reader, CcdJson heights, CcdChart chart)
{
    if (!has_type(reader, heights, CCD_JSON_OBJECT))
        return;
    CCD_JSON_FOR_EACH(member, heights)
    {
        CcdIndex signal = find_signal(reader, member, ccd_json_key(member));
        gint64 height = 1;

        if (check(reader,
                  ccd_json_get_integer(member, 1, CCD_MAX_ROW_HEIGHT, &height, &reader->error)))
            ccd_view_set_row_height(&reader->view, chart, signal, (int)height);
    }
}

static void read_chart(Reader *reader, CcdJson object, CcdChart chart)
{
    CcdJson fold = ccd_json_member(object, "fold");
    CcdJson volts = ccd_json_member(object, "volts");

    warn_of_unknown_keys(reader, object, chart_keys);
    read_span(reader, object, chart);
    read_rows(reader, ccd_json_member(object, "rows"), chart);
    read_heights(reader, ccd_json_member(object, "heights"), chart);
    if (has_type(reader, fold, CCD_JSON_BOOLEAN))
        ccd_json_get_boolean(fold, &reader->view.charts[chart].folded, NULL);
    if (chart == CCD_CHART_H && has_type(reader, volts, CCD_JSON_BOOLEAN))
        ccd_json_get_boolean(volts, &reader->view.charts[chart].in_volts, NULL);
}

/* Warns that the value is missing, if it is. */
static CcdJson required(Reader *reader, CcdJson object, const char *key)
{
    CcdJson value = ccd_json_member(object, key);

    if (!ccd_json_exists(value))
        check(reader, ccd_json_expect(value, CCD_JSON_STRING, &reader->error));
    return value;
}

static gboolean read_degrees(Reader *reader, CcdJson value, double *degrees)
{
    if (!ccd_json_exists(value))
        return TRUE;
    return check(reader,
                 ccd_json_get_number(value, degrees, &reader->error) &&
                     ((*degrees >= 0 && *degrees < 360) ||
                      ccd_json_fail(value, &reader->error, CCD_ERROR_BAD_VALUE,
                                    _("A phase must be at least 0 and under 360 degrees."))));
}

static CcdMarker read_marker(Reader *reader, CcdJson value)
{
    const CcdModel *model = reader->model;
    gboolean is_object = ccd_json_type(value) == CCD_JSON_OBJECT;
    CcdTicks time = 0;
    double degrees = 0;

    if (is_object)
        warn_of_unknown_keys(reader, value, marker_keys);
    if (!read_time(reader, is_object ? required(reader, value, "at") : value, &time) ||
        !read_degrees(reader, ccd_json_member(value, "degrees"), &degrees))
        return (CcdMarker){0};
    time += llround(degrees / 360 * (double)ccd_place_of(model, time).shape->ticks_per_clock);
    return ccd_marker_at(model, read_signal(reader, ccd_json_member(value, "edge")), time);
}

/* It passes through the cursors, so that a file is held to the same rules as the window. */
static void read_measurement(Reader *reader, CcdJson object)
{
    CcdView *view = &reader->view;
    CcdJson label = ccd_json_member(object, "label");
    int chart = read_enum(reader, ccd_json_member(object, "chart"), chart_names, CCD_CHART_V);
    const char *text = has_type(reader, label, CCD_JSON_STRING) ? ccd_json_text(label) : NULL;

    warn_of_unknown_keys(reader, object, measurement_keys);
    view->cursors[CCD_CURSOR_A] = read_marker(reader, required(reader, object, "from"));
    view->cursors[CCD_CURSOR_B] = read_marker(reader, required(reader, object, "to"));
    if (view->cursors[CCD_CURSOR_A].placed && view->cursors[CCD_CURSOR_B].placed)
        check_at(reader, object,
                 ccd_view_keep_measurement(view, (CcdChart)chart, text, &reader->error));
}

static void read_measuring(Reader *reader, CcdJson root)
{
    CcdJson measurements = ccd_json_member(root, "measurements");
    CcdJson cursors = ccd_json_member(root, "cursors");

    if (has_type(reader, measurements, CCD_JSON_ARRAY)) {
        CCD_JSON_FOR_EACH(item, measurements)
        {
            if (has_type(reader, item, CCD_JSON_OBJECT))
                read_measurement(reader, item);
        }
    }
    if (has_type(reader, cursors, CCD_JSON_OBJECT))
        warn_of_unknown_keys(reader, cursors, cursor_keys);
    for (CcdCursor cursor = 0; cursor < CCD_CURSOR_COUNT; cursor++)
        reader->view.cursors[cursor] =
            read_marker(reader, ccd_json_member(cursors, cursor_keys[cursor]));
}

static void read_view(Reader *reader, CcdJson root)
{
    CcdTicks time = 0;

    warn_of_unknown_keys(reader, root, view_keys);
    if (read_time(reader, ccd_json_member(root, "line"), &time)) {
        ccd_view_select_line(&reader->view, reader->model, time);
        ccd_view_fit(&reader->view, reader->model, CCD_CHART_H);
    }
    for (CcdChart chart = 0; chart < CCD_CHART_COUNT; chart++) {
        CcdJson object = ccd_json_member(root, chart_names[chart]);

        if (has_type(reader, object, CCD_JSON_OBJECT))
            read_chart(reader, object, chart);
    }
    reader->view.shown = (CcdPageCharts)read_enum(reader, ccd_json_member(root, "charts"),
                                                  page_names, CCD_PAGE_BOTH);
    reader->view.signal = read_signal(reader, ccd_json_member(root, "signal"));
    if (read_time(reader, ccd_json_member(root, "exposure"), &time))
        reader->view.exposure = ccd_exposure_span_after(reader->model, time);
    read_measuring(reader, root);
}

/* Its names are those of the pins that it was saved with, which `model` need not have. */
static void read_with_pins(Reader *reader, CcdJson root)
{
    const CcdModel *model = reader->model;
    const gboolean has_inputs = ccd_device_has_driver_pins(model->setup->device);
    const CcdJson pins = ccd_json_member(root, "pins");
    const gboolean has_names_of_inputs = read_enum(reader, pins, pin_names, FALSE);
    g_autoptr(CcdModel) saved = ccd_model_ref((CcdModel *)model);

    /* The sensor's pins are among the signals of either model. */
    if (has_names_of_inputs)
        check_at(reader, pins, ccd_model_set_driver_pins(&saved, TRUE, NULL, &reader->error));
    reader->model = saved;
    if (saved != model)
        reader->view = ccd_view_default(saved);
    read_view(reader, root);
    if (saved != model || (has_inputs && !has_names_of_inputs))
        ccd_view_set_driver_pins(&reader->view, saved, has_inputs);
    reader->model = model;
}

CcdView ccd_view_read(const CcdModel *model, const char *text, CcdDiagnostics *warnings)
{
    Reader reader = {model, warnings, ccd_view_default(model), NULL};

    if (text == NULL)
        return reader.view;

    g_autoptr(CcdJsonDocument) document = ccd_json_parse(text, "view", &reader.error);

    if (check(&reader, document != NULL) &&
        has_type(&reader, ccd_json_root(document), CCD_JSON_OBJECT))
        read_with_pins(&reader, ccd_json_root(document));
    return reader.view;
}

gboolean ccd_view_text_has_driver_pins(const char *text)
{
    g_autoptr(CcdJsonDocument) document = text ? ccd_json_parse(text, "view", NULL) : NULL;

    return document != NULL &&
           read_enum(&(Reader){0}, ccd_json_member(ccd_json_root(document), "pins"), pin_names,
                     FALSE);
}

static void write_time(json_object *json, const char *key, const CcdModel *model, CcdTicks time)
{
    CcdPosition position = {.point = ccd_place_of(model, time).point};
    g_autofree char *text = ccd_position_to_text(&position);

    ccd_json_add_string(json, key, text);
}

/* Counts them, and writes them too unless `json` is NULL. */
static guint copy_unknown_keys(json_object *json, CcdJson object, const char *const *known)
{
    guint count = 0;

    if (ccd_json_type(object) != CCD_JSON_OBJECT)
        return 0;
    CCD_JSON_FOR_EACH(member, object)
    {
        if (ccd_json_check_key(member, known, NULL))
            continue;
        if (json != NULL)
            ccd_json_add(json, ccd_json_key(member), ccd_json_copy(member));
        count++;
    }
    return count;
}

static void write_marker(json_object *json, const char *key, const CcdModel *model,
                         const CcdMarker *marker)
{
    CcdRasterPlace place = ccd_place_of(model, marker->time);

    if (marker->signal == CCD_NONE && place.past_clock == 0) {
        write_time(json, key, model, marker->time);
        return;
    }
    json_object *const object = ccd_json_add_object(json, key);
    write_time(object, "at", model, marker->time);
    if (place.past_clock != 0)
        ccd_json_add_number(object, "degrees",
                            360.0 * (double)place.past_clock /
                                (double)place.shape->ticks_per_clock);
    if (marker->signal != CCD_NONE)
        ccd_json_add_string(object, "edge", model->setup->device->signals[marker->signal].name);
}

static void write_measuring(json_object *json, const CcdModel *model, const CcdView *view)
{
    if (view->cursors[CCD_CURSOR_A].placed || view->cursors[CCD_CURSOR_B].placed) {
        json_object *const cursors = ccd_json_add_object(json, "cursors");
        for (CcdCursor cursor = 0; cursor < CCD_CURSOR_COUNT; cursor++) {
            if (view->cursors[cursor].placed)
                write_marker(cursors, cursor_keys[cursor], model, &view->cursors[cursor]);
        }
    }
    if (view->measurement_count == 0)
        return;
    json_object *const measurements = ccd_json_add_array(json, "measurements");
    for (guint i = 0; i < view->measurement_count; i++) {
        const CcdMeasurement *kept = &view->measurements[i];
        json_object *const item = ccd_json_add_object(measurements, NULL);

        ccd_json_add_string(item, "chart", chart_names[kept->chart]);
        write_marker(item, "from", model, &kept->from);
        write_marker(item, "to", model, &kept->to);
        if (kept->label[0] != '\0')
            ccd_json_add_string(item, "label", kept->label);
    }
}

static gboolean has_tall_rows(const CcdChartView *shown)
{
    for (CcdIndex i = 0; i < shown->row_count; i++) {
        if (shown->growth[i] > 0)
            return TRUE;
    }
    return FALSE;
}

static void write_heights(json_object *json, const CcdDevice *device, const CcdChartView *shown)
{
    json_object *const heights = ccd_json_add_object(json, "heights");
    for (CcdIndex i = 0; i < shown->row_count; i++) {
        if (shown->growth[i] > 0)
            ccd_json_add_integer(heights, device->signals[shown->rows[i]].name,
                                 shown->growth[i] + 1);
    }
}

static void write_chart(json_object *json, const CcdModel *model, CcdChart chart,
                        const CcdChartView *shown, const CcdChartView *usual, CcdJson former)
{
    gboolean own_span = !ccd_same_span(shown->span, usual->span);
    gboolean own_rows = !ccd_chart_view_same_rows(shown, usual);
    gboolean own_fold = !shown->folded != !usual->folded;

    if (!own_span && !own_rows && !own_fold && !shown->in_volts && !has_tall_rows(shown) &&
        copy_unknown_keys(NULL, former, chart_keys) == 0)
        return;
    json_object *const object = ccd_json_add_object(json, chart_names[chart]);
    if (own_span) {
        /* Both ends go outward to a whole clock, so the span cannot come out empty. */
        CcdRasterPlace last = ccd_place_of(model, shown->span.end - 1);

        write_time(object, "from", model, shown->span.start);
        write_time(object, "to", model,
                   shown->span.end - 1 - last.past_clock + last.shape->ticks_per_clock);
    }
    if (own_rows) {
        json_object *const rows = ccd_json_add_array(object, "rows");
        for (CcdIndex i = 0; i < shown->row_count; i++)
            ccd_json_add_string(rows, NULL, model->setup->device->signals[shown->rows[i]].name);
    }
    if (has_tall_rows(shown))
        write_heights(object, model->setup->device, shown);
    if (own_fold)
        ccd_json_add_boolean(object, "fold", shown->folded);
    if (shown->in_volts)
        ccd_json_add_boolean(object, "volts", TRUE);
    copy_unknown_keys(object, former, chart_keys);
}

char *ccd_view_write(const CcdView *view, const CcdModel *model, const char *former)
{
    g_autoptr(json_object) json = json_object_new_object();
    g_autoptr(CcdJsonDocument) document = former ? ccd_json_parse(former, "view", NULL) : NULL;
    CcdView usual = ccd_view_default(model);

    if (document == NULL)
        document = ccd_json_parse("{}", "view", NULL);

    CcdJson root = ccd_json_root(document);

    if (view->line.start != usual.line.start) {
        write_time(json, "line", model, view->line.start);
        usual.line = view->line;
        ccd_view_fit(&usual, model, CCD_CHART_H);
    }
    for (CcdChart chart = 0; chart < CCD_CHART_COUNT; chart++)
        write_chart(json, model, chart, &view->charts[chart], &usual.charts[chart],
                    ccd_json_member(root, chart_names[chart]));
    if (view->shown != CCD_PAGE_BOTH)
        ccd_json_add_string(json, "charts", page_names[view->shown]);
    if (view->driver_pins)
        ccd_json_add_string(json, "pins", pin_names[TRUE]);
    if (view->signal != CCD_NONE)
        ccd_json_add_string(json, "signal", model->setup->device->signals[view->signal].name);
    if (ccd_length_of(view->exposure) > 0)
        write_time(json, "exposure", model, view->exposure.end - 1);
    write_measuring(json, model, view);
    copy_unknown_keys(json, root, view_keys + 1);
    return ccd_json_to_text(json);
}
