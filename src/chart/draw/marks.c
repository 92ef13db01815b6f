#include "chart/draw/marks.h"

#include "base/quantity.h"
#include "chart/captions.h"
#include "chart/ruler.h"
#include "chart/view/measure.h"
#include "chart/view/times.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define FLAG_PX 15
#define INTERVAL_MARGIN_PX 4
#define TEAR_SWAY_PX 4
#define TEAR_PITCH_PX 14

static gboolean in_sight(const CcdPlot *plot, const CcdMarker *marker)
{
    return marker->placed && marker->time >= plot->span.start && marker->time <= plot->span.end;
}

static gboolean shows_moment(const CcdPlot *plot)
{
    return !plot->is_export && plot->chart == CCD_CHART_V && plot->model->at != 0 &&
           ccd_is_within(plot->model->at, plot->span);
}

static void draw_flag(const CcdPlot *plot, CcdCursor cursor, double left)
{
    CcdRect rect = {left, plot->rect.y - 18, FLAG_PX, 14};
    CcdLabel label = {cursor == CCD_CURSOR_A ? "A" : "B",
                      CCD_FONT_TINY_BOLD,
                      CCD_INK_PAPER,
                      CCD_ALIGN_CENTRE,
                      left + FLAG_PX / 2.0,
                      plot->rect.y - 7};

    ccd_draw_box(plot->scene, rect, CCD_INK_SELECTION, 1, 3);
    ccd_draw_label(plot->scene, &label, NULL);
    ccd_draw_region(plot->scene, (CcdRect){left, rect.y - 2, FLAG_PX, 20},
                    &(CcdTarget){.kind = CCD_TARGET_CURSOR, .chart = plot->chart, .index = cursor});
}

/* A band from flag to flag, with the time on it; or beside them, where they are too close. */
static void draw_interval(const CcdPlot *plot, const CcdView *view, double left, double right)
{
    g_auto(CcdCursorReadout) readout = ccd_cursor_readout(view, plot->model);
    CcdLabel label = {readout.time,     CCD_FONT_SMALL_BOLD, CCD_INK_SELECTION,
                      CCD_ALIGN_CENTRE, (left + right) / 2,  plot->rect.y - 7};
    double reach = ccd_text_width(label.font, label.text) / 2 + INTERVAL_MARGIN_PX;

    if (right - left < 2 * reach)
        label.x = right + FLAG_PX + 2 * reach <= ccd_rect_right(plot->rect)
                      ? right + FLAG_PX + reach
                      : left - FLAG_PX - reach;
    if (right > left)
        ccd_draw_box(plot->scene, (CcdRect){left, plot->rect.y - 18, right - left, 14},
                     CCD_INK_SELECTION, 0.13, 0);
    ccd_draw_label(plot->scene, &label, NULL);
}

void ccd_marks_draw_flags(const CcdPlot *plot, const CcdView *view, guint since)
{
    const CcdMarker *markers = view->cursors;
    CcdCursor first =
        markers[CCD_CURSOR_A].time <= markers[CCD_CURSOR_B].time ? CCD_CURSOR_A : CCD_CURSOR_B;
    CcdCursor second = first == CCD_CURSOR_A ? CCD_CURSOR_B : CCD_CURSOR_A;
    double lefts[CCD_CURSOR_COUNT];

    for (CcdCursor cursor = 0; cursor < CCD_CURSOR_COUNT; cursor++)
        lefts[cursor] = ccd_plot_column(plot, markers[cursor].time) - floor(FLAG_PX / 2.0);

    /* Flags that would meet stand back to back. */
    if (in_sight(plot, &markers[first]) && in_sight(plot, &markers[second]) &&
        lefts[second] - lefts[first] <= FLAG_PX) {
        lefts[first] = MAX(floor((lefts[first] + lefts[second] - FLAG_PX) / 2), plot->rect.x - 8);
        lefts[second] = lefts[first] + FLAG_PX + 1;
    }
    for (CcdCursor cursor = 0; cursor < CCD_CURSOR_COUNT; cursor++) {
        if (in_sight(plot, &markers[cursor]))
            draw_flag(plot, cursor, lefts[cursor]);
    }
    if (markers[first].placed && markers[second].placed &&
        markers[first].time < MIN(markers[second].time, plot->span.end) &&
        markers[second].time > plot->span.start)
        draw_interval(
            plot, view, in_sight(plot, &markers[first]) ? lefts[first] + FLAG_PX : plot->rect.x,
            in_sight(plot, &markers[second]) ? lefts[second] : ccd_rect_right(plot->rect));
    if (!shows_moment(plot))
        return;

    CcdLabel label = {_("settings"),
                      CCD_FONT_TINY_BOLD,
                      CCD_INK_ACCENT,
                      CCD_ALIGN_CENTRE,
                      ccd_plot_column(plot, plot->model->at),
                      ccd_ruler_note_baseline(plot)};

    label.x = MAX(label.x, plot->rect.x + ccd_text_width(label.font, label.text) / 2);
    ccd_draw_label_if_clear(plot->scene, &label, NULL, since, 6);
}

