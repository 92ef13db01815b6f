/* The picture that the sensor gives, as a file. */
#pragma once

#include "analysis/picture/signal.h"

typedef enum {
    CCD_SIMULATED_PNG, /* For looking at; a linear sensor's is a plot */
    CCD_SIMULATED_PGM,
    CCD_SIMULATED_FITS,
} CcdSimulatedFormat;

/* By the extension, in any letter case. */
gboolean ccd_simulated_format_of(const char *path, CcdSimulatedFormat *format, GError **error);

/* `raw` is the picture under that lighting. */
gboolean ccd_simulated_save(const CcdPicture *picture, const CcdLighting *lighting,
                            const CcdRawImage *raw, CcdSimulatedFormat format, const char *path,
                            GError **error);
