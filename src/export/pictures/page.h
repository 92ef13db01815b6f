/* A picture for a document: the charts under the part, its settings and its figures, with a legend
 * and no controls. The view gives the spans and the rows, and the height follows from the rows. */
#pragma once

#include "chart/extras.h"
#include "serial/spelling.h"

/* What stands above the charts. */
typedef enum {
    CCD_HEADING_NAMES, /* The title, the figures, and the settings in words */
    CCD_HEADING_CODES, /* The same, with every setting as NAME=VALUE */
    CCD_HEADING_NONE,
} CcdPageHeading;

typedef struct {
    CcdPageCharts charts;
    double width; /* In pixels, unless `in_millimetres` */
    gboolean in_millimetres;
    double scale; /* Enlarges the whole picture. A width in millimetres stays, and gets more dots */
    CcdTheme theme;
    CcdPageHeading heading;
    gboolean lists_writes; /* A table of what to send, below the legend */
    CcdSpelling spelling;  /* Of its words */
    CcdExtras extras;
} CcdPageOptions;

#define CCD_PAGE_OPTIONS_DEFAULT ((CcdPageOptions){.width = 1600, .scale = 1})

/* Reads "1600", "1600px" or "160mm" into `options`. */
gboolean ccd_page_parse_width(const char *text, CcdPageOptions *options, GError **error);

/* Reads "names", "codes" or "none", in any letter case. */
gboolean ccd_page_parse_heading(const char *text, CcdPageOptions *options, GError **error);

/* Refuses a width or a scale that is out of range. */
CcdScene *ccd_page_layout(const CcdModel *model, const CcdView *view, const CcdPageOptions *options,
                          GError **error);

/* The user's title, or else the part's name. The model owns it. */
const char *ccd_page_title(const CcdModel *model);
