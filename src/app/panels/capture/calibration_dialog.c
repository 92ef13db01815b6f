#include "app/panels/capture/calibration_dialog.h"

#include <glib/gi18n-lib.h>

#include "app/panels/capture/capture_text.h"
#include "app/widgets/form.h"
#include "app/widgets/job.h"
#include "app/widgets/widgets.h"
#include "compare/calibration/calibration.h"
#include "device/value_text.h"

#define TABLE_WIDTH_PX 560
/* The dialog grows downward from the middle of a window that may be 720 pixels high. */
#define MIN_TABLE_HEIGHT_PX 200
#define MAX_TABLE_HEIGHT_PX 320

typedef struct {
    CcdWindow *window;
    CcdCaptureResults *results;
    CcdSetup *setup;
    CcdCalibration *calibration;
    GtkCheckButton **ticks; /* One for each proposal */
    GtkLabel *problem;
} Offer;

static void offer_free(Offer *offer)
{
    g_clear_pointer(&offer->calibration, ccd_calibration_free);
    ccd_capture_results_unref(offer->results);
    ccd_setup_free(offer->setup);
    g_free(offer->ticks);
    g_free(offer);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Offer, offer_free)

static gboolean take_values(CcdSetup *setup, gconstpointer data, GError **error)
{
    const Offer *offer = data;
    g_autofree gboolean *accepted = g_new(gboolean, offer->calibration->proposal_count);

    if (setup->device != offer->setup->device)
        return ccd_fail(error, CCD_ERROR_BAD_VALUE, _("These values are for another part."));
    for (guint i = 0; i < offer->calibration->proposal_count; i++)
        accepted[i] = gtk_check_button_get_active(offer->ticks[i]);

    g_autoptr(CcdSetup) result = ccd_calibration_apply(offer->calibration, setup, accepted, error);
    if (!result)
        return FALSE;

    CcdParameters *former = setup->parameters;
    setup->parameters = result->parameters;
    result->parameters = former;
    return TRUE;
}

static void on_response(GtkWindow *dialog, int response, Offer *offer)
{
    g_autoptr(GError) error = NULL;

    if (response == GTK_RESPONSE_ACCEPT &&
        !ccd_document_edit(ccd_window_document(offer->window), take_values, offer, &error))
        ccd_label_show_problem(offer->problem, error->message);
    else
        gtk_window_destroy(dialog);
}

static void attach_value(GtkGrid *grid, int column, int row, const char *text,
                         const char *css_class)
{
    GtkWidget *label = ccd_label_new(text, css_class);

    gtk_label_set_xalign(GTK_LABEL(label), 1);
    gtk_grid_attach(grid, label, column, row, 1, 1);
}

static GtkCheckButton *attach_proposal(GtkGrid *grid, int row, const CcdParameter *parameter,
                                       const CcdProposal *proposal)
{
    g_autofree char *before = ccd_format_parameter(parameter, proposal->old_value);
    g_autofree char *after = ccd_format_parameter(parameter, proposal->new_value);
    g_autofree char *uncertainty = ccd_format_number(proposal->uncertainty, 1);
    g_autofree char *within = g_strconcat("± ", uncertainty, NULL);
    g_autofree char *name = g_strdup_printf(_("%s from %s to %s"), parameter->name, before, after);
    GtkWidget *tick = g_object_new(GTK_TYPE_CHECK_BUTTON, "label", parameter->name, "active", TRUE,
                                   "hexpand", TRUE, "tooltip-text", parameter->label, NULL);

    ccd_widget_set_accessible_name(tick, name);
    gtk_grid_attach(grid, tick, 0, row, 1, 1);
    attach_value(grid, 1, row, before, NULL);
    attach_value(grid, 2, row, after, "item-title");
    if (proposal->uncertainty > parameter->step / 2)
        attach_value(grid, 3, row, within, "caption");
    return GTK_CHECK_BUTTON(tick);
}

static GtkWidget *table_new(Offer *offer, gboolean changed)
{
    const CcdCalibration *calibration = offer->calibration;
    GtkGrid *grid =
        g_object_new(GTK_TYPE_GRID, "column-spacing", 18, "row-spacing", 2, "margin-end", 14, NULL);
    int row = 0;

    attach_value(grid, 1, row, _("Old"), "caption");
    attach_value(grid, 2, row, _("New"), "caption");
    for (guint i = 0; i < calibration->proposal_count; i++) {
        const CcdProposal *proposal = &calibration->proposals[i];
        if ((proposal->old_value != proposal->new_value) == changed)
            offer->ticks[i] = attach_proposal(
                grid, ++row, &offer->setup->device->parameters[proposal->parameter], proposal);
    }
    return GTK_WIDGET(grid);
}

