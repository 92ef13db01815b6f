#include "document/document.h"

#include <glib/gi18n-lib.h>

#include "document/moment.h"
#include "document/part/carry.h"

#define MAX_UNDO_STEPS 500

typedef enum {
    DRAG_NONE,
    DRAG_BEGUN,
    DRAG_HAS_STEP,
} DragState;

typedef struct {
    gboolean pointed; /* Or else at the start */
    gint event;       /* The one that is followed, or -1 */
} Moment;

static const Moment the_start = {.pointed = FALSE, .event = -1};

/* A part's text that cannot be used as it is. Both are NULL when there is none. */
typedef struct {
    char *text;
    char *mistakes;
} Unsound;

/* It has a setup or a view step. Setups share their events, so they are far smaller than models. */
typedef struct {
    CcdSetup *setup;
    Unsound unsound;
    gpointer view_step;
} Step;

struct _CcdDocument {
    GObject parent_instance;
    CcdModel *model;
    Moment moment;
    CcdSetup *saved;
    gboolean marked_modified;
    char *path;
    Unsound unsound;
    char *saved_part_text;
    GPtrArray *undo_steps; /* The nearest last */
    GPtrArray *redo_steps;
    DragState drag;
};

G_DEFINE_FINAL_TYPE(CcdDocument, ccd_document, G_TYPE_OBJECT)

static guint replaced_signal;
static guint saved_signal;
static guint changed_signal;
static guint view_step_signal;

static Step *step_new(CcdSetup *setup, gpointer view_step)
{
    return g_memdup2(&(Step){.setup = setup, .view_step = view_step}, sizeof(Step));
}

static void unsound_set(Unsound *unsound, const char *text, const char *mistakes)
{
    const Unsound former = *unsound;

    *unsound = (Unsound){g_strdup(text), g_strdup(mistakes)};
    g_free(former.text);
    g_free(former.mistakes);
}

static void step_free(gpointer data)
{
    Step *step = data;

    g_clear_pointer(&step->setup, ccd_setup_free);
    unsound_set(&step->unsound, NULL, NULL);
    g_free(step->view_step);
    g_free(step);
}

static void ccd_document_finalize(GObject *object)
{
    CcdDocument *self = CCD_DOCUMENT(object);

    g_clear_pointer(&self->model, ccd_model_unref);
    g_clear_pointer(&self->saved, ccd_setup_free);
    g_free(self->path);
    unsound_set(&self->unsound, NULL, NULL);
    g_free(self->saved_part_text);
    g_ptr_array_unref(self->undo_steps);
    g_ptr_array_unref(self->redo_steps);
    G_OBJECT_CLASS(ccd_document_parent_class)->finalize(object);
}

