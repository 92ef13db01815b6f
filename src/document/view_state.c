#include "document/view_state_private.h"

#include "chart/pair/pair.h"
#include "chart/view/lighting_file.h"
#include "chart/view/measure.h"
#include "chart/view/navigate.h"
#include "chart/view/pins.h"
#include "chart/view/row_order.h"
#include "chart/view/view_file.h"
#include "document/arrangement.h"
#include "document/part/carry.h"

G_DEFINE_FINAL_TYPE(CcdViewState, ccd_view_state, G_TYPE_OBJECT)

static guint changed_signal;
static guint cursor_moved_signal;
static guint row_wanted_signal;
static guint said_signal;
static guint parameter_wanted_signal;

void ccd_view_state_announce(CcdViewState *self)
{
    g_clear_pointer(&self->remark, g_free);
    g_signal_emit(self, changed_signal, 0);

    gboolean moved = FALSE;
    for (CcdCursor cursor = 0; cursor < CCD_CURSOR_COUNT; cursor++) {
        const CcdMarker *now = &self->view.cursors[cursor];
        CcdMarker *was = &self->announced_cursors[cursor];

        moved = moved || now->placed != was->placed || now->time != was->time;
        *was = *now;
    }
    if (moved)
        g_signal_emit(self, cursor_moved_signal, 0);
}

/* A new reference to the document's model, or to one with the drivers' inputs if it can have them.
 */
static CcdModel *model_to_show(CcdViewState *self, gboolean driver_pins)
{
    CcdModel *model = ccd_document_model(self->document);
    const gboolean is_only_moved =
        driver_pins && self->view.driver_pins && model->timeline == self->source->timeline;
    CcdModel *moved = is_only_moved ? ccd_model_new_at(self->model, model->at, NULL) : NULL;

    if (moved)
        return moved;
    ccd_model_ref(model);
    ccd_model_set_driver_pins(&model, driver_pins, NULL, NULL);
    return model;
}

static void take_model(CcdViewState *self, CcdModel *model)
{
    g_clear_pointer(&self->before_drag, g_free);
    g_clear_pointer(&self->hint, g_free);
    g_clear_pointer(&self->model, ccd_model_unref);
    self->model = ccd_model_ref(model);
    g_clear_pointer(&self->source, ccd_model_unref);
    self->source = ccd_model_ref(ccd_document_model(self->document));
    ccd_document_prepare_driver_pins(self->document, self->view.driver_pins);
    ccd_references_match_pins(self);
    ccd_pair_make_room(&self->view, model, self->other);
    ccd_view_state_announce(self);
}

static void on_document_saved(CcdViewState *self)
{
    self->saved = self->view;
    self->arrows_unsaved = FALSE;
}

static void compare_arrows(CcdViewState *self)
{
    self->arrows_unsaved = !ccd_arrangement_same_measurements(&self->saved, &self->view);
    ccd_document_mark_modified(self->document, self->arrows_unsaved);
}

/* What was worked out for the former part cannot be shown beside another. */
static void forget_part(CcdViewState *self)
{
    ccd_references_forget(self);
    g_clear_pointer(&self->extra_rows, g_array_unref);
}

/* Signals keep their places through a renaming, and otherwise are found by name. */
static void on_part_edited(CcdViewState *self)
{
    g_autoptr(CcdModel) model = model_to_show(self, self->view.driver_pins);
    g_autoptr(CcdSetup) former = ccd_view_state_to_setup(self);

    if (ccd_parts_line_up(self->model->setup->device, model->setup->device))
        ccd_view_carry(&self->view, self->model, model);
    else
        self->view = ccd_view_read(model, former->view, NULL);
    forget_part(self);
    take_model(self, model);
}

static void read_lighting(CcdViewState *self, const char *view, CcdDiagnostics *warnings)
{
    const CcdLighting lighting =
        ccd_lighting_read(view, ccd_document_path(self->document), warnings);

    ccd_thumbnails_set_lighting(self->thumbnails, &lighting);
    ccd_photo_unref(lighting.photo);
    self->chose_lighting = FALSE;
}

