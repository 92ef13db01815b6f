#include "engine/simulator.h"

#define QUARTER_TICKS (CCD_TICKS_PER_OSCILLATOR / 2)

enum {
    VD,
    HD,
    V1A,
    V1B,
    V2,
    V3A,
    V3B,
    V4,
    SUB,
    H1,
    ADCLK
};

/* In the order of the device file. */
enum {
    MODE,
    SMD,
    PTSG,
    CDAT,
    LDAD,
    STB,
    SVD,
    SHD,
    SPL,
    RST,
    SNCSL,
    SSGSL,
    SETTINGS
};

typedef struct {
    int from;
    int to;
} Window;

/* A transfer's pulses on V1 to V4. */
typedef struct {
    Window phases[4];
    int pitch;
    int copies;
} Transfer;

/* Loaded at each VD, so that the loop over clocks looks nothing up. */
typedef struct {
    int mode;
    gboolean frame;
    gboolean b_field;
    int line_clocks;
    int full_lines;
    int lines;
    int short_clocks;
    int vd_lines;
    int hd_clocks;
    int readout_line;
    Window sweep;
    Window shift;
    Window idle_lines[2];
    int stage_clocks;
    Transfer stage;
    Transfer transfer;
    Window readout[4]; /* V1A, V1B, V3A, V3B */
    Window v3_middle;
    Window shutter;
    Window h_stop;
} Plan;

typedef struct {
    const CcdSetup *setup;
    gint32 written[SETTINGS];
    gint32 active[SETTINGS];
    Plan plan;
    int fields_to_wait;
    int exposure_field;
    gboolean latching;
    gboolean next_is_b;
    gboolean reading;
    int pulses_left;
    gboolean pulsing;
} Chip;

static int parameter(const Chip *chip, const char *prefix, const char *suffix)
{
    g_autofree char *name = g_strconcat(prefix, suffix, NULL);

    return (int)ccd_parameters_value(
        chip->setup->parameters, ccd_device_index(chip->setup->device, CCD_LIST_PARAMETERS, name));
}

static Window rise_to_fall(const Chip *chip, const char *prefix)
{
    return (Window){parameter(chip, prefix, "_rise_clock"), parameter(chip, prefix, "_fall_clock")};
}

static Transfer load_transfer(const Chip *chip, const char *prefix, const char *pitch)
{
    Transfer transfer = {.copies = pitch == NULL ? 1 : 3,
                         .pitch = pitch == NULL ? 0 : parameter(chip, pitch, "_pitch_clocks")};

    for (int i = 0; i < 4; i++) {
        g_autofree char *name = g_strdup_printf("%s_v%d", prefix, i + 1);
        const Window edges = rise_to_fall(chip, name);
        transfer.phases[i] = (Window){MIN(edges.from, edges.to), MAX(edges.from, edges.to)};
    }
    return transfer;
}

static void load_frame_mode(const Chip *chip, Plan *plan)
{
    plan->readout_line += !plan->b_field;
    plan->idle_lines[0] = (Window){0, plan->readout_line + 1};
    plan->stage_clocks = parameter(chip, "frame", "_stage_clocks");
    plan->stage = load_transfer(chip, "frame_stage", NULL);
    plan->transfer = load_transfer(chip, "frame", NULL);
    for (int pin = 0; pin < 2; pin++)
        plan->readout[2 * plan->b_field + pin] = rise_to_fall(chip, "frame_readout");
    if (plan->b_field)
        plan->v3_middle = rise_to_fall(chip, "frame_readout_v3");
}

static void load_thinned_mode(const Chip *chip, const char *drive, Plan *plan)
{
    plan->transfer = load_transfer(chip, "draft", "draft_transfer");
    plan->readout[0] = rise_to_fall(chip, "draft_readout_v1a");
    plan->readout[2] = rise_to_fall(chip, "draft_readout_v3a");
    plan->v3_middle = rise_to_fall(chip, "draft_readout_v3");
    if (plan->mode == 0)
        return;
    plan->idle_lines[0] = (Window){0, plan->readout_line + 1};
    plan->idle_lines[1] =
        (Window){parameter(chip, drive, "_shift_line"), parameter(chip, drive, "_transfer_line")};
    plan->stage_clocks = parameter(chip, "af", "_stage_clocks");
    plan->stage = load_transfer(chip, "af_stage", "af_stage");
    plan->shift.from =
        plan->idle_lines[1].from * plan->line_clocks + parameter(chip, "af", "_shift_start_clock");
    plan->shift.to = plan->shift.from + chip->active[CDAT] * plan->stage_clocks;
}

