/* The lanes and figure that belong in every picture of a model, in the window and in exports
 * alike. Each kind has one line in the table in providers.c. */
#pragma once

#include "chart/extras.h"

/* What one layout draws: the caller's extras, which keep their indices, then the providers'. */
typedef struct {
    CcdExtras extras;
    GArray *lanes;
    GArray *kept;
} CcdSupply;

/* Called once for each layout, perhaps in another thread. It may add nothing. */
typedef void (*CcdProvider)(CcdSupply *supply, const CcdModel *model, const CcdView *view);

/* Copies the struct, but not what it points to. */
void ccd_supply_add_lane(CcdSupply *supply, const CcdLane *lane);

/* Takes the caption's strings. A figure that the caller gave wins. `explain` may be NULL. */
void ccd_supply_set_figure(CcdSupply *supply, CcdFigureCaption caption, CcdExplainer explain);

/* Returns `data`, and releases it when the layout is done. */
gpointer ccd_supply_keep(CcdSupply *supply, gpointer data, GDestroyNotify release);

CcdSupply ccd_supply_gather(const CcdModel *model, const CcdView *view, const CcdExtras *callers);
void ccd_supply_clear(CcdSupply *supply);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CcdSupply, ccd_supply_clear)
