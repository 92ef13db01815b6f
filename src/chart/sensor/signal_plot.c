#include "chart/sensor/signal_plot.h"

#include "base/quantity.h"
#include "chart/captions.h"
#include "scene/draw.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define AXIS_HEIGHT_PX 18
#define LABEL_GAP_PX 5
#define BAR_OPACITY 0.7

/* Each column of the plot spans the least and the most of its pixels, so no thin line is lost. */
void ccd_signal_curve_draw(CcdScene *scene, const CcdPicture *picture, const CcdLighting *lighting,
                           CcdRect rect)
{
    const gint64 count = picture->width;
    const gint64 columns = (gint64)rect.width;
    const double px_per_mv = (rect.height - 1) / picture->sensor->response.saturation_mv;
    const double black = rect.y + rect.height - 1;
    g_autofree float *mv = g_new(float, (gsize)count);
    g_autoptr(CcdSignalSampler) sampler =
        ccd_signal_sampler_new(picture, lighting, NULL, (gsize)count, 1);

    ccd_signal_sampler_read(sampler, 0, mv);
    for (gint64 column = 0; column < columns; column++) {
        const gint64 last = MIN((column + 1) * count / columns, count - 1);
        float least = mv[last];
        float most = mv[last];

        for (gint64 x = column * count / columns; x < last; x++) {
            least = MIN(least, mv[x]);
            most = MAX(most, mv[x]);
        }

        const double top = round(black - most * px_per_mv);
        ccd_draw_box(
            scene,
            (CcdRect){rect.x + (double)column, top, 1, round(black - least * px_per_mv) - top + 1},
            CCD_INK_ACCENT, 1, 0);
    }
}

static void draw_text(CcdScene *scene, const char *text, CcdAlign align, double x, double baseline)
{
    ccd_draw_label(scene, &(CcdLabel){text, CCD_FONT_TINY, CCD_INK_MUTED, align, x, baseline},
                   NULL);
}

/* Beneath the plot. */
static void draw_axis(CcdScene *scene, CcdRect plot, const char *left, const char *middle,
                      const char *right)
{
    const double baseline = plot.y + plot.height + AXIS_HEIGHT_PX - LABEL_GAP_PX;

    draw_text(scene, left, CCD_ALIGN_LEFT, plot.x, baseline);
    draw_text(scene, middle, CCD_ALIGN_CENTRE, plot.x + plot.width / 2, baseline);
    draw_text(scene, right, CCD_ALIGN_RIGHT, ccd_rect_right(plot), baseline);
}

static char *describe_saturation(const CcdSensor *sensor)
{
    return ccd_caption_marked(ccd_format_with_unit(sensor->response.saturation_mv, 4, "mV"),
                              sensor->response.basis == CCD_BASIS_ASSUMED);
}

void ccd_signal_plot_draw(CcdScene *scene, const CcdPicture *picture, const CcdLighting *lighting,
                          CcdRect rect)
{
    g_autofree char *saturation = describe_saturation(picture->sensor);
    g_autofree char *last = g_strdup_printf("%d", picture->width);
    const double margin = ceil(ccd_text_width(CCD_FONT_TINY, saturation)) + LABEL_GAP_PX;
    const CcdRect plot = {rect.x + margin, rect.y + LABEL_GAP_PX, rect.width - margin,
                          rect.height - LABEL_GAP_PX - AXIS_HEIGHT_PX};

    ccd_draw_outline(scene, plot, CCD_INK_RULE);
    draw_text(scene, saturation, CCD_ALIGN_RIGHT, plot.x - LABEL_GAP_PX, plot.y + LABEL_GAP_PX);
    draw_text(scene, "0", CCD_ALIGN_RIGHT, plot.x - LABEL_GAP_PX, plot.y + plot.height);
    draw_axis(scene, plot, "1", _("Pixel"), last);
    ccd_signal_curve_draw(scene, picture, lighting, plot);
}

/* Heights go by the square root, so that a few pixels still show beside a great many. */
void ccd_histogram_draw(CcdScene *scene, const guint32 *histogram, const CcdSensor *sensor,
                        CcdRect rect)
{
    g_autofree char *saturation = describe_saturation(sensor);
    const double pitch = rect.width / CCD_HISTOGRAM_BINS;
    guint32 most = 1;

    rect.height -= AXIS_HEIGHT_PX;
    for (int bin = 0; bin < CCD_HISTOGRAM_BINS; bin++)
        most = MAX(most, histogram[bin]);
    for (int bin = 0; bin < CCD_HISTOGRAM_BINS; bin++) {
        const double height = ceil(rect.height * sqrt((double)histogram[bin] / most));
        const double left = round(bin * pitch);

        if (height > 0)
            ccd_draw_box(scene,
                         (CcdRect){rect.x + left, rect.y + rect.height - height,
                                   round((bin + 1) * pitch) - left, height},
                         bin == CCD_HISTOGRAM_BINS - 1 ? CCD_INK_EXPOSURE : CCD_INK_ACCENT,
                         BAR_OPACITY, 0);
    }
    ccd_draw_across(scene, rect.x, ccd_rect_right(rect) - 1, rect.y + rect.height, CCD_INK_RULE);
    draw_axis(scene, rect, "0", _("Histogram"), saturation);
}
