#include "analysis/picture/lighting.h"

#include <math.h>

#define BAR_LEVEL 0.52F /* The usual 75 % bars, as light */
#define DISC_LEVEL 0.1F
#define LAMP_LEVEL 1000.0F /* Bright enough for its smear to be seen at the standard light */

/* As shares of the picture's height. */
#define DISC_RADIUS 0.28F
#define RING_RADIUS 0.3F
#define LAMP_RADIUS 0.05F
#define GREY_SCALE_TOP 0.86F

enum {
    BAR_COUNT = 7,
    GREY_STEPS = 8,        /* Each is a stop darker than the one to its right */
    ENCODING_STEPS = 4095, /* Fine enough to reach every sRGB level */
};

const char *const ccd_test_scene_names[] = {"chart", "flat", "spot", "dark", NULL};

void ccd_photo_ref(CcdPhoto *photo)
{
    if (photo != NULL)
        (void)g_atomic_rc_box_acquire(photo);
}

static void clear_photo(gpointer photo)
{
    g_free(((CcdPhoto *)photo)->path);
}

void ccd_photo_unref(CcdPhoto *photo)
{
    if (photo != NULL)
        g_atomic_rc_box_release_full(photo, clear_photo);
}

typedef struct {
    float linear[G_MAXUINT8 + 1];
    guint8 encoded[ENCODING_STEPS + 1];
} SrgbTables;

/* The curves of IEC 61966-2-1. */
static const SrgbTables *srgb_tables(void)
{
    static SrgbTables tables;
    static gsize filled;

    if (g_once_init_enter(&filled)) {
        for (int i = 0; i <= G_MAXUINT8; i++) {
            const double x = (double)i / G_MAXUINT8;
            tables.linear[i] = (float)(x <= 0.04045 ? x / 12.92 : pow((x + 0.055) / 1.055, 2.4));
        }
        for (int i = 0; i <= ENCODING_STEPS; i++) {
            const double x = (double)i / ENCODING_STEPS;
            tables.encoded[i] = (guint8)lround(
                G_MAXUINT8 * (x <= 0.0031308 ? x * 12.92 : 1.055 * pow(x, 1 / 2.4) - 0.055));
        }
        g_once_init_leave(&filled, TRUE);
    }
    return &tables;
}

guint8 ccd_srgb_encode(float linear)
{
    return srgb_tables()->encoded[(int)(CLAMP(linear, 0, 1) * ENCODING_STEPS)];
}

static void set_grey(float *rgb, float level)
{
    rgb[CCD_FILTER_RED] = rgb[CCD_FILTER_GREEN] = rgb[CCD_FILTER_BLUE] = level;
}

/* `across` and `down` run from 0 to 1. */
static void sample_chart(float across, float down, float radius_squared, float *rgb)
{
    static const float bars[BAR_COUNT][CCD_PRIMARY_COUNT] = {
        {1, 1, 1}, {1, 1, 0}, {0, 1, 1}, {0, 1, 0}, {1, 0, 1}, {1, 0, 0}, {0, 0, 1}};

    if (down > GREY_SCALE_TOP) {
        set_grey(rgb, (float)(2 << (int)(across * GREY_STEPS)) / (1 << GREY_STEPS));
    } else if (radius_squared < RING_RADIUS * RING_RADIUS) {
        set_grey(rgb, radius_squared < DISC_RADIUS * DISC_RADIUS ? DISC_LEVEL : 1);
    } else {
        const float *const bar = bars[(int)(across * BAR_COUNT)];

        rgb[CCD_FILTER_RED] = BAR_LEVEL * bar[CCD_FILTER_RED];
        rgb[CCD_FILTER_GREEN] = BAR_LEVEL * bar[CCD_FILTER_GREEN];
        rgb[CCD_FILTER_BLUE] = BAR_LEVEL * bar[CCD_FILTER_BLUE];
    }
}

static void sample_photo(const CcdPhoto *photo, float down, float pitch, const gint32 *columns,
                         gsize count, float (*rgb)[CCD_PRIMARY_COUNT])
{
    const float *const linear = srgb_tables()->linear;
    const gsize first = (gsize)(down * (float)photo->height) * (gsize)photo->width;

    for (gsize i = 0; i < count; i++) {
        const gsize x = (gsize)(((float)columns[i] + 0.5F) * pitch * (float)photo->width);
        for (gsize c = 0; c < CCD_PRIMARY_COUNT; c++)
            rgb[i][c] = linear[photo->srgb[(first + x) * CCD_PRIMARY_COUNT + c]];
    }
}

void ccd_lighting_sample(const CcdLighting *lighting, const CcdSensor *sensor, gint32 row,
                         const gint32 *columns, gsize count, float (*rgb)[CCD_PRIMARY_COUNT])
{
    const float down = ((float)row + 0.5F) / (float)sensor->rows.effective;
    const float pitch = 1 / (float)sensor->columns.effective;
    /* A linear sensor looks along the middle of a square scene. */
    const float aspect = sensor->kind == CCD_SENSOR_LINEAR
                             ? 1
                             : (float)sensor->columns.effective / (float)sensor->rows.effective;

    if (lighting->scene == CCD_TEST_SCENE_PHOTO) {
        sample_photo(lighting->photo, down, pitch, columns, count, rgb);
        return;
    }
    for (gsize i = 0; i < count; i++) {
        const float across = ((float)columns[i] + 0.5F) * pitch;
        const float x = (across - 0.5F) * aspect;
        const float radius_squared = x * x + (down - 0.5F) * (down - 0.5F);

        if (lighting->scene == CCD_TEST_SCENE_CHART)
            sample_chart(across, down, radius_squared, rgb[i]);
        else if (lighting->scene == CCD_TEST_SCENE_SPOT)
            set_grey(rgb[i], radius_squared < LAMP_RADIUS * LAMP_RADIUS ? LAMP_LEVEL : 0);
        else
            set_grey(rgb[i], lighting->scene == CCD_TEST_SCENE_FLAT ? 1 : 0);
    }
}