void ccd_marks_draw_lines(const CcdPlot *plot, const CcdView *view)
{
    for (guint i = 0; i < view->measurement_count; i++) {
        if (view->measurements[i].chart == plot->chart) {
            ccd_plot_draw_moment(plot, view->measurements[i].from.time, CCD_INK_MUTED,
                                 CCD_STROKE_DOTTED);
            ccd_plot_draw_moment(plot, view->measurements[i].to.time, CCD_INK_MUTED,
                                 CCD_STROKE_DOTTED);
        }
    }
    if (shows_moment(plot))
        ccd_plot_draw_moment(plot, plot->model->at, CCD_INK_ACCENT, CCD_STROKE_SOLID);
    for (CcdCursor cursor = 0; cursor < CCD_CURSOR_COUNT; cursor++) {
        if (view->cursors[cursor].placed)
            ccd_plot_draw_moment(plot, view->cursors[cursor].time, CCD_INK_SELECTION,
                                 CCD_STROKE_SOLID);
    }
}

/* In the V-rate chart such a fold hides part of a stretch, whose clocks nobody could picture. */
static gboolean is_timed(const CcdPlot *plot, const CcdFold *fold)
{
    return fold->unit == CCD_FOLD_CLOCKS && plot->chart == CCD_CHART_V;
}

static char *count_text(const CcdPlot *plot, const CcdFold *fold)
{
    gulong count = (gulong)fold->count;

    if (is_timed(plot, fold))
        return ccd_caption_of_duration(plot->model, ccd_length_of(fold->span),
                                       plot->model->assumptions.frame_rate->len > 0);
    if (fold->unit == CCD_FOLD_FIELDS &&
        ccd_field_shape_real_lines(&plot->model->figures.shape) == 0)
        return g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%ld scan", "%ld scans", count),
                               (long)count);
    if (fold->unit == CCD_FOLD_FIELDS)
        return g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%ld field", "%ld fields", count),
                               (long)count);
    if (fold->unit == CCD_FOLD_LINES)
        return g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%ld line", "%ld lines", count),
                               (long)count);
    return g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%ld clock", "%ld clocks", count),
                           (long)count);
}

/* A zigzag, which cannot be taken for an edge or a cursor. */
static void draw_tear(const CcdPlot *plot, double left)
{
    double height = plot->rect.height + 2;
    int count = MAX((int)(height / TEAR_PITCH_PX), 1);
    CcdPoint from = {left, plot->rect.y - 3};

    for (int i = 1; i <= count; i++) {
        CcdPoint to = {left + i % 2 * TEAR_SWAY_PX, plot->rect.y - 3 + round(height * i / count)};

        ccd_draw_line(plot->scene, from, to, CCD_INK_MUTED, CCD_STROKE_SOLID, NULL);
        from = to;
    }
}

/* In the ruler's upper tier if there is room, or else among its numbers: centred on the fold or
 * pushed to one side of it, and as a bare factor where room is short. */
static void label_fold(const CcdPlot *plot, const CcdFold *fold, const CcdTarget *target,
                       guint since)
{
    static const struct {
        gboolean bare;
        int side;
        gboolean raised;
    } tries[] = {{FALSE, 0, TRUE},  {FALSE, 1, TRUE},   {FALSE, -1, TRUE}, {FALSE, 0, FALSE},
                 {FALSE, 1, FALSE}, {FALSE, -1, FALSE}, {TRUE, 0, TRUE},   {TRUE, 0, FALSE},
                 {TRUE, 1, FALSE},  {TRUE, 1, TRUE}};
    g_autofree char *count = count_text(plot, fold);
    g_autofree char *factor =
        is_timed(plot, fold)
            ? ccd_format_duration(ccd_ticks_to_seconds(ccd_length_of(fold->span),
                                                       plot->model->figures.ticks_per_second),
                                  2)
            : g_strdup_printf("×%" G_GINT64_FORMAT, fold->count);
    double middle = ccd_axis_x(plot->axis, ccd_middle_of(fold->span));

    for (gsize i = 0; i < G_N_ELEMENTS(tries); i++) {
        if (tries[i].raised && plot->chart != CCD_CHART_V)
            continue;

        CcdLabel label = {tries[i].bare ? factor : count,
                          CCD_FONT_TINY_ITALIC,
                          CCD_INK_MUTED,
                          CCD_ALIGN_CENTRE,
                          middle,
                          plot->rect.y - 7 - (tries[i].raised ? CCD_UPPER_TIER_PX : 0)};

        label.x +=
            tries[i].side * MAX(ccd_text_width(label.font, label.text) - CCD_FOLD_GAP_PX, 0) / 2;
        if (ccd_label_rect(&label).x >= plot->rect.x - 2 &&
            ccd_draw_label_if_clear(plot->scene, &label, target, since, 5))
            return;
    }
}

void ccd_marks_draw_folds(const CcdPlot *plot, const CcdFolds *folds, guint since)
{
    CcdRect rect = plot->rect;

    for (guint i = 0; i < folds->count; i++) {
        const CcdAxisPiece *gap = &plot->axis->pieces[2 * i + 1];
        CcdTarget target = {.kind = CCD_TARGET_FOLD, .chart = plot->chart, .span = gap->span};

        draw_tear(plot, gap->left + 1);
        draw_tear(plot, gap->right - 2 - TEAR_SWAY_PX);
        ccd_draw_region(plot->scene,
                        (CcdRect){gap->left, rect.y - 4, gap->right - gap->left, rect.height + 4},
                        &target);
        label_fold(plot, &folds->folds[i], &target, since);
    }
}
