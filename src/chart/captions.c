#include "chart/captions.h"

#include "chart/view/times.h"
#include "device/value_text.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* The search for an unusual exposure looks this far after each of this many events. */
#define EXPOSURES_AFTER_AN_EVENT 4
#define MAX_EVENTS_SEARCHED 24

/* Nearer than this to the steady one, an exposure is not worth a note. */
#define MIN_NOTED_RATIO 1.02

/* Takes `text`. */
static char *marked(char *text, gboolean assumed)
{
    if (!assumed)
        return text;

    char *result = g_strconcat("≈ ", text, NULL);

    g_free(text);
    return result;
}

/* Takes both. `first` may be NULL. */
static char *joined(char *first, char *second)
{
    char *result = first != NULL ? g_strconcat(first, " · ", second, NULL) : g_strdup(second);

    g_free(first);
    g_free(second);
    return result;
}

static char *duration_text(const CcdModel *model, CcdTicks ticks, int digits)
{
    return ccd_format_duration(ccd_ticks_to_seconds(ticks, model->figures.ticks_per_second),
                               digits);
}

char *ccd_caption_of_duration(const CcdModel *model, CcdTicks duration, gboolean assumed)
{
    return marked(duration_text(model, duration, assumed ? 3 : 4), assumed);
}

char *ccd_caption_of_clocks(const CcdFieldShape *shape, gint64 clocks)
{
    /* A field's short lines may add up to more than a full one, but they are not one. */
    gint64 lines = clocks == ccd_field_shape_clocks(shape) ? shape->full_lines
                                                           : clocks / shape->clocks_per_line;

    return ccd_format_lines_and_clocks(lines, clocks - lines * shape->clocks_per_line);
}

/* In whole fields where there are several, since nobody can picture 940,000 lines. */
static char *raster_length_text(const CcdFieldShape *shape, CcdTicks ticks)
{
    gint64 clocks = ccd_scale(ticks, 1, shape->ticks_per_clock);
    gint64 field_clocks = ccd_field_shape_clocks(shape);
    gint64 fields = clocks >= 2 * field_clocks ? clocks / field_clocks : 0;
    gint64 rest = clocks - fields * field_clocks;
    g_autofree char *lines = ccd_caption_of_clocks(shape, rest);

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

/* Names the exposure near an event that is least like the steady one; with no steady one, the
 * latest. NULL when all are alike. */
static char *note_on_sequence(const CcdModel *model)
{
    const guint count = ccd_timeline_event_count(model->timeline);
    const double steady = (double)model->figures.exposure_ticks;
    double widest = MIN_NOTED_RATIO;
    CcdExposure odd = {0};

    for (guint i = 0; i < count; i += 1 + count / MAX_EVENTS_SEARCHED) {
        CcdExposure each = {.end.time = ccd_timeline_outcome(model->timeline, i)->effective};

        for (int j = 0; j < EXPOSURES_AFTER_AN_EVENT &&
                        ccd_exposure_next(model->timeline, each.end.time, &each);
             j++) {
            double length = (double)MAX(ticks_of(&each), 1);
            double ratio = steady > 0 ? MAX(length / steady, steady / length) : G_MAXDOUBLE;

            if (ratio >= widest) {
                widest = ratio;
                odd = each;
            }
        }
    }
    if (ticks_of(&odd) == 0)
        return NULL;

    g_autofree char *length =
        ccd_caption_of_duration(model, ticks_of(&odd), ccd_exposure_is_assumed(model, &odd));

    return g_strdup_printf(steady > 0 ? _("also %s in this sequence") : _("%s in this sequence"),
                           length);
}

static void describe_exposure(const CcdModel *model, CcdFigureCaption *caption)
{
    const CcdFigures *figures = &model->figures;

    caption->note = note_on_sequence(model);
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

static void describe_frame_rate(const CcdModel *model, CcdFigureCaption *caption)
{
    const CcdFigures *figures = &model->figures;
    g_autofree char *rate =
        ccd_format_number(figures->frame_rate_hz, figures->frame_rate_hz < 1 ? 3 : 5);

    caption->value = g_strdup_printf(_("%s fps"), rate);
    if (!figures->reads_out) {
        caption->detail = g_strdup(_("No picture is read out"));
        return;
    }
    set_caveat(caption, model->assumptions.frame_rate, FALSE);
    caption->value = marked(caption->value, caption->basis == CCD_BASIS_ASSUMED);
    caption->detail = joined(duration_text(model, figures->frame_ticks, 5),
                             raster_length_text(&figures->shape, figures->frame_ticks));
}

static void describe_line(const CcdModel *model, CcdFigureCaption *caption)
{
    const CcdFieldShape *shape = &model->figures.shape;
    g_autofree char *clock = ccd_format_frequency(model->figures.pixel_clock_hz, 6);

    set_caveat(caption, model->assumptions.line, model->assumptions.line_is_users);
    caption->value =
        marked(duration_text(model, shape->clocks_per_line * shape->ticks_per_clock, 5),
               caption->basis == CCD_BASIS_ASSUMED);
    caption->detail =
        g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%d clock at %s", "%d clocks at %s",
                                    (gulong)shape->clocks_per_line),
                        shape->clocks_per_line, clock);
}

