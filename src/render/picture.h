/* A page as a file. A failed write leaves the old file whole. */
#pragma once

#include "render/page.h"

typedef enum {
    CCD_PICTURE_PNG,
    CCD_PICTURE_SVG,
    CCD_PICTURE_PDF,
} CcdPictureFormat;

GBytes *ccd_picture_encode(const CcdModel *model, const CcdView *view,
                           const CcdPageOptions *options, CcdPictureFormat format, GError **error);

gboolean ccd_picture_write(const CcdModel *model, const CcdView *view,
                           const CcdPageOptions *options, CcdPictureFormat format, const char *path,
                           GError **error);
