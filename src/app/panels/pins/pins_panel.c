#include "app/panels/pins/pins_panel.h"

#include <glib/gi18n-lib.h>

#include "app/panels/pins/pin_state.h"
#include "app/widgets/form.h"
#include "app/widgets/widgets.h"
#include "base/quantity.h"
#include "chart/view/row_order.h"

typedef struct {
    GtkListBoxRow *row;
    GtkLabel *state;
    char *words; /* What a search looks through */
} PinRow;

struct _CcdPinsPanel {
    CcdPanel parent_instance;
    GtkWidget *search;
    GtkLabel *moment;
    GtkListBox *list;
    PinRow *rows;    /* One for each pin */
    CcdModel *model; /* The states on show are for these two */
    CcdSpan span;
    CcdIndex signal; /* The view's, as last seen */
    gboolean showing;
};

G_DEFINE_FINAL_TYPE(CcdPinsPanel, ccd_pins_panel, CCD_TYPE_PANEL)

static const char *direction_label(CcdPinDirection direction)
{
    const char *const labels[] = {
        [CCD_PIN_INPUT] = _("Input"),          [CCD_PIN_OUTPUT] = C_("pin", "Output"),
        [CCD_PIN_BOTH] = _("Input or output"), [CCD_PIN_POWER] = C_("pin", "Power"),
        [CCD_PIN_UNUSED] = _("Unused"),
    };

    return labels[direction];
}

static char *facts_of(const CcdPin *pin)
{
    GString *facts = g_string_new(direction_label(pin->direction));

    if (*pin->supply) {
        g_string_append(facts, " · ");
        g_string_append_printf(facts, _("Supply: %s"), pin->supply);
    }
    if (*pin->delay) {
        g_string_append_c(facts, '\n');
        g_string_append_printf(facts, _("Delay: %s"), pin->delay);
    }
    return g_string_free(facts, FALSE);
}

/* Gives the cell that holds the state. `facts` may be NULL. */
static GtkLabel *add_cells(GtkWidget *line, const char *number, const char *name,
                           const char *function, const char *facts)
{
    gtk_widget_set_valign(ccd_box_add(line, ccd_label_new(number, "pin-number")), GTK_ALIGN_START);
    gtk_widget_set_valign(ccd_box_add(line, ccd_label_new(name, "pin-name")), GTK_ALIGN_START);

    GtkWidget *rest = ccd_box_add(line, ccd_column_new(0, NULL));
    GtkWidget *top = ccd_box_add(rest, ccd_line_new(6, NULL));
    ccd_box_add(top, ccd_filling_paragraph_new(function, NULL));
    if (facts)
        ccd_box_add(rest, ccd_paragraph_new(facts, "caption"));

    GtkLabel *state = ccd_box_add(top, ccd_label_new(NULL, "pin-state"));
    g_object_set(state, "xalign", 1.0, "valign", GTK_ALIGN_START, NULL);
    return state;
}

static PinRow row_new(const CcdPin *pin)
{
    g_autofree char *number = g_strdup_printf("%d", pin->number);
    g_autofree char *facts = facts_of(pin);
    g_autofree char *name = g_strdup_printf(_("Pin %d, %s"), pin->number, pin->name);
    GtkWidget *line = ccd_line_new(6, NULL);
    const PinRow row = {
        .row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", line, NULL),
        .state = add_cells(line, number, pin->name, pin->function, facts),
        .words = g_strjoin(" ", number, pin->name, pin->function, facts, NULL),
    };

    ccd_widget_set_accessible_name(GTK_WIDGET(row.row), name);
    return row;
}

static void show_states(CcdPinsPanel *self, gboolean at_cursor)
{
    const CcdDevice *device = ccd_panel_device(self);
    const CcdRasterPoint point =
        ccd_raster_locate(ccd_timeline_raster(self->model->timeline), self->span.start).point;
    g_autofree char *place = ccd_format_raster_point(point);
    g_autofree char *moment =
        at_cursor ? g_strdup_printf(_("States at cursor A, %s"), place)
                  : g_strdup_printf(_("States in the selected line: field %lld, line %lld"),
                                    (long long)point.field, (long long)point.line);

    gtk_label_set_text(self->moment, device->pin_count > 0 ? moment : "");
    for (CcdIndex i = 0; i < device->pin_count; i++) {
        gboolean assumed = FALSE;
        g_autofree char *state =
            ccd_pin_state_text(self->model, &device->pins[i], self->span, &assumed);
        g_autofree char *text = g_strconcat(assumed ? "≈ " : "", state, NULL);
        gtk_label_set_text(self->rows[i].state, text);
        ccd_widget_set_css_class(GTK_WIDGET(self->rows[i].state), "assumed", assumed);
        gtk_accessible_update_property(GTK_ACCESSIBLE(self->rows[i].row),
                                       GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, text, -1);
    }
}

static void show_selection(CcdPinsPanel *self)
{
    const CcdDevice *device = ccd_panel_device(self);
    GtkListBoxRow *row = NULL;

    for (CcdIndex i = 0; i < device->pin_count && !row && self->signal != CCD_NONE; i++)
        if (device->pins[i].signal == self->signal)
            row = self->rows[i].row;
    self->showing = TRUE;
    gtk_list_box_select_row(self->list, row);
    self->showing = FALSE;
}

