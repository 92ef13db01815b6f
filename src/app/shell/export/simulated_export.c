#include "app/shell/export/simulated_export.h"

#include <glib/gi18n-lib.h>

#include "app/shell/export/exporting.h"
#include "app/shell/files/file_chooser.h"
#include "app/widgets/job.h"
#include "app/widgets/widgets.h"
#include "chart/sensor/large_picture.h"
#include "export/pictures/simulated.h"

typedef struct {
    CcdLitPicture *lit;
    char *path;
} Order;

static gboolean write_picture(gpointer data, const CcdProgress *progress, GError **error)
{
    const Order *order = data;
    const CcdLitPicture *lit = order->lit;
    CcdSimulatedFormat format;

    if (!ccd_simulated_format_of(order->path, &format, error))
        return FALSE;

    g_autoptr(CcdRawImage) raw = ccd_raw_image_new(lit->picture, &lit->lighting, progress, error);
    return raw && ccd_simulated_save(lit->picture, &lit->lighting, raw, format, order->path, error);
}

static void on_written(GtkWindow *window, gpointer data, const GError *error)
{
    g_autofree Order *order = data;

    ccd_exporting_report(window, order->path, error);
    ccd_lit_picture_unref(order->lit);
    g_free(order->path);
}

static void on_file_chosen(CcdWindow *window, const char *path, gpointer lit)
{
    if (!path) {
        ccd_lit_picture_unref(lit);
        return;
    }

    Order *order = g_new(Order, 1);
    *order = (Order){lit, g_strdup(path)};
    ccd_job_run(GTK_WINDOW(window), _("Exporting…"), write_picture, on_written, order);
}

void ccd_simulated_export_ask(CcdWindow *window)
{
    static const char *const extensions[] = {"png", "pgm", "fits", NULL};
    /* Its proposed name differs from that of the charts. */
    const CcdFileRequest request = {_("Export the Picture as PNG, PGM or FITS"),
                                    _("PNG, PGM and FITS pictures"), "simulated.png", extensions,
                                    .saving = TRUE};
    CcdViewState *state = ccd_window_view_state(window);

    ccd_window_finish_typing(window);

    CcdModel *model = ccd_view_state_model(state);
    if (!model->drive.sensor) {
        ccd_alert_show(window, _("Nothing was exported"),
                       _("This part names no “sensor”, so there is no picture to simulate."));
        return;
    }

    const CcdTicks time = ccd_picture_time_in_view(model, ccd_view_state_view(state));
    g_autoptr(CcdPicture) picture = ccd_picture_new(&model->drive, time);
    if (picture->height == 0) {
        g_autofree char *harm = ccd_picture_describe_harm(picture);
        ccd_alert_show(window, _("Nothing was exported"), harm);
        return;
    }

    const CcdLighting *lighting = ccd_thumbnails_lighting(ccd_view_state_extras(state).thumbnails);
    ccd_file_chooser_ask(window, &request, on_file_chosen,
                         ccd_lit_picture_new(model, g_steal_pointer(&picture), lighting));
}
