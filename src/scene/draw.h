/* What the layout code draws with. Lines and boxes are given in whole pixels, so they are crisp. */
#pragma once

#include "scene/scene.h"

#define CCD_MARGIN_PX 16

/* How strongly dense activity is shaded, and what a sweep adds to that. */
#define CCD_BAND_OPACITY 0.18
#define CCD_SWEEP_OPACITY 0.45

typedef struct {
    const char *text;
    CcdFont font;
    CcdInk ink;
    CcdAlign align;
    double x; /* Of the side that `align` names */
    double baseline;
} CcdLabel;

/* How a number shows what it rests on, in more ways than colour. */
typedef struct {
    const char *prefix;
    const char *suffix;
    CcdFont font;
    CcdInk ink;
} CcdBasisMark;

const CcdBasisMark *ccd_basis_mark(CcdBasis basis);

CcdRect ccd_label_rect(const CcdLabel *label);

/* `target` may be NULL. Returns where the letters lie. */
CcdRect ccd_draw_label(CcdScene *scene, const CcdLabel *label, const CcdTarget *target);

/* Whether it stays in the scene, and `gap` pixels from each label that is the scene's item `since`
 * or a later one. */
gboolean ccd_label_is_clear(const CcdScene *scene, const CcdLabel *label, guint since, double gap);

/* Draws it on a patch of paper, so that no line runs through it. */
void ccd_draw_label_on_paper(CcdScene *scene, const CcdLabel *label, const CcdTarget *target);

/* Draws it only if it is clear. */
gboolean ccd_draw_label_if_clear(CcdScene *scene, const CcdLabel *label, const CcdTarget *target,
                                 guint since, double gap);

/* Wraps the label's text. Returns the baseline of the line after its last. */
double ccd_draw_paragraph(CcdScene *scene, CcdLabel label, double width, guint max_lines);

/* Both ends are included. */
void ccd_draw_across(CcdScene *scene, double left, double right, double y, CcdInk ink);
void ccd_draw_down(CcdScene *scene, double x, double top, double bottom, CcdInk ink,
                   CcdStroke stroke, const CcdTarget *target);

void ccd_draw_line(CcdScene *scene, CcdPoint from, CcdPoint to, CcdInk ink, CcdStroke stroke,
                   const CcdTarget *target);

/* Its tip is at (x, y). It points right when `direction` is 1, and left when that is -1. */
void ccd_draw_arrowhead(CcdScene *scene, double x, double y, int direction, CcdInk ink);

/* Just inside `rect`. */
void ccd_draw_outline(CcdScene *scene, CcdRect rect, CcdInk ink);

void ccd_draw_box(CcdScene *scene, CcdRect rect, CcdInk ink, double opacity, double radius);
void ccd_draw_region(CcdScene *scene, CcdRect rect, const CcdTarget *target);
