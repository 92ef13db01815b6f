#include "analysis/picture/preview.h"

#include <math.h>

#define UNREAD_COLOUR 0x232B3AU

CcdPixelArea ccd_sensor_whole_area(const CcdSensor *sensor)
{
    return (CcdPixelArea){0, 0, sensor->columns.effective, sensor->rows.effective};
}

static const CcdPictureLine *line_at(const CcdPicture *picture, gint32 y)
{
    return &g_array_index(picture->lines, CcdPictureLine, y);
}

/* How many rows a line stands for, skipped ones included. */
static float rows_of(const CcdPicture *picture, gint32 y)
{
    return (float)(line_at(picture, y)->stages * picture->sensor->rows_per_stage);
}

CcdPixelArea ccd_picture_area(const CcdPicture *picture)
{
    const gint32 last = picture->height - 1;
    const gint32 rows = picture->sensor->rows.effective;
    const gint32 left = picture->columns.first;
    const gint32 right = ccd_picture_column(picture, picture->width - 1) + picture->columns.binning;
    const gint32 top = (gint32)MAX(line_at(picture, 0)->middle + (1 - rows_of(picture, 0)) / 2, 0);
    const gint32 bottom =
        (gint32)(line_at(picture, last)->middle + (1 + rows_of(picture, last)) / 2);

    return (CcdPixelArea){left, top, right - left, MAX(MIN(bottom, rows) - top, 1)};
}

/* The line that shows a row, or -1. The search goes on from `*y`. */
static gint32 find_line(const CcdPicture *picture, float row, gint32 *y)
{
    while (*y + 1 < picture->height &&
           line_at(picture, *y + 1)->middle - row <= row - line_at(picture, *y)->middle)
        ++*y;
    return fabsf(line_at(picture, *y)->middle - row) < rows_of(picture, *y) ? *y : -1;
}

/* Likewise for a column. */
static gint32 find_pixel(const CcdPicture *picture, gint32 column, gint32 *x)
{
    while (*x + 1 < picture->width && ccd_picture_column(picture, *x + 1) <= column)
        ++*x;

    const gint32 within = column - ccd_picture_column(picture, *x);
    return within >= 0 && within < picture->columns.binning ? *x : -1;
}

/* With the neighbour that completes its cell of the mosaic. */
static gint32 partner_of(gint32 index, gint32 count)
{
    return (index ^ 1) < count ? index ^ 1 : MAX(index - 1, 0);
}

/* One line's signal at the sampled pixels. */
typedef struct {
    gint32 y;
    float *mv;
    CcdFilter filters[2]; /* At even and odd columns. None where binning mixes colours */
} Line;

typedef struct {
    const CcdPicture *picture;
    CcdSignalSampler *sampler;
    gboolean is_colour;
    float shares_per_mv[CCD_FILTER_NONE + 1]; /* Of white */
    Line lines[2];                            /* The latest even one, and the latest odd one */
} Developer;

static const Line *read_line(Developer *developer, gint32 y)
{
    const CcdPicture *const picture = developer->picture;
    const CcdPictureLine *const source = line_at(picture, y);
    const CcdPictureRow *const rows =
        &g_array_index(picture->rows, CcdPictureRow, source->first_row);
    Line *const line = &developer->lines[y % 2];

    if (line->y == y)
        return line;
    line->y = y;
    ccd_signal_sampler_read(developer->sampler, y, line->mv);
    for (int odd = 0; odd < 2; odd++) {
        line->filters[odd] = picture->sensor->response.mosaic[rows[0].row % 2][odd];
        for (guint i = 1; i < source->own_rows; i++) {
            if (picture->sensor->response.mosaic[rows[i].row % 2][odd] != line->filters[odd])
                line->filters[odd] = CCD_FILTER_NONE;
        }
    }
    return line;
}

/* Where an output column finds its pixel, and then its partner, among the samples. */
typedef struct {
    gint32 samples[2]; /* The first is -1 where nothing was read */
    gint32 is_odd[2];
} Source;

static gint32 add_sample(GArray *xs, gint32 x)
{
    for (guint i = xs->len; i > 0 && i + 2 > xs->len; i--) {
        if (g_array_index(xs, gint32, i - 1) == x)
            return (gint32)i - 1;
    }
    g_array_append_val(xs, x);
    return (gint32)xs->len - 1;
}