static void ccd_document_class_init(CcdDocumentClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ccd_document_finalize;
    replaced_signal =
        g_signal_new("replaced", CCD_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST | G_SIGNAL_DETAILED, 0, NULL,
                     NULL, NULL, G_TYPE_NONE, 0);
    saved_signal = g_signal_new("saved", CCD_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 0);
    changed_signal = g_signal_new("changed", CCD_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
    view_step_signal = g_signal_new("view-step", CCD_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL,
                                    NULL, NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
}

static void ccd_document_init(CcdDocument *self)
{
    self->undo_steps = g_ptr_array_new_with_free_func(step_free);
    self->redo_steps = g_ptr_array_new_with_free_func(step_free);
}

CcdDocument *ccd_document_new(const CcdSetup *setup, GError **error)
{
    g_autoptr(CcdDocument) self = g_object_new(CCD_TYPE_DOCUMENT, NULL);

    return ccd_document_replace(self, setup, NULL, error) ? g_steal_pointer(&self) : NULL;
}

CcdModel *ccd_document_model(CcdDocument *self)
{
    return self->model;
}

const CcdSetup *ccd_document_setup(CcdDocument *self)
{
    return self->model->setup;
}

const CcdDevice *ccd_document_device(CcdDocument *self)
{
    return self->model->setup->device;
}

const char *ccd_document_path(CcdDocument *self)
{
    return self->path;
}

char *ccd_document_name(CcdDocument *self)
{
    const char *title = self->model->setup->title;

    if (self->path)
        return g_filename_display_basename(self->path);
    if (title && *title)
        return g_strdup(title);

    const char *part_path = ccd_document_device(self)->path;
    return part_path ? g_filename_display_basename(part_path) : g_strdup(_("Untitled"));
}

gboolean ccd_document_settings_are_modified(CcdDocument *self)
{
    const CcdDevice *device = ccd_document_device(self);
    g_autoptr(CcdSetup) carried =
        self->saved->device == device ? NULL : ccd_setup_carry(self->saved, device);

    return self->marked_modified ||
           !ccd_setup_equal(carried ? carried : self->saved, self->model->setup);
}

gboolean ccd_document_part_is_modified(CcdDocument *self)
{
    return g_strcmp0(ccd_document_part_text(self), self->saved_part_text) != 0;
}

gboolean ccd_document_is_modified(CcdDocument *self)
{
    return ccd_document_part_is_modified(self) || ccd_document_settings_are_modified(self);
}

void ccd_document_mark_modified(CcdDocument *self, gboolean modified)
{
    self->marked_modified = modified;
    g_signal_emit(self, changed_signal, 0);
}

static void record_saved(CcdDocument *self, const char *path)
{
    char *copy = g_strdup(path);

    g_free(self->path);
    self->path = copy;
    self->marked_modified = FALSE;
    g_clear_pointer(&self->saved, ccd_setup_free);
    self->saved = ccd_setup_copy(self->model->setup);
    self->drag = DRAG_NONE;
}

gboolean ccd_document_replace(CcdDocument *self, const CcdSetup *setup, const char *path,
                              GError **error)
{
    CcdModel *model = ccd_model_new(setup, NULL, error);
    if (!model)
        return FALSE;

    /* Listeners may still point into the former part until they have heard. */
    CcdModel *former = self->model;
    self->model = model;
    self->moment = the_start;
    g_ptr_array_set_size(self->undo_steps, 0);
    g_ptr_array_set_size(self->redo_steps, 0);
    record_saved(self, path);
    unsound_set(&self->unsound, NULL, NULL);
    g_free(self->saved_part_text);
    self->saved_part_text = g_strdup(model->setup->device->text);
    g_signal_emit(self, replaced_signal, g_quark_from_static_string("whole"));
    g_signal_emit(self, changed_signal, 0);
    g_clear_pointer(&former, ccd_model_unref);
    return TRUE;
}

void ccd_document_mark_saved(CcdDocument *self, const char *path)
{
    record_saved(self, path);
    g_signal_emit(self, saved_signal, 0);
    g_signal_emit(self, changed_signal, 0);
}

/* Takes the reference. */
static void show_model(CcdDocument *self, CcdModel *model, Moment moment)
{
    CcdModel *former = self->model;

    self->model = model;
    self->moment = moment;
    if (model->setup->device != former->setup->device)
        g_signal_emit(self, replaced_signal, g_quark_from_static_string("part"));
    g_signal_emit(self, changed_signal, 0);
    ccd_model_unref(former);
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
    self->drag = DRAG_NONE;
    push_step(self, step_new(NULL, view_step));
    g_signal_emit(self, changed_signal, 0);
}

static void record_step(CcdDocument *self)
{
    if (self->drag == DRAG_HAS_STEP)
        return;
    if (self->drag == DRAG_BEGUN)
        self->drag = DRAG_HAS_STEP;

    Step *step = step_new(ccd_setup_copy(self->model->setup), NULL);
    unsound_set(&step->unsound, self->unsound.text, self->unsound.mistakes);
    push_step(self, step);
}

/* Takes the reference, and gives the same timeline at that time, or NULL. */
static CcdModel *move_model(CcdModel *model, CcdTicks time, GError **error)
{
    if (model->at == time)
        return model;

    CcdModel *moved = ccd_model_new_at(model, time, error);
    ccd_model_unref(model);
    return moved;
}

static Moment carried_moment(const CcdDocument *self, const CcdSetup *setup)
{
    if (setup->device != self->model->setup->device)
        return the_start;
    if (self->moment.event < 0)
        return self->moment;

    const gint event = ccd_moment_carry_event(self->model->setup, setup, self->moment.event);
    return event < 0 ? the_start : (Moment){.pointed = TRUE, .event = event};
}

static CcdModel *model_at(const CcdDocument *self, const CcdSetup *setup, Moment moment,
                          GError **error)
{
    const CcdRaster *raster = ccd_timeline_raster(self->model->timeline);
    const CcdPosition at = {.point = ccd_raster_locate(raster, self->model->at).point};
    CcdModel *model = moment.pointed ? ccd_model_new(setup, &at, NULL) : NULL;

    /* The place may now lie past the end of the timeline. */
    if (!model)
        model = ccd_model_new(setup, NULL, error);
    if (!model || moment.event < 0)
        return model;
    return move_model(model, ccd_timeline_outcome(model->timeline, (guint)moment.event)->effective,
                      error);
}

static gboolean commit(CcdDocument *self, const CcdSetup *setup, Moment moment, GError **error)
{
    if (ccd_setup_equal(setup, self->model->setup))
        return TRUE;

    CcdModel *model = model_at(self, setup, moment, error);
    if (!model)
        return FALSE;
    record_step(self);
    show_model(self, model, moment);
    return TRUE;
}

gboolean ccd_document_edit(CcdDocument *self, CcdEditFunc edit, gconstpointer data, GError **error)
{
    g_autoptr(CcdSetup) setup = ccd_setup_copy(self->model->setup);

    return edit(setup, data, error) && commit(self, setup, carried_moment(self, setup), error);
}

static CcdSetup *setup_with_values(CcdDocument *self, const gint32 *values, Moment *moment,
                                   GError **error)
{
    g_autoptr(CcdSetup) setup = ccd_setup_copy(self->model->setup);
    const gint32 *former = ccd_document_values(self);

    *moment = (Moment){self->moment.pointed, ccd_document_edited_event(self)};
    for (CcdIndex i = 0; i < setup->device->setting_count; i++) {
        if (values[i] == former[i])
            continue;
        if (moment->event < 0
                ? !ccd_setup_set(setup, i, values[i], error)
                : !ccd_moment_assign(setup, &moment->event, (CcdAssignment){i, values[i]}, error))
            return NULL;
    }
    return g_steal_pointer(&setup);
}

gboolean ccd_document_set_values(CcdDocument *self, const gint32 *values, GError **error)
{
    Moment moment;
    g_autoptr(CcdSetup) setup = setup_with_values(self, values, &moment, error);

    return setup && commit(self, setup, moment, error);
}

static gint32 *values_with(CcdDocument *self, CcdIndex setting, gint64 value, GError **error)
{
    const CcdDevice *device = ccd_document_device(self);

    if (!ccd_setting_check(&device->settings[setting], value, error))
        return NULL;

    gint32 *values = g_memdup2(ccd_document_values(self), ccd_device_values_size(device));
    values[setting] = (gint32)value;
    return values;
}

gboolean ccd_document_set(CcdDocument *self, CcdIndex setting, gint64 value, GError **error)
{
    g_autofree gint32 *values = values_with(self, setting, value, error);

    return values && ccd_document_set_values(self, values, error);
}

CcdModel *ccd_document_try(CcdDocument *self, CcdIndex setting, gint64 value, GError **error)
{
    Moment moment;
    g_autofree gint32 *values = values_with(self, setting, value, error);
    g_autoptr(CcdSetup) setup = values ? setup_with_values(self, values, &moment, error) : NULL;

    return setup ? model_at(self, setup, moment, error) : NULL;
}

gboolean ccd_document_set_parameter(CcdDocument *self, CcdIndex parameter, double value,
                                    const char *source, GError **error)
{
    g_autoptr(CcdSetup) setup = ccd_setup_copy(self->model->setup);

    return ccd_parameters_set(setup->parameters, parameter, value, source, error) &&
           commit(self, setup, self->moment, error);
}

const char *ccd_document_part_text(CcdDocument *self)
{
    return self->unsound.text ? self->unsound.text : ccd_document_device(self)->text;
}

const char *ccd_document_part_mistakes(CcdDocument *self)
{
    return self->unsound.mistakes;
}

static CcdModel *model_of_part(const CcdSetup *setup, const char *text, const char *path,
                               GError **error)
{
    g_autoptr(CcdSetup) carried = ccd_setup_carry_to_text(setup, text, path, error);
    CcdModel *model = carried ? ccd_model_new(carried, NULL, error) : NULL;

    if (carried && !model)
        g_prefix_error(error, _("with the settings and timing values in force, "));
    return model;
}

gboolean ccd_document_edit_part(CcdDocument *self, const char *text, GError **error)
{
    if (!self->unsound.text && g_str_equal(text, ccd_document_part_text(self)))
        return TRUE;

    CcdModel *model =
        model_of_part(self->model->setup, text, ccd_document_device(self)->path, error);
    if (!model)
        return FALSE;
    record_step(self);
    unsound_set(&self->unsound, NULL, NULL);
    show_model(self, model, the_start);
    return TRUE;
}

void ccd_document_type_part(CcdDocument *self, const char *text)
{
    g_autoptr(GError) error = NULL;

    if (g_str_equal(text, ccd_document_part_text(self)) ||
        ccd_document_edit_part(self, text, &error))
        return;
    record_step(self);
    unsound_set(&self->unsound, text, error->message);
    g_signal_emit(self, changed_signal, 0);
}

const char *ccd_document_saved_part_text(CcdDocument *self)
{
    return self->saved_part_text;
}

void ccd_document_set_saved_part_text(CcdDocument *self, const char *text)
{
    char *former = self->saved_part_text;

    self->saved_part_text = g_strdup(text);
    g_free(former);
    g_signal_emit(self, changed_signal, 0);
}

void ccd_document_mark_part_saved(CcdDocument *self, const char *path)
{
    const CcdDevice *device = ccd_document_device(self);
    CcdModel *moved = g_str_equal(path, device->path)
                          ? NULL
                          : model_of_part(self->model->setup, device->text, path, NULL);

    /* The settings file still names the former one. */
    self->marked_modified = self->marked_modified || (moved && self->path);
    if (moved)
        show_model(self, moved, the_start);
    ccd_document_set_saved_part_text(self, ccd_document_device(self)->text);
}

static void point(CcdDocument *self, CcdTicks time, Moment moment)
{
    if (time == self->model->at && moment.pointed == self->moment.pointed &&
        moment.event == self->moment.event)
        return;

    CcdModel *model = move_model(ccd_model_ref(self->model), time, NULL);
    if (model)
        show_model(self, model, moment);
}

void ccd_document_point_at(CcdDocument *self, CcdTicks time)
{
    const gboolean stays = self->moment.pointed && time == self->model->at;

    if (!stays)
        point(self, time, (Moment){.pointed = TRUE, .event = -1});
}

void ccd_document_point_at_event(CcdDocument *self, guint event)
{
    point(self, ccd_timeline_outcome(self->model->timeline, event)->effective,
          (Moment){.pointed = TRUE, .event = (gint)event});
}

void ccd_document_point_at_start(CcdDocument *self)
{
    point(self, 0, the_start);
}

gboolean ccd_document_is_pointed(CcdDocument *self)
{
    return self->moment.pointed;
}

gint ccd_document_pointed_event(CcdDocument *self)
{
    return self->moment.event;
}

gint ccd_document_edited_event(CcdDocument *self)
{
    if (!self->moment.pointed || self->moment.event >= 0)
        return self->moment.event;
    return ccd_moment_last_event(self->model);
}

const gint32 *ccd_document_values(CcdDocument *self)
{
    return self->moment.pointed ? self->model->values : self->model->setup->values;
}

static void stop_following(CcdDocument *self, gpointer listener)
{
    g_signal_handlers_disconnect_by_data(self, listener);
}

void ccd_document_follow(CcdDocument *self, GCallback changed, gpointer listener)
{
    g_signal_connect_object(self, "changed", changed, listener, G_CONNECT_SWAPPED);
    g_signal_connect_object(self, "replaced", G_CALLBACK(stop_following), listener, 0);
}

void ccd_document_begin_drag(CcdDocument *self)
{
    self->drag = DRAG_BEGUN;
}

void ccd_document_end_drag(CcdDocument *self)
{
    const gboolean has_step = self->drag == DRAG_HAS_STEP;

    self->drag = DRAG_NONE;
    if (!has_step)
        return;

    /* A drag that ends where it began is no step. */
    const guint last = self->undo_steps->len - 1;
    const Step *step = self->undo_steps->pdata[last];
    if (step->setup->device == self->model->setup->device
            ? ccd_setup_equal(step->setup, self->model->setup)
            : g_str_equal(step->setup->device->text, ccd_document_part_text(self))) {
        g_ptr_array_remove_index(self->undo_steps, last);
        g_signal_emit(self, changed_signal, 0);
    }
}

gboolean ccd_document_is_dragging(CcdDocument *self)
{
    return self->drag != DRAG_NONE;
}

gboolean ccd_document_can_undo(CcdDocument *self)
{
    return self->undo_steps->len > 0;
}

gboolean ccd_document_can_redo(CcdDocument *self)
{
    return self->redo_steps->len > 0;
}

static void step_through_history(CcdDocument *self, GPtrArray *from, GPtrArray *to)
{
    if (from->len == 0)
        return;

    Step *step = g_ptr_array_steal_index(from, from->len - 1);
    g_ptr_array_add(to, step);
    self->drag = DRAG_NONE;
    if (step->view_step) {
        g_signal_emit(self, view_step_signal, 0, step->view_step);
        g_signal_emit(self, changed_signal, 0);
        return;
    }

    g_autoptr(CcdSetup) setup = step->setup;
    Moment moment = carried_moment(self, setup);
    const char *part_path = ccd_document_device(self)->path;
    /* Undoing does not take back the saving of a part under another name. */
    CcdModel *model = g_strcmp0(setup->device->path, part_path) == 0
                          ? model_at(self, setup, moment, NULL)
                          : model_of_part(setup, setup->device->text, part_path, NULL);
    if (!model) {
        moment = the_start;
        model = model_at(self, setup, moment, NULL);
    }
    g_assert(model); /* It was modelled once already. */
    step->setup = ccd_setup_copy(self->model->setup);

    const Unsound unsound = step->unsound;
    step->unsound = self->unsound;
    self->unsound = unsound;
    show_model(self, model, moment);
}

void ccd_document_undo(CcdDocument *self)
{
    step_through_history(self, self->undo_steps, self->redo_steps);
}

void ccd_document_redo(CcdDocument *self)
{
    step_through_history(self, self->redo_steps, self->undo_steps);
}
