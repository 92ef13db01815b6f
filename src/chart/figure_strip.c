#include "chart/figure_strip.h"

#include "chart/captions.h"
#include "chart/sensor/picture_figure.h"
#include "scene/draw.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define COLUMN_GAP_PX 12
#define THUMBNAIL_WIDTH_PX 84
#define THUMBNAIL_HEIGHT_PX 62
#define MIN_WIDTH_FOR_THUMBNAIL_PX 760 /* In less, the figures need all the room */
#define WIDEST_STRIP_PX 1020
#define WIDEST_STRIP_OF_FOUR_PX 1300

/* Fixed, so that the figures stay still while a slider is dragged. */
static const double column_shares[2][CCD_FIGURE_COUNT + 1] = {{0.39, 0.35, 0.26},
                                                              {0.274, 0.253, 0.239, 0.234}};

/* Drops the detail's last clause rather than cutting a number in two. */
static void shorten_detail(char *detail, double width)
{
    char *last_clause = g_strrstr(detail, strstr(detail, " · ") != NULL ? " · " : ", ");

    if (last_clause != NULL && ccd_text_width(CCD_FONT_SMALL, detail) > width)
        *last_clause = '\0';
}

/* `change` may be NULL. It, or else the caption's note, stands beside the value, or else in the
 * detail's place. */
static void draw_figure(CcdScene *scene, CcdFigureCaption caption, const char *change,
                        CcdTarget target, CcdRect column)
{
    g_autofree char *detail = g_strdup(caption.detail != NULL ? caption.detail : "");
    CcdLabel small = {caption.label,  CCD_FONT_SMALL, CCD_INK_MUTED,
                      CCD_ALIGN_LEFT, column.x,       column.y + 22};
    CcdLabel value = {caption.value,  CCD_FONT_FIGURE, CCD_INK_TEXT,
                      CCD_ALIGN_LEFT, column.x,        column.y + 50};
    double label_width = ccd_text_width(CCD_FONT_SMALL, caption.label) + COLUMN_GAP_PX;
    const char *caveat = caption.caveat;

    target.kind = CCD_TARGET_FIGURE;
    target.basis = caption.basis;
    ccd_draw_region(scene, column, &target);
    ccd_draw_paragraph(scene, small, column.width, 1);
    if (caveat != NULL &&
        label_width + ccd_text_width(CCD_FONT_SMALL_ITALIC, caveat) > column.width)
        caveat = ccd_basis_label(caption.basis);
    if (caveat != NULL &&
        label_width + ccd_text_width(CCD_FONT_SMALL_ITALIC, caveat) <= column.width)
        ccd_draw_label(scene,
                       &(CcdLabel){caveat, CCD_FONT_SMALL_ITALIC,
                                   ccd_basis_mark(caption.basis)->ink, CCD_ALIGN_LEFT,
                                   column.x + label_width, small.baseline},
                       NULL);

    if (ccd_text_width(value.font, value.text) > column.width || scene->width < 640)
        value.font = CCD_FONT_TITLE;
    ccd_draw_paragraph(scene, value, column.width, 1);

    shorten_detail(detail, column.width);
    small.text = detail;
    small.baseline = column.y + 69;
    if (change != NULL || caption.note != NULL) {
        double taken = ccd_text_width(value.font, value.text) + COLUMN_GAP_PX;
        CcdLabel note = {change,         CCD_FONT_SMALL_BOLD, CCD_INK_ACCENT,
                         CCD_ALIGN_LEFT, column.x + taken,    value.baseline};

        if (change == NULL)
            note = (CcdLabel){caption.note, CCD_FONT_SMALL, CCD_INK_TEXT,
                              note.align,   note.x,         note.baseline};
        if (taken + ccd_text_width(note.font, note.text) <= column.width)
            ccd_draw_label(scene, &note, NULL);
        else
            small = (CcdLabel){note.text,      note.font, note.ink,
                               CCD_ALIGN_LEFT, column.x,  small.baseline};
    }
    ccd_draw_paragraph(scene, small, column.width, 1);
}

void ccd_figure_strip_draw(CcdScene *scene, const CcdModel *model, const CcdView *view,
                           const CcdExtras *extras, double top)
{
    const CcdModel *reference = ccd_extras_reference(extras, model);
    gboolean four = model->drive.sensor != NULL;
    gboolean has_thumbnail = four && extras != NULL && extras->thumbnails != NULL &&
                             !ccd_scene_is_page(scene) &&
                             scene->width >= MIN_WIDTH_FOR_THUMBNAIL_PX;
    double width = MIN(scene->width - 2 * CCD_MARGIN_PX +
                           (has_thumbnail ? -THUMBNAIL_WIDTH_PX : COLUMN_GAP_PX),
                       four ? WIDEST_STRIP_OF_FOUR_PX : WIDEST_STRIP_PX);
    CcdRect column = {CCD_MARGIN_PX, top, 0, CCD_FIGURES_HEIGHT_PX};

    ccd_scene_open_group(scene, "figures", NULL);
    for (CcdFigure figure = 0; figure < CCD_FIGURE_COUNT; figure++) {
        g_auto(CcdFigureCaption) caption = ccd_caption_in_view(model, view, figure);
        CcdExposure selected;
        g_autofree char *change =
            reference != NULL && !ccd_figure_is_of_selection(model, view, figure, &selected)
                ? ccd_caption_of_change(model, reference, figure)
                : NULL;

        /* Nothing on a page is selected. */
        if (ccd_scene_is_page(scene) && figure == CCD_FIGURE_EXPOSURE)
            caption.label = _("Exposure time");
        column.width = floor(width * column_shares[four][figure]) - COLUMN_GAP_PX;
        draw_figure(scene, caption, change, (CcdTarget){.figure = figure}, column);
        column.x += column.width + COLUMN_GAP_PX;
    }
    if (four) {
        const CcdSensorOutput output = ccd_output_in_view(model, view);
        g_auto(CcdFigureCaption) picture = ccd_caption_of_picture(model->drive.sensor, &output);

        column.width = floor(width * column_shares[four][CCD_FIGURE_PICTURE]) - COLUMN_GAP_PX;
        draw_figure(scene, picture, NULL, ccd_picture_target(model, view), column);
    }
    if (has_thumbnail) {
        const CcdRect room = {ccd_rect_right(column) + COLUMN_GAP_PX,
                              top + (CCD_FIGURES_HEIGHT_PX - THUMBNAIL_HEIGHT_PX) / 2.0,
                              THUMBNAIL_WIDTH_PX, THUMBNAIL_HEIGHT_PX};
        CcdTarget target = ccd_picture_target(model, view);

        target.kind = CCD_TARGET_FIGURE;
        ccd_thumbnails_draw(extras->thumbnails, scene, model, ccd_picture_time_in_view(model, view),
                            ccd_sensor_fit(model->drive.sensor, room));
        ccd_draw_region(scene, room, &target);
    }
    ccd_scene_close_group(scene);
}
