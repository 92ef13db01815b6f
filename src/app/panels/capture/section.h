/* The base of the Capture panel's sections. Each sits in an expander, is built when that is first
 * opened, and is brought up to date only while it is open. */
#pragma once

#include "app/shell/window.h"
#include "document/open_capture.h"

#define CCD_TYPE_CAPTURE_SECTION (ccd_capture_section_get_type())
G_DECLARE_DERIVABLE_TYPE(CcdCaptureSection, ccd_capture_section, CCD, CAPTURE_SECTION, GtkBox)

struct _CcdCaptureSectionClass {
    GtkBoxClass parent_class;
    const char *title; /* Not yet translated */
    /* A few words for beside the title, or NULL to hide the section. The caller frees them. */
    char *(*tally)(CcdOpenCapture *opened);
    void (*build)(CcdCaptureSection *self);
    void (*refresh)(CcdCaptureSection *self);
};

/* An expander that holds a section of that type, and takes the spare height while it is open. */
GtkExpander *ccd_capture_section_expander_new(GType type, CcdOpenCapture *opened);

/* `self` is a section of any type. */
CcdOpenCapture *ccd_capture_section_open_capture(gpointer self);
CcdWindow *ccd_capture_section_window(gpointer self);

/* Adds a column that scrolls, and gives it back. */
GtkWidget *ccd_capture_section_add_form(gpointer self);

/* Adds a line with a name and an entry to such a column, and gives the entry back. */
GtkWidget *ccd_capture_form_add_entry(GtkWidget *form, const char *name, const char *placeholder);

GType ccd_causes_section_get_type(void);
GType ccd_differences_section_get_type(void);
GType ccd_channels_section_get_type(void);
GType ccd_alignment_section_get_type(void);
GType ccd_words_section_get_type(void);
GType ccd_limits_section_get_type(void);
GType ccd_reading_section_get_type(void);
