/* When each word is safe to send. */
#include "analysis/basis.h"
#include "analysis/checks/serial_rules.h"
#include "base/quantity.h"
#include "chart/draw/bars.h"
#include "chart/rows/words.h"
#include "chart/view/times.h"

#include <glib/gi18n-lib.h>

static char *format_latch(const CcdModel *model, guint event, CcdTicks time)
{
    g_autofree char *point = ccd_format_raster_point(ccd_place_of(model, time).point);

    return g_strconcat(ccd_latch_is_assumed(model, event, time) ? "≈ " : "", point, NULL);
}

static CcdTicks add_window(CcdBars *bars, const CcdModel *model, guint event, CcdSpan visible,
                           CcdBarStyle style)
{
    CcdSpan window;
    CcdSpan safe;

    if (!ccd_timeline_write_window(model->timeline, event, &window) ||
        window.end <= visible.start || window.start >= visible.end ||
        !ccd_serial_write_window(model->timeline, event, &window))
        return visible.start;

    const gboolean has_room = ccd_bar_fits_label(bars, window);
    g_autofree char *deadline = has_room ? format_latch(model, event, window.end) : NULL;
    g_autofree char *label = has_room ? g_strdup_printf(_("send by %s"), deadline) : NULL;
    for (window = ccd_overlap_of(window, visible);
         ccd_serial_next_free(model->timeline, window, &safe);
         window.start = MAX(safe.end, visible.start))
        visible.start = ccd_bars_add(
            bars, &(CcdBar){safe, label, deadline, CCD_INK_ACCENT, style, .tag = event});
    return visible.start;
}

/* A selected event has the row to itself, and its shade runs behind the rows. */
static void draw(const CcdPlot *plot, const CcdRow *row)
{
    const CcdModel *model = plot->model;
    const gint selected = plot->is_export ? CCD_NO_EVENT : plot->view->event;
    CcdBars *bars = &(CcdBars){.plot = plot, .row = row};
    CcdSpan visible = plot->span;
    guint count;
    const CcdSentWord *const words = ccd_timeline_sent_words(model->timeline, &count);
    CcdSpan window;

    if (selected >= 0 && (guint)selected < ccd_timeline_event_count(model->timeline) &&
        ccd_timeline_write_window(model->timeline, (guint)selected, &window)) {
        add_window(bars, model, (guint)selected, visible, CCD_BAR_SHADE);
        return;
    }
    for (guint i = 0; i < count && visible.start < visible.end; i++)
        visible.start = add_window(bars, model, words[i].event, visible, CCD_BAR_TINTED);
}

static char *explain_window(const CcdModel *model, const CcdTarget *target)
{
    CcdSpan window;

    if (target->tag >= ccd_timeline_event_count(model->timeline) ||
        !ccd_serial_write_window(model->timeline, target->tag, &window))
        return NULL;

    const CcdTicks sent = ccd_timeline_outcome(model->timeline, target->tag)->sent;
    g_autofree char *name = ccd_caption_of_event(model, target->tag);
    g_autofree char *opens = format_latch(model, target->tag, window.start);
    g_autofree char *deadline = format_latch(model, target->tag, window.end);
    g_autofree char *spare = ccd_format_duration(
        ccd_ticks_to_seconds(window.end - sent, ccd_timeline_ticks_per_second(model->timeline)), 4);

    return g_strdup_printf(
        _("%s\nThe write has the same effect if its strobe rises after %s and by "
          "%s. It has %s to spare.\nKeep the whole word within the shaded time, "
          "which rests on the model’s latch points, assumed ones included."),
        name, opens, deadline, spare);
}

static gboolean has_windows(const CcdModel *model)
{
    guint count;
    const CcdSentWord *const words = ccd_timeline_sent_words(model->timeline, &count);
    CcdSpan window;

    for (guint i = 0; i < count; i++) {
        if (ccd_timeline_write_window(model->timeline, words[i].event, &window))
            return TRUE;
    }
    return FALSE;
}

static void list(const CcdChartPlan *plan, GArray *rows)
{
    if ((plan->chart == CCD_CHART_V ||
         ccd_word_on_wires(plan->model, plan->view->charts[plan->chart].span) != NULL) &&
        has_windows(plan->model))
        ccd_rows_add(rows, &ccd_deadline_row, _("Deadline"), ccd_row_size_of_bars(plan));
}

const CcdRowKind ccd_deadline_row = {"deadline", list, draw, explain_window, .is_pinned = TRUE};
