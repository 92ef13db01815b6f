#include "export/export.h"

#include "base/output_file.h"
#include "device/driver_pins.h"
#include "device/serial_port.h"
#include "export/header/header.h"
#include "export/pictures/picture.h"
#include "export/spice/netlist.h"
#include "export/spice/volts_csv.h"
#include "export/verilog/verilog.h"
#include "export/waveforms/csv_writer.h"
#include "export/waveforms/wavejson_writer.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static gboolean write_picture(const CcdExportRequest *request, GError **error)
{
    static const char *const names[] = {
        [CCD_PICTURE_PNG] = "png", [CCD_PICTURE_SVG] = "svg", [CCD_PICTURE_PDF] = "pdf", NULL};
    const CcdPictureFormat format = (CcdPictureFormat)ccd_name_find(names, request->format->name);
    g_autoptr(GBytes) bytes =
        ccd_picture_encode(request->model, &request->view, &request->page, format, error);

    /* Drawing takes nearly all the time, so this is the last moment to cancel. */
    return bytes && ccd_progress_update(request->progress, 1, error) &&
           ccd_output_file_save(request->path, g_bytes_get_data(bytes, NULL),
                                g_bytes_get_size(bytes), error);
}

static gboolean write_vcd(const CcdExportRequest *request, GError **error)
{
    const CcdVcdOptions options = {
        .span = request->span,
        .signals = request->signals,
        .signal_count = request->signal_count,
        .timescale = request->timescale,
        .title = request->model->setup->title,
        .force = request->force,
    };

    return ccd_vcd_write(request->model->timeline, &options, request->path, request->progress,
                         request->warnings, error);
}

static CcdChangeOptions change_options(const CcdExportRequest *request)
{
    return (CcdChangeOptions){
        .span = request->span,
        .signals = request->signals,
        .signal_count = request->signal_count,
        .title = request->model->setup->title,
        .force = request->force,
    };
}

static gboolean write_csv(const CcdExportRequest *request, GError **error)
{
    const CcdChangeOptions options = change_options(request);

    if (request->volts)
        return ccd_volts_csv_write(request, error);
    return ccd_csv_write(request->model->timeline, &options, request->path, request->progress,
                         request->warnings, error);
}

static gboolean write_wavejson(const CcdExportRequest *request, GError **error)
{
    const CcdChangeOptions options = change_options(request);

    return ccd_wavejson_write(request->model->timeline, &options, request->path, request->progress,
                              error);
}

static gboolean write_header(const CcdExportRequest *request, GError **error)
{
    return ccd_header_write(request->model, request->path, request->progress, error);
}

static gboolean write_verilog(const CcdExportRequest *request, GError **error)
{
    const gboolean is_bench = (request->format->uses & CCD_EXPORT_USES_END) != 0;
    const CcdVerilogOptions options = {
        request->clock_multiple, request->force,       is_bench, request->end,
        request->signals,        request->signal_count};
    g_autofree char *text = ccd_verilog_text(request->model, &options, request->warnings, error);

    return text && ccd_progress_update(request->progress, 1, error) &&
           ccd_output_file_save(request->path, text, strlen(text), error);
}

#define USES_VERILOG (CCD_EXPORT_USES_MULTIPLE | CCD_EXPORT_USES_FORCE)

static const CcdExportFormat formats[] = {
    {"png", N_("PNG picture"), CCD_EXPORT_USES_PAGE, write_picture, NULL},
    {"svg", N_("SVG drawing"), CCD_EXPORT_USES_PAGE, write_picture, NULL},
    {"pdf", N_("PDF drawing"), CCD_EXPORT_USES_PAGE, write_picture, NULL},
    {"vcd", N_("VCD waveforms"),
     CCD_EXPORT_USES_SPAN | CCD_EXPORT_USES_TIMESCALE | CCD_EXPORT_USES_FORCE, write_vcd, NULL},
    {"csv", N_("CSV table of changes"),
     CCD_EXPORT_USES_SPAN | CCD_EXPORT_USES_FORCE | CCD_EXPORT_USES_VOLTS, write_csv, NULL},
    {"wavejson", N_("WaveJSON for WaveDrom"), CCD_EXPORT_USES_SPAN | CCD_EXPORT_USES_FORCE,
     write_wavejson, NULL},
    {"h", N_("C header"), 0, write_header, NULL},
    {"cir", N_("SPICE netlist"), CCD_EXPORT_USES_SPAN | CCD_EXPORT_USES_CIRCUIT, ccd_netlist_write,
     "spice"},
    {"v", N_("Verilog module"), USES_VERILOG, write_verilog, "verilog"},
    {"tb.v", N_("Verilog test bench"), USES_VERILOG | CCD_EXPORT_USES_END, write_verilog,
     "testbench"},
};

const CcdExportFormat *ccd_export_formats(gsize *count)
{
    *count = G_N_ELEMENTS(formats);
    return formats;
}

