#include "app/shell/export/export_form.h"

#include <glib/gi18n-lib.h>

#include "app/shell/byte_order.h"
#include "app/widgets/widgets.h"
#include "base/quantity.h"
#include "device/driver_pins.h"
#include "device/electrical.h"

#define SIGNAL_COLUMNS 3
#define USUAL_WIDTH_PX "1600"
#define USUAL_WIDTH_MM "160"

/* The rows of the lists in export_form.ui. Those for the charts, the colours, the heading and the
 * timescale follow CcdPageCharts, CcdTheme, CcdPageHeading and CcdVcdTimescale. */
typedef enum {
    UNIT_PIXELS,
    UNIT_MILLIMETRES
} Unit;
typedef enum {
    PINS_SENSOR,
    PINS_DRIVER
} PinChoice;
typedef enum {
    SPAN_V,
    SPAN_H,
    SPAN_FRAME,
    SPAN_CURSORS,
    SPAN_TYPED
} SpanChoice;
typedef enum {
    SIGNALS_SLOW,
    SIGNALS_ALL,
    SIGNALS_V,
    SIGNALS_H,
    SIGNALS_TICKED
} SignalChoice;

struct _CcdExportForm {
    GtkBox parent_instance;
    GtkDropDown *format;
    GtkDropDown *pins;
    GtkDropDown *multiple; /* Its row is the multiple, with 0 to have it chosen */
    GtkWidget *page_options;
    GtkDropDown *charts;
    GtkEditable *width;
    GtkDropDown *unit;
    GtkEditable *scale;
    GtkDropDown *colours;
    GtkDropDown *heading;
    GtkCheckButton *fold_v;
    GtkCheckButton *fold_h;
    GtkCheckButton *writes;
    GtkCheckButton *ghost;
    GtkWidget *span_options;
    GtkDropDown *span;
    GtkEditable *from;
    GtkEditable *to;
    GtkDropDown *timescale;
    GtkDropDown *signals;
    GtkGrid *ticks;
    GtkCheckButton *volts;
    CcdViewState *view;
    const CcdDevice *device;  /* Whose signals `ticks` holds */
    gboolean had_driver_pins; /* The view, when the form was last started */
    gboolean filling;         /* The form is changing its own controls */
};

G_DEFINE_FINAL_TYPE(CcdExportForm, ccd_export_form, GTK_TYPE_BOX)

static guint changed_signal;

static const CcdExportFormat *chosen_format(CcdExportForm *self)
{
    gsize count = 0;

    return &ccd_export_formats(&count)[gtk_drop_down_get_selected(self->format)];
}

static gboolean offers_volts(CcdExportForm *self)
{
    return (chosen_format(self)->uses & CCD_EXPORT_USES_VOLTS) &&
           ccd_device_has_circuit(self->device);
}

static gboolean wants_volts(CcdExportForm *self)
{
    return offers_volts(self) && gtk_check_button_get_active(self->volts);
}

/* Volts are those at the sensor's pins. */
static gboolean offers_pins(CcdExportForm *self)
{
    return ccd_export_format_has_pins(chosen_format(self)) && !wants_volts(self);
}

static GtkCheckButton *tick_of(CcdExportForm *self, CcdIndex signal)
{
    return GTK_CHECK_BUTTON(
        gtk_grid_get_child_at(self->ticks, signal % SIGNAL_COLUMNS, signal / SIGNAL_COLUMNS));
}

/* Empty where the choice gives none. A span that holds time 0 starts there, so that the file's
 * times are the chart's. */
