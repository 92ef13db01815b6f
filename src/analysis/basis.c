#include "analysis/basis.h"

#include "analysis/model.h"
#include "device/table.h"

#define MAX_EDGES_CHECKED 8192

static gboolean is_assumed(const CcdParameters *parameters, CcdIndex parameter)
{
    return parameter != CCD_NONE &&
           ccd_parameters_basis(parameters, parameter) == CCD_BASIS_ASSUMED;
}

static void mark(gboolean *marks, CcdIndex parameter, gboolean value)
{
    if (parameter != CCD_NONE)
        marks[parameter] = value;
}

static void mark_raster(gboolean *marks, const CcdTableField *field)
{
    const CcdNumber numbers[] = {field->clocks_per_line, field->full_lines, field->short_lines,
                                 field->short_clocks, field->readout_line};

    for (gsize i = 0; i < G_N_ELEMENTS(numbers); i++)
        mark(marks, numbers[i].parameter, TRUE);
}

/* A parameter that places an edge within a pattern can only matter if that edge bounds the
 * exposure, or if it shapes the raster too. The others, which sequencers read, all have to be
 * tried. */
static gboolean *parameters_to_try(const CcdParameters *parameters, const CcdFigures *figures)
{
    const CcdDevice *const device = ccd_parameters_device(parameters);
    gboolean *const tried = g_new0(gboolean, (gsize)device->parameter_count);

    for (CcdIndex i = 0; i < device->parameter_count; i++) {
        const CcdUnit unit = device->parameters[i].unit;
        /* An expression can turn nanoseconds into clocks. */
        tried[i] = unit != CCD_UNIT_DEGREES &&
                   (unit != CCD_UNIT_NANOSECONDS || device->expressions != NULL) &&
                   unit != CCD_UNIT_VOLTS && unit != CCD_UNIT_OHMS;
    }
    for (CcdIndex i = 0; i < device->pattern_count; i++) {
        const CcdPattern *const pattern = &device->patterns[i];
        mark(tried, pattern->pitch.parameter, FALSE);
        for (CcdIndex p = 0; p < pattern->pulse_count; p++) {
            mark(tried, pattern->pulses[p].from.parameter, FALSE);
            mark(tried, pattern->pulses[p].to.parameter, FALSE);
        }
    }
    for (CcdIndex i = 0; i < device->parameter_count; i++)
        tried[i] |= ccd_parameters_value(parameters, i) == figures->shape.clocks_per_line;
    for (CcdIndex i = 0; device->table != NULL && i < device->table->mode_count; i++) {
        for (CcdIndex field = 0; field < device->table->modes[i].field_count; field++)
            mark_raster(tried, &device->table->modes[i].fields[field]);
    }
    for (int role = 0; figures->reads_out && role < CCD_ORIGIN_ROLE_COUNT; role++) {
        mark(tried, figures->exposure.start.origin.parameters[role], TRUE);
        mark(tried, figures->exposure.end.origin.parameters[role], TRUE);
    }
    return tried;
}

gboolean ccd_measure_moved(const CcdParameters *parameters, CcdIndex index, const gint32 *values,
                           CcdMeasureFunc measure, gpointer result)
{
    const double step = ccd_parameters_device(parameters)->parameters[index].step;
    const double value = ccd_parameters_value(parameters, index);
    g_autoptr(CcdParameters) trial = ccd_parameters_copy(parameters);

    for (int direction = 1; direction >= -1; direction -= 2) {
        if (ccd_parameters_set(trial, index, value + direction * step, NULL, NULL) &&
            measure(trial, values, result))
            return TRUE;
    }
    return FALSE;
}

static gboolean measure_figures(const CcdParameters *parameters, const gint32 *values,
                                gpointer figures)
{
    return ccd_figures_measure(parameters, values, figures, NULL);
}

