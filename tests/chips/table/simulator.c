#include "chips/table/simulator.h"

#include <string.h>

#define MAX_SIGNALS 16
#define MAX_SETTINGS 8
#define MAX_LINE_CLOCKS 4096
#define UNDRIVEN 0xFF /* The signal idles, or its clock runs */

typedef struct {
    json_object *device, *table, *setup;
    json_object *places; /* For each of the device's lists, the place of each name */
    EdgeList *lists;

    int inputs[MAX_SETTINGS];   /* As last set */
    int in_force[MAX_SETTINGS]; /* As the table sees them */
    gsize next_event;

    json_object *mode, *field;
    gsize field_in_mode;
    gboolean reads_out;
    int fields_since_readout;
    int shutter_pulses_left;
    gboolean has_shutter_pulse;

    int field_number, line, line_clocks;
    gint64 clocks_since_zero;
    guint8 levels[MAX_LINE_CLOCKS][MAX_SIGNALS]; /* Of this line */
} Simulator;

/* The device file */

static json_object *find(const Simulator *sim, const char *list, const char *name, int *index)
{
    json_object *const place = member(member(sim->places, list), name);

    g_assert_nonnull(place);
    if (index != NULL)
        *index = json_object_get_int(place);
    return json_object_array_get_idx(member(sim->device, list), (gsize)json_object_get_int(place));
}

static json_object *index_names(json_object *device)
{
    static const char *const lists[] = {"parameters", "settings", "signals", "patterns", "states"};
    json_object *const places = json_object_new_object();

    for (gsize i = 0; i < G_N_ELEMENTS(lists); i++) {
        json_object_object_add(places, lists[i], json_object_new_object());
        FOR_EACH_ITEM(item, member(device, lists[i]))
        {
            json_object_object_add(member(places, lists[i]), text_of(item, "name"),
                                   json_object_new_int((int)item_index));
        }
    }
    return places;
}

/* A number, or a parameter plus or minus a number. */
static int number(const Simulator *sim, json_object *object, const char *key, int usual)
{
    json_object *const value = member(object, key);

    if (!json_object_is_type(value, json_type_string))
        return value != NULL ? json_object_get_int(value) : usual;

    g_auto(GStrv) words = g_strsplit(json_object_get_string(value), " ", 3);
    const int usual_base = number(sim, find(sim, "parameters", words[0], NULL), "value", 0);
    const int base = number(sim, member(sim->setup, "parameters"), words[0], usual_base);

    if (words[1] == NULL)
        return base;
    return base + (words[1][0] == '-' ? -1 : 1) * (int)g_ascii_strtoll(words[2], NULL, 10);
}

/* The place of a name among levels or choices. With none, it is L or H. */
static int place_of(json_object *names, const char *name)
{
    FOR_EACH_ITEM(each, names)
    {
        if (strcmp(json_object_get_string(member(each, "name") ? member(each, "name") : each),
                   name) == 0)
            return (int)each_index;
    }
    return strcmp(name, "H") == 0;
}

static int setting(const Simulator *sim, const char *name)
{
    int index = 0;

    find(sim, "settings", name, &index);
    return sim->in_force[index];
}

/* A number, or the name of one of the setting's choices. */
static int value_of(json_object *described, json_object *value)
{
    return json_object_is_type(value, json_type_string)
               ? place_of(member(described, "choices"), json_object_get_string(value))
               : json_object_get_int(value);
}

static gboolean applies(const Simulator *sim, json_object *object)
{
    if (member(object, "when") == NULL)
        return TRUE;
    json_object_object_foreach(member(object, "when"), name, wanted)
    {
        if (setting(sim, name) != value_of(find(sim, "settings", name, NULL), wanted))
            return FALSE;
    }
    return TRUE;
}

static int line_count(const Simulator *sim)
{
    const int usual_short_lines = number(sim, sim->field, "short_clocks", 0) > 0;

    return number(sim, sim->field, "full_lines", 0) +
           number(sim, sim->field, "short_lines", usual_short_lines);
}

