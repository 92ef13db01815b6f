/* The model against a plain one that moves every row over every electrode, tick by tick. Seeded
 * small sensors are driven twice: by traces with repeats, and by flat ones as from a capture. */
#include "analysis/sensor/checks.h"
#include "analysis/sensor/packets.h"
#include "trace/wave.h"

enum {
    CASES = 60,
    LINE_TICKS = 144,
    BLANKING_TICKS = 48,
    FIELDS = 4,
    MAX_LINES = 400,
    MAX_ELECTRODES = 4 * 70,
    /* Signals 0 to 3 are the phases. */
    GATE_A = 4,
    GATE_B,
    HORIZONTAL,
    SIGNALS,
};

typedef struct {
    gint32 transfers; /* In the blanking */
    gboolean sweeps;
    guint32 gates; /* Bit 0: A; bit 1: B */
} Line;

typedef struct {
    CcdSensor sensor;
    Line lines[MAX_LINES];
    gint32 line_count;
} Plan;

/* Sets of rows, as bits. */
typedef struct {
    guint64 fresh; /* From the latest readout */
    guint64 older; /* From the one before */
} Rows;

static gboolean phase_is_high(gint32 phases, gint32 phase, gint32 step)
{
    const gint32 tail = step / 2;
    const gint32 width = phases - 2 + step % 2;

    return (phase - tail + phases) % phases < width;
}

static CcdLevel level_of(const Plan *plan, const Line *line, gint32 signal, gint32 tick)
{
    const gint32 phases = plan->sensor.phase_count;
    const gboolean moves = line->sweeps || tick < line->transfers * 2 * phases;

    if (signal == HORIZONTAL)
        return tick >= BLANKING_TICKS && tick % 2 == 0;
    if (signal >= GATE_A)
        return (line->gates >> (signal - GATE_A) & 1) && tick / 4 == 20 + signal;
    return phase_is_high(phases, signal % phases, moves ? (tick + 1) % (2 * phases) : 0);
}

static void add_lines(Plan *plan, Line line, gint32 count)
{
    for (gint32 i = 0; i < count; i++)
        plan->lines[plan->line_count++] = line;
}

static void make_plan(Plan *plan, GRand *random)
{
    CcdSensor *sensor = &plan->sensor;

    *plan = (Plan){0};
    sensor->rows.dummy = g_rand_int_range(random, 0, 3);
    sensor->rows.front_black = g_rand_int_range(random, 0, 5);
    sensor->rows.effective = g_rand_int_range(random, 30, 57);
    sensor->rows.rear_black = g_rand_int_range(random, 0, 3);
    sensor->columns =
        (CcdSensorAxis){.dummy = 4, .front_black = 2, .effective = 36, .rear_black = 6};
    sensor->outputs = sensor->clocks_per_pixel = 1;
    sensor->rows_per_stage = g_rand_int_range(random, 1, 3);
    sensor->row_cycle = g_rand_int_range(random, 2, 7);
    sensor->phase_count = g_rand_int_range(random, 3, 5);

    const guint64 all = (1U << sensor->row_cycle) - 1;
    const guint64 some = (guint64)g_rand_int_range(random, 1, (gint32)all);
    sensor->pins[sensor->pin_count++] = (CcdSensorPin){"A", 0, some};
    sensor->pins[sensor->pin_count++] = (CcdSensorPin){"B", 0, all ^ some};
    for (gint32 phase = 1; phase < sensor->phase_count; phase++)
        sensor->pins[sensor->pin_count++] = (CcdSensorPin){"V", phase, 0};

    for (int field = 0; field < FIELDS; field++) {
        const Line usual = {.transfers = g_rand_int_range(random, 1, 5)};
        add_lines(plan, (Line){.gates = (guint32)g_rand_int_range(random, 1, 4)}, 1);
        add_lines(plan, usual, g_rand_int_range(random, 1, 12));
        add_lines(plan, (Line){0}, g_rand_int_range(random, 0, 3));
        add_lines(plan, (Line){.sweeps = TRUE}, g_rand_int_range(random, 0, 3));
        add_lines(plan, (Line){0}, 1);
        add_lines(plan, usual, g_rand_int_range(random, 0, 60));
    }
}

static void add_ticks(CcdWaveBuilder *builder, const Plan *plan, const Line *line, gint32 signal,
                      gint32 ticks)
{
    for (gint32 tick = 0, end = 0; tick < ticks; tick = end) {
        const CcdLevel level = level_of(plan, line, signal, tick);
        while (end < ticks && level_of(plan, line, signal, end) == level)
            end++;
        ccd_wave_builder_add(
            builder,
            ccd_wave_step(builder->pool, level, end - tick, ccd_origin_of(CCD_CAUSE_PATTERN)), 1);
    }
}

