#include "app/panels/sensor/volts_section.h"

#include <glib/gi18n-lib.h>

#include "analysis/volts/currents.h"
#include "analysis/volts/judge.h"
#include "app/panels/sequence/item_list.h"
#include "app/widgets/form.h"
#include "app/widgets/widgets.h"
#include "base/quantity.h"

#define CURRENT_DIGITS 3
#define MIN_LIST_HEIGHT_PX 200

struct _CcdVoltsSection {
    CcdPanel parent_instance;
    GtkWidget *currents;
    CcdItemList *limits;
    CcdModel *model; /* The one on show */
    CcdVerdicts *verdicts;
};

G_DEFINE_FINAL_TYPE(CcdVoltsSection, ccd_volts_section, CCD_TYPE_PANEL)

static void add_cell(GtkGrid *grid, int column, int row, const char *text, const char *css_class)
{
    GtkWidget *cell =
        column == 0 ? ccd_filling_paragraph_new(text, css_class) : ccd_label_new(text, css_class);

    gtk_label_set_xalign(GTK_LABEL(cell), column > 0 ? 1 : 0);
    gtk_grid_attach(grid, cell, column, row, 1, 1);
}

static void add_current(GtkGrid *grid, int column, int row, double amperes, gboolean assumed)
{
    g_autofree char *number = ccd_format_with_unit(1e3 * amperes, CURRENT_DIGITS, "mA");
    g_autofree char *text = g_strconcat(assumed ? "≈ " : "", number, NULL);

    add_cell(grid, column, row, text, NULL);
}

static GtkWidget *currents_new(const GArray *currents)
{
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 10, "row-spacing", 2, NULL);

    add_cell(grid, 0, 0, _("Rail currents"), "item-title");
    add_cell(grid, 1, 0, _("Mean"), "caption");
    add_cell(grid, 2, 0, _("Peak"), "caption");
    for (int i = 0, row = 1; i < (int)currents->len; i++, row++) {
        const CcdRailCurrent *current = &g_array_index(currents, CcdRailCurrent, i);
        g_autofree char *name =
            g_strdup_printf(_("%s, %s"), current->rail, ccd_load_kind_label(current->during));

        if (i == 0 || current[-1].network != current->network)
            add_cell(grid, 0, row++, current->network, "caption");
        add_cell(grid, 0, row, name, NULL);
        add_current(grid, 1, row, current->mean_amperes, current->assumed);
        add_current(grid, 2, row, current->peak_amperes, current->assumed);
    }
    return GTK_WIDGET(grid);
}

static void solve(CcdPanel *panel)
{
    CcdVoltsSection *self = CCD_VOLTS_SECTION(panel);

    g_clear_pointer(&self->model, ccd_model_unref);
    self->model = ccd_model_ref(ccd_view_state_source(ccd_panel_view(self)));

    const CcdWaveforms waveforms = ccd_waveforms_of(self->model->timeline, CCD_TICKS_HORIZON);
    const CcdParameters *parameters = self->model->setup->parameters;
    g_autoptr(GArray) currents = ccd_rail_currents(&waveforms, parameters);

    ccd_panel_mark_stale(GTK_WIDGET(self), FALSE);
    ccd_widget_remove_children(self->currents);
    ccd_box_add(
        self->currents,
        ccd_device_has_circuit(waveforms.device)
            ? currents_new(currents)
            : ccd_paragraph_new(_("The volts at the pins and the rail currents are not checked, "
                                  "since this part has no equivalent circuit."),
                                "caption"));
    g_clear_pointer(&self->verdicts, ccd_verdicts_free);
    self->verdicts = ccd_verdicts_new(waveforms.ticks_per_second);
    ccd_judge_waveforms(&waveforms, parameters, self->verdicts);
    ccd_judge_ratings(&waveforms, parameters, self->verdicts);
    ccd_judge_list_unchecked(waveforms.device, self->verdicts);
    ccd_item_list_reload(self->limits, self->verdicts->margins->len);
}

static void refresh(CcdPanel *panel)
{
    CcdVoltsSection *self = CCD_VOLTS_SECTION(panel);

    if (self->model == NULL && gtk_widget_get_mapped(GTK_WIDGET(self))) {
        solve(panel);
    } else if (self->model != ccd_view_state_source(ccd_panel_view(self))) {
        ccd_panel_mark_stale(GTK_WIDGET(self), TRUE);
        ccd_panel_wait_for_rest(self);
    }
}

static CcdItemText describe(gpointer self, guint index)
{
    return ccd_margin_item(
        &g_array_index(CCD_VOLTS_SECTION(self)->verdicts->margins, CcdMargin, index));
}

static void build(CcdPanel *panel)
{
    CcdVoltsSection *self = CCD_VOLTS_SECTION(panel);

    gtk_box_set_spacing(GTK_BOX(self), 12);
    self->currents = ccd_box_add(self, ccd_column_new(0, NULL));
    self->limits = ccd_box_add(self, ccd_item_list_new(_("Limits on volts"), NULL, describe, self));
    gtk_widget_set_size_request(GTK_WIDGET(self->limits), -1, MIN_LIST_HEIGHT_PX);
}

static void ccd_volts_section_finalize(GObject *object)
{
    g_clear_pointer(&CCD_VOLTS_SECTION(object)->model, ccd_model_unref);
    g_clear_pointer(&CCD_VOLTS_SECTION(object)->verdicts, ccd_verdicts_free);
    G_OBJECT_CLASS(ccd_volts_section_parent_class)->finalize(object);
}

static void ccd_volts_section_class_init(CcdVoltsSectionClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ccd_volts_section_finalize;
    CCD_PANEL_CLASS(class)->build = build;
    CCD_PANEL_CLASS(class)->refresh = refresh;
    CCD_PANEL_CLASS(class)->rested = solve;
}

static void ccd_volts_section_init(G_GNUC_UNUSED CcdVoltsSection *self)
{
}
