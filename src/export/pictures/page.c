#include "export/pictures/page.h"

#include "chart/captions.h"
#include "chart/chart.h"
#include "chart/figure_strip.h"
#include "chart/legend.h"
#include "chart/pair/differences.h"
#include "chart/pair/pair.h"
#include "chart/rows/words.h"
#include "chart/view/measure.h"
#include "chart/view/times.h"
#include "device/value_text.h"
#include "engine/meaning.h"
#include "export/pictures/write_table.h"
#include "scene/draw.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

/* 127 to the inch: the smallest labels come out at 5.4 points, as on a datasheet's charts. */
#define PIXELS_PER_MM 5

#define MIN_WIDTH_PX 400
#define MAX_WIDTH_PX 32000
#define MIN_SCALE 0.25
#define MAX_SCALE 16.0

static gboolean check_width(double width, gboolean in_millimetres, GError **error)
{
    double pixels = in_millimetres ? width * PIXELS_PER_MM : width;

    if (pixels >= MIN_WIDTH_PX && pixels <= MAX_WIDTH_PX)
        return TRUE;
    return ccd_fail(error, CCD_ERROR_BAD_VALUE,
                    _("The width must be from %d to %d pixels, or from %d to %d mm."), MIN_WIDTH_PX,
                    MAX_WIDTH_PX, MIN_WIDTH_PX / PIXELS_PER_MM, MAX_WIDTH_PX / PIXELS_PER_MM);
}

gboolean ccd_page_parse_width(const char *text, CcdPageOptions *options, GError **error)
{
    g_autofree char *number = g_strstrip(g_ascii_strdown(text, -1));
    gboolean in_millimetres = g_str_has_suffix(number, "mm");
    double width = 0;

    if (in_millimetres || g_str_has_suffix(number, "px"))
        number[strlen(number) - 2] = '\0';
    if (!ccd_number_parse(g_strchomp(number), &width, NULL) ||
        (!in_millimetres && width != floor(width))) {
        g_autofree char *quoted = ccd_text_excerpt(text);

        return ccd_fail(
            error, CCD_ERROR_BAD_VALUE,
            _("“%s” is not a width. Give whole pixels, as in 1600, or millimetres, as in "
              "160mm."),
            quoted);
    }
    if (!check_width(width, in_millimetres, error))
        return FALSE;
    options->width = width;
    options->in_millimetres = in_millimetres;
    return TRUE;
}

gboolean ccd_page_parse_heading(const char *text, CcdPageOptions *options, GError **error)
{
    static const char *const names[] = {"names", "codes", "none", NULL};

    return ccd_name_parse(names, text, _("There is no heading “%s”."), &options->heading, error);
}

const char *ccd_page_title(const CcdModel *model)
{
    const char *title = model->setup->title;

    return title != NULL && *title != '\0' ? title : model->setup->device->name;
}

/* As codes, all of them. In words, only what differs from the part's own state after a reset, since
 * the mode's name says the rest. */
static char *list_settings(const CcdModel *model, const gint32 *values, gboolean as_codes)
{
    const CcdDevice *device = model->setup->device;
    GString *text = g_string_new(NULL);

    for (CcdIndex i = 0; i < device->setting_count; i++) {
        const CcdSetting *setting = &device->settings[i];
        const gint32 value = values[i];
        g_autofree char *number = ccd_setting_to_text(setting, value);

        if (as_codes)
            g_string_append_printf(text, "%s=%s  ", setting->name, number);
        else if (value != setting->reset_value)
            g_string_append_printf(text, "%s%s: %s", text->len > 0 ? " · " : "", setting->label,
                                   value < setting->choice_count ? setting->choices[value].label
                                                                 : number);
    }
    for (CcdIndex i = 0; i < device->parameter_count; i++) {
        if (!ccd_parameters_is_set(model->setup->parameters, i))
            continue;

        const CcdParameter *parameter = &device->parameters[i];
        g_autofree char *value = (as_codes ? ccd_parameter_to_text : ccd_format_parameter)(
            parameter, ccd_parameters_value(model->setup->parameters, i));

        if (as_codes)
            g_string_append_printf(text, "%s=%s*  ", parameter->name, value);
        else
            g_string_append_printf(text, "%s%s: %s*", text->len > 0 ? " · " : "", parameter->label,
                                   value);
    }
    return g_string_free(text, FALSE);
}

/* Returns the baseline after it. */
static double write_text(CcdScene *scene, const char *text, CcdFont font, CcdInk ink,
                         double baseline)
{
    CcdLabel label = {text, font, ink, CCD_ALIGN_LEFT, CCD_MARGIN_PX, baseline};

    return ccd_draw_paragraph(scene, label, scene->width - 2 * CCD_MARGIN_PX,
                              font == CCD_FONT_TITLE ? 3 : 12);
}

