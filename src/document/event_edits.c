#include "document/event_edits.h"

#include "base/decimal.h"
#include "device/word.h"
#include "document/moment.h"

#define NANOSECONDS_PER_SECOND 1000000000
#define WIDTH_STEPS_PER_SECOND 10000

static CcdIndex first_setting(CcdEventKind kind, const CcdDevice *device)
{
    /* An input that acts when low is a trigger or a reset, and so the likeliest to be pulsed. */
    for (CcdIndex i = 0; i < device->signal_count && kind == CCD_EVENT_PULSE; i++)
        if (device->signals[i].follows != CCD_NONE && device->signals[i].active == 0)
            return device->signals[i].follows;
    for (CcdIndex i = 0; i < device->setting_count; i++)
        if ((device->settings[i].kind == CCD_SETTING_PIN) == (kind != CCD_EVENT_WRITE))
            return i;
    return CCD_NONE;
}

gboolean ccd_event_kind_suits(CcdEventKind kind, const CcdDevice *device)
{
    return kind == CCD_EVENT_WORD ? device->word_count > 0
                                  : first_setting(kind, device) != CCD_NONE;
}

/* A round time of over a line, so that a pin which is sampled once a line is seen. */
static CcdSeconds pulse_width(const CcdFigures *figures)
{
    const double line_s = figures->shape.clocks_per_line / figures->pixel_clock_hz;
    CcdSeconds width = {0, 1};

    ccd_seconds_reduce((gint64)(1.5 * line_s * WIDTH_STEPS_PER_SECOND) + 1, WIDTH_STEPS_PER_SECOND,
                       &width);
    return width;
}

CcdEvent *ccd_event_draft(CcdEventKind kind, const CcdModel *model, CcdTicks time)
{
    const gint32 *values = ccd_timeline_values_at(model->timeline, time);
    CcdEvent *event = ccd_event_new(kind == CCD_EVENT_WORD ? 0 : 1);

    event->at.point = ccd_raster_locate(ccd_timeline_raster(model->timeline), time).point;
    if (kind == CCD_EVENT_WORD) {
        event->has_word = TRUE;
        event->word = ccd_word_encode(model->setup->parameters, 0, values);
        return event;
    }

    const CcdIndex setting = first_setting(kind, model->setup->device);
    event->assignments[0] =
        (CcdAssignment){setting, kind == CCD_EVENT_WRITE ? values[setting] : !values[setting]};
    event->has_width = kind == CCD_EVENT_PULSE;
    event->width = pulse_width(&model->figures);
    return event;
}

/* Takes out `removed` events at `index`, and puts `event` there if it is not NULL. */
typedef struct {
    guint index;
    guint removed;
    CcdEvent *event;
} Splice;

static gboolean splice(CcdSetup *setup, gconstpointer data, GError **error)
{
    const Splice *edit = data;

    g_ptr_array_remove_range(setup->events, edit->index, edit->removed);
    if (!edit->event)
        return TRUE;
    if (!ccd_event_check(edit->event, setup->device, error) || !ccd_moment_check_room(setup, error))
        return FALSE;
    g_ptr_array_insert(setup->events, (gint)edit->index, ccd_event_ref(edit->event));
    return TRUE;
}

static guint place_for(const CcdModel *model, const CcdEvent *event)
{
    guint index = model->setup->events->len;
    CcdTicks time = 0;

    if (ccd_timeline_resolve(model->timeline, &event->at, &time, NULL))
        while (index > 0 && ccd_timeline_outcome(model->timeline, index - 1)->sent > time)
            index--;
    return index;
}

gint ccd_document_put_event(CcdDocument *document, const CcdEvent *former, CcdEvent *event,
                            GError **error)
{
    const CcdModel *model = ccd_document_model(document);
    Splice edit = {.removed = 1, .event = event};

    if (!g_ptr_array_find(model->setup->events, former, &edit.index))
        edit = (Splice){.index = place_for(model, event), .event = event};
    return ccd_document_edit(document, splice, &edit, error) ? (gint)edit.index : -1;
}

gboolean ccd_document_remove_event(CcdDocument *document, guint index, GError **error)
{
    const Splice edit = {.index = index, .removed = 1};

    return ccd_document_edit(document, splice, &edit, error);
}

static gboolean swap(CcdSetup *setup, gconstpointer data, G_GNUC_UNUSED GError **error)
{
    const guint *pair = data;
    gpointer first = setup->events->pdata[pair[0]];

    setup->events->pdata[pair[0]] = setup->events->pdata[pair[1]];
    setup->events->pdata[pair[1]] = first;
    return TRUE;
}

gboolean ccd_document_swap_events(CcdDocument *document, guint first, guint second, GError **error)
{
    const guint pair[] = {first, second};

    return ccd_document_edit(document, swap, pair, error);
}

gboolean ccd_document_shift_event(CcdDocument *document, guint index, int fields, GError **error)
{
    const CcdModel *model = ccd_document_model(document);
    const CcdRaster *raster = ccd_timeline_raster(model->timeline);
    g_autoptr(CcdEvent) event = ccd_event_copy(model->setup->events->pdata[index]);
    const Splice edit = {index, 1, event};

    if (event->at.kind == CCD_POSITION_RASTER) {
        event->at.point.field += fields;
    } else {
        const CcdRasterPlace place =
            ccd_raster_locate(raster, ccd_timeline_outcome(model->timeline, index)->sent);
        const CcdRasterPoint point = {place.point.field + fields, place.point.line,
                                      place.point.clock};
        const gint64 nanoseconds =
            ccd_scale(ccd_raster_time(raster, point) + place.past_clock, NANOSECONDS_PER_SECOND,
                      model->figures.ticks_per_second);
        ccd_seconds_reduce(nanoseconds, NANOSECONDS_PER_SECOND, &event->at.seconds);
    }
    return ccd_document_edit(document, splice, &edit, error);
}