static CcdSpan chosen_span(CcdExportForm *self)
{
    const CcdView *view = ccd_view_state_view(self->view);
    const CcdMarker *a = &view->cursors[CCD_CURSOR_A];
    const CcdMarker *b = &view->cursors[CCD_CURSOR_B];
    const SpanChoice choice = gtk_drop_down_get_selected(self->span);
    CcdSpan span = view->charts[choice == SPAN_H ? CCD_CHART_H : CCD_CHART_V].span;

    if (choice == SPAN_FRAME)
        return (CcdSpan){0, ccd_view_state_model(self->view)->first_frame_ticks};
    if (choice == SPAN_CURSORS)
        return a->placed && b->placed ? (CcdSpan){MIN(a->time, b->time), MAX(a->time, b->time)}
                                      : (CcdSpan){0, 0};
    if (span.start < 0 && span.end > 0)
        span.start = 0;
    return span;
}

static void show_time(CcdExportForm *self, GtkEditable *entry, CcdTicks time)
{
    const CcdRaster *raster = ccd_timeline_raster(ccd_view_state_model(self->view)->timeline);
    g_autofree char *text = ccd_format_raster_point(ccd_raster_locate(raster, time).point);

    gtk_editable_set_text(entry, text);
}

/* The rows of the chart that the signals are taken from, or NULL. */
static const CcdChartView *chosen_rows(CcdExportForm *self, const CcdView *view)
{
    const SignalChoice choice = gtk_drop_down_get_selected(self->signals);

    if (choice != SIGNALS_V && choice != SIGNALS_H)
        return NULL;
    return &view->charts[choice == SIGNALS_H ? CCD_CHART_H : CCD_CHART_V];
}

static void show_signals(CcdExportForm *self)
{
    const gboolean all = gtk_drop_down_get_selected(self->signals) == SIGNALS_ALL;
    const CcdChartView *chart = chosen_rows(self, ccd_view_state_view(self->view));
    const CcdDevice *shown = ccd_view_state_model(self->view)->setup->device;

    for (CcdIndex i = 0; i < self->device->signal_count; i++)
        gtk_check_button_set_active(tick_of(self, i),
                                    all || (!chart && !self->device->signals[i].pixel_rate));
    for (CcdIndex i = 0; chart && i < chart->row_count; i++)
        gtk_check_button_set_active(tick_of(self, ccd_driver_pin_of(shown, chart->rows[i])), TRUE);
}

/* Brings the controls that follow others into line. */
static void on_changed(CcdExportForm *self)
{
    if (self->filling || !self->view)
        return;

    const CcdExportUses uses = chosen_format(self)->uses;
    const CcdPageCharts charts = gtk_drop_down_get_selected(self->charts);

    self->filling = TRUE;
    gtk_widget_set_visible(GTK_WIDGET(self->pins), offers_pins(self));
    gtk_widget_set_visible(GTK_WIDGET(self->volts), offers_volts(self));
    gtk_widget_set_visible(GTK_WIDGET(self->multiple), (uses & CCD_EXPORT_USES_MULTIPLE) != 0);
    gtk_widget_set_visible(self->page_options, (uses & CCD_EXPORT_USES_PAGE) != 0);
    gtk_widget_set_visible(self->span_options, (uses & CCD_EXPORT_USES_SPAN) != 0);
    gtk_widget_set_visible(GTK_WIDGET(self->timescale), (uses & CCD_EXPORT_USES_TIMESCALE) != 0);
    gtk_widget_set_sensitive(GTK_WIDGET(self->fold_v), charts != CCD_PAGE_H);
    gtk_widget_set_sensitive(GTK_WIDGET(self->fold_h), charts != CCD_PAGE_V);
    if (gtk_drop_down_get_selected(self->span) != SPAN_TYPED) {
        show_time(self, self->from, chosen_span(self).start);
        show_time(self, self->to, chosen_span(self).end);
    }
    if (gtk_drop_down_get_selected(self->signals) != SIGNALS_TICKED)
        show_signals(self);
    self->filling = FALSE;
    g_signal_emit(self, changed_signal, 0);
}

static void choose_by_hand(CcdExportForm *self, GtkDropDown *list, guint row)
{
    if (self->filling)
        return;
    gtk_drop_down_set_selected(list, row);
    on_changed(self);
}

