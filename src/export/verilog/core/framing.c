/* pixel_valid, line_start and frame_start, as windows on the line and the clock.
 *
 * The sensor model says where a field's usable pixels are for given settings. Where the timing
 * follows settings, the model is run on many, and each bound of the windows is the number of the
 * table that, plus a constant, fits every run. */
#include "analysis/checks/check.h"
#include "chips/table/table.h"
#include "engine/schedule.h"
#include "export/verilog/core/core.h"
#include "export/verilog/picture_lines.h"

#include <glib/gi18n-lib.h>

/* The first ones take each value of a setting that has few. */
#define TRIALS (4 * CCD_MAX_LISTED_VALUES)

/* Most draws may break a condition of the part, or come again. */
#define MAX_DRAWS (16 * TRIALS)

typedef enum {
    FIRST_LINE,
    END_LINE,
    FIRST_CLOCK,
    END_CLOCK,
    BINNING,
    BOUND_COUNT
} Which;

typedef struct {
    gint32 *settings;
    gint64 low[BOUND_COUNT]; /* Any value from here to `high` would do */
    gint64 high[BOUND_COUNT];
} Sample;

/* What the runs show of one field. */
typedef struct {
    GArray *samples;
    gboolean may_be_blank; /* Settings that the core takes give no picture */
} Survey;

static void clear_sample(gpointer sample)
{
    g_free(((Sample *)sample)->settings);
}

/* FALSE unless the lines follow each other in the readout's field, all at the same clock. */
static gboolean measure(const CcdRaster *raster, CcdTicks readout, const GArray *runs,
                        Sample *sample)
{
    const CcdPictureLines *const first = &g_array_index(runs, CcdPictureLines, 0);
    const CcdRasterPlace place = ccd_raster_locate(raster, first->start);
    const gint64 bin = first->binning * first->pixel_ticks / place.shape->ticks_per_clock;
    const gint64 length = first->bins * bin;
    const CcdRasterPlace end =
        ccd_raster_locate(raster, first->start + length * place.shape->ticks_per_clock);
    gint64 line = place.point.line;

    for (const CcdPictureLines *run = first; run < first + runs->len; run++) {
        const CcdRasterPlace last =
            ccd_raster_locate(raster, run->start + (run->count - 1) * run->period);
        const CcdRasterPlace past = ccd_raster_locate(
            raster, last.line.start + (place.point.clock + length) * place.shape->ticks_per_clock);

        line += run->count;
        if (past.field.start > readout || last.point.line != line - 1 ||
            last.point.clock != place.point.clock || past.point.clock != end.point.clock)
            return FALSE;
    }
    sample->low[FIRST_LINE] = place.point.line;
    sample->low[END_LINE] = line;
    sample->low[FIRST_CLOCK] = place.point.clock;
    sample->low[END_CLOCK] = end.point.clock;
    sample->low[BINNING] = first->binning;
    memcpy(sample->high, sample->low, sizeof sample->low);
    sample->high[END_CLOCK] += first->binning - 1;
    return first->pixel_ticks % place.shape->ticks_per_clock == 0 &&
           (first->binning == 1 || bin == first->binning);
}

static gboolean passes_check(const CcdSetup *setup)
{
    g_autoptr(CcdModel) model = ccd_model_new(setup, NULL, NULL);
    g_autoptr(CcdVerdicts) verdicts = ccd_check_model(model, NULL, CCD_TICKS_HORIZON);

    return ccd_diagnostics_count(verdicts->diagnostics, CCD_SEVERITY_ERROR) == 0;
}

/* Adds a sample to each field that gives a picture. */
static gboolean run_model(const CcdSetup *setup, Survey *surveys)
{
    const CcdDevice *const device = setup->device;
    g_autoptr(CcdTimeline) timeline = ccd_timeline_new(setup, NULL);

    if (timeline == NULL)
        return TRUE;

    const CcdRaster *const raster = ccd_timeline_raster(timeline);
    const CcdSensorDrive drive = ccd_sensor_drive_of(timeline, device->sensor, device->wiring);
    const CcdTicks end = -ccd_timeline_first_cycle(timeline).start;
    CcdReadout readout = {.last.time = -1};

    while (ccd_taps_next_readout(&drive.taps, readout.last.time, &readout) &&
           readout.first.time < end) {
        g_autoptr(GArray) runs = ccd_picture_lines_of(&drive, &readout);
        const CcdTablePlan *const plan =
            ccd_raster_drawing_at(raster, readout.first.time)->state.plan;
        Survey *const survey = &surveys[plan->field];
        Sample sample;

        if (runs->len == 0) {
            survey->may_be_blank = survey->may_be_blank || passes_check(setup);
        } else if (measure(raster, readout.first.time, runs, &sample)) {
            sample.settings = g_memdup2(setup->values, ccd_device_values_size(device));
            g_array_append_val(survey->samples, sample);
        } else {
            return FALSE;
        }
    }
    return TRUE;
}

