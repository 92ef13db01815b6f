#include "scene/draw.h"

#include <math.h>

/* As shares of the font's size. */
#define ASCENT 0.78
#define LINE_PITCH 1.4

const CcdBasisMark *ccd_basis_mark(CcdBasis basis)
{
    static const CcdBasisMark known = {"", "", CCD_FONT_TINY, CCD_INK_TEXT};
    static const CcdBasisMark users = {"", "*", CCD_FONT_TINY_BOLD, CCD_INK_USER};
    static const CcdBasisMark assumed = {"≈", "", CCD_FONT_TINY_ITALIC, CCD_INK_ASSUMED};

    if (basis == CCD_BASIS_ASSUMED)
        return &assumed;
    return basis == CCD_BASIS_USER ? &users : &known;
}

CcdRect ccd_label_rect(const CcdLabel *label)
{
    double width = ccd_text_width(label->font, label->text);
    double size = ccd_font_face(label->font)->size_px;

    return (CcdRect){label->x - width * (int)label->align / 2, label->baseline - size * ASCENT,
                     width, size};
}

CcdRect ccd_draw_label(CcdScene *scene, const CcdLabel *label, const CcdTarget *target)
{
    CcdItem item = {.kind = CCD_ITEM_TEXT,
                    .rect = ccd_label_rect(label),
                    .ink = label->ink,
                    .text = label->text,
                    .font = label->font,
                    .align = label->align,
                    .baseline = label->baseline};

    if (target != NULL)
        item.target = *target;
    ccd_scene_add(scene, &item);
    return item.rect;
}

void ccd_draw_label_on_paper(CcdScene *scene, const CcdLabel *label, const CcdTarget *target)
{
    ccd_draw_box(scene, ccd_label_rect(label), CCD_INK_PAPER, 1, 0);
    ccd_draw_label(scene, label, target);
}

gboolean ccd_label_is_clear(const CcdScene *scene, const CcdLabel *label, guint since, double gap)
{
    CcdRect rect = ccd_label_rect(label);
    CcdRect room = {rect.x - gap, rect.y, rect.width + 2 * gap, rect.height};

    if (rect.x < 2 || rect.x + rect.width > scene->width - 2)
        return FALSE;
    for (guint i = since; i < scene->items->len; i++) {
        const CcdItem *item = &g_array_index(scene->items, CcdItem, i);

        if (item->kind == CCD_ITEM_TEXT && ccd_rect_overlaps(item->rect, room))
            return FALSE;
    }
    return TRUE;
}

gboolean ccd_draw_label_if_clear(CcdScene *scene, const CcdLabel *label, const CcdTarget *target,
                                 guint since, double gap)
{
    if (!ccd_label_is_clear(scene, label, since, gap))
        return FALSE;
    ccd_draw_label(scene, label, target);
    return TRUE;
}

double ccd_draw_paragraph(CcdScene *scene, CcdLabel label, double width, guint max_lines)
{
    g_auto(GStrv) lines = ccd_text_wrap(label.font, label.text, width, max_lines);

    for (guint i = 0; lines[i] != NULL; i++) {
        label.text = lines[i];
        ccd_draw_label(scene, &label, NULL);
        label.baseline += round(ccd_font_face(label.font)->size_px * LINE_PITCH);
    }
    return label.baseline;
}

void ccd_draw_across(CcdScene *scene, double left, double right, double y, CcdInk ink)
{
    if (right > left)
        ccd_scene_add(scene, &(CcdItem){.kind = CCD_ITEM_LINE,
                                        .rect = {left + 0.5, y + 0.5, right - left, 0},
                                        .ink = ink});
}

void ccd_draw_down(CcdScene *scene, double x, double top, double bottom, CcdInk ink,
                   CcdStroke stroke, const CcdTarget *target)
{
    CcdItem item = {.kind = CCD_ITEM_LINE,
                    .rect = {x + 0.5, top + 0.5, 0, bottom - top},
                    .ink = ink,
                    .stroke = stroke};

    if (stroke == CCD_STROKE_HEAVY || stroke == CCD_STROKE_HEAVY_DASHED)
        item.rect = (CcdRect){x + 1, top, 0, bottom - top + 1};
    if (target != NULL)
        item.target = *target;
    ccd_scene_add(scene, &item);
}

void ccd_draw_line(CcdScene *scene, CcdPoint from, CcdPoint to, CcdInk ink, CcdStroke stroke,
                   const CcdTarget *target)
{
    CcdPoint top = from.y <= to.y ? from : to;
    CcdPoint bottom = from.y <= to.y ? to : from;
    CcdItem item = {.kind = CCD_ITEM_LINE,
                    .rect = {top.x + 0.5, top.y + 0.5, bottom.x - top.x, bottom.y - top.y},
                    .ink = ink,
                    .stroke = stroke};

    /* Dots have no caps, so they must start on a pixel's border to be crisp. */
    if (stroke == CCD_STROKE_DOTTED && from.y == to.y)
        item.rect.x -= 0.5;
    else if (stroke == CCD_STROKE_DOTTED)
        item.rect.y -= 0.5;
    if (target != NULL)
        item.target = *target;
    ccd_scene_add(scene, &item);
}

void ccd_draw_arrowhead(CcdScene *scene, double x, double y, int direction, CcdInk ink)
{
    for (int side = -1; side <= 1; side += 2)
        ccd_draw_line(scene, (CcdPoint){x, y}, (CcdPoint){x - 5 * direction, y + 3 * side}, ink,
                      CCD_STROKE_SOLID, NULL);
}

void ccd_draw_outline(CcdScene *scene, CcdRect rect, CcdInk ink)
{
    double right = rect.x + rect.width - 1;
    double bottom = rect.y + rect.height - 1;

    ccd_draw_across(scene, rect.x, right, rect.y, ink);
    ccd_draw_across(scene, rect.x, right, bottom, ink);
    ccd_draw_down(scene, rect.x, rect.y, bottom, ink, CCD_STROKE_SOLID, NULL);
    ccd_draw_down(scene, right, rect.y, bottom, ink, CCD_STROKE_SOLID, NULL);
}

void ccd_draw_box(CcdScene *scene, CcdRect rect, CcdInk ink, double opacity, double radius)
{
    ccd_scene_add(scene, &(CcdItem){.kind = CCD_ITEM_BOX,
                                    .rect = rect,
                                    .ink = ink,
                                    .opacity = opacity,
                                    .radius = MIN(radius, MIN(rect.width, rect.height) / 2)});
}

void ccd_draw_region(CcdScene *scene, CcdRect rect, const CcdTarget *target)
{
    ccd_scene_add(scene, &(CcdItem){.kind = CCD_ITEM_REGION, .rect = rect, .target = *target});
}