static void on_document_replaced(CcdViewState *self, CcdDocument *document)
{
    g_autoptr(CcdModel) model =
        model_to_show(self, ccd_view_text_has_driver_pins(ccd_document_setup(document)->view));

    g_clear_pointer(&self->warnings, ccd_diagnostics_free);
    self->warnings = ccd_diagnostics_new();
    g_free(self->name);
    self->name = ccd_document_name(document);
    forget_part(self);
    self->view = ccd_view_read(model, model->setup->view, self->warnings);
    read_lighting(self, model->setup->view, self->warnings);
    on_document_saved(self);
    take_model(self, model);
}

static void on_document_changed(CcdViewState *self, CcdDocument *document)
{
    if (!ccd_document_is_dragging(document))
        self->drag_has_reference = FALSE;

    g_autofree char *former_name = self->name;
    self->name = ccd_document_name(document);
    if (ccd_document_model(document) == self->source) {
        if (self->other && g_strcmp0(former_name, self->name) != 0)
            ccd_view_state_announce(self);
        return;
    }

    g_autoptr(CcdModel) model = model_to_show(self, self->view.driver_pins);

    ccd_references_follow(self, model);
    ccd_view_carry(&self->view, self->model, model);
    take_model(self, model);
    /* Arrows follow their edges, so undoing an edit may bring them back to their saved places. */
    if (self->arrows_unsaved)
        compare_arrows(self);
}

/* Copies of all that has pins, since the charts are still drawn while these are switched. */
typedef struct {
    gboolean to_driver;
    CcdView view;
    CcdModel *models[4]; /* The view's, then those beside it, which may be NULL */
} PinSwitch;

static gboolean switch_copies(gpointer data, const CcdProgress *progress, GError **error)
{
    PinSwitch *copies = data;
    const double share = 1.0 / G_N_ELEMENTS(copies->models);

    ccd_view_switch_pins(&copies->view, &copies->models[0], copies->to_driver,
                         CCD_PROGRESS_PART(progress, 0, share), NULL);
    for (guint i = 1; i < G_N_ELEMENTS(copies->models); i++)
        ccd_model_set_driver_pins(&copies->models[i], copies->view.driver_pins,
                                  CCD_PROGRESS_PART(progress, i * share, (i + 1) * share), NULL);
    return ccd_progress_update(progress, 1, error);
}

/* Takes up `view` with those pins. FALSE, with nothing changed, if the user cancels. */
static gboolean switch_pins(CcdViewState *self, const CcdView *view, gboolean to_driver)
{
    CcdModel **const own[] = {&self->model, &self->reference, &self->shown_before_edit,
                              &self->other};
    PinSwitch copies = {to_driver, *view, {NULL}};

    for (guint i = 0; i < G_N_ELEMENTS(own); i++)
        copies.models[i] = *own[i] ? ccd_model_ref(*own[i]) : NULL;

    const gboolean is_done = to_driver == self->view.driver_pins
                                 ? switch_copies(&copies, NULL, NULL)
                                 : ccd_document_run(self->document, switch_copies, &copies, NULL);
    for (guint i = 0; i < G_N_ELEMENTS(own); i++) {
        CcdModel *unused = is_done ? *own[i] : copies.models[i];

        if (is_done)
            *own[i] = copies.models[i];
        g_clear_pointer(&unused, ccd_model_unref);
    }
    if (is_done)
        self->view = copies.view;
    if (!self->view.driver_pins) {
        ccd_model_unref(self->model);
        self->model = ccd_model_ref(self->source);
    }
    ccd_document_prepare_driver_pins(self->document, self->view.driver_pins);
    return is_done;
}

/* History is a line, so the setup is again the one that `other` was a view of. */
static void on_view_step(CcdViewState *self, CcdView *other, gboolean *is_cancelled)
{
    const CcdView present = self->view;

    g_clear_pointer(&self->before_drag, g_free);
    *is_cancelled = !switch_pins(self, &present, other->driver_pins);
    if (*is_cancelled)
        return;
    ccd_arrangement_copy(&self->view, other);
    *other = present;
    ccd_view_state_announce(self);
    if (!ccd_arrangement_same_measurements(&self->view, other))
        compare_arrows(self);
}

