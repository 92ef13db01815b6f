#include "analysis/picture/signal.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_MEGAPIXELS 128
#define MAX_SMEAR_CELLS (4 << 20) /* Bounds the table of a very large sensor at 32 MiB */
#define NEGLIGIBLE_S 1e-12

typedef float Rgb[CCD_PRIMARY_COUNT];

struct CcdSignalSampler {
    const CcdPicture *picture;
    CcdLighting lighting;
    gsize count;
    gsize binning;
    gint32 *columns; /* Each pixel's, one after another */
    Rgb *scene;      /* At those columns */
    /* What each place in the mosaic makes of the primaries, in mV a second. */
    Rgb gains[2][2];
    float dark_mv_per_s;

    /* Row N holds each pixel's smear, in mV a second, added over the stages before band N. */
    gint32 bands;
    double *smear;
    double *weights; /* Of those rows, for one line */
    double *sums;
};

static float response_to(const Rgb gain, const Rgb scene)
{
    return gain[0] * scene[0] + gain[1] * scene[1] + gain[2] * scene[2];
}

static void find_gains(CcdSignalSampler *sampler)
{
    static const Rgb luminance = {0.2126F, 0.7152F, 0.0722F}; /* Of ITU-R BT.709 */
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

static void look_at_row(CcdSignalSampler *sampler, gint32 row)
{
    ccd_lighting_sample(&sampler->lighting, sampler->picture->sensor, row, sampler->columns,
                        sampler->count * sampler->binning, sampler->scene);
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
    const double scale = share * rows_per_band;
    Rgb gain = {0};

    for (int place = 0; place < 4; place++) {
        for (int primary = 0; primary < CCD_PRIMARY_COUNT; primary++)
            gain[primary] += sampler->gains[place / 2][place % 2][primary] / 4;
    }
    for (gint32 band = 0; band < sampler->bands; band++) {
        const double *const before = &sampler->smear[(gsize)band * sampler->count];
        double *const after = &sampler->smear[(gsize)(band + 1) * sampler->count];

        look_at_row(sampler, (gint32)((band + 0.5) * rows_per_band));
        for (gsize i = 0, column = 0; i < sampler->count; i++) {
            float bin = 0;
            for (gsize n = 0; n < sampler->binning; n++)
                bin += response_to(gain, sampler->scene[column++]);
            after[i] = before[i] + scale * bin;
        }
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
        .scene = g_new(Rgb, count * binning),
        .bands = bands,
        .smear = g_new0(double, ((gsize)bands + 1) * count),
        .weights = g_new(double, (gsize)bands + 2),
        .sums = g_new(double, count),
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
    g_free(sampler->scene);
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

/* Sets the sums to what the line's packets gather in the register: smear, and dark signal where
 * the register is all the sensor has. */
static void gather_on_the_way(CcdSignalSampler *sampler, const CcdPictureLine *line)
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

    const double dark_mv = dark_s * sampler->dark_mv_per_s * (double)sampler->binning;

    for (gsize i = 0; i < count; i++)
        sums[i] = dark_mv;
    for (gint32 band = 1; band <= sampler->bands; band++) {
        const double weight = sampler->weights[band];
        const double *const smear = &sampler->smear[(gsize)band * sampler->count];

        /* Legs at one pace cancel where they meet, but for rounding. */
        if (fabs(weight) > NEGLIGIBLE_S)
            add_scaled(sums, smear, weight, count);
    }
}

static void add_row(CcdSignalSampler *sampler, const CcdPictureRow *row)
{
    const gsize count = sampler->count;
    const gsize binning = sampler->binning;
    const float dark_mv = sampler->dark_mv_per_s * row->total_s;
    const float lit_s = row->lit_s;
    const gint32 *const columns = sampler->columns;
    Rgb *const gains = sampler->gains[row->row % 2];
    Rgb *const scene = sampler->scene;
    double *const sums = sampler->sums;

    look_at_row(sampler, row->row);
    for (gsize first = 0; first < binning; first++) {
        for (gsize i = 0, n = first; i < count; i++, n += binning)
            sums[i] += response_to(gains[columns[n] & 1], scene[n]) * lit_s + dark_mv;
    }
}

gsize ccd_signal_sampler_read(CcdSignalSampler *sampler, gint32 y, float *mv)
{
    const CcdPicture *const picture = sampler->picture;
    const CcdPictureLine *const line = &g_array_index(picture->lines, CcdPictureLine, y);
    const float saturation_mv = (float)picture->sensor->response.saturation_mv;
    gsize saturated = 0;

    gather_on_the_way(sampler, line);
    for (guint row = line->first_row; row < line->first_row + line->all_rows; row++)
        add_row(sampler, &g_array_index(picture->rows, CcdPictureRow, row));
    for (gsize i = 0; i < sampler->count; i++) {
        const float sum = (float)sampler->sums[i];

        mv[i] = CLAMP(sum, 0, saturation_mv);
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
    const float bins_per_mv = (float)(CCD_HISTOGRAM_BINS / sensor->response.saturation_mv);
    gsize saturated = 0;
    double sum_mv = 0;

    *image = (CcdRawImage){picture->width, picture->height, .counts = g_new(guint16, pixels)};
    for (gint32 y = 0; y < picture->height; y++) {
        if (!ccd_progress_update(progress, (double)y / picture->height, error))
            return NULL;
        saturated += ccd_signal_sampler_read(sampler, y, mv);
        for (gsize x = 0; x < width; x++) {
            image->counts[(gsize)y * width + x] = (guint16)(mv[x] * CCD_COUNTS_PER_MV + 0.5F);
            image->histogram[MIN((int)(mv[x] * bins_per_mv), CCD_HISTOGRAM_BINS - 1)]++;
            sum_mv += mv[x];
        }
    }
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
