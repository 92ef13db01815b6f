#include "chart/canvas.h"

#include "chart/captions.h"
#include "chart/chart.h"
#include "chart/draw/overview.h"
#include "chart/figure_strip.h"
#include "chart/legend.h"
#include "chart/pair/differences.h"
#include "chart/pair/pair.h"
#include "chart/rows/words.h"
#include "device/driver_pins.h"
#include "device/electrical.h"
#include "scene/draw.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define BUTTON_PX 24
#define BUTTON_GAP_PX 3
#define GROUP_GAP_PX 9
#define V_FOOTER_PX 6 /* Its overview strip does the work of a scrollbar */
#define SCROLLBAR_ROOM_PX 15
#define SCROLLBAR_PX 6
#define MIN_THUMB_PX 28
#define DIVIDER_REACH_PX 4
#define GRIP_PX 36
#define MAX_TABLE_BANDS 2
#define MIN_CHART_PX 120 /* A heading, a ruler and two rows */

/* In a lower canvas the figures give the charts this much of their margins, above and below. */
#define LOW_CANVAS_PX 700
#define FIGURES_TRIM_PX 7

/* The H-rate chart is shown whole, and the V-rate chart scrolls, up to this share of the height. */
#define MAX_H_SHARE 0.6

/* It then also gets this much for a line that has more edges to number than the usual one, since
 * the divider must not move from line to line. */
#define BUSY_LINE_PX 20

/* A sequence tells its story in the V-rate chart, so there it is the H-rate chart that scrolls. */
#define MAX_SEQUENCE_SHARE 0.7

typedef struct {
    CcdScene *scene;
    const CcdChartPlan *plan;
    const CcdCanvasOptions *options;
} Controls;

static gboolean is_hovered(const Controls *controls, CcdControl control)
{
    const CcdTarget *hover = &controls->options->hover;

    return hover->kind == CCD_TARGET_CONTROL && hover->chart == controls->plan->chart &&
           hover->control == control;
}

static void add_control(const Controls *controls, CcdControl control, CcdRect rect)
{
    ccd_draw_region(controls->scene, rect,
                    &(CcdTarget){.kind = CCD_TARGET_CONTROL,
                                 .chart = controls->plan->chart,
                                 .control = control});
}

static double button_width(const char *text)
{
    return MAX(BUTTON_PX, ceil(ccd_text_width(CCD_FONT_BODY, text)) + 14);
}

static gboolean is_on(const Controls *controls, CcdControl control)
{
    if (control == CCD_CONTROL_FOLD)
        return controls->plan->view->charts[controls->plan->chart].folded;
    if (control == CCD_CONTROL_VOLTS)
        return controls->plan->view->charts[controls->plan->chart].in_volts;
    if (control == CCD_CONTROL_DRIVER_PINS)
        return controls->plan->view->driver_pins;
    return control == CCD_CONTROL_FILL && controls->options->shown != CCD_PAGE_BOTH;
}

/* A button that is on lights up and keeps its caption, so that none moves. Returns its left side.
 */
static double draw_button(const Controls *controls, CcdControl control, const char *text,
                          double right)
{
    double top = controls->scene->charts[controls->plan->chart].area.y;
    CcdRect rect = {right - button_width(text), top + 6, button_width(text),
                    CCD_HEADING_HEIGHT_PX - 7};
    gboolean hovered = is_hovered(controls, control);
    gboolean on = is_on(controls, control);

    if (on)
        ccd_draw_box(controls->scene, rect, CCD_INK_ACCENT, hovered ? 0.3 : 0.18, 5);
    else
        ccd_draw_box(controls->scene, rect, hovered ? CCD_INK_RULE : CCD_INK_GRID, 1, 5);
    ccd_draw_label(controls->scene,
                   &(CcdLabel){text, CCD_FONT_BODY, on ? CCD_INK_ACCENT : CCD_INK_TEXT,
                               CCD_ALIGN_CENTRE, rect.x + rect.width / 2,
                               top + CCD_HEADING_BASELINE_PX},
                   NULL);
    add_control(controls, control, rect);
    return rect.x;
}