/* Clocks from the start of the field to that of a line. */
static int line_start(const Simulator *sim, int line)
{
    const int full_lines = MIN(line, number(sim, sim->field, "full_lines", 0));

    return full_lines * number(sim, sim->field, "clocks_per_line", 0) +
           (line - full_lines) * number(sim, sim->field, "short_clocks", 0);
}

/* The levels of one line */

/* With no level, the signal is let go. */
static void drive(Simulator *sim, const char *signal, const char *level_name, int from, int to)
{
    int index = 0;
    json_object *const levels = member(find(sim, "signals", signal, &index), "levels");
    const int level = level_name != NULL ? place_of(levels, level_name) : UNDRIVEN;

    for (int clock = MAX(from, 0); clock < MIN(to, sim->line_clocks); clock++)
        sim->levels[clock][index] = (guint8)level;
}

static void play_pattern(Simulator *sim, const char *name, int start, int length)
{
    json_object *const pattern = find(sim, "patterns", name, NULL);

    for (int copy = 0; copy < number(sim, pattern, "copies", 1); copy++) {
        const int origin = start + copy * number(sim, pattern, "pitch", 0);

        FOR_EACH_ITEM(pulse, member(pattern, "pulses"))
        {
            const int from = origin + number(sim, pulse, "from", 0);
            const int to = strcmp(text_of(pulse, "to"), "end") == 0
                               ? start + length
                               : origin + number(sim, pulse, "to", 0);

            FOR_EACH_ITEM(signal, member(pulse, "signals"))
            {
                drive(sim, json_object_get_string(signal), text_of(pulse, "level"), from, to);
            }
        }
    }
}

/* A stage hides what lies beneath it on its own signals, between its pulses too. */
static void play_stage(Simulator *sim, const char *name, int start, int length)
{
    FOR_EACH_ITEM(pulse, member(find(sim, "patterns", name, NULL), "pulses"))
    {
        FOR_EACH_ITEM(signal, member(pulse, "signals"))
        {
            drive(sim, json_object_get_string(signal), NULL, start, start + length);
        }
    }
    play_pattern(sim, name, start, length);
}

static void play_stages(Simulator *sim, json_object *region, int start)
{
    const char *const name = text_of(region, "stage");
    const int length = number(sim, find(sim, "patterns", name, NULL), "stage_clocks", 0);

    for (int left = number(sim, region, "count", 0); left > 0; left--, start += length) {
        if (start + length > 0 && start < sim->line_clocks)
            play_stage(sim, name, start, length);
    }
}

/* Plays either the regions that are line patterns, or the stages and holds. */
static void play_regions(Simulator *sim, json_object *owner, gboolean line_patterns)
{
    FOR_EACH_ITEM(region, member(owner, "regions"))
    {
        if (!applies(sim, region) || (member(region, "pattern") != NULL) != line_patterns)
            continue;

        const int first = number(sim, region, "line", 0);
        const int end = number(sim, region, "to_line", line_count(sim));
        const int here = line_start(sim, sim->line);
        const int from = line_start(sim, first) + number(sim, region, "clock", 0) - here;
        const int to = line_start(sim, end) + number(sim, region, "to_clock", 0) - here;

        if (member(region, "hold") != NULL)
            drive(sim, text_of(region, "hold"), text_of(region, "level"), from, to);
        else if (member(region, "stage") != NULL)
            play_stages(sim, region, from);
        else if (sim->line >= first && sim->line < end &&
                 (sim->line - first) % number(sim, region, "every", 1) == 0)
            play_pattern(sim, text_of(region, "pattern"), 0, sim->line_clocks);
    }
}

static gboolean is_readout_line(const Simulator *sim)
{
    return sim->line == number(sim, sim->field, "readout_line", -1);
}

