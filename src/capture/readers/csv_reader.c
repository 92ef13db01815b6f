/* Reads the rows of a table of samples or changes. Its times become picoseconds. */
#include "capture/readers/csv_cell.h"
#include "capture/readers/csv_layout.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define SURVEYED_LINES 300
#define SURVEYED_BYTES ((gsize)1 << 20)
#define TICK_EXPONENT 12
#define TICKS_PER_SECOND G_GINT64_CONSTANT(1000000000000)
#define FAR_AWAY ((CcdWide)1 << 100)

typedef struct {
    CcdCaptureBuilder *builder;
    CcdInput *input;
    CcdCsvLayout layout;
    GPtrArray *cells;
    double *samples;
    int unit_exponent;  /* The layout's unit of time is unit_factor × 10^unit_exponent */
    double unit_factor; /* 1 if it can be, so that times are exact */
    CcdWide origin;
    gboolean ended_in_exponent; /* The last row did */
    GError *footer;             /* Why a line was no row. It is an error only if rows follow */
} Reader;

static char *next_line(CcdInput *input)
{
    if (input->at == input->end && !ccd_input_refill(input))
        return NULL;

    char *const line = input->at;
    char *const end = memchr(line, '\n', (gsize)(input->end - line));
    *end = '\0';
    input->at = end + 1;
    return line;
}

static CcdWide ticks_of(CcdCellNumber number, int exponent, double factor)
{
    CcdWide ticks = number.digits;

    exponent += TICK_EXPONENT;
    if (factor != 1) {
        const double scaled = round(ccd_cell_value(&number, exponent) * factor);
        return fabs(scaled) < (double)FAR_AWAY ? (CcdWide)scaled : FAR_AWAY;
    }
    for (exponent += number.exponent; exponent < -1 && number.digits != 0; exponent++)
        ticks = number.digits /= 10;
    if (exponent < 0)
        return (ticks + (ticks < 0 ? -5 : 5)) / 10;
    for (; exponent > 0 && ticks < FAR_AWAY && ticks > -FAR_AWAY; exponent--)
        ticks *= 10;
    return ticks;
}

/* 0 if the cell leaves it in doubt. */
static char decimal_mark_for(Reader *reader, const char *cell)
{
    char *const mark = &reader->layout.decimal_mark;

    if (*mark == '\0' && cell[0] != '\0' && cell[1] != '\0')
        *mark = ccd_cell_decimal_mark(cell);
    if (*mark != '\0')
        return *mark;
    if (strchr(cell, ',') == NULL || strchr(cell, ':') != NULL)
        return '.';
    ccd_input_refuse(reader->input,
                     _("the comma in “%s” may be a decimal mark or may group thousands. Give "
                       "--decimal comma or --decimal point"),
                     cell);
    return '\0';
}

static gboolean read_time(Reader *reader, const char *cell, CcdWide *time)
{
    const char mark = decimal_mark_for(reader, cell);
    CcdCellNumber number;
    int exponent = 0;

    if (mark == '\0')
        return FALSE;

    const gboolean is_number = ccd_cell_number(cell, mark, &number);
    if (is_number && *number.unit == '\0') {
        *time = ticks_of(number, reader->unit_exponent, reader->unit_factor);
        return reader->layout.time_unit_s > 0 ||
               ccd_input_refuse(reader->input,
                                _("the time “%s” has no unit. Give it with --time-unit, or give "
                                  "--sample-rate if these are sample numbers"),
                                cell);
    }
    if (is_number && ccd_cell_time_unit(number.unit, &exponent)) {
        *time = ticks_of(number, exponent, 1);
        return TRUE;
    }
    if (!ccd_cell_date(cell, time))
        return ccd_input_refuse(reader->input,
                                _("“%s” is not a time. If the cells or numbers are misread, give "
                                  "--separator or --decimal"),
                                cell);
    if (reader->builder->time_count == 0)
        reader->origin = *time;
    return TRUE;
}

static gboolean read_samples(Reader *reader)
{
    for (guint i = 0; i < reader->layout.needed_cells; i++) {
        const CcdCsvColumn *const column = &g_array_index(reader->layout.columns, CcdCsvColumn, i);
        const char *const cell = reader->cells->pdata[i];
        if (column->probe == NULL || *cell == '\0')
            continue;

        const char mark = decimal_mark_for(reader, cell);
        if (mark == '\0' ||
            !ccd_cell_sample(cell, mark, column->unit_exponent, &reader->samples[i]))
            return ccd_input_refuse(reader->input,
                                    _("“%s” is not a level or a voltage. If the cells or numbers "
                                      "are misread, give --separator or --decimal"),
                                    cell);
    }
    return TRUE;
}

static guint count_filled(const GPtrArray *cells)
{
    guint count = cells->len;

    while (count > 0 && *(const char *)cells->pdata[count - 1] == '\0')
        count--;
    return count;
}

