/* Works out from a table's first lines how to read the rest. */
#pragma once

#include "capture/readers/builder.h"

typedef struct {
    CcdProbe *probe; /* NULL for a column that is no signal */
    char *name;
    gboolean is_time;
    guint axis; /* Which of the columns of times it is, or goes by */
    int unit_exponent;
    guint radix; /* Of a bus; otherwise 0 */
} CcdCsvColumn;

typedef struct {
    char separator;
    char decimal_mark; /* 0 until a number shows it */
    guint first_row;   /* Among the lines given */
    int time_column;   /* The first; -1 when each row is one sample */
    guint axis_count;
    gboolean has_split_times; /* By a decimal comma, into the first two cells */
    int window_column;  /* Vivado's count of the samples since each trigger's window began; or -1 */
    double time_unit_s; /* Of a time with no unit in its cell, or of a row; 0 if not known */
    double start_s;
    GArray *columns;
    guint signal_count;
    guint left_out_count;
    guint needed_cells; /* Up to the last column that is read */
    char *header;       /* The line of names, which some tools repeat; or NULL */
} CcdCsvLayout;

/* Names the builder's channels. Fails through its input. */
gboolean ccd_csv_layout_find(CcdCsvLayout *layout, const GPtrArray *lines,
                             CcdCaptureBuilder *builder);
void ccd_csv_layout_clear(CcdCsvLayout *layout);

/* Warns, and takes away the column's channel if it has one. */
void ccd_csv_leave_out(CcdCsvLayout *layout, CcdCaptureBuilder *builder, guint column,
                       const char *reason);

gboolean ccd_csv_is_comment(const char *line);
