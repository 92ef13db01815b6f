/* What the document is seen against: the ghost, the state before the last edit, and another setup.
 */
#include "document/view_state_private.h"

#include <glib/gi18n-lib.h>

#include "chart/pair/pair.h"
#include "chart/view/measure.h"
#include "chart/view/pins.h"
#include "chart/view/row_order.h"

/* In usual heights. A clock and its dotted ghost are hard to tell apart in a lower row. */
#define PHASE_ROW_HEIGHT 3

/* Takes the reference, which may be NULL. */
static void take_reference(CcdViewState *self, CcdModel *reference)
{
    g_clear_pointer(&self->reference, ccd_model_unref);
    self->reference = reference;
}

/* Figures can be compared only at the same FIELD:LINE:CLOCK. */
static void align_reference(CcdViewState *self, const CcdModel *model)
{
    const CcdMarker moment = {.placed = TRUE, .time = model->at, .signal = CCD_NONE};
    const CcdTicks at = ccd_marker_carry(&moment, model, self->reference).time;
    CcdModel *aligned =
        at == self->reference->at ? NULL : ccd_model_new_at(self->reference, at, NULL);

    if (aligned)
        take_reference(self, aligned);
}

static void drop_last_edit(CcdViewState *self)
{
    g_clear_pointer(&self->before_edit, ccd_model_unref);
    g_clear_pointer(&self->shown_before_edit, ccd_model_unref);
    g_clear_pointer(&self->after_edit, ccd_model_unref);
    ccd_edit_summary_clear(&self->last_edit);
}

static void record_edit(CcdViewState *self, CcdModel *model)
{
    const gboolean goes_on = self->drag_has_reference && self->before_edit;
    CcdModel *before = ccd_model_ref(goes_on ? self->before_edit : self->source);
    CcdModel *shown = ccd_model_ref(goes_on ? self->shown_before_edit : self->model);

    drop_last_edit(self);
    self->before_edit = before;
    self->shown_before_edit = shown;
    self->after_edit = ccd_model_ref(model);
}

/* A whole drag is one change, as it is one step to undo. */
void ccd_references_follow(CcdViewState *self, CcdModel *model)
{
    if (!ccd_setup_equal(self->model->setup, model->setup)) {
        record_edit(self, ccd_document_model(self->document));
        if (!self->pinned && !self->drag_has_reference)
            take_reference(self, ccd_model_ref(self->model));
        self->drag_has_reference = ccd_document_is_dragging(self->document);
    }
    if (self->reference)
        align_reference(self, model);
}

void ccd_references_forget(CcdViewState *self)
{
    self->pinned = FALSE;
    take_reference(self, NULL);
    drop_last_edit(self);
}

/* A part that takes no drivers is compared as it is. */
void ccd_references_match_pins(CcdViewState *self)
{
    ccd_model_set_driver_pins(&self->reference, self->view.driver_pins, NULL, NULL);
    ccd_model_set_driver_pins(&self->shown_before_edit, self->view.driver_pins, NULL, NULL);
    ccd_model_set_driver_pins(&self->other, self->view.driver_pins, NULL, NULL);
}

const CcdModel *ccd_view_state_reference(CcdViewState *self)
{
    return self->reference;
}

gboolean ccd_view_state_is_pinned(CcdViewState *self)
{
    return self->pinned;
}

void ccd_view_state_pin_reference(CcdViewState *self)
{
    self->pinned = TRUE;
    take_reference(self, ccd_model_ref(self->model));
    ccd_view_state_announce(self);
}

void ccd_view_state_clear_reference(CcdViewState *self)
{
    self->pinned = FALSE;
    take_reference(self, NULL);
    ccd_view_state_announce(self);
}

void ccd_view_state_compare(CcdViewState *self, CcdModel *other, const char *name)
{
    CcdModel *taken = other ? ccd_model_ref(other) : NULL;

    g_clear_pointer(&self->other, ccd_model_unref);
    self->other = taken;
    g_free(self->other_name);
    self->other_name = g_strdup(name);
    ccd_references_match_pins(self);
    ccd_pair_make_room(&self->view, self->model, self->other);
    ccd_view_state_announce(self);
}

void ccd_view_state_compare_with_reference(CcdViewState *self)
{
    g_autofree char *name =
        g_strdup_printf(self->pinned ? _("Pinned: %s") : _("Before: %s"), self->name);

    ccd_view_state_compare(self, self->reference, name);
}

const CcdEditSummary *ccd_view_state_last_edit(CcdViewState *self)
{
    if (self->after_edit)
        self->last_edit = ccd_edit_summarise(self->before_edit, self->after_edit);
    g_clear_pointer(&self->after_edit, ccd_model_unref);
    return &self->last_edit;
}

void ccd_view_state_forget_last_edit(CcdViewState *self)
{
    drop_last_edit(self);
    if (!self->pinned)
        take_reference(self, NULL);
    ccd_view_state_announce(self);
}

void ccd_view_state_show_last_edit(CcdViewState *self)
{
    const CcdEditSummary edit = *ccd_view_state_last_edit(self);
    CcdView view = self->view;

    if (!edit.sentence || edit.signal == CCD_NONE)
        return;

    const CcdChart chart = edit.detail_ticks > 0 ? CCD_CHART_H : CCD_CHART_V;
    if (ccd_view_find_row(&view, chart, edit.signal) == CCD_NONE)
        ccd_view_show_row(&view, self->model, chart, edit.signal);
    ccd_view_select_line(&view, self->model, edit.time);
    if (self->model->setup->device->signals[edit.signal].pixel_rate && chart == CCD_CHART_H) {
        ccd_view_set_row_height(
            &view, chart, edit.signal,
            MAX(ccd_view_row_height(&view, chart, edit.signal), PHASE_ROW_HEIGHT));
        ccd_view_show(&view, self->model, chart,
                      (CcdSpan){edit.time - edit.detail_ticks, edit.time + 2 * edit.detail_ticks});
    } else {
        ccd_view_fit(&view, self->model, CCD_CHART_H);
    }
    self->chart = chart;
    ccd_view_state_set(self, &view);
    ccd_view_state_go_to(self, edit.time, edit.signal);
}