/* A formula is likeliest to turn a corner at the ends of a range. */
static gint32 choose_value(const CcdSetting *setting, gint32 exported, int trial, GRand *random)
{
    const gint64 count = (gint64)setting->maximum - setting->minimum + 1;
    const gint32 any = g_rand_int_range(random, setting->minimum - 1, setting->maximum) + 1;
    const gint32 choices[] = {exported,         exported,        any, any, any,
                              setting->minimum, setting->maximum};

    if (trial == 0)
        return exported;
    if (count <= CCD_MAX_LISTED_VALUES && trial <= CCD_MAX_LISTED_VALUES)
        return setting->minimum + (gint32)(trial % count);
    return choices[g_rand_int_range(random, 0, G_N_ELEMENTS(choices))];
}

static gboolean keeps_conditions(const CcdSetup *setup)
{
    const CcdTablePart *const table = setup->device->table;
    const CcdState state = {setup->device, setup->parameters, setup->values, NULL};

    for (CcdIndex i = 0; i < table->requirement_count; i++) {
        if (table->requirements[i].severity == CCD_SEVERITY_ERROR &&
            ccd_state_amount(&state, table->requirements[i].holds).value == 0)
            return FALSE;
    }
    return TRUE;
}

static gboolean survey_mode(const CcdCore *core, CcdIndex mode, Survey *surveys)
{
    const CcdDevice *const device = core->device;
    const CcdTableCondition *const when = &core->table->modes[mode].when;
    g_autoptr(CcdSetup) setup = ccd_setup_copy(core->design->model->setup);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(GHashTable) tried =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);

    g_ptr_array_set_size(setup->events, 0);
    for (int trial = 0; trial < MAX_DRAWS && g_hash_table_size(tried) < TRIALS; trial++) {
        for (CcdIndex i = 0; i < device->setting_count; i++) {
            const CcdSetting *const setting = &device->settings[i];
            const gboolean is_exposure =
                i == core->table->extra_fields || i == core->table->shutter_pulses;

            setup->values[i] =
                setting->latch == CCD_NONE || (is_exposure && !device->has_computed_timing)
                    ? setting->reset_value
                    : choose_value(setting, core->values.state->values[i], trial, random);
        }
        for (CcdIndex i = 0; i < when->count; i++)
            setup->values[when->settings[i]] = when->values[i];
        if (ccd_table_find_mode(core->table, setup->values) == mode &&
            (trial == 0 || keeps_conditions(setup)) &&
            g_hash_table_add(tried, g_bytes_new(setup->values, ccd_device_values_size(device))) &&
            !run_model(setup, surveys))
            return FALSE;
    }
    return g_hash_table_size(tried) > 0;
}

/* The least that can be added to `base` to fit each sample; or only those in which `setting`,
 * unless it is CCD_NONE, has `value`. */
static gboolean find_offset(const GArray *samples, Which which, const CcdValue *base,
                            CcdIndex setting, gint32 value, gint64 *offset)
{
    gint64 most = G_MAXINT64;

    *offset = G_MININT64;
    for (guint i = 0; i < samples->len; i++) {
        const Sample *const sample = &g_array_index(samples, Sample, i);
        if (setting != CCD_NONE && sample->settings[setting] != value)
            continue;

        const gint64 at = ccd_value_at(base, sample->settings);
        *offset = MAX(*offset, sample->low[which] - at);
        most = MIN(most, sample->high[which] - at);
    }
    return *offset <= most && *offset != G_MININT64;
}

static const CcdValue *fit(CcdCore *core, const GArray *samples, Which which,
                           const GPtrArray *bases)
{
    gint64 list[CCD_MAX_LISTED_VALUES];

    for (guint i = 0; i < bases->len; i++) {
        if (find_offset(samples, which, bases->pdata[i], CCD_NONE, 0, list))
            return ccd_value_plus(&core->values, bases->pdata[i], list[0]);
    }
    for (CcdIndex i = 0; i < core->device->setting_count; i++) {
        const CcdSetting *const setting = &core->device->settings[i];
        gboolean fits = setting->maximum - setting->minimum < CCD_MAX_LISTED_VALUES;

        for (gint32 k = 0; fits && k <= setting->maximum - setting->minimum; k++)
            fits = find_offset(samples, which, bases->pdata[0], i, setting->minimum + k, &list[k]);
        if (fits)
            return ccd_value_list(&core->values, i, list);
    }
    return NULL;
}

