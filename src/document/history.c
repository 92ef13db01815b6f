/* Undo and redo. */
#include "document/document_private.h"

#define MAX_UNDO_STEPS 500

/* It has a setup or a view step. Setups share their events, so they are far smaller than models. */
typedef struct {
    CcdSetup *setup;
    CcdUnsound unsound;
    gpointer view_step;
} Step;

static Step *step_new(CcdSetup *setup, gpointer view_step)
{
    return g_memdup2(&(Step){.setup = setup, .view_step = view_step}, sizeof(Step));
}

static void step_free(gpointer data)
{
    Step *step = data;

    g_clear_pointer(&step->setup, ccd_setup_free);
    ccd_unsound_set(&step->unsound, NULL, NULL);
    g_free(step->view_step);
    g_free(step);
}

GPtrArray *ccd_history_new(void)
{
    return g_ptr_array_new_with_free_func(step_free);
}

static void push_step(CcdDocument *self, Step *step)
{
    if (self->undo_steps->len == MAX_UNDO_STEPS)
        g_ptr_array_remove_index(self->undo_steps, 0);
    g_ptr_array_add(self->undo_steps, step);
    g_ptr_array_set_size(self->redo_steps, 0);
}

void ccd_document_record_view_step(CcdDocument *self, gpointer view_step)
{
    self->drag = CCD_DRAG_NONE;
    push_step(self, step_new(NULL, view_step));
    ccd_document_emit_changed(self);
}

void ccd_history_record(CcdDocument *self)
{
    if (self->drag == CCD_DRAG_HAS_STEP)
        return;
    if (self->drag == CCD_DRAG_BEGUN)
        self->drag = CCD_DRAG_HAS_STEP;

    Step *step = step_new(ccd_setup_copy(self->model->setup), NULL);
    ccd_unsound_set(&step->unsound, self->unsound.text, self->unsound.mistakes);
    push_step(self, step);
}

void ccd_document_begin_drag(CcdDocument *self)
{
    self->drag = CCD_DRAG_BEGUN;
}

void ccd_document_end_drag(CcdDocument *self)
{
    const gboolean has_step = self->drag == CCD_DRAG_HAS_STEP;

    self->drag = CCD_DRAG_NONE;
    if (!has_step)
        return;

    /* A drag that ends where it began is no step. */
    const guint last = self->undo_steps->len - 1;
    const Step *step = self->undo_steps->pdata[last];
    if (step->setup->device == self->model->setup->device
            ? ccd_setup_equal(step->setup, self->model->setup)
            : g_str_equal(step->setup->device->text, ccd_document_part_text(self))) {
        g_ptr_array_remove_index(self->undo_steps, last);
        ccd_document_emit_changed(self);
    }
}

gboolean ccd_document_is_dragging(CcdDocument *self)
{
    return self->drag != CCD_DRAG_NONE;
}

gboolean ccd_document_can_undo(CcdDocument *self)
{
    return self->undo_steps->len > 0;
}

gboolean ccd_document_can_redo(CcdDocument *self)
{
    return self->redo_steps->len > 0;
}

/* It was modelled once already, so only cancelling gives NULL. */
static CcdModel *model_of_step(CcdDocument *self, const Step *step, CcdMoment *moment)
{
    const char *part_path = ccd_document_device(self)->path;
    const CcdSetup *setup = step->setup;
    g_autoptr(GError) error = NULL;

    *moment = ccd_document_carried_moment(self, setup);

    /* Undoing does not take back the saving of a part under another name. */
    CcdModel *model =
        g_strcmp0(setup->device->path, part_path) == 0
            ? ccd_document_model_at(self, setup, *moment, &error)
            : ccd_document_model_of_part(self, setup, setup->device->text, part_path, &error);
    if (model || g_error_matches(error, CCD_ERROR, CCD_ERROR_CANCELLED))
        return model;
    *moment = CCD_THE_START;
    return ccd_document_model_at(self, setup, *moment, NULL);
}

static void step_through_history(CcdDocument *self, GPtrArray *from, GPtrArray *to)
{
    if (from->len == 0)
        return;

    Step *step = from->pdata[from->len - 1];
    CcdMoment moment = CCD_THE_START;
    CcdModel *model = step->setup ? model_of_step(self, step, &moment) : NULL;
    gboolean is_cancelled = step->setup && !model;

    if (!step->setup)
        g_signal_emit_by_name(self, "view-step", step->view_step, &is_cancelled);
    if (is_cancelled)
        return;
    g_ptr_array_add(to, g_ptr_array_steal_index(from, from->len - 1));
    self->drag = CCD_DRAG_NONE;
    if (!model) {
        ccd_document_emit_changed(self);
        return;
    }

    const CcdUnsound unsound = step->unsound;
    ccd_setup_free(step->setup);
    step->setup = ccd_setup_copy(self->model->setup);
    step->unsound = self->unsound;
    self->unsound = unsound;
    ccd_document_show_model(self, model, moment);
}

void ccd_document_undo(CcdDocument *self)
{
    step_through_history(self, self->undo_steps, self->redo_steps);
}

void ccd_document_redo(CcdDocument *self)
{
    step_through_history(self, self->redo_steps, self->undo_steps);
}
