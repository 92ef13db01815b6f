#include "capture/readers/csv_layout.h"

#include "capture/readers/csv_cell.h"
#include "capture/readers/csv_survey.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_LEFT_OUT_NAMED 10

/* East Asian keyboards type full-width ones. */
static char *with_plain_brackets(const char *text)
{
    static const char *const brackets[][2] = {{"（", "("}, {"）", ")"}, {"［", "["}, {"］", "]"}};
    GString *const plain = g_string_new(text);

    for (gsize i = 0; i < G_N_ELEMENTS(brackets); i++)
        g_string_replace(plain, brackets[i][0], brackets[i][1], 0);
    return g_string_free(plain, FALSE);
}

/* The unit in "Time [s]", "CH1 (mV)", "time_ns", "t/us" or "(ms)"; otherwise the whole text. */
static char *unit_in(const char *text)
{
    g_autofree char *trimmed = g_strstrip(g_strdelimit(with_plain_brackets(text), "])", ' '));
    const char *unit = trimmed;

    for (const char *at = trimmed; *at != '\0'; at++)
        unit = strchr("[(/_ ", *at) != NULL ? at + 1 : unit;
    return g_strdup(unit);
}

static gboolean stated_unit(const CcdCsvSurvey *survey, guint column,
                            gboolean (*is_unit)(const char *, int *), int *exponent)
{
    g_autofree char *below = unit_in(ccd_csv_cell(survey->units, column));
    g_autofree char *beside = unit_in(ccd_csv_cell(survey->names, column));

    return is_unit(below, exponent) || is_unit(beside, exponent);
}

/* In seconds; 0 if the header gives none. */
static double stated_time_unit(const CcdCsvSurvey *survey, guint column)
{
    int exponent = 0;

    return stated_unit(survey, column, ccd_cell_time_unit, &exponent) || survey->states_seconds
               ? pow(10, exponent)
               : 0;
}

/* Takes the times as `per_sample` units to a sample. */
static gboolean count_samples(const CcdCsvSurvey *survey, double per_sample, const char *reason)
{
    const double rate_hz = ccd_capture_builder_count_samples(survey->builder, reason);

    survey->layout->time_unit_s = rate_hz > 0 ? 1 / (rate_hz * per_sample) : 0;
    return rate_hz > 0;
}

/* sigrok's unit is the coarsest that a period holds. Up to 0.5 it cuts the period to a whole number
 * of them and adds that up, starting from one period; since then it cuts each true time. */
static double sigrok_units_per_sample(const CcdCsvSurvey *survey, const CcdCsvContent *times)
{
    const double rate_hz = survey->builder->stated_rate_hz;
    double per_second = 1;

    while (per_second < rate_hz)
        per_second *= 1000;

    const double exact = per_second / rate_hz;
    const gboolean is_summed = survey->sigrok == CCD_SIGROK_OLD ||
                               (times->first == floor(exact) && times->step == floor(exact));
    return is_summed ? floor(exact) : exact;
}

static gboolean find_time_unit(const CcdCsvSurvey *survey, guint column)
{
    CcdCsvLayout *const layout = survey->layout;
    CcdCaptureBuilder *const builder = survey->builder;
    const CcdCsvContent times = ccd_csv_survey_content(survey, column);
    const double stated_s = stated_time_unit(survey, column);
    const gboolean has_rate = builder->options->sample_rate_hz > 0;
    const char *const reason =
        _("SignalTap counts samples, whatever its header says. Give the rate of its clock with "
          "--sample-rate");

    if (builder->options->time_unit_s == 0 && !times.has_fractions && !times.has_units) {
        if (survey->sigrok != CCD_SIGROK_NONE && builder->stated_rate_hz > 0)
            return count_samples(survey, sigrok_units_per_sample(survey, &times), reason);
        if (ccd_csv_matches("^time unit:", ccd_csv_cell(survey->names, column)) &&
            (times.step == 1 || (has_rate && times.step > 0)))
            return count_samples(survey, times.step, reason);
        if (stated_s == 0 && has_rate)
            return count_samples(survey, 1, reason);
    }
    layout->time_unit_s = ccd_capture_builder_time_unit(builder, stated_s);
    if (layout->time_unit_s == 0 && times.has_fractions && !times.has_units) {
        layout->time_unit_s = 1;
        ccd_diagnostics_warn(builder->warnings,
                             _("The times have no unit, and are taken as seconds. If "
                               "they are not, give --time-unit."));
    }
    return TRUE;
}

static gboolean starts_with_times(const CcdCsvSurvey *survey)
{
    const CcdCsvContent first = ccd_csv_survey_content(survey, 0);
    int exponent = 0;

    return first.has_units || first.rises ||
           ccd_csv_survey_find_column(survey, "^[tx]($|[ \\[(/])") == 0 ||
           ccd_cell_time_unit(ccd_csv_cell(survey->units, 0), &exponent) ||
           (strpbrk(ccd_csv_cell(survey->names, 0), "[(") != NULL &&
            stated_unit(survey, 0, ccd_cell_time_unit, &exponent));
}

