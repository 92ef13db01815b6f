/* A table's first lines as cells: where its rows start, what heads them, and what they hold. */
#pragma once

#include "capture/readers/csv_layout.h"

#define CCD_CSV_TIME_PATTERN "^(times?|time ?stamp|x-axis|zeit|temps)($|[^a-z_]|_.?.?s(ec)?$)"
#define CCD_CSV_COUNTER_PATTERN "^(samples?([ _]?(number|no\\.?|index|in buffer))?|index|no\\.?|#)$"

typedef struct {
    CcdCsvLayout *layout;
    CcdCaptureBuilder *builder;
    const GPtrArray *lines;
    GPtrArray *rows; /* The cells of each line, less empty ones at the end; none for a comment */
    GStringChunk *texts;
    GPtrArray *names; /* Any of these three rows may be NULL */
    GPtrArray *units;
    const GPtrArray *radices;

    /* What the instrument that saved it says in its own way. */
    GPtrArray *made_names; /* Empty unless `names` had to be put together */
    GStrv sigrok_names;
    enum {
        CCD_SIGROK_NONE,
        CCD_SIGROK_OLD, /* Up to 0.5 */
        CCD_SIGROK_NEW,
    } sigrok;
    gboolean numbers_samples; /* In its first column, whatever that is called */
    gboolean states_seconds;
} CcdCsvSurvey;

/* What a column's first rows hold. */
typedef struct {
    guint values;
    guint texts;
    gboolean has_units; /* Or dates */
    gboolean has_fractions;
    gboolean rises;        /* Through more than two values, and never falls */
    gboolean always_rises; /* From each row to the next, over many rows */
    double first;
    double step; /* From each value to the next; 0 if that varies */
} CcdCsvContent;

static inline const char *ccd_csv_cell(const GPtrArray *row, guint column)
{
    return row != NULL && column < row->len ? row->pdata[column] : "";
}

/* In any letter case. */
gboolean ccd_csv_matches(const char *pattern, const char *text);
gboolean ccd_csv_is_value(const char *cell);

/* Finds the separator, the first row, the header and the decimal mark. Fails through the input. */
gboolean ccd_csv_survey_run(CcdCsvSurvey *survey);

CcdCsvContent ccd_csv_survey_content(const CcdCsvSurvey *survey, guint column);

/* The first whose name fits; or -1. */
int ccd_csv_survey_find_column(const CcdCsvSurvey *survey, const char *pattern);

/* csv_dialects.c. Fails through the input if the lines are a protocol decoder's results. */
gboolean ccd_csv_refuse_decoded(const CcdCsvSurvey *survey);

/* Before the rows are found: clears the settings that Tektronix puts beside them. */
void ccd_csv_lift_settings(CcdCsvSurvey *survey);

/* Before the header is found: sigrok's comments, and the sample rate or interval of any tool. */
void ccd_csv_read_preamble(CcdCsvSurvey *survey);

/* After it is found: names and times that are stated elsewhere, and decimal commas in times. */
void ccd_csv_mend_header(CcdCsvSurvey *survey);

typedef struct {
    guint width; /* 0 if the column is no bus */
    int left;    /* The numbers of its highest and lowest bits */
    int right;
    guint radix;
    gsize name_length; /* Without the range */
} CcdCsvBus;

CcdCsvBus ccd_csv_find_bus(const CcdCsvSurvey *survey, guint column);
