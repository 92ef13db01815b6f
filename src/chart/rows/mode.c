/* Names the drive mode of each stretch of a sequence, and the fields of a picture that has two. */
#include "chart/draw/bars.h"
#include "chart/view/times.h"
#include "engine/meaning.h"

#include <glib/gi18n-lib.h>

/* Narrower fields have no room for their letters, and are left as one stretch. */
#define MIN_LETTERED_PX 44

/* A mode keeps its colour in order of its first use in the chart. */
static const CcdInk inks[] = {CCD_INK_CLAMP, CCD_INK_SHUTTER, CCD_INK_VERTICAL, CCD_INK_SYNC};

typedef struct {
    CcdTicks start;
    guint mode;  /* Among the names */
    char letter; /* Of the field that is read out, or 0 */
} Stretch;

static char letter_of(const CcdPlot *plot, const CcdRasterPlace *place)
{
    CcdReadout readout;

    if (place->shape->fields_per_picture != 2 ||
        ccd_length_of(place->field) < ccd_plot_ticks(plot, place->field.start, MIN_LETTERED_PX) ||
        !ccd_readout_next(plot->model->timeline, place->field.start, &readout) ||
        readout.first.time >= place->field.end)
        return 0;
    return ccd_place_of(plot->model, readout.first.time).shape->starts_frame ? 'A' : 'B';
}

static guint find_mode(GPtrArray *names, const CcdModel *model, const gint32 *values)
{
    g_autofree char *name = ccd_meaning_of_drive(model->setup->parameters, values);
    guint index = names->len;

    if (!g_ptr_array_find_with_equal_func(names, name, g_str_equal, &index))
        g_ptr_array_add(names, g_steal_pointer(&name));
    return index;
}

static void add_stretch(CcdBars *bars, const GPtrArray *names, Stretch stretch, CcdTicks end)
{
    const char *const name = names->pdata[stretch.mode];
    g_autofree char *word = g_strndup(name, strcspn(name, " "));
    g_autofree char *label =
        stretch.letter ? g_strdup_printf(_("%s, field %c"), name, stretch.letter) : g_strdup(name);
    g_autofree char *brief =
        stretch.letter ? g_strdup_printf("%s %c", word, stretch.letter) : g_strdup(word);

    ccd_bars_add(bars, &(CcdBar){{stretch.start, end},
                                 label,
                                 brief,
                                 inks[stretch.mode % G_N_ELEMENTS(inks)],
                                 .style = CCD_BAR_TINTED});
}

/* It looks once in each column, so its cost follows neither the events nor the fields. */
static void draw(const CcdPlot *plot, const CcdRow *row)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    CcdBars bars = {.plot = plot, .row = row};
    const gint32 *values = NULL;
    CcdSpan field = {0};
    Stretch open = {0};
    Stretch now = {0};

    for (int column = 0; column < (int)plot->rect.width; column++) {
        now.start = ccd_axis_time(plot->axis, plot->rect.x + column);

        const CcdTicks time = ccd_axis_time(plot->axis, plot->rect.x + column + 1) - 1;
        const gint32 *const in_force = ccd_timeline_values_at(plot->model->timeline, time);
        const CcdRasterPlace place = ccd_plot_locate(plot, time);

        if (in_force != values)
            now.mode = find_mode(names, plot->model, in_force);
        if (in_force != values || !ccd_same_span(place.field, field))
            now.letter = letter_of(plot, &place);
        values = in_force;
        field = place.field;
        if (column > 0 && now.mode == open.mode && now.letter == open.letter)
            continue;
        if (column > 0)
            add_stretch(&bars, names, open, now.start);
        open = now;
    }
    if (names->len > 0)
        add_stretch(&bars, names, open, plot->span.end);
}

static char *explain(const CcdModel *model, const CcdTarget *target)
{
    return ccd_meaning_of_mode(
        model->setup->parameters,
        ccd_timeline_values_at(model->timeline, ccd_middle_of(target->span)));
}

static void list(const CcdChartPlan *plan, GArray *rows)
{
    if (plan->chart == CCD_CHART_V && plan->model->setup->events->len > 0)
        ccd_rows_add(rows, &ccd_mode_row, _("Mode"), ccd_row_size_of_bars(plan));
}

const CcdRowKind ccd_mode_row = {"mode", list, draw, .explain = explain};