static Plan load_plan(const Chip *chip)
{
    static const char *const drives[] = {"draft", "frame", "frame", "frame",
                                         "af1",   "af1",   "af2",   "af2"};
    const int mode = chip->active[MODE];
    const gboolean pal = chip->active[PTSG];
    const char *const drive = drives[mode];
    Plan plan = {
        .mode = mode,
        .frame = mode >= 1 && mode <= 3,
        .b_field = mode == 2 || (mode == 3 && chip->next_is_b),
        .line_clocks = parameter(chip, "clocks_per_line", ""),
        .full_lines = parameter(chip, drive, pal ? "_pal_full_lines" : "_ntsc_full_lines"),
        .short_clocks = parameter(chip, drive, pal ? "_pal_short_clocks" : "_ntsc_short_clocks"),
        .vd_lines = parameter(chip, "vd_width_lines", ""),
        .hd_clocks = parameter(chip, "hd_width_clocks", ""),
        .readout_line = parameter(chip, drive, "_readout_line"),
        .shutter = rise_to_fall(chip, "sub"),
        .h_stop = {parameter(chip, "h_stop_clock", ""), parameter(chip, "h_start_clock", "")},
    };

    plan.lines = plan.full_lines + (plan.frame && pal ? 2 : 1);
    if (plan.frame)
        load_frame_mode(chip, &plan);
    else
        load_thinned_mode(chip, drive, &plan);
    if (mode != 0) {
        plan.sweep.from = parameter(chip, "sweep_start_clock", "");
        plan.sweep.to =
            plan.sweep.from + parameter(chip, drive, "_sweep_stages") * plan.stage_clocks;
    }
    return plan;
}

static void hold_reset(Chip *chip)
{
    if (chip->active[RST])
        return;
    for (int i = MODE; i <= SPL; i++)
        chip->active[i] = chip->written[i] = i == LDAD;
    chip->fields_to_wait = chip->pulses_left = 0;
    chip->next_is_b = chip->pulsing = FALSE;
    chip->plan.mode = 0;
}

static void take_event(Chip *chip, const CcdEvent *event)
{
    const CcdAssignment *const change = &event->assignments[0];

    if (change->setting >= RST || chip->active[RST])
        chip->written[change->setting] = change->value;
    for (int i = RST; i < SETTINGS; i++)
        chip->active[i] = chip->written[i];
    chip->active[STB] = chip->written[STB];
    hold_reset(chip);
}

static void fall_of_vd(Chip *chip)
{
    chip->latching = chip->fields_to_wait == 0;
    if (!chip->latching) {
        chip->fields_to_wait--;
        chip->exposure_field++;
        return;
    }
    chip->active[MODE] = chip->written[MODE];
    chip->active[PTSG] = chip->written[PTSG];
    chip->active[CDAT] = chip->written[CDAT];
    chip->next_is_b = chip->next_is_b && chip->active[MODE] == 3;
    chip->plan = load_plan(chip);
}

static void fall_of_hd(Chip *chip, int line)
{
    static const int latched[] = {SMD, LDAD, SVD, SHD, SPL};
    const Plan *const plan = &chip->plan;
    const gboolean latches = chip->latching && line == plan->readout_line;

    for (gsize i = 0; latches && i < G_N_ELEMENTS(latched); i++)
        chip->active[latched[i]] = chip->written[latched[i]];

    const gboolean shutter_on = chip->active[SMD] == 1 || chip->active[SMD] == 2;
    chip->reading = latches && chip->active[SMD] != 3;
    if (latches) {
        chip->exposure_field = 0;
        chip->fields_to_wait = shutter_on ? chip->active[SVD] : 0;
    }
    if (chip->reading && (chip->active[STB] & 1) == 0)
        chip->next_is_b = plan->mode == 3 && !plan->b_field;
    if (line == plan->readout_line + 1) {
        const int pulses = chip->active[SHD] + (plan->mode == 3 && !plan->b_field ? -1 : 1);
        chip->pulses_left = shutter_on && chip->exposure_field == chip->active[SPL] ? pulses : 0;
    }
    chip->pulsing = chip->pulses_left-- > 0;
}

static gboolean within(Window window, int count)
{
    return count >= window.from && count < window.to;
}

static void drive_transfer(const Transfer *transfer, int clock, CcdLevel *levels)
{
    gboolean moved[4] = {FALSE};

    for (int copy = 0; copy < transfer->copies; copy++) {
        for (int i = 0; i < 4; i++)
            moved[i] |= within(transfer->phases[i], clock - copy * transfer->pitch);
    }
    levels[V1A] = levels[V1B] = !moved[0];
    levels[V2] = !moved[1];
    levels[V3A] = levels[V3B] = (CcdLevel)moved[2];
    levels[V4] = (CcdLevel)moved[3];
}

