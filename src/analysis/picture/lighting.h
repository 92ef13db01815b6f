/* What falls on the sensor, and how warm the sensor is. */
#pragma once

#include "device/sensor.h"

#define CCD_ROOM_CELSIUS 25
#define CCD_MIN_CELSIUS (-150)
#define CCD_MAX_CELSIUS 150
#define CCD_MAX_LIGHT 1e6

typedef enum {
    CCD_TEST_SCENE_CHART, /* Colour bars, a ring and a grey scale */
    CCD_TEST_SCENE_FLAT,
    CCD_TEST_SCENE_SPOT, /* A lamp in the dark, a tenth of the picture's height */
    CCD_TEST_SCENE_DARK,
    CCD_TEST_SCENE_PHOTO,
} CcdTestScene;

/* Those before the photo, as the command line spells them. It ends in NULL. */
extern const char *const ccd_test_scene_names[];

/* Immutable, and made as an atomic reference-counted box. */
typedef struct {
    char *path; /* Absolute */
    gint32 width;
    gint32 height;
    guint8 srgb[]; /* Red, green and blue for each pixel, from the top left */
} CcdPhoto;

/* `photo` may be NULL. */
void ccd_photo_ref(CcdPhoto *photo);
void ccd_photo_unref(CcdPhoto *photo);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdPhoto, ccd_photo_unref)

typedef struct {
    CcdTestScene scene;
    CcdPhoto *photo; /* Borrowed. It is stretched over the effective pixels */
    double light;    /* On white, in units of the datasheet's standard light */
    double celsius;
} CcdLighting;

#define CCD_STANDARD_LIGHTING ((CcdLighting){.light = 1, .celsius = CCD_ROOM_CELSIUS})

typedef float CcdRgb[CCD_PRIMARY_COUNT];

/* Effective columns, added in bins. */
typedef struct {
    const gint32 *columns;
    gsize bin_count;
    gsize binning;
} CcdColumnBins;

/* Adds to each bin's sum what its pixels in one effective row make of the scene. `gains` are those
 * of an even and an odd column, for white. */
void ccd_lighting_add_row(const CcdLighting *lighting, const CcdSensor *sensor, gint32 row,
                          const CcdColumnBins *bins, CcdRgb gains[2], double *sums);

/* From a share of white to an sRGB level. It clips. */
guint8 ccd_srgb_encode(float linear);
