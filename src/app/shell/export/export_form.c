#include "app/shell/export/export_form.h"

#include <glib/gi18n-lib.h>

#include "app/shell/byte_order.h"
#include "app/widgets/widgets.h"
#include "base/quantity.h"
#include "chart/view/times.h"
#include "device/driver_pins.h"
#include "device/electrical.h"

#define SIGNAL_COLUMNS 3
#define CAPTION_CHARS 9
#define ENTRY_CHARS 6
#define MAX_CHOICES 9
#define USUAL_WIDTH_PX "1600"
#define USUAL_WIDTH_MM "160"

/* The rows of the lists below. Those for the charts, the colours, the heading and the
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

typedef enum {
    FORMAT,
    PINS,
    MULTIPLE,
    CHARTS,
    WIDTH,
    UNIT,
    SCALE,
    COLOURS,
    HEADING,
    FOLD_V,
    FOLD_H,
    GHOST,
    WRITES,
    SPAN,
    FROM,
    TO,
    TIMESCALE,
    VOLTS,
    SIGNALS,
    OPTION_COUNT,
} Option;

#define PAGE CCD_EXPORT_USES_PAGE
#define DATA CCD_EXPORT_USES_SPAN
#define TIME_HELP N_("A time, such as 4 ms or 1/250, or FIELD:LINE:CLOCK")

/* From the top. One with choices is a list, one with a text an entry, and any other a tick. */
static const struct {
    CcdExportUses uses;  /* It is shown for the formats that read this, or for all */
    const char *caption; /* May be NULL */
    const char *name;    /* If that is not its caption */
    const char *help;
    const char *text;
    const char *choices[MAX_CHOICES + 1];
} options[OPTION_COUNT] = {
    [FORMAT] = {.caption = N_("Format")},
    [PINS] =
        {0, N_("Pins"), N_("Pins to export"),
         N_("An FPGA drives the inputs of the inverting drivers, such as XV1, XSG1A and XSUB."),
         .choices = {N_("The sensor’s"), N_("The drivers’ inputs")}},
    [MULTIPLE] = {CCD_EXPORT_USES_MULTIPLE, N_("Clock"),
                  .help = N_("The module’s clock, as a multiple of the oscillator"),
                  .choices = {N_("Least that holds every edge"), "1 ×", "2 ×", "3 ×", "4 ×", "5 ×",
                              "6 ×", "7 ×", "8 ×"}},
    [CHARTS] = {PAGE, N_("Charts"), .choices = {N_("Both"), N_("V rate"), N_("H rate")}},
    [WIDTH] = {PAGE, N_("Width"), .text = USUAL_WIDTH_PX},
    [UNIT] = {PAGE, .name = N_("Unit of width"), .choices = {N_("pixels"), N_("millimetres")}},
    [SCALE] =
        {PAGE, N_("Scale"), .text = "1",
         .help =
             N_("Enlarges the whole picture. A width in millimetres stays, and gets more dots.")},
    [COLOURS] = {PAGE, N_("Colours"), .choices = {N_("Light"), N_("Dark"), N_("Black and white")}},
    [HEADING] = {PAGE, N_("Heading"),
                 .choices = {N_("Settings by name"), N_("Settings as codes"), N_("None")}},
    [FOLD_V] = {PAGE, N_("Options"), .name = N_("Fold the V-rate chart")},
    [FOLD_H] = {PAGE, .name = N_("Fold the H-rate chart")},
    [GHOST] = {PAGE, .name = N_("Show the ghost")},
    [WRITES] = {PAGE, .name = N_("List what to send")},
    [SPAN] = {DATA, N_("Span"),
              .choices = {N_("The V-rate chart’s"), N_("The H-rate chart’s"), N_("The first frame"),
                          N_("Between the cursors"), N_("As typed")}},
    [FROM] = {DATA, N_("From"), .help = TIME_HELP, .text = ""},
    [TO] = {DATA, N_("To"), .help = TIME_HELP, .text = ""},
    [TIMESCALE] = {CCD_EXPORT_USES_TIMESCALE, N_("Timescale"),
                   .choices = {"1 ns", "100 ps", "10 ps", "1 ps"}},
    [VOLTS] = {CCD_EXPORT_USES_VOLTS, .name = N_("In volts, as at the sensor’s pins")},
    [SIGNALS] = {DATA, N_("Signals"),
                 .choices = {N_("All but pixel-rate"), N_("All"), N_("The V-rate chart’s"),
                             N_("The H-rate chart’s"), N_("As ticked")}},
};

