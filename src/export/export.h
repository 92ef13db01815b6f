/* Exports, for both programs. A format is a row in the table in export.c. */
#pragma once

#include "base/progress.h"
#include "export/pictures/page.h"
#include "export/waveforms/vcd_writer.h"

typedef struct CcdExportRequest CcdExportRequest;

/* The parts of a request that a format reads. */
typedef enum {
    CCD_EXPORT_USES_PAGE = 1 << 0, /* `view` and `page`: it is a picture */
    CCD_EXPORT_USES_SPAN = 1 << 1, /* `span` and `signals` */
    CCD_EXPORT_USES_TIMESCALE = 1 << 2,
    CCD_EXPORT_USES_FORCE = 1 << 3,
    CCD_EXPORT_USES_VOLTS = 1 << 4,
    CCD_EXPORT_USES_CIRCUIT = 1 << 5,  /* It always gives volts */
    CCD_EXPORT_USES_MULTIPLE = 1 << 6, /* `clock_multiple`: it is Verilog */
    CCD_EXPORT_USES_END = 1 << 7,      /* `signals`, and `end` in place of a span */
} CcdExportUses;

typedef struct {
    const char *name;  /* Also its extension, with no dot */
    const char *label; /* For people; pass it through _() */
    CcdExportUses uses;
    gboolean (*write)(const CcdExportRequest *request, GError **error); /* For ccd_export() */
    const char *alias; /* Another name for it, which is no extension; may be NULL */
} CcdExportFormat;

const CcdExportFormat *ccd_export_formats(gsize *count);

/* Whether it can hold the drivers' inputs in place of the sensor's pins. */
gboolean ccd_export_format_has_pins(const CcdExportFormat *format);

/* Both match in any letter case. Their errors list the formats. */
const CcdExportFormat *ccd_export_format_named(const char *name, GError **error);
const CcdExportFormat *ccd_export_format_of_path(const char *path, GError **error);

/* It owns nothing. */
struct CcdExportRequest {
    const CcdModel *model;
    const char *path;              /* "-" is standard output */
    const CcdExportFormat *format; /* NULL to go by the path's extension */

    CcdView view;
    CcdPageOptions page;

    CcdSpan span;
    const CcdIndex *signals; /* In order; NULL for all but the pixel-rate ones */
    CcdIndex signal_count;
    CcdVcdTimescale timescale;
    gboolean force; /* Write even a huge file, or Verilog for a setup that fails its check */
    gboolean volts; /* At the pins, in place of levels. Then no `signals` means every pin */

    gint32 clock_multiple; /* 0 to have it chosen */
    CcdTicks end;          /* 0 for the steady state's first turn */

    const CcdProgress *progress; /* May be NULL */
    CcdDiagnostics *warnings;    /* May be NULL */
};

/* Every option at its default: the charts that `view` asks for, light, and data for the first
 * frame. */
CcdExportRequest ccd_export_request(const CcdModel *model, const CcdView *view, const char *path);

/* For a model of a setup from ccd_setup_with_driver_pins(), and a request with a format: puts the
 * drivers' inputs in place of their pins in its signals. `signals` (of CcdIndex) is for the request
 * to point into. */
void ccd_export_show_driver_pins(CcdExportRequest *request, GArray *signals);

/* May run on any thread. A failed or cancelled export leaves the old file whole. Where the format
 * uses `force`, CCD_ERROR_LIMIT means that setting it would let the export go on. */
gboolean ccd_export(const CcdExportRequest *request, GError **error);
