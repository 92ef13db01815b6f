#include "scene/pen.h"

const CcdPen *ccd_pen_of(CcdStroke stroke)
{
    /* Thin lines end on pixel centres and heavy ones on pixel corners; both then cover whole
     * pixels. */
    static const CcdPen pens[CCD_STROKE_COUNT] = {
        [CCD_STROKE_SOLID] = {1, TRUE, {0, 0}},   [CCD_STROKE_DASHED] = {1, TRUE, {1, 3}},
        [CCD_STROKE_HEAVY] = {2, FALSE, {0, 0}},  [CCD_STROKE_HEAVY_DASHED] = {2, FALSE, {4, 1}},
        [CCD_STROKE_DOTTED] = {1, FALSE, {1, 1}},
    };

    return &pens[stroke];
}

guint ccd_pen_run_length(const CcdScene *scene, guint first)
{
    const CcdItem *items = &g_array_index(scene->items, CcdItem, first);
    guint length = 0;

    while (first + length < scene->items->len && items[length].kind == CCD_ITEM_LINE &&
           items[length].ink == items[0].ink)
        length++;
    return length;
}
