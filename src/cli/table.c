#include "cli/table.h"

#include <sys/ioctl.h>
#include <unistd.h>

enum {
    GAP = 2,
    USUAL_WIDTH = 100,
    NARROWEST_COLUMN = 30,
};

struct CcdTable {
    guint column_count;
    gboolean has_headings;
    GPtrArray *cells; /* Row by row */
};

static char *make_printable(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text ? text : "", -1);
    GString *result = g_string_new(NULL);

    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);

        g_string_append_unichar(result, g_unichar_iscntrl(character) ? ' ' : character);
    }
    return g_string_free(result, FALSE);
}

static guint text_width(const char *text)
{
    guint width = 0;

    for (const char *at = text; *at; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);

        if (!g_unichar_iszerowidth(character))
            width += g_unichar_iswide(character) ? 2 : 1;
    }
    return width;
}

static guint page_width(void)
{
    struct winsize size = {0};

    return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col
                                                                           : USUAL_WIDTH;
}

static void append_spaces(GString *out, guint count)
{
    g_string_append_printf(out, "%*s", (int)count, "");
}

static void end_line(GString *out)
{
    while (out->len > 0 && out->str[out->len - 1] == ' ')
        g_string_truncate(out, out->len - 1);
    g_string_append_c(out, '\n');
}

/* The line so far is `margin` wide, and later lines are indented to match. */
static void append_wrapped(const char *text, guint margin, GString *out)
{
    g_auto(GStrv) words = g_strsplit(text, " ", -1);
    guint right = MAX(page_width(), margin + NARROWEST_COLUMN);
    guint column = margin;

    for (char **word = words; *word; word++) {
        guint width = text_width(*word);

        if (column > margin && column + width > right) {
            end_line(out);
            append_spaces(out, margin);
            column = margin;
        }
        g_string_append_printf(out, "%s ", *word);
        column += width + 1;
    }
    end_line(out);
}

void ccd_paragraph_append(const char *text, GString *out)
{
    g_autofree char *printable = make_printable(text);

    append_wrapped(printable, 0, out);
}

CcdTable *ccd_table_new(guint column_count, const char *const *headings)
{
    CcdTable *table = g_new0(CcdTable, 1);

    g_assert(column_count > 0);
    table->column_count = column_count;
    table->has_headings = headings != NULL;
    table->cells = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; headings && i < column_count; i++)
        g_ptr_array_add(table->cells, make_printable(headings[i]));
    return table;
}

void ccd_table_free(CcdTable *table)
{
    g_ptr_array_unref(table->cells);
    g_free(table);
}

void ccd_table_add(CcdTable *table, ...)
{
    va_list cells;

    va_start(cells, table);
    for (guint i = 0; i < table->column_count; i++)
        g_ptr_array_add(table->cells, make_printable(va_arg(cells, const char *)));
    va_end(cells);
}

static void append_row(const CcdTable *table, guint first_cell, const guint *widths, guint margin,
                       GString *out)
{
    guint last = table->column_count - 1;

    append_spaces(out, margin);
    for (guint column = 0; column < last; column++) {
        const char *cell = g_ptr_array_index(table->cells, first_cell + column);

        g_string_append(out, cell);
        append_spaces(out, widths[column] + GAP - text_width(cell));
        margin += widths[column] + GAP;
    }
    append_wrapped(g_ptr_array_index(table->cells, first_cell + last), margin, out);
}

void ccd_table_append(const CcdTable *table, const char *title, GString *out)
{
    if (table->cells->len == (table->has_headings ? table->column_count : 0))
        return;

    g_autofree guint *widths = g_new0(guint, table->column_count);

    for (guint i = 0; i < table->cells->len; i++) {
        guint *width = &widths[i % table->column_count];

        *width = MAX(*width, text_width(g_ptr_array_index(table->cells, i)));
    }
    if (title) {
        g_string_append_c(out, '\n');
        ccd_paragraph_append(title, out);
    }
    for (guint i = 0; i < table->cells->len; i += table->column_count)
        append_row(table, i, widths, title ? GAP : 0, out);
}