static void play_line(Simulator *sim)
{
    memset(sim->levels, UNDRIVEN, (gsize)sim->line_clocks * sizeof sim->levels[0]);
    play_regions(sim, sim->table, TRUE);
    play_regions(sim, sim->field, TRUE);
    if (sim->has_shutter_pulse)
        play_pattern(sim, text_of(sim->table, "shutter"), 0, sim->line_clocks);
    if (sim->reads_out && is_readout_line(sim))
        play_pattern(sim, text_of(sim->field, "readout"), 0, sim->line_clocks);
    play_regions(sim, sim->table, FALSE);
    play_regions(sim, sim->field, FALSE);
    FOR_EACH_ITEM(signal, member(sim->device, "signals"))
    {
        if (member(signal, "follows") != NULL)
            drive(sim, text_of(signal, "name"),
                  setting(sim, text_of(signal, "follows")) ? "H" : "L", 0, sim->line_clocks);
    }
    FOR_EACH_ITEM(force, member(sim->table, "force"))
    {
        if (!applies(sim, force))
            continue;
        json_object *const state = find(sim, "states", text_of(force, "state"), NULL);
        json_object_object_foreach(member(state, "levels"), signal, level)
        {
            drive(sim, signal, json_object_get_string(level), 0, sim->line_clocks);
        }
    }
}

/* The pins */

static CcdTicks tick_of(const Simulator *sim, json_object *clock, const char *edge)
{
    return (CcdTicks)CCD_TICKS_PER_OSCILLATOR * number(sim, clock, edge, 0) /
           number(sim, clock, "cycle", 360);
}

/* Follows a running clock through this pixel clock. Its divider starts afresh in each line. */
static void sample_clock(const Simulator *sim, json_object *wave, int clock, EdgeList *list)
{
    const CcdTicks period = (CcdTicks)CCD_TICKS_PER_OSCILLATOR * number(sim, wave, "divide", 1) /
                            number(sim, wave, "multiply", 1);
    const CcdTicks rise = tick_of(sim, wave, "rise");
    const CcdTicks high = (tick_of(sim, wave, "fall") - rise + period) % period;
    const CcdTicks origin = (sim->clocks_since_zero - clock) * CCD_TICKS_PER_OSCILLATOR;
    const CcdTicks end = (sim->clocks_since_zero + 1) * CCD_TICKS_PER_OSCILLATOR;

    for (CcdTicks time = end - CCD_TICKS_PER_OSCILLATOR; time < end;) {
        const CcdTicks since_rise = (time - origin - rise + period) % period;
        const CcdTicks lasts = MIN((since_rise < high ? high : period) - since_rise, end - time);

        edge_list_sample(list, time, lasts, since_rise < high);
        time += lasts;
    }
}

static void sample(const Simulator *sim, int clock)
{
    FOR_EACH_ITEM(signal, member(sim->device, "signals"))
    {
        EdgeList *const list = &sim->lists[signal_index];
        json_object *const own_clock = member(signal, "clock");
        int level = sim->levels[clock][signal_index];

        if (own_clock != NULL && sim->clocks_since_zero >= SIMULATED_FAST_CLOCKS)
            continue;
        if (own_clock != NULL && level == UNDRIVEN) {
            sample_clock(sim, own_clock, clock, list);
            continue;
        }
        if (level == UNDRIVEN)
            level = place_of(member(signal, "levels"), text_of(signal, "idle"));
        edge_list_sample(list, sim->clocks_since_zero * CCD_TICKS_PER_OSCILLATOR,
                         CCD_TICKS_PER_OSCILLATOR, (CcdLevel)level);
    }
}

/* The counters */

static void take_inputs(Simulator *sim, json_object *values, gboolean at_field_start)
{
    FOR_EACH_ITEM(each, member(sim->device, "settings"))
    {
        if (member(values, text_of(each, "name")) != NULL)
            sim->inputs[each_index] = value_of(each, member(values, text_of(each, "name")));
        if (at_field_start || (strcmp(text_of(each, "kind"), "pin") == 0 && !member(each, "latch")))
            sim->in_force[each_index] = sim->inputs[each_index];
    }
}

/* The clock of the next event, if it is in this line; otherwise -1. */
static int next_event_clock(const Simulator *sim)
{
    json_object *const event =
        json_object_array_get_idx(member(sim->setup, "events"), sim->next_event);
    g_autofree char *line = g_strdup_printf("%d:%d:", sim->field_number, sim->line);
    const char *const at = text_of(event, "at");

    return g_str_has_prefix(at, line) ? (int)g_ascii_strtoll(at + strlen(line), NULL, 10) : -1;
}

