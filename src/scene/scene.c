#include "scene/scene.h"

#include <math.h>

/* How far from an edge the pointer may be and still mean it. */
#define EDGE_REACH_PX 4

gboolean ccd_rect_contains(CcdRect rect, double x, double y)
{
    return x >= rect.x && x < rect.x + rect.width && y >= rect.y && y < rect.y + rect.height;
}

gboolean ccd_rect_overlaps(CcdRect a, CcdRect b)
{
    return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height &&
           b.y < a.y + a.height;
}

CcdScene *ccd_scene_new(double width, double height)
{
    CcdScene *scene = g_new0(CcdScene, 1);

    scene->width = width;
    scene->height = height;
    scene->items = g_array_sized_new(FALSE, FALSE, sizeof(CcdItem), 512);
    scene->strings = g_string_chunk_new(2048);
    scene->images = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    return scene;
}

void ccd_scene_free(CcdScene *scene)
{
    if (scene == NULL)
        return;
    g_array_unref(scene->items);
    g_string_chunk_free(scene->strings);
    g_ptr_array_unref(scene->images);
    g_free(scene);
}

void ccd_scene_add(CcdScene *scene, const CcdItem *item)
{
    CcdItem copy = *item;

    if (item->text != NULL)
        copy.text = g_string_chunk_insert(scene->strings, item->text);
    if (item->pixels != NULL)
        g_ptr_array_add(scene->images, g_bytes_ref(item->pixels));
    g_array_append_val(scene->items, copy);
}

void ccd_scene_add_to_legend(CcdScene *scene, const char *meaning)
{
    g_array_index(scene->items, CcdItem, scene->items->len - 1).meaning = meaning;
}

void ccd_scene_open_group(CcdScene *scene, const char *name, const CcdRect *clip)
{
    CcdItem group = {.kind = CCD_ITEM_GROUP, .text = name};

    if (clip != NULL)
        group.rect = *clip;
    ccd_scene_add(scene, &group);
}

void ccd_scene_close_group(CcdScene *scene)
{
    ccd_scene_add(scene, &(CcdItem){.kind = CCD_ITEM_GROUP_END});
}

/* More than EDGE_REACH_PX when the point is not beside the edge. */
static double distance_to_edge(const CcdItem *item, double x, double y)
{
    CcdRect rect = item->rect;

    if (item->kind != CCD_ITEM_LINE)
        return ccd_rect_contains(rect, x, y) ? 0 : G_MAXDOUBLE;
    if (y < rect.y - 2 || y > rect.y + rect.height + 2)
        return G_MAXDOUBLE;

    /* To its nearest point, so that a shallow slope is as easy to hit as an upright. */
    double along = ((x - rect.x) * rect.width + (y - rect.y) * rect.height) /
                   MAX(rect.width * rect.width + rect.height * rect.height, 1);

    along = CLAMP(along, 0, 1);
    return hypot(x - rect.x - along * rect.width, y - rect.y - along * rect.height);
}

CcdTarget ccd_scene_hit(const CcdScene *scene, double x, double y)
{
    CcdTarget front = {0};
    CcdTarget edge = {0};
    double nearest = EDGE_REACH_PX;
    guint clipped_depth = 0; /* Of groups, counted from the one whose clip hides the point */

    for (guint i = 0; i < scene->items->len; i++) {
        const CcdItem *item = &g_array_index(scene->items, CcdItem, i);

        if (item->kind == CCD_ITEM_GROUP) {
            if (clipped_depth > 0 || (item->rect.width > 0 && !ccd_rect_contains(item->rect, x, y)))
                clipped_depth++;
        } else if (clipped_depth > 0) {
            clipped_depth -= item->kind == CCD_ITEM_GROUP_END;
        } else if (item->target.kind == CCD_TARGET_EDGE) {
            double distance = distance_to_edge(item, x, y);

            if (distance <= nearest) {
                nearest = distance;
                edge = item->target;
            }
        } else if (item->target.kind != CCD_TARGET_NONE && ccd_rect_contains(item->rect, x, y)) {
            front = item->target;
        }
    }
    return edge.kind == CCD_TARGET_EDGE ? edge : front;
}

gboolean ccd_scene_chart_at(const CcdScene *scene, double x, double y, CcdChart *chart)
{
    for (CcdChart each = 0; each < CCD_CHART_COUNT; each++) {
        if (ccd_rect_contains(scene->charts[each].area, x, y)) {
            *chart = each;
            return TRUE;
        }
    }
    return FALSE;
}

static void dump_item(GString *dump, const CcdItem *item)
{
    static const char *const kinds[] = {"line", "box", "text", "region", "image"};
    static const char *const strokes[] = {"", " dashed", " heavy", " heavy dashed", " dotted"};
    static const char *const targets[] = {
        "",         " plot",   " name",        " signal", " edge",  " exposure", " figure",
        " control", " cursor", " measurement", " fold",   " event", " bar",      " captured"};
    const double numbers[] = {item->rect.x, item->rect.y, item->rect.width, item->rect.height};

    g_string_append(dump, kinds[item->kind]);
    for (gsize i = 0; i < G_N_ELEMENTS(numbers); i++) {
        char digits[G_ASCII_DTOSTR_BUF_SIZE];

        g_string_append_printf(dump, " %s",
                               g_ascii_formatd(digits, sizeof digits, "%.1f", numbers[i]));
    }
    if (item->kind != CCD_ITEM_REGION)
        g_string_append_printf(dump, " %s%s", ccd_ink_name(item->ink), strokes[item->stroke]);
    if (item->text != NULL)
        g_string_append_printf(dump, " \"%s\"", item->text);
    g_string_append(dump, targets[item->target.kind]);
    if (item->target.basis != CCD_BASIS_STATED)
        g_string_append_printf(dump, " %s", ccd_basis_name(item->target.basis));
}

char *ccd_scene_dump(const CcdScene *scene)
{
    GString *dump = g_string_new(NULL);
    int depth = 0;

    for (guint i = 0; i < scene->items->len; i++) {
        const CcdItem *item = &g_array_index(scene->items, CcdItem, i);

        if (item->kind == CCD_ITEM_GROUP_END) {
            depth--;
            continue;
        }
        g_string_append_printf(dump, "%*s", 2 * depth, "");
        if (item->kind == CCD_ITEM_GROUP) {
            g_string_append_printf(dump, "group %s", item->text);
            depth++;
        } else {
            dump_item(dump, item);
        }
        g_string_append_c(dump, '\n');
    }
    return g_string_free(dump, FALSE);
}

static double share_of_travel(double moved, double travel)
{
    return travel > 0 ? CLAMP(moved / travel, 0, 1) : 0;
}

CcdTicks ccd_chart_frame_start_at(const CcdChartFrame *frame, double x)
{
    CcdSpan span = ccd_axis_span(&frame->axis);
    CcdTicks slack = (frame->extent.end - frame->extent.start) - (span.end - span.start);
    double share =
        share_of_travel(x - frame->time_track.x, frame->time_track.width - frame->time_thumb.width);

    return frame->extent.start + (CcdTicks)(share * (double)slack);
}

double ccd_chart_frame_row_offset_at(const CcdChartFrame *frame, double y)
{
    return frame->row_overflow_px *
           share_of_travel(y - frame->row_track.y,
                           frame->row_track.height - frame->row_thumb.height);
}
