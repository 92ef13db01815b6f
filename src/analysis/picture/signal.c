#include "analysis/picture/signal.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_MEGAPIXELS 128
#define MAX_SMEAR_CELLS (4 << 20) /* Bounds the table of a very large sensor at 32 MiB */
#define NEGLIGIBLE_S 1e-12

struct CcdSignalSampler {
    const CcdPicture *picture;
    CcdLighting lighting;
    gsize count;
    gsize binning;
    gint32 *columns; /* Each pixel's, one after another */
    /* What each place in the mosaic makes of the primaries, in mV a second. */
    CcdRgb gains[2][2];
    float dark_mv_per_s;

    /* Row N holds each pixel's smear, in mV a second, added over the stages before band N. */
    gint32 bands;
    double *smear;
    double *weights; /* Of those rows, for one line */
    double *sums;
};

static void find_gains(CcdSignalSampler *sampler)
{
    static const CcdRgb luminance = {0.2126F, 0.7152F, 0.0722F}; /* Of ITU-R BT.709 */
    const CcdLightResponse *const response = &sampler->picture->sensor->response;
    const double white = response->sensitivity_mv_per_s * sampler->lighting.light;

    for (int place = 0; place < 4; place++) {
        const CcdFilter filter = response->mosaic[place / 2][place % 2];
        float *const gain = sampler->gains[place / 2][place % 2];

        for (CcdFilter primary = 0; primary < CCD_PRIMARY_COUNT; primary++) {
            if (filter == CCD_FILTER_NONE)
                gain[primary] = (float)white * luminance[primary];
            else if (filter == primary)
                gain[primary] = (float)(white * response->ratios[primary]);
        }
    }
    sampler->dark_mv_per_s = (float)(response->dark_mv_per_s *
                                     exp2((sampler->lighting.celsius - response->dark_celsius) /
                                          response->dark_doubling_celsius));
}

static void add_light(const CcdSignalSampler *sampler, gint32 row, CcdRgb gains[2], double *sums)
{
    ccd_lighting_add_row(&sampler->lighting, sampler->picture->sensor, row,
                         &(CcdColumnBins){sampler->columns, sampler->count, sampler->binning},
                         gains, sums);
}

/* Where a stage's edge lies among the bands, which share the effective rows evenly. */
static double band_at(const CcdSignalSampler *sampler, gint64 stage)
{
    const CcdSensor *const sensor = sampler->picture->sensor;
    const gint64 row =
        stage * sensor->rows_per_stage - sensor->rows.dummy - sensor->rows.front_black;

    return (double)(CLAMP(row, 0, sensor->rows.effective) * sampler->bands) /
           sensor->rows.effective;
}

/* A register takes stray light from the pixels on both its sides, so it sees the mosaic's mean. */
static void tabulate_smear(CcdSignalSampler *sampler)
{
    const CcdSensor *const sensor = sampler->picture->sensor;
    const double share = ccd_sensor_kind_has_photodiodes(sensor->kind) ? sensor->response.smear : 1;
    const double rows_per_band = (double)sensor->rows.effective / sampler->bands;
    CcdRgb gains[2] = {0};

    for (int place = 0; place < 4; place++) {
        for (int primary = 0; primary < CCD_PRIMARY_COUNT; primary++)
            gains[1][primary] = gains[0][primary] +=
                (float)(share * rows_per_band) * sampler->gains[place / 2][place % 2][primary] / 4;
    }
    memset(sampler->smear, 0, sampler->count * sizeof(double));
    for (gint32 band = 0; band < sampler->bands; band++) {
        double *const after = &sampler->smear[(gsize)(band + 1) * sampler->count];

        memcpy(after, after - sampler->count, sampler->count * sizeof(double));
        add_light(sampler, (gint32)((band + 0.5) * rows_per_band), gains, after);
    }
}

