/* What the files of this folder share. Each has the commands of one job. */
#pragma once

#include "app/canvas/canvas_area.h"
#include "chart/view/navigate.h"

/* One run of a command. */
typedef struct {
    CcdCanvasArea *canvas;
    CcdViewState *state;
    const CcdModel *model; /* Until the document changes */
    CcdChart chart;
    CcdView view; /* A copy, to change and show */
    int argument;
} CcdChartCall;

void ccd_chart_call_show(const CcdChartCall *call);
CcdDirection ccd_chart_call_direction(const CcdChartCall *call);

/* Shows the view with no event or exposure selected. */
void ccd_chart_call_deselect_moment(CcdChartCall *call);

typedef struct {
    const char *name;
    void (*run)(CcdChartCall *call);
    gboolean has_argument;
    /* May be NULL. It gives NULL, or else what the user must do first. */
    const char *(*needs)(CcdViewState *state);
} CcdChartAction;

const char *ccd_chart_needs_cursor(CcdViewState *state);
const char *ccd_chart_needs_cursors(CcdViewState *state);
const char *ccd_chart_needs_row(CcdViewState *state);

/* Each ends with a zeroed row. */
extern const CcdChartAction ccd_moving_actions[];
extern const CcdChartAction ccd_measuring_actions[];
extern const CcdChartAction ccd_explaining_actions[];
extern const CcdChartAction ccd_pulse_actions[];
extern const CcdChartAction ccd_row_actions[];