static gboolean check_length(Reader *reader, gboolean is_cut)
{
    const guint needed = reader->layout.needed_cells;
    const guint filled = count_filled(reader->cells);
    gboolean fits = reader->cells->len >= needed && filled <= reader->layout.columns->len;

    if (fits) {
        /* A cut can leave a number that still reads, but has lost its exponent. */
        const char *const last = reader->cells->pdata[needed - 1];
        const char *const exponent = strpbrk(last, "eE");
        const gboolean has_exponent = exponent != NULL && strlen(exponent) > 3;
        fits = !is_cut || (filled >= needed && (has_exponent || !reader->ended_in_exponent));
        reader->ended_in_exponent =
            has_exponent && (reader->ended_in_exponent || reader->builder->time_count == 0);
    }
    return fits || ccd_input_fail(reader->input, CCD_ERROR_SYNTAX,
                                  _("this row has %u cells, and the table has %u. If they are "
                                    "misread, give --separator"),
                                  filled, reader->layout.columns->len);
}

static gboolean read_row(Reader *reader, gboolean is_cut)
{
    const CcdCsvLayout *const layout = &reader->layout;
    CcdCaptureBuilder *const builder = reader->builder;
    const char *const text =
        layout->time_column < 0
            ? ""
            : reader->cells->pdata[MIN((guint)layout->time_column, reader->cells->len - 1)];
    CcdWide time = 0;

    if (!check_length(reader, is_cut) || !read_samples(reader))
        return FALSE;
    if (layout->time_column < 0)
        time = ticks_of((CcdCellNumber){.digits = builder->time_count}, reader->unit_exponent,
                        reader->unit_factor);
    else if (!read_time(reader, text, &time))
        return FALSE;

    /* Seconds since 1970, like dates, count from the first row. */
    if (builder->time_count == 0 && time > (CcdWide)CCD_MAX_TIMELINE_S * TICKS_PER_SECOND &&
        time < FAR_AWAY)
        reader->origin = time;
    if (!ccd_capture_builder_advance(builder, time - reader->origin, text))
        return FALSE;
    for (guint i = 0; i < layout->needed_cells; i++) {
        CcdProbe *const probe = g_array_index(layout->columns, CcdCsvColumn, i).probe;
        if (probe != NULL && *(const char *)reader->cells->pdata[i] != '\0')
            ccd_capture_builder_add_number(builder, probe, reader->samples[i]);
    }
    return TRUE;
}

static gboolean starts_with_word(const GPtrArray *cells)
{
    guint first = 0;

    while (*(const char *)cells->pdata[first] == '\0')
        first++;

    const char *const cell = cells->pdata[first];
    return !g_ascii_isdigit(cell[strspn(cell, "+-.,")]);
}

static gboolean read_line(Reader *reader, char *line, gboolean is_cut)
{
    CcdInput *const input = reader->input;

    input->line++;
    if (ccd_csv_is_comment(line) || g_strcmp0(line, reader->layout.header) == 0)
        return TRUE;
    ccd_cells_split(line, reader->layout.separator, reader->cells);
    if (count_filled(reader->cells) == 0)
        return TRUE;
    if (read_row(reader, is_cut)) {
        input->error = g_steal_pointer(&reader->footer);
        return input->error == NULL;
    }
    if (reader->builder->time_count > 0 && starts_with_word(reader->cells)) {
        if (reader->footer == NULL)
            reader->footer = g_steal_pointer(&input->error);
        g_clear_error(&input->error);
    } else if (is_cut && reader->builder->time_count > 0) {
        ccd_capture_builder_forgive_cut(reader->builder);
    }
    return input->error == NULL;
}

static void read_rows(Reader *reader, const GPtrArray *lines)
{
    CcdInput *const input = reader->input;
    const CcdCsvLayout *const layout = &reader->layout;
    const double unit = layout->time_unit_s > 0 ? layout->time_unit_s : 1;
    gboolean goes_on = TRUE;

    reader->unit_exponent = (int)lround(CLAMP(log10(unit), -30, 30));
    reader->unit_factor = unit / pow(10, reader->unit_exponent);
    if (fabs(reader->unit_factor - 1) < 1e-14)
        reader->unit_factor = 1;
    reader->origin = -(CcdWide)round(CLAMP(layout->start_s, -1e9, 1e9) * (double)TICKS_PER_SECOND);
    input->line = layout->first_row;
    for (guint i = layout->first_row; goes_on && i < lines->len; i++)
        goes_on = read_line(reader, lines->pdata[i], input->is_cut && i + 1 == lines->len);
    for (char *line; goes_on && (line = next_line(input)) != NULL;)
        goes_on = read_line(reader, line, input->is_cut);
    if (reader->footer != NULL)
        ccd_capture_builder_warn(reader->builder, _("The text after the last row is left out."));
}

void ccd_csv_read(CcdCaptureBuilder *builder)
{
    g_autoptr(GPtrArray) lines = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) cells = g_ptr_array_new();
    Reader reader = {.builder = builder, .input = builder->input, .cells = cells};
    gsize bytes = 0;

    for (const char *line; lines->len < SURVEYED_LINES && bytes < SURVEYED_BYTES &&
                           (line = next_line(reader.input)) != NULL;) {
        g_ptr_array_add(lines, g_strdup(line));
        bytes += strlen(line);
    }
    if (reader.input->error != NULL)
        return;
    builder->capture->ticks_per_second = TICKS_PER_SECOND;
    if (ccd_csv_layout_find(&reader.layout, lines, builder) && builder->channels->len > 0) {
        g_autofree double *samples = g_new0(double, reader.layout.needed_cells);
        reader.samples = samples;
        read_rows(&reader, lines);
    }
    g_clear_error(&reader.footer);
    ccd_csv_layout_clear(&reader.layout);
}