/* Where nothing else gives the time, the only column that always rises does; or -1. */
static int find_rising_column(const CcdCsvSurvey *survey, guint count)
{
    int found = -1;

    for (guint i = 1; i < count; i++) {
        const CcdCsvContent content = ccd_csv_survey_content(survey, i);
        if (!content.always_rises || (survey->names != NULL && !content.has_fractions))
            continue;
        if (found >= 0)
            return -1;
        found = (int)i;
    }
    return found;
}

static gboolean find_time(const CcdCsvSurvey *survey, guint count)
{
    CcdCsvLayout *const layout = survey->layout;
    const CcdCaptureBuilder *const builder = survey->builder;
    const int counter =
        survey->numbers_samples ? 0 : ccd_csv_survey_find_column(survey, CCD_CSV_COUNTER_PATTERN);
    int column =
        survey->numbers_samples ? -1 : ccd_csv_survey_find_column(survey, CCD_CSV_TIME_PATTERN);

    if (column < 0 && counter != 0 && count > 1 && starts_with_times(survey))
        column = 0;
    if (column < 0 && counter < 0 && builder->stated_rate_hz == 0 &&
        builder->options->sample_rate_hz == 0)
        column = find_rising_column(survey, count);
    layout->time_column = column >= 0 ? column : counter;
    if (column >= 0)
        return find_time_unit(survey, (guint)column);
    return count_samples(survey, 1,
                         _("there is no column of times, and no sample rate. Give the rate with "
                           "--sample-rate"));
}

static char *name_of(const CcdCsvSurvey *survey, guint column)
{
    const guint place = column - (survey->layout->time_column == 0);
    g_autofree char *plain = with_plain_brackets(ccd_csv_cell(survey->names, column));
    g_autofree char *unit = unit_in(plain);
    int exponent = 0;
    char *const name = ccd_cell_volt_unit(unit, &exponent) && strpbrk(plain, "[(") != NULL
                           ? g_strndup(plain, strcspn(plain, "[("))
                           : g_strdup(ccd_csv_cell(survey->names, column));

    if (*g_strchomp(name) != '\0')
        return name;
    g_free(name);
    if (survey->sigrok_names != NULL && place < g_strv_length(survey->sigrok_names))
        return g_strdup(survey->sigrok_names[place]);
    return g_strdup_printf("column%u", column + 1);
}

void ccd_csv_leave_out(CcdCsvLayout *layout, CcdCaptureBuilder *builder, guint column,
                       const char *reason)
{
    CcdCsvColumn *const entry = &g_array_index(layout->columns, CcdCsvColumn, column);
    g_autofree char *name = ccd_text_excerpt(entry->name);

    if (entry->probe != NULL) {
        entry->probe->is_left_out = TRUE;
        entry->probe = NULL;
        layout->signal_count--;
    }
    if (layout->left_out_count < MAX_LEFT_OUT_NAMED)
        ccd_diagnostics_warn(builder->warnings, _("Column %u, “%s”, is left out: %s."), column + 1,
                             name, reason);
    else if (layout->left_out_count == MAX_LEFT_OUT_NAMED)
        ccd_diagnostics_warn(builder->warnings, _("More columns are left out."));
    layout->left_out_count++;
}

static gboolean add_bus(const CcdCsvSurvey *survey, CcdCsvColumn *column, const CcdCsvBus *bus)
{
    g_autofree char *stem = g_strndup(column->name, bus->name_length);
    g_autofree char *lowest = g_strdup_printf("%s[%d]", stem, bus->right);

    column->probe = ccd_capture_builder_add_probe(survey->builder, CCD_CHANNEL_VECTOR, bus->width);
    column->radix = bus->radix;
    /* SignalTap gives each bit a column already. */
    return ccd_capture_builder_name(survey->builder, column->probe, "", column->name) &&
           (g_ptr_array_find_with_equal_func(survey->names, lowest, g_str_equal, NULL) ||
            ccd_capture_builder_split(survey->builder, column->probe, "", stem, bus->left,
                                      bus->right));
}

/* Some instruments give each channel its own times: under the same heading, or from the same start.
 */
static gboolean repeats_times(const CcdCsvSurvey *survey, guint column,
                              const CcdCsvContent *content)
{
    const guint first = (guint)survey->layout->time_column;

    if (survey->layout->time_column < 0 || column <= first + 1)
        return FALSE;
    if (survey->names == NULL)
        return content->always_rises &&
               content->first == ccd_csv_survey_content(survey, first).first;
    return ccd_csv_matches(CCD_CSV_TIME_PATTERN "|" CCD_CSV_COUNTER_PATTERN,
                           ccd_csv_cell(survey->names, column)) &&
           (g_str_equal(ccd_csv_cell(survey->names, column), ccd_csv_cell(survey->names, first)) ||
            (ccd_csv_matches(CCD_CSV_TIME_PATTERN, ccd_csv_cell(survey->names, column)) &&
             stated_time_unit(survey, column) > 0 &&
             stated_time_unit(survey, column) == stated_time_unit(survey, first)));
}