CcdSignalSampler *ccd_signal_sampler_new(const CcdPicture *picture, const CcdLighting *lighting,
                                         const gint32 *xs, gsize count, gint32 bands)
{
    const CcdSensor *const sensor = picture->sensor;
    const gsize binning = (gsize)picture->columns.binning;
    const gint32 stages = MAX(sensor->rows.effective / sensor->rows_per_stage, 1);
    CcdSignalSampler *const sampler = g_new(CcdSignalSampler, 1);

    bands = MIN(MIN(bands, stages), (gint32)(MAX_SMEAR_CELLS / MAX(count, 1)));
    *sampler = (CcdSignalSampler){
        .picture = picture,
        .lighting = *lighting,
        .count = count,
        .binning = binning,
        .columns = g_new(gint32, count * binning),
        .bands = bands,
        .smear = g_new(double, ((gsize)bands + 1) * count + 1),
        .weights = g_new(double, (gsize)bands + 2),
        .sums = g_new(double, count + 1),
    };
    for (gsize i = 0; i < count * binning; i++)
        sampler->columns[i] =
            ccd_picture_column(picture, xs != NULL ? xs[i / binning] : (gint32)(i / binning)) +
            (gint32)(i % binning);
    find_gains(sampler);
    tabulate_smear(sampler);
    return sampler;
}

void ccd_signal_sampler_free(CcdSignalSampler *sampler)
{
    if (sampler == NULL)
        return;
    g_free(sampler->columns);
    g_free(sampler->smear);
    g_free(sampler->weights);
    g_free(sampler->sums);
    g_free(sampler);
}

static void weigh(CcdSignalSampler *sampler, double band, double seconds)
{
    const gint32 whole = (gint32)band;

    sampler->weights[whole] += seconds * (1 - (band - whole));
    sampler->weights[whole + 1] += seconds * (band - whole);
}

/* Written in pairs, which the compiler turns into vector instructions. */
static void add_scaled(double *restrict sums, const double *restrict values, double scale,
                       gsize count)
{
    for (gsize i = 0; i + 1 < count; i += 2) {
        sums[i] += scale * values[i];
        sums[i + 1] += scale * values[i + 1];
    }
    if (count % 2 == 1)
        sums[count - 1] += scale * values[count - 1];
}

/* Sets the sums to the smear that the line's packets gather in the register. Returns for how long
 * they gather dark signal there, where the register is all the sensor has. */
static double gather_on_the_way(CcdSignalSampler *sampler, const CcdPictureLine *line)
{
    const CcdSensor *const sensor = sampler->picture->sensor;
    const gint64 stages = ccd_travel_stages(sensor);
    const gsize count = sampler->count;
    double *const sums = sampler->sums;
    double dark_s = (double)line->stored_s * line->stages;

    memset(sampler->weights, 0, ((gsize)sampler->bands + 2) * sizeof(double));
    for (guint i = 0; i < line->travel->len; i++) {
        const CcdTravelLeg *const leg = &g_array_index(line->travel, CcdTravelLeg, i);

        for (gint64 packet = line->first_stage; packet < line->first_stage + line->stages;
             packet++) {
            const gint64 near = MAX(packet - leg->end + 1, 0);
            const gint64 far = MIN(packet - leg->first + 1, stages);

            if (near >= far)
                continue;
            weigh(sampler, band_at(sampler, far), leg->lit_s);
            weigh(sampler, band_at(sampler, near), -leg->lit_s);
            if (sensor->kind == CCD_SENSOR_FULL_FRAME)
                dark_s += (double)(far - near) * leg->total_s;
        }
    }
    memset(sums, 0, count * sizeof *sums);
    for (gint32 band = 1; band <= sampler->bands; band++) {
        const double weight = sampler->weights[band];
        const double *const smear = &sampler->smear[(gsize)band * sampler->count];

        /* Legs at one pace cancel where they meet, but for rounding. */
        if (fabs(weight) > NEGLIGIBLE_S)
            add_scaled(sums, smear, weight, count);
    }
    return dark_s;
}

