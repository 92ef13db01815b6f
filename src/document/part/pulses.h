/* The pulses of the user's own part: which one makes an edge, and its entry in the file's text. */
#pragma once

#include "base/json_edit.h"
#include "chart/view/edge_drag.h"
#include "chart/view/view.h"

/* A pattern as it runs at some moment. */
typedef struct {
    CcdIndex pattern;
    gint64 clock; /* That moment's, counted as the pattern's pulses count */
} CcdPatternRun;

/* Of CcdPatternRun: those of the line that holds `time`, the topmost last. Stages are listed only
 * while they run, and the shutter's pattern always. */
GArray *ccd_pattern_runs_at(const CcdModel *model, CcdTicks time);

typedef struct {
    CcdIndex pattern;
    CcdIndex pulse;
    gboolean at_end; /* The edge is its "to", and not its "from" */
} CcdPulseEdge;

/* FALSE for a built-in part, and for an edge that no pulse makes, as of a hold or a running clock.
 */
gboolean ccd_pulse_edge_find(const CcdModel *model, const CcdTarget *target, CcdPulseEdge *edge);

/* Whether a drag moves it in the text: in the H-rate chart, unless it has a parameter to move. */
gboolean ccd_pulse_edge_is_in_text(const CcdModel *model, const CcdTarget *target,
                                   CcdPulseEdge *edge);

/* For an edge that an expression places, on any part that a table describes, built in or not. */
gboolean ccd_pulse_edge_drag_begin(CcdEdgeDrag *drag, const CcdScene *scene, const CcdModel *model,
                                   const CcdTarget *target);

/* In these, `root` is that of the text of `device`. One entry may give a pulse to several signals.
 */
CcdJson ccd_pulse_entry(CcdJson root, const CcdDevice *device, CcdPulseEdge edge);

/* An expression stays, with an offset: "2 * step" becomes "2 * step + 3". */
void ccd_pulse_move(CcdJson root, const CcdDevice *device, CcdPulseEdge edge, gint64 clocks);

/* From its own signal only. */
void ccd_pulse_remove(CcdJson root, const CcdDevice *device, CcdPulseEdge edge);

/* Gives the new entry, which has no level and no ends yet. */
CcdJson ccd_pulse_add(CcdJson root, const CcdDevice *device, CcdIndex pattern, CcdIndex signal);

/* As files spell it. */
const char *ccd_pulse_level_name(const CcdSignal *signal, CcdLevel level);