struct _CcdExportForm {
    GtkGrid parent_instance;
    gpointer controls[OPTION_COUNT];
    GtkGrid *ticks;
    CcdViewState *view;
    const CcdDevice *device;  /* Whose signals `ticks` holds */
    gboolean had_driver_pins; /* The view, when the form was last started */
    gboolean filling;         /* The form is changing its own controls */
};

G_DEFINE_FINAL_TYPE(CcdExportForm, ccd_export_form, GTK_TYPE_GRID)

static guint changed_signal;

static guint row_of(const CcdExportForm *self, Option list)
{
    return gtk_drop_down_get_selected(self->controls[list]);
}

static const CcdExportFormat *chosen_format(CcdExportForm *self)
{
    gsize count = 0;

    return &ccd_export_formats(&count)[row_of(self, FORMAT)];
}

static gboolean reads(CcdExportForm *self, Option option)
{
    return (chosen_format(self)->uses & options[option].uses) == options[option].uses;
}

static gboolean wants_volts(CcdExportForm *self)
{
    return reads(self, VOLTS) && ccd_device_has_circuit(self->device) &&
           gtk_check_button_get_active(self->controls[VOLTS]);
}

static gboolean applies(CcdExportForm *self, Option option)
{
    const CcdExtras extras = ccd_view_state_extras(self->view);

    /* Volts are those at the sensor's pins. */
    if (option == PINS)
        return ccd_export_format_has_pins(chosen_format(self)) && !wants_volts(self);
    return reads(self, option) && (option != GHOST || (extras.reference && !extras.other)) &&
           (option != VOLTS || ccd_device_has_circuit(self->device));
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
    const SpanChoice choice = row_of(self, SPAN);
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

static void show_time(CcdExportForm *self, Option entry, CcdTicks time)
{
    g_autofree char *text =
        ccd_format_raster_point(ccd_place_of(ccd_view_state_model(self->view), time).point);

    gtk_editable_set_text(self->controls[entry], text);
}

/* The rows of the chart that the signals are taken from, or NULL. */
static const CcdChartView *chosen_rows(CcdExportForm *self, const CcdView *view)
{
    const SignalChoice choice = row_of(self, SIGNALS);

    if (choice != SIGNALS_V && choice != SIGNALS_H)
        return NULL;
    return &view->charts[choice == SIGNALS_H ? CCD_CHART_H : CCD_CHART_V];
}

static void show_signals(CcdExportForm *self)
{
    const gboolean all = row_of(self, SIGNALS) == SIGNALS_ALL;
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

    const CcdPageCharts charts = row_of(self, CHARTS);

    self->filling = TRUE;
    for (Option option = 0; option < OPTION_COUNT; option++)
        gtk_widget_set_visible(self->controls[option], applies(self, option));
    gtk_widget_set_sensitive(self->controls[FOLD_V], charts != CCD_PAGE_H);
    gtk_widget_set_sensitive(self->controls[FOLD_H], charts != CCD_PAGE_V);
    if (row_of(self, SPAN) != SPAN_TYPED) {
        show_time(self, FROM, chosen_span(self).start);
        show_time(self, TO, chosen_span(self).end);
    }
    if (row_of(self, SIGNALS) != SIGNALS_TICKED)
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
    choose_by_hand(self, self->controls[SPAN], SPAN_TYPED);
}

static void on_signal_ticked(CcdExportForm *self)
{
    choose_by_hand(self, self->controls[SIGNALS], SIGNALS_TICKED);
}

static void on_unit_changed(CcdExportForm *self)
{
    const Unit unit = row_of(self, UNIT);

    gtk_editable_set_text(self->controls[WIDTH],
                          unit == UNIT_PIXELS ? USUAL_WIDTH_PX : USUAL_WIDTH_MM);
    on_changed(self);
}

static void take_device(CcdExportForm *self, const CcdDevice *device)
{
    g_clear_pointer(&self->device, ccd_device_unref);
    self->device = ccd_device_ref(device);
    ccd_widget_remove_children(GTK_WIDGET(self->ticks));
    for (CcdIndex i = 0; i < device->signal_count; i++) {
        GtkWidget *tick = gtk_check_button_new_with_label(device->signals[i].name);
        g_signal_connect_swapped(tick, "toggled", G_CALLBACK(on_signal_ticked), self);
        gtk_grid_attach(self->ticks, tick, i % SIGNAL_COLUMNS, i / SIGNAL_COLUMNS, 1, 1);
    }
    gtk_drop_down_set_selected(self->controls[SIGNALS], SIGNALS_SLOW);
    gtk_drop_down_set_selected(self->controls[SPAN], SPAN_V);
    gtk_drop_down_set_selected(self->controls[MULTIPLE], 0);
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
        gtk_drop_down_set_selected(self->controls[PINS],
                                   shown->driver_pins ? PINS_DRIVER : PINS_SENSOR);
    self->had_driver_pins = shown->driver_pins;
    if (device != self->device)
        take_device(self, device);
    if (format)
        gtk_drop_down_set_selected(self->controls[FORMAT],
                                   (guint)(format - ccd_export_formats(&count)));
    gtk_drop_down_set_selected(self->controls[CHARTS], shown->shown);
    gtk_check_button_set_active(self->controls[VOLTS], shown->charts[CCD_CHART_H].in_volts);
    gtk_check_button_set_active(self->controls[FOLD_V], shown->charts[CCD_CHART_V].folded);
    gtk_check_button_set_active(self->controls[FOLD_H], shown->charts[CCD_CHART_H].folded);
    self->filling = FALSE;
    on_changed(self);
}

static gboolean blame(Option option, GError **error)
{
    g_prefix_error(error, "%s: ", _(options[option].caption));
    return FALSE;
}

static gboolean read_page(CcdExportForm *self, CcdExportRequest *request, GError **error)
{
    CcdPageOptions *page = &request->page;
    const char *width = gtk_editable_get_text(self->controls[WIDTH]);

    page->charts = row_of(self, CHARTS);
    page->theme = row_of(self, COLOURS);
    page->heading = row_of(self, HEADING);
    page->lists_writes = gtk_check_button_get_active(self->controls[WRITES]);
    page->spelling = ccd_byte_order();
    page->in_millimetres = row_of(self, UNIT) == UNIT_MILLIMETRES;
    request->view.charts[CCD_CHART_V].folded = gtk_check_button_get_active(self->controls[FOLD_V]);
    request->view.charts[CCD_CHART_H].folded = gtk_check_button_get_active(self->controls[FOLD_H]);

    /* A unit that is typed wins over the one that is chosen. */
    if (!ccd_number_parse(width, &page->width, NULL) && !ccd_page_parse_width(width, page, error))
        return blame(WIDTH, error);
    return ccd_number_parse(gtk_editable_get_text(self->controls[SCALE]), &page->scale, error) ||
           blame(SCALE, error);
}

static gboolean read_time(CcdExportForm *self, Option entry, CcdTicks *time, GError **error)
{
    CcdPosition position;

    return (ccd_position_parse(gtk_editable_get_text(self->controls[entry]), &position, error) &&
            ccd_timeline_resolve(ccd_view_state_model(self->view)->timeline, &position, time,
                                 error)) ||
           blame(entry, error);
}

static gboolean read_span(CcdExportForm *self, CcdSpan *span, GError **error)
{
    if (row_of(self, SPAN) != SPAN_TYPED) {
        *span = chosen_span(self);
        return span->end > span->start ||
               ccd_fail(error, CCD_ERROR_BAD_VALUE,
                        _("Place both cursors on the charts, or choose another span."));
    }
    if (!read_time(self, FROM, &span->start, error) || !read_time(self, TO, &span->end, error))
        return FALSE;
    return span->end > span->start ||
           ccd_fail(error, CCD_ERROR_BAD_VALUE, _("The end must be later than the start."));
}

static gboolean read_signals(CcdExportForm *self, CcdExportOrder *order, GError **error)
{
    const CcdChartView *chart = chosen_rows(self, &order->request.view);

    if (chart)
        g_array_append_vals(order->signals, chart->rows, (guint)chart->row_count);
    for (CcdIndex i = 0; !chart && i < self->device->signal_count; i++) {
        if (gtk_check_button_get_active(tick_of(self, i)))
            g_array_append_val(order->signals, i);
    }
    order->request.signals = (const CcdIndex *)order->signals->data;
    order->request.signal_count = (CcdIndex)order->signals->len;
    return order->signals->len > 0 ||
           ccd_fail(error, CCD_ERROR_BAD_VALUE, _("Tick at least one signal."));
}

CcdExportOrder *ccd_export_form_read(CcdExportForm *self, GError **error)
{
    g_autoptr(CcdExportOrder) order =
        ccd_export_order_new(self->view, gtk_check_button_get_active(self->controls[GHOST]));
    CcdExportRequest *request = &order->request;
    const gboolean driver_pins = applies(self, PINS) && row_of(self, PINS) == PINS_DRIVER;

    request->format = chosen_format(self);
    request->volts = wants_volts(self);
    request->clock_multiple = (gint32)row_of(self, MULTIPLE);
    request->timescale = row_of(self, TIMESCALE);
    if (!ccd_export_order_set_pins(order, driver_pins, error)) {
        blame(PINS, error);
        return NULL;
    }
    if (applies(self, CHARTS) && !read_page(self, request, error))
        return NULL;
    if (applies(self, SPAN) &&
        !(read_span(self, &request->span, error) && read_signals(self, order, error)))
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
    G_OBJECT_CLASS(class)->dispose = ccd_export_form_dispose;
    changed_signal = g_signal_new("changed", CCD_TYPE_EXPORT_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
}

static GtkWidget *list_new(Option option)
{
    g_autoptr(GtkStringList) labels = gtk_string_list_new(NULL);
    gsize count = 0;
    const CcdExportFormat *formats = ccd_export_formats(&count);

    for (gsize i = 0; option == FORMAT && i < count; i++)
        gtk_string_list_append(labels, _(formats[i].label));
    for (const char *const *choice = options[option].choices; *choice; choice++)
        gtk_string_list_append(labels, _(*choice));
    return g_object_new(GTK_TYPE_DROP_DOWN, "model", labels, "hexpand", TRUE, NULL);
}

static GtkWidget *control_new(CcdExportForm *self, Option option)
{
    const char *name = _(options[option].name ? options[option].name : options[option].caption);
    GCallback changed = option == UNIT                   ? G_CALLBACK(on_unit_changed)
                        : option == FROM || option == TO ? G_CALLBACK(on_span_typed)
                                                         : G_CALLBACK(on_changed);
    GtkWidget *control = NULL;

    if (option == FORMAT || options[option].choices[0]) {
        control = list_new(option);
        ccd_listen(control, "notify::selected", changed, self);
    } else if (options[option].text) {
        control =
            g_object_new(GTK_TYPE_ENTRY, "text", options[option].text, "width-chars", ENTRY_CHARS,
                         "max-width-chars", ENTRY_CHARS, "activates-default", TRUE, NULL);
        ccd_listen(control, "changed", changed, self);
    } else {
        control = gtk_check_button_new_with_label(name);
        ccd_listen(control, "toggled", changed, self);
    }
    ccd_widget_set_accessible_name(control, name);
    gtk_widget_set_tooltip_text(control, options[option].help ? _(options[option].help) : NULL);
    return control;
}

static void ccd_export_form_init(CcdExportForm *self)
{
    GtkGrid *grid = GTK_GRID(self);

    g_object_set(self, "row-spacing", 8, "column-spacing", 8, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(self), "export-form");
    for (Option option = 0; option < OPTION_COUNT; option++) {
        const gboolean is_narrow = option == WIDTH || option == UNIT || option == SCALE;

        self->controls[option] = control_new(self, option);
        /* The unit stands beside the width. */
        gtk_grid_attach(grid, self->controls[option], option == UNIT ? 2 : 1,
                        option == UNIT ? WIDTH : (int)option, is_narrow ? 1 : 2, 1);
        if (!options[option].caption)
            continue;

        GtkWidget *caption = ccd_label_new(_(options[option].caption), NULL);
        gtk_label_set_width_chars(GTK_LABEL(caption), CAPTION_CHARS);
        g_object_bind_property(self->controls[option], "visible", caption, "visible", 0);
        gtk_grid_attach(grid, caption, 0, (int)option, 1, 1);
    }
    self->ticks =
        g_object_new(GTK_TYPE_GRID, "column-homogeneous", TRUE, "column-spacing", 8, NULL);
    g_object_bind_property(self->controls[SIGNALS], "visible", self->ticks, "visible", 0);
    gtk_grid_attach(grid, GTK_WIDGET(self->ticks), 0, OPTION_COUNT, 3, 1);
}