gsize ccd_signal_sampler_read(CcdSignalSampler *sampler, gint32 y, float *mv)
{
    const CcdPicture *const picture = sampler->picture;
    const CcdPictureLine *const line = &g_array_index(picture->lines, CcdPictureLine, y);
    const float saturation_mv = (float)picture->sensor->response.saturation_mv;
    const double *const sums = sampler->sums;
    double dark_s = gather_on_the_way(sampler, line);
    gsize saturated = 0;

    for (guint i = line->first_row; i < line->first_row + line->all_rows; i++) {
        const CcdPictureRow *const row = &g_array_index(picture->rows, CcdPictureRow, i);
        CcdRgb gains[2];

        for (int n = 0; n < 2 * CCD_PRIMARY_COUNT; n++)
            gains[n % 2][n / 2] = sampler->gains[row->row % 2][n % 2][n / 2] * row->lit_s;
        add_light(sampler, row->row, gains, sampler->sums);
        dark_s += row->total_s;
    }

    const double dark_mv = dark_s * sampler->dark_mv_per_s * (double)sampler->binning;
    for (gsize i = 0, count = sampler->count; i < count; i++) {
        const float sum = (float)(sums[i] + dark_mv);

        mv[i] = MIN(MAX(sum, 0), saturation_mv);
        saturated += sum >= saturation_mv;
    }
    return saturated;
}

CcdRawImage *ccd_raw_image_new(const CcdPicture *picture, const CcdLighting *lighting,
                               const CcdProgress *progress, GError **error)
{
    const CcdSensor *const sensor = picture->sensor;
    const gsize width = (gsize)picture->width;
    const gsize pixels = width * (gsize)picture->height;

    if ((double)sensor->columns.effective * sensor->rows.effective > MAX_MEGAPIXELS * 1e6) {
        g_set_error(error, CCD_ERROR, CCD_ERROR_LIMIT,
                    _("The sensor has %d × %d pixels, and at most %d million can be simulated."),
                    sensor->columns.effective, sensor->rows.effective, MAX_MEGAPIXELS);
        return NULL;
    }

    g_autoptr(CcdSignalSampler) sampler =
        ccd_signal_sampler_new(picture, lighting, NULL, width, G_MAXINT32);
    g_autoptr(CcdRawImage) image = g_new(CcdRawImage, 1);
    g_autofree float *mv = g_new0(float, width);
    g_autofree guint32 *tallies = g_new0(guint32, G_MAXUINT16 + 1); /* Of each count */
    const double bins_per_count =
        CCD_HISTOGRAM_BINS / sensor->response.saturation_mv / CCD_COUNTS_PER_MV;
    gsize saturated = 0;
    double sum_mv = 0;

    *image = (CcdRawImage){picture->width, picture->height, .counts = g_new(guint16, pixels)};
    for (gint32 y = 0; y < picture->height; y++) {
        if (!ccd_progress_update(progress, (double)y / picture->height, error))
            return NULL;
        saturated += ccd_signal_sampler_read(sampler, y, mv);

        guint16 *const counts = &image->counts[(gsize)y * width];
        double line_mv = 0; /* It stays in a register, as the whole sum would not */

        for (gsize x = 0; x < width; x++) {
            tallies[counts[x] = (guint16)(mv[x] * CCD_COUNTS_PER_MV + 0.5F)]++;
            line_mv += mv[x];
        }
        sum_mv += line_mv;
    }
    for (int count = 0; count <= G_MAXUINT16; count++)
        image->histogram[(int)MIN(count * bins_per_count, CCD_HISTOGRAM_BINS - 1)] +=
            tallies[count];
    image->mean_mv = sum_mv / (double)pixels;
    image->saturated_fraction = (double)saturated / (double)pixels;
    return g_steal_pointer(&image);
}

void ccd_raw_image_free(CcdRawImage *image)
{
    if (image != NULL)
        g_free(image->counts);
    g_free(image);
}
