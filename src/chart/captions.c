#include "chart/captions.h"

#include "analysis/sequence/pictures.h"
#include "chart/explain.h"
#include "chart/view/times.h"
#include "device/value_text.h"

#include <glib/gi18n-lib.h>
#include <math.h>

char *ccd_caption_marked(char *text, gboolean assumed)
{
    if (!assumed)
        return text;

    char *result = g_strconcat("≈ ", text, NULL);

    g_free(text);
    return result;
}

void ccd_add_line(GString *text, const char *format, ...)
{
    va_list arguments;

    if (text->len > 0)
        g_string_append_c(text, '\n');
    va_start(arguments, format);
    g_string_append_vprintf(text, format, arguments);
    va_end(arguments);
}

/* Takes both. `first` may be NULL. */
static char *joined(char *first, char *second)
{
    char *result = first != NULL ? g_strconcat(first, " · ", second, NULL) : g_strdup(second);

    g_free(first);
    g_free(second);
    return result;
}

char *ccd_caption_of_ticks(const CcdModel *model, CcdTicks ticks, int digits)
{
    return ccd_format_duration(ccd_timeline_seconds(model->timeline, ticks), digits);
}

char *ccd_caption_of_duration(const CcdModel *model, CcdTicks duration, gboolean assumed)
{
    return ccd_caption_marked(ccd_caption_of_ticks(model, duration, assumed ? 3 : 4), assumed);
}

/* A field of stretches alone, as a linear sensor has, is called a scan. */
static gboolean has_lines(const CcdFieldShape *shape)
{
    return ccd_field_shape_real_lines(shape) > 0;
}

/* In whole fields where there are several, since nobody can picture 940,000 lines. */
static char *raster_length_text(const CcdFieldShape *shape, CcdTicks ticks)
{
    gint64 clocks = ccd_scale(ticks, 1, shape->ticks_per_clock);
    gint64 field_clocks = ccd_field_shape_clocks(shape);
    gint64 fields = clocks >= 2 * field_clocks && has_lines(shape) ? clocks / field_clocks : 0;
    gint64 rest = clocks - fields * field_clocks;
    g_autofree char *lines = ccd_field_shape_format_clocks(shape, rest);

    if (fields == 0)
        return g_steal_pointer(&lines);

    g_autofree char *whole = g_strdup_printf(
        g_dngettext(GETTEXT_PACKAGE, "%ld field", "%ld fields", (gulong)fields), (long)fields);

    return rest == 0 ? g_steal_pointer(&whole) : g_strconcat(whole, " + ", lines, NULL);
}

static void set_caveat(CcdFigureCaption *caption, const GArray *assumed, gboolean users)
{
    if (assumed->len > 0) {
        caption->basis = CCD_BASIS_ASSUMED;
        caption->caveat = g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "rests on %u assumed value",
                                                      "rests on %u assumed values", assumed->len),
                                          assumed->len);
    } else if (users) {
        caption->basis = CCD_BASIS_USER;
        caption->caveat = g_strdup(_("rests on your own values"));
    }
}

static CcdTicks ticks_of(const CcdExposure *exposure)
{
    return exposure->end.time - exposure->start.time;
}

static void describe_exposure(const CcdModel *model, CcdFigureCaption *caption)
{
    const CcdFigures *figures = &model->figures;

    if (!figures->reads_out) {
        caption->value = g_strdup(_("No readout"));
        caption->detail = g_strdup(_("Nothing ends an exposure"));
        return;
    }
    if (figures->exposure_ticks == 0) {
        caption->value = g_strdup(_("None"));
        caption->detail = g_strdup(_("The mechanical shutter is closed"));
        return;
    }
    set_caveat(caption, model->assumptions.exposure,
               ccd_basis_of_exposure(model, &figures->exposure) == CCD_BASIS_USER);
    caption->value = ccd_caption_of_duration(model, figures->exposure_ticks,
                                             caption->basis == CCD_BASIS_ASSUMED);
    caption->detail = joined(ccd_format_shutter_speed(figures->exposure_s),
                             raster_length_text(&figures->shape, figures->exposure_ticks));
}

static void write_frame_rate(const CcdModel *model, const CcdFieldShape *shape, CcdTicks period,
                             CcdFigureCaption *caption)
{
    const double hertz = (double)model->figures.ticks_per_second / (double)period;
    g_autofree char *rate = ccd_format_number(hertz, hertz < 1 ? 3 : 5);

    caption->value =
        ccd_caption_marked(g_strdup_printf(has_lines(shape) ? _("%s fps") : _("%s Hz"), rate),
                           caption->basis == CCD_BASIS_ASSUMED);
    caption->detail =
        joined(ccd_caption_of_ticks(model, period, 5), raster_length_text(shape, period));
}

