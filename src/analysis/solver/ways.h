/* Every way to get a wanted exposure: in the present drive mode, in another, or by a held readout.
 */
#pragma once

#include "analysis/solver/hold.h"

typedef struct {
    CcdSolution solution;        /* In the present mode */
    CcdDiagnostics *diagnostics; /* What is in its way, and what its nearest setting breaks */
    gboolean is_blocked;         /* A setting keeps that exposure from coming out */
    gboolean is_prohibited;      /* The datasheet does not allow the present mode */

    /* Of CcdShutterPoint, each with its mode's settings too; the fewest changes come first. Other
     * modes are searched only when the present one does not do. None is prohibited. */
    GArray *other_modes;
    CcdHoldPlan *hold; /* Or NULL */
} CcdWays;

/* `values` are those that the shutter was made from. Fails as ccd_solver_solve() does. */
CcdWays *ccd_ways_find(CcdShutter *shutter, const gint32 *values, CcdSeconds target,
                       GError **error);
void ccd_ways_free(CcdWays *ways);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdWays, ccd_ways_free)

/* A sentence that names the settings among `values` which keep a picture from coming out, such as a
 * reset or a closed shutter. NULL when there are none. The caller frees it. */
char *ccd_ways_describe_obstacle(const CcdShutter *shutter, const gint32 *values);
