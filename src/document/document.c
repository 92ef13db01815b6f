#include "document/document_private.h"

#include <glib/gi18n-lib.h>

#include "chart/view/pins.h"
#include "document/moment.h"
#include "document/part/carry.h"

/* A longer wait for something that the user did not ask for is felt as a freeze. */
#define SLOW_MODEL_US 100000

G_DEFINE_FINAL_TYPE(CcdDocument, ccd_document, G_TYPE_OBJECT)

static guint replaced_signal;
static guint saved_signal;
static guint changed_signal;

static void ccd_document_finalize(GObject *object)
{
    CcdDocument *self = CCD_DOCUMENT(object);

    g_clear_pointer(&self->model, ccd_model_unref);
    g_clear_pointer(&self->saved, ccd_setup_free);
    g_free(self->path);
    ccd_unsound_set(&self->unsound, NULL, NULL);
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
    g_signal_new("view-step", CCD_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 2, G_TYPE_POINTER, G_TYPE_POINTER);
}

static void ccd_document_init(CcdDocument *self)
{
    self->undo_steps = ccd_history_new();
    self->redo_steps = ccd_history_new();
}

void ccd_document_emit_changed(CcdDocument *self)
{
    g_signal_emit(self, changed_signal, 0);
}

void ccd_document_set_runner(CcdDocument *self, CcdDocumentRunner run, gpointer data)
{
    self->run = run;
    self->runner_data = data;
}

static gboolean run(CcdDocument *self, const CcdSetup *setup, CcdWorkFunc work, gpointer data,
                    GError **error)
{
    if (self->run && setup->events->len >= CCD_LONG_SEQUENCE_EVENTS)
        return self->run(self->runner_data, work, data, error);
    return work(data, NULL, error);
}

gboolean ccd_document_run(CcdDocument *self, CcdWorkFunc work, gpointer data, GError **error)
{
    return run(self, self->model->setup, work, data, error);
}

void ccd_document_prepare_driver_pins(CcdDocument *self, gboolean wanted)
{
    self->prepares_driver_pins = wanted;
}

typedef struct {
    const CcdSetup *setup;
    const CcdPosition *at;
    gboolean driver_pins;
    CcdModel *model;
} Build;

static gboolean build_model(gpointer data, const CcdProgress *progress, GError **error)
{
    Build *build = data;

    build->model =
        ccd_model_build_for_pins(build->setup, build->at, build->driver_pins, progress, error);
    return build->model != NULL;
}

CcdModel *ccd_document_build_model(CcdDocument *self, const CcdSetup *setup, const CcdPosition *at,
                                   GError **error)
{
    const gint64 start_us = g_get_monotonic_time();
    Build build = {setup, at, self->prepares_driver_pins, NULL};

    self->is_slow = TRUE;
    run(self, setup, build_model, &build, error);
    self->is_slow = g_get_monotonic_time() - start_us > SLOW_MODEL_US;
    return build.model;
}

gboolean ccd_document_is_slow(CcdDocument *self)
{
    return self->is_slow && self->model->setup->events->len >= CCD_LONG_SEQUENCE_EVENTS;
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
    ccd_document_emit_changed(self);
}

static void record_saved(CcdDocument *self, const char *path)
{
    char *copy = g_strdup(path);

    g_free(self->path);
    self->path = copy;
    self->marked_modified = FALSE;
    g_clear_pointer(&self->saved, ccd_setup_free);
    self->saved = ccd_setup_copy(self->model->setup);
    self->drag = CCD_DRAG_NONE;
}

gboolean ccd_document_replace(CcdDocument *self, const CcdSetup *setup, const char *path,
                              GError **error)
{
    CcdModel *model = ccd_document_build_model(self, setup, NULL, error);

    if (model)
        ccd_document_replace_model(self, model, path);
    return model != NULL;
}