/* The numbers that a bound may follow, the first being 0. */
static GPtrArray *list_bases(CcdCore *core, const CcdCoreField *field, Which which)
{
    GPtrArray *const bases = g_ptr_array_new();
    const gboolean counts_lines = which == FIRST_LINE || which == END_LINE;
    const CcdTableRegions regions = field->facts->regions;

    g_ptr_array_add(bases, (gpointer)ccd_core_constant(core, 0));
    for (CcdIndex i = 0; i < field->section_count; i++)
        g_ptr_array_add(bases, (gpointer)(counts_lines ? field->sections[i].end_line
                                                       : field->sections[i].clocks)
                                   .value);
    for (CcdIndex i = 0; i < regions.count && counts_lines; i++) {
        g_ptr_array_add(bases, (gpointer)ccd_core_value(core, regions.items[i].line));
        g_ptr_array_add(bases, (gpointer)ccd_core_value(core, regions.items[i].to_line));
    }
    for (CcdIndex i = 0; i < core->device->pattern_count && !counts_lines; i++) {
        const CcdPattern *const pattern = &core->device->patterns[i];
        for (const CcdPulse *pulse = pattern->pulses;
             pulse < pattern->pulses + pattern->pulse_count; pulse++) {
            const CcdNumber numbers[] = {pulse->from, pulse->to, pulse->every};
            for (gsize k = 0; k < G_N_ELEMENTS(numbers); k++)
                g_ptr_array_add(bases, (gpointer)ccd_value_of_number(&core->values, numbers[k]));
        }
    }
    return bases;
}

/* For each field, or NULL where it gives no picture. */
typedef enum {
    STARTS,
    ENDS,
    BIN_IS_WHOLE,
    IS_FIRST,
    TRUTH_COUNT
} Truth;

typedef struct {
    CcdCore *core;
    const char **truths[TRUTH_COUNT];
    CcdBound *binnings;
} Framing;

static gboolean frame_field(const Framing *framing, gsize index, const GArray *samples)
{
    static const char *const names[] = {"first_line", "end_line", "first_clock", "end_clock",
                                        "binning"};
    CcdCore *const core = framing->core;
    CcdHdl *const hdl = core->hdl;
    const CcdCoreField *const field = &core->fields[index];
    const char *const name =
        core->field_count > 1 ? ccd_hdl_text(hdl, "%s_usable", field->name) : "usable";
    CcdBound bounds[BOUND_COUNT];

    for (Which which = 0; which < BOUND_COUNT; which++) {
        g_autoptr(GPtrArray) bases = list_bases(core, field, which);
        bounds[which] = (CcdBound){fit(core, samples, which, bases),
                                   ccd_hdl_text(hdl, "%s_%s", name, names[which])};
        if (bounds[which].value == NULL)
            return FALSE;
    }

    const char *const lines = ccd_core_lines(core, ccd_hdl_text(hdl, "%s_lines", name), field,
                                             bounds[FIRST_LINE], bounds[END_LINE]);
    framing->truths[STARTS][index] =
        ccd_hdl_and(hdl, lines, ccd_core_mark(core, &core->clock, bounds[FIRST_CLOCK]));
    framing->truths[ENDS][index] = ccd_core_mark(core, &core->clock, bounds[END_CLOCK]);
    framing->truths[IS_FIRST][index] = field->place == 0 ? CCD_HDL_TRUE : NULL;
    framing->binnings[index] = bounds[BINNING];
    return TRUE;
}

/* The charge of a bin is whole when its last pixel has arrived. */
static const char *bin_is_whole(const Framing *framing, const char *within)
{
    CcdCore *const core = framing->core;
    CcdHdl *const hdl = core->hdl;
    gint64 most = 1;

    for (gint32 i = 0; i < core->field_count; i++)
        most =
            framing->binnings[i].value != NULL ? MAX(most, framing->binnings[i].value->high) : most;
    if (most == 1)
        return CCD_HDL_TRUE;

    CcdCoreCounter counter = ccd_core_counter(core, "bin_pixel", most, NULL);
    for (gint32 i = 0; i < core->field_count; i++) {
        if (framing->binnings[i].value != NULL)
            framing->truths[BIN_IS_WHOLE][i] =
                ccd_core_is_last(core, &counter, framing->binnings[i]);
    }

    const char *const whole = ccd_hdl_net(hdl, "bin_is_whole", 1, CCD_DEPTH_SECOND,
                                          ccd_core_by_field(core, framing->truths[BIN_IS_WHOLE]));
    counter.restarts = ccd_hdl_or(hdl, whole, ccd_hdl_not(hdl, within));
    ccd_core_count(core, &counter, "step", "Pixels that are binned on the sensor's output so far.");
    return whole;
}

