/* What particular instruments and programs put in a table besides plain names and rows. */
#pragma once

#include "capture/readers/csv_survey.h"

/* Fails through the input if the lines are a protocol decoder's results. */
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
