#include "capture/readers/csv_survey.h"

#include "capture/readers/csv_cell.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_LEADING_COLUMNS 4 /* Among which a header is sought to name the times */
#define MIN_RISING_ROWS 8     /* Fewer may be one slow edge of a signal */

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

gboolean ccd_csv_matches(const char *pattern, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    return g_regex_match_simple(pattern, valid, G_REGEX_CASELESS, 0);
}

gboolean ccd_csv_is_value(const char *cell)
{
    const char mark = ccd_cell_decimal_mark(cell) == ',' ? ',' : '.';
    CcdCellNumber number;
    CcdWide date = 0;
    double sample = 0;
    int exponent = 0;

    return ccd_cell_sample(cell, mark, 0, &sample) || ccd_cell_date(cell, &date) ||
           (ccd_cell_number(cell, mark, &number) && ccd_cell_time_unit(number.unit, &exponent));
}

static gboolean is_number(const char *cell)
{
    return ccd_csv_is_value(cell) && strpbrk(cell, "0123456789") != NULL;
}

/* It starts with a number, and at least half of it is values; all of it, if one is enough. */
static gboolean is_data(const GPtrArray *row, guint min_values)
{
    guint values = 0;
    guint filled = 0;

    for (guint i = 0; i < row->len; i++) {
        const char *const cell = row->pdata[i];
        if (*cell == '\0')
            continue;
        if (filled++ == 0 && !is_number(cell))
            return FALSE;
        values += ccd_csv_is_value(cell) ? 1 : 0;
    }
    return values >= min_values && min_values * values >= filled;
}

/* Where a row of names has its times or its sample numbers; or -1. */
static int find_time_heading(const GPtrArray *row)
{
    if (row->len < 2 || ccd_csv_is_value(row->pdata[1]))
        return -1;
    for (guint i = 0; i < MIN(row->len, MAX_LEADING_COLUMNS); i++) {
        if (ccd_csv_matches(CCD_CSV_TIME_PATTERN "|" CCD_CSV_COUNTER_PATTERN "|^t[/ ]",
                            row->pdata[i]))
            return (int)i;
    }
    return -1;
}

static GPtrArray *split_line(CcdCsvSurvey *survey, const char *line, char separator)
{
    GPtrArray *const row = g_ptr_array_new();

    ccd_cells_split(g_string_chunk_insert(survey->texts, line), separator, row);
    while (row->len > 0 && *ccd_csv_cell(row, row->len - 1) == '\0')
        g_ptr_array_set_size(row, (int)row->len - 1);
    return row;
}

/* Returns how many of the lines are then rows of data. */
static guint split_lines(CcdCsvSurvey *survey, char separator, guint min_values)
{
    guint count = 0;
    guint header_length = 0;
    guint time_column = 0;

    g_ptr_array_set_size(survey->rows, 0);
    g_string_chunk_clear(survey->texts);
    survey->layout->separator = separator;
    for (guint i = 0; i < survey->lines->len; i++) {
        const char *const line = survey->lines->pdata[i];
        g_ptr_array_add(survey->rows,
                        split_line(survey, ccd_csv_is_comment(line) ? "" : line, separator));
    }
    ccd_csv_lift_settings(survey);
    for (guint i = 0; i < survey->rows->len; i++) {
        const GPtrArray *const row = survey->rows->pdata[i];
        /* Under a header that names the times, the other cells may be buses or text. */
        if (is_data(row, min_values) || (header_length > 0 && row->len == header_length &&
                                         is_number(row->pdata[time_column]))) {
            if (count++ == 0)
                survey->layout->first_row = i;
            continue;
        }

        const int heading = count == 0 && separator != ' ' ? find_time_heading(row) : -1;
        if (heading >= 0) {
            header_length = row->len;
            time_column = (guint)heading;
        }
    }
    return count;
}

/* Splits the lines by the mark that gives most rows. The earlier marks win unless far behind. */
static gboolean split_by_best(CcdCsvSurvey *survey, const char *marks, guint min_values)
{
    char best = '\0';
    guint most = 0;

    for (; *marks != '\0'; marks++) {
        const guint count = split_lines(survey, *marks, min_values);
        if (count > 2 * most) {
            most = count;
            best = *marks;
        }
    }
    return most > 0 && split_lines(survey, best, min_values) > 0;
}

static gboolean find_rows(CcdCsvSurvey *survey)
{
    const char given[] = {survey->builder->options->separator, '\0'};

    /* A comma or a blank may be part of a number, but not at the end of a single column. */
    return split_by_best(survey, *given != '\0' ? given : "\t;|, ", 2) ||
           split_by_best(survey, *given != '\0' ? given : ",;\t|", 1) ||
           ccd_input_fail(survey->builder->input, CCD_ERROR_SYNTAX,
                          _("this is not VCD, and no rows of numbers were found in it. If it is "
                            "CSV, give the mark between its cells with --separator"));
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
            ccd_csv_matches("^(logic|sequence|samples|value|-)$", bare))
            units++;
        else if (*cell != '\0' && !ccd_csv_is_value(cell))
            others++;
    }
    return units > others;
}