static void ccd_view_state_finalize(GObject *object)
{
    CcdViewState *self = CCD_VIEW_STATE(object);

    ccd_references_forget(self);
    g_free(self->hint);
    g_clear_pointer(&self->other, ccd_model_unref);
    g_free(self->other_name);
    g_free(self->name);
    ccd_thumbnails_free(self->thumbnails);
    ccd_model_unref(self->model);
    ccd_model_unref(self->source);
    g_object_unref(self->document);
    g_clear_pointer(&self->extra_rows, g_array_unref);
    g_free(self->before_drag);
    g_free(self->remark);
    ccd_diagnostics_free(self->warnings);
    G_OBJECT_CLASS(ccd_view_state_parent_class)->finalize(object);
}

static guint plain_signal_new(const char *name)
{
    return g_signal_new(name, CCD_TYPE_VIEW_STATE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                        G_TYPE_NONE, 0);
}

static void ccd_view_state_class_init(CcdViewStateClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ccd_view_state_finalize;
    changed_signal = plain_signal_new("changed");
    cursor_moved_signal = plain_signal_new("cursor-moved");
    row_wanted_signal = plain_signal_new("row-wanted");
    said_signal = plain_signal_new("said");
    parameter_wanted_signal =
        g_signal_new("parameter-wanted", CCD_TYPE_VIEW_STATE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                     NULL, G_TYPE_NONE, 1, G_TYPE_INT);
}

static void ccd_view_state_init(CcdViewState *self)
{
    self->thumbnails = ccd_thumbnails_new();
}