static Source *choose_sources(const Developer *developer, CcdPixelArea area, gint32 width,
                              GArray *xs)
{
    const CcdPicture *const picture = developer->picture;
    Source *const sources = g_new0(Source, (gsize)width);

    for (gint32 i = 0, from = 0; i < width; i++) {
        const gint32 x =
            find_pixel(picture, area.x + (gint32)((i + 0.5) * area.width / width), &from);
        const gint32 pair[] = {x, developer->is_colour ? partner_of(x, picture->width) : x};

        sources[i].samples[0] = -1;
        for (int n = 0; n < 2 && x >= 0; n++) {
            sources[i].samples[n] = add_sample(xs, pair[n]);
            sources[i].is_odd[n] = ccd_picture_column(picture, pair[n]) % 2;
        }
    }
    return sources;
}

/* Each primary comes from the nearest pixel of the cell that has it. Green so comes from the
 * pixel's own line, and unequal fields show as a comb. */
static guint32 develop(const Developer *developer, const Line *own, const Line *other,
                       const Source *source)
{
    const Line *const lines[] = {other, other, own, own};
    float shares[CCD_FILTER_NONE + 1] = {0};

    if (!developer->is_colour || own->filters[source->is_odd[0]] == CCD_FILTER_NONE)
        return 0x010101U * ccd_srgb_encode(own->mv[source->samples[0]] *
                                           developer->shares_per_mv[CCD_FILTER_NONE]);
    for (int i = 0; i < 4; i++) {
        const int n = 1 - i % 2;
        const CcdFilter filter = lines[i]->filters[source->is_odd[n]];
        shares[filter] = lines[i]->mv[source->samples[n]] * developer->shares_per_mv[filter];
    }
    return (guint32)ccd_srgb_encode(shares[CCD_FILTER_RED]) << 16 |
           (guint32)ccd_srgb_encode(shares[CCD_FILTER_GREEN]) << 8 |
           ccd_srgb_encode(shares[CCD_FILTER_BLUE]);
}

guint32 *ccd_picture_preview(const CcdPicture *picture, const CcdLighting *lighting,
                             CcdPixelArea area, gint32 width, gint32 height)
{
    const CcdLightResponse *const response = &picture->sensor->response;
    const gsize count = (gsize)width * (gsize)height;
    guint32 *const pixels = g_new(guint32, count);

    for (gsize i = 0; i < count; i++)
        pixels[i] = UNREAD_COLOUR;
    if (picture->height == 0)
        return pixels;

    Developer developer = {picture, .is_colour = response->mosaic[0][0] != CCD_FILTER_NONE &&
                                                 picture->columns.binning == 1};
    g_autoptr(GArray) xs = g_array_new(FALSE, FALSE, sizeof(gint32));
    g_autofree Source *sources = choose_sources(&developer, area, width, xs);
    g_autoptr(CcdSignalSampler) sampler =
        ccd_signal_sampler_new(picture, lighting, (const gint32 *)xs->data, xs->len, height);
    g_autofree float *mv = g_new(float, 2 * (gsize)xs->len + 1);

    developer.sampler = sampler;
    developer.lines[0] = (Line){-1, .mv = mv};
    developer.lines[1] = (Line){-1, .mv = mv + xs->len};
    for (CcdFilter filter = 0; filter <= CCD_FILTER_NONE; filter++)
        developer.shares_per_mv[filter] =
            (float)(1 / response->saturation_mv /
                    (filter == CCD_FILTER_NONE ? 1 : response->ratios[filter]));
    for (gint32 i = 0, from = 0; i < height; i++) {
        const gint32 y =
            find_line(picture, (float)(area.y + (gint32)((i + 0.5) * area.height / height)), &from);
        if (y < 0)
            continue;

        const Line *const own = read_line(&developer, y);
        const Line *const other =
            developer.is_colour ? read_line(&developer, partner_of(y, picture->height)) : own;
        for (gint32 x = 0; x < width; x++) {
            if (sources[x].samples[0] >= 0)
                pixels[(gsize)i * (gsize)width + (gsize)x] =
                    develop(&developer, own, other, &sources[x]);
        }
    }
    return pixels;
}
