/* What is wrong with, or worth knowing about, a waveform that could still be drawn or a file that
 * could still be read. Everything short of a GError is told this way. */
#pragma once

#include "base/error.h"
#include "base/ticks.h"

typedef enum {
    CCD_SEVERITY_NOTE,
    CCD_SEVERITY_WARNING,
    CCD_SEVERITY_ERROR, /* The only one that is a fault */
} CcdSeverity;

/* "note", "warning" or "error", as JSON spells it; and the same for people. */
const char *ccd_severity_name(CcdSeverity severity);
const char *ccd_severity_label(CcdSeverity severity);

/* The margin of a count of pulses that is this many too large. The caller frees it. */
char *ccd_margin_of_pulses(gint32 excess);

/* The first finding of a code at a severity stands for the rest, which only add to `count`. */
typedef struct {
    CcdSeverity severity;
    const char *code;    /* Stable, in lower case with hyphens, for scripts; or NULL */
    const char *message; /* The cause and the cure */
    const char *source;  /* Where the rule comes from; may be NULL */
    const char *margin;  /* How far from the limit, with its unit; may be NULL */
    gboolean assumed;    /* The verdict rests on an assumed number */
    gboolean placed;     /* Whether `time` means anything */
    CcdTicks time;
    const char *signal; /* The row to look at; may be NULL */
    gint64 count;
} CcdDiagnostic;

/* The message, with how often it was found and whether it is assumed. The caller frees it. */
char *ccd_describe_finding(const CcdDiagnostic *finding);

typedef struct CcdDiagnostics CcdDiagnostics;

CcdDiagnostics *ccd_diagnostics_new(void);
void ccd_diagnostics_free(CcdDiagnostics *diagnostics);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcdDiagnostics, ccd_diagnostics_free)

/* Copies `finding`, with the formatted text as its message. A count of 0 is taken as 1. */
void ccd_diagnostics_add(CcdDiagnostics *diagnostics, const CcdDiagnostic *finding,
                         const char *format, ...) G_GNUC_PRINTF(3, 4);
void ccd_diagnostics_add_valist(CcdDiagnostics *diagnostics, const CcdDiagnostic *finding,
                                const char *format, va_list arguments) G_GNUC_PRINTF(3, 0);

/* A warning with no code, which stands for itself alone. `diagnostics` may be NULL. */
void ccd_diagnostics_warn(CcdDiagnostics *diagnostics, const char *format, ...) G_GNUC_PRINTF(2, 3);

void ccd_diagnostics_merge(CcdDiagnostics *diagnostics, const CcdDiagnostics *others);

/* Errors come first, then warnings, then notes; each in the order found. */
guint ccd_diagnostics_length(const CcdDiagnostics *diagnostics);
const CcdDiagnostic *ccd_diagnostics_get(const CcdDiagnostics *diagnostics, guint index);

/* NULL when nothing has that code. */
const CcdDiagnostic *ccd_diagnostics_find(const CcdDiagnostics *diagnostics, const char *code);
guint ccd_diagnostics_count(const CcdDiagnostics *diagnostics, CcdSeverity severity);

/* The first `max_count` messages, with `separator` between them. The caller frees it. */
char *ccd_diagnostics_join(const CcdDiagnostics *diagnostics, const char *separator,
                           guint max_count);