static void take_events(Simulator *sim, int clock)
{
    while (next_event_clock(sim) == clock) {
        json_object *const events = member(sim->setup, "events");

        take_inputs(sim, member(json_object_array_get_idx(events, sim->next_event++), "set"),
                    FALSE);
    }
}

static void run_line(Simulator *sim)
{
    int event_clock = 0;

    sim->line_clocks = line_start(sim, sim->line + 1) - line_start(sim, sim->line);
    g_assert_cmpint(sim->line_clocks, <=, MAX_LINE_CLOCKS);
    sim->has_shutter_pulse = sim->shutter_pulses_left > 0;
    sim->shutter_pulses_left -= sim->has_shutter_pulse;
    if (is_readout_line(sim))
        sim->shutter_pulses_left =
            sim->reads_out ? setting(sim, text_of(sim->table, "shutter_pulses")) : 0;
    if (sim->field_number < 0)
        return;

    for (int clock = 0; clock < sim->line_clocks; clock++, sim->clocks_since_zero++) {
        const gboolean has_event = clock == event_clock;

        if (has_event) {
            take_events(sim, clock);
            event_clock = next_event_clock(sim);
            play_line(sim);
        }
        /* A clock like the one before adds nothing to the lists, save at their ends. */
        if (has_event || sim->clocks_since_zero < SIMULATED_FAST_CLOCKS ||
            clock == sim->line_clocks - 1 ||
            memcmp(sim->levels[clock], sim->levels[clock - 1], MAX_SIGNALS) != 0)
            sample(sim, clock);
    }
}

static json_object *first_mode_that_fits(const Simulator *sim)
{
    FOR_EACH_ITEM(mode, member(sim->table, "modes"))
    {
        if (applies(sim, mode))
            return mode;
    }
    g_assert_not_reached();
}

static void run_field(Simulator *sim)
{
    sim->line = 0;
    take_events(sim, 0);
    take_inputs(sim, NULL, TRUE);

    json_object *const mode = first_mode_that_fits(sim);
    json_object *const fields = member(mode, "fields");

    if (mode != sim->mode)
        sim->field_in_mode = 0;
    else if (sim->reads_out)
        sim->field_in_mode = (sim->field_in_mode + 1) % json_object_array_length(fields);
    sim->mode = mode;
    sim->field = json_object_array_get_idx(fields, sim->field_in_mode);
    sim->reads_out = sim->fields_since_readout >= setting(sim, text_of(sim->table, "extra_fields"));
    sim->fields_since_readout = sim->reads_out ? 0 : sim->fields_since_readout + 1;
    for (const int lines = line_count(sim); sim->line < lines; sim->line++)
        run_line(sim);
    sim->field_number++;
}

void simulate_table(json_object *device, json_object *setup, int fields, EdgeList *lists)
{
    g_autofree Simulator *sim = g_new0(Simulator, 1);

    sim->device = device;
    sim->table = member(device, "table");
    sim->setup = setup;
    sim->places = index_names(device);
    sim->lists = lists;
    g_assert_cmpuint(json_object_array_length(member(device, "signals")), <=, MAX_SIGNALS);
    g_assert_cmpuint(json_object_array_length(member(device, "settings")), <=, MAX_SETTINGS);
    FOR_EACH_ITEM(each, member(device, "settings"))
    {
        sim->inputs[each_index] = number(sim, each, "reset", 0);
    }
    take_inputs(sim, member(setup, "settings"), TRUE);

    /* The settings held before time 0 too, so a whole frame goes first, unseen. */
    const int extra_fields = setting(sim, text_of(sim->table, "extra_fields"));
    const gsize readouts = json_object_array_length(member(first_mode_that_fits(sim), "fields"));

    sim->fields_since_readout = extra_fields;
    sim->field_number = -(int)readouts * (1 + extra_fields);
    while (sim->field_number < fields)
        run_field(sim);
    json_object_put(sim->places);
}
