#include "chart/pair/differences.h"

#include "analysis/edit/setting_text.h"
#include "chart/sensor/picture_figure.h"
#include "device/value_text.h"
#include "engine/meaning.h"
#include "scene/draw.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define CELLS 3 /* In a column: its label and the two values */
#define NO_VALUE "–"
#define LINE_PX 17
#define BAND_PX (CELLS * LINE_PX + 7)
#define COLUMN_GAP_PX 18

/* Of the scene's width. */
#define MAX_NAME_SHARE 0.2
#define MAX_COLUMN_SHARE 0.45

/* Takes both values. */
static void add(GPtrArray *list, const char *label, char *first, char *second)
{
    if (!g_str_equal(first, second))
        g_ptr_array_add(list, g_strdupv((char *[]){(char *)label, first, second, NULL}));
    g_free(first);
    g_free(second);
}

/* Two values that round alike are told apart by their details. A still has another figure in place
 * of a frame rate, and then each gets its own column. */
static void add_figure(GPtrArray *list, CcdFigureCaption first, CcdFigureCaption second)
{
    const gboolean alike = g_str_equal(first.value, second.value);

    if (g_str_equal(first.label, second.label)) {
        add(list, first.label, g_strdup(alike && first.detail ? first.detail : first.value),
            g_strdup(alike && second.detail ? second.detail : second.value));
    } else {
        add(list, first.label, g_strdup(first.value), g_strdup(NO_VALUE));
        add(list, second.label, g_strdup(NO_VALUE), g_strdup(second.value));
    }
    ccd_figure_caption_clear(&first);
    ccd_figure_caption_clear(&second);
}

static void add_settings(GPtrArray *list, const CcdModel *model, const CcdModel *other)
{
    const CcdDevice *device = model->setup->device;

    for (CcdIndex i = 0; i < device->setting_count; i++) {
        const CcdSetting *setting = &device->settings[i];
        const CcdIndex k =
            ccd_device_find(other->setup->device, CCD_LIST_SETTINGS, setting->name, NULL);
        if (k == CCD_NONE)
            continue;

        g_autofree char *first = ccd_setting_value_label(setting, model->values[i]);
        g_autofree char *second =
            ccd_setting_value_label(&other->setup->device->settings[k], other->values[k]);
        if (g_str_equal(first, second))
            add(list, setting->label, g_strdup_printf("%s (%d)", first, model->values[i]),
                g_strdup_printf("%s (%d)", second, other->values[k]));
        else
            add(list, setting->label, g_steal_pointer(&first), g_steal_pointer(&second));
    }
}

static char *parameter_text(const CcdSetup *setup, CcdIndex index)
{
    const CcdBasisMark *mark = ccd_basis_mark(ccd_parameters_basis(setup->parameters, index));
    g_autofree char *value = ccd_format_parameter(&setup->device->parameters[index],
                                                  ccd_parameters_value(setup->parameters, index));

    return g_strconcat(mark->prefix, value, mark->suffix, NULL);
}

static void add_parameters(GPtrArray *list, const CcdSetup *first, const CcdSetup *second)
{
    for (CcdIndex i = 0; i < first->device->parameter_count; i++) {
        const CcdParameter *parameter = &first->device->parameters[i];
        const CcdIndex k =
            ccd_device_find(second->device, CCD_LIST_PARAMETERS, parameter->name, NULL);

        if (k != CCD_NONE && ccd_parameters_value(first->parameters, i) !=
                                 ccd_parameters_value(second->parameters, k))
            add(list, parameter->label, parameter_text(first, i), parameter_text(second, k));
    }
}

static void add_events(GPtrArray *list, const CcdSetup *first, const CcdSetup *second)
{
    const guint counts[] = {first->events->len, second->events->len};
    CcdSetup with_second_events = *first;

    with_second_events.events = second->events;
    if (!ccd_setup_equal(first, &with_second_events))
        add(list, _("Events"), g_strdup_printf("%u", counts[0]),
            g_strdup_printf(counts[0] == counts[1] ? _("%u, not the same") : "%u", counts[1]));
}

