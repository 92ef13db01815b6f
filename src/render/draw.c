#include "render/draw.h"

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

double ccd_draw_paragraph(CcdScene *scene, CcdLabel label, double width, guint most_lines)
{
    g_auto(GStrv) lines = ccd_text_wrap(label.font, label.text, width, most_lines);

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
