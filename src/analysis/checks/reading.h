/* Measures one rule on the waveform under test. A rule check is the rule with its limit, and a
 * reading is the worst case that it found. */
#pragma once

#include "analysis/checks/waveforms.h"
#include "device/rule.h"

typedef struct {
    gboolean found;
    double value; /* Nanoseconds or a count, as the rule's limits are */
    CcdTicks time;
    const CcdSignal *signal;
    gboolean assumed;
    gboolean cut_short; /* Some case could not be followed to its end */
    gint64 faults;      /* Cases that are surely beyond the limit, a repeat counted once */
    GPtrArray *missing; /* The names of signals that could not be seen */
} CcdReading;

typedef struct {
    const CcdWaveforms *waveforms;
    const CcdDevice *part;
    const CcdRule *rule;
    gboolean is_maximum;
    double limit;
    double sure_fault; /* A value beyond this breaks the limit, whatever the resolution */
    CcdReading *reading;
} CcdRuleCheck;

static inline gboolean ccd_rule_check_is_worse(const CcdRuleCheck *check, double value, double than)
{
    return check->is_maximum ? value > than : value < than;
}

/* Counts one case. TRUE when it is the worst so far: the caller then says whether it is assumed. */
gboolean ccd_rule_check_record(const CcdRuleCheck *check, double value, CcdTicks time,
                               const CcdProbedSignal *probe);

/* One of the part's signals, and the levels of its trace that stand for `levels`. When there are
 * none, the reading lists the signal as missing. */
CcdLevelSet ccd_rule_check_connect(const CcdRuleCheck *check, CcdIndex signal, CcdLevelSet levels,
                                   CcdProbedSignal *probe);

double ccd_waveforms_ns(const CcdWaveforms *waveforms, CcdTicks ticks);

/* holds.c: widths and overlaps. `fields` (of CcdSpan) are those to look at, for a timeline. */
void ccd_measure_holds(const CcdRuleCheck *check, const GArray *fields);

/* delays.c: from one signal's edge to another. */
void ccd_measure_delays(const CcdRuleCheck *check, const GArray *fields);

/* still.c: pictures that a mechanical shutter ends. */
void ccd_measure_stills(const CcdRuleCheck *check);
