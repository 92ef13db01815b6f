#include "chart/legend.h"

#include "scene/draw.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define SAMPLE_WIDTH_PX 22
#define LEGEND_PITCH_PX 20

typedef enum {
    SAMPLE_KNOWN,
    SAMPLE_ASSUMED,
    SAMPLE_ADDED,
    SAMPLE_BAND,
    SAMPLE_SWEEP,
    SAMPLE_USERS,
    SAMPLE_GHOST,
    SAMPLE_COUNT,
} Sample;

static void draw_sample(CcdScene *scene, Sample sample, double left, double baseline)
{
    double right = left + SAMPLE_WIDTH_PX;
    double middle = left + SAMPLE_WIDTH_PX / 2.0;
    double low = baseline + 2;
    double high = low - 12;

    if (sample == SAMPLE_USERS) {
        const CcdBasisMark *mark = ccd_basis_mark(CCD_BASIS_USER);

        ccd_draw_label(scene,
                       &(CcdLabel){mark->suffix, CCD_FONT_HEADING, mark->ink, CCD_ALIGN_RIGHT,
                                   right, baseline + 2},
                       NULL);
    } else if (sample == SAMPLE_GHOST) {
        ccd_draw_line(scene, (CcdPoint){left, high + 3}, (CcdPoint){right, high + 3}, CCD_INK_TEXT,
                      CCD_STROKE_DOTTED, NULL);
        ccd_draw_box(scene, (CcdRect){left, low - 1, SAMPLE_WIDTH_PX, 2}, CCD_INK_SELECTION, 0.6,
                     0);
    } else if (sample == SAMPLE_BAND || sample == SAMPLE_SWEEP) {
        ccd_draw_box(scene, (CcdRect){left, high, SAMPLE_WIDTH_PX + 1, low - high},
                     CCD_INK_VERTICAL,
                     sample == SAMPLE_BAND ? CCD_BAND_OPACITY
                                           : 1 - (1 - CCD_BAND_OPACITY) * (1 - CCD_SWEEP_OPACITY),
                     0);
        ccd_draw_across(scene, left, right, low, CCD_INK_VERTICAL);
        ccd_draw_across(scene, left, right, high, CCD_INK_VERTICAL);
    } else {
        CcdInk ink = sample == SAMPLE_ADDED ? CCD_INK_CLOCK : CCD_INK_VERTICAL;

        ccd_draw_across(scene, left, middle, low, ink);
        ccd_draw_across(scene, middle, right, high, ink);
        ccd_draw_down(scene, middle, high, low, ink,
                      sample == SAMPLE_ASSUMED ? CCD_STROKE_DASHED : CCD_STROKE_SOLID, NULL);
    }
}

static gboolean has_users_values(const CcdSetup *setup)
{
    for (CcdIndex i = 0; i < setup->device->parameter_count; i++) {
        if (ccd_parameters_is_set(setup->parameters, i))
            return TRUE;
    }
    return FALSE;
}

static gboolean has_sweep(const CcdScene *scene)
{
    for (guint i = 0; i < scene->items->len; i++) {
        const CcdItem *item = &g_array_index(scene->items, CcdItem, i);

        if (item->ink == CCD_INK_VERTICAL && item->opacity == CCD_SWEEP_OPACITY)
            return TRUE;
    }
    return FALSE;
}

static CcdLabel label_of(Sample sample, const char *text)
{
    if (sample == SAMPLE_ASSUMED)
        return (CcdLabel){.text = text, .font = CCD_FONT_SMALL_ITALIC, .ink = CCD_INK_ASSUMED};
    return (CcdLabel){.text = text,
                      .font = CCD_FONT_SMALL,
                      .ink = sample == SAMPLE_USERS ? CCD_INK_USER : CCD_INK_MUTED};
}

typedef struct {
    CcdScene *scene;
    double x;
    double baseline;
} Flow;

/* Returns the left side of the room for its sample. */
static double add_entry(Flow *flow, CcdLabel label)
{
    double right = flow->scene->width - CCD_MARGIN_PX;
    double width = SAMPLE_WIDTH_PX + 8 + ceil(ccd_text_width(label.font, label.text));

    if (flow->x > CCD_MARGIN_PX && flow->x + width > right) {
        flow->x = CCD_MARGIN_PX;
        flow->baseline += LEGEND_PITCH_PX;
    }

    double left = flow->x;

    label.x = left + SAMPLE_WIDTH_PX + 8;
    label.baseline = flow->baseline;
    ccd_draw_paragraph(flow->scene, label, right - label.x, 1);
    flow->x += width + 24;
    return left;
}

/* The marks that rows have asked it to explain. */
static void add_marks(Flow *flow)
{
    g_autoptr(GHashTable) listed = g_hash_table_new(g_str_hash, g_str_equal);

    for (guint i = 0, count = flow->scene->items->len; i < count; i++) {
        const CcdItem item = g_array_index(flow->scene->items, CcdItem, i);

        if (item.meaning == NULL || !g_hash_table_add(listed, (gpointer)item.meaning))
            continue;

        g_autofree char *mark = g_strndup(item.text, strcspn(item.text, " "));
        double left = add_entry(flow, label_of(SAMPLE_KNOWN, item.meaning));

        ccd_draw_label(flow->scene,
                       &(CcdLabel){mark, CCD_FONT_SMALL, item.ink, CCD_ALIGN_RIGHT,
                                   left + SAMPLE_WIDTH_PX, flow->baseline},
                       NULL);
    }
}

double ccd_legend_draw(CcdScene *scene, const CcdModel *model, const CcdExtras *extras, double top)
{
    static const char *const texts[] = {
        [SAMPLE_KNOWN] = N_("stated in the datasheet, or derived from it"),
        [SAMPLE_ASSUMED] = N_("≈ assumed: check it before you rely on it"),
        [SAMPLE_ADDED] = N_("rows named in italics: recorded or added, not stated"),
        [SAMPLE_BAND] = N_("edges too close to draw"),
        [SAMPLE_SWEEP] = N_("sweep or fast shift"),
        [SAMPLE_USERS] = N_("the user’s own value"),
        [SAMPLE_GHOST] = N_("the reference, where it differs"),
    };
    const gboolean needed[SAMPLE_COUNT] = {TRUE,
                                           TRUE,
                                           extras->row_count > 0,
                                           TRUE,
                                           has_sweep(scene),
                                           has_users_values(model->setup),
                                           ccd_extras_reference(extras, model) != NULL};
    Flow flow = {scene, CCD_MARGIN_PX, top + 22};

    ccd_scene_open_group(scene, "legend", NULL);
    ccd_draw_across(scene, 0, scene->width - 1, top, CCD_INK_RULE);
    for (Sample sample = SAMPLE_KNOWN; sample < SAMPLE_COUNT; sample++) {
        if (needed[sample]) {
            double left = add_entry(&flow, label_of(sample, _(texts[sample])));

            draw_sample(scene, sample, left, flow.baseline);
        }
    }
    add_marks(&flow);
    ccd_scene_close_group(scene);
    return flow.baseline + 14;
}
