#include "scene/axis.h"

#include <math.h>

void ccd_axis_init(CcdAxis *axis, CcdSpan span, double left, double right)
{
    g_assert(span.end > span.start && right > left);
    axis->pieces[0] = (CcdAxisPiece){span, left, right};
    axis->piece_count = 1;
}

void ccd_axis_extend(CcdAxis *axis, CcdTicks end, double right)
{
    const CcdAxisPiece *last = &axis->pieces[axis->piece_count - 1];

    g_assert(axis->piece_count < CCD_MAX_AXIS_PIECES);
    g_assert(end > last->span.end && right > last->right);
    axis->pieces[axis->piece_count++] = (CcdAxisPiece){{last->span.end, end}, last->right, right};
}

CcdSpan ccd_axis_span(const CcdAxis *axis)
{
    return (CcdSpan){axis->pieces[0].span.start, axis->pieces[axis->piece_count - 1].span.end};
}

static double ticks_per_pixel(const CcdAxisPiece *piece)
{
    return (double)(piece->span.end - piece->span.start) / (piece->right - piece->left);
}

static const CcdAxisPiece *piece_at(const CcdAxis *axis, double x)
{
    guint i = 0;

    while (i + 1 < axis->piece_count && x >= axis->pieces[i].right)
        i++;
    return &axis->pieces[i];
}

double ccd_axis_x(const CcdAxis *axis, CcdTicks time)
{
    guint i = 0;

    while (i + 1 < axis->piece_count && time >= axis->pieces[i].span.end)
        i++;

    const CcdAxisPiece *piece = &axis->pieces[i];
    return piece->left + (double)(time - piece->span.start) / ticks_per_pixel(piece);
}

CcdTicks ccd_axis_time(const CcdAxis *axis, double x)
{
    const CcdAxisPiece *piece = piece_at(axis, x);
    const double horizon = (double)CCD_TICKS_HORIZON;
    double offset = ceil((x - piece->left) * ticks_per_pixel(piece));
    CcdTicks time = piece->span.start + (CcdTicks)CLAMP(offset, -horizon, horizon);

    return CLAMP(time, -CCD_TICKS_HORIZON, CCD_TICKS_HORIZON);
}

double ccd_axis_ticks_per_pixel(const CcdAxis *axis, double x)
{
    return ticks_per_pixel(piece_at(axis, x));
}
