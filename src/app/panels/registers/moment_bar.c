#include "app/panels/registers/moment_bar.h"

#include <glib/gi18n-lib.h>

#include "app/widgets/form.h"
#include "app/widgets/widgets.h"
#include "base/quantity.h"

static char *describe_editing(CcdDocument *document)
{
    const gint index = ccd_document_edited_event(document);

    if (index < 0)
        return g_strdup(
            _("No event has acted by then, so a change here alters the starting settings."));

    const CcdEvent *event = ccd_document_setup(document)->events->pdata[index];
    if (event->has_width || event->has_word)
        return g_strdup_printf(_("A change here adds an event, sent with event %d."), index + 1);
    return g_strdup_printf(_("A change here goes into event %d, and holds from then on."),
                           index + 1);
}

static void show_moment(GtkWidget *bar, CcdDocument *document)
{
    const CcdModel *model = ccd_document_model(document);
    GtkWidget *heading = gtk_widget_get_first_child(gtk_widget_get_first_child(bar));
    g_autofree char *place = ccd_format_raster_point(
        ccd_raster_locate(ccd_timeline_raster(model->timeline), model->at).point);
    g_autofree char *title = g_strdup_printf(_("In force at %s"), place);
    g_autofree char *editing = describe_editing(document);

    gtk_widget_set_visible(bar, ccd_document_is_pointed(document));
    gtk_label_set_text(GTK_LABEL(heading), title);
    gtk_label_set_text(GTK_LABEL(gtk_widget_get_last_child(bar)), editing);
}

GtkWidget *ccd_moment_bar_new(CcdDocument *document)
{
    GtkWidget *bar = ccd_column_new(4, "moment-bar");
    GtkWidget *line = ccd_box_add(bar, ccd_line_new(6, NULL));

    ccd_box_add(line, ccd_filling_paragraph_new(NULL, "group-title"));
    ccd_box_add(line, ccd_button_new(_("Back to Start"), G_CALLBACK(ccd_document_point_at_start),
                                     document));
    ccd_box_add(bar, ccd_paragraph_new(NULL, NULL));
    ccd_document_follow(document, G_CALLBACK(show_moment), bar);
    show_moment(bar, document);
    return bar;
}