static void describe_frame_rate(const CcdModel *model, CcdFigureCaption *caption)
{
    if (!model->figures.reads_out) {
        caption->value = g_strdup_printf(_("%s fps"), "0");
        caption->detail = g_strdup(_("No picture is read out"));
        return;
    }
    set_caveat(caption, model->assumptions.frame_rate, FALSE);
    write_frame_rate(model, &model->figures.shape, model->figures.frame_ticks, caption);
}

static void write_line(const CcdModel *model, const CcdFieldShape *shape, CcdFigureCaption *caption)
{
    g_autofree char *clock = ccd_format_frequency(
        (double)model->figures.ticks_per_second / (double)shape->ticks_per_clock, 6);
    const gint32 clocks = ccd_line_figure_clocks(model, shape);

    caption->value =
        ccd_caption_marked(ccd_caption_of_ticks(model, clocks * shape->ticks_per_clock, 5),
                           caption->basis == CCD_BASIS_ASSUMED);
    caption->detail = g_strdup_printf(
        g_dngettext(GETTEXT_PACKAGE, "%d clock at %s", "%d clocks at %s", (gulong)clocks), clocks,
        clock);
}

gint32 ccd_line_figure_clocks(const CcdModel *model, const CcdFieldShape *shape)
{
    const CcdSensor *sensor = model->drive.sensor;

    return sensor == NULL || has_lines(shape)
               ? shape->clocks_per_line
               : sensor->clocks_per_pixel * ccd_sensor_line_pixels(sensor);
}

static void describe_line(const CcdModel *model, CcdFigureCaption *caption)
{
    set_caveat(caption, model->assumptions.line, model->assumptions.line_is_users);
    write_line(model, &model->figures.shape, caption);
}

CcdFigureCaption ccd_caption_of_figure(const CcdModel *model, CcdFigure figure)
{
    static const struct {
        const char *label;
        const char *scan_label;
        void (*describe)(const CcdModel *model, CcdFigureCaption *caption);
    } figures[CCD_FIGURE_COUNT] = {
        [CCD_FIGURE_EXPOSURE] = {N_("Exposure time"), N_("Exposure time"), describe_exposure},
        [CCD_FIGURE_FRAME_RATE] = {N_("Frame rate"), N_("Scan rate"), describe_frame_rate},
        [CCD_FIGURE_LINE] = {N_("Line"), N_("Readout time"), describe_line},
    };
    CcdFigureCaption caption = {.label = _(has_lines(&model->figures.shape)
                                               ? figures[figure].label
                                               : figures[figure].scan_label),
                                .basis = CCD_BASIS_DERIVED};

    figures[figure].describe(model, &caption);
    return caption;
}

gboolean ccd_heading_picture(const CcdModel *model, const CcdView *view, CcdExposure *exposure)
{
    const CcdTimeline *timeline = model->timeline;

    if (ccd_length_of(view->exposure) > 0)
        return ccd_exposure_next(timeline, view->exposure.end - 1, exposure);
    if (view->event != CCD_NO_EVENT && (guint)view->event < ccd_timeline_event_count(timeline) &&
        ccd_event_first_picture(model, (guint)view->event, exposure))
        return TRUE;
    if (model->at > 0)
        return model->setup->events->len > 0 && ccd_exposure_next(timeline, model->at, exposure);
    return ccd_length_of(model->main_exposure) > 0 &&
           ccd_exposure_next(timeline, model->main_exposure.end - 1, exposure);
}

gboolean ccd_sequence_picture(const CcdModel *model, const CcdView *view, CcdExposure *exposure)
{
    return model->setup->events->len > 0 && ccd_heading_picture(model, view, exposure);
}

static const CcdFieldShape *shape_of_readout(const CcdModel *model, const CcdExposure *exposure)
{
    return ccd_place_of(model, exposure->readout.last.time).shape;
}

gboolean ccd_figure_is_of_selection(const CcdModel *model, const CcdView *view, CcdFigure figure,
                                    CcdExposure *exposure)
{
    const CcdFigures *steady = &model->figures;

    if (!ccd_heading_picture(model, view, exposure))
        return FALSE;
    if (figure == CCD_FIGURE_EXPOSURE)
        return ticks_of(exposure) != steady->exposure_ticks;
    if (figure == CCD_FIGURE_FRAME_RATE)
        return !steady->reads_out ||
               ccd_picture_period(model->timeline, exposure) != steady->frame_ticks;
    return ccd_line_figure_clocks(model, shape_of_readout(model, exposure)) !=
               ccd_line_figure_clocks(model, &steady->shape) ||
           shape_of_readout(model, exposure)->ticks_per_clock != steady->shape.ticks_per_clock;
}

