#include "render/view_file.h"

#include "formats/json_writer.h"
#include "formats/quantity.h"

#include <glib/gi18n-lib.h>
#include <string.h>

static const char *const view_keys[] = {"line", "v", "h", NULL};
static const char *const chart_keys[] = {"from", "to", "rows", NULL};
static const char *const chart_names[CCD_CHART_COUNT] = {"v", "h"};

typedef struct {
    const CcdModel *model;
    CcdDiagnostics *warnings;
    CcdView view;
} Reader;

/* Takes the error. */
static void warn(const Reader *reader, GError *error)
{
    static const CcdDiagnostic finding = {.severity = CCD_SEVERITY_WARNING, .code = "bad-view"};

    /* The line and column are those of the kept text, not of the user's file; the path remains. */
    const char *after_column = strstr(error->message, ": ");
    const char *fault = after_column != NULL ? after_column + 2 : error->message;

    if (reader->warnings != NULL)
        ccd_diagnostics_add(reader->warnings, &finding, _("Part of the saved view is not used: %s"),
                            fault);
    g_error_free(error);
}

/* FALSE when the value is absent, or after a warning. */
static gboolean has_type(const Reader *reader, CcdJson value, CcdJsonType type)
{
    GError *error = NULL;

    if (!ccd_json_exists(value))
        return FALSE;
    if (ccd_json_expect(value, type, &error))
        return TRUE;
    warn(reader, error);
    return FALSE;
}

static void warn_of_unknown_keys(const Reader *reader, CcdJson object, const char *const *known)
{
    GError *error = NULL;

    if (!ccd_json_check_keys(object, known, &error))
        warn(reader, error);
}

static gboolean read_time(const Reader *reader, CcdJson value, CcdTicks *time)
{
    GError *error = NULL;
    CcdPosition position;

    if (ccd_json_type(value) != CCD_JSON_NUMBER && !has_type(reader, value, CCD_JSON_STRING))
        return FALSE;
    if (ccd_position_parse(ccd_json_text(value), &position, &error) &&
        ccd_timeline_resolve(reader->model->timeline, &position, time, &error))
        return TRUE;
    ccd_json_locate_error(value, &error);
    warn(reader, error);
    return FALSE;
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
    if (span.end > span.start) {
        ccd_view_show(&reader->view, reader->model, chart, span);
        return;
    }

    GError *error = NULL;

    ccd_json_fail(to, &error, CCD_ERROR_BAD_VALUE, _("A chart must end later than it starts."));
    warn(reader, error);
}

static void read_rows(Reader *reader, CcdJson names, CcdChart chart)
{
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(CcdIndex));

    if (!has_type(reader, names, CCD_JSON_ARRAY))
        return;
    CCD_JSON_FOR_EACH(name, names)
    {
        if (!has_type(reader, name, CCD_JSON_STRING))
            continue;

        GError *error = NULL;
        CcdIndex signal = ccd_device_find(reader->model->setup->device, CCD_LIST_SIGNALS,
                                          ccd_json_text(name), &error);

        if (signal != CCD_NONE) {
            g_array_append_val(rows, signal);
        } else {
            ccd_json_locate_error(name, &error);
            warn(reader, error);
        }
    }
    if (rows->len > 0 || ccd_json_length(names) == 0)
        ccd_view_set_rows(&reader->view, chart, (const CcdIndex *)rows->data, rows->len);
}

static void read_view(Reader *reader, CcdJson root)
{
    CcdTicks time;

    warn_of_unknown_keys(reader, root, view_keys);
    if (read_time(reader, ccd_json_member(root, "line"), &time)) {
        ccd_view_select_line(&reader->view, reader->model, time);
        ccd_view_fit(&reader->view, reader->model, CCD_CHART_H);
    }
    for (CcdChart chart = 0; chart < CCD_CHART_COUNT; chart++) {
        CcdJson object = ccd_json_member(root, chart_names[chart]);

        if (has_type(reader, object, CCD_JSON_OBJECT)) {
            warn_of_unknown_keys(reader, object, chart_keys);
            read_span(reader, object, chart);
            read_rows(reader, ccd_json_member(object, "rows"), chart);
        }
    }
}

