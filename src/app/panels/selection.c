#include "app/panels/selection.h"

#include "chart/view/navigate.h"

typedef struct {
    CcdDocument *document;
    CcdViewState *view;
    const CcdModel *model; /* These three as last seen, to tell which side has moved */
    gint view_event;
    gboolean was_pointed;
    gboolean just_opened;
} Link;

static void on_view_changed(Link *link)
{
    const gint event = ccd_view_state_view(link->view)->event;

    /* While the view is being carried to a new model, the document has the last word. */
    if (event == link->view_event || ccd_view_state_source(link->view) != link->model)
        return;
    link->view_event = event;
    if (event != CCD_NO_EVENT)
        ccd_document_point_at_event(link->document, (guint)event);
    else
        ccd_document_point_at_start(link->document);
}

static void point_at_saved_exposure(Link *link)
{
    const CcdTicks start = ccd_view_state_view(link->view)->exposure.start;

    link->just_opened = FALSE;
    if (start > 0)
        ccd_document_point_at(link->document, start);
}

static void on_document_changed(Link *link)
{
    CcdView view = *ccd_view_state_view(link->view);
    const gboolean pointed = ccd_document_is_pointed(link->document);

    link->model = ccd_document_model(link->document);
    view.event = link->view_event = ccd_document_pointed_event(link->document);
    if (view.event != CCD_NO_EVENT || (link->was_pointed && !pointed))
        view.exposure = (CcdSpan){0, 0};
    link->was_pointed = pointed;
    ccd_view_state_set(link->view, &view);
    if (link->just_opened)
        point_at_saved_exposure(link);
}

/* "changed" follows, once every listener has let go of the former document. */
static void on_document_replaced(Link *link)
{
    link->was_pointed = FALSE;
    link->just_opened = TRUE;
}

static void unlink_document(gpointer data)
{
    Link *link = data;

    g_signal_handlers_disconnect_by_data(link->document, link);
    g_object_unref(link->document);
    g_free(link);
}

void ccd_selection_link(CcdDocument *document, CcdViewState *view)
{
    Link *link = g_new(Link, 1);

    *link = (Link){.document = g_object_ref(document),
                   .view = view,
                   .model = ccd_document_model(document),
                   .view_event = CCD_NO_EVENT};
    g_object_set_data_full(G_OBJECT(view), "ccd-selection-link", link, unlink_document);
    g_signal_connect_swapped(view, "changed", G_CALLBACK(on_view_changed), link);
    g_signal_connect_swapped(document, "changed", G_CALLBACK(on_document_changed), link);
    g_signal_connect_swapped(document, "replaced", G_CALLBACK(on_document_replaced), link);
    point_at_saved_exposure(link);
}

void ccd_selection_pick_event(CcdDocument *document, CcdViewState *view, guint event)
{
    ccd_document_point_at_event(document, event);

    CcdView picked = *ccd_view_state_view(view);
    ccd_view_select_event(&picked, ccd_view_state_model(view), event);
    ccd_view_state_set(view, &picked);
}

void ccd_selection_pick_exposure(CcdDocument *document, CcdViewState *view, CcdSpan exposure)
{
    CcdView picked = *ccd_view_state_view(view);
    const CcdTicks moment = ccd_view_select_exposure(&picked, ccd_view_state_model(view), exposure);

    ccd_view_state_set(view, &picked);
    ccd_document_point_at(document, moment);
}

CcdTicks ccd_selection_time_for_event(CcdViewState *state)
{
    const CcdModel *model = ccd_view_state_model(state);
    const CcdView *view = ccd_view_state_view(state);
    const CcdRaster *raster = ccd_timeline_raster(model->timeline);
    const guint count = model->setup->events->len;
    CcdTicks start = 0;

    if (view->cursors[CCD_CURSOR_A].placed && view->cursors[CCD_CURSOR_A].time >= 0)
        return view->cursors[CCD_CURSOR_A].time;
    if (count > 0)
        start = ccd_raster_locate(raster, ccd_timeline_outcome(model->timeline, count - 1)->sent)
                    .field.end;

    const CcdRasterPlace place = ccd_raster_locate(raster, start);
    return ccd_raster_time(raster,
                           (CcdRasterPoint){place.point.field, place.shape->full_lines / 2, 0});
}