/* A prohibited setting is still drawn, so even a page with no heading must say that it is one. */
static double write_errors(CcdScene *scene, const CcdModel *model, const char *name,
                           double baseline)
{
    for (guint i = 0; i < ccd_diagnostics_count(model->diagnostics, CCD_SEVERITY_ERROR); i++) {
        const char *message = ccd_diagnostics_get(model->diagnostics, i)->message;
        g_autofree char *text = name != NULL ? g_strdup_printf(_("Error in %s: %s"), name, message)
                                             : g_strdup_printf(_("Error: %s"), message);

        baseline = write_text(scene, text, CCD_FONT_SMALL_BOLD, CCD_INK_SELECTION, baseline);
    }
    return baseline;
}

/* A still is often exposed in one drive mode and read out in another. */
static char *mode_of_picture(const CcdModel *model, const gint32 *values,
                             const CcdExposure *picture)
{
    const CcdParameters *parameters = model->setup->parameters;
    g_autofree char *mode = ccd_meaning_of_mode(parameters, values);
    g_autofree char *exposing = ccd_meaning_of_drive(parameters, values);
    g_autofree char *reading = ccd_meaning_of_drive(
        parameters, ccd_timeline_values_at(model->timeline, picture->readout.last.time));

    return g_str_equal(exposing, reading) ? g_steal_pointer(&mode)
                                          : g_strdup_printf(_("%s; read out in %s"), mode, reading);
}

/* Returns its bottom. */
static double draw_header(CcdScene *scene, const CcdModel *model, const CcdView *view,
                          CcdPageHeading heading)
{
    const CcdDevice *device = model->setup->device;
    const char *title = ccd_page_title(model);
    guint events = model->setup->events->len;
    CcdExposure picture;
    const gboolean has_picture = ccd_sequence_picture(model, view, &picture);
    const CcdTicks at = has_picture ? MAX(picture.start.time, 0) : model->at;
    const gint32 *values = !has_picture ? model->values
                           : at > 0     ? ccd_timeline_values_at(model->timeline, at)
                                        : model->setup->values;
    g_autofree char *mode = has_picture ? mode_of_picture(model, values, &picture)
                                        : ccd_meaning_of_mode(model->setup->parameters, values);
    g_autofree char *settings = list_settings(model, values, heading == CCD_HEADING_CODES);
    g_autoptr(GString) summary = g_string_new(NULL);

    if (title != device->name)
        g_string_printf(summary, "%s · ", device->name);
    g_string_append(summary, mode);
    if (events > 0) {
        g_string_append(summary, " · ");
        g_string_append_printf(
            summary, g_dngettext(GETTEXT_PACKAGE, "%u event", "%u events", events), events);
    }
    if (events > 0 && at != 0) {
        g_autofree char *moment = ccd_caption_of_place(ccd_place_of(model, at));

        g_string_append(summary, " · ");
        g_string_append_printf(summary,
                               has_picture ? _("the picture whose exposure starts in %s")
                                           : _("settings and figures as in %s"),
                               moment);
    }

    ccd_scene_open_group(scene, "header", NULL);

    double y = write_text(scene, title, CCD_FONT_TITLE, CCD_INK_TEXT, 30) - 4;

    y = write_text(scene, summary->str, CCD_FONT_BODY, CCD_INK_TEXT, y);
    y = write_text(scene, settings, CCD_FONT_SMALL, CCD_INK_MUTED, y);
    y = write_text(scene, device->notice, CCD_FONT_SMALL_ITALIC, CCD_INK_ASSUMED, y);
    y = write_errors(scene, model, NULL, y);
    ccd_draw_across(scene, 0, scene->width - 1, y - 2, CCD_INK_RULE);
    ccd_scene_close_group(scene);
    return y - 2;
}

/* For two setups. Returns its bottom. */
static double draw_pair_header(CcdScene *scene, const CcdModel *model,
                               const CcdPageOptions *options)
{
    const CcdExtras *extras = &options->extras;
    const CcdModel *const models[CCD_PAIR_SIZE] = {model, extras->other};
    const gboolean has_heading = options->heading != CCD_HEADING_NONE;
    const gboolean one_part = ccd_models_share_part(model, extras->other);
    g_autofree char *names =
        g_strdup_printf(_("%s, compared with %s"), extras->names[0], extras->names[1]);
    const double first_baseline = 20;
    double y = first_baseline;

    ccd_scene_open_group(scene, "header", NULL);
    if (has_heading)
        y = write_text(scene, names, CCD_FONT_TITLE, CCD_INK_TEXT, 30) - 4;
    for (int i = 0; i < CCD_PAIR_SIZE; i++) {
        const CcdDevice *device = models[i]->setup->device;
        g_autofree char *part =
            g_strjoin(": ", device->name, *device->notice ? device->notice : NULL, NULL);

        if (has_heading && (one_part ? i == 0 : *device->notice != '\0'))
            y = write_text(scene, part, CCD_FONT_SMALL,
                           *device->notice ? CCD_INK_ASSUMED : CCD_INK_MUTED, y);
        y = write_errors(scene, models[i], extras->names[i], y);
    }
    ccd_scene_close_group(scene);
    if (has_heading)
        return ccd_differences_draw(scene, model, extras, y - 10, G_MAXUINT);
    return y > first_baseline ? y : 0;
}

