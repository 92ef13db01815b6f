#include "app/document/document.h"

#include <glib/gi18n-lib.h>

#define MOST_UNDO_STEPS 500

typedef enum {
    DRAG_NONE,
    DRAG_BEGUN,
    DRAG_HAS_STEP,
} DragState;

struct _CcdDocument {
    GObject parent_instance;
    CcdModel *model;
    CcdSetup *saved;
    char *path;
    /* Of CcdSetup, the nearest last. Setups share their events, so they are far smaller than
     * models. */
    GPtrArray *undo_steps;
    GPtrArray *redo_steps;
    DragState drag;
};

G_DEFINE_FINAL_TYPE(CcdDocument, ccd_document, G_TYPE_OBJECT)

static guint replaced_signal;
static guint changed_signal;

static void ccd_document_finalize(GObject *object)
{
    CcdDocument *self = CCD_DOCUMENT(object);

    g_clear_pointer(&self->model, ccd_model_unref);
    g_clear_pointer(&self->saved, ccd_setup_free);
    g_free(self->path);
    g_ptr_array_unref(self->undo_steps);
    g_ptr_array_unref(self->redo_steps);
    G_OBJECT_CLASS(ccd_document_parent_class)->finalize(object);
}

static void ccd_document_class_init(CcdDocumentClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ccd_document_finalize;
    replaced_signal = g_signal_new("replaced", CCD_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 0);
    changed_signal = g_signal_new("changed", CCD_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
}

static void ccd_document_init(CcdDocument *self)
{
    self->undo_steps = g_ptr_array_new_with_free_func((GDestroyNotify)ccd_setup_free);
    self->redo_steps = g_ptr_array_new_with_free_func((GDestroyNotify)ccd_setup_free);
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
    return g_strdup(title && *title ? title : _("Untitled"));
}

gboolean ccd_document_is_modified(CcdDocument *self)
{
    return !ccd_setup_equal(self->saved, self->model->setup);
}

static void record_saved(CcdDocument *self, const char *path)
{
    char *copy = g_strdup(path);

    g_free(self->path);
    self->path = copy;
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
    g_ptr_array_set_size(self->undo_steps, 0);
    g_ptr_array_set_size(self->redo_steps, 0);
    record_saved(self, path);
    g_signal_emit(self, replaced_signal, 0);
    g_signal_emit(self, changed_signal, 0);
    g_clear_pointer(&former, ccd_model_unref);
    return TRUE;
}

void ccd_document_mark_saved(CcdDocument *self, const char *path)
{
    record_saved(self, path);
    g_signal_emit(self, changed_signal, 0);
}

/* Takes the reference. */
static void show_model(CcdDocument *self, CcdModel *model)
{
    CcdModel *former = self->model;

    self->model = model;
    g_signal_emit(self, changed_signal, 0);
    ccd_model_unref(former);
}

static void record_step(CcdDocument *self)
{
    if (self->drag == DRAG_HAS_STEP)
        return;
    if (self->drag == DRAG_BEGUN)
        self->drag = DRAG_HAS_STEP;
    if (self->undo_steps->len == MOST_UNDO_STEPS)
        g_ptr_array_remove_index(self->undo_steps, 0);
    g_ptr_array_add(self->undo_steps, ccd_setup_copy(self->model->setup));
    g_ptr_array_set_size(self->redo_steps, 0);
}

gboolean ccd_document_edit(CcdDocument *self, CcdEditFunc edit, gconstpointer data, GError **error)
{
    g_autoptr(CcdSetup) setup = ccd_setup_copy(self->model->setup);

    if (!edit(setup, data, error))
        return FALSE;
    if (ccd_setup_equal(setup, self->model->setup))
        return TRUE;

    CcdModel *model = ccd_model_new(setup, NULL, error);
    if (!model)
        return FALSE;
    record_step(self);
    show_model(self, model);
    return TRUE;
}

typedef struct {
    CcdIndex setting;
    gint64 value;
} SettingEdit;

static gboolean edit_setting(CcdSetup *setup, gconstpointer data, GError **error)
{
    const SettingEdit *edit = data;

    return ccd_setup_set(setup, edit->setting, edit->value, error);
}

gboolean ccd_document_set(CcdDocument *self, CcdIndex setting, gint64 value, GError **error)
{
    const SettingEdit edit = {setting, value};

    return ccd_document_edit(self, edit_setting, &edit, error);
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
    if (ccd_setup_equal(self->undo_steps->pdata[last], self->model->setup)) {
        g_ptr_array_remove_index(self->undo_steps, last);
        g_signal_emit(self, changed_signal, 0);
    }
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

    g_autoptr(CcdSetup) setup = g_ptr_array_steal_index(from, from->len - 1);
    CcdModel *model = ccd_model_new(setup, NULL, NULL);
    g_assert(model); /* It was modelled once already. */
    self->drag = DRAG_NONE;
    g_ptr_array_add(to, ccd_setup_copy(self->model->setup));
    show_model(self, model);
}

void ccd_document_undo(CcdDocument *self)
{
    step_through_history(self, self->undo_steps, self->redo_steps);
}

void ccd_document_redo(CcdDocument *self)
{
    step_through_history(self, self->redo_steps, self->undo_steps);
}