/* The line's buttons come before its name, so that they stay under the pointer as it changes. */
static void draw_buttons(const Controls *controls)
{
    const CcdChartPlan *plan = controls->plan;
    CcdChartFrame *frame = &controls->scene->charts[plan->chart];
    double end = frame->area.width - CCD_MARGIN_PX;
    double start = frame->plot.x;

    if (plan->name != NULL) {
        start = ccd_pair_draw_name(controls->scene, plan, frame->area.y);
        end = draw_button(controls, CCD_CONTROL_SWITCH,
                          plan->chart == CCD_CHART_V ? _("To H rate") : _("To V rate"), end) -
              GROUP_GAP_PX;
    } else {
        end = draw_button(controls, CCD_CONTROL_FILL, _("Expand"), end) - GROUP_GAP_PX;
    }
    end = draw_button(controls, CCD_CONTROL_FIT, _("Fit"), end) - BUTTON_GAP_PX;
    end = draw_button(controls, CCD_CONTROL_ZOOM_IN, "+", end) - BUTTON_GAP_PX;
    end = draw_button(controls, CCD_CONTROL_ZOOM_OUT, "−", end) - GROUP_GAP_PX;
    end = draw_button(controls, CCD_CONTROL_FOLD, _("Fold"), end) - GROUP_GAP_PX;
    if (plan->chart == CCD_CHART_V) {
        if (ccd_device_takes_drivers(plan->model->setup->device))
            end = draw_button(controls, CCD_CONTROL_DRIVER_PINS, _("Driver pins"),
                              end + GROUP_GAP_PX - BUTTON_GAP_PX) -
                  GROUP_GAP_PX;
        frame->overview = (CcdRect){start, frame->area.y + 10, MAX(end - start, 1), 13};
        ccd_overview_draw(controls->scene, plan->model, frame);
        add_control(controls, CCD_CONTROL_OVERVIEW, frame->overview);
        return;
    }

    if (ccd_device_has_circuit(plan->model->setup->device))
        end = draw_button(controls, CCD_CONTROL_VOLTS, _("Volts"),
                          end + GROUP_GAP_PX - BUTTON_GAP_PX) -
              GROUP_GAP_PX;

    g_autofree char *line = ccd_caption_of_line(plan->model, plan->view->line.start);
    double x = start + 2 * BUTTON_PX + BUTTON_GAP_PX;

    draw_button(controls, CCD_CONTROL_PREVIOUS_LINE, "‹",
                draw_button(controls, CCD_CONTROL_NEXT_LINE, "›", x) - BUTTON_GAP_PX);
    x += GROUP_GAP_PX;
    ccd_draw_paragraph(controls->scene,
                       (CcdLabel){line, CCD_FONT_BODY, CCD_INK_MUTED, CCD_ALIGN_LEFT, x,
                                  frame->area.y + CCD_HEADING_BASELINE_PX},
                       end - x, 1);
}

/* It lies along the top of the H-rate chart. */
static void draw_divider(const Controls *controls)
{
    CcdRect area = controls->scene->charts[CCD_CHART_H].area;
    gboolean hovered = is_hovered(controls, CCD_CONTROL_DIVIDER);

    ccd_draw_box(controls->scene,
                 (CcdRect){round((area.width - GRIP_PX) / 2), area.y - 1, GRIP_PX, 3},
                 hovered ? CCD_INK_ACCENT : CCD_INK_MUTED, hovered ? 1 : 0.6, 1.5);
    add_control(controls, CCD_CONTROL_DIVIDER,
                (CcdRect){0, area.y - DIVIDER_REACH_PX, area.width, 2 * DIVIDER_REACH_PX + 1});
}

static CcdRect grown(CcdRect rect, double across, double down)
{
    return (CcdRect){rect.x - across, rect.y - down, rect.width + 2 * across,
                     rect.height + 2 * down};
}

