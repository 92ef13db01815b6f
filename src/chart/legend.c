#include "chart/legend.h"

#include "scene/draw.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#define SAMPLE_WIDTH_PX 18
#define SAMPLE_GAP_PX 6
#define ENTRY_GAP_PX 18
#define BASELINE_PX 13
#define PAGE_MARGIN_PX 8
#define PITCH_PX 20

typedef struct {
    CcdScene *scene;
    double x;
    double baseline;
} Flow;

/* Gives the room for its sample. FALSE when the legend is full. */
static gboolean add_entry(Flow *flow, const char *text, CcdInk ink, CcdRect *sample)
{
    const double right = flow->scene->width - CCD_MARGIN_PX;
    const double width =
        SAMPLE_WIDTH_PX + SAMPLE_GAP_PX + ceil(ccd_text_width(CCD_FONT_SMALL, text));

    if (flow->x > CCD_MARGIN_PX && flow->x + width > right) {
        if (!ccd_scene_is_page(flow->scene))
            return FALSE;
        flow->x = CCD_MARGIN_PX;
        flow->baseline += PITCH_PX;
    }
    *sample = (CcdRect){flow->x, flow->baseline - 9, SAMPLE_WIDTH_PX, 11};

    const CcdLabel label = {
        text,          CCD_FONT_SMALL, ink, CCD_ALIGN_LEFT, ccd_rect_right(*sample) + SAMPLE_GAP_PX,
        flow->baseline};

    ccd_draw_paragraph(flow->scene, label, right - label.x, 1);
    flow->x += width + ENTRY_GAP_PX;
    return TRUE;
}

/* A rise, and a fall `pulse_px` later if that is within the sample. */
static void draw_pulse(CcdScene *scene, CcdRect rect, double pulse_px, CcdStroke stroke)
{
    const double rise = rect.x + 7;
    const double fall = MIN(rise + pulse_px, ccd_rect_right(rect));
    const double low = rect.y + rect.height - 1;

    ccd_draw_across(scene, rect.x, rise, low, CCD_INK_VERTICAL);
    ccd_draw_down(scene, rise, rect.y, low, CCD_INK_VERTICAL, stroke, NULL);
    ccd_draw_across(scene, rise, fall, rect.y, CCD_INK_VERTICAL);
    if (fall < ccd_rect_right(rect))
        ccd_draw_down(scene, fall, rect.y, low, CCD_INK_VERTICAL, stroke, NULL);
    ccd_draw_across(scene, fall, ccd_rect_right(rect), low, CCD_INK_VERTICAL);
}

static void draw_mark(CcdScene *scene, CcdRect rect, const char *mark, CcdFont font, CcdInk ink)
{
    ccd_draw_label(scene,
                   &(CcdLabel){mark, font, ink, CCD_ALIGN_RIGHT, ccd_rect_right(rect), rect.y + 9},
                   NULL);
}

/* A label gives its first word, a line a narrow pulse, and a box a patch or a dot. */
static void draw_sample(CcdScene *scene, CcdRect rect, const CcdItem *item)
{
    if (item->kind == CCD_ITEM_TEXT) {
        g_autofree char *mark = g_strndup(item->text, strcspn(item->text, " "));

        draw_mark(scene, rect, mark, CCD_FONT_SMALL, item->ink);
    } else if (item->kind == CCD_ITEM_LINE) {
        draw_pulse(scene, rect, 3, CCD_STROKE_SOLID);
    } else if (item->opacity == 1) {
        ccd_draw_box(scene, (CcdRect){ccd_rect_right(rect) - 6, rect.y + 3, 5, 5}, item->ink, 1,
                     item->radius);
    } else {
        ccd_draw_box(scene, rect, item->ink, item->opacity, 0);
        ccd_draw_outline(scene, rect, item->ink);
    }
}

/* What the rows have asked it to explain. Dots and letters come first, since they say least. */
static void add_requested(Flow *flow)
{
    g_autoptr(GHashTable) listed = g_hash_table_new(g_str_hash, g_str_equal);
    const guint count = flow->scene->items->len;
    CcdRect sample;

    for (guint i = 0; i < 2 * count; i++) {
        const CcdItem item = g_array_index(flow->scene->items, CcdItem, i % count);
        const gboolean is_urgent = item.kind != CCD_ITEM_BOX || item.opacity == 1;

        if (item.meaning != NULL && (is_urgent || i >= count) &&
            g_hash_table_add(listed, (gpointer)item.meaning) &&
            add_entry(flow, item.meaning, CCD_INK_MUTED, &sample))
            draw_sample(flow->scene, sample, &item);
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

double ccd_legend_draw(CcdScene *scene, const CcdModel *model, const CcdExtras *extras, double top)
{
    const gboolean is_page = ccd_scene_is_page(scene);
    const CcdBasisMark *users = ccd_basis_mark(CCD_BASIS_USER);
    Flow flow = {scene, CCD_MARGIN_PX, top + BASELINE_PX + (is_page ? PAGE_MARGIN_PX : 0)};
    CcdRect sample;

    ccd_scene_open_group(scene, "legend", NULL);
    ccd_draw_across(scene, 0, scene->width - 1, top, CCD_INK_RULE);
    /* It does not say that a solid edge is stated, since those of a row with ≈ are not. */
    if (add_entry(&flow,
                  is_page ? _("dashed edges, and rows and numbers with ≈, are assumed")
                          : _("dashed or ≈: assumed"),
                  CCD_INK_ASSUMED, &sample))
        draw_pulse(scene, sample, SAMPLE_WIDTH_PX, CCD_STROKE_DASHED);
    if (has_users_values(model->setup) &&
        add_entry(&flow, _("the user’s own value"), users->ink, &sample))
        draw_mark(scene, sample, users->suffix, CCD_FONT_HEADING, users->ink);
    if (extras->row_count > 0 &&
        add_entry(&flow, _("rows named in italics are recorded"), CCD_INK_MUTED, &sample))
        draw_mark(scene, sample, "Aa", CCD_FONT_SMALL_ITALIC, CCD_INK_TEXT);
    add_requested(&flow);
    ccd_scene_close_group(scene);
    return flow.baseline + 14;
}
