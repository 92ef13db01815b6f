/* The signal that a lit picture gives at the sensor's output, with black at 0. There is no noise.
 */
#pragma once

#include "analysis/picture/lighting.h"
#include "analysis/picture/picture.h"
#include "base/progress.h"

#define CCD_COUNTS_PER_MV 10
#define CCD_HISTOGRAM_BINS 64

/* Works out lines at chosen pixels only, so a thumbnail costs no more than its own size. */
typedef struct CcdSignalSampler CcdSignalSampler;

/* `xs` are pixels of the picture's lines, or NULL for the first `count`. Smear is worked out on at
 * most `bands` rows of the scene. It borrows the picture and the photo. */
CcdSignalSampler *ccd_signal_sampler_new(const CcdPicture *picture, const CcdLighting *lighting,
                                         const gint32 *xs, gsize count, gint32 bands);
void ccd_signal_sampler_free(CcdSignalSampler *sampler);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdSignalSampler, ccd_signal_sampler_free)

/* Gives a value for each of `xs`. Returns how many are saturated. */
gsize ccd_signal_sampler_read(CcdSignalSampler *sampler, gint32 y, float *mv);

/* Every pixel. */
typedef struct {
    gint32 width;
    gint32 height;
    guint16 *counts; /* Line after line, at CCD_COUNTS_PER_MV */
    double mean_mv;
    double saturated_fraction;
    guint32 histogram[CCD_HISTOGRAM_BINS]; /* From black to saturation */
} CcdRawImage;

/* The picture must have lines. Fails for one that is too large, or when cancelled. */
CcdRawImage *ccd_raw_image_new(const CcdPicture *picture, const CcdLighting *lighting,
                               const CcdProgress *progress, GError **error);
void ccd_raw_image_free(CcdRawImage *image);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdRawImage, ccd_raw_image_free)
