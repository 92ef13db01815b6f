#include "export/pictures/simulated.h"

#include "analysis/picture/preview.h"
#include "base/output_file.h"
#include "chart/sensor/signal_plot.h"
#include "scene/draw.h"
#include "scene/paint.h"
#include "scene/png_file.h"

#include <glib/gi18n-lib.h>

enum {
    PLOT_WIDTH_PX = 1200,
    PLOT_HEIGHT_PX = 400,
    FITS_BLOCK_BYTES = 2880,
    FITS_CARD_BYTES = 80,
    FITS_ZERO = 32768, /* Its 16-bit numbers are signed, and this makes them unsigned */
};

gboolean ccd_simulated_format_of(const char *path, CcdSimulatedFormat *format, GError **error)
{
    static const char *const extensions[] = {".png", ".pgm", ".fits", ".fit", ".fts"};
    g_autofree char *lower = g_ascii_strdown(path, -1);

    for (gsize i = 0; i < G_N_ELEMENTS(extensions); i++) {
        if (g_str_has_suffix(lower, extensions[i])) {
            *format = (CcdSimulatedFormat)MIN(i, CCD_SIMULATED_FITS);
            return TRUE;
        }
    }
    return ccd_fail(error, CCD_ERROR_BAD_VALUE, _("%s: the name must end in .png, .pgm or .fits."),
                    path);
}

static GBytes *encode_surface(cairo_surface_t *image, GError **error)
{
    GBytes *png = NULL;

    if (cairo_surface_status(image) == CAIRO_STATUS_SUCCESS)
        png = ccd_png_encode(image, 0, error);
    else
        ccd_fail(error, CCD_ERROR_LIMIT,
                 _("The picture is too large for a PNG. Write PGM or FITS."));
    cairo_surface_destroy(image);
    return png;
}

static GBytes *encode_plot(const CcdPicture *picture, const CcdLighting *lighting, GError **error)
{
    g_autoptr(CcdScene) scene = ccd_scene_new(PLOT_WIDTH_PX, PLOT_HEIGHT_PX);
    const CcdPalette palette = ccd_palette_of(CCD_THEME_LIGHT);

    ccd_signal_plot_draw(scene, picture, lighting,
                         (CcdRect){CCD_MARGIN_PX, CCD_MARGIN_PX, PLOT_WIDTH_PX - 2 * CCD_MARGIN_PX,
                                   PLOT_HEIGHT_PX - 2 * CCD_MARGIN_PX});

    cairo_surface_t *const image = ccd_scene_to_image(scene, &palette, 1, error);
    return image != NULL ? encode_surface(image, error) : NULL;
}

/* Pixels are square, and as wide as the line's: skipped and binned rows are stretched to suit. */
static GBytes *encode_preview(const CcdPicture *picture, const CcdLighting *lighting,
                              GError **error)
{
    const CcdPixelArea area = ccd_picture_area(picture);
    const gint32 width = area.width / picture->columns.binning;
    const gint32 height = MAX(area.height / picture->columns.binning, 1);
    g_autofree guint32 *pixels = ccd_picture_preview(picture, lighting, area, width, height);

    return encode_surface(cairo_image_surface_create_for_data((guint8 *)pixels, CAIRO_FORMAT_RGB24,
                                                              width, height,
                                                              width * (int)sizeof *pixels),
                          error);
}

/* Both formats have the high byte first. */
static void write_counts(CcdOutputFile *file, const CcdRawImage *raw, guint16 zero)
{
    const gsize width = (gsize)raw->width;
    g_autofree guint16 *line = g_new(guint16, width);

    for (gsize y = 0; y < (gsize)raw->height; y++) {
        for (gsize x = 0; x < width; x++)
            line[x] = GUINT16_TO_BE((guint16)(raw->counts[y * width + x] - zero));
        ccd_output_file_write(file, line, width * sizeof *line, NULL);
    }
}

static void write_pgm(CcdOutputFile *file, const CcdRawImage *raw)
{
    g_autofree char *header = g_strdup_printf("P5\n%d %d\n65535\n", raw->width, raw->height);

    ccd_output_file_write(file, header, strlen(header), NULL);
    write_counts(file, raw, 0);
}

G_GNUC_PRINTF(2, 3) static void add_card(GString *header, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_string_append_vprintf(header, format, arguments);
    va_end(arguments);
    while (header->len % FITS_CARD_BYTES != 0)
        g_string_append_c(header, ' ');
}

static void add_number(GString *header, const char *key, double number, const char *comment)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];

    add_card(header, "%-8s= %20s / %s", key, g_ascii_formatd(digits, sizeof digits, "%.7G", number),
             comment);
}

static void write_fits(CcdOutputFile *file, const CcdPicture *picture, const CcdLighting *lighting,
                       const CcdRawImage *raw)
{
    static const guint8 padding[FITS_BLOCK_BYTES];
    const gsize bytes = (gsize)raw->width * (gsize)raw->height * sizeof *raw->counts;
    const CcdPictureLine *const line = &g_array_index(picture->lines, CcdPictureLine, 0);
    g_autoptr(GString) header = g_string_new(NULL);

    add_card(header, "SIMPLE  = %20s", "T");
    add_number(header, "BITPIX", 16, "0.1 mV a count, with black at 0");
    add_number(header, "NAXIS", 2, "The usable pixels");
    add_number(header, "NAXIS1", raw->width, "Pixels of a line");
    add_number(header, "NAXIS2", raw->height, "Lines");
    add_number(header, "BZERO", FITS_ZERO, "The counts are unsigned");
    add_number(header, "BSCALE", 1, "The counts are not scaled");
    add_number(header, "EXPTIME",
               g_array_index(picture->rows, CcdPictureRow, line->first_row).lit_s,
               "[s] Of the first line");
    add_number(header, "CCD-TEMP", lighting->celsius, "[C]");
    add_number(header, "XBINNING", picture->columns.binning, "Columns in a pixel");
    add_number(header, "YBINNING", line->own_rows, "Rows in the first line");
    add_card(header, "ROWORDER= 'TOP-DOWN'");
    add_card(header, "COMMENT Simulated by CCD Timing Explorer, with no noise.");
    if (picture->sensor->response.basis == CCD_BASIS_ASSUMED)
        add_card(header, "COMMENT The sensor's response to light is assumed.");
    add_card(header, "END");
    while (header->len % FITS_BLOCK_BYTES != 0)
        add_card(header, " ");
    ccd_output_file_write(file, header->str, header->len, NULL);
    write_counts(file, raw, FITS_ZERO);
    ccd_output_file_write(file, padding,
                          (FITS_BLOCK_BYTES - bytes % FITS_BLOCK_BYTES) % FITS_BLOCK_BYTES, NULL);
}

gboolean ccd_simulated_save(const CcdPicture *picture, const CcdLighting *lighting,
                            const CcdRawImage *raw, CcdSimulatedFormat format, const char *path,
                            GError **error)
{
    if (format == CCD_SIMULATED_PNG) {
        g_autoptr(GBytes) png = picture->sensor->kind == CCD_SENSOR_LINEAR
                                    ? encode_plot(picture, lighting, error)
                                    : encode_preview(picture, lighting, error);
        return png != NULL && ccd_output_file_save(path, g_bytes_get_data(png, NULL),
                                                   g_bytes_get_size(png), error);
    }

    g_autoptr(CcdOutputFile) file = ccd_output_file_open(path, error);

    if (file == NULL)
        return FALSE;
    if (format == CCD_SIMULATED_PGM)
        write_pgm(file, raw);
    else
        write_fits(file, picture, lighting, raw);
    return ccd_output_file_commit(file, error);
}