static CcdTrace make_trace(CcdWavePool *pool, const Plan *plan, gint32 signal, gboolean flat)
{
    const CcdWave *rest = ccd_wave_step(pool, level_of(plan, &(Line){0}, signal, 0),
                                        CCD_TICKS_HORIZON, ccd_origin_of(CCD_CAUSE_PATTERN));
    CcdWaveBuilder whole = ccd_wave_builder_start(pool);

    ccd_wave_builder_add(&whole, rest, 1);
    for (const Line *line = plan->lines; line < plan->lines + plan->line_count; line++) {
        const gint32 period =
            line->sweeps && signal < GATE_A ? 2 * plan->sensor.phase_count : LINE_TICKS;
        if (flat) {
            add_ticks(&whole, plan, line, signal, LINE_TICKS);
            continue;
        }
        CcdWaveBuilder once = ccd_wave_builder_start(pool);
        add_ticks(&once, plan, line, signal, period);
        ccd_wave_builder_add(&whole, ccd_wave_builder_finish(&once), LINE_TICKS / period);
    }
    ccd_wave_builder_add(&whole, rest, 1);
    return (CcdTrace){ccd_wave_builder_finish(&whole), -CCD_TICKS_HORIZON};
}

typedef struct {
    Rows out[MAX_LINES];     /* What reaches the horizontal register in each line */
    guint64 next[MAX_LINES]; /* The fresh rows in the last stage at each line's end */
    guint64 left[MAX_LINES]; /* Those anywhere in the register then */
} Result;

static void pour(Rows *to, Rows *from)
{
    to->fresh |= from->fresh;
    to->older |= from->older;
    *from = (Rows){0};
}

/* Electrode 0 is next to the horizontal register, and belongs to the last phase. */
static void simulate(const Plan *plan, Result *result)
{
    const CcdSensor *sensor = &plan->sensor;
    const gint32 phases = sensor->phase_count;
    Rows under[MAX_ELECTRODES] = {0};

    *result = (Result){0};
    for (gint32 n = 0; n < plan->line_count; n++) {
        const Line *line = &plan->lines[n];
        for (gint32 e = 0; line->gates != 0 && e < MAX_ELECTRODES; e++)
            under[e] = (Rows){0, under[e].fresh};
        for (gint32 row = 0; row < ccd_sensor_axis_cells(&sensor->rows); row++) {
            const gint32 gate = (sensor->pins[0].rows >> row % sensor->row_cycle & 1) ? 0 : 1;
            const gint32 stage = (row + sensor->rows.dummy) / sensor->rows_per_stage;
            if (line->gates >> gate & 1)
                under[stage * phases + phases - 1].fresh |= (guint64)1 << row;
        }
        for (gint32 tick = 0; tick < (line->sweeps ? LINE_TICKS : BLANKING_TICKS); tick++) {
            gboolean high[4];
            for (gint32 i = 0; i < phases; i++)
                high[i] = level_of(plan, line, phases - 1 - i, tick);
            for (gint32 e = 0; e < MAX_ELECTRODES - 1; e++) {
                if (!high[e % phases] && (under[e].fresh | under[e].older) != 0)
                    pour(high[(e + 1) % phases] ? &under[e + 1]
                         : e == 0               ? &result->out[n]
                                                : &under[e - 1],
                         &under[e]);
            }
        }
        for (gint32 e = 0; e < MAX_ELECTRODES; e++) {
            result->next[n] |= e < phases ? under[e].fresh : 0;
            result->left[n] |= under[e].fresh;
        }
    }
}

static guint64 effective_rows(const CcdSensor *sensor)
{
    return (((guint64)1 << sensor->rows.effective) - 1) << sensor->rows.front_black;
}

static void assert_charge(const CcdSensor *sensor, CcdCharge charge, guint64 rows)
{
    g_assert_cmpint(charge.effective, ==, __builtin_popcountll(rows & effective_rows(sensor)));
    g_assert_cmpint(charge.black, ==, __builtin_popcountll(rows & ~effective_rows(sensor)));
    if (rows != 0) {
        g_assert_cmpint(charge.first_row, ==, __builtin_ctzll(rows));
        g_assert_cmpint(charge.last_row, ==, 63 - __builtin_clzll(rows));
    }
}