/* Returns its bottom. */
static double draw_pair(CcdScene *scene, const CcdChartPlan *plan, double top)
{
    CcdPair pair;

    ccd_pair_init(&pair, plan, scene->width);
    ccd_scene_open_group(scene, plan->chart == CCD_CHART_V ? "v-pair" : "h-pair", NULL);
    for (int i = 0; i < CCD_PAIR_SIZE; i++) {
        const double height = ccd_chart_height(&pair.plans[i]);

        ccd_pair_draw_chart(scene, &pair.plans[i], (CcdRect){0, top, scene->width, height});
        top += height;
    }
    ccd_scene_close_group(scene);
    return top;
}

/* Returns its bottom. */
static double draw_chart(CcdScene *scene, const CcdChartPlan *plan, double top)
{
    double height = ccd_chart_height(plan);

    ccd_chart_draw(scene, plan, (CcdRect){0, top, scene->width, height});
    if (plan->chart == CCD_CHART_H) {
        g_autofree char *line = ccd_caption_of_line(plan->model, plan->view->line.start);

        ccd_draw_paragraph(scene,
                           (CcdLabel){line, CCD_FONT_BODY, CCD_INK_MUTED, CCD_ALIGN_LEFT,
                                      plan->gutter_px, top + CCD_HEADING_BASELINE_PX},
                           scene->width - plan->gutter_px - CCD_MARGIN_PX, 1);
    }
    return top + height;
}

CcdScene *ccd_page_layout(const CcdModel *model, const CcdView *view, const CcdPageOptions *options,
                          GError **error)
{
    if (!check_width(options->width, options->in_millimetres, error))
        return NULL;
    if (!(options->scale >= MIN_SCALE && options->scale <= MAX_SCALE)) {
        ccd_fail(error, CCD_ERROR_BAD_VALUE, _("The scale must be from %g to %g."), MIN_SCALE,
                 MAX_SCALE);
        return NULL;
    }

    double width = round(options->width * (options->in_millimetres ? PIXELS_PER_MM : 1));
    CcdScene *scene = ccd_scene_new(width, 0);
    CcdView shown = ccd_view_with_wires(view, model, width);
    CcdChartPlan plan = {.model = model,
                         .view = &shown,
                         .extras = &options->extras,
                         .roominess = width < 1200 ? 2 : 3,
                         .gutter_px = ccd_chart_gutter(model, &shown, &options->extras, width),
                         .footer_px = 8,
                         .is_export = TRUE,
                         .is_fitted = TRUE};
    const gboolean measures =
        view->cursors[CCD_CURSOR_A].placed && view->cursors[CCD_CURSOR_B].placed;
    double y = 0;

    /* Two cursors measure something. One only marks where the user last looked. */
    if (!measures)
        memset(shown.cursors, 0, sizeof shown.cursors);
    if (options->extras.other != NULL) {
        y = draw_pair_header(scene, model, options);
    } else if (options->heading != CCD_HEADING_NONE) {
        y = draw_header(scene, model, view, options->heading);
        ccd_figure_strip_draw(scene, model, view, &options->extras, y);
        y += CCD_FIGURES_HEIGHT_PX;
    } else if (ccd_diagnostics_count(model->diagnostics, CCD_SEVERITY_ERROR) > 0) {
        y = write_errors(scene, model, NULL, 20);
    }
    for (plan.chart = 0; plan.chart < CCD_CHART_COUNT; plan.chart++) {
        if (options->charts != (plan.chart == CCD_CHART_V ? CCD_PAGE_H : CCD_PAGE_V))
            y = (options->extras.other != NULL ? draw_pair : draw_chart)(scene, &plan, y);
    }
    if (measures) {
        g_autofree char *readout = ccd_cursor_readout_text(view, model);

        y = write_text(scene, readout, CCD_FONT_SMALL, CCD_INK_TEXT, y + 12) - 4;
    }
    scene->height = ccd_legend_draw(scene, model, &options->extras, y);
    if (options->lists_writes)
        scene->height = ccd_write_table_draw(scene, model, options->spelling, scene->height);
    return scene;
}