static void refresh(CcdPanel *panel)
{
    CcdPinsPanel *self = CCD_PINS_PANEL(panel);
    CcdModel *model = ccd_view_state_model(ccd_panel_view(self));
    const CcdView *view = ccd_view_state_view(ccd_panel_view(self));
    const gboolean at_cursor = view->cursors[CCD_CURSOR_A].placed;
    const CcdTicks cursor = view->cursors[CCD_CURSOR_A].time;
    const CcdSpan span = at_cursor ? (CcdSpan){cursor, cursor} : view->line;

    if (model != self->model || span.start != self->span.start || span.end != self->span.end) {
        g_clear_pointer(&self->model, ccd_model_unref);
        self->model = ccd_model_ref(model);
        self->span = span;
        show_states(self, at_cursor);
    }
    if (view->signal != self->signal) {
        self->signal = view->signal;
        show_selection(self);
    }
}

static gboolean lists(CcdRowList rows, CcdIndex signal)
{
    for (CcdIndex i = 0; i < rows.count; i++)
        if (rows.signals[i] == signal)
            return TRUE;
    return FALSE;
}

/* In the charts where the part has it; or, if it has it in neither, wherever it can be read. */
static void show_signal(CcdView *view, const CcdModel *model, CcdIndex signal)
{
    const CcdDevice *device = model->setup->device;
    const gboolean vertical = lists(device->vertical_rows, signal);
    const gboolean horizontal = lists(device->horizontal_rows, signal);

    if (vertical || (!horizontal && !device->signals[signal].pixel_rate))
        ccd_view_show_row(view, model, CCD_CHART_V, signal);
    if (horizontal || !vertical)
        ccd_view_show_row(view, model, CCD_CHART_H, signal);
}

static void on_row_chosen(CcdPinsPanel *self, GtkListBoxRow *row)
{
    if (self->showing || !row || !gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;

    CcdViewState *state = ccd_panel_view(self);
    CcdView view = *ccd_view_state_view(state);
    view.signal = self->signal =
        ccd_panel_device(self)->pins[gtk_list_box_row_get_index(row)].signal;
    if (view.signal != CCD_NONE)
        show_signal(&view, ccd_view_state_model(state), view.signal);
    ccd_view_state_set(state, &view);
}

static void on_search(CcdPinsPanel *self)
{
    for (CcdIndex i = 0; i < ccd_panel_device(self)->pin_count; i++)
        gtk_widget_set_visible(GTK_WIDGET(self->rows[i].row),
                               ccd_search_matches(self->search, self->rows[i].words));
}

/* Enter takes the pin of that very name, or else the first that was found. */
static void on_search_entered(CcdPinsPanel *self)
{
    const CcdDevice *device = ccd_panel_device(self);
    const char *text = gtk_editable_get_text(GTK_EDITABLE(self->search));
    GtkListBoxRow *best = NULL;

    for (CcdIndex i = 0; i < device->pin_count; i++)
        if (gtk_widget_get_visible(GTK_WIDGET(self->rows[i].row)) &&
            (!best || g_ascii_strcasecmp(text, device->pins[i].name) == 0))
            best = self->rows[i].row;
    if (best && *text) {
        gtk_list_box_select_row(self->list, best);
        gtk_widget_grab_focus(GTK_WIDGET(best));
    }
}

static void build(CcdPanel *panel)
{
    CcdPinsPanel *self = CCD_PINS_PANEL(panel);
    const CcdDevice *device = ccd_panel_device(self);
    GtkWidget *top = ccd_box_add(self, ccd_column_new(6, "panel-top"));

    self->search =
        ccd_box_add(top, ccd_search_entry_new(_("Search pins"), G_CALLBACK(on_search), self));
    self->moment = ccd_box_add(top, ccd_paragraph_new(NULL, "caption"));
    GtkWidget *head = ccd_box_add(self, ccd_line_new(6, "table-head"));
    gtk_label_set_text(add_cells(head, _("Pin"), _("Name"), _("Function"), NULL), _("State"));

    self->list = GTK_LIST_BOX(gtk_list_box_new());
    self->rows = g_new(PinRow, (gsize)device->pin_count);
    for (CcdIndex i = 0; i < device->pin_count; i++) {
        self->rows[i] = row_new(&device->pins[i]);
        gtk_list_box_append(self->list, GTK_WIDGET(self->rows[i].row));
    }
    gtk_list_box_set_placeholder(
        self->list,
        ccd_paragraph_new(
            device->pin_count > 0
                ? _("No pins were found.")
                : _("This part’s description has no pin numbers. Its signals are in the charts."),
            "empty"));
    ccd_widget_set_accessible_name(GTK_WIDGET(self->list), _("Pin table"));
    ccd_box_add(self, ccd_scroller_new(GTK_WIDGET(self->list)));
    g_signal_connect_swapped(self->search, "activate", G_CALLBACK(on_search_entered), self);
    g_signal_connect_swapped(self->list, "row-selected", G_CALLBACK(on_row_chosen), self);
    g_signal_connect_swapped(self->list, "row-activated", G_CALLBACK(on_row_chosen), self);
}

static void ccd_pins_panel_finalize(GObject *object)
{
    CcdPinsPanel *self = CCD_PINS_PANEL(object);

    for (CcdIndex i = 0; i < ccd_panel_device(self)->pin_count; i++)
        g_free(self->rows[i].words);
    g_free(self->rows);
    ccd_model_unref(self->model);
    G_OBJECT_CLASS(ccd_pins_panel_parent_class)->finalize(object);
}

static void ccd_pins_panel_class_init(CcdPinsPanelClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ccd_pins_panel_finalize;
    CCD_PANEL_CLASS(class)->build = build;
    CCD_PANEL_CLASS(class)->refresh = refresh;
}

static void ccd_pins_panel_init(CcdPinsPanel *self)
{
    self->signal = CCD_NONE;
}

GtkWidget *ccd_pins_panel_new(CcdDocument *document, CcdViewState *view)
{
    return ccd_panel_new(CCD_TYPE_PINS_PANEL, document, view);
}