/* A scrollbar is easier to hit than it is thick. */
static void draw_scrollbar(const Controls *controls, CcdControl track_control, CcdRect track,
                           CcdRect thumb)
{
    gboolean for_time = track_control == CCD_CONTROL_TIME_TRACK;
    CcdControl thumb_control = for_time ? CCD_CONTROL_TIME_THUMB : CCD_CONTROL_ROW_THUMB;
    double across = for_time ? 0 : 5;

    ccd_draw_box(controls->scene, track, CCD_INK_GRID, 1, SCROLLBAR_PX / 2.0);
    ccd_draw_box(controls->scene, thumb, CCD_INK_MUTED,
                 is_hovered(controls, thumb_control) ? 0.8 : 0.42, SCROLLBAR_PX / 2.0);
    add_control(controls, track_control, grown(track, across, 5 - across));
    add_control(controls, thumb_control, grown(thumb, across, 5 - across));
}

/* `before`, `shown` and `hidden` are in any one unit. Gives the thumb's offset and its length. */
static void size_thumb(double track, double before, double shown, double hidden, double *offset,
                       double *length)
{
    *length = MIN(MAX(round(track * shown / (shown + hidden)), MIN_THUMB_PX), track);
    *offset = hidden > 0 ? round((track - *length) * CLAMP(before / hidden, 0, 1)) : 0;
}

static void draw_time_scrollbar(const Controls *controls)
{
    const CcdChartView *shown = &controls->plan->view->charts[controls->plan->chart];
    CcdChartFrame *frame = &controls->scene->charts[controls->plan->chart];
    CcdRect plot = frame->plot;
    CcdTicks length = shown->span.end - shown->span.start;
    double offset = 0;

    frame->time_track = (CcdRect){plot.x, plot.y + plot.height + 4, plot.width, SCROLLBAR_PX};
    frame->time_thumb = frame->time_track;
    size_thumb(plot.width, (double)(shown->span.start - frame->extent.start), (double)length,
               (double)(frame->extent.end - frame->extent.start - length), &offset,
               &frame->time_thumb.width);
    frame->time_thumb.x += offset;
    draw_scrollbar(controls, CCD_CONTROL_TIME_TRACK, frame->time_track, frame->time_thumb);
}

static void draw_row_scrollbar(const Controls *controls)
{
    const CcdChartView *shown = &controls->plan->view->charts[controls->plan->chart];
    CcdChartFrame *frame = &controls->scene->charts[controls->plan->chart];
    CcdRect plot = frame->plot;
    double offset = 0;

    if (frame->row_overflow_px == 0)
        return;

    frame->row_track = (CcdRect){frame->area.width - 11, plot.y, SCROLLBAR_PX, plot.height};
    frame->row_thumb = frame->row_track;
    size_thumb(plot.height, shown->row_offset_px, plot.height, frame->row_overflow_px, &offset,
               &frame->row_thumb.height);
    frame->row_thumb.y += offset;
    draw_scrollbar(controls, CCD_CONTROL_ROW_TRACK, frame->row_track, frame->row_thumb);
}

/* Gives the charts the roomiest rows that fit, and returns the V-rate chart's height. */
static double share_height(CcdChartPlan *plans, double height)
{
    CcdChartPlan *v = &plans[CCD_CHART_V];
    CcdChartPlan *h = &plans[CCD_CHART_H];

    /* The H-rate chart gives way last, since its tightest rows have less room for labels. */
    v->roominess = h->roominess = CCD_ROOMIEST;
    while (h->roominess > 0 && ccd_chart_height(v) + ccd_chart_height(h) > height)
        (v->roominess == h->roominess ? v : h)->roominess--;

    double v_height = ccd_chart_height(v);
    double h_height = ccd_chart_height(h);

    if (v_height + h_height <= height)
        return round(height * v_height / (v_height + h_height));

    const double share = v->model->setup->events->len > 0 ? MAX_SEQUENCE_SHARE : 1 - MAX_H_SHARE;

    return MAX(height - h_height - BUSY_LINE_PX, MIN(v_height, round(height * share)));
}

static double v_height_of(CcdChartPlan *plans, const CcdCanvasOptions *options, double height)
{
    if (options->shown != CCD_PAGE_BOTH)
        return options->shown == CCD_PAGE_V ? height : 0;
    if (options->v_share > 0)
        return CLAMP(round(options->v_share * height), MIN_CHART_PX, height - MIN_CHART_PX);
    return share_height(plans, height);
}

