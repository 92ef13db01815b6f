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

/* The long texts stay out of json-c's tree, which would hold several copies of each and an object
 * for each label. None has a character that needs an escape. */
typedef struct {
    GPtrArray *waves; /* Of GString: one for each channel, and then the positions' */
    GString *labels;  /* The items of a JSON list, one for each column */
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
    g_string_append_printf(diagram->labels, "%s \"%s\"", diagram->labels->len > 0 ? "," : "",
                           label);
    g_string_append_c(diagram->waves->pdata[changes->channel_count], '=');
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

/* With each wave and the list of labels empty. */
static char *outline_of(const Diagram *diagram, const CcdDevice *device, const CcdChanges *changes,
                        const char *title)
{
    g_autoptr(json_object) json = json_object_new_object();

    write_caption(json, "head", title != NULL ? title : device->id);
    json_object *const signal = ccd_json_add_array(json, "signal");
    for (guint i = 0; i <= changes->channel_count; i++) {
        json_object *const item = ccd_json_add_object(signal, NULL);
        const gboolean is_signal = i < changes->channel_count;

        ccd_json_add_string(item, "name",
                            is_signal ? device->signals[changes->channels[i].signal].name
                                      : "Position");
        ccd_json_add_string(item, "wave", "");
        if (!is_signal)
            ccd_json_add_array(item, "data");
    }
    /* Not translated: the file is the same in every locale. */
    write_caption(json, "foot", "Not to scale. Positions are field:line:clock; ~ is assumed.");
    json_object *const config = ccd_json_add_object(json, "config");
    ccd_json_add_integer(config, "hscale",
                         (gint64)(diagram->longest_label / CHARACTERS_PER_SCALE + 1));
    return ccd_json_to_text(json);
}

/* No user's text can pass for `opening`, since its quotes are escaped. */
static void fill_in(CcdOutputFile *file, const char **outline, const char *opening,
                    const GString *text)
{
    const char *const place = strstr(*outline, opening) + strlen(opening);

    ccd_output_file_write(file, *outline, (gsize)(place - *outline), NULL);
    ccd_output_file_write(file, text->str, text->len, NULL);
    *outline = place;
}

static gboolean save(const Diagram *diagram, const char *outline, const char *path, GError **error)
{
    g_autoptr(CcdOutputFile) file = ccd_output_file_open(path, error);

    if (file == NULL)
        return FALSE;
    for (guint i = 0; i < diagram->waves->len; i++)
        fill_in(file, &outline, "\"wave\": \"", diagram->waves->pdata[i]);
    fill_in(file, &outline, "\"data\": [", diagram->labels);
    ccd_output_file_write(file, outline, strlen(outline), NULL);
    return ccd_output_file_commit(file, error);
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
    g_autoptr(GString) labels = g_string_new(NULL);
    Diagram diagram = {waves, labels, 0};
    for (guint i = 0; i <= changes->channel_count; i++)
        g_ptr_array_add(waves, g_string_new(NULL));
    do {
        add_column(&diagram, timeline, changes);
        const gsize columns = ((const GString *)waves->pdata[0])->len;
        if (columns % COLUMNS_BETWEEN_REPORTS == 0 &&
            !ccd_progress_update(progress, (double)columns / ((double)changes->edge_count + 1),
                                 error))
            return FALSE;
    } while (ccd_changes_next(changes));

    g_autofree char *outline =
        outline_of(&diagram, ccd_timeline_device(timeline), changes, options->title);
    return ccd_progress_update(progress, 1, error) && save(&diagram, outline, path, error);
}