static void on_span_typed(CcdExportForm *self)
{
    choose_by_hand(self, self->span, SPAN_TYPED);
}

static void on_signal_ticked(CcdExportForm *self)
{
    choose_by_hand(self, self->signals, SIGNALS_TICKED);
}

static void on_unit_changed(CcdExportForm *self)
{
    const Unit unit = gtk_drop_down_get_selected(self->unit);

    gtk_editable_set_text(self->width, unit == UNIT_PIXELS ? USUAL_WIDTH_PX : USUAL_WIDTH_MM);
    on_changed(self);
}

static void take_device(CcdExportForm *self, const CcdDevice *device)
{
    GtkWidget *former = NULL;

    g_clear_pointer(&self->device, ccd_device_unref);
    self->device = ccd_device_ref(device);
    while ((former = gtk_widget_get_first_child(GTK_WIDGET(self->ticks))))
        gtk_grid_remove(self->ticks, former);
    for (CcdIndex i = 0; i < device->signal_count; i++) {
        GtkWidget *tick = gtk_check_button_new_with_label(device->signals[i].name);
        g_signal_connect_swapped(tick, "toggled", G_CALLBACK(on_signal_ticked), self);
        gtk_grid_attach(self->ticks, tick, i % SIGNAL_COLUMNS, i / SIGNAL_COLUMNS, 1, 1);
    }
    gtk_drop_down_set_selected(self->signals, SIGNALS_SLOW);
    gtk_drop_down_set_selected(self->span, SPAN_V);
    gtk_drop_down_set_selected(self->multiple, 0);
}

void ccd_export_form_start(CcdExportForm *self, CcdViewState *view, const CcdExportFormat *format)
{
    const CcdView *shown = ccd_view_state_view(view);
    const CcdDevice *device = ccd_view_state_source(view)->setup->device;
    gsize count = 0;

    self->filling = TRUE;
    g_set_object(&self->view, view);
    /* A choice made here stays, until the charts' own changes. */
    if (device != self->device || shown->driver_pins != self->had_driver_pins)
        gtk_drop_down_set_selected(self->pins, shown->driver_pins ? PINS_DRIVER : PINS_SENSOR);
    self->had_driver_pins = shown->driver_pins;
    if (device != self->device)
        take_device(self, device);
    if (format)
        gtk_drop_down_set_selected(self->format, (guint)(format - ccd_export_formats(&count)));
    gtk_drop_down_set_selected(self->charts, shown->shown);
    gtk_check_button_set_active(self->volts, shown->charts[CCD_CHART_H].in_volts);
    gtk_check_button_set_active(self->fold_v, shown->charts[CCD_CHART_V].folded);
    gtk_check_button_set_active(self->fold_h, shown->charts[CCD_CHART_H].folded);
    gtk_widget_set_visible(GTK_WIDGET(self->ghost),
                           ccd_view_state_reference(view) && !ccd_view_state_extras(view).other);
    self->filling = FALSE;
    on_changed(self);
}

static gboolean blame(const char *option, GError **error)
{
    g_prefix_error(error, "%s: ", option);
    return FALSE;
}

static gboolean refuse(const char *message, GError **error)
{
    g_set_error_literal(error, CCD_ERROR, CCD_ERROR_BAD_VALUE, message);
    return FALSE;
}