void ccd_document_replace_model(CcdDocument *self, CcdModel *model, const char *path)
{
    /* Listeners may still point into the former part until they have heard. */
    CcdModel *former = self->model;
    self->model = model;
    self->moment = CCD_THE_START;
    self->is_slow = TRUE;
    g_ptr_array_set_size(self->undo_steps, 0);
    g_ptr_array_set_size(self->redo_steps, 0);
    record_saved(self, path);
    ccd_unsound_set(&self->unsound, NULL, NULL);
    g_free(self->saved_part_text);
    self->saved_part_text = g_strdup(model->setup->device->text);
    g_signal_emit(self, replaced_signal, g_quark_from_static_string("whole"));
    ccd_document_emit_changed(self);
    g_clear_pointer(&former, ccd_model_unref);
}

void ccd_document_mark_saved(CcdDocument *self, const char *path)
{
    record_saved(self, path);
    g_signal_emit(self, saved_signal, 0);
    ccd_document_emit_changed(self);
}

/* Takes the reference. */
void ccd_document_show_model(CcdDocument *self, CcdModel *model, CcdMoment moment)
{
    CcdModel *former = self->model;

    self->model = model;
    self->moment = moment;
    if (model->setup->device != former->setup->device)
        g_signal_emit(self, replaced_signal, g_quark_from_static_string("part"));
    ccd_document_emit_changed(self);
    ccd_model_unref(former);
}

static gboolean commit(CcdDocument *self, const CcdSetup *setup, CcdMoment moment, GError **error)
{
    if (ccd_setup_equal(setup, self->model->setup))
        return TRUE;

    CcdModel *model = ccd_document_model_at(self, setup, moment, error);
    if (!model)
        return FALSE;
    ccd_history_record(self);
    ccd_document_show_model(self, model, moment);
    return TRUE;
}

gboolean ccd_document_edit(CcdDocument *self, CcdEditFunc edit, gconstpointer data, GError **error)
{
    g_autoptr(CcdSetup) setup = ccd_setup_copy(self->model->setup);

    return edit(setup, data, error) &&
           commit(self, setup, ccd_document_carried_moment(self, setup), error);
}

typedef struct {
    CcdEditFunc edit;
    gconstpointer data;
    CcdSetup *setup;
} Edit;

static gboolean apply_edit(gpointer data, const CcdProgress *progress, GError **error)
{
    const Edit *edit = data;

    return edit->edit(edit->setup, edit->data, error) && ccd_progress_update(progress, 1, error);
}

gboolean ccd_document_edit_at_length(CcdDocument *self, CcdEditFunc edit, gconstpointer data,
                                     GError **error)
{
    g_autoptr(CcdSetup) setup = ccd_setup_copy(self->model->setup);

    return ccd_document_run(self, apply_edit, &(Edit){edit, data, setup}, error) &&
           commit(self, setup, ccd_document_carried_moment(self, setup), error);
}

static CcdSetup *setup_with_values(CcdDocument *self, const gint32 *values, CcdMoment *moment,
                                   GError **error)
{
    g_autoptr(CcdSetup) setup = ccd_setup_copy(self->model->setup);
    const gint32 *former = ccd_document_values(self);

    *moment = (CcdMoment){self->moment.pointed, ccd_document_edited_event(self)};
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
    CcdMoment moment;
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
    CcdMoment moment;
    g_autofree gint32 *values = values_with(self, setting, value, error);
    g_autoptr(CcdSetup) setup = values ? setup_with_values(self, values, &moment, error) : NULL;

    return setup ? ccd_document_model_at(self, setup, moment, error) : NULL;
}

gboolean ccd_document_set_parameter(CcdDocument *self, CcdIndex parameter, double value,
                                    const char *source, GError **error)
{
    g_autoptr(CcdSetup) setup = ccd_setup_copy(self->model->setup);

    return ccd_parameters_set(setup->parameters, parameter, value, source, error) &&
           commit(self, setup, self->moment, error);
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