/* Vivado's is "Radix - UNSIGNED,UNSIGNED,HEX…". */
static gboolean is_radix_row(const GPtrArray *row)
{
    return ccd_csv_matches("^radix - ", ccd_csv_cell(row, 0)) ||
           ccd_csv_matches("^unsigned$", ccd_csv_cell(row, 1));
}

static gboolean repeats_sigrok_names(const CcdCsvSurvey *survey, const GPtrArray *row)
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
static gboolean is_damaged_row(const CcdCsvSurvey *survey, guint line)
{
    const GPtrArray *const row = survey->rows->pdata[line];
    const GPtrArray *const above = line > 0 ? survey->rows->pdata[line - 1] : NULL;

    for (guint i = 1; i < row->len; i++) {
        if (!ccd_csv_is_value(row->pdata[i]))
            return FALSE;
    }
    return above != NULL && row->len > 1 && above->len == row->len &&
           !ccd_csv_matches(CCD_CSV_TIME_PATTERN, ccd_csv_cell(row, 0)) &&
           (ccd_csv_matches(CCD_CSV_TIME_PATTERN, ccd_csv_cell(above, 0)) || is_unit_row(above));
}

static void find_header(CcdCsvSurvey *survey)
{
    CcdCsvLayout *const layout = survey->layout;
    const GPtrArray *const first = survey->rows->pdata[layout->first_row];

    if (repeats_sigrok_names(survey, first)) {
        layout->first_row++;
        return;
    }
    for (guint i = layout->first_row; i-- > 0 && survey->names == NULL;) {
        GPtrArray *const row = survey->rows->pdata[i];
        const char *const line = survey->lines->pdata[i];
        if (ccd_csv_is_comment(line) && ccd_csv_matches("^[#%/ ]+(time|t)\\b", line)) {
            GPtrArray *const names =
                split_line(survey, line + strspn(line, "#%/ "), layout->separator);
            if (names->len == first->len)
                survey->names = row;
            g_ptr_array_extend_and_steal(row, names);
        } else if (row->len < MIN(first->len, 2) ||
                   ccd_csv_matches("^[-=_ ]{2,}$", ccd_csv_cell(row, 0))) {
            continue;
        } else if (is_radix_row(row)) {
            survey->radices = row;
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

CcdCsvContent ccd_csv_survey_content(const CcdCsvSurvey *survey, guint column)
{
    CcdCsvContent content = {0};
    double last = -INFINITY;
    guint numbers = 0;
    guint rises = 0;
    gboolean falls = FALSE;

    for (guint i = survey->layout->first_row; i < survey->rows->len; i++) {
        const char *const cell = ccd_csv_cell(survey->rows->pdata[i], column);
        CcdCellNumber number;
        CcdWide date = 0;
        int exponent = 0;
        if (!ccd_csv_is_value(cell)) {
            content.texts += *cell != '\0';
            continue;
        }
        content.values++;
        if (!ccd_cell_number(cell, survey->layout->decimal_mark == ',' ? ',' : '.', &number))
            continue;
        content.has_units |=
            ccd_cell_date(cell, &date) || ccd_cell_time_unit(number.unit, &exponent);
        content.has_fractions |= number.exponent < 0;

        const double value = ccd_cell_value(&number, 0);
        if (numbers++ == 0)
            content.first = value;
        else
            content.step = numbers == 2 || value - last == content.step ? value - last : 0;
        rises += value > last;
        falls |= value < last && i + 1 < survey->rows->len;
        last = value;
    }
    content.rises = rises > 2 && !falls;
    content.always_rises = content.rises && rises >= MIN_RISING_ROWS && rises + 1 >= numbers;
    return content;
}

static void find_decimal_mark(const CcdCsvSurvey *survey)
{
    CcdCsvLayout *const layout = survey->layout;

    for (guint i = layout->first_row; i < survey->rows->len; i++) {
        const GPtrArray *const row = survey->rows->pdata[i];
        for (guint column = 0; layout->decimal_mark == '\0' && column < row->len; column++) {
            if (ccd_csv_is_value(row->pdata[column]))
                layout->decimal_mark = ccd_cell_decimal_mark(row->pdata[column]);
        }
    }
}

int ccd_csv_survey_find_column(const CcdCsvSurvey *survey, const char *pattern)
{
    for (guint i = 0; survey->names != NULL && i < survey->names->len; i++) {
        if (ccd_csv_matches(pattern, survey->names->pdata[i]))
            return (int)i;
    }
    return -1;
}

gboolean ccd_csv_survey_run(CcdCsvSurvey *survey)
{
    if (!ccd_csv_refuse_decoded(survey) || !find_rows(survey))
        return FALSE;
    ccd_csv_read_preamble(survey);
    if (survey->made_names->len > 0)
        survey->names = survey->made_names;
    else
        find_header(survey);
    ccd_csv_mend_header(survey);
    find_decimal_mark(survey);
    return TRUE;
}