static gboolean read_page(CcdExportForm *self, CcdExportRequest *request, GError **error)
{
    CcdPageOptions *page = &request->page;
    const char *width = gtk_editable_get_text(self->width);

    page->charts = gtk_drop_down_get_selected(self->charts);
    page->theme = gtk_drop_down_get_selected(self->colours);
    page->heading = gtk_drop_down_get_selected(self->heading);
    page->lists_writes = gtk_check_button_get_active(self->writes);
    page->spelling = ccd_byte_order();
    page->in_millimetres = gtk_drop_down_get_selected(self->unit) == UNIT_MILLIMETRES;
    request->view.charts[CCD_CHART_V].folded = gtk_check_button_get_active(self->fold_v);
    request->view.charts[CCD_CHART_H].folded = gtk_check_button_get_active(self->fold_h);

    /* A unit that is typed wins over the one that is chosen. */
    if (!ccd_number_parse(width, &page->width, NULL) && !ccd_page_parse_width(width, page, error))
        return blame(_("Width"), error);
    return ccd_number_parse(gtk_editable_get_text(self->scale), &page->scale, error) ||
           blame(_("Scale"), error);
}

static gboolean read_time(GtkEditable *entry, const CcdModel *model, CcdTicks *time, GError **error)
{
    CcdPosition position;

    return ccd_position_parse(gtk_editable_get_text(entry), &position, error) &&
           ccd_timeline_resolve(model->timeline, &position, time, error);
}

static gboolean read_span(CcdExportForm *self, CcdExportRequest *request, GError **error)
{
    CcdSpan *span = &request->span;

    if (gtk_drop_down_get_selected(self->span) != SPAN_TYPED) {
        *span = chosen_span(self);
        return span->end > span->start ||
               refuse(_("Place both cursors on the charts, or choose another span."), error);
    }
    if (!read_time(self->from, request->model, &span->start, error))
        return blame(_("From"), error);
    if (!read_time(self->to, request->model, &span->end, error))
        return blame(_("To"), error);
    return span->end > span->start || refuse(_("The end must be later than the start."), error);
}

static gboolean read_signals(CcdExportForm *self, CcdExportOrder *order, GError **error)
{
    const CcdChartView *chart = chosen_rows(self, &order->request.view);

    for (CcdIndex i = 0; chart && i < chart->row_count; i++)
        ccd_export_order_add_signal(order, chart->rows[i]);
    for (CcdIndex i = 0; !chart && i < self->device->signal_count; i++) {
        if (gtk_check_button_get_active(tick_of(self, i)))
            ccd_export_order_add_signal(order, i);
    }
    return order->signals->len > 0 || refuse(_("Tick at least one signal."), error);
}

CcdExportOrder *ccd_export_form_read(CcdExportForm *self, GError **error)
{
    g_autoptr(CcdExportOrder) order = ccd_export_order_new(self->view);
    CcdExportRequest *request = &order->request;
    const gboolean driver_pins =
        offers_pins(self) && gtk_drop_down_get_selected(self->pins) == PINS_DRIVER;

    request->format = chosen_format(self);
    request->volts = wants_volts(self);
    request->clock_multiple = (gint32)gtk_drop_down_get_selected(self->multiple);
    request->timescale = gtk_drop_down_get_selected(self->timescale);
    if (gtk_check_button_get_active(self->ghost))
        ccd_export_order_add_ghost(order, self->view);
    if (!ccd_export_order_set_pins(order, driver_pins, error)) {
        blame(_("Pins"), error);
        return NULL;
    }
    if ((request->format->uses & CCD_EXPORT_USES_PAGE) && !read_page(self, request, error))
        return NULL;
    if ((request->format->uses & CCD_EXPORT_USES_SPAN) &&
        !(read_span(self, request, error) && read_signals(self, order, error)))
        return NULL;
    if (driver_pins)
        ccd_export_show_driver_pins(request, order->signals);
    return g_steal_pointer(&order);
}

static void ccd_export_form_dispose(GObject *object)
{
    CcdExportForm *self = CCD_EXPORT_FORM(object);

    self->filling = TRUE;
    g_clear_object(&self->view);
    g_clear_pointer(&self->device, ccd_device_unref);
    G_OBJECT_CLASS(ccd_export_form_parent_class)->dispose(object);
}