CcdViewState *ccd_view_state_new(CcdDocument *document)
{
    CcdViewState *self = g_object_new(CCD_TYPE_VIEW_STATE, NULL);

    self->document = g_object_ref(document);
    g_signal_connect_object(document, "replaced::part", G_CALLBACK(on_part_edited), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "replaced::whole", G_CALLBACK(on_document_replaced), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "changed", G_CALLBACK(on_document_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "saved", G_CALLBACK(on_document_saved), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "view-step", G_CALLBACK(on_view_step), self,
                            G_CONNECT_SWAPPED);
    on_document_replaced(self, document);
    return self;
}

const CcdView *ccd_view_state_view(CcdViewState *self)
{
    return &self->view;
}

CcdModel *ccd_view_state_model(CcdViewState *self)
{
    return self->model;
}

CcdModel *ccd_view_state_source(CcdViewState *self)
{
    return self->source;
}

static void record_step(CcdViewState *self, const CcdView *former)
{
    const gboolean measured = !ccd_arrangement_same_measurements(former, &self->view);

    if (measured || !ccd_arrangement_same_rows(former, &self->view))
        ccd_document_record_view_step(self->document, g_memdup2(former, sizeof *former));
    if (measured)
        compare_arrows(self);
}

void ccd_view_state_begin_drag(CcdViewState *self)
{
    g_free(self->before_drag);
    self->before_drag = g_memdup2(&self->view, sizeof self->view);
}

void ccd_view_state_end_drag(CcdViewState *self)
{
    g_autofree CcdView *former = g_steal_pointer(&self->before_drag);

    if (former)
        record_step(self, former);
}

void ccd_view_state_set(CcdViewState *self, const CcdView *view)
{
    if (ccd_view_equal(&self->view, view))
        return;

    const CcdView former = self->view;
    /* Volts are those at the sensor's pins, so asking for them brings those back. */
    const gboolean asks_for_volts =
        view->charts[CCD_CHART_H].in_volts && !former.charts[CCD_CHART_H].in_volts;

    if (!switch_pins(self, view, view->driver_pins && !asks_for_volts))
        return;
    ccd_view_state_announce(self);
    if (!self->before_drag)
        record_step(self, &former);
    if (former.signal != self->view.signal)
        g_signal_emit(self, row_wanted_signal, 0);
}

void ccd_view_state_set_text(CcdViewState *self, const char *text)
{
    switch_pins(self, &self->view, ccd_view_text_has_driver_pins(text));
    read_lighting(self, text, NULL);

    const CcdView view = ccd_view_read(self->model, text, NULL);

    ccd_view_state_announce(self);
    ccd_view_state_set(self, &view);
}

void ccd_view_state_go_to(CcdViewState *self, CcdTicks time, CcdIndex signal)
{
    CcdView view = self->view;

    if (signal != CCD_NONE) {
        view.signal = signal;
        if (ccd_view_find_row(&view, CCD_CHART_H, signal) == CCD_NONE)
            ccd_view_show_row(&view, self->model, CCD_CHART_H, signal);
    }
    view.cursors[CCD_CURSOR_A] = ccd_marker_at(self->model, signal, time);
    ccd_view_reveal(&view, self->model, time);
    ccd_view_state_set(self, &view);
    g_signal_emit(self, row_wanted_signal, 0);
}

void ccd_view_state_set_extra_rows(CcdViewState *self, GArray *rows)
{
    g_autoptr(GArray) former = self->extra_rows;

    self->extra_rows = rows ? g_array_ref(rows) : NULL;
    if (rows || former)
        ccd_view_state_announce(self);
}

void ccd_view_state_set_lighting(CcdViewState *self, const CcdLighting *lighting)
{
    ccd_thumbnails_set_lighting(self->thumbnails, lighting);
    self->chose_lighting = TRUE;
    ccd_view_state_announce(self);
}

CcdExtras ccd_view_state_extras(CcdViewState *self)
{
    CcdExtras extras = {.reference = self->reference,
                        .other = self->other,
                        .thumbnails = self->thumbnails,
                        .names = {self->name, self->other_name},
                        .before_drag =
                            self->drag_has_reference && ccd_document_is_dragging(self->document)
                                ? self->shown_before_edit
                                : NULL};

    if (self->extra_rows && self->extra_rows->len > 0) {
        extras.rows = &g_array_index(self->extra_rows, CcdCapturedTrace, 0);
        extras.row_count = self->extra_rows->len;
    }
    return extras;
}

CcdDocument *ccd_view_state_document(CcdViewState *self)
{
    return self->document;
}

CcdChart ccd_view_state_chart(CcdViewState *self)
{
    return self->chart;
}

void ccd_view_state_set_chart(CcdViewState *self, CcdChart chart)
{
    if (chart == self->chart)
        return;
    self->chart = chart;
    ccd_view_state_announce(self);
}

void ccd_view_state_set_hint(CcdViewState *self, const char *hint)
{
    g_free(self->hint);
    self->hint = g_strdup(hint);
    g_signal_emit(self, said_signal, 0);
}

const char *ccd_view_state_hint(CcdViewState *self)
{
    return self->hint;
}

void ccd_view_state_say(CcdViewState *self, const char *remark)
{
    g_free(self->remark);
    self->remark = g_utf8_make_valid(remark, -1);
    g_signal_emit(self, said_signal, 0);
}

const char *ccd_view_state_remark(CcdViewState *self)
{
    return self->remark;
}

void ccd_view_state_want_parameter(CcdViewState *self, CcdIndex parameter)
{
    g_signal_emit(self, parameter_wanted_signal, 0, (gint)parameter);
}

const CcdDiagnostics *ccd_view_state_warnings(CcdViewState *self)
{
    return self->warnings;
}

CcdSetup *ccd_view_state_to_setup(CcdViewState *self)
{
    CcdSetup *setup = ccd_setup_copy(self->source->setup);
    CcdView view = self->view;
    g_autofree char *former = setup->view;
    g_autofree char *lit =
        self->chose_lighting ? ccd_lighting_write(ccd_thumbnails_lighting(self->thumbnails), former)
                             : NULL;

    ccd_pair_make_room(&view, self->model, NULL);
    setup->view = ccd_view_write(&view, self->model, lit ? lit : former);
    return setup;
}
