#include "export/waveforms/wavejson_writer.h"

#include "base/json_build.h"
#include "base/output_file.h"
#include "base/quantity.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* The whole diagram is built in memory, so even `force` has its limit. */
#define MAX_EDGES 100000
#define MAX_FORCED_EDGES 2000000
#define COLUMNS_BETWEEN_REPORTS 4096

/* WaveDrom's narrowest column is 40 pixels, which holds this many characters of a label. */
#define CHARACTERS_PER_SCALE 5

typedef struct {
    GPtrArray *waves;    /* Of GString, one for each channel */
    json_object *labels; /* A string for each column */
    gsize longest_label;
} Diagram;

static void free_text(gpointer text)
{
    g_string_free(text, TRUE);
}

static gboolean is_assumed(const CcdTimeline *timeline, const CcdChanges *changes)
{
    for (guint i = 0; i < changes->channel_count; i++) {
        CcdEdge edge;
        if (changes->channels[i].changed &&
            ccd_trace_next_edge(ccd_timeline_trace(timeline, changes->channels[i].signal),
                                changes->time - 1, &edge) &&
            edge.time == changes->time &&
            ccd_parameters_origin_basis(ccd_timeline_parameters(timeline), &edge.origin) ==
                CCD_BASIS_ASSUMED)
            return TRUE;
    }
    return FALSE;
}

static char *label_column(const CcdTimeline *timeline, const CcdChanges *changes)
{
    const CcdRasterPlace place = ccd_timeline_locate(timeline, changes->time);
    const double part = (double)place.past_clock / (double)place.shape->ticks_per_clock;
    g_autofree char *clock =
        ccd_number_to_text(((double)place.point.clock * 1000 + round(part * 1000)) / 1000);

    return g_strdup_printf("%s%lld:%lld:%s", is_assumed(timeline, changes) ? "~" : "",
                           (long long)place.point.field, (long long)place.point.line, clock);
}

static void add_column(Diagram *diagram, const CcdTimeline *timeline, const CcdChanges *changes)
{
    const CcdDevice *const device = ccd_timeline_device(timeline);
    g_autofree char *label = label_column(timeline, changes);

    diagram->longest_label = MAX(diagram->longest_label, strlen(label));
    ccd_json_add_string(diagram->labels, NULL, label);
    for (guint i = 0; i < changes->channel_count; i++) {
        const CcdChangeChannel *const channel = &changes->channels[i];
        /* WaveDrom draws "z" at half height. */
        const char *const levels = device->signals[channel->signal].level_count > 2 ? "0z1" : "01";
        g_string_append_c(diagram->waves->pdata[i],
                          (char)(channel->changed ? levels[channel->level] : '.'));
    }
}

static void write_caption(json_object *json, const char *key, const char *text)
{
    g_autoptr(GString) inert = g_string_new(text);

    /* A word joiner keeps WaveDrom from reading "<b>" and its like as markup. */
    g_string_replace(inert, "<", "<\u2060", 0);
    ccd_json_add_string(ccd_json_add_object(json, key), "text", inert->str);
}

static void write_positions(json_object *json, const Diagram *diagram)
{
    g_autofree char *wave = g_strnfill(json_object_array_length(diagram->labels), '=');
    json_object *const item = ccd_json_add_object(json, NULL);

    ccd_json_add_string(item, "name", "Position");
    ccd_json_add_string(item, "wave", wave);
    ccd_json_add(item, "data", json_object_get(diagram->labels));
}

static char *diagram_to_text(const Diagram *diagram, const CcdDevice *device,
                             const CcdChanges *changes, const char *title)
{
    g_autoptr(json_object) json = json_object_new_object();

    write_caption(json, "head", title != NULL ? title : device->id);
    json_object *const signal = ccd_json_add_array(json, "signal");
    for (guint i = 0; i < changes->channel_count; i++) {
        json_object *const item = ccd_json_add_object(signal, NULL);
        ccd_json_add_string(item, "name", device->signals[changes->channels[i].signal].name);
        ccd_json_add_string(item, "wave", ((const GString *)diagram->waves->pdata[i])->str);
    }
    write_positions(signal, diagram);
    /* Not translated: the file is the same in every locale. */
    write_caption(json, "foot", "Not to scale. Positions are field:line:clock; ~ is assumed.");
    json_object *const config = ccd_json_add_object(json, "config");
    ccd_json_add_integer(config, "hscale",
                         (gint64)(diagram->longest_label / CHARACTERS_PER_SCALE + 1));
    return ccd_json_to_text(json);
}

static gboolean check_size(const CcdChanges *changes, gboolean force, const char *path,
                           GError **error)
{
    const gboolean past_force = changes->edge_count > MAX_FORCED_EDGES;

    if (!past_force && (force || changes->edge_count <= MAX_EDGES))
        return TRUE;

    g_autofree char *name = g_filename_display_name(path);
    return ccd_fail(
        error, past_force ? CCD_ERROR_BAD_VALUE : CCD_ERROR_LIMIT,
        _("%s: the diagram would have %lld edges, which is over the limit of %d; export a "
          "shorter span or fewer signals"),
        name, (long long)changes->edge_count, past_force ? MAX_FORCED_EDGES : MAX_EDGES);
}

gboolean ccd_wavejson_write(const CcdTimeline *timeline, const CcdChangeOptions *options,
                            const char *path, const CcdProgress *progress, GError **error)
{
    g_autoptr(CcdChanges) changes = ccd_changes_new(timeline, options, path, error);

    if (changes == NULL || !check_size(changes, options->force, path, error))
        return FALSE;

    g_autoptr(GPtrArray) waves = g_ptr_array_new_with_free_func(free_text);
    g_autoptr(json_object) labels = json_object_new_array();
    Diagram diagram = {waves, labels, 0};
    for (guint i = 0; i < changes->channel_count; i++)
        g_ptr_array_add(waves, g_string_new(NULL));
    do {
        add_column(&diagram, timeline, changes);
        const gsize columns = json_object_array_length(labels);
        if (columns % COLUMNS_BETWEEN_REPORTS == 0 &&
            !ccd_progress_update(progress, (double)columns / ((double)changes->edge_count + 1),
                                 error))
            return FALSE;
    } while (ccd_changes_next(changes));

    g_autofree char *text =
        diagram_to_text(&diagram, ccd_timeline_device(timeline), changes, options->title);
    return ccd_progress_update(progress, 1, error) &&
           ccd_output_file_save(path, text, strlen(text), error);
}
