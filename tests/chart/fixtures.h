/* Models and scene look-ups that the drawing tests share. */
#pragma once

#include "chart/canvas.h"

/* A CXD2492R with settings such as "MODE=3 SVD=1023". A name in lower case is a parameter. */
CcdModel *fixture_model(const char *assignments);
CcdSetup *fixture_setup(const char *assignments);

CcdIndex fixture_signal(const CcdModel *model, const char *name);
CcdTicks fixture_time(const CcdModel *model, gint64 field, gint64 line, gint64 clock);
CcdScene *fixture_canvas(const CcdModel *model, const CcdView *view, int width, int height);
CcdScene *fixture_page(const CcdModel *model, const CcdView *view, int width);

/* It unfolds the V-rate chart. */
void fixture_show(CcdView *view, const CcdModel *model, CcdChart chart, CcdRasterPoint from,
                  CcdRasterPoint to);

/* None overlaps another or leaves the scene. */
void fixture_assert_labels_are_clear(const CcdScene *scene);
void fixture_assert_says(const CcdScene *scene, const char *text);

/* Frees `text`. */
void fixture_assert_holds(char *text, const char *part);

/* NULL when no label reads so. */
const CcdItem *fixture_find_text(const CcdScene *scene, const char *text);

#define FOR_EACH_ITEM(item, scene)                                                                 \
    for (const CcdItem *(item) = (const CcdItem *)(scene)->items->data;                            \
         (item) < (const CcdItem *)(scene)->items->data + (scene)->items->len; (item)++)
