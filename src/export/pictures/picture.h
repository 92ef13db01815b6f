/* A page as the bytes of a file. */
#pragma once

#include "export/pictures/page.h"

typedef enum {
    CCD_PICTURE_PNG,
    CCD_PICTURE_SVG,
    CCD_PICTURE_PDF,
} CcdPictureFormat;

GBytes *ccd_picture_encode(const CcdModel *model, const CcdView *view,
                           const CcdPageOptions *options, CcdPictureFormat format, GError **error);
