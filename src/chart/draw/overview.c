#include "chart/draw/overview.h"

#include "chart/view/times.h"
#include "scene/draw.h"

#include <math.h>

#define MIN_READOUT_PITCH_PX 8
#define MIN_WINDOW_PX 5

CcdTicks ccd_overview_time(const CcdChartFrame *frame, double x)
{
    double share = (x - frame->overview.x) / frame->overview.width;

    return frame->extent.start +
           (CcdTicks)(CLAMP(share, 0, 1) * (double)ccd_length_of(frame->extent));
}

static double column_of(const CcdChartFrame *frame, CcdTicks time)
{
    return frame->overview.x + round(frame->overview.width * (double)(time - frame->extent.start) /
                                     (double)ccd_length_of(frame->extent));
}

void ccd_overview_draw(CcdScene *scene, const CcdModel *model, const CcdChartFrame *frame)
{
    CcdRect strip = frame->overview;
    CcdSpan span = ccd_axis_span(&frame->axis);
    double width = MAX(column_of(frame, span.end) - column_of(frame, span.start), MIN_WINDOW_PX);
    CcdRect window = {MIN(column_of(frame, span.start), strip.x + strip.width - width), strip.y - 1,
                      width, strip.height + 2};
    CcdReadout readout;

    ccd_scene_open_group(scene, "overview", NULL);
    ccd_draw_box(scene, strip, CCD_INK_GRID, 1, 2);
    ccd_draw_box(scene, window, CCD_INK_ACCENT, 0.14, 0);
    ccd_draw_outline(scene, window, CCD_INK_ACCENT);
    for (CcdTicks time = frame->extent.start; time < frame->extent.end &&
                                              ccd_readout_next(model->timeline, time, &readout) &&
                                              readout.last.time < frame->extent.end;) {
        double x = column_of(frame, readout.last.time);

        ccd_draw_down(scene, x, strip.y + 3, strip.y + strip.height - 4, CCD_INK_ACCENT,
                      CCD_STROKE_SOLID, NULL);
        time = MAX(readout.last.time, ccd_overview_time(frame, x + MIN_READOUT_PITCH_PX));
    }
    ccd_scene_close_group(scene);
}