GPtrArray *ccd_differences_list(const CcdModel *model, const CcdModel *other)
{
    const CcdSetup *first = model->setup;
    const CcdSetup *second = other->setup;
    const CcdView unselected = {.event = CCD_NO_EVENT};
    GPtrArray *list = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);

    add(list, _("Part"), g_strdup(first->device->name), g_strdup(second->device->name));
    for (CcdFigure figure = 0; figure < CCD_FIGURE_COUNT; figure++)
        add_figure(list, ccd_caption_in_view(model, &unselected, figure),
                   ccd_caption_in_view(other, &unselected, figure));
    if (model->drive.sensor != NULL && other->drive.sensor != NULL) {
        const CcdSensorOutput outputs[] = {ccd_output_in_view(model, &unselected),
                                           ccd_output_in_view(other, &unselected)};

        add_figure(list, ccd_caption_of_picture(model->drive.sensor, &outputs[0]),
                   ccd_caption_of_picture(other->drive.sensor, &outputs[1]));
    }
    if (g_str_equal(first->device->id, second->device->id)) {
        add_settings(list, model, other);
        add_parameters(list, first, second);
    } else {
        add(list, _("Mode"), ccd_meaning_of_mode(first->parameters, model->values),
            ccd_meaning_of_mode(second->parameters, other->values));
    }
    add_events(list, first, second);
    return list;
}

static double column_width(const CcdScene *scene, char **cells, CcdFont font, double max_share)
{
    double width = 0;

    for (int i = 0; i < CELLS; i++) {
        g_autofree char *text = ccd_text_clean(cells[i]);

        width = MAX(width, ccd_text_width(i == 0 ? CCD_FONT_SMALL : font, text));
    }
    return ceil(MIN(width, scene->width * max_share)) + 1;
}

static void draw_column(CcdScene *scene, char **cells, CcdRect room, CcdFont font, CcdInk ink)
{
    for (int i = 0; i < CELLS; i++) {
        g_autofree char *text = ccd_text_clean(cells[i]);

        ccd_draw_paragraph(scene,
                           (CcdLabel){text, i == 0 ? CCD_FONT_SMALL : font,
                                      i == 0 ? CCD_INK_MUTED : ink, CCD_ALIGN_LEFT, room.x,
                                      room.y + (i + 1) * LINE_PX},
                           room.width, 1);
    }
}

static char *count_of_rest(guint rest)
{
    return g_strdup_printf(_("+%u more"), rest);
}

double ccd_differences_draw(CcdScene *scene, const CcdModel *model, const CcdExtras *extras,
                            double top, guint max_bands)
{
    g_autoptr(GPtrArray) list = ccd_differences_list(model, extras->other);
    g_autofree char *widest_count = count_of_rest(list->len);
    char *names[] = {_("What differs"), (char *)extras->names[0], (char *)extras->names[1]};
    const double names_px = column_width(scene, names, CCD_FONT_SMALL_BOLD, MAX_NAME_SHARE);
    const double left = CCD_MARGIN_PX + names_px + COLUMN_GAP_PX;
    const double right = scene->width - CCD_MARGIN_PX;
    CcdLabel note = {_("Nothing: the settings, parameters and events are the same."),
                     CCD_FONT_SMALL, CCD_INK_MUTED, CCD_ALIGN_LEFT, .x = left};
    guint next = 0;

    ccd_scene_open_group(scene, "differences", NULL);
    for (guint band = 0; band < max_bands && (band == 0 || next < list->len); band++) {
        draw_column(scene, names, (CcdRect){CCD_MARGIN_PX, top, names_px, 0}, CCD_FONT_SMALL_BOLD,
                    CCD_INK_ACCENT);
        for (note.x = left; next < list->len; next++) {
            char **cells = list->pdata[next];
            const double width = column_width(scene, cells, CCD_FONT_BODY, MAX_COLUMN_SHARE);
            const double kept = band + 1 == max_bands && next + 1 < list->len
                                    ? COLUMN_GAP_PX + ccd_text_width(note.font, widest_count)
                                    : 0;
            if (note.x > left && note.x + width + kept > right)
                break;
            draw_column(scene, cells, (CcdRect){note.x, top, width, 0}, CCD_FONT_BODY,
                        CCD_INK_TEXT);
            note.x += width + COLUMN_GAP_PX;
        }
        note.baseline = top + LINE_PX;
        top += BAND_PX;
    }

    g_autofree char *count = count_of_rest(list->len - next);
    if (next < list->len)
        note.text = count;
    if (next < list->len || list->len == 0)
        ccd_draw_paragraph(scene, note, right - note.x + 1, 1);
    ccd_scene_close_group(scene);
    return top + 2;
}
