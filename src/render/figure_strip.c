#include "render/figure_strip.h"

#include "render/captions.h"
#include "render/draw.h"

#include <math.h>

#define COLUMN_GAP_PX 12
#define WIDEST_STRIP_PX 1020

/* Fixed, so that the figures stay still while a slider is dragged. */
static const double column_shares[CCD_FIGURE_COUNT] = {0.39, 0.35, 0.26};

/* Drops the detail's last clause rather than cutting a number in two. */
static void shorten_detail(char *detail, double width)
{
    char *last_clause = g_strrstr(detail, " · ");

    if (last_clause != NULL && ccd_text_width(CCD_FONT_SMALL, detail) > width)
        *last_clause = '\0';
}

static void draw_figure(CcdScene *scene, const CcdModel *model, CcdFigure figure, CcdRect column)
{
    g_auto(CcdFigureCaption) caption = ccd_caption_of_figure(model, figure);
    CcdLabel small = {caption.label,  CCD_FONT_SMALL, CCD_INK_MUTED,
                      CCD_ALIGN_LEFT, column.x,       column.y + 22};
    CcdLabel value = {caption.value,  CCD_FONT_FIGURE, CCD_INK_TEXT,
                      CCD_ALIGN_LEFT, column.x,        column.y + 50};
    double label_width = ccd_text_width(CCD_FONT_SMALL, caption.label) + COLUMN_GAP_PX;

    ccd_draw_region(
        scene, column,
        &(CcdTarget){.kind = CCD_TARGET_FIGURE, .figure = figure, .basis = caption.basis});
    ccd_draw_paragraph(scene, small, column.width, 1);
    if (caption.doubt != NULL &&
        label_width + ccd_text_width(CCD_FONT_SMALL_ITALIC, caption.doubt) <= column.width)
        ccd_draw_label(scene,
                       &(CcdLabel){caption.doubt, CCD_FONT_SMALL_ITALIC,
                                   ccd_basis_mark(caption.basis)->ink, CCD_ALIGN_LEFT,
                                   column.x + label_width, small.baseline},
                       NULL);

    if (ccd_text_width(value.font, value.text) > column.width || scene->width < 640)
        value.font = CCD_FONT_TITLE;
    ccd_draw_paragraph(scene, value, column.width, 1);

    shorten_detail(caption.detail, column.width);
    small.text = caption.detail;
    small.baseline = column.y + 69;
    ccd_draw_paragraph(scene, small, column.width, 1);
}

void ccd_figure_strip_draw(CcdScene *scene, const CcdModel *model, double top)
{
    double width = MIN(scene->width - 2 * CCD_MARGIN_PX + COLUMN_GAP_PX, WIDEST_STRIP_PX);
    double x = CCD_MARGIN_PX;

    ccd_scene_open_group(scene, "figures", NULL);
    for (CcdFigure figure = 0; figure < CCD_FIGURE_COUNT; figure++) {
        double share = floor(width * column_shares[figure]);

        draw_figure(scene, model, figure,
                    (CcdRect){x, top, share - COLUMN_GAP_PX, CCD_FIGURES_HEIGHT_PX});
        x += share;
    }
    ccd_scene_close_group(scene);
}
