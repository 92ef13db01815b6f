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

static float response_to(const CcdRgb gain, float red, float green, float blue)
{
    return gain[CCD_FILTER_RED] * red + gain[CCD_FILTER_GREEN] * green +
           gain[CCD_FILTER_BLUE] * blue;
}

static void add_photo(const CcdPhoto *photo, float down, float pitch, const CcdColumnBins *bins,
                      CcdRgb gains[2], double *sums)
{
    const float *const linear = srgb_tables()->linear;
    const gsize first = (gsize)(down * (float)photo->height) * (gsize)photo->width;

    for (gsize i = 0; i < bins->bin_count * bins->binning; i++) {
        const gint32 column = bins->columns[i];
        const gsize x = (gsize)(((float)column + 0.5F) * pitch * (float)photo->width);
        const guint8 *const srgb = &photo->srgb[(first + x) * CCD_PRIMARY_COUNT];

        sums[bins->binning == 1 ? i : i / bins->binning] +=
            response_to(gains[column & 1], linear[srgb[0]], linear[srgb[1]], linear[srgb[2]]);
    }
}

static void set_grey(CcdRgb rgb, float level)
{
    rgb[CCD_FILTER_RED] = rgb[CCD_FILTER_GREEN] = rgb[CCD_FILTER_BLUE] = level;
}

/* A test scene's row is a few stretches of one colour each. This gives the colour at `across`, and
 * returns where it ends. Both that and `down` run from 0 to 1. */
static float find_stretch(CcdTestScene scene, float across, float down, float aspect, CcdRgb rgb)
{
    static const CcdRgb bars[BAR_COUNT] = {{1, 1, 1}, {1, 1, 0}, {0, 1, 1}, {0, 1, 0},
                                           {1, 0, 1}, {1, 0, 0}, {0, 0, 1}};
    /* From the back to the front. */
    static const struct {
        CcdTestScene scene;
        float radius;
        float level;
    } discs[] = {{CCD_TEST_SCENE_CHART, RING_RADIUS, 1},
                 {CCD_TEST_SCENE_CHART, DISC_RADIUS, DISC_LEVEL},
                 {CCD_TEST_SCENE_SPOT, LAMP_RADIUS, LAMP_LEVEL}};
    const int step = (int)(across * GREY_STEPS);
    const int bar = (int)(across * BAR_COUNT);
    float end = 1;

    set_grey(rgb, scene == CCD_TEST_SCENE_FLAT ? 1 : 0);
    if (scene == CCD_TEST_SCENE_CHART && down > GREY_SCALE_TOP) {
        set_grey(rgb, (float)(2 << step) / (1 << GREY_STEPS));
        end = (float)(step + 1) / GREY_STEPS;
    } else if (scene == CCD_TEST_SCENE_CHART) {
        for (int primary = 0; primary < CCD_PRIMARY_COUNT; primary++)
            rgb[primary] = BAR_LEVEL * bars[bar][primary];
        end = (float)(bar + 1) / BAR_COUNT;
    }
    for (gsize i = 0; i < G_N_ELEMENTS(discs); i++) {
        const float squared = discs[i].radius * discs[i].radius - (down - 0.5F) * (down - 0.5F);
        if (discs[i].scene != scene || squared <= 0)
            continue;

        const float half = sqrtf(squared) / aspect;
        if (across <= 0.5F - half) {
            end = MIN(end, 0.5F - half);
        } else if (across < 0.5F + half) {
            set_grey(rgb, discs[i].level);
            end = 0.5F + half;
        }
    }
    return end;
}

void ccd_lighting_add_row(const CcdLighting *lighting, const CcdSensor *sensor, gint32 row,
                          const CcdColumnBins *bins, CcdRgb gains[2], double *sums)
{
    const float down = ((float)row + 0.5F) / (float)sensor->rows.effective;
    const float width = (float)sensor->columns.effective;
    /* A linear sensor looks along the middle of a square scene. */
    const float aspect =
        sensor->kind == CCD_SENSOR_LINEAR ? 1 : width / (float)sensor->rows.effective;
    const CcdColumnBins held = *bins;

    if (held.bin_count == 0)
        return;
    if (lighting->scene == CCD_TEST_SCENE_PHOTO) {
        add_photo(lighting->photo, down, 1 / width, &held, gains, sums);
        return;
    }
    for (gsize first = 0; first < held.binning; first++) {
        const gint32 *column = &held.columns[first];
        gint32 start = 0;
        gint32 end = 0;
        double responses[2] = {0};

        for (gsize i = 0; i < held.bin_count; i++, column += held.binning) {
            if (*column >= end || *column < start) {
                CcdRgb rgb;

                start = *column;
                end = (gint32)ceilf(find_stretch(lighting->scene, ((float)start + 0.5F) / width,
                                                 down, aspect, rgb) *
                                        width -
                                    0.5F);
                for (int odd = 0; odd < 2; odd++)
                    responses[odd] = response_to(gains[odd], rgb[0], rgb[1], rgb[2]);
            }
            sums[i] += responses[*column & 1];
        }
    }
}