void ccd_assumptions_find(const CcdParameters *parameters, const gint32 *values,
                          const CcdFigures *figures, CcdAssumptions *assumptions)
{
    const CcdDevice *const device = ccd_parameters_device(parameters);
    g_autofree gboolean *tried = parameters_to_try(parameters, figures);

    *assumptions = (CcdAssumptions){.exposure = g_array_new(FALSE, FALSE, sizeof(CcdIndex)),
                                    .frame_rate = g_array_new(FALSE, FALSE, sizeof(CcdIndex)),
                                    .line = g_array_new(FALSE, FALSE, sizeof(CcdIndex))};
    for (CcdIndex i = 0; i < device->parameter_count; i++) {
        const gboolean users_clocks =
            ccd_parameters_is_set(parameters, i) && device->parameters[i].unit == CCD_UNIT_CLOCKS;
        CcdFigures moved;
        if (!tried[i] || !(users_clocks || is_assumed(parameters, i)) ||
            !ccd_measure_moved(parameters, i, values, measure_figures, &moved))
            continue;

        const gboolean moves_line = moved.shape.clocks_per_line != figures->shape.clocks_per_line ||
                                    moved.pixel_clock_hz != figures->pixel_clock_hz;
        if (users_clocks) {
            assumptions->line_is_users |= moves_line;
            continue;
        }
        if (moved.exposure_s != figures->exposure_s)
            g_array_append_val(assumptions->exposure, i);
        if (moved.frame_rate_hz != figures->frame_rate_hz)
            g_array_append_val(assumptions->frame_rate, i);
        if (moves_line)
            g_array_append_val(assumptions->line, i);
    }
}

void ccd_assumptions_clear(CcdAssumptions *assumptions)
{
    g_clear_pointer(&assumptions->exposure, g_array_unref);
    g_clear_pointer(&assumptions->frame_rate, g_array_unref);
    g_clear_pointer(&assumptions->line, g_array_unref);
}

/* What one set of settings gives when left alone. */
typedef struct {
    CcdFigures figures;
    CcdAssumptions assumptions;
} Steady;

struct CcdBasisCache {
    GMutex lock;        /* Threads share a model */
    GHashTable *steady; /* From the settings' values, as GBytes */
};

static void steady_free(gpointer steady)
{
    ccd_assumptions_clear(&((Steady *)steady)->assumptions);
    g_free(steady);
}

CcdBasisCache *ccd_basis_cache_new(void)
{
    CcdBasisCache *const cache = g_new(CcdBasisCache, 1);

    g_mutex_init(&cache->lock);
    cache->steady = g_hash_table_new_full(g_bytes_hash, g_bytes_equal,
                                          (GDestroyNotify)g_bytes_unref, steady_free);
    return cache;
}

void ccd_basis_cache_free(CcdBasisCache *cache)
{
    g_mutex_clear(&cache->lock);
    g_hash_table_unref(cache->steady);
    g_free(cache);
}

/* For the settings in force at `time`. The model owns the lists. */
static Steady steady_at(const CcdModel *model, CcdTicks time)
{
    const CcdParameters *const parameters = model->setup->parameters;
    const gint32 *const values = ccd_timeline_values_at(model->timeline, time);
    const gsize size = ccd_device_values_size(model->setup->device);

    if (memcmp(values, model->values, size) == 0)
        return (Steady){model->figures, model->assumptions};

    g_autoptr(GBytes) key = g_bytes_new(values, size);
    g_mutex_lock(&model->basis_cache->lock);
    Steady *steady = g_hash_table_lookup(model->basis_cache->steady, key);
    if (steady == NULL) {
        steady = g_new0(Steady, 1);
        ccd_figures_measure(parameters, values, &steady->figures, NULL);
        ccd_assumptions_find(parameters, values, &steady->figures, &steady->assumptions);
        g_hash_table_insert(model->basis_cache->steady, g_bytes_ref(key), steady);
    }
    g_mutex_unlock(&model->basis_cache->lock);
    return *steady;
}

static gboolean ends_differ_in_assumptions(const CcdParameters *parameters,
                                           const CcdExposure *exposure)
{
    for (int role = 0; role < CCD_ORIGIN_ROLE_COUNT; role++) {
        const CcdIndex start = exposure->start.origin.parameters[role];
        const CcdIndex end = exposure->end.origin.parameters[role];
        if (start != end && (is_assumed(parameters, start) || is_assumed(parameters, end)))
            return TRUE;
    }
    return FALSE;
}

/* For an exposure that is unlike the steady one: whether the lines and fields between its ends
 * rest on assumptions, or something that moves its ends without showing in their origins. */
