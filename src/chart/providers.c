#include "chart/providers.h"

#include "chart/rows/ccd_out.h"
#include "chart/rows/words.h"
#include "chart/sensor/picture_figure.h"

/* Lanes come in this order, from the top. */
static const CcdProvider providers[] = {
    ccd_sensor_provide_lanes,
    ccd_sensor_provide_figure,
    ccd_words_provide,
    NULL,
};

typedef struct {
    gpointer data;
    GDestroyNotify release;
} Kept;

void ccd_supply_add_lane(CcdSupply *supply, const CcdLane *lane)
{
    g_array_append_vals(supply->lanes, lane, 1);
}

gpointer ccd_supply_keep(CcdSupply *supply, gpointer data, GDestroyNotify release)
{
    g_array_append_vals(supply->kept, &(Kept){data, release}, 1);
    return data;
}

static void free_caption(gpointer caption)
{
    ccd_figure_caption_clear(caption);
    g_free(caption);
}

void ccd_supply_set_figure(CcdSupply *supply, CcdFigureCaption caption, CcdExplainer explain)
{
    const CcdFigureCaption *kept =
        ccd_supply_keep(supply, g_memdup2(&caption, sizeof caption), free_caption);

    if (supply->extras.figure == NULL) {
        supply->extras.figure = kept;
        supply->extras.explain_figure = explain;
    }
}

CcdSupply ccd_supply_gather(const CcdModel *model, const CcdView *view, const CcdExtras *callers)
{
    CcdSupply supply = {*callers, g_array_new(FALSE, FALSE, sizeof(CcdLane)),
                        g_array_new(FALSE, FALSE, sizeof(Kept))};

    g_array_append_vals(supply.lanes, callers->lanes, callers->lane_count);
    for (const CcdProvider *provider = providers; *provider != NULL; provider++)
        (*provider)(&supply, model, view);
    supply.extras.lanes = (const CcdLane *)supply.lanes->data;
    supply.extras.lane_count = supply.lanes->len;
    return supply;
}

void ccd_supply_clear(CcdSupply *supply)
{
    for (guint i = supply->kept->len; i-- > 0;) {
        const Kept *kept = &g_array_index(supply->kept, Kept, i);

        kept->release(kept->data);
    }
    g_array_unref(supply->kept);
    g_array_unref(supply->lanes);
}
