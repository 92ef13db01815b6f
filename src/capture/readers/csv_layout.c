#include "capture/readers/csv_layout.h"

#include "capture/readers/csv_cell.h"

#include <glib/gi18n-lib.h>
#include <math.h>

typedef struct {
    CcdCsvLayout *layout;
    CcdCaptureBuilder *builder;
    const GPtrArray *lines;
    GPtrArray *rows; /* The cells of each line, less empty ones at the end; none for a comment */
    GStringChunk *texts;
    const GPtrArray *names; /* Either may be NULL */
    const GPtrArray *units;
    GStrv sigrok_names;
    gboolean is_sigrok;
} Survey;

static const char time_pattern[] =
    "^(times?|time ?stamp|x-axis|zeit|temps)($|[^a-z_]|_.?.?s(ec)?$)";
static const char counter_pattern[] =
    "^(samples?([ _]?(number|no\\.?|index|in buffer))?|index|no\\.?|#)$";

/* "#N/A", "#DIV/0!" or "#NAME?" stands where a row's first number should be. */
static gboolean is_spreadsheet_error(const char *text)
{
    const gsize length = strspn(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");

    return g_str_has_prefix(text, "N/A") || (length == 2 && g_str_has_prefix(text, "NV")) ||
           (length > 0 && (text[length] == '!' || text[length] == '?'));
}

gboolean ccd_csv_is_comment(const char *line)
{
    if (*line == '#')
        return !is_spreadsheet_error(line + 1);
    line += line[0] == '"' && line[1] == ';'; /* As a spreadsheet saves it again */
    return *line == '%' || (line[0] == '/' && line[1] == '/') || (line[0] == ';' && line[1] == ' ');
}

static const char *cell_of(const GPtrArray *row, guint column)
{
    return row != NULL && column < row->len ? row->pdata[column] : "";
}

static gboolean matches(const char *pattern, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    return g_regex_match_simple(pattern, valid, G_REGEX_CASELESS, 0);
}

static gboolean is_value(const char *cell)
{
    const char mark = ccd_cell_decimal_mark(cell) == ',' ? ',' : '.';
    CcdCellNumber number;
    CcdWide date = 0;
    double sample = 0;
    int exponent = 0;

    return ccd_cell_sample(cell, mark, 0, &sample) || ccd_cell_date(cell, &date) ||
           (ccd_cell_number(cell, mark, &number) && ccd_cell_time_unit(number.unit, &exponent));
}

/* It starts with a number, and at least half of it is values. */
static gboolean is_data(const GPtrArray *row, guint min_values)
{
    guint values = 0;
    guint filled = 0;

    for (guint i = 0; i < row->len; i++) {
        const char *const cell = row->pdata[i];
        if (*cell == '\0')
            continue;
        if (filled++ == 0 && (!is_value(cell) || strpbrk(cell, "0123456789") == NULL))
            return FALSE;
        values += is_value(cell) ? 1 : 0;
    }
    return values >= min_values && 2 * values >= filled;
}

static GPtrArray *split_line(Survey *survey, const char *line, char separator)
{
    GPtrArray *const row = g_ptr_array_new();

    ccd_cells_split(g_string_chunk_insert(survey->texts, line), separator, row);
    while (row->len > 0 && *cell_of(row, row->len - 1) == '\0')
        g_ptr_array_set_size(row, (int)row->len - 1);
    return row;
}

/* Returns how many of the lines are then rows of data. */
static guint split_lines(Survey *survey, char separator, guint min_values)
{
    guint count = 0;

    g_ptr_array_set_size(survey->rows, 0);
    g_string_chunk_clear(survey->texts);
    survey->layout->separator = separator;
    for (guint i = 0; i < survey->lines->len; i++) {
        const char *const line = survey->lines->pdata[i];
        GPtrArray *const row = split_line(survey, ccd_csv_is_comment(line) ? "" : line, separator);
        g_ptr_array_add(survey->rows, row);
        if (is_data(row, min_values) && count++ == 0)
            survey->layout->first_row = i;
    }
    return count;
}

static gboolean find_rows(Survey *survey)
{
    const char given[] = {survey->builder->options->separator, '\0'};
    const char *const candidates = *given != '\0' ? given : "\t;|, ";
    char best = '\0';
    guint most = 0;

    /* A comma or a blank may be part of a number, so the earlier marks win unless far behind. */
    for (const char *candidate = candidates; *candidate != '\0'; candidate++) {
        const guint count = split_lines(survey, *candidate, 2);
        if (count > 2 * most) {
            most = count;
            best = *candidate;
        }
    }
    return (most > 0 ? split_lines(survey, best, 2) : split_lines(survey, *candidates, 1)) > 0 ||
           ccd_input_fail(survey->builder->input, CCD_ERROR_SYNTAX,
                          _("this is not VCD, and no rows of numbers were found in it. If it is "
                            "CSV, give the mark between its cells with --separator"));
}

/* Whatever marks a spreadsheet has put between them. */
static GStrv split_names(const char *list)
{
    g_auto(GStrv) parts = g_strsplit_set(list, ",;\t\"", -1);
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();

    for (GStrv part = parts; *part != NULL; part++) {
        if (*g_strstrip(*part) != '\0')
            g_strv_builder_add(names, *part);
    }
    return g_strv_builder_end(names);
}

/* sigrok's comments, and the sample rate or interval as other tools state it. */
static void read_preamble(Survey *survey)
{
    g_autoptr(GRegex) rate =
        g_regex_new("sampl(?:e|ing) ?(rate|interval|period)\"?[:=,;\\t ]+\"?([^\";]*[^\",;\\s])",
                    G_REGEX_CASELESS | G_REGEX_RAW, 0, NULL);

    for (guint i = 0; i < survey->layout->first_row; i++) {
        const char *const line = survey->lines->pdata[i];
        g_autoptr(GMatchInfo) match = NULL;
        survey->is_sigrok |= matches("generated by libsigrok", line);
        if (matches("^\"?; Channels [^:]*: ", line)) {
            g_strfreev(survey->sigrok_names);
            survey->sigrok_names = split_names(strchr(line, ':') + 1);
        }
        if (survey->builder->sample_rate_hz > 0 || !g_regex_match(rate, line, 0, &match))
            continue;

        g_autofree char *kind = g_match_info_fetch(match, 1);
        g_autofree char *text = g_match_info_fetch(match, 2);
        CcdCaptureOptions stated = {0};
        if (g_ascii_tolower(*kind) == 'r')
            ccd_sample_rate_parse(text, &survey->builder->sample_rate_hz);
        else if (ccd_capture_options_set(&stated, "time-unit", text, NULL))
            survey->builder->sample_rate_hz = 1 / stated.time_unit_s;
    }
}

/* The unit in "Time [s]", "CH1 (mV)", "time_ns", "t/us" or "(ms)"; otherwise the whole text. */
static char *unit_in(const char *text)
{
    g_autofree char *trimmed = g_strstrip(g_strdelimit(g_strdup(text), "])", ' '));
    const char *unit = trimmed;

    for (const char *at = trimmed; *at != '\0'; at++)
        unit = strchr("[(/_ ", *at) != NULL ? at + 1 : unit;
    return g_strdup(unit);
}

static gboolean is_unit_row(const GPtrArray *row)
{
    guint units = 0;
    guint others = 0;

    for (guint i = 0; i < row->len; i++) {
        const char *const cell = row->pdata[i];
        g_autofree char *bare = g_strstrip(g_strdelimit(g_strdup(cell), "[]()", ' '));
        int exponent = 0;
        if (ccd_cell_time_unit(bare, &exponent) || ccd_cell_volt_unit(bare, &exponent) ||
            matches("^(logic|sequence|samples|-)$", bare))
            units++;
        else if (*cell != '\0' && !is_value(cell))
            others++;
    }
    return units > others;
}

static gboolean repeats_sigrok_names(const Survey *survey, const GPtrArray *row)
{
    if (survey->sigrok_names == NULL || g_strv_length(survey->sigrok_names) != row->len)
        return FALSE;
    for (guint i = 0; i < row->len; i++) {
        if (!g_str_equal(survey->sigrok_names[i], row->pdata[i]))
            return FALSE;
    }
    return row->len > 2;
}

/* A first row with a bad time must be refused, and not be taken for the header. */
static gboolean is_damaged_row(const Survey *survey, guint line)
{
    const GPtrArray *const row = survey->rows->pdata[line];
    const GPtrArray *const above = line > 0 ? survey->rows->pdata[line - 1] : NULL;

    for (guint i = 1; i < row->len; i++) {
        if (!is_value(row->pdata[i]))
            return FALSE;
    }
    return above != NULL && above->len == row->len && !matches(time_pattern, cell_of(row, 0)) &&
           (matches(time_pattern, cell_of(above, 0)) || is_unit_row(above));
}

static void find_header(Survey *survey)
{
    CcdCsvLayout *const layout = survey->layout;
    const GPtrArray *const first = survey->rows->pdata[layout->first_row];

    if (repeats_sigrok_names(survey, first)) {
        layout->first_row++;
        return;
    }
    for (guint i = layout->first_row; i-- > 0 && survey->names == NULL;) {
        const GPtrArray *const row = survey->rows->pdata[i];
        const char *const line = survey->lines->pdata[i];
        if (ccd_csv_is_comment(line) && matches("^[#%/ ]+(time|t)\\b", line)) {
            GPtrArray *const names =
                split_line(survey, line + strspn(line, "#%/ "), layout->separator);
            if (names->len == first->len)
                survey->names = row;
            g_ptr_array_extend_and_steal((GPtrArray *)row, names);
        } else if (row->len < MIN(first->len, 2) || matches("^[-=_ ]{2,}$", cell_of(row, 0))) {
            continue;
        } else if (survey->units == NULL && is_unit_row(row)) {
            survey->units = row;
        } else if (is_damaged_row(survey, i)) {
            layout->first_row = i;
        } else {
            survey->names = row;
            layout->header = g_strdup(line);
        }
    }
    if (survey->names == NULL && survey->sigrok_names == NULL)
        survey->names = survey->units;
}

/* What a column's first rows hold. */
typedef struct {
    guint values;
    guint texts;
    gboolean has_units; /* Or dates */
    gboolean has_fractions;
    gboolean rises; /* Through more than two values, and never falls */
} Content;

static Content content_of(const Survey *survey, guint column)
{
    Content content = {0};
    double last = -INFINITY;
    guint rises = 0;
    gboolean falls = FALSE;

    for (guint i = survey->layout->first_row; i < survey->rows->len; i++) {
        const char *const cell = cell_of(survey->rows->pdata[i], column);
        CcdCellNumber number;
        CcdWide date = 0;
        int exponent = 0;
        if (!is_value(cell)) {
            content.texts += *cell != '\0';
            continue;
        }
        content.values++;
        if (!ccd_cell_number(cell, survey->layout->decimal_mark == ',' ? ',' : '.', &number))
            continue;
        content.has_units |=
            ccd_cell_date(cell, &date) || ccd_cell_time_unit(number.unit, &exponent);
        content.has_fractions |= number.exponent < 0;
        rises += ccd_cell_value(&number, 0) > last;
        falls |= ccd_cell_value(&number, 0) < last && i + 1 < survey->rows->len;
        last = ccd_cell_value(&number, 0);
    }
    content.rises = rises > 2 && !falls;
    return content;
}

static void find_decimal_mark(const Survey *survey)
{
    CcdCsvLayout *const layout = survey->layout;

    for (guint i = layout->first_row; i < survey->rows->len; i++) {
        const GPtrArray *const row = survey->rows->pdata[i];
        for (guint column = 0; layout->decimal_mark == '\0' && column < row->len; column++) {
            if (is_value(row->pdata[column]))
                layout->decimal_mark = ccd_cell_decimal_mark(row->pdata[column]);
        }
    }
}

static int find_column(const Survey *survey, const char *pattern)
{
    for (guint i = 0; survey->names != NULL && i < survey->names->len; i++) {
        if (matches(pattern, survey->names->pdata[i]))
            return (int)i;
    }
    return -1;
}

static gboolean stated_unit(const Survey *survey, guint column,
                            gboolean (*is_unit)(const char *, int *), int *exponent)
{
    g_autofree char *below = unit_in(cell_of(survey->units, column));
    g_autofree char *beside = unit_in(cell_of(survey->names, column));

    return is_unit(below, exponent) || is_unit(beside, exponent);
}

/* Rigol's oscilloscopes number their samples, and give the start and step in the second row. */
static double value_under(const Survey *survey, const char *pattern)
{
    const int column = find_column(survey, pattern);
    CcdCellNumber number;

    return column >= 0 && ccd_cell_number(cell_of(survey->units, (guint)column), '.', &number)
               ? ccd_cell_value(&number, 0)
               : 0;
}

/* sigrok adds up a period that it has cut to a whole number of the coarsest unit that can. */
static double sigrok_time_unit(double rate_hz)
{
    double per_second = 1;

    while (per_second < rate_hz)
        per_second *= 1000;
    return 1 / (floor(per_second / rate_hz) * rate_hz);
}

static void find_time_unit(const Survey *survey)
{
    CcdCsvLayout *const layout = survey->layout;
    CcdCaptureBuilder *const builder = survey->builder;
    const Content content = content_of(survey, (guint)layout->time_column);
    int exponent = 0;

    layout->time_unit_s = builder->options->time_unit_s;
    if (value_under(survey, "^increment$") > 0) {
        layout->time_unit_s = value_under(survey, "^increment$");
        layout->start_s = value_under(survey, "^start$");
    } else if (survey->is_sigrok && builder->sample_rate_hz > 0 && !content.has_fractions) {
        layout->time_unit_s = sigrok_time_unit(builder->sample_rate_hz);
    } else if (stated_unit(survey, (guint)layout->time_column, ccd_cell_time_unit, &exponent)) {
        layout->time_unit_s = pow(10, exponent);
    } else if (layout->time_unit_s == 0 && content.has_fractions && !content.has_units) {
        layout->time_unit_s = 1;
        ccd_capture_builder_warn(builder, _("The times have no unit, and are taken as seconds. If "
                                            "they are not, give --time-unit."));
    } else if (layout->time_unit_s == 0 && builder->options->sample_rate_hz > 0) {
        layout->time_unit_s = 1 / builder->options->sample_rate_hz;
    }
}

static gboolean find_time(const Survey *survey)
{
    CcdCsvLayout *const layout = survey->layout;
    const double rate_hz = survey->builder->sample_rate_hz;
    const int counter = find_column(survey, counter_pattern);
    const Content first = content_of(survey, 0);
    int exponent = 0;

    layout->time_column = find_column(survey, time_pattern);
    if (layout->time_column < 0 && counter != 0 &&
        (first.has_units || first.rises || find_column(survey, "^[tx]($|[ \\[(/])") == 0 ||
         (survey->units != NULL && ccd_cell_time_unit(cell_of(survey->units, 0), &exponent)) ||
         (strpbrk(cell_of(survey->names, 0), "[(") != NULL &&
          stated_unit(survey, 0, ccd_cell_time_unit, &exponent))))
        layout->time_column = 0;
    if (layout->time_column >= 0) {
        find_time_unit(survey);
        return TRUE;
    }

    layout->time_column = counter;
    layout->time_unit_s = rate_hz > 0 ? 1 / rate_hz : survey->builder->options->time_unit_s;
    return layout->time_unit_s > 0 ||
           ccd_input_fail(survey->builder->input, CCD_ERROR_SYNTAX,
                          _("there is no column of times, and no sample rate. Give the rate with "
                            "--sample-rate"));
}

static char *name_of(const Survey *survey, guint column)
{
    const guint place = column - (survey->layout->time_column == 0);
    char *const name = g_strdup(cell_of(survey->names, column));
    char *const bracket = strpbrk(name, "[(");
    g_autofree char *unit = unit_in(name);
    int exponent = 0;

    if (bracket != NULL && ccd_cell_volt_unit(unit, &exponent))
        *bracket = '\0';
    if (*g_strchomp(name) != '\0')
        return name;
    g_free(name);
    if (survey->sigrok_names != NULL && place < g_strv_length(survey->sigrok_names))
        return g_strdup(survey->sigrok_names[place]);
    return g_strdup_printf("column%u", column + 1);
}

static gboolean add_columns(const Survey *survey)
{
    CcdCsvLayout *const layout = survey->layout;
    const GPtrArray *const first =
        survey->rows->pdata[MIN(layout->first_row, survey->rows->len - 1)];
    const guint count = survey->names != NULL && survey->sigrok_names == NULL
                            ? MAX(survey->names->len, first->len)
                            : first->len;
    const int counter = find_column(survey, counter_pattern);

    if (survey->names != NULL && layout->separator == ',' && first->len > survey->names->len &&
        is_value(cell_of(first, first->len - 1))) {
        survey->builder->input->line = layout->first_row + 1;
        return ccd_input_fail(survey->builder->input, CCD_ERROR_SYNTAX,
                              _("this row has more cells than the header. If commas are also its "
                                "decimal marks, save it with semicolons; or give --separator"));
    }
    for (guint i = 0; i < count; i++) {
        const Content content = content_of(survey, i);
        g_autofree char *name = name_of(survey, i);
        CcdCsvColumn column = {0};
        const gboolean is_time = (int)i == layout->time_column;
        if (!is_time && ((int)i != counter || !content.rises) && content.values > 0 &&
            !content.has_units) {
            column.probe = ccd_capture_builder_add_probe(survey->builder, CCD_CHANNEL_ANALOGUE, 1);
            column.probe->is_column = TRUE;
            stated_unit(survey, i, ccd_cell_volt_unit, &column.unit_exponent);
            if (!ccd_capture_builder_name(survey->builder, column.probe, "", name))
                return FALSE;
        } else if (!is_time && !content.rises &&
                   (content.texts > 0 || !matches("^(start|increment|column\\d+)$", name)) &&
                   ccd_diagnostics_length(survey->builder->warnings) < 10) {
            ccd_capture_builder_warn(
                survey->builder, _("Column %u starts with no levels or volts, and is left out."),
                i + 1);
        }
        if (is_time || column.probe != NULL)
            layout->needed_cells = i + 1;
        g_array_append_val(layout->columns, column);
    }
    return TRUE;
}

gboolean ccd_csv_layout_find(CcdCsvLayout *layout, const GPtrArray *lines,
                             CcdCaptureBuilder *builder)
{
    g_autoptr(GPtrArray) rows = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    g_autoptr(GStringChunk) texts = g_string_chunk_new(4096);
    Survey survey = {
        .layout = layout, .builder = builder, .lines = lines, .rows = rows, .texts = texts};

    *layout = (CcdCsvLayout){.decimal_mark = builder->options->decimal_mark,
                             .columns = g_array_new(FALSE, FALSE, sizeof(CcdCsvColumn))};
    if (!find_rows(&survey))
        return FALSE;
    read_preamble(&survey);
    find_header(&survey);
    find_decimal_mark(&survey);

    const gboolean found = find_time(&survey) && add_columns(&survey);
    g_strfreev(survey.sigrok_names);
    return found;
}

void ccd_csv_layout_clear(CcdCsvLayout *layout)
{
    g_array_unref(layout->columns);
    g_free(layout->header);
}