static gboolean add_column(const CcdCsvSurvey *survey, guint place)
{
    CcdCsvLayout *const layout = survey->layout;
    CcdCsvColumn *const column = &g_array_index(layout->columns, CcdCsvColumn, place);
    const CcdCsvContent content = ccd_csv_survey_content(survey, place);
    const CcdCsvBus bus = ccd_csv_find_bus(survey, place);

    column->name = name_of(survey, place);
    column->is_time = (int)place == layout->time_column || repeats_times(survey, place, &content);
    layout->axis_count += column->is_time && (int)place != layout->time_column;
    column->axis = layout->axis_count - 1;
    if (column->is_time)
        return TRUE;
    if (g_ascii_strcasecmp(column->name, "Sample in Window") == 0) {
        layout->window_column = (int)place;
        return TRUE;
    }
    if (content.rises &&
        (content.has_units || ccd_csv_matches(CCD_CSV_COUNTER_PATTERN, column->name)))
        return TRUE;
    if (bus.width > 0 && (content.texts > 0 || bus.radix == 16 || !content.has_fractions))
        return add_bus(survey, column, &bus);
    if (content.values > 0 && !content.has_units) {
        column->probe = ccd_capture_builder_add_probe(survey->builder, CCD_CHANNEL_ANALOGUE, 1);
        column->probe->is_column = TRUE;
        stated_unit(survey, place, ccd_cell_volt_unit, &column->unit_exponent);
        return ccd_capture_builder_name(survey->builder, column->probe, "", column->name);
    }
    if (content.texts > 0 || *ccd_csv_cell(survey->names, place) != '\0')
        ccd_csv_leave_out(layout, survey->builder, place, _("it starts with no levels or volts"));
    return TRUE;
}

static gboolean add_columns(const CcdCsvSurvey *survey)
{
    CcdCsvLayout *const layout = survey->layout;
    const GPtrArray *const first =
        survey->rows->pdata[MIN(layout->first_row, survey->rows->len - 1)];
    const guint count = survey->names != NULL && survey->sigrok_names == NULL
                            ? MAX(survey->names->len, first->len)
                            : first->len;

    if (count > 2 * CCD_CAPTURE_MAX_CHANNELS)
        return ccd_input_fail(survey->builder->input, CCD_ERROR_LIMIT,
                              _("a table may have at most %d columns, and %d signals"),
                              2 * CCD_CAPTURE_MAX_CHANNELS, CCD_CAPTURE_MAX_CHANNELS);
    if (!find_time(survey, count))
        return FALSE;
    if (survey->names != NULL && layout->separator == ',' && first->len > survey->names->len &&
        ccd_csv_is_value(ccd_csv_cell(first, first->len - 1))) {
        survey->builder->input->line = layout->first_row + 1;
        return ccd_input_fail(survey->builder->input, CCD_ERROR_SYNTAX,
                              _("this row has more cells than the header. If commas are also its "
                                "decimal marks, save it with semicolons; or give --separator"));
    }
    g_array_set_size(layout->columns, count);
    for (guint i = 0; i < count; i++) {
        const CcdCsvColumn *const column = &g_array_index(layout->columns, CcdCsvColumn, i);
        if (!add_column(survey, i))
            return FALSE;
        layout->signal_count += column->probe != NULL;
        if (column->is_time || column->probe != NULL)
            layout->needed_cells = i + 1;
    }
    return TRUE;
}

static void clear_column(gpointer data)
{
    g_free(((CcdCsvColumn *)data)->name);
}

gboolean ccd_csv_layout_find(CcdCsvLayout *layout, const GPtrArray *lines,
                             CcdCaptureBuilder *builder)
{
    g_autoptr(GPtrArray) rows = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    g_autoptr(GPtrArray) made_names = g_ptr_array_new();
    g_autoptr(GStringChunk) texts = g_string_chunk_new(4096);
    CcdCsvSurvey survey = {layout, builder, lines, rows, texts, .made_names = made_names};

    *layout = (CcdCsvLayout){.decimal_mark = builder->options->decimal_mark,
                             .columns = g_array_new(FALSE, TRUE, sizeof(CcdCsvColumn)),
                             .axis_count = 1,
                             .window_column = -1};
    g_array_set_clear_func(layout->columns, clear_column);

    const gboolean found = ccd_csv_survey_run(&survey) && add_columns(&survey);
    g_strfreev(survey.sigrok_names);
    return found;
}

void ccd_csv_layout_clear(CcdCsvLayout *layout)
{
    g_array_unref(layout->columns);
    g_free(layout->header);
}
