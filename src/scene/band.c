#include "scene/band.h"

/* More than a heavy line, or a letter's accent or tail, stands out of its rectangle. */
#define OVERHANG_PX 6

static gboolean inks_between(const CcdItem *item, double top, double bottom)
{
    const double end = item->rect.y + item->rect.height;

    return item->kind != CCD_ITEM_REGION && MIN(item->rect.y, end) - OVERHANG_PX < bottom &&
           MAX(item->rect.y, end) + OVERHANG_PX > top;
}

CcdScene *ccd_scene_band(const CcdScene *scene, double top, double bottom)
{
    CcdScene *band = ccd_scene_new(scene->width, scene->height);
    GArray *kept = band->items;

    for (guint i = 0; i < scene->items->len; i++) {
        const CcdItem *item = &g_array_index(scene->items, CcdItem, i);
        const gboolean closes = item->kind == CCD_ITEM_GROUP_END;

        if (closes && g_array_index(kept, CcdItem, kept->len - 1).kind == CCD_ITEM_GROUP)
            g_array_set_size(kept, kept->len - 1);
        else if (closes || item->kind == CCD_ITEM_GROUP || inks_between(item, top, bottom))
            ccd_scene_add(band, item);
    }
    return band;
}

static gboolean item_looks_same(const CcdItem *a, const CcdItem *b)
{
    return a->kind == b->kind && a->rect.x == b->rect.x && a->rect.y == b->rect.y &&
           a->rect.width == b->rect.width && a->rect.height == b->rect.height && a->ink == b->ink &&
           a->stroke == b->stroke && a->opacity == b->opacity && a->radius == b->radius &&
           a->font == b->font && a->baseline == b->baseline && g_strcmp0(a->text, b->text) == 0 &&
           (a->kind != CCD_ITEM_IMAGE || g_bytes_equal(a->pixels, b->pixels));
}

gboolean ccd_scene_looks_same(const CcdScene *a, const CcdScene *b)
{
    gboolean same =
        a->width == b->width && a->height == b->height && a->items->len == b->items->len;

    for (guint i = 0; same && i < a->items->len; i++)
        same = item_looks_same(&g_array_index(a->items, CcdItem, i),
                               &g_array_index(b->items, CcdItem, i));
    return same;
}
