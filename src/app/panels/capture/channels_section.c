/* Which channel shows each pin, and whether it is inverted. */
#include "app/panels/capture/section.h"

#include <glib/gi18n-lib.h>

#define WIRE_KEY "ccd-wire"
#define MAX_CHANNELS_UNSEARCHED 12

/* A three-level pin has a second wire, for its readout pulse. */
typedef struct {
    char *name;
    CcdIndex signal;
    gboolean is_readout;
    GtkDropDown *channel;
    GtkCheckButton *inverted;
} Wire;

typedef struct {
    GtkWidget *rows;
    GtkLabel *unused;
    GtkWidget *leave_out;
    GtkWidget *by_name;
    CcdCapture *capture; /* The one that the rows offer; may be NULL */
    GPtrArray *offered;  /* Of CcdChannel: NULL, then each that has levels */
    GArray *wires;
    gboolean showing;
} Form;

static char *tally(const CcdCaptureSection *self)
{
    const CcdCaptureResults *results = self->state->results;

    if (!results)
        return NULL;
    return g_strdup_printf(_("Pins matched: %u"),
                           results->matching ? results->matching->match_count : 0);
}

static void on_wire_changed(GObject *control, G_GNUC_UNUSED GParamSpec *property,
                            CcdCaptureSection *self)
{
    Form *form = self->own;

    if (form->showing)
        return;

    const Wire *wire =
        &g_array_index(form->wires, Wire, GPOINTER_TO_UINT(g_object_get_data(control, WIRE_KEY)));
    ccd_open_capture_map(self->opened, wire->name,
                         form->offered->pdata[gtk_drop_down_get_selected(wire->channel)],
                         gtk_check_button_get_active(wire->inverted));
}

static void follow_control(CcdCaptureSection *self, gpointer control, const char *signal)
{
    Form *form = self->own;

    g_object_set_data(control, WIRE_KEY, GUINT_TO_POINTER(form->wires->len));
    g_signal_connect_object(control, signal, G_CALLBACK(on_wire_changed), self, 0);
}

static void add_wire(CcdCaptureSection *self, GtkStringList *names, Wire wire)
{
    Form *form = self->own;
    GtkWidget *line = ccd_box_add(form->rows, ccd_line_new(8, NULL));
    g_autofree char *channel_name = g_strdup_printf(_("Channel of %s"), wire.name);
    g_autofree char *invert_name = g_strdup_printf(_("Invert %s"), wire.name);
    GtkWidget *label = ccd_box_add(line, ccd_label_new(wire.name, "wire-name"));

    if (wire.is_readout)
        gtk_widget_set_tooltip_text(label, _("A second channel, for the readout pulse alone"));
    wire.channel = ccd_box_add(line, ccd_drop_down_new(g_object_ref(names), channel_name));
    gtk_widget_set_hexpand(GTK_WIDGET(wire.channel), TRUE);
    if (form->offered->len > MAX_CHANNELS_UNSEARCHED) {
        g_autoptr(GtkExpression) text =
            gtk_property_expression_new(GTK_TYPE_STRING_OBJECT, NULL, "string");
        g_object_set(wire.channel, "expression", text, "enable-search", TRUE, NULL);
    }
    wire.inverted = ccd_box_add(line, gtk_check_button_new_with_label(_("Invert")));
    ccd_widget_set_accessible_name(GTK_WIDGET(wire.inverted), invert_name);
    follow_control(self, wire.channel, "notify::selected");
    follow_control(self, wire.inverted, "notify::active");
    g_array_append_val(form->wires, wire);
}