static void on_all_toggled(GtkCheckButton *all, const Offer *offer)
{
    for (guint i = 0; i < offer->calibration->proposal_count; i++) {
        const CcdProposal *proposal = &offer->calibration->proposals[i];
        if (proposal->old_value == proposal->new_value)
            gtk_check_button_set_active(offer->ticks[i], gtk_check_button_get_active(all));
    }
}

static void add_confirmed(GtkWidget *column, Offer *offer, guint count)
{
    g_autofree char *title =
        g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "Also take the %u value that it confirms",
                                    "Also take the %u values that it confirms", count),
                        count);
    GtkWidget *all = ccd_box_add(
        column, g_object_new(GTK_TYPE_CHECK_BUTTON, "label", title, "active", TRUE, NULL));
    GtkWidget *expander = ccd_box_add(column, gtk_expander_new(_("Confirmed values")));

    ccd_widget_set_accessible_name(all, title);
    g_signal_connect(all, "toggled", G_CALLBACK(on_all_toggled), offer);
    gtk_expander_set_resize_toplevel(GTK_EXPANDER(expander), TRUE);
    gtk_expander_set_child(GTK_EXPANDER(expander), table_new(offer, FALSE));
}

static void show_offer(Offer *offer)
{
    const CcdCalibration *calibration = offer->calibration;
    g_autofree char *warnings = ccd_diagnostics_join(calibration->warnings, "\n", G_MAXUINT);
    g_autofree char *detail = g_strdup_printf(
        _("Ticked values become yours, with %s as their source. They are right only if the "
          "settings are the board’s."),
        calibration->source);
    GtkDialog *dialog = ccd_message_new(offer->window, _("Calibration"), detail);
    GtkWidget *column = ccd_column_new(8, NULL);

    offer->ticks = g_new(GtkCheckButton *, calibration->proposal_count);
    ccd_capture_show_message(ccd_message_add(dialog, ccd_paragraph_new(NULL, NULL)), warnings);
    ccd_box_add(column, calibration->change_count > 0
                            ? table_new(offer, TRUE)
                            : ccd_label_new(_("The capture changes no value."), NULL));
    if (calibration->proposal_count > calibration->change_count)
        add_confirmed(column, offer, calibration->proposal_count - calibration->change_count);
    g_object_set(ccd_message_add(dialog, ccd_short_scroller_new(column, MAX_TABLE_HEIGHT_PX)),
                 "vexpand", TRUE, "width-request", TABLE_WIDTH_PX, "min-content-height",
                 MIN_TABLE_HEIGHT_PX, "overlay-scrolling", FALSE, NULL);
    offer->problem = ccd_message_add(dialog, ccd_paragraph_new(NULL, "error"));
    ccd_label_show_text(offer->problem, NULL);

    ccd_dialog_add_answers(dialog, _("_Accept"), NULL);
    gtk_widget_grab_focus(gtk_dialog_get_widget_for_response(dialog, GTK_RESPONSE_ACCEPT));
    gtk_window_set_destroy_with_parent(GTK_WINDOW(dialog), TRUE);
    g_object_set_data_full(G_OBJECT(dialog), "ccd-offer", offer, (GDestroyNotify)offer_free);
    g_signal_connect(dialog, "response", G_CALLBACK(on_response), offer);
    gtk_window_present(GTK_WINDOW(dialog));
}

static gboolean measure_on_thread(gpointer data, const CcdProgress *progress, GError **error)
{
    Offer *offer = data;
    const CcdCaptureResults *results = offer->results;

    offer->calibration =
        ccd_calibration_new(results->matching, offer->setup,
                            ccd_capture_results_time(results, CCD_CAPTURE_START), progress, error);
    return offer->calibration != NULL;
}

static void on_measured(GtkWindow *window, gpointer data, const GError *error)
{
    g_autoptr(Offer) offer = data;

    if (!gtk_widget_get_visible(GTK_WIDGET(window)) ||
        g_error_matches(error, CCD_ERROR, CCD_ERROR_CANCELLED))
        return;
    if (error || offer->calibration->proposal_count == 0)
        ccd_alert_show(window, _("Nothing was measured"),
                       error ? error->message : _("The capture shows no assumed parameter."));
    else
        show_offer(g_steal_pointer(&offer));
}

void ccd_calibration_dialog_run(CcdWindow *window, const CcdCaptureResults *results)
{
    Offer *offer = g_new(Offer, 1);

    *offer = (Offer){.window = window,
                     .results = ccd_capture_results_ref(results),
                     .setup = ccd_setup_copy(ccd_document_setup(ccd_window_document(window)))};
    ccd_job_run(GTK_WINDOW(window), _("Calibrating…"), measure_on_thread, on_measured, offer);
}
