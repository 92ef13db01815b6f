/* Maps FIELD:LINE:CLOCK to ticks and back. No power state or trigger stops the count. */
#pragma once

#include "base/position.h"
#include "device/table.h"

/* Lines of one length, or one stretch that counts as a line. */
typedef struct {
    const char *label; /* Owned by the device */
    gint64 clocks;     /* Of each line */
    gint32 lines;      /* 0 for a section that the settings leave out */
    gboolean is_stretch;
} CcdSection;

/* How a field is divided. Its short lines come last, and each counts as a line. */
typedef struct {
    CcdTicks ticks_per_clock;
    gint32 clocks_per_line;
    gint32 full_lines;
    gint32 short_lines;
    gint32 short_line_clocks;
    gint32 readout_line;       /* Where the readout is, or would be if it were not stopped */
    gint32 fields_per_picture; /* Readouts that make one whole picture */
    gboolean starts_frame;     /* This field's readout begins a picture */

    /* With sections, `full_lines` counts all their lines, none is short, and `clocks_per_line` is
     * that of the lines that take the most time; with no lines, that of the longest stretch. */
    gint32 section_count;
    CcdSection sections[CCD_MAX_SECTIONS];
} CcdFieldShape;

/* The section that holds a line, and the first line past it. NULL where the field has none. */
const CcdSection *ccd_field_shape_section(const CcdFieldShape *shape, gint32 line, gint32 *end);

/* The stretch that has this line's place in the field, or NULL. */
const CcdSection *ccd_field_shape_stretch(const CcdFieldShape *shape, gint64 line);

/* The lines that positions count, a stretch as one; and those of them that are no stretch. */
gint32 ccd_field_shape_lines(const CcdFieldShape *shape);
gint32 ccd_field_shape_real_lines(const CcdFieldShape *shape);

/* Whether a length can be told in lines: there is no stretch, and no section has other lines. */
gboolean ccd_field_shape_is_even(const CcdFieldShape *shape);

/* "2 lines + 40 clocks", or only the clocks in a field that is not even. The caller frees it. */
char *ccd_field_shape_format_clocks(const CcdFieldShape *shape, gint64 clocks);

gint64 ccd_field_shape_clocks(const CcdFieldShape *shape);
gint64 ccd_field_shape_line_clocks(const CcdFieldShape *shape, gint32 line);

/* Clocks from the field's start to that line's. Lines before and after the field count as full. */
gint64 ccd_field_shape_line_start(const CcdFieldShape *shape, gint64 line);

/* The line that holds a clock, which is counted from the field's start and lies within it. */
gint32 ccd_field_shape_line_at(const CcdFieldShape *shape, gint64 clock);

/* All that the raster knows about one moment. */
typedef struct {
    CcdRasterPoint point;
    CcdTicks past_clock; /* How far into that clock */
    CcdSpan line;
    CcdSpan field;
    gint64 total_lines; /* Since time 0, so that differences count across fields */
    gint64 total_clocks;
    const CcdFieldShape *shape; /* In force at that moment; owned by the raster */
} CcdRasterPlace;

typedef struct CcdRaster CcdRaster;

CcdRasterPlace ccd_raster_locate(const CcdRaster *raster, CcdTicks time);

/* A line past the end of its field, or a clock past the end of its line, counts onward; a negative
 * one counts back. The result stays within CCD_TICKS_HORIZON. */
CcdTicks ccd_raster_time(const CcdRaster *raster, CcdRasterPoint point);

/* Of CcdSpan: where each different field first comes, from time 0 up to `end`. */
GArray *ccd_raster_distinct_fields(const CcdRaster *raster, CcdTicks end);