static void add_outputs(const Framing *framing)
{
    CcdCore *const core = framing->core;
    CcdHdl *const hdl = core->hdl;
    const char *const starts = ccd_hdl_net(
        hdl, "pixels_start", 1, CCD_DEPTH_SECOND,
        ccd_hdl_and(hdl, core->reads_out, ccd_core_by_field(core, framing->truths[STARTS])));
    const char *const ends = ccd_hdl_net(hdl, "pixels_end", 1, CCD_DEPTH_SECOND,
                                         ccd_core_by_field(core, framing->truths[ENDS]));
    const char *const was = ccd_hdl_name(hdl, "in_pixels_was");
    const char *const within =
        ccd_hdl_net(hdl, "in_pixels", 1, CCD_DEPTH_WIRE,
                    ccd_hdl_or(hdl, starts, ccd_hdl_and(hdl, was, ccd_hdl_not(hdl, ends))));
    const char *const began = ccd_hdl_name(hdl, "picture_began");
    const char *const nexts[CCD_FRAMING_COUNT] = {
        ccd_hdl_and(hdl, within, bin_is_whole(framing, within)), starts,
        ccd_hdl_and(hdl, ccd_hdl_and(hdl, starts, ccd_hdl_not(hdl, began)),
                    ccd_core_by_field(core, framing->truths[IS_FIRST]))};

    ccd_hdl_explain(hdl, within, "A line's usable pixels may run on into the next line.");
    ccd_hdl_register(hdl, was, 1, CCD_HDL_FALSE, "step", ccd_hdl_and(hdl, within, "!field_ends"));
    ccd_hdl_register(hdl, began, 1, CCD_HDL_FALSE, "step",
                     ccd_hdl_and(hdl, ccd_hdl_or(hdl, starts, began), "!field_ends"));
    ccd_design_add_framing(core->design);
    ccd_hdl_enter(hdl, CCD_HDL_OUTPUTS);
    for (CcdFraming i = 0; i < CCD_FRAMING_COUNT; i++) {
        const char *const state =
            ccd_hdl_name(hdl, ccd_hdl_text(hdl, "%s_state", ccd_framing_names[i]));
        ccd_hdl_register(hdl, state, 1, CCD_HDL_FALSE, "step", nexts[i]);
        ccd_hdl_register(hdl, ccd_framing_names[i], 1, CCD_HDL_FALSE, NULL, state);
    }
}

void ccd_core_add_framing(CcdCore *core)
{
    const gsize count = (gsize)core->field_count;
    g_autofree Survey *surveys = g_new0(Survey, count);
    g_autofree const char **truths = g_new0(const char *, TRUTH_COUNT *count);
    g_autofree CcdBound *binnings = g_new0(CcdBound, count);
    Framing framing = {.core = core, .binnings = binnings};
    gboolean fits = TRUE;

    if (core->device->sensor == NULL)
        return;
    for (gsize i = 0; i < count; i++) {
        surveys[i].samples = g_array_new(FALSE, FALSE, sizeof(Sample));
        g_array_set_clear_func(surveys[i].samples, clear_sample);
    }
    for (Truth i = 0; i < TRUTH_COUNT; i++)
        framing.truths[i] = truths + i * count;
    ccd_hdl_enter(core->hdl, CCD_HDL_PATTERNS);
    for (gsize i = 0; i < count && fits; i++) {
        const CcdCoreField *const field = &core->fields[i];
        Survey *const own = &surveys[i];

        fits = (field->place > 0 || survey_mode(core, field->mode, own)) &&
               (own->samples->len == 0 ||
                (!own->may_be_blank && frame_field(&framing, i, own->samples)));
    }
    for (gsize i = 0; i < count; i++)
        g_array_unref(surveys[i].samples);
    if (!fits) {
        g_string_append(core->design->notes,
                        "\nThere is no pixel_valid: the usable pixels are not one "
                        "block that follows the table's numbers.\n");
        ccd_diagnostics_warn(
            core->design->warnings,
            _("The core has no pixel_valid, line_start or frame_start: the usable "
              "pixels of a field are not one block that follows the table’s numbers."));
        return;
    }
    g_string_append(core->design->notes,
                    "\npixel_valid marks where the sensor model has the usable pixels once the "
                    "settings have been steady, with any pins at their reset levels. It also marks "
                    "the picture just after a reset or a change, which may hold stale charge.\n");
    if (core->device->has_computed_timing)
        g_string_append_printf(
            core->design->notes,
            "\nThe place of pixel_valid is a formula that fits up to %d trial settings in each "
            "mode. It is not proved for every setting.\n",
            TRIALS);
    add_outputs(&framing);
}
