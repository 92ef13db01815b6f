/* Works out from a table's first lines how to read the rest. */
#pragma once

#include "capture/readers/builder.h"

typedef struct {
    CcdProbe *probe; /* NULL for a column that is no signal */
    int unit_exponent;
} CcdCsvColumn;

typedef struct {
    char separator;
    char decimal_mark;  /* 0 until a number shows it */
    guint first_row;    /* Among the lines given */
    int time_column;    /* -1 when each row is one sample */
    double time_unit_s; /* Of a time with no unit in its cell, or of a row; 0 if not known */
    double start_s;
    GArray *columns;
    guint needed_cells; /* Up to the last column that is read */
    char *header;       /* The line of names, which some tools repeat; or NULL */
} CcdCsvLayout;

/* Names the builder's channels. Fails through its input. */
gboolean ccd_csv_layout_find(CcdCsvLayout *layout, const GPtrArray *lines,
                             CcdCaptureBuilder *builder);
void ccd_csv_layout_clear(CcdCsvLayout *layout);

gboolean ccd_csv_is_comment(const char *line);
