/* The Capture panel's sections. Each sits in an expander, is built when that is first opened, and
 * is brought up to date only while it is open. */
#pragma once

#include "app/panels/capture/capture_text.h"
#include "app/shell/window.h"
#include "app/widgets/form.h"
#include "app/widgets/widgets.h"
#include "document/open_capture.h"

#define CCD_TYPE_CAPTURE_SECTION (ccd_capture_section_get_type())
G_DECLARE_FINAL_TYPE(CcdCaptureSection, ccd_capture_section, CCD, CAPTURE_SECTION, GtkBox)

/* Only the first three members are needed. */
typedef struct {
    const char *title; /* Not yet translated */
    /* A few words for beside the title, or NULL to hide the section. The caller frees them. */
    char *(*tally)(const CcdCaptureSection *self);
    void (*build)(CcdCaptureSection *self);
    void (*refresh)(CcdCaptureSection *self);

    /* For a section with a list. Its findings, which may be NULL, come before its own items. */
    const CcdDiagnostics *(*findings)(const CcdCaptureSection *self);
    guint (*count)(const CcdCaptureSection *self);
    CcdItemText (*describe)(const CcdCaptureSection *self, guint index);
    void (*choose)(CcdOpenCapture *opened, guint index);
    CcdIndex (*parameter)(const CcdComparison *comparison, guint index); /* That Enter shows */
} CcdCaptureSectionKind;

struct _CcdCaptureSection {
    GtkBox parent_instance;
    const CcdCaptureSectionKind *kind;
    CcdOpenCapture *opened;
    const CcdCaptureState *state;
    GtkExpander *expander;
    GtkLabel *tally;
    CcdItemList *list; /* May be NULL */
    GtkLabel *message; /* These two are the kind's own */
    gpointer own;
    GDestroyNotify free_own;
};

extern const CcdCaptureSectionKind ccd_causes_section;
extern const CcdCaptureSectionKind ccd_differences_section;
extern const CcdCaptureSectionKind ccd_channels_section;
extern const CcdCaptureSectionKind ccd_alignment_section;
extern const CcdCaptureSectionKind ccd_words_section;
extern const CcdCaptureSectionKind ccd_limits_section;
extern const CcdCaptureSectionKind ccd_reading_section;

/* An expander that holds a section of that kind, and takes the spare height while it is open. */
GtkExpander *ccd_capture_section_expander_new(const CcdCaptureSectionKind *kind,
                                              CcdOpenCapture *opened);

CcdWindow *ccd_capture_section_window(const CcdCaptureSection *self);
void ccd_capture_section_add_list(CcdCaptureSection *self, const char *name);

/* Adds a column that scrolls, and gives it back. */
GtkWidget *ccd_capture_section_add_form(CcdCaptureSection *self);

/* Adds a line with a field's name and an entry to such a column, and gives the entry back. */
GtkWidget *ccd_capture_form_add_entry(GtkWidget *form, CcdCaptureField field,
                                      const char *placeholder);
