/* A part's shutter in one drive mode: its legal settings, and what each of them gives. */
#pragma once

#include "analysis/figures.h"
#include "engine/shutter_scheme.h"

/* One setting of the shutter, with its figures as measured on the waveform. */
typedef struct {
    /* Every shutter field, in device order. In another mode, that mode's settings come first. */
    CcdAssignment assignments[2 * CCD_MAX_SHUTTER_VALUES];
    CcdIndex assignment_count;
    CcdTicks exposure_ticks;
    double exposure_s;
    double frame_rate_hz;
} CcdShutterPoint;

typedef struct {
    const CcdDevice *device;
    const CcdParameters *parameters; /* Borrowed */
    gint32 *values;                  /* The given ones, with the part awake and reading out */
    CcdShutterScheme scheme;
    CcdShutterPoint blank; /* Names the shutter fields, all at 0 */
    GHashTable *measured;
} CcdShutter;

/* Fails for a part with no shutter, and for parameters that give no waveform. */
CcdShutter *ccd_shutter_new(const CcdParameters *parameters, const gint32 *values, GError **error);
void ccd_shutter_free(CcdShutter *shutter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdShutter, ccd_shutter_free)

/* Spares measuring again what `former` has measured. It must have had equal parameters. */
void ccd_shutter_take_measured(CcdShutter *shutter, CcdShutter *former);

/* A copy of the shutter's values, with `changes` (which may be NULL) made. The caller frees it. */
gint32 *ccd_shutter_values_with(const CcdShutter *shutter, const CcdNamedValue *changes);

/* How many of them differ from the shutter's values. */
gint32 ccd_shutter_count_changes(const CcdShutter *shutter, const CcdNamedValue *changes);

/* What opens the mechanical shutter. Its setting is CCD_NONE when no pin works one. */
CcdAssignment ccd_shutter_mechanical_pin(const CcdDevice *device);

/* A legal setting. The value for an axis that the range lacks is not used. */
CcdShutterPoint ccd_shutter_point(CcdShutter *shutter, const CcdShutterRange *range, gint32 coarse,
                                  gint32 fine);

/* Writes the point's fields into a list with one value for each setting. */
void ccd_shutter_point_apply(const CcdShutterPoint *point, gint32 *values);

/* Of CcdIndex: the assumed parameters that the point's exposure rests on. */
GArray *ccd_shutter_point_assumptions(const CcdShutter *shutter, const CcdShutterPoint *point);

/* Which of its figures rest on any. */
typedef struct {
    gboolean exposure;
    gboolean frame_rate;
} CcdAssumedFigures;
CcdAssumedFigures ccd_shutter_point_assumed(const CcdShutter *shutter,
                                            const CcdShutterPoint *point);