double ccd_canvas_share_at(const CcdScene *scene, double y)
{
    double top = scene->charts[CCD_CHART_V].area.y;
    double height = scene->charts[CCD_CHART_V].area.height + scene->charts[CCD_CHART_H].area.height;

    return CLAMP(y - top, MIN_CHART_PX, height - MIN_CHART_PX) / height;
}

static void draw_chart(CcdScene *scene, const CcdChartPlan *plan, const CcdCanvasOptions *options,
                       CcdRect area)
{
    const Controls controls = {scene, plan, options};

    ccd_chart_draw(scene, plan, area);
    draw_buttons(&controls);
    draw_row_scrollbar(&controls);
    if (plan->chart == CCD_CHART_V)
        return;
    draw_time_scrollbar(&controls);
    if (options->shown == CCD_PAGE_BOTH)
        draw_divider(&controls);
}

/* The scene's frame is that of the first setup, but its area covers both, so that the pointer moves
 * the view from over either. */
static void draw_pair(CcdScene *scene, const CcdChartPlan *plan, const CcdCanvasOptions *options,
                      double bottom)
{
    const double top = ccd_differences_draw(scene, plan->model, plan->extras, 0, MAX_TABLE_BANDS);
    CcdChartFrame *frame = &scene->charts[plan->chart];
    CcdPair pair;

    ccd_pair_init(&pair, plan, scene->width);
    pair.plans[1].footer_px = V_FOOTER_PX;

    const double first_px = ccd_chart_height(&pair.plans[0]);
    const double divide =
        top + round((bottom - top) * first_px / (first_px + ccd_chart_height(&pair.plans[1])));

    ccd_pair_draw_chart(scene, &pair.plans[1], (CcdRect){0, divide, scene->width, bottom - divide});

    const double overflow_px = frame->row_overflow_px;
    draw_chart(scene, &pair.plans[0], options, (CcdRect){0, top, scene->width, divide - top});
    frame->row_overflow_px = MAX(frame->row_overflow_px, overflow_px);
    frame->area.height = bottom - top;
}

CcdScene *ccd_canvas_layout(const CcdModel *model, const CcdView *view,
                            const CcdCanvasOptions *options)
{
    CcdScene *scene = ccd_scene_new(MAX(options->width, CCD_CANVAS_MIN_WIDTH),
                                    MAX(options->height, CCD_CANVAS_MIN_HEIGHT));
    CcdView shown = ccd_view_with_wires(view, model, scene->width);
    CcdView steady = shown;

    steady.charts[CCD_CHART_H] = view->charts[CCD_CHART_H];

    CcdChartPlan plan = {.model = model,
                         .view = &steady,
                         .extras = &options->extras,
                         .chart = CCD_CHART_V,
                         .gutter_px =
                             ccd_chart_gutter(model, &shown, &options->extras, scene->width),
                         .footer_px = V_FOOTER_PX};
    CcdChartPlan plans[CCD_CHART_COUNT] = {plan, plan};

    plans[CCD_CHART_H].chart = CCD_CHART_H;
    plans[CCD_CHART_H].footer_px = SCROLLBAR_ROOM_PX;

    const double trim = scene->height < LOW_CANVAS_PX ? FIGURES_TRIM_PX : 0;
    const double top = CCD_FIGURES_HEIGHT_PX - 2 * trim;
    const double bottom = scene->height - CCD_LEGEND_HEIGHT_PX;
    const double tops[] = {top, top + v_height_of(plans, options, bottom - top), bottom};

    /* Pixel-rate rows join after the height is shared, so that the charts stay put in a zoom. */
    plans[CCD_CHART_H].view = &shown;

    if (options->extras.other != NULL)
        draw_pair(scene, &plans[options->shown == CCD_PAGE_H ? CCD_CHART_H : CCD_CHART_V], options,
                  bottom);
    else
        ccd_figure_strip_draw(scene, model, view, &options->extras, -trim);
    for (CcdChart chart = 0; chart < CCD_CHART_COUNT && options->extras.other == NULL; chart++) {
        if (tops[chart + 1] > tops[chart])
            draw_chart(scene, &plans[chart], options,
                       (CcdRect){0, tops[chart], scene->width, tops[chart + 1] - tops[chart]});
    }
    ccd_legend_draw(scene, model, &options->extras, bottom);
    return scene;
}
