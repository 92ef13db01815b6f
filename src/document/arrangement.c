#include "document/arrangement.h"

#include <string.h>

gboolean ccd_arrangement_same_rows(const CcdView *a, const CcdView *b)
{
    for (CcdChart chart = 0; chart < CCD_CHART_COUNT; chart++) {
        const CcdChartView *one = &a->charts[chart];

        if (!ccd_chart_view_same_rows(one, &b->charts[chart]) ||
            memcmp(one->growth, b->charts[chart].growth, (gsize)one->row_count) != 0)
            return FALSE;
    }
    return a->driver_pins == b->driver_pins;
}

gboolean ccd_arrangement_same_measurements(const CcdView *a, const CcdView *b)
{
    if (a->measurement_count != b->measurement_count)
        return FALSE;
    for (guint i = 0; i < a->measurement_count; i++) {
        const CcdMeasurement *one = &a->measurements[i];
        const CcdMeasurement *other = &b->measurements[i];

        if (one->from.time != other->from.time || one->to.time != other->to.time ||
            !g_str_equal(one->label, other->label))
            return FALSE;
    }
    return TRUE;
}

void ccd_arrangement_copy(CcdView *to, const CcdView *from)
{
    for (CcdChart chart = 0; chart < CCD_CHART_COUNT; chart++) {
        CcdChartView *shown = &to->charts[chart];

        shown->row_count = from->charts[chart].row_count;
        memcpy(shown->rows, from->charts[chart].rows, sizeof shown->rows);
        memcpy(shown->growth, from->charts[chart].growth, sizeof shown->growth);
    }
    to->measurement_count = from->measurement_count;
    memcpy(to->measurements, from->measurements, sizeof to->measurements);
}