CcdView ccd_view_read(const CcdModel *model, const char *text, CcdDiagnostics *warnings)
{
    Reader reader = {model, warnings, ccd_view_default(model)};
    GError *error = NULL;

    if (text == NULL)
        return reader.view;

    g_autoptr(CcdJsonDocument) document = ccd_json_parse(text, "view", &error);

    if (document == NULL)
        warn(&reader, error);
    else if (has_type(&reader, ccd_json_root(document), CCD_JSON_OBJECT))
        read_view(&reader, ccd_json_root(document));
    return reader.view;
}

static void write_time(CcdJsonWriter *writer, const char *key, const CcdModel *model, CcdTicks time)
{
    CcdPosition position = {
        .point = ccd_raster_locate(ccd_timeline_raster(model->timeline), time).point};
    g_autofree char *text = ccd_position_to_text(&position);

    ccd_json_write_string(writer, key, text);
}

/* Counts them, and writes them too unless `writer` is NULL. */
static guint copy_unknown_keys(CcdJsonWriter *writer, CcdJson object, const char *const *known)
{
    guint count = 0;

    if (ccd_json_type(object) != CCD_JSON_OBJECT)
        return 0;
    CCD_JSON_FOR_EACH(member, object)
    {
        if (ccd_json_check_key(member, known, NULL))
            continue;
        if (writer != NULL)
            ccd_json_write_value(writer, ccd_json_key(member), member, CCD_JSON_INLINE);
        count++;
    }
    return count;
}

static void write_chart(CcdJsonWriter *writer, const CcdModel *model, CcdChart chart,
                        const CcdChartView *shown, const CcdChartView *usual, CcdJson former)
{
    gboolean own_span =
        shown->span.start != usual->span.start || shown->span.end != usual->span.end;
    gboolean own_rows = !ccd_chart_view_same_rows(shown, usual);

    if (!own_span && !own_rows && copy_unknown_keys(NULL, former, chart_keys) == 0)
        return;
    ccd_json_begin_object(writer, chart_names[chart], CCD_JSON_INLINE);
    if (own_span) {
        /* Both ends go outward to a whole clock, so the span cannot come out empty. */
        CcdRasterPlace last =
            ccd_raster_locate(ccd_timeline_raster(model->timeline), shown->span.end - 1);

        write_time(writer, "from", model, shown->span.start);
        write_time(writer, "to", model,
                   shown->span.end - 1 - last.past_clock + last.shape->ticks_per_clock);
    }
    if (own_rows) {
        ccd_json_begin_array(writer, "rows", CCD_JSON_INLINE);
        for (CcdIndex i = 0; i < shown->row_count; i++)
            ccd_json_write_string(writer, NULL, model->setup->device->signals[shown->rows[i]].name);
        ccd_json_end(writer);
    }
    copy_unknown_keys(writer, former, chart_keys);
    ccd_json_end(writer);
}

char *ccd_view_write(const CcdView *view, const CcdModel *model, const char *former)
{
    g_autoptr(CcdJsonWriter) writer = ccd_json_writer_new();
    g_autoptr(CcdJsonDocument) document = former ? ccd_json_parse(former, "view", NULL) : NULL;
    CcdView usual = ccd_view_default(model);

    if (document == NULL)
        document = ccd_json_parse("{}", "view", NULL);

    CcdJson root = ccd_json_root(document);

    ccd_json_begin_object(writer, NULL, CCD_JSON_BLOCK);
    if (view->line.start != usual.line.start) {
        write_time(writer, "line", model, view->line.start);
        usual.line = view->line;
        ccd_view_fit(&usual, model, CCD_CHART_H);
    }
    for (CcdChart chart = 0; chart < CCD_CHART_COUNT; chart++)
        write_chart(writer, model, chart, &view->charts[chart], &usual.charts[chart],
                    ccd_json_member(root, chart_names[chart]));
    copy_unknown_keys(writer, root, view_keys);
    ccd_json_end(writer);
    return ccd_json_writer_finish(writer);
}
