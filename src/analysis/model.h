/* A setup with all that follows from it: what the window draws and the commands print. Immutable
 * and counted by reference. */
#pragma once

#include "analysis/basis.h"
#include "analysis/sensor/output.h"
#include "analysis/sequence/flash.h"

struct CcdModel {
    CcdSetup *setup; /* Its own copy */
    CcdTimeline *timeline;
    CcdTicks at;    /* The moment that `values` and the figures are for */
    gint32 *values; /* The settings in force then; as read, until an event has had its effect */
    CcdFigures figures;
    CcdAssumptions assumptions;
    CcdBasisCache *basis_cache;
    CcdTicks first_frame_ticks; /* One whole frame of the settings at time 0: the default span */
    CcdDiagnostics *diagnostics;
    CcdSpan main_exposure;      /* See ccd_pictures_find_main() */
    GArray *flashes;            /* Of CcdFlash */
    CcdModel *with_driver_pins; /* NULL unless it was made ahead; see chart/view/pins.h */

    /* For the queries in analysis/sensor. For a part with no sensor, both are all zero. */
    CcdSensorDrive drive;
    CcdSensorOutput output; /* Of the same settings as the figures */
};

/* `at` may be NULL, for time 0. They fail as ccd_timeline_new() and ccd_timeline_build() do. */
CcdModel *ccd_model_new(const CcdSetup *setup, const CcdPosition *at, GError **error);
CcdModel *ccd_model_build(const CcdSetup *setup, const CcdPosition *at, const CcdProgress *progress,
                          GError **error);

/* The same timeline, with the settings and figures of another moment. */
CcdModel *ccd_model_new_at(const CcdModel *model, CcdTicks at, GError **error);

CcdModel *ccd_model_ref(CcdModel *model);
void ccd_model_unref(CcdModel *model);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdModel, ccd_model_unref)