static void set_basis(CcdFigureCaption *caption, CcdBasis basis)
{
    caption->basis = basis;
    if (basis >= CCD_BASIS_USER)
        caption->caveat = g_strdup(basis == CCD_BASIS_USER ? _("rests on your own values")
                                                           : _("rests on assumed values"));
}

static gboolean length_is_assumed(const CcdModel *model, const CcdExposure *exposure, CcdUnit unit)
{
    return ccd_assumed_length_parameter(model->timeline, exposure->readout.last.time, unit) !=
           CCD_NONE;
}

static void describe_own_exposure(const CcdModel *model, const CcdExposure *exposure,
                                  CcdFigureCaption *caption)
{
    const CcdTicks ticks = ticks_of(exposure);

    set_basis(caption, ccd_basis_of_exposure(model, exposure));
    caption->value = ccd_caption_of_duration(model, ticks, caption->basis == CCD_BASIS_ASSUMED);
    caption->detail =
        joined(ccd_format_shutter_speed(ccd_timeline_seconds(model->timeline, ticks)),
               raster_length_text(ccd_place_of(model, exposure->start.time).shape, ticks));
}

/* A picture that stands alone has no frame rate, so the wait for it takes that place. */
static void describe_own_rate(const CcdModel *model, const CcdExposure *exposure,
                              CcdFigureCaption *caption)
{
    const CcdTicks period = ccd_picture_period(model->timeline, exposure);
    const gboolean has_sensor = model->drive.sensor != NULL;

    if (length_is_assumed(model, exposure, CCD_UNIT_CLOCKS) ||
        length_is_assumed(model, exposure, CCD_UNIT_LINES) ||
        (period == 0 && (ccd_exposure_is_assumed(model, exposure) || model->output.assumed)))
        set_basis(caption, CCD_BASIS_ASSUMED);
    if (period > 0) {
        write_frame_rate(model, shape_of_readout(model, exposure), period, caption);
        return;
    }

    const CcdTicks end =
        has_sensor ? ccd_picture_end(&model->drive, exposure) : exposure->readout.last.time;
    caption->label = _("Out after");
    caption->value = ccd_caption_of_duration(model, end - exposure->start.time,
                                             caption->basis == CCD_BASIS_ASSUMED);
    caption->detail =
        g_strdup(has_sensor ? _("First light to last line") : _("First light to readout"));
}

CcdFigureCaption ccd_caption_in_view(const CcdModel *model, const CcdView *view, CcdFigure figure)
{
    CcdFigureCaption caption = ccd_caption_of_figure(model, figure);
    CcdExposure exposure;

    if (ccd_figure_is_of_selection(model, view, figure, &exposure)) {
        const char *label = figure == CCD_FIGURE_EXPOSURE && ccd_length_of(view->exposure) > 0
                                ? _("Selected exposure")
                                : caption.label;

        ccd_figure_caption_clear(&caption);
        caption = (CcdFigureCaption){.label = label, .basis = CCD_BASIS_DERIVED};
        if (figure == CCD_FIGURE_EXPOSURE) {
            describe_own_exposure(model, &exposure, &caption);
        } else if (figure == CCD_FIGURE_FRAME_RATE) {
            describe_own_rate(model, &exposure, &caption);
        } else {
            if (length_is_assumed(model, &exposure, CCD_UNIT_CLOCKS))
                set_basis(&caption, CCD_BASIS_ASSUMED);
            write_line(model, shape_of_readout(model, &exposure), &caption);
        }
    }
    if (figure == CCD_FIGURE_EXPOSURE && ccd_sequence_picture(model, view, &exposure))
        caption.note =
            g_strdup_printf(_("read in field %ld"),
                            (long)ccd_place_of(model, exposure.readout.first.time).point.field);
    return caption;
}

CcdSensorOutput ccd_output_in_view(const CcdModel *model, const CcdView *view)
{
    CcdExposure exposure;

    return ccd_sequence_picture(model, view, &exposure)
               ? ccd_picture_output(&model->drive, &exposure)
               : model->output;
}

