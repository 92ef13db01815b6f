#include "app/view/view_state.h"

#include "render/view_file.h"

struct _CcdViewState {
    GObject parent_instance;
    CcdModel *model;
    CcdView view;
    CcdDiagnostics *warnings;
};

G_DEFINE_FINAL_TYPE(CcdViewState, ccd_view_state, G_TYPE_OBJECT)

static guint changed_signal;
static guint parameter_wanted_signal;

static void take_model(CcdViewState *self, CcdModel *model)
{
    g_clear_pointer(&self->model, ccd_model_unref);
    self->model = ccd_model_ref(model);
    g_signal_emit(self, changed_signal, 0);
}

static void on_document_replaced(CcdViewState *self, CcdDocument *document)
{
    CcdModel *model = ccd_document_model(document);

    g_clear_pointer(&self->warnings, ccd_diagnostics_free);
    self->warnings = ccd_diagnostics_new();
    self->view = ccd_view_read(model, model->setup->view, self->warnings);
    take_model(self, model);
}

static void on_document_changed(CcdViewState *self, CcdDocument *document)
{
    CcdModel *model = ccd_document_model(document);

    if (model == self->model)
        return;
    ccd_view_carry(&self->view, self->model, model);
    take_model(self, model);
}

static void ccd_view_state_finalize(GObject *object)
{
    CcdViewState *self = CCD_VIEW_STATE(object);

    ccd_model_unref(self->model);
    ccd_diagnostics_free(self->warnings);
    G_OBJECT_CLASS(ccd_view_state_parent_class)->finalize(object);
}

static void ccd_view_state_class_init(CcdViewStateClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ccd_view_state_finalize;
    changed_signal = g_signal_new("changed", CCD_TYPE_VIEW_STATE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
    parameter_wanted_signal =
        g_signal_new("parameter-wanted", CCD_TYPE_VIEW_STATE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                     NULL, G_TYPE_NONE, 1, G_TYPE_INT);
}

static void ccd_view_state_init(G_GNUC_UNUSED CcdViewState *self)
{
}

CcdViewState *ccd_view_state_new(CcdDocument *document)
{
    CcdViewState *self = g_object_new(CCD_TYPE_VIEW_STATE, NULL);

    g_signal_connect_object(document, "replaced", G_CALLBACK(on_document_replaced), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "changed", G_CALLBACK(on_document_changed), self,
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

void ccd_view_state_set(CcdViewState *self, const CcdView *view)
{
    if (ccd_view_equal(&self->view, view))
        return;
    self->view = *view;
    g_signal_emit(self, changed_signal, 0);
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
    CcdSetup *setup = ccd_setup_copy(self->model->setup);

    g_free(setup->view);
    setup->view = ccd_view_write(&self->view, self->model, self->model->setup->view);
    return setup;
}
