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
#define NO_TIME (FAR_AWAY << 10)

typedef struct {
    CcdCaptureBuilder *builder;
    CcdInput *input;
    CcdCsvLayout layout;
    GPtrArray *cells;
    double *samples; /* By column */
    CcdWide *times;  /* By axis; NO_TIME where a row has none */
    CcdTimeAxis *axes;
    gboolean has_bare_times;
    gboolean has_windows;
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
        reader->has_bare_times = TRUE;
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

static inline const CcdCsvColumn *column_at(const Reader *reader, guint place)
{
    return &g_array_index(reader->layout.columns, CcdCsvColumn, place);
}

static gboolean read_times(Reader *reader)
{
    const CcdCsvLayout *const layout = &reader->layout;

    if (layout->time_column < 0) {
        reader->times[0] = ticks_of((CcdCellNumber){.digits = reader->axes[0].count},
                                    reader->unit_exponent, reader->unit_factor);
        return TRUE;
    }
    if (layout->axis_count == 1)
        return read_time(reader, reader->cells->pdata[layout->time_column], &reader->times[0]);

    /* Columns with their own times may end at different rows. */
    for (guint i = 0; i < layout->needed_cells; i++) {
        const char *const cell = reader->cells->pdata[i];
        const CcdCsvColumn *const column = column_at(reader, i);
        if (!column->is_time)
            continue;
        reader->times[column->axis] = NO_TIME;
        if (*cell != '\0' && !read_time(reader, cell, &reader->times[column->axis]))
            return FALSE;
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

/* A bad cell costs its column, unless that is the last one, or the line may be no row at all. */
static gboolean pass_bad_cell(Reader *reader, guint column, gboolean is_cut)
{
    const char *const cell = reader->cells->pdata[column];

    if (reader->layout.signal_count == 1 || is_cut ||
        (reader->layout.time_column < 0 && starts_with_word(reader->cells) &&
         cell == reader->cells->pdata[0]))
        return ccd_input_refuse(reader->input,
                                _("“%s” is not a level or a voltage. If the cells or numbers "
                                  "are misread, give --separator or --decimal"),
                                cell);

    g_autofree char *excerpt = ccd_text_excerpt(cell);
    g_autofree char *reason = g_strdup_printf(_("“%s” in line %lld is not a level or a voltage"),
                                              excerpt, (long long)reader->input->line);
    ccd_csv_leave_out(&reader->layout, reader->builder, column, reason);
    return TRUE;
}

static gboolean read_samples(Reader *reader, gboolean is_cut)
{
    for (guint i = 0; i < reader->layout.needed_cells; i++) {
        const CcdCsvColumn *const column = column_at(reader, i);
        const char *const cell = reader->cells->pdata[i];
        if (column->probe == NULL || *cell == '\0')
            continue;
        if (reader->times[column->axis] == NO_TIME)
            return ccd_input_refuse(reader->input, _("the value “%s” has no time"), cell);
        if (column->radix > 0)
            continue;
        if (g_ascii_isdigit(cell[0]) && cell[1] == '\0' && column->unit_exponent == 0) {
            reader->samples[i] = cell[0] - '0';
            continue;
        }

        const char mark = decimal_mark_for(reader, cell);
        if (mark == '\0' ||
            (!ccd_cell_sample(cell, mark, column->unit_exponent, &reader->samples[i]) &&
             !pass_bad_cell(reader, i, is_cut)))
            return FALSE;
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

    while (reader->layout.axis_count > 1 && !is_cut && reader->cells->len < needed)
        g_ptr_array_add(reader->cells, (gpointer) "");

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

static gboolean advance(Reader *reader, guint axis, const char *text)
{
    const CcdWide time = reader->times[axis];

    /* Seconds since 1970, like dates, count from the first row. */
    if (reader->builder->time_count == 0 && time > (CcdWide)CCD_MAX_TIMELINE_S * TICKS_PER_SECOND &&
        time < FAR_AWAY)
        reader->origin = time;
    return time == NO_TIME || ccd_capture_builder_advance(reader->builder, &reader->axes[axis],
                                                          time - reader->origin, text);
}

static void add_word(const CcdCsvColumn *column, CcdTicks time, const char *cell)
{
    char bits[CCD_MAX_SPLIT_BITS + 1];

    if (column->probe->bits == NULL) {
        ccd_probe_add_text(column->probe, cell);
        return;
    }
    ccd_cell_bits(cell, column->radix, column->probe->channel.width, bits);
    ccd_probe_add_word(column->probe, time, bits);
}

static void watch_windows(Reader *reader)
{
    const int column = reader->layout.window_column;

    if (column < 0 || reader->has_windows || reader->axes[0].count < 2 ||
        (guint)column >= reader->cells->len || !g_str_equal(reader->cells->pdata[column], "0"))
        return;
    reader->has_windows = TRUE;
    ccd_diagnostics_warn(reader->builder->warnings,
                         _("The capture has several trigger windows. They are joined end to "
                           "end, since the time between them was not recorded."));
}

static gboolean read_row(Reader *reader, gboolean is_cut)
{
    const CcdCsvLayout *const layout = &reader->layout;

    if (layout->has_split_times && count_filled(reader->cells) > layout->columns->len)
        ccd_cells_join_number(reader->cells);
    if (!check_length(reader, is_cut) || !read_times(reader) || !read_samples(reader, is_cut))
        return FALSE;

    char *const *const cells = (char **)reader->cells->pdata;
    if (!advance(reader, 0, layout->time_column < 0 ? "" : cells[layout->time_column]))
        return FALSE;
    for (guint i = 0; i < layout->needed_cells; i++) {
        const CcdCsvColumn *const column = column_at(reader, i);
        const CcdTicks time = reader->axes[column->axis].now;
        if (column->is_time && column->axis > 0 && !advance(reader, column->axis, cells[i]))
            return FALSE;
        if (column->probe == NULL || *cells[i] == '\0')
            continue;
        if (column->radix > 0)
            add_word(column, time, cells[i]);
        else
            ccd_capture_builder_add_number(reader->builder, column->probe, time,
                                           reader->samples[i]);
    }
    watch_windows(reader);
    return TRUE;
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
        ccd_diagnostics_warn(reader->builder->warnings,
                             _("The text after the last row is left out."));
    input->line = 0;
    if (reader->builder->options->time_unit_s > 0 && layout->time_column >= 0 &&
        !reader->has_bare_times)
        ccd_input_fail(input, CCD_ERROR_BAD_VALUE,
                       _("each of its times has a unit or is a date, so leave out --time-unit"));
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
        g_autofree CcdWide *times = g_new0(CcdWide, reader.layout.axis_count);
        g_autofree CcdTimeAxis *axes = g_new0(CcdTimeAxis, reader.layout.axis_count);
        reader.samples = samples;
        reader.times = times;
        reader.axes = axes;
        read_rows(&reader, lines);
    }
    g_clear_error(&reader.footer);
    ccd_csv_layout_clear(&reader.layout);
}