static gboolean span_is_assumed(const CcdModel *model, const Steady *steady,
                                const CcdExposure *exposure)
{
    const CcdAssumptions *const found = &steady->assumptions;
    const CcdExposure *const usual = &steady->figures.exposure;
    const CcdSpan field =
        ccd_raster_locate(ccd_timeline_raster(model->timeline), exposure->start.time).field;
    const gboolean has_pulse = exposure->started_by != CCD_BOUND_MECHANICAL_SHUTTER ||
                               exposure->ended_by != CCD_BOUND_MECHANICAL_SHUTTER;

    for (guint i = 0; has_pulse && i < found->exposure->len; i++) {
        const CcdIndex parameter = g_array_index(found->exposure, CcdIndex, i);
        if (parameter != usual->start.origin.parameters[CCD_ORIGIN_CLOCK] &&
            parameter != usual->end.origin.parameters[CCD_ORIGIN_CLOCK])
            return TRUE;
    }
    return found->line->len > 0 || (found->frame_rate->len > 0 && exposure->end.time > field.end);
}

/* A steady exposure has been tried against each parameter, which says more than its edges do: two
 * assumed edges may be a stated distance apart. The cheap tests come first, since a sequence may
 * pass through thousands of settings. */
gboolean ccd_exposure_is_assumed(const CcdModel *model, const CcdExposure *exposure)
{
    const CcdTicks ticks = exposure->end.time - exposure->start.time;

    if (ticks == model->figures.exposure_ticks
            ? model->assumptions.exposure->len > 0
            : ends_differ_in_assumptions(model->setup->parameters, exposure))
        return TRUE;

    const Steady at_end = steady_at(model, exposure->readout.last.time);
    if (ticks == at_end.figures.exposure_ticks)
        return at_end.assumptions.exposure->len > 0;

    const Steady at_start = steady_at(model, exposure->start.time);
    if (ticks == at_start.figures.exposure_ticks)
        return at_start.assumptions.exposure->len > 0;
    return span_is_assumed(model, &at_end, exposure) || span_is_assumed(model, &at_start, exposure);
}

CcdBasis ccd_basis_of_exposure(const CcdModel *model, const CcdExposure *exposure)
{
    const CcdParameters *const parameters = model->setup->parameters;

    if (ccd_exposure_is_assumed(model, exposure))
        return CCD_BASIS_ASSUMED;
    return model->assumptions.line_is_users ||
                   ccd_parameters_origin_basis(parameters, &exposure->start.origin) ==
                       CCD_BASIS_USER ||
                   ccd_parameters_origin_basis(parameters, &exposure->end.origin) == CCD_BASIS_USER
               ? CCD_BASIS_USER
               : CCD_BASIS_DERIVED;
}

static gboolean moves_exposures_alike(const CcdModel *const models[2], CcdIndex parameter)
{
    CcdTicks moves[2];

    for (int i = 0; i < 2; i++) {
        CcdFigures moved;
        if (!ccd_measure_moved(models[i]->setup->parameters, parameter, models[i]->values,
                               measure_figures, &moved))
            return FALSE;
        moves[i] = moved.exposure_ticks - models[i]->figures.exposure_ticks;
    }
    return moves[0] == moves[1] &&
           models[0]->figures.ticks_per_second == models[1]->figures.ticks_per_second;
}

gboolean ccd_exposure_change_is_assumed(const CcdModel *before, const CcdModel *after)
{
    const CcdModel *const models[] = {before, after};

    for (int i = 0; i < 2; i++) {
        const GArray *const assumed = models[i]->assumptions.exposure;
        for (guint k = 0; k < assumed->len; k++) {
            if (!moves_exposures_alike(models, g_array_index(assumed, CcdIndex, k)))
                return TRUE;
        }
    }
    return FALSE;
}

/* Whether the moment at which it acts is a guess. A raw word may change any field. */
static gboolean has_assumed_latch(const CcdDevice *device, const CcdEvent *event)
{
    for (CcdIndex i = 0; i < device->setting_count; i++) {
        const CcdSetting *setting = &device->settings[i];
        gboolean written = event->has_word && setting->kind == CCD_SETTING_FIELD;
        for (CcdIndex j = 0; j < event->assignment_count; j++)
            written = written || event->assignments[j].setting == i;
        if (written && setting->latch != CCD_NONE &&
            device->latches[setting->latch].basis == CCD_BASIS_ASSUMED)
            return TRUE;
    }
    return FALSE;
}

