/* Says whether a result rests on an assumption. It goes by what a parameter does, never by its
 * name.
 *
 * A single edge carries its own answer: see ccd_parameters_origin_basis(). */
#pragma once

#include "analysis/figures.h"

typedef struct CcdModel CcdModel;

/* Measures again with one parameter a step up or, if that fails, a step down. A result that differs
 * rests on that parameter. FALSE for one with no room either way. */
typedef gboolean (*CcdMeasureFunc)(const CcdParameters *parameters, const gint32 *values,
                                   gpointer result);
gboolean ccd_measure_moved(const CcdParameters *parameters, CcdIndex index, const gint32 *values,
                           CcdMeasureFunc measure, gpointer result);

/* For each figure, the assumed parameters (of CcdIndex) that change it when moved by one step. */
typedef struct {
    GArray *exposure;
    GArray *frame_rate;
    GArray *line;           /* The line's length */
    gboolean line_is_users; /* A value that the user set changes that */
} CcdAssumptions;

/* `figures` were measured for the same parameters and values. */
void ccd_assumptions_find(const CcdParameters *parameters, const gint32 *values,
                          const CcdFigures *figures, CcdAssumptions *assumptions);
void ccd_assumptions_clear(CcdAssumptions *assumptions);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CcdAssumptions, ccd_assumptions_clear)

/* A model keeps in one of these what has been found for the other settings of its timeline. */
typedef struct CcdBasisCache CcdBasisCache;
CcdBasisCache *ccd_basis_cache_new(void);
void ccd_basis_cache_free(CcdBasisCache *cache);

/* Of the length of any exposure on the model's timeline: derived, the user's or assumed. */
CcdBasis ccd_basis_of_exposure(const CcdModel *model, const CcdExposure *exposure);
gboolean ccd_exposure_is_assumed(const CcdModel *model, const CcdExposure *exposure);

/* Of the difference between two models' steady exposures. Two that are assumed may well be a known
 * time apart. */
gboolean ccd_exposure_change_is_assumed(const CcdModel *before, const CcdModel *after);

/* Whether the line in which an event is latched may be a guess. `time` is one of its latch points.
 */
gboolean ccd_latch_is_assumed(const CcdModel *model, guint event, CcdTicks time);

/* Whether a checksum's rule or a field's place in the word is a guess. */
gboolean ccd_word_is_assumed(const CcdParameters *parameters, CcdIndex word);

/* The assumed parameter that is the length of the line, or with CCD_UNIT_LINES that of the field,
 * at `time`. CCD_NONE when there is none. */
CcdIndex ccd_assumed_length_parameter(const CcdTimeline *timeline, CcdTicks time, CcdUnit unit);

/* What to say of a whole signal, in exports that cannot mark single edges. */
typedef enum {
    CCD_CAVEAT_ASSUMED_EDGES,
    CCD_CAVEAT_UNCHECKED_EDGES, /* The first 8,192 are not assumed, and there are more */
    CCD_CAVEAT_ASSUMED_VOLTS,
    CCD_CAVEAT_NONE,
} CcdCaveat;

CcdCaveat ccd_caveat_of_edges(const CcdTimeline *timeline, CcdIndex signal, CcdSpan span);

/* Only a three-level signal is exported with its volts. */
CcdCaveat ccd_caveat_of_volts(const CcdParameters *parameters, const CcdSignal *signal);
