/* picture_lines SETUP SECONDS: prints where the sensor model has the usable pixels, up to that
 * time. Each readout gives a line "readout TIME STARTS_FRAME", and then one for each run of its
 * lines, "lines START PERIOD PIXEL COUNT BINS BINNING". Times are in picoseconds. */
#include "export/verilog/picture_lines.h"

#include "analysis/model.h"
#include "files/settings_file.h"

#include <stdio.h>

int main(int argc, char **argv)
{
    g_assert(argc == 3);

    g_autoptr(CcdSetup) setup = ccd_settings_file_read(argv[1], NULL, NULL, NULL);
    g_autoptr(CcdModel) model = ccd_model_new(setup, NULL, NULL);
    const CcdTaps *const taps = &model->drive.taps;
    const double second = (double)ccd_timeline_ticks_per_second(model->timeline);
    const double ps = 1e12 / second;
    const CcdTicks end = (CcdTicks)(g_ascii_strtod(argv[2], NULL) * second);
    CcdReadout readout;

    for (gboolean found = ccd_taps_previous_readout(taps, 0, &readout) ||
                          ccd_taps_next_readout(taps, 0, &readout);
         found && readout.first.time < end;
         found = ccd_taps_next_readout(taps, readout.last.time, &readout)) {
        g_autoptr(GArray) runs = ccd_picture_lines_of(&model->drive, &readout);

        printf("readout %f %d\n", (double)readout.first.time * ps,
               ccd_raster_locate(taps->raster, readout.first.time).shape->starts_frame);
        for (guint i = 0; i < runs->len; i++) {
            const CcdPictureLines *const run = &g_array_index(runs, CcdPictureLines, i);
            printf("lines %f %f %f %d %d %d\n", (double)run->start * ps, (double)run->period * ps,
                   (double)run->pixel_ticks * ps, run->count, run->bins, run->binning);
        }
    }
    return 0;
}