/* A latch point within a field is placed by the same line numbers as the charts' edges. */
static gboolean has_assumed_positions(const CcdParameters *parameters)
{
    const CcdDevice *device = ccd_parameters_device(parameters);

    for (CcdIndex i = 0; i < device->parameter_count; i++)
        if (device->parameters[i].unit == CCD_UNIT_LINES && is_assumed(parameters, i))
            return TRUE;
    return FALSE;
}

gboolean ccd_latch_is_assumed(const CcdModel *model, guint event, CcdTicks time)
{
    const CcdSpan field = ccd_raster_locate(ccd_timeline_raster(model->timeline), time).field;

    return has_assumed_latch(model->setup->device, model->setup->events->pdata[event]) ||
           (time != field.start && has_assumed_positions(model->setup->parameters));
}

gboolean ccd_word_is_assumed(const CcdParameters *parameters, CcdIndex word)
{
    const CcdDevice *const device = ccd_parameters_device(parameters);

    for (CcdIndex i = 0; i < device->words[word].fixed_count; i++) {
        const CcdFixedBits *fixed = &device->words[word].fixed[i];

        if (fixed->kind == CCD_FIXED_CHECKSUM && is_assumed(parameters, fixed->rule))
            return TRUE;
    }
    for (CcdIndex i = 0; i < device->setting_count; i++) {
        const CcdSetting *setting = &device->settings[i];

        if (setting->kind == CCD_SETTING_FIELD && setting->word == word &&
            is_assumed(parameters, setting->first_bit.parameter))
            return TRUE;
    }
    return FALSE;
}

CcdIndex ccd_assumed_length_parameter(const CcdTimeline *timeline, CcdTicks time, CcdUnit unit)
{
    const CcdParameters *const parameters = ccd_timeline_parameters(timeline);
    const CcdFieldShape *const shape = ccd_raster_locate(ccd_timeline_raster(timeline), time).shape;
    const gint32 *const values = ccd_timeline_values_at(timeline, time);
    const gint32 length = unit == CCD_UNIT_LINES ? shape->full_lines : shape->clocks_per_line;
    const CcdDevice *const device = ccd_timeline_device(timeline);

    for (CcdIndex i = 0; i < device->parameter_count; i++) {
        if (device->parameters[i].unit != unit || ccd_parameters_value(parameters, i) != length ||
            !is_assumed(parameters, i))
            continue;

        g_autoptr(CcdParameters) longer = ccd_parameters_copy(parameters);
        CcdFigures figures;
        if (ccd_parameters_set(longer, i, length + 1, NULL, NULL) &&
            ccd_figures_measure(longer, values, &figures, NULL) &&
            (unit == CCD_UNIT_LINES ? figures.shape.full_lines : figures.shape.clocks_per_line) ==
                length + 1)
            return i;
    }
    return CCD_NONE;
}

CcdCaveat ccd_caveat_of_edges(const CcdTimeline *timeline, CcdIndex signal, CcdSpan span)
{
    const CcdTrace *trace = ccd_timeline_trace(timeline, signal);
    CcdEdge edge = {.time = span.start};
    for (int i = 0; i < MAX_EDGES_CHECKED; i++) {
        if (!ccd_trace_next_edge(trace, edge.time, &edge) || edge.time >= span.end)
            return CCD_CAVEAT_NONE;
        if (ccd_parameters_origin_basis(ccd_timeline_parameters(timeline), &edge.origin) ==
            CCD_BASIS_ASSUMED)
            return CCD_CAVEAT_ASSUMED_EDGES;
    }
    return CCD_CAVEAT_UNCHECKED_EDGES;
}

CcdCaveat ccd_caveat_of_volts(const CcdParameters *parameters, const CcdSignal *signal)
{
    for (CcdLevel level = 0; signal->level_count > 2 && level < signal->level_count; level++) {
        if (is_assumed(parameters, signal->volts[level].parameter))
            return CCD_CAVEAT_ASSUMED_VOLTS;
    }
    return CCD_CAVEAT_NONE;
}
