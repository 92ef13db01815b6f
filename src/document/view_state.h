/* How the document is being looked at. It follows the document from model to model.
 *
 * Signal "changed", with no arguments: the view, or the model that it shows, is different.
 * Signal "cursor-moved", with no arguments: after a "changed" that moved, placed or removed a
 * cursor. Signal "row-wanted", with no arguments: after a "changed", the selected row should be in
 * sight. Signal "said", with no arguments: there is a new remark or hint. Signal
 * "parameter-wanted", with its index as a gint: the user asked to see a parameter. */
#pragma once

#include "analysis/edit/summary.h"
#include "chart/extras.h"
#include "document/document.h"

#define CCD_TYPE_VIEW_STATE (ccd_view_state_get_type())
G_DECLARE_FINAL_TYPE(CcdViewState, ccd_view_state, CCD, VIEW_STATE, GObject)

/* Make it before anything else listens to the document, so that it is the first to hear. */
CcdViewState *ccd_view_state_new(CcdDocument *document);

/* The view, and the model that its ticks and signals belong to. That is the document's, unless the
 * view shows the drivers' inputs. Then the source is the document's model that it was made from. */
const CcdView *ccd_view_state_view(CcdViewState *self);
CcdModel *ccd_view_state_model(CcdViewState *self);
CcdModel *ccd_view_state_source(CcdViewState *self);

/* To change the view: copy it, change the copy with chart/view/view.h, and set that. A change to
 * the rows or the kept measurements is a step to undo, and the latter are unsaved work.
 * Changing only `driver_pins` is enough: the model and the rows follow. */
void ccd_view_state_set(CcdViewState *self, const CcdView *view);

/* The same for a view's text, which may be NULL. */
void ccd_view_state_set_text(CcdViewState *self, const char *text);

/* The changes to the rows between these two are undone as one step. */
void ccd_view_state_begin_drag(CcdViewState *self);
void ccd_view_state_end_drag(CcdViewState *self);

/* Puts cursor A there and brings it into sight in both charts. Unless `signal` is CCD_NONE, it is
 * selected, and gets a row in the H-rate chart if it has none. */
void ccd_view_state_go_to(CcdViewState *self, CcdTicks time, CcdIndex signal);

/* Rows from elsewhere, such as a capture's: a GArray of CcdCapturedTrace, or NULL for none. A
 * reference is held, so give the array a clear function that releases what each row points to. They
 * go when the document is replaced. Set them again when the model changes, or when they do. */
void ccd_view_state_set_extra_rows(CcdViewState *self, GArray *rows);

/* Those rows and the ghost, for a layout. It lasts until the next "changed". */
CcdExtras ccd_view_state_extras(CcdViewState *self);

/* For every picture that the window shows. The extras' thumbnails have the one in force. */
void ccd_view_state_set_lighting(CcdViewState *self, const CcdLighting *lighting);

CcdDocument *ccd_view_state_document(CcdViewState *self);

/* The chart that keys and menus act on. */
CcdChart ccd_view_state_chart(CcdViewState *self);
void ccd_view_state_set_chart(CcdViewState *self, CcdChart chart);

/* What the ghost shows: the pinned model, or else the one before the last change. May be NULL. */
const CcdModel *ccd_view_state_reference(CcdViewState *self);
gboolean ccd_view_state_is_pinned(CcdViewState *self);
void ccd_view_state_pin_reference(CcdViewState *self);
void ccd_view_state_clear_reference(CcdViewState *self);

/* Sets another setup, of any part, beside the document; or none, for NULL. It stays when the
 * document is replaced, and is in the extras. */
void ccd_view_state_compare(CcdViewState *self, CcdModel *other, const char *name);
void ccd_view_state_compare_with_reference(CcdViewState *self);

/* What the last edit changed; a whole drag is one edit. It is worked out when first asked for, and
 * lasts until the next "changed". Its sentence is NULL when there is nothing to tell. */
const CcdEditSummary *ccd_view_state_last_edit(CcdViewState *self);
void ccd_view_state_forget_last_edit(CcdViewState *self);

/* Reveals the row that shows that edit best, and goes to the place. */
void ccd_view_state_show_last_edit(CcdViewState *self);

/* What an edit would do, or NULL. It lasts until the model changes. */
void ccd_view_state_set_hint(CcdViewState *self, const char *hint);
const char *ccd_view_state_hint(CcdViewState *self);

/* A few words on what a command did, or why it did nothing. They last until the next "changed". */
void ccd_view_state_say(CcdViewState *self, const char *remark);
const char *ccd_view_state_remark(CcdViewState *self);

void ccd_view_state_want_parameter(CcdViewState *self, CcdIndex parameter);

/* What was wrong with the view that the document came with. */
const CcdDiagnostics *ccd_view_state_warnings(CcdViewState *self);

/* A copy of the document's setup that holds this view, for saving. */
CcdSetup *ccd_view_state_to_setup(CcdViewState *self);
