/* The text of a part of the user's own, as its document holds it. */
#include "document/document_private.h"

#include <glib/gi18n-lib.h>

#include "document/part/carry.h"

void ccd_unsound_set(CcdUnsound *unsound, const char *text, const char *mistakes)
{
    const CcdUnsound former = *unsound;

    *unsound = (CcdUnsound){g_strdup(text), g_strdup(mistakes)};
    g_free(former.text);
    g_free(former.mistakes);
}

const char *ccd_document_part_text(CcdDocument *self)
{
    return self->unsound.text ? self->unsound.text : ccd_document_device(self)->text;
}

const char *ccd_document_part_mistakes(CcdDocument *self)
{
    return self->unsound.mistakes;
}

CcdModel *ccd_document_model_of_part(CcdDocument *self, const CcdSetup *setup, const char *text,
                                     const char *path, GError **error)
{
    g_autoptr(CcdSetup) carried = ccd_setup_carry_to_text(setup, text, path, error);
    CcdModel *model = carried ? ccd_document_build_model(self, carried, NULL, error) : NULL;

    if (carried && !model && error && (*error)->code != CCD_ERROR_CANCELLED)
        g_prefix_error(error, _("with the settings and timing values in force, "));
    return model;
}

gboolean ccd_document_edit_part(CcdDocument *self, const char *text, GError **error)
{
    if (!self->unsound.text && g_str_equal(text, ccd_document_part_text(self)))
        return TRUE;

    CcdModel *model = ccd_document_model_of_part(self, self->model->setup, text,
                                                 ccd_document_device(self)->path, error);
    if (!model)
        return FALSE;
    ccd_history_record(self);
    ccd_unsound_set(&self->unsound, NULL, NULL);
    ccd_document_show_model(self, model, CCD_THE_START);
    return TRUE;
}

void ccd_document_type_part(CcdDocument *self, const char *text)
{
    g_autoptr(GError) error = NULL;

    if (g_str_equal(text, ccd_document_part_text(self)) ||
        ccd_document_edit_part(self, text, &error))
        return;
    ccd_history_record(self);
    ccd_unsound_set(&self->unsound, text, error->message);
    ccd_document_emit_changed(self);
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
    ccd_document_emit_changed(self);
}

void ccd_document_mark_part_saved(CcdDocument *self, const char *path)
{
    const CcdDevice *device = ccd_document_device(self);
    CcdModel *moved =
        g_str_equal(path, device->path)
            ? NULL
            : ccd_document_model_of_part(self, self->model->setup, device->text, path, NULL);

    /* The settings file still names the former one. */
    self->marked_modified = self->marked_modified || (moved && self->path);
    if (moved)
        ccd_document_show_model(self, moved, CCD_THE_START);
    ccd_document_set_saved_part_text(self, ccd_document_device(self)->text);
}