CcdFigureCaption ccd_caption_of_figure(const CcdModel *model, CcdFigure figure)
{
    static const struct {
        const char *label;
        void (*describe)(const CcdModel *model, CcdFigureCaption *caption);
    } figures[CCD_FIGURE_COUNT] = {
        [CCD_FIGURE_EXPOSURE] = {N_("Exposure time"), describe_exposure},
        [CCD_FIGURE_FRAME_RATE] = {N_("Frame rate"), describe_frame_rate},
        [CCD_FIGURE_LINE] = {N_("Line"), describe_line},
    };
    CcdFigureCaption caption = {.label = g_strdup(_(figures[figure].label)),
                                .basis = CCD_BASIS_DERIVED};

    figures[figure].describe(model, &caption);
    return caption;
}

gboolean ccd_figure_is_of_selection(const CcdModel *model, const CcdView *view, CcdFigure figure,
                                    CcdExposure *exposure)
{
    CcdTicks length = ccd_length_of(view->exposure);

    return figure == CCD_FIGURE_EXPOSURE && length > 0 && length != model->figures.exposure_ticks &&
           ccd_exposure_next(model->timeline, view->exposure.end - 1, exposure);
}

CcdFigureCaption ccd_caption_in_view(const CcdModel *model, const CcdView *view, CcdFigure figure)
{
    CcdExposure exposure;

    if (!ccd_figure_is_of_selection(model, view, figure, &exposure))
        return ccd_caption_of_figure(model, figure);

    g_auto(CcdFigureCaption) steady = ccd_caption_of_figure(model, figure);
    CcdTicks ticks = ticks_of(&exposure);
    CcdFigureCaption caption = {.label = g_strdup(_("Selected exposure")),
                                .basis = ccd_basis_of_exposure(model, &exposure)};

    if (caption.basis >= CCD_BASIS_USER)
        caption.caveat = g_strdup(caption.basis == CCD_BASIS_USER ? _("rests on your own values")
                                                                  : _("rests on assumed values"));
    caption.value = ccd_caption_of_duration(model, ticks, caption.basis == CCD_BASIS_ASSUMED);
    caption.detail = joined(
        ccd_format_shutter_speed(ccd_ticks_to_seconds(ticks, model->figures.ticks_per_second)),
        raster_length_text(ccd_place_of(model, exposure.start.time).shape, ticks));
    if (model->figures.exposure_ticks > 0)
        caption.note = g_strdup_printf(_("%s when steady"), steady.value);
    return caption;
}

void ccd_figure_caption_clear(CcdFigureCaption *caption)
{
    g_clear_pointer(&caption->note, g_free);
    g_clear_pointer(&caption->label, g_free);
    g_clear_pointer(&caption->value, g_free);
    g_clear_pointer(&caption->detail, g_free);
    g_clear_pointer(&caption->caveat, g_free);
}

static double figure_value(const CcdModel *model, CcdFigure figure)
{
    const CcdFigures *figures = &model->figures;

    if (figure == CCD_FIGURE_LINE)
        return figures->shape.clocks_per_line / figures->pixel_clock_hz;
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

char *ccd_caption_of_place(CcdRasterPoint point)
{
    return g_strdup_printf(_("field %ld, line %ld"), (long)point.field, (long)point.line);
}

char *ccd_caption_of_line(const CcdModel *model, CcdTicks time)
{
    CcdRasterPlace place = ccd_raster_locate(ccd_timeline_raster(model->timeline), time);
    char *caption = ccd_caption_of_place(place.point);
    CcdReadout readout;

    if (ccd_readout_next(model->timeline, place.line.start, &readout) &&
        readout.first.time < place.line.end)
        return joined(caption, g_strdup(_("readout")));
    if (place.point.line >= place.shape->full_lines)
        return joined(caption, g_strdup(_("short line")));
    return caption;
}