/* Returns the rows that the span accounts for. */
static guint64 compare_span(const Plan *plan, const Result *plain, const CcdSensorField *field,
                            const CcdSensorSpan *span)
{
    const guint64 effective = effective_rows(&plan->sensor);
    const gint64 first = span->span.start / LINE_TICKS;
    guint64 rows = 0;

    g_assert_cmpint(span->content == CCD_CONTENT_SWEPT, ==, plan->lines[first].sweeps);
    if (span->content == CCD_CONTENT_SWEPT) {
        for (gint64 n = first; n <= span->span.end / LINE_TICKS; n++)
            rows |= plain->out[n].fresh;
        assert_charge(&plan->sensor, span->charge, rows);
        return rows;
    }
    for (gint32 i = 0; i < span->count; i++) {
        const Rows *out = &plain->out[(span->span.start + i * span->period) / LINE_TICKS];
        assert_charge(
            &plan->sensor,
            ccd_load_sum(&field->load, span->first_stage + i * span->transfers, span->transfers),
            out->fresh);
        g_assert_cmpint(span->content == CCD_CONTENT_EFFECTIVE, ==, (out->fresh & effective) != 0);
        g_assert_true((out->older & effective) == 0 || span->flaw == CCD_FLAW_MIXED);
        rows |= out->fresh;
    }
    return rows;
}

static void compare_field(const Plan *plan, const Result *plain, const CcdSensorField *field)
{
    const gint64 first = field->readout.first.time / LINE_TICKS;
    const gint64 end = field->has_next ? field->next.first.time / LINE_TICKS : plan->line_count;
    const guint64 left = plain->left[end - 1];
    guint64 rows = 0;

    g_assert_cmpint(field->state, ==, CCD_WELL_SOUND);
    for (guint i = 0; i < field->spans->len; i++)
        rows |= compare_span(plan, plain, field, &g_array_index(field->spans, CcdSensorSpan, i));
    g_assert_cmphex(rows, ==, plain->left[first] & ~left);
    if (field->has_next)
        g_assert_cmpint(field->left_stages > 0, ==, (left & effective_rows(&plan->sensor)) != 0);
}

/* Returns the number of usable lines. */
static gint32 compare(const Plan *plan, const Result *plain, gboolean flat)
{
    g_autoptr(CcdWavePool) pool = ccd_wave_pool_new();
    CcdSensorDrive drive = {.sensor = &plan->sensor, .taps.ticks_per_second = 1000000};
    CcdTrace traces[SIGNALS];
    CcdReadout readout = {.last.time = -1};
    gint32 lines = 0;

    for (gint32 signal = 0; signal < SIGNALS; signal++)
        traces[signal] = make_trace(pool, plan, signal, flat);
    for (gint32 pin = 0; pin < plan->sensor.pin_count; pin++)
        drive.wells[pin] = (CcdTap){&traces[plan->sensor.pins[pin].phase], CCD_LEVEL_BIT(1), "V"};
    drive.taps.gates[0] = (CcdTap){&traces[GATE_A], CCD_LEVEL_BIT(1), "A"};
    drive.taps.gates[1] = (CcdTap){&traces[GATE_B], CCD_LEVEL_BIT(1), "B"};
    drive.horizontal = (CcdTap){&traces[HORIZONTAL], CCD_LEVEL_BIT(1), "H"};

    for (int i = 0; i < FIELDS; i++) {
        g_assert_true(ccd_taps_next_readout(&drive.taps, readout.last.time, &readout));
        g_autoptr(CcdSensorField) field = ccd_sensor_field_new(&drive, &readout);
        compare_field(plan, plain, field);
        lines += field->usable_lines;
    }
    for (gint32 n = 0; n < plan->line_count; n += 5) {
        const CcdSensorPackets packets = ccd_sensor_packets_at(&drive, (n + 1) * LINE_TICKS - 1);
        assert_charge(&plan->sensor, packets.packets[0].charge, plain->next[n]);
    }

    g_autoptr(CcdDiagnostics) diagnostics = ccd_diagnostics_new();
    ccd_sensor_check(&drive, (CcdSpan){0, CCD_TICKS_HORIZON}, diagnostics);
    g_assert_cmpuint(ccd_diagnostics_count(diagnostics, CCD_SEVERITY_ERROR), ==, 0);
    return lines;
}

static void test_against_plain_model(void)
{
    static Plan plan;
    static Result plain;
    gint32 lines = 0;

    for (guint32 seed = 0; seed < CASES; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        make_plan(&plan, random);
        simulate(&plan, &plain);

        const gint32 usable = compare(&plan, &plain, FALSE);
        g_assert_cmpint(compare(&plan, &plain, TRUE), ==, usable);
        lines += usable;
    }
    g_assert_cmpint(lines, >, CASES * FIELDS);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/plain/seeded", test_against_plain_model);
    return g_test_run();
}
