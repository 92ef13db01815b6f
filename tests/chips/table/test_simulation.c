/* The table sequencer against a clock-by-clock simulation, on seeded settings and events. */
#include "chips/table/simulator.h"
#include "support/rig.h"

/* Every field of every part has this many lines, of this many clocks. */
#define MIN_LINES 10
#define MIN_LINE_CLOCKS 100
#define MAX_EXTRA_FIELDS 3

typedef struct {
    const char *path; /* From the top of the source */
    const char *id;   /* Of a built-in part */
    guint32 seeds;
    int fields;
    int max_shutter_pulses; /* More than some fields have room for */
    struct {
        const char *name;
        int min, max;
    } varied[2]; /* Parameters */
} Part;

static int value_count(const Part *part, json_object *device, json_object *setting)
{
    json_object *const table = member(device, "table");

    if (member(setting, "choices") != NULL)
        return (int)json_object_array_length(member(setting, "choices"));
    if (g_str_equal(text_of(setting, "name"), text_of(table, "shutter_pulses")))
        return part->max_shutter_pulses + 1;
    if (g_str_equal(text_of(setting, "name"), text_of(table, "extra_fields")))
        return MAX_EXTRA_FIELDS + 1;
    return 2;
}

static void append_value(GString *text, json_object *setting, int value)
{
    json_object *const choices = member(setting, "choices");

    g_string_append_printf(text, "'%s': ", text_of(setting, "name"));
    if (choices != NULL)
        g_string_append_printf(text, "'%s',",
                               text_of(json_object_array_get_idx(choices, (gsize)value), "name"));
    else
        g_string_append_printf(text, "%d,", value);
}

static void append_events(GString *text, const Part *part, json_object *device, GRand *random)
{
    json_object *const settings = member(device, "settings");
    const int setting_count = (int)json_object_array_length(settings);
    const int fields_per_busy_field = g_rand_int_range(random, 1, 6);

    for (int field = 0; field < part->fields; field++) {
        if (g_rand_int_range(random, 0, fields_per_busy_field) > 0)
            continue;
        for (int line = g_rand_int_range(random, 0, 2); line < MIN_LINES;
             line += g_rand_int_range(random, 1, 6)) {
            const int clock =
                g_rand_boolean(random) ? 0 : g_rand_int_range(random, 0, MIN_LINE_CLOCKS);
            json_object *const setting = json_object_array_get_idx(
                settings, (gsize)g_rand_int_range(random, 0, setting_count));

            g_string_append_printf(text, "{'at': '%d:%d:%d', 'set': {", field, line, clock);
            append_value(text, setting,
                         g_rand_int_range(random, 0, value_count(part, device, setting)));
            g_string_append(text, "}},");
        }
    }
}

static char *random_members(const Part *part, json_object *device, guint32 seed, GRand *random)
{
    GString *const text = g_string_new("'settings': {");

    FOR_EACH_ITEM(setting, member(device, "settings"))
    {
        const int count = value_count(part, device, setting);

        /* The seed counts through the choices, so that each mode gets its turn. */
        if (member(setting, "choices") != NULL && g_str_equal(text_of(setting, "kind"), "option")) {
            append_value(text, setting, (int)seed % count);
            seed /= (guint32)count;
        } else {
            append_value(text, setting, g_rand_int_range(random, 0, count));
        }
    }
    g_string_append(text, "}, 'parameters': {");
    for (gsize i = 0; i < G_N_ELEMENTS(part->varied) && part->varied[i].name != NULL; i++)
        g_string_append_printf(
            text, "'%s': %d,", part->varied[i].name,
            g_rand_int_range(random, part->varied[i].min, part->varied[i].max + 1));
    append_events(g_string_append(text, "}, 'events': ["), part, device, random);
    return g_string_free(g_string_append(text, "]"), FALSE);
}

static void compare(const Part *part, const char *path, json_object *device, guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autofree char *members = random_members(part, device, seed, random);
    g_autofree char *text = g_strdelimit(g_strdup_printf("{%s}", members), "'", '"');
    g_autoptr(CcdTimeline) timeline = rig_timeline(part->id ? part->id : path, "%s", members);
    json_object *const signals = member(device, "signals");
    g_autofree EdgeList *lists = g_new0(EdgeList, json_object_array_length(signals));
    json_object *const setup = json_tokener_parse(text);

    g_test_message("seed %u: %s", seed, text);
    simulate_table(device, setup, part->fields, lists);
    json_object_put(setup);
    g_assert_cmpint(lists[0].span.end, ==, rig_time(timeline, part->fields, 0, 0));
    FOR_EACH_ITEM(signal, signals)
    {
        EdgeList *const list = &lists[signal_index];
        const CcdTrace *const trace = rig_trace(timeline, text_of(signal, "name"));

        g_test_message("seed %u, %s", seed, text_of(signal, "name"));
        g_assert_cmpint(ccd_trace_level_at(trace, 0), ==, list->first);
        edge_list_compare(list, trace, random, 2);
        edge_list_clear(list);
    }
}

static void test_part(gconstpointer data)
{
    const Part *const part = data;
    g_autofree char *path = g_build_filename(g_getenv("CCD_SOURCE_DIR"), part->path, NULL);
    json_object *const device = json_object_from_file(path);

    g_assert_nonnull(device);
    for (guint32 seed = 0; seed < part->seeds; seed++)
        compare(part, path, device, seed);
    json_object_put(device);
}

int main(int argc, char **argv)
{
    static const Part tiny = {.path = "docs/own-part.json",
                              .seeds = 8,
                              .fields = 12,
                              .max_shutter_pulses = 125,
                              .varied = {{"readout_clock", 100, 400}}};
    /* Its stages may overrun, onto the readout and the line patterns. */
    static const Part busy = {.path = "tests/chips/table/busy-part.json",
                              .seeds = 40,
                              .fields = 24,
                              .max_shutter_pulses = 30,
                              .varied = {{"clocks_per_line", 100, 131}, {"stages", 0, 60}}};
    static const Part icx412aq = {
        .path = "data/devices/icx412aq.json",
        .id = "icx412aq",
        .seeds = 8,
        .fields = 6,
        .max_shutter_pulses = 1023,
        .varied = {{"sweep_start_clock", 0, 500}, {"h1_fall_deg", 150, 210}}};

    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/table-simulation/tiny", &tiny, test_part);
    g_test_add_data_func("/table-simulation/busy", &busy, test_part);
    g_test_add_data_func("/table-simulation/icx412aq", &icx412aq, test_part);
    return g_test_run();
}