static void offer_channels(CcdCaptureSection *self, const CcdCaptureResults *results)
{
    Form *form = self->own;
    const CcdDevice *device = results->model->setup->device;
    g_autoptr(GtkStringList) names = gtk_string_list_new((const char *[]){_("None"), NULL});

    ccd_widget_remove_children(form->rows);
    g_array_set_size(form->wires, 0);
    g_ptr_array_set_size(form->offered, 1);
    g_clear_pointer(&form->capture, ccd_capture_unref);
    form->capture = ccd_capture_ref(results->capture);
    for (guint i = 0; i < form->capture->channel_count; i++) {
        CcdChannel *channel = &form->capture->channels[i];
        if (!channel->trace)
            continue;
        g_ptr_array_add(form->offered, channel);
        gtk_string_list_take(names, g_utf8_make_valid(channel->name, -1));
    }
    for (CcdIndex i = 0; i < device->signal_count; i++) {
        const CcdSignal *signal = &device->signals[i];
        add_wire(self, names, (Wire){.name = g_strdup(signal->name), .signal = i});
        if (signal->level_count > 2)
            add_wire(self, names,
                     (Wire){.name = g_strconcat(signal->name, "_VH", NULL),
                            .signal = i,
                            .is_readout = TRUE});
    }
}

static void show_wire(CcdCaptureSection *self, const Wire *wire, const CcdMatching *matching)
{
    Form *form = self->own;
    static const CcdMatch unmatched = {0};
    const CcdMatch *found = ccd_matching_signal(matching, wire->signal);
    const CcdMatch *match = found ? found : &unmatched;
    const CcdChannel *channel = wire->is_readout ? match->high_channel : match->channel;
    guint position = 0;

    g_ptr_array_find(form->offered, channel, &position);
    gtk_drop_down_set_selected(wire->channel, position);
    gtk_check_button_set_active(wire->inverted,
                                wire->is_readout ? match->high_inverted : match->inverted);
    gtk_widget_set_sensitive(GTK_WIDGET(wire->inverted), channel != NULL);
}

static void clear_wire(gpointer wire)
{
    g_free(((Wire *)wire)->name);
}

static void form_free(gpointer data)
{
    Form *form = data;

    g_clear_pointer(&form->capture, ccd_capture_unref);
    g_ptr_array_unref(form->offered);
    g_array_unref(form->wires);
    g_free(form);
}

static void build(CcdCaptureSection *self)
{
    Form *form = self->own = g_new0(Form, 1);
    GtkWidget *column = ccd_capture_section_add_form(self);

    self->free_own = form_free;
    form->offered = g_ptr_array_new();
    form->wires = g_array_new(FALSE, FALSE, sizeof(Wire));
    g_array_set_clear_func(form->wires, clear_wire);
    form->unused = ccd_box_add(column, ccd_paragraph_new(NULL, "caption"));
    g_object_set(form->unused, "lines", 2, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    form->leave_out = ccd_box_add(
        column, ccd_button_new(_("Leave the Unused Out"),
                               G_CALLBACK(ccd_open_capture_leave_rest_out), self->opened));
    form->rows = ccd_box_add(column, ccd_column_new(4, NULL));
    form->by_name =
        ccd_box_add(column, ccd_button_new(_("Match by Name Again"),
                                           G_CALLBACK(ccd_open_capture_forget_maps), self->opened));
}

static void refresh(CcdCaptureSection *self)
{
    Form *form = self->own;
    const CcdCaptureResults *results = self->state->results;

    if (!results) {
        g_clear_pointer(&form->capture, ccd_capture_unref);
        return;
    }
    if (results->capture != form->capture)
        offer_channels(self, results);
    gtk_widget_set_sensitive(form->by_name, g_hash_table_size(self->state->maps) > 0);

    /* A former matching would undo what the user has just chosen. */
    if (!results->matching || ccd_open_capture_is_busy(self->opened))
        return;
    form->showing = TRUE;
    for (guint i = 0; i < form->wires->len; i++)
        show_wire(self, &g_array_index(form->wires, Wire, i), results->matching);
    form->showing = FALSE;

    g_autofree char *names = g_strjoinv(", ", results->matching->unused);
    g_autofree char *unused = g_strdup_printf(_("Unused: %s"), names);
    ccd_label_show_text(form->unused, *names ? unused : NULL);
    gtk_widget_set_visible(form->leave_out,
                           !results->comparison && results->matching->left_over[0]);
}

const CcdCaptureSectionKind ccd_channels_section = {
    .title = N_("Channels"), .tally = tally, .build = build, .refresh = refresh};