static void ccd_export_form_class_init(CcdExportFormClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = ccd_export_form_dispose;
    changed_signal = g_signal_new("changed", CCD_TYPE_EXPORT_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
    gtk_widget_class_set_template_from_resource(widget_class, CCD_UI_PATH "shell/export_form.ui");
    gtk_widget_class_bind_template_child(widget_class, CcdExportForm, format);
    gtk_widget_class_bind_template_child(widget_class, CcdExportForm, pins);
    gtk_widget_class_bind_template_child(widget_class, CcdExportForm, multiple);
    gtk_widget_class_bind_template_child(widget_class, CcdExportForm, page_options);
    gtk_widget_class_bind_template_child(widget_class, CcdExportForm, charts);
    gtk_widget_class_bind_template_child(widget_class, CcdExportForm, width);
    gtk_widget_class_bind_template_child(widget_class, CcdExportForm, unit);
    gtk_widget_class_bind_template_child(widget_class, CcdExportForm, scale);
    gtk_widget_class_bind_template_child(widget_class, CcdExportForm, colours);
    gtk_widget_class_bind_template_child(widget_class, CcdExportForm, heading);
    gtk_widget_class_bind_template_child(widget_class, CcdExportForm, fold_v);
    gtk_widget_class_bind_template_child(widget_class, CcdExportForm, fold_h);
    gtk_widget_class_bind_template_child(widget_class, CcdExportForm, ghost);
    gtk_widget_class_bind_template_child(widget_class, CcdExportForm, writes);
    gtk_widget_class_bind_template_child(widget_class, CcdExportForm, span_options);
    gtk_widget_class_bind_template_child(widget_class, CcdExportForm, span);
    gtk_widget_class_bind_template_child(widget_class, CcdExportForm, from);
    gtk_widget_class_bind_template_child(widget_class, CcdExportForm, to);
    gtk_widget_class_bind_template_child(widget_class, CcdExportForm, timescale);
    gtk_widget_class_bind_template_child(widget_class, CcdExportForm, signals);
    gtk_widget_class_bind_template_child(widget_class, CcdExportForm, ticks);
    gtk_widget_class_bind_template_child(widget_class, CcdExportForm, volts);
    gtk_widget_class_bind_template_callback(widget_class, on_changed);
    gtk_widget_class_bind_template_callback(widget_class, on_span_typed);
    gtk_widget_class_bind_template_callback(widget_class, on_unit_changed);
}

static void ccd_export_form_init(CcdExportForm *self)
{
    g_autoptr(GtkStringList) labels = gtk_string_list_new(NULL);
    gsize count = 0;
    const CcdExportFormat *formats = ccd_export_formats(&count);

    gtk_widget_init_template(GTK_WIDGET(self));
    for (gsize i = 0; i < count; i++)
        gtk_string_list_append(labels, _(formats[i].label));
    gtk_drop_down_set_model(self->format, G_LIST_MODEL(labels));

    /* A template cannot name the button inside a list. */
    ccd_widget_set_accessible_name(GTK_WIDGET(self->format), _("Format"));
    ccd_widget_set_accessible_name(GTK_WIDGET(self->pins), _("Pins to export"));
    ccd_widget_set_accessible_name(GTK_WIDGET(self->multiple), _("Clock"));
    ccd_widget_set_accessible_name(GTK_WIDGET(self->charts), _("Charts"));
    ccd_widget_set_accessible_name(GTK_WIDGET(self->unit), _("Unit of width"));
    ccd_widget_set_accessible_name(GTK_WIDGET(self->colours), _("Colours"));
    ccd_widget_set_accessible_name(GTK_WIDGET(self->heading), _("Heading"));
    ccd_widget_set_accessible_name(GTK_WIDGET(self->span), _("Span"));
    ccd_widget_set_accessible_name(GTK_WIDGET(self->timescale), _("Timescale"));
    ccd_widget_set_accessible_name(GTK_WIDGET(self->signals), _("Signals"));
}