static void drive_vertical(const Chip *chip, int line, int clock, int field_clock, CcdLevel *levels)
{
    static const int readout_pins[] = {V1A, V1B, V3A, V3B};
    const Plan *const plan = &chip->plan;
    const gboolean idle = within(plan->idle_lines[0], line) || within(plan->idle_lines[1], line);

    if (within(plan->shift, field_clock) || within(plan->sweep, field_clock)) {
        const int start = within(plan->shift, field_clock) ? plan->shift.from : plan->sweep.from;
        drive_transfer(&plan->stage, (field_clock - start) % plan->stage_clocks, levels);
        return;
    }
    drive_transfer(&plan->transfer, idle ? -1 : clock, levels);
    if (chip->reading && within(plan->v3_middle, clock))
        levels[V3A] = levels[V3B] = 1;
    for (int i = 0; i < 4; i++) {
        if (chip->reading && within(plan->readout[i], clock))
            levels[readout_pins[i]] = 2;
    }
}

static void force_pins(const Chip *chip, CcdLevel *levels)
{
    static const CcdLevel asleep[] = {0, 0, 2, 2, 1, 2, 2, 1, 1, 0, 0};
    static const CcdLevel in_reset[] = {1, 1, 1, 1, 1, 0, 0, 0, 0};
    const int first = chip->active[SSGSL] ? VD : V1A;

    if (!chip->active[RST])
        memcpy(levels + first, in_reset + first, sizeof in_reset - (gsize)first);
    else if (chip->active[STB] & 1)
        memcpy(levels + first, asleep + first, sizeof asleep - (gsize)first);
}

static void record_clock(const Chip *chip, int line, int clock, int field_clock, CcdTicks time,
                         EdgeList *lists)
{
    CcdLevel levels[SIMULATED_SIGNAL_COUNT];

    levels[VD] = line >= chip->plan.vd_lines;
    levels[HD] = clock >= chip->plan.hd_clocks;
    levels[SUB] = chip->pulsing && within(chip->plan.shutter, clock);
    drive_vertical(chip, line, clock, field_clock, levels);
    for (int quarter = 0; quarter < 4; quarter++) {
        levels[H1] = quarter < 2 || within(chip->plan.h_stop, clock);
        levels[ADCLK] = (quarter + 4 - chip->active[LDAD]) % 4 < 2;
        force_pins(chip, levels);
        for (int i = quarter == 0 ? VD : H1; i < SIMULATED_SIGNAL_COUNT; i++)
            edge_list_sample(&lists[i], time + (CcdTicks)quarter * QUARTER_TICKS, QUARTER_TICKS,
                             levels[i]);
    }
}

static void take_events(Chip *chip, guint *next, CcdRasterPoint now)
{
    for (; *next < chip->setup->events->len; (*next)++) {
        const CcdEvent *const event = chip->setup->events->pdata[*next];
        if (memcmp(&event->at.point, &now, sizeof now) != 0)
            return;
        take_event(chip, event);
    }
}

void simulate(const CcdSetup *setup, int fields, EdgeList *lists)
{
    Chip chip = {.setup = setup};
    CcdTicks time = 0;
    guint next_event = 0;

    memcpy(chip.written, setup->values, sizeof chip.written);
    memcpy(chip.active, setup->values, sizeof chip.active);
    hold_reset(&chip);

    /* Two exposures before time 0 leave the counters as "for ever" would. */
    const gboolean shutter_on = chip.active[SMD] == 1 || chip.active[SMD] == 2;
    for (int field = shutter_on ? -2 * (chip.active[SVD] + 1) : -2; field < fields; field++) {
        take_events(&chip, &next_event, (CcdRasterPoint){field, 0, 0});
        fall_of_vd(&chip);
        for (int line = 0, field_clock = 0; line < chip.plan.lines; line++) {
            const int clocks =
                line < chip.plan.full_lines ? chip.plan.line_clocks : chip.plan.short_clocks;
            take_events(&chip, &next_event, (CcdRasterPoint){field, line, 0});
            fall_of_hd(&chip, line);
            for (int clock = 0; field >= 0 && clock < clocks; clock++) {
                take_events(&chip, &next_event, (CcdRasterPoint){field, line, clock});
                record_clock(&chip, line, clock, field_clock++, time, lists);
                time += (CcdTicks)4 * QUARTER_TICKS;
            }
        }
    }
}