void ccd_figure_caption_clear(CcdFigureCaption *caption)
{
    g_clear_pointer(&caption->note, g_free);
    g_clear_pointer(&caption->value, g_free);
    g_clear_pointer(&caption->detail, g_free);
    g_clear_pointer(&caption->caveat, g_free);
}

static double figure_value(const CcdModel *model, CcdFigure figure)
{
    const CcdFigures *figures = &model->figures;

    if (figure == CCD_FIGURE_LINE)
        return ccd_line_figure_clocks(model, &figures->shape) / figures->pixel_clock_hz;
    if (!figures->reads_out)
        return 0;
    return figure == CCD_FIGURE_EXPOSURE ? figures->exposure_s : figures->frame_rate_hz;
}

char *ccd_caption_of_change(const CcdModel *model, const CcdModel *reference, CcdFigure figure)
{
    double now = figure_value(model, figure);
    double before = figure_value(reference, figure);

    if (fabs(now - before) <= 1e-12 * before)
        return NULL;

    g_auto(CcdFigureCaption) former = ccd_caption_of_figure(reference, figure);

    if (now == 0 || before == 0)
        return g_strdup_printf(_("was: %s"), former.value);

    double ratio = now / before;
    g_autofree char *size = ccd_format_number(ratio >= 2 ? ratio : fabs(ratio - 1) * 100, 3);

    if (ratio >= 2)
        return g_strdup_printf(_("×%s from %s"), size, former.value);
    return g_strdup_printf(ratio > 1 ? _("+%s%% from %s") : _("−%s%% from %s"), size, former.value);
}

char *ccd_caption_of_position(const CcdModel *model, CcdTicks time)
{
    CcdRasterPlace place = ccd_place_of(model, time);
    g_autofree char *point = ccd_format_raster_point(place.point);
    g_autofree char *degrees = ccd_format_number(360 * ccd_phase_of(&place), 4);

    return place.past_clock == 0 ? g_steal_pointer(&point)
                                 : g_strdup_printf("%s + %s°", point, degrees);
}

char *ccd_caption_of_event(const CcdModel *model, guint event)
{
    const CcdEvent *sent = g_ptr_array_index(model->setup->events, event);

    if (sent->label != NULL && *sent->label != '\0')
        return ccd_text_clean(sent->label);
    if (sent->has_word) {
        const CcdDevice *device = model->setup->device;
        int digits = device->word_count > 0 ? (device->words[0].bit_count + 3) / 4 : 1;

        return g_strdup_printf("0x%0*" G_GINT64_MODIFIER "X", digits, sent->word);
    }

    GString *text = g_string_new(NULL);

    for (CcdIndex i = 0; i < sent->assignment_count; i++) {
        const CcdSetting *setting = &model->setup->device->settings[sent->assignments[i].setting];
        g_autofree char *value = ccd_setting_to_text(setting, sent->assignments[i].value);

        g_string_append_printf(text, "%s%s=%s", i > 0 ? " " : "", setting->name, value);
    }
    return g_string_free(text, FALSE);
}

char *ccd_caption_of_event_number(const CcdModel *model, guint event)
{
    const CcdEvent *sent = g_ptr_array_index(model->setup->events, event);

    if (sent->step > 0)
        return g_strdup_printf("%d", sent->step);
    return g_strdup_printf(model->setup->steps->len > 0 ? "#%u" : "%u", event + 1);
}

char *ccd_caption_of_place(CcdRasterPlace place)
{
    const CcdSection *stretch = ccd_field_shape_stretch(place.shape, place.point.line);
    const long field = (long)place.point.field;

    if (!has_lines(place.shape) && place.shape->full_lines == 1)
        return g_strdup_printf(_("scan %ld"), field);
    if (stretch != NULL)
        return g_strdup_printf(has_lines(place.shape) ? _("field %ld, %s") : _("scan %ld, %s"),
                               field, stretch->label);
    return g_strdup_printf(_("field %ld, line %ld"), field, (long)place.point.line);
}

char *ccd_caption_of_line(const CcdModel *model, CcdTicks time)
{
    CcdRasterPlace place = ccd_place_of(model, time);
    char *caption = ccd_caption_of_place(place);
    CcdReadout readout;

    if (ccd_field_shape_stretch(place.shape, place.point.line) != NULL)
        return caption;
    if (ccd_readout_next(model->timeline, place.line.start, &readout) &&
        readout.first.time < place.line.end)
        return joined(caption, g_strdup(_("readout")));
    if (place.point.line >= place.shape->full_lines)
        return joined(caption, g_strdup(_("short line")));
    return caption;
}
