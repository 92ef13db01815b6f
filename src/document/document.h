/* What the user is working on: a setup with all that follows from it, its file and its history.
 * It knows no widget and no view.
 *
 * Signals, none with arguments:
 *   "replaced"  Indices into the part are void. "changed" follows. With the detail "whole", another
 *               document took its place; with "part", its own part was edited.
 *   "saved"     It has been written to its file. "changed" follows.
 *   "changed"   The model, its moment, the path, the history or the modified state is different. */
#pragma once

#include <glib-object.h>

#include "analysis/model.h"

#define CCD_TYPE_DOCUMENT (ccd_document_get_type())
G_DECLARE_FINAL_TYPE(CcdDocument, ccd_document, CCD, DOCUMENT, GObject)

/* Copies `setup`. Fails as ccd_model_new() does. */
CcdDocument *ccd_document_new(const CcdSetup *setup, GError **error);

/* From this many events on, making a model can take long enough to freeze a window. */
#define CCD_LONG_SEQUENCE_EVENTS 1000

/* Has `work` done, and returns only when it is over. It may keep a window alive meanwhile, but must
 * let no edit through. */
typedef gboolean (*CcdDocumentRunner)(gpointer runner_data, CcdWorkFunc work, gpointer data,
                                      GError **error);
void ccd_document_set_runner(CcdDocument *self, CcdDocumentRunner run, gpointer data);

/* As ccd_model_new(), but through the runner for a long sequence. Every change makes its model so,
 * and one that is cancelled fails with CCD_ERROR_CANCELLED. */
CcdModel *ccd_document_build_model(CcdDocument *self, const CcdSetup *setup, const CcdPosition *at,
                                   GError **error);

/* For other work whose time follows the length of its sequence. */
gboolean ccd_document_run(CcdDocument *self, CcdWorkFunc work, gpointer data, GError **error);

/* Whether a change also makes the model with the drivers' inputs, which the view will need. */
void ccd_document_prepare_driver_pins(CcdDocument *self, gboolean wanted);

/* Whether its sequence is so long that no model should be made unasked, as for a tooltip. */
gboolean ccd_document_is_slow(CcdDocument *self);

/* These last until the next change; take a reference to the model to keep it. */
CcdModel *ccd_document_model(CcdDocument *self);
const CcdSetup *ccd_document_setup(CcdDocument *self);
const CcdDevice *ccd_document_device(CcdDocument *self);

/* The settings at the moment pointed at, or else those that it starts with. */
const gint32 *ccd_document_values(CcdDocument *self);

/* NULL until it has a file. */
const char *ccd_document_path(CcdDocument *self);

/* Its file's name, or else its title, for people. The caller frees it. */
char *ccd_document_name(CcdDocument *self);

/* Whether it differs from what was last opened or saved: in either file, or in that one. */
gboolean ccd_document_is_modified(CcdDocument *self);
gboolean ccd_document_settings_are_modified(CcdDocument *self);
gboolean ccd_document_part_is_modified(CcdDocument *self);

/* For work that is saved but is no part of the setup, such as a kept measurement. */
void ccd_document_mark_modified(CcdDocument *self, gboolean modified);

/* Starts afresh, with no history. `path` may be NULL. On failure nothing changes. */
gboolean ccd_document_replace(CcdDocument *self, const CcdSetup *setup, const char *path,
                              GError **error);

/* The same with a model at time 0, whose reference it takes. */
void ccd_document_replace_model(CcdDocument *self, CcdModel *model, const char *path);

/* Records that the present setup is now in that file. */
void ccd_document_mark_saved(CcdDocument *self, const char *path);

/* Changes `setup`, which is a copy. */
typedef gboolean (*CcdEditFunc)(CcdSetup *setup, gconstpointer data, GError **error);

/* Every edit comes through here. If `edit` fails, or its result cannot be modelled, the document
 * stays as it was. An edit that changes nothing leaves no step to undo. */
gboolean ccd_document_edit(CcdDocument *self, CcdEditFunc edit, gconstpointer data, GError **error);

/* The same for an `edit` that makes timelines itself. It goes through the runner too. */
gboolean ccd_document_edit_at_length(CcdDocument *self, CcdEditFunc edit, gconstpointer data,
                                     GError **error);

/* Change the settings at the moment pointed at: in ccd_document_edited_event() if there is one, and
 * otherwise at the start. `values` has one entry for each setting. */
gboolean ccd_document_set(CcdDocument *self, CcdIndex setting, gint64 value, GError **error);
gboolean ccd_document_set_values(CcdDocument *self, const gint32 *values, GError **error);

/* The model that ccd_document_set() would lead to. The document stays as it is. */
CcdModel *ccd_document_try(CcdDocument *self, CcdIndex setting, gint64 value, GError **error);

/* Makes the value the user's. `source` may be NULL. */
gboolean ccd_document_set_parameter(CcdDocument *self, CcdIndex parameter, double value,
                                    const char *source, GError **error);

/* The text of the part's device file, as it is being edited. While it has mistakes, the device is
 * that of the last text that had none. */
const char *ccd_document_part_text(CcdDocument *self);

/* A line for each, as ccd_device_file_parse() gives them; or NULL. */
const char *ccd_document_part_mistakes(CcdDocument *self);

/* For a part of the user's own. Reads it again from `text`, and carries the setup over by name. The
 * first refuses a text with mistakes. The second keeps it, so that it can be mended. */
gboolean ccd_document_edit_part(CcdDocument *self, const char *text, GError **error);
void ccd_document_type_part(CcdDocument *self, const char *text);

/* What the device file held when it was last read or written; NULL for a part that has no file yet.
 */
const char *ccd_document_saved_part_text(CcdDocument *self);
void ccd_document_set_saved_part_text(CcdDocument *self, const char *text);

/* Records that the part, which has no mistakes, is now in the file at this absolute path. */
void ccd_document_mark_part_saved(CcdDocument *self, const char *path);

/* Point the model, and so the figures and the registers, at a moment. This is no edit. Through
 * edits a time keeps its FIELD:LINE:CLOCK, and an event is followed to where it takes effect until
 * it is removed. A moment whose settings cannot be modelled is not taken. */
void ccd_document_point_at(CcdDocument *self, CcdTicks time);
void ccd_document_point_at_event(CcdDocument *self, guint event);
void ccd_document_point_at_start(CcdDocument *self);
gboolean ccd_document_is_pointed(CcdDocument *self);

/* The event pointed at, or -1. */
gint ccd_document_pointed_event(CcdDocument *self);

/* That event, or else the last to take effect by the time pointed at, or else -1. */
gint ccd_document_edited_event(CcdDocument *self);

/* Calls `changed(listener)` after each change, until the listener dies or the document is replaced.
 * For objects that hold indices into one part, and may outlive their place in the window. */
void ccd_document_follow(CcdDocument *self, GCallback changed, gpointer listener);

/* The edits between these two are undone as one step. */
void ccd_document_begin_drag(CcdDocument *self);
void ccd_document_end_drag(CcdDocument *self);
gboolean ccd_document_is_dragging(CcdDocument *self);

/* A step that leaves the setup alone, such as hiding a row. Takes `view_step`, which g_free()
 * frees. To undo or redo it, the signal "view-step" hands it back, for its maker to swap with the
 * present. A second argument points to a gboolean, which the maker sets if the user cancels. */
void ccd_document_record_view_step(CcdDocument *self, gpointer view_step);

gboolean ccd_document_can_undo(CcdDocument *self);
gboolean ccd_document_can_redo(CcdDocument *self);
void ccd_document_undo(CcdDocument *self);
void ccd_document_redo(CcdDocument *self);