gboolean ccd_export_format_has_pins(const CcdExportFormat *format)
{
    return format->uses != 0 && !(format->uses & CCD_EXPORT_USES_CIRCUIT);
}

static const CcdExportFormat *find_format(const char *name)
{
    for (gsize i = 0; i < G_N_ELEMENTS(formats); i++) {
        if (g_ascii_strcasecmp(name, formats[i].name) == 0)
            return &formats[i];
    }
    return NULL;
}

static char *list_formats(const char *prefix)
{
    GString *list = g_string_new(NULL);

    for (gsize i = 0; i < G_N_ELEMENTS(formats); i++)
        ccd_list_append(list, "%s%s", prefix, formats[i].name);
    return g_string_free(list, FALSE);
}

const CcdExportFormat *ccd_export_format_named(const char *name, GError **error)
{
    const CcdExportFormat *format = find_format(name[0] == '.' ? name + 1 : name);

    for (gsize i = 0; !format && i < G_N_ELEMENTS(formats); i++) {
        if (formats[i].alias && g_ascii_strcasecmp(name, formats[i].alias) == 0)
            format = &formats[i];
    }
    if (!format) {
        g_autofree char *excerpt = ccd_text_excerpt(name);
        g_autofree char *known = list_formats("");

        ccd_fail(error, CCD_ERROR_UNKNOWN_NAME, _("there is no format “%s”. The formats are: %s."),
                 excerpt, known);
    }
    return format;
}

const CcdExportFormat *ccd_export_format_of_path(const char *path, GError **error)
{
    const CcdExportFormat *format = NULL;

    for (const char *dot = strchr(path, '.'); dot && !format; dot = strchr(dot + 1, '.'))
        format = find_format(dot + 1);
    if (!format) {
        g_autofree char *shown = g_filename_display_name(path);
        g_autofree char *known = list_formats(".");

        ccd_fail(error, CCD_ERROR_UNKNOWN_NAME, _("%s: the name must end in one of: %s."), shown,
                 known);
    }
    return format;
}

CcdExportRequest ccd_export_request(const CcdModel *model, const CcdView *view, const char *path)
{
    CcdPageOptions page = CCD_PAGE_OPTIONS_DEFAULT;

    page.charts = view->shown;
    return (CcdExportRequest){
        .model = model,
        .path = path,
        .view = *view,
        .page = page,
        .span = {0, model->first_frame_ticks},
    };
}

void ccd_export_show_driver_pins(CcdExportRequest *request, GArray *signals)
{
    const CcdDevice *device = request->model->setup->device;
    g_autoptr(GArray) chosen =
        ccd_driver_pins_replace(device, request->signals, (guint)request->signal_count);
    const gboolean is_slow_only =
        !request->signals && (request->format->uses & CCD_EXPORT_USES_SPAN);

    g_array_set_size(signals, 0);
    for (guint i = 0; i < chosen->len; i++) {
        if (!is_slow_only || !device->signals[g_array_index(chosen, CcdIndex, i)].pixel_rate)
            g_array_append_val(signals, g_array_index(chosen, CcdIndex, i));
    }
    request->signals = (const CcdIndex *)signals->data;
    request->signal_count = (CcdIndex)signals->len;
}

static gboolean holds_signal(const CcdExportRequest *request, CcdIndex signal)
{
    for (CcdIndex i = 0; request->signals && i < request->signal_count; i++) {
        if (request->signals[i] == signal)
            return TRUE;
    }
    return !request->signals;
}

/* A word is shifted before its event's time, so that of an event at 0 lies outside the default
 * span. */
static void warn_of_early_word(const CcdExportRequest *request)
{
    const CcdTimeline *timeline = request->model->timeline;
    const CcdSerialPort *port = ccd_timeline_device(timeline)->serial;
    const CcdTicks start = request->span.start;
    guint count = 0;
    const CcdSentWord *words = ccd_timeline_sent_words(timeline, &count);

    if (!request->warnings || !port || !holds_signal(request, port->wires[CCD_WIRE_DATA]))
        return;
    for (guint i = 0; i < count; i++) {
        const CcdSpan wire = words[i].wire;
        if (words[i].strobe < start || wire.start >= start || wire.end == wire.start)
            continue;

        const double seconds = ccd_timeline_seconds(timeline, wire.start);
        ccd_diagnostics_warn(request->warnings,
                             _("The word of event %u is shifted before the export "
                               "starts. To have it whole, export from %lldus."),
                             words[i].event + 1, (long long)floor(seconds * 1e6) - 1);
        return;
    }
}

gboolean ccd_export(const CcdExportRequest *request, GError **error)
{
    CcdExportRequest whole = *request;

    whole.format = whole.format ? whole.format : ccd_export_format_of_path(whole.path, error);
    if (!whole.format || !ccd_progress_update(whole.progress, 0, error) ||
        !whole.format->write(&whole, error))
        return FALSE;
    if (whole.format->uses & CCD_EXPORT_USES_SPAN)
        warn_of_early_word(&whole);
    return TRUE;
}
